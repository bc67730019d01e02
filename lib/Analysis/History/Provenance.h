//===- Provenance.h - Whether someone can bring a hang about ----*- C++ -*-===//
///
/// \file
/// A verdict is about a function and any caller. A warning should be about what
/// a user of the program can do, so it depends on where the witness's values
/// come from:
///
/// 1. If the loop's exits depend on no state (Dependence.h), the hang stands.
/// 2. If it hangs in each state that it is tried in, the free inputs are to
/// blame,
///    and it stands too. `at += bytes[at]` does, whatever the size is.
/// 3. Otherwise it needs a history: public calls (Plans.h) whose run brings the
///    state about. Without one it is excused as Contract::ProgramState.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_HISTORY_PROVENANCE_H
#define ANT_LIB_ANALYSIS_HISTORY_PROVENANCE_H

#include "History/Story.h"
#include "Witness/WitnessRules.h"

namespace ant {

struct Provenance {
  std::optional<Story> Told;
  /// See LoopResult::RestsOn.
  std::vector<std::string> RestsOn;
};

/// May change the excuse of \p Hang, and its witness to one that the program
/// allows.
Provenance traceProvenance(LoopInquiry &Q, Refutation &Hang);

} // namespace ant

#endif // ANT_LIB_ANALYSIS_HISTORY_PROVENANCE_H
