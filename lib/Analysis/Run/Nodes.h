//===- Nodes.h - Lists, sets and maps in a run ------------------*- C++ -*-===//
///
/// \file
/// Their nodes lie in an array, those of a set or map in any order. A node that
/// comes at the end, or goes at either end, leaves the others where they are.
/// Any other change moves them all to a new array, and the run stops if an
/// iterator or a reference into the old one is used again.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_RUN_NODES_H
#define ANT_LIB_ANALYSIS_RUN_NODES_H

#include "Run/Machine.h"

namespace ant {

// \p Given are the operands of ghost::Op::Walk, Relink and Seek.
RunValue walkNodes(Machine &M, llvm::ArrayRef<RunValue> Given);
RunValue relinkNodes(Machine &M, llvm::ArrayRef<RunValue> Given);
RunValue seekNode(Machine &M, const llvm::CallBase &Call,
                  llvm::ArrayRef<RunValue> Given);

} // namespace ant

#endif // ANT_LIB_ANALYSIS_RUN_NODES_H
