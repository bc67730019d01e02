//===- Limits.cpp - Why a loop gets no verdict ----------------------------===//

#include "Prove/ProofRules.h"

#include "Calls/Library.h"
#include "IR/LoopTests.h"
#include "IR/PreparedModule.h"
#include "Model/LoopShapes.h"
#include "Prove/Containers.h"

#include "llvm/Analysis/LoopInfo.h"
#include "llvm/IR/PatternMatch.h"

using namespace llvm;
using namespace llvm::PatternMatch;

namespace ant {

std::optional<UnknownReason> findIrregularEntry(LoopInquiry &Q) {
  if (!Q.IsNatural || Q.Code.callsSetjmp(Q.F))
    return UnknownReason::IrregularFlow;
  return std::nullopt;
}

std::optional<UnknownReason> findIrregularBody(LoopInquiry &Q) {
  if (!Q.Code.hasSimpleLoops(Q.F) &&
      !Q.Code.flowOf(Q.F).hasSimpleLoops(Q.loop()))
    return UnknownReason::IrregularFlow;
  return std::nullopt;
}

/// The address of a container's end or length, if \p Size rises with that.
static const Value *lengthFieldOf(const Value *Size) {
  while (isa<CastInst, AShrOperator>(Size) ||
         match(Size, m_CombineOr(m_Sub(m_Value(), m_Value()),
                                 m_SDiv(m_Value(), m_Value()))))
    Size = cast<User>(Size)->getOperand(0);
  const auto *Load = dyn_cast<LoadInst>(Size);
  return Load && is_contained(
                     {ContainerField::VectorEnd, ContainerField::StringLength},
                     containerFieldAt(Load->getPointerOperand()))
             ? Load->getPointerOperand()
             : nullptr;
}

/// Whether \p I calls a member that adds to the container that has \p Field.
static bool appendsTo(FunctionModel &Model, const Instruction &I,
                      const Value *Field) {
  const auto *Call = dyn_cast<CallBase>(&I);
  const Function *Callee = Call ? Call->getCalledFunction() : nullptr;
  return Callee && Callee->getName().starts_with("_ZNSt") &&
         !Call->arg_empty() &&
         Call->getArgOperand(0)->getType()->isPointerTy() &&
         Model.view(Call->getArgOperand(0), false) ==
             Model.view(cast<User>(Field)->getOperand(0), false) &&
         any_of(
             ArrayRef<StringRef>{"push_back", "emplace", "insert", "append",
                                 "resize"},
             [&](StringRef Verb) { return Callee->getName().contains(Verb); });
}

/// Whether \p L may change \p Field, other than by a step down.
static bool mayRaise(FunctionModel &Model, const Loop &L, const Value *Field) {
  return any_of(L.blocks(), [&](const BasicBlock *Block) {
    return any_of(*Block, [&](const Instruction &I) {
      const auto *Store = dyn_cast<StoreInst>(&I);
      if (!Store)
        return appendsTo(Model, I, Field);
      if (containerFieldAt(Store->getPointerOperand()) !=
              containerFieldAt(Field) ||
          Model.view(Store->getPointerOperand(), false) !=
              Model.view(Field, false))
        return false;
      const auto *Step = dyn_cast<GetElementPtrInst>(Store->getValueOperand());
      const auto *By =
          Step ? dyn_cast<ConstantInt>(Step->getOperand(1)) : nullptr;
      return !By || !By->isNegative();
    });
  });
}

/// In `for (i = 0; i < v.size(); i++) v.push_back(x)`, -i is a ranking function
/// only because a size fits its type. Memory runs out long before that.
std::optional<UnknownReason> findGrowingBound(LoopInquiry &Q) {
  if (dependsOnGrowth(Q) && !proveDespiteGrowth(Q))
    return UnknownReason::GrowingBound;
  // IR from elsewhere has the library's own fields.
  const Loop &L = Q.loop();
  SmallVector<BasicBlock *, 4> Exiting;
  L.getExitingBlocks(Exiting);
  for (const BasicBlock *Block : Exiting) {
    auto [Test, Stays] = exitTestOf(L, *Block);
    if (!Test)
      continue;
    for (unsigned Side : {0, 1}) {
      bool IsAbove =
          Stays == CmpInst::ICMP_NE ||
          (Side == 0 ? ICmpInst::isGT(Stays) || ICmpInst::isGE(Stays)
                     : ICmpInst::isLT(Stays) || ICmpInst::isLE(Stays));
      const Value *Field = lengthFieldOf(Test->getOperand(Side));
      if (IsAbove && Field && !L.isLoopInvariant(Test->getOperand(1 - Side)) &&
          mayRaise(Q.proofs().Model, L, Field))
        return UnknownReason::GrowingBound;
    }
  }
  return std::nullopt;
}

Obstacle findUnknownReason(LoopInquiry &Q) {
  const Loop &L = Q.loop();
  FunctionModel &Model = Q.proofs().Model;
  Transition T = Q.proofs().Facts.slice(L);
  if (dependsOnGrowth(Q))
    return {UnknownReason::GrowingBound};
  if (Q.FollowsLinks || followsLinks(Model, T))
    return {UnknownReason::LinkedStructure};
  // A proof may ignore the side exits, but seldom the loop's own test. In that,
  // it is the counters that must get on.
  Term Test = Model.entersBody(L);
  std::vector<Term> Counters = conjuncts(Test);
  erase_if(Counters, [&](Term Part) {
    return slack(Part).isNull() || !T.hasState(Part);
  });
  for (const std::vector<Term> &Parts : {Counters, {Test}})
    for (Through How : {Through::Values, Through::ValuesAndTests})
      if (Obstacle Found = findObstacle(Model, L, T, Parts, How);
          Found.Why <= UnknownReason::Aliasing)
        return Found;
  Obstacle First = findObstacle(Model, L, T, {T.Continues}, Through::Values);
  if (First.Why > UnknownReason::Aliasing)
    First = findObstacle(Model, L, T, {T.Continues}, Through::ValuesAndTests);
  if (Q.RanOutOfBudget || T.isTooLarge())
    First.prefer({UnknownReason::Budget});
  return First;
}

} // namespace ant
