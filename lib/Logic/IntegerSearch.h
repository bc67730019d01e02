//===- IntegerSearch.h - Integer points of a polyhedron ---------*- C++ -*-===//
///
/// \file
/// Equalities are solved as a lattice. Then the centre of a unit cube that fits
/// is rounded (Bromberger and Weidenbach, IJCAR 2016). Where none fits, some
/// inequality is nearly tight everywhere, and the search branches on its value.
///
/// With guesses, RoughSimplex finds the centre. If a narrow place leaves each
/// of its walls many values, lattice reduction finds a coordinate that has few,
/// and the search branches on that (Lenstra, 1983). The points are then not
/// small.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_LOGIC_INTEGERSEARCH_H
#define ANT_LIB_LOGIC_INTEGERSEARCH_H

#include "RoughSimplex.h"
#include "ant/Logic/FormulaSolver.h"

#include <map>

namespace ant {

/// Rewrites Row ≥ 0 so that the coefficients are coprime, for integer points.
/// Returns their former common divisor, which is zero if they all are.
Integer divideDown(IntegerVector &Row);

/// What \p Rough has guessed about \p Rows, if it is true.
FormulaSolver::Status checkGuess(const RoughSimplex &Rough,
                                 const IntegerMatrix &Rows,
                                 IntegerVector &Point, Budget &Work);

/// A point is homogeneous: it ends with a one.
class IntegerSearch {
public:
  using Status = FormulaSolver::Status;

  IntegerSearch(bool Guesses, Budget &Work)
      : Guesses(Guesses), Work(Work), BranchesLeft(Guesses ? 400 : 40) {}

  Status solve(IntegerMatrix AtLeastZero, IntegerMatrix Zero,
               IntegerVector &Point);

private:
  /// By row, the largest values of those that the coordinates are reduced for.
  using Widths = std::map<size_t, double>;
  Status solveOnLattice(const IntegerMatrix &AtLeastZero,
                        const IntegerMatrix &Zero, IntegerVector &Point);
  Status solveByGuess(IntegerMatrix Rows, Widths Known, IntegerVector &Point);
  Status solveExactly(IntegerMatrix Rows, IntegerVector &Point);
  Status branchOnRow(IntegerMatrix Rows, size_t Thin, IntegerVector &Point);
  Status branchOnLast(const IntegerMatrix &Rows, const Widths &Known,
                      const Integer &Middle, IntegerVector &Point);

  bool Guesses;
  Budget &Work;
  unsigned BranchesLeft;
};

} // namespace ant

#endif // ANT_LIB_LOGIC_INTEGERSEARCH_H
