//===- Replacement.h - Rows in the place of the library ---------*- C++ -*-===//

#ifndef ANT_LIB_FRONTEND_LIBRARY_REPLACEMENT_H
#define ANT_LIB_FRONTEND_LIBRARY_REPLACEMENT_H

#include "Library/StandardLibrary.h"

namespace llvm {
class GlobalObject;
class Module;
} // namespace llvm

namespace ant::frontend {

using SourceFinder =
    llvm::function_ref<const clang::Decl *(const llvm::GlobalObject &)>;

/// Gives each function that \p Library hides the body of its row, or none.
/// Returns those functions.
llvm::DenseSet<const llvm::GlobalObject *>
replaceLibrary(llvm::Module &M, StandardLibrary &Library,
               SourceFinder SourceOf);

} // namespace ant::frontend

#endif // ANT_LIB_FRONTEND_LIBRARY_REPLACEMENT_H
