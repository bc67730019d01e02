//===- System.cpp - A loop in homogeneous integer form --------------------===//

#include "System.h"

#include <numeric>

namespace ant::engine {

static RationalVector homogenize(const RationalVector &Row,
                                 const std::vector<size_t> &Kept,
                                 const Rational &Last) {
  RationalVector Result;
  Result.reserve(Kept.size() + 1);
  for (size_t Index : Kept)
    Result.push_back(Row[Index]);
  Result.push_back(Last);
  return Result;
}

static IntegerMatrix updateMatrix(const AffineLoop &Loop,
                                  const std::vector<size_t> &Kept) {
  std::vector<RationalVector> Rows;
  Rows.reserve(Kept.size() + 1);
  for (size_t Index : Kept)
    Rows.push_back(homogenize(Loop.A[Index], Kept, Loop.C[Index]));
  Rows.push_back(homogenize(RationalVector(Loop.size()), Kept, 1));
  return clearDenominators(Rows);
}

static void addVariableGuards(std::vector<Guard> &Guards, size_t Count) {
  for (size_t I = 0; I < Count; ++I) {
    Guards.push_back({RationalVector(Count), 0, false});
    Guards.back().F[I] = 1;
  }
}

System::System(const AffineLoop &Loop, const std::vector<Guard> &Chosen,
               std::vector<size_t> Kept)
    : Over(Loop.Over), Variables(std::move(Kept)),
      Spectra(updateMatrix(Loop, Variables)), StepBits(bits(update())) {
  auto Count = [&](const IntegerVector &Row) {
    StepCost += 4 + size() / 8;
    for (const Integer &X : Row)
      StepCost += X.isZero() ? 0 : 1;
  };
  Guards.reserve(Chosen.size());
  for (const Guard &G : Chosen) {
    IntegerVector Row =
        std::move(clearDenominators(only(homogenize(G.F, Variables, -G.B)))[0]);
    makePrimitive(Row);
    StepBits = std::max(StepBits, bits(Row));
    Count(Row);
    Guards.push_back({std::move(Row), G.Strict});
  }
  std::for_each(update().begin(), update().end(), Count);
}

System System::ofGuards(const AffineLoop &Loop) {
  std::vector<Guard> Extended;
  if (Loop.Over == Domain::Nat)
    addVariableGuards(Extended = Loop.Guards, Loop.size());
  const std::vector<Guard> &Guards = Extended.empty() ? Loop.Guards : Extended;
  std::vector<size_t> Kept;
  Kept.reserve(Loop.size());
  std::vector<bool> Seen(Loop.size());
  auto Read = [&](const RationalVector &Row) {
    for (size_t I = 0; I < Row.size(); ++I)
      if (!Row[I].isZero() && !Seen[I]) {
        Seen[I] = true;
        Kept.push_back(I);
      }
  };
  for (const Guard &G : Guards)
    Read(G.F);
  for (size_t Next = 0; Next < Kept.size(); ++Next)
    Read(Loop.A[Kept[Next]]);
  std::sort(Kept.begin(), Kept.end());
  return {Loop, Guards, std::move(Kept)};
}

System System::ofVariables(const AffineLoop &Loop) {
  std::vector<Guard> Guards;
  addVariableGuards(Guards, Loop.size());
  std::vector<size_t> All(Loop.size());
  std::iota(All.begin(), All.end(), 0);
  return {Loop, Guards, std::move(All)};
}

IntegerVector System::project(const RationalVector &Point) const {
  return std::move(clearDenominators(only(homogenize(Point, Variables, 1)))[0]);
}

bool System::guardHolds(const IntegerVector &Z) const {
  return std::all_of(Guards.begin(), Guards.end(), [&](const GuardRow &G) {
    return G.accepts(dot(G.Row, Z).sign());
  });
}

Formula System::context() const {
  std::vector<Formula> Parts;
  if (Over == Domain::Nat)
    for (size_t I = Guards.size() - Variables.size(); I < Guards.size(); ++I)
      Parts.push_back(Guards[I].formula());
  return Formula::all(std::move(Parts));
}

} // namespace ant::engine
