//===- CalledCode.cpp - All the code that a loop may run ------------------===//

#include "Assume/CalledCode.h"

#include "Calls/LibraryTable.h"
#include "IR/PreparedModule.h"
#include "IR/VirtualCalls.h"
#include "Support/Budgets.h"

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
  Found->MayAllocate |= !allocatesNothing(Call);
  Found->ClearsEnd |= How == run::ClearEnd;
  Found->OpensInput |=
      How == run::Open ||
      is_contained({"opendir", "openat", "popen", "fmemopen", "accept"}, Name);
  if (How == run::Seek || How == run::PutBack)
    Found->Rewinds |= !isOpenedAnew(streamOf(Call));
  Name.consume_back("64");
  Found->Rewinds |= is_contained(
      {"freopen", "fsetpos", "rewinddir", "seekdir", "dup2", "ungetwc"}, Name);
}

const CalledCode::Calls &CalledCode::callsOf(Function *F) {
  auto [Entry, IsNew] = Made.try_emplace(F);
  Calls &Known = Entry->second;
  if (!IsNew)
    return Known;
  auto Add = [&](const BasicBlock &Block) {
    for (const Instruction &I : Block) {
      const auto *Call = dyn_cast<CallBase>(&I);
      if (!Call)
        continue;
      CallTargets Targets =
          F ? targetsOf(Code, *Call) : targetsInContext(Code, *Call);
      bool IsInView = !Targets.empty();
      for (Function *Target : Targets)
        if (hasUsableBody(*Target))
          Known.InView.insert(Target);
        else
          IsInView = false;
      if (!IsInView)
        Known.Others.push_back(Call);
    }
  };
  if (F) {
    Code.promote(*F);
    for_each(*F, Add);
  } else {
    for_each(make_pointee_range(L.blocks()), Add);
  }
  return Known;
}

CalledCode::Functions CalledCode::near(Function *F, unsigned Levels) {
  Functions Near;
  Near.insert(F);
  for (size_t Done = 0; Levels != 0 && Done < Near.size(); --Levels)
    for (size_t End = Near.size(); Done < End; ++Done)
      Near.set_union(callsOf(Near[Done]).InView);
  return Near;
}

const CalledCode::Effects &CalledCode::effects() {
  if (!Found) {
    Found = Effects();
    for (Function *F : near(nullptr, ~0U))
      for (const CallBase *Call : callsOf(F).Others)
        noteDeclared(*Call);
  }
  return *Found;
}

bool CalledCode::readsNearby() {
  return any_of(near(nullptr, budget::Summaries.Nesting), [&](Function *F) {
    return any_of(callsOf(F).Others,
                  [](const CallBase *Call) { return readsInput(*Call); });
  });
}

/// Whether \p Object is a local, or comes from an allocator.
static bool isNew(const Value *Object) {
  const auto *Call = dyn_cast<CallBase>(Object);
  StringRef Name = Call ? Call->getCalledOperand()->getName() : "";
  return isa<AllocaInst>(Object) || isNoAliasCall(Object) ||
         (Name.contains_insensitive("alloc") &&
          !Name.contains_insensitive("realloc"));
}

bool CalledCode::makesStore(Function &F, const StoreKey &Wanted) {
  auto [Entry, IsNew] = Stored.try_emplace(&F);
  std::set<StoreKey> &Known = Entry->second;
  if (!IsNew)
    return Known.count(Wanted) != 0;
  Code.promote(F);
  for (const Instruction &I : instructions(F)) {
    const auto *Store = dyn_cast<StoreInst>(&I);
    if (!Store)
      continue;
    SmallVector<const Value *, 4> Objects;
    getUnderlyingObjects(Store->getPointerOperand(), Objects);
    if (all_of(Objects, [](const Value *Object) {
          return isa<ConstantPointerNull>(Object) || isNew(Object);
        }))
      continue;
    PlaceNames Names = fieldNamesOf(MemoryLocation::get(Store));
    if (Names.empty())
      Names = originsOf(Store->getPointerOperand());
    for (PlaceName Name : Names) {
      Known.emplace(Name, Stores::All);
      if (!isa<ConstantPointerNull>(Store->getValueOperand()))
        Known.emplace(Name, Stores::OtherThanNull);
    }
  }
  return Known.count(Wanted) != 0;
}

