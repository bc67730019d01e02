//===- Floats.cpp - Floating-point operations of a run --------------------===//
///
/// \file
/// APFloat computes them, never the host. An operation whose result the
/// compiler or the target may change gives an unknown value.
///
//===----------------------------------------------------------------------===//

#include "Run/Machine.h"

#include "Floats/Precision.h"

#include "llvm/ADT/APSInt.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Operator.h"

using namespace llvm;

namespace ant {

RunValue Machine::computeFloat(const Operator &Operation) {
  constexpr RoundingMode Nearest = RoundingMode::NearestTiesToEven;
  Type *From = Operation.getOperand(0)->getType(), *To = Operation.getType();
  unsigned Width = widthOf(To), Opcode = Operation.getOpcode();
  RunValue Unknown = RunValue::unknown(Width);
  const auto *I = dyn_cast<Instruction>(&Operation);
  if ((!isFloat(From) && !isFloat(To)) || !I ||
      loosenessOf(*I) != Looseness::None)
    return Unknown;
  SmallVector<APInt, 2> Operands;
  for (const Value *Operand : Operation.operand_values()) {
    RunValue Held = get(Operand);
    if (Held.More && Held.isNumber() && From->isIntegerTy() &&
        Above->Is == Supervisor::Mode::Search)
      Held = RunValue::of(Held.width(), pin(Held));
    if (!Held.isConcrete() || !Held.isNumber())
      return Unknown;
    Operands.push_back(Held.Bits);
  }
  if (From->isIntegerTy()) {
    APFloat Made(To->getFltSemantics());
    Made.convertFromAPInt(Operands[0], Opcode == Instruction::SIToFP, Nearest);
    return RunValue::of(Made.bitcastToAPInt());
  }
  APFloat A(From->getFltSemantics(), Operands.front()),
      B(From->getFltSemantics(), Operands.back());
  bool IsExact = false;
  switch (Opcode) {
  case Instruction::FCmp:
    return RunValue::of(
        1, FCmpInst::compare(A, B, cast<FCmpInst>(Operation).getPredicate()));
  case Instruction::FPToSI:
  case Instruction::FPToUI: {
    APSInt Whole(Width, Opcode == Instruction::FPToUI);
    if (A.convertToInteger(Whole, RoundingMode::TowardZero, &IsExact) &
        APFloat::opInvalidOp)
      stop(Event::Undefined);
    return RunValue::of(Whole);
  }
  case Instruction::FPExt:
  case Instruction::FPTrunc:
    A.convert(To->getFltSemantics(), Nearest, &IsExact);
    break;
  case Instruction::FNeg:
    A.changeSign();
    break;
  case Instruction::FAdd:
    A.add(B, Nearest);
    break;
  case Instruction::FSub:
    A.subtract(B, Nearest);
    break;
  case Instruction::FMul:
    A.multiply(B, Nearest);
    break;
  case Instruction::FDiv:
    A.divide(B, Nearest);
    break;
  default:
    return Unknown;
  }
  // The bits of a NaN differ between processors.
  return A.isNaN() ? Unknown : RunValue::of(A.bitcastToAPInt());
}

/// `a * b + c` is known only where it does not matter whether the two are
/// fused.
RunValue Machine::callOnFloats(const CallBase &Call) {
  Intrinsic::ID Function = intrinsicOf(Call);
  Type *Ty = Call.getArgOperand(0)->getType();
  if (!isFloat(Ty) || loosenessOf(Call) != Looseness::None)
    return {};
  SmallVector<APFloat, 3> Operands;
  for (const Value *Operand : Call.args()) {
    RunValue Held = get(Operand);
    if (!Held.isConcrete() || !Held.isNumber())
      return {};
    if (Operand->getType() != Ty)
      return RunValue::of(
          1, (Operands[0].classify() & Held.Bits.getZExtValue()) != 0);
    Operands.emplace_back(Ty->getFltSemantics(), Held.Bits);
  }
  APFloat X = Operands[0];
  if (isMonotone(Function)) {
    X = applyMonotone(Function, X);
    // The library would set `errno`.
    if (X.isNaN() && !isa<IntrinsicInst>(Call))
      stop();
  } else if (Function == Intrinsic::fabs) {
    X.clearSign();
  } else if (Operands.size() == 2) {
    if ((X.isZero() && Operands[1].isZero()) || X.isNaN() ||
        Operands[1].isNaN())
      return {};
    X = Function == Intrinsic::minnum ? minnum(X, Operands[1])
                                      : maxnum(X, Operands[1]);
  } else {
    X.fusedMultiplyAdd(Operands[1], Operands[2],
                       RoundingMode::NearestTiesToEven);
    if (Function == Intrinsic::fmuladd &&
        !X.bitwiseIsEqual(Operands[0] * Operands[1] + Operands[2]))
      return {};
  }
  return X.isNaN() ? RunValue() : RunValue::of(X.bitcastToAPInt());
}

} // namespace ant
