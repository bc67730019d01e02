//===- Library.cpp - What the C library promises --------------------------===//

#include "Calls/Library.h"

#include "Calls/LibraryTable.h"
#include "ant/Analysis/Ghosts.h"

#include "llvm/Analysis/LoopInfo.h"
#include "llvm/Analysis/TargetLibraryInfo.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Operator.h"

using namespace llvm;

namespace ant {

/// For each class, in the order of glibc's bits, pairs of a first and a last
/// member.
static constexpr StringRef Classes[] = {
    "AZ",       "az",     "AZaz", "09",     "09AFaf",
    "\t\r  ",   " ~",     "!~",   "\t\t  ", StringRef("\0\x1f\x7f\x7f", 4),
    "!/:@[`{~", "09AZaz",
};

bool isCallTo(const Value *V, StringRef Name) {
  const auto *Call = dyn_cast_or_null<CallBase>(V);
  return Call && libraryName(*Call) == Name;
}

bool scansText(const CallBase &Call) {
  const LibraryRow *Row = libraryRowOf(Call);
  return Row &&
         is_contained({result::Length, result::Span, result::SpanOfOthers,
                       result::Parsed, result::Inside, result::NullOrInside,
                       result::FirstByte, result::SomeByte},
                      Row->Result.Kind);
}

/// Whether the C or C++ library defines it, and so fixes what it returns.
static bool isLibraryFunction(const Function &F,
                              const TargetLibraryInfo &Info) {
  StringRef Name = F.getName();
  LibFunc Known;
  return isSystemFunction(F) || Info.getLibFunc(F, Known) ||
         any_of(ArrayRef<StringRef>{"__ctype", "__cxa", "__dynamic_cast",
                                    "__errno", "_ZNSt", "_ZNKSt", "_ZSt"},
                [&](StringRef Prefix) { return Name.starts_with(Prefix); });
}

/// Whether it points into a `std::string`, whose size then limits its length.
static bool isTextOfString(const Value *Text) {
  const auto *Load = dyn_cast<LoadInst>(getUnderlyingObject(Text));
  if (ghost::accessOf(Load).Is == ghost::Field::Data)
    return true;
  // The field lies at offset 0, so only the type tag is left to name it.
  const MDNode *Tag = Load ? Load->getMetadata(LLVMContext::MD_tbaa) : nullptr;
  const auto *Record = Tag ? dyn_cast<MDNode>(Tag->getOperand(0)) : nullptr;
  const auto *Name =
      Record ? dyn_cast<MDString>(Record->getOperand(0)) : nullptr;
  return Name && Name->getString().starts_with("_ZTSNSt7__cxx1112basic_string");
}

std::optional<uint64_t> longestText(const Value *Text) {
  while (const auto *Step = dyn_cast<GEPOperator>(Text)) {
    for (Type *Object :
         {Step->getResultElementType(), Step->getSourceElementType()})
      // An array of one element may stand for a flexible one.
      if (Object->isArrayTy() &&
          Object->getArrayElementType()->isIntegerTy(8) &&
          Object->getArrayNumElements() > 1)
        return Object->getArrayNumElements() - 1;
    Text = Step->getPointerOperand();
  }
  return std::nullopt;
}

bool hasFreeResult(const CallBase &Call, const TargetLibraryInfo &Info) {
  if (const LibraryRow *Row = libraryRowOf(Call))
    return Row->Result.IsFree && (Row->Result.Kind != result::Length ||
                                  !isTextOfString(Call.getArgOperand(0)));
  // It may be the library's after all, so only what that allows is safe.
  if (const LibraryRow *Row = namesakeRowOf(Call))
    return Row->Result.IsFree && !Row->Result.Promised &&
           !Row->Result.Witnessed &&
           is_contained({result::Unrelated, result::Fresh}, Row->Result.Kind);
  const Function *Callee = Call.getCalledFunction();
  return !Callee || !isLibraryFunction(*Callee, Info);
}

ContainerField containerFieldAt(const Value *Address) {
  const auto *Member = dyn_cast_or_null<GetElementPtrInst>(Address);
  const auto *Record =
      Member ? dyn_cast<StructType>(Member->getSourceElementType()) : nullptr;
  if (!Record || !Record->hasName() || Member->getNumIndices() != 2 ||
      !Member->hasAllConstantIndices())
    return ContainerField::None;
  StringRef Name = Record->getName().rtrim(".0123456789");
  uint64_t Index = cast<ConstantInt>(Member->getOperand(2))->getZExtValue();
  if (Name.contains(".std::") &&
      any_of(ArrayRef<StringRef>{"_Deque", "_List", "_Fwd_list", "_Rb_tree",
                                 "_Hash", "_Bit_iterator"},
             [&](StringRef Part) { return Name.contains(Part); }))
    return ContainerField::Private;
  if (Name == "class.std::__cxx11::basic_string" && Index != 0)
    return Index == 1 ? ContainerField::StringLength : ContainerField::Capacity;
  if (Name.starts_with("struct.std::_Vector_base<") &&
      Name.ends_with("::_Vector_impl_data") && Index != 0)
    return Index == 1 ? ContainerField::VectorEnd : ContainerField::Capacity;
  return ContainerField::None;
}

Term isInClass(Term Character, unsigned Class) {
  std::vector<Term> Cases;
  StringRef Ranges = Classes[Class];
  for (size_t I = 0; I < Ranges.size(); I += 2)
    Cases.push_back(within(Character, {Ranges[I], Ranges[I + 1]}));
  return Character.context().any(Cases);
}

Term classTableEntry(Term Character) {
  TermContext &Terms = Character.context();
  Term Entry = Terms.constant(0);
  for (unsigned Class = 0; Class < std::size(Classes); ++Class)
    Entry = Entry + Integer::powerOfTwo((Class + 8) % 16) *
                        ite(isInClass(Character, Class), Terms.constant(1),
                            Terms.constant(0));
  return Entry;
}

bool onlyWaits(const Loop &L) {
  bool Waits = false;
  for (const BasicBlock *Block : L.blocks())
    for (const Instruction &I : *Block) {
      const auto *Call = dyn_cast<CallBase>(&I);
      const Function *Callee = Call ? Call->getCalledFunction() : nullptr;
      const LibraryRow *Row = Call ? namesakeRowOf(*Call) : nullptr;
      bool Pauses =
          (Call && Call->isInlineAsm()) || (Row && Row->waits()) ||
          (Callee && any_of(ArrayRef<StringRef>{"_ZNSt11this_thread",
                                                "_ZNSt3__111this_thread"},
                            [&](StringRef Namespace) {
                              return Callee->getName().starts_with(Namespace);
                            }));
      Waits = Waits || Pauses;
      // A local is where an inlined `sleep_for` keeps its duration.
      const auto *Store = dyn_cast<StoreInst>(&I);
      bool IsLocal =
          Store &&
          isa<AllocaInst>(Store->getPointerOperand()->stripInBoundsOffsets());
      if (!Pauses && !IsLocal && !isa<IntrinsicInst>(I) && I.mayWriteToMemory())
        return false;
    }
  return Waits;
}

} // namespace ant
