//===- Counted.cpp - Loops that ScalarEvolution bounds --------------------===//
///
/// \file
/// ScalarEvolution counts `while (x > 0) x++` up to its overflow, and takes
/// `i != n` to be met because missing it would overflow. We accept its count
/// only where the counter moves towards its bound, or wraps by right.
///
//===----------------------------------------------------------------------===//

#include "Prove/ProofRules.h"

#include "IR/LoopTests.h"
#include "IR/PreparedModule.h"
#include "IR/Reach.h"

#include "llvm/Analysis/LoopInfo.h"
#include "llvm/Analysis/ScalarEvolution.h"
#include "llvm/Analysis/ScalarEvolutionExpressions.h"
#include "llvm/IR/Dominators.h"

using namespace llvm;

namespace ant {

static bool wrapsByRight(const Value *Counter, const Loop &L) {
  auto IsPlainSum = [](const Value *V) {
    const auto *Sum = dyn_cast<BinaryOperator>(V);
    return Sum && !Sum->hasPoisonGeneratingFlags() &&
           (Sum->getOpcode() == Instruction::Add ||
            Sum->getOpcode() == Instruction::Sub) &&
           isa<ConstantInt>(Sum->getOperand(1));
  };
  if (IsPlainSum(Counter))
    Counter = cast<User>(Counter)->getOperand(0);
  const auto *Phi = dyn_cast<PHINode>(Counter);
  if (!Phi || Phi->getParent() != L.getHeader())
    return false;
  const Value *Next = Phi->getIncomingValueForBlock(L.getLoopLatch());
  return IsPlainSum(Next) && cast<User>(Next)->getOperand(0) == Phi;
}

/// The loop goes on while `Counter Stays Bound`, which \p Exiting tests.
static bool reaches(Value *Counter, CmpInst::Predicate Stays, Value *Bound,
                    const BasicBlock *Exiting, const Loop &L,
                    ScalarEvolution &Evolution) {
  const auto *Recurrence = dyn_cast<SCEVAddRecExpr>(Evolution.getSCEV(Counter));
  if (!Recurrence || Recurrence->getLoop() != &L ||
      !Evolution.isLoopInvariant(Evolution.getSCEV(Bound), &L))
    return false;
  const auto *Step =
      dyn_cast<SCEVConstant>(Recurrence->getStepRecurrence(Evolution));
  if (!Step)
    return false;
  // No value passes the edge of its type.
  if (const auto *Limit = dyn_cast<ConstantInt>(Bound))
    if (ConstantRange::makeExactICmpRegion(Stays, Limit->getValue())
            .isFullSet())
      return false;
  auto HasCount = [&] {
    return !isa<SCEVCouldNotCompute>(Evolution.getExitCount(&L, Exiting));
  };
  if (ICmpInst::isEquality(Stays))
    return wrapsByRight(Counter, L) && HasCount();
  if (Step->getAPInt().isNegative() !=
      (ICmpInst::isGT(Stays) || ICmpInst::isGE(Stays)))
    return false;
  // The count itself costs a look at every branch before the loop, and is not
  // needed where the counter cannot wrap on its way.
  return (CmpInst::isSigned(Stays) && Recurrence->hasNoSignedWrap()) ||
         (CmpInst::isStrictPredicate(Stays) &&
          Step->getAPInt().abs().isOne()) ||
         HasCount();
}

/// Whether an exit that every iteration passes has a trip count that does not
/// rest on signed overflow.
static bool isCounted(const Loop &L, ScalarEvolution &Evolution,
                      const DominatorTree &Dominators) {
  if (!L.getLoopLatch())
    return false;
  SmallVector<BasicBlock *, 4> Exiting;
  L.getExitingBlocks(Exiting);
  return any_of(Exiting, [&](BasicBlock *Block) {
    auto [Test, Stays] = exitTestOf(L, *Block);
    if (!Test || !Dominators.dominates(Block, L.getLoopLatch()))
      return false;
    Value *Left = Test->getOperand(0), *Right = Test->getOperand(1);
    return reaches(Left, Stays, Right, Block, L, Evolution) ||
           reaches(Right, CmpInst::getSwappedPredicate(Stays), Left, Block, L,
                   Evolution);
  });
}

std::optional<Proof> proveCounted(LoopInquiry &Q) {
  const Loop *L = Q.findLoop();
  if (!L || !isCounted(*L, Q.Code.get<ScalarEvolutionAnalysis>(Q.F),
                       Q.Code.get<DominatorTreeAnalysis>(Q.F)))
    return std::nullopt;
  return Proof{{}, {"counted loop"}};
}

std::optional<Proof> proveUnreached(LoopInquiry &Q) {
  if (!isUnreached(Q.F))
    return std::nullopt;
  return Proof{{}, {"no entry leads to its function"}};
}

std::optional<Proof> proveNoSecondIteration(LoopInquiry &Q) {
  return Q.findLoop() ? std::nullopt : std::optional(Proof());
}

} // namespace ant
