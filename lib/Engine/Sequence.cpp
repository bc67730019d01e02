//===- Sequence.cpp - The signs of a linear recurrence --------------------===//

#include "Sequence.h"
#include "Torus.h"

namespace ant::engine {

std::vector<Sequence::Pole> Sequence::polesOf(const Spectrum &Spec,
                                              const IntegerVector &Samples,
                                              Budget &Work) {
  const Polynomial &Chi = Spec.annihilator();
  size_t Size = Samples.size();
  if (!Work.multiply(4 * Size * Size, bits(Samples), Chi.bits()))
    return {};
  IntegerVector Recurrence = Chi.numerators(), Product(Size);
  for (size_t I = 0; I < Size; ++I)
    for (size_t K = 0; I + K < Size; ++K)
      addProduct(Product[I], Recurrence[I + K + 1], Samples[K]);
  PolynomialVector Numerator = only(Polynomial(Product));
  PolynomialVector Denominator = only(Chi);
  auto Taylor = [](PolynomialVector &Known, size_t Order) -> Polynomial & {
    while (Known.size() <= Order)
      Known.push_back(Known.back().taylor(1) * Rational(1, Known.size()));
    return Known[Order];
  };

  std::vector<Pole> ByFactor;
  ByFactor.reserve(Spec.factors().size());
  for (const auto &[Minimal, Multiplicity, Dimension, Slope] : Spec.factors()) {
    Pole &P = ByFactor.emplace_back();
    for (size_t Order = 0; Order < Multiplicity; ++Order) {
      Polynomial Value = Taylor(Numerator, Order) % Minimal;
      if (!P.Top.empty() || !Value.isZero())
        P.Top.push_back(std::move(Value));
    }
    for (size_t I = 0; I < P.Top.size(); ++I)
      P.Bottom.push_back(
          I == 0 ? Slope : Taylor(Denominator, Multiplicity + I) % Minimal);
  }
  std::vector<Pole> Poles;
  Poles.reserve(Spec.eigenvalues().size());
  for (size_t I = 0; I < Spec.eigenvalues().size(); ++I) {
    Pole &P = ByFactor[Spec.eigenvalues()[I].Factor];
    P.Eigenvalue = I;
    // Conjugates share their coefficients.
    if (!P.Top.empty())
      Poles.push_back(Spec.root(I).degree() == 1 ? std::move(P) : P);
  }
  return Poles;
}

Sequence::Sequence(Spectrum &Spec, std::vector<Pole> Found, Budget &Work,
                   bool Thorough)
    : Spec(&Spec), Poles(std::move(Found)), Work(&Work), Thorough(Thorough),
      Level(Poles.size()) {
  for (const Pole &P : Poles)
    Coefficients += P.Top.size();
  Tail Result = classify();
  Behaviour = Work.exhausted() ? Tail::Unknown : Result;
}

Sequence::Tail Sequence::classify() {
  if (Poles.empty())
    return Tail::Zero;
  // Terms that are not positive average to zero, so they cannot lead.
  const Pole &Lead = Poles.front();
  if (!root(0).isPositive())
    return Tail::Negative;
  std::vector<size_t> Waves;
  Level[0] = true;
  for (size_t I = 1; I < Poles.size(); ++I) {
    std::optional<int> Order =
        Spec->compareModulus(Poles[I].Eigenvalue, Lead.Eigenvalue, *Work);
    if (!Order)
      return Tail::Unknown;
    Level[I] = *Order == 0;
    if (*Order > 0 || (Level[I] && Poles[I].Top.size() > Lead.Top.size()))
      return Tail::Negative;
    if (Level[I] && Poles[I].Top.size() == Lead.Top.size())
      Waves.push_back(I);
  }
  if (root(0).sign(Lead.Top[0]) != root(0).sign(Lead.Bottom[0]))
    return Tail::Negative;
  if (!Waves.empty())
    return classifyMixed(Waves);
  Settles = true;
  return Tail::Positive;
}

/// The sign of the lead minus the amplitude of a complex wave.
std::optional<int> Sequence::compareWithWave(size_t Wave) {
  const Root &Rho = root(0), &Lambda = root(Wave);
  const Pole &A = Poles[0], &B = Poles[Wave];
  uint64_t D = Lambda.degree(), E = Rho.degree();
  uint64_t Height = Rho.height(A.Top[0]) + Rho.height(A.Bottom[0]) +
                    Lambda.height(B.Top[0]) + Lambda.height(B.Bottom[0]);
  return exactSign(
      [&](size_t Bits) {
        Ball R = Rho.ball(Bits), L = Lambda.ball(Bits);
        Ball X = A.Top[0].at(R) * B.Bottom[0].at(L).abs();
        Ball Y = A.Bottom[0].at(R) * B.Top[0].at(L).abs() * 2;
        return X * X - Y * Y;
      },
      E * D * (D - 1) / 2, 2 * Height + 3, 8 * (D + E), *Work);
}

Sequence::Tail Sequence::classifyMixed(const std::vector<size_t> &Waves) {
  // One wave takes angles that are dense in the circle.
  if (Waves.size() == 1 && Spec->isAperiodic(Poles[Waves[0]].Eigenvalue)) {
    std::optional<int> Margin = compareWithWave(Waves[0]);
    if (!Margin)
      return Tail::Unknown;
    Settles = *Margin > 0;
    if (*Margin != 0)
      return Settles ? Tail::Positive : Tail::Negative;
    return classifyRim(Waves[0]);
  }
  if (!approximate(4 * Ball::FirstPrecision))
    return Tail::Unknown;
  WaveSum Sum{root(0), Terms[0].Coefficients.back(), {}};
  for (size_t I : Waves)
    Sum.Waves.push_back({root(I), Terms[I].Coefficients.back()});
  Floor = Sum.floorByAmplitudes();
  if (!Floor && Thorough) {
    // Most dips come early, so look there before the angles are studied.
    if (Budget Glance(*Work, 4096); Sum.dipsBelowZero(Glance))
      return Tail::Negative;
    Budget Share(*Work, 8);
    Floor = Sum.floorByAngles(Share);
    if (Budget Long(*Work, 8); !Floor && Sum.dipsBelowZero(Long))
      return Tail::Negative;
  }
  Settles = Floor.has_value();
  return Settles ? Tail::Positive : Tail::Unknown;
}

/// The lead and its wave are a multiple of 1 + cos(kθ + φ).
Sequence::Tail Sequence::classifyRim(size_t Wave) {
  if (Poles[0].Top.size() > 1)
    return Tail::Unknown;
  if (Poles.size() == 2) {
    // It vanishes where (λ/λ̄)ᵏ is the like quotient of the wave's coefficient.
    // The height of the first is k times one that Voutier bounds from below.
    const Root &Lambda = root(Wave);
    Integer Degree = Lambda.degree() * (Lambda.degree() - 1);
    Integer Log = (Degree * 3).bits();
    LastZero = Degree * Log * Log * Log *
               (Lambda.height(Poles[Wave].Top[0]) +
                Lambda.height(Poles[Wave].Bottom[0]));
    Settles = true;
  }
  // By Baker's theorem it vanishes at most once, and is otherwise above a power
  // of 1/k, which beats any smaller exponential.
  return Tail::Positive;
}

/// The coefficients of the powers of k in the term of \p P.
static std::vector<Ball> powerCoefficients(const Sequence::Pole &P,
                                           const Ball &Theta) {
  size_t Order = P.Top.size();
  std::vector<Ball> Bottom, Series;
  for (const Polynomial &Entry : P.Bottom)
    Bottom.push_back(Entry.at(Theta));
  for (size_t I = 0; I < Order; ++I) {
    Ball Sum = P.Top[I].at(Theta);
    for (size_t J = 1; J <= I; ++J)
      Sum -= Bottom[J] * Series[I - J];
    Series.push_back(Sum / Bottom[0]);
  }
  // Horner's rule, as C(k, i + 1)/θⁱ⁺¹ is C(k, i)/θⁱ times (k − i)/((i + 1)θ).
  std::vector<Ball> Result = {Series[0]};
  for (size_t I = Order - 1; I-- > 0;) {
    Ball Divisor = Theta * (I + 1);
    for (Ball &C : Result)
      C /= Divisor;
    Result.insert(Result.begin(), Series[Order - 1 - I]);
    for (size_t J = 0; J + 1 < Result.size(); ++J)
      Result[J] -= Result[J + 1] * I;
  }
  return Result;
}

bool Sequence::approximate(size_t Bits) {
  for (;; Bits *= 2) {
    size_t Operations = 0;
    for (size_t I = 0; I < Poles.size(); ++I)
      Operations += Poles[I].Top.size() *
                    (3 * Poles[I].Top.size() + 4 + 4 * root(I).degree());
    if (!Work->balls(Operations, Bits))
      return false;
    Terms.clear();
    Terms.reserve(Poles.size());
    Precision = Bits;
    Ball One(1, Bits), Rho = root(0).ball(Bits).abs();
    bool Accurate = true;
    for (size_t I = 0; I < Poles.size(); ++I) {
      Ball Theta = root(I).ball(Bits);
      Term &T = Terms.emplace_back();
      T.Coefficients = powerCoefficients(Poles[I], Theta);
      if (!root(I).isReal())
        for (Ball &C : T.Coefficients)
          C *= 2;
      T.Ratio = I == 0 && Level[0] ? One : Theta / Rho;
      T.Modulus = Level[I] ? One : T.Ratio.abs();
      Accurate &= T.Coefficients.back().isAccurate(24) &&
                  (Level[I] || Behaviour != Tail::Positive ||
                   (One - T.Modulus).sign() > 0);
    }
    if (Accurate)
      return true;
  }
}

bool Sequence::prepareFor(const Integer &Step) {
  size_t Wanted = std::max(Ball::FirstPrecision, 32 + 2 * Step.bits());
  if (Precision < Wanted && !approximate(std::max(Wanted, 2 * Precision)))
    return false;
  return Work->balls(Poles.size() * (8 + 2 * Step.bits()) +
                         Coefficients * (4 + Poles[0].Top.size()),
                     Precision);
}

bool Sequence::isPositiveFrom(const Integer &First) {
  if (LastZero)
    return First > *LastZero;
  if (!Settles || !prepareFor(First))
    return false;
  // From here on, the sum is at least that of Least[j]·kʲ·ρᵏ.
  std::vector<Ball> Least = Terms[0].Coefficients;
  size_t LeadPower = Least.size() - 1;
  Least.back() = Floor.value_or(Least.back());
  Ball K(First, Precision), One(1, Precision);
  for (size_t I = 1; I < Terms.size(); ++I) {
    const Term &T = Terms[I];
    Ball Size = T.Modulus.pow(First);
    for (size_t J = 0; J < T.Coefficients.size(); ++J) {
      if ((J == LeadPower && Floor && Level[I]) ||
          (root(I).isPositive() && T.Coefficients[J].isNonNegative()))
        continue;
      Ball Most = Size;
      if (J > LeadPower) {
        // With a = j − LeadPower, kᵃ·rᵏ peaks before a/(1 − r).
        Ball Peak = One * (J - LeadPower) / (One - T.Modulus);
        Most = (K - Peak).sign() > 0 ? Size * K.pow(J - LeadPower)
                                     : Peak.pow(J - LeadPower);
      }
      Least[std::min(J, LeadPower)] -= T.Coefficients[J].abs() * Most;
    }
  }
  // If each step of Horner's rule is positive at k, it is so for larger k.
  Ball Value;
  for (size_t J = Least.size(); J-- > 0;)
    if (Value = Value * K + Least[J]; Value.sign() <= 0)
      return false;
  return true;
}

/// The values of a polynomial from \p First to \p First + \p Width.
static Ball rangeOf(std::vector<Ball> P, const Integer &First,
                    const Integer &Width) {
  for (size_t I = 0; I + 1 < P.size(); ++I)
    for (size_t J = P.size() - 1; J-- > I;)
      P[J] += P[J + 1] * First;
  Ball Offset = Ball().hull(Ball(Width, P[0].precision())), Value = P.back();
  for (size_t J = P.size() - 1; J-- > 0;)
    Value = Value * Offset + P[J];
  return Value;
}

int Sequence::signOn(const Integer &First, const Integer &Last) {
  if (Poles.empty() || !prepareFor(Last))
    return 0;
  Ball Sum;
  for (size_t I = 0; I < Terms.size(); ++I) {
    const Term &T = Terms[I];
    Ball Factor = rangeOf(T.Coefficients, First, Last - First);
    if (First == Last) {
      Sum += (Factor * T.Ratio.pow(First)).real();
      continue;
    }
    Ball Start = T.Modulus.pow(First), End = T.Modulus.pow(Last);
    if (!root(I).isPositive())
      Factor = Ball() - Factor.abs();
    // The least value is at an end, and only that one matters.
    Sum += (Factor.floor() * Start).min(Factor.floor() * End);
  }
  int Sign = Sum.sign();
  return First == Last ? Sign : std::max(Sign, 0);
}

} // namespace ant::engine
