//===- RealOrbit.cpp - What happens to one algebraic point ----------------===//

#include "RealOrbit.h"
#include "Sequence.h"

namespace ant::engine {

/// The most periods that are run one by one.
static constexpr int64_t MaxPeriodsToRun = 4096;

std::vector<RealAlgebraic> sumOf(const std::vector<Component> &Parts,
                                 const Spectrum &Spec) {
  std::vector<RealAlgebraic> Sum(Spec.matrix().size());
  for (const Component &Part : Parts)
    for (size_t I = 0; I < Sum.size(); ++I)
      Sum[I] += RealAlgebraic(Part.Vector[I], Spec.root(Part.Eigenvalue));
  return Sum;
}

std::optional<PolynomialVector>
shiftedImage(const Component &Part, const Spectrum &Spec, Budget &Work) {
  auto Image = multiply(Spec.matrix(), Part.Vector, Work);
  for (size_t I = 0; Image && I < Image->size(); ++I)
    (*Image)[I] = ((*Image)[I] - Polynomial::monomial(1) * Part.Vector[I]) %
                  Spec.root(Part.Eigenvalue).minimal();
  return Image;
}

/// The vectors (M − θ)ⁱ·v that are not zero, or nothing if they do not end.
static std::optional<std::vector<PolynomialVector>>
jordanChain(Component Part, const Spectrum &Spec, Budget &Work) {
  std::vector<PolynomialVector> Chain;
  while (!isZero(Part.Vector)) {
    std::optional<PolynomialVector> Next = shiftedImage(Part, Spec, Work);
    if (!Next || Chain.size() == Spec.factorOf(Part.Eigenvalue).Multiplicity)
      return std::nullopt;
    Chain.push_back(std::exchange(Part.Vector, std::move(*Next)));
  }
  return Chain;
}

/// A k from which \p Guard holds at every kth power of the matrix of \p Spec.
static std::optional<Integer>
settlingIndex(const GuardRow &Guard, const std::vector<Component> &Parts,
              const std::vector<std::vector<PolynomialVector>> &Chains,
              Spectrum &Spec, Budget &Work) {
  std::vector<Sequence::Pole> Poles;
  for (size_t I = 0; I < Parts.size(); ++I) {
    Sequence::Pole P{Parts[I].Eigenvalue, {}, {}};
    for (size_t J = Chains[I].size(); J-- > 0;) {
      auto Value = multiply({Guard.Row}, Chains[I][J], Work);
      if (!Value)
        return std::nullopt;
      if (!P.Top.empty() || !isZero(*Value))
        P.Top.push_back(std::move(Value->front()));
    }
    if (P.Top.empty())
      continue;
    P.Bottom.resize(P.Top.size());
    P.Bottom[0] = Polynomial(1);
    Poles.push_back(std::move(P));
  }
  Sequence Values(Spec, std::move(Poles), Work);
  if (Values.tail() == Sequence::Tail::Zero && !Guard.Strict)
    return 0;
  for (Integer First = 1; Values.settles() && !Work.exhausted(); First *= 2)
    if (Values.isPositiveFrom(First))
      return First;
  return std::nullopt;
}

std::optional<size_t> stepsUntilSettled(System &Loop, const Integer &Period,
                                        std::vector<Component> Parts,
                                        Budget &Work) {
  Spectrum *Spec = Loop.spectrum(Period, Work);
  if (!Spec)
    return std::nullopt;
  size_t Settled = 0;
  Integer Horizon = Period;
  for (size_t Step = 0; Step < Horizon; ++Step) {
    std::vector<std::vector<PolynomialVector>> Chains;
    for (size_t I = 0; Step < Period && I < Parts.size(); ++I) {
      auto Chain = jordanChain(Parts[I], *Spec, Work);
      if (!Chain)
        return std::nullopt;
      Chains.push_back(std::move(*Chain));
    }
    for (const GuardRow &Guard : Loop.guards()) {
      if (Step < Period) {
        auto First = settlingIndex(Guard, Parts, Chains, *Spec, Work);
        if (!First || *First > MaxPeriodsToRun)
          return std::nullopt;
        Horizon = std::max(Horizon, *First * Period);
      }
      RealAlgebraic Value;
      for (const Component &Part : Parts)
        if (auto Product = multiply({Guard.Row}, Part.Vector, Work))
          Value += RealAlgebraic(Product->front(), Spec->root(Part.Eigenvalue));
      std::optional<int> Sign = Value.sign(Work);
      if (!Sign || Work.exhausted())
        return std::nullopt;
      if (!Guard.accepts(*Sign))
        Settled = Step + 1;
    }
    for (Component &Part : Parts) {
      auto Next = multiply(Loop.update(), Part.Vector, Work);
      if (!Next)
        return std::nullopt;
      Part.Vector = std::move(*Next);
    }
  }
  return Settled;
}

} // namespace ant::engine
