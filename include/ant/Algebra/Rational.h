//===- Rational.h - Exact fractions -----------------------------*- C++ -*-===//
///
/// \file
/// A fraction in lowest terms with a positive denominator, laid out as FLINT's
/// `fmpq`.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_ALGEBRA_RATIONAL_H
#define ANT_ALGEBRA_RATIONAL_H

#include "ant/Algebra/Integer.h"

#include <vector>

namespace ant {

class Rational {
public:
  Rational() = default;
  // NOLINTBEGIN(google-explicit-constructor)
  Rational(int64_t Value) : Num(Value) {}
  Rational(Integer Value) : Num(std::move(Value)) {}
  // NOLINTEND(google-explicit-constructor)
  /// \p Denominator must not be zero.
  Rational(Integer Numerator, Integer Denominator);

  /// Reads `-12`, `3/4` or `0.25`. A zero denominator is refused.
  static std::optional<Rational> parse(std::string_view Text);

  const Integer &numerator() const { return Num; }
  const Integer &denominator() const { return Den; }

  bool isZero() const { return Num.isZero(); }
  bool isInteger() const { return Den == 1; }
  int sign() const { return Num.sign(); }
  Integer floor() const { return floorDiv(Num, Den); }
  Integer ceil() const { return ceilDiv(Num, Den); }
  /// `-12` or `3/4`.
  std::string str() const;
  /// For drawing and display only.
  double toDouble() const;

  Rational operator-() const;
  Rational &operator+=(const Rational &Other);
  Rational &operator-=(const Rational &Other);
  Rational &operator*=(const Rational &Other);
  /// \p Other must not be zero.
  Rational &operator/=(const Rational &Other);

  friend Rational operator+(Rational A, const Rational &B) { return A += B; }
  friend Rational operator-(Rational A, const Rational &B) { return A -= B; }
  friend Rational operator*(Rational A, const Rational &B) { return A *= B; }
  friend Rational operator/(Rational A, const Rational &B) { return A /= B; }

  /// Negative, zero or positive as \p A is below, at or above \p B.
  friend int compare(const Rational &A, const Rational &B);
  friend bool operator==(const Rational &A, const Rational &B) {
    return A.Num == B.Num && A.Den == B.Den;
  }
  friend bool operator!=(const Rational &A, const Rational &B) {
    return !(A == B);
  }
  friend bool operator<(const Rational &A, const Rational &B) {
    return compare(A, B) < 0;
  }
  friend bool operator<=(const Rational &A, const Rational &B) {
    return compare(A, B) <= 0;
  }
  friend bool operator>(const Rational &A, const Rational &B) {
    return compare(A, B) > 0;
  }
  friend bool operator>=(const Rational &A, const Rational &B) {
    return compare(A, B) >= 0;
  }

private:
  Integer Num;
  Integer Den = 1;
};

inline Rational abs(const Rational &A) { return A.sign() < 0 ? -A : A; }

using RationalVector = std::vector<Rational>;

} // namespace ant

#endif // ANT_ALGEBRA_RATIONAL_H
