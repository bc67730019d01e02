//===- Relinking.cpp - Stores to the links that a loop follows ------------===//
///
/// \file
/// A store leaves the depths of Chains.h true if it
///
/// - stores null;
/// - links a node to one that came after it: `p->next = p->next->next`; or
/// - goes to a node that no cursor will come to: one that is new, unlinked, or
///   passed, as in reversing or merging lists.
///
/// The last also holds for a callee that is given such a node, as a pool is.
///
//===----------------------------------------------------------------------===//

#include "Assume/Chains.h"

#include "Calls/LibraryMemory.h"
#include "IR/PreparedModule.h"
#include "IR/VirtualCalls.h"
#include "ant/Analysis/Compat.h"

#include "llvm/Analysis/AliasAnalysis.h"
#include "llvm/Analysis/CaptureTracking.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;

namespace ant {

bool Chains::isFollowed(const MemoryLocation &Place) const {
  PlaceNames Names = fieldNamesOf(Place);
  return any_of(Followed, [&](const Field &Taken) {
    PlaceNames Others = fieldNamesOf(Taken.Place);
    return Names.empty() && Others.empty()
               ? shareName(originsOf(Place.Ptr), originsOf(Taken.Place.Ptr))
               : shareName(Names, Others);
  });
}

Term Chains::leadsTo(Term Node, Term To, bool Strictly, bool OrNull) {
  if (To.isConstant())
    return Terms.truth(OrNull && To.value().isZero() &&
                       isPointer(Cursors[0].Variable));
  if (Links.count(To) == 0 &&
      (mainPart(To).isNull() || !isPointer(mainPart(To))))
    To = unwrapped(To);
  if (!Strictly && (To == Node || mainPart(To) == Node))
    return Terms.truth(true);
  auto [Entry, IsNew] =
      Ways.try_emplace({Node, To, Strictly, OrNull}, Terms.truth(false));
  if (!IsNew || --Steps < 0)
    return Entry->second;
  Term When = Terms.truth(false), Value = linkIn(To), Part = mainPart(To);
  if (std::optional<Choice> Either = split(To)) {
    Term Then = leadsTo(Node, Either->Then, Strictly, OrNull);
    When =
        ite(Either->Test, Then, leadsTo(Node, Either->Else, Strictly, OrNull));
  } else if (!Value.isNull()) {
    const Link &Taken = Links.at(Value);
    if (all_of(Taken.Fields,
               [&](const Field &Read) { return isFollowed(Read.Place); })) {
      LinksRead.push_back(Value);
      When = leadsTo(Node, Taken.Owner, Strictly && !Taken.Moves, false);
    }
  } else if (const Loop *Inner = Part.isNull() ? nullptr : Model.ownerOf(Part);
             Inner && Inner != &L && L.contains(Inner)) {
    if (leadsTo(Part, Model.next(Part), false, true).isTrue())
      When = leadsTo(Node, Model.entry(Part), Strictly, OrNull);
  }
  if (std::optional<Choice> Either = split(Node); Either && !When.isTrue()) {
    auto From = [&](Term One) {
      return mainPart(One).isNull()
                 ? Terms.truth(false)
                 : leadsTo(mainPart(One), To, Strictly, OrNull);
    };
    Term Then = From(Either->Then);
    When = When || ite(Either->Test, Then, From(Either->Else));
  }
  return Entry->second = When;
}

/// The pointers that \p T is made from, through loads and other loops.
TermSet Chains::sourcesOf(Term T) {
  TermSet Seen, Sources;
  for (std::vector<Term> Work{T}; !Work.empty();) {
    Term Part = Work.back();
    Work.pop_back();
    if (!Seen.insert(Part).second)
      continue;
    if (!Part.isSymbol())
      append_range(Work,
                   drop_begin(Part.operands(),
                              Part.op() == Op::Ite || Part.op() == Op::Apply));
    else if (Model.ownerOf(Part))
      Work.insert(Work.end(), {Model.entry(Part), Model.next(Part)});
    else if (const Symbol &Info = Model.symbol(Part); Info.IsPointer) {
      Sources.insert(Part);
      if (const auto *Call = dyn_cast_or_null<CallBase>(Info.Source))
        for (const Value *Given : Call->args())
          if (Given->getType()->isPointerTy())
            Work.push_back(Model.view(Given, false));
    }
  }
  return Sources;
}

bool Chains::sharesSource(Term Node) {
  TermSet Own = sourcesOf(Node);
  return Own.empty() || any_of(Cursors, [&](const Cursor &Walk) {
           return any_of(sourcesOf(Model.entry(Walk.Variable)),
                         [&](Term Source) { return Own.count(Source) != 0; });
         });
}

/// Whether the only cursor starts at what a link of \p Node holds.
bool Chains::precedesCursor(Term Node) {
  if (Cursors.size() != 1)
    return false;
  Term First = Model.entry(Cursors[0].Variable);
  while (First.op() == Op::Ite &&
         (First.operand(1).isConstant() || First.operand(2).isConstant()))
    First = First.operand(First.operand(1).isConstant() ? 2 : 1);
  if (First.op() != Op::Apply || mainPart(First.operand(1)) != mainPart(Node))
    return false;
  Term Offset = First.operand(1) - Node;
  return eq(Offset, 0).isTrue() || any_of(Cursors[0].Links, [&](Term Value) {
           const Link &Taken = Links.at(Value);
           return !Taken.IsCall && Taken.Address - Taken.Owner == Offset;
         });
}

/// For a node that is settled before the loop.
Term Chains::startsBehind(Term Node) {
  if (Node.isConstant() || precedesCursor(Node))
    return Terms.truth(!Node.isConstant() || (Node.value().isZero() &&
                                              isPointer(Cursors[0].Variable)));
  if (std::optional<Choice> Either = split(Node); Either && --Steps >= 0) {
    Term Then = startsBehind(Either->Then);
    return ite(Either->Test, Then, startsBehind(Either->Else));
  }
  Term Part = mainPart(Node);
  if (Part.isNull() || sharesSource(Node))
    return Terms.truth(false);
  const Value *Object = Part.isSymbol() ? Model.symbol(Part).Source : nullptr;
  bool IsPrivate =
      Object && (isa<AllocaInst>(Object) || isNoAliasCall(Object)) &&
      !compat::mayEscapeBefore(Object, L.getLoopPredecessor()->getTerminator(),
                               Model.Dominators);
  NeedsNoInterference |= !IsPrivate;
  return Terms.truth(true);
}

bool Chains::isBackLink(Term Value) {
  auto Found = Links.find(Value);
  if (Found == Links.end() || Found->second.IsCall || Cursors.size() != 1 ||
      // The node before the start of a ring is its last one.
      (IsRing && !precedesCursor(Stop)))
    return false;
  Field Back = Found->second.Fields.front();
  Term Owner = Found->second.Owner;
  if (!Back.leadsBack() ||
      !all_of(Followed,
              [](const Field &Taken) {
                return Taken.leadsOn() && !Taken.leadsBack();
              }) ||
      (Owner != Cursors[0].Variable &&
       (Model.ownerOf(Owner) != &L || !isBehind(Owner).isTrue())))
    return false;
  TrustsBackLinks = true;
  // By induction, the loop must keep such links leading back.
  TermMap<Term> Before = Behind;
  Behind[Value] = Terms.truth(true);
  BatchAAResults Aliases(Model.Code.get<AAManager>(Model.F));
  Aliases.enableCrossIterationMode();
  for (const BasicBlock *Block : L.blocks())
    for (const Instruction &I : *Block) {
      if (!I.mayWriteToMemory() || !mayWrite(I, Back.Place, Aliases))
        continue;
      const auto *Store = dyn_cast<StoreInst>(&I);
      if (Called.onlyInterferes(I, Back.Place,
                                CalledCode::Stores::OtherThanNull)) {
        NeedsNoInterference = true;
      } else if (!Store ||
                 !Store->getValueOperand()->getType()->isPointerTy() ||
                 !isSure(passes(I) && Model.continues(L),
                         isLeftBehind(
                             Model.view(Store->getValueOperand(), false)))) {
        Behind = std::move(Before);
        return false;
      }
    }
  return true;
}

Term Chains::isBehind(Term Node) {
  if (!Model.variesIn(Node, L))
    return startsBehind(Node);
  if (auto Known = Behind.find(Node); Known != Behind.end())
    return Known->second;
  Term When = Terms.truth(false), Part = mainPart(Node);
  if (Part.isNull() || --Steps < 0)
    return When;
  const Symbol &Info = Model.symbol(Part);
  const auto *Call =
      dyn_cast_or_null<CallBase>(Part.isSymbol() ? Info.Source : nullptr);
  if (std::optional<Choice> Either = split(Node)) {
    Term Then = isBehind(Either->Then);
    When = ite(Either->Test, Then, isBehind(Either->Else));
  } else if (Call && Info.IsPointer && Links.count(Part) == 0 &&
             !Call->onlyReadsMemory()) {
    // Linking a new node in takes another store, which is checked in its turn.
    NeedsNoInterference |= !isNoAliasCall(Call);
    When = Terms.truth(true);
  } else if (Links.count(Part) != 0) {
    When = Node == Part ? Terms.truth(isBackLink(Part)) : isBehind(Part);
  } else if (Model.ownerOf(Part) == &L && !comesFromCursor(Part)) {
    // By induction, which leaves nothing true behind if it fails.
    TermMap<Term> Before = Behind;
    Behind[Part] = Behind[Node] = Terms.truth(true);
    When = Terms.truth(
        isSure(Terms.truth(true), startsBehind(Model.entry(Part))) &&
        isSure(Model.continues(L), isLeftBehind(Model.next(Part))));
    if (When.isFalse())
      Behind = std::move(Before);
  }
  return Behind[Node] = When;
}

/// The chains of two cursors are taken to share no node.
Term Chains::isLeftBehind(Term Node) {
  Term When = isBehind(Node), Part = mainPart(Node);
  if (When.isTrue() || Part.isNull())
    return When;
  for (const Cursor &Walk : Cursors)
    When = When ||
           leadsTo(Part, Model.next(Walk.Variable), true, Cursors.size() == 1);
  if (std::optional<Choice> Either = split(Node);
      Either && !When.isTrue() && --Steps >= 0) {
    Term Then = isLeftBehind(Either->Then);
    When = When || ite(Either->Test, Then, isLeftBehind(Either->Else));
  }
  return When;
}

bool Chains::checkStore(const StoreInst &Store) {
  const Value *Stored = Store.getValueOperand();
  if (!Store.isSimple() || !Stored->getType()->isIntOrPtrTy())
    return false;
  if (isa<ConstantPointerNull>(Stored) && !IsRing)
    return true;
  Term Address = Model.view(Store.getPointerOperand(), false);
  Term Value = Model.number(Stored).Value, Node = ownerAt(Address);
  if (Node.isNull())
    return false;
  for (const BasicBlock *Block : L.blocks())
    for (const Instruction &I : *Block)
      if (const auto *Load = dyn_cast<LoadInst>(&I))
        addLoad(*Load);
  Term Happens = passes(Store) && Model.continues(L);

  // On a ring, it could take out the node at which the walk stops.
  if (!IsRing && isFollowed(MemoryLocation::get(&Store)) &&
      isSure(Happens, leadsTo(Node, Value, true, true))) {
    std::vector<Term> Skips;
    for (Term Old : std::vector(LinksRead))
      if (Links.at(Old).Address == Address)
        Skips.push_back(leadsTo(Old, Value, true, false));
    bool IsAhead = comesFromCursor(Node) && isSure(Happens, Terms.any(Skips));
    OnlyUnlinks &= IsAhead;
    if (IsAhead && isPointer(Node))
      Unlinkings.push_back(&Store);
    return true;
  }
  return checkPassed(
      Store, isPointer(Node) && Node == mainPart(Address) ? Address : Node);
}

Term Chains::isUnlinked(Term Node) {
  auto Found = Links.find(mainPart(Node));
  Term Cursor = Cursors[0].Variable;
  // With two kinds of links, there may be another way to it.
  if (Cursors.size() != 1 || Found == Links.end() ||
      Found->second.Owner != Cursor ||
      any_of(Cursors[0].Links, [&](Term Value) {
        return Links.at(Value).Address != Found->second.Address;
      }))
    return Terms.truth(false);
  Term Old = Found->first, Address = Found->second.Address;
  std::vector<Term> Cases;
  for (const StoreInst *Store : Unlinkings)
    if (Model.view(Store->getPointerOperand(), false) == Address)
      Cases.push_back(passes(*Store) &&
                      leadsTo(Old, Model.number(Store->getValueOperand()).Value,
                              true, false));
  return Terms.any(Cases) && eq(Model.next(Cursor), Cursor);
}

bool Chains::checkPassed(const Instruction &Writer, Term Node) {
  Term Happens = passes(Writer) && Model.continues(L);
  if (mainPart(Node).isNull() || !isSure(Happens, isUnlinked(Node))) {
    OnlyUnlinks = false;
    if (!isSure(Happens, isLeftBehind(Node)))
      return false;
  }
  PassedStores.emplace_back(&Writer, Node);
  return true;
}

bool Chains::checkCall(const CallBase &Call) {
  SmallSetVector<const Value *, 4> Given;
  for (const Field &Taken : Followed) {
    auto Written = Called.writtenArguments(Call, Taken.Place,
                                           CalledCode::Stores::OtherThanNull);
    if (!Written)
      return false;
    Given.insert(Written->begin(), Written->end());
  }
  NeedsNoInterference = true;
  return all_of(Given, [&](const Value *Pointer) {
    Term Node = Model.view(Pointer, false);
    return !mainPart(Node).isNull() && isPointer(Cursors[0].Variable) &&
           checkPassed(Call, Node);
  });
}

/// Whether \p Writer writes only arrays that are other fields of the same type
/// of record as \p Place, such as a node's name.
static bool writesOtherFields(const Instruction &Writer,
                              const MemoryLocation &Place) {
  PlaceNames Own = fieldNamesOf(Place);
  auto IsOther = [&](const Value *Pointer) {
    PlaceNames Names = fieldNamesOf(MemoryLocation::getAfter(Pointer));
    const auto *Address = dyn_cast<GetElementPtrInst>(Pointer);
    return Address && Address->getSourceElementType()->isArrayTy() &&
           Names.size() == 1 && !shareName(Names, Own) &&
           any_of(Own,
                  [&](PlaceName Name) { return Name.first == Names[0].first; });
  };
  if (const auto *Store = dyn_cast<StoreInst>(&Writer))
    return Store->isSimple() && IsOther(Store->getPointerOperand());
  return (isa<MemIntrinsic>(Writer) || writesOnlyArguments(Writer)) &&
         all_of(cast<CallBase>(Writer).args(), [&](const Use &Given) {
           return !Given->getType()->isPointerTy() ||
                  cast<CallBase>(Writer).onlyReadsMemory(
                      Given.getOperandNo()) ||
                  IsOther(Given);
         });
}

bool Chains::mayWrite(const Instruction &Writer, const MemoryLocation &Place,
                      BatchAAResults &Aliases) {
  if (Writer.isLifetimeStartOrEnd() ||
      (Place.Ptr && !isModSet(Aliases.getModRefInfo(&Writer, Place))))
    return false;
  const auto *Call = dyn_cast<CallBase>(&Writer);
  if ((Call && releasedBy(*Call)) || writesOtherFields(Writer, Place))
    return false;
  if (const auto *Fill = dyn_cast<MemSetInst>(&Writer))
    if (const auto *Byte = dyn_cast<ConstantInt>(Fill->getValue());
        Byte && Byte->isZero() && !IsRing && isPointer(Cursors[0].Variable))
      return false;
  bool IsField = !fieldNamesOf(Place).empty();
  WriteSet Set = Model.Code.writes().of(
      Writer,
      isa<InvokeInst>(Writer) ? Runs::ThatReturnOrThrow : Runs::ThatReturn,
      Call ? targetsInContext(Model.Code, *Call) : CallTargets());
  return Set.mayWriteAnything() || any_of(Set.Writes, [&](const Write &Next) {
           // Linking in what a callee has allocated would take another write.
           return !Next.IsFresh &&
                  !(IsField && Next.Base && isPlainVariable(Next.Base)) &&
                  Model.Code.writes().mayHit(Model.F, Aliases, Next, Place,
                                             std::nullopt, 0);
         });
}

/// Within one iteration.
bool Chains::mayFollow(const Instruction &First,
                       const Instruction &Second) const {
  if (First.getParent() == Second.getParent() &&
      (&First == &Second || First.comesBefore(&Second)))
    return true;
  SmallSetVector<const BasicBlock *, 16> Later;
  auto AddSuccessors = [&](const BasicBlock *Block) {
    for (const BasicBlock *Next : successors(Block))
      if (Next != L.getHeader() && L.contains(Next))
        Later.insert(Next);
  };
  AddSuccessors(First.getParent());
  for (size_t I = 0; I < Later.size(); ++I)
    AddSuccessors(Later[I]);
  return Later.contains(Second.getParent());
}

Term Chains::checkWrites() {
  BatchAAResults Aliases(Model.Code.get<AAManager>(Model.F));
  Aliases.enableCrossIterationMode();
  for (const BasicBlock *Block : L.blocks())
    for (const Instruction &I : *Block) {
      bool IsHit = false, IsRelated = false;
      for (const Field &Taken : Followed)
        if (I.mayWriteToMemory() && mayWrite(I, Taken.Place, Aliases)) {
          IsHit = true;
          IsRelated = IsRelated ||
                      !Called.onlyInterferes(I, Taken.Place,
                                             CalledCode::Stores::OtherThanNull);
        }
      const auto *Store = dyn_cast<StoreInst>(&I);
      // In `*queue->end = node`, the list itself keeps the address of a link.
      if (IsHit && !IsRelated && Store &&
          Store->getValueOperand()->getType()->isPointerTy() &&
          isa<LoadInst>(Store->getPointerOperand()))
        IsRelated = sharesSource(Model.view(Store->getPointerOperand(), false));
      const auto *Call = dyn_cast<CallBase>(&I);
      if (IsRelated && !(Store ? checkStore(*Store) : Call && checkCall(*Call)))
        return {};
      NeedsNoInterference |= IsHit && !IsRelated;
    }

  // A cursor that comes from elsewhere may land among the nodes that were
  // passed.
  for (const Cursor &Walk : Cursors)
    if (!PassedStores.empty() &&
        any_of(symbolsOf({Walk.NextGhost}),
               [&](Term Part) { return is_contained(Unknowns, Part); }))
      return {};
  // A link that is read after such a store must lie beyond it.
  for (auto [Store, Node] : PassedStores)
    for (size_t I = 0; I < LinksRead.size(); ++I) {
      const Link &Taken = Links.at(LinksRead[I]);
      if (all_of(Taken.Readers,
                 [&, Store = Store](const Instruction *Reader) {
                   return mayFollow(*Store, *Reader);
                 }) &&
          !isSure(passes(*Store),
                  (comesFromCursor(Taken.Owner) ? isBehind(Node)
                                                : Terms.truth(false)) ||
                      leadsTo(mainPart(Node), Taken.Owner, true, false)))
        return {};
    }
  std::vector<Term> Unlinks;
  if (OnlyUnlinks)
    for (const StoreInst *Store : Unlinkings)
      Unlinks.push_back(passes(*Store));
  return Terms.any(Unlinks);
}

} // namespace ant
