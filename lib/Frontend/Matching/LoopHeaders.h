//===- LoopHeaders.h - The loop headers that Clang has made -----*- C++ -*-===//

#ifndef ANT_LIB_FRONTEND_MATCHING_LOOPHEADERS_H
#define ANT_LIB_FRONTEND_MATCHING_LOOPHEADERS_H

#include "CodeGen/PrivateIR.h"
#include "ant/Frontend/LoopAnalyzer.h"

#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/SmallVector.h"

#include <optional>
#include <vector>

namespace llvm {
class BasicBlock;
class Function;
} // namespace llvm

namespace ant::frontend {

struct SourceLoop;

/// A line and a column, as debug information has them.
using Position = std::pair<unsigned, unsigned>;

/// A block that an edge goes back to, seen before the analysis changes it.
struct LoopHeader {
  const llvm::BasicBlock *Block = nullptr;
  unsigned Index = 0;
  /// The loop's keyword, if Clang recorded one.
  std::optional<Position> Keyword;
  /// Where the jumps back stand, and the jump into a loop statement.
  llvm::SmallVector<Position, 1> Jumps;
  /// Null until it has been matched.
  const SourceLoop *Loop = nullptr;
  /// Clang made the loop up, to construct or destroy an array.
  bool Implicit = false;
  /// It comes from a loop statement, not from a label.
  bool Structured = false;
};

/// In the order of the blocks, which is the preorder of the source.
std::vector<LoopHeader> findLoopHeaders(const llvm::Function &F);

/// The results of the loops that the blocks in \p Asked head.
std::vector<LoopResult>
analyzeHeaders(const llvm::DenseSet<const llvm::BasicBlock *> &Asked,
               llvm::Module &M, LoopAnalyzer &Analysis,
               AnalysisOptions Options);

/// Takes the recursions out of \p Wanted, and gives each by the symbols of its
/// function. Their entry blocks go into \p Asked.
llvm::StringMap<const SourceLoop *>
askForRecursions(std::vector<const SourceLoop *> &Wanted, const PrivateIR &IR,
                 llvm::DenseSet<const llvm::BasicBlock *> &Asked);

} // namespace ant::frontend

#endif // ANT_LIB_FRONTEND_MATCHING_LOOPHEADERS_H
