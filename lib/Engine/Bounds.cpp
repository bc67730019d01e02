//===- Bounds.cpp - Rational bounds on the ANT set ------------------------===//

#include "Bounds.h"

namespace ant::engine {

size_t rungCount(const std::vector<Ladder> &Ladders) {
  size_t Count = 0;
  for (const Ladder &L : Ladders)
    Count += L.Rungs.size();
  return Count;
}

bool isLinear(const std::vector<Ladder> &Ladders) {
  for (const Ladder &L : Ladders)
    for (const Rung &R : L.Rungs)
      if ((R.Lead && !R.Lead->isRational()) || !R.Waves.empty() ||
          !std::all_of(R.Zero.begin(), R.Zero.end(),
                       [](const AlgebraicForm &F) { return F.isRational(); }))
        return false;
  return true;
}

static Formula atom(IntegerVector Row, Relation Rel) {
  return Formula(LinearAtom::fromRow(std::move(Row), Rel));
}

/// Unlike braces, this does not copy them.
static std::vector<Formula> both(Formula First, Formula Second) {
  std::vector<Formula> Parts(2);
  Parts[0] = std::move(First);
  Parts[1] = std::move(Second);
  return Parts;
}

/// Rational rows of which a real \p Form is a combination with positive
/// weights: its values at the corners of a simplex around (θ, θ², …). There are
/// none if they would be too many to be of use.
static IntegerMatrix surround(const AlgebraicForm &Form) {
  constexpr size_t MaxDegree = 6;
  size_t Degree = Form.Rows.size();
  if (Degree > MaxDegree)
    return {};
  Ball Theta = Form.Theta->ball(
      Ball::FirstPrecision + Form.Theta->height(Polynomial::monomial(Degree)));
  std::vector<RationalVector> Corners(Degree, {1});
  for (size_t I = 1; I < Degree; ++I) {
    Ball Power = Theta.pow(I);
    Rational Slack(1, 256), Low, High;
    if (Degree == 2) {
      Low = simplestBetween(Power.lower() - Slack, Power.lower());
      High = simplestBetween(Power.upper(), Power.upper() + Slack);
    } else {
      Low = Slack * (Power.lower() / Slack).floor();
      High = Slack * (Power.upper() / Slack).ceil();
    }
    for (size_t Corner = 0; Corner < Degree; ++Corner)
      Corners[Corner].push_back(Corner == I ? Low + (High - Low) * (Degree - 1)
                                            : Low);
  }
  IntegerMatrix Rows;
  for (const IntegerVector &Corner : clearDenominators(Corners))
    Rows.push_back(Corner * Form.Rows);
  return Rows;
}

/// A bound on the points where the real form Sign·Form stands in \p Rel to
/// zero.
static Formula compareBound(const AlgebraicForm &Form, int Sign, Relation Rel,
                            Bound Side) {
  IntegerMatrix Rows = Form.isRational()          ? Form.Rows
                       : Side == Bound::Invariant ? IntegerMatrix()
                                                  : surround(Form);
  if (Rows.empty())
    return Formula(Side != Bound::Inner);
  std::vector<Formula> Parts;
  for (const IntegerVector &Row : Rows)
    Parts.push_back(atom(Sign > 0 ? Row : -Row, Rel));
  return Side == Bound::Inner ? Formula::all(std::move(Parts))
                              : Formula::any(std::move(Parts));
}

static Formula zeroBound(const AlgebraicForm &Form, Bound Side) {
  std::vector<Formula> Parts;
  if (Form.isRational() || Side == Bound::Inner)
    for (const IntegerVector &Row : Form.Rows)
      Parts.push_back(atom(Row, Relation::Equal));
  else if (Form.Theta->isReal())
    for (int Sign : {1, -1})
      Parts.push_back(compareBound(Form, Sign, Relation::GreaterEqual, Side));
  return Formula::all(std::move(Parts));
}

/// A bound on the points where the lead of \p R outweighs \p Wave. The wave of
/// a quadratic root has a rational real part and a rational multiple of a
/// square root as its imaginary part, which bound its modulus from both sides.
static Formula waveBound(const Rung &R, const AlgebraicForm &Wave, Bound Side) {
  bool Inner = Side == Bound::Inner;
  if (Side == Bound::Invariant || !R.Lead->isRational() ||
      Wave.Rows.size() != 2 || Wave.Theta->isReal())
    return Inner ? zeroBound(Wave, Side) : Formula(true);
  Ball Height = Wave.Theta->ball(Ball::FirstPrecision).imaginary();
  Rational Real = -Wave.Theta->minimal()[1] / 2, Slack = Height.lower() / 16;
  Rational Imaginary =
      Inner ? simplestBetween(Height.upper(), Height.upper() + Slack)
            : simplestBetween(Height.lower() - Slack, Height.lower());
  // The weights of the lead and of the wave's two rows.
  Rational Share = Inner ? Rational(1, R.Waves.size())
                         : Rational(R.Border == Rung::Rim::Wide ? 2 : 1);
  std::vector<RationalVector> Weights;
  for (int Sign : {1, -1}) {
    Weights.push_back({Share, Sign, Real * Sign + (Inner ? Imaginary : 0)});
    Weights.push_back(Inner
                          ? RationalVector{Share, Sign, Real * Sign - Imaginary}
                          : RationalVector{Share, 0, Imaginary * Sign});
  }
  IntegerMatrix Rows = {R.Lead->Rows[0], Wave.Rows[0], Wave.Rows[1]};
  std::vector<Formula> Parts;
  for (const IntegerVector &Weight : clearDenominators(Weights))
    Parts.push_back(atom(Weight * Rows,
                         Inner ? Relation::Greater : Relation::GreaterEqual));
  return Formula::all(std::move(Parts));
}

static Formula rungBound(const Rung &R, Formula Rest, Bound Side) {
  auto Next = [&](size_t FirstZero) {
    std::vector<Formula> Parts;
    for (size_t I = FirstZero; I < R.Zero.size() && !Rest.isFalse(); ++I)
      Parts.push_back(zeroBound(R.Zero[I], Side));
    Parts.push_back(std::move(Rest));
    return Formula::all(std::move(Parts));
  };
  if (!R.Lead)
    return Next(0);
  std::vector<Formula> Parts =
      only(compareBound(*R.Lead, 1, Relation::Greater, Side));
  for (const AlgebraicForm &Wave : R.Waves)
    Parts.push_back(waveBound(R, Wave, Side));
  Formula Wins = Formula::all(std::move(Parts));
  if (!R.Lead->isRational() || R.Zero.empty() ||
      (!R.Waves.empty() && Side != Bound::Invariant))
    return Formula::any(both(std::move(Wins), Next(0)));

  // `a >= 0 && (a > 0 || …)` simplifies better than `a > 0 || (a == 0 && …)`.
  Formula Below = Next(1), Weak = atom(R.Lead->Rows[0], Relation::GreaterEqual);
  if (Below.isTrue())
    return Weak;
  if (Below.isFalse() || Side == Bound::Readable)
    return Formula::any(
        both(std::move(Wins),
             Formula::all(both(zeroBound(R.Zero[0], Side), std::move(Below)))));
  return Formula::all(both(
      std::move(Weak), Formula::any(both(std::move(Wins), std::move(Below)))));
}

/// The outer bound of \p R where nothing is known of the rungs below it.
static Formula lastRungBound(const Rung &R) {
  std::vector<Formula> Parts =
      only(compareBound(*R.Lead, 1, Relation::GreaterEqual, Bound::Outer));
  for (const AlgebraicForm &Wave : R.Waves)
    Parts.push_back(waveBound(R, Wave, Bound::Outer));
  return Formula::all(std::move(Parts));
}

/// A bound from the rungs of \p L before \p End, where \p Rest follows them.
static Formula climb(const Ladder &L, size_t End, Formula Rest, Bound Side) {
  while (End-- > 0)
    Rest = rungBound(L.Rungs[End], std::move(Rest), Side);
  return Rest;
}

/// The position of the first lead. Only the first rung may lack one.
static size_t firstLead(const Ladder &L) {
  return !L.Rungs.empty() && !L.Rungs.front().Lead ? 1 : 0;
}

Formula boundOf(const std::vector<Ladder> &Ladders, Bound Side) {
  std::vector<Formula> Parts;
  Parts.reserve(Ladders.size());
  for (const Ladder &L : Ladders)
    Parts.push_back(climb(L, L.Rungs.size(), Formula(L.End), Side));
  return Formula::all(std::move(Parts));
}

Formula interiorOf(const std::vector<Ladder> &Ladders) {
  std::vector<Formula> Parts;
  Parts.reserve(Ladders.size());
  for (const Ladder &L : Ladders) {
    size_t Top = firstLead(L);
    Parts.push_back(
        climb(L, Top,
              Top == L.Rungs.size()
                  ? Formula(L.End)
                  : compareBound(*L.Rungs[Top].Lead, 1, Relation::Greater,
                                 Bound::Invariant),
              Bound::Invariant));
  }
  return Formula::all(std::move(Parts));
}

Formula outerBoundOf(const std::vector<Ladder> &Ladders, size_t Leads) {
  std::vector<Formula> Parts;
  Parts.reserve(Ladders.size());
  for (const Ladder &L : Ladders) {
    size_t Last = firstLead(L) + Leads - 1;
    Parts.push_back(
        Last + 1 < L.Rungs.size()
            ? climb(L, Last, lastRungBound(L.Rungs[Last]), Bound::Outer)
            : climb(L, L.Rungs.size(), Formula(L.End), Bound::Outer));
  }
  return Formula::all(std::move(Parts));
}

} // namespace ant::engine
