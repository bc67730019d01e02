//===- RangeSteps.cpp - Instructions on ranges ----------------------------===//

#include "Bounds/RangeMachine.h"

#include "Calls/LibraryMemory.h"
#include "ant/Analysis/Ghosts.h"

#include "llvm/Analysis/MemoryLocation.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Operator.h"

using namespace llvm;

namespace ant {

/// Whether two addresses compare as their offsets do, with a sign.
bool RangeMachine::areComparable(const RangeValue &A,
                                 const RangeValue &B) const {
  constexpr int64_t JustBefore = -4096;
  return Memory.areInOneObject(A, B) && A.Bits.getSignedMin().sge(JustBefore) &&
         B.Bits.getSignedMin().sge(JustBefore);
}

static CmpInst::Predicate onOffsets(CmpInst::Predicate Predicate) {
  return CmpInst::isUnsigned(Predicate)
             ? ICmpInst::getSignedPredicate(Predicate)
             : Predicate;
}

RangeValue RangeMachine::compare(CmpInst::Predicate Predicate,
                                 const RangeValue &A,
                                 const RangeValue &B) const {
  auto Truth = [](bool Holds) { return RangeValue::of(APInt(1, Holds)); };
  if (A.number() && B.number())
    return Truth(ICmpInst::compare(*A.number(), *B.number(), Predicate));
  if (areComparable(A, B))
    Predicate = onOffsets(Predicate);
  else if (ICmpInst::isEquality(Predicate) && (A.isZero() || B.isZero()) &&
           A.Target != B.Target && !A.MayBeNull && !B.MayBeNull)
    return Truth(Predicate == CmpInst::ICMP_NE);
  else if (A.Target != 0 || B.Target != 0)
    return RangeValue::any(1);
  if (A.Bits.icmp(Predicate, B.Bits))
    return Truth(true);
  return A.Bits.icmp(CmpInst::getInversePredicate(Predicate), B.Bits)
             ? Truth(false)
             : RangeValue::any(1);
}

bool RangeMachine::narrowOperands(Frame &Top, Flow &Now, const Step &Made,
                                  const ConstantRange &Range, unsigned Depth) {
  auto Narrow = [&](unsigned Index, const ConstantRange &Wanted) {
    return narrow(Top, Now, Made.In[Index], Wanted, Depth + 1);
  };
  RangeValue A = Top.get(Now, Made.In.front());
  RangeValue B = Top.get(Now, Made.In.back());
  bool AreNumbers = A.Target == 0 && B.Target == 0;
  ConstantRange Zero(APInt::getZero(A.width()));
  switch (Made.I->getOpcode()) {
  case Instruction::ICmp: {
    const auto &Test = cast<ICmpInst>(*Made.I);
    CmpInst::Predicate Holds = Range.getUnsignedMax().isZero()
                                   ? Test.getInversePredicate()
                                   : Test.getPredicate();
    if (A.MayBeNull && B.isZero() && Test.isEquality()) {
      A.MayBeNull = false;
      Now.set(Made.In.front(), Holds == CmpInst::ICMP_EQ ? B : A);
      return true;
    }
    if (!AreNumbers && !areComparable(A, B))
      return true;
    Holds = AreNumbers ? Holds : onOffsets(Holds);
    return Narrow(0, ConstantRange::makeAllowedICmpRegion(Holds, B.Bits)) &&
           Narrow(1, ConstantRange::makeAllowedICmpRegion(
                         CmpInst::getSwappedPredicate(Holds), A.Bits));
  }
  case Instruction::ZExt:
  case Instruction::SExt:
    return !AreNumbers || Narrow(0, Range.truncate(A.width()));
  case Instruction::Trunc:
    return !AreNumbers || A.Bits.getActiveBits() > Range.getBitWidth() ||
           Narrow(0, Range.zeroExtend(A.width()));
  case Instruction::Add:
    return !AreNumbers ||
           (Narrow(0, Range.sub(B.Bits)) && Narrow(1, Range.sub(A.Bits)));
  case Instruction::Sub:
    return !AreNumbers ||
           (Narrow(0, Range.add(B.Bits)) && Narrow(1, A.Bits.sub(Range)));
  case Instruction::And:
    return !AreNumbers || Range.contains(Zero) ||
           (Narrow(0, Zero.inverse()) && Narrow(1, Zero.inverse()));
  case Instruction::Or:
    return !AreNumbers || Range != Zero || (Narrow(0, Zero) && Narrow(1, Zero));
  case Instruction::Xor:
    return !AreNumbers || !B.number() || Narrow(0, Range.binaryXor(B.Bits));
  default:
    return true;
  }
}

bool RangeMachine::narrow(Frame &Top, Flow &Now, Slot Which,
                          const ConstantRange &Range, unsigned Depth) {
  constexpr unsigned MaxDepth = 6;
  RangeValue Value = Top.get(Now, Which);
  // Only a comparison says something of an offset.
  if (Value.Target != 0 && Depth == 0)
    return true;
  ConstantRange Both = Value.Bits.intersectWith(Range);
  if (Both.isEmptySet() || !Both.isSizeStrictlySmallerThan(Value.Bits))
    return !Both.isEmptySet();
  Work += 2;
  Value.Bits = Both;
  Now.set(Which, Value);
  const auto &[Made, Block, Until] = Top.Plan.Definitions[Which];
  if (!Made || Top.At >= Until || Depth == MaxDepth)
    return true;
  if (Made->IsLastRead && Block == Top.At) {
    const auto &Load = cast<LoadInst>(*Made->I);
    const RangeValue &Pointer = Top.get(Now, Made->In.front());
    if (Memory.objectOf(Pointer) && Pointer.Bits.isSingleElement())
      Memory.store(Now.Memory, Pointer, Value, Load.getType(), Load.getAlign());
  }
  return Value.Target != 0 ||
         !isa<ICmpInst, CastInst, BinaryOperator>(Made->I) ||
         !Made->I->getOperand(0)->getType()->isIntOrPtrTy() ||
         narrowOperands(Top, Now, *Made, Both, Depth);
}

RangeValue RangeMachine::computeAddress(const Frame &Top, const Flow &Now,
                                        const Step &Next) {
  RangeValue Base = Top.get(Now, Next.In.front());
  unsigned Width = Memory.widthOf(Next.I->getType());
  if (Base.Target == 0 || Next.In.size() != Next.Scales.size() + 1 ||
      Width == 1 ||
      (Base.MayBeNull && !cast<GEPOperator>(Next.I)->isInBounds()))
    return RangeValue::any(Width);
  APInt Known = APInt(64, Next.Offset).sextOrTrunc(Width);
  for (auto [Index, Scale] : zip(drop_begin(Next.In), Next.Scales)) {
    const RangeValue &Count = Top.get(Now, Index);
    APInt Size = APInt(64, Scale).sextOrTrunc(Width);
    if (Count.number())
      Known += Count.number()->sextOrTrunc(Width) * Size;
    else
      Base.Bits =
          Base.Bits.add(Count.numbers().sextOrTrunc(Width).smul_fast(Size));
  }
  if (!Base.Bits.isFullSet())
    Base.Bits = Base.Bits.subtract(-Known);
  return Base;
}

RangeValue RangeMachine::localOf(Frame &Top, const Value &Local, Type *Ty,
                                 Align Alignment) {
  if (!Top.Locals.count(&Local))
    Top.Locals.insert(
        {&Local,
         Memory.add({Program.kindOf(Local),
                     static_cast<int64_t>(
                         Memory.Layout.getTypeAllocSize(Ty).getKnownMinValue()),
                     Alignment.value()})});
  return Top.Locals.find(&Local)->second;
}

/// A widened round stands for many, so what it allocates is no single object.
RangeValue RangeMachine::allocate(const RangeValue *Size) {
  constexpr unsigned MostAllocations = 256;
  if (Size && Size->number() && Size->number()->isIntN(40) && Widenings == 0 &&
      ++Allocations <= MostAllocations)
    return Memory.add({RangeMemory::Object::Shared,
                       static_cast<int64_t>(Size->number()->getZExtValue()),
                       Memory.Layout.getPointerSize()});
  if (!AnyAllocation)
    AnyAllocation = Memory.add({});
  return *AnyAllocation;
}

RangeValue RangeMachine::callOutside(const CallBase &Call,
                                     const Arguments &Given,
                                     RangeState &State) {
  RangeValue Unknown = RangeValue::any(Memory.widthOf(Call.getType()));
  Intrinsic::ID Which = Call.getIntrinsicID();
  std::optional<ghost::Op> Ghost = ghost::opOf(&Call);
  if (Which == Intrinsic::expect || Ghost == ghost::Op::Choose)
    return Given.front();
  if (ConstantRange::isIntrinsicSupported(Which) &&
      Call.getType()->isIntegerTy()) {
    SmallVector<ConstantRange, 2> Operands;
    for (const RangeValue &Value : Given)
      Operands.push_back(Value.numbers());
    // The second operand of some says that a case is undefined.
    if (Operands.back().getBitWidth() != Unknown.width())
      Operands.back() = APInt::getZero(1);
    return {ConstantRange::intrinsic(Which, Operands)};
  }
  if (isa<MemSetInst>(Call)) {
    Memory.fill(State, Given[0], Given[1], Given[2]);
  } else if (const auto *Copy = dyn_cast<MemTransferInst>(&Call)) {
    Memory.copy(State, Given[0],
                Copy->isVolatile() ? RangeValue::any(Given[1].width())
                                   : Given[1],
                Given[2]);
  } else if (Call.mayWriteToMemory()) {
    MemoryEffects Effects = Call.getMemoryEffects();
    if (isModSet(Effects.getWithoutLoc(IRMemLocation::ArgMem)
                     .getWithoutLoc(IRMemLocation::InaccessibleMem)
                     .getModRef()) ||
        Ghost == ghost::Op::Overwrite ||
        mayChangeMeanwhile(
            Call, MemoryLocation::getBeforeOrAfter(Call.getCalledOperand())))
      Memory.forgetShared(State, RangeMemory::Object::Shared);
    for (auto [Actual, Value] : zip(Call.args(), Given)) {
      unsigned Index = Actual.getOperandNo();
      if (!Actual->getType()->isPtrOrPtrVectorTy() ||
          Call.onlyReadsMemory(Index) ||
          (!isModSet(Effects.getModRef(IRMemLocation::ArgMem)) && !Ghost))
        continue;
      // What a call may keep is shared.
      if (Value.Target == 0 && !Value.isZero() && !Call.doesNotCapture(Index))
        Memory.forgetShared(State, RangeMemory::Object::Shared);
      else
        Memory.forget(State, Value);
    }
  }
  if (!Call.returnDoesNotAlias() ||
      Unknown.width() != Memory.Layout.getPointerSizeInBits())
    return Unknown;
  std::optional<RangeValue> Size;
  if (Attribute Sized = Call.getFnAttr(Attribute::AllocSize); Sized.isValid()) {
    auto [Each, Count] = Sized.getAllocSizeArgs();
    Size = {Given[Each].numbers().zextOrTrunc(128)};
    if (Count)
      Size->Bits =
          Size->Bits.multiply(Given[*Count].numbers().zextOrTrunc(128));
  }
  RangeValue Made = allocate(Size ? &*Size : nullptr);
  Made.MayBeNull = true;
  return Made;
}

bool RangeMachine::call(Frame &Top, Flow &Now, const Step &Next) {
  const auto &Call = cast<CallBase>(*Next.I);
  if (isa<AssumeInst>(Call))
    return narrow(Top, Now, Next.In.front(), APInt(1, 1));
  Arguments Given;
  for (Slot Actual : ArrayRef(Next.In).take_front(Call.arg_size()))
    Given.push_back(Top.get(Now, Actual));
  Work += 4;
  const Value *Called = Call.getCalledOperand();
  if (const RangeValue &Pointer = Top.get(Now, Next.In.back());
      !isa<Function>(Called) && Memory.objectOf(Pointer))
    Called = Memory.objectOf(Pointer)->Source;
  auto *F = const_cast<Function *>(dyn_cast_or_null<Function>(Called));
  std::optional<RangeValue> Result;
  if (!F || F->isDeclaration()) {
    Result = callOutside(Call, Given, Now.Memory);
  } else if (bool Fits = F->getFunctionType() == Call.getFunctionType();
             Fits && mayEnter(*F, Given)) {
    Result = enter(*F, Given, Now.Memory);
  } else {
    postpone(*F, Fits ? Given : Arguments());
    forgetWritesOf(*F, Now.Memory);
    Result = RangeValue::any(Memory.widthOf(Call.getType()));
  }
  if (Result)
    Top.Registers[Next.Result] = std::move(*Result);
  return Result.has_value();
}

RangeValue RangeMachine::compute(Frame &Top, Flow &Now, const Step &Next) {
  const Instruction &I = *Next.I;
  auto In = [&](unsigned Index) -> const RangeValue & {
    return Top.get(Now, Next.In[Index]);
  };
  unsigned Width = Top.Plan.Initial[Next.Result].width();
  if (Next.IsExactFloat) {
    SmallVector<APInt, 3> Operands;
    for (unsigned Index = 0; Index + isa<CallInst>(I) < Next.In.size(); ++Index)
      if (const APInt *Known = In(Index).number())
        Operands.push_back(*Known);
      else
        return RangeValue::any(Width);
    Work += 2;
    return computeOnFloats(I, Operands, Width);
  }
  if (isa<GetElementPtrInst>(I))
    return computeAddress(Top, Now, Next);
  if (const auto *Load = dyn_cast<LoadInst>(&I); Load && !I.isAtomic())
    return Load->isVolatile()
               ? RangeValue::any(Width)
               : Memory.load(Now.Memory, In(0), I.getType(), Load->getAlign());
  if (const auto *Local = dyn_cast<AllocaInst>(&I)) {
    if (Width != Memory.Layout.getPointerSizeInBits() ||
        I.getType()->getPointerAddressSpace() != 0)
      return RangeValue::any(Width);
    if (!Local->isStaticAlloca() || Local->isArrayAllocation() ||
        Local->getAllocatedType()->isScalableTy())
      return allocate(nullptr);
    RangeValue Address =
        localOf(Top, I, Local->getAllocatedType(), Local->getAlign());
    Memory.forget(Now.Memory, Address);
    return Address;
  }
  if (I.mayWriteToMemory())
    Memory.forgetShared(Now.Memory);
  if (I.getType()->isVectorTy() || Next.In.empty() ||
      I.getOperand(0)->getType()->isVectorTy())
    return RangeValue::any(Width);
  if (const auto *Test = dyn_cast<ICmpInst>(&I))
    return compare(Test->getPredicate(), In(0), In(1));
  if (isa<BinaryOperator>(I) && I.getType()->isIntegerTy())
    return I.getOpcode() == Instruction::Sub &&
                   Memory.areInOneObject(In(0), In(1))
               ? RangeValue{In(0).Bits.sub(In(1).Bits)}
               : computeBinary(cast<Operator>(I), In(0), In(1));
  if (isa<CastInst>(I))
    return computeCast(I.getOpcode(), In(0), Width);
  if (isa<FreezeInst>(I))
    return In(0);
  if (!isa<SelectInst>(I))
    return RangeValue::any(Width);
  if (const APInt *Known = In(0).number())
    return In(Known->isOne() ? 1 : 2);
  RangeValue Either = In(1);
  Memory.Pointees.merge(Either, In(2));
  return Either;
}

bool RangeMachine::step(Frame &Top, Flow &Now, const Step &Next) {
  if (isa<CallBase>(Next.I) && !Next.IsExactFloat)
    return call(Top, Now, Next);
  if (const auto *Store = dyn_cast<StoreInst>(Next.I)) {
    Memory.store(Now.Memory, Top.get(Now, Next.In[1]), Top.get(Now, Next.In[0]),
                 Store->getValueOperand()->getType(), Store->getAlign());
    if (Store->isAtomic())
      Memory.forgetShared(Now.Memory);
  } else {
    Top.Registers[Next.Result] = compute(Top, Now, Next);
  }
  return true;
}

} // namespace ant
