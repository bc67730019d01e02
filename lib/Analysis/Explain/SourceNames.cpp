//===- SourceNames.cpp - Terms in the programmer's words ------------------===//

#include "Explain/SourceNames.h"

#include "Calls/LibraryTable.h"
#include "Explain/CSyntax.h"
#include "ant/Analysis/Ghosts.h"

#include "llvm/ADT/PostOrderIterator.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/Demangle/Demangle.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/DebugProgramInstruction.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/PatternMatch.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;
using namespace llvm::dwarf;

namespace ant {

SourceNames::SourceNames(FunctionModel &Model, std::optional<Index> &Shared)
    : Model(Model), Declared(Shared ? &*Shared : nullptr) {
  if (Declared)
    return;
  Declared = &Shared.emplace();
  for (const BasicBlock *Block :
       ReversePostOrderTraversal<Function *>(&Model.F))
    for (const Instruction &I : *Block) {
      for (DbgVariableRecord &Record : filterDbgVars(I.getDbgRecordRange()))
        bind(Record);
      if (isa<LoadInst>(I) && !isa<GetElementPtrInst>(I.getOperand(0)))
        Declared->Starred.insert(I.getOperand(0));
    }
}

void SourceNames::bind(const DbgVariableRecord &Record) {
  const DILocalVariable *Variable = Record.getVariable();
  if (Record.getDebugLoc().getInlinedAt() || Variable->getName().empty())
    return;
  const Value *Held = Record.getNumVariableLocationOps() == 1
                          ? Record.getVariableLocationOp(0)
                          : nullptr;
  const DIExpression *Expression = Record.getExpression();
  Named Name{Variable->getName().str(), Variable->getType(), Variable};
  if (Name.isPrivate())
    return;
  // A parameter of a class type comes by its address.
  if (isa_and_nonnull<Argument>(Held) && Expression->isDeref()) {
    Declared->Objects.try_emplace(Held, Name);
    return;
  }
  if (!Held || Expression->isComplex()) {
    // Whatever it is given, it no longer has its last value.
    if (Declared->Bindings.contains(Variable))
      Declared->Bindings[Variable].push_back(
          {PoisonValue::get(Type::getInt1Ty(Model.F.getContext())),
           Record.getParent()});
    return;
  }
  auto Piece = Expression->getFragmentInfo();
  if (Record.getType() == DbgVariableRecord::LocationType::Declare) {
    if (!Piece || Piece->OffsetInBits == 0)
      Declared->Objects.try_emplace(Held, Name);
    return;
  }
  // A `bool` parameter is widened before it is stored.
  if (isa<ZExtInst>(Held) && Variable->isParameter() &&
      cast<ZExtInst>(Held)->getSrcTy()->isIntegerTy(1))
    Held = cast<ZExtInst>(Held)->getOperand(0);
  Declared->Bindings[Variable].push_back({Held, Record.getParent()});
  if (!isa<Constant>(Held) && Held->getType()->isFloatingPointTy() && !Piece &&
      !isRecord(Name.Type))
    Declared->Values.try_emplace(Held, Name);
  if (isa<Constant>(Held) || !Held->getType()->isIntOrPtrTy())
    return;
  auto Offset = static_cast<int64_t>(Piece ? Piece->OffsetInBits : 0);
  if (std::optional<Named> Part =
          Piece || isRecord(Name.Type) ? partOf(Name, Offset, *Held) : Name)
    Declared->Values.try_emplace(Held, *Part);
  if (Variable->isParameter() && Record.getParent()->isEntryBlock())
    bindArguments(*Held, Name, Offset);
}

/// Follows the shifts and masks that unpack a parameter back to the arguments
/// that the ABI passes it in. \p Held lies at bit \p Offset of \p Whole.
void SourceNames::bindArguments(const Value &Held, const Named &Whole,
                                int64_t Offset, unsigned Steps) {
  using namespace PatternMatch;
  const Value *A = nullptr, *B = nullptr;
  uint64_t Shift = 0;
  if (Steps > 8)
    return;
  if (isa<Argument>(Held)) {
    if (std::optional<Named> Part = partOf(Whole, Offset, Held))
      Declared->Values.try_emplace(&Held, *Part);
  } else if (match(&Held, m_LShr(m_Value(A), m_ConstantInt(Shift)))) {
    bindArguments(*A, Whole, Offset - static_cast<int64_t>(Shift), Steps + 1);
  } else if (match(&Held, m_Shl(m_Value(A), m_ConstantInt(Shift)))) {
    bindArguments(*A, Whole, Offset + static_cast<int64_t>(Shift), Steps + 1);
  } else if (isa<TruncInst, ZExtInst>(Held) ||
             match(&Held, m_And(m_Value(), m_Constant()))) {
    bindArguments(*cast<User>(Held).getOperand(0), Whole, Offset, Steps + 1);
  } else if (match(&Held, m_Or(m_Value(A), m_Value(B)))) {
    for (const Value *Part : {A, B})
      bindArguments(*Part, Whole, Offset, Steps + 1);
  }
}

std::optional<Named> SourceNames::partOf(const Named &Whole, int64_t Offset,
                                         const Value &Part) {
  Symbol Info = Model.describe(Origin::Unknown, &Part);
  if (Offset < 0 || Offset % 8 != 0)
    return std::nullopt;
  if (isInteger(Whole.Type) && bytesIn(Whole.Type) == 16 && Info.Bits == 64) {
    Named Half = Whole;
    Half.IsHalf = true;
    Half.Offset = Offset;
    return Half;
  }
  LinearForm Bytes;
  Bytes.Constant = Offset / 8;
  return descend(Whole, Bytes, Info);
}

std::optional<Named> SourceNames::variableOf(const Value &V) const {
  auto Known = Declared->Values.find(&V);
  if (Known == Declared->Values.end() || !Known->second.isPlain() ||
      Known->second.isPrivate())
    return std::nullopt;
  return Known->second;
}

std::optional<unsigned> positionOf(const Named &Parameter, const Function &F) {
  const DILocalVariable *Variable = Parameter.Variable;
  if (!Variable || !Variable->isParameter() || isRecord(Variable->getType()))
    return std::nullopt;
  auto Types = F.getSubprogram()->getType()->getTypeArray();
  bool HasThis = Types.size() > 1 && Types[1] && Types[1]->isObjectPointer();
  return Variable->getArg() - (HasThis ? 2 : 1);
}

std::string plainName(const Function &F) {
  if (F.getSubprogram())
    return F.getSubprogram()->getName().str();
  std::string Name = demangle(F.getName());
  return Name.substr(0, Name.find('('));
}

std::optional<Named> SourceNames::nameOfValue(const Value &V) {
  if (auto Known = Declared->Values.find(&V); Known != Declared->Values.end())
    return Known->second;
  if (ghost::opOf(&V))
    return std::nullopt;
  if (const auto *Call = dyn_cast<CallBase>(&V)) {
    const Function *Callee = Call->getCalledFunction();
    const DISubprogram *Header = Callee ? Callee->getSubprogram() : nullptr;
    const DIType *Result = nullptr;
    if (Header && Header->getType() && Header->getType()->getTypeArray().size())
      Result = Header->getType()->getTypeArray()[0];
    std::string Arguments;
    if (hasResult(Call, result::Length))
      Arguments =
          toC(*this, Model.view(Call->getArgOperand(0), false)).value_or("");
    return Named{(Callee ? plainName(*Callee) : "(*callback)") + "(" +
                     Arguments + ")",
                 Result};
  }
  // A parameter whose address is taken is known by the object that holds it.
  if (isa<Argument>(V))
    for (const User *U : V.users())
      if (const auto *Store = dyn_cast<StoreInst>(U);
          Store && Store->getValueOperand() == &V) {
        int64_t Offset = 0;
        auto Known = Declared->Objects.find(GetPointerBaseWithConstantOffset(
            Store->getPointerOperand(), Offset, Model.F.getDataLayout()));
        if (Known != Declared->Objects.end() &&
            Known->second.Variable->isParameter())
          if (std::optional<Named> Part = partOf(Known->second, 8 * Offset, V))
            return Part;
      }
  // Clang names a value after its variable, and a part of one with a suffix.
  bool IsPart =
      V.getName().contains(".coerce") || V.getName().contains(".sroa");
  Named Name{(IsPart ? V.getName() : V.getName().split('.').first).str()};
  if (const auto *Parameter = dyn_cast<Argument>(&V)) {
    if (Name.Text.empty())
      Name.Text = "arg" + std::to_string(Parameter->getArgNo());
    Name.Compiles = !Model.F.getSubprogram() || Declared->Bindings.empty();
    return Name;
  }
  if (Name.Text.empty() || !Declared->Bindings.empty() ||
      (Model.F.getSubprogram() && !isa<PHINode>(V)))
    return std::nullopt;
  return Name;
}

std::optional<Named> SourceNames::nameOfObject(const Value &V) {
  if (auto Known = Declared->Objects.find(&V); Known != Declared->Objects.end())
    return Known->second;
  SmallVector<DIGlobalVariableExpression *, 1> Described;
  if (const auto *Global = dyn_cast<GlobalVariable>(&V))
    Global->getDebugInfo(Described);
  if (!V.hasName() || isa<Argument>(V))
    return std::nullopt;
  Named Name{demangle(V.getName())};
  for (StringRef Unwritten : {"(anonymous namespace)::", "__1::"})
    while (StringRef(Name.Text).contains(Unwritten))
      Name.Text.erase(Name.Text.find(Unwritten), Unwritten.size());
  if (Described.empty()) {
    Name.Compiles = !Model.F.getSubprogram();
    return Name;
  }
  const DIGlobalVariable *Variable = Described[0]->getVariable();
  Name.Type = Variable->getType();
  // A namespace or a class is worth naming, and a function is not.
  if (!StringRef(Name.Text).ends_with("::" + Variable->getName().str()) ||
      StringRef(Name.Text).contains('('))
    Name.Text = Variable->getName();
  return Name;
}

std::optional<Named> SourceNames::name(Term Leaf) {
  std::optional<Named> Name = lookUp(Leaf);
  return Name && Name->isPlain() && !Name->isPrivate() ? Name : std::nullopt;
}

std::optional<Named> SourceNames::lookUp(Term Leaf) {
  if (auto Known = StandIns.find(Leaf); Known != StandIns.end())
    return Known->second.Name.Text.empty() ? std::nullopt
                                           : std::optional(Known->second.Name);
  if (!Model.symbol(Leaf).Source || Leaf.isFormula() || Depth >= MaxDepth)
    return std::nullopt;
  // The model learns more terms, and with them names, between two questions.
  if (Depth == 0)
    Composed.clear();
  std::pair Key(Leaf, Depth);
  if (auto Known = Composed.find(Key); Known != Composed.end())
    return Known->second;
  SaveAndRestore Deeper(Depth, Depth + 1);
  std::optional<Named> Name = compose(Leaf);
  if (Name && Name->Text.size() > MaxLength)
    Name.reset();
  return Composed[Key] = Name;
}

std::optional<Named> SourceNames::compose(Term Leaf) {
  const Symbol &Info = Model.symbol(Leaf);
  if (Leaf.op() == Op::Apply)
    return access(Leaf.operand(1), Info);
  if (const auto *Load = dyn_cast<LoadInst>(Info.Source))
    return access(Model.view(Load->getPointerOperand(), false), Info);
  if (!Info.Address.isNull())
    return access(Info.Address, Info);
  if (ghost::opOf(Info.Source) == ghost::Op::File)
    return access(Model.view(cast<User>(Info.Source)->getOperand(0), false),
                  Info);
  if (Info.Kind != Origin::Address)
    return nameOfValue(*Info.Source);
  std::optional<Named> Object = nameOfObject(*Info.Source);
  if (Object && !hasTag(canonical(Object->Type), {DW_TAG_array_type}))
    return Named{"&" + Object->Text};
  return Object;
}

} // namespace ant
