//===- Summarize.cpp - The summary of private IR --------------------------===//

#include "Linking/Summarize.h"

#include "CodeGen/Origins.h"
#include "Linking/CodeDigest.h"

#include "ant/Analysis/Attributes.h"
#include "ant/Project/ProgramKeys.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/IR/Constants.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/InstrTypes.h"
#include "llvm/IR/Instructions.h"
#include "llvm/IR/Module.h"
#include "llvm/TargetParser/Triple.h"

using namespace llvm;

namespace ant::frontend {

using Kind = UnitSymbol::Kind;

static bool isForeign(const GlobalValue &Global) {
  const auto *F = dyn_cast<Function>(&Global);
  StringRef Name = Global.getName();
  // One program's `operator new` is not every program's.
  return (Global.isDeclaration() && !Global.hasExternalLinkage()) ||
         Name.starts_with("llvm.") || Name.starts_with("_Zn") ||
         Name.starts_with("_Zdl") || Name.starts_with("_Zda") ||
         hasMark(Global, Mark::System) ||
         (F &&
          (F->hasFnAttribute(SystemAttribute) ||
           (F->isDeclaration() && F->hasFnAttribute(BodyOmittedAttribute))));
}

static bool isPrivateMember(const GlobalValue &Global) {
  const auto *F = dyn_cast<Function>(&Global);
  const DISubprogram *Source = F ? F->getSubprogram() : nullptr;
  return Source && Source->getDeclaration() &&
         Source->getDeclaration()->isPrivate();
}

static Kind kindOf(const GlobalValue &Global) {
  if (const auto *Variable = dyn_cast<GlobalVariable>(&Global))
    return Variable->isConstant() || Variable->hasLocalLinkage()
               ? Kind::Constant
               : Kind::Variable;
  return isa<GlobalAlias>(Global) ? Kind::Alias : Kind::Function;
}

namespace {

class Summarizer {
public:
  Summarizer(Module &M, bool WithKeys) : M(M), WithKeys(WithKeys) {}

  std::string run() {
    for (GlobalValue &Global : M.global_values()) {
      if (!Global.hasName())
        Global.setName("ant.unnamed");
      Positions.try_emplace(&Global, Positions.size());
    }
    UnitSummary Unit;
    Triple Target(M.getTargetTriple());
    Unit.Machine = hashOf((Twine(Target.getArch()) + " " +
                           Twine(Target.getOS()) + " " + M.getDataLayoutStr())
                              .str());
    Unit.HasStartupCode = M.getNamedGlobal("llvm.global_ctors") != nullptr;
    for (const GlobalValue &Global : M.global_values())
      Unit.Symbols.push_back(describe(Global));
    return Unit.encode();
  }

private:
  uint64_t shapeOf(const GlobalValue &Global) {
    Type *Ty = Global.getValueType();
    if (!Ty->isFunctionTy())
      return Ty->isSized()
                 ? M.getDataLayout().getTypeAllocSize(Ty).getKnownMinValue()
                 : 0;
    // Clang may make up the type of a function that it only takes the address
    // of.
    return !Global.isDeclaration() ||
                   any_of(Global.uses(),
                          [](const Use &U) {
                            return isa<CallBase>(U.getUser()) &&
                                   cast<CallBase>(U.getUser())->isCallee(&U);
                          })
               ? Digests.of(*Ty)
               : 0;
  }

  void findUses(const GlobalValue &Global, UnitSymbol &S) {
    SmallSetVector<unsigned, 16> Calls;
    SmallSetVector<const Value *, 16> Constants(Global.value_op_begin(),
                                                Global.value_op_end());
    if (const auto *F = dyn_cast<Function>(&Global))
      for (const Instruction &I : instructions(*F))
        for (const Use &Operand : I.operands()) {
          if (isa<CallBase>(I) && cast<CallBase>(I).isCallee(&Operand) &&
              isa<Function>(Operand))
            Calls.insert(Positions.at(cast<Function>(Operand)));
          else if (isa<Constant>(Operand) && !isa<ConstantData>(Operand))
            Constants.insert(Operand);
        }
    S.Calls.assign(Calls.begin(), Calls.end());
    for (size_t I = 0; I < Constants.size(); ++I) {
      if (const auto *Named = dyn_cast<GlobalValue>(Constants[I]))
        S.Takes.push_back(Positions.at(Named));
      else if (const auto *Whole = dyn_cast<Constant>(Constants[I]))
        Constants.insert(Whole->value_op_begin(), Whole->value_op_end());
    }
  }

  /// A virtual table bears the key of each class that its objects start with.
  static void findClasses(const GlobalValue &Global, UnitSymbol &S) {
    auto Add = [](SmallVectorImpl<uint64_t> &Keys, const Metadata *Class) {
      if (const auto *Name = dyn_cast<MDString>(Class))
        if (uint64_t Key = hashOf(classKey(Name->getString()));
            !is_contained(Keys, Key))
          Keys.push_back(Key);
    };
    if (const auto *Table = dyn_cast<GlobalVariable>(&Global);
        Table && !S.IsForeign)
      for (const Metadata *Class : classesOf(*Table).Identifiers)
        Add(S.Keys, Class);
    else if (const auto *F = dyn_cast<Function>(&Global))
      for (const Instruction &I : instructions(*F))
        if (const MDNode *Class =
                isa<LoadInst>(I) ? I.getMetadata(ClassMetadata) : nullptr)
          Add(S.Classes, Class->getOperand(0));
  }

  UnitSymbol describe(const GlobalValue &Global) {
    UnitSymbol S;
    S.Name = Global.getName();
    S.Is = kindOf(Global);
    S.Bound = bindingOf(Global);
    S.HasBody = !Global.isDeclaration() && !isa<GlobalIFunc>(Global);
    S.IsPublic = S.Bound != Binding::Local && Global.hasDefaultVisibility() &&
                 !isPrivateMember(Global) && !hasMark(Global, Mark::System);
    S.IsForeign = isForeign(Global);
    S.Escapes = hasMark(Global, Mark::Escapes);
    S.Shape = shapeOf(Global);
    if (Global.isDeclaration())
      return S;
    S.Digest = Digests.ofDefinition(Global);
    findUses(Global, S);
    findClasses(Global, S);
    const auto *F = dyn_cast<Function>(&Global);
    S.Size = F ? F->getInstructionCount() : S.Takes.size();
    if (F && WithKeys && !S.IsForeign)
      for (const std::string &Key : keysOf(*F))
        if (Key != callerKey(symbolOfKey(Key)))
          S.Keys.push_back(hashOf(Key));
    return S;
  }

  Module &M;
  bool WithKeys;
  DenseMap<const GlobalValue *, unsigned> Positions;
  CodeDigests Digests;
};

} // namespace

std::string summarize(Module &M, bool WithKeys) {
  return Summarizer(M, WithKeys).run();
}

} // namespace ant::frontend
