//===- RecursionDecider.h - The verdict of a recursion ----------*- C++ -*-===//
///
/// \file
/// The claim is about one function: whether its calls can nest without end. The
/// rules for loops decide that on its stand-in. This picks the functions that
/// go into it, and withholds what holds only for those.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_DRIVER_RECURSIONDECIDER_H
#define ANT_LIB_ANALYSIS_DRIVER_RECURSIONDECIDER_H

#include "Recursion/CallCycles.h"

#include "ant/Analysis/LoopResult.h"
#include "ant/Analysis/Options.h"

#include <map>

namespace ant {

class DescentLoop;
class SolverContext;

class RecursionDecider {
public:
  RecursionDecider(PreparedModule &Code, const CallCycles &Cycles,
                   SolverContext &Solvers, const AnalysisOptions &Options)
      : Code(Code), Cycles(Cycles), Solvers(Solvers), Options(Options) {}

  LoopResult decide(llvm::Function &F);

private:
  const LoopResult &decideAlone(llvm::Function &F);
  LoopResult decideCycle(const FunctionList &Members, bool IsWhole);
  LoopResult decideLoop(const DescentLoop &Descent, Effort Most);
  FunctionList innerFunctions(llvm::Function &F);
  void proveByOthers(llvm::Function &F, LoopResult &Result);

  PreparedModule &Code;
  const CallCycles &Cycles;
  SolverContext &Solvers;
  const AnalysisOptions &Options;
  std::map<const llvm::Function *, LoopResult> Decided;
};

} // namespace ant

#endif // ANT_LIB_ANALYSIS_DRIVER_RECURSIONDECIDER_H
