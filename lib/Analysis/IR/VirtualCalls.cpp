//===- VirtualCalls.cpp - Calls on objects whose class is known -----------===//

#include "IR/VirtualCalls.h"

#include "IR/PreparedModule.h"
#include "ant/Analysis/Attributes.h"
#include "ant/Project/ProgramKeys.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Analysis/AliasAnalysis.h"
#include "llvm/Analysis/ConstantFolding.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/Analysis/MemorySSA.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/Instructions.h"
#include "llvm/IR/Module.h"

#include <optional>

using namespace llvm;

namespace ant {

static constexpr size_t MaxAccesses = 256;

using Position = std::pair<const Value *, int64_t>;

static Position positionOf(const Value *Pointer, const DataLayout &Layout) {
  Position Found;
  Found.first = GetPointerBaseWithConstantOffset(Pointer, Found.second, Layout);
  return Found;
}

namespace {
/// A call of what lies at a fixed offset from a loaded pointer.
struct Dispatch {
  const LoadInst *Table;
  int64_t Slot;
};
} // namespace

static std::optional<Dispatch> dispatchOf(const Instruction &I) {
  const auto *Call = dyn_cast<CallBase>(&I);
  const auto *Entry =
      Call ? dyn_cast<LoadInst>(Call->getCalledOperand()) : nullptr;
  if (!Entry || !Entry->isSimple())
    return std::nullopt;
  auto [Base, Slot] = positionOf(Entry->getPointerOperand(), I.getDataLayout());
  const auto *Table = dyn_cast<LoadInst>(Base);
  if (!Table || !Table->isSimple())
    return std::nullopt;
  return Dispatch{Table, Slot};
}

static CallTargets lookUp(const CallBase &Call, Constant &Table, int64_t Slot) {
  const DataLayout &Layout = Call.getDataLayout();
  auto *Target = dyn_cast_or_null<Function>(ConstantFoldLoadFromConstPtr(
      &Table, Call.getCalledOperand()->getType(),
      APInt(Layout.getIndexTypeSizeInBits(Table.getType()), Slot, true),
      Layout));
  if (!Target || Target->getFunctionType() != Call.getFunctionType())
    return {};
  return {Target};
}

CallTargets targetsInContext(PreparedModule &Code, const CallBase &Call) {
  CallTargets Known = targetsOf(Code, Call);
  std::optional<Dispatch> Own = dispatchOf(Call);
  auto &F = const_cast<Function &>(*Call.getFunction());
  if (!Known.empty() || !Own || !Code.hasSimpleLoops(F))
    return Known;
  const DataLayout &Layout = Call.getDataLayout();
  Position Field = positionOf(Own->Table->getPointerOperand(), Layout);
  if (const auto *Made = dyn_cast<Instruction>(Field.first);
      Made && Code.get<LoopAnalysis>(F).getLoopFor(Made->getParent()))
    return {};
  MemorySSA &Accesses = Code.get<MemorySSAAnalysis>(F).getMSSA();
  auto Before = [&](const Instruction &I) -> const MemoryAccess * {
    const MemoryUseOrDef *Access = Accesses.getMemoryAccess(&I);
    return Access ? Access->getDefiningAccess() : Accesses.getLiveOnEntryDef();
  };

  // Each way back must end at a store of the same table.
  Constant *Table = nullptr;
  std::vector<const Instruction *> Between;
  SmallSetVector<const MemoryAccess *, 16> Earlier;
  Earlier.insert(Before(*Own->Table));
  for (size_t I = 0; I < Earlier.size(); ++I) {
    if (I == MaxAccesses || Accesses.isLiveOnEntryDef(Earlier[I]))
      return {};
    if (const auto *Phi = dyn_cast<MemoryPhi>(Earlier[I])) {
      for (const Use &Incoming : Phi->incoming_values())
        Earlier.insert(cast<MemoryAccess>(Incoming));
      continue;
    }
    Instruction *Writer = cast<MemoryDef>(Earlier[I])->getMemoryInst();
    auto *Store = dyn_cast<StoreInst>(Writer);
    if (!Store || positionOf(Store->getPointerOperand(), Layout) != Field) {
      Between.push_back(Writer);
      Earlier.insert(Before(*Writer));
      continue;
    }
    auto *Stored = dyn_cast<Constant>(Store->getValueOperand());
    if (!Stored || Stored->getType() != Own->Table->getType() ||
        (Table && Table != Stored))
      return {};
    Table = Stored;
  }
  if (!Table)
    return {};

  BatchAAResults Aliases(Code.get<AAManager>(F));
  Aliases.enableCrossIterationMode();
  MemoryLocation Read = MemoryLocation::get(Own->Table);
  for (const Instruction *Writer : Between) {
    if (!isModSet(Aliases.getModRefInfo(Writer, Read)))
      continue;
    CallTargets Targets;
    if (std::optional<Dispatch> Other = dispatchOf(*Writer);
        Other && Other->Table->getType() == Table->getType() &&
        positionOf(Other->Table->getPointerOperand(), Layout) == Field &&
        Earlier.contains(Before(*Other->Table)))
      Targets = lookUp(cast<CallBase>(*Writer), *Table, Other->Slot);
    WriteSet Set = Code.writes().of(*Writer, Runs::ThatReturnOrThrow, Targets);
    if (Set.mayWriteAnything() || any_of(Set.Writes, [&](const Write &Next) {
          return Code.writes().mayHit(F, Aliases, Next, Read, 0,
                                      Layout.getPointerSize());
        }))
      return {};
  }
  return lookUp(Call, *Table, Own->Slot);
}

SmallVector<ClassTable> implementationsOf(const Module &M,
                                          const Metadata &Class) {
  SmallVector<ClassTable> Found;
  for (const GlobalVariable &Table : M.globals())
    if (TableClasses Own = classesOf(Table);
        is_contained(Own.Identifiers, &Class))
      Found.push_back({&Table, Own.Offset});
  sort(Found, [](const ClassTable &A, const ClassTable &B) {
    return A.Table->getName() < B.Table->getName();
  });
  return Found;
}

bool convertsTo(const Function &F, const Metadata &Class) {
  const auto *Mangled = dyn_cast<MDString>(&Class);
  return any_of(
      split(F.getFnAttribute(UpcastsAttribute).getValueAsString(), ','),
      [&](StringRef Name) {
        return !Name.empty() &&
               (!Mangled || Mangled->getString().contains(utostr(Name.size()) +
                                                          Name.str()));
      });
}

} // namespace ant
