//===- CallCycles.h - The recursions of a module ----------------*- C++ -*-===//
///
/// \file
/// A call through a pointer may run each function of its type whose address is
/// taken, and a virtual call each one of its type and slot.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_RECURSION_CALLCYCLES_H
#define ANT_LIB_ANALYSIS_RECURSION_CALLCYCLES_H

#include "ant/Project/CallGraph.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/DenseSet.h"

#include <optional>

namespace llvm {
class CallBase;
class Function;
class Module;
class Value;
} // namespace llvm

namespace ant {

class PreparedModule;

using FunctionList = std::vector<llvm::Function *>;

/// A call of what a slot holds in the table that an object points to.
struct VirtualCall {
  llvm::Value *Object;
  int64_t Slot;
};
std::optional<VirtualCall> asVirtualCall(const llvm::CallBase &Call);

/// For a call through a pointer.
bool mayRun(const llvm::CallBase &Call, const llvm::Function &Target);
/// Whether a virtual call that may run \p Target does so if its object is that
/// of \p Method, and of a class that overrides no more than it must.
bool isOverriderFor(const llvm::Function &Target, const llvm::Function &Method);

class CallCycles {
public:
  /// Also keeps the calls of each recursion from being inlined, so it must come
  /// before any inlining.
  explicit CallCycles(llvm::Module &M);

  /// All that \p F leads to and that lead back to it, with \p F first. Empty if
  /// it is not recursive.
  FunctionList recursionOf(const llvm::Function &F) const;
  /// The same for a shortest cycle that avoids \p Without.
  FunctionList
  shortestCycle(const llvm::Function &F,
                llvm::ArrayRef<llvm::Function *> Without = {}) const;
  /// Whether it takes no guess about a pointer to find \p F recursive.
  bool isPlainlyRecursive(const llvm::Function &F) const;
  /// Whether \p F may be entered again by more than the calls in view.
  bool hasHiddenWayBack(PreparedModule &Code, const llvm::Function &F) const;

private:
  void addCalls(llvm::Function &Caller, llvm::ArrayRef<llvm::Function *> Taken);
  FunctionList functionsAt(llvm::ArrayRef<unsigned> Positions) const;

  FunctionList Functions;
  llvm::DenseMap<const llvm::Function *, unsigned> Numbers;
  CallGraph Possible, Plain;
  /// The first gives the address of the second to code that is not in view.
  std::vector<std::pair<unsigned, unsigned>> HandedOut;
  std::vector<std::vector<unsigned>> Recursions;
  llvm::DenseMap<unsigned, size_t> RecursionOf;
};

} // namespace ant

#endif // ANT_LIB_ANALYSIS_RECURSION_CALLCYCLES_H
