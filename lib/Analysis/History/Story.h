//===- Story.h - What happens on the way to a hang --------------*- C++ -*-===//
///
/// \file
/// A search only proposes the inputs of a history. It counts once it has been
/// run on them again, on numbers alone, and that run notes what is worth
/// telling: the public calls, the last store to each piece of state that the
/// hang reads, and the calls that are under way when the loop's function is
/// entered.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_HISTORY_STORY_H
#define ANT_LIB_ANALYSIS_HISTORY_STORY_H

#include "Search/Replay.h"
#include "ant/Analysis/Scene.h"

namespace ant {

struct Story {
  struct Event {
    /// Null for a public call.
    const llvm::Instruction *At;
    /// Null for a store.
    const llvm::Function *Callee;
    /// The arguments, or the one value that is stored.
    std::vector<std::optional<llvm::APInt>> Values;
  };
  std::vector<Event> Events;
  /// The loads of state that nothing has stored to.
  std::vector<const llvm::LoadInst *> Unset;
  std::optional<Scene> Approach;
};

/// Runs \p Proposed up to its entry of the loop's function. There \p Arrive, if
/// it is given, stops the machine unless all is as it should be. Otherwise the
/// run goes on into the loop. \p Needed are the loads of state that matter.
std::optional<Story> tell(RunContext &Context, const Candidate &Proposed,
                          llvm::ArrayRef<const llvm::LoadInst *> Needed,
                          llvm::function_ref<void(Machine &)> Arrive = nullptr);

} // namespace ant

#endif // ANT_LIB_ANALYSIS_HISTORY_STORY_H
