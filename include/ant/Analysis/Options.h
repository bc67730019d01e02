//===- Options.h - What the analysis is asked for ---------------*- C++ -*-===//

#ifndef ANT_ANALYSIS_OPTIONS_H
#define ANT_ANALYSIS_OPTIONS_H

#include "ant/Analysis/Assumption.h"

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace llvm {
class BasicBlock;
class Function;
} // namespace llvm

namespace ant {

/// How much the caller wants to know. A lower effort gives the same hangs as a
/// higher one, within its scope, and `unknown` for what it did not look at.
enum class Effort : uint8_t {
  /// Hangs and overflows that no contract excuses.
  LikelyHangs,
  /// All hangs.
  AllHangs,
  /// A verdict for every loop.
  Proofs,
};

/// How much of the code that makes a function's state the module holds.
enum class Sight : uint8_t {
  /// Its callers and callees. A hang that needs more gets LoopResult::RestsOn.
  Function,
  /// All of its file.
  File,
  /// Also all that other files have of LoopResult::RestsOn.
  Project,
};

struct AnalysisOptions {
  Effort Wanted = Effort::Proofs;
  /// If not set, a hang gets its excuse and nothing more: no words, no
  /// precondition, and `may-diverge` even where it `diverges`. The loops that
  /// follow it in its function are not looked at.
  bool ExplainHangs = true;
  /// Fill LoopResult::Model.
  bool DescribeModels = false;
  /// If set, only the loops whose header it accepts are analysed and get a
  /// result.
  std::function<bool(const llvm::BasicBlock &)> Filter;
  /// The budgets of `effort=deep`, which are too large for every build. They
  /// only turn `unknown` into a verdict.
  bool IsDeep = false;
  /// Send every query to Z3, as a second opinion on the project's own search.
  bool Z3Only = false;
  /// If set, the loops of each function that it accepts get LoopResult::Trace.
  std::function<bool(const llvm::Function &)> Traces;
  Sight Sees = Sight::Function;
  /// If there are any, only these functions, and those whose address escapes,
  /// are called from outside, and globals start as they are initialised.
  std::vector<std::string> Entries{};
  /// What proofs may use.
  AssumptionSet Granted{};
};

} // namespace ant

#endif // ANT_ANALYSIS_OPTIONS_H
