//===- ExplainRun.cpp - The inputs of a run, by their names ---------------===//
///
/// \file
/// Each object is named by the first pointer that leads to it, from the
/// parameters and the globals on. Neighbouring bytes are told as one: `at[0..2]
/// = {3, 0, 0}`.
///
//===----------------------------------------------------------------------===//

#include "Explain/CSyntax.h"
#include "Explain/Explain.h"

#include "Calls/Callees.h"
#include "Calls/LibraryTable.h"
#include "Floats/Precision.h"
#include "Search/Footprint.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/Demangle/Demangle.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/GlobalVariable.h"

using namespace llvm;

namespace ant {

namespace {
class RunWriter {
public:
  RunWriter(SourceNames &Names, HangingRun &Run)
      : Names(Names), Run(Run), Memory(Run.AtEnd.Memory), Needed(Run) {}
  RunText write();

private:
  /// How the source gets at an object.
  struct Handle {
    ObjectId Id;
    Named Name;
    /// Where the pointer Name points. Nothing if Name is the object.
    std::optional<int64_t> Base;
    /// The record that the code takes it for, and where that starts.
    std::optional<Named> Overlay = std::nullopt;
    int64_t OverlayAt = 0;
  };

  void add(std::string Name, std::string Value);
  void addValue(const Named &Name, const RunValue &Held,
                const Type *Ty = nullptr);
  void addPointer(const Named &Name, const RunValue &Held);
  std::optional<Named> nameAt(const Handle &Holder, int64_t Offset,
                              int64_t Size, bool IsPointer);
  size_t addBytes(const Handle &Holder, ArrayRef<Cell> Parts);
  size_t addPieces(const Handle &Holder, ArrayRef<Cell> Parts);
  Handle withLocal(Handle Holder);
  void addContents(const Handle &Holder);
  void addClass(Handle &Holder);
  void addCalls();
  void addStream(const RunFootprint::Stream &Read);
  const Handle *handleOf(ObjectId Id) const {
    auto Found =
        find_if(Handles, [&](const Handle &Known) { return Known.Id == Id; });
    return Found == Handles.end() ? nullptr : &*Found;
  }

