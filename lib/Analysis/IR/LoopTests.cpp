//===- LoopTests.cpp - Where the body of a loop begins --------------------===//

#include "IR/LoopTests.h"

#include "ant/Analysis/Attributes.h"

#include "llvm/Analysis/LoopInfo.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/Instructions.h"

using namespace llvm;

namespace ant {

using Positions = DenseMap<const BasicBlock *, size_t>;

static BranchInst *findTest(const Loop &L, const Positions &Position,
                            const DominatorTree &Dominators) {
  SmallVector<BasicBlock *> Blocks(L.blocks()), Latches;
  sort(Blocks, [&](const BasicBlock *A, const BasicBlock *B) {
    return Position.at(A) < Position.at(B);
  });
  L.getLoopLatches(Latches);
  // A loop made of `goto` never has this, nor in C one without a condition.
  bool IsStatement = hasMustProgress(&L), HasEffects = false;
  for (BasicBlock *Block : Blocks) {
    HasEffects |=
        any_of(*Block, [](auto &I) { return I.mayHaveSideEffects(); });
    auto *Branch = dyn_cast<BranchInst>(Block->getTerminator());
    if (!Branch || !L.isLoopExiting(Block))
      continue;
    unsigned Stays = L.contains(Branch->getSuccessor(0)) ? 0 : 1;
    const BasicBlock *Exit = Branch->getSuccessor(1 - Stays);
    // The end of a `for`'s own variables stands right behind its condition.
    bool LeavesForEnd = Position.at(Exit) > Position.at(Blocks.back()) ||
                        (IsStatement && any_of(*Exit, [](const Instruction &I) {
                           return I.isLifetimeStartOrEnd();
                         }));
    bool HeadsBody =
        !L.isLoopLatch(Block) && all_of(Latches, [&](const BasicBlock *Latch) {
          return Dominators.dominates(Block, Latch);
        });
    return LeavesForEnd && HeadsBody && (IsStatement || !HasEffects) ? Branch
                                                                     : nullptr;
  }
  return nullptr;
}

void markLoopTests(Function &F, const LoopInfo &Loops,
                   const DominatorTree &Dominators) {
  if (Loops.empty())
    return;
  Positions Position;
  for (auto [Index, Block] : enumerate(F))
    Position[&Block] = Index;
  for (const Loop *L : Loops.getLoopsInPreorder())
    if (BranchInst *Test = findTest(*L, Position, Dominators))
      Test->setMetadata(TestMetadata, MDNode::get(F.getContext(), {}));
}

const BasicBlock *bodyTestOf(const Loop &L, const DominatorTree &Dominators) {
  const BasicBlock *Test = nullptr, *Latch = L.getLoopLatch();
  for (const DomTreeNode *Node = Latch ? Dominators[Latch] : nullptr; Node;
       Node = Node->getIDom()) {
    const BasicBlock *Block = Node->getBlock();
    if (Block->getTerminator()->getMetadata(TestMetadata))
      Test = L.isLoopExiting(Block) ? Block : nullptr;
    if (Block == L.getHeader())
      break;
    // That test was one of an inner statement, which need not be a loop in IR.
    if (Block->getName().starts_with("while.cond") ||
        Block->getName().starts_with("for.cond"))
      Test = nullptr;
  }
  return Test;
}

ExitTest exitTestOf(const Loop &L, const BasicBlock &Exiting) {
  const auto *Branch = dyn_cast<BranchInst>(Exiting.getTerminator());
  const auto *Test = Branch && Branch->isConditional()
                         ? dyn_cast<ICmpInst>(Branch->getCondition())
                         : nullptr;
  if (!Test)
    return {};
  return {Test, L.contains(Branch->getSuccessor(0))
                    ? Test->getPredicate()
                    : Test->getInversePredicate()};
}

} // namespace ant
