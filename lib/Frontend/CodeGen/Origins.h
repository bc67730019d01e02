//===- Origins.h - How the source links each symbol -------------*- C++ -*-===//
///
/// \file
/// Private IR gives external linkage to all that has users elsewhere. To link
/// two such modules, one must know what the linkage was.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_FRONTEND_CODEGEN_ORIGINS_H
#define ANT_LIB_FRONTEND_CODEGEN_ORIGINS_H

#include "ant/Project/UnitSummary.h"

namespace llvm {
class GlobalObject;
class GlobalValue;
} // namespace llvm

namespace ant::frontend {

enum class Mark : uint8_t {
  /// See Binding.
  Local,
  Shared,
  Repeatable,
  /// A system header defines it.
  System,
  /// See UnitSymbol::Escapes.
  Escapes,
  /// It comes from another unit.
  Imported,
};

void addMark(llvm::GlobalObject &Global, Mark Which);
bool hasMark(const llvm::GlobalValue &Global, Mark Which);

/// Marks \p Global with the linkage that it has now.
void keepBinding(llvm::GlobalObject &Global);
Binding bindingOf(const llvm::GlobalValue &Global);

} // namespace ant::frontend

#endif // ANT_LIB_FRONTEND_CODEGEN_ORIGINS_H
