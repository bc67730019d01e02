//===- BuiltLists.h - Lists that are made in view ---------------*- C++ -*-===//
///
/// \file
/// Collects every pointer to the nodes that a loop walks, from their allocation
/// on and through calls. If none gets out of sight, all stores to their links
/// are known. A store closes no cycle if no link leads to its node yet, if none
/// leads on from its target, or if it puts a new node between two others.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_ASSUME_BUILTLISTS_H
#define ANT_LIB_ANALYSIS_ASSUME_BUILTLISTS_H

#include "llvm/ADT/ArrayRef.h"

namespace llvm {
class Loop;
class MemoryLocation;
} // namespace llvm

namespace ant {

class PreparedModule;

/// Whether \p Links, which \p L reads, can never form a cycle. Unless \p
/// IsRelinkingSafe says that its stores are known to be harmless, it must set
/// none.
bool isBuiltWithoutCycle(PreparedModule &Code, const llvm::Loop &L,
                         llvm::ArrayRef<llvm::MemoryLocation> Links,
                         bool IsRelinkingSafe);

} // namespace ant

#endif // ANT_LIB_ANALYSIS_ASSUME_BUILTLISTS_H
