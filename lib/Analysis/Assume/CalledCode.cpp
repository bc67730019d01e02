//===- CalledCode.cpp - All the code that a loop may run ------------------===//

#include "Assume/CalledCode.h"

#include "Calls/LibraryTable.h"
#include "IR/PreparedModule.h"
#include "IR/VirtualCalls.h"

#include "llvm/Analysis/AliasAnalysis.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;

namespace ant {

const Value *streamOf(const CallBase &Call) {
  const LibraryRow *Row = libraryRowOf(Call);
  if (!Row)
    return nullptr;
  if (size_t Index = Row->Arguments.find_insensitive('s');
      Index != StringRef::npos)
    return Call.getArgOperand(Index);
  return Row->Arguments.starts_with("-") ? Call.getArgOperand(0) : nullptr;
}

bool readsInput(const CallBase &Call) {
  const LibraryRow *Row = libraryRowOf(Call);
  return Row && (Row->has(effect::Blocks) || Row->Result.Run == run::Read ||
                 is_contained({"readv", "recvfrom", "readdir"}, Row->Name));
}

const Value *releasedBy(const CallBase &Call) {
  const LibraryRow *Row = libraryRowOf(Call);
  const Function *Callee = Call.getCalledFunction();
  bool Deletes =
      Callee && Callee->isDeclaration() &&
      is_contained({"_ZdlPv", "_ZdlPvm", "_ZdlPvj"}, Callee->getName());
  return Deletes || (Row && Row->Result.Run == run::Release)
             ? Call.getArgOperand(0)
             : nullptr;
}

bool CalledCode::isOpenedAnew(const Value *Stream) const {
  SmallVector<const Value *, 4> Sources;
  if (Stream)
    getUnderlyingObjects(Stream, Sources);
  return any_of(Sources, [&](const Value *Source) {
    const auto *Call = dyn_cast<CallBase>(Source);
    return Call && !Call->onlyReadsMemory() &&
           (Call->getFunction() != L.getHeader()->getParent() ||
            L.contains(Call));
  });
}

/// Whether \p Call cannot hand the program a new object.
static bool allocatesNothing(const CallBase &Call) {
  if (isa<IntrinsicInst>(Call) || releasedBy(Call) || Call.doesNotReturn())
    return true;
  const LibraryRow *Row = libraryRowOf(Call);
  return Row && !Row->has(effect::Wide | effect::Lends) &&
         (!Row->has(effect::State) ||
          (!Call.getType()->isPointerTy() &&
           Row->Arguments.find_first_of("wWg") == StringRef::npos));
}

void CalledCode::noteDeclared(const CallBase &Call) {
  const LibraryRow *Row = namesakeRowOf(Call);
  run::Kind How = Row ? Row->Result.Run : run::Approximately;
  StringRef Name = Call.getCalledOperand()->getName();
  Found.MayAllocate |= !allocatesNothing(Call);
  Found.ReadsInput |= readsInput(Call);
  Found.ClearsEnd |= How == run::ClearEnd;
  Found.OpensInput |=
      How == run::Open ||
      is_contained({"opendir", "openat", "popen", "fmemopen", "accept"}, Name);
  if (How == run::Seek || How == run::PutBack)
    Found.Rewinds |= !isOpenedAnew(streamOf(Call));
  Name.consume_back("64");
  Found.Rewinds |= is_contained(
      {"freopen", "fsetpos", "rewinddir", "seekdir", "dup2", "ungetwc"}, Name);
}

void CalledCode::noteCall(const CallBase &Call, const CallTargets &Targets,
                          std::vector<Function *> &Pending) {
  bool IsInView = !Targets.empty();
  for (Function *Target : Targets) {
    if (!hasUsableBody(*Target)) {
      IsInView = false;
      continue;
    }
    if (!Callers.contains(Target))
      Pending.push_back(Target);
    Callers[Target].insert(Call.getFunction());
  }
  if (!IsInView)
    noteDeclared(Call);
}

void CalledCode::noteStore(const Instruction &I) {
  const auto *Store = dyn_cast<StoreInst>(&I);
  if (!Store)
    return;
  const Value *Object = getUnderlyingObject(Store->getPointerOperand());
  if (isa<AllocaInst>(Object) || isNoAliasCall(Object))
    return;
  PlaceNames Names = fieldNamesOf(MemoryLocation::get(Store));
  if (Names.empty())
    Names = originsOf(Store->getPointerOperand());
  for (PlaceName Name : Names) {
    Storers[{Name, Stores::All}].insert(I.getFunction());
    if (!isa<ConstantPointerNull>(Store->getValueOperand()))
      Storers[{Name, Stores::OtherThanNull}].insert(I.getFunction());
  }
}

void CalledCode::scanOnce() {
  if (std::exchange(IsScanned, true))
    return;
  std::vector<Function *> Pending;
  for (const BasicBlock *Block : L.blocks())
    for (const Instruction &I : *Block)
      if (const auto *Call = dyn_cast<CallBase>(&I))
        noteCall(*Call, targetsInContext(Code, *Call), Pending);
  while (!Pending.empty()) {
    Function &Callee = *Pending.back();
    Pending.pop_back();
    Code.promote(Callee);
    for (const Instruction &I : instructions(Callee))
      if (const auto *Call = dyn_cast<CallBase>(&I))
        noteCall(*Call, targetsOf(Code, *Call), Pending);
      else
        noteStore(I);
  }
}

const CalledCode::Effects &CalledCode::effects() {
  scanOnce();
  return Found;
}

bool CalledCode::leadsToStore(const Function &Callee, const StoreKey &Wanted) {
  scanOnce();
  auto [Entry, IsNew] = Closed.try_emplace(Wanted, Storers[Wanted]);
  Functions &Leading = Entry->second;
  // In a large program, a far callee has such a store for some other object.
  constexpr unsigned MaxLevels = 3;
  size_t Done = 0;
  for (unsigned Level = 1; IsNew && Level < MaxLevels; ++Level)
    for (size_t End = Leading.size(); Done < End; ++Done)
      if (auto Known = Callers.find(Leading[Done]); Known != Callers.end())
        Leading.set_union(Known->second);
  return Leading.contains(&Callee) || !Callers.contains(&Callee);
}

/// A record that is handed to unknown code is not yet a field that is.
bool CalledCode::isGivenPlace(const CallBase &Call,
                              const MemoryLocation &Place) {
  PlaceNames Fields = fieldNamesOf(Place);
  bool WritesAllOfIt = isa<IntrinsicInst>(Call) || libraryRowOf(Call);
  return any_of(Call.args(), [&](const Use &Given) {
    if (!Given->getType()->isPointerTy() ||
        Call.onlyReadsMemory(Given.getOperandNo()) || Given == releasedBy(Call))
      return false;
    MemoryLocation Written = MemoryLocation::getAfter(Given);
    return areRelated(Written, Place) &&
           (WritesAllOfIt || Fields.empty() ||
            shareName(fieldNamesOf(Written), Fields));
  });
}

bool CalledCode::writesThroughArguments(const CallBase &Call,
                                        const CallTargets &Targets,
                                        const MemoryLocation &Place) {
  auto &F = const_cast<Function &>(*Call.getFunction());
  BatchAAResults Aliases(Code.get<AAManager>(F));
  Aliases.enableCrossIterationMode();
  bool IsPrecise =
      Place.Ptr && Place.Size.isPrecise() && !Place.Size.isScalable();
  auto Bytes = IsPrecise
                   ? static_cast<int64_t>(Place.Size.getValue().getFixedValue())
                   : 0;
  bool IsField = !fieldNamesOf(Place).empty();
  return any_of(
      Code.writes().of(Call, Runs::ThatReturnOrThrow, Targets).Writes,
      [&](const Write &Next) {
        // An element of an array in the record is none of its other fields.
        if (!Next.Base || (IsField && Next.Size == 0 && Next.Tag))
          return false;
        return shareName(originsOf(Next.Base), originsOf(Place.Ptr)) &&
               Code.writes().mayHit(
                   F, Aliases, Next, Place,
                   IsPrecise ? std::optional<int64_t>(0) : std::nullopt, Bytes);
      });
}

bool CalledCode::onlyInterferes(const Instruction &Writer,
                                const MemoryLocation &Place, Stores Counted) {
  const auto *Call = dyn_cast<CallBase>(&Writer);
  if (!Call) {
    std::optional<MemoryLocation> Written = MemoryLocation::getOrNone(&Writer);
    return !Written || isa<LoadInst>(Writer) || !areRelated(*Written, Place);
  }
  PlaceNames Names = fieldNamesOf(Place);
  if (Names.empty())
    Names = originsOf(Place.Ptr);
  if (Names.empty() || isGivenPlace(*Call, Place))
    return false;
  CallTargets Targets = targetsInContext(Code, *Call);
  erase_if(Targets, [](Function *Target) { return !hasUsableBody(*Target); });
  for (const Function *Target : Targets)
    if (any_of(Names, [&](PlaceName Name) {
          return leadsToStore(*Target, {Name, Counted});
        }))
      return false;
  return Targets.empty() || !writesThroughArguments(*Call, Targets, Place);
}

} // namespace ant
