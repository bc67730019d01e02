//===- Accesses.cpp - What a loop assumes of the pointers it uses ---------===//

#include "Model/Accesses.h"

#include "Calls/Callees.h"
#include "Calls/Library.h"

#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Operator.h"

using namespace llvm;

namespace ant {

/// A pointer that must point into an object for \p I to be defined, or null.
static const Value *accessedBy(const Instruction &I) {
  if (isa<CallBase>(I) && scansText(cast<CallBase>(I)))
    return I.getOperand(0);
  if (const auto *Call = dyn_cast<CallBase>(&I))
    for (unsigned Index = 0; Index < Call->arg_size(); ++Index)
      if (Call->getParamDereferenceableBytes(Index) != 0 &&
          isa<GetElementPtrInst, PHINode>(Call->getArgOperand(Index)))
        return Call->getArgOperand(Index);
  return getLoadStorePointerOperand(&I);
}

Term accessesAreValid(FunctionModel &Model, const Loop &L,
                      const TermSet *Only) {
  std::vector<Term> Facts;
  for (const BasicBlock *Block : L.blocks()) {
    // Of an inner loop's accesses, those of its last iteration count.
    const Loop *Own = Model.Loops.getLoopFor(Block);
    if (Own != &L && (Only || Own->getHeader() != Block))
      continue;
    for (const Instruction &I : *Block) {
      const Value *Pointer = accessedBy(I);
      if (!Pointer || Facts.size() >= 16)
        continue;
      Term Loaded = Model.knownTerm(&I);
      if (Only && (Loaded.isNull() || none_of(symbolsOf({Loaded}), [&](Term S) {
                     return Only->count(S) != 0;
                   })))
        continue;
      Term Address = Model.view(Pointer, false);
      if (none_of(symbolsOf({Address}),
                  [&](Term S) { return Model.ownerOf(S) == Own; }))
        continue;
      // No object takes up a quarter of a 64-bit address space.
      unsigned Bits = Model.bitsOf(Pointer->getType());
      Term Valid = le(Address, Integer::powerOfTwo(Bits)) && ge(Address, 0);
      Term Offset = Address - Model.view(getUnderlyingObject(Pointer), false);
      if (Bits >= 64)
        Valid = Valid && within(Offset, Interval::ofType(Bits - 1, true));
      Facts.push_back(implies(Model.pathWithin(&L, Block), Valid));
    }
  }
  return Model.Terms.all(Facts);
}

/// Whether \p F reads a byte through a pointer that it also steps.
static bool scansBytes(const Function &F) {
  return any_of(instructions(F), [](const Instruction &I) {
    const Value *Cursor = isa<LoadInst>(I) && I.getType()->isIntegerTy(8)
                              ? I.getOperand(0)
                              : nullptr;
    return isa_and_nonnull<PHINode, LoadInst>(Cursor) &&
           any_of(Cursor->users(), [](const User *U) {
             return isa<GEPOperator>(U) && cast<GEPOperator>(U)->isInBounds();
           });
  });
}

Term cursorsAreValid(FunctionModel &Model, const Loop &L, const Transition &T) {
  std::vector<Term> Facts;
  auto Scans = [&](const Instruction &I) {
    const Function *Callee =
        isa<CallBase>(I) ? cast<CallBase>(I).getCalledFunction() : nullptr;
    return Callee && !I.use_empty() && hasUsableBody(*Callee) &&
           scansBytes(*Callee);
  };
  if (Model.summaries() && T.hasLocals(T.Continues) &&
      any_of(L.blocks(), [&](const BasicBlock *Block) {
        return Model.Dominators.dominates(Block, L.getLoopLatch()) &&
               any_of(*Block, Scans);
      }))
    for (auto [Cursor, Next] : zip(T.State, T.Next))
      if (const Symbol &Info = Model.symbol(Cursor);
          Info.IsPointer && T.hasLocals(Next))
        Facts.push_back(within(Cursor, {0, Integer::powerOfTwo(Info.Bits)}));
  return Model.Terms.all(Facts);
}

} // namespace ant
