//===- RoughSimplex.h - A simplex that only guesses -------------*- C++ -*-===//
///
/// \file
/// Exact pivots make long numbers, while checking an answer needs few of them.
/// So this dual simplex runs on doubles, and proposes a point or a few rows in
/// conflict. Either may be wrong, and the caller must check it exactly.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_LOGIC_ROUGHSIMPLEX_H
#define ANT_LIB_LOGIC_ROUGHSIMPLEX_H

#include "ant/Algebra/Matrix.h"

namespace ant {

class RoughSimplex {
public:
  enum class Guess : uint8_t {
    /// A rational point, as far from the walls as rounding needs.
    Point,
    /// A rational point in the middle of walls that stand closer than that.
    Narrow,
    /// Walls that leave no room at all.
    Conflict,
    None,
  };
  struct Wall {
    size_t Row;
    /// The largest value that the other walls leave to this row.
    double Width;
  };

  /// Each row (a, c) stands for a·y + c ≥ 0. There must be one, and no a is 0.
  RoughSimplex(const IntegerMatrix &Constraints, Budget &Work);

  Guess guess() const { return Outcome; }
  /// The nearest integer point, and then a one.
  IntegerVector point() const;
  const std::vector<Wall> &walls() const { return Walls; }

private:
  double *row(size_t Index) { return &Entries[Index * (Free + 2)]; }
  double value(size_t Row) const;
  std::optional<size_t> enteringColumn(size_t Row);
  void pivot(size_t Row, size_t Column);
  void noteWalls(size_t Row);
  Guess solve(Budget &Work);

  /// Variables below this are the unknowns; the others are slacks.
  size_t Free;
  /// Each row has a column for each variable that is not basic, its constant,
  /// and what that gains for each unit of room.
  std::vector<double> Entries;
  /// Costs of the slacks, which stay positive and so prevent cycles.
  std::vector<double> Costs;
  std::vector<double> Norms;
  std::vector<size_t> InRow, InColumn;
  std::vector<Wall> Walls;
  /// The distance that the point keeps from each wall.
  double Room = 0.75;
  Guess Outcome = Guess::None;
};

} // namespace ant

#endif // ANT_LIB_LOGIC_ROUGHSIMPLEX_H
