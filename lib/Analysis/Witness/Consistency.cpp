//===- Consistency.cpp - Whether inputs can exist at once -----------------===//

#include "Witness/Consistency.h"

#include "Calls/LibraryTable.h"
#include "Model/MemoryModel.h"
#include "ant/Analysis/Ghosts.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Analysis/MemoryBuiltins.h"

using namespace llvm;

namespace ant {

namespace {
class Checker {
public:
  Checker(FunctionModel &Model, const Inputs &Read, RunValues ValueOf,
          Assumptions &Assumed)
      : Model(Model), Read(Read), ValueOf(ValueOf), Assumed(Assumed) {}

  /// The steps that may read more inputs come first.
  bool run() {
    return pureCallsAgree() && findTexts() && cellsAgree() && parsersAgree() &&
           textsAgree() && containersHoldCells() && rootsAreApart();
  }

private:
  /// A number that a call has parsed.
  struct Parsed {
    const CallBase *Call;
    Integer Start, Value;
  };

  Evaluator::Value argument(const CallBase &Call, unsigned Index, bool Peeks);
  std::vector<std::pair<const CallBase *, Integer>> callResults() const;
  bool setByte(const Integer &Address, const Integer &Byte) {
    return Bytes.try_emplace(Address, Byte).first->second == Byte;
  }
  bool fitsObject(const Assumptions::Text &Text) const;
  Evaluator::Value cellAt(const Integer &Address, bool IsPointer) const;

  bool pureCallsAgree();
  bool findTexts();
  bool cellsAgree();
  bool parsersAgree();
  bool textsAgree();
  bool containersHoldCells();
  bool rootsAreApart();

