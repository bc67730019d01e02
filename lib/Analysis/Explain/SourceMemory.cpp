//===- SourceMemory.cpp - The name of what lies at an address -------------===//
///
/// \file
/// The declared types are asked first, then the pointers that local variables
/// hold at the loop. A cast comes last, and one to a record before a raw one.
///
//===----------------------------------------------------------------------===//

#include "Explain/CSyntax.h"

#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/GlobalVariable.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Operator.h"

using namespace llvm;
using namespace llvm::dwarf;

namespace ant {

bool Named::isClumsy() const {
  constexpr size_t Long = 40;
  return IsCast || Text.size() > Long;
}

/// Its own name, and the local variables that hold it, which may have the type
/// that the code really uses. Those come first if its own is in doubt.
std::vector<Named> SourceNames::namesOfPointer(Term Pointer) {
  std::vector<Named> Found;
  for (const auto &[Variable, Held] : Declared->Bindings)
    if (!isRecord(Variable->getType()) &&
        any_of(Held,
               [&](const Binding &B) {
                 return Model.knownTerm(B.Held) == Pointer;
               }) &&
        count_if(Held,
                 [](const Binding &B) { return !isa<Constant>(B.Held); }) == 1)
      Found.emplace_back(Variable->getName().str(), Variable->getType());
  if (std::optional<Named> Own = name(Pointer))
    Found.insert(Own->Ambiguous ? Found.end() : Found.begin(), *Own);
  return Found;
}

/// Whether \p Address is \p Pointer, at least in the first iteration.
static bool isAt(FunctionModel &Model, const Value *Address, Term Pointer) {
  Term Known = Model.knownTerm(Address);
  return Known == Pointer || (!Known.isNull() && Model.ownerOf(Known) &&
                              Model.entry(Known) == Pointer);
}

/// Whether the source writes `*p` and not `p[0]`.
bool SourceNames::isDereferenced(Term Pointer) {
  return any_of(Declared->Starred, [&](const Value *Address) {
    return isAt(Model, Address, Pointer);
  });
}

std::optional<Named> SourceNames::throughHolders(Term Pointer,
                                                 const LinearForm &Offset,
                                                 const Symbol &Info) {
  const Symbol &PointerInfo = Model.symbol(Pointer);
  bool IsPlain = Offset.Summands.empty() && Offset.Constant.isZero();
  if (PointerInfo.Kind == Origin::Address ||
      PointerInfo.Kind == Origin::Parameter)
    if (std::optional<Named> Object = nameOfObject(*PointerInfo.Source))
      if (auto Found = !Object->Type && IsPlain &&
                               !overlayOf(*PointerInfo.Source, *Object)
                           ? Object
                           : descend(*Object, Offset, Info))
        return Found;
  std::optional<Named> Best;
  for (const Named &Holder : namesOfPointer(Pointer))
    if (std::optional<Named> Found =
            through(Holder, Offset, Info, IsPlain && isDereferenced(Pointer)))
      if (!Best || (Best->Ambiguous && !Found->Ambiguous))
        Best = Found;
  return Best;
}

/// Through a variable that points into the same object, at or before the value.
std::optional<Named> SourceNames::throughLocals(Term Pointer,
                                                const LinearForm &Offset,
                                                const Symbol &Info) {
  Term Address = Pointer + Model.Terms.sum(Offset);
  std::optional<Named> Best;
  for (const auto &[Name, Held] : Locals) {
    // A parameter's name stands for its value on entry.
    Term Known = Model.knownTerm(Held);
    if (Name.Variable->isParameter() || !Held->getType()->isPointerTy() ||
        Known.isNull())
      continue;
    for (Term Start : {Known, Model.witnessView(Known)}) {
      Term Distance = Address - unwrapped(Start, Model.bitsOf(Held->getType()));
      if (!Distance.isConstant() || Distance.value().sign() < 0)
        continue;
      std::optional<Named> Found =
          through({Name.Text, Name.Type}, LinearForm(Distance), Info,
                  Distance.value().isZero() && isDereferenced(Known));
      if (Found && !Found->Ambiguous &&
          (!Best || Found->Text.size() < Best->Text.size()))
        Best = Found;
    }
  }
  return Best;
}

/// The record that \p Step goes into, if the source has a cast to it.
static std::optional<Named> castRecord(const User &Step, const Function &F,
                                       const Named &Pointer) {
  const auto *Field = dyn_cast<GEPOperator>(&Step);
  const auto *Record =
      Field ? dyn_cast<StructType>(Field->getSourceElementType()) : nullptr;
  if (!Record || !Record->hasName() || !F.getSubprogram())
    return std::nullopt;
  // Such as "struct.header.3".
  auto [Keyword, Numbered] = Record->getName().split('.');
  StringRef Tag = Numbered.split('.').first;
  for (const DIScope *Cast : F.getSubprogram()->getUnit()->getRetainedTypes()) {
    const DIType *Type = canonical(dyn_cast<DIType>(Cast));
    const DIType *Target = baseOf(Type);
    if (!hasTag(Type, {DW_TAG_pointer_type}) || !isRecord(Target) ||
        canonical(Target)->getSizeInBits() !=
            F.getDataLayout().getTypeAllocSizeInBits(
                const_cast<StructType *>(Record)))
      continue;
    StringRef Own = canonical(Target)->getName();
    if (Own.empty() ? typeName(Target) != Tag : Own != Tag)
      continue;
    Named Result{
        ("*((" + (Own.empty() ? Tag : Keyword + " " + Tag) + " *)").str() +
            Pointer.Text + ")",
        Target};
    Result.Compiles = Pointer.Compiles;
    return Result;
  }
  return std::nullopt;
}

std::optional<Named> SourceNames::overlayOf(
    const Value &V,
    const Named
        &Pointer) { // LLVM keeps no list of the users of a null pointer.
  if (isa<ConstantData>(V))
    return std::nullopt;
  if (const auto *Global = dyn_cast<GlobalVariable>(&V);
      Global && (!Global->getValueType()->isArrayTy() ||
                 !Global->getValueType()->getArrayElementType()->isIntegerTy()))
    return std::nullopt;
  std::optional<Named> Found;
  for (const User *Step : V.users())
    if (std::optional<Named> Record = castRecord(*Step, Model.F, Pointer)) {
      // There is no telling which of two is meant.
      if (Found && canonical(Found->Type) != canonical(Record->Type))
        return std::nullopt;
      Found = Record;
    }
  return Found;
}

Named castAccess(const Named &Pointer, const Symbol &Info, const Named &Bytes,
                 const std::optional<Named> &Index) {
  std::string Cast =
      "(" +
      (Info.IsPointer ? "char *" : builtinType(Info.Bits, Info.Signed) + " ") +
      "*)";
  Named Result{Index ? "(" + Cast + Pointer.Text + ")[" + Index->Text + "]"
                     : "(*" + Cast + "((char *)" + Pointer.Text + " + " +
                           Bytes.Text + "))"};
  Result.Compiles = Pointer.Compiles && Index.value_or(Bytes).Compiles;
  Result.IsCast = true;
  return Result;
}

std::optional<Named> SourceNames::throughCast(Term Pointer, LinearForm Offset,
                                              const Symbol &Info) {
  std::vector<Named> Holders = namesOfPointer(Pointer);
  if (Holders.empty())
    return std::nullopt;
  Named Holder = Holders[0];
  if (isReference(Holder.Type))
    Holder.Text = "&" + Holder.Text;
  const Symbol &Start = Model.symbol(Pointer);
  SmallSetVector<const Value *, 4> Addresses;
  if (Start.Kind == Origin::Address)
    Addresses.insert(Start.Source);
  for (const Instruction &I : instructions(Model.F))
    if (const auto *Step = dyn_cast<GetElementPtrInst>(&I);
        Step && isAt(Model, Step->getPointerOperand(), Pointer))
      Addresses.insert(Step->getPointerOperand());
  for (const Value *Address : Addresses)
    if (std::optional<Named> Record = overlayOf(*Address, Holder))
      if (std::optional<Named> Found = descend(*Record, Offset, Info)) {
        // A global buffer is there to hold that record.
        Found->IsCast = Start.Kind != Origin::Address;
        return Found;
      }
  std::optional<Named> Bytes = nameOfIndex(Model.Terms.sum(Offset));
  if (!Bytes)
    return std::nullopt;
  std::optional<Named> Index = takeIndex(Offset, Info.bytes());
  bool IsWhole = Offset.Summands.empty() && Offset.Constant.isZero();
  return castAccess(Holder, Info, *Bytes, IsWhole ? Index : std::nullopt);
}

std::optional<Named> SourceNames::access(Term Address, const Symbol &Info) {
  LinearForm Offset(
      unwrapped(Address, Model.F.getDataLayout().getPointerSizeInBits()));
  auto Base = find_if(Offset.Summands, [&](const auto &Summand) {
    return Summand.second == 1 && Model.symbol(Summand.first).IsPointer;
  });
  if (Base == Offset.Summands.end())
    return std::nullopt;
  Term Pointer = Base->first;
  Offset.Summands.erase(Base);
  std::optional<Named> Own = throughHolders(Pointer, Offset, Info);
  if (!Own || Own->Ambiguous || Own->isClumsy())
    if (std::optional<Named> Near = throughLocals(Pointer, Offset, Info);
        Near && (!Own || Own->Ambiguous || !Near->isClumsy()))
      return Near;
  return Own ? Own : throughCast(Pointer, Offset, Info);
}

std::optional<Named> SourceNames::nameOfLoad(const LoadInst &Load) {
  return access(Model.view(Load.getPointerOperand(), false),
                Model.describe(Origin::Unknown, &Load));
}

} // namespace ant
