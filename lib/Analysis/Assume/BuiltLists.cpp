//===- BuiltLists.cpp - Lists that are made in view -----------------------===//

#include "Assume/BuiltLists.h"

#include "Assume/CalledCode.h"
#include "Calls/LibraryTable.h"
#include "IR/PreparedModule.h"
#include "ant/Analysis/Attributes.h"

#include "llvm/Analysis/AliasAnalysis.h"
#include "llvm/Analysis/CFG.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/GlobalVariable.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;

namespace ant {
namespace {

class Builder {
public:
  Builder(PreparedModule &Code, const Loop &L)
      : Code(Code), L(L), F(*L.getHeader()->getParent()) {
    Open.insert(&F);
  }

  bool isAcyclic(ArrayRef<MemoryLocation> Links);
  /// Once that is known: whether the loop may set such a link.
  bool isRelinked() const;

private:
  /// Fields, and whether there is a place that is no field.
  struct Slots {
    PlaceNames Names;
    bool HasOther = false;

    void add(const MemoryLocation &Place);
    bool mayHold(const MemoryLocation &Place) const;
  };

  bool addSources(const Value &V);
  bool holdsNoPointer(const MemoryLocation &Place, const Type &Accessed) const;
  bool addUse(const Use &U);
  bool addStore(const StoreInst &Store, bool IsAddress);
  bool addArgument(const CallBase &Call, const Use &U);
  bool enter(const CallBase &Call);
  bool addCallers(Function &Callee);
  size_t size() const;

  const Instruction *objectOf(const Value *Pointer);
  /// The uses of \p Object and of the pointers into it.
  std::vector<const Use *> usesOf(const Instruction &Object);
  /// Nothing if a pointer to \p Object may have been kept before \p Now. Else
  /// the stores that have set its links.
  std::optional<std::vector<const StoreInst *>>
  linksOfNew(const Instruction *Object, const StoreInst &Now);
  bool setsLink(const StoreInst &Store) const;
  bool closesNoCycle(const StoreInst &Store);
  bool isInitialized(const Instruction &Object);

