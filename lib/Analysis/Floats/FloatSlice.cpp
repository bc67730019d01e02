//===- FloatSlice.cpp - The part of a loop that decides its exit ----------===//

#include "Floats/FloatSlice.h"

#include "IR/PreparedModule.h"

#include "llvm/Analysis/AliasAnalysis.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace ant {

static constexpr size_t MaxSlots = 160, MaxBlocks = 400;

static bool isNumber(const Type *Ty) {
  return isFloat(Ty) || Ty->isIntegerTy();
}

static auto operandsOf(const Instruction &I) {
  return isa<CallBase>(I) ? cast<CallBase>(I).args() : I.operands();
}

bool isComputable(const Instruction &I) {
  if (!isNumber(I.getType()) ||
      !all_of(operandsOf(I), [](const Value *Operand) {
        return isNumber(Operand->getType());
      }))
    return false;
  Intrinsic::ID Function = intrinsicOf(I);
  return isa<BinaryOperator, UnaryOperator, CmpInst, CastInst, SelectInst,
             PHINode>(I) ||
         isOnFloats(Function) || Function == Intrinsic::expect;
}

static const Value *selectorOf(const BasicBlock &Block) {
  const Instruction *End = Block.getTerminator();
  const auto *Branch = dyn_cast<BranchInst>(End);
  return (Branch && Branch->isConditional()) || isa<SwitchInst>(End)
             ? End->getOperand(0)
             : nullptr;
}

static std::pair<const Value *, int64_t> placeOf(const Value *Pointer,
                                                 const Loop &L) {
  const DataLayout &Layout = L.getHeader()->getModule()->getDataLayout();
  APInt Offset(Layout.getIndexTypeSizeInBits(Pointer->getType()), 0);
  const Value *Base = Pointer->stripAndAccumulateConstantOffsets(
      Layout, Offset, /*AllowNonInbounds=*/false);
  return {Base, Offset.getSExtValue()};
}

int FloatSlice::slotOf(const Value *V) const {
  auto Known = Numbers.find(V);
  return Known == Numbers.end() ? -1 : Known->second;
}

int FloatSlice::cellAt(const Value *Pointer, const Type *Ty) const {
  for (int Cell : Cells)
    if (Slots[Cell].Source->getType() == Ty &&
        placeOf(Pointer, L) == std::pair(Slots[Cell].Base, Slots[Cell].Offset))
      return Cell;
  return -1;
}

void FloatSlice::include(const Value *V) {
  if (V && !isa<Constant>(V) && Numbers.try_emplace(V, Slots.size()).second)
    Slots.push_back({V});
}

void FloatSlice::includeTestOf(const BasicBlock &Block) {
  include(selectorOf(Block));
}

/// Those that choose among the values of a phi in \p Block, or else those that
/// decide whether an iteration gets there.
void FloatSlice::includeBranchesTo(const BasicBlock &Block, bool OfPhi) {
  const DominatorTree &Tree = Code.get<DominatorTreeAnalysis>(
      const_cast<Function &>(*Block.getParent()));
  SmallSetVector<const BasicBlock *, 8> Before;
  Before.insert(&Block);
  for (size_t I = 0; I < Before.size(); ++I) {
    if (I != 0)
      includeTestOf(*Before[I]);
    if (!(OfPhi && I == 0) && Tree.dominates(Before[I], L.getLoopLatch()))
      continue;
    for (const BasicBlock *Source : predecessors(Before[I]))
      if (L.contains(Source))
        Before.insert(Source);
  }
}

bool FloatSlice::includeCell(const LoadInst &Load) {
  auto [Base, Offset] = placeOf(Load.getPointerOperand(), L);
  if (!Load.isSimple() || !L.isLoopInvariant(Base))
    return false;
  if (cellAt(Load.getPointerOperand(), Load.getType()) < 0) {
    Cells.push_back(static_cast<int>(Slots.size()));
    Slots.push_back({&Load, Base, Offset, /*IsGiven=*/true});
  }
  return true;
}

void FloatSlice::includeStores(int Cell, ArrayRef<Stage> Stages) {
  for (const Stage &Next : Stages)
    for (const Instruction &I : *Next.Block)
      if (const auto *Store = dyn_cast<StoreInst>(&I);
          Store && cellAt(Store->getPointerOperand(),
                          Store->getValueOperand()->getType()) == Cell) {
        include(Store->getValueOperand());
        if (L.contains(Store))
          includeBranchesTo(*Next.Block, /*OfPhi=*/false);
      }
}