  SourceNames &Names;
  HangingRun &Run;
  const Heap &Memory;
  RunFootprint Needed;
  std::deque<Handle> Handles;
  std::vector<WitnessValue> Values;
  StringSet<> Taken;
};
} // namespace

/// A longer witness is cut short. Its scene has the rest.
static constexpr size_t MaxValues = 32, MaxBytes = 64;

void RunWriter::add(std::string Name, std::string Value) {
  while (!Taken.insert(Name).second)
    Name += "'";
  Values.push_back({std::move(Name), std::move(Value), std::nullopt});
}

void RunWriter::addPointer(const Named &Name, const RunValue &Held) {
  const Object *Target = Memory.find(Held.Object);
  int64_t Offset = Held.Bits.getSExtValue();
  const auto *Global =
      dyn_cast_or_null<GlobalObject>(Target ? Target->Source : nullptr);
  if (const auto *Code = dyn_cast_or_null<Function>(Global))
    return add(Name.Text, plainName(*Code));
  const Handle *First = handleOf(Held.Object);
  if (!First)
    Handles.push_back({Held.Object, Name, Offset});
  if (!First && Global && !Global->hasPrivateLinkage())
    if (std::optional<Named> Own = Names.nameOfObject(*Global))
      return add(Name.Text, (Offset == 0 ? "&" : "(char *)&") + Own->Text +
                                (Offset == 0 ? "" : " + " + itostr(Offset)));
  if (!First)
    return;
  int64_t Bytes = Offset - First->Base.value_or(0),
          Size = First->Base ? *pointeeSize(First->Name.Type).toInt64() : 1;
  bool IsWhole = Bytes % Size == 0 && (First->Base || Bytes == 0);
  add(Name.Text,
      (IsWhole ? "" : "(char *)") + std::string(First->Base ? "" : "&") +
          First->Name.Text +
          (Bytes == 0 ? ""
                      : (Bytes < 0 ? " - " : " + ") +
                            itostr(std::abs(Bytes) / (IsWhole ? Size : 1))));
}

/// Null unless the type in IR, or else the declared one, is a float's.
static const fltSemantics *formatOf(const Named &Name, const Type *Ty,
                                    unsigned Width) {
  if (Ty && isFloat(Ty))
    return &Ty->getFltSemantics();
  const auto *Basic = dyn_cast_or_null<DIBasicType>(canonical(Name.Type));
  if (!Basic || Basic->getEncoding() != dwarf::DW_ATE_float)
    return nullptr;
  return Width == 32    ? &APFloat::IEEEsingle()
         : Width == 64  ? &APFloat::IEEEdouble()
         : Width == 80  ? &APFloat::x87DoubleExtended()
         : Width == 128 ? &APFloat::IEEEquad()
                        : nullptr;
}

void RunWriter::addValue(const Named &Name, const RunValue &Held,
                         const Type *Ty) {
  if (!Held.isConcrete())
    return;
  if (Held.Object != 0)
    return addPointer(Name, Held);
  if (const fltSemantics *Format = formatOf(Name, Ty, Held.width()))
    return add(Name.Text, floatLiteral(APFloat(*Format, Held.Bits)));
  Integer Number = toInteger(Held.Bits, false);
  for (const Named &Field : Name.Fields)
    add(Field.Text,
        valueAsDeclared(floorDiv(Number, Integer::powerOfTwo(Field.Offset)),
                        Field, Field.Bits, false)
            .str());
  if (!Name.Fields.empty())
    return;
  bool IsPointer = hasTag(canonical(Name.Type), {dwarf::DW_TAG_pointer_type});
  add(Name.Text,
      IsPointer && Number.isZero()
          ? "NULL"
          : valueAsDeclared(Number, Name, Held.width(), Held.width() >= 32)
                .str());
}

static Symbol kindOf(int64_t Size, bool IsPointer) {
  return {Origin::Memory, nullptr,  nullptr, static_cast<unsigned>(8 * Size),
          false,          IsPointer};
}

std::optional<Named> RunWriter::nameAt(const Handle &Holder, int64_t Offset,
                                       int64_t Size, bool IsPointer) {
  LinearForm Bytes;
  Bytes.Constant = Offset - Holder.Base.value_or(0);
  Symbol Info = kindOf(Size, IsPointer);
  if (int64_t Inside = Offset - Holder.OverlayAt;
      Holder.Overlay && Inside >= 0 && Inside < bytesIn(Holder.Overlay->Type)) {
    Bytes.Constant = Inside;
    return Names.descend(*Holder.Overlay, Bytes, Info);
  }
  if (!Holder.Name.Type && Size == 1 && Holder.Base)
    return Holder.Name.element({Bytes.Constant.str()}, nullptr);
  if (!Holder.Base && !Holder.Name.Type && Offset == 0)
    return Holder.Name;
  return Holder.Base
             ? Names.through(Holder.Name, Bytes, Info, /*WithStar=*/false)
             : Names.descend(Holder.Name, Bytes, Info);
}

/// Tells the first of \p Parts that lie close together in one array of bytes,
/// and returns their number.
size_t RunWriter::addBytes(const Handle &Holder, ArrayRef<Cell> Parts) {
  constexpr int64_t MaxGap = 8;
  auto ByteAt = [&](int64_t Offset) -> std::optional<Named> {
    std::optional<Named> Name = nameAt(Holder, Offset, 1, false);
    if (!Name && Holder.Base && Holder.Name.Type && !Holder.Overlay &&
        !baseOf(canonical(Holder.Name.Type)))
      Name = Named("((unsigned char *)" + Holder.Name.Text + ")")
                 .element({itostr(Offset - *Holder.Base)}, nullptr);
    return Name && Name->isPlain() && !Name->isPrivate() &&
                   StringRef(Name->Text).ends_with("]")
               ? Name
               : std::nullopt;
  };
  int64_t Start = Parts[0].Offset;
  std::optional<Named> First = Holder.Name.Type || Parts[0].Size == 1
                                   ? ByteAt(Start)
                                   : std::nullopt,
                       Last;
  std::vector<std::string> Bytes;
  size_t Count = 0;
  for (const Cell &Part : First ? Parts : ArrayRef<Cell>()) {
    std::optional<Named> End = ByteAt(Part.end() - 1);
    if (!End || !Part.Content.isNumber() ||
        Part.Offset - Start - static_cast<int64_t>(Bytes.size()) > MaxGap ||
        Bytes.size() >= MaxBytes ||
        StringRef(End->Text).rsplit('[').first !=
            StringRef(First->Text).rsplit('[').first ||
        (!Holder.Name.Type && Part.Size != 1))
      break;
    Bytes.resize(Part.Offset - Start, "0");
    for (int64_t I = 0; I < Part.Size; ++I)
      Bytes.push_back(
          valueAsDeclared(
              toInteger(Part.Content.Bits.extractBits(8, 8 * I), false), *End,
              8, false)
              .str());
    Last = End;
    ++Count;
  }
  if (Bytes.size() == 1)
    add(First->Text, Bytes[0]);
  else if (Count != 0)
    add((StringRef(First->Text).drop_back() + ".." +
         StringRef(Last->Text).rsplit('[').second)
            .str(),
        "{" + join(Bytes, ", ") + "}");
  return Count;
}

/// Tells the first of \p Parts as one, if they are pieces of one field, and
/// returns their number. What was never read of it is taken to be 0.
size_t RunWriter::addPieces(const Handle &Holder, ArrayRef<Cell> Parts) {
  for (int64_t Size = 2; Size <= 8; Size *= 2) {
    int64_t Start = Parts[0].Offset & -Size;
    std::optional<Named> Name = Size > Parts[0].Size && Holder.Name.Type
                                    ? nameAt(Holder, Start, Size, false)
                                    : std::nullopt;
    if (!Name || !Name->isPlain() || !isInteger(Name->Type))
      continue;
    ArrayRef<Cell> Inside = Parts.take_while([&](const Cell &Part) {
      return Part.end() <= Start + Size && Part.Content.isNumber();
    });
    APInt Whole(8 * Size, 0);
    for (const Cell &Part : Inside)
      Whole.insertBits(Part.Content.Bits, 8 * (Part.Offset - Start));
    if (!Inside.empty())
      addValue(*Name, RunValue::of(Whole));
    return Inside.size();
  }
  return 0;
}

/// Where the way to an object does not say which record lies there, a variable
/// that points to it at the loop may. A parameter's bytes are told as bytes.
RunWriter::Handle RunWriter::withLocal(Handle Holder) {
  const DIType *Target = canonical(baseOf(canonical(Holder.Name.Type)));
  if (Holder.Base ? isRecord(Target) || !Holder.Name.Type ||
                        (Target && Holder.Name.Variable)
                  : !Holder.Overlay)
    return Holder;
  const Object *Own = Memory.find(Holder.Id);
  for (const auto &[Name, Held] : Names.locals()) {
    if (Name.Variable->isParameter() ||
        (isa<Constant>(Held) && (!Own || Held != Own->Source)) ||
        !hasTag(canonical(Name.Type), {dwarf::DW_TAG_pointer_type}) ||
        !isRecord(baseOf(canonical(Name.Type))))
      continue;
    if (RunValue Pointer = Run.AtEnd.get(Held);
        Pointer.isConcrete() && Pointer.Object == Holder.Id) {
      Holder.Overlay = Name.pointee();
      Holder.OverlayAt = Pointer.Bits.getSExtValue();
      break;
    }
  }
  return Holder;
}

/// The type of `this` in the class whose virtual table is \p Table, or null.
static const DIType *pointerToClassOf(const GlobalVariable &Table) {
  if (!Table.hasInitializer())
    return nullptr;
  for (const Value *Entry :
       cast<User>(Table.getInitializer()->getOperand(0))->operand_values())
    if (const DISubprogram *Member =
            isa<Function>(Entry) ? cast<Function>(Entry)->getSubprogram()
                                 : nullptr)
      if (const auto *Class =
              dyn_cast_or_null<DICompositeType>(Member->getScope());
          Class &&
          StringRef(demangle(Table.getName())).ends_with(Class->getName()) &&
          Member->getType()->getTypeArray().size() > 1)
        return Member->getType()->getTypeArray()[1];
  return nullptr;
}

void RunWriter::addClass(Handle &Holder) {
  ArrayRef<Cell> Parts = Needed.cellsOf(Holder.Id);
  const GlobalVariable *Table =
      Parts.empty() ? nullptr : Needed.virtualTableIn(Parts[0].Content);
  if (!Table)
    return;
  std::string Class =
      StringRef(demangle(Table->getName())).split(" for ").second.str();
  add("(the class of " + Holder.Name.Text + ")", Class);
  const DIType *Pointer = pointerToClassOf(*Table);
  if (!Pointer || Holder.Base != 0 || !Holder.Name.Type)
    return;
  bool IsPointer =
      hasTag(canonical(Holder.Name.Type), {dwarf::DW_TAG_pointer_type});
  Holder.Name = Named("((" + Class + " *)" + (IsPointer ? "" : "&") +
                          Holder.Name.Text + ")",
                      Pointer);
}

void RunWriter::addContents(const Handle &Holder) {
  for (auto [Place, Pattern] : Needed.Patterns)
    if (Place.Object == Holder.Id)
      add("(the pattern in " + Holder.Name.Text + ")",
          "\"" + Pattern.str() + "\"");
  for (ArrayRef<Cell> Rest = Needed.cellsOf(Holder.Id);
       !Rest.empty() && Values.size() <= MaxValues;) {
    size_t Count = addBytes(Holder, Rest);
    if (Count == 0)
      Count = addPieces(Holder, Rest);
    if (Count != 0) {
      Rest = Rest.drop_front(Count);
      continue;
    }
    const Cell &Part = Rest.front();
    Rest = Rest.drop_front();
    bool IsPointer = Part.Content.Object != 0;
    if (Needed.virtualTableIn(Part.Content))
      continue;
    std::optional<Named> Name =
        nameAt(Holder, Part.Offset, Part.Size, IsPointer);
    if (!Name && !IsPointer && !isPowerOf2_64(Part.Size)) {
      for (int64_t I = 0; I < Part.Size; ++I)
        add("((unsigned char *)" + std::string(Holder.Base ? "" : "&") +
                Holder.Name.Text + ")[" +
                itostr(Part.Offset + I - Holder.Base.value_or(0)) + "]",
            utostr(Part.Content.Bits.extractBitsAsZExtValue(8, 8 * I)));
      continue;
    }
    if (!Name) {
      int64_t Bytes = Part.Offset - Holder.Base.value_or(0);
      Name = castAccess((Holder.Base ? "" : "&") + Holder.Name.Text,
                        kindOf(Part.Size, IsPointer), itostr(Bytes),
                        Bytes % Part.Size == 0
                            ? std::optional<Named>(itostr(Bytes / Part.Size))
                            : std::nullopt);
    }
    addValue(*Name, Part.Content);
  }
}

/// The results of calls to code outside the program.
void RunWriter::addCalls() {
  MapVector<std::pair<const CallBase *, ObjectId>, SmallVector<RunValue, 2>>
      Results;
  for (const CallRecord &Record : Run.Calls) {
    const auto *Callee =
        dyn_cast_or_null<Function>(Memory.find(Record.Target)->Source);
    const LibraryRow *Row = libraryRowOf(*Record.Call);
    if (Record.Result.IsKnown && (!Callee || isExternal(*Callee)) &&
        (Row ? Row->Result.Run <= run::Socket && Record.Result.isNumber()
             : !Callee || !isSystemFunction(*Callee)))
      Results[{Record.Call, Record.Target}].push_back(
          Needed.settled(Record.Result));
  }
  for (const auto &Entry : Results) {
    auto [Call, Target] = Entry.first;
    ArrayRef<RunValue> Given = Entry.second;
    Named Name = Names.nameOfValue(*Call).value_or(Named());
    const auto *Callee =
        dyn_cast_or_null<Function>(Memory.find(Target)->Source);
    Name.Text = (Callee             ? plainName(*Callee)
                 : handleOf(Target) ? handleOf(Target)->Name.Text
                                    : "(*callback)") +
                "()";
    if (Taken.contains(Name.Text) && Call->getDebugLoc())
      Name.Text += " at line " + utostr(Call->getDebugLoc().getLine());
    if (all_of(Given,
               [&](const RunValue &Other) { return Other.isSame(Given[0]); })) {
      addValue(Name, Given[0]);
      continue;
    }
    SmallVector<std::string> Texts;
    for (const RunValue &Next : Given.take_front(MaxBytes))
      Texts.push_back(Next.Object != 0
                          ? "a pointer"
                          : toString(Next.Bits, 10, Next.width() > 1));
    add(Name.Text, "{" + join(Texts, ", ") + "} in turn");
  }
  for (ObjectId Id : Needed.Filled) {
    const auto &Call = *cast<CallBase>(Memory.find(Id)->Source);
    std::string Writer = Call.getCalledFunction()
                             ? plainName(*Call.getCalledFunction())
                             : "a callback";
    Handles.push_back(
        {Id,
         Named("(what " + Writer + " writes" +
               (Call.getDebugLoc()
                    ? " at line " + utostr(Call.getDebugLoc().getLine())
                    : "") +
               ")"),
         Needed.cellsOf(Id).size() == 1 && Needed.cellsOf(Id)[0].Offset == 0
             ? std::nullopt
             : std::optional<int64_t>(0)});
  }
}

void RunWriter::addStream(const RunFootprint::Stream &Read) {
  std::string Bytes(
      std::clamp<int64_t>(Read.Length - Read.Position, 0, MaxBytes), '\0');
  for (const Cell &Part : Needed.cellsOf(Read.Bytes))
    for (int64_t I = 0; I < Part.Size; ++I)
      if (auto At = static_cast<size_t>(Part.Offset + I - Read.Position);
          At < Bytes.size())
        Bytes[At] = static_cast<char>(
            Part.Content.Bits.extractBitsAsZExtValue(8, 8 * I));
  std::string Text;
  raw_string_ostream(Text).write_escaped(Bytes);
  int64_t More =
      Read.Length - Read.Position - static_cast<int64_t>(Bytes.size());
  std::string Name = "a stream";
  if (Read.IsOpened)
    Name = "the file that it opens";
  else if (Read.File == 0)
    Name = Read.Descriptor == 0 ? "stdin"
                                : "descriptor " + itostr(Read.Descriptor);
  else if (const Handle *Holder = handleOf(Read.File))
    Name = (Read.Inside.value_or(0) != 0 ? "a stream in " : "") +
           Holder->Name.Text;
  else if (const Value *Global = Memory.find(Read.File)->Source)
    Name = Names.nameOfObject(*Global).value_or(Named(Name)).Text;
  add("(the rest of " + Name + ")",
      "\"" + Text + "\"" +
          (More > 0 ? " and " + itostr(More) + " bytes more" : ""));
}

RunText RunWriter::write() {
  const Function &F = *Run.AtEntry.top().F;
  for (auto [Parameter, Held] : zip(F.args(), Needed.Arguments)) {
    std::optional<Named> Name = Names.nameOfValue(Parameter);
    if (std::optional<Named> Whole =
            Held.Object != 0 ? Names.nameOfObject(Parameter) : std::nullopt) {
      Handles.push_back({Held.Object, *Whole, std::nullopt});
      continue;
    }
    if (!Name || Parameter.use_empty())
      continue;
    size_t Before = Values.size(), Objects = Handles.size();
    addValue(*Name, Held, Parameter.getType());
    // A `void *` has no fields but those of the record that it is cast to.
    if (Handles.size() > Objects && Handles.back().Base == 0 && Name->Type &&
        !canonical(baseOf(canonical(Name->Type))))
      Handles.back().Overlay = Names.overlayOf(Parameter, *Name);
    if (Values.size() == Before + 1 && !Parameter.getType()->isPointerTy() &&
        Name->isPlain())
      Values.back().Parameter = positionOf(*Name, F);
  }
  for (ObjectId Id : Needed.Globals)
    if (std::optional<Named> Name =
            Names.nameOfObject(*Memory.find(Id)->Source))
      Handles.push_back({Id, *Name, std::nullopt,
                         Names.overlayOf(*Memory.find(Id)->Source, *Name)});
  size_t Told = 0;
  auto TellContents = [&] {
    for (; Told < Handles.size() && Values.size() <= MaxValues; ++Told) {
      addClass(Handles[Told]);
      addContents(withLocal(Handles[Told]));
    }
  };
  TellContents();
  addCalls();
  TellContents();
  for (const RunFootprint::Stream &Read : Needed.Streams)
    addStream(Read);
  if (Values.size() > MaxValues) {
    Values.resize(MaxValues / 4);
    add("(the rest)", "as in the reproducer");
  }
  abbreviateCasts(Values);
  return {std::move(Values), Needed.toScene(), {}};
}

RunText explainRun(SourceNames &Names, const Loop &L, HangingRun &Run) {
  Names.standAt(L);
  RunText Words = RunWriter(Names, Run).write();
  Words.Cause = Run.Floats ? explainFloatCause(Names, *Run.Floats)
                           : explainRunCause(Names, L, Run);
  return Words;
}

} // namespace ant