  PreparedModule &Code;
  const Loop &L;
  Function &F;
  SetVector<const Value *> Pointers;
  /// Where such pointers are kept, and the links among these places.
  Slots Kept, Followed;
  SetVector<const StoreInst *> Stores;
  /// The calls through which pointers pass.
  SetVector<const CallBase *> Calls;
  /// The loop's function and those of its callers that it gets pointers from.
  SmallPtrSet<const Function *, 4> Open;
};

} // namespace

void Builder::Slots::add(const MemoryLocation &Place) {
  PlaceNames Own = fieldNamesOf(Place);
  HasOther |= Own.empty() || !isa<GetElementPtrInst>(Place.Ptr);
  for (PlaceName Name : Own)
    if (!is_contained(Names, Name))
      Names.push_back(Name);
}

/// An address that is not taken on the spot may be that of any field.
bool Builder::Slots::mayHold(const MemoryLocation &Place) const {
  PlaceNames Own = fieldNamesOf(Place);
  return HasOther || Own.empty() || !isa<GetElementPtrInst>(Place.Ptr) ||
         shareName(Own, Names) ||
         // The same bytes may be read as a field of another type.
         none_of(Own, [&](PlaceName Name) {
           return any_of(Names, [&](PlaceName Other) {
             return Other.first == Name.first;
           });
         });
}

static bool isAllocation(const Value &V) {
  const auto *Call = dyn_cast<CallBase>(&V);
  const LibraryRow *Row = Call ? libraryRowOf(*Call) : nullptr;
  const Function *Callee = Call ? Call->getCalledFunction() : nullptr;
  return isa<AllocaInst>(V) ||
         (Row &&
          is_contained({run::Allocate, run::AllocateZeros}, Row->Result.Run)) ||
         (Callee && Callee->isDeclaration() &&
          is_contained({"_Znwm", "_Znwj"}, Callee->getName()));
}

bool Builder::enter(const CallBase &Call) {
  constexpr unsigned MaxSize = 1500;
  Function *Callee = Call.getCalledFunction();
  if (!Callee || !hasUsableBody(*Callee) || Callee->isVarArg() ||
      Callee->getInstructionCount() > MaxSize)
    return false;
  Code.inlineAndSimplify(*Callee);
  Calls.insert(&Call);
  return !Code.callsSetjmp(*Callee);
}

bool Builder::addCallers(Function &Callee) {
  constexpr size_t MaxCallers = 4;
  std::optional<std::vector<Function *>> Callers = Code.callersOf(Callee);
  if (!Callers || Callers->empty() || Callers->size() > MaxCallers ||
      Callee.hasFnAttribute(CallersOmittedAttribute))
    return false;
  for (Function *Caller : *Callers) {
    Code.inlineAndSimplify(*Caller);
    Open.insert(Caller);
  }
  return all_of(Callee.users(), [&](const User *U) {
    const auto *Call = dyn_cast<CallBase>(U);
    return Call && is_contained(*Callers, Call->getFunction()) &&
           !Code.callsSetjmp(*Call->getFunction()) && enter(*Call);
  });
}

bool Builder::addSources(const Value &V) {
  if (isAllocation(V))
    return true;
  if (const auto *Given = dyn_cast<Argument>(&V)) {
    auto &Owner = const_cast<Function &>(*Given->getParent());
    if (Given->hasPassPointeeByValueCopyAttr() ||
        (Open.contains(&Owner) && !addCallers(Owner)))
      return false;
    for (const CallBase *Call : Calls)
      if (Call->getCalledFunction() == &Owner)
        Pointers.insert(Call->getArgOperand(Given->getArgNo()));
    return true;
  }
  if (const auto *Call = dyn_cast<CallBase>(&V)) {
    if (!enter(*Call))
      return false;
    for (const BasicBlock &Block : *Call->getCalledFunction())
      if (const auto *Return = dyn_cast<ReturnInst>(Block.getTerminator()))
        Pointers.insert(Return->getReturnValue());
    return true;
  }
  if (const auto *Load = dyn_cast<LoadInst>(&V))
    Kept.add(MemoryLocation::get(Load));
  else if (!isa<PHINode, SelectInst, GetElementPtrInst>(V))
    return false;
  for (const Value *Part : cast<User>(V).operand_values())
    if (Part->getType()->isPointerTy())
      Pointers.insert(Part);
  return true;
}

bool Builder::holdsNoPointer(const MemoryLocation &Place,
                             const Type &Accessed) const {
  PlaceNames Names = fieldNamesOf(Place);
  // Inlining drops the address of a first field.
  return (Accessed.isIntegerTy() || Accessed.isFloatingPointTy()) &&
         !shareName(Names, Kept.Names) &&
         (!Names.empty() || (Accessed.isIntegerTy(32) &&
                             F.getDataLayout().getPointerSizeInBits() > 32));
}

bool Builder::addStore(const StoreInst &Store, bool IsAddress) {
  MemoryLocation Place = MemoryLocation::get(&Store);
  const Value *Stored = Store.getValueOperand();
  if (!Stored->getType()->isPointerTy())
    return holdsNoPointer(Place, *Stored->getType());
  if (IsAddress && !Kept.mayHold(Place))
    return true;
  Kept.add(Place);
  Pointers.insert(Stored);
  Pointers.insert(Place.Ptr);
  Stores.insert(&Store);
  return true;
}

/// Whether \p V fills memory, with no pointer but null.
static bool fillsWithoutLinks(const Value *V) {
  if (const auto *Copy = dyn_cast<MemCpyInst>(V)) {
    const auto *From = dyn_cast<GlobalVariable>(Copy->getRawSource());
    return From && From->isConstant() && From->hasDefinitiveInitializer() &&
           !From->getInitializer()->needsRelocation();
  }
  const auto *Fill = dyn_cast<MemSetInst>(V);
  const auto *Byte = Fill ? dyn_cast<ConstantInt>(Fill->getValue()) : nullptr;
  return Byte && Byte->isZero();
}

bool Builder::addArgument(const CallBase &Call, const Use &U) {
  if (Call.isLifetimeStartOrEnd() || releasedBy(Call) ||
      fillsWithoutLinks(&Call))
    return true;
  if (!Call.isArgOperand(&U))
    return false;
  if (const LibraryRow *Row = libraryRowOf(Call)) {
    // It may be given a field that holds no pointer, such as a name.
    PlaceNames Field = fieldNamesOf(MemoryLocation::getAfter(U));
    return !Field.empty() && !shareName(Field, Kept.Names) && !Kept.HasOther &&
           !Row->has(effect::Wide) &&
           (!Row->useOf(Call, U.getOperandNo()).Escapes || Call.use_empty());
  }
  if (!enter(Call))
    return false;
  Pointers.insert(Call.getCalledFunction()->getArg(U.getOperandNo()));
  return true;
}

bool Builder::addUse(const Use &U) {
  const auto *By = cast<Instruction>(U.getUser());
  auto IsCallOf = [&](const CallBase *Call) {
    return Call->getCalledFunction() == By->getFunction();
  };
  // What happens to its own nodes once the loop is over for good does not
  // count.
  if (By->getFunction() == &F && none_of(Calls, IsCallOf) &&
      !isPotentiallyReachable(By->getParent(), L.getHeader()))
    return true;
  if (const auto *Store = dyn_cast<StoreInst>(By))
    return Store->isSimple() && addStore(*Store, U.getOperandNo() == 1);
  if (const auto *Call = dyn_cast<CallBase>(By))
    return addArgument(*Call, U);
  if (const auto *Load = dyn_cast<LoadInst>(By)) {
    MemoryLocation Place = MemoryLocation::get(Load);
    if (!Load->getType()->isPointerTy())
      return holdsNoPointer(Place, *Load->getType());
    if (Kept.mayHold(Place))
      Pointers.insert(Load);
  } else if (isa<ReturnInst>(By)) {
    for (const CallBase *Call : make_filter_range(Calls, IsCallOf))
      Pointers.insert(Call);
  } else if (isa<PHINode, SelectInst, GetElementPtrInst>(By)) {
    Pointers.insert(By);
  } else {
    return isa<ICmpInst>(By);
  }
  return true;
}

/// The allocation that \p Pointer is sure to point into unless it is null.
const Instruction *Builder::objectOf(const Value *Pointer) {
  Pointer = Pointer->stripInBoundsOffsets();
  if (isAllocation(*Pointer))
    return cast<Instruction>(Pointer);
  const auto *Phi = dyn_cast<PHINode>(Pointer);
  if (!Phi)
    return nullptr;
  const Instruction *Only = nullptr;
  for (const Value *Part : Phi->incoming_values()) {
    if (isa<ConstantPointerNull>(Part))
      continue;
    if (!isAllocation(*Part) || (Only && Only != Part))
      return nullptr;
    Only = cast<Instruction>(Part);
  }
  const auto &Dominators = Code.get<DominatorTreeAnalysis>(
      const_cast<Function &>(*Phi->getFunction()));
  return Only && Dominators.dominates(Only, Phi->getParent()) ? Only : nullptr;
}

std::vector<const Use *> Builder::usesOf(const Instruction &Object) {
  std::vector<const Use *> Uses;
  SmallSetVector<const Value *, 8> Inside;
  Inside.insert(&Object);
  for (size_t I = 0; I < Inside.size(); ++I)
    for (const Use &U : Inside[I]->uses())
      if (isa<GetElementPtrInst, PHINode>(U.getUser()) &&
          objectOf(U.getUser()) == &Object)
        Inside.insert(U.getUser());
      else
        Uses.push_back(&U);
  return Uses;
}

/// What may run after \p First and before \p Last.
static SmallPtrSet<const User *, 32> between(const Instruction &First,
                                             const Instruction &Last) {
  SmallPtrSet<const User *, 32> Found;
  for (SmallVector<const Instruction *> Work{&Last}; !Work.empty();) {
    const Instruction *Now = Work.pop_back_val();
    auto Add = [&](const Instruction *Earlier) {
      if (Earlier != &First && Found.insert(Earlier).second)
        Work.push_back(Earlier);
    };
    if (Now->getPrevNode())
      Add(Now->getPrevNode());
    else
      for (const BasicBlock *Block : predecessors(Now->getParent()))
        Add(Block->getTerminator());
  }
  return Found;
}

std::optional<std::vector<const StoreInst *>>
Builder::linksOfNew(const Instruction *Object, const StoreInst &Now) {
  if (!Object)
    return std::nullopt;
  std::vector<const StoreInst *> Links;
  auto Earlier = between(*Object, Now);
  for (const Use *U : usesOf(*Object)) {
    const auto *By = cast<Instruction>(U->getUser());
    const auto *Store = dyn_cast<StoreInst>(By);
    const auto *Call = dyn_cast<CallBase>(By);
    if (!Earlier.contains(By) || isa<LoadInst, ICmpInst, IntrinsicInst>(By) ||
        (Call && libraryRowOf(*Call)))
      continue;
    if (!Store || U->getOperandNo() == 0)
      return std::nullopt;
    if (Stores.contains(Store) && setsLink(*Store))
      Links.push_back(Store);
  }
  return Links;
}

bool Builder::setsLink(const StoreInst &Store) const {
  return !isa<ConstantPointerNull>(Store.getValueOperand()) &&
         Followed.mayHold(MemoryLocation::get(&Store)) &&
         (Followed.Names.empty() ||
          !isPlainVariable(Store.getPointerOperand()));
}

bool Builder::isRelinked() const {
  return any_of(Stores,
                [&](const StoreInst *Store) {
                  return L.contains(Store) && setsLink(*Store);
                }) ||
         (any_of(Calls,
                 [&](const CallBase *Call) { return L.contains(Call); }) &&
          any_of(Stores,
                 [&](const StoreInst *Store) { return setsLink(*Store); }));
}

bool Builder::closesNoCycle(const StoreInst &Store) {
  const Value *Stored = Store.getValueOperand(),
              *Address = Store.getPointerOperand();
  if (!setsLink(Store))
    return true;
  // The walk's own stores have been checked, and come too late to matter.
  if (L.contains(&Store) && L.isOutermost() &&
      none_of(Calls, [&](const CallBase *Call) {
        return Call->getCalledFunction() == &F;
      }))
    return true;
  const Instruction *Owner = objectOf(Address), *Target = objectOf(Stored);
  if (Owner && Owner == Target)
    return false;
  if (linksOfNew(Owner, Store))
    return true;
  auto Onward = linksOfNew(Target, Store);
  // `fresh->next = at->next; at->next = fresh;`
  return Onward && all_of(*Onward, [&](const StoreInst *Link) {
           const auto *Old = dyn_cast<LoadInst>(Link->getValueOperand());
           return Old && Old->getParent() == Store.getParent() &&
                  Link->getParent() == Store.getParent() &&
                  Link->comesBefore(&Store) &&
                  Old->getPointerOperand()->stripInBoundsOffsets() ==
                      Address->stripInBoundsOffsets() &&
                  Followed.mayHold(MemoryLocation::get(Old)) &&
                  (Old->getPointerOperand() == Address ||
                   shareName(fieldNamesOf(MemoryLocation::get(Old)),
                             fieldNamesOf(MemoryLocation::get(&Store)))) &&
                  all_of(between(*Old, Store), [&](const User *Step) {
                    return Step == Link ||
                           !cast<Instruction>(Step)->mayWriteToMemory();
                  });
         });
}

/// A link that is never set holds anything.
bool Builder::isInitialized(const Instruction &Object) {
  if (isPlainVariable(&Object) ||
      (isa<CallBase>(Object) &&
       libraryName(cast<CallBase>(Object)) == "calloc"))
    return true;
  return any_of(usesOf(Object), [&](const Use *U) {
    const auto *Store = dyn_cast<StoreInst>(U->getUser());
    return fillsWithoutLinks(U->getUser()) ||
           (Store && U->getOperandNo() == 1 && Stores.contains(Store) &&
            (isa<AllocaInst>(Object) ||
             Followed.mayHold(MemoryLocation::get(Store))));
  });
}

size_t Builder::size() const {
  return Pointers.size() + Calls.size() + Open.size() + Kept.Names.size() +
         Kept.HasOther;
}

bool Builder::isAcyclic(ArrayRef<MemoryLocation> Links) {
  constexpr size_t MaxPointers = 400;
  for (const MemoryLocation &Link : Links) {
    if (!Link.Ptr)
      return false;
    Followed.add(Link);
    Pointers.insert(Link.Ptr);
  }
  Kept = Followed;
  for (size_t Before = 0; Before != size();) {
    Before = size();
    for (size_t I = 0; I < Pointers.size(); ++I) {
      const Value *V = Pointers[I];
      if (!isa<ConstantPointerNull>(V) &&
          (I > MaxPointers || !addSources(*V) ||
           !all_of(V->uses(), [&](const Use &U) { return addUse(U); })))
        return false;
    }
  }
  return all_of(
             Stores,
             [&](const StoreInst *Store) { return closesNoCycle(*Store); }) &&
         all_of(Pointers, [&](const Value *V) {
           return !isAllocation(*V) || isInitialized(*cast<Instruction>(V));
         });
}

bool isBuiltWithoutCycle(PreparedModule &Code, const Loop &L,
                         ArrayRef<MemoryLocation> Links, bool IsRelinkingSafe) {
  Builder Lists(Code, L);
  return Lists.isAcyclic(Links) && (IsRelinkingSafe || !Lists.isRelinked());
}

} // namespace ant
