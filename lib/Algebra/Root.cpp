//===- Root.cpp - Algebraic integers --------------------------------------===//

#include "ant/Algebra/Root.h"

#include <cmath>
#include <complex>

namespace ant {

namespace {
/// A vector of balls as Arb wants it.
class BallArray {
public:
  explicit BallArray(size_t Size) : Data(_acb_vec_init(Size)), Size(Size) {}
  BallArray(const BallArray &) = delete;
  BallArray &operator=(const BallArray &) = delete;
  ~BallArray() { _acb_vec_clear(Data, Size); }

  acb_ptr operator[](size_t I) const { return Data + I; }
  size_t size() const { return Size; }
  void swap(BallArray &Other) noexcept { std::swap(Data, Other.Data); }

private:
  acb_ptr Data;
  size_t Size;
};
} // namespace

/// Starting points on the circles that the Newton polygon predicts.
static void spreadGuesses(const IntegerVector &P, BallArray &Guesses) {
  auto Size = [&](size_t I) { return static_cast<double>(P[I].bits()); };
  for (size_t Low = 0, High = 0; Low < Guesses.size(); Low = High) {
    double Slope = -HUGE_VAL;
    for (size_t I = Low + 1; I < P.size(); ++I)
      if (double Next = (Size(I) - Size(Low)) / (I - Low);
          !P[I].isZero() && Next >= Slope) {
        Slope = Next;
        High = I;
      }
    double Whole = std::floor(-Slope);
    for (size_t I = Low; I < High; ++I) {
      std::complex<double> Z = std::polar(
          std::exp2(-Slope - Whole), 2 * M_PI * I / (High - Low) + Low + 0.4);
      acb_set_d_d(Guesses[I], Z.real(), Z.imag());
      acb_mul_2exp_si(Guesses[I], Guesses[I], static_cast<slong>(Whole));
    }
  }
}

/// Aberth's iteration in hardware floats, which saves most of Arb's.
static void improveGuesses(const IntegerVector &P, BallArray &Guesses) {
  using Complex = std::complex<double>;
  std::vector<double> Coefficients;
  for (const Integer &C : P)
    Coefficients.push_back(fmpz_get_d(C.raw()));
  std::vector<Complex> Z;
  for (size_t I = 0; I < Guesses.size(); ++I) {
    Ball Guess(*Guesses[I], Ball::FirstPrecision);
    Z.emplace_back(Guess.toDouble(), Guess.imaginary().toDouble());
  }
  auto Inverse = [](Complex X) { return std::conj(X) / std::norm(X); };
  bool Moving = true;
  for (unsigned Round = 0; Moving && Round < 60; ++Round) {
    Moving = false;
    for (Complex &X : Z) {
      Complex Value, Slope, Repulsion;
      for (size_t K = P.size(); K-- > 0;) {
        Slope = Slope * X + Value;
        Value = Value * X + Coefficients[K];
      }
      for (const Complex &Other : Z)
        if (&Other != &X)
          Repulsion += Inverse(X - Other);
      Complex Newton = Value / Slope;
      Complex Step = Newton * Inverse(1.0 - Newton * Repulsion);
      if (!std::isfinite(std::norm(Step)))
        return;
      X -= Step;
      Moving |= std::norm(Step) > 1e-20 * std::norm(X);
    }
  }
  // Guesses that are real or equal would stay so, and miss a close pair.
  for (size_t I = 0; I < Z.size(); ++I) {
    Complex X = Z[I] * Complex(1, 0x1p-50 * (I + 1));
    acb_set_d_d(Guesses[I], X.real(), X.imag());
  }
}

/// One step of Weierstrass's iteration, on midpoints alone. Each root moves by
/// the polynomial's value over the product of its distances to the others.
static void improveRoots(const BallArray &Coefficients, BallArray &Roots,
                         slong Precision) {
  auto Re = [](acb_ptr Z) { return arb_midref(acb_realref(Z)); };
  auto Im = [](acb_ptr Z) { return arb_midref(acb_imagref(Z)); };
  auto Multiply = [&](acb_ptr Z, acb_ptr By) {
    arf_complex_mul(Re(Z), Im(Z), Re(Z), Im(Z), Re(By), Im(By), Precision,
                    ARF_RND_DOWN);
  };
  auto Subtract = [&](acb_ptr Z, acb_ptr A, acb_ptr B) {
    arf_sub(Re(Z), Re(A), Re(B), Precision, ARF_RND_DOWN);
    arf_sub(Im(Z), Im(A), Im(B), Precision, ARF_RND_DOWN);
  };
  BallArray Scratch(3);
  acb_ptr Value = Scratch[0], Product = Scratch[1], Distance = Scratch[2];
  for (size_t I = 0, Degree = Roots.size(); I < Degree; ++I) {
    acb_get_mid(Value, Coefficients[Degree]);
    acb_set(Product, Value);
    for (size_t K = Degree; K-- > 0;) {
      Multiply(Value, Roots[I]);
      arf_add(Re(Value), Re(Value), Re(Coefficients[K]), Precision,
              ARF_RND_DOWN);
      if (K != I) {
        Subtract(Distance, Roots[I], Roots[K]);
        Multiply(Product, Distance);
      }
    }
    acb_div(Value, Value, Product, Precision);
    if (acb_is_finite(Value))
      Subtract(Roots[I], Roots[I], Value);
  }
}

/// Takes some steps of Weierstrass's iteration from the midpoints of \p Roots,
/// and says whether the balls now isolate the roots to \p Wanted bits.
static bool iterate(const IntegerVector &P, BallArray &Roots, size_t Steps,
                    size_t Precision, size_t Wanted) {
  BallArray Coefficients(P.size());
  for (size_t I = 0; I < P.size(); ++I)
    acb_set_round_fmpz(Coefficients[I], P[I].raw(), Precision);
  for (size_t Step = 0; Step < Steps; ++Step)
    improveRoots(Coefficients, Roots, Precision);
  for (size_t I = 0; I < Roots.size(); ++I)
    acb_get_mid(Roots[I], Roots[I]);
  // Validation reorders the balls unless it succeeds.
  BallArray Checked(Roots.size());
  _acb_vec_set(Checked[0], Roots[0], Roots.size());
  if (_acb_poly_validate_roots(Checked[0], Coefficients[0], P.size(),
                               Precision) < static_cast<slong>(Roots.size()))
    return false;
  for (size_t I = 0; I < Roots.size(); ++I)
    if (acb_rel_accuracy_bits(Checked[I]) < static_cast<slong>(Wanted))
      return false;
  Roots.swap(Checked);
  return true;
}

/// Flattens each ball that meets the real axis. Such a root is real if the
/// mirror image of its ball meets no other, which the result tells.
static bool flattenRealRoots(BallArray &Roots) {
  Ball Mirror;
  for (size_t I = 0; I < Roots.size(); ++I) {
    if (!arb_contains_zero(acb_imagref(Roots[I])))
      continue;
    acb_conj(Mirror.raw(), Roots[I]);
    for (size_t J = 0; J < Roots.size(); ++J)
      if (J != I && acb_overlaps(Mirror.raw(), Roots[J]))
        return false;
  }
  for (size_t I = 0; I < Roots.size(); ++I)
    if (arb_contains_zero(acb_imagref(Roots[I])))
      arb_zero(acb_imagref(Roots[I]));
  return true;
}

struct Root::Conjugates {
  Polynomial Minimal;
  IntegerVector Coefficients;
  /// Disjoint, with one root in each, and all accurate to Precision bits.
  BallArray Roots;
  size_t Precision = Ball::FirstPrecision;
  /// The precision of each root that has been refined alone.
  std::vector<size_t> OwnPrecision;

