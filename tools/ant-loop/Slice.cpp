//===- Slice.cpp - What a loop does on a plane of points ------------------===//

#include "Slice.h"
#include "Point.h"

#include "llvm/ADT/STLFunctionalExtras.h"

#include <algorithm>
#include <set>

using namespace ant;
using llvm::createStringError;

static llvm::Error chooseAxes(const AffineLoop &Loop, llvm::StringRef Axes,
                              Slice &Plane) {
  if (Loop.size() < 2)
    return createStringError("the loop has fewer than two variables");
  if (Axes.empty()) {
    std::vector<size_t> Order;
    for (bool Inputs : {true, false})
      for (size_t I = 0; I < Loop.size(); ++I)
        if (isInput(Loop, I) == Inputs)
          Order.push_back(I);
    std::tie(Plane.X, Plane.Y) = std::minmax(Order[0], Order[1]);
    return llvm::Error::success();
  }
  auto [X, Y] = Axes.split(',');
  if (X.trim() == Y.trim() || Y.empty())
    return createStringError("--plot-axes needs two variables, as in x,y");
  if (llvm::Error Failure = findVariable(Loop, X).moveInto(Plane.X))
    return Failure;
  return findVariable(Loop, Y).moveInto(Plane.Y);
}

static std::optional<RationalVector> rationalWitness(Engine &Decider) {
  const Decision &Result = Decider.decide();
  if (!Result.Witness)
    return std::nullopt;
  RationalVector Point;
  for (const RealAlgebraic &Coordinate : *Result.Witness) {
    std::optional<Rational> Value = Coordinate.rational();
    if (!Value)
      return std::nullopt;
    Point.push_back(*Value);
  }
  return Point;
}

/// The least of 20, 50, 100, 200, ... that leaves a margin around the base.
static Rational defaultRange(const Slice &Plane) {
  Rational Needed =
      std::max(abs(Plane.Base[Plane.X]), abs(Plane.Base[Plane.Y])) * 5 / 4;
  for (Rational Power = 10;; Power *= 10)
    for (int Leading : {2, 5, 10})
      if (Power * Leading >= Needed)
        return Power * Leading;
}

static void layGrid(Domain Over, const Rational &Range, Slice &Plane) {
  // Each cell is a query, which costs more in more variables.
  int64_t MostSteps = Plane.Base.size() <= 4 ? 100 : 25;
  Plane.Step = Range / MostSteps;
  if (isDiscrete(Over))
    Plane.Step = Plane.Step.ceil();
  int64_t Steps = *(Range / Plane.Step).ceil().toInt64();
  bool Signed = Over != Domain::Nat;
  Plane.Low = Signed ? Plane.Step * -Steps : 0;
  Plane.Count = (Signed ? 2 * Steps : Steps) + 1;
}

static Slice::Class classify(Engine &Decider, const RationalVector &Point) {
  std::optional<bool> Inside = Decider.inAnt(Point);
  if (!Inside)
    return Slice::Class::Unknown;
  if (!*Inside)
    return Slice::Class::Exits;
  Fate::Kind Outcome = Decider.fate(Point).Outcome;
  if (Outcome == Fate::Kind::Unknown)
    return Slice::Class::Unknown;
  return Outcome == Fate::Kind::Exits ? Slice::Class::AntExits
                                      : Slice::Class::RunsForever;
}

/// The orbit until it exits, has enough states, or ends in one that \p Follow
/// refuses.
static std::vector<RationalVector>
orbitOf(const AffineLoop &Loop, RationalVector Start,
        llvm::function_ref<bool(const RationalVector &)> Follow = nullptr) {
  constexpr size_t MostStates = 48;
  std::vector<RationalVector> Orbit{std::move(Start)};
  while (Orbit.size() < MostStates && Loop.guardHolds(Orbit.back()) &&
         (!Follow || Follow(Orbit.back())))
    Orbit.push_back(Loop.step(Orbit.back()));
  return Orbit;
}

/// Among some points of the grid, the one whose orbit goes on longest before it
/// leaves the view or repeats.
static RationalVector longestInView(const AffineLoop &Loop,
                                    const Slice &Plane) {
  Rational High = Plane.at(Plane.Count - 1);
  auto InView = [&](const Rational &V) { return Plane.Low <= V && V <= High; };
  RationalVector Start = Plane.Base, Best;
  size_t Most = 0, Stride = Plane.Count / 14 + 1;
  for (size_t Row = Stride / 2; Row < Plane.Count; Row += Stride)
    for (size_t Column = Stride / 2; Column < Plane.Count; Column += Stride) {
      Start[Plane.X] = Plane.at(Column);
      Start[Plane.Y] = Plane.at(Row);
      std::set<std::pair<Rational, Rational>> Seen;
      size_t Length =
          orbitOf(Loop, Start, [&](const RationalVector &State) {
            return InView(State[Plane.X]) && InView(State[Plane.Y]) &&
                   Seen.emplace(State[Plane.X], State[Plane.Y]).second;
          }).size();
      if (Length > Most) {
        Most = Length;
        Best = Start;
      }
    }
  return Best;
}

llvm::Expected<Slice> Slice::sample(Engine &Decider,
                                    const SliceOptions &Options) {
  const AffineLoop &Loop = Decider.loop();
  Slice Plane;
  if (llvm::Error Failure = chooseAxes(Loop, Options.Axes, Plane))
    return Failure;
  Plane.Base =
      Options.Through
          ? *Options.Through
          : rationalWitness(Decider).value_or(RationalVector(Loop.size()));
  layGrid(Loop.Over, Options.Range.value_or(defaultRange(Plane)), Plane);

  RationalVector Point = Plane.Base;
  for (size_t Row = 0; Row < Plane.Count; ++Row)
    for (size_t Column = 0; Column < Plane.Count; ++Column) {
      Point[Plane.X] = Plane.at(Column);
      Point[Plane.Y] = Plane.at(Row);
      Plane.Cells.push_back(classify(Decider, Point));
    }
  Plane.Orbit =
      orbitOf(Loop, Options.Through ? Plane.Base : longestInView(Loop, Plane));
  Plane.OrbitFate = Decider.fate(Plane.Orbit.front());
  return Plane;
}
