//===- Inequalities.h - Exact linear feasibility ----------------*- C++ -*-===//
///
/// \file
/// Finds y with aᵢ·y + cᵢ ≥ 0 for each row (aᵢ, cᵢ), or the rows of a Farkas
/// certificate: positive multiples of them add up to 0·y − 1 ≥ 0.
///
/// The tableau gives each basic variable as an affine function of the others,
/// over one positive denominator. Pivots are fraction-free (Edmonds), and
/// in the end chosen by least index (Bland), so they never cycle.
///
/// It stands apart from Logic/Simplex, which is sparse, changes its bounds as a
/// search backtracks and knows only integers: this one solves one dense system
/// once, also over a number field.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_ALGEBRA_INEQUALITIES_H
#define ANT_ALGEBRA_INEQUALITIES_H

#include "ant/Algebra/Root.h"

namespace ant {

template <typename Number> struct Feasibility {
  bool Feasible = false;
  /// If feasible: y, times the positive Denominator.
  std::vector<Number> Point;
  Number Denominator;
  /// If not: the rows of the certificate.
  std::vector<size_t> Conflict;
};

/// Over the rationals. There must be a row. Nothing if past the budget.
std::optional<Feasibility<Integer>> solveInequalities(IntegerMatrix Rows,
                                                      Budget &Work);
/// Over the field of the real number \p Theta, with reduced entries.
std::optional<Feasibility<Polynomial>>
solveInequalities(std::vector<PolynomialVector> Rows, const Root &Theta,
                  Budget &Work);

} // namespace ant

#endif // ANT_ALGEBRA_INEQUALITIES_H
