//===- Simplex.cpp - Exact linear feasibility -----------------------------===//

#include "ant/Logic/Simplex.h"

#include <algorithm>

namespace ant {

static SparseRow::const_iterator findEntry(const SparseRow &Entries,
                                           unsigned Var) {
  auto Entry = std::lower_bound(
      Entries.begin(), Entries.end(), Var,
      [](const auto &Candidate, unsigned V) { return Candidate.first < V; });
  return Entry != Entries.end() && Entry->first == Var ? Entry : Entries.end();
}

const Integer *Simplex::Row::coefficient(unsigned Var) const {
  if (!Present[Var % Present.size()])
    return nullptr;
  auto Entry = findEntry(Entries, Var);
  return Entry == Entries.end() ? nullptr : &Entry->second;
}

void Simplex::reserve(size_t Variables) {
  Vars.reserve(Variables);
  Rows.reserve(Variables);
  Trail.reserve(4 * Variables);
}

unsigned Simplex::addVariable() {
  Vars.emplace_back();
  return Vars.size() - 1;
}

unsigned Simplex::addSum(const SparseRow &Sum) {
  Variable &Made = Vars.emplace_back();
  Made.First = Sums.size();
  Sums.insert(Sums.end(), Sum.begin(), Sum.end());
  Made.Last = Sums.size();
  Made.IsAsleep = true;
  return Vars.size() - 1;
}

void Simplex::wake(unsigned Var) {
  Variable &V = Vars[Var];
  Row New{Var, 1, {Sums.begin() + V.First, Sums.begin() + V.Last}};
  for (unsigned I = V.First; I < V.Last; ++I)
    if (int Index = Vars[Sums[I].first].Row; Index >= 0)
      substitute(New, Sums[I].first, Rows[Index]);
  normalize(New);
  V.IsAsleep = false;
  V.Row = static_cast<int>(Rows.size());
  Rows.push_back(std::move(New));
}

/// The last row takes its place.
void Simplex::dropRow(unsigned Index) {
  Variable &Basic = Vars[Rows[Index].Basic];
  Vars[Rows.back().Basic].Row = static_cast<int>(Index);
  Basic.Row = -1;
  Basic.IsAsleep = true;
  std::swap(Rows[Index], Rows.back());
  Rows.pop_back();
}

Integer Simplex::denominator(unsigned Var) const {
  return Vars[Var].Row < 0 ? Integer(1) : Rows[Vars[Var].Row].Denominator;
}

Integer Simplex::truncated(unsigned Var) const {
  Integer Denominator = denominator(Var);
  return Denominator == 1 ? numerator(Var)
                          : truncDiv(numerator(Var), Denominator);
}

bool Simplex::setLower(unsigned Var, const Integer &Value, Reason Why) {
  return setBound(Var, false, Value, Why);
}

bool Simplex::setUpper(unsigned Var, const Integer &Value, Reason Why) {
  return setBound(Var, true, Value, Why);
}

bool Simplex::setBound(unsigned Var, bool IsUpper, const Integer &Value,
                       Reason Why) {
  Variable &V = Vars[Var];
  Bound &Same = IsUpper ? V.Upper : V.Lower;
  const Bound &Opposite = IsUpper ? V.Lower : V.Upper;
  auto Excludes = [&](const Integer &Other) {
    return IsUpper ? Value < Other : Value > Other;
  };
  if (Same.Value && !Excludes(*Same.Value))
    return true;
  if (Opposite.Value && Excludes(*Opposite.Value)) {
    Conflict = {Why, Opposite.Why};
    return false;
  }
  if (V.IsAsleep)
    wake(Var);
  Trail.push_back({Var, IsUpper, std::exchange(Same, {Value, Why})});
  if (V.Row >= 0) {
    Row &Own = Rows[V.Row];
    Own.Feasible = !Dirty && violation(Own) == 0;
    Dirty = !Own.Feasible;
  } else if (Excludes(V.Value)) {
    move(Var, Value);
  }
  return true;
}

void Simplex::backtrack(size_t Mark) {
  for (; Trail.size() > Mark; Trail.pop_back()) {
    Variable &V = Vars[Trail.back().Var];
    (Trail.back().IsUpper ? V.Upper : V.Lower) = std::move(Trail.back().Old);
  }
}

void Simplex::move(unsigned Var, const Integer &Value) {
  Integer Distance = Value - Vars[Var].Value;
  Vars[Var].Value = Value;
  for (Row &R : Rows)
    if (const Integer *Coefficient = R.coefficient(Var)) {
      Vars[R.Basic].Value += *Coefficient * Distance;
      R.Feasible = false;
    }
  Dirty = true;
}

void Simplex::substitute(Row &Target, unsigned Var, const Row &Definition) {
  Integer Factor = findEntry(Target.Entries, Var)->second;
  const Integer &Scale = Definition.Denominator;
  bool Scaled = Scale != 1;
  Merged.clear();
  Merged.reserve(Target.Entries.size() + Definition.Entries.size());
  auto Other = Definition.Entries.begin(), End = Definition.Entries.end();
  for (auto &[Column, Coefficient] : Target.Entries) {
    for (; Other != End && Other->first < Column; ++Other)
      Merged.emplace_back(Other->first, Other->second * Factor);
    if (Column == Var)
      continue;
    if (Scaled)
      Coefficient *= Scale;
    if (Other != End && Other->first == Column)
      Coefficient += (Other++)->second * Factor;
    if (!Coefficient.isZero())
      Merged.emplace_back(Column, std::move(Coefficient));
  }
  for (; Other != End; ++Other)
    Merged.emplace_back(Other->first, Other->second * Factor);
  Target.Entries.swap(Merged);
  Target.Denominator *= Scale;
}

/// Cancels the row's common factor, and computes its basic variable afresh.
void Simplex::normalize(Row &Target) {
  Integer Common = Target.Denominator;
  for (auto Entry = Target.Entries.begin();
       Entry != Target.Entries.end() && Common != 1; ++Entry)
    Common = gcd(Common, Entry->second);
  if (Common != 1) {
    Target.Denominator = floorDiv(Target.Denominator, Common);
    for (auto &Entry : Target.Entries)
      Entry.second = floorDiv(Entry.second, Common);
  }
  Integer Total;
  Target.Present.reset();
  for (const auto &[Column, Coefficient] : Target.Entries) {
    Target.Present[Column % Target.Present.size()] = true;
    if (!Vars[Column].Value.isZero())
      Total += Coefficient * Vars[Column].Value;
  }
  Target.Feasible = false;
  Vars[Target.Basic].Value = std::move(Total);
}

/// Puts the row's basic variable at \p Value, and makes \p Entering basic in
/// its place. Returns the number of entries written.
size_t Simplex::pivot(unsigned RowIndex, unsigned Entering,
                      const Integer &Value) {
  Row &R = Rows[RowIndex];
  auto Entry = findEntry(R.Entries, Entering);
  Integer Pivot = Entry->second;
  R.Entries.erase(Entry);
  R.Entries.emplace(
      std::partition_point(R.Entries.begin(), R.Entries.end(),
                           [&](const auto &E) { return E.first < R.Basic; }),
      R.Basic, -R.Denominator);
  if (Pivot.sign() > 0)
    for (auto &Remaining : R.Entries)
      Remaining.second = -Remaining.second;
  R.Denominator = abs(Pivot);
  Vars[R.Basic].Row = -1;
  Vars[R.Basic].Value = Value;
  Vars[Entering].Row = static_cast<int>(RowIndex);
  R.Basic = Entering;
  normalize(R);

  size_t Written = Rows.size();
  for (unsigned Index = Rows.size(); Index-- > 0;) {
    Row &Other = Rows[Index];
    if (!Other.coefficient(Entering))
      continue;
    if (Vars[Other.Basic].isFree()) {
      dropRow(Index);
      continue;
    }
    substitute(Other, Entering, Rows[Vars[Entering].Row]);
    normalize(Other);
    Written += Other.Entries.size() * (2 + Other.Denominator.bits() / 16);
  }
  return Written;
}

/// 1 if the basic variable must rise, -1 if it must fall, else 0.
int Simplex::violation(const Row &R) const {
  const Variable &V = Vars[R.Basic];
  bool Whole = R.Denominator == 1;
  auto Against = [&](const Integer &Limit) {
    return Whole ? compare(V.Value, Limit)
                 : compare(V.Value, Limit * R.Denominator);
  };
  if (V.Lower.Value && Against(*V.Lower.Value) < 0)
    return 1;
  return V.Upper.Value && Against(*V.Upper.Value) > 0 ? -1 : 0;
}

/// A variable that can move the row in \p Direction, or -1. Bland's rule takes
/// the first, which cannot cycle; otherwise small coefficients keep the
/// solution whole, and variables without a limit in the way keep it feasible.
int Simplex::chooseEntering(const Row &R, int Direction, bool Bland) const {
  int Best = -1;
  size_t BestCost = 0;
  for (const auto &[Column, Coefficient] : R.Entries) {
    const Variable &V = Vars[Column];
    const Bound &Limit = Coefficient.sign() == Direction ? V.Upper : V.Lower;
    if (Limit.Value == V.Value)
      continue;
    if (Bland)
      return static_cast<int>(Column);
    size_t Cost = Coefficient.bits() + (Limit.Value ? 1 : 0);
    if (Best < 0 || Cost < BestCost) {
      Best = static_cast<int>(Column);
      BestCost = Cost;
    }
  }
  return Best;
}

Answer Simplex::check(int64_t &Work) {
  for (size_t Pivots = 0; Dirty; ++Pivots) {
    if (Work < 0)
      return Answer::OutOfBudget;
    Work -= static_cast<int64_t>(Rows.size());
    const Row *Worst = nullptr;
    for (Row &R : Rows) {
      if (R.Feasible || (Worst && R.Basic > Worst->Basic))
        continue;
      R.Feasible = violation(R) == 0;
      Worst = R.Feasible ? Worst : &R;
    }
    if (!Worst)
      break;

    int Direction = violation(*Worst);
    const Variable &Basic = Vars[Worst->Basic];
    const Bound &Missed = Direction > 0 ? Basic.Lower : Basic.Upper;
    int Entering = chooseEntering(*Worst, Direction, Pivots > Rows.size() + 8);
    if (Entering < 0) {
      Conflict = {Missed.Why};
      for (const auto &[Column, Coefficient] : Worst->Entries)
        Conflict.push_back(Coefficient.sign() == Direction
                               ? Vars[Column].Upper.Why
                               : Vars[Column].Lower.Why);
      return Answer::Unsat;
    }
    Work -= static_cast<int64_t>(pivot(Basic.Row, Entering, *Missed.Value));
  }
  Dirty = false;
  return Answer::Sat;
}

bool Simplex::checkDivisibility() {
  for (const Row &R : Rows) {
    if (R.Denominator == 1)
      continue;
    Integer Divisor = R.Denominator, Fixed;
    Conflict.clear();
    for (const auto &[Column, Coefficient] : R.Entries) {
      const Variable &V = Vars[Column];
      if (!V.isFixed()) {
        Divisor = gcd(Divisor, Coefficient);
        continue;
      }
      Fixed += Coefficient * V.Value;
      Conflict.insert(Conflict.end(), {V.Lower.Why, V.Upper.Why});
    }
    if (!floorMod(Fixed, Divisor).isZero())
      return false;
  }
  return true;
}

} // namespace ant
