//===- MemoryModel.cpp - Loaded values as terms ---------------------------===//

#include "Model/MemoryModel.h"

#include "Calls/Library.h"
#include "Calls/LibraryMemory.h"
#include "IR/PreparedModule.h"
#include "IR/Reach.h"
#include "Model/ModelLibrary.h"
#include "Model/SummarizedCalls.h"
#include "Rules/TermUtils.h"
#include "ant/Analysis/Ghosts.h"

#include "llvm/Analysis/MemorySSA.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/ConstantRange.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/Operator.h"

using namespace llvm;

namespace ant {

MemoryModel::MemoryModel(FunctionModel &Model)
    : Model(Model), Aliases(Model.Code.get<AAManager>(Model.F)) {
  // A read meets writes of earlier iterations, where an SSA value differs.
  Aliases.enableCrossIterationMode();
}

MemorySSA &MemoryModel::accesses() {
  return Model.Code.get<MemorySSAAnalysis>(Model.F).getMSSA();
}

/// An address that is used has not wrapped, even where it would be allowed to.
Term MemoryModel::addressOf(const Value *Pointer) {
  return isa<GEPOperator>(Pointer) ? Model.number(Pointer).Value
                                   : Model.view(Pointer, false);
}

bool MemoryModel::mayWrite(const Instruction &Writer, const Place &Where) {
  if (--Steps < 0)
    return true;
  bool May = !Where.Location.Ptr
                 ? Writer.mayWriteToMemory()
                 : maySetErrno(Writer, Where.Location) ||
                       mayChangeStream(Writer, Where.Location) ||
                       (Model.Goal != Purpose::Proof &&
                        mayChangeMeanwhile(Writer, Where.Location)) ||
                       isModSet(Aliases.getModRefInfo(&Writer, Where.Location));
  if (May && Model.Goal == Purpose::Proof && Where.Location.Ptr &&
      isOutOfReach(Writer, Where.Location.Ptr))
    return false;
  return Model.summaries() ? mayWriteBySummary(Writer, Where, May) : May;
}

Term MemoryModel::unknownAt(const BasicBlock *Block, const Place &Where,
                            UnknownReason Why) {
  Symbol Info = Where.Info;
  Info.Kind = Origin::Unknown;
  Info.Block = Block;
  Info.Why = Steps < 0 ? UnknownReason::Budget : Why;
  return applyFunction(Model.addSymbol(Info, Where.Range), Where.Address);
}

Term MemoryModel::unknownIn(const MemoryAccess &Access, const Place &Where,
                            UnknownReason Why) {
  if (Model.Goal != Purpose::Proof || Where.Info.IsPointer ||
      ghost::accessOf(Where.Info.Source).Is != ghost::Field::None)
    return unknownAt(Access.getBlock(), Where, Why);
  Term &Function =
      UnknownFunctions[{&Access, 0, Where.Info.Bits, Where.Info.Signed, false,
                        Where.Location.AATags.TBAA}];
  if (!Function.isNull() && Function.range().contains(Where.Range) &&
      Where.Range.contains(Function.range()))
    return applyFunction(Function, Where.Address);
  Term Value = unknownAt(Access.getBlock(), Where, Why);
  if (Value.op() == Op::Apply)
    Function = Value.operand(0);
  return Value;
}

static UnknownReason reasonFor(const Instruction &Writer) {
  if (Writer.isAtomic() || Writer.isVolatile())
    return UnknownReason::Volatile;
  return isa<StoreInst, MemIntrinsic>(Writer) || ghost::opOf(&Writer)
             ? UnknownReason::Aliasing
             : UnknownReason::CallWrites;
}

/// The value that \p Store leaves if it goes to the same address, or null.
Term MemoryModel::storedValue(const StoreInst &Store, const Place &Where) {
  const Value *Stored = Store.getValueOperand();
  if (!Store.isSimple() || !Stored->getType()->isIntOrPtrTy() ||
      Model.bitsOf(Stored->getType()) != Where.Info.Bits)
    return {};
  return Model.view(Stored, Where.Info.Signed);
}

static bool mayWrap(const Value *Pointer) {
  return !Pointer || isa<GEPOperator>(Pointer->stripInBoundsOffsets());
}

/// What \p Fill leaves at a place that lies inside it, or null.
Term MemoryModel::filledValue(const MemIntrinsic &Fill,
                              const MemoryAccess *Before, const Place &Where) {
  const auto *Length = dyn_cast<ConstantInt>(Fill.getLength());
  Term Offset = Where.Address - addressOf(Fill.getRawDest());
  if (!Length || Fill.isVolatile() || !Offset.isConstant() ||
      Offset.value().sign() < 0 || Where.Info.Bits % 8 != 0 ||
      Offset.value() + Where.Info.bytes() >
          toInteger(Length->getValue(), false))
    return {};
  if (const auto *Copy = dyn_cast<MemTransferInst>(&Fill)) {
    Place Source = Where;
    Source.Address = addressOf(Copy->getRawSource()) + Offset;
    Source.Location = MemoryLocation::getForSource(Copy);
    Source.Offset.reset();
    Term Constant = foldConstant(Source);
    return Constant.isNull() ? read(Before, Source) : Constant;
  }
  const auto *Set = dyn_cast<MemSetInst>(&Fill);
  const auto *Byte = Set ? dyn_cast<ConstantInt>(Set->getValue()) : nullptr;
  if (!Byte)
    return {};
  return Model.Terms.constant(toInteger(
      APInt::getSplat(Where.Info.Bits, Byte->getValue()), Where.Info.Signed));
}

Term MemoryModel::readAfterWrite(const MemoryAccess *Access,
                                 const Place &Where) {
  const auto *Definition = cast<MemoryDef>(Access);
  const Instruction &Writer = *Definition->getMemoryInst();
  const MemoryAccess *Before = Definition->getDefiningAccess();
  if (Model.summaries() && isa<CallBase>(Writer) && !isa<IntrinsicInst>(Writer))
    return readAfterCall(*Definition, Where);
  const auto *Store = dyn_cast<StoreInst>(&Writer);
  Term Distance;
  if (Store && Store->isSimple()) {
    Distance = addressOf(Store->getPointerOperand()) - Where.Address;
    TypeSize Bytes = Model.F.getDataLayout().getTypeStoreSize(
        Store->getValueOperand()->getType());
    bool IsApart =
        Distance.range().atLeast(Where.Info.bytes()) ||
        (!Bytes.isScalable() &&
         Distance.range().atMost(-static_cast<int64_t>(Bytes.getFixedValue())));
    // Addresses that are a whole address space apart are the same.
    if (mayWrap(Store->getPointerOperand()) || mayWrap(Where.Location.Ptr))
      IsApart &=
          Interval::ofType(Model.bitsOf(Store->getPointerOperandType()), true)
              .contains(Distance.range());
    if (IsApart)
      return read(Before, Where);
    if (eq(Distance, 0).isTrue())
      if (Term Stored = storedValue(*Store, Where); !Stored.isNull())
        return Stored;
  }

  if (const auto *Fill = dyn_cast<MemIntrinsic>(&Writer))
    if (Term Filled = filledValue(*Fill, Before, Where); !Filled.isNull())
      return Filled;
  const auto *Call = dyn_cast<CallBase>(&Writer);
  if (Call && Where.Info.IsPointer)
    if (Term End = parsedEndAt(Model, *Call, Where.Address); !End.isNull())
      return End;
  Term Unknown = unknownAfter({&Writer}, *Access, Where, reasonFor(Writer));
  // Two cells of one array are told apart by their indices. That makes terms
  // large, so it is left to the last models.
  if (!Distance.isNull() && Model.summaries() && Model.summaries()->Given &&
      !mayWrap(Store->getPointerOperand()) && !mayWrap(Where.Location.Ptr) &&
      none_of(leavesOf({Distance}),
              [&](Term Leaf) { return Model.symbol(Leaf).IsPointer; }))
    if (Term Stored = storedValue(*Store, Where); !Stored.isNull()) {
      Integer Bytes = Where.Info.bytes();
      Term Old = read(Before, Where);
      return ite(
          eq(Distance, 0), Stored,
          ite(ge(Distance, Bytes) || le(Distance, -Bytes), Old, Unknown));
    }
  bool IsBystander =
      Call && OnWayToCall && Model.Code.callees().isOpaque(*Call);
  if ((reasonFor(Writer) != UnknownReason::Aliasing && !IsBystander &&
       !writesOnlyArguments(Writer)) ||
      Unknown.isConstant())
    return Unknown;
  auto Old = [this, Before, Where] { return read(Before, Where); };
  // A pointer that is really overwritten gets an unknown witness value, so it
  // is safe to say where it pointed before.
  if (Where.Info.IsPointer)
    Earlier[Unknown] = Old;
  Model.setWitnessView(Unknown, [=, &Writer] {
    if (IsBystander)
      return isGiven(*Call, rootsOf(Where.Address, true)) ? Unknown : Old();
    Term Misses = missesPlace(Writer, Where, /*AnyOffset=*/false);
    if (Misses.isTrue())
      return Old();
    Term Stored = Distance.isNull() || Where.Info.IsPointer
                      ? Term()
                      : storedValue(*Store, Where);
    Term Hit =
        Stored.isNull() ? Unknown : ite(eq(Distance, 0), Stored, Unknown);
    return Misses.isFalse() ? Hit : ite(Misses, Old(), Hit);
  });
  return Unknown;
}

/// A cell is a number in the integers if the loop does exact arithmetic on it.
/// One that only calls or other pointers may change keeps its type's range.
static bool isUpdatedExactly(const Instruction *Writer, const Value *Pointer,
                             const Loop &L) {
  const DataLayout &Layout = Writer->getDataLayout();
  const auto *Store = dyn_cast<StoreInst>(Writer);
  if (!Store || !comesFromExactArithmetic(Store->getValueOperand(), &L))
    return false;
  if (!Pointer)
    return true;
  int64_t Written = 0, Read = 0;
  GetPointerBaseWithConstantOffset(Store->getPointerOperand(), Written, Layout);
  GetPointerBaseWithConstantOffset(Pointer, Read, Layout);
  return Written == Read;
}

Term MemoryModel::readCell(const MemoryPhi &Phi, const Place &Where,
                           ArrayRef<const Instruction *> Writers) {
  const Loop *L = Model.Loops.getLoopFor(Phi.getBlock());
  Symbol Info = Where.Info;
  Info.Kind = Origin::State;
  Info.Block = Phi.getBlock();
  Info.Address = Where.Address;
  auto From = [this, &Phi, Where](const BasicBlock *Block) {
    return
        [=, &Phi] { return read(Phi.getIncomingValueForBlock(Block), Where); };
  };
  bool Unbounded = Info.Signed && any_of(Writers, [&](const Instruction *I) {
                     return isUpdatedExactly(I, Where.Location.Ptr, *L);
                   });
  // So is the size of a container, which only memory bounds.
  Unbounded |= Info.Signed && any_of(Writers, [](const Instruction *I) {
                 ghost::Access Written = ghost::accessOf(I);
                 return Written.counts() || Written.Is == ghost::Field::Rest;
               });
  // Loads that differ only in their type tags share a cell, if the same writes
  // may hit them and they start with the same value.
  std::vector<Term> &Known =
      Cells[{&Phi, Where.Address, Info.Bits, Info.Signed, Writers.vec()}];
  for (Term Cell : std::vector(Known))
    if (Model.entry(Cell) == From(L->getLoopPredecessor())())
      return Cell;
  return Known.emplace_back(Model.addState(
      Info, Unbounded, From(L->getLoopPredecessor()), From(L->getLoopLatch())));
}

Term MemoryModel::readAtHeader(const MemoryPhi &Phi, const Place &Where) {
  const BasicBlock *Header = Phi.getBlock();
  const Loop *L = Model.Loops.getLoopFor(Header);
  const MemoryAccess *Before =
      Phi.getIncomingValueForBlock(L->getLoopPredecessor());
  std::vector<const Instruction *> Writers;
  for (const BasicBlock *Block : L->blocks())
    if (const auto *Definitions = accesses().getBlockDefs(Block))
      for (const MemoryAccess &Access : *Definitions)
        if (const auto *Definition = dyn_cast<MemoryDef>(&Access))
          if (Writers.size() <= 64 &&
              mayWrite(*Definition->getMemoryInst(), Where))
            Writers.push_back(Definition->getMemoryInst());
  if (Writers.empty())
    return read(Before, Where);
  if (Writers.size() > 64)
    return unknownAfter(Writers, Phi, Where, reasonFor(*Writers.front()));
  if (all_of(symbolsOf({Where.Address}), [&](Term Part) {
        const BasicBlock *Block = Model.symbol(Part).Block;
        return !Block || Model.Flow.precedes(Block, Header);
      }))
    return readCell(Phi, Where, Writers);

  // The address moves, so the old contents count only until some write hits the
  // same object.
  Term Unknown = unknownAfter(Writers, Phi, Where, reasonFor(*Writers.front()));
  if (Model.Goal == Purpose::Proof && Unknown.op() == Op::Apply)
    FirstValues[Unknown] = [=] { return read(Before, Where); };
  Model.setWitnessView(Unknown, [=] {
    std::vector<Term> Hits;
    for (const Instruction *Writer : Writers) {
      if (missesPlace(*Writer, Where, /*AnyOffset=*/true).isTrue())
        continue;
      const BasicBlock *Block = Writer->getParent();
      for (const Loop *Inner = Model.Loops.getLoopFor(Block); Inner != L;
           Inner = Inner->getParentLoop())
        Block = Inner->getHeader();
      Hits.push_back(Model.pathWithin(L, Block));
    }
    if (Hits.empty())
      return read(Before, Where);
    Term Hit = Model.Terms.any(Hits);
    if (Hit.isTrue())
      return Unknown;
    auto Dirty = std::make_shared<Term>();
    *Dirty = Model.addState(
        {Origin::State, nullptr, Header}, false,
        [this] { return Model.Terms.constant(0); },
        [=] { return ite(Hit, Model.Terms.constant(1), *Dirty); });
    return ite(ge(*Dirty, 1), Unknown, read(Before, Where));
  });
  return Unknown;
}

Term MemoryModel::atFirstIteration(Term Read) {
  auto Known = FirstValues.find(Read);
  return Known == FirstValues.end() ? Term() : std::function(Known->second)();
}

Term MemoryModel::readAtEntry(const Place &Where) {
  const Value *Object =
      Where.Location.Ptr ? getUnderlyingObject(Where.Location.Ptr) : nullptr;
  if (Object && (isa<AllocaInst>(Object) || isNoAliasCall(Object)))
    return unknownAt(nullptr, Where, UnknownReason::Uninitialized);

  Term &Function = EntryFunctions[{
      Where.Info.Bits, Where.Info.IsPointer, *Where.Range.Lo, *Where.Range.Hi,
      Model.isCallee() ? Where.Location.AATags.TBAA : nullptr}];
  if (Function.isNull())
    Function = Model.addSymbol(Where.Info, Where.Range);
  Term Value = applyFunction(Function, Where.Address);
  if (Value.isConstant())
    return Value;
  Model.setWitnessView(Value, [=] {
    // A witness is given its streams in good order.
    ghost::Access Ghost = ghost::accessOf(Where.Info.Source);
    if (Ghost.isStateBit() && !rootsOf(Where.Address, true).empty() &&
        all_of(rootsOf(Where.Address, true),
               [&](Term Root) { return holdsInput(Root); }))
      return Model.Terms.constant(0);
    if (Ghost.Is == ghost::Field::Position ||
        containerFieldAt(Where.Location.Ptr) == ContainerField::Capacity)
      return unknownAt(nullptr, Where, UnknownReason::Operation);
    // A witness chooses neither the shape of a linked structure, nor the bytes
    // of a constant or a fresh object.
    std::vector<Term> Roots = rootsOf(Where.Address, true);
    if (Roots.empty() ||
        containerFieldAt(Where.Location.Ptr) == ContainerField::Private ||
        (Where.Info.IsPointer &&
         !isRoot(applyFunction(Function, Model.witnessView(Where.Address)))))
      return unknownAt(nullptr, Where, UnknownReason::LinkedStructure);
    for (Term Root : Roots)
      if (!holdsInput(Root))
        return unknownAt(nullptr, Where,
                         Model.symbol(Root).Kind == Origin::Parameter
                             ? UnknownReason::UnmodelledPath
                             : UnknownReason::Table);
    return applyFunction(Function, Model.witnessView(Where.Address));
  });
  return Value;
}

Term MemoryModel::explain(const MemoryAccess *Access, const Place &Where) {
  if (!Model.covers(Access->getBlock()))
    return unknownAt(nullptr, Where, UnknownReason::IrregularFlow);
  if (accesses().isLiveOnEntryDef(Access))
    return readAtEntry(Where);
  const auto *Phi = dyn_cast<MemoryPhi>(Access);
  if (!Phi)
    return readAfterWrite(Access, Where);
  if (Model.Loops.isLoopHeader(Phi->getBlock()))
    return readAtHeader(*Phi, Where);
  return Model.merge(Phi->getBlock(), [&](const BasicBlock *From) {
    return read(Phi->getIncomingValueForBlock(From), Where);
  });
}

Term MemoryModel::read(const MemoryAccess *Access, const Place &Where) {
  while (!accesses().isLiveOnEntryDef(Access) && isa<MemoryDef>(Access) &&
         !mayWrite(*cast<MemoryDef>(Access)->getMemoryInst(), Where))
    Access = cast<MemoryDef>(Access)->getDefiningAccess();
  // Only a walk that goes on past this access depends on the type tag.
  const auto *Definition = dyn_cast<MemoryDef>(Access);
  bool EndsHere = Definition && !Model.summaries() &&
                  isa_and_nonnull<CallBase>(Definition->getMemoryInst());
  PlaceKey Key{Access,
               Where.Address.id(),
               Where.Info.Bits,
               Where.Info.Signed,
               Where.Info.IsPointer,
               EndsHere ? nullptr : Where.Location.AATags.TBAA};
  if (auto Known = Reads.find(Key); Known != Reads.end())
    return Known->second;
  FunctionModel::Descent Level(Model);
  Term Value =
      Level.isTooDeep() || --Steps < 0 ? Term() : explain(Access, Where);
  if (Value.isNull() || Value.depth() > FunctionModel::MaxTermDepth)
    Value = unknownAt(Access->getBlock(), Where, UnknownReason::Budget);
  return Reads.try_emplace(Key, Value).first->second;
}

/// A byte that is only tested for zero shows no sign. It takes that of the
/// other bytes in its loop, so that all are read by the same function. For a
/// proof, that goes for all the bytes of a nest of loops.
static const Value *signModelFor(const LoadInst &Load,
                                 const FunctionModel &Model) {
  const LoopInfo &Loops = Model.Loops;
  auto IsExtendedByte = [](const Instruction &I) {
    return isa<LoadInst>(I) && I.getType()->isIntegerTy(8) &&
           any_of(I.users(), IsaPred<SExtInst, ZExtInst>);
  };
  const Loop *L = Loops.getLoopFor(Load.getParent());
  bool IsInNest = L && Model.Goal == Purpose::Proof &&
                  !L->getOutermostLoop()->isInnermost();
  if (IsInNest)
    L = L->getOutermostLoop();
  if (!Load.getType()->isIntegerTy(8) || (IsExtendedByte(Load) && !IsInNest))
    return &Load;
  // Outside loops, any loop will do whose scan it may be next to.
  for (const Loop *Near :
       L ? ArrayRef(L)
         : ArrayRef<const Loop *>(Loops.getTopLevelLoops()).take_front(4))
    for (const BasicBlock *Block : Near->getBlocks().take_front(32))
      if (auto Found = find_if(*Block, IsExtendedByte); Found != Block->end())
        return &*Found;
  return &Load;
}

MachineValue MemoryModel::load(const LoadInst &Load) {
  Symbol Info = Model.describe(Origin::Memory, &Load);
  MemoryUseOrDef *Access = accesses().getMemoryAccess(&Load);
  if (!Load.isSimple() || !Access)
    return {Model.addUnknown(Info, UnknownReason::Volatile), Info.typeRange()};

  Term Address = addressOf(Load.getPointerOperand());
  Info.Block = nullptr;
  ghost::Access Ghost = ghost::accessOf(&Load);
  Info.Signed = Ghost.Is != ghost::Field::None ||
                prefersSigned(signModelFor(Load, Model));
  Info.Signed =
      Signs.try_emplace({Address, Info.Bits}, Info.Signed).first->second &&
      !Info.IsPointer;
  Place Where{Address, MemoryLocation::get(&Load), Info, Info.typeRange()};
  if (const MDNode *Allowed = Load.getMetadata(LLVMContext::MD_range)) {
    // An enum may hold any value of its type in practice; a bool may not.
    if (getConstantRangeFromMetadata(*Allowed).getUnsignedMax() == 1 &&
        Info.Bits == 8)
      Where.Range = {0, 1};
  }
  ContainerField Field = containerFieldAt(Load.getPointerOperand());
  if (Field == ContainerField::StringLength)
    Where.Range = {0, Interval::ofType(Info.Bits, true).Hi};
  if (Ghost.counts())
    Where.Range = {0, Interval::ofType(Info.Bits, true).Hi};
  else if (Ghost.Is == ghost::Field::Next)
    Where.Range = {-1, 127};
  else if (Ghost.isStateBit())
    Where.Range = {0, 1};
  Term Value = readConstant(Load, Where);
  if (Value.isNull())
    Value = read(Access->getDefiningAccess(), Where);
  if (Ghost.Is != ghost::Field::None)
    Ghosts.try_emplace({Address, Value}, &Load);
  if (Field == ContainerField::StringLength ||
      Field == ContainerField::VectorEnd)
    ContainerEnds.emplace(Address, Field);
  if (Info.IsPointer)
    (Field == ContainerField::VectorEnd ? VectorEnds : OtherPointers)
        .emplace(Value, Address);
  return {Value, Where.Range};
}

std::vector<Term> MemoryModel::vectorSizes() {
  // Where the loop changes an end, what counts is its value on entry.
  auto First = [&](Term Value) {
    return Model.ownerOf(Value) ? Model.entry(Value) : Value;
  };
  std::vector<Term> Sizes;
  for (auto [Key, Load] : std::map(Ghosts))
    if (ghost::Access Read = ghost::accessOf(Load); Read.counts())
      Sizes.insert(Sizes.end(),
                   {Read.Stride * Key.second, Read.Stride * First(Key.second)});
  for (auto [EndValue, EndAddress] : std::set(VectorEnds))
    for (auto [BeginValue, BeginAddress] : std::set(OtherPointers)) {
      if (EndAddress != BeginAddress + Model.symbol(BeginValue).bytes())
        continue;
      // Both must be read from the same state of memory, which may be the one
      // that an earlier loop has left.
      if (Model.ownerOf(BeginValue) &&
          Model.ownerOf(BeginValue) == Model.ownerOf(EndValue))
        Sizes.push_back(EndValue - BeginValue);
      Term Begin = First(BeginValue), End = First(EndValue);
      if (Begin.op() == Op::Apply && End.op() == Op::Apply &&
          Model.symbol(Begin).Block == Model.symbol(End).Block)
        Sizes.push_back(End - Begin);
    }
  return Sizes;
}

MemoryModel::Place MemoryModel::placeAt(const Value *Pointer, Term Address,
                                        const Symbol &Like) {
  Place Where{Address, {}, Like, {}};
  if (Pointer)
    Where.Location = MemoryLocation::getBeforeOrAfter(Pointer);
  if (!Like.IsPointer)
    Where.Info.Signed =
        Signs.try_emplace({Address, Like.Bits}, Like.Signed).first->second;
  Where.Range = Where.Info.typeRange();
  return Where;
}

bool MemoryModel::readsBytesSigned() const {
  auto Byte =
      find_if(Signs, [](const auto &Entry) { return Entry.first.second == 8; });
  return Byte == Signs.end() || Byte->second;
}

Term MemoryModel::readBefore(const CallBase &Call, const Value *Pointer,
                             Term Address, const Symbol &Like) {
  Place Where = placeAt(Pointer, Address, Like);
  Term Value = foldConstant(Where);
  if (Value.isNull()) {
    MemoryUseOrDef *Access = accesses().getMemoryAccess(&Call);
    Value = Access
                ? read(Access->getDefiningAccess(), Where)
                : unknownAt(Call.getParent(), Where, UnknownReason::Operation);
  }
  return viewAs({Value, Where.Range}, Like.Bits, Like.Signed).Value;
}

} // namespace ant
