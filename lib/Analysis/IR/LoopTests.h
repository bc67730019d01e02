//===- LoopTests.h - Where the body of a loop begins ------------*- C++ -*-===//
///
/// \file
/// `while (c) …` and `for (;;) { if (!c) break; … }` are one graph, and the
/// names of blocks may be gone. But a front end lays the code out in the order
/// of the text: a condition leaves for a block behind the whole loop, and a
/// `break` for one in the middle of it. In doubt no test is marked, which
/// claims less.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_IR_LOOPTESTS_H
#define ANT_LIB_ANALYSIS_IR_LOOPTESTS_H

#include "llvm/IR/Instructions.h"

namespace llvm {
class DominatorTree;
class Function;
class Loop;
class LoopInfo;
} // namespace llvm

namespace ant {

/// Puts TestMetadata on the branch that guards each loop's body.
void markLoopTests(llvm::Function &F, const llvm::LoopInfo &Loops,
                   const llvm::DominatorTree &Dominators);

/// The block that ends the condition of a `while` or `for`, if \p L is one.
const llvm::BasicBlock *bodyTestOf(const llvm::Loop &L,
                                   const llvm::DominatorTree &Dominators);

/// The comparison that decides whether a block leaves a loop.
struct ExitTest {
  /// Null if no comparison does.
  const llvm::ICmpInst *Test = nullptr;
  /// The loop goes on while this holds of the operands.
  llvm::CmpInst::Predicate Stays = llvm::CmpInst::BAD_ICMP_PREDICATE;
};
ExitTest exitTestOf(const llvm::Loop &L, const llvm::BasicBlock &Exiting);

} // namespace ant

#endif // ANT_LIB_ANALYSIS_IR_LOOPTESTS_H