bool FloatSlice::complete(size_t First, ArrayRef<Stage> Stages) {
  bool IsBody = Own == 0;
  for (size_t Index = First; Index < Slots.size(); ++Index) {
    if (Slots.size() > MaxSlots)
      return false;
    if (Slots[Index].Base) {
      includeStores(static_cast<int>(Index), Stages);
      continue;
    }
    const auto *I = dyn_cast<Instruction>(Slots[Index].Source);
    bool IsInside = I && L.contains(I),
         IsCarried =
             IsInside && isa<PHINode>(I) && I->getParent() == L.getHeader();
    Slots[Index].IsGiven = !IsInside || IsCarried;
    Slots[Index].IsVariable = IsCarried;
    if (IsCarried)
      include(cast<PHINode>(I)->getIncomingValueForBlock(
          IsBody ? L.getLoopLatch() : L.getLoopPredecessor()));
    if (!I || IsCarried || IsInside != IsBody)
      continue;
    Slots[Index].Loose = loosenessOf(*I);
    if (isComputable(*I)) {
      for (const Value *Operand : operandsOf(*I))
        include(Operand);
      if (IsBody && isa<PHINode>(I))
        includeBranchesTo(*I->getParent(), /*OfPhi=*/true);
    } else if (!isa<LoadInst>(I) || !includeCell(cast<LoadInst>(*I))) {
      HasUnknown |= IsBody;
    }
  }
  return true;
}

/// Whether nothing is written through \p Pointer, other than by the stores of
/// the function that owns it. `v.push_back(x)` takes the address of x, but only
/// to read it.
static bool isOnlyLent(PreparedModule &Code, const Value &Pointer,
                       unsigned Depth, int &Uses) {
  return all_of(Pointer.uses(), [&](const Use &U) {
    if (--Uses < 0)
      return false;
    const auto *Call = dyn_cast<CallBase>(U.getUser());
    if (!Call)
      return isa<LoadInst>(U.getUser()) ||
             (Depth == 0 && isa<StoreInst>(U.getUser()) &&
              U.getOperandNo() == 1);
    Function *Callee = Call->getCalledFunction();
    if (!Callee || U.getOperandNo() >= Callee->arg_size())
      return false;
    // The library copies the element that it is to add.
    StringRef Name = Callee->getName();
    if (Name.starts_with("_ZNSt") && U.getOperandNo() != 0 &&
        (Name.contains("push_back") || Name.contains("_M_realloc_insertIJRK")))
      return true;
    if (!hasUsableBody(*Callee))
      return false;
    Code.promote(*Callee);
    return isOnlyLent(Code, *Callee->getArg(U.getOperandNo()), Depth + 1, Uses);
  });
}

bool FloatSlice::mayWrite(const Instruction &I, int Cell) const {
  const Value *Base = Slots[Cell].Base;
  if (int Uses = 60; isa<AllocaInst>(Base) && isOnlyLent(Code, *Base, 0, Uses))
    return isa<StoreInst>(I) && I.getOperand(1) == Base;
  // The tag of one load speaks for the others only if they all bear it.
  auto Place = MemoryLocation::get(cast<LoadInst>(Slots[Cell].Source));
  for (const Slot &Reader : Slots)
    if (const auto *Load = dyn_cast<LoadInst>(Reader.Source);
        Load && cellAt(Load->getPointerOperand(), Load->getType()) == Cell)
      Place.AATags = Place.AATags.intersect(Load->getAAMetadata());
  return isModSet(Code.get<AAManager>(const_cast<Function &>(*I.getFunction()))
                      .getModRefInfo(&I, Place));
}

void FloatSlice::plan(std::vector<Stage> &Stages) {
  auto &F = const_cast<Function &>(*L.getHeader()->getParent());
  ControlFlow &Flow = Code.flowOf(F);
  sort(Stages, [&](const Stage &A, const Stage &B) {
    return Flow.precedes(A.Block, B.Block);
  });
  for (Stage &Next : Stages)
    for (const Instruction &I : *Next.Block) {
      bool IsInside = L.contains(&I);
      Next.MayStop |= IsInside && Flow.mayStop(I);
      const auto *Load = dyn_cast<LoadInst>(&I);
      const auto *Store = dyn_cast<StoreInst>(&I);
      int Target = isa<PHINode>(I) ? -1 : slotOf(&I), Cell = -1;
      if (Load && Load->isSimple() && Target >= 0)
        Cell = cellAt(Load->getPointerOperand(), Load->getType());
      if (Target >= 0)
        Next.Actions.push_back(
            {&I, Cell >= 0 ? Action::Load : Action::Compute, Target, Cell});
      if (Store && Store->isSimple())
        Cell = cellAt(Store->getPointerOperand(),
                      Store->getValueOperand()->getType());
      for (int Other :
           I.mayWriteToMemory() ? ArrayRef(Cells) : ArrayRef<int>()) {
        if (Other != Cell && !mayWrite(I, Other))
          continue;
        Next.Actions.push_back(
            {&I, Other == Cell ? Action::Store : Action::Clobber, Other});
        Slots[Other].IsVariable |= IsInside;
      }
    }
}

