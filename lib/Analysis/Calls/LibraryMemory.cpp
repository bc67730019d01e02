//===- LibraryMemory.cpp - What library calls read and write --------------===//

#include "Calls/LibraryMemory.h"

#include "Calls/Callees.h"
#include "Calls/LibraryTable.h"
#include "ant/Analysis/Compat.h"
#include "ant/Analysis/Ghosts.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/SmallPtrSet.h"
#include "llvm/Analysis/AliasAnalysis.h"
#include "llvm/Analysis/MemoryLocation.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/Operator.h"
#include "llvm/IR/PatternMatch.h"

using namespace llvm;

namespace ant {

/// On a call or a function: effect::Blocks.
static constexpr const char *BlocksAttribute = "ant-blocks";

static bool isStandardStream(const Value *Stream) {
  const auto *Load = dyn_cast<LoadInst>(Stream);
  return Load && isa<GlobalVariable>(Load->getPointerOperand()) &&
         is_contained({"stdin", "stdout", "stderr"},
                      Load->getPointerOperand()->getName());
}

/// \p NearLoan says that the caller puts memory of its own behind a stream.
static MemoryEffects effectsOf(const LibraryRow &Row, const CallBase &Call,
                               bool NearLoan) {
  bool HasList = Row.Arguments.contains('v');
  size_t Stream = Row.Arguments.find('s');
  bool MayBeLent = Stream != StringRef::npos &&
                   !isStandardStream(Call.getArgOperand(Stream));
  if (Row.has(effect::Wide) || (HasList && Row.mayConvert(Call, "n")) ||
      (NearLoan && Row.has(effect::State)) ||
      (MayBeLent && Row.has(effect::Flushes)))
    return MemoryEffects::unknown();
  MemoryEffects Effects = MemoryEffects::none();
  if (HasList || Row.has(effect::ReadsAll))
    Effects = MemoryEffects::readOnly();
  if (Row.has(effect::Locale))
    Effects |= MemoryEffects::inaccessibleMemOnly(ModRefInfo::Ref);
  if (Row.has(effect::Errno | effect::State))
    Effects |= MemoryEffects::inaccessibleMemOnly();
  for (unsigned I = 0; I < Call.arg_size(); ++I)
    if (ArgumentUse Use = Row.useOf(Call, I); Use.Reads)
      Effects |= MemoryEffects::argMemOnly(Use.Writes ? ModRefInfo::ModRef
                                                      : ModRefInfo::Ref);
  return Effects;
}

static void describe(CallBase &Call, const LibraryRow &Row, bool NearLoan) {
  Call.setMemoryEffects(Call.getMemoryEffects() &
                        effectsOf(Row, Call, NearLoan));
  if (Row.has(effect::Blocks))
    Call.addFnAttr(Attribute::get(Call.getContext(), BlocksAttribute));
  if (Row.Result.Kind == result::Fresh)
    Call.addRetAttr(Attribute::NoAlias);
  for (unsigned I = 0; I < Call.arg_size(); ++I) {
    if (!Call.getArgOperand(I)->getType()->isPointerTy())
      continue;
    ArgumentUse Use = Row.useOf(Call, I);
    if (!Use.Escapes)
      Call.addParamAttr(I, compat::noCapture(Call.getContext()));
    if (!Use.Writes && !Row.has(effect::CallsBack) && !Call.onlyReadsMemory(I))
      Call.addParamAttr(I,
                        Use.Reads ? Attribute::ReadOnly : Attribute::ReadNone);
  }
}

static bool lends(const LibraryRow &Row, const CallBase &Call) {
  return Row.has(effect::Lends) &&
         !isa<ConstantPointerNull>(Call.getArgOperand(Row.Arguments.find('W')));
}

void applyLibraryEffects(Module &M) {
  SmallVector<std::pair<CallBase *, const LibraryRow *>> Calls;
  SmallPtrSet<const Function *, 4> Lenders;
  for (Function &F : M) {
    if (!isExternal(F))
      continue;
    for (Use &U : F.uses()) {
      auto *Call = dyn_cast<CallBase>(U.getUser());
      if (!Call || !Call->isCallee(&U))
        continue;
      const LibraryRow *Row = libraryRowOf(*Call);
      if (Row)
        Calls.emplace_back(Call, Row);
      // No row can have its prototype, which takes a struct by value.
      if (Row ? lends(*Row, *Call) : F.getName() == "fopencookie")
        Lenders.insert(Call->getFunction());
    }
  }
  for (auto [Call, Row] : Calls)
    describe(*Call, *Row, Lenders.contains(Call->getFunction()));
}

/// The outermost type that the tag of an access names, or empty.
static StringRef taggedType(const MemoryLocation &Place) {
  const MDNode *Tag = Place.AATags.TBAA;
  const auto *Whole = Tag ? dyn_cast<MDNode>(Tag->getOperand(0)) : nullptr;
  const auto *Name = Whole ? dyn_cast<MDString>(Whole->getOperand(0)) : nullptr;
  return Name ? Name->getString() : StringRef();
}

/// It is an `int` of the library's, and no part of a larger object.
static bool mayBeErrno(const MemoryLocation &Place) {
  if (Place.Size != LocationSize::precise(4) || isa<GEPOperator>(Place.Ptr) ||
      !is_contained({"", "int", "omnipotent char"}, taggedType(Place)))
    return false;
  SmallVector<const Value *> Objects;
  getUnderlyingObjects(Place.Ptr, Objects);
  return any_of(Objects, [](const Value *Object) {
    // Without threads, it is a plain variable.
    return !isIdentifiedObject(Object) || Object->getName() == "errno";
  });
}

static bool namesStream(StringRef Type) {
  return Type.contains("_IO_FILE") || Type.contains("__sFILE") ||
         Type.contains("_iobuf");
}

static bool isUsedAsStream(const Value *Object) {
  return !isa<Constant>(Object) && any_of(Object->uses(), [](const Use &U) {
    const auto *Call = dyn_cast<CallBase>(U.getUser());
    const LibraryRow *Row = Call ? libraryRowOf(*Call) : nullptr;
    return Row && Call->isArgOperand(&U) &&
           Row->useOf(*Call, U.getOperandNo()).IsStream;
  });
}

/// Whether it is a field of a stream, or lies where such a field points.
static bool mayBeInStream(const MemoryLocation &Place) {
  if (namesStream(taggedType(Place)))
    return true;
  SmallSetVector<const Value *, 8> Sources;
  Sources.insert(Place.Ptr);
  for (size_t I = 0; I < Sources.size() && I < 32; ++I) {
    const Value *Source = Sources[I];
    if (isUsedAsStream(Source))
      return true;
    if (const auto *Step = dyn_cast<GEPOperator>(Source)) {
      const auto *Record = dyn_cast<StructType>(Step->getSourceElementType());
      if (Record && Record->hasName() && namesStream(Record->getName()))
        return true;
      Sources.insert(Step->getPointerOperand());
    } else if (const auto *Load = dyn_cast<LoadInst>(Source)) {
      if (namesStream(taggedType(MemoryLocation::get(Load))))
        return true;
      Sources.insert(Load->getPointerOperand());
    } else if (isa<PHINode, SelectInst>(Source)) {
      for (const Value *Part : cast<User>(Source)->operand_values())
        if (Part->getType()->isPointerTy())
          Sources.insert(Part);
    }
  }
  return false;
}

static bool changesHiddenState(const Instruction &Writer) {
  const auto *Call = dyn_cast<CallBase>(&Writer);
  return Call && !isa<IntrinsicInst>(Call) &&
         isModSet(Call->getMemoryEffects().getModRef(
             IRMemLocation::InaccessibleMem));
}

static bool blocks(const Instruction &I) {
  const auto *Call = dyn_cast<CallBase>(&I);
  return Call && Call->hasFnAttr(BlocksAttribute);
}

void inheritLibraryEffects(Function &F) {
  if (any_of(instructions(F), blocks))
    F.addFnAttr(BlocksAttribute);
  if (F.onlyAccessesArgMemory() &&
      any_of(instructions(F), [](const Instruction &I) {
        const auto *Load = dyn_cast<LoadInst>(&I);
        return Load && (mayBeErrno(MemoryLocation::get(Load)) ||
                        mayBeInStream(MemoryLocation::get(Load)));
      }))
    F.setMemoryEffects(F.getMemoryEffects() |
                       MemoryEffects::inaccessibleMemOnly(ModRefInfo::Ref));
}

bool maySetErrno(const Instruction &Writer, const MemoryLocation &Place) {
  return changesHiddenState(Writer) && mayBeErrno(Place);
}

bool mayChangeStream(const Instruction &Writer, const MemoryLocation &Place) {
  return changesHiddenState(Writer) && mayBeInStream(Place);
}

/// Whether it is a global or a field that \p F only asks to be zero or not.
static bool isFlag(const Value *Address, const Function &F) {
  using namespace PatternMatch;
  const auto *Field = dyn_cast<GEPOperator>(Address);
  if (!isa<GlobalVariable>(Address) &&
      !(Field && Field->getSourceElementType()->isStructTy() &&
        Field->hasAllConstantIndices()))
    return false;
  auto IsTest = [](const User *U) {
    const auto *Test = dyn_cast<ICmpInst>(U);
    return Test ? Test->isEquality() && match(Test->getOperand(1), m_Zero())
                : isa<TruncInst>(U) && U->getType()->isIntegerTy(1);
  };
  return all_of(Address->users(), [&](const User *U) {
    const auto *I = dyn_cast<Instruction>(U);
    return !I || I->getFunction() != &F ||
           (isa<LoadInst>(I) && I->getType()->isIntegerTy() &&
            all_of(I->users(), IsTest)) ||
           (isa<StoreInst>(I) && isa<ConstantInt>(I->getOperand(0)));
  });
}

bool mayChangeMeanwhile(const Instruction &Writer,
                        const MemoryLocation &Place) {
  return (blocks(Writer) ||
          (changesHiddenState(Writer) && !isNoAliasCall(&Writer) &&
           isFlag(Place.Ptr, *Writer.getFunction()))) &&
         !isa<AllocaInst>(getUnderlyingObject(Place.Ptr));
}

bool writesOnlyArguments(const Instruction &Writer) {
  if (ghost::opOf(&Writer) == ghost::Op::Overwrite)
    return true;
  const auto *Call = dyn_cast<CallBase>(&Writer);
  return Call && libraryRowOf(*Call) &&
         !isModSet(Call->getMemoryEffects().getModRef(IRMemLocation::Other));
}

} // namespace ant
