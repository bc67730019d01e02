//===- ExplainScene.cpp - A witness of the term model as a scene ----------===//

#include "Explain/Explain.h"

#include "Calls/LibraryTable.h"
#include "Explain/SceneDraft.h"
#include "Model/MemoryModel.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SmallPtrSet.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/IR/GlobalVariable.h"

#include <algorithm>
#include <cstdint>
#include <map>
#include <set>
#include <utility>
#include <vector>

using namespace llvm;

namespace ant {

constexpr int64_t MaxOffset = 1 << 29, MaxTextLength = 1 << 17;

namespace {
/// Each step returns whether a program could do as the witness says.
class SceneMaker {
public:
  SceneMaker(SourceNames &Names, const Loop &L, const WitnessRun &Run)
      : Names(Names), Model(Names.Model), L(L), Run(Run), Needed(Run.Needed) {}

  std::optional<Scene> make();

private:
  /// An object of the run.
  struct Region {
    Integer Start;
    /// The variable or function that it is, if it is the program's.
    const Value *Source = nullptr;
    std::optional<unsigned> Index;
  };

  bool findRegions();
  std::optional<Scene::Value> pointer(const Integer &Address);
  std::optional<Scene::Value> value(Term Input, const Integer &Number);
  bool put(const Integer &Address, unsigned Size, const Scene::Value &Holds);
  bool addSymbol(Term Input, const Integer &Number);
  bool addCells();
  bool fill(const Integer &Start, const Integer &Count, uint8_t Byte);
  bool addText(const Assumptions::Text &Text);
  std::vector<Interval> rangesOf(Term Reader) const;
  bool addFills();
  bool addResults(Scene::Object &Stub, std::vector<const CallBase *> Calls);
  bool addStubs();
  bool isPlain() const;

