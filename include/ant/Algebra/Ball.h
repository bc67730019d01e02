//===- Ball.h - Certified approximations ------------------------*- C++ -*-===//
///
/// \file
/// A ball contains the exact result of the operations that made it. A predicate
/// is true only if it holds for every number in the ball.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_ALGEBRA_BALL_H
#define ANT_ALGEBRA_BALL_H

#include "ant/Algebra/Budget.h"
#include "ant/Algebra/Flint.h"

#include <functional>

namespace ant {

/// A complex ball. An operation works at the larger precision of its operands.
class Ball {
public:
  /// The precision, in bits, at which every computation is tried first.
  static constexpr size_t FirstPrecision = 64;

  Ball() { acb_init(&Value); }
  Ball(const Rational &Exact, size_t Precision);
  Ball(const acb_struct &Other, size_t Precision);
  Ball(const Ball &Other) : Ball() { *this = Other; }
  Ball(Ball &&Other) noexcept : Ball() { *this = std::move(Other); }
  Ball &operator=(const Ball &Other) {
    acb_set(&Value, &Other.Value);
    Bits = Other.Bits;
    return *this;
  }
  Ball &operator=(Ball &&Other) noexcept {
    acb_swap(&Value, &Other.Value);
    Bits = Other.Bits;
    return *this;
  }
  ~Ball() { acb_clear(&Value); }

  acb_struct *raw() { return &Value; }
  const acb_struct *raw() const { return &Value; }
  size_t precision() const { return Bits; }

  Ball &operator+=(const Ball &B) { return apply(acb_add, B); }
  Ball &operator-=(const Ball &B) { return apply(acb_sub, B); }
  Ball &operator*=(const Ball &B) { return apply(acb_mul, B); }
  Ball &operator/=(const Ball &B) { return apply(acb_div, B); }
  Ball &operator*=(const Integer &Factor);
  friend Ball operator+(Ball A, const Ball &B) { return std::move(A += B); }
  friend Ball operator-(Ball A, const Ball &B) { return std::move(A -= B); }
  friend Ball operator*(Ball A, const Ball &B) { return std::move(A *= B); }
  friend Ball operator/(Ball A, const Ball &B) { return std::move(A /= B); }
  friend Ball operator*(Ball A, const Integer &B) { return std::move(A *= B); }

  Ball abs() const;
  Ball real() const;
  Ball imaginary() const;
  Ball pow(const Integer &Exponent) const;
  /// The argument, in full turns.
  Ball turns() const;
  /// The cosine of the real part, taken in full turns.
  Ball cosineOfTurns() const;
  /// A real ball that contains the real parts of both.
  Ball hull(const Ball &Other) const;

  /// These speak of the real part. sign() is zero if it is in doubt.
  int sign() const;
  bool isNonNegative() const { return arb_is_nonnegative(acb_realref(&Value)); }
  /// The ball must be finite.
  Rational lower() const;
  Rational upper() const;
  /// The lower end, as an exact ball.
  Ball floor() const;
  Ball min(const Ball &Other) const;
  /// The midpoint times 2^Exponent, rounded down.
  Integer scaledFloor(int64_t Exponent) const;
  /// For display and for guesses.
  double toDouble() const;

  bool overlaps(const Ball &B) const { return acb_overlaps(&Value, &B.Value); }
  /// Whether at least \p Wanted leading bits are right.
  bool isAccurate(size_t Wanted) const;
  /// The least E that is known to give |x| < 2^E.
  int64_t magnitude() const;
  /// The midpoint, as `1.41421` or `0.5 + 1.2*i`.
  std::string str(size_t Digits) const;

private:
  Ball &apply(void (*Operation)(acb_ptr, acb_srcptr, acb_srcptr, slong),
              const Ball &B) {
    Bits = std::max(Bits, B.Bits);
    Operation(&Value, &Value, &B.Value, Bits);
    return *this;
  }

  acb_struct Value;
  size_t Bits = FirstPrecision;
};

/// The fraction with the least denominator in [Low, High].
Rational simplestBetween(const Rational &Low, const Rational &High);

/// The sign of a real algebraic number, which \p Evaluate approximates in
/// \p Operations steps. Some integer multiple of it must be an algebraic
/// integer of degree at most \p Degree, with that integer and all conjugates
/// below 2^Height. By Liouville's inequality it is then zero or far from it.
std::optional<int> exactSign(const std::function<Ball(size_t)> &Evaluate,
                             uint64_t Degree, uint64_t Height,
                             uint64_t Operations, Budget &Work);

} // namespace ant

#endif // ANT_ALGEBRA_BALL_H
