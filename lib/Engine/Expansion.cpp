//===- Expansion.cpp - Each guard as a chain of terms ---------------------===//

#include "Expansion.h"

namespace ant::engine {

/// The rows of g·χ(t)/(t − M), by power of t.
static IntegerMatrix numerator(const IntegerVector &Guard, const Spectrum &Spec,
                               Budget &Work) {
  IntegerVector Chi = Spec.annihilator().numerators();
  size_t Size = Guard.size(), Bits = bits(Spec.matrix()), Cost = 0;
  for (const IntegerVector &Row : Spec.matrix())
    Cost += 2 + Size / 8 + Size - std::count(Row.begin(), Row.end(), 0);
  IntegerMatrix Rows(Chi.size() - 1);
  Rows.back() = Guard;
  for (size_t I = Rows.size() - 1; I > 0; --I) {
    if (!Work.multiply(Cost, bits(Rows[I]), Bits))
      return {};
    Rows[I - 1] = Rows[I] * Spec.matrix();
    addMultiple(Rows[I - 1], Chi[I], Guard);
  }
  return Rows;
}

/// The remainder of a polynomial whose coefficients are rows.
static IntegerMatrix remainder(const IntegerMatrix &Rows,
                               const IntegerVector &Monic, Budget &Work) {
  size_t Degree = Monic.size() - 1, Bits = bits(Monic);
  if (Degree == 1 && Bits * Rows.size() <= 128) {
    IntegerVector Powers(Rows.size(), 1);
    for (size_t I = 1; I < Powers.size(); ++I)
      Powers[I] = Powers[I - 1] * -Monic[0];
    Work.multiply(Rows.size() * Rows[0].size(), bits(Rows[0]), Bits);
    return only(Powers * Rows);
  }
  if (Degree == 1) {
    IntegerVector Sum = Rows.back();
    Integer Root = -Monic[0];
    for (size_t I = Rows.size() - 1;
         I-- > 0 && Work.multiply(Sum.size(), bits(Sum), Bits);)
      for (size_t J = 0; J < Sum.size(); ++J)
        (Sum[J] *= Root) += Rows[I][J];
    return only(std::move(Sum));
  }
  size_t Next = Rows.size() - std::min(Degree, Rows.size());
  IntegerMatrix Rest(Rows.begin() + Next, Rows.end());
  Rest.resize(Degree, IntegerVector(Rows[0].size()));
  IntegerVector Top(Rows[0].size());
  while (Next-- > 0 &&
         Work.multiply(Degree * Top.size(), bits(Rest.back()), Bits)) {
    std::swap(Top, Rest.back());
    std::rotate(Rest.begin(), Rest.end() - 1, Rest.end());
    Rest[0] = Rows[Next];
    for (size_t I = 0; I < Degree; ++I)
      addMultiple(Rest[I], -Monic[I], Top);
  }
  return Rest;
}

/// The Taylor coefficient of order \p Order, from the one before.
static IntegerMatrix nextTaylor(const IntegerMatrix &Rows, size_t Order) {
  IntegerMatrix Next(Rows.begin() + 1, Rows.end());
  for (size_t I = 0; I < Next.size(); ++I)
    for (Integer &X : Next[I])
      if (!X.isZero())
        X = truncDiv(X * (I + 1), Order);
  return Next;
}

static bool computeForms(Chain &C, const Spectrum &Spec, Budget &Work) {
  std::vector<IntegerMatrix> Taylor =
      only(numerator(C.Shifted.Row, Spec, Work));
  C.Forms.reserve(Spec.factors().size());
  for (const auto &[Minimal, Multiplicity, Dimension, Slope] : Spec.factors()) {
    std::vector<IntegerMatrix> &Forms = C.Forms.emplace_back();
    IntegerVector Monic = Minimal.numerators();
    for (size_t Order = 0; Order < Multiplicity && !Work.exhausted(); ++Order) {
      if (Order == Taylor.size())
        Taylor.push_back(nextTaylor(Taylor.back(), Order));
      IntegerMatrix Form = remainder(Taylor[Order], Monic, Work);
      if (!Forms.empty() || !isZero(Form))
        Forms.push_back(std::move(Form));
    }
    std::reverse(Forms.begin(), Forms.end());
  }
  return !Work.exhausted();
}

static std::vector<size_t> eigenvaluesIn(const Chain &C, const Spectrum &Spec) {
  std::vector<size_t> Present;
  Present.reserve(Spec.eigenvalues().size());
  for (size_t I = 0; I < Spec.eigenvalues().size(); ++I)
    if (!C.Forms[Spec.eigenvalues()[I].Factor].empty())
      Present.push_back(I);
  return Present;
}

static bool orderTerms(Chain &C, Spectrum &Spec, Budget &Work) {
  auto Count = [&](size_t Index) {
    return C.Forms[Spec.eigenvalues()[Index].Factor].size();
  };
  auto AddAll = [&](size_t Index) {
    for (size_t Power = Count(Index); Power-- > 0;)
      C.Terms.push_back({Index, Power});
  };
  C.Terms.clear();
  C.Terms.reserve(Spec.annihilator().degree());
  std::vector<size_t> Present = eigenvaluesIn(C, Spec), Level;
  // Those from Others to End are not positive, and have no place yet.
  auto Others =
      std::partition_point(Present.begin(), Present.end(),
                           [&](size_t I) { return Spec.root(I).isPositive(); });
  auto End = Present.end();
  for (auto Next = Present.begin(); Next != Others; ++Next) {
    size_t Rho = *Next, Powers = Count(Rho);
    auto Smaller = Others;
    Level.clear();
    for (auto Lambda = Others; Lambda != End; ++Lambda) {
      std::optional<int> Order = Spec.compareModulus(*Lambda, Rho, Work);
      if (!Order)
        return false;
      if (*Order > 0) {
        AddAll(*Lambda);
      } else if (*Order < 0) {
        *Smaller++ = *Lambda;
      } else {
        Level.push_back(*Lambda);
        Powers = std::max(Powers, Count(*Lambda));
      }
    }
    for (size_t Power = Powers; Power-- > 0;) {
      size_t Lead = C.Terms.size();
      if (Power < Count(Rho))
        C.Terms.push_back({Rho, Power});
      for (size_t Lambda : Level)
        if (Power < Count(Lambda))
          C.Terms.push_back({Lambda, Power});
      if (Power < Count(Rho))
        C.Terms[Lead].Waves = C.Terms.size() - Lead - 1;
    }
    End = Smaller;
  }
  std::for_each(Others, End, AddAll);
  return true;
}

/// All but the order of the terms.
static std::optional<Expansion>
expand(System &Loop, std::vector<size_t> GuardPeriods, Budget &Work) {
  Expansion E;
  for (size_t Period : GuardPeriods)
    E.Period = lcm(E.Period, Period);
  E.GuardPeriods = std::move(GuardPeriods);
  E.Spec = Loop.spectrum(E.Period, Work);
  if (!E.Spec)
    return std::nullopt;
  E.One = E.Spec->indexOf(E.Spec->matrix().back().back());
  E.Chains.reserve(E.GuardPeriods.size());
  for (size_t G = 0; G < E.GuardPeriods.size(); ++G) {
    for (size_t Residue = 0; Residue < E.GuardPeriods[G]; ++Residue) {
      GuardRow Shifted = Residue ? E.Chains.back().Shifted : Loop.guards()[G];
      if (Residue > 0) {
        Shifted.Row = Shifted.Row * Loop.update();
        makePrimitive(Shifted.Row);
      }
      E.Chains.push_back({G, Residue, std::move(Shifted), {}, {}});
      if (!computeForms(E.Chains.back(), *E.Spec, Work))
        return std::nullopt;
    }
  }
  return E;
}

std::optional<Expansion> Expansion::draft(System &Loop, size_t Guards,
                                          Budget &Work) {
  return expand(Loop, std::vector<size_t>(Guards, 1), Work);
}

bool Expansion::needsPeriod() const {
  return std::any_of(Chains.begin(), Chains.end(), [&](const Chain &C) {
    return Spec->needsPeriod(eigenvaluesIn(C, *Spec));
  });
}

bool Expansion::order(Budget &Work) {
  return std::all_of(Chains.begin(), Chains.end(),
                     [&](Chain &C) { return orderTerms(C, *Spec, Work); });
}

bool Expansion::finish(System &Loop, unsigned MaxPeriod, Budget &Work) {
  // A period that is left in place shows as waves, which costs only exactness.
  std::vector<size_t> Periods;
  for (size_t I = needsPeriod() ? 0 : Chains.size(); I < Chains.size(); ++I)
    if (Integer Own = Spec->period(eigenvaluesIn(Chains[I], *Spec));
        Own <= MaxPeriod)
      Periods.push_back(*Own.toInt64());
  if (!Periods.empty() && Periods.size() == Chains.size()) {
    Budget Share(Work, 2);
    if (auto Unrolled = expand(Loop, std::move(Periods), Share))
      *this = std::move(*Unrolled);
  }
  return order(Work);
}

} // namespace ant::engine
