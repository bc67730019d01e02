//===- CallerSearch.h - From a public function to a witness -----*- C++ -*-===//
///
/// \file
/// A function that only the program calls has no free inputs. A hang in it
/// counts only if some caller has been run up to its call, with each value that
/// the witness needs definitely in place, and that caller's caller in turn, up
/// to a function that outsiders can call.
///
///   static int stride;
///   static void cells(int n) { for (int i = 0; i < n; i += stride) {} }
///   void draw(int n, int s) { if (s >= 0) { stride = s; cells(n + 1); } }
///
/// The witness `n = 1, stride = 0` demands `n + 1 == 1 && s == 0` of `draw`.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_WITNESS_CALLERSEARCH_H
#define ANT_LIB_ANALYSIS_WITNESS_CALLERSEARCH_H

#include "Witness/WitnessChecker.h"

namespace ant {

class CallerSearch {
public:
  CallerSearch(SolverContext &Solvers, InputRange Extent, EndsTest Ends)
      : S(Solvers, budget::Callers, methodFor(Extent)), Extent(Extent),
        Ends(std::move(Ends)) {}

  /// Whether the program can call the function of \p Facts in such a way that
  /// \p Run, which ends at \p Last, happens.
  bool canHappen(LoopFacts &Facts, const Footprint &Run,
                 const llvm::BasicBlock &Last);
  /// After a success: the calls that it took, the innermost first.
  const std::vector<LoopFacts::CallSite> &chain() const { return Chain; }
  void renewBudget() { S.renew(budget::Callers); }

private:
  struct Demand;

  bool canHappen(LoopFacts &Facts, const Footprint &Run, Demand Wanted);
  bool tryCall(LoopFacts &Caller, const llvm::CallBase &Call,
               const FunctionModel &Callee, const Demand &Wanted);

  Solver S;
  InputRange Extent;
  EndsTest Ends;
  std::vector<LoopFacts::CallSite> Chain;
  /// The function whose loop is to hang.
  llvm::Function *Holder = nullptr;
};

} // namespace ant

#endif // ANT_LIB_ANALYSIS_WITNESS_CALLERSEARCH_H
