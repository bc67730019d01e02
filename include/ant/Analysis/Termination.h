//===- Termination.h - Verdicts for the loops of a module -------*- C++ -*-===//
///
/// \file
/// The one analysis behind every entry point.
///
/// It reads the module with LLVM's own meaning. In particular, a function or a
/// global with local linkage has no uses beyond those in the module, so a
/// producer that leaves users out must give it external linkage. Attributes.h
/// lets a producer say more.
///
/// Names and types come from debug information where there is any, and are
/// used for wording only: they never change a verdict.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_ANALYSIS_TERMINATION_H
#define ANT_ANALYSIS_TERMINATION_H

#include "ant/Analysis/Attributes.h"
#include "ant/Analysis/LoopResult.h"
#include "ant/Analysis/Options.h"

#include <functional>
#include <memory>
#include <vector>

namespace llvm {
class BasicBlock;
class Function;
class Module;
} // namespace llvm

namespace ant {

class SolverContext;

/// Holds what is costly to set up, and makes it on first use. One analyzer
/// serves any number of modules, on one thread at a time.
class Analyzer {
public:
  Analyzer();
  ~Analyzer();

  /// One result for each loop, by function and then in source order, and then
  /// one for each recursive function. A filter asks for the latter by accepting
  /// the function's entry block. The module is simplified in place, so it must
  /// be a private copy.
  std::vector<LoopResult> analyze(llvm::Module &Private,
                                  const AnalysisOptions &Options);

private:
  std::unique_ptr<SolverContext> Solvers;
};

} // namespace ant

#endif // ANT_ANALYSIS_TERMINATION_H
