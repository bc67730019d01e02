//===- Calls.cpp - Calls and intrinsics of a run --------------------------===//

#include "Run/Machine.h"

#include "Floats/Precision.h"
#include "IR/PreparedModule.h"
#include "IR/Recursion.h"
#include "Run/GhostCalls.h"
#include "Run/LibraryCalls.h"

#include "llvm/Analysis/LoopInfo.h"
#include "llvm/IR/InlineAsm.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Module.h"
#include "llvm/TargetParser/Triple.h"

using namespace llvm;

namespace ant {

void Machine::enter(Function &F, ObjectId Self,
                    std::vector<RunValue> Arguments) {
  auto Made = makeIntrusiveRefCnt<Frame>();
  Made->F = &F;
  Made->Self = Self;
  Made->Slots = &Context->slotsOf(F);
  Made->Registers = std::move(Arguments);
  Made->Registers.resize(Made->Slots->size());
  if (Context->Watched && Context->Watched->getHeader()->getParent() == &F)
    Made->Activation = ++Activations;
  Context->Steps -= static_cast<int64_t>(Made->Registers.size()) / 16;
  Frames.push_back(std::move(Made));
  Next = &F.getEntryBlock().front();
  Above->onEntry(*this);
}

void Machine::leave(RunValue Returned) {
  for (ObjectId Local : top().Locals)
    Memory.remove(Local);
  if (depth() == 1) {
    Result = std::move(Returned);
    return stop(Event::Returned);
  }
  ObjectId Target = top().Self;
  Frames.pop_back();
  Next = top().Call;
  finish(*top().Call, Target, std::move(Returned));
}

void Machine::finish(const CallBase &Call, ObjectId Target, RunValue Returned) {
  if (Ended)
    return;
  if (!Returned.IsKnown && !Returned.More)
    Returned = RunValue::unknown(widthOf(Call.getType()));
  if (Target != 0)
    Above->onResult(*this, Call, Target, Returned);
  set(&Call, std::move(Returned));
  if (const auto *Invoke = dyn_cast<InvokeInst>(&Call))
    jump(Invoke->getNormalDest());
  else
    Next = Call.getNextNode();
}

/// Lays them out as a target's `va_arg` finds those that are on the stack.
ObjectId Machine::packVariadic(const CallBase &Call,
                               ArrayRef<RunValue> Arguments) {
  const DataLayout &Layout = Context->Layout;
  ObjectId Area = create(Object::Kind::Local, Object::Start::Uninitialized, 0);
  int64_t Offset = 0;
  for (unsigned I = Call.getFunctionType()->getNumParams(); I < Call.arg_size();
       ++I) {
    Type *Ty = Call.getArgOperand(I)->getType();
    if (Call.isByValArgument(I) || Ty->isScalableTy() ||
        Layout.getABITypeAlign(Ty) > Layout.getPointerSize())
      break;
    writeTyped({Area, Offset}, Arguments[I], Ty);
    Offset += static_cast<int64_t>(
        alignTo(Layout.getTypeAllocSize(Ty), Layout.getPointerSize()));
  }
  Memory.edit(Area).Size = pointerTo({0, Offset});
  return Area;
}

void Machine::startVariadic(const RunValue &List) {
  Triple Target(Next->getModule()->getTargetTriple());
  RunValue Area = pointerTo({top().VariadicArguments, 0});
  if (Target.isOSWindows() || Target.getArch() == Triple::x86 ||
      (Target.isAArch64() && Target.isOSDarwin()))
    return write(locate(List, pointerWidth() / 8, true), Area);
  if (pointerWidth() != 64 || (!Target.isX86() && !Target.isAArch64()))
    return stop();
  // These say that no argument is left in a register.
  Address Place = locate(List, Target.isX86() ? 24 : 32, true);
  write(Place + (Target.isX86() ? 8 : 0), Area);
  write(Place + (Target.isX86() ? 0 : 24),
        RunValue::of(32, Target.isX86() ? 48 : 0));
  write(Place + (Target.isX86() ? 4 : 28),
        RunValue::of(32, Target.isX86() ? 176 : 0));
}

RunValue Machine::callIntrinsic(const IntrinsicInst &Call) {
  auto Operand = [&](unsigned Index) { return get(Call.getArgOperand(Index)); };
  unsigned Width = widthOf(Call.getType());
  if (isa<MemIntrinsic>(Call)) {
    // Its ranges may be the same, as in `s = s`, but must not overlap in part.
    if (isa<MemCpyInst>(Call) &&
        resolve(Operand(0)).Object == resolve(Operand(1)).Object &&
        !Operand(2).isZero()) {
      int64_t Gap =
          std::abs(pin(resolve(Operand(0))) - pin(resolve(Operand(1))));
      if (Gap != 0)
        require(compare(CmpInst::ICMP_ULE, resize(Operand(2), 64, false),
                        RunValue::of(64, Gap)));
    }
    (isa<MemSetInst>(Call) ? setBytes : copyBytes)(*this, Operand(0),
                                                   Operand(1), Operand(2));
    return {};
  }
  if (Call.getType()->isVectorTy() ||
      (!Call.arg_empty() && Call.getArgOperand(0)->getType()->isVectorTy())) {
    if (Call.mayHaveSideEffects())
      stop();
    return {};
  }
  if (const auto *Extremum = dyn_cast<MinMaxIntrinsic>(&Call))
    return select(compare(Extremum->getPredicate(), Operand(0), Operand(1)),
                  Operand(0), Operand(1));
  if (const auto *Checked = dyn_cast<WithOverflowInst>(&Call)) {
    RunValue A = Operand(0), B = Operand(1),
             Narrow = binary(Checked->getBinaryOp(), A, B);
    auto Wide = [&](const RunValue &V) {
      return resize(V, 2 * A.width(), Checked->isSigned());
    };
    return structure(
        {Narrow, compare(CmpInst::ICMP_NE,
                         binary(Checked->getBinaryOp(), Wide(A), Wide(B)),
                         Wide(Narrow))});
  }
  switch (Call.getIntrinsicID()) {
  case Intrinsic::expect:
  case Intrinsic::expect_with_probability:
  case Intrinsic::launder_invariant_group:
  case Intrinsic::threadlocal_address:
    return Operand(0);
  case Intrinsic::assume:
    require(Operand(0));
    return {};
  case Intrinsic::is_constant:
    return RunValue::of(1, isa<Constant>(Call.getArgOperand(0)));
  case Intrinsic::abs:
    return magnitudeOf(*this, Operand(0),
                       cast<Constant>(Call.getArgOperand(1))->isOneValue());
  case Intrinsic::usub_sat:
    return select(compare(CmpInst::ICMP_ULT, Operand(0), Operand(1)),
                  RunValue::of(Width, 0),
                  binary(Instruction::Sub, Operand(0), Operand(1)));
  case Intrinsic::bswap:
    return swapBytes(*this, Operand(0));
  case Intrinsic::ctlz:
  case Intrinsic::cttz:
  case Intrinsic::ctpop: {
    RunValue V = Operand(0);
    if (Call.arg_size() == 2 &&
        cast<Constant>(Call.getArgOperand(1))->isOneValue() && V.IsKnown)
      require(compare(CmpInst::ICMP_NE, V, RunValue::of(Width, 0)));
    if (!V.isNumber() || !V.isConcrete())
      return {};
    return RunValue::of(
        Width, Call.getIntrinsicID() == Intrinsic::ctlz   ? V.Bits.countl_zero()
               : Call.getIntrinsicID() == Intrinsic::cttz ? V.Bits.countr_zero()
                                                          : V.Bits.popcount());
  }
  case Intrinsic::vastart:
    startVariadic(Operand(0));
    return {};
  case Intrinsic::vacopy: {
    RunValue From = resolve(Operand(1)), To = resolve(Operand(0));
    auto Room = [&](const RunValue &List) {
      const Object *Target = List.Object ? Memory.find(List.Object) : nullptr;
      return Target && Target->Is == Object::Kind::Local
                 ? pin(Target->Size) - pin(List)
                 : INT_MAX;
    };
    if (std::min(Room(From), Room(To)) > 32)
      stop();
    copyBytes(*this, To, From, pointerTo({0, std::min(Room(From), Room(To))}));
    return {};
  }
  case Intrinsic::fshl:
  case Intrinsic::fshr: {
    auto Wide = [&](const RunValue &V) { return resize(V, 2 * Width, false); };
    RunValue Whole = RunValue::of(2 * Width, Width),
             By = binary(Instruction::URem, Wide(Operand(2)), Whole);
    if (Call.getIntrinsicID() == Intrinsic::fshl)
      By = binary(Instruction::Sub, Whole, By);
    return resize(binary(Instruction::LShr, join({Operand(1), Operand(0)}), By),
                  Width, false);
  }
  case Intrinsic::stacksave:
    return pointerTo({0, static_cast<int64_t>(top().Locals.size())});
  case Intrinsic::stackrestore:
    for (int64_t Kept = pin(Operand(0));
         !Ended && static_cast<int64_t>(top().Locals.size()) > Kept;)
      Memory.remove(editTop().Locals.pop_back_val());
    return {};
  case Intrinsic::vaend:
  case Intrinsic::prefetch:
    return {};
  default:
    if (!Call.isAssumeLikeIntrinsic() && Call.mayHaveSideEffects())
      stop();
    return {};
  }
}

void Machine::call(const CallBase &Call) {
  constexpr size_t MaxDepth = 64;
  if (isOnFloats(intrinsicOf(Call)))
    return finish(Call, 0, callOnFloats(Call));
  if (std::optional<ghost::Op> Which = ghost::opOf(&Call))
    return finish(Call, 0, callGhost(*this, Call, *Which));
  if (const auto *Builtin = dyn_cast<IntrinsicInst>(&Call))
    return finish(Call, 0, callIntrinsic(*Builtin));
  if (const auto *Assembly = dyn_cast<InlineAsm>(Call.getCalledOperand())) {
    if (!Assembly->getAsmString().empty() || !Call.arg_empty())
      stop();
    Notes.Waits = true;
    return finish(Call, 0, {});
  }
  RunValue Pointer = resolve(get(Call.getCalledOperand()));
  requireInside(Pointer, 0);
  if (Ended || pin(Pointer) != 0 || Call.doesNotReturn() ||
      Call.hasFnAttr(Attribute::ReturnsTwice))
    return stop();
  const Object &Target = *Memory.find(Pointer.Object);
  auto *Callee =
      const_cast<Function *>(dyn_cast_or_null<Function>(Target.Source));
  std::vector<RunValue> Arguments;
  for (const Value *Argument : Call.args())
    Arguments.push_back(get(Argument));

  if (Callee ? isExternal(*Callee) : Target.Is == Object::Kind::Input) {
    // It may throw, to a handler that leaves the loop.
    if (isa<InvokeInst>(Call) && Above->distrustsResults() &&
        cast<InvokeInst>(Call).getLandingPadInst() &&
        cast<InvokeInst>(Call).getLandingPadInst()->getNumClauses() != 0)
      return stop();
    std::optional<RunValue> Returned =
        Callee ? callLibrary(*this, Call, *Callee, Arguments) : std::nullopt;
    return finish(Call, Pointer.Object,
                  Returned ? *Returned : callOpaque(Call, Callee, Arguments));
  }
  if (Context->Passed.contains(Callee) && isPassable(Call)) {
    pass(Call, Arguments);
    return finish(Call, 0, {});
  }
  if (!Callee || !hasUsableBody(*Callee) || depth() >= MaxDepth ||
      Callee->getFunctionType() != Call.getFunctionType() ||
      !Above->mayEnter(*this, *Callee))
    return stop();
  if (Context->Watched && LoopDepth == 0 &&
      Callee == &originalOf(*Context->Watched->getHeader()->getParent()))
    Callee = Context->Watched->getHeader()->getParent();
  SmallVector<std::tuple<unsigned, Address, int64_t>, 2> Copies;
  for (const Argument &Parameter : Callee->args())
    if (auto Size = static_cast<int64_t>(
            Parameter.hasByValAttr()
                ? Parameter.getPassPointeeByValueCopySize(Context->Layout)
                : 0))
      Copies.emplace_back(Parameter.getArgNo(),
                          locate(Arguments[Parameter.getArgNo()], Size, false),
                          Size);
  SmallVector<ObjectId, 4> Locals;
  for (auto [Index, From, Size] : Copies) {
    Locals.push_back(
        create(Object::Kind::Local, Object::Start::Uninitialized, Size));
    copy({Locals.back(), 0}, From, Size);
    Arguments[Index] = pointerTo({Locals.back(), 0});
  }
  ObjectId Variadic = Callee->isVarArg()
                          ? Locals.emplace_back(packVariadic(Call, Arguments))
                          : 0;
  Arguments.resize(Callee->arg_size());
  editTop().Call = &Call;
  enter(*Callee, Pointer.Object, std::move(Arguments));
  editTop().Locals = std::move(Locals);
  editTop().VariadicArguments = Variadic;
}

} // namespace ant
