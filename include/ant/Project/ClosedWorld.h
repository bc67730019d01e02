//===- ClosedWorld.h - A program with only some ways in ---------*- C++ -*-===//

#ifndef ANT_PROJECT_CLOSEDWORLD_H
#define ANT_PROJECT_CLOSEDWORLD_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/STLFunctionalExtras.h"

#include <string>

namespace llvm {
class Function;
class GlobalObject;
class Module;
} // namespace llvm

namespace ant {

/// Whether \p Entries has the symbol of \p F, or its plain or qualified name.
bool isEntry(const llvm::Function &F, llvm::ArrayRef<std::string> Entries);

/// Gives internal linkage to each definition that is no entry, and of which
/// \p HasAllUsers holds. Without that test, the module is the whole program.
void closeWorld(
    llvm::Module &M, llvm::ArrayRef<std::string> Entries,
    llvm::function_ref<bool(llvm::GlobalObject &)> HasAllUsers = {});

} // namespace ant

#endif // ANT_PROJECT_CLOSEDWORLD_H
