//===- Ball.cpp - Certified approximations --------------------------------===//

#include "ant/Algebra/Ball.h"

namespace ant {

Ball::Ball(const Rational &Exact, size_t Precision) : Bits(Precision) {
  acb_init(&Value);
  if (Exact.isInteger())
    acb_set_round_fmpz(&Value, Exact.numerator().raw(), Bits);
  else
    acb_set_fmpq(&Value, ant::raw(Exact), Bits);
}

Ball::Ball(const acb_struct &Other, size_t Precision) : Bits(Precision) {
  acb_init(&Value);
  acb_set_round(&Value, &Other, Bits);
}

Ball &Ball::operator*=(const Integer &Factor) {
  acb_mul_fmpz(&Value, &Value, Factor.raw(), Bits);
  return *this;
}

Ball Ball::abs() const {
  Ball Result(0, Bits);
  acb_abs(acb_realref(&Result.Value), &Value, Bits);
  return Result;
}

Ball Ball::real() const {
  Ball Result(0, Bits);
  acb_get_real(acb_realref(&Result.Value), &Value);
  return Result;
}

Ball Ball::imaginary() const {
  Ball Result(0, Bits);
  acb_get_imag(acb_realref(&Result.Value), &Value);
  return Result;
}

Ball Ball::pow(const Integer &Exponent) const {
  Ball Result(0, Bits);
  acb_pow_fmpz(&Result.Value, &Value, Exponent.raw(), Bits);
  return Result;
}

Ball Ball::turns() const {
  Ball Angle(0, Bits), Pi(0, Bits);
  acb_arg(acb_realref(&Angle.Value), &Value, Bits);
  acb_const_pi(&Pi.Value, Bits);
  return Angle / (Pi * 2);
}

Ball Ball::cosineOfTurns() const {
  Ball Result = real() * 2;
  arb_cos_pi(acb_realref(&Result.Value), acb_realref(&Result.Value), Bits);
  return Result;
}

Ball Ball::hull(const Ball &Other) const {
  Ball Result(0, std::max(Bits, Other.Bits));
  arb_union(acb_realref(&Result.Value), acb_realref(&Value),
            acb_realref(&Other.Value), Result.Bits);
  return Result;
}

int Ball::sign() const { return arb_sgn_nonzero(acb_realref(&Value)); }

static Rational bound(void (*Get)(arf_t, const arb_t, slong), const Ball &B) {
  Rational Result;
  arf_t End;
  arf_init(End);
  Get(End, acb_realref(B.raw()), B.precision());
  arf_get_fmpq(raw(Result), End);
  arf_clear(End);
  return Result;
}

Rational Ball::lower() const { return bound(arb_get_lbound_arf, *this); }
Rational Ball::upper() const { return bound(arb_get_ubound_arf, *this); }

Ball Ball::floor() const {
  Ball Result(0, Bits);
  arb_get_lbound_arf(arb_midref(acb_realref(&Result.Value)),
                     acb_realref(&Value), Bits);
  return Result;
}

Ball Ball::min(const Ball &Other) const {
  Ball Result(0, Bits);
  arb_min(acb_realref(&Result.Value), acb_realref(&Value),
          acb_realref(&Other.Value), Bits);
  return Result;
}

Integer Ball::scaledFloor(int64_t Exponent) const {
  Ball Scaled;
  acb_mul_2exp_si(&Scaled.Value, &Value, Exponent);
  Integer Result;
  arf_get_fmpz(Result.raw(), arb_midref(acb_realref(&Scaled.Value)),
               ARF_RND_FLOOR);
  return Result;
}

double Ball::toDouble() const {
  return arf_get_d(arb_midref(acb_realref(&Value)), ARF_RND_NEAR);
}

bool Ball::isAccurate(size_t Wanted) const {
  return acb_rel_accuracy_bits(&Value) >= static_cast<slong>(Wanted);
}

int64_t Ball::magnitude() const {
  arf_t Bound;
  arf_init(Bound);
  acb_get_abs_ubound_arf(Bound, &Value, 30);
  int64_t Exponent = arf_abs_bound_lt_2exp_si(Bound);
  arf_clear(Bound);
  return Exponent;
}

/// The midpoint without trailing zeros, or `0` if the ball holds zero.
static std::string decimal(const arb_struct *Part, size_t Digits) {
  if (arb_contains_zero(Part))
    return "0";
  char *Raw = arb_get_str(Part, Digits, ARB_STR_NO_RADIUS | ARB_STR_MORE);
  std::string Text = Raw;
  flint_free(Raw);
  if (Text.find('.') == std::string::npos)
    return Text;
  size_t End = std::min(Text.find('e'), Text.size());
  size_t Last = Text.find_last_not_of('0', End - 1);
  if (Text[Last] != '.')
    ++Last;
  return Text.erase(Last, End - Last);
}

std::string Ball::str(size_t Digits) const {
  std::string Real = decimal(acb_realref(&Value), Digits);
  std::string Imaginary = decimal(acb_imagref(&Value), Digits);
  if (Imaginary == "0")
    return Real;
  if (Real == "0")
    return Imaginary + "*i";
  return Real +
         (Imaginary[0] == '-' ? " - " + Imaginary.substr(1)
                              : " + " + Imaginary) +
         "*i";
}

Rational simplestBetween(const Rational &Low, const Rational &High) {
  Rational Result;
  fmpq_simplest_between(raw(Result), raw(Low), raw(High));
  return Result;
}

std::optional<int> exactSign(const std::function<Ball(size_t)> &Evaluate,
                             uint64_t Degree, uint64_t Height,
                             uint64_t Operations, Budget &Work) {
  uint64_t Gap = Budget::times(Degree, Height + 1);
  for (size_t Precision = Ball::FirstPrecision;
       Work.balls(Operations, Precision); Precision *= 2) {
    Ball Value = Evaluate(Precision);
    if (int Sign = Value.sign())
      return Sign;
    if (int64_t Size = Value.magnitude();
        Size < 0 && static_cast<uint64_t>(-Size) > Gap)
      return 0;
  }
  return std::nullopt;
}

} // namespace ant
