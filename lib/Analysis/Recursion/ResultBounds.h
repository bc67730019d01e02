//===- ResultBounds.h - Results of recursive functions ----------*- C++ -*-===//
///
/// \file
/// Where one recursive call gets the result of another, a proof needs to know
/// something of that result. Bounds are guessed from the parameters and
/// constants of each function, and those are kept that hold at its returns if
/// all that are kept hold for its calls. By induction on the depth, they hold
/// whenever it returns. For
///
///   int m(int n) { return n > 100 ? n - 10 : m(m(n + 11)); }
///
/// one is `m(n) >= n - 10`, so the outer call gets at least n + 1.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_RECURSION_RESULTBOUNDS_H
#define ANT_LIB_ANALYSIS_RECURSION_RESULTBOUNDS_H

#include "Recursion/CallCycles.h"

#include <map>

namespace ant {

class SolverContext;

class ResultBounds {
public:
  /// For the recursive functions whose results \p Members use. Those have their
  /// callees inlined.
  ResultBounds(PreparedModule &Code, SolverContext &Solvers,
               const FunctionList &Members);

  bool isEmpty() const;
  /// Puts an `llvm.assume` behind each call for each bound of its callee.
  void assumeIn(llvm::Function &StandIn) const;

  /// `Sign * (result - Parameter - Offset) >= 0`, in signed numbers.
  struct Bound {
    int64_t Sign, Offset;
    std::optional<unsigned> Parameter;
    /// It holds only if this parameter, times that sign, is not negative.
    std::optional<std::pair<unsigned, int64_t>> Guard;
  };

private:
  std::map<const llvm::Function *, std::vector<Bound>> Kept;
};

} // namespace ant

#endif // ANT_LIB_ANALYSIS_RECURSION_RESULTBOUNDS_H
