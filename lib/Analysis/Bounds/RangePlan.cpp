//===- RangePlan.cpp - A function laid out for a run on ranges ------------===//

#include "Bounds/RangePlan.h"

#include "Floats/Precision.h"
#include "IR/LoopTests.h"
#include "IR/PreparedModule.h"

#include "llvm/ADT/PostOrderIterator.h"
#include "llvm/Analysis/CFG.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/GetElementPtrTypeIterator.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;

namespace ant {

RangePlan::RangePlan(PreparedModule &Code, Function &F, RangeMemory &Memory)
    : Loops(Code.get<LoopAnalysis>(F)), Memory(Memory),
      Dominators(Code.get<DominatorTreeAnalysis>(F)) {
  ReversePostOrderTraversal<const Function *> Order(&F);
  if (Code.callsSetjmp(F) || F.isPresplitCoroutine() ||
      containsIrreducibleCFG<const BasicBlock *>(Order, Loops))
    return;
  Members All;
  for (const BasicBlock *Next : Order) {
    const Loop *L = Loops.getLoopFor(Next);
    All[L].push_back(Next);
    if (L && L->getHeader() == Next)
      All[L->getParentLoop()].push_back(Next);
  }
  for (const Argument &Parameter : F.args())
    slotOf(Parameter);
  layOut(nullptr, All);
  for (unsigned Index = 0; Index < Blocks.size(); ++Index)
    addSteps(Index);
  for (Block &Next : Blocks)
    addEdges(Next);
}

RangePlan::Slot RangePlan::slotOf(const Value &V) {
  auto [Entry, IsNew] = Slots.try_emplace(&V, Initial.size());
  if (IsNew) {
    Initial.push_back(isa<Constant>(V)
                          ? Memory.valueOf(cast<Constant>(V))
                          : RangeValue::any(Memory.widthOf(V.getType())));
    Definitions.emplace_back();
  }
  return Entry->second;
}

void RangePlan::layOut(const Loop *L, const Members &All) {
  unsigned Begin = Blocks.size();
  for (const BasicBlock *Next : All.at(L)) {
    if (const Loop *Inner = Loops.getLoopFor(Next); Inner != L) {
      layOut(Inner, All);
      continue;
    }
    Positions[Next] = Blocks.size();
    Block &Made = Blocks.emplace_back();
    Made.Source = Next;
    Made.First = Made.FirstStep = Initial.size();
    for (const Instruction &I : *Next) {
      slotOf(I);
      Made.FirstStep += isa<PHINode>(I);
      for (const Loop *Around = L;
           Around && any_of(I.users(),
                            [&](const User *By) {
                              return !Around->contains(cast<Instruction>(By));
                            });
           Around = Around->getParentLoop())
        UsedAfter[Around].push_back(&I);
    }
  }
  if (!L)
    return;
  Block &Header = Blocks[Begin];
  Header.Heads = L;
  Header.End = Blocks.size();
  Header.EndSlot = Initial.size();
  Header.HasTest = (Tests[L] = bodyTestOf(*L, Dominators)) != nullptr;
}

void RangePlan::addSteps(unsigned Index) {
  Block &Own = Blocks[Index];
  const Loop *L = Loops.getLoopFor(Own.Source);
  Own.Steps.reserve(Own.Source->size());
  for (const Instruction &I : *Own.Source) {
    if (isa<PHINode>(I))
      continue;
    Step &Made = Own.Steps.emplace_back(Step{&I, slotOf(I)});
    Definitions[Made.Result] = {
        &Made, Index, L ? Blocks[Positions[L->getHeader()]].End : ~0U};
    const auto *Address = dyn_cast<GetElementPtrInst>(&I);
    if (!Address || !I.getType()->isPointerTy() ||
        Address->getSourceElementType()->isScalableTy()) {
      for (const Value *Operand : I.operand_values())
        Made.In.push_back(slotOf(*Operand));
      auto IsPlain = [](const Type *Ty) {
        return Ty->isFloatTy() || Ty->isDoubleTy();
      };
      Made.IsExactFloat =
          (isa<CallInst>(I)
               ? is_contained({Intrinsic::fmuladd, Intrinsic::fabs},
                              cast<CallInst>(I).getIntrinsicID())
               : isa<BinaryOperator, UnaryOperator, FCmpInst, CastInst>(I) &&
                     !isa<BitCastInst>(I)) &&
          (isa<FCmpInst, FPToSIInst, FPToUIInst>(I) || IsPlain(I.getType())) &&
          (isa<SIToFPInst, UIToFPInst>(I) ||
           IsPlain(I.getOperand(0)->getType())) &&
          loosenessOf(I) == Looseness::None;
      continue;
    }
    Made.In.push_back(slotOf(*Address->getPointerOperand()));
    uint64_t Offset = 0;
    for (auto Part = gep_type_begin(Address); Part != gep_type_end(Address);
         ++Part) {
      const auto *Number = dyn_cast<ConstantInt>(Part.getOperand());
      if (StructType *Record = Part.getStructTypeOrNull()) {
        Offset += Memory.Layout.getStructLayout(Record)->getElementOffset(
            Number->getZExtValue());
        continue;
      }
      uint64_t Size = Part.getSequentialElementStride(Memory.Layout);
      if (Number) {
        Offset += Size * Number->getValue().sextOrTrunc(64).getZExtValue();
      } else {
        Made.In.push_back(slotOf(*Part.getOperand()));
        Made.Scales.push_back(static_cast<int64_t>(Size));
      }
    }
    Made.Offset = static_cast<int64_t>(Offset);
  }
  for (Step &Next : reverse(Own.Steps)) {
    if (Next.I->mayWriteToMemory() && !isa<AssumeInst>(Next.I))
      break;
    if (const auto *Load = dyn_cast<LoadInst>(Next.I)) {
      const auto *Address =
          dyn_cast<GetElementPtrInst>(Load->getPointerOperand());
      Next.IsLastRead = !Address || Address->hasAllConstantIndices();
    }
  }
  const Instruction *Last = Own.Source->getTerminator();
  Own.OnlyBranches = !Own.Heads && Own.Steps.size() == 1 &&
                     Own.FirstStep == Own.First + 1 &&
                     isa<BranchInst, SwitchInst>(Last) &&
                     Last->getOperand(0) == &Own.Source->front() &&
                     Own.Source->front().hasOneUse();
}

static bool readsPhiOf(const Value &V, const BasicBlock &Header,
                       unsigned Depth = 0) {
  if (const auto *Phi = dyn_cast<PHINode>(&V))
    return Phi->getParent() == &Header;
  return Depth < 4 &&
         isa<ICmpInst, CastInst, AddOperator, SubOperator, GEPOperator>(V) &&
         any_of(
             cast<User>(V).operand_values(),
             [&](const Value *Part) {
               return readsPhiOf(*Part, Header, Depth + 1);
             });
}

void RangePlan::addEdges(Block &From) {
  const Loop *Own = Loops.getLoopFor(From.Source);
  for (const BasicBlock *Next : successors(From.Source)) {
    Edge &Made = From.Edges.emplace_back();
    Made.To = Positions.at(Next);
    for (const PHINode &Phi : Next->phis())
      Made.Phis.emplace_back(
          slotOf(Phi), slotOf(*Phi.getIncomingValueForBlock(From.Source)));
    const Loop *L = Own;
    for (; L && !L->contains(Next); L = L->getParentLoop()) {
      ++Made.Leaves;
      for (const Instruction *Used : UsedAfter[L])
        if (Dominators.dominates(Used->getParent(), From.Source))
          Made.Kept.push_back(slotOf(*Used));
      Block &Header = Blocks[Positions.at(L->getHeader())];
      Header.HasExit = true;
      const ICmpInst *Test = exitTestOf(*L, *From.Source).Test;
      Header.HasCounter |= Test && readsPhiOf(*Test, *Header.Source);
      if (Test && Test->isEquality())
        Header.Goals.push_back(slotOf(*Test->getOperand(1)));
    }
    Made.GoesBack = L && L->getHeader() == Next;
    Made.EntersBody = L && Tests.lookup(L) == From.Source;
  }
}

} // namespace ant
