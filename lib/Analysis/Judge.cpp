//===- Judge.cpp - The order in which the rules are tried -----------------===//
///
/// \file
/// Cheap proofs come first, then the search for a hang that no contract
/// excuses, then costly proofs, and last the hangs that one does excuse. A
/// lower effort leaves steps out, but runs the rest in the same way.
///
//===----------------------------------------------------------------------===//

#include "Judge.h"

#include "Program.h"
#include "Prover.h"
#include "Refuter.h"

using namespace llvm;

namespace ant {

/// The proofs of a function's loops share their invariants.
struct Judge::Proofs {
  Proofs(Program &Code, Function &F, SolverContext &Solvers, const Loop *Region)
      : Shared(Code, F, Solvers, Region), Rules(Shared.Facts) {}
  Case Shared;
  Prover Rules;
};

Judge::Judge(Program &Code, Function &F, SolverContext &Solvers,
             const AnalysisOptions &Options)
    : Code(Code), F(F), Solvers(Solvers), Options(Options) {}

Judge::~Judge() = default;

/// Null for a regular function, else the largest regular loop around \p L.
const Loop *Judge::regionOf(const Loop &L) {
  if (Code.isRegular(F))
    return nullptr;
  const Loop *Region = &L;
  while (Region->getParentLoop() && Code.isRegular(*Region->getParentLoop()))
    Region = Region->getParentLoop();
  return Region;
}

Judge::Proofs &Judge::proofsIn(const Loop *Region) {
  std::unique_ptr<Proofs> &Known = ByRegion[Region];
  if (!Known)
    Known = std::make_unique<Proofs>(Code, F, Solvers, Region);
  return *Known;
}

void Judge::decide(const Loop &L, LoopResult &Result) {
  if (!Code.isRegular(F) && !Code.isRegular(L))
    return giveUp(Result, Obstacle::IrregularFlow);
  const Loop *Region = regionOf(L);
  Case Own(Code, F, Solvers, Region);
  Refuter Hangs(
      Own, L,
      [&](const Loop &Other) {
        return proofsIn(Region).Rules.alwaysEnds(Other);
      },
      Options, Result);
  bool Multiplies = Hangs.hasMultipliedCounter();
  if (Options.Wanted == Effort::LikelyHangs && !Multiplies) {
    if (!Hangs.findOrdinaryHang())
      giveUp(Result, Obstacle::NotAsked);
    return;
  }

  Proofs &P = proofsIn(Region);
  std::optional<Proof> Evidence = P.Rules.proveCheaply(L);
  // A proof may bound a value in memory by its type, where a witness sees it
  // overflow. Both are right, and the witness says more.
  LoopFacts &Facts = P.Shared.Facts;
  if ((!Evidence ||
       Facts.slice(L).parts() != Facts.slice(L, {}, true).parts()) &&
      Hangs.findOrdinaryHang())
    return;
  if (!Evidence)
    Evidence = P.Rules.proveThoroughly(L);
  if (Evidence) {
    P.Shared.explain(L, Result).proof(*Evidence);
    if (Multiplies)
      Hangs.findOverflow();
    return;
  }
  if (Options.Wanted != Effort::LikelyHangs && Hangs.findExcusedHang())
    return;
  if (Options.Wanted != Effort::Proofs)
    return giveUp(Result, Obstacle::NotAsked);
  Obstacle Why = P.Rules.obstacle(L);
  if (Why != Obstacle::LinkedStructure && Hangs.findDetachedHang())
    Why = Obstacle::UnmodelledWay;
  giveUp(Result, Why);
}

void Judge::describeModel(const Loop &L, LoopResult &Result) {
  if (!Code.isRegular(L))
    return;
  Case Own(Code, F, Solvers, regionOf(L));
  Own.explain(L, Result).model(Own.Facts.slice(L), Solvers);
}

} // namespace ant
