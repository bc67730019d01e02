//===- Pointers.cpp - Objects of a run, and pointers into them ------------===//
///
/// \file
/// Each pointer from outside leads to an object of its own, or is null. Only
/// where the code orders or subtracts two of them, as in `p < end`, does one
/// turn out to lie in the other's object, a number of elements after it. So a
/// run never makes up a cyclic list, or two arguments that overlap by accident.
///
//===----------------------------------------------------------------------===//

#include "Run/Machine.h"

#include "IR/PreparedModule.h"
#include "IR/ProgramState.h"
#include "Run/LibraryCalls.h"
#include "ant/Analysis/Attributes.h"

#include "llvm/IR/GetElementPtrTypeIterator.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/Operator.h"

using namespace llvm;

namespace ant {

/// An input has as many bytes as the run needs, up to these.
static constexpr int64_t MaxInputBytes = 1 << 22;

ObjectId Machine::create(Object::Kind Is, Object::Start First, int64_t Size,
                         const Value *Source) {
  Object Made;
  Made.Is = Is;
  Made.First = First;
  Made.Source = Source;
  Made.Size = RunValue::of(pointerWidth(), Size);
  return Memory.add(std::move(Made));
}

RunValue Machine::pointerTo(Address Place) {
  RunValue Offset = RunValue::of(pointerWidth(), Place.Offset);
  const Object *Target = Place.Object ? Memory.find(Place.Object) : nullptr;
  return (Target && Target->Origin
              ? binary(Instruction::Add, *Target->Origin, Offset)
              : Offset)
      .in(Place.Object);
}

RunValue Machine::inputPointer(bool MayBeNull) {
  if (Above->Is == Supervisor::Mode::Closure)
    return RunValue::unknown(pointerWidth());
  ObjectId Made =
      create(Object::Kind::Input, Object::Start::Input, MaxInputBytes);
  if (MayBeNull)
    Memory.edit(Made).IsNull = input(1, {0, 1});
  return pointerTo({Made, 0});
}

/// What \p Global holds when outsiders first call the program.
static void setFirstContents(Object &Made, const GlobalVariable &Global,
                             Globals &Known) {
  Made.IsReadOnly = Known.isConstant(Global);
  Attribute Initial = Global.getAttribute(InitialValueAttribute);
  bool IsOwn = Made.IsReadOnly || Global.hasLocalLinkage();
  if (Initial.isValid()) {
    int64_t Number = 0;
    if (Initial.getValueAsString().getAsInteger(10, Number))
      return;
    Made.First = Object::Start::Constant;
    if (Number != 0)
      Made.Initializer = ConstantInt::getSigned(Global.getValueType(), Number);
  } else if (IsOwn && Global.hasDefinitiveInitializer() &&
             (Made.IsReadOnly ||
              !Global.getParent()->getNamedGlobal("llvm.global_ctors"))) {
    Made.First = Object::Start::Constant;
    Made.Initializer = Global.getInitializer();
  } else if (!IsOwn && Known.isInput(Global)) {
    Made.First = Object::Start::Input;
  }
}

ObjectId Machine::objectOf(const Value &Global) {
  if (ObjectId Known = Globals.lookup(&Global))
    return Known;
  const auto *Variable = dyn_cast<GlobalVariable>(&Global);
  if (!Variable)
    return Globals[&Global] =
               create(Object::Kind::Code, Object::Start::Unknown, 0, &Global);
  Type *Ty = Variable->getValueType();
  int64_t Size =
      Ty->isSized() ? static_cast<int64_t>(Context->Layout.getTypeAllocSize(Ty))
                    : 0;
  ObjectId Made =
      create(Object::Kind::Global, Object::Start::Unknown, Size, &Global);
  Object &First = Memory.edit(Made);
  setFirstContents(First, *Variable, Context->Code.globals());
  if (Context->History && Variable->hasDefinitiveInitializer() &&
      (First.First != Object::Start::Input ||
       !Context->Code.State->isUsers(*Variable))) {
    First.First = Object::Start::Constant;
    First.Initializer = Variable->getInitializer();
  }
  if (HasLostGlobals && !First.IsReadOnly && !isStandardStream(*Variable))
    First.First = Object::Start::Unknown;
  return Globals[&Global] = Made;
}

RunValue Machine::foreignPointer(Address Place) {
  ObjectId &Known =
      Hidden[{"foreign", (int64_t{Place.Object} << 32) + Place.Offset}];
  if (Known == 0) {
    Known = Foreign.emplace_back(
        create(Object::Kind::Foreign, Object::Start::Unknown, MaxInputBytes));
    Memory.edit(Known).IsNull = RunValue::unknown(1);
  }
  return pointerTo({Known, 0});
}

/// Before a write to \p Id.
void Machine::forgetAliasesOf(ObjectId Id) {
  auto MayBeForeign = [&](const Object *Known) {
    return Known && !Known->IsReadOnly &&
           (Known->Is == Object::Kind::Foreign ||
            Known->Is == Object::Kind::Hidden ||
            (Known->Is == Object::Kind::Global &&
             !isStandardStream(*cast<GlobalObject>(Known->Source))));
  };
  if (!MayBeForeign(Memory.find(Id)))
    return;
  SmallVector<ObjectId> Others(Foreign.begin(), Foreign.end());
  if (is_contained(Foreign, Id)) {
    HasLostGlobals = true;
    Others.push_back(hiddenObject(*this, "errno", 0, 4));
    append_range(Others, make_second_range(Globals));
  }
  Context->Steps -= static_cast<int64_t>(Others.size());
  for (ObjectId Other : Others)
    if (Other != Id && MayBeForeign(Memory.find(Other)))
      Memory.edit(Other).Written.put(Cell::lost());
}

/// An object from outside is of a class of the user's, whose functions are
/// opaque, or of one that the program defines.
void Machine::chooseClass(Address Place, const Metadata &Class) {
  const Object &Target = *Memory.find(Place.Object);
  if (Above->Is == Supervisor::Mode::Closure ||
      Target.Is != Object::Kind::Input ||
      Target.First != Object::Start::Input || Place.Offset != 0 ||
      !Target.Given.all().empty() || !Target.Written.all().empty() ||
      any_of(Frames,
             [&](const auto &Active) { return convertsTo(*Active->F, Class); }))
    return;
  auto [Entry, IsNew] = Context->Classes.try_emplace(&Class);
  if (IsNew)
    Entry->second = implementationsOf(*Next->getModule(), Class);
  ArrayRef<ClassTable> Tables = Entry->second;
  if (Tables.empty())
    return;
  RunValue &Chosen = Choices[{nullptr, {Place.Object}}].Result;
  if (!Chosen.IsKnown)
    Chosen = input(32, {0, static_cast<int64_t>(Tables.size())});
  if (int64_t Index = pin(RunValue(Chosen)); Index != 0) {
    auto [Table, Offset] = Tables[Index - 1];
    RunValue Pointer = pointerTo({objectOf(*Table), Offset});
    Memory.edit(Place.Object).Given.put(Cell::of(0, Pointer));
  }
}

RunValue Machine::resolve(RunValue Pointer) {
  while (Pointer.Object != 0) {
    const Object *Target = Memory.find(Pointer.Object);
    if (!Target || !Target->Alias)
      break;
    RunValue Place = *Target->Alias;
    Pointer = binary(Instruction::Add, Pointer.in(0), Place.in(0));
    Pointer.Object = Pointer.IsKnown ? Place.Object : 0;
  }
  return Pointer;
}

RunValue Machine::computeAddress(const GEPOperator &Step) {
  RunValue Place = get(Step.getPointerOperand());
  ObjectId Target = std::exchange(Place.Object, 0);
  uint8_t Marks = Place.Marks;
  for (auto Part = gep_type_begin(Step); Part != gep_type_end(Step); ++Part) {
    if (Part.getIndexedType()->isScalableTy())
      return RunValue::unknown(pointerWidth());
    RunValue Index = resize(get(Part.getOperand()), pointerWidth(), true);
    if (Index.Object != 0)
      return RunValue::unknown(pointerWidth());
    if (StructType *Record = Part.getStructTypeOrNull())
      Index.Bits = Context->Layout.getStructLayout(Record)
                       ->getElementOffset(Index.Bits.getZExtValue())
                       .getFixedValue();
    else if (uint64_t Stride = Part.getSequentialElementStride(Context->Layout);
             Stride != 1)
      Index =
          binary(Instruction::Mul, Index,
                 RunValue::of(pointerWidth(), static_cast<int64_t>(Stride)));
    Marks |= Index.Marks;
    if (!Index.isZero())
      Place = Place.isZero() ? Index : binary(Instruction::Add, Place, Index);
  }
  Place.Object = Place.IsKnown ? Target : 0;
  bool IsStep = Step.getNumIndices() == 1 && (Marks & mark::Carried);
  Place.Marks = (Marks & ~mark::Exact) | (IsStep ? mark::Stepped : 0);
  return Place;
}

/// The size of the elements that the code around \p I steps pointers over.
static int64_t strideAround(const Instruction &I, const DataLayout &Layout) {
  auto StrideOf = [&](const Value *V) -> uint64_t {
    const auto *Step = dyn_cast<GetElementPtrInst>(V);
    Type *Element = Step               ? Step->getSourceElementType()
                    : isa<LoadInst>(V) ? V->getType()
                                       : nullptr;
    return Element && !Element->isScalableTy()
               ? Layout.getTypeAllocSize(Element).getFixedValue()
               : 0;
  };
  uint64_t Stride = 0;
  for (const Value *Side : I.operand_values()) {
    if (const auto *Cast = dyn_cast<PtrToIntInst>(Side))
      Side = Cast->getOperand(0);
    if (isa<Constant>(Side))
      continue;
    if (isa<GetElementPtrInst>(Side) && cast<User>(Side)->getNumOperands() == 2)
      Stride = std::max(Stride, StrideOf(Side));
    for (const User *U : Side->users())
      Stride = std::max(Stride, StrideOf(U));
  }
  // A difference in elements is an exact quotient, which sees to the rest.
  return static_cast<int64_t>(Stride != 0 ? Stride : isa<ICmpInst>(I) ? 8 : 1);
}

/// Puts two pointers from outside into one object. \p High is likely to be the
/// later one.
bool Machine::relate(RunValue &Low, RunValue &High) {
  if (Low.Object == High.Object)
    return true;
  auto IsInput = [&](const RunValue &Pointer) {
    const Object *Target =
        Pointer.Object ? Memory.find(Pointer.Object) : nullptr;
    return Target && Target->Is == Object::Kind::Input;
  };
  if (!IsInput(Low) || !IsInput(High) || Above->Is == Supervisor::Mode::Closure)
    return false;
  ObjectId Begin = Low.Object, End = High.Object;
  if (Memory.find(End)->IsTouched)
    std::swap(Begin, End);
  if (Memory.find(End)->IsTouched)
    return false;
  for (ObjectId Id : {Begin, End})
    require(
        binary(Instruction::Xor, Memory.find(Id)->IsNull, RunValue::of(1, 1)));
  RunValue Count = input(pointerWidth(), {0, 1 << 16});
  Memory.edit(End).Alias =
      binary(Instruction::Mul, Count,
             RunValue::of(pointerWidth(), strideAround(*Next, Context->Layout)))
          .in(Begin);
  Memory.edit(Begin).IsTouched = true;
  for (const auto &[A, B] : Different)
    if (RunValue X = resolve(A), Y = resolve(B); X.Object == Y.Object)
      require(compare(CmpInst::ICMP_NE, X.in(0), Y.in(0)));
  Low = resolve(Low);
  High = resolve(High);
  return Low.IsKnown && High.IsKnown;
}

RunValue Machine::comparePointers(CmpInst::Predicate Predicate, RunValue A,
                                  RunValue B) {
  A = resolve(A);
  B = resolve(B);
  if (!A.IsKnown || !B.IsKnown || (A.Object && !Memory.find(A.Object)) ||
      (B.Object && !Memory.find(B.Object)))
    return RunValue::unknown(1);
  if (!ICmpInst::isEquality(Predicate)) {
    // A cursor moves up, a limit is taken from, and is declared later.
    auto Lateness = [](const RunValue &Side) {
      return std::pair(Side.More || Side.Bits.isStrictlyPositive()
                           ? -1
                           : Side.Bits.isNegative(),
                       Side.Object);
    };
    bool AIsLow = Lateness(A) < Lateness(B);
    if (!(AIsLow ? relate(A, B) : relate(B, A)))
      return RunValue::unknown(1);
    // A pointer that is far outside its object may have wrapped.
    Interval Near = Interval::ofType(pointerWidth() / 2 + 8, true);
    for (const RunValue *Side : {&A, &B})
      if (Side->More)
        require(within(view(*Side, true), Near));
      else if (!Side->Bits.isSignedIntN(pointerWidth() / 2 + 8))
        return RunValue::unknown(1);
    return compare(ICmpInst::getSignedPredicate(Predicate), A.in(0), B.in(0));
  }
  if (A.Object == B.Object)
    return compare(Predicate, A.in(0), B.in(0));
  if (is_contained(Foreign, A.Object) || is_contained(Foreign, B.Object))
    return RunValue::unknown(1);
  if (A.Object == 0)
    std::swap(A, B);
  RunValue Equal = Memory.find(A.Object)->IsNull;
  if (B.Object != 0) {
    Equal = binary(Instruction::And, Equal, Memory.find(B.Object)->IsNull);
    constexpr size_t MaxRemembered = 32;
    for (const RunValue *Side : {&A, &B}) {
      const Object &Target = *Memory.find(Side->Object);
      if (Target.Is != Object::Kind::Input || Target.IsTouched)
        continue;
      if (Different.size() < MaxRemembered)
        Different.emplace_back(A, B);
      else
        Memory.edit(Side->Object).IsTouched = true;
    }
  } else if (!B.isZero()) {
    Equal = RunValue::of(1, 0);
  }
  // An offset from null is undefined.
  if (!Equal.isZero())
    for (const RunValue *Side : {&A, &B})
      require(select(Equal,
                     compare(CmpInst::ICMP_EQ, Side->in(0), pointerTo({})),
                     RunValue::of(1, 1)));
  return Predicate == CmpInst::ICMP_EQ
             ? Equal
             : binary(Instruction::Xor, Equal, RunValue::of(1, 1));
}

bool Machine::isNull(const RunValue &Pointer) {
  return decide(CmpInst::ICMP_EQ, Pointer, pointerTo({}));
}

/// For integers that were pointers.
RunValue Machine::onPointers(unsigned Opcode, RunValue A, RunValue B) {
  RunValue Unknown = RunValue::unknown(A.width());
  if (Instruction::isIntDivRem(Opcode) &&
      (B.Object != 0 || !B.isConcrete() || B.isZero()))
    stop();
  A = resolve(A);
  B = resolve(B);
  if (Opcode == Instruction::Add && A.Object == 0)
    std::swap(A, B);
  if (B.Object != 0)
    return Opcode == Instruction::Sub && relate(B, A)
               ? binary(Opcode, A.in(0), B.in(0))
               : Unknown;
  if (Opcode != Instruction::Add && Opcode != Instruction::Sub)
    return Unknown;
  RunValue Moved = binary(Opcode, A.in(0), B);
  return Moved.IsKnown ? Moved.in(A.Object) : Unknown;
}

void Machine::requireInside(const RunValue &Pointer, int64_t Size) {
  const Object *Target = Pointer.Object ? Memory.find(Pointer.Object) : nullptr;
  if (!Target || Size < 0)
    return stop(Pointer.IsKnown ? Event::Undefined : Event::Stopped);
  if (Target->IsNull.IsKnown && !Target->IsNull.isZero()) {
    require(binary(Instruction::Xor, Target->IsNull, RunValue::of(1, 1)));
    Memory.edit(Pointer.Object).IsNull = RunValue::of(1, 0);
    Target = Memory.find(Pointer.Object);
  }
  if (Pointer.isConcrete() && Target->Size.isConcrete()) {
    if (Pointer.Bits.isNegative() ||
        Pointer.Bits.getSExtValue() > Target->Size.Bits.getSExtValue() - Size)
      stop(Event::Undefined);
  } else {
    Term Offset = view(Pointer, true);
    require(ge(Offset, 0) && le(Offset + Size, view(Target->Size, false)));
  }
  if (Target->Is == Object::Kind::Input && !Target->IsTouched)
    Memory.edit(Pointer.Object).IsTouched = true;
}

Address Machine::locate(const RunValue &Pointer, int64_t Size, bool Writes) {
  RunValue Place = resolve(Pointer);
  if (const Object *Text = Size == 1 && !Writes && Place.Object != 0
                               ? Memory.find(Place.Object)
                               : nullptr;
      Text && Text->HasTerminator &&
      decide(CmpInst::ICMP_EQ, Place.in(0), Text->Size))
    return {hiddenObject(*this, "terminator", 0, 1), 0};
  requireInside(Place, Size);
  if (!Ended && Writes && Memory.find(Place.Object)->IsReadOnly)
    stop(Event::Undefined);
  if (Ended)
    return {};
  std::optional<RunValue> Origin = Memory.find(Place.Object)->Origin;
  int64_t Offset =
      pin(Origin ? binary(Instruction::Sub, Place.in(0), *Origin) : Place);
  return Ended ? Address() : Address{Place.Object, Offset};
}

} // namespace ant
