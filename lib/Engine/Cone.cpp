//===- Cone.cpp - Lattice points where the leads are positive -------------===//

#include "Cone.h"
#include "ant/Algebra/Inequalities.h"

namespace ant::engine {

/// Collects inequalities over a frame's coordinates, rounded to some bits.
struct Cone::RowBuilder {
  using Values = std::vector<Ball>;

  /// Evaluating a form may cancel about \p Lost bits.
  RowBuilder(const Frame &F, size_t Bits, size_t Lost, Budget &Work)
      : F(F), Bits(Bits), Lost(Lost), Work(Work) {}

  size_t precision() const { return Bits + Lost + Ball::FirstPrecision; }

  /// A form at each vector of the basis.
  Values evaluate(const AlgebraicForm &Form) {
    Values Result(F.Basis.size());
    size_t Entries = Result.size() * Form.Rows.size();
    if (Work.multiply(Entries * (1 + F.Base.size() / 4), bits(Form.Rows),
                      bits(F.Basis)) &&
        Work.balls(Entries / 2 + 4 * Form.Rows.size(), precision()))
      for (size_t I = 0; I < Result.size(); ++I)
        Result[I] = Form.at(F.Basis[I], precision());
    return Result;
  }

  /// Asks that the form exceed its largest coefficient.
  void positive(const Values &Form) {
    int64_t Magnitude = INT32_MIN;
    for (const Ball &Value : Form)
      Magnitude = std::max(Magnitude, Value.magnitude());
    IntegerVector Row;
    for (const Ball &Value : Form)
      Row.push_back(Value.scaledFloor(static_cast<int64_t>(Bits) - Magnitude));
    Row.push_back(-Integer::powerOfTwo(Bits));
    makePrimitive(Row);
    if (std::find(Rows.begin(), Rows.end(), Row) == Rows.end())
      Rows.push_back(std::move(Row));
  }

  /// Asks that \p Lead exceed \p Weight times the modulus of \p Wave, which is
  /// at most twice the larger of its two parts.
  void dominates(const Values &Lead, const Values &Wave, int64_t Weight) {
    for (auto Part : {&Ball::real, &Ball::imaginary})
      for (int64_t Factor : {2 * Weight, -2 * Weight}) {
        Values Margin = Lead;
        for (size_t I = 0; I < Margin.size(); ++I)
          Margin[I] += (Wave[I].*Part)() * Factor;
        positive(Margin);
      }
  }

