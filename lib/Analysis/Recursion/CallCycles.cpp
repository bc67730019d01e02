//===- CallCycles.cpp - The recursions of a module ------------------------===//

#include "Recursion/CallCycles.h"

#include "IR/PreparedModule.h"
#include "IR/Recursion.h"
#include "ant/Analysis/Attributes.h"
#include "ant/Analysis/VirtualAttributes.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace ant {

std::optional<VirtualCall> asVirtualCall(const CallBase &Call) {
  auto *Entry = dyn_cast<LoadInst>(Call.getCalledOperand());
  if (!Entry)
    return std::nullopt;
  const DataLayout &Layout = Call.getDataLayout();
  int64_t Offset = 0;
  auto *Table = dyn_cast<LoadInst>(GetPointerBaseWithConstantOffset(
      Entry->getPointerOperand(), Offset, Layout));
  if (!Table || !is_contained(Call.args(), Table->getPointerOperand()))
    return std::nullopt;
  return VirtualCall{Table->getPointerOperand(),
                     Offset / Layout.getPointerSize()};
}

static const DISubprogram *declarationOf(const Function &F) {
  return F.getSubprogram() ? F.getSubprogram()->getDeclaration() : nullptr;
}

static bool isDestructor(const Function &F) {
  StringRef Name = F.getName();
  return Name.starts_with("_Z") &&
         (Name.ends_with("D0Ev") || Name.ends_with("D1Ev") ||
          Name.ends_with("D2Ev"));
}

static std::optional<int64_t> slotOf(const Function &F) {
  if (F.hasFnAttribute(SlotAttribute))
    return F.getFnAttributeAsParsedInteger(SlotAttribute);
  const DISubprogram *Declared = declarationOf(F);
  if (Declared && Declared->getVirtuality() != 0 && !isDestructor(F))
    return Declared->getVirtualIndex();
  return std::nullopt;
}

bool mayRun(const CallBase &Call, const Function &Target) {
  if (Call.getFunctionType() != Target.getFunctionType())
    return false;
  std::optional<int64_t> Slot = slotOf(Target);
  std::optional<VirtualCall> Virtual = asVirtualCall(Call);
  return Slot && Virtual ? *Slot == Virtual->Slot : Target.hasAddressTaken();
}

bool isOverriderFor(const Function &Target, const Function &Method) {
  if (!slotOf(Target) || &Target == &Method)
    return slotOf(Target).has_value();
  if (Target.hasFnAttribute(SlotAttribute))
    return Target.hasFnAttribute(ClassAttribute) &&
           Target.getFnAttribute(ClassAttribute) ==
               Method.getFnAttribute(ClassAttribute);
  return declarationOf(Method) &&
         declarationOf(Method)->getScope() == declarationOf(Target)->getScope();
}

void CallCycles::addCalls(Function &Caller, ArrayRef<Function *> Taken) {
  SmallSetVector<unsigned, 8> Called, Guessed;
  unsigned Own = Numbers[&Caller];
  for (Instruction &I : instructions(Caller)) {
    auto *Call = dyn_cast<CallBase>(&I);
    Function *Callee = Call ? Call->getCalledFunction() : nullptr;
    for (const Use &Operand : I.operands()) {
      auto Named = isa<Function>(Operand)
                       ? Numbers.find(cast<Function>(Operand))
                       : Numbers.end();
      if (Named == Numbers.end())
        continue;
      if (Callee && Call->isCallee(&Operand)) {
        Called.insert(Named->second);
      } else if (!Callee || !hasUsableBody(*Callee)) {
        Guessed.insert(Named->second);
        HandedOut.emplace_back(Own, Named->second);
      }
    }
    if (Call && Call->isIndirectCall())
      for (Function *Target : Taken)
        if (mayRun(*Call, *Target))
          (isOverriderFor(*Target, Caller) ? Called : Guessed)
              .insert(Numbers[Target]);
  }
  for (unsigned Callee : Called)
    Plain.addCall(Own, Callee);
  Called.set_union(Guessed);
  for (unsigned Callee : Called)
    Possible.addCall(Own, Callee);
}

