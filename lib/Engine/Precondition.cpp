//===- Precondition.cpp - The non-terminating set -------------------------===//

#include "Precondition.h"

#include <tuple>

namespace ant::engine {

/// The points that the update maps into \p F.
static Formula preimage(const Formula &F, const System &Loop) {
  return F.map([&](const LinearAtom &Atom) {
    return Formula(LinearAtom::fromRow(Atom.row() * Loop.update(), Atom.Rel));
  });
}

static std::vector<Formula> guardsOf(const System &Loop) {
  std::vector<Formula> Guards;
  for (const GuardRow &Guard : Loop.guards())
    Guards.push_back(Guard.formula());
  return Guards;
}

Formula firstSteps(const System &Loop, size_t Depth) {
  std::vector<Formula> Steps = {Formula::all(guardsOf(Loop))};
  while (Steps.size() < Depth)
    Steps.push_back(preimage(Steps.back(), Loop));
  return Formula::all(std::move(Steps));
}

bool isGuardClosed(const System &Loop, FormulaSolver &Solver) {
  Formula Inside = firstSteps(Loop, 1);
  for (const Formula &Guard : guardsOf(Loop))
    if (Formula Leaves = !preimage(Guard, Loop);
        !(Leaves == !Guard) && !Solver.refutes({&Inside, &Leaves}))
      return false;
  return true;
}

bool exitsLate(const System &Loop, const std::vector<Ladder> &Ladders,
               size_t Depth, FormulaSolver &Solver, Budget &Work) {
  std::vector<Formula> Steps = guardsOf(Loop);
  size_t Passed = Depth * Steps.size();
  for (size_t I = 0; I < Passed; ++I) {
    if (Steps[I].kind() == Formula::Kind::Atom &&
        !Loop.payForStep(Steps[I].atom().Coefficients, Work))
      return false;
    Steps.push_back(preimage(Steps[I], Loop));
  }
  Formula Inside = interiorOf(Ladders);
  FormulaSolver::Conjunction Parts = {&Inside};
  for (size_t I = 0; I < Passed; ++I)
    Parts.push_back(&Steps[I]);
  return std::any_of(Steps.begin() + Passed, Steps.end(),
                     [&](const Formula &Last) {
                       Formula Leaves = !Last;
                       Parts.resize(Passed + 1);
                       Parts.push_back(&Leaves);
                       return Solver.check(Parts) == FormulaSolver::Status::Sat;
                     });
}

std::optional<Formula> findClosedSet(const System &Loop,
                                     const std::vector<Ladder> &Ladders,
                                     size_t MaxDepth, FormulaSolver &Solver,
                                     Budget &Work) {
  Formula Invariant = boundOf(Ladders, Bound::Invariant);
  std::vector<Formula> Frontier = guardsOf(Loop);
  Formula Passed = Formula::all(Frontier);
  for (size_t Depth = 1; Depth <= MaxDepth; ++Depth) {
    // Once the next step of a guard is implied, all its later ones are.
    std::vector<Formula> Open;
    for (const Formula &Guard : Frontier) {
      if (Guard.kind() == Formula::Kind::Atom &&
          !Loop.payForStep(Guard.atom().Coefficients, Work))
        return std::nullopt;
      Formula Next = preimage(Guard, Loop);
      Formula Leaves = !Next;
      if (!(Next == Guard) && !Solver.refutes({&Passed, &Leaves, &Invariant}))
        Open.push_back(std::move(Next));
    }
    if (Open.empty()) {
      Formula Set = Formula::all({std::move(Passed), std::move(Invariant)});
      if (Loop.domain() != Domain::Real || isLinear(Ladders))
        return Set;
      // Without its irrational equalities the bound may not be invariant.
      Formula Leaves = !preimage(Set, Loop);
      return Solver.refutes({&Set, &Leaves}) ? std::optional(Set)
                                             : std::nullopt;
    }
    Frontier = Open;
    Open.insert(Open.begin(), std::move(Passed));
    Passed = Formula::all(std::move(Open));
  }
  return std::nullopt;
}

/// About how many characters \p F takes in print.
static size_t lengthOf(const Formula &F) {
  size_t Length = 0;
  for (const Formula &Part : F.operands())
    Length += 4 + lengthOf(Part);
  if (F.kind() != Formula::Kind::Atom)
    return Length;
  for (const Integer &X : F.atom().Coefficients)
    Length += X.isZero() ? 0 : 6 + X.bits() * 3 / 10;
  return Length + F.atom().Constant.bits() * 3 / 10;
}

static std::vector<Formula> conjunctsOf(const Formula &F) {
  return F.kind() == Formula::Kind::And ? F.operands() : only(F);
}

static bool isEquation(const Formula &F) {
  return F.kind() == Formula::Kind::Atom && F.atom().Rel == Relation::Equal;
}

Formula findOuterBound(const System &Loop, const std::vector<Ladder> &Ladders,
                       size_t MaxLength) {
  constexpr size_t Depth = 2;
  Formula Steps = firstSteps(Loop, Depth);
  if (MaxLength == 0)
    return Formula::all({std::move(Steps), boundOf(Ladders, Bound::Outer)});

  // Each further lead speaks only of the points where those before it vanish.
  Formula Ant = outerBoundOf(Ladders, 1);
  size_t Length = lengthOf(Steps), Longest = 0;
  bool Fits = Length + lengthOf(Ant) <= MaxLength / 2;
  for (const Ladder &L : Ladders)
    Longest = std::max(Longest, L.Rungs.size());
  for (size_t Leads = 2; Fits && Leads <= Longest; ++Leads) {
    Formula Finer = outerBoundOf(Ladders, Leads);
    if (Length + lengthOf(Finer) > MaxLength / 2)
      break;
    Ant = std::move(Finer);
  }
  if (Fits)
    return Formula::all({std::move(Steps), std::move(Ant)});

  std::vector<Formula> Kept = guardsOf(Loop), Offered = conjunctsOf(Ant);
  Length = lengthOf(Formula::all(Kept));
  for (size_t I = 0, Guards = Kept.size(); I < Guards; ++I)
    Offered.push_back(preimage(Kept[I], Loop));
  std::vector<std::tuple<bool, size_t, size_t>> Order;
  Order.reserve(Offered.size());
  for (size_t I = 0; I < Offered.size(); ++I)
    Order.emplace_back(!isEquation(Offered[I]), lengthOf(Offered[I]), I);
  std::sort(Order.begin(), Order.end());
  for (auto [IsWide, Own, Index] : Order) {
    if (Length + Own > MaxLength)
      continue;
    Length += Own;
    Kept.push_back(std::move(Offered[Index]));
    // An equation leaves only a hyperplane to speak of.
    if (!IsWide)
      break;
  }
  return Formula::all(std::move(Kept));
}

} // namespace ant::engine
