//===- CallGraph.h - The cycles in a graph of calls -------------*- C++ -*-===//
///
/// \file
/// The functions are numbers, so that the AST, the IR and a project's index can
/// all be read into it.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_PROJECT_CALLGRAPH_H
#define ANT_PROJECT_CALLGRAPH_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/STLFunctionalExtras.h"
#include "llvm/ADT/SmallVector.h"

#include <vector>

namespace ant {

/// A recursion is followed whole if it has at most so many functions. Of a
/// larger one only the shortest cycle through a function is searched for a
/// hang, up to the second length.
inline constexpr size_t MaxRecursionSize = 12, MaxCycleLength = 6;

/// The reason for `unknown` beyond those limits.
inline constexpr const char *LargeRecursionReason = "large-recursion";
inline constexpr const char *LargeRecursionText =
    "its functions are too many, too large or too irregular to be followed";

class CallGraph {
public:
  void addCall(unsigned Caller, unsigned Callee);
  llvm::ArrayRef<unsigned> calleesOf(unsigned Caller) const;

  /// The largest sets of functions that all lead to each other, each sorted. A
  /// function by itself is one only if it calls itself.
  std::vector<std::vector<unsigned>> recursions() const;
  /// It begins with \p Start, and has only functions that \p MayPass. Empty if
  /// there is none.
  std::vector<unsigned>
  shortestCycle(unsigned Start,
                llvm::function_ref<bool(unsigned)> MayPass) const;

private:
  std::vector<llvm::SmallVector<unsigned, 2>> Callees;
};

} // namespace ant

#endif // ANT_PROJECT_CALLGRAPH_H
