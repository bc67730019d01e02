//===- LoopAnalyzer.h - The front end's door to the analysis ----*- C++ -*-===//
///
/// \file
/// The analysis and its libraries take longer to load than a small file takes
/// to compile. The front end therefore does not link them, and asks its host
/// for an analyzer only when a loop needs one.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_FRONTEND_LOOPANALYZER_H
#define ANT_FRONTEND_LOOPANALYZER_H

#include "ant/Analysis/Termination.h"

#include "llvm/Support/Error.h"

namespace ant {

class LoopAnalyzer {
public:
  virtual ~LoopAnalyzer() = default;

  /// See Analyzer::analyze().
  virtual std::vector<LoopResult> analyze(llvm::Module &Private,
                                          const AnalysisOptions &Options) = 0;
};

using AnalyzerFactory = llvm::Expected<std::unique_ptr<LoopAnalyzer>> (*)();

} // namespace ant

#endif // ANT_FRONTEND_LOOPANALYZER_H
