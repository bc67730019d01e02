//===- Search.cpp - A short search for small clause sets ------------------===//
///
/// \file
/// Clause learning with two watched literals, over the simplex. A fractional
/// solution is cut off by branching on a new bound.
///
//===----------------------------------------------------------------------===//

#include "Clauses.h"

namespace ant {
namespace {

class Search {
public:
  Search(const Clauses &Problem, int64_t &Work)
      : Problem(Problem), Work(Work) {}
  Answer run(Solution &Found);

private:
  static constexpr unsigned MaxBranches = 120;
  static constexpr int NoClause = -1;

  struct State {
    Clauses::Proposition Meaning;
    /// 1 if true, -1 if false.
    int8_t Value = 0;
    bool WasTrue = false;
    bool Seen = false;
    unsigned Level = 0;
    int Cause = NoClause;
    /// The number of the last conflict that it took part in.
    unsigned Activity = 0;
  };
  struct Checkpoint {
    size_t Trail, Bounds;
  };

  int valueOf(Literal L) const {
    return L & 1 ? -States[L / 2].Value : States[L / 2].Value;
  }
  bool load();
  void addProposition(const Clauses::Proposition &Meaning);
  int watch(std::vector<Literal> Clause);
  void assign(Literal L, int Cause);
  bool propagate();
  bool visitWatchers(Literal False);
  void takeSimplexConflict();
  bool learn();
  void backtrack(unsigned Level);
  bool decide();
  int fractionalColumn() const;
  void report(Solution &Found) const;

