//===- Polynomial.cpp - Rational polynomials ------------------------------===//

#include "ant/Algebra/Polynomial.h"
#include "FlintMatrix.h"

namespace ant {

Polynomial::Polynomial(const IntegerVector &Coefficients) {
  fmpq_poly_init2(&Value, Coefficients.size());
  for (size_t I = 0; I < Coefficients.size(); ++I)
    fmpz_set(Value.coeffs + I, Coefficients[I].raw());
  _fmpq_poly_set_length(&Value, Coefficients.size());
  _fmpq_poly_normalise(&Value);
}

Polynomial Polynomial::monomial(size_t Degree) {
  return Polynomial(unitVector(Degree + 1, Degree));
}

Rational Polynomial::operator[](size_t Power) const {
  Rational Result;
  fmpq_poly_get_coeff_fmpq(raw(Result), &Value, Power);
  return Result;
}

IntegerVector Polynomial::numerators() const {
  IntegerVector Result(Value.length);
  for (size_t I = 0; I < Result.size(); ++I)
    fmpz_set(Result[I].raw(), Value.coeffs + I);
  return Result;
}

Integer Polynomial::denominator() const {
  Integer Result;
  fmpz_set(Result.raw(), Value.den);
  return Result;
}

size_t Polynomial::bits() const {
  return std::abs(_fmpz_vec_max_bits(Value.coeffs, Value.length)) +
         fmpz_bits(Value.den);
}

Polynomial Polynomial::operator*(const Rational &Factor) const {
  Polynomial Result;
  fmpq_poly_scalar_mul_fmpq(&Result.Value, &Value, raw(Factor));
  return Result;
}

Polynomial Polynomial::operator%(const Polynomial &B) const {
  if (B.degree() != 1)
    return apply(fmpq_poly_rem, B);
  Rational Rest, Zero = -B[0] / B[1];
  if (Zero.isInteger())
    fmpq_poly_evaluate_fmpz(raw(Rest), &Value, Zero.numerator().raw());
  else
    fmpq_poly_evaluate_fmpq(raw(Rest), &Value, raw(Zero));
  return Polynomial(Rest);
}

Polynomial Polynomial::taylor(size_t Order) const {
  Polynomial Result = *this;
  for (size_t I = 1; I <= Order; ++I) {
    fmpq_poly_derivative(&Result.Value, &Result.Value);
    fmpq_poly_scalar_div_ui(&Result.Value, &Result.Value, I);
  }
  return Result;
}

Polynomial Polynomial::inverseModulo(const Polynomial &Modulus) const {
  Polynomial Common, Inverse, Other;
  fmpq_poly_xgcd(&Common.Value, &Inverse.Value, &Other.Value, &Value,
                 &Modulus.Value);
  return Inverse;
}

Ball Polynomial::at(const Ball &Point) const {
  Ball Result(0, Point.precision());
  _arb_fmpz_poly_evaluate_acb(Result.raw(), Value.coeffs, Value.length,
                              Point.raw(), Point.precision());
  if (!fmpz_is_one(Value.den))
    acb_div_fmpz(Result.raw(), Result.raw(), Value.den, Point.precision());
  return Result;
}

std::optional<IntegerMatrix> Polynomial::at(const IntegerMatrix &M,
                                            Budget &Work) const {
  IntegerVector Coefficients = numerators();
  std::optional<IntegerMatrix> Sum = identityMatrix(M.size());
  for (size_t Power = degree(); Sum && Power-- > 0;) {
    Sum = multiply(M, *Sum, Work);
    for (size_t I = 0; Sum && I < M.size(); ++I)
      (*Sum)[I][I] += Coefficients[Power];
  }
  return Sum;
}

std::string Polynomial::str(const std::string &Variable) const {
  SumPrinter Sum;
  for (size_t Power = degree(); Power > 1; --Power)
    Sum.add((*this)[Power], Variable + "^" + std::to_string(Power));
  Sum.add((*this)[1], Variable);
  Sum.add((*this)[0], "");
  return Sum.str();
}

std::optional<Polynomial> Polynomial::characteristic(const IntegerMatrix &M,
                                                     Budget &Work) {
  // FLINT works modulo enough primes for Hadamard's bound.
  uint64_t Size = M.size(), Bits = ant::bits(M);
  uint64_t Primes = Size * (Bits + Integer(Size).bits()) / 60 + 1;
  if (!Work.spend(Budget::times(
          Primes, Size * (4 * Size * Size + Size * (Bits / 32) + Primes))))
    return std::nullopt;
  fmpz_poly_t Integral;
  fmpz_poly_init(Integral);
  fmpz_mat_charpoly(Integral, FlintMatrix(M).get());
  Polynomial Result;
  fmpq_poly_set_fmpz_poly(&Result.Value, Integral);
  fmpz_poly_clear(Integral);
  return Result;
}

/// Divides a monic \p P by t − \p Root as often as that leaves no remainder.
static size_t divideOut(IntegerVector &P, const Integer &Root) {
  for (size_t Count = 0;; ++Count) {
    IntegerVector Quotient = P;
    for (size_t I = P.size() - 1; I-- > 0;)
      addProduct(Quotient[I], Root, Quotient[I + 1]);
    if (!Quotient[0].isZero())
      return Count;
    P.assign(Quotient.begin() + 1, Quotient.end());
  }
}

/// Takes the small integer roots out of \p P. Most loops have no others, and
/// this is far quicker than factoring.
static Polynomial::Factors splitSmallRoots(IntegerVector &P) {
  constexpr int64_t Largest = 128;
  std::vector<uint64_t> Words;
  for (auto C = P.rbegin(); C != P.rend(); ++C)
    Words.push_back(C->sign() * fmpz_get_ui(abs(*C).raw()));
  Polynomial::Factors Found;
  for (int64_t Turn = 0; Turn <= 2 * Largest && P.size() > 1; ++Turn) {
    int64_t Root = Turn % 2 ? (Turn + 1) / 2 : -Turn / 2;
    uint64_t Residue = 0;
    for (uint64_t Word : Words)
      Residue = Residue * Root + Word;
    if (size_t Count = Residue == 0 ? divideOut(P, Root) : 0)
      Found.emplace_back(Polynomial(IntegerVector{-Root, 1}), Count);
  }
  return Found;
}

Polynomial::Factors Polynomial::split(void (*Method)(fmpz_poly_factor_t,
                                                     const fmpz_poly_t)) const {
  fmpz_poly_t Integral;
  fmpz_poly_init(Integral);
  fmpq_poly_get_numerator(Integral, &Value);
  fmpz_poly_factor_t Found;
  fmpz_poly_factor_init(Found);
  Method(Found, Integral);
  Factors Result(Found->num);
  for (size_t I = 0; I < Result.size(); ++I) {
    fmpq_poly_struct *Factor = &Result[I].first.Value;
    fmpq_poly_set_fmpz_poly(Factor, Found->p + I);
    fmpq_poly_make_monic(Factor, Factor);
    Result[I].second = Found->exp[I];
  }
  fmpz_poly_factor_clear(Found);
  fmpz_poly_clear(Integral);
  return Result;
}

std::optional<Polynomial::Factors> Polynomial::factor(Budget &Work) const {
  if (!Work.multiply(4 * degree() * degree(), bits(), 8))
    return std::nullopt;
  IntegerVector Coefficients = numerators();
  Factors Result = splitSmallRoots(Coefficients);
  Polynomial Rest(Coefficients);
  if (Rest.degree() == 0)
    return Result;
  if (!Work.multiply(16 * Rest.degree(), Rest.bits(), Rest.bits()))
    return std::nullopt;
  for (const auto &[Part, Count] : Rest.split(fmpz_poly_factor_squarefree)) {
    if (!Work.multiply(32 * Part.degree() * Part.degree(), Part.bits(),
                       Part.bits()))
      return std::nullopt;
    for (auto &Irreducible : Part.split(fmpz_poly_factor))
      Result.emplace_back(std::move(Irreducible.first), Count);
  }
  std::sort(Result.begin(), Result.end(), [](const auto &A, const auto &B) {
    return fmpq_poly_cmp(&A.first.Value, &B.first.Value) < 0;
  });
  return Result;
}

bool isZero(const PolynomialVector &V) {
  return std::all_of(V.begin(), V.end(),
                     [](const Polynomial &X) { return X.isZero(); });
}

std::optional<PolynomialVector>
multiply(const IntegerMatrix &M, const PolynomialVector &Column, Budget &Work) {
  Integer Common = 1;
  size_t Length = 0;
  for (const Polynomial &X : Column) {
    Common = lcm(Common, X.denominator());
    Length = std::max(Length, X.degree() + 1);
  }
  IntegerMatrix Numerators;
  for (const Polynomial &X : Column)
    Numerators.emplace_back((X * Rational(Common)).numerators()).resize(Length);
  std::optional<IntegerMatrix> Product = multiply(M, Numerators, Work);
  if (!Product || !Work.multiply(Column.size() * (32 + 4 * Length),
                                 bits(Numerators), Common.bits() + 64))
    return std::nullopt;
  PolynomialVector Result;
  for (const IntegerVector &Row : *Product)
    Result.push_back(Polynomial(Row) * Rational(1, Common));
  return Result;
}

PolynomialVector columnsAsPolynomials(const IntegerMatrix &Coefficients) {
  PolynomialVector Result;
  IntegerVector Column(Coefficients.size());
  for (size_t J = 0; J < Coefficients.front().size(); ++J) {
    for (size_t I = 0; I < Column.size(); ++I)
      Column[I] = Coefficients[I][J];
    Result.emplace_back(Column);
  }
  return Result;
}

IntegerMatrix coefficientRows(const PolynomialVector &V, size_t Rows) {
  std::vector<RationalVector> Result(Rows);
  for (size_t I = 0; I < Rows; ++I)
    for (const Polynomial &Entry : V)
      Result[I].push_back(Entry[I]);
  return clearDenominators(Result);
}

void SumPrinter::add(const Rational &Factor, const std::string &Name) {
  if (!Factor.isZero())
    add(Factor.str(), Name);
}

void SumPrinter::add(const std::string &Factor, const std::string &Name) {
  if (Factor == "0")
    return;
  int Depth = 0;
  bool IsSum = false;
  for (char C : Factor) {
    Depth += static_cast<int>(C == '(') - static_cast<int>(C == ')');
    IsSum |= C == ' ' && Depth == 0;
  }
  bool Bracket = IsSum && !Name.empty();
  bool Negative = Factor.front() == '-' && !Bracket;
  if (!Text.empty())
    Text += Negative ? " - " : " + ";
  else if (Negative)
    Text += '-';
  std::string_view Size = std::string_view(Factor).substr(Negative ? 1 : 0);
  if (Bracket)
    Text.append("(").append(Size).append(")*");
  else if (Size != "1" || Name.empty())
    Text.append(Size).append(Name.empty() ? "" : "*");
  Text += Name;
}

} // namespace ant
