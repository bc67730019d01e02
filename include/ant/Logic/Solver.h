//===- Solver.h - Satisfiability of formulas over the integers --*- C++ -*-===//
///
/// \file
/// The only door to Z3. Making a Z3 context takes longer than most compilations
/// can spare, so each query first meets a short search of our own, and Z3 gets
/// the ones on which that gives up.
///
/// Operations that are not linear stand as variables with some lemmas about
/// them; more are added where a model gets one of them wrong.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LOGIC_SOLVER_H
#define ANT_LOGIC_SOLVER_H

#include "ant/Logic/Evaluator.h"
#include "ant/Logic/Simplex.h"

#include <memory>

namespace ant {

class Z3Session;

/// What the solvers of one context have done.
struct SolverCost {
  int64_t Queries = 0, Z3Queries = 0;
  /// In the units of Solver.
  int64_t Work = 0;

  void add(const SolverCost &Other, int Sign = 1) {
    Queries += Sign * Other.Queries;
    Z3Queries += Sign * Other.Z3Queries;
    Work += Sign * Other.Work;
  }
};

/// Makes the Z3 context on first use. For one thread at a time.
class SolverContext {
public:
  SolverContext();
  ~SolverContext();
  Z3Session &z3();
  bool hasStartedZ3() const { return Session != nullptr; }
  /// While set, every query goes straight to Z3, whatever its Solver::Method.
  void setZ3Only(bool Only) { Z3Only = Only; }
  bool isZ3Only() const { return Z3Only; }
  SolverCost &cost() { return Spent; }

  /// Z3's answer to the assertions of an SMT-LIB script; OutOfBudget also if
  /// the script is malformed.
  Answer checkScript(const std::string &Script);

private:
  std::unique_ptr<Z3Session> Session;
  bool Z3Only = false;
  SolverCost Spent;
};

/// Answers queries until its budget is spent. A unit of work is about one
/// arithmetic operation, so the answers do not depend on the machine. Z3 has an
/// allowance of its own for the queries that the search leaves to it.
class Solver {
public:
  enum class Method : uint8_t { SearchThenZ3, SearchOnly, Z3Only };

  Solver(SolverContext &Context, int64_t Work,
         Method How = Method::SearchThenZ3)
      : Context(Context), Work(Work) {
    setMethod(How);
  }

  /// After Sat, model() makes the formula true.
  Answer check(Term Formula);
  /// Unsat is certain, but the model may get non-linear atoms wrong.
  Answer checkRelaxed(Term Formula);
  /// These two are one-sided: false means "not shown".
  bool refutes(Term Formula);
  bool proves(Term Premise, Term Conclusion) {
    return refutes(Premise && !Conclusion);
  }

  Model &model() { return Found; }
  /// The atoms and flags that have a say in that model.
  const std::vector<Term> &atoms() const { return Atoms; }

  int64_t &work() { return Work; }
  /// Gives it a new budget, and Z3 a new allowance.
  void renew(int64_t NewWork) {
    Work = NewWork;
    Z3Resources = allowanceFor(Work);
  }
  void setMethod(Method Next) {
    How = Context.isZ3Only() ? Method::Z3Only : Next;
  }
  bool isExhausted() const { return Work <= 0; }

private:
  friend class QuerySeries;
  class Query;
  /// The answer that the caller has a use for.
  enum class Aim : uint8_t { Model, Refutation };

  static int64_t allowanceFor(int64_t Work);
  Answer solve(Term Formula, Aim Wanted);
  Answer refine(Term Formula, Aim Wanted);

  SolverContext &Context;
  int64_t Work;
  /// What is left of Z3's allowance, in its own units.
  int64_t Z3Resources = allowanceFor(Work);
  Method How = Method::SearchThenZ3;
  Model Found;
  std::vector<Term> Atoms;
};

/// Many relaxed queries about one formula and a list of *options*, which are
/// translated only once. It draws on the solver's budget.
class QuerySeries {
public:
  QuerySeries(Solver &S, Term Base, const std::vector<Term> &Options);
  ~QuerySeries();

  /// Whether the base can hold with some options true and another false.
  Answer check(const std::vector<size_t> &Holding,
               std::optional<size_t> Failing);
  /// The value of an option after Answer::Sat.
  bool holds(size_t Option) const;

private:
  std::unique_ptr<Solver::Query> Self;
};

/// What the solver knows from the start about an atom other than an Ite, beside
/// its range. For division by a constant, that defines it.
Term lemmasFor(Term Atom);

} // namespace ant

#endif // ANT_LOGIC_SOLVER_H
