//===- Case.h - One model of a function, with its facts and names *- C++
//-*-===//

#ifndef ANT_LIB_ANALYSIS_CASE_H
#define ANT_LIB_ANALYSIS_CASE_H

#include "Explainer.h"

namespace ant {

/// The terms that one line of inquiry shares. Which witness a search finds
/// depends on the order in which terms were made, so each search has a case of
/// its own: its answer is then the same whatever else was analysed.
struct Case {
  Case(Program &Code, llvm::Function &F, SolverContext &Solvers,
       const llvm::Loop *Region)
      : Facts(Code, F, Terms, Solvers, Region), Model(Facts.Model) {}

  Explainer explain(const llvm::Loop &L, LoopResult &Result) {
    if (!Names)
      Names.emplace(Model);
    return {*Names, L, Result};
  }

  TermContext Terms;
  LoopFacts Facts;
  FunctionModel &Model;
  std::optional<SourceNames> Names;
};

} // namespace ant

#endif // ANT_LIB_ANALYSIS_CASE_H
