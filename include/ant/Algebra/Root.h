//===- Root.h - Algebraic integers ------------------------------*- C++ -*-===//
///
/// \file
/// A Root θ is one complex root of a monic irreducible integer polynomial. The
/// numbers of the field ℚ(θ) are polynomials in θ, reduced modulo that one.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_ALGEBRA_ROOT_H
#define ANT_ALGEBRA_ROOT_H

#include "ant/Algebra/Polynomial.h"

#include <memory>

namespace ant {

class Root {
public:
  /// The real roots of \p Minimal, and those above the real axis.
  static std::optional<std::vector<Root>> isolate(const Polynomial &Minimal,
                                                  Budget &Work);

  const Polynomial &minimal() const;
  size_t degree() const { return minimal().degree(); }
  /// The value of a root of degree one.
  Integer integer() const;
  bool isReal() const { return Real; }
  bool isPositive() const { return Positive; }
  /// Accurate to about \p Precision bits. That takes a few times degree()
  /// operations.
  Ball ball(size_t Precision) const;

  /// Roots from different calls to isolate() are never equal.
  bool operator==(const Root &B) const {
    return Set == B.Set && Index == B.Index;
  }

  /// The sign of \p Value at this root, which must be real. \p Value must be
  /// reduced, or else not vanish here.
  int sign(const Polynomial &Value) const;
  /// The height of \p Value at this root, in the sense of exactSign().
  uint64_t height(const Polynomial &Value) const;
  /// A ball that holds no other root, with room to spare, and the number of
  /// decimal digits that tell this root from the others.
  std::pair<Ball, size_t> isolated() const;

  /// `root(t^3 - t - 1, 1.32472)`.
  std::string str() const;
  /// The numbers that format() prints for \p Value.
  RationalVector coordinates(const Polynomial &Value) const;
  /// The reduced \p Value at this root: with `sqrt` up to degree two, and
  /// otherwise as a polynomial in \p Name.
  std::string format(const Polynomial &Value, const std::string &Name) const;

private:
  struct Conjugates;
  Root(std::shared_ptr<Conjugates> Among, size_t Index);

  std::shared_ptr<Conjugates> Set;
  size_t Index;
  bool Real, Positive;
};

/// Row i of \p Rows is the coefficient of θⁱ in a vector. Returns a multiple of
/// it, positive if θ is real, in which an entry is rational if that is shorter.
IntegerMatrix simplifyDirection(const IntegerMatrix &Rows, const Root &Theta);

} // namespace ant

#endif // ANT_ALGEBRA_ROOT_H
