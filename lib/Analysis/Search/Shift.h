//===- Shift.h - A hang that moves along a growing container ----*- C++ -*-===//
///
/// \file
/// In `for (i = 0; i < s.size(); i++) if (s[i] == '"') s.insert(i, "\\");` no
/// state repeats, and no set of states with fixed places is closed. But each
/// round leaves the same quote under the cursor, one place further on.
///
/// So a round is run with each changing number n steps further, and with the
/// elements n steps further along their container, for any n. If it has one
/// path, and leaves all that it has read as it would be at n + 1, it never
/// ends.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_SEARCH_SHIFT_H
#define ANT_LIB_ANALYSIS_SEARCH_SHIFT_H

#include "Search/Closure.h"

namespace ant {

/// Whether a container has grown since \p Before, and one of \p Cursors has
/// moved as far. It only steers.
bool keepsPace(const RoundState &Before, Machine &Now,
               llvm::ArrayRef<const llvm::PHINode *> Cursors);

/// \p Start is a replay at the loop's header, one round and \p Changes after
/// \p Before.
std::optional<Recurrence> findShift(const Machine &Start,
                                    const RoundState &Before,
                                    llvm::ArrayRef<Change> Changes);

} // namespace ant

#endif // ANT_LIB_ANALYSIS_SEARCH_SHIFT_H
