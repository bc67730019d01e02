//===- SourceNames.cpp - Terms in the programmer's words ------------------===//

#include "SourceNames.h"

#include "CSyntax.h"
#include "LoopFacts.h"

#include "llvm/ADT/PostOrderIterator.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/BinaryFormat/Dwarf.h"
#include "llvm/Demangle/Demangle.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/DebugProgramInstruction.h"
#include "llvm/IR/Module.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;
using namespace llvm::dwarf;

namespace ant {

static bool hasTag(const DIType *Type, ArrayRef<Tag> Tags) {
  return Type && is_contained(Tags, Type->getTag());
}

static const DIType *baseOf(const DIType *Type) {
  if (const auto *Derived = dyn_cast_or_null<DIDerivedType>(Type))
    return Derived->getBaseType();
  const auto *Composite = dyn_cast_or_null<DICompositeType>(Type);
  return Composite ? Composite->getBaseType() : nullptr;
}

static const DIType *unqualified(const DIType *Type) {
  while (hasTag(Type, {DW_TAG_const_type, DW_TAG_volatile_type,
                       DW_TAG_restrict_type, DW_TAG_atomic_type}))
    Type = baseOf(Type);
  return Type;
}

static const DIType *canonical(const DIType *Type) {
  while (hasTag(Type = unqualified(Type), {DW_TAG_typedef}))
    Type = baseOf(Type);
  return Type;
}

static bool isReference(const DIType *Type) {
  return hasTag(canonical(Type),
                {DW_TAG_reference_type, DW_TAG_rvalue_reference_type});
}

static bool isRecord(const DIType *Type) {
  return hasTag(canonical(Type),
                {DW_TAG_structure_type, DW_TAG_class_type, DW_TAG_union_type});
}

static Integer bytesIn(const DIType *Type) {
  Type = canonical(Type);
  return Type ? static_cast<int64_t>(Type->getSizeInBits() / 8) : 0;
}

std::optional<bool> isSignedType(const DIType *Type) {
  if (hasTag(Type = canonical(Type), {DW_TAG_enumeration_type}))
    Type = canonical(baseOf(Type));
  const auto *Basic = dyn_cast_or_null<DIBasicType>(Type);
  if (!Basic)
    return std::nullopt;
  return Basic->getSignedness() == DIBasicType::Signedness::Signed;
}

std::string typeName(const DIType *Type) {
  Type = unqualified(Type);
  return Type ? Type->getName().str() : "";
}

Integer pointeeSize(const DIType *Type) {
  return std::max(bytesIn(baseOf(canonical(Type))), Integer(1));
}

SourceNames::SourceNames(FunctionModel &Model) : Model(Model) {
  for (const BasicBlock *Block :
       ReversePostOrderTraversal<Function *>(&Model.F))
    for (const Instruction &I : *Block)
      for (DbgVariableRecord &Record : filterDbgVars(I.getDbgRecordRange())) {
        const DILocalVariable *Variable = Record.getVariable();
        if (Record.getDebugLoc().getInlinedAt() ||
            Variable->getName().empty() ||
            Record.getNumVariableLocationOps() != 1)
          continue;
        const Value *Held = Record.getVariableLocationOp(0);
        const DIExpression *Expression = Record.getExpression();
        Named Name{Variable->getName().str(), Variable->getType(), Variable};
        if (!Held || Expression->isComplex())
          continue;
        if (Record.isDbgDeclare()) {
          Objects.try_emplace(Held, Name);
          continue;
        }
        // A `bool` parameter is widened before it is stored.
        if (isa<ZExtInst>(Held) && Variable->isParameter() &&
            cast<ZExtInst>(Held)->getSrcTy()->isIntegerTy(1))
          Held = cast<ZExtInst>(Held)->getOperand(0);
        Bindings[Variable].push_back({Held, Block});
        if (isa<Constant>(Held) || !Held->getType()->isIntOrPtrTy())
          continue;
        std::optional<Named> Part = Name;
        if (auto Piece = Expression->getFragmentInfo();
            Piece || isRecord(Name.Type)) {
          LinearForm Offset;
          Offset.Constant =
              static_cast<int64_t>(Piece ? Piece->OffsetInBits / 8 : 0);
          Part = descend(Name, Offset, Model.describe(Origin::Unknown, Held));
        }
        if (Part)
          Values.try_emplace(Held, *Part);
      }
}

std::string plainName(const Function &F) {
  if (F.getSubprogram())
    return F.getSubprogram()->getName().str();
  std::string Name = demangle(F.getName());
  return Name.substr(0, Name.find('('));
}

std::optional<Named> SourceNames::nameOfValue(const Value &V) {
  if (auto Known = Values.find(&V); Known != Values.end())
    return Known->second;
  if (const auto *Call = dyn_cast<CallBase>(&V)) {
    const Function *Callee = Call->getCalledFunction();
    const DISubprogram *Declared = Callee ? Callee->getSubprogram() : nullptr;
    const DIType *Result = nullptr;
    if (Declared && Declared->getType() &&
        Declared->getType()->getTypeArray().size())
      Result = Declared->getType()->getTypeArray()[0];
    std::string Arguments;
    if (Callee && Callee->getName() == "strlen" && Call->arg_size() == 1)
      Arguments =
          toC(*this, Model.view(Call->getArgOperand(0), false)).value_or("");
    return Named{(Callee ? plainName(*Callee) : "(*callback)") + "(" +
                     Arguments + ")",
                 Result};
  }
  // A parameter whose address is taken is known by the object that holds it.
  for (const User *U : V.users())
    if (const auto *Store = dyn_cast<StoreInst>(U); Store && isa<Argument>(V)) {
      auto Known = Objects.find(Store->getPointerOperand());
      if (Known != Objects.end() && Known->second.Variable->isParameter() &&
          !isRecord(Known->second.Type))
        return Known->second;
    }
  std::string Name = V.getName().split('.').first.str();
  if (const auto *Parameter = dyn_cast<Argument>(&V); Parameter && Name.empty())
    Name = "arg" + std::to_string(Parameter->getArgNo());
  if (Name.empty() || (Model.F.getSubprogram() && !isa<Argument, PHINode>(V)))
    return std::nullopt;
  return Named{Name};
}

std::optional<Named> SourceNames::nameOfObject(const Value &V) {
  if (auto Known = Objects.find(&V); Known != Objects.end())
    return Known->second;
  SmallVector<DIGlobalVariableExpression *, 1> Described;
  if (const auto *Global = dyn_cast<GlobalVariable>(&V))
    Global->getDebugInfo(Described);
  if (!Described.empty())
    return Named{Described[0]->getVariable()->getName().str(),
                 Described[0]->getVariable()->getType()};
  if (!V.hasName() || isa<Argument>(V))
    return std::nullopt;
  return Named{demangle(V.getName())};
}

std::optional<Named> SourceNames::name(Term Leaf) {
  const Symbol &Info = Model.symbol(Leaf);
  SaveAndRestore Deeper(Depth, Depth + 1);
  if (!Info.Source || Leaf.isFormula() || Depth > 8)
    return std::nullopt;
  if (Leaf.op() == Op::Apply)
    return access(Leaf.operand(1), Info);
  if (const auto *Load = dyn_cast<LoadInst>(Info.Source))
    return access(Model.view(Load->getPointerOperand(), false), Info);
  if (Info.Kind != Origin::Address)
    return nameOfValue(*Info.Source);
  std::optional<Named> Object = nameOfObject(*Info.Source);
  if (Object && !hasTag(canonical(Object->Type), {DW_TAG_array_type}))
    return Named{"&" + Object->Text};
  return Object;
}

/// Moves the multiples of \p Size out of \p Offset, and returns them as an
/// index.
std::optional<std::string> SourceNames::takeIndex(LinearForm &Offset,
                                                  const Integer &Size) {
  if (Size.isZero())
    return std::nullopt;
  LinearForm Index;
  Index.Constant = floorDiv(Offset.Constant, Size);
  for (const auto &[Atom, Coefficient] : Offset.Summands)
    if (floorMod(Coefficient, Size).isZero())
      Index.Summands.emplace_back(Atom, floorDiv(Coefficient, Size));
  Offset.add(Index, -Size);
  return toC(*this, Model.Terms.sum(Index));
}

static std::string member(StringRef Object, StringRef Field) {
  if (Field.empty() || Object.empty())
    return (Object + Field).str();
  if (Object.consume_back("[0]"))
    return (Object + "->" + Field).str();
  return (Object + "." + Field).str();
}

std::optional<Named> SourceNames::descend(Named Object, LinearForm Offset,
                                          const Symbol &Info) {
  const DIType *Type = canonical(Object.Type);
  const auto *Composite = dyn_cast_or_null<DICompositeType>(Type);
  if (hasTag(Type, {DW_TAG_array_type}) &&
      Composite->getElements().size() == 1) {
    std::optional<std::string> Index = takeIndex(Offset, bytesIn(baseOf(Type)));
    if (!Index)
      return std::nullopt;
    return descend({Object.Text + "[" + *Index + "]", baseOf(Type)}, Offset,
                   Info);
  }
  if (!isRecord(Type)) {
    bool Fits = Offset.Summands.empty() && Offset.Constant.isZero() && Type &&
                !hasTag(Type, {DW_TAG_array_type}) &&
                (Info.IsPointer || Type->getSizeInBits() == Info.Bits);
    return Fits ? std::optional(Object) : std::nullopt;
  }
  for (const DINode *Element : Composite->getElements()) {
    const auto *Field = dyn_cast<DIDerivedType>(Element);
    if (!hasTag(Field, {DW_TAG_member, DW_TAG_inheritance}) ||
        Field->isStaticMember() || Field->isBitField() || Field->isVirtual())
      continue;
    LinearForm Inside = Offset;
    Inside.Constant -= static_cast<int64_t>(Field->getOffsetInBits() / 8);
    Integer Size = bytesIn(Field->getBaseType());
    if (Inside.Constant.sign() < 0 ||
        (!Size.isZero() && Inside.Constant >= Size))
      continue;
    if (auto Found = descend(
            {member(Object.Text, Field->getName()), Field->getBaseType()},
            Inside, Info)) {
      Found->Ambiguous |= Type->getTag() == DW_TAG_union_type;
      return Found;
    }
  }
  return std::nullopt;
}

/// Its own name, and the local variables that hold it, which may have the type
/// that the code really uses. Those come first if its own is in doubt.
std::vector<Named> SourceNames::namesOfPointer(Term Pointer) {
  std::vector<Named> Found;
  for (const auto &[Variable, Held] : Bindings)
    if (any_of(Held,
               [&](const Binding &B) {
                 return Model.knownTerm(B.Held) == Pointer;
               }) &&
        count_if(Held,
                 [](const Binding &B) { return !isa<Constant>(B.Held); }) == 1)
      Found.push_back({Variable->getName().str(), Variable->getType()});
  if (std::optional<Named> Own = name(Pointer))
    Found.insert(Own->Ambiguous ? Found.end() : Found.begin(), *Own);
  return Found;
}

std::optional<Named> SourceNames::through(const Named &Pointer,
                                          LinearForm Offset,
                                          const Symbol &Info) {
  const DIType *Target = baseOf(canonical(Pointer.Type));
  if (isReference(Pointer.Type))
    return descend({Pointer.Text, Target}, Offset, Info);
  // A lambda's captures go by their own names.
  if (Pointer.Text == "this" && canonical(Target) &&
      canonical(Target)->getName().empty())
    return descend({"", Target}, Offset, Info);
  std::optional<std::string> Index = takeIndex(Offset, bytesIn(Target));
  if (!Index)
    return std::nullopt;
  std::optional<Named> Found =
      descend({Pointer.Text + "[" + *Index + "]", Target}, Offset, Info);
  // A fixed offset beyond a record is more likely a cast than an index.
  if (Found && isRecord(Target) && *Index != "0" && all_of(*Index, isDigit))
    Found->Ambiguous = true;
  return Found;
}

std::optional<Named> SourceNames::access(Term Address, const Symbol &Info) {
  LinearForm Offset(Address);
  auto Base = find_if(Offset.Summands, [&](const auto &Summand) {
    return Summand.second == 1 && Model.symbol(Summand.first).IsPointer;
  });
  if (Base == Offset.Summands.end())
    return std::nullopt;
  Term Pointer = Base->first;
  Offset.Summands.erase(Base);
  const Symbol &PointerInfo = Model.symbol(Pointer);
  bool IsPlain = Offset.Summands.empty() && Offset.Constant.isZero();
  if (PointerInfo.Kind == Origin::Address ||
      PointerInfo.Kind == Origin::Parameter)
    if (std::optional<Named> Object = nameOfObject(*PointerInfo.Source))
      if (auto Found = !Object->Type && IsPlain
                           ? Object
                           : descend(*Object, Offset, Info))
        return Found;

  std::vector<Named> Holders = namesOfPointer(Pointer);
  std::optional<Named> Best;
  for (const Named &Holder : Holders)
    if (std::optional<Named> Found = through(Holder, Offset, Info))
      if (!Best || (Best->Ambiguous && !Found->Ambiguous))
        Best = Found;
  if (Best || Holders.empty())
    return Best;

  std::string Holder =
      (isReference(Holders[0].Type) ? "&" : "") + Holders[0].Text;
  std::optional<std::string> Bytes = toC(*this, Model.Terms.sum(Offset));
  if (!Bytes)
    return std::nullopt;
  std::string Type =
      Info.IsPointer ? "char *" : builtinType(Info.Bits, Info.Signed) + " ";
  return Named{
      "(*(" + Type + "*)" +
      (IsPlain ? Holder : "((char *)" + Holder + " + " + *Bytes + ")") + ")"};
}

bool SourceNames::holdsAt(Term Leaf, const Loop &L) {
  const BasicBlock *Entry = L.getLoopPredecessor();
  if (Leaf.op() == Op::Apply) {
    for (const BasicBlock *Block : L.blocks())
      for (const Instruction &I : *Block) {
        Term Loaded = isa<LoadInst>(I) ? Model.knownTerm(&I) : Term();
        if (!Loaded.isNull() &&
            (Model.ownerOf(Loaded) == &L ? Model.entry(Loaded) : Loaded) ==
                Leaf)
          return all_of(leavesOf({Leaf.operand(1)}), [&](Term Part) {
            return Model.symbol(Part).Kind == Origin::Address ||
                   holdsAt(Part, L);
          });
      }
    return false;
  }
  std::optional<Named> Name = name(Leaf);
  const Value *Source = Model.symbol(Leaf).Source;
  if (!Name || !Name->Variable || !Bindings.contains(Name->Variable))
    return false;
  // Every other value of the variable must come before this one, or after the
  // loop's entry with no way back to it.
  bool Current = false;
  for (const auto &[Held, Block] : Bindings[Name->Variable]) {
    if (!Model.precedes(Entry, Block))
      Current = Held == Source && Model.Dominators.dominates(Block, Entry);
    else if (const Loop *Outer = L.getOutermostLoop();
             Outer != &L && Outer->contains(Block) && isa<Argument>(Source))
      return false;
  }
  return Current;
}

} // namespace ant
