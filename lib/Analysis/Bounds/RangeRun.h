//===- RangeRun.h - Counts iterations in all runs at once -------*- C++ -*-===//
///
/// \file
/// With `entry`, the program is run from its ways in on ranges of values.
/// Input, and whatever else is not known, may be anything. Both sides of an
/// open branch are taken and merged where they meet, calls are entered, and a
/// loop goes round until no run is left in it. This is the abstract execution
/// of Gustafsson, Ermedahl, Sandberg and Lisper (RTSS 2006).
///
/// A loop that has had its share of the work is *widened*: its ranges grow
/// until a round stays inside them. The rounds that are left are then at most
/// the steps that a counter can take in its range. A call that is too costly is
/// *skipped*, and its callee is run later with unknown memory.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_BOUNDS_RANGERUN_H
#define ANT_LIB_ANALYSIS_BOUNDS_RANGERUN_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/DenseSet.h"

#include <optional>
#include <string>

namespace llvm {
class BasicBlock;
class Function;
class Module;
} // namespace llvm

namespace ant {

class PreparedModule;

struct RunCounts {
  static constexpr uint64_t Unbounded = UINT64_MAX;

  /// The most iterations of the loop that \p Header heads.
  std::optional<uint64_t> iterations(const llvm::BasicBlock &Header) const;
  /// The most calls of \p F that are under way at once.
  std::optional<uint64_t> depth(const llvm::Function &F) const;

  /// The functions that an entry leads to, and of which each call was run.
  llvm::DenseSet<const llvm::Function *> Covered;
  /// For those; what is missing is never reached.
  llvm::DenseMap<const llvm::BasicBlock *, uint64_t> Iterations;
  llvm::DenseMap<const llvm::Function *, uint64_t> Depths;
};

/// All functions must be promoted, and none inlined.
RunCounts countOnRanges(PreparedModule &Code, llvm::Module &M,
                        llvm::ArrayRef<std::string> Entries);

} // namespace ant

#endif // ANT_LIB_ANALYSIS_BOUNDS_RANGERUN_H
