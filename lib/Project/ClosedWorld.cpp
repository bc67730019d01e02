//===- ClosedWorld.cpp - A program with only some ways in -----------------===//

#include "ant/Project/ClosedWorld.h"

#include "ant/Project/ProgramKeys.h"

#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace ant {

bool isEntry(const Function &F, ArrayRef<std::string> Entries) {
  if (is_contained(Entries, withoutRenaming(F.getName())))
    return true;
  std::string Name;
  for (const DIScope *Scope = F.getSubprogram();
       Scope && !isa<DIFile, DICompileUnit>(Scope); Scope = Scope->getScope()) {
    StringRef Part = Scope->getName();
    if (!Part.starts_with("operator"))
      Part = Part.split('<').first;
    Name.insert(0, Part.str() + (Name.empty() ? "" : "::"));
    if (is_contained(Entries, Name))
      return true;
  }
  return false;
}

void closeWorld(Module &M, ArrayRef<std::string> Entries,
                function_ref<bool(GlobalObject &)> HasAllUsers) {
  for (GlobalObject &Defined : M.global_objects()) {
    const auto *F = dyn_cast<Function>(&Defined);
    if (Defined.isDeclaration() || Defined.hasAppendingLinkage() ||
        Defined.hasSection() ||
        (Defined.isInterposable() && !Defined.hasCommonLinkage()))
      continue;
    if (F && isEntry(*F, Entries)) {
      Defined.setLinkage(GlobalValue::ExternalLinkage);
    } else if (!Defined.hasLocalLinkage() &&
               (!HasAllUsers || HasAllUsers(Defined))) {
      Defined.setComdat(nullptr);
      Defined.setLinkage(GlobalValue::InternalLinkage);
    }
  }
}

} // namespace ant
