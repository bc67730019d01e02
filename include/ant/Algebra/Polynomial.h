//===- Polynomial.h - Rational polynomials ----------------------*- C++ -*-===//

#ifndef ANT_ALGEBRA_POLYNOMIAL_H
#define ANT_ALGEBRA_POLYNOMIAL_H

#include "ant/Algebra/Ball.h"
#include "ant/Algebra/Matrix.h"
#include "ant/Algebra/SumPrinter.h"

namespace ant {

class Polynomial {
public:
  Polynomial() = default;
  explicit Polynomial(const Rational &Constant);
  /// The constant coefficient comes first.
  explicit Polynomial(const IntegerVector &Coefficients);
  static Polynomial monomial(size_t Degree);

  Polynomial(const Polynomial &Other);
  Polynomial(Polynomial &&Other) noexcept
      : Value(std::exchange(Other.Value, zero())) {}
  Polynomial &operator=(const Polynomial &Other) {
    fmpq_poly_set(&Value, &Other.Value);
    return *this;
  }
  Polynomial &operator=(Polynomial &&Other) noexcept {
    std::swap(Value, Other.Value);
    return *this;
  }
  ~Polynomial() {
    if (Value.coeffs)
      fmpq_poly_clear(&Value);
  }

  bool isZero() const { return Value.length == 0; }
  /// Zero for a constant, even for zero.
  size_t degree() const { return isZero() ? 0 : Value.length - 1; }
  Rational operator[](size_t Power) const;
  /// The coefficients times their common denominator.
  IntegerVector numerators() const;
  Integer denominator() const;
  /// The size of the largest numerator, plus that of the denominator.
  size_t bits() const;

  Polynomial operator-() const { return Polynomial() - *this; }
  Polynomial operator+(const Polynomial &B) const {
    return apply(fmpq_poly_add, B);
  }
  Polynomial operator-(const Polynomial &B) const {
    return apply(fmpq_poly_sub, B);
  }
  Polynomial operator*(const Polynomial &B) const {
    return apply(fmpq_poly_mul, B);
  }
  Polynomial operator/(const Polynomial &B) const {
    return apply(fmpq_poly_div, B);
  }
  Polynomial operator%(const Polynomial &B) const;
  Polynomial operator*(const Rational &Factor) const;
  bool operator==(const Polynomial &B) const {
    return fmpq_poly_equal(&Value, &B.Value);
  }

  /// The derivative of that order, divided by the order's factorial.
  Polynomial taylor(size_t Order) const;
  /// \p Modulus must be coprime to this one.
  Polynomial inverseModulo(const Polynomial &Modulus) const;
  Ball at(const Ball &Point) const;
  /// For a monic polynomial with integer coefficients.
  std::optional<IntegerMatrix> at(const IntegerMatrix &M, Budget &Work) const;
  std::string str(const std::string &Variable) const;

  /// det(t − M), which is monic.
  static std::optional<Polynomial> characteristic(const IntegerMatrix &M,
                                                  Budget &Work);
  using Factors = std::vector<std::pair<Polynomial, size_t>>;
  /// The monic irreducible factors, with their multiplicities, of a monic
  /// polynomial with integer coefficients.
  std::optional<Factors> factor(Budget &Work) const;

private:
  static fmpq_poly_struct zero() {
    fmpq_poly_struct Zero{};
    *Zero.den = 1;
    return Zero;
  }
  /// Gives a new polynomial \p Length coefficients, all zero.
  void allocate(size_t Length);
  bool isIntegral() const { return *Value.den == 1; }
  Factors split(void (*Method)(fmpz_poly_factor_t, const fmpz_poly_t)) const;
  Polynomial apply(void (*Operation)(fmpq_poly_t, const fmpq_poly_t,
                                     const fmpq_poly_t),
                   const Polynomial &B) const {
    Polynomial Result;
    Operation(&Result.Value, &Value, &B.Value);
    return Result;
  }

  fmpq_poly_struct Value = zero();
};

using PolynomialVector = std::vector<Polynomial>;

bool isZero(const PolynomialVector &V);
std::optional<PolynomialVector>
multiply(const IntegerMatrix &M, const PolynomialVector &Column, Budget &Work);

/// A matrix whose row i is the coefficient of tⁱ is a vector of polynomials.
PolynomialVector columnsAsPolynomials(const IntegerMatrix &Coefficients);
/// The other way, up to a positive factor, with \p Rows rows.
IntegerMatrix coefficientRows(const PolynomialVector &V, size_t Rows);

} // namespace ant

#endif // ANT_ALGEBRA_POLYNOMIAL_H
