//===- AntSet.cpp - The ANT set as nested conditions ----------------------===//

#include "AntSet.h"

namespace ant::engine {

AntSet::AntSet(const Expansion &E, const Descent &D, bool OverReals,
               Budget &Work)
    : E(E), D(D), OverReals(OverReals) {
  for (size_t I = 0; I < E.Chains.size(); ++I)
    for (size_t Position = 0; Position < D.Top[I]; ++Position)
      vanish(E.Chains[I], E.Chains[I].Terms[Position], Common, Vanishing, Work);
  Vanishing.erase(
      std::remove_if(Vanishing.begin(), Vanishing.end(),
                     [](const AlgebraicForm &F) { return F.isRational(); }),
      Vanishing.end());
  for (const IntegerVector &Row : Common.Span.rows())
    Vanishing.push_back({&E.Spec->root(E.One), {Row}});
}

/// All forms of a simple eigenvalue are multiples of one.
const IntegerMatrix *AntSet::identity(const Chain &C,
                                      const ChainTerm &T) const {
  return E.Spec->factorOf(T.Eigenvalue).Dimension == 1 ? nullptr
                                                       : &E.form(C, T);
}

bool AntSet::isKnownZero(const Chain &C, const ChainTerm &T,
                         const Knowledge &K) const {
  return K.DeadFactors.count(E.factorOf(T)) ||
         K.Zero.count({identity(C, T), T.Eigenvalue});
}

void AntSet::vanish(const Chain &C, const ChainTerm &T, Knowledge &K,
                    std::vector<AlgebraicForm> &Out, Budget &Work) const {
  if (isKnownZero(C, T, K))
    return;
  const Root &Theta = E.Spec->root(T.Eigenvalue);
  const IntegerMatrix *Identity = identity(C, T);
  IntegerMatrix Rows = E.form(C, T);
  if (OverReals) {
    K.Zero.insert({Identity, T.Eigenvalue});
    const auto &All = E.Spec->eigenvalues();
    for (size_t I = 0; I < All.size(); ++I)
      if (All[I].Factor == E.factorOf(T) && !K.Zero.count({Identity, I})) {
        K.Span.reduce(Rows, Work);
        if (!isZero(Rows))
          Out.push_back({&Theta, std::move(Rows)});
        return;
      }
  }
  if (!Identity) {
    K.DeadFactors.insert(E.factorOf(T));
    // The other factors' product at M has the same rows. They are short where
    // this factor is most of the spectrum.
    if (Theta.degree() > 2 && 4 * Theta.degree() > 3 * Rows[0].size())
      Rows = (E.Spec->annihilator() / Theta.minimal())
                 .at(E.Spec->matrix(), Work)
                 .value_or(IntegerMatrix());
  }
  RowSpace News;
  for (IntegerVector &Row : Rows) {
    IntegerMatrix Reduced = only(std::move(Row));
    K.Span.reduce(Reduced, Work);
    News.add(std::move(Reduced[0]), Work);
  }
  for (const IntegerVector &Row : News.rows()) {
    K.Span.add(Row, Work);
    Out.push_back({&Theta, only(Row)});
  }
  if (OverReals)
    Out.erase(std::remove_if(Out.begin(), Out.end(),
                             [&](const AlgebraicForm &F) {
                               return !F.isRational() &&
                                      F.Theta->minimal() == Theta.minimal() &&
                                      (!Identity ||
                                       K.Span.contains(F.Rows, Work));
                             }),
              Out.end());
}

/// Scales the lead and its waves to their true proportions.
Rung AntSet::mixedRung(const Chain &C, size_t Position, const Knowledge &K,
                       Budget &Work) const {
  const ChainTerm &Lead = C.Terms[Position];
  std::vector<const ChainTerm *> Terms;
  std::vector<RationalVector> Stacked;
  for (size_t I = Position; I <= Position + Lead.Waves; ++I) {
    const ChainTerm &T = C.Terms[I];
    const Root &Theta = E.Spec->root(T.Eigenvalue);
    size_t Degree = Theta.degree();
    const Polynomial &Divisor = E.Spec->factorOf(T.Eigenvalue).Slope;
    if (isKnownZero(C, T, K) ||
        !Work.multiply(8 * Degree * Degree * E.form(C, T)[0].size(),
                       Degree * Divisor.bits(), bits(E.form(C, T)) + 64))
      continue;
    // The factor j!·λʲ has the same modulus for all of them.
    Polynomial Factor = Divisor.inverseModulo(Theta.minimal()) *
                        Rational(Theta.isReal() ? 1 : 2);
    Stacked.resize(Stacked.size() + Degree);
    for (const Polynomial &Entry : columnsAsPolynomials(E.form(C, T))) {
      Polynomial Scaled = Entry * Factor % Theta.minimal();
      for (size_t Power = 0; Power < Degree; ++Power)
        Stacked[Stacked.size() - Degree + Power].push_back(Scaled[Power]);
    }
    Terms.push_back(&T);
  }
  IntegerMatrix Rows = clearDenominators(Stacked);
  K.Span.reduce(Rows, Work);

  Rung R;
  auto Next = Rows.begin();
  for (const ChainTerm *T : Terms) {
    const Root &Theta = E.Spec->root(T->Eigenvalue);
    AlgebraicForm Form{&Theta, IntegerMatrix(Next, Next + Theta.degree())};
    Next += Theta.degree();
    if (isZero(Form.Rows))
      continue;
    if (T == &Lead) {
      R.Lead = std::move(Form);
      continue;
    }
    R.Waves.push_back(std::move(Form));
    // Baker's theorem, which Sequence uses on the rim, needs algebraic points.
    bool IsLast = Position + Lead.Waves + 1 == C.Terms.size();
    if (R.Waves.size() > 1 || !E.Spec->isAperiodic(T->Eigenvalue))
      R.Border = Rung::Rim::Wide;
    else if (Lead.Power > 0 || (OverReals && !IsLast))
      R.Border = Rung::Rim::Doubtful;
  }
  return R.Lead ? R : Rung();
}

/// The sign of a form that is a multiple of the homogeneous coordinate.
static std::optional<int> constantSign(const AlgebraicForm &Form) {
  const IntegerVector &Row = Form.Rows[0];
  if (Form.isRational() &&
      std::all_of(Row.begin(), Row.end() - 1,
                  [](const Integer &X) { return X.isZero(); }))
    return Row.back().sign();
  return std::nullopt;
}

Ladder AntSet::ladder(size_t Index, size_t MaxRungs, Budget &Work) const {
  const Chain &C = E.Chains[Index];
  Knowledge K = Common;
  Ladder Result;
  for (size_t I = D.Top[Index]; I < C.Terms.size() && !Work.exhausted(); ++I) {
    const ChainTerm &T = C.Terms[I];
    const Root &Theta = E.Spec->root(T.Eigenvalue);
    if (isKnownZero(C, T, K))
      continue;
    Rung R;
    if (T.Waves > 0) {
      R = mixedRung(C, I, K, Work);
    } else if (Theta.isPositive()) {
      IntegerMatrix Rows = E.form(C, T);
      K.Span.reduce(Rows, Work);
      if (E.orientation(T.Eigenvalue) < 0)
        for (IntegerVector &Row : Rows)
          Row = -std::move(Row);
      if (!isZero(Rows))
        R.Lead = {&Theta, std::move(Rows)};
    }
    std::optional<int> Constant = R.Lead ? constantSign(*R.Lead) : std::nullopt;
    if (Constant && (R.Waves.empty() || *Constant < 0)) {
      Result.End = *Constant > 0;
      return Result;
    }
    if (R.Lead || Result.Rungs.empty())
      Result.Rungs.push_back(std::move(R));
    if (Constant || Result.Rungs.size() == MaxRungs)
      return Result;
    vanish(C, T, K, Result.Rungs.back().Zero, Work);
  }
  Result.End = !C.Shifted.Strict;
  return Result;
}

std::optional<std::vector<Ladder>> AntSet::ladders(Budget &Work) const {
  std::vector<Ladder> All(1);
  All[0].Rungs.emplace_back().Zero = Vanishing;
  All[0].End = true;
  for (size_t I = 0; I < E.Chains.size() && !Work.exhausted(); ++I)
    All.push_back(ladder(I, SIZE_MAX, Work));
  // Whoever asks for them will print them, or walk them more than once.
  for (const Ladder &L : All)
    for (const Rung &R : L.Rungs)
      for (const AlgebraicForm &Form : R.Zero)
        Work.spend(Form.Rows.size() * Form.Rows[0].size() *
                   (Form.isRational() ? 16 : 256 + 4 * bits(Form.Rows)));
  if (Work.exhausted())
    return std::nullopt;
  return All;
}

} // namespace ant::engine
