//===- WitnessChecker.h - Running the model on numbers ----------*- C++ -*-===//
///
/// \file
/// Every witness passes through here, wherever it came from. The function is
/// run from its entry on the given inputs, in three-valued logic, so that no
/// unknown value can help it along. It must reach the loop without overflow,
/// and there repeat a state or enter a set that it cannot leave. A caller is
/// run in the same way, up to its call.
///
/// In `for (i = 0; i < n; i += step)`, n = 1 and step = 0 give the states 0, 0.
/// Behind `if (u > 0)` with u unknown, the same inputs are refused.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_WITNESS_WITNESSCHECKER_H
#define ANT_LIB_ANALYSIS_WITNESS_WITNESSCHECKER_H

#include "Model/LoopFacts.h"
#include "Rules/Affine.h"
#include "Witness/Consistency.h"

namespace ant {

/// What a run has taken from outside its function.
struct Footprint {
  /// The inputs that were read; of the fills, those that a whole range needs.
  Inputs Needed;
  Assumptions Assumed;
};

/// What must hold when a call is made.
struct Arrival {
  const llvm::CallBase *Call;
  Term Goal;
  /// What the callee has assumed. Each text starts at that one of Starts.
  Assumptions Assumed;
  std::vector<Term> Starts;
};

struct WitnessRun : Footprint {
  /// The loop that was run, and its states from the first on.
  Transition Slice;
  Trace States;
  /// The number of states in the cycle that ends the trace, or 0.
  size_t CycleLength = 0;
  bool Overflows = false;
  /// The results of calls matter only up to the last of States.
  bool OutlastsChoices = false;
  /// The fills cover 2^32 addresses or so.
  bool NeedsHugeObject = false;
  /// The values of the terms that WitnessChecker::observe named.
  TermMap<Integer> Observed;
  /// The calls that were followed to its function, the innermost first.
  std::vector<LoopFacts::CallSite> Callers{};

  /// For a debugger.
  void dump() const;
};

class WitnessChecker {
public:
  /// \p Target is the loop that is to hang, or null for arrive().
  WitnessChecker(LoopFacts &Facts, const llvm::Loop *Target, NondetChoices Free,
                 EndsTest Ends);

  /// \p Inner is what is known about the loops inside the target.
  void setInnerFacts(Term Inner) { InnerFacts = Inner; }
  /// Says that the target is exactly this loop, whose engine then decides.
  void setAffine(AffinePath &Whole) { Affine = &Whole; }
  /// Asks for the values of these invariants in each WitnessRun.
  void observe(std::vector<Term> Terms) { Watched = std::move(Terms); }
  /// Looks for the overflow of this state variable instead of a hang.
  void seekOverflowOf(Term Variable) { Overflowing = Variable; }

  std::optional<WitnessRun> run(Solver &S, const Inputs &Given);
  std::optional<Footprint> arrive(Solver &S, const Inputs &Given,
                                  const Arrival &Wanted);
  /// A loop that the last run did not get past, or null.
  const llvm::Loop *blocker() const { return Blocker; }

private:
  class Frame;
  class Run;

  std::optional<WitnessRun> attempt(Solver &S, const Inputs &Given,
                                    const Arrival *Wanted);

  LoopFacts &Facts;
  const llvm::Loop *Target;
  AffinePath *Affine = nullptr;
  NondetChoices Free;
  EndsTest Ends;
  Term InnerFacts, Overflowing;
  std::vector<Term> Watched;
  const llvm::Loop *Blocker = nullptr;
  /// The variables of each loop that runs have needed so far.
  std::map<const llvm::Loop *, std::shared_ptr<const Transition>> Slices;
  std::map<const llvm::BasicBlock *, Term> PathConditions;
};

} // namespace ant

#endif // ANT_LIB_ANALYSIS_WITNESS_WITNESSCHECKER_H