std::optional<FloatSlice> FloatSlice::of(PreparedModule &Code, const Loop &L) {
  auto ReadsFloat = [](const Instruction &I) {
    return isa<FCmpInst, FPToSIInst, FPToUIInst, ConstrainedFPIntrinsic>(I) ||
           intrinsicOf(I) == Intrinsic::is_fpclass;
  };
  if (L.getNumBlocks() > MaxBlocks || !L.getLoopLatch() ||
      !L.getLoopPredecessor() ||
      none_of(L.blocks(), [&](const BasicBlock *Block) {
        return any_of(*Block, ReadsFloat);
      }))
    return std::nullopt;
  FloatSlice Made(Code, L);
  for (const BasicBlock *Block : L.blocks()) {
    Made.Body.push_back({Block});
    if (L.isLoopExiting(Block) && selectorOf(*Block)) {
      Made.includeTestOf(*Block);
      Made.includeBranchesTo(*Block, /*OfPhi=*/false);
    }
  }
  if (!Made.complete(0, Made.Body))
    return std::nullopt;
  Made.Own = Made.Slots.size();
  bool IsAboutFloats = false;
  for (const Slot &Next : Made.Slots) {
    const auto *I = dyn_cast<Instruction>(Next.Source);
    if (!I || Next.IsGiven)
      continue;
    IsAboutFloats |= ReadsFloat(*I);
    Made.HasFusing |= intrinsicOf(*I) == Intrinsic::fmuladd;
    Made.Loose = Made.Loose == Looseness::None ? Next.Loose : Made.Loose;
    if (isa<FCmpInst>(I) && isComputable(*I))
      Made.Tests.push_back(cast<FCmpInst>(I));
  }
  if (!IsAboutFloats)
    return std::nullopt;
  Made.plan(Made.Body);
  return Made;
}

/// Whether a branch on it may tell something of a slot.
bool FloatSlice::bearsOnSlots(const Value *Condition) const {
  constexpr size_t MaxParts = 24;
  SmallSetVector<const Value *, 8> Parts;
  Parts.insert(Condition);
  for (size_t Next = 0; Next < Parts.size() && Next < MaxParts; ++Next) {
    const auto *Load = dyn_cast<LoadInst>(Parts[Next]);
    if (slotOf(Parts[Next]) >= 0 ||
        (Load && cellAt(Load->getPointerOperand(), Load->getType()) >= 0))
      return true;
    const auto *I = dyn_cast<Instruction>(Parts[Next]);
    if (!I || !isComputable(*I))
      continue;
    for (const Value *Operand : operandsOf(*I))
      Parts.insert(Operand);
    if (isa<PHINode>(I) && I->getType()->isIntegerTy(1))
      for (const BasicBlock *Source : predecessors(I->getParent()))
        if (const Value *Selector = selectorOf(*Source))
          Parts.insert(Selector);
  }
  return false;
}

/// Leaves Way empty if it cannot be followed.
void FloatSlice::planWay() {
  auto &F = const_cast<Function &>(*L.getHeader()->getParent());
  if (!Code.hasSimpleLoops(F))
    return;
  SmallSetVector<const BasicBlock *, 16> Blocks;
  Blocks.insert(L.getLoopPredecessor());
  for (size_t I = 0; I < Blocks.size(); ++I) {
    Blocks.set_union(Code.flowOf(F).forwardPredecessors(Blocks[I]));
    if (!L.contains(Blocks[I]))
      Way.push_back({Blocks[I]});
  }
  bool Fits = Way.size() <= MaxBlocks && complete(0, Way);
  // A guard may compare with a value that has a guard of its own.
  for (unsigned Depth = 0; Depth < 2 && Fits; ++Depth) {
    size_t First = Slots.size();
    for (const Stage &Next : Way)
      if (const Value *Selector = selectorOf(*Next.Block);
          Selector && bearsOnSlots(Selector))
        include(Selector);
    Fits = complete(First, Way);
  }
  if (Fits)
    plan(Way);
  else
    Way.clear();
}

} // namespace ant