  SourceNames &Names;
  FunctionModel &Model;
  const Loop &L;
  const WitnessRun &Run;
  const Inputs &Needed;
  InputPointers Pointers{Model, Needed};
  std::map<Integer, Region> Regions;
  /// The addresses that cells cover.
  std::set<Integer> Taken;
  /// The calls whose results the witness has chosen.
  SetVector<const CallBase *> Chosen;
  SceneDraft Draft;
};
} // namespace

bool SceneMaker::findRegions() {
  auto Cover = [&](const Integer &Address) {
    Integer Start = Address - floorMod(Address, 64);
    Region &Known =
        Regions.try_emplace(objectOf(Address), Region{Start, nullptr, {}})
            .first->second;
    Known.Start = std::min(Known.Start, Start);
  };
  for (const auto &[Pointer, Address] : Pointers.All)
    Cover(Address);
  for (const auto &[Key, Content] : Needed.Cells)
    Cover(Key.second);
  for (const Assumptions::Text &Text : Run.Assumed.Texts)
    Cover(Text.Start);
  for (const auto &[Input, Address] : Needed.Symbols) {
    const Symbol &Info = Model.symbol(Input);
    if (!Info.IsPointer || (Info.Kind != Origin::Address &&
                            !hasResult(Info.Source, result::Fresh)))
      continue;
    Region &Known = Regions[objectOf(Address)];
    if (Known.Source && Known.Source != Info.Source)
      return false;
    Known = {Address, Info.Source, {}};
  }
  return true;
}

std::optional<Scene::Value> SceneMaker::pointer(const Integer &Address) {
  if (Address.isZero())
    return Scene::Value();
  auto Found = Regions.find(objectOf(Address));
  if (Found == Regions.end() || Found->first.sign() <= 0)
    return std::nullopt;
  Region &Target = Found->second;
  if (!Target.Index && !Target.Source)
    Target.Index = Draft.addMemory().Object;
  else if (const auto *Global = dyn_cast_or_null<GlobalObject>(Target.Source))
    Target.Index = Draft.objectFor(*Global);
  Integer Offset = Address - Target.Start;
  if (!Target.Index || Offset.sign() < 0 || Offset > MaxOffset)
    return std::nullopt;
  // Room is left behind each place that the witness names.
  if (Scene::Object &Thing = Draft.Made.Objects[*Target.Index];
      Thing.Is == Scene::Kind::Memory)
    Thing.Size = std::max<int64_t>(Thing.Size, *Offset.toInt64() + 4096);
  return Scene::Value{Offset.str(), Target.Index};
}

std::optional<Scene::Value> SceneMaker::value(Term Input,
                                              const Integer &Number) {
  const Symbol &Info = Model.symbol(Input);
  if (Info.IsPointer)
    return pointer(Number);
  if (!Info.typeRange().contains(Number))
    return std::nullopt;
  return Scene::Value{Number.str(), std::nullopt};
}

bool SceneMaker::put(const Integer &Address, unsigned Size,
                     const Scene::Value &Holds) {
  std::optional<Scene::Value> Place = pointer(Address);
  unsigned Offset = 0;
  if (!Place || !Place->Object || !to_integer(Place->Number, Offset))
    return false;
  Draft.Made.Objects[*Place->Object].Cells.push_back({Offset, Size, Holds});
  for (int64_t I = 0; I < Size; ++I)
    Taken.insert(Address + I);
  return true;
}

bool SceneMaker::addSymbol(Term Input, const Integer &Number) {
  const Symbol &Info = Model.symbol(Input);
  if (Info.Kind == Origin::Address)
    return true;
  if (Info.Kind == Origin::Throws)
    return Number.isZero();
  // The texts bring these about.
  if (hasResult(Info.Source, result::Length) ||
      hasResult(Info.Source, result::Parsed))
    return true;
  if (hasResult(Info.Source, result::Fresh))
    return !Number.isZero();
  std::optional<Scene::Value> Held = value(Input, Number);
  if (Held && Info.Kind == Origin::Parameter) {
    Draft.Made.Arguments[cast<Argument>(Info.Source)->getArgNo()] = *Held;
    return true;
  }
  if (!Held || Info.Kind != Origin::CallResult)
    return false;
  const auto *Call = cast<CallBase>(Info.Source);
  Draft.Results[Call] = *Held;
  return Chosen.insert(Call);
}

bool SceneMaker::addCells() {
  for (const auto &[Key, Content] : Needed.Cells) {
    // The inside of a library's object must fit together in ways not known.
    Term Address = Pointers.addressTerm(Key.second);
    if (Address.isNull())
      return false;
    if (std::optional<Named> Name =
            Names.lookUp(applyFunction(Key.first, Address));
        Name && Name->isPrivate())
      return false;
    int64_t Size = *Model.symbol(Key.first).bytes().toInt64();
    std::optional<Scene::Value> Held = value(Key.first, Content);
    if (!Held || !put(Key.second, Size, *Held))
      return false;
  }
  return true;
}

/// Writes \p Byte at those of so many addresses that no cell has settled.
bool SceneMaker::fill(const Integer &Start, const Integer &Count,
                      uint8_t Byte) {
  constexpr int64_t Short = 64, Word = 8;
  if (Count > MaxTextLength)
    return false;
  int64_t Length = *Count.toInt64();
  for (int64_t At = 0, Size = 1; At < Length; At += Size) {
    Integer Address = Start + At;
    auto Next = Taken.lower_bound(Address);
    bool IsWord = Length > Short && At + Word <= Length &&
                  (Next == Taken.end() || *Next >= Address + Word);
    Size = IsWord ? Word : 1;
    if (Next != Taken.end() && *Next == Address)
      continue;
    uint64_t Number = Byte * (IsWord ? UINT64_MAX / 255 : 1);
    if (!put(Address, Size, {utostr(Number), std::nullopt}))
      return false;
  }
  return true;
}

bool SceneMaker::addText(const Assumptions::Text &Text) {
  for (auto [Index, Character] : enumerate(Text.Spelling))
    if (!fill(Text.Start + static_cast<int64_t>(Index), 1, Character))
      return false;
  return fill(Text.Start, Text.Length, 'a') &&
         fill(Text.Start + Text.Length, 1, 0);
}

/// The addresses that the loop reads with \p Reader as it moves.
std::vector<Interval> SceneMaker::rangesOf(Term Reader) const {
  Rewriter Fix([&](Term Part) -> Term {
    if (auto Known = Needed.Symbols.find(Part);
        Known != Needed.Symbols.end() && !Part.isFormula())
      return Model.Terms.constant(Known->second);
    if (Part.op() != Op::Apply)
      return {};
    Term Address = Fix(Part.operand(1));
    auto Known = Address.isConstant()
                     ? Needed.Cells.find({Part.operand(0), Address.value()})
                     : Needed.Cells.end();
    return Known == Needed.Cells.end() ? Part
                                       : Model.Terms.constant(Known->second);
  });
  std::vector<Interval> Ranges;
  visit(Run.Slice.parts(), [&](Term Part) {
    if (Part.op() == Op::Apply && Part.operand(0) == Reader)
      if (Term Address = Fix(Part.operand(1)); !Address.isConstant())
        Ranges.push_back(Address.range());
    return true;
  });
  return Ranges;
}

/// Memory starts as zero, but a variable need not. Any other value must be one
/// byte, which is then written out.
bool SceneMaker::addFills() {
  if (Needed.Fills.empty())
    return true;
  if (Run.NeedsHugeObject)
    return false;
  if (all_of(Needed.Fills, [](auto &Fill) { return Fill.second.isZero(); }))
    return none_of(Regions, [](const auto &Entry) {
      const auto *Global =
          dyn_cast_or_null<GlobalVariable>(Entry.second.Source);
      return Global && !Global->isConstant() &&
             Global->getValueType()->isAggregateType();
    });
  Term Reader = Needed.Fills.begin()->first;
  if (Needed.Fills.size() > 1 || Model.symbol(Reader).Bits != 8 ||
      !Run.Assumed.Texts.empty())
    return false;
  uint8_t Byte = *Needed.Fills.begin()->second.toInt64();
  std::vector<Interval> Ranges = rangesOf(Reader);
  return !Ranges.empty() && all_of(Ranges, [&](const Interval &Range) {
    return Range.isBounded() && !Regions[objectOf(*Range.Lo)].Source &&
           none_of(Needed.Cells,
                   [&](const auto &Cell) {
                     return Cell.first.first != Reader &&
                            Range.contains(Cell.first.second);
                   }) &&
           fill(*Range.Lo, *Range.Hi - *Range.Lo + 1, Byte);
  });
}

/// The witness has one result for each call in the code, and a stub has one for
/// each turn. Where they differ, the order of the calls must be certain.
bool SceneMaker::addResults(Scene::Object &Stub,
                            std::vector<const CallBase *> Calls) {
  for (const CallBase *Call : Calls)
    if (Chosen.contains(Call))
      Stub.Results.push_back(Draft.Results[Call]);
  // Any of the calls that the witness leaves free may need an object.
  for (const CallBase *Call : Calls)
    if (Stub.Results.empty() && Draft.Results.contains(Call))
      Stub.Results.push_back(Draft.Results[Call]);
  if (all_of(Stub.Results, [&](const Scene::Value &Result) {
        return Result.Number == Stub.Results[0].Number &&
               Result.Object == Stub.Results[0].Object;
      })) {
    Stub.Results.resize(std::min<size_t>(Stub.Results.size(), 1));
    return true;
  }
  const DominatorTree &Tree = Model.Dominators;
  const BasicBlock *Latch = L.getLoopLatch();
  if (!Latch || !all_of(Calls, [&](const CallBase *Call) {
        const BasicBlock *Block = Call->getParent();
        return Chosen.contains(Call) && Tree.dominates(Block, Latch) &&
               is_contained<const Loop *>({nullptr, &L},
                                          Model.Loops.getLoopFor(Block));
      }))
    return false;
  sort(Calls, [&](const CallBase *A, const CallBase *B) {
    return A->getParent() == B->getParent()
               ? A != B && A->comesBefore(B)
               : Tree.dominates(A->getParent(), B->getParent());
  });
  Stub.Results.clear();
  for (const CallBase *Call : Calls) {
    Stub.Results.push_back(Draft.Results[Call]);
    Stub.Repeated += !L.contains(Call);
  }
  return true;
}

bool SceneMaker::addStubs() {
  size_t Served = 0;
  for (const auto &[Index, Calls] : Draft.Calls) {
    if (!addResults(Draft.Made.Objects[Index], {Calls.begin(), Calls.end()}))
      return false;
    // A stub makes no object, so none could be destroyed.
    if (any_of(Calls, [&](const CallBase *Call) {
          return Call->hasStructRetAttr() && Call->getFunction() == &Model.F &&
                 Call->getCalledOperand()->getName().starts_with("_Z") &&
                 L.getLoopLatch() &&
                 Model.Dominators.dominates(Call->getParent(),
                                            L.getLoopLatch());
        }))
      return false;
    Served += count_if(
        Calls, [&](const CallBase *Call) { return Chosen.contains(Call); });
  }
  // The others go to the library, or through a pointer that has no place.
  return Served == Chosen.size();
}

/// Whether each object is zeroed memory that only a parameter points to.
bool SceneMaker::isPlain() const {
  return Pointers.All.empty() &&
         all_of(Draft.Made.Objects, [](const Scene::Object &Thing) {
           return Thing.Is == Scene::Kind::Memory && Thing.Cells.empty();
         });
}

std::optional<Scene> SceneMaker::make() {
  if (!Model.memory().containerEnds().empty() ||
      !Model.memory().ghosts().empty() || !findRegions())
    return std::nullopt;
  Draft.Made.Arguments.resize(Model.F.arg_size());
  SmallPtrSet<const Value *, 8> Given;
  for (const auto &[Input, Number] : Needed.Symbols) {
    if (!addSymbol(Input, Number))
      return std::nullopt;
    Given.insert(Model.symbol(Input).Source);
  }
  for (const Argument &Parameter : Model.F.args())
    if (Parameter.getType()->isPointerTy() && !Given.contains(&Parameter))
      Draft.Made.Arguments[Parameter.getArgNo()] = Draft.addMemory();
  if (!addCells() || !addFills())
    return std::nullopt;
  // A text that is spelled out may lie in one of which only the length counts.
  for (bool IsSpelled : {true, false})
    for (const Assumptions::Text &Text : Run.Assumed.Texts)
      if (Text.Spelling.empty() != IsSpelled && !addText(Text))
        return std::nullopt;
  completeScene(Draft, Model.F);
  if (!addStubs() || isPlain())
    return std::nullopt;
  return std::move(Draft.Made);
}

std::optional<Scene> sceneOf(SourceNames &Names, const Loop &L,
                             const WitnessRun &Run) {
  return SceneMaker(Names, L, Run).make();
}

} // namespace ant
