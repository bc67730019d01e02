//===- Search.cpp - A short search for small clause sets ------------------===//

#include "Search.h"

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
    if (End - Begin > 1)
      watch(Begin, End);
    else if (End == Begin || valueOf(Literals[Begin]) < 0)
      return false;
    else if (valueOf(Literals[Begin]) == 0)
      assign(Literals[Begin], None);
    Begin = End;
  }
  return true;
}

void Search::assign(Literal L, int Cause) {
  State &S = States[L / 2];
  S.WasTrue = (L & 1) == 0;
  S.Value = S.WasTrue ? 1 : -1;
  S.Level = Levels.size();
  S.Cause = Cause;
  Trail.push_back(L);
}

void Search::assume(Literal L) {
  Levels.push_back({Trail.size(), Bounds.mark()});
  if (valueOf(L) == 0)
    assign(L, None);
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
    Literal L = Trail[Propagated++];
    Work -= 3;
    if (!visitWatchers(L ^ 1))
      return false;
    const auto &[Column, Bound] = States[L / 2].Meaning;
    auto Why = static_cast<Simplex::Reason>(L);
    if (Column >= 0 && !(L & 1 ? Bounds.setLower(Column, Bound + 1, Why)
                               : Bounds.setUpper(Column, Bound, Why))) {
      takeSimplexConflict();
      return false;
    }
  }
  return true;
}

void Search::backtrack(unsigned Level) {
  if (Level >= Levels.size())
    return;
  for (; Trail.size() > Levels[Level].Trail; Trail.pop_back())
    States[Trail.back() / 2].Value = 0;
  Bounds.backtrack(Levels[Level].Bounds);
  Levels.resize(Level);
  Propagated = Trail.size();
  FirstOpen = 0;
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

  unsigned Begin = Literals.size(), Open = 0;
  Literals.emplace_back();
  auto Absorb = [&](Literal L) {
    State &S = States[L / 2];
    if (S.Seen || S.Level == 0)
      return;
    S.Seen = true;
    if (std::exchange(S.Activity, Conflicts) == 0)
      Active.push_back(L / 2);
    if (S.Level == Top)
      ++Open;
    else
      Literals.push_back(L);
  };
  std::for_each(Conflict.begin(), Conflict.end(), Absorb);
  for (size_t I = Trail.size(); Open > 0;) {
    State &S = States[Trail[--I] / 2];
    if (!std::exchange(S.Seen, false))
      continue;
    if (--Open == 0)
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

bool Search::decide() {
  // Once the first open proposition is chosen, no active one is open.
  size_t Best = FirstOpen;
  if (FirstOpen == 0) {
    Work -= static_cast<int64_t>(Active.size()) / 8;
    unsigned Latest = 0;
    for (unsigned I : Active)
      if (States[I].Value == 0 && States[I].Activity > Latest)
        Latest = States[Best = I].Activity;
  }
  while (Best < States.size() && States[Best].Value != 0)
    FirstOpen = ++Best;
  if (Best == States.size())
    return false;
  // A bound follows the current solution, which then need not move.
  const auto &[Column, Bound] = States[Best].Meaning;
  bool Holds =
      Column < 0 ? States[Best].WasTrue : Bounds.truncated(Column) <= Bound;
  assume(2 * Best + (Holds ? 0 : 1));
  return true;
}

/// Takes turns among the fractional unknowns, narrow ranges first, so that no
/// one of them can run away.
int Search::fractionalColumn() const {
  std::vector<std::pair<size_t, int>> Fractional;
  for (unsigned I = 0; I < Problem.Columns.size(); ++I) {
    const Clauses::Column &Column = Problem.Columns[I];
    if (Column.Sum.empty() && Bounds.denominator(I) != 1 &&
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

void Search::report(Solution &Found) const {
  Found.Columns.resize(Problem.Columns.size());
  for (unsigned I = 0; I < Problem.Columns.size(); ++I)
    Found.Columns[I] = Bounds.truncated(I);
  Found.Propositions.resize(States.size());
  for (size_t I = 0; I < States.size(); ++I)
    Found.Propositions[I] = States[I].Value > 0;
}

Answer Search::loop(const std::vector<Literal> &Assumed) {
  while (Consistent && Work > 0) {
    if (propagate()) {
      if (Levels.size() < Assumed.size()) {
        if (valueOf(Assumed[Levels.size()]) < 0)
          return Answer::Unsat;
        assume(Assumed[Levels.size()]);
        continue;
      }
      Answer Relaxed = Bounds.check(Work);
      if (Relaxed == Answer::OutOfBudget)
        break;
      if (Relaxed == Answer::Sat) {
        if (decide())
          continue;
        int Column = fractionalColumn();
        if (Column < 0)
          return Answer::Sat;
        if (Bounds.checkDivisibility()) {
          if (++Branches > MaxBranches)
            break;
          States.push_back({{Column, floorDiv(Bounds.numerator(Column),
                                              Bounds.denominator(Column))}});
          continue;
        }
      }
      takeSimplexConflict();
    }
    Consistent = learn();
  }
  return Consistent ? Answer::OutOfBudget : Answer::Unsat;
}

Answer Search::run(const std::vector<Literal> &Assumed, int64_t &Budget) {
  backtrack(0);
  Branches = 0;
  Work = Budget;
  Answer Result = loop(Assumed);
  Budget = Work;
  return Result;
}

} // namespace ant
