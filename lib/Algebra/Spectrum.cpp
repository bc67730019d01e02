//===- Spectrum.cpp - The eigenvalues of a matrix -------------------------===//

#include "ant/Algebra/Spectrum.h"

namespace ant {

/// The sign of |λ| − ρ where integers or the stored balls tell it at once.
static std::optional<int> compareQuickly(const Spectrum::Eigenvalue &Lambda,
                                         const Spectrum::Eigenvalue &Rho) {
  if (Lambda.Value.degree() == 1 && Rho.Value.degree() == 1)
    return compare(abs(Lambda.Value.integer()), Rho.Value.integer());
  int Sign = (Lambda.Modulus - Rho.Modulus).sign();
  return Sign ? std::optional(Sign) : std::nullopt;
}

/// The sign of |λ| − ρ.
static std::optional<int> compareExactly(const Root &Lambda, const Root &Rho,
                                         Budget &Work) {
  uint64_t D = Lambda.degree(), E = Rho.degree();
  Polynomial Square = Polynomial::monomial(2);
  return exactSign(
      [&](size_t Precision) {
        Ball A = Lambda.ball(Precision).abs(), B = Rho.ball(Precision);
        return A * A - B * B;
      },
      (Lambda.isReal() ? D : D * (D - 1) / 2) * E,
      std::max(Lambda.height(Square), Rho.height(Square)), 8 * (D + E), Work);
}

/// A bound on the size of the Jordan blocks. Powers of periodic matrices have
/// few eigenvalues and small blocks, and only there is it worth a search.
static size_t largestBlock(const IntegerMatrix &M,
                           const Polynomial::Factors &Factors, Budget &Whole) {
  size_t Distinct = 0;
  for (const auto &Factor : Factors)
    Distinct += Factor.first.degree();
  if (M.size() < 8 || 3 * Distinct > M.size())
    return M.size();
  Polynomial Radical(1);
  for (const auto &Factor : Factors)
    Radical = Radical * Factor.first;
  Budget Work(Whole, 8);
  std::optional<IntegerMatrix> Nilpotent = Radical.at(M, Work),
                               Power = Nilpotent;
  for (size_t Size = 1; Power && 2 * Size * Radical.degree() <= M.size();
       ++Size, Power = multiply(*Nilpotent, *Power, Work))
    if (isZero(*Power))
      return Size;
  return M.size();
}

std::optional<Spectrum> Spectrum::of(IntegerMatrix M, Budget &Work) {
  std::optional<Polynomial> Chi = Polynomial::characteristic(M, Work);
  std::optional<Polynomial::Factors> Found =
      Chi ? Chi->factor(Work) : std::nullopt;
  if (!Found)
    return std::nullopt;
  Spectrum Result;
  size_t Block = largestBlock(M, *Found, Work);
  Result.Matrix = std::move(M);
  Result.Annihilator = std::move(*Chi);
  std::vector<Eigenvalue> &All = Result.Eigenvalues;
  All.reserve(Result.Matrix.size());
  Result.Factors.reserve(Found->size());
  size_t Positives = 0;
  for (auto &[Minimal, Dimension] : *Found) {
    for (size_t Excess = Block; Excess < Dimension; ++Excess)
      Result.Annihilator = Result.Annihilator / Minimal;
    if (Minimal[0].isZero())
      continue;
    std::optional<std::vector<Root>> Roots = Root::isolate(Minimal, Work);
    if (!Roots)
      return std::nullopt;
    for (const Root &Theta : *Roots) {
      Eigenvalue This{Theta, Result.Factors.size(),
                      Theta.ball(Ball::FirstPrecision).abs()};
      size_t Place = Theta.isPositive() ? 0 : All.size();
      for (; Place < Positives; ++Place) {
        std::optional<int> Order = compareQuickly(This, All[Place]);
        if (!Order)
          Order = compareExactly(Theta, All[Place].Value, Work);
        if (Order > 0)
          break;
      }
      Positives += Theta.isPositive();
      All.insert(All.begin() + Place, std::move(This));
    }
    Result.Factors.push_back(
        {std::move(Minimal), std::min(Block, Dimension), Dimension, {}});
  }
  Polynomial Derivative = Result.Annihilator.taylor(1);
  for (Factor &F : Result.Factors)
    F.Slope = F.Multiplicity == 1
                  ? Derivative % F.Minimal
                  : Result.Annihilator.taylor(F.Multiplicity) % F.Minimal;
  if (Work.exhausted())
    return std::nullopt;
  return Result;
}

size_t Spectrum::indexOf(const Integer &Value) const {
  size_t Index = 0;
  while (root(Index).degree() != 1 || root(Index).integer() != Value)
    ++Index;
  return Index;
}

size_t Spectrum::nilpotentSize() const {
  size_t Size = 0;
  while (Annihilator[Size].isZero())
    ++Size;
  return Size;
}

std::optional<int> Spectrum::compareModulus(size_t Lambda, size_t Rho,
                                            Budget &Work) {
  if (root(Lambda).isPositive())
    return static_cast<int>(Lambda < Rho) - static_cast<int>(Lambda > Rho);
  if (auto Sign = compareQuickly(Eigenvalues[Lambda], Eigenvalues[Rho]))
    return Sign;
  if (auto Seen = Comparisons.find({Lambda, Rho}); Seen != Comparisons.end())
    return Seen->second;
  std::optional<int> Sign = compareExactly(root(Lambda), root(Rho), Work);
  if (Sign)
    Comparisons[{Lambda, Rho}] = *Sign;
  return Sign;
}

/// The order that an angle has if it is rational, or zero if it is not. The
/// angle is that of a number whose square has degree at most \p Degree; since
/// q/φ(q) < 8 in this range, its order is at most 16·Degree. A rational angle
/// is never missed, and an irrational one is rarely taken for one.
static Integer possibleOrder(const Ball &Turns, size_t Degree) {
  Integer Order = simplestBetween(Turns.lower(), Turns.upper()).denominator();
  return Order <= 16 * Degree ? Order : 0;
}

static Integer possibleOrder(const Root &Theta, size_t Precision) {
  if (Theta.isReal())
    return Theta.isPositive() ? 1 : 2;
  return possibleOrder(Theta.ball(Precision).turns(),
                       Theta.degree() * Theta.degree());
}

bool Spectrum::isAperiodic(size_t Index) const {
  const Root &Theta = root(Index);
  return possibleOrder(Theta, Ball::FirstPrecision).isZero() ||
         possibleOrder(Theta, 128 + 2 * Theta.minimal().bits()).isZero();
}

bool Spectrum::needsPeriod(const std::vector<size_t> &Chosen) const {
  for (size_t Rho : Chosen)
    if (root(Rho).isPositive())
      for (size_t Lambda : Chosen)
        if (!root(Lambda).isPositive() &&
            compareQuickly(Eigenvalues[Lambda], Eigenvalues[Rho]).value_or(0) ==
                0 &&
            !isAperiodic(Lambda))
          return true;
  return false;
}

Integer Spectrum::period(const std::vector<size_t> &Chosen) const {
  Integer Period = 1;
  auto Include = [&](const Integer &Order) {
    if (!Order.isZero())
      Period = lcm(Period, Order);
  };
  std::vector<std::pair<const Eigenvalue *, Ball>> Turning;
  for (size_t Index : Chosen) {
    const Eigenvalue &This = Eigenvalues[Index];
    Include(possibleOrder(This.Value, Ball::FirstPrecision));
    if (This.Value.isReal())
      continue;
    Ball Turns = This.Value.ball(Ball::FirstPrecision).turns();
    for (const auto &[Other, OtherTurns] : Turning)
      if (This.Modulus.overlaps(Other->Modulus)) {
        size_t Degree = This.Value.degree() * Other->Value.degree();
        Include(possibleOrder(Turns - OtherTurns, Degree));
        Include(possibleOrder(Turns + OtherTurns, Degree));
      }
    Turning.emplace_back(&This, std::move(Turns));
  }
  return Period;
}

Spectrum *PowerSpectra::get(const Integer &Exponent, Budget &Work) {
  if (auto Seen = Known.find(Exponent); Seen != Known.end())
    return &Seen->second;
  std::optional<IntegerMatrix> Power = power(Matrix, Exponent, Work);
  std::optional<Spectrum> Found =
      Power ? Spectrum::of(std::move(*Power), Work) : std::nullopt;
  if (!Found)
    return nullptr;
  return &Known.emplace(Exponent, std::move(*Found)).first->second;
}

} // namespace ant