  FunctionModel &Model;
  const Inputs &Read;
  RunValues ValueOf;
  Assumptions &Assumed;
  std::vector<Parsed> Numbers;
  std::map<Integer, Integer> Bytes;
};
} // namespace

Evaluator::Value Checker::argument(const CallBase &Call, unsigned Index,
                                   bool Peeks) {
  const Value *Given = Call.getArgOperand(Index);
  if (!Given->getType()->isIntOrPtrTy())
    return std::nullopt;
  return ValueOf(Model.witnessView(Model.view(Given, false)), Peeks);
}

/// The calls whose results were read, with the bits of each result.
std::vector<std::pair<const CallBase *, Integer>> Checker::callResults() const {
  std::vector<std::pair<const CallBase *, Integer>> Results;
  for (const auto &[Input, Value] : Read.Symbols)
    if (const Symbol &Info = Model.symbol(Input);
        Info.Kind == Origin::CallResult)
      Results.emplace_back(cast<CallBase>(Info.Source),
                           floorMod(Value, Integer::powerOfTwo(Info.Bits)));
  return Results;
}

/// Two results may differ only where the arguments are known to.
bool Checker::pureCallsAgree() {
  std::vector<std::pair<const CallBase *, Integer>> Results = callResults();
  erase_if(Results,
           [](auto &Entry) { return !Entry.first->onlyReadsMemory(); });
  for (const auto &[Call, Result] : Results) {
    Assumptions::PureCall Own{Call->getCalledOperand(), {}, Result};
    bool HasRival = any_of(Results, [&](const auto &Other) {
      return Other.first->getCalledOperand() == Own.Callee &&
             Other.second != Own.Result;
    });
    // A call in a loop has one result for all its arguments.
    for (unsigned I = 0; I < Call->arg_size(); ++I) {
      const Loop *Around = Model.Loops.getLoopFor(Call->getParent());
      const Value *Given = Call->getArgOperand(I);
      bool Varies = Around && Given->getType()->isIntOrPtrTy() &&
                    Model.variesIn(Model.witnessView(Model.view(Given, false)),
                                   *Around->getOutermostLoop());
      Own.Arguments.push_back(Varies ? std::nullopt
                                     : argument(*Call, I, !HasRival));
    }
    for (const Assumptions::PureCall &Other : Assumed.Calls)
      if (Other.Callee == Own.Callee && Other.Result != Own.Result &&
          none_of(zip(Own.Arguments, Other.Arguments), [](const auto &Pair) {
            const auto &[A, B] = Pair;
            return A && B && *A != *B;
          }))
        return false;
    Assumed.Calls.push_back(std::move(Own));
  }
  return true;
}

bool Checker::findTexts() {
  for (const auto &[Call, Result] : callResults()) {
    bool Measures = hasResult(Call, result::Length);
    if (!Measures && !hasResult(Call, result::Parsed))
      continue;
    Evaluator::Value Start = argument(*Call, 0, /*Peeks=*/false);
    std::optional<uint64_t> Most = longestText(Call->getArgOperand(0));
    if (!Start || (Measures && Most && Result > static_cast<int64_t>(*Most)))
      return false;
    if (Measures)
      Assumed.Texts.push_back({*Start, Result, {}});
    else
      Numbers.push_back({Call, *Start, Result});
  }
  return true;
}

bool Checker::cellsAgree() {
  for (const auto &[Key, Content] : Read.Cells) {
    unsigned Size = *Model.symbol(Key.first).bytes().toInt64();
    for (unsigned I = 0; I < Size; ++I) {
      unsigned Place =
          Model.F.getDataLayout().isLittleEndian() ? I : Size - 1 - I;
      if (!setByte(Key.second + I,
                   floorDiv(Content, Integer::powerOfTwo(8 * Place)) & 255))
        return false;
    }
  }
  return true;
}

/// The shortest text from which \p Call gets the bits \p Value, or empty.
static std::string spell(const CallBase &Call, const Integer &Value) {
  APInt Number(Call.getType()->getIntegerBitWidth(), Value.str(), 10);
  const auto *Base = Call.arg_size() == 3
                         ? dyn_cast<ConstantInt>(Call.getArgOperand(2))
                         : nullptr;
  uint64_t Radix = Call.arg_size() == 1 ? 10 : Base ? Base->getZExtValue() : 1;
  // A digit below two reads the same in every base.
  if (Radix == 0 || Number.abs().ule(1))
    Radix = 10;
  if (!is_contained({2, 8, 10, 16, 36}, Radix))
    return {};
  return toString(Number, Radix, /*Signed=*/true);
}

bool Checker::parsersAgree() {
  for (const auto &[Call, Start, Value] : Numbers) {
    // No number begins with such a byte.
    if (auto First = Bytes.find(Start);
        Value.isZero() && First != Bytes.end()) {
      auto C = static_cast<char>(*First->second.toInt64());
      if (!isAlnum(C) && !isSpace(C) && C != '+' && C != '-')
        continue;
    }
    std::string Spelling = spell(*Call, Value);
    if (Spelling.empty())
      return false;
    Assumed.Texts.push_back(
        {Start, static_cast<int64_t>(Spelling.size()), Spelling});
  }
  return true;
}

/// Whether the text has room, if it lies in a variable.
bool Checker::fitsObject(const Assumptions::Text &Text) const {
  return all_of(Read.Symbols, [&](const auto &Entry) {
    const Symbol &Info = Model.symbol(Entry.first);
    uint64_t Size = 0;
    return Info.Kind != Origin::Address ||
           objectOf(Entry.second) != objectOf(Text.Start) ||
           (getObjectSize(Info.Source, Size, Model.F.getDataLayout(),
                          nullptr) &&
            Text.Start - Entry.second + Text.Length <
                static_cast<int64_t>(Size));
  });
}

bool Checker::textsAgree() {
  for (const Assumptions::Text &Text : Assumed.Texts) {
    for (auto [Index, Character] : enumerate(Text.Spelling))
      if (!setByte(Text.Start + static_cast<int64_t>(Index), Character))
        return false;
    if (!fitsObject(Text) || !setByte(Text.Start + Text.Length, 0))
      return false;
  }
  return all_of(Assumed.Texts, [&](const Assumptions::Text &Text) {
    return std::none_of(Bytes.lower_bound(Text.Start),
                        Bytes.lower_bound(Text.Start + Text.Length),
                        [](const auto &Byte) { return Byte.second.isZero(); });
  });
}

Evaluator::Value Checker::cellAt(const Integer &Address, bool IsPointer) const {
  for (const auto &[Key, Content] : Read.Cells)
    if (Key.second == Address && Model.symbol(Key.first).IsPointer == IsPointer)
      return Content;
  return std::nullopt;
}

/// Whether what was read from the elements of a vector or a string lies among
/// them, or is the string's terminator.
bool Checker::containersHoldCells() {
  int64_t PointerSize = Model.F.getDataLayout().getPointerSize();
  // Each with whether it is a string's, and a ghost field with its stride.
  std::set<std::tuple<Term, bool, int64_t>> Extents;
  for (auto [Place, Field] : Model.memory().containerEnds())
    Extents.emplace(Place, Field == ContainerField::StringLength, 0);
  for (auto [Key, Load] : Model.memory().ghosts())
    if (ghost::Access Read = ghost::accessOf(Load); Read.counts())
      Extents.emplace(Key.first, Read.Is == ghost::Field::Length, Read.Stride);
  for (const auto &Entry : Extents) {
    Term Place = std::get<0>(Entry);
    bool IsString = std::get<1>(Entry);
    int64_t Stride = std::get<2>(Entry);
    bool IsCount = IsString || Stride != 0;
    Evaluator::Value Address =
        ValueOf(Model.witnessView(Place), /*Peeks=*/true);
    if (!Address)
      continue;
    Evaluator::Value Begin = cellAt(*Address - PointerSize, true),
                     Extent = cellAt(*Address, !IsCount);
    if (!Begin || !Extent ||
        (!IsCount && objectOf(*Begin) != objectOf(*Extent)))
      continue;
    auto IsOutside = [&](const Integer &At, const Integer &Size,
                         const Integer &Content) {
      Integer End =
          IsCount ? *Begin + *Extent * (Stride != 0 ? Stride : Size) : *Extent;
      return objectOf(At) == objectOf(*Begin) &&
             (At < *Begin ||
              (At >= End && !(IsString && At == End && Content.isZero())));
    };
    for (const auto &[Key, Content] : Read.Cells)
      if (IsOutside(Key.second, Model.symbol(Key.first).bytes(), Content))
        return false;
    for (const Assumptions::Text &Text : Assumed.Texts)
      if (IsOutside(Text.Start + Text.Length, 1, 0))
        return false;
  }
  return true;
}

bool Checker::rootsAreApart() {
  return none_of(std::set(Model.memory().distinctRoots()), [&](auto Pair) {
    Evaluator::Value First = ValueOf(Pair.first, /*Peeks=*/true),
                     Second = ValueOf(Pair.second, /*Peeks=*/true);
    return First && Second && objectOf(*First) == objectOf(*Second);
  });
}

bool isConsistent(FunctionModel &Model, const Inputs &Read, RunValues ValueOf,
                  Assumptions &Assumed) {
  return Checker(Model, Read, ValueOf, Assumed).run();
}

} // namespace ant
