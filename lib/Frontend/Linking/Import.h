//===- Import.h - Adds code of other units to private IR --------*- C++ -*-===//

#ifndef ANT_LIB_FRONTEND_LINKING_IMPORT_H
#define ANT_LIB_FRONTEND_LINKING_IMPORT_H

#include "ant/Project/ProjectIndex.h"

#include "llvm/Support/Error.h"

namespace llvm {
class Module;
} // namespace llvm

namespace ant::frontend {

struct ImportRequest {
  /// Null if the unit is the whole project.
  ProjectIndex *Project = nullptr;
  UnitId Home = 0;
  /// All functions of the module will be looked at, and not only those that
  /// lead to its loops or are called by them.
  bool SeesAllOfHome = false;
  /// The keys whose bearers are wanted.
  llvm::ArrayRef<std::string> Keys;
  /// See AnalysisOptions::Entries.
  llvm::ArrayRef<std::string> Entries;
  /// Leave opaque those variadic functions of other units that can return, and
  /// whose results the module ignores.
  bool SkipsMessages = false;
};

/// Imports what the functions that are not ContextOnly need, and closes the
/// world if there are entries. The module must hold all that other units can
/// name, and it keeps the linkage contract of Termination.h.
llvm::Error importInto(llvm::Module &M, const ImportRequest &Wanted);

} // namespace ant::frontend

#endif // ANT_LIB_FRONTEND_LINKING_IMPORT_H
