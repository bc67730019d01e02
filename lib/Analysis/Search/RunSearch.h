//===- RunSearch.h - A search for inputs on which a run hangs ---*- C++ -*-===//
///
/// \file
/// It runs the function with variables for its inputs, steers each branch
/// towards the loop's next round, and keeps the other sides for later, the
/// least tried first. After each round it asks the solver for inputs with which
/// that round has changed nothing. Whatever it finds goes to Replay.h.
///
/// For `while (room) room -= show(at, room);` one path through `show` has
/// `room < 6` and returns 0, so the round changes nothing, and room = 1 hangs.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_SEARCH_RUNSEARCH_H
#define ANT_LIB_ANALYSIS_SEARCH_RUNSEARCH_H

#include "Search/Replay.h"
#include "Support/Budgets.h"

namespace ant {

/// A run, and what its values refer to.
struct FoundRun {
  std::unique_ptr<RunContext> Context;
  HangingRun Run;
};

/// Starts at \p Root. \p Leading are the functions from which calls lead to \p
/// L.
/// A \p Trace gets to hear how the paths have ended.
std::optional<FoundRun> searchRuns(PreparedModule &Code, SolverContext &Solvers,
                                   const llvm::Loop &L, llvm::Function &Root,
                                   llvm::ArrayRef<llvm::Function *> Leading,
                                   const budget::Runs &Limits,
                                   std::string *Trace,
                                   const HistoryRules *History = nullptr);

} // namespace ant

#endif // ANT_LIB_ANALYSIS_SEARCH_RUNSEARCH_H
