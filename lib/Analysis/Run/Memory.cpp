//===- Memory.cpp - Loads and stores of a run -----------------------------===//
///
/// \file
/// Only little-endian targets are run.
///
//===----------------------------------------------------------------------===//

#include "Run/Machine.h"

#include "Calls/Library.h"
#include "IR/IntegerUses.h"
#include "ant/Analysis/Attributes.h"
#include "ant/Analysis/Ghosts.h"

#include "llvm/Analysis/ConstantFolding.h"
#include "llvm/IR/ConstantRange.h"
#include "llvm/IR/Operator.h"

using namespace llvm;

namespace ant {

/// \p Parts are in the order of their addresses.
RunValue Machine::join(ArrayRef<RunValue> Parts) {
  if (Parts.size() == 1)
    return Parts[0];
  unsigned Width = 0;
  for (const RunValue &Part : Parts)
    Width += Part.width();
  RunValue Whole = RunValue::of(Width, 0);
  // They do not overlap, and a sum is the simpler term.
  unsigned Joins =
      all_of(Parts, [](const RunValue &Part) { return Part.isNumber(); })
          ? Instruction::Add
          : Instruction::Or;
  for (const RunValue &Part : reverse(Parts))
    Whole = binary(
        Joins,
        binary(Instruction::Shl, Whole, RunValue::of(Width, Part.width())),
        resize(Part, Width, false));
  return Whole;
}

/// For a cell that is no window.
RunValue Machine::valueOf(const Cell &Part) {
  const RunValue &Held = Part.Content;
  if (Part.Holds == Cell::Kind::Fill)
    return join(SmallVector<RunValue, 8>(Part.Size, Held));
  if (Part.isWhole())
    return Held;
  return resize(binary(Instruction::LShr, Held,
                       RunValue::of(Held.width(), 8 * Part.From)),
                8 * Part.Size, false);
}

/// glibc's tables are for the characters from -128 to 255.
static Term tableEntry(Object::Start Table, Term Offset) {
  if (Table == Object::Start::Classes)
    return classTableEntry(divide(Offset, 2) - 128);
  Term Character = divide(Offset, 4) - 128;
  Term Plain = ite(le(Character, -2), Character + 256, Character);
  return Table == Object::Start::UpperCase
             ? ite(within(Character, {'a', 'z'}), Character - 32, Plain)
             : ite(within(Character, {'A', 'Z'}), Character + 32, Plain);
}

static bool isCharacterTable(const Object &Table, int64_t Size) {
  return Table.First >= Object::Start::Classes &&
         Size == (Table.First == Object::Start::Classes ? 2 : 4);
}

/// What an object held before anything was written to it.
RunValue Machine::readFirst(Address Place, int64_t Size, Type *Ty,
                            const LoadInst *By) {
  const Object *Source = Memory.find(Place.Object);
  unsigned Width = 8 * Size;
  if (Source && isCharacterTable(*Source, Size))
    return fromTerm(
        tableEntry(Source->First, Context->Terms.constant(Place.Offset)),
        Width);
  if (Source && Source->First == Object::Start::Constant) {
    if (!Source->Initializer)
      return RunValue::of(Width, 0);
    Constant *Value = ConstantFoldLoadFromConst(
        const_cast<Constant *>(Source->Initializer),
        Ty && widthOf(Ty) == Width ? Ty
                                   : Type::getIntNTy(Next->getContext(), Width),
        APInt(64, Place.Offset), Context->Layout);
    return Value ? constant(Value) : RunValue::unknown(Width);
  }
  if (Source && Source->Is == Object::Kind::Global && Source->IsReadOnly &&
      Ty && Ty->isPointerTy())
    return foreignPointer(Place);
  if (!Source || Source->First != Object::Start::Input)
    return RunValue::unknown(Width);
  if (const Cell *Known = Source->Given.at(Place.Offset);
      Known && Known->Size == Size && Known->isWhole())
    return Known->Content;
  uint8_t Marks =
      Source->Is == Object::Kind::Hidden && Source->Source && LoopDepth != 0
          ? mark::Chosen
          : 0;
  SmallVector<RunValue, 2> Parts;
  for (Cell &Part : Source->Given.cover(Place.Offset, Size, Place.Object)) {
    if (Part.Holds == Cell::Kind::Window) {
      Part = Cell::of(Part.Offset,
                      makeInput(Part.Size, Part.Size == Size ? Ty : nullptr, By)
                          .marked(Marks));
      Memory.edit(Place.Object).Given.put(Part);
    }
    Parts.push_back(valueOf(Part));
  }
  return join(Parts);
}

RunValue Machine::read(Address Place, Type *Ty, const LoadInst *By) {
  if (auto *Record = dyn_cast<StructType>(Ty); Record && !Ended) {
    std::vector<RunValue> Parts;
    for (auto [Element, Offset] :
         zip(Record->elements(),
             Context->Layout.getStructLayout(Record)->getMemberOffsets()))
      Parts.push_back(read(Place + static_cast<int64_t>(Offset), Element, By));
    return structure(std::move(Parts));
  }
  unsigned Width = widthOf(Ty);
  if (Ended || (!Ty->isIntOrPtrTy() && !Ty->isFloatingPointTy()))
    return RunValue::unknown(Width);
  int64_t Size = (Width + 7) / 8;
  const Object &Target = *Memory.find(Place.Object);
  if (Above->distrusts(
          Target, !By || (get(By->getPointerOperand()).Marks & mark::Carried) ||
                      (isClosure() && ghost::accessOf(By).isStateBit())))
    return RunValue::unknown(Width);
  Above->onAccess(Place, Size, false);
  if (const Cell *Known = Target.Written.at(Place.Offset);
      Known && Known->Size == Size && Known->isWhole())
    return resize(Known->Content, Width, false);
  SmallVector<RunValue, 2> Parts;
  for (const Cell &Part :
       Target.Written.cover(Place.Offset, Size, Place.Object)) {
    if (By && Context->History && Part.Holds == Cell::Kind::Window &&
        Part.Content.Object == Place.Object &&
        Memory.find(Place.Object)->First == Object::Start::Input &&
        Context->History->Withholds(*this, *By))
      return RunValue::unknown(Width);
    Parts.push_back(Part.Holds != Cell::Kind::Window
                        ? valueOf(Part)
                        : readFirst({Part.Content.Object, Part.From}, Part.Size,
                                    Part.Size == Size ? Ty : nullptr, By));
  }
  return resize(join(Parts), Width, false);
}

RunValue Machine::readByte(Address Place) {
  --Context->Steps;
  if (Context->Steps < 0)
    stop();
  return read(locate(pointerTo(Place), 1, false),
              Type::getInt8Ty(Next->getContext()));
}

/// A constant table at an index that need not be settled. Unknown if there is
/// no short term for it.
RunValue Machine::lookUp(const RunValue &Pointer, const LoadInst &Load) {
  constexpr int64_t MaxEntries = 512, MaxRuns = 24;
  const Object *Table = Memory.find(Pointer.Object);
  unsigned Width = widthOf(Load.getType());
  int64_t Size = Width / 8;
  if (!Table || !Table->IsReadOnly || !Load.getType()->isIntegerTy() ||
      Width % 8 != 0)
    return RunValue::unknown(Width);
  Term Offset = view(Pointer, true);
  if (isCharacterTable(*Table, Size))
    return fromTerm(tableEntry(Table->First, Offset), Width);
  int64_t Count = Table->Size.Bits.getSExtValue() / Size, Runs = 0;
  if (Count > MaxEntries || Count == 0 || !eq(modulo(Offset, Size), 0).isTrue())
    return RunValue::unknown(Width);
  Term Value, Later;
  for (int64_t I = Count; I-- > 0; --Context->Steps) {
    RunValue Entry =
        readFirst({Pointer.Object, I * Size}, Size, Load.getType(), &Load);
    if (!Entry.isNumber() || Runs > MaxRuns)
      return RunValue::unknown(Width);
    Term Own = view(Entry, prefersSigned(&Load));
    if (std::exchange(Later, Own) != Own)
      Value = Runs++ == 0 ? Own : ite(le(Offset, I * Size), Own, Value);
  }
  return fromTerm(Value, Width);
}

static int64_t sizeOf(Type *Ty, const DataLayout &Layout) {
  TypeSize Size = Layout.getTypeStoreSize(Ty);
  return Size.isScalable() ? -1 : static_cast<int64_t>(Size.getFixedValue());
}

RunValue Machine::load(const LoadInst &Load) {
  RunValue Pointer = resolve(get(Load.getPointerOperand()));
  int64_t Size = sizeOf(Load.getType(), Context->Layout);
  if (Pointer.More && Pointer.Object != 0)
    if (RunValue Entry = lookUp(Pointer, Load); Entry.IsKnown) {
      requireInside(Pointer, Size);
      return Entry;
    }
  Address Place = locate(Pointer, Size, false);
  // Another thread or a device may have changed it.
  if (!Load.isSimple())
    return RunValue::unknown(widthOf(Load.getType()));
  if (const MDNode *Class = Load.getType()->isPointerTy() && !Ended
                                ? Load.getMetadata(ClassMetadata)
                                : nullptr)
    chooseClass(Place, *Class->getOperand(0));
  RunValue Value = read(Place, Load.getType(), &Load);
  Value.Marks &= mark::Chosen | mark::Exact | mark::Exposed | mark::AtEnd;
  if (!Ended && Memory.find(Place.Object)->IsExposed)
    Value.Marks |= mark::Exposed;
  Notes.ReadsRecord |=
      (Pointer.Marks & mark::Carried) && Load.hasMetadata(FieldMetadata);
  if (const MDNode *Allowed = Load.getMetadata(LLVMContext::MD_range);
      Allowed && Value.isNumber()) {
    ConstantRange Range = getConstantRangeFromMetadata(*Allowed);
    require(
        compare(CmpInst::ICMP_ULT,
                binary(Instruction::Sub, Value, RunValue::of(Range.getLower())),
                RunValue::of(Range.getUpper() - Range.getLower())));
  }
  return Value;
}

void Machine::write(ObjectId Id, const Cell &New) {
  if (Ended || New.Size == 0)
    return;
  Above->onAccess({Id, New.Offset}, New.Size, true);
  if (!Foreign.empty())
    forgetAliasesOf(Id);
  if (LoopDepth != 0 && Id <= LastOld)
    noteOverwrite({Id, New.Offset});
  Memory.edit(Id).Written.put(New);
}

void Machine::write(Address Place, const RunValue &New) {
  write(Place.Object,
        Cell::of(Place.Offset, resize(New, alignTo(New.width(), 8), false)));
}

void Machine::writeTyped(Address Place, const RunValue &New, Type *Ty) {
  if (auto *Record = dyn_cast<StructType>(Ty); Record && New.IsKnown) {
    for (auto [Part, Element, Offset] :
         zip(New.More->Parts, Record->elements(),
             Context->Layout.getStructLayout(Record)->getMemberOffsets()))
      writeTyped(Place + static_cast<int64_t>(Offset), Part, Element);
  } else if (New.IsKnown || New.More) {
    write(Place, New);
  } else {
    write(Place.Object, {Cell::Kind::Fill, Place.Offset,
                         sizeOf(Ty, Context->Layout), 0, RunValue::unknown(8)});
  }
}

/// The load that \p V adds to or takes from, or null.
static const LoadInst *steppedLoad(const Value *V) {
  auto Bare = [](const Value *Part) {
    while (const auto *Cast = dyn_cast<CastInst>(Part))
      Part = Cast->getOperand(0);
    return Part;
  };
  const auto *Step = dyn_cast<Instruction>(Bare(V));
  if (!Step ||
      !is_contained<std::initializer_list<unsigned>>(
          {Instruction::Add, Instruction::Sub, Instruction::GetElementPtr},
          Step->getOpcode()))
    return nullptr;
  return dyn_cast<LoadInst>(Bare(Step->getOperand(0)));
}

void Machine::store(const StoreInst &Store) {
  const Value *Stored = Store.getValueOperand();
  RunValue Pointer = get(Store.getPointerOperand()), New = get(Stored);
  Address Place =
      locate(Pointer, sizeOf(Stored->getType(), Context->Layout), true);
  if (const LoadInst *Old = LoopDepth != 0 ? steppedLoad(Stored) : nullptr)
    Notes.StallsInMemory |= !(New.Marks & (mark::Chosen | mark::Exposed)) &&
                            get(Old).isSame(New) &&
                            get(Old->getPointerOperand()).isSame(Pointer);
  writeTyped(Place, New, Stored->getType());
}

void Machine::copy(Address To, Address From, int64_t Size) {
  if (Ended || Size == 0)
    return;
  const Object &Source = *Memory.find(From.Object);
  if (Above->distrusts(Source, /*IsData=*/true))
    return write(To.Object,
                 {Cell::Kind::Fill, To.Offset, Size, 0, RunValue::unknown(8)});
  Above->onAccess(From, Size, false);
  for (Cell &Part : Source.Written.cover(From.Offset, Size, From.Object)) {
    --Context->Steps;
    Part.Offset += To.Offset - From.Offset;
    write(To.Object, Part);
  }
}

SmallVector<Cell, 2> Machine::peek(const Object &State, Address Place,
                                   int64_t Size) const {
  SmallVector<Cell, 2> Found;
  for (const Cell &Part :
       State.Written.cover(Place.Offset, Size, Place.Object)) {
    const Object *Source = Part.Holds == Cell::Kind::Window
                               ? Memory.find(Part.Content.Object)
                               : nullptr;
    if (!Source || Source->First != Object::Start::Input) {
      Found.push_back(Part);
      continue;
    }
    for (Cell &Given :
         Source->Given.cover(Part.From, Part.Size, Part.Content.Object))
      if (Given.Holds != Cell::Kind::Window) {
        Given.Offset += Part.Offset - Part.From;
        Found.push_back(Given);
      }
  }
  return Found;
}

RunValue Machine::peekValue(const Object &State, Address Place, int64_t Size) {
  SmallVector<RunValue, 2> Parts;
  int64_t Covered = 0;
  for (const Cell &Part : peek(State, Place, Size)) {
    Parts.push_back(Part.Holds == Cell::Kind::Window
                        ? readFirst({Part.Content.Object, Part.From}, Part.Size,
                                    nullptr, nullptr)
                        : valueOf(Part));
    Covered += Part.Size;
  }
  return Covered == Size ? join(Parts) : RunValue::unknown(8 * Size);
}

} // namespace ant
