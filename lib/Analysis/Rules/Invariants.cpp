//===- Invariants.cpp - Inductive facts by guess and check ----------------===//

#include "Rules/Invariants.h"

#include <numeric>

namespace ant {
namespace {

class Guesser {
public:
  explicit Guesser(const Transition &T) : T(T), AtEntry(T.at(T.Entry)) {}
  std::vector<Term> guess();

private:
  void monotone(Term Value) {
    Guesses.push_back(ge(Value, AtEntry(Value)));
    Guesses.push_back(le(Value, AtEntry(Value)));
  }
  void around(Term Value, const Integer &Bound) {
    for (int Offset : {-1, 0, 1}) {
      Guesses.push_back(le(Value, Bound + Offset));
      Guesses.push_back(ge(Value, Bound + Offset));
    }
  }
  void fromVariables(bool WithCongruences);
  void fromPairs();
  void fromComparison(Term Comparison);
  void fromGuard(Term Slack);
  void fromStop(Term Test);
  void fromContext();

  const Transition &T;
  Rewriter AtEntry;
  std::vector<Term> Guesses;
};

} // namespace

void Guesser::fromVariables(bool WithCongruences) {
  for (size_t I = 0; I < T.State.size(); ++I) {
    Term X = T.State[I], Step = stepOf(T, I);
    monotone(X);
    around(X, 0);
    if (!WithCongruences || !Step.isConstant())
      continue;
    Integer Modulus = gcd(Step.value(), periodOf(X).value_or(0));
    if (Modulus > 1)
      Guesses.push_back(eq(modulo(X - T.Entry[I], Modulus), 0));
    if (abs(Step.value()) > Modulus)
      Guesses.push_back(eq(modulo(X - T.Entry[I], abs(Step.value())), 0));
  }
}

void Guesser::fromPairs() {
  constexpr size_t MaxPaired = 5;
  size_t Count = std::min(T.State.size(), 2 * MaxPaired);
  for (size_t I = 0; I < Count; ++I)
    for (size_t J = 0; J < I; ++J) {
      Term X = T.State[I], Y = T.State[J];
      Term StepX = stepOf(T, I), StepY = stepOf(T, J);
      if (StepX.isConstant() && StepY.isConstant())
        monotone(StepY.value() * X - StepX.value() * Y);
      if (Count > MaxPaired)
        continue;
      monotone(X - Y);
      monotone(X + Y);
      Guesses.insert(Guesses.end(), {le(X, Y), lt(X, Y), le(Y, X), lt(Y, X)});
    }
}

void Guesser::fromComparison(Term Comparison) {
  Term Value = Comparison.operand(0);
  if (T.hasLocals(Value) || !T.hasState(Value))
    return;
  around(Value, Comparison.value());
  Guesses.push_back(ge(Value, Comparison.value() + 2));
  if (Comparison.op() == Op::Eq)
    Guesses.push_back(!Comparison);
  monotone(Value);
}

/// A guard is passed by at most one step, unless it failed from the start.
void Guesser::fromGuard(Term Slack) {
  if (T.hasLocals(Slack))
    return;
  Term Change = T.change(Slack);
  Term Least = Change;
  if (!T.isInvariant(Change)) {
    const Interval &Range = Change.range();
    Least = T.terms().constant(Range.atLeast(-65536) ? *Range.Lo : Integer(-1));
  }
  Guesses.push_back(ge(Slack, Least));
  Guesses.push_back(ge(Slack, Least) || ge(Slack, AtEntry(Slack)));
}

/// A counter that starts before a `!=` bound goes towards it, and no further.
void Guesser::fromStop(Term Test) {
  if (Test.op() != Op::Not || Test.operand(0).op() != Op::Eq)
    return;
  Term Gap = Test.operand(0).operand(0) - Test.operand(0).value();
  for (Term Left : {Gap, -Gap})
    Guesses.push_back(
        implies(ge(AtEntry(Left), 0), ge(Left, 0) && le(Left, AtEntry(Left))));
}

/// What held of the first values may hold of the later ones.
void Guesser::fromContext() {
  Rewriter Generalize;
  for (size_t I = 0; I < T.State.size(); ++I) {
    LinearForm First(T.Entry[I]);
    if (First.Summands.size() == 1 && First.Summands[0].second == 1)
      Generalize.set(First.Summands[0].first, T.State[I] - First.Constant);
  }
  for (Term Fact : conjuncts(T.Context)) {
    if (Fact.depth() > 4)
      continue;
    Term General = Generalize(Fact);
    if (General == Fact)
      continue;
    Guesses.push_back(General);
    if (General.op() == Op::Eq)
      around(General.operand(0), General.value());
  }
}

std::vector<Term> Guesser::guess() {
  constexpr size_t MaxComparisons = 10;
  std::vector<Term> Comparisons = T.comparisons();
  fromVariables(std::any_of(Comparisons.begin(), Comparisons.end(),
                            [](Term C) { return C.op() == Op::Eq; }));
  fromPairs();
  Comparisons.resize(std::min(Comparisons.size(), MaxComparisons));
  for (Term Comparison : Comparisons)
    fromComparison(Comparison);
  for (Term Slack : T.guards())
    fromGuard(Slack);
  for (Term Part : conjuncts(T.Continues))
    if (!T.hasLocals(Part) && T.hasState(Part)) {
      Guesses.push_back(Part);
      fromStop(Part);
    }
  fromContext();
  Guesses.erase(
      std::remove_if(Guesses.begin(), Guesses.end(),
                     [](Term G) { return G.isTrue() || G.isFalse(); }),
      Guesses.end());
  removeRepeats(Guesses);
  return std::move(Guesses);
}

std::vector<Term> guessInvariants(const Transition &T) {
  return Guesser(T).guess();
}

/// Drops candidates until \p Premise implies the images of the rest. If
/// \p Inductive, the rest is part of the premise.
static bool dropRefuted(Solver &S, Term Premise, Rewriter &Move, bool Inductive,
                        std::vector<Term> &Candidates) {
  size_t Count = Candidates.size();
  std::vector<Term> Options = Move(Candidates);
  if (Inductive)
    Options.insert(Options.end(), Candidates.begin(), Candidates.end());
  QuerySeries Series(S, Premise, Options);
  std::vector<bool> Alive(Count, true);
  std::vector<size_t> Assumed;
  for (bool Changed = true; std::exchange(Changed, false);)
    for (size_t Goal = 0; Goal < Count; ++Goal) {
      if (!Alive[Goal] || Options[Goal].isTrue() ||
          (Inductive && Options[Goal] == Candidates[Goal]))
        continue;
      Assumed.clear();
      for (size_t I = 0; I < Count && Inductive; ++I)
        if (Alive[I])
          Assumed.push_back(Count + I);
      Answer Result = Series.check(Assumed, Goal);
      if (Result == Answer::Unsat)
        continue;
      for (size_t I = 0; I < Count; ++I)
        Alive[I] =
            Alive[I] && I != Goal && (Result != Answer::Sat || Series.holds(I));
      Changed = Inductive;
    }
  std::vector<Term> Kept;
  for (size_t I = 0; I < Count; ++I)
    if (Alive[I])
      Kept.push_back(Candidates[I]);
  Candidates = std::move(Kept);
  return Candidates.size() < Count;
}

bool keepImplied(Solver &S, Term Premise, Rewriter &Move,
                 std::vector<Term> &Candidates) {
  return S.checkRelaxed(Premise) != Answer::Unsat &&
         dropRefuted(S, Premise, Move, false, Candidates);
}

Term findInvariant(Solver &S, const Transition &T,
                   std::vector<Term> Candidates) {
  Rewriter AtEntry = T.at(T.Entry), AtNext = T.at(T.Next);
  dropRefuted(S, T.Context, AtEntry, false, Candidates);
  Term Step = T.Context && T.relation();
  dropRefuted(S, Step, AtNext, true, Candidates);
  Term Invariant = T.terms().all(Candidates);
  bool Holds = S.proves(T.Context, AtEntry(Invariant)) &&
               S.proves(Step && Invariant, AtNext(Invariant));
  return Holds ? Invariant : T.terms().truth(true);
}

Term dropRedundant(Solver &S, Term Formula, Term Given) {
  std::vector<Term> Parts = conjuncts(Formula);
  // Simple facts stay in preference to those that follow from them.
  std::sort(Parts.begin(), Parts.end(), [](Term A, Term B) {
    return std::pair(sizeOf({A}), A) < std::pair(sizeOf({B}), B);
  });
  QuerySeries Series(S, Given, Parts);
  std::vector<size_t> Kept(Parts.size());
  std::iota(Kept.begin(), Kept.end(), 0);
  std::vector<Term> Needed;
  for (size_t I = Parts.size(); I-- > 0;) {
    Kept.erase(std::find(Kept.begin(), Kept.end(), I));
    if (Series.check(Kept, I) != Answer::Unsat) {
      Kept.push_back(I);
      Needed.push_back(Parts[I]);
    }
  }
  return Given.context().all(Needed);
}

} // namespace ant
