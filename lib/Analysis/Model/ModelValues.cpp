//===- ModelValues.cpp - Machine arithmetic as terms ----------------------===//

#include "Model/FunctionModel.h"
#include "Model/MemoryModel.h"
#include "Model/ModelGhosts.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/GetElementPtrTypeIterator.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/Operator.h"

using namespace llvm;

namespace ant {

MachineValue FunctionModel::viewed(const Value *V, bool Signed) {
  return viewAs(number(V), bitsOf(V->getType()), Signed);
}

Term FunctionModel::view(const Value *V, bool Signed) {
  return viewed(V, Signed).Value;
}

Term FunctionModel::knownTerm(const Value *V) const {
  return Numbers.lookup(V).Value;
}

MachineValue FunctionModel::unknown(const Value *V, UnknownReason Why) {
  Symbol Info = describe(Origin::Unknown, V);
  return {addUnknown(Info, Why), Info.typeRange()};
}

MachineValue FunctionModel::number(const Value *V) {
  assert(V->getType()->isIntOrPtrTy() &&
         "only integers and pointers have terms");
  if (const auto *Literal = dyn_cast<ConstantInt>(V)) {
    Integer Value = toInteger(Literal->getValue(), Literal->getBitWidth() > 1);
    return {Terms.constant(Value), Interval::point(Value)};
  }
  if (isa<UndefValue>(V))
    return unknown(V, UnknownReason::Uninitialized);
  if (auto Known = Numbers.find(V); Known != Numbers.end())
    return Known->second;
  Descent Level(*this);
  MachineValue Result =
      Level.isTooDeep() ? unknown(V, UnknownReason::Budget) : translate(V);
  if (const auto *I = dyn_cast<Instruction>(V);
      I && Goal != Purpose::Proof && !Level.isTooDeep() && !isa<ICmpInst>(I))
    Result = unknownUnless(keepsFlags(*I), V, Result);
  // Unwrapped products would otherwise grow without limit.
  unsigned Bits = bitsOf(V->getType());
  if ((*Result.Machine.Hi - *Result.Machine.Lo).bits() > 2 * Bits + 64 ||
      Result.Machine.Lo->bits() > 2 * Bits + 64)
    Result = viewAs(Result, Bits, false);
  if (Result.Value.depth() > MaxTermDepth)
    Result = unknown(V, UnknownReason::Budget);
  return Numbers.try_emplace(V, tighten(Result.Value, Result.Machine))
      .first->second;
}

MachineValue FunctionModel::withoutOverflow(const Value *V,
                                            const MachineValue &Exact) {
  Interval Type = Interval::ofType(bitsOf(V->getType()), true);
  const auto *I = dyn_cast<Instruction>(V);
  if (I && !Type.contains(Exact.Machine))
    NoOverflow.push_back({I->getParent(), within(Exact.Value, Type)});
  Interval Machine = Exact.Machine.meet(Type);
  return {Exact.Value, Machine.isEmpty() ? Type : Machine};
}

MachineValue FunctionModel::unknownUnless(Term Defined, const Value *V,
                                          const MachineValue &N) {
  if (Defined.isTrue())
    return N;
  MachineValue Other = unknown(V, UnknownReason::Operation);
  if (Defined.isFalse())
    return Other;
  const Symbol &Info = symbol(Other.Value);
  return {ite(Defined, viewAs(N, Info.Bits, Info.Signed).Value, Other.Value),
          Other.Machine};
}

MachineValue FunctionModel::translateArithmetic(const Operator &Operation) {
  unsigned Opcode = Operation.getOpcode();
  bool Exact = cast<OverflowingBinaryOperator>(Operation).hasNoSignedWrap();
  auto Operand = [&](unsigned Index) {
    const Value *V = Operation.getOperand(Index);
    return Exact ? viewed(V, true) : number(V);
  };
  MachineValue A = Operand(0), B = Operand(1), Result;
  if (Opcode == Instruction::Add)
    Result = {A.Value + B.Value, A.Machine + B.Machine};
  else if (Opcode == Instruction::Mul)
    Result = {A.Value * B.Value, A.Machine * B.Machine};
  else
    Result = {A.Value - B.Value, A.Machine + B.Machine * Integer(-1)};
  // The distance between two pointers into one object fits its signed type.
  if (isPointerDifference(&Operation) && bitsOf(Operation.getType()) >= 64)
    Result.Machine = Interval::ofType(bitsOf(Operation.getType()), true);
  return Exact ? withoutOverflow(&Operation, Result) : Result;
}

MachineValue FunctionModel::translateDivision(const Operator &Operation) {
  unsigned Opcode = Operation.getOpcode();
  bool Signed = Opcode == Instruction::SDiv || Opcode == Instruction::SRem;
  bool Quotient = Opcode == Instruction::SDiv || Opcode == Instruction::UDiv;
  MachineValue A = viewed(Operation.getOperand(0), Signed);
  MachineValue B = viewed(Operation.getOperand(1), Signed);
  if (!Signed || (Quotient && B.Machine.atLeast(1) &&
                  cast<PossiblyExactOperator>(Operation).isExact()))
    return divideDown(A, B, Quotient);
  MachineValue Result = divideTowardsZero(A, B, Quotient);
  return Quotient && !B.Value.range().atLeast(0)
             ? withoutOverflow(&Operation, Result)
             : Result;
}

MachineValue FunctionModel::translateShift(const Operator &Operation) {
  unsigned Bits = bitsOf(Operation.getType());
  MachineValue Amount = viewed(Operation.getOperand(1), false);
  Term Power = powerOfTwo(Amount.Value);
  const Value *Shifted = Operation.getOperand(0);
  MachineValue Result;
  if (Operation.getOpcode() == Instruction::Shl) {
    bool Exact = cast<OverflowingBinaryOperator>(Operation).hasNoSignedWrap();
    MachineValue A = Exact ? viewed(Shifted, true) : number(Shifted);
    Interval Factor = Power.range().meet({1, Integer::powerOfTwo(Bits - 1)});
    Result = {A.Value * Power, A.Machine * Factor};
    if (Exact)
      Result = withoutOverflow(&Operation, Result);
  } else {
    MachineValue A =
        viewed(Shifted, Operation.getOpcode() == Instruction::AShr);
    Result = {divide(A.Value, Power), A.Machine.hull(Interval::point(0))};
  }
  // Processors differ on what a shift by the width or more gives.
  return unknownUnless(le(Amount.Value, Bits - 1), &Operation, Result);
}

MachineValue FunctionModel::translateBitwise(const Operator &Operation) {
  unsigned Bits = bitsOf(Operation.getType());
  MachineValue A = number(Operation.getOperand(0));
  return combineBits(Operation.getOpcode(), A, number(Operation.getOperand(1)),
                     Bits);
}

MachineValue FunctionModel::translateAddress(const GEPOperator &Address) {
  const DataLayout &Layout = F.getDataLayout();
  unsigned Bits = bitsOf(Address.getType());
  MachineValue Result = Address.isInBounds()
                            ? viewed(Address.getPointerOperand(), false)
                            : number(Address.getPointerOperand());
  for (auto Step = gep_type_begin(Address); Step != gep_type_end(Address);
       ++Step) {
    if (Step.getIndexedType()->isScalableTy())
      return unknown(&Address, UnknownReason::Operation);
    MachineValue Index = viewed(Step.getOperand(), true);
    if (StructType *Record = Step.getStructTypeOrNull()) {
      Integer Offset =
          static_cast<int64_t>(Layout.getStructLayout(Record)->getElementOffset(
              cast<ConstantInt>(Step.getOperand())->getZExtValue()));
      Result = {Result.Value + Offset,
                Result.Machine + Interval::point(Offset)};
      continue;
    }
    Integer Stride = static_cast<int64_t>(
        Step.getSequentialElementStride(Layout).getFixedValue());
    if (Address.getNumIndices() == 1 && Stride > 1)
      Strides.emplace_back(Result.Value, Stride);
    MachineValue Offset{Stride * Index.Value, Index.Machine * Stride};
    if (Offset.Value.isConstant() && !Address.isInBounds())
      Offset = viewAs(Offset, Bits, true);
    Result = {Result.Value + Offset.Value, Result.Machine + Offset.Machine};
  }
  if (Address.isInBounds())
    Result.Machine = Interval::ofType(Bits, false);
  return Result;
}

MachineValue FunctionModel::translatePhi(const PHINode &Phi) {
  const BasicBlock *Block = Phi.getParent();
  Symbol Info = describe(Origin::State, &Phi);
  auto Incoming = [this, &Phi, Signed = Info.Signed](const BasicBlock *From) {
    return viewed(Phi.getIncomingValueForBlock(From), Signed);
  };
  if (Loops.isLoopHeader(Block)) {
    const Loop *L = Loops.getLoopFor(Block);
    return {addState(
                Info, Info.Signed && comesFromExactArithmetic(&Phi, L),
                [=] { return Incoming(L->getLoopPredecessor()).Value; },
                [=] { return Incoming(L->getLoopLatch()).Value; }),
            Info.typeRange()};
  }
  std::optional<Interval> Machine;
  Term Merged = merge(Block, [&](const BasicBlock *From) {
    MachineValue N = Incoming(From);
    Machine = Machine ? Machine->hull(N.Machine) : N.Machine;
    return N.Value;
  });
  if (Merged.isNull())
    return unknown(&Phi, UnknownReason::Budget);
  return {Merged, *Machine};
}

/// Operators that read or make a floating-point value.
static bool touchesFloats(const User &Operation) {
  return any_of(Operation.operand_values(), [](const Value *V) {
    return V->getType()->isFPOrFPVectorTy();
  });
}

MachineValue FunctionModel::translate(const Value *V) {
  if (isa<ConstantPointerNull>(V))
    return {Terms.constant(0), Interval::point(0)};
  if (isa<Argument, AllocaInst, GlobalObject>(V)) {
    Symbol Info =
        describe(isa<Argument>(V) ? Origin::Parameter : Origin::Address, V);
    const auto *Global = dyn_cast<GlobalObject>(V);
    if (Global && Global->hasExternalWeakLinkage())
      return unknown(V, UnknownReason::Operation);
    Interval Range = Info.typeRange();
    return {addSymbol(Info, Range), Range};
  }
  if (isa<Instruction>(V) && !covers(cast<Instruction>(V)->getParent()))
    return unknown(V, UnknownReason::IrregularFlow);
  const auto *Operation = dyn_cast<Operator>(V);
  if (!Operation || any_of(Operation->operand_values(), [](const Value *Part) {
        return Part->getType()->isVectorTy();
      }))
    return unknown(V, UnknownReason::Operation);
  if (bitsOf(V->getType()) > MaxExponent)
    return unknown(V, UnknownReason::Operation);

  switch (Operation->getOpcode()) {
  case Instruction::Add:
  case Instruction::Sub:
  case Instruction::Mul:
    return translateArithmetic(*Operation);
  case Instruction::SDiv:
  case Instruction::SRem:
  case Instruction::UDiv:
  case Instruction::URem:
    return translateDivision(*Operation);
  case Instruction::Shl:
  case Instruction::LShr:
  case Instruction::AShr:
    return translateShift(*Operation);
  case Instruction::And:
  case Instruction::Or:
  case Instruction::Xor:
    if (!V->getType()->isIntegerTy(1))
      return translateBitwise(*Operation);
    [[fallthrough]];
  case Instruction::ICmp:
    return {ite(condition(V), Terms.constant(1), Terms.constant(0)), {0, 1}};
  case Instruction::SExt:
    return viewed(Operation->getOperand(0), true);
  case Instruction::ZExt:
  case Instruction::PtrToInt:
  case Instruction::IntToPtr:
    return viewed(Operation->getOperand(0), false);
  case Instruction::Freeze:
    if (isa<UndefValue>(Operation->getOperand(0)) &&
        V->getType()->isIntegerTy() &&
        cast<Instruction>(V)->getParent()->isEntryBlock()) {
      Symbol Info = describe(Origin::Uninitialized, V);
      return {addSymbol(Info, Info.typeRange()), Info.typeRange()};
    }
    // It gives an overflow a meaning, which the integers would not have.
    if (mayHidePoison(Operation->getOperand(0)))
      return unknown(V, UnknownReason::Operation);
    [[fallthrough]];
  case Instruction::Trunc:
    return number(Operation->getOperand(0));
  case Instruction::GetElementPtr:
    return translateAddress(*cast<GEPOperator>(V));
  case Instruction::Select: {
    bool Signed = prefersSigned(V);
    MachineValue Then = viewed(Operation->getOperand(1), Signed);
    MachineValue Else = viewed(Operation->getOperand(2), Signed);
    return {ite(condition(Operation->getOperand(0)), Then.Value, Else.Value),
            Then.Machine.hull(Else.Machine)};
  }
  case Instruction::PHI:
    return translatePhi(*cast<PHINode>(V));
  case Instruction::Load:
    return Memory->load(*cast<LoadInst>(V));
  case Instruction::Call:
  case Instruction::Invoke:
    return translateCall(*cast<CallBase>(V));
  case Instruction::AtomicRMW:
    return unknown(V, UnknownReason::Volatile);
  case Instruction::ExtractValue:
    if (const Value *Part = FindInsertedValue(
            Operation->getOperand(0), cast<ExtractValueInst>(V)->getIndices()))
      return number(Part);
    return unknown(V, isa<AtomicCmpXchgInst>(Operation->getOperand(0))
                          ? UnknownReason::Volatile
                          : UnknownReason::CalleeResult);
  default:
    return unknown(V, touchesFloats(*Operation) ? UnknownReason::FloatingPoint
                                                : UnknownReason::Operation);
  }
}

Term FunctionModel::translateComparison(const ICmpInst &Comparison) {
  const Value *Left = Comparison.getOperand(0);
  const Value *Right = Comparison.getOperand(1);
  if (!Left->getType()->isIntOrPtrTy())
    return addFlag(Origin::Unknown, Comparison, UnknownReason::Operation);
  bool IsEquality = Comparison.isEquality(), Signed = Comparison.isSigned();
  MachineValue A = IsEquality ? number(Left) : viewed(Left, Signed);
  MachineValue B = IsEquality ? number(Right) : viewed(Right, Signed);
  return compareValues(Comparison.getPredicate(), A, B,
                       bitsOf(Left->getType()));
}

Term FunctionModel::translateCondition(const Value *V) {
  if (isa<Instruction>(V) && !covers(cast<Instruction>(V)->getParent()))
    return ge(view(V, false), 1);
  if (ghost::opOf(V) == ghost::Op::Choose)
    return condition(chosenIn(*this, V));
  if (const auto *Comparison = dyn_cast<ICmpInst>(V)) {
    Term Result = translateComparison(*Comparison);
    Term Defined =
        Goal == Purpose::Proof ? Terms.truth(true) : keepsFlags(*Comparison);
    return Defined.isTrue() ? Result
                            : ite(Defined, Result,
                                  addFlag(Origin::Unknown, *Comparison,
                                          UnknownReason::Operation));
  }
  const auto *Operation = dyn_cast<Operator>(V);
  unsigned Opcode = Operation ? Operation->getOpcode() : 0;
  auto Operand = [&](unsigned I) {
    return condition(Operation->getOperand(I));
  };
  if (Opcode == Instruction::Select) {
    Term Test = Operand(0), Then = Operand(1);
    return ite(Test, Then, Operand(2));
  }
  if (Instruction::isBitwiseLogicOp(Opcode)) {
    Term A = Operand(0), B = Operand(1);
    return Opcode == Instruction::And  ? A && B
           : Opcode == Instruction::Or ? A || B
                                       : ite(A, !B, B);
  }
  const auto *Phi = dyn_cast<PHINode>(V);
  if (Phi && !Loops.isLoopHeader(Phi->getParent())) {
    Term Merged = merge(Phi->getParent(), [&](const BasicBlock *From) {
      return condition(Phi->getIncomingValueForBlock(From));
    });
    if (!Merged.isNull())
      return Merged;
  }
  return ge(view(V, false), 1);
}

Term FunctionModel::condition(const Value *V) {
  if (auto Known = Conditions.find(V); Known != Conditions.end())
    return Known->second;
  Descent Level(*this);
  const auto *I = dyn_cast<Instruction>(V);
  Term Result = I && Level.isTooDeep() ? Term() : translateCondition(V);
  if (I && (Result.isNull() || Result.depth() > MaxTermDepth))
    Result = addFlag(Origin::Unknown, *I, UnknownReason::Budget);
  return Conditions.try_emplace(V, Result).first->second;
}

} // namespace ant
