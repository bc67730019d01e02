//===- Witness.cpp - Rational points that never exit ----------------------===//
///
/// \file
/// The smallest points of the lattice that ANT spans are tried first. After
/// that, the ladders that the eigenvalue one leads are a query in linear
/// integer arithmetic. The other leads are homogeneous and independent of
/// those, so they make an open cone, and any long enough lattice vector in it
/// can be added to the query's answer.
///
//===----------------------------------------------------------------------===//

#include "Witness.h"
#include "Orbit.h"
#include "ant/Algebra/Inequalities.h"

namespace ant::engine {

namespace {
using Point = std::optional<IntegerVector>;

/// The points Base + y·Basis for integer vectors y.
struct Frame {
  IntegerVector Base;
  IntegerMatrix Basis;

  IntegerVector at(const IntegerVector &Y) const {
    IntegerVector Z = Base;
    for (size_t I = 0; I < Y.size(); ++I)
      addMultiple(Z, Y[I], Basis[I]);
    return Z;
  }
};

class RationalSearch {
public:
  RationalSearch(System &Loop, const Expansion &E, const Descent &D,
                 const AntSet &Set, unsigned MaxPeriod, Budget &Work)
      : Loop(Loop), E(E), D(D), Set(Set), MaxPeriod(MaxPeriod), Work(Work) {}

  WitnessSearch run(const FormulaSolver::Backup &Z3);

private:
  bool certify(const IntegerVector &Z, Budget &Share);
  bool accept(const IntegerVector &Z, Budget &Share);
  Point trySmallPoints(const Frame &F);
  Point settle(IntegerVector Z);
  Point shrink(const Frame &F, IntegerVector Z);

  IntegerMatrix coneRows(const Frame &F, size_t Bits, size_t Depth);
  bool isInCone(const IntegerVector &Z);
  Point enterCone(const Frame &F, size_t Bits, size_t Depth);
  Point searchCone(const Frame &F);