CallCycles::CallCycles(Module &M) {
  FunctionList Taken;
  for (Function &F : M)
    if (hasUsableBody(F))
      Functions.push_back(&F);
  // The order in the module depends on what else was compiled.
  sort(Functions, [](const Function *A, const Function *B) {
    return A->getName() < B->getName();
  });
  for (Function *F : Functions) {
    Numbers.try_emplace(F, Numbers.size());
    if (F->hasAddressTaken() || slotOf(*F))
      Taken.push_back(F);
  }
  for (Function *F : Functions)
    addCalls(*F, Taken);

  Recursions = Possible.recursions();
  for (auto [Index, Members] : enumerate(Recursions))
    for (unsigned Member : Members)
      RecursionOf[Member] = Index;
  for (const std::vector<unsigned> &Members : Recursions) {
    if (Members.size() > MaxRecursionSize)
      continue;
    FunctionList All = functionsAt(Members);
    for (Function *Member : All) {
      Member->addFnAttr(RecursiveAttribute);
      for (Instruction &I : instructions(*Member))
        if (auto *Call = dyn_cast<CallBase>(&I);
            Call && is_contained(All, Call->getCalledFunction()))
          Call->addFnAttr(Attribute::get(M.getContext(), RecursiveAttribute));
    }
  }
}

FunctionList CallCycles::functionsAt(ArrayRef<unsigned> Positions) const {
  FunctionList Found;
  for (unsigned Position : Positions)
    Found.push_back(Functions[Position]);
  return Found;
}

FunctionList CallCycles::recursionOf(const Function &F) const {
  if (!Numbers.contains(&F) || !RecursionOf.contains(Numbers.at(&F)))
    return {};
  FunctionList Members =
      functionsAt(Recursions[RecursionOf.at(Numbers.at(&F))]);
  std::swap(Members.front(), *find(Members, &F));
  return Members;
}

FunctionList CallCycles::shortestCycle(const Function &F,
                                       ArrayRef<Function *> Without) const {
  auto MayPass = [&](unsigned Next) {
    return RecursionOf.contains(Next) &&
           !is_contained(Without, Functions[Next]);
  };
  std::vector<unsigned> Cycle = Plain.shortestCycle(Numbers.at(&F), MayPass);
  return functionsAt(
      Cycle.empty() ? Possible.shortestCycle(Numbers.at(&F), MayPass) : Cycle);
}

bool CallCycles::isPlainlyRecursive(const Function &F) const {
  return !recursionOf(F).empty() &&
         !Plain
              .shortestCycle(
                  Numbers.at(&F),
                  [&](unsigned Next) { return RecursionOf.contains(Next); })
              .empty();
}

/// Whether \p Call may lead to one of \p Members though no edge says so.
static bool mayLeadBack(PreparedModule &Code, const CallBase &Call,
                        ArrayRef<const Function *> Members) {
  if (const auto *Callee = dyn_cast<Function>(
          Call.getCalledOperand()->stripPointerCastsAndAliases()))
    return !hasUsableBody(*Callee) && !isExternal(*Callee) &&
           !Callee->isIntrinsic() &&
           !Callee->hasFnAttribute(AlwaysReturnsAttribute);
  if (Call.isInlineAsm() || !targetsOf(Code, Call).empty())
    return false;
  // Code that was left out may have taken the address of a function.
  return !Code.callees().isOpaque(Call) ||
         any_of(Members, [&](const Function *Member) {
           return Member->getFunctionType() == Call.getFunctionType() &&
                  !slotOf(*Member) && !Member->hasAddressTaken() &&
                  (!Member->hasLocalLinkage() || isDestructor(*Member));
         });
}

bool CallCycles::hasHiddenWayBack(PreparedModule &Code,
                                  const Function &F) const {
  if (!Numbers.contains(&F))
    return true;
  FunctionList Recursion = recursionOf(F);
  std::vector<const Function *> Members(Recursion.begin(), Recursion.end());
  if (any_of(HandedOut, [&](std::pair<unsigned, unsigned> Edge) {
        return is_contained(Members, Functions[Edge.first]) &&
               is_contained(Members, Functions[Edge.second]);
      }))
    return true;
  Members.push_back(&F);
  SetVector<unsigned> Reached;
  Reached.insert(Numbers.at(&F));
  for (size_t Next = 0; Next < Reached.size(); ++Next) {
    Function &Callee = *Functions[Reached[Next]];
    Code.promote(Callee);
    for (const Instruction &I : instructions(Callee))
      if (isa<CallBase>(I) && mayLeadBack(Code, cast<CallBase>(I), Members))
        return true;
    Reached.set_union(Possible.calleesOf(Reached[Next]));
  }
  return false;
}

} // namespace ant
