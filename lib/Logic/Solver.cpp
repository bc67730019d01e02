//===- Solver.cpp - Satisfiability of formulas over the integers ----------===//

#include "ant/Logic/Solver.h"

#include "Lemmas.h"
#include "Search.h"
#include "Z3Session.h"

#include <cassert>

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

/// One of Z3's units takes about as long as 40 of ours, so a solver that uses
/// all of this takes five times as long. Few do.
int64_t Solver::allowanceFor(int64_t Work) {
  return std::max<int64_t>(Work / 10, 20'000);
}

/// One set of clauses, and whichever of the search and Z3 it has needed.
class Solver::Query {
public:
  Query(Solver &Owner, Term Formula, const std::vector<Term> &Options,
        Aim Wanted)
      : Problem(toClauses(Formula, Options)), Owner(Owner), Wanted(Wanted) {
    spend(20 * static_cast<int64_t>(Problem.Ends.size() +
                                    2 * Problem.Columns.size() + 4));
  }

  Answer run(const std::vector<Choice> &Assumed) {
    if (Owner.isExhausted())
      return Answer::OutOfBudget;
    ++Owner.Context.cost().Queries;
    int64_t Before = Owner.Work;
    Answer Result =
        Owner.How == Method::Z3Only ? Answer::OutOfBudget : search(Assumed);
    // Where size alone has stopped the search, it will for the rest of a
    // series. Z3 takes that over, on the same budget.
    if (Result == Answer::OutOfBudget && Owner.How == Method::SearchThenZ3 &&
        Problem.Options.size() > 1 && size() > ManyClauses &&
        size() < MostClauses && Before - Owner.Work >= MostForSearch) {
      IsHandedOver = true;
      Owner.How = Method::Z3Only;
      Owner.Work = Before;
    }
    ByZ3 = Result == Answer::OutOfBudget && Owner.How != Method::SearchOnly;
    return ByZ3 ? askZ3(Assumed) : Result;
  }
  /// After Answer::Sat.
  const Solution &solution() const {
    return ByZ3 ? Theirs->solution() : Own->solution();
  }
  void report(Model &Into) const {
    Into.clear();
    for (const auto &[Atom, Value] : solution())
      Into.set(Atom, Value);
  }

  const Clauses Problem;
  /// For a series: its last solution.
  Model Values;

private:
  /// One query gets a part of a budget, so that a hard one leaves something for
  /// the next.
  static constexpr int64_t MostForSearch = 400'000, MostForZ3 = 200'000;
  static constexpr int64_t ManyClauses = 600, MostClauses = 1500;
  int64_t size() const { return static_cast<int64_t>(Problem.Ends.size()); }

  void spend(int64_t Units) {
    Owner.Work -= Units;
    Owner.Context.cost().Work += Units;
  }

  Answer search(const std::vector<Choice> &Assumed) {
    if (!Own)
      Own.emplace(Problem);
    int64_t Granted = std::min(Owner.Work, MostForSearch), Left = Granted;
    Answer Result = Own->run(Assumed, Left);
    spend(Granted - Left);
    return Result;
  }

  /// What Z3 may spend where the search has given up. It refutes a guess soon
  /// or not at all, and a large one hardly ever.
  int64_t fallbackGrant() const {
    constexpr int64_t ResourcesPerClause = 40;
    return std::min(Owner.Z3Resources,
                    Wanted == Aim::Model
                        ? MostForZ3
                        : ResourcesPerClause * (MostClauses - size()));
  }

  Answer askZ3(const std::vector<Choice> &Assumed) {
    // What it costs to set a query up, beside the resources that Z3 counts.
    constexpr int64_t ResourcesPerQuery = 2000, WorkPerQuery = 200;
    bool IsFallback = Owner.How != Method::Z3Only;
    int64_t Granted = IsFallback ? fallbackGrant() : MostForZ3;
    if (Granted <= 0)
      return Answer::OutOfBudget;
    if (!Theirs)
      Theirs.emplace(Owner.Context.z3(), Problem);
    int64_t Left = Granted;
    Answer Result = Theirs->run(Assumed, Left);
    ++Owner.Context.cost().Z3Queries;
    if (IsFallback)
      Owner.Z3Resources -= Granted - Left + ResourcesPerQuery;
    else
      spend(Granted - Left + WorkPerQuery);
    // The next guesses about the same loop are as hard.
    if (Result == Answer::OutOfBudget && Wanted == Aim::Refutation)
      (IsHandedOver ? Owner.Work : Owner.Z3Resources) = 0;
    return Result;
  }

  Solver &Owner;
  Aim Wanted;
  std::optional<Search> Own;
  std::optional<Z3Query> Theirs;
  bool ByZ3 = false, IsHandedOver = false;
};

Answer Solver::checkRelaxed(Term Formula) {
  return solve(Formula, Aim::Refutation);
}

Answer Solver::solve(Term Formula, Aim Wanted) {
  assert(Formula.isFormula() && "a query is a formula");
  if (Formula.isFalse())
    return Answer::Unsat;
  if (isExhausted())
    return Answer::OutOfBudget;
  Query Q(*this, Formula, {}, Wanted);
  if (Answer Result = Q.run({}); Result != Answer::Sat)
    return Result;
  Q.report(Found);
  Atoms.clear();
  for (const auto &Entry : Q.solution())
    Atoms.push_back(Entry.first);
  return Answer::Sat;
}

QuerySeries::QuerySeries(Solver &S, Term Base, const std::vector<Term> &Options)
    : Self(S.isExhausted() ? nullptr
                           : std::make_unique<Solver::Query>(
                                 S, Base, Options, Solver::Aim::Refutation)) {}

QuerySeries::~QuerySeries() = default;

Answer QuerySeries::check(const std::vector<size_t> &Holding,
                          std::optional<size_t> Failing) {
  if (!Self)
    return Answer::OutOfBudget;
  std::vector<Choice> Assumed;
  Assumed.reserve(Holding.size() + 1);
  for (size_t Option : Holding)
    Assumed.push_back(2 * Option);
  if (Failing)
    Assumed.push_back(2 * *Failing + 1);
  Answer Result = Self->run(Assumed);
  if (Result == Answer::Sat)
    Self->report(Self->Values);
  return Result;
}

bool QuerySeries::holds(size_t Option) const {
  return !Self->Values.isFalse(Self->Problem.Sources[Option]);
}

Answer Solver::refine(Term Formula, Aim Wanted) {
  unsigned Rounds = Wanted == Aim::Model ? 12 : 3;
  for (unsigned Round = 0; Round < Rounds; ++Round) {
    if (Answer Result = solve(Formula, Wanted); Result != Answer::Sat)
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

Answer Solver::check(Term Formula) { return refine(Formula, Aim::Model); }

bool Solver::refutes(Term Formula) {
  return refine(Formula, Aim::Refutation) == Answer::Unsat;
}

} // namespace ant
