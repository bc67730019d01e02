//===- IntegerUses.cpp - How the code means its integers ------------------===//

#include "IR/IntegerUses.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Operator.h"

using namespace llvm;

namespace ant {

/// Positive if \p I reads its operands as signed, negative if as unsigned.
static int signVote(const Instruction &I) {
  if (const auto *Comparison = dyn_cast<ICmpInst>(&I))
    return Comparison->isSigned() ? 2 : Comparison->isUnsigned() ? -2 : 0;
  switch (I.getOpcode()) {
  case Instruction::Add:
  case Instruction::Sub:
  case Instruction::Mul:
    return I.hasNoSignedWrap()                        ? 4
           : I.getType()->getScalarSizeInBits() >= 32 ? -1
                                                      : 0;
  case Instruction::Shl:
    return I.hasNoSignedWrap() ? 4 : 0;
  case Instruction::SExt:
  case Instruction::SDiv:
  case Instruction::SRem:
  case Instruction::AShr:
    return 2;
  case Instruction::ZExt:
  case Instruction::UDiv:
  case Instruction::URem:
  case Instruction::LShr:
    return -2;
  default:
    return 0;
  }
}

bool prefersSigned(const Value *V) {
  if (!V->getType()->isIntegerTy() || V->getType()->isIntegerTy(1))
    return false;
  if (const auto *Parameter = dyn_cast<Argument>(V))
    if (Parameter->hasSExtAttr() || Parameter->hasZExtAttr())
      return Parameter->hasSExtAttr();

  constexpr size_t MaxValues = 12, MaxUsers = 12;
  SmallSetVector<const Value *, 16> Web;
  Web.insert(V);
  auto Join = [&](const Value *Other) {
    if (Other->getType() == V->getType() && !isa<Constant>(Other))
      Web.insert(Other);
  };
  int Votes = 0;
  for (size_t I = 0; I < Web.size() && I < MaxValues; ++I) {
    if (isa<Constant>(Web[I]))
      continue;
    if (const auto *Definition = dyn_cast<Instruction>(Web[I])) {
      if (isa<PHINode, SelectInst>(Definition))
        for_each(Definition->operand_values(), Join);
      else if (isa<BinaryOperator>(Definition))
        Votes += signVote(*Definition);
    }
    size_t Users = 0;
    for (const User *U : Web[I]->users()) {
      if (++Users > MaxUsers)
        break;
      Votes += signVote(*cast<Instruction>(U));
      if (isa<PHINode, SelectInst>(U))
        Join(U);
    }
  }
  return Votes != 0 ? Votes > 0 : V->getType()->getIntegerBitWidth() >= 32;
}

/// Whether the result of \p I is past its type if an operand is.
static bool handsGrowthOn(const Instruction &I) {
  const auto *Constant = I.getNumOperands() == 2
                             ? dyn_cast<ConstantInt>(I.getOperand(1))
                             : nullptr;
  switch (I.getOpcode()) {
  case Instruction::And:
    return !Constant || Constant->isNegative();
  case Instruction::SRem:
  case Instruction::URem:
    return !Constant;
  case Instruction::Trunc:
    // Where it may lose bits, it wraps.
    return I.getType()->getScalarSizeInBits() >= 32 &&
           ComputeMaxSignificantBits(I.getOperand(0), I.getDataLayout()) <=
               I.getType()->getScalarSizeInBits();
  default:
    return isa<PHINode, SelectInst, BinaryOperator, SExtInst, FreezeInst,
               MinMaxIntrinsic>(I);
  }
}

/// Whether the two may be one field or variable.
static bool isSameCell(const LoadInst &Load, const StoreInst &Store) {
  if (Load.getType() != Store.getValueOperand()->getType())
    return false;
  int64_t Read = 0, Written = 0;
  const Value *From = GetPointerBaseWithConstantOffset(
      Load.getPointerOperand(), Read, Load.getDataLayout());
  const Value *To = GetPointerBaseWithConstantOffset(
      Store.getPointerOperand(), Written, Load.getDataLayout());
  return Read == Written &&
         (From == To || (isa<LoadInst>(From) && isa<LoadInst>(To)));
}

bool comesFromExactArithmetic(const Value *V, const Loop *Within) {
  SmallSetVector<const Value *, 16> Web;
  Web.insert(V);
  for (size_t Next = 0; Next < Web.size(); ++Next) {
    const auto *I = dyn_cast<Instruction>(Web[Next]);
    if (!I || !I->getType()->isIntegerTy() || I->getType()->isIntegerTy(1))
      continue;
    if (Next == 200 ||
        (isa<OverflowingBinaryOperator>(I) && I->hasNoSignedWrap()))
      return true;
    if (handsGrowthOn(*I))
      Web.insert(I->value_op_begin(), I->value_op_end());
    else if (isa<CallBase>(I) && I->getType()->getIntegerBitWidth() >= 32)
      return true;
    else if (isa<LoadInst>(I) && Within && Within->contains(I))
      for (const BasicBlock *Block : Within->blocks())
        for (const Instruction &Other : *Block)
          if (const auto *Store = dyn_cast<StoreInst>(&Other);
              Store && isSameCell(*cast<LoadInst>(I), *Store))
            Web.insert(Store->getValueOperand());
  }
  return false;
}

bool isPointerDifference(const Value *V) {
  const auto *Operation = dyn_cast<Operator>(V);
  if (!Operation || Operation->getOpcode() != Instruction::Sub ||
      !all_of(Operation->operand_values(), IsaPred<PtrToIntOperator>))
    return false;
  auto Object = [&](unsigned Index) {
    return getUnderlyingObject(
        cast<User>(Operation->getOperand(Index))->getOperand(0));
  };
  return Object(0) == Object(1) || any_of(V->users(), [](const User *U) {
           const auto *Division = dyn_cast<PossiblyExactOperator>(U);
           return Division && Division->isExact();
         });
}

bool mayHidePoison(const Value *V) {
  if (isGuaranteedNotToBePoison(V))
    return false;
  SmallSetVector<const Value *, 16> Web;
  Web.insert(V);
  for (size_t Next = 0; Next < Web.size(); ++Next) {
    const auto *I = dyn_cast<Instruction>(Web[Next]);
    if (!I || isa<LoadInst, FreezeInst, GetElementPtrInst>(I))
      continue;
    if (Next == 200 || I->hasPoisonGeneratingFlags() || isa<CallBase>(I))
      return true;
    Web.insert(I->value_op_begin(), I->value_op_end());
  }
  return false;
}

bool isOnlyTested(const Value &V) {
  return all_of(V.users(), [](const User *U) {
    const auto *Test = dyn_cast<ICmpInst>(U);
    return (Test &&
            (Test->isEquality() || isa<Constant>(Test->getOperand(1)))) ||
           isa<SwitchInst, BranchInst, ReturnInst>(U) ||
           (isa<CastInst, PHINode>(U) &&
            !any_of(U->users(), IsaPred<PHINode>) && isOnlyTested(*U)) ||
           (cast<Instruction>(U)->isBitwiseLogicOp() &&
            isa<Constant>(U->getOperand(1)));
  });
}

} // namespace ant
