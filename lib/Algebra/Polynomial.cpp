//===- Polynomial.cpp - Rational polynomials ------------------------------===//

#include "ant/Algebra/Polynomial.h"
#include "FlintMatrix.h"

namespace ant {

void Polynomial::allocate(size_t Length) {
  if (Length == 0)
    return;
  // FLINT would call calloc, which glibc does not serve from its thread cache.
  Value.coeffs = static_cast<fmpz *>(flint_malloc(Length * sizeof(fmpz)));
  std::fill_n(Value.coeffs, Length, 0);
  Value.alloc = Value.length = Length;
}

Polynomial::Polynomial(const Rational &Constant) {
  if (Constant.isZero())
    return;
  allocate(1);
  fmpz_set(Value.coeffs, Constant.numerator().raw());
  fmpz_set(Value.den, Constant.denominator().raw());
}

Polynomial::Polynomial(const Polynomial &Other) {
  allocate(Other.Value.length);
  _fmpz_vec_set(Value.coeffs, Other.Value.coeffs, Value.length);
  fmpz_set(Value.den, Other.Value.den);
}

Polynomial::Polynomial(const IntegerVector &Coefficients) {
  allocate(Coefficients.size());
  for (size_t I = 0; I < Coefficients.size(); ++I)
    fmpz_set(Value.coeffs + I, Coefficients[I].raw());
  _fmpq_poly_normalise(&Value);
}

Polynomial Polynomial::monomial(size_t Degree) {
  return Polynomial(unitVector(Degree + 1, Degree));
}

Rational Polynomial::operator[](size_t Power) const {
  Rational Result;
  if (Power < static_cast<size_t>(Value.length) && isIntegral())
    fmpz_set(fmpq_numref(raw(Result)), Value.coeffs + Power);
  else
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
  if (isIntegral() && B.isIntegral() && B.Value.coeffs[1] == 1) {
    Integer Sum, Zero = -B[0].numerator();
    for (slong I = Value.length; I-- > 0;) {
      Sum *= Zero;
      fmpz_add(Sum.raw(), Sum.raw(), Value.coeffs + I);
    }
    return Polynomial(std::move(Sum));
  }
  Rational Rest, Zero = -B[0] / B[1];
  fmpq_poly_evaluate_fmpq(raw(Rest), &Value, raw(Zero));
  return Polynomial(Rest);
}

Polynomial Polynomial::taylor(size_t Order) const {
  Polynomial Result = *this;
  for (size_t I = 1; I <= Order; ++I) {
    fmpq_poly_derivative(&Result.Value, &Result.Value);
    if (I > 1)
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
  if (!isIntegral())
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

/// Berkowitz's method, which takes n⁴/4 products and no division. It borders a
/// leading block A by a row R, a column C and a corner a; the polynomial is
/// then multiplied by the series t − a − Σ R·Aᵏ·C/tᵏ⁺¹.
static IntegerVector berkowitz(const IntegerMatrix &M) {
  size_t Size = M.size();
  IntegerVector Chi(Size + 1), Series(Size), Column, Next;
  Column.reserve(Size);
  Next.reserve(Size);
  // Until the end, the leading coefficient comes first.
  Chi[0] = 1;
  for (size_t Block = 0; Block < Size; ++Block) {
    Column.resize(Block);
    Next.resize(Block);
    for (size_t I = 0; I < Block; ++I)
      Column[I] = -M[I][Block];
    Series[0] = -M[Block][Block];
    for (size_t K = 1; K <= Block; ++K) {
      Series[K] = dot(Column, M[Block]);
      for (size_t I = 0; K < Block && I < Block; ++I)
        Next[I] = dot(Column, M[I]);
      Column.swap(Next);
    }
    for (size_t I = Block + 1; I > 0; --I)
      for (size_t K = 0; K < I; ++K)
        addProduct(Chi[I], Series[K], Chi[I - 1 - K]);
  }
  std::reverse(Chi.begin(), Chi.end());
  return Chi;
}

std::optional<Polynomial> Polynomial::characteristic(const IntegerMatrix &M,
                                                     Budget &Work) {
  // FLINT works modulo enough primes for Hadamard's bound.
  uint64_t Size = M.size(), Bits = ant::bits(M);
  uint64_t Primes = Size * (Bits + Integer(Size).bits()) / 60 + 1;
  if (!Work.spend(Budget::times(
          Primes, Size * (4 * Size * Size + Size * (Bits / 32) + Primes))))
    return std::nullopt;
  // Where the numbers stay near a word, the primes cost more than they save.
  if (Primes <= 2 && Size <= 10)
    return Polynomial(berkowitz(M));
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
    Integer Rest;
    for (size_t I = P.size(); I-- > 0;)
      (Rest *= Root) += P[I];
    if (!Rest.isZero())
      return Count;
    P.erase(P.begin());
    for (size_t I = P.size() - 1; I-- > 0;)
      addProduct(P[I], Root, P[I + 1]);
  }
}

/// Takes the small integer roots out of \p P. Most loops have no others, and
/// this is far quicker than factoring.
static Polynomial::Factors splitSmallRoots(IntegerVector &P) {
  constexpr int64_t Largest = 128;
  std::vector<uint64_t> Words;
  Words.reserve(P.size());
  for (auto C = P.rbegin(); C != P.rend(); ++C)
    Words.push_back(C->sign() * fmpz_get_ui(abs(*C).raw()));
  Polynomial::Factors Found;
  Found.reserve(P.size() - 1);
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
  if (Coefficients.size() <= 1)
    return Result;
  Polynomial Rest(Coefficients);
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
  Result.reserve(Coefficients.front().size());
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

} // namespace ant
