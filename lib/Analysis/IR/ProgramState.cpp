//===- ProgramState.cpp - Who makes the state of a function ---------------===//

#include "IR/ProgramState.h"

#include "IR/DebugTypes.h"
#include "IR/PreparedModule.h"
#include "ant/Analysis/Attributes.h"
#include "ant/Project/ClosedWorld.h"

#include "llvm/Analysis/AliasAnalysis.h"
#include "llvm/Analysis/AssumptionCache.h"
#include "llvm/Analysis/LazyValueInfo.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/Constants.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/Operator.h"
#include "llvm/IR/PatternMatch.h"

using namespace llvm;

namespace ant {

/// Whether the file of \p User defines it, or it holds only numbers, as options
/// do.
static bool isUnlikelyToBeMadeElsewhere(const DIType &Record,
                                        const Function &User) {
  return canonical(&Record)->getFile() == User.getSubprogram()->getFile() ||
         all_of(fieldsOf(&Record), [](const DIDerivedType *Field) {
           return isa_and_nonnull<DIBasicType>(canonical(baseOf(Field))) ||
                  isInteger(baseOf(Field));
         });
}

ProgramState::ProgramState(PreparedModule &Code, Module &M,
                           const AnalysisOptions &Options)
    : Code(Code), Options(Options) {
  std::vector<Function *> Defined;
  for (Function &F : M)
    if (hasUsableBody(F))
      Defined.push_back(&F);
  sort(Defined, [](const Function *A, const Function *B) {
    return A->getName() < B->getName();
  });
  for (Function *F : Defined) {
    for (const std::string &Key : keysOf(*F))
      Bearers[Key].push_back(F);
    if (F->hasAddressTaken())
      AddressTaken.insert(F);
    for (const Instruction &I : instructions(*F))
      if (isa<LoadInst, StoreInst>(I))
        for (const StatePlace &Place : placesOf(I)) {
          if (isa<LoadInst>(I))
            Readers[Place.Key].insert(F);
          else
            RecordWriters[Place.Record].insert(F);
        }
  }
  for (Function *F : Defined)
    if (isPublic(*F))
      for (const DIType *Type : parameterTypes(*F))
        if (StringRef Record = recordBehind(Type);
            !Record.empty() && bearers(makerKey(Record)).empty() &&
            (seesAllFiles() ||
             isUnlikelyToBeMadeElsewhere(*baseOf(canonical(Type)), *F)))
          UsersRecords.insert(Record);
}

ArrayRef<Function *> ProgramState::bearers(StringRef Key) const {
  auto Found = Bearers.find(Key);
  return Found == Bearers.end() ? ArrayRef<Function *>()
                                : ArrayRef(Found->second);
}

static bool isStatic(const Function &F) {
  return F.hasLocalLinkage() ||
         (F.getSubprogram() && F.getSubprogram()->isLocalToUnit());
}

bool isHidden(const Function &F) {
  const DISubprogram *Declared =
      F.getSubprogram() ? F.getSubprogram()->getDeclaration() : nullptr;
  return isStatic(F) || F.hasHiddenVisibility() ||
         (Declared && Declared->isPrivate());
}

std::vector<Function *> ProgramState::callersOf(const Function &F) const {
  std::vector<Function *> Callers = bearers(callerKey(F.getName())).vec();
  if (AddressTaken.contains(&F))
    append_range(Callers, bearers(pointerKey(*F.getFunctionType())));
  llvm::erase(Callers, &F);
  return Callers;
}

/// One that nothing in view calls is judged as if anything could.
bool ProgramState::isPublic(Function &F) const {
  if (isEntry(F, Options.Entries))
    return true;
  if (Code.callersOf(F))
    return false;
  if (!isHidden(F) && Options.Entries.empty())
    return true;
  // Otherwise it would have known callers: its address goes somewhere.
  if (isStatic(F))
    return !AddressTaken.contains(&F)
               ? Options.Entries.empty()
               : bearers(pointerKey(*F.getFunctionType())).empty() ||
                     any_of(F.users(), [](const User *By) {
                       const auto *Call = dyn_cast<CallBase>(By);
                       return Call && Call->getCalledFunction() &&
                              isExternal(*Call->getCalledFunction());
                     });
  return callersOf(F).empty() &&
         (Options.Entries.empty() || AddressTaken.contains(&F));
}

FunctionSet
leadingTo(ArrayRef<Function *> From,
          function_ref<std::vector<Function *>(Function &)> CallersOf) {
  constexpr size_t MaxLeading = 200;
  FunctionSet Leading(From.begin(), From.end());
  for (size_t I = 0; I < Leading.size() && Leading.size() < MaxLeading; ++I)
    Leading.set_union(CallersOf(*Leading[I]));
  return Leading;
}

FunctionSet ProgramState::leadingTo(ArrayRef<Function *> From,
                                    bool PassesPublic) const {
  return ant::leadingTo(From, [&](Function &F) {
    return PassesPublic || !isPublic(F) ? callersOf(F)
                                        : std::vector<Function *>();
  });
}

FieldValues fieldValuesOf(const LoadInst &Load) {
  const MDNode *Node = Load.getMetadata(FieldMetadata);
  if (!Node)
    return {};
  auto Operand = [&](unsigned Index) {
    return mdconst::extract<ConstantInt>(Node->getOperand(Index))
        ->getSExtValue();
  };
  return {static_cast<FieldValues::Kind>(Operand(0)), Operand(1), Operand(2)};
}

/// Whether outsiders get its address.
static bool isHandedOut(const GlobalVariable &Global) {
  return any_of(Global.users(), IsaPred<GlobalAlias, ReturnInst>);
}

bool ProgramState::isUsers(const GlobalVariable &Global) const {
  if (isHandedOut(Global))
    return true;
  return !Global.hasLocalLinkage() &&
         !Global.hasAttribute(InitialValueAttribute) &&
         bearers(placesAt(Global).front().Key).empty() &&
         (!Global.hasInitializer() ||
          (Options.Entries.empty() && Global.getInitializer()->isNullValue()));
}

static bool isFirst(ArrayRef<StatePlace> Places, StringRef Key) {
  return !Places.empty() && Places.front().Key == Key;
}

/// Whether \p I stores there, or is handed the address.
static bool mayWrite(const Instruction &I, StringRef Key) {
  return (isa<StoreInst>(I) && isFirst(placesOf(I), Key)) ||
         (!isa<LoadInst, GetElementPtrInst>(I) &&
          any_of(I.operands(), [&](const Value *Operand) {
            return isFirst(placesAt(*Operand), Key);
          }));
}

static bool isGivenAway(const Value &Record) {
  return isa<CallBase>(Record) && any_of(Record.users(), [&](const User *By) {
           return isa<ReturnInst, PHINode>(By) ||
                  (isa<StoreInst>(By) && By->getOperand(0) == &Record);
         });
}

/// Whether it stores only to records that it allocates and does not give away.
bool ProgramState::fillsItsOwn(Function &Writer, StringRef Key) const {
  Code.inlineAndSimplify(Writer);
  bool Fills = false;
  for (const Instruction &I : instructions(Writer)) {
    if (!isa<StoreInst>(I) || !mayWrite(I, Key))
      continue;
    const Value *Record = getUnderlyingObject(I.getOperand(1));
    Fills = isNoAliasCall(Record) && !isGivenAway(*Record);
    if (!Fills)
      break;
  }
  return Fills;
}

/// Whether the program sets up such records for others to use, as behind a
/// handle of another type.
bool ProgramState::isAllocated(StringRef Record) const {
  auto [Known, IsNew] = Allocated.try_emplace(Record, false);
  if (!IsNew)
    return Known->second;
  for (Function *Writer : RecordWriters.lookup(Record)) {
    Code.promote(*Writer);
    for (const Instruction &I : instructions(*Writer))
      if (isa<StoreInst>(I) &&
          isGivenAway(*getUnderlyingObject(I.getOperand(1))) &&
          any_of(placesOf(I), [&](const StatePlace &Place) {
            return Place.Record == Record;
          }))
        return Known->second = true;
  }
  return false;
}

bool ProgramState::keeps(const LoadInst &Load) const {
  SmallVector<StatePlace, 2> Places = placesOf(Load);
  if (const auto *Global = dyn_cast<GlobalVariable>(
          getUnderlyingObject(Load.getPointerOperand())))
    return !isUsers(*Global) || any_of(Places, [&](const StatePlace &Place) {
      return !Place.Record.empty() && !bearers(Place.Key).empty();
    });
  // Its user must give a first value to a field that the program only changes.
  bool IsUsers = UsersRecords.contains(Places.back().Record) &&
                 !isAllocated(Places.back().Record);
  for (const StatePlace &Place : Places)
    if ((!IsUsers && !bearers(makerKey(Place.Record)).empty()) ||
        any_of(bearers(Place.Key), [&](Function *Writer) {
          auto Reading = Readers.find(Place.Key);
          return !IsUsers || ((Reading == Readers.end() ||
                               !Reading->second.contains(Writer)) &&
                              !fillsItsOwn(*Writer, Place.Key));
        }))
      return true;
  // Files that are out of sight are likely to keep the records of a header.
  return !IsUsers && !seesAllFiles() &&
         fieldValuesOf(Load).Are == FieldValues::Passed;
}

/// Whether \p Stored is what the place held, plus a little.
static bool countsUp(Value *Stored, StringRef Key) {
  using namespace PatternMatch;
  Instruction *Old = nullptr;
  return match(Stored, m_Add(m_Instruction(Old), m_StrictlyPositive())) &&
         isa<LoadInst>(Old) && isFirst(placesOf(*Old), Key);
}

ConstantRange ProgramState::storedIn(StringRef Key, unsigned Bits) {
  ConstantRange All = ConstantRange::getFull(Bits);
  auto [Known, IsNew] = Stored.try_emplace({Key.str(), Bits}, All);
  if (!IsNew || bearers(Key).empty())
    return Known->second;
  ConstantRange Range(APInt(Bits, 0));
  for (Function *Writer : bearers(Key)) {
    Code.inlineAndSimplify(*Writer);
    LazyValueInfo Values(&Code.get<AssumptionAnalysis>(*Writer),
                         &Writer->getDataLayout());
    bool IsSeen = false;
    for (Instruction &I : instructions(*Writer)) {
      if (!mayWrite(I, Key))
        continue;
      Value *New = isa<StoreInst>(I) ? I.getOperand(0) : nullptr;
      if (!New || !New->getType()->isIntegerTy(Bits))
        return All;
      Range = Range.unionWith(
          countsUp(New, Key)
              ? ConstantRange(APInt(Bits, 0), APInt::getSignedMinValue(Bits))
              : Values.getConstantRange(New, &I, /*UndefAllowed=*/false));
      IsSeen = true;
    }
    // A record that was copied whole has lost the names of its fields.
    if (!IsSeen)
      return All;
  }
  return Known->second = Range;
}

Interval ProgramState::storedAt(const LoadInst &Load, bool Signed) {
  SmallVector<StatePlace, 2> Places = placesOf(Load);
  // What a field lies in may be copied whole.
  if (Places.empty() || !Load.getType()->isIntegerTy() ||
      Load.getType()->getIntegerBitWidth() > 64 ||
      any_of(drop_begin(Places), [&](const StatePlace &Outer) {
        return !bearers(Outer.Key).empty();
      }))
    return {};
  ConstantRange Range =
      storedIn(Places.front().Key, Load.getType()->getIntegerBitWidth());
  if (const auto *Global = dyn_cast<GlobalVariable>(
          getUnderlyingObject(Load.getPointerOperand()))) {
    const Constant *First =
        Global->hasInitializer() ? Global->getInitializer() : nullptr;
    if (!First ||
        (!First->isNullValue() &&
         (First->getType() != Load.getType() || !isa<ConstantInt>(First))))
      return {};
    if (!First->isNullValue())
      Range = Range.unionWith(cast<ConstantInt>(First)->getValue());
  }
  if (Range.isFullSet() || (!Signed && !Range.getUnsignedMax().isIntN(63)))
    return {};
  if (Signed)
    return {Range.getSignedMin().getSExtValue(),
            Range.getSignedMax().getSExtValue()};
  return {static_cast<int64_t>(Range.getUnsignedMin().getZExtValue()),
          static_cast<int64_t>(Range.getUnsignedMax().getZExtValue())};
}

} // namespace ant
