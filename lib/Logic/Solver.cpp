//===- Solver.cpp - Satisfiability of formulas over the integers ----------===//

#include "ant/Logic/Solver.h"

#include "Lemmas.h"
#include "Search.h"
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

static constexpr int64_t MostForSearch = 400'000;

static int64_t costOfMaking(const Clauses &Problem) {
  return 20 * static_cast<int64_t>(Problem.Ends.size() +
                                   2 * Problem.Columns.size() + 4);
}

Answer Solver::checkRelaxed(Term Formula) {
  if (Formula.isFalse())
    return Answer::Unsat;
  if (isExhausted())
    return Answer::OutOfBudget;
  Clauses Problem = toClauses(Formula);
  Work -= costOfMaking(Problem);

  Solution Values;
  Answer Result = Answer::OutOfBudget;
  if (How != Method::Z3Only)
    Result = spend(Work, MostForSearch, [&](int64_t &Left) {
      Search Own(Problem);
      Answer Outcome = Own.run({}, Left);
      if (Outcome == Answer::Sat)
        Own.report(Values);
      return Outcome;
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

struct QuerySeries::Impl {
  Impl(Term Base, const std::vector<Term> &Options)
      : Problem(toClauses(Base, Options)), Own(Problem) {}
  Clauses Problem;
  Search Own;
};

QuerySeries::QuerySeries(Solver &S, Term Base, const std::vector<Term> &Options)
    : Work(S.work()) {
  if (S.isExhausted())
    return;
  Self = std::make_unique<Impl>(Base, Options);
  Work -= costOfMaking(Self->Problem);
}

QuerySeries::~QuerySeries() = default;

Answer QuerySeries::check(const std::vector<size_t> &Holding,
                          std::optional<size_t> Failing) {
  if (!Self)
    return Answer::OutOfBudget;
  std::vector<Literal> Assumed;
  Assumed.reserve(Holding.size() + 1);
  for (size_t Option : Holding)
    Assumed.push_back(Self->Problem.Options[Option]);
  if (Failing)
    Assumed.push_back(Self->Problem.Options[*Failing] ^ 1);
  return spend(Work, MostForSearch,
               [&](int64_t &Left) { return Self->Own.run(Assumed, Left); });
}

bool QuerySeries::holds(size_t Option) const {
  return Self->Own.holds(Self->Problem.Options[Option]);
}

Answer Solver::refine(Term Formula, unsigned Rounds) {
  for (unsigned Round = 0; Round < Rounds; ++Round) {
    if (Answer Result = checkRelaxed(Formula); Result != Answer::Sat)
      return Result;
    if (std::any_of(Atoms.begin(), Atoms.end(), [&](Term Atom) {
          return Atom.op() == Op::Mul && Found[Atom].bits() > MaxFactorBits;
        }))
      break;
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
