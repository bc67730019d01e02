//===- RealAlgebraic.cpp - Exact real algebraic numbers -------------------===//

#include "ant/Algebra/RealAlgebraic.h"
#include "ant/Algebra/Root.h"

namespace ant {

/// Value is reduced, not zero, and has no constant term.
struct RealAlgebraic::Summand {
  Polynomial Value;
  Root Theta;
};

RealAlgebraic::RealAlgebraic(const Polynomial &Value, const Root &Theta) {
  Polynomial Reduced = Value % Theta.minimal();
  Constant = Reduced[0];
  add(Reduced - Polynomial(Constant), Theta);
}

void RealAlgebraic::add(Polynomial Value, const Root &Theta) {
  auto Same = std::find_if(Summands.begin(), Summands.end(),
                           [&](const auto &S) { return S->Theta == Theta; });
  if (Same != Summands.end()) {
    Value = Value + (*Same)->Value;
    Same = Summands.erase(Same);
  }
  if (!Value.isZero())
    Summands.insert(
        Same, std::make_shared<Summand>(Summand{std::move(Value), Theta}));
}

RealAlgebraic &RealAlgebraic::operator+=(const RealAlgebraic &Other) {
  Constant += Other.Constant;
  for (const auto &S : std::vector(Other.Summands))
    add(S->Value, S->Theta);
  return *this;
}

RealAlgebraic &RealAlgebraic::operator*=(const Rational &Factor) {
  Constant *= Factor;
  for (const auto &S : std::exchange(Summands, {}))
    add(S->Value * Factor, S->Theta);
  return *this;
}

std::optional<Rational> RealAlgebraic::rational() const {
  return Summands.empty() ? std::optional(Constant) : std::nullopt;
}

Ball RealAlgebraic::ball(size_t Precision) const {
  Ball Sum(Constant, Precision);
  for (const auto &S : Summands)
    Sum += S->Value.at(S->Theta.ball(Precision));
  return Sum;
}

std::optional<int> RealAlgebraic::sign(Budget &Work) const {
  if (Summands.empty())
    return Constant.sign();
  uint64_t Degree = 1, Height = Polynomial(Constant).bits(), Operations = 0;
  for (const auto &S : Summands) {
    Degree = Budget::times(Degree, S->Theta.degree());
    Height += S->Theta.height(S->Value) + 1;
    Operations += 8 * S->Theta.degree();
  }
  return exactSign([&](size_t Precision) { return ball(Precision); }, Degree,
                   Height, Operations, Work);
}

std::string RealAlgebraic::str() const {
  // A quadratic root prints with a rational part, which joins the constant.
  Rational Loose = Constant;
  std::vector<std::string> Parts;
  for (const auto &S : Summands) {
    if (S->Theta.degree() > 2) {
      Parts.push_back(S->Value.str(S->Theta.str()));
      continue;
    }
    Rational Shift = S->Value[1] * S->Theta.minimal()[1] / 2;
    Loose -= Shift;
    Parts.push_back(S->Theta.format(S->Value + Polynomial(Shift), ""));
  }
  SumPrinter Sum;
  Sum.add(Loose, "");
  for (const std::string &Part : Parts)
    Sum.add(Part, "");
  return Sum.str();
}

double RealAlgebraic::toDouble() const {
  size_t Precision = Ball::FirstPrecision;
  while (!ball(Precision).isAccurate(53) && Precision < (1U << 16))
    Precision *= 4;
  return ball(Precision).toDouble();
}

} // namespace ant
