//===- Refuter.h - From a hang to a finding ---------------------*- C++ -*-===//

#ifndef ANT_LIB_ANALYSIS_REFUTER_H
#define ANT_LIB_ANALYSIS_REFUTER_H

#include "Case.h"
#include "HangSearch.h"
#include "ant/Analysis/Termination.h"

namespace ant {

/// Searches one loop for hangs, says which contract excuses them, and fills the
/// result with their evidence. Each method returns whether it found one.
class Refuter {
public:
  Refuter(Case &Own, const llvm::Loop &L, Executor::EndsTest Ends,
          const AnalysisOptions &Options, LoopResult &Result)
      : Own(Own), Model(Own.Model), L(L), Ends(std::move(Ends)),
        Options(Options), Result(Result) {}

  bool hasMultipliedCounter();
  /// With modest inputs, and whatever opaque calls in the loop return.
  bool findOrdinaryHang();
  /// With extreme inputs, or with chosen results of calls.
  bool findExcusedHang();
  /// From a state that may be out of reach. It gives only a precondition.
  bool findDetachedHang();
  /// For a loop that terminates in the integers.
  bool findOverflow();

private:
  HangSearch search(Freedom Free, bool Modest) {
    return {Own.Facts, L, Free, Modest, Options.ExplainHangs, Ends};
  }
  bool isRange();
  bool isChecked(const Hang &Found);
  Transition returning(const Transition &T);
  void report(const Hang &Found, Contract Excuse);
  Precondition addPrecondition(const Hang &Found);

  Case &Own;
  FunctionModel &Model;
  const llvm::Loop &L;
  Executor::EndsTest Ends;
  const AnalysisOptions &Options;
  LoopResult &Result;
};

} // namespace ant

#endif // ANT_LIB_ANALYSIS_REFUTER_H
