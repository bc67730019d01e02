//===- OpaqueCalls.cpp - Calls of a run to code outside the program -------===//
///
/// \file
/// A witness says what such code does, within what its declaration allows. A
/// run has it return an input, fill with inputs what it is given to fill, and
/// leave the rest alone. In `int n; size = fetch(ctx, &n, buffer);` that is
/// `size`, `n` and the bytes of `buffer` that are not yet set, but nothing in
/// `*ctx`.
///
//===----------------------------------------------------------------------===//

#include "Run/Machine.h"

#include "IR/PreparedModule.h"
#include "Run/LibraryCalls.h"
#include "Run/Streams.h"
#include "ant/Analysis/Attributes.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/Operator.h"

using namespace llvm;

namespace ant {

static void exposeStream(Machine &M, StringRef Kind, int64_t Number) {
  auto State = M.Hidden.find({Kind, Number});
  if (State != M.Hidden.end() && !M.Memory.find(State->second)->IsExposed)
    M.Memory.edit(State->second).IsExposed = true;
}

void Machine::expose(const RunValue &Pointer, unsigned Depth) {
  ObjectId Id = resolve(Pointer).Object;
  const Object *Target = Id ? Memory.find(Id) : nullptr;
  if (!Target || Depth > 3 || (Depth != 0 && Target->IsExposed))
    return;
  SmallVector<RunValue> Held;
  for (const Cells *Contents : {&Target->Written, &Target->Given})
    for (const Cell &Part : Contents->all())
      // A pointer that a comparison has put into another's object is a limit.
      if (Part.Holds == Cell::Kind::Value && Part.Content.Object != 0 &&
          resolve(Part.Content).Object == Part.Content.Object)
        Held.push_back(Part.Content);
  if (!Target->IsExposed)
    Memory.edit(Id).IsExposed = true;
  exposeStream(*this, FileKey, Id);
  for (const RunValue &Inner : Held)
    expose(Inner, Depth + 1);
}

/// The bytes up to the end of the field or the object that it points into.
int64_t Machine::extentOf(const Value &Argument, Address Place) const {
  const RunValue &Whole = Memory.find(Place.Object)->Size;
  int64_t Size =
      (Whole.isConcrete() ? Whole.Bits.getSExtValue() : 1 << 24) - Place.Offset;
  const auto *Field = dyn_cast<GEPOperator>(&Argument);
  Type *Part = !Field ? nullptr
               : Field->getSourceElementType()->isStructTy()
                   ? Field->getResultElementType()
                   : Field->getSourceElementType();
  if (!Part || Field->getNumIndices() < 2 ||
      Context->Layout.getTypeAllocSize(Part) <= 1)
    return Size;
  return std::min(Size,
                  static_cast<int64_t>(Context->Layout.getTypeAllocSize(Part)));
}

void Machine::forget(const Value &Argument, const RunValue &Pointer) {
  if (Pointer.isZero())
    return;
  Address Place = locate(Pointer, 0, true);
  if (!Ended)
    write(Place.Object, {Cell::Kind::Fill, Place.Offset,
                         extentOf(Argument, Place), 0, RunValue::unknown(8)});
}

void Machine::fillFromOutside(const Value &Argument, const RunValue &Pointer,
                              ObjectId Source) {
  const Object &Target = *Memory.find(Pointer.Object);
  int64_t From = Pointer.Bits.getSExtValue(),
          Size = extentOf(Argument, {Pointer.Object, From});
  if (From < 0 || Size <= 0)
    return;

  for (const Cell &Part : Target.Written.cover(From, Size, Pointer.Object)) {
    const Object *Onto = Part.Holds == Cell::Kind::Window
                             ? Memory.find(Part.Content.Object)
                             : nullptr;
    bool IsBlank = Part.Holds == Cell::Kind::Fill ||
                   (Onto && (Onto->First != Object::Start::Input ||
                             Onto->Is == Object::Kind::Hidden));
    if (IsBlank || Size <= 8)
      write(Pointer.Object,
            Cell::window(Part.Offset, Part.Size, {Source, Part.Offset - From}));
  }
}

/// The tests that alone lead to the block of \p Call.
static SmallVector<const Value *, 2> guardsOf(const CallBase &Call) {
  SmallVector<const Value *, 2> Guards;
  for (const BasicBlock *Before : predecessors(Call.getParent())) {
    const auto *Branch = dyn_cast<BranchInst>(Before->getTerminator());
    if (!Branch || !Branch->isConditional())
      return {};
    Guards.push_back(Branch->getCondition());
  }
  return Guards;
}

/// As in `if (c == EOF) fail();`, and unlike in `if (c != ' ') use(c);`.
static bool reportsEnd(Machine &M, const CallBase &Call) {
  return Call.use_empty() && any_of(guardsOf(Call), [&](const Value *Guard) {
           const auto *Test = dyn_cast<ICmpInst>(Guard);
           const auto *Other =
               Test ? dyn_cast<ConstantInt>(Test->getOperand(1)) : nullptr;
           return (M.get(Guard).Marks & mark::AtEnd) &&
                  !(Other && Test->getOperand(0)->getType()->isIntegerTy(32) &&
                    Other->getValue().sgt(8));
         });
}

/// `if (step <= 0) fail();` and `if (!isValid(step)) return;` may well keep
/// such a step from the loop.
void Machine::doubtInputsOf(const CallBase &Call,
                            ArrayRef<RunValue> Arguments) {
  auto Doubt = [&](const Value *V) {
    auto Slot = top().Slots->find(V);
    const Detail *Held = Slot == top().Slots->end()
                             ? nullptr
                             : top().Registers[Slot->second].More;
    if (Held && Held->Parts.empty() && V->getType()->isIntegerTy())
      Path.doubt(Held->Number.Value, Contract::Checked);
  };
  if (!Call.use_empty()) {
    if (all_of(Call.users(), IsaPred<ICmpInst, BranchInst>) &&
        all_of(Arguments, [](const RunValue &V) { return V.Object == 0; }))
      for_each(Call.args(), Doubt);
    return;
  }
  // After `if (step <= 0) return;` a call is no answer to that test.
  const BasicBlock *Block = Call.getParent();
  const DominatorTree &Tree = Context->Code.get<DominatorTreeAnalysis>(
      const_cast<Function &>(*Block->getParent()));
  if (any_of(successors(Block), [&](const BasicBlock *After) {
        return !Tree.dominates(Block, After);
      }))
    for_each(guardsOf(Call), Doubt);
}

Machine::Choice &Machine::choiceFor(const CallBase &Call,
                                    ArrayRef<RunValue> Arguments,
                                    Choice &Fresh) {
  if (Above->distrustsResults() && !Call.doesNotAccessMemory())
    return Fresh;
  if (Call.onlyReadsMemory()) {
    CallKey Key{Call.getCalledOperand(), {}};
    for (const RunValue &Argument : Arguments) {
      RunValue Place = resolve(Argument);
      append_range(Key.second,
                   std::array<int64_t, 2>{Place.Object, pin(Place)});
    }
    return Choices[Key];
  }
  return LoopDepth != 0 ? Choices[{&Call, {Executions[&Call]++}}] : Fresh;
}

/// Whether its variadic arguments go into a message: it is declared so, or its
/// last named argument is a literal with words or a line's end in it. With less
/// text than that, it is a scan if its result is looked at.
static bool prints(const CallBase &Call, const Function *Callee) {
  unsigned Named = Call.getFunctionType()->getNumParams();
  StringRef Format;
  if (Callee && Callee->hasFnAttribute(PrintsAttribute))
    return true;
  if (Named == 0 ||
      !getConstantStringInfo(Call.getArgOperand(Named - 1), Format) ||
      !Format.contains('%'))
    return false;
  return Format.contains('\n') ||
         (Format.contains(' ') &&
          ((Call.use_empty() && Format.contains("%s")) ||
           count_if(Format, isAlpha) >
               3 * static_cast<ptrdiff_t>(Format.count('%'))));
}

bool Machine::isPassable(const CallBase &Call) const {
  const Function *Callee = Call.getCalledFunction();
  return Callee && Callee->isVarArg() && !isExternal(*Callee) &&
         Call.use_empty() && prints(Call, Callee) &&
         !Context->Code.callees().mayLeave(Call);
}

const Function *Machine::passableCallee() const {
  for (size_t Index = 0; Index < depth(); ++Index)
    if (const auto *Call =
            Index + 1 < depth() ? frame(Index).Call : dyn_cast<CallBase>(Next);
        Call && isPassable(*Call))
      return Call->getCalledFunction();
  return nullptr;
}

void Machine::forgetReachable(ArrayRef<ObjectId> Ids) {
  SmallSetVector<ObjectId, 8> Reached(Ids.begin(), Ids.end());
  for (size_t I = 0; I < Reached.size(); ++I, --Context->Steps) {
    const Object *Target = Reached[I] ? Memory.find(Reached[I]) : nullptr;
    if (!Target)
      continue;
    if (Target->Alias)
      Reached.insert(Target->Alias->Object);
    for (const Cells *Contents : {&Target->Written, &Target->Given})
      for (const Cell &Part : Contents->all())
        Reached.insert(Part.Content.Object);
    if (Target->IsReadOnly || Target->Is == Object::Kind::Code)
      continue;
    write(Reached[I], Cell::lost());
    Memory.edit(Reached[I]).IsLent = true;
  }
}

/// Whether any function can get at it: a global, or the library's state.
static bool isShared(const Object &Known) {
  return Known.Is == Object::Kind::Global
             ? !isStandardStream(*cast<GlobalObject>(Known.Source))
             : Known.Is == Object::Kind::Foreign ||
                   (Known.Is == Object::Kind::Hidden &&
                    Known.First == Object::Start::Constant);
}

/// Makes unknown all that a function that prints can get at, apart from the
/// values in its message.
void Machine::pass(const CallBase &Call, ArrayRef<RunValue> Arguments) {
  SmallVector<ObjectId> Ids;
  for (const RunValue &Named :
       Arguments.take_front(Call.getFunctionType()->getNumParams()))
    Ids.push_back(Named.Object);
  hiddenObject(*this, "errno", 0, 4);
  for (ObjectId Id = 1; Id <= Memory.lastId(); ++Id)
    if (const Object *Known = Memory.find(Id);
        Known && (Known->IsLent || isShared(*Known)))
      Ids.push_back(Id);
  forgetReachable(Ids);
  HasLostGlobals = Notes.CallsOpaque = true;
}

/// Whether it is neither a fixed size nor what an outsider has returned.
static bool isWorkedOut(const Value &V) {
  if (const auto *Cast = dyn_cast<CastInst>(&V))
    return isWorkedOut(*Cast->getOperand(0));
  const auto *Call = dyn_cast<CallBase>(&V);
  return Call ? Call->getCalledFunction() &&
                    !isExternal(*Call->getCalledFunction())
              : !isa<Constant>(V) || cast<Constant>(V).isNullValue();
}

/// Whether it leads to a count that the caller has worked out, other than from
/// the loop's own progress, and that is less than one character may need.
bool Machine::offersLittle(const RunValue &Pointer) {
  constexpr int64_t LargestItem = 4;
  const Object *Target = Pointer.Object ? Memory.find(Pointer.Object) : nullptr;
  const auto *Local =
      dyn_cast_or_null<AllocaInst>(Target ? Target->Source : nullptr);
  const Cell *Held = Local ? Target->Written.at(0) : nullptr;
  if (!Held || !Held->isWhole() || Held->Size < 4 ||
      !Local->getAllocatedType()->isIntegerTy() || !Held->Content.isNumber() ||
      (Held->Content.Marks & mark::Carried) ||
      any_of(
          Local->users(),
          [](const User *U) {
            return isa<StoreInst>(U) && !isWorkedOut(*U->getOperand(0));
          }))
    return false;
  RunValue Count = Held->Content;
  const Frame &Looping = frame(LoopDepth - 1);
  for (const PHINode &Phi : Context->Watched->getHeader()->phis())
    if (auto Slot = Looping.Slots->find(&Phi);
        Slot != Looping.Slots->end() && Phi.getType()->isIntegerTy() &&
        resize(Looping.Registers[Slot->second], Count.width(), false)
            .isSame(Count))
      return false;
  bool IsLittle = decide(
      compare(CmpInst::ICMP_ULT,
              binary(Instruction::Sub, Count, RunValue::of(Count.width(), 1)),
              RunValue::of(Count.width(), LargestItem - 1)),
      true);
  Notes.UsesUpRoom |= IsLittle && (Count.Marks & mark::Chosen);
  return IsLittle;
}

RunValue Machine::chooseResult(const CallBase &Call, const Interval &Range) {
  Choice Fresh;
  Choice &Chosen = choiceFor(Call, {}, Fresh);
  if (!Chosen.Result.IsKnown)
    Chosen.Result = input(widthOf(Call.getType()), Range);
  Notes.CallsOpaque = true;
  return Chosen.Result.marked(LoopDepth != 0 ? mark::Chosen : 0);
}

RunValue Machine::callOpaque(const CallBase &Call, const Function *Callee,
                             ArrayRef<RunValue> Arguments) {
  if (Callee && Callee->doesNotReturn())
    stop();
  const RunValue *Little = Arguments.end();
  if (LoopDepth != 0 && !isClosure() && !Call.use_empty() &&
      !Call.onlyReadsMemory())
    Little = find_if(
        Arguments, [&](const RunValue &Given) { return offersLittle(Given); });
  std::optional<RunValue> Room;
  if (Little != Arguments.end())
    Room = Memory.find(Little->Object)->Written.at(0)->Content;
  Notes.OffersLittle |= Room.has_value();
  Choice Fresh;
  Choice &Chosen = choiceFor(Call, Arguments, Fresh);
  bool Writes = !Call.onlyReadsMemory(), IsNew = Chosen.Sources.empty();
  Chosen.Sources.resize(Arguments.size() + 1);
  if (IsNew && !Call.getType()->isVoidTy() && !Call.use_empty())
    Chosen.Result = resultLike(Call);
  if (LoopDepth == 0) {
    doubtInputsOf(Call, Arguments);
  } else if (Writes) {
    Notes.ReportsEnd |= reportsEnd(*this, Call);
    exposeStream(*this, DescriptorKey, 0);
    for (const RunValue &Given : Arguments)
      if (Given.isNumber() && Given.isConcrete() && Given.width() == 32)
        exposeStream(*this, DescriptorKey, Given.Bits.getSExtValue());
  }
  Notes.CallsOpaque |= !Call.doesNotAccessMemory();
  Notes.AsksAboutState |=
      !Call.use_empty() && any_of(Arguments, [](const RunValue &Given) {
        return Given.Marks & mark::Carried;
      });

  for (unsigned I = 0; I < Arguments.size() && Writes; ++I) {
    bool IsVariadic = I >= Call.getFunctionType()->getNumParams();
    if (!Call.getArgOperand(I)->getType()->isPointerTy() ||
        Call.onlyReadsMemory(I) ||
        (IsVariadic ? prints(Call, Callee)
                    : Callee && Callee->getAttributes().hasParamAttr(
                                    I, ConstAttribute)))
      continue;
    RunValue Pointer = resolve(Arguments[I]);
    const Object *Target =
        Pointer.Object ? Memory.find(Pointer.Object) : nullptr;
    if (LoopDepth != 0)
      expose(Pointer);
    // It may keep the address of a flag, for a later call to set.
    else if (Target && Target->Is == Object::Kind::Local &&
             Target->Size.Bits.ule(8))
      Memory.edit(Pointer.Object).IsExposed = true;
    Target = Target ? Memory.find(Pointer.Object) : nullptr;
    if (!Target || !Pointer.isConcrete() ||
        (Target->Is != Object::Kind::Local &&
         Target->Is != Object::Kind::Allocated))
      continue;
    if (Chosen.Sources[I] == 0)
      Chosen.Sources[I] =
          create(Object::Kind::Hidden, Object::Start::Input, 0, &Call);
    fillFromOutside(*Call.getArgOperand(I), Pointer, Chosen.Sources[I]);
  }
  // It neither uses nor leaves more room than it was given.
  if (Room)
    require(compare(CmpInst::ICMP_ULE,
                    read({Little->Object, 0},
                         Type::getIntNTy(Call.getContext(), Room->width())),
                    *Room));
  return Chosen.Result.marked(
      LoopDepth != 0 && !Call.doesNotAccessMemory() ? mark::Chosen : 0);
}

} // namespace ant
