//===- RangeValue.cpp - A value in all runs at once -----------------------===//

#include "Bounds/RangeValue.h"

#include "Floats/Precision.h"

#include "llvm/ADT/APSInt.h"
#include "llvm/IR/Instructions.h"
#include "llvm/IR/Operator.h"

using namespace llvm;

namespace ant {

unsigned Targets::intern(std::vector<unsigned> Objects) {
  auto [Entry, IsNew] =
      Numbers.try_emplace(std::move(Objects), Sets.size() + 1);
  if (IsNew)
    Sets.push_back(&Entry->first);
  return Entry->second;
}

static ConstantRange widened(const ConstantRange &Old, const ConstantRange &New,
                             ArrayRef<APInt> Stops) {
  unsigned Width = New.getBitWidth();
  bool Signed = !New.isSignWrappedSet();
  if (!Signed && New.isWrappedSet())
    return ConstantRange::getFull(Width);
  auto IsBelow = [&](const APInt &A, const APInt &B) {
    return Signed ? A.slt(B) : A.ult(B);
  };
  APInt Low = Signed ? New.getSignedMin() : New.getUnsignedMin();
  APInt High = Signed ? New.getSignedMax() : New.getUnsignedMax();
  APInt Floor = Signed && Low.isNegative() ? APInt::getSignedMinValue(Width)
                                           : APInt::getZero(Width);
  APInt Ceiling =
      Signed ? APInt::getSignedMaxValue(Width) : APInt::getMaxValue(Width);
  for (const APInt &Given : Stops) {
    APInt Stop = Given.sextOrTrunc(Width);
    if (IsBelow(Floor, Stop) && !IsBelow(Low, Stop))
      Floor = Stop;
    if (IsBelow(Stop, Ceiling) && !IsBelow(Stop, High))
      Ceiling = Stop;
  }
  return ConstantRange::getNonEmpty(Old.contains(Low) ? Low : Floor,
                                    (Old.contains(High) ? High : Ceiling) + 1);
}

bool Targets::merge(RangeValue &Into, const RangeValue &From, const Widen &By) {
  constexpr size_t MostObjects = 12;
  if (Into.isAny() || Into == From)
    return false;
  RangeValue Both = Into;
  if (Into.Target != 0 && From.isZero()) {
    Both.MayBeNull = true;
  } else if (From.Target != 0 && Into.isZero()) {
    Both = From;
    Both.MayBeNull = true;
  } else if ((Into.Target == 0) != (From.Target == 0)) {
    Both = RangeValue::any(Into.width());
  } else {
    Both.MayBeNull |= From.MayBeNull;
    if (!Into.Bits.contains(From.Bits)) {
      Both.Bits = Into.Bits.unionWith(From.Bits);
      if (By.How == Widen::Ends)
        Both.Bits = widened(Into.Bits, Both.Bits, By.Stops);
    }
    if (Into.Target != From.Target) {
      ArrayRef<unsigned> A = objects(Into.Target), B = objects(From.Target);
      std::vector<unsigned> All;
      std::set_union(A.begin(), A.end(), B.begin(), B.end(),
                     std::back_inserter(All));
      if (All.size() > MostObjects)
        Both = RangeValue::any(Into.width());
      else
        Both.Target = intern(std::move(All));
    }
  }
  if (Both == Into)
    return false;
  Into = By.How == Widen::Fully ? RangeValue::any(Into.width()) : Both;
  return true;
}

/// Whether it keeps its promise not to overflow, for all of these operands.
static bool staysInType(const Operator &Operation, const ConstantRange &A,
                        const ConstantRange &B) {
  const auto *Flags = dyn_cast<OverflowingBinaryOperator>(&Operation);
  if (!Flags)
    return true;
  auto Opcode = static_cast<Instruction::BinaryOps>(Operation.getOpcode());
  auto Stays = [&](unsigned Kind) {
    return ConstantRange::makeGuaranteedNoWrapRegion(Opcode, B, Kind)
        .contains(A);
  };
  return (!Flags->hasNoSignedWrap() ||
          Stays(OverflowingBinaryOperator::NoSignedWrap)) &&
         (!Flags->hasNoUnsignedWrap() ||
          Stays(OverflowingBinaryOperator::NoUnsignedWrap));
}

/// The most frequent case, at a fraction of the cost.
static std::optional<APInt> exactly(unsigned Opcode, const APInt &A,
                                    const APInt &B) {
  unsigned Width = A.getBitWidth();
  if (Width < 32 || Width > 64 || !A.isIntN(15) || !B.isIntN(15))
    return std::nullopt;
  if (Opcode == Instruction::Add)
    return A + B;
  if (Opcode == Instruction::Mul)
    return A * B;
  return Opcode == Instruction::Sub && A.uge(B) ? std::optional(A - B)
                                                : std::nullopt;
}

RangeValue computeBinary(const Operator &Operation, const RangeValue &A,
                         const RangeValue &B) {
  unsigned Opcode = Operation.getOpcode(), Width = A.width();
  if (A.number() && B.number())
    if (std::optional<APInt> Result = exactly(Opcode, *A.number(), *B.number()))
      return RangeValue::of(*Result);
  if (Opcode == Instruction::Add && B.Target != 0 && A.Target == 0)
    return computeBinary(Operation, B, A);
  if (A.Target != 0 && !A.MayBeNull && B.Target == 0 && !B.isAny() &&
      (Opcode == Instruction::Add || Opcode == Instruction::Sub))
    return {Opcode == Instruction::Add ? A.Bits.add(B.Bits)
                                       : A.Bits.sub(B.Bits),
            A.Target};
  ConstantRange Left = A.numbers(), Right = B.numbers();
  if ((Instruction::isShift(Opcode) && Right.getUnsignedMax().uge(Width)) ||
      !staysInType(Operation, Left, Right))
    return RangeValue::any(Width);
  ConstantRange Result =
      Left.binaryOp(static_cast<Instruction::BinaryOps>(Opcode), Right);
  return Result.isEmptySet() ? RangeValue::any(Width) : RangeValue{Result};
}

RangeValue computeCast(unsigned Opcode, const RangeValue &From,
                       unsigned Width) {
  switch (Opcode) {
  case Instruction::Trunc:
    return {From.numbers().truncate(Width)};
  case Instruction::ZExt:
    return {From.numbers().zeroExtend(Width)};
  case Instruction::SExt:
    return {From.numbers().signExtend(Width)};
  case Instruction::PtrToInt:
  case Instruction::IntToPtr:
  case Instruction::BitCast:
    return From.width() == Width ? From : RangeValue::any(Width);
  default:
    return RangeValue::any(Width);
  }
}

static std::optional<APFloat> floatResult(const Instruction &I,
                                          ArrayRef<APFloat> In) {
  constexpr auto Nearest = APFloat::rmNearestTiesToEven;
  APFloat X = In[0];
  switch (I.getOpcode()) {
  case Instruction::FNeg:
    return -X;
  case Instruction::FAdd:
    return X + In[1];
  case Instruction::FSub:
    return X - In[1];
  case Instruction::FMul:
    return X * In[1];
  case Instruction::FDiv:
    return X / In[1];
  case Instruction::FPExt:
  case Instruction::FPTrunc: {
    bool IsInexact = false;
    X.convert(I.getType()->getFltSemantics(), Nearest, &IsInexact);
    return X;
  }
  default:
    break;
  }
  if (intrinsicOf(I) == Intrinsic::fabs)
    return abs(X);
  if (intrinsicOf(I) != Intrinsic::fmuladd)
    return std::nullopt;
  // The compiler may or may not round in between.
  X.fusedMultiplyAdd(In[1], In[2], Nearest);
  return X.bitwiseIsEqual(In[0] * In[1] + In[2]) ? std::optional(X)
                                                 : std::nullopt;
}

RangeValue computeOnFloats(const Instruction &I, ArrayRef<APInt> Operands,
                           unsigned Width) {
  if (isa<SIToFPInst, UIToFPInst>(I)) {
    APFloat X(I.getType()->getFltSemantics());
    X.convertFromAPInt(Operands[0], isa<SIToFPInst>(I),
                       APFloat::rmNearestTiesToEven);
    return RangeValue::of(X.bitcastToAPInt());
  }
  SmallVector<APFloat, 3> In;
  for (const APInt &Bits : Operands)
    In.emplace_back(I.getOperand(0)->getType()->getFltSemantics(), Bits);
  if (const auto *Test = dyn_cast<FCmpInst>(&I))
    return RangeValue::of(
        APInt(1, FCmpInst::compare(In[0], In[1], Test->getPredicate())));
  if (isa<FPToSIInst, FPToUIInst>(I)) {
    APSInt Whole(Width, isa<FPToUIInst>(I));
    bool IsExact = false;
    return In[0].convertToInteger(Whole, APFloat::rmTowardZero, &IsExact) &
                   APFloat::opInvalidOp
               ? RangeValue::any(Width)
               : RangeValue::of(Whole);
  }
  std::optional<APFloat> Result = floatResult(I, In);
  // Processors differ in the bits of a NaN.
  return Result && !Result->isNaN() ? RangeValue::of(Result->bitcastToAPInt())
                                    : RangeValue::any(Width);
}

} // namespace ant