bool CalledCode::leadsToStore(Function &Callee, const StoreKey &Wanted) {
  // In a large program, a far callee has such a store for some other object.
  constexpr unsigned MaxLevels = 2;
  auto [Entry, IsNew] = Leads.try_emplace({&Callee, Wanted});
  if (IsNew)
    Entry->second = any_of(near(&Callee, MaxLevels),
                           [&](Function *F) { return makesStore(*F, Wanted); });
  return Entry->second;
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

std::vector<const Value *>
CalledCode::relatedBases(const CallBase &Call, const CallTargets &Targets,
                         const MemoryLocation &Place) {
  auto &F = const_cast<Function &>(*Call.getFunction());
  BatchAAResults Aliases(Code.get<AAManager>(F));
  Aliases.enableCrossIterationMode();
  bool IsPrecise =
      Place.Ptr && Place.Size.isPrecise() && !Place.Size.isScalable();
  auto Bytes = IsPrecise
                   ? static_cast<int64_t>(Place.Size.getValue().getFixedValue())
                   : 0;
  int64_t Start = 0;
  const Value *Record = IsPrecise ? GetPointerBaseWithConstantOffset(
                                        Place.Ptr, Start, F.getDataLayout())
                                  : nullptr;
  bool IsField = !fieldNamesOf(Place).empty();
  // Another field of the same record, or an element of an array in it.
  auto IsBeside = [&](const Write &Next) {
    if (Next.Size == 0)
      return Next.Tag != nullptr;
    return Next.Base == Record &&
           (Next.Offset >= Start + Bytes || Next.Offset + Next.Size <= Start);
  };
  std::vector<const Value *> Bases;
  for (const Write &Next :
       Code.writes().of(Call, Runs::ThatReturnOrThrow, Targets).Writes)
    if (Next.Base && !is_contained(Bases, Next.Base) &&
        !(IsField && IsBeside(Next)) &&
        shareName(originsOf(Next.Base), originsOf(Place.Ptr)) &&
        Code.writes().mayHit(
            F, Aliases, Next, Place,
            IsPrecise ? std::optional<int64_t>(0) : std::nullopt, Bytes))
      Bases.push_back(Next.Base);
  return Bases;
}

std::optional<std::vector<const Value *>>
CalledCode::writtenArguments(const CallBase &Call, const MemoryLocation &Place,
                             Stores Counted) {
  PlaceNames Names = fieldNamesOf(Place);
  if (Names.empty())
    Names = originsOf(Place.Ptr);
  if (Names.empty() || isGivenPlace(Call, Place))
    return std::nullopt;
  CallTargets Targets = targetsInContext(Code, Call);
  erase_if(Targets, [](Function *Target) { return !hasUsableBody(*Target); });
  for (Function *Target : Targets)
    if (any_of(Names, [&](PlaceName Name) {
          return leadsToStore(*Target, {Name, Counted});
        }))
      return std::nullopt;
  return Targets.empty() ? std::vector<const Value *>()
                         : relatedBases(Call, Targets, Place);
}

bool CalledCode::onlyInterferes(const Instruction &Writer,
                                const MemoryLocation &Place, Stores Counted) {
  if (const auto *Call = dyn_cast<CallBase>(&Writer)) {
    auto Written = writtenArguments(*Call, Place, Counted);
    return Written && Written->empty();
  }
  std::optional<MemoryLocation> Written = MemoryLocation::getOrNone(&Writer);
  return !Written || isa<LoadInst>(Writer) || !areRelated(*Written, Place);
}

} // namespace ant
