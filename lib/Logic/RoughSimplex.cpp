//===- RoughSimplex.cpp - A simplex that only guesses ---------------------===//

#include "RoughSimplex.h"

#include <flint/fmpz.h>

#include <cmath>
#include <numeric>

namespace ant {

RoughSimplex::RoughSimplex(const IntegerMatrix &Constraints, Budget &Work)
    : Free(Constraints.front().size() - 1),
      Entries(Constraints.size() * (Free + 2)), Costs(Free),
      Norms(Constraints.size()), InRow(Constraints.size()), InColumn(Free) {
  std::iota(InColumn.begin(), InColumn.end(), 0);
  std::iota(InRow.begin(), InRow.end(), Free);
  for (size_t I = 0; I < Constraints.size(); ++I) {
    double *Row = row(I), &Norm = Norms[I];
    bool Fits = bits(Constraints[I]) < 900;
    for (size_t J = 0; J <= Free; ++J) {
      Row[J] = Fits ? approximate(Constraints[I][J]) : NAN;
      Norm += J < Free ? std::abs(Row[J]) : 0;
    }
    for (size_t J = 0; J <= Free; ++J)
      Row[J] /= Norm;
    // Rounding lowers a row by at most half its norm, and to an integer.
    Row[Free + 1] = Norm == 1 ? 0 : -1;
  }
  Outcome = solve(Work);
}

double RoughSimplex::value(size_t Row) const {
  const double *End = &Entries[Row * (Free + 2) + Free];
  return End[0] + Room * End[1];
}

std::optional<size_t> RoughSimplex::enteringColumn(size_t Row) {
  const double *Own = row(Row);
  double Largest = 0;
  std::optional<size_t> Unknown, Slack;
  for (size_t J = 0; J < Free; ++J) {
    Largest = std::max(Largest, std::abs(Own[J]));
    if (InColumn[J] < Free &&
        (!Unknown || std::abs(Own[J]) > std::abs(Own[*Unknown])))
      Unknown = J;
  }
  // Entries far below the largest one are likely to be errors of rounding.
  if (Unknown && std::abs(Own[*Unknown]) > 1e-6 * Largest)
    return Unknown;
  for (size_t J = 0; J < Free; ++J)
    if (InColumn[J] >= Free && Own[J] > 1e-11 * Largest &&
        (!Slack || Costs[J] * Own[*Slack] < Costs[*Slack] * Own[J]))
      Slack = J;
  if (Slack)
    return Slack;
  return Unknown && std::abs(Own[*Unknown]) > 2e-14 * Largest ? Unknown
                                                              : std::nullopt;
}

/// No column can raise \p Row, so it and their slacks add up to its constant.
void RoughSimplex::noteWalls(size_t Row) {
  const double *Own = row(Row);
  double Largest = 0;
  for (size_t J = 0; J < Free; ++J)
    Largest = std::max(Largest, std::abs(Own[J]));
  auto Add = [&](size_t Slack, double Weight) {
    Walls.push_back({Slack - Free, Own[Free] / Weight * Norms[Slack - Free]});
  };
  Walls.clear();
  Add(InRow[Row], 1);
  for (size_t J = 0; J < Free; ++J)
    if (InColumn[J] >= Free && std::abs(Own[J]) > 1e-13 * Largest)
      Add(InColumn[J], std::abs(Own[J]));
}

void RoughSimplex::pivot(size_t Row, size_t Column) {
  double *Solved = row(Row), Scale = -1 / Solved[Column];
  size_t Width = Free + 2;
  Solved[Column] = -1;
  for (size_t J = 0; J < Width; ++J)
    Solved[J] *= Scale;
  auto Substitute = [&](double *Other, size_t Length) {
    if (double Factor = std::exchange(Other[Column], 0); Factor != 0)
      for (size_t J = 0; J < Length; ++J)
        Other[J] += Factor * Solved[J];
  };
  for (size_t I = 0; I < InRow.size(); ++I)
    if (I != Row)
      Substitute(row(I), Width);
  if (InColumn[Column] < Free)
    Costs[Column] = 1;
  else
    Substitute(Costs.data(), Free);
  std::swap(InRow[Row], InColumn[Column]);
}

RoughSimplex::Guess RoughSimplex::solve(Budget &Work) {
  constexpr double Noise = 1e-11;
  for (size_t Left = 4 * (Free + InRow.size());
       Left > 0 && Work.spend(Entries.size()); --Left) {
    std::optional<size_t> Worst;
    double Least = -Noise - Room / 64;
    for (size_t I = 0; I < InRow.size(); ++I) {
      double Value = value(I);
      if (!std::isfinite(Value))
        return Guess::None;
      if (InRow[I] >= Free && Value < Least) {
        Worst = I;
        Least = Value;
      }
    }
    if (!Worst)
      return Walls.empty() ? Guess::Point : Guess::Narrow;
    if (std::optional<size_t> Column = enteringColumn(*Worst)) {
      pivot(*Worst, *Column);
      continue;
    }
    noteWalls(*Worst);
    const double *End = row(*Worst) + Free;
    if (End[0] < Noise)
      return Guess::Conflict;
    Room = 0.8 * End[0] / -End[1];
  }
  return Guess::None;
}

IntegerVector RoughSimplex::point() const {
  IntegerVector Point = unitVector(Free + 1, Free);
  for (size_t I = 0; I < InRow.size(); ++I)
    if (InRow[I] < Free)
      fmpz_set_d(Point[InRow[I]].raw(), std::round(value(I)));
  return Point;
}

} // namespace ant
