//===- DescentLoop.h - A recursion as a loop --------------------*- C++ -*-===//
///
/// \file
/// A recursion is endless if its calls nest without end. What a call does once
/// the one below it has returned plays no part in that. So each recursive call
/// becomes a jump to a copy of its callee, whose parameters are phis, and each
/// return leaves the loop. For
///
///   int ack(int m, int n) { … return ack(m - 1, ack(m, n - 1)); }
///
/// the outer call is a jump. The inner one is a choice: to jump, or to make the
/// call and go on. Every sequence of choices is one that the program follows,
/// so a proof must cover all, and a witness may take any.
///
/// The locals that stay in memory are allocated inside the loop, and so are new
/// objects in each round. What a call reads at once from its caller's locals is
/// passed in phis of its own, since the model cannot follow a moving address.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_RECURSION_DESCENTLOOP_H
#define ANT_LIB_ANALYSIS_RECURSION_DESCENTLOOP_H

#include "Recursion/CallCycles.h"

namespace llvm {
class BasicBlock;
} // namespace llvm

namespace ant {

/// Owns the stand-in (IR/Recursion.h) of the first of some functions.
class DescentLoop {
public:
  /// A witness takes the first recursive call that it meets; or the first that
  /// is no base case; or, from there on, heads for one of the later calls.
  enum : unsigned { FirstCall, PastBaseCases, FirstLaterCall };

  /// Whether these functions can be joined in one.
  static bool canJoin(PreparedModule &Code, const FunctionList &Members);

  /// Calls of other functions than \p Members stay calls. \p Inner run only
  /// below the first. The \p Variant says which calls a witness takes.

  DescentLoop(PreparedModule &Code, const FunctionList &Members,
              const FunctionList &Inner, unsigned Variant);
  DescentLoop(const DescentLoop &) = delete;
  DescentLoop &operator=(const DescentLoop &) = delete;
  ~DescentLoop();

  /// Whether each call gets a pointer from behind one that its caller got, so
  /// that only cyclic data can keep it going.
  bool followsLinks() const;

  llvm::Function *StandIn = nullptr;
  llvm::BasicBlock *Header = nullptr;
  /// The recursive calls that can follow another.
  unsigned LaterCalls = 0;
  /// No call of it makes more than one recursive call.
  bool IsLinear = true;
  /// For PastBaseCases: it differs from FirstCall.
  bool HasBaseCases = false;

private:
  PreparedModule &Code;
};

} // namespace ant

#endif // ANT_LIB_ANALYSIS_RECURSION_DESCENTLOOP_H
