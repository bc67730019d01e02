//===- Footprint.cpp - What a hanging run has needed from outside ---------===//

#include "Search/Footprint.h"

#include "Calls/Callees.h"
#include "Calls/LibraryTable.h"
#include "IR/Globals.h"
#include "Run/InputStreams.h"
#include "Run/Streams.h"
#include "Run/Texts.h"

#include "llvm/ADT/StringExtras.h"

#include "llvm/IR/GlobalVariable.h"

using namespace llvm;

namespace ant {

RunValue RunFootprint::settled(const RunValue &Value) const {
  RunValue Place = Run.AtEnd.resolve(Value);
  const Object *Target =
      Place.Object ? Run.AtEnd.Memory.find(Place.Object) : nullptr;
  return Target && !Target->IsNull.isZero() ? Run.AtEnd.pointerTo({}) : Place;
}

const GlobalVariable *
RunFootprint::virtualTableIn(const RunValue &Value) const {
  const Object *Target =
      Value.Object ? Run.AtEnd.Memory.find(Value.Object) : nullptr;
  const auto *Table =
      dyn_cast_or_null<GlobalVariable>(Target ? Target->Source : nullptr);
  return Table && Table->getName().starts_with("_ZTV") ? Table : nullptr;
}

RunFootprint::RunFootprint(HangingRun &Run) : Run(Run) {
  Machine &End = Run.AtEnd;
  for (const Argument &Parameter : Run.AtEntry.top().F->args())
    Arguments.push_back(settled(Run.AtEntry.get(&Parameter)));
  std::map<ObjectId, Cells> Found;
  for (auto [Place, Size] : Run.Reads) {
    const Object *Now = End.Memory.find(Place.Object);
    bool IsNew = Place.Object > Run.AtEntry.Memory.lastId();
    if (!Now || (IsNew && Now->First != Object::Start::Input))
      continue;
    Object Blank;
    const Object &Then = IsNew ? Blank : *Run.AtEntry.Memory.find(Place.Object);
    for (const Cell &Part : End.peek(Then, Place, Size)) {
      // A variable that the program has not written has its initial value.
      if (Part.Holds == Cell::Kind::Window && Now->Is == Object::Kind::Global &&
          !Now->IsReadOnly)
        continue;
      int64_t Step = Part.Size > 16 ? 1 : Part.Size;
      for (int64_t At = Part.Offset;
           At < std::min(Part.end(), Part.Offset + 4096); At += Step)
        if (RunValue Held =
                settled(End.peekValue(Then, {Place.Object, At}, Step));
            Held.IsKnown)
          Found[Place.Object].put(Cell::of(At, Held));
    }
  }
  for (ObjectId Id = 1; Id <= End.Memory.lastId(); ++Id) {
    const Object *Known = End.Memory.find(Id);
    if (Known && Known->Is == Object::Kind::Hidden &&
        Known->First == Object::Start::Input) {
      for (const Cell &Part : Known->Given.all())
        Found[Id].put(Part);
      if (Known->Source && Id > Run.AtEntry.Memory.lastId() && Found.count(Id))
        Filled.push_back(Id);
    }
    if (Known && Known->Is == Object::Kind::Global && !Known->IsReadOnly &&
        Found.count(Id))
      Globals.push_back(Id);
  }
  for (const auto &[Id, Parts] : Found)
    for (const Cell &Part : Parts.all())
      Contents[Id].push_back(Cell::of(Part.Offset, settled(End.valueOf(Part))));
  addLibraryObjects();
}

void RunFootprint::addLibraryObjects() {
  Machine &End = Run.AtEnd;
  auto IsRead = [&](ObjectId Id) {
    return any_of(Run.Reads,
                  [&](const auto &Range) { return Range.first.Object == Id; });
  };
  for (auto [Key, Id] : End.Hidden) {
    auto [Kind, Number] = Key;
    if (Kind == PatternKey && IsRead(Id))
      Patterns.emplace_back(
          Address{static_cast<ObjectId>(Number >> 32), Number & UINT32_MAX},
          ant::Patterns[cellsOf(Id)[0].Content.Bits.getZExtValue()]);
    auto Bytes = End.Hidden.find({BytesKey, Id});
    if (!is_contained<std::initializer_list<StringRef>>(
            {FileKey, DescriptorKey, InputStreamKey}, Kind) ||
        Bytes == End.Hidden.end() || !IsRead(Id))
      continue;
    Stream &Read = Streams.emplace_back();
    Read.Bytes = Bytes->second;
    Read.Length = End.Memory.find(Read.Bytes)->Size.Bits.getSExtValue();
    if (Kind == InputStreamKey)
      std::tie(Read.File, Read.Inside) =
          std::pair(Number >> 32, Number & UINT32_MAX);
    else if (Kind == FileKey)
      Read.File = Number;
    else
      Read.Descriptor = Number;
    bool IsNew = Id > Run.AtEntry.Memory.lastId();
    const Object *File = Read.File ? End.Memory.find(Read.File) : nullptr;
    Read.IsOpened =
        Read.File != 0
            ? (!File || (File->Source && File->Is != Object::Kind::Global)) &&
                  Read.File > Run.AtEntry.Memory.lastId()
            : IsNew && Number >= OpenedDescriptors &&
                  End.Hidden.count({"opened", 0});
    if (!IsNew)
      Read.Position =
          End.peekValue(*Run.AtEntry.Memory.find(Id), {Id, PositionOffset},
                        End.pointerWidth() / 8)
              .Bits.getSExtValue();
  }
}

ArrayRef<Cell> RunFootprint::cellsOf(ObjectId Id) const {
  auto Found = Contents.find(Id);
  return Found == Contents.end() ? ArrayRef<Cell>() : ArrayRef(Found->second);
}

std::optional<Scene> RunFootprint::toScene() const {
  const Heap &Memory = Run.AtEnd.Memory;
  Scene Made;
  SetVector<ObjectId> Ids;
  bool Fits = Filled.empty() && none_of(Streams, [](const Stream &Read) {
                return Read.IsOpened || Read.Inside;
              });
  auto ToValue = [&](const RunValue &Held) {
    Scene::Value Result{toString(Held.Bits, 10, /*Signed=*/Held.width() > 1),
                        std::nullopt};
    if (Held.Object != 0) {
      Ids.insert(Held.Object);
      Result.Object = find(Ids, Held.Object) - Ids.begin();
    }
    return Result;
  };
  auto Include = [&](ObjectId Id) { return ToValue(RunValue::of(8, 0, Id)); };
  for (const RunValue &Argument : Arguments)
    Made.Arguments.push_back(ToValue(Argument));
  for (const Stream &Read : Streams)
    Include(Read.File != 0 ? Read.File : Read.Bytes);
  for (ObjectId Id : Globals)
    if (!isStandardStream(*cast<GlobalObject>(Memory.find(Id)->Source)))
      Include(Id);
  for (const CallRecord &Record : Run.Calls) {
    const auto *Callee =
        dyn_cast_or_null<Function>(Memory.find(Record.Target)->Source);
    const LibraryRow *Row = libraryRowOf(*Record.Call);
    if (Row)
      Fits &= Row->Result.Run > run::Socket || !Record.Result.isNumber();
    else if (!Callee || (isExternal(*Callee) && !isSystemFunction(*Callee)))
      Include(Record.Target);
  }

  for (size_t Index = 0; Index < Ids.size(); ++Index) {
    ObjectId Id = Ids[Index];
    const Object *Source = Memory.find(Id);
    if (!Source)
      return std::nullopt;
    Scene::Object Next;
    const auto *Global = dyn_cast_or_null<GlobalObject>(Source->Source);
    const auto *Code = dyn_cast_or_null<Function>(Global);
    auto Read = find_if(Streams, [&](const Stream &Other) {
      return Other.File == Id || Other.Bytes == Id;
    });
    for (auto [Position, Record] : enumerate(Run.Calls))
      if (Record.Target == Id && (!Code || isExternal(*Code))) {
        Next.Is = Scene::Kind::Opaque;
        Next.Repeated += Position < Run.Repeated;
        Next.Results.push_back(ToValue(settled(Record.Result)));
      }
    if (Code && (Next.Is != Scene::Kind::Opaque || isSystemFunction(*Code)))
      Next = {
          Scene::Kind::Function, nameInFile(*Code).str(), 0, {}, {}, 0, 0, {}};
    else if (Code)
      Next.Name = Code->getName();
    else if (Global && !nameInFile(*Global).empty())
      std::tie(Next.Is, Next.Name) =
          std::pair(Scene::Kind::Global, nameInFile(*Global).str());
    Fits &= Next.Is == Scene::Kind::Memory ? !Global || Source->IsReadOnly
                                           : !Global || !Next.Name.empty();
    if (Read != Streams.end()) {
      Next.Is = Scene::Kind::Stream;
      Next.Size = Read->Length;
      Next.Position = Read->Position;
      if (Read->File == 0)
        Next.Descriptor = Read->Descriptor;
    } else if (Next.Is == Scene::Kind::Memory) {
      // Other paths of the loop may use what this one has not.
      int64_t Size = Source->Is == Object::Kind::Input
                         ? 0
                         : Source->Size.Bits.getSExtValue();
      for (const Cells *Parts : {&Source->Written, &Source->Given})
        for (const Cell &Part : Parts->all())
          Size = std::max(Size, Part.end());
      Next.Size = Size + 4096;
    }
    if (Next.Is != Scene::Kind::Global || !Source->IsReadOnly)
      for (const Cell &Part : cellsOf(Read != Streams.end() ? Read->Bytes : Id))
        Next.Cells.push_back({static_cast<unsigned>(Part.Offset),
                              static_cast<unsigned>(Part.Size),
                              ToValue(Part.Content)});
    Made.Objects.push_back(std::move(Next));
  }
  for (auto [Place, Pattern] : Patterns) {
    auto Holder = find(Ids, Place.Object);
    if (Holder == Ids.end())
      return std::nullopt;
    Made.Objects[Holder - Ids.begin()].Cells.push_back(
        {static_cast<unsigned>(Place.Offset), 0, {"0", Made.Objects.size()}});
    Made.Objects.push_back(
        {Scene::Kind::Pattern, Pattern.str(), 0, {}, {}, 0, 0, {}});
  }
  return Fits ? std::optional(std::move(Made)) : std::nullopt;
}

} // namespace ant