  const Frame &F;
  size_t Bits, Lost;
  Budget &Work;
  IntegerMatrix Rows;
};

void Cone::add(Ladder Start, const Chain &C, size_t Top) {
  // A ladder leaves out a lead that is a positive constant.
  if (Start.Rungs.empty())
    Start.Rungs.emplace_back().Lead = {
        &E.Spec->root(E.One), {unitVector(Loop.size(), Loop.size() - 1)}};
  Faces.push_back({std::move(Start.Rungs[0]), &C, Top});
}

/// The coefficients of C(k, i)·λᵏ⁻ⁱ for one eigenvalue λ of a chain, by i.
std::vector<std::vector<Ball>>
Cone::coefficients(const Chain &C, size_t Eigenvalue, RowBuilder &Rows) const {
  const auto &[Theta, Factor, Modulus] = E.Spec->eigenvalues()[Eigenvalue];
  size_t Count = C.Forms[Factor].size();
  size_t Multiplicity = E.Spec->factors()[Factor].Multiplicity;
  std::vector<Ball> Divisors;
  std::vector<RowBuilder::Values> Result(Count);
  for (size_t Power = Count; Power-- > 0;) {
    if (!Rows.Work.balls(Loop.size() * (4 + Count), Rows.precision()))
      return {};
    Polynomial Divisor =
        E.Spec->annihilator().taylor(Multiplicity + Divisors.size());
    Divisors.push_back(Divisor.at(Theta.ball(Rows.precision())));
    if (!Divisors[0].isAccurate(8))
      return {};
    Result[Power] = Rows.evaluate({&Theta, C.Forms[Factor][Power]});
    for (size_t I = 0; I < Result[Power].size(); ++I) {
      for (size_t J = 1; J < Divisors.size(); ++J)
        Result[Power][I] -= Divisors[J] * Result[Power + J][I];
      Result[Power][I] /= Divisors[0];
    }
  }
  return Result;
}

/// Where moduli are close, waiting for a lead to win would take too long. The
/// coefficients of its eigenvalue ρ can cover those of a smaller λ at all
/// steps, as C(k, i)·|λ|ᵏ⁻ⁱ·(ρ − |λ|)ⁱ ≤ ρᵏ.
void Cone::addAim(const Face &Which, Aim Wanted, RowBuilder &Rows) const {
  const Chain &C = *Which.Of;
  const ChainTerm &Top = C.Terms[Which.Top];
  std::vector<RowBuilder::Values> Leads = coefficients(C, Top.Eigenvalue, Rows);
  if (Leads.empty())
    return;
  for (size_t Power = 0; Power < Top.Power; ++Power)
    Rows.positive(Leads[Power]);
  if (Wanted != Aim::WinsAtOnce)
    return;
  Ball Rho = E.Spec->root(Top.Eigenvalue).ball(Rows.precision());
  for (size_t I = Which.Top + 1; I < C.Terms.size() && !Rows.Work.exhausted();
       ++I) {
    size_t Lambda = C.Terms[I].Eigenvalue;
    if (Lambda == Top.Eigenvalue || C.Terms[I].Power > 0)
      continue;
    Ball Gap = Rho - E.Spec->root(Lambda).ball(Rows.precision()).abs();
    // A much smaller eigenvalue fades within a few steps.
    if ((Gap * 4 - Rho).sign() > 0)
      continue;
    std::vector<RowBuilder::Values> Others = coefficients(C, Lambda, Rows);
    for (size_t Power = 0; Power < Others.size(); ++Power) {
      size_t Against = std::min(Power, Top.Power);
      if (Gap.sign() > 0 && Gap.isAccurate(8))
        for (Ball &Value : Others[Power])
          Value /= Gap.pow(Power - Against);
      Rows.dominates(Leads[Against], Others[Power], 2 * C.Terms.size());
    }
  }
}

bool Cone::contains(const IntegerVector &Z, Budget &Work) const {
  return Z.back().sign() > 0 &&
         std::all_of(Faces.begin(), Faces.end(), [&](const Face &Which) {
           const Rung &R = Which.First;
           size_t Bits = Ball::FirstPrecision + bits(Z) + bits(R.Lead->Rows);
           if (!Work.multiply(R.Lead->Rows.size() * (Z.size() + 8), Bits, Bits))
             return false;
           Ball Margin = R.Lead->at(Z, Bits);
           for (const AlgebraicForm &Wave : R.Waves)
             Margin -= Wave.at(Z, Bits).abs();
           return Margin.sign() > 0;
         });
}

std::optional<IntegerVector> Cone::enter(const Frame &F, Aim Wanted,
                                         size_t Bits, Budget &Work) const {
  bool Careful = Wanted != Aim::Inside;
  size_t Rank = F.Basis.size();
  size_t Depth = 1 + (Careful ? E.Spec->nilpotentSize() : 0);
  Budget Share(Work, 2);
  RowBuilder Builder(F, Bits, (Careful ? 3 : 1) * E.Spec->annihilator().bits(),
                     Share);
  for (const Face &Which : Faces) {
    if (Share.exhausted())
      return std::nullopt;
    const Rung &R = Which.First;
    RowBuilder::Values Lead = Builder.evaluate(*R.Lead);
    Builder.positive(Lead);
    for (const AlgebraicForm &Wave : R.Waves)
      Builder.dominates(Lead, Builder.evaluate(Wave), R.Waves.size());
    AlgebraicForm Early{&E.Spec->root(E.One), {Which.Of->Shifted.Row}};
    for (size_t Step = 0; Step < Depth && !Share.exhausted(); ++Step) {
      Builder.positive(Builder.evaluate(Early));
      Early.Rows[0] = Early.Rows[0] * E.Spec->matrix();
    }
    if (Careful)
      addAim(Which, Wanted, Builder);
  }
  IntegerMatrix Rows = Builder.Rows;
  if (!isDiscrete(Loop.domain())) {
    Rows.push_back(unitVector(Rank + 1, Rank - 1));
    Rows.back().back() = -1;
  }
  auto Found = solveInequalities(Rows, Share);
  // Far from the origin the rounding errors could pass for a solution.
  if (Found && Found->Feasible && Careful &&
      largest(Found->Point).bits() > Found->Denominator.bits() + Bits - 8) {
    for (size_t I = 0; I < 2 * Rank; ++I) {
      Rows.emplace_back(Rank + 1)[I / 2] = I % 2 ? 1 : -1;
      Rows.back().back() = Integer::powerOfTwo(Bits - 12);
    }
    Found = solveInequalities(std::move(Rows), Share);
  }
  if (!Found || !Found->Feasible)
    return std::nullopt;

  // At first any point of the cone will do; later the base must not matter.
  Integer Scale = 1;
  if (Careful)
    Scale = (largest(F.Base) + 1) * (4 * Rank) *
            ceilDiv(largest(Found->Point), Found->Denominator);
  for (size_t Limit = Bits + bits(F.Base) + Scale.bits() + 16;
       Scale.bits() < Limit && !Work.exhausted();
       Scale *= Integer::powerOfTwo(1 + Scale.bits() / 8)) {
    IntegerVector Nearest = F.at(rescale(Found->Point, Scale));
    if (!contains(Nearest, Work))
      continue;
    // A little further in, the leads win sooner.
    for (int64_t Extra : {1, 4, 16})
      if (IntegerVector Z = F.at(rescale(Found->Point, Scale * Extra));
          Loop.guardHolds(Z) && contains(Z, Work))
        return Z;
    return Nearest;
  }
  return std::nullopt;
}

} // namespace ant::engine