  const Clauses &Problem;
  int64_t &Work;
  Simplex Bounds;
  std::vector<State> States;
  std::vector<std::vector<Literal>> Store;
  std::vector<std::vector<int>> Watchers;
  std::vector<Literal> Trail;
  std::vector<Checkpoint> Levels;
  /// A clause whose literals are all false.
  std::vector<Literal> Conflict;
  size_t Propagated = 0;
  /// All propositions before this one have a value.
  size_t FirstOpen = 0;
  unsigned Conflicts = 0, Branches = 0;
};

} // namespace

void Search::addProposition(const Clauses::Proposition &Meaning) {
  States.push_back({Meaning});
  Watchers.resize(2 * States.size());
}

int Search::watch(std::vector<Literal> Clause) {
  int Index = static_cast<int>(Store.size());
  Watchers[Clause[0]].push_back(Index);
  Watchers[Clause[1]].push_back(Index);
  Store.push_back(std::move(Clause));
  return Index;
}

bool Search::load() {
  for (const Clauses::Column &Column : Problem.Columns) {
    unsigned Var =
        Column.Sum.empty() ? Bounds.addVariable() : Bounds.addSum(Column.Sum);
    if ((Column.Range.Lo && !Bounds.setLower(Var, *Column.Range.Lo)) ||
        (Column.Range.Hi && !Bounds.setUpper(Var, *Column.Range.Hi)))
      return false;
  }
  States.reserve(Problem.Propositions.size());
  Watchers.reserve(2 * Problem.Propositions.size());
  for (const Clauses::Proposition &Meaning : Problem.Propositions)
    addProposition(Meaning);
  for (const std::vector<Literal> &Clause : Problem.Disjunctions) {
    if (Clause.size() > 1)
      watch(Clause);
    else if (Clause.empty() || valueOf(Clause[0]) < 0)
      return false;
    else if (valueOf(Clause[0]) == 0)
      assign(Clause[0], NoClause);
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

void Search::takeSimplexConflict() {
  Conflict.clear();
  for (Simplex::Reason Why : Bounds.conflict())
    if (Why != Simplex::NoReason)
      Conflict.push_back(static_cast<Literal>(Why) ^ 1);
}

bool Search::visitWatchers(Literal False) {
  std::vector<int> &List = Watchers[False];
  Work -= static_cast<int64_t>(List.size()) + 1;
  for (size_t I = 0; I < List.size();) {
    std::vector<Literal> &Clause = Store[List[I]];
    if (Clause[0] == False)
      std::swap(Clause[0], Clause[1]);
    if (valueOf(Clause[0]) > 0) {
      ++I;
      continue;
    }
    auto Open = std::find_if(Clause.begin() + 2, Clause.end(),
                             [&](Literal L) { return valueOf(L) >= 0; });
    if (Open != Clause.end()) {
      std::swap(Clause[1], *Open);
      Watchers[Clause[1]].push_back(List[I]);
      List[I] = List.back();
      List.pop_back();
    } else if (valueOf(Clause[0]) < 0) {
      Conflict = Clause;
      return false;
    } else {
      assign(Clause[0], List[I++]);
    }
  }
  return true;
}

bool Search::propagate() {
  while (Propagated < Trail.size()) {
    Literal L = Trail[Propagated++];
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

  std::vector<Literal> Learned(1);
  unsigned Open = 0;
  auto Absorb = [&](const std::vector<Literal> &Clause, size_t First) {
    for (size_t I = First; I < Clause.size(); ++I) {
      State &S = States[Clause[I] / 2];
      if (S.Seen || S.Level == 0)
        continue;
      S.Seen = true;
      S.Activity = Conflicts;
      if (S.Level == Top)
        ++Open;
      else
        Learned.push_back(Clause[I]);
    }
  };
  Absorb(Conflict, 0);
  for (size_t I = Trail.size(); Open > 0;) {
    State &S = States[Trail[--I] / 2];
    if (!std::exchange(S.Seen, false))
      continue;
    if (--Open == 0)
      Learned[0] = Trail[I] ^ 1;
    else
      Absorb(Store[S.Cause], 1);
  }

  unsigned Target = 0;
  for (size_t I = 1; I < Learned.size(); ++I) {
    State &S = States[Learned[I] / 2];
    S.Seen = false;
    if (S.Level > Target) {
      Target = S.Level;
      std::swap(Learned[1], Learned[I]);
    }
  }
  backtrack(Target);
  Literal Asserted = Learned[0];
  assign(Asserted, Learned.size() > 1 ? watch(std::move(Learned)) : NoClause);
  return true;
}

bool Search::decide() {
  while (FirstOpen < States.size() && States[FirstOpen].Value != 0)
    ++FirstOpen;
  if (FirstOpen == States.size())
    return false;
  size_t Best = FirstOpen;
  if (Conflicts > 0) {
    Work -= static_cast<int64_t>(States.size() - FirstOpen) / 16;
    for (size_t I = FirstOpen; I < States.size(); ++I)
      if (States[I].Value == 0 && States[I].Activity > States[Best].Activity)
        Best = I;
  }
  // A bound follows the current solution, which then need not move.
  const auto &[Column, Bound] = States[Best].Meaning;
  bool Holds = States[Best].WasTrue;
  if (Column >= 0)
    Holds =
        truncDiv(Bounds.numerator(Column), Bounds.denominator(Column)) <= Bound;
  Levels.push_back({Trail.size(), Bounds.mark()});
  assign(2 * Best + (Holds ? 0 : 1), NoClause);
  return true;
}

/// Takes turns among the fractional unknowns, narrow ranges first, so that no
/// one of them can run away.
int Search::fractionalColumn() const {
  std::vector<std::pair<size_t, int>> Fractional;
  for (unsigned I = 0; I < Problem.Columns.size(); ++I) {
    const Clauses::Column &Column = Problem.Columns[I];
    if (Column.Sum.empty() &&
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
  for (unsigned I = 0; I < Problem.Columns.size(); ++I)
    Found.Columns.push_back(
        floorDiv(Bounds.numerator(I), Bounds.denominator(I)));
  for (const State &S : States)
    Found.Propositions.push_back(S.Value > 0);
}

Answer Search::run(Solution &Found) {
  if (!load())
    return Answer::Unsat;
  while (Work > 0) {
    if (propagate()) {
      Answer Relaxed = Bounds.check(Work);
      if (Relaxed == Answer::OutOfBudget)
        break;
      if (Relaxed == Answer::Sat) {
        if (decide())
          continue;
        int Column = fractionalColumn();
        if (Column < 0) {
          report(Found);
          return Answer::Sat;
        }
        if (Bounds.checkDivisibility()) {
          if (++Branches > MaxBranches)
            break;
          addProposition({Column, floorDiv(Bounds.numerator(Column),
                                           Bounds.denominator(Column))});
          continue;
        }
      }
      takeSimplexConflict();
    }
    if (!learn())
      return Answer::Unsat;
  }
  return Answer::OutOfBudget;
}

Answer searchClauses(const Clauses &Problem, int64_t &Work, Solution &Found) {
  return Search(Problem, Work).run(Found);
}

} // namespace ant
