//===- Torus.cpp - A constant plus waves ----------------------------------===//

#include "Torus.h"

#include <complex>

namespace ant::engine {

std::optional<Ball> WaveSum::floorByAmplitudes() const {
  Ball Margin = Lead;
  for (const Wave &W : Waves)
    Margin -= W.Amplitude.abs();
  return Margin.sign() > 0 ? std::optional(Margin) : std::nullopt;
}

/// Whether the product of the (λ/ρ)ᵉ is exactly one.
bool WaveSum::isRelation(const IntegerVector &Exponents, Budget &Work) const {
  // As λ̄/ρ is the inverse of λ/ρ, it is a product of E roots over ρ to the E.
  uint64_t Degree = Rho.degree(), Height = 2, Operations = 0;
  Polynomial Linear = Polynomial::monomial(1);
  Integer Total;
  for (size_t I = 0; I < Waves.size(); ++I) {
    if (Exponents[I].isZero())
      continue;
    const Root &Lambda = Waves[I].Lambda;
    size_t D = Lambda.degree();
    Total += abs(Exponents[I]);
    Degree = Budget::times(Degree, D);
    Height += *abs(Exponents[I]).toInt64() *
              std::max(Lambda.height(Linear), Rho.height(Linear));
    Operations += 8 * D + 2 * Exponents[I].bits();
  }
  // The difference is complex, but Liouville's bound holds for its modulus.
  auto Distance = [&](size_t Bits) {
    Ball Product(1, Bits);
    for (size_t I = 0; I < Waves.size(); ++I)
      Product *= ratio(I, Bits).pow(Exponents[I]);
    return ((Product - Ball(1, Bits)) * Rho.ball(Bits).pow(Total)).abs();
  };
  return exactSign(Distance, Degree, Height, Operations, Work) == 0;
}

/// Independent relations with small exponents, proposed by lattice reduction.
IntegerMatrix WaveSum::findRelations(Budget &Work) const {
  constexpr size_t MaxExponentBits = 10;
  size_t Count = Waves.size(), Bits = 24 * (Count + 1);
  IntegerMatrix Basis(Count + 1, IntegerVector(Count + 1));
  for (size_t I = 0; I < Count; ++I) {
    Basis[I][I] = 1;
    Basis[I].back() = Waves[I].Lambda.ball(Bits + 32).turns().scaledFloor(Bits);
  }
  Basis.back().back() = Integer::powerOfTwo(Bits);
  shorten(Basis, Work);
  IntegerMatrix Relations;
  for (IntegerVector &Row : Basis) {
    if (bits(Row) > MaxExponentBits)
      continue;
    Row.pop_back();
    if (Budget Share(Work, 2); isRelation(Row, Share))
      Relations.push_back(std::move(Row));
  }
  return Relations;
}

namespace {
/// Branch and bound on Lead + Σᵢ Sizes[i]·cos(2π·(Phases[i] + Σⱼ
/// tⱼ·Axes[j][i])).
struct Minimizer {
  const Ball &Lead;
  const IntegerMatrix &Axes;
  Budget &Work;
  std::vector<Ball> Sizes, Phases;
  /// The least lower bound of the boxes so far.
  Ball Least;

  Ball valueOn(const RationalVector &Low, const RationalVector &High) const {
    size_t Bits = Ball::FirstPrecision;
    std::vector<Ball> Angles = Phases;
    for (size_t J = 0; J < Axes.size(); ++J) {
      Ball Range = Ball(Low[J], Bits).hull(Ball(High[J], Bits));
      for (size_t I = 0; I < Angles.size(); ++I)
        Angles[I] += Range * Axes[J][I];
    }
    Ball Sum = Lead;
    for (size_t I = 0; I < Angles.size(); ++I)
      Sum += Sizes[I] * Angles[I].cosineOfTurns();
    return Sum;
  }

  bool isPositiveOn(RationalVector Low, RationalVector High, size_t Depth) {
    if (Depth > 28 * Axes.size() ||
        !Work.balls(Sizes.size() * (8 + 2 * Axes.size()), Ball::FirstPrecision))
      return false;
    Ball Value = valueOn(Low, High);
    if (Value.sign() > 0)
      Least = Least.floor().min(Value.floor());
    if (Value.sign() != 0 || Axes.empty())
      return Value.sign() > 0;
    size_t Axis = Depth % Axes.size();
    RationalVector Middle = High;
    Middle[Axis] = (Low[Axis] + High[Axis]) / 2;
    if (!isPositiveOn(Low, Middle, Depth + 1))
      return false;
    Low[Axis] = Middle[Axis];
    return isPositiveOn(std::move(Low), std::move(High), Depth + 1);
  }
};
} // namespace

std::optional<Ball> WaveSum::floorByAngles(Budget &Work) const {
  IntegerMatrix Relations = findRelations(Work);
  if (Relations.empty())
    return std::nullopt;
  // The torus has this many components, which the steps visit in turn.
  Integer Components = saturationIndex(Relations);
  std::optional<Lattice> Kernel =
      Lattice::kernel(Relations, Waves.size(), Work);
  if (!Kernel)
    return std::nullopt;
  IntegerMatrix Axes = std::move(Kernel->Basis);
  if (!Kernel->Origin.empty())
    Axes.push_back(std::move(Kernel->Origin));

  Minimizer Search{Lead, Axes, Work, {}, {}, Lead};
  std::vector<Ball> Steps;
  for (const Wave &W : Waves) {
    // Left of the origin the argument jumps, so measure from the right.
    bool Flip = W.Amplitude.sign() < 0;
    Ball Facing = W.Amplitude * (Flip ? -1 : 1);
    Search.Sizes.push_back(Facing.abs() * (Flip ? -1 : 1));
    Search.Phases.push_back(Facing.turns());
    Steps.push_back(W.Lambda.ball(Lead.precision()).turns());
  }
  for (Integer Step = 0; Step < Components; Step += 1) {
    if (!Search.isPositiveOn(RationalVector(Axes.size(), 0),
                             RationalVector(Axes.size(), 1), 0))
      return std::nullopt;
    for (size_t I = 0; I < Steps.size(); ++I)
      Search.Phases[I] += Steps[I];
  }
  return Search.Least;
}

bool WaveSum::dipsBelowZero(Budget &Work) const {
  // Floats only propose a step; balls decide.
  auto Guess = [](const Ball &B) {
    return std::complex<double>(B.toDouble(), B.imaginary().toDouble());
  };
  size_t Bits = Lead.precision();
  std::vector<std::complex<double>> Values, Turns;
  for (size_t I = 0; I < Waves.size(); ++I) {
    Values.push_back(Guess(Waves[I].Amplitude / Lead));
    Turns.push_back(Guess(ratio(I, Bits)));
  }
  for (int64_t Step = 0; Work.spend(4 * Waves.size()); ++Step) {
    double Sum = 1;
    for (size_t I = 0; I < Waves.size(); ++I) {
      Sum += Values[I].real();
      Values[I] *= Turns[I];
    }
    if (Sum > 0 || !Work.balls(64 * Waves.size(), Bits))
      continue;
    Ball Exact = Lead;
    for (size_t I = 0; I < Waves.size(); ++I)
      Exact += (Waves[I].Amplitude * ratio(I, Bits).pow(Step)).real();
    if (Exact.sign() < 0)
      return true;
  }
  return false;
}

} // namespace ant::engine
