//===- IntegerSearch.cpp - Integer points of a polyhedron -----------------===//

#include "IntegerSearch.h"
#include "ant/Algebra/Inequalities.h"

#include <cmath>

namespace ant {

using Status = FormulaSolver::Status;

Integer divideDown(IntegerVector &Row) {
  Integer Common;
  for (size_t I = 0; I + 1 < Row.size() && Common != 1; ++I)
    Common = gcd(Common, Row[I]);
  if (Common > 1)
    for (Integer &X : Row)
      X = floorDiv(X, Common);
  return Common;
}

static bool areOpposite(const IntegerVector &A, const IntegerVector &B) {
  return std::equal(A.begin(), A.end(), B.begin(),
                    [](const Integer &X, const Integer &Y) { return X == -Y; });
}

Status IntegerSearch::solve(IntegerMatrix AtLeastZero, IntegerMatrix Zero,
                            IntegerVector &Point) {
  if (!Work.spend(4 * AtLeastZero.size() * AtLeastZero.size()))
    return Status::Unknown;
  IntegerMatrix Rows;
  Rows.reserve(AtLeastZero.size());
  for (IntegerVector &Row : AtLeastZero) {
    if (divideDown(Row).isZero()) {
      if (Row.back().sign() < 0)
        return Status::Unsat;
    } else if (std::any_of(Rows.begin(), Rows.end(), [&](const auto &Other) {
                 return areOpposite(Row, Other);
               })) {
      Zero.push_back(std::move(Row));
    } else {
      Rows.push_back(std::move(Row));
    }
  }
  if (!Zero.empty())
    return solveOnLattice(Rows, Zero, Point);
  if (!Rows.empty())
    return Guesses ? solveByGuess(std::move(Rows), {}, Point)
                   : solveExactly(std::move(Rows), Point);
  Point = unitVector(Point.size(), Point.size() - 1);
  return Status::Sat;
}

Status IntegerSearch::solveOnLattice(const IntegerMatrix &AtLeastZero,
                                     const IntegerMatrix &Zero,
                                     IntegerVector &Point) {
  std::optional<Lattice> L = Lattice::kernel(Zero, Point.size(), Work);
  if (!L)
    return Status::Unknown;
  if (L->Origin.empty() || L->Origin.back() != 1)
    return Status::Unsat;
  IntegerMatrix Frame = std::move(L->Basis), Rows;
  Frame.push_back(std::move(L->Origin));
  if (!Work.multiply(AtLeastZero.size() * Frame.size() * Point.size(),
                     bits(Frame), bits(AtLeastZero)))
    return Status::Unknown;
  for (const IntegerVector &Row : AtLeastZero)
    Rows.push_back(Frame * Row);
  IntegerVector Coordinates(Frame.size());
  Status Result = solve(std::move(Rows), {}, Coordinates);
  if (Result == Status::Sat)
    Point = Coordinates * Frame;
  return Result;
}

static IntegerVector nearestPoint(const Feasibility<Integer> &Found) {
  IntegerVector Point;
  Point.reserve(Found.Point.size() + 1);
  for (const Integer &X : Found.Point)
    Point.push_back(roundDiv(X, Found.Denominator));
  Point.emplace_back(1);
  return Point;
}

static Integer norm(const IntegerVector &Row) {
  Integer Sum;
  for (size_t I = 0; I + 1 < Row.size(); ++I)
    Sum += abs(Row[I]);
  return Sum;
}

static bool satisfies(const IntegerVector &Point, const IntegerMatrix &Rows) {
  return std::all_of(Rows.begin(), Rows.end(), [&](const IntegerVector &Row) {
    return dot(Row, Point).sign() >= 0;
  });
}

/// Either the row is zero, or it is at least one.
Status IntegerSearch::branchOnRow(IntegerMatrix Rows, size_t Thin,
                                  IntegerVector &Point) {
  if (BranchesLeft == 0)
    return Status::Unknown;
  --BranchesLeft;
  if (Status Result = solveOnLattice(Rows, {Rows[Thin]}, Point);
      Result != Status::Unsat)
    return Result;
  Rows[Thin].back() -= 1;
  return Guesses ? solveByGuess(std::move(Rows), {}, Point)
                 : solveExactly(std::move(Rows), Point);
}

Status IntegerSearch::solveExactly(IntegerMatrix Rows, IntegerVector &Point) {
  auto Relaxed = solveInequalities(Rows, Work);
  if (!Relaxed || !Relaxed->Feasible)
    return Relaxed ? Status::Unsat : Status::Unknown;
  Point = nearestPoint(*Relaxed);
  if (satisfies(Point, Rows))
    return Status::Sat;

  // Rounding lowers a row by at most half its norm.
  IntegerMatrix Shrunk = Rows;
  for (IntegerVector &Row : Shrunk) {
    Integer Margin = norm(Row) - 1;
    for (Integer &X : Row)
      X *= 2;
    Row.back() -= Margin;
  }
  auto Cube = solveInequalities(std::move(Shrunk), Work);
  if (!Cube)
    return Status::Unknown;
  if (Cube->Feasible) {
    Point = nearestPoint(*Cube);
    return Status::Sat;
  }
  size_t Thin = *std::min_element(
      Cube->Conflict.begin(), Cube->Conflict.end(),
      [&](size_t A, size_t B) { return norm(Rows[A]) < norm(Rows[B]); });
  // Such a branch may gain little, so it counts for many of those of a guess.
  if (Guesses)
    BranchesLeft -= std::min(BranchesLeft, 9U);
  return branchOnRow(std::move(Rows), Thin, Point);
}

Status checkGuess(const RoughSimplex &Rough, const IntegerMatrix &Rows,
                  IntegerVector &Point, Budget &Work) {
  RoughSimplex::Guess Found = Rough.guess();
  if (Found == RoughSimplex::Guess::None)
    return Status::Unknown;
  if (Found != RoughSimplex::Guess::Conflict)
    return satisfies(Point = Rough.point(), Rows) ? Status::Sat
                                                  : Status::Unknown;
  IntegerMatrix Few;
  for (const RoughSimplex::Wall &W : Rough.walls())
    Few.push_back(Rows[W.Row]);
  auto Exact = solveInequalities(std::move(Few), Work);
  return Exact && !Exact->Feasible ? Status::Unsat : Status::Unknown;
}

/// The last coordinate is \p Middle, or above it, or below it.
Status IntegerSearch::branchOnLast(const IntegerMatrix &Rows,
                                   const Widths &Known, const Integer &Middle,
                                   IntegerVector &Point) {
  if (BranchesLeft == 0)
    return Status::Unknown;
  --BranchesLeft;
  size_t Last = Rows[0].size() - 2;
  IntegerMatrix Slice = Rows;
  for (IntegerVector &Row : Slice) {
    addProduct(Row.back(), Row[Last], Middle);
    Row.erase(Row.begin() + Last);
  }
  Point.resize(Last + 1);
  Status Result = solve(std::move(Slice), {}, Point);
  if (Result == Status::Sat)
    Point.insert(Point.begin() + Last, Middle);
  for (int Sign : {1, -1}) {
    if (Result != Status::Unsat)
      break;
    IntegerMatrix Side = Rows;
    Side.emplace_back(Last + 2)[Last] = Sign;
    Side.back().back() = -Sign * Middle - 1;
    Result = solveByGuess(std::move(Side), Known, Point);
  }
  return Result;
}

/// A basis of the integers whose last vectors cross the rows of \p Widths most
/// steeply, and then the origin.
static IntegerMatrix frameAcross(const IntegerMatrix &Rows,
                                 const std::map<size_t, double> &Widths,
                                 Budget &Work) {
  size_t Size = Rows[0].size();
  IntegerMatrix Frame = identityMatrix(Size);
  IntegerVector Origin = std::move(Frame.back());
  Frame.pop_back();
  std::vector<double> Weights(Size, 1e-12);
  for (auto [Row, Width] : Widths) {
    Weights.push_back(1 / Width);
    for (size_t I = 0; I < Frame.size(); ++I)
      Frame[I].push_back(Rows[Row][I]);
  }
  shortenRoughly(Frame, Weights, Work);
  for (IntegerVector &Vector : Frame)
    Vector.resize(Size);
  Frame.push_back(std::move(Origin));
  return Frame;
}

Status IntegerSearch::solveByGuess(IntegerMatrix Rows, Widths Known,
                                   IntegerVector &Point) {
  Point.resize(Rows[0].size());
  RoughSimplex Rough(Rows, Work);
  if (Status Result = checkGuess(Rough, Rows, Point, Work);
      Result != Status::Unknown)
    return Result;
  if (Rough.guess() != RoughSimplex::Guess::Narrow || bits(Rows) >= 400)
    return solveExactly(std::move(Rows), Point);
  const RoughSimplex::Wall &Thin = *std::min_element(
      Rough.walls().begin(), Rough.walls().end(),
      [](const auto &A, const auto &B) { return A.Width < B.Width; });
  if (Thin.Width < 1.5)
    return branchOnRow(std::move(Rows), Thin.Row, Point);
  bool IsNews = false;
  for (const RoughSimplex::Wall &W : Rough.walls())
    if (double &Width = Known.emplace(W.Row, HUGE_VAL).first->second;
        W.Width < Width / 4) {
      Width = W.Width;
      IsNews = true;
    }
  if (!IsNews)
    return branchOnLast(Rows, Known, Integer(Point[Point.size() - 2]), Point);
  IntegerMatrix Frame = frameAcross(Rows, Known, Work);
  if (!Work.multiply(Rows.size() * Frame.size() * Frame.size(), bits(Frame),
                     bits(Rows)))
    return Status::Unknown;
  for (IntegerVector &Row : Rows)
    Row = Frame * Row;
  Status Result = solveByGuess(std::move(Rows), std::move(Known), Point);
  if (Result == Status::Sat)
    Point = Point * Frame;
  return Result;
}

} // namespace ant
