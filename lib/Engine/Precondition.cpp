//===- Precondition.cpp - The non-terminating set -------------------------===//

#include "Precondition.h"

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

} // namespace ant::engine
