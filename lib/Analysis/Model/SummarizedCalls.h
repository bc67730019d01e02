//===- SummarizedCalls.h - Summaries at the calls of a function -*- C++ -*-===//
///
/// \file
/// Brings a callee's summary into the terms of its caller. Parameters become
/// the arguments, memory on entry becomes a read before the call, and all else
/// becomes unknown values of the call's block, which the result and the cells
/// of that call share.
///
/// If `take(left)` returns r with `r >= 1 && r <= left`, then in
/// `while (n > 0) n -= take(n);` the result is an unknown u, with the fact
/// `u >= 1 && u <= n`. That holds only where the call was made and has
/// returned, so LoopFacts guards it.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_MODEL_SUMMARIZEDCALLS_H
#define ANT_LIB_ANALYSIS_MODEL_SUMMARIZEDCALLS_H

#include "IR/CallTargets.h"
#include "Model/MemoryModel.h"
#include "Model/Premises.h"

#include <map>
#include <optional>
#include <vector>

namespace ant {

class CalleeModel;
struct Obstacle;
struct ValueSummary;

class SummarizedCalls {
public:
  SummarizedCalls(FunctionModel &Model, ValueSummaries &Callees)
      : Callees(Callees), Model(Model) {}

  /// Improves on \p Plain, which is the result of \p Call without summaries.
  MachineValue resultOf(const llvm::CallBase &Call, const MachineValue &Plain);
  /// What \p Which holds once \p Call has returned, or null. \p Old gives what
  /// it held before.
  Term cellAfter(const llvm::CallBase &Call, const MemoryCell &Which,
                 llvm::function_ref<Term()> Old);

  struct CallFact {
    const llvm::CallBase *Call;
    Term Holds;
  };
  /// The facts that bear on the unknown values in \p Seeds, of the calls that
  /// \p Counts.
  std::vector<CallFact>
  factsAbout(std::vector<Term> Seeds,
             llvm::function_ref<bool(const llvm::CallBase &)> Counts);

  ValueSummaries &Callees;
  /// Null unless the model is for a proof under assumptions.
  Premises *Given = nullptr;

private:
  class Import;
  struct Site {
    CallTargets Targets;
    /// For each target, when it is the one that runs.
    std::vector<Term> Chosen;
    /// The caller's symbols for those of the callees.
    TermMap<Term> Copies;
  };

  Site &siteOf(const llvm::CallBase &Call);
  /// Joins what \p Bring makes of each target, or gives null if one has
  /// nothing.
  Term join(const llvm::CallBase &Call,
            llvm::function_ref<Term(Import &)> Bring);
  void addFact(const llvm::CallBase &Call, Term Holds, Term About);

  FunctionModel &Model;
  std::map<const llvm::CallBase *, Site> Sites;
  /// For the unknown values that calls bring in, and for no other symbols.
  TermMap<std::vector<CallFact>> Facts;
  /// Calls that read the same memory with the same arguments share a result.
  TermMap<Term> Results;
};

} // namespace ant

#endif // ANT_LIB_ANALYSIS_MODEL_SUMMARIZEDCALLS_H
