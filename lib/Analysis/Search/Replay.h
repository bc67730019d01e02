//===- Replay.h - The check of a witness that a search has run --*- C++ -*-===//
///
/// \file
/// A search only proposes inputs. They count once the program has been run on
/// them again from its public function, on numbers alone, into a state that
/// Closure.h shows to be recurrent. That run also notes what the witness
/// consists of, and how far it relies on things that the program may not allow.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_SEARCH_REPLAY_H
#define ANT_LIB_ANALYSIS_SEARCH_REPLAY_H

#include "Search/Changes.h"
#include "ant/Analysis/LoopResult.h"

#include "llvm/ADT/SetVector.h"

#include <set>

namespace ant {

struct FloatHang;

struct Candidate {
  llvm::Function *Root;
  std::vector<Integer> Inputs;
  /// Which entry of the loop's function is to hang, and which entry of the loop
  /// in all.
  unsigned Activation, Visit;
  /// The state after Stem rounds is to come back after Period more.
  unsigned Stem, Period;
  /// The phis that the loop's exits depend on.
  llvm::ArrayRef<const llvm::PHINode *> Deciding;
};

/// A call that the hanging function, or one of its callees, has made.
struct CallRecord {
  const llvm::CallBase *Call;
  ObjectId Target;
  RunValue Result;
  /// The loop's own function makes it.
  bool IsDirect;
  /// For a callee with a body: its last branch that had a say in the result,
  /// and where that went.
  const llvm::BranchInst *Branch = nullptr;
  const llvm::BasicBlock *Taken = nullptr;
};

/// Gives a machine the inputs of a candidate, and keeps what a footprint needs.
class Replayer : public Supervisor {
public:
  explicit Replayer(const Candidate &Proposed)
      : Supervisor(Mode::Replay), Proposed(Proposed) {}

  /// Runs \p M to the visit of the loop that is to hang. False if it ends
  /// first.
  bool arrive(Machine &M);

  std::set<std::pair<Address, int64_t>> Reads;
  std::vector<CallRecord> Calls;

protected:
  const Candidate &Proposed;
  Machine *Runner = nullptr;

private:
  Integer given(unsigned Position, const Interval &Range) override {
    return Position < Proposed.Inputs.size() ? Proposed.Inputs[Position]
                                             : Range.nearestToZero();
  }
};

/// Runs \p M to the end of its next \p Count rounds.
bool goRound(Machine &M, unsigned Count);

struct HangingRun {
  /// At the entry of the function that hangs, and after the last round.
  Machine AtEntry, AtEnd;
  /// The ranges that were read before that function wrote to them.
  std::vector<std::pair<Address, int64_t>> Reads;
  /// Those from Repeated on are made again and again.
  std::vector<CallRecord> Calls;
  size_t Repeated = 0;
  unsigned Period = 1;
  /// A phi on which an exit depends, and which a step leaves as it was.
  const llvm::PHINode *Stalled = nullptr;
  /// What differs from one period to the next.
  std::vector<Change> Moving{};
  bool Overflows = false;
  Contract Excuse = Contract::None;
  /// What was replayed.
  Candidate Proposed{};
  /// The loads behind Reads.
  llvm::SetVector<const llvm::LoadInst *> Loads{};
  /// The loop copies a varying number of bytes out of an input.
  bool CopiesData = false;
  /// See Recurrence.
  bool Grows = false;
  /// Set if it is an orbit of floats that keeps the loop running.
  std::shared_ptr<const FloatHang> Floats{};
};

/// \p Outcome is for a trace.
std::optional<HangingRun> replay(RunContext &Context, const Candidate &Proposed,
                                 const char *&Outcome);
/// For a hang that \p Hangs can tell from the state that enters the loop. Its
/// first rounds are run too, as far as they can be, for what they read.
std::optional<HangingRun> replayUpTo(RunContext &Context,
                                     const Candidate &Proposed,
                                     llvm::function_ref<bool(Machine &)> Hangs);

} // namespace ant

#endif // ANT_LIB_ANALYSIS_SEARCH_REPLAY_H