  System &Loop;
  const Expansion &E;
  const Descent &D;
  const AntSet &Set;
  unsigned MaxPeriod;
  Budget &Work;
  /// The first rungs that make up the open cone, and their chains.
  std::vector<std::pair<Rung, const Chain *>> Cone;
};
} // namespace

bool RationalSearch::certify(const IntegerVector &Z, Budget &Share) {
  Budget Part(Share, 2);
  return Orbit(Loop, Z, MaxPeriod, Part).runsForever();
}

bool RationalSearch::accept(const IntegerVector &Z, Budget &Share) {
  return Z.back().sign() > 0 && Loop.guardHolds(Z) && certify(Z, Share);
}

/// Visits the vectors that are zero before \p From, and whose other entries
/// have absolute values that add up to \p Norm, until \p Visit returns true.
static bool visitSphere(IntegerVector &Y, size_t From, int Norm,
                        const std::function<bool()> &Visit) {
  if (Norm == 0)
    return Visit();
  for (size_t I = From; I < Y.size(); ++I) {
    for (int Size = Norm; Size > 0; --Size)
      for (int Value : {Size, -Size}) {
        Y[I] = Value;
        if (visitSphere(Y, I + 1, Norm - Size, Visit))
          return true;
      }
    Y[I] = 0;
  }
  return false;
}

Point RationalSearch::trySmallPoints(const Frame &F) {
  Budget Share(Work, 4);
  size_t Rank = F.Basis.size(), Left = 40 + 2 * Rank;
  IntegerVector Y(Rank);
  Point Found;
  auto Visit = [&] {
    if (IntegerVector Z = F.at(Y); accept(Z, Share))
      Found = std::move(Z);
    return Found || --Left == 0;
  };
  for (int Norm = 0; !visitSphere(Y, 0, Norm, Visit) && Rank > 0;)
    ++Norm;
  Y.assign(Rank, 1);
  if (!Found)
    Visit();
  return Found;
}

/// Moves a point of ANT on until it is a witness.
Point RationalSearch::settle(IntegerVector Z) {
  constexpr unsigned SingleSteps = 1024;
  Budget Share(Work, 3);
  IntegerVector Candidate = Z;
  size_t Run = 0, Wanted = Loop.size();
  for (unsigned Step = 0; Step < SingleSteps && Loop.payForStep(Z, Share);
       ++Step) {
    Run = Loop.guardHolds(Z) ? Run + 1 : 0;
    if (Run == Wanted) {
      if (certify(Candidate, Share))
        return Candidate;
      Wanted *= 2;
    }
    Z = Loop.update() * Z;
    if (Run == 0) {
      makePrimitive(Z);
      Candidate = Z;
    }
  }
  for (auto Jump = power(Loop.update(), SingleSteps, Share); Jump;
       Jump = multiply(*Jump, *Jump, Share)) {
    Z = *Jump * Z;
    makePrimitive(Z);
    if (accept(Z, Share))
      return Z;
  }
  return std::nullopt;
}

static Integer largest(const IntegerVector &V) {
  Integer Most;
  for (const Integer &X : V)
    Most = std::max(Most, abs(X));
  return Most;
}

/// The integer vector nearest to \p Y when scaled to the given size.
static IntegerVector rescale(IntegerVector Y, const Integer &Size) {
  Integer Most = largest(Y);
  if (!Most.isZero())
    for (Integer &X : Y)
      X = roundDiv(X * Size, Most);
  return Y;
}

/// A smaller witness in about the same direction, or else \p Z.
Point RationalSearch::shrink(const Frame &F, IntegerVector Z) {
  if (bits(Z) <= 3)
    return Z;
  // Reducing (Z − Base, 0) by the rows (Basis[i], −eᵢ) leaves its coordinates.
  Budget Share(Work, 4);
  size_t Size = Z.size(), Rank = F.Basis.size();
  RowSpace Span;
  for (size_t I = 0; I < Rank; ++I) {
    IntegerVector Row = F.Basis[I];
    Row.resize(Size + Rank + 1);
    Row[Size + I] = -1;
    Span.add(std::move(Row), Share);
  }
  IntegerMatrix Offset = {Z};
  addMultiple(Offset[0], -1, F.Base);
  Offset[0].resize(Size + Rank + 1);
  Offset[0].back() = 1;
  Span.reduce(Offset, Share);
  IntegerVector Y(Offset[0].begin() + Size, Offset[0].end() - 1);
  Integer Most = largest(Y);
  for (Integer Scale = 1; Scale < Most && !Share.exhausted();
       Scale *= Scale.bits() < 12 ? 2 : 16) {
    IntegerVector Smaller = F.at(rescale(Y, Scale));
    if (largest(Smaller) < largest(Z) && accept(Smaller, Share))
      return Smaller;
  }
  return Z;
}

/// Rows over the frame's coordinates, of about \p Bits bits, that ask for a
/// point well inside the cone where the first \p Depth steps pass too.
IntegerMatrix RationalSearch::coneRows(const Frame &F, size_t Bits,
                                       size_t Depth) {
  IntegerMatrix Rows;
  auto Add = [&](const std::vector<Ball> &Values) {
    int64_t Magnitude = INT32_MIN;
    for (const Ball &Value : Values)
      Magnitude = std::max(Magnitude, Value.magnitude());
    IntegerVector &Row = Rows.emplace_back();
    for (const Ball &Value : Values)
      Row.push_back(Value.scaledFloor(static_cast<int64_t>(Bits) - Magnitude));
    Row.push_back(-Integer::powerOfTwo(Bits));
  };
  auto OnBasis = [&](const AlgebraicForm &Form) {
    size_t Precision = Bits + Ball::FirstPrecision;
    std::vector<Ball> Values;
    Work.multiply(F.Basis.size() * Form.Rows.size() * (Loop.size() + 8),
                  bits(Form.Rows), Precision);
    for (const IntegerVector &V : F.Basis)
      Values.push_back(Form.at(V, Precision));
    return Values;
  };
  for (const auto &[R, C] : Cone) {
    std::vector<Ball> Lead = OnBasis(*R.Lead);
    Add(Lead);
    // A modulus is at most twice the larger of its two parts.
    int64_t Weight = 2 * R.Waves.size();
    for (const AlgebraicForm &Form : R.Waves) {
      std::vector<Ball> Wave = OnBasis(Form);
      for (auto Part : {&Ball::real, &Ball::imaginary})
        for (int64_t Factor : {Weight, -Weight}) {
          std::vector<Ball> Values = Lead;
          for (size_t I = 0; I < Values.size(); ++I)
            Values[I] += (Wave[I].*Part)() * Factor;
          Add(Values);
        }
    }
    AlgebraicForm Early{&E.Spec->root(E.One), {C->Shifted.Row}};
    for (size_t Step = 0; Step < Depth && !Work.exhausted(); ++Step) {
      Add(OnBasis(Early));
      Early.Rows[0] = Early.Rows[0] * E.Spec->matrix();
    }
  }
  return Rows;
}

bool RationalSearch::isInCone(const IntegerVector &Z) {
  return Z.back().sign() > 0 &&
         std::all_of(Cone.begin(), Cone.end(), [&](const auto &Entry) {
           const Rung &R = Entry.first;
           size_t Bits = Ball::FirstPrecision + bits(Z) + bits(R.Lead->Rows);
           Work.multiply(R.Lead->Rows.size() * (Z.size() + 8), Bits, Bits);
           Ball Margin = R.Lead->at(Z, Bits);
           for (const AlgebraicForm &Wave : R.Waves)
             Margin -= Wave.at(Z, Bits).abs();
           return Margin.sign() > 0;
         });
}

/// A point of ANT, by a linear program with rounded coefficients.
Point RationalSearch::enterCone(const Frame &F, size_t Bits, size_t Depth) {
  IntegerMatrix Rows = coneRows(F, Bits, Depth);
  size_t Rank = F.Basis.size();
  if (!isDiscrete(Loop.domain())) {
    // The last vector of the frame is the one with a homogeneous coordinate.
    Rows.push_back(unitVector(Rank + 1, Rank - 1));
    Rows.back().back() = -1;
  }
  // Far from the origin the rounding errors could pass for a solution.
  for (size_t I = 0; Depth > 1 && I < 2 * Rank; ++I) {
    Rows.emplace_back(Rank + 1)[I / 2] = I % 2 ? 1 : -1;
    Rows.back().back() = Integer::powerOfTwo(Bits / 2);
  }
  Budget Share(Work, 2);
  auto Found = solveInequalities(std::move(Rows), Share);
  if (!Found || !Found->Feasible)
    return std::nullopt;
  size_t Limit = Bits + bits(F.Base) + 16;
  for (Integer Scale = 1; Scale.bits() < Limit && !Work.exhausted();
       Scale *= Integer::powerOfTwo(1 + Scale.bits() / 8))
    if (isInCone(F.at(rescale(Found->Point, Scale)))) {
      // A little further in, the leads win sooner.
      for (int64_t Extra : {1, 4, 16})
        if (IntegerVector Z = F.at(rescale(Found->Point, Scale * Extra));
            Loop.guardHolds(Z) && isInCone(Z))
          return Z;
      return F.at(rescale(Found->Point, Scale));
    }
  return std::nullopt;
}

Point RationalSearch::searchCone(const Frame &F) {
  if (Cone.empty())
    return isDiscrete(Loop.domain()) ? settle(F.Base) : settle(F.Basis.back());
  constexpr size_t MaxBits = 1 << 16;
  for (size_t Bits = 24, Depth = 1; Bits < MaxBits && !Work.exhausted();
       Bits *= 2, Depth = std::min(2 * Depth, Loop.size() + 1))
    if (Point Z = enterCone(F, Bits, Depth))
      if (Point Settled = settle(std::move(*Z)))
        return Settled;
  return std::nullopt;
}

static WitnessSearch found(const Point &Z) {
  WitnessSearch Result;
  if (!Z)
    return Result;
  Result.Point.emplace();
  for (size_t I = 0; I + 1 < Z->size(); ++I)
    Result.Point->emplace_back(Rational((*Z)[I], Z->back()));
  return Result;
}

WitnessSearch RationalSearch::run(const FormulaSolver::Backup &Z3) {
  bool Discrete = isDiscrete(Loop.domain());
  IntegerMatrix Fixed = Set.equalities().rows();
  std::optional<Lattice> L = Lattice::kernel(Fixed, Loop.size(), Work);
  if (!L)
    return {};
  if (Discrete && L->Origin.back() != 1)
    return {std::nullopt, true};
  Frame Whole{L->Origin, L->Basis};
  if (Point Z = trySmallPoints(Whole))
    return found(Z);

  std::vector<Ladder> Query(1);
  Query[0].Rungs.emplace_back().Zero = Set.vanishing();
  Query[0].End = true;
  size_t Equalities = Fixed.size();
  for (size_t I = 0; I < E.Chains.size(); ++I) {
    const Chain &C = E.Chains[I];
    if (D.Top[I] == C.Terms.size())
      continue;
    if (Discrete && C.Terms[D.Top[I]].Eigenvalue == E.One) {
      Query.push_back(Set.ladder(I, SIZE_MAX, Work));
      for (const Rung &R : Query.back().Rungs)
        for (const AlgebraicForm &Form : R.Zero)
          Fixed.push_back(Form.Rows[0]);
    } else if (Ladder Top = Set.ladder(I, 1, Work); !Top.Rungs.empty()) {
      Cone.emplace_back(std::move(Top.Rungs[0]), &C);
    }
  }
  if (Work.exhausted())
    return {};

  if (!Discrete) {
    Whole.Basis.push_back(
        std::exchange(Whole.Base, IntegerVector(Loop.size())));
    Point Z = searchCone(Whole);
    return found(Z ? shrink(Whole, std::move(*Z)) : Z);
  }
  Frame Open = Whole;
  if (Fixed.size() > Equalities) {
    Formula Condition = boundOf(Query, Bound::Invariant);
    FormulaSolver::Outcome Model =
        FormulaSolver(Loop.size() - 1, true, Work, Z3).solve({&Condition});
    if (Model.Result != FormulaSolver::Status::Sat)
      return {std::nullopt, Model.Result == FormulaSolver::Status::Unsat};
    for (size_t I = 0; I < Model.Point.size(); ++I)
      Open.Base[I] = Model.Point[I].numerator();
    // The cone's directions must leave the query's forms alone.
    Fixed.push_back(unitVector(Loop.size(), Loop.size() - 1));
    if (L = Lattice::kernel(Fixed, Loop.size(), Work); !L)
      return {};
    Open.Basis = std::move(L->Basis);
  }
  Point Z = searchCone(Open);
  return found(Z ? shrink(Whole, std::move(*Z)) : Z);
}

WitnessSearch findRationalWitness(System &Loop, const Expansion &E,
                                  const Descent &D, const AntSet &Set,
                                  const FormulaSolver::Backup &Z3,
                                  unsigned MaxPeriod, Budget &Work) {
  return RationalSearch(Loop, E, D, Set, MaxPeriod, Work).run(Z3);
}

} // namespace ant::engine
