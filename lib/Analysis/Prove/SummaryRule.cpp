//===- SummaryRule.cpp - The proof rules again, seeing through calls ------===//
///
/// \file
/// Summaries cost more than the rest of a model, and make its terms larger. So
/// they are used only for the loops that are left, in a model of their own.
/// `while (in->at < in->size) skip(in);` gets here, and is ranked by
/// `in->size - in->at` once the summary of `skip` shows that the cursor rises.
///
//===----------------------------------------------------------------------===//

#include "Prove/ProofRules.h"

#include "IR/CallTargets.h"
#include "IR/PreparedModule.h"
#include "Model/LoopShapes.h"

#include "llvm/Support/SaveAndRestore.h"
#include "llvm/Support/TimeProfiler.h"

#include <array>

using namespace llvm;

namespace ant {

ProofRule proveByFallingGuard, proveVectorWalk, proveByRanking, proveInContext,
    proveScan, provePathByPath;
LimitRule findGrowingBound;

using Outline = std::array<size_t, 4>;

/// Tells apart nearly all loops that two models see differently.
static Outline outlineOf(LoopInquiry &Q) {
  LoopFacts &Facts = Q.proofs().Facts;
  Transition T = Facts.slice(Q.loop());
  size_t Variables = T.State.size(), Size = sizeOf(T.parts());
  if (T.isTooLarge() || followsLinks(Facts.Model, T))
    return {Variables, Size, 0, 0};
  T = Facts.sketch([&] { return Facts.transition(Q.loop(), Scope::Local); });
  return {Variables, Size, sizeOf({T.Inner}), sizeOf({T.Context})};
}

/// Whether a call has left an unknown value in the loop or on the way to it.
static bool dependsOnCalls(LoopFacts &Facts, const Loop &L) {
  Transition T = Facts.slice(L);
  if (!T.isTooLarge() && !followsLinks(Facts.Model, T))
    T = Facts.sketch([&] { return Facts.transition(L, Scope::Local); });
  std::vector<Term> Parts = T.parts();
  Parts.insert(Parts.end(), {T.Inner, T.Context});
  return any_of(symbolsOf(Parts), [&](Term Part) {
    return is_contained({UnknownReason::CalleeResult,
                         UnknownReason::OpaqueResult,
                         UnknownReason::CallWrites},
                        obstacleOf(Facts.Model.symbol(Part)).Why);
  });
}

/// Whether what stands in the way is code that no summary covers.
static bool restsOnUnknownCode(LoopInquiry &Q) {
  Obstacle Found = findUnknownReason(Q);
  if (!Found.Call)
    return false;
  const Function *Culprit =
      Found.Behind.value_or(CallPlace::of(*Found.Call)).Callee;
  return Culprit ? !hasUsableBody(*Culprit)
                 : Found.Behind || targetsOf(Q.Code, *Found.Call).empty();
}

static std::optional<Proof> tryEach(LoopInquiry &Q,
                                    ArrayRef<ProofRule *> Rules) {
  for (ProofRule *Try : Rules)
    if (std::optional<Proof> Found = Try(Q))
      return Found;
  return std::nullopt;
}

static std::optional<Proof> proveDeeply(LoopInquiry &Q) {
  SaveAndRestore KeepsReason(Q.RanOutOfBudget);
  Q.useSummaries(&budget::DeepSummaries);
  std::optional<Proof> Found =
      tryEach(Q, {proveByFallingGuard, proveVectorWalk, proveByRanking,
                  proveInContext, proveScan, provePathByPath});
  if (!Found)
    Q.useSummaries(&budget::Summaries);
  return Found;
}

/// Whether a callee does exact arithmetic on what may be a variable of \p T,
/// which that model bounds by its type.
static bool mayBeRaised(FunctionModel &Model, const Loop &L,
                        const Transition &T) {
  SmallPtrSet<const MDNode *, 4> Tags;
  for (Term Part : symbolsOf(T.Next))
    if (const Symbol &Info = Model.symbol(Part);
        Info.Why == UnknownReason::CallWrites && Info.mayGrow())
      if (const auto *Load = dyn_cast_or_null<LoadInst>(Info.Source))
        Tags.insert(Load->getMetadata(LLVMContext::MD_tbaa));
  return !Tags.empty() && any_of(L.blocks(), [&](const BasicBlock *Block) {
    return any_of(*Block, [&](const Instruction &I) {
      return isa<CallBase>(I) &&
             any_of(Model.Code.writes().of(I, Runs::ThatReturn, {}).Writes,
                    [&](const Write &Next) {
                      return Next.Grows && Tags.contains(Next.Tag);
                    });
    });
  });
}

/// Whether some guard of \p T gains as much in each iteration as it loses.
static bool outrunsCounter(LoopFacts &Facts, const Transition &T) {
  Solver S(Facts.Solvers, budget::Ranking);
  return any_of(T.guards(), [&](Term Guard) {
    return LinearForm(Guard).Summands.size() > 1 && !T.hasLocals(Guard) &&
           S.proves(T.Context && T.relation(), ge(T.change(Guard), 0));
  });
}

/// In `for (i = 0; i < list->size; i++) append(list)`, -i is a ranking function
/// only because an `int` that is not known fits its type.
std::optional<UnknownReason> findRaisedBound(LoopInquiry &Q) {
  const Loop &L = Q.loop();
  if (Q.Options.Wanted != Effort::Proofs ||
      !mayBeRaised(Q.proofs().Model, L, Q.proofs().Facts.slice(L)))
    return std::nullopt;
  Q.useSummaries(&budget::Summaries);
  LoopFacts &Facts = Q.proofs().Facts;
  Facts.renewBudget();
  bool IsVoid = !Facts.slice(L).isTooLarge() &&
                outrunsCounter(Facts, Facts.transition(L, Scope::Local)) &&
                !tryEach(Q, {proveByRanking, proveInContext});
  Q.useSummaries(nullptr);
  return IsVoid ? std::optional(UnknownReason::CallWrites) : std::nullopt;
}

std::optional<Proof> proveWithSummaries(LoopInquiry &Q) {
  TimeTraceScope Phase("ANT summaries");
  LoopFacts &Plain = Q.proofs().Facts;
  Transition Bare = Plain.slice(Q.loop());
  Q.FollowsLinks = followsLinks(Plain.Model, Bare);
  if (onlyFollowsLinks(Plain.Model, Bare) || !dependsOnCalls(Plain, Q.loop()))
    return std::nullopt;
  bool MayGrow = findGrowingBound(Q).has_value();
  Outline Tried = outlineOf(Q);
  // The reason comes from this model too.
  Q.useSummaries(&budget::Summaries);
  if (MayGrow)
    return std::nullopt;

  std::optional<Proof> Found;
  if (outlineOf(Q) != Tried) {
    Found = tryEach(Q, {proveByFallingGuard, proveVectorWalk, proveByRanking});
    if (!Found && !restsOnUnknownCode(Q))
      Found = tryEach(Q, {proveInContext, proveScan});
  }
  return Found || !Q.Code.IsDeep || Q.FollowsLinks ? Found : proveDeeply(Q);
}

} // namespace ant
