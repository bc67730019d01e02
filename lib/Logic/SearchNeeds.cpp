//===- SearchNeeds.cpp - The part of a query that has a say ---------------===//

#include "Search.h"

namespace ant {

/// One that is needed already if there is one, or None.
int Search::trueLiteral(const Clause &C) const {
  int Found = None;
  for (unsigned I = C.Begin; I < C.End; ++I)
    if (Literal L = Literals[I]; valueOf(L) > 0) {
      if (States[L / 2].IsNeeded)
        return static_cast<int>(L);
      if (Found == None || States[L / 2].Level < States[Found / 2].Level)
        Found = static_cast<int>(L);
    }
  return Found;
}

void Search::needClause(unsigned Index) {
  --Work;
  if (int L = trueLiteral(Store[Index]); L != None) {
    Wanted.push_back(L);
    return;
  }
  Store[Index].IsNeeded = true;
  Marks.push_back({Mark::Clause, Index});
  Open.push_back(Index);
}

void Search::needColumn(unsigned Index) {
  if (NeededColumns[Index])
    return;
  NeededColumns[Index] = true;
  Marks.push_back({Mark::Column, Index});
  const Clauses::Column &Column = Problem.Columns[Index];
  for (const auto &Summand : Column.Sum)
    needColumn(Summand.first);
  if (!Postponed[Index])
    define(Index);
}

void Search::define(unsigned Index) {
  const Clauses::Column &Column = Problem.Columns[Index];
  for (unsigned I = Column.Definition.Begin; I < Column.Definition.End; ++I)
    needClause(Problem.Required[I]);
  for (unsigned I = Column.Operands.Begin; I < Column.Operands.End; ++I)
    needColumn(Problem.Operands[I]);
}

bool Search::needLiteral(Literal L) {
  State &S = States[L / 2];
  if (std::exchange(S.IsNeeded, true))
    return true;
  Marks.push_back({Mark::Proposition, L / 2});
  const auto &[Column, Bound, Gate] = S.Meaning;
  if (Column < 0) {
    if (Gate.Begin != Gate.End && L & 1)
      needClause(Gate.End);
    for (unsigned I = Gate.Begin; I < Gate.End && !(L & 1); ++I)
      needClause(I);
    return true;
  }
  Work -= 3;
  needColumn(Column);
  auto Why = static_cast<Simplex::Reason>(L);
  if (L & 1 ? Bounds.setLower(Column, Bound + 1, Why)
            : Bounds.setUpper(Column, Bound, Why))
    return true;
  takeSimplexConflict();
  return false;
}

/// Adds the definitions of the needed unknowns that still lack theirs.
void Search::defineMore() {
  std::vector<unsigned> Due;
  for (auto [Kind, Index] : Marks)
    if (Kind == Mark::Column && Postponed[Index]) {
      Postponed[Index] = false;
      Due.push_back(Index);
    }
  backtrack(0);
  Due.erase(
      std::remove_if(Due.begin(), Due.end(),
                     [&](unsigned Index) { return !NeededColumns[Index]; }),
      Due.end());
  for (unsigned Index : Due)
    define(Index);
}

bool Search::lacksDefinitions() const {
  return std::any_of(Marks.begin(), Marks.end(), [&](Mark M) {
    return M.Kind == Mark::Column && Postponed[M.Index];
  });
}

void Search::collect() {
  Found.clear();
  for (auto [Atom, Index] : Problem.Unknowns)
    if (Atom.isFormula() ? States[Index].IsNeeded : NeededColumns[Index])
      Found.emplace_back(Atom, Atom.isFormula()
                                   ? Integer(States[Index].Value > 0)
                                   : Bounds.truncated(Index));
}

} // namespace ant
