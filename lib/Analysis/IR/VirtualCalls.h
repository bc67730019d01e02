//===- VirtualCalls.h - Calls on objects whose class is known ---*- C++ -*-===//
///
/// \file
/// In `Halver h; Step &s = h; while (n > 0) n = s.next(n);` the constructor has
/// stored the address of a constant table in the object. If the functions of
/// that table, and all else on the way, leave that pointer alone, then by
/// induction each call runs `Halver::next`.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_IR_VIRTUALCALLS_H
#define ANT_LIB_ANALYSIS_IR_VIRTUALCALLS_H

#include "IR/CallTargets.h"

namespace llvm {
class GlobalVariable;
class Metadata;
class Module;
} // namespace llvm

namespace ant {

/// Like targetsOf, and for such calls too. It asks for write summaries, and the
/// call's function must have its callees inlined.
CallTargets targetsInContext(PreparedModule &Code, const llvm::CallBase &Call);

/// Where the table pointer of an object of some class points.
struct ClassTable {
  const llvm::GlobalVariable *Table;
  int64_t Offset;
};

/// The program's classes that can be called as \p Class, by their names.
llvm::SmallVector<ClassTable> implementationsOf(const llvm::Module &M,
                                                const llvm::Metadata &Class);
/// Whether \p F may take an object of a narrower class for one of \p Class.
bool convertsTo(const llvm::Function &F, const llvm::Metadata &Class);

} // namespace ant

#endif // ANT_LIB_ANALYSIS_IR_VIRTUALCALLS_H