  explicit Conjugates(const Polynomial &P)
      : Minimal(P), Coefficients(P.numerators()), Roots(P.degree()),
        OwnPrecision(P.degree()) {}

  bool isolate(Budget &Work);
  bool refineOne(size_t Index, size_t Wanted);
  void refineAll(size_t Wanted);
  void solveQuadratic();
};

void Root::Conjugates::solveQuadratic() {
  const Integer &B = Coefficients[1], &C = Coefficients[0];
  // These bits cover both the cancellation and the distance of the roots.
  size_t Bits = Precision + 2 * bits(Coefficients) + 16;
  Ball Radical(B * B - C * 4, Bits);
  acb_sqrt(Radical.raw(), Radical.raw(), Bits);
  Ball Middle(-B, Bits);
  acb_mul_2exp_si(Roots[0], (Middle + Radical).raw(), -1);
  acb_mul_2exp_si(Roots[1], (Middle - Radical).raw(), -1);
}

bool Root::Conjugates::isolate(Budget &Work) {
  size_t Degree = Roots.size();
  if (Degree == 1) {
    acb_set_fmpz(Roots[0], (-Coefficients[0]).raw());
    Precision = SIZE_MAX;
    return true;
  }
  if (Degree == 2) {
    solveQuadratic();
    return true;
  }
  if (!Work.balls(2 * Degree * Degree, Precision))
    return false;
  spreadGuesses(Coefficients, Roots);
  if (bits(Coefficients) < 900)
    improveGuesses(Coefficients, Roots);
  // A cluster opens at one bit a step, so the steps grow with the precision.
  for (size_t Bits = 128, Steps = 1;
       Work.balls((2 * Steps + 3) * Degree * Degree, Bits); Steps *= 2) {
    if (iterate(Coefficients, Roots, Steps, Bits, Precision) &&
        flattenRealRoots(Roots))
      return true;
    Bits = std::max(Bits + 16, 4 * Steps);
  }
  return false;
}

/// Newton's iteration, which may fail inside a cluster.
bool Root::Conjugates::refineOne(size_t Index, size_t Wanted) {
  Polynomial Slope = Minimal.taylor(1);
  size_t Spare = Ball::FirstPrecision + bits(Coefficients);
  Ball Z(*Roots[Index], Wanted + Spare), Step;
  size_t Known = std::max(Precision, OwnPrecision[Index]) / 2;
  for (unsigned Extra = 0; Extra < 2; Extra += Known == Wanted) {
    Known = std::min(2 * Known, Wanted);
    acb_get_mid(Z.raw(), (Z - Step).raw());
    Z = Ball(*Z.raw(), Known + Spare);
    Step = Minimal.at(Z) / Slope.at(Z);
  }
  // Some root is within the degree times the last step.
  mag_t Radius;
  mag_init(Radius);
  acb_get_mag(Radius, (Step * Roots.size()).raw());
  acb_add_error_mag(Z.raw(), Radius);
  mag_clear(Radius);
  for (size_t I = 0; I < Roots.size(); ++I)
    if (I != Index && acb_overlaps(Z.raw(), Roots[I]))
      return false;
  if (acb_is_real(Roots[Index]))
    Z = Z.real();
  if (!Z.isAccurate(Wanted) || !acb_contains(Roots[Index], Z.raw()))
    return false;
  acb_set(Roots[Index], Z.raw());
  OwnPrecision[Index] = Wanted;
  return true;
}

void Root::Conjugates::refineAll(size_t Wanted) {
  size_t Degree = Roots.size();
  size_t Steps = Integer(Wanted / Precision).bits();
  Precision = Wanted;
  if (Degree == 2)
    return solveQuadratic();
  BallArray Finer(Degree), Ordered(Degree);
  _acb_vec_set(Finer[0], Roots[0], Degree);
  size_t Known = 0;
  for (size_t I = 0; I < Degree; ++I)
    Known = std::max<size_t>(Known, acb_bits(Roots[I]));
  // A finer ball belongs to the only old one that it meets.
  auto Match = [&] {
    size_t Meetings = 0;
    for (size_t I = 0; I < Degree; ++I)
      for (size_t J = 0; J < Degree; ++J)
        if (acb_overlaps(Finer[I], Roots[J])) {
          acb_set(Ordered[J], Finer[I]);
          ++Meetings;
        }
    return Meetings == Degree;
  };
  for (size_t Bits = std::max(Wanted, Known) + 64;
       !iterate(Coefficients, Finer, Steps, Bits, Wanted) ||
       !flattenRealRoots(Finer) || !Match();
       ++Steps)
    Bits += Bits / 2;
  Roots.swap(Ordered);
  OwnPrecision.assign(Degree, 0);
}

Root::Root(std::shared_ptr<Conjugates> Among, size_t Index)
    : Set(std::move(Among)), Index(Index), Real(acb_is_real(Set->Roots[Index])),
      Positive(Real && arb_is_positive(acb_realref(Set->Roots[Index]))) {}

std::optional<std::vector<Root>> Root::isolate(const Polynomial &Minimal,
                                               Budget &Work) {
  auto Set = std::make_shared<Conjugates>(Minimal);
  if (!Set->isolate(Work))
    return std::nullopt;
  std::vector<Root> Result;
  for (size_t I = 0; I < Minimal.degree(); ++I)
    if (!arb_is_negative(acb_imagref(Set->Roots[I])))
      Result.push_back(Root(Set, I));
  return Result;
}

const Polynomial &Root::minimal() const { return Set->Minimal; }
Integer Root::integer() const { return -Set->Coefficients[0]; }

Ball Root::ball(size_t Precision) const {
  if (Precision > std::max(Set->Precision, Set->OwnPrecision[Index]) &&
      !Ball(*Set->Roots[Index], Precision + 8).isAccurate(Precision) &&
      (degree() == 2 || !Set->refineOne(Index, Precision)))
    Set->refineAll(Precision);
  return {*Set->Roots[Index], Precision};
}

int Root::sign(const Polynomial &Value) const {
  if (Value.degree() == 0)
    return Value[0].sign();
  for (size_t Precision = Ball::FirstPrecision;; Precision *= 2)
    if (int Sign = Value.at(ball(Precision)).sign())
      return Sign;
}

uint64_t Root::height(const Polynomial &Value) const {
  int64_t Largest = 0;
  for (size_t I = 0; I < degree(); ++I)
    Largest = std::max(Largest, Ball(*Set->Roots[I], 30).magnitude());
  return Value.bits() + Value.degree() * (Largest + 1);
}

std::pair<Ball, size_t> Root::isolated() const {
  for (size_t Digits = 6;; Digits += Digits / 2) {
    Ball Wide = ball(Ball::FirstPrecision + 4 * Digits);
    Ball Margin = Wide / Ball(10, Wide.precision()).pow(Digits - 2);
    mag_t Radius;
    mag_init(Radius);
    acb_get_mag(Radius, Margin.raw());
    acb_add_error_mag(Wide.raw(), Radius);
    // Printing rounds, and the ends of the ball are rounded outwards.
    Ball Wider = Wide;
    acb_add_error_mag(Wider.raw(), Radius);
    mag_clear(Radius);
    size_t Meetings = 0;
    for (size_t I = 0; I < degree(); ++I)
      Meetings += acb_overlaps(Wider.raw(), Set->Roots[I]);
    if (Meetings == 1)
      return {Wide, Digits};
  }
}

std::string Root::str() const {
  size_t Digits = isolated().second;
  return "root(" + minimal().str("t") + ", " +
         ball(Ball::FirstPrecision + 4 * Digits).str(Digits) + ")";
}

/// The discriminant of a quadratic as Outside²·Radicand, for small squares.
static std::pair<Integer, Integer> splitDiscriminant(const IntegerVector &P) {
  Integer Radicand = P[1] * P[1] - P[0] * 4, Outside = 1;
  for (int64_t Factor = 2; Factor < 100 && abs(Radicand) >= Factor * Factor;
       ++Factor)
    while (floorMod(Radicand, Factor * Factor).isZero()) {
      Radicand = truncDiv(Radicand, Factor * Factor);
      Outside *= Factor;
    }
  if (Integer Size = abs(Radicand); fmpz_is_square(Size.raw())) {
    fmpz_sqrt(Size.raw(), Size.raw());
    return {Outside * Size, Radicand.sign()};
  }
  return {Outside, Radicand};
}

RationalVector Root::coordinates(const Polynomial &Value) const {
  RationalVector Result;
  for (size_t Power = 0; Power < degree(); ++Power)
    Result.push_back(Value[Power]);
  if (degree() == 2) {
    Result[0] -= Result[1] * Rational(Set->Coefficients[1], 2);
    Result[1] *= Rational(splitDiscriminant(Set->Coefficients).first,
                          Index == 0 ? 2 : -2);
  }
  return Result;
}

std::string Root::format(const Polynomial &Value,
                         const std::string &Name) const {
  if (degree() != 2 || Value.degree() == 0)
    return Value.str(Name);
  RationalVector Parts = coordinates(Value);
  SumPrinter Sum;
  Sum.add(Parts[0], "");
  Sum.add(Parts[1],
          "sqrt(" + splitDiscriminant(Set->Coefficients).second.str() + ")");
  return Sum.str();
}

IntegerMatrix simplifyDirection(const IntegerMatrix &Rows, const Root &Theta) {
  constexpr size_t MaxDegree = 4, MaxBits = 256;
  if (Theta.degree() == 1 || Theta.degree() > MaxDegree ||
      bits(Rows) > MaxBits || isZero(Rows))
    return Rows;
  PolynomialVector V = columnsAsPolynomials(Rows);
  const Polynomial &First = *std::find_if(
      V.begin(), V.end(), [](const Polynomial &X) { return !X.isZero(); });
  Polynomial Factor = First.inverseModulo(Theta.minimal());
  if (Theta.isReal() && Theta.sign(First) < 0)
    Factor = -Factor;
  for (Polynomial &X : V)
    X = X * Factor % Theta.minimal();
  IntegerMatrix Divided = coefficientRows(V, Rows.size());
  makePrimitive(Divided);
  return bits(Divided) <= bits(Rows) + 4 ? Divided : Rows;
}

} // namespace ant
