//===- Closure.h - Whether a run can ever leave its loop --------*- C++ -*-===//
///
/// \file
/// A run that is back in an earlier state goes round for ever. More often some
/// variables differ: a counter of rounds, or an index that has passed the end
/// of the data. Then those are made to stand for any value, and every path
/// through the next rounds is followed. If none leaves the loop or changes
/// anything else, the set of those states is recurrent (Gupta et al., POPL
/// 2008).
///
/// In `for (n = 0; at(n) == 0; n++)`, where `at` gives 0 from 4 on, the states
/// 7 and 8 give the set `n >= 8`. Its one path stays in the loop, and keeps `n
/// >= 8`.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_SEARCH_CLOSURE_H
#define ANT_LIB_ANALYSIS_SEARCH_CLOSURE_H

#include "Search/Changes.h"

namespace ant {

/// What a closure is not to rely on.
struct Distrust {
  /// What opaque calls return, all that they could write, and the flags that
  /// others could set meanwhile. And that the library's calls succeed.
  bool OpaqueCalls = false;
  /// The internal globals that the program changes elsewhere.
  bool ProgramState = false;
};

struct Recurrence {
  /// A variable that the loop tests grows until it overflows.
  bool Overflows = false;
  /// A container grows as fast as the loop passes its elements.
  bool Grows = false;
};

/// \p Start is a replay at the loop's header, and \p Changes are those of its
/// last \p Period rounds.
std::optional<Recurrence> findClosure(const Machine &Start,
                                      const std::vector<Change> &Changes,
                                      unsigned Period, Distrust Doubts = {});

} // namespace ant

#endif // ANT_LIB_ANALYSIS_SEARCH_CLOSURE_H
