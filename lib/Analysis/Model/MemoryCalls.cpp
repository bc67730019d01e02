//===- MemoryCalls.cpp - Memory across calls that have summaries ----------===//

#include "Calls/Library.h"
#include "Calls/LibraryMemory.h"
#include "IR/PreparedModule.h"
#include "IR/VirtualCalls.h"
#include "Model/MemoryModel.h"
#include "Model/SummarizedCalls.h"

#include "llvm/Analysis/MemorySSA.h"

using namespace llvm;

namespace ant {

const WriteSet &MemoryModel::writesOf(const Instruction &Writer, Runs Counted) {
  auto [Entry, IsNew] = WriteSets.try_emplace({&Writer, Counted});
  if (IsNew) {
    const auto *Call = dyn_cast<CallBase>(&Writer);
    Entry->second = Model.Code.writes().of(
        Writer, Counted,
        Call ? targetsInContext(Model.Code, *Call) : CallTargets());
  }
  return Entry->second;
}

/// What an `invoke` has written is seen by its handler too.
static Runs runsOf(const Instruction &Writer) {
  return isa<InvokeInst>(Writer) ? Runs::ThatReturnOrThrow : Runs::ThatReturn;
}

std::optional<int64_t> MemoryModel::Place::offset() const {
  if (!Location.Ptr || !Location.Size.isPrecise())
    return Location.Ptr ? Offset : std::nullopt;
  return Location.Size == LocationSize::precise((Info.Bits + 7) / 8)
             ? std::optional<int64_t>(0)
             : std::nullopt;
}

bool MemoryModel::mayHit(const Write &Next, const Place &Where) {
  return Model.Code.writes().mayHit(Model.F, Aliases, Next, Where.Location,
                                    Where.offset(), (Where.Info.Bits + 7) / 8);
}

bool MemoryModel::mayBeLibraryState(const Instruction &Writer,
                                    const Place &Where) {
  if (!Where.Location.Ptr)
    return Where.Info.Bits <= 32;
  if (mayChangeStream(Writer, Where.Location))
    return true;
  if (Where.Location.Size.isPrecise())
    return maySetErrno(Writer, Where.Location);
  return Where.Info.Bits == 32 && Where.Offset.value_or(0) == 0 &&
         maySetErrno(Writer, Where.Location.getWithNewSize(4));
}

bool MemoryModel::mayWriteBySummary(const Instruction &Writer,
                                    const Place &Where, bool ByAliases) {
  if (!ByAliases && !mayBeLibraryState(Writer, Where))
    return false;
  const WriteSet &Set = writesOf(Writer, runsOf(Writer));
  if (Set.WritesLibrary && mayBeLibraryState(Writer, Where) &&
      !Set.mayWriteAnything())
    return true;
  Premises *Given = Model.summaries()->Given;
  return (Set.mayWriteAnything() ||
          any_of(Set.Writes,
                 [&](const Write &Next) { return mayHit(Next, Where); })) &&
         !(Given && Given->spares(Writer, Where.Location));
}

Term MemoryModel::unknownAfter(ArrayRef<const Instruction *> Writers,
                               const MemoryAccess &Access, const Place &Where,
                               UnknownReason Why) {
  const auto *Call = dyn_cast<CallBase>(Writers.front());
  if (!Model.summaries())
    return unknownIn(Access, Where, Why);
  Place Blamed = Where;
  if (Call && Why == UnknownReason::CallWrites) {
    const WriteSet &Set = writesOf(*Call, runsOf(*Call));
    Blamed.Info.Call = Call;
    if (Set.Opener && Set.Opener->Where != Call->getDebugLoc().get())
      Blamed.Info.Behind = Set.Opener;
  }
  // The type is no bound for what exact arithmetic may keep raising.
  if (Where.Info.mayGrow() && any_of(Writers, [&](const Instruction *Writer) {
        const WriteSet &Set = writesOf(*Writer, runsOf(*Writer));
        return Set.IsLost || any_of(Set.Writes, [&](const Write &Next) {
                 return Next.Grows && mayHit(Next, Where);
               });
      }))
    Blamed.Range = {};
  return unknownIn(Access, Blamed, Why);
}

Term MemoryModel::readAfterCall(const MemoryDef &Definition,
                                const Place &Where) {
  const auto &Call = cast<CallBase>(*Definition.getMemoryInst());
  auto Old = [&] { return read(Definition.getDefiningAccess(), Where); };
  auto Unknown = [&] {
    return unknownAfter({&Call}, Definition, Where, UnknownReason::CallWrites);
  };
  auto Misses = [&](const Write &Next) {
    if (!mayHit(Next, Where))
      return true;
    if (!Next.Base || Next.Size == 0)
      return false;
    Term Start = Where.Address - addressOf(Next.Base) - Next.Offset;
    return Start.isConstant() && Start.value().bits() < 31 &&
           (Start.value() >= Next.Size ||
            Start.value() + Where.Info.bytes() <= 0);
  };
  const WriteSet &Set = writesOf(Call, Runs::ThatReturn);
  Term Value;
  if (!Set.mayWriteAnything() &&
      !(Set.WritesLibrary && mayBeLibraryState(Call, Where)) &&
      all_of(Set.Writes, Misses))
    Value = Old();
  else
    Value = Model.summaries()->cellAfter(
        Call,
        {Where.Address, Where.Info, Where.Range, Where.Location.AATags.TBAA},
        Old);
  if (Value.isNull())
    return Unknown();
  return isa<InvokeInst>(Call) ? ite(Model.returnsFrom(Call), Value, Unknown())
                               : Value;
}

Term MemoryModel::readAs(const MemoryAccess *Access, const MemoryCell &Which) {
  Place Where = placeAt(Which.Base, Which.Address, Which.Like);
  Where.Info.Kind = Origin::Memory;
  Where.Location.AATags.TBAA = Which.Tag;
  Where.Offset = Which.Offset;
  if (Where.Info.Signed == Which.Like.Signed)
    Where.Range = Which.Range;
  Term Value = foldConstant(Where);
  if (Value.isNull())
    Value = read(Access, Where);
  return viewAs({Value, Where.Range}, Which.Like.Bits, Which.Like.Signed).Value;
}

Term MemoryModel::readBefore(const CallBase &Call, const MemoryCell &Which) {
  if (const MemoryUseOrDef *Access = accesses().getMemoryAccess(&Call))
    return readAs(Access->getDefiningAccess(), Which);
  // What a callee reads without touching memory is a constant.
  Place Where = placeAt(Which.Base, Which.Address, Which.Like);
  return viewAs({unknownAt(Call.getParent(), Where, UnknownReason::Table),
                 Where.Range},
                Which.Like.Bits, Which.Like.Signed)
      .Value;
}

Term MemoryModel::readOnEntry(const MemoryCell &Which) {
  return readAs(accesses().getLiveOnEntryDef(), Which);
}

Term MemoryModel::readAtEnd(const BasicBlock &Block, const MemoryCell &Which) {
  for (const DomTreeNode *Node = Model.Dominators[&Block]; Node;
       Node = Node->getIDom())
    if (const auto *Definitions = accesses().getBlockDefs(Node->getBlock()))
      return readAs(&Definitions->back(), Which);
  return readOnEntry(Which);
}

MemoryCell MemoryModel::cellOnEntry(Term Read) const {
  for (const auto &[Key, Function] : EntryFunctions)
    if (const auto &[Bits, IsPointer, Lo, Hi, Tag] = Key;
        Function == Read.operand(0))
      return {Read.operand(1), Model.symbol(Function), {Lo, Hi}, Tag};
  llvm_unreachable("it is no read of memory on entry");
}

} // namespace ant
