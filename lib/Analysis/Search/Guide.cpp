//===- Guide.cpp - How far each block is from a search's aim --------------===//

#include "Search/Guide.h"

#include "IR/Recursion.h"
#include "Run/Machine.h"

#include "llvm/Analysis/LoopInfo.h"

using namespace llvm;

namespace ant {

Guide::Guide(const Loop &Target, ArrayRef<Function *> Leading)
    : Target(Target), Leading(Leading.begin(), Leading.end()) {
  const Function *Holder = Target.getHeader()->getParent();
  this->Leading.insert(Holder);
  this->Leading.insert(&originalOf(*Holder));
}

const Guide::Distances &Guide::distancesIn(const Function &F, Aim Towards) {
  auto [Entry, IsNew] = Known.try_emplace({&F, Towards});
  Distances &Far = Entry->second;
  if (!IsNew)
    return Far;
  auto CallsLeading = [&](const Instruction &I) {
    const auto *Call = dyn_cast<CallBase>(&I);
    if (Call && Call->isIndirectCall())
      return any_of(Leading, [&](const Function *Target) {
        return Target != &F &&
               Target->getFunctionType() == Call->getFunctionType();
      });
    return Call && Call->getCalledFunction() != &F &&
           Leading.contains(Call->getCalledFunction());
  };
  std::vector<const BasicBlock *> Queue;
  for (const BasicBlock &Block : F)
    if (Towards == Aim::Return
            ? isa<ReturnInst>(Block.getTerminator())
            : &Block == Target.getHeader() ||
                  (Towards == Aim::Loop && any_of(Block, CallsLeading))) {
      Far[&Block] = 0;
      Queue.push_back(&Block);
    }
  for (size_t I = 0; I < Queue.size(); ++I)
    for (const BasicBlock *Before : predecessors(Queue[I]))
      if ((Towards != Aim::NextRound || Target.contains(Before)) &&
          Far.try_emplace(Before, Far.lookup(Queue[I]) + 1).second)
        Queue.push_back(Before);
  return Far;
}

std::optional<unsigned> Guide::distance(const Machine &M,
                                        const BasicBlock &Block) {
  constexpr unsigned Detour = 10'000;
  const Function &F = *Block.getParent();
  bool IsInLoop = M.loopDepth() == M.depth(),
       IsBelowLoop = M.loopDepth() != 0 && !IsInLoop;
  unsigned Extra = 0;
  for (Aim Towards : {Aim::NextRound, Aim::Loop, Aim::Return}) {
    if (Towards == Aim::NextRound ? !IsInLoop
        : Towards == Aim::Loop    ? IsBelowLoop || !leadsThere(F)
                                  : M.depth() == 1)
      continue;
    const Distances &Far = distancesIn(F, Towards);
    if (auto Found = Far.find(&Block); Found != Far.end())
      return Extra + Found->second;
    Extra += Detour;
  }
  return std::nullopt;
}

} // namespace ant
