//===- RealAlgebraic.h - Exact real algebraic numbers -----------*- C++ -*-===//

#ifndef ANT_ALGEBRA_REALALGEBRAIC_H
#define ANT_ALGEBRA_REALALGEBRAIC_H

#include "ant/Algebra/Rational.h"

#include <memory>

namespace ant {

class Ball;
class Budget;
class Polynomial;
class Root;

/// A rational number plus polynomials in real roots of irreducible
/// polynomials. Keeping the summands apart avoids their common number field,
/// whose degree is the product of theirs.
class RealAlgebraic {
public:
  RealAlgebraic() = default;
  // NOLINTNEXTLINE(google-explicit-constructor)
  RealAlgebraic(Rational Value) : Constant(std::move(Value)) {}
  /// \p Value at the real number \p Theta.
  RealAlgebraic(const Polynomial &Value, const Root &Theta);

  /// The value, if it is written without a root.
  std::optional<Rational> rational() const;
  /// Exact, or nothing if that is past the budget.
  std::optional<int> sign(Budget &Work) const;
  /// `3/4`, `-1 + sqrt(17)`, or `2*root(t^3 - t - 1, 1.32472)^2`, where the
  /// decimal picks the nearest real root.
  std::string str() const;
  /// For drawing and display only.
  double toDouble() const;

  RealAlgebraic &operator+=(const RealAlgebraic &Other);
  RealAlgebraic &operator*=(const Rational &Factor);

private:
  struct Summand;

  Ball ball(size_t Precision) const;
  void add(Polynomial Value, const Root &Theta);

  Rational Constant;
  std::vector<std::shared_ptr<const Summand>> Summands;
};

} // namespace ant

#endif // ANT_ALGEBRA_REALALGEBRAIC_H
