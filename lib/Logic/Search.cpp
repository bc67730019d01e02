//===- Search.cpp - A short search for small clause sets ------------------===//

#include "Search.h"
#include "Rounding.h"

namespace ant {

Search::Search(const Clauses &Problem)
    : Problem(Problem), Literals(Problem.Literals) {
  Consistent = load();
}

int Search::watch(unsigned Begin, unsigned End) {
  int Index = static_cast<int>(Store.size());
  Store.push_back({Begin,
                   End,
                   {std::exchange(watchersOf(Literals[Begin]), Index),
                    std::exchange(watchersOf(Literals[Begin + 1]), Index)}});
  return Index;
}

bool Search::load() {
  Bounds.reserve(Problem.Columns.size());
  for (const Clauses::Column &Column : Problem.Columns) {
    unsigned Var =
        Column.Sum.empty() ? Bounds.addVariable() : Bounds.addSum(Column.Sum);
    if ((Column.Range.Lo && !Bounds.setLower(Var, *Column.Range.Lo)) ||
        (Column.Range.Hi && !Bounds.setUpper(Var, *Column.Range.Hi)))
      return false;
  }
  States.reserve(Problem.Propositions.size() + 4);
  Trail.reserve(States.capacity());
  Levels.reserve(States.capacity());
  Store.reserve(Problem.Ends.size() + 8);
  for (const Clauses::Proposition &Meaning : Problem.Propositions)
    States.push_back({Meaning});
  unsigned Begin = 0;
  for (unsigned End : Problem.Ends) {
    if (End - Begin > 1) {
      watch(Begin, End);
    } else {
      if (End == Begin || valueOf(Literals[Begin]) < 0)
        return false;
      Store.push_back({Begin, End, {None, None}});
      if (valueOf(Literals[Begin]) == 0)
        assign(Literals[Begin], None);
    }
    Begin = End;
  }
  NeededColumns.resize(Problem.Columns.size());
  for (const Clauses::Column &Column : Problem.Columns)
    Postponed.push_back(!Column.Atom.isNull() && Column.Atom.op() >= Op::Div &&
                        Column.Atom.op() < Op::Apply);
  for (unsigned I = 0; I < Problem.Formula.End; ++I)
    needClause(Problem.Required[I]);
  return true;
}

void Search::assign(Literal L, int Cause) {
  State &S = States[L / 2];
  S.WasTrue = (L & 1) == 0;
  S.Value = S.WasTrue ? 1 : -1;
  S.Level = Levels.size();
  S.Cause = Cause;
  Trail.push_back(L);
  if (L / 2 >= Problem.Propositions.size() ||
      (Cause != None && Store[Cause].IsNeeded))
    Wanted.push_back(L);
}

void Search::assume(Literal L) {
  Levels.push_back(
      {Trail.size(), Bounds.mark(), Marks.size(), Open.size(), FirstOpen});
  if (valueOf(L) == 0)
    assign(L, None);
  Wanted.push_back(L);
}

void Search::takeSimplexConflict() {
  Conflict.clear();
  for (Simplex::Reason Why : Bounds.conflict())
    if (Why != Simplex::NoReason)
      Conflict.push_back(static_cast<Literal>(Why) ^ 1);
}

bool Search::visitWatchers(Literal False) {
  for (int *Link = &watchersOf(False); *Link != None; --Work) {
    int Index = *Link;
    Clause &C = Store[Index];
    Literal *First = &Literals[C.Begin], *End = First + (C.End - C.Begin);
    if (First[0] == False) {
      std::swap(First[0], First[1]);
      std::swap(C.Next[0], C.Next[1]);
    }
    Literal *Open = valueOf(First[0]) > 0
                        ? End
                        : std::find_if(First + 2, End, [&](Literal L) {
                            return valueOf(L) >= 0;
                          });
    if (Open != End) {
      std::swap(First[1], *Open);
      *Link =
          std::exchange(C.Next[1], std::exchange(watchersOf(First[1]), Index));
      continue;
    }
    if (valueOf(First[0]) < 0) {
      Conflict.assign(First, End);
      return false;
    }
    if (valueOf(First[0]) == 0)
      assign(First[0], Index);
    Link = &C.Next[1];
  }
  return true;
}

bool Search::propagate() {
  while (Propagated < Trail.size()) {
    --Work;
    if (!visitWatchers(Trail[Propagated++] ^ 1))
      return false;
  }
  while (!Wanted.empty()) {
    Literal L = Wanted.back();
    Wanted.pop_back();
    if (!needLiteral(L))
      return false;
  }
  return true;
}

void Search::backtrack(unsigned Level) {
  if (Level >= Levels.size())
    return;
  const Checkpoint &Then = Levels[Level];
  for (; Trail.size() > Then.Trail; Trail.pop_back())
    States[Trail.back() / 2].Value = 0;
  for (; Marks.size() > Then.Marks; Marks.pop_back())
    if (auto [Kind, Index] = Marks.back(); Kind == Mark::Proposition)
      States[Index].IsNeeded = false;
    else if (Kind == Mark::Column)
      NeededColumns[Index] = false;
    else
      Store[Index].IsNeeded = false;
  Bounds.backtrack(Then.Bounds);
  Open.resize(Then.Open);
  FirstOpen = Then.FirstOpen;
  Wanted.clear();
  Levels.resize(Level);
  Propagated = Trail.size();
}

/// Resolves the conflict up to its first unique implication point. Returns
/// false if no decision has a part in it.
bool Search::learn() {
  unsigned Top = 0;
  for (Literal L : Conflict)
    Top = std::max(Top, States[L / 2].Level);
  if (Top == 0)
    return false;
  backtrack(Top);
  ++Conflicts;

  unsigned Begin = Literals.size(), Pending = 0;
  Literals.emplace_back();
  auto Absorb = [&](Literal L) {
    State &S = States[L / 2];
    if (S.Seen || S.Level == 0)
      return;
    S.Seen = true;
    S.Activity = Conflicts;
    if (S.Level == Top)
      ++Pending;
    else
      Literals.push_back(L);
  };
  std::for_each(Conflict.begin(), Conflict.end(), Absorb);
  for (size_t I = Trail.size(); Pending > 0;) {
    State &S = States[Trail[--I] / 2];
    if (!std::exchange(S.Seen, false))
      continue;
    if (--Pending == 0)
      Literals[Begin] = Trail[I] ^ 1;
    else
      for (unsigned J = Store[S.Cause].Begin + 1; J < Store[S.Cause].End; ++J)
        Absorb(Literals[J]);
  }

  unsigned Target = 0, End = Literals.size();
  for (unsigned I = Begin + 1; I < End; ++I) {
    State &S = States[Literals[I] / 2];
    S.Seen = false;
    if (S.Level > Target) {
      Target = S.Level;
      std::swap(Literals[Begin + 1], Literals[I]);
    }
  }
  backtrack(Target);
  assign(Literals[Begin], End - Begin > 1 ? watch(Begin, End) : None);
  return true;
}

/// How little it is likely to cost to make \p L true.
int Search::promise(Literal L) const {
  const State &S = States[L / 2];
  const auto &[Column, Bound, Gate] = S.Meaning;
  if (Column < 0)
    return Gate.Begin == Gate.End ? 4 : S.WasTrue == !(L & 1) ? 2 : 1;
  // A bound follows the current solution, which then need not move.
  Integer Value;
  const SparseRow &Sum = Problem.Columns[Column].Sum;
  for (const auto &[Unknown, Coefficient] : Sum)
    Value += Coefficient * Bounds.truncated(Unknown);
  return ((Sum.empty() ? Bounds.truncated(Column) : Value) <= Bound) == !(L & 1)
             ? 3
             : 0;
}

/// Returns false if all needed clauses are true by needed literals.
bool Search::decide() {
  int Chosen = None;
  unsigned Latest = 0;
  for (size_t Next = FirstOpen; Next < Open.size(); ++Next) {
    const Clause &C = Store[Open[Next]];
    if (int L = trueLiteral(C); L != None) {
      if (!States[L / 2].IsNeeded)
        Wanted.push_back(L);
      FirstOpen += Next == FirstOpen;
      continue;
    }
    unsigned Activity = 0;
    for (unsigned I = C.Begin; I < C.End; ++I)
      if (valueOf(Literals[I]) == 0)
        Activity = std::max(Activity, States[Literals[I] / 2].Activity);
    if (Chosen == None || Activity > Latest) {
      Chosen = static_cast<int>(Open[Next]);
      Latest = Activity;
    }
    if (Conflicts == 0)
      break;
    Work -= static_cast<int64_t>(Next % 2);
  }
  if (!Wanted.empty() || Chosen == None)
    return !Wanted.empty();
  Literal Best = 0;
  int Most = -1;
  for (unsigned I = Chosen ? Problem.Ends[Chosen - 1] : 0;
       I < Problem.Ends[Chosen]; ++I)
    if (Literal L = Problem.Literals[I]; valueOf(L) == 0)
      if (int Promise = promise(L); Promise > Most) {
        Best = L;
        Most = Promise;
      }
  assume(Best);
  return true;
}

/// Takes turns among the fractional unknowns, narrow ranges first, so that no
/// one of them can run away.
int Search::fractionalColumn() const {
  std::vector<std::pair<size_t, int>> Fractional;
  for (unsigned I = 0; I < Problem.Columns.size(); ++I) {
    const Clauses::Column &Column = Problem.Columns[I];
    if (NeededColumns[I] && Column.Sum.empty() && Bounds.denominator(I) != 1 &&
        !floorMod(Bounds.numerator(I), Bounds.denominator(I)).isZero())
      Fractional.emplace_back(Column.Range.isBounded()
                                  ? (*Column.Range.Hi - *Column.Range.Lo).bits()
                                  : SIZE_MAX,
                              I);
  }
  if (Fractional.empty())
    return -1;
  std::sort(Fractional.begin(), Fractional.end());
  return Fractional[Branches < 8 ? 0 : Branches % Fractional.size()].second;
}

/// For when the needed clauses are true and the simplex agrees. Without an
/// answer the search goes on.
std::optional<Answer> Search::finish(const std::vector<Choice> &Assumed) {
  int Column = fractionalColumn();
  bool IsVague = lacksDefinitions();
  collect();
  if ((Column < 0 && !IsVague) ||
      roundToSolution(Problem, Assumed, Found, Work))
    return Answer::Sat;
  if (IsVague) {
    defineMore();
  } else if (!Bounds.checkDivisibility()) {
    takeSimplexConflict();
    Consistent = learn();
  } else if (++Branches > MaxBranches) {
    return Answer::OutOfBudget;
  } else {
    Literal AtMost = 2 * States.size();
    States.push_back({{Column, floorDiv(Bounds.numerator(Column),
                                        Bounds.denominator(Column))}});
    assume(promise(AtMost) != 0 ? AtMost : AtMost ^ 1);
  }
  return std::nullopt;
}

Answer Search::loop(const std::vector<Choice> &Assumed) {
  while (Consistent && Work > 0) {
    if (!propagate()) {
      Consistent = learn();
    } else if (Levels.size() < Assumed.size()) {
      Literal Next = literalOf(Problem, Assumed[Levels.size()]);
      if (valueOf(Next) < 0)
        return Answer::Unsat;
      assume(Next);
    } else if (Answer Relaxed = Bounds.check(Work); Relaxed == Answer::Unsat) {
      takeSimplexConflict();
      Consistent = learn();
    } else if (Relaxed == Answer::Sat && !decide()) {
      if (std::optional<Answer> Result = finish(Assumed))
        return *Result;
    }
  }
  return Consistent ? Answer::OutOfBudget : Answer::Unsat;
}

Answer Search::run(const std::vector<Choice> &Assumed, int64_t &Budget) {
  backtrack(0);
  Branches = 0;
  Work = Budget;
  Answer Result = loop(Assumed);
  Budget = Work;
  return Result;
}

} // namespace ant
