//===- Solver.cpp - Satisfiability of formulas over the integers ----------===//

#include "ant/Logic/Solver.h"

#include "Lemmas.h"
#include "Z3Session.h"

namespace ant {

SolverContext::SolverContext() = default;
SolverContext::~SolverContext() = default;

Z3Session &SolverContext::z3() {
  if (!Session)
    Session = std::make_unique<Z3Session>();
  return *Session;
}

Answer SolverContext::checkScript(const std::string &Script) {
  return z3().checkScript(Script);
}

/// Runs \p Attempt on a part of the budget, so that one hard query leaves
/// something for the next.
template <typename Function>
static Answer spend(int64_t &Work, int64_t Most, Function Attempt) {
  int64_t Granted = std::min(Work, Most), Left = Granted;
  Answer Result = Attempt(Left);
  Work -= Granted - Left;
  return Result;
}

Answer Solver::checkRelaxed(Term Formula) {
  constexpr int64_t WorkPerClause = 20, MostForSearch = 1'000'000;
  if (Formula.isFalse())
    return Answer::Unsat;
  if (isExhausted())
    return Answer::OutOfBudget;
  Clauses Problem = toClauses(Formula);
  Work -= WorkPerClause * static_cast<int64_t>(Problem.Disjunctions.size() + 4);

  Solution Values;
  Answer Result = Answer::OutOfBudget;
  if (How != Method::Z3Only)
    Result = spend(Work, MostForSearch, [&](int64_t &Left) {
      return searchClauses(Problem, Left, Values);
    });
  if (Result == Answer::OutOfBudget && How != Method::SearchOnly &&
      !isExhausted())
    Result = spend(Work, Work / 3, [&](int64_t &Left) {
      return Context.z3().check(Problem, Left, Values);
    });
  if (Result != Answer::Sat)
    return Result;

  Found.clear();
  Atoms.clear();
  for (auto [Atom, Index] : Problem.Unknowns) {
    Atoms.push_back(Atom);
    Found.set(Atom, Atom.isFormula() ? Integer(Values.Propositions[Index])
                                     : Values.Columns[Index]);
  }
  return Answer::Sat;
}

Answer Solver::refine(Term Formula, unsigned Rounds) {
  for (unsigned Round = 0; Round < Rounds; ++Round) {
    if (Answer Result = checkRelaxed(Formula); Result != Answer::Sat)
      return Result;
    std::vector<Term> Facts = lemmasAgainst(Found, Atoms);
    if (Facts.empty())
      return Answer::Sat;
    Facts.push_back(Formula);
    Formula = Formula.context().all(Facts);
  }
  return Answer::OutOfBudget;
}

Answer Solver::check(Term Formula) { return refine(Formula, 12); }

bool Solver::refutes(Term Formula) {
  return refine(Formula, 3) == Answer::Unsat;
}

} // namespace ant
