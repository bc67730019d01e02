//===- FloatSearch.h - Inputs on which floats hang a loop -------*- C++ -*-===//
///
/// \file
/// No solver is asked. The function is run up to the loop on a few numbers for
/// each input, the plainest first, and the loop's slice is followed from there.
/// `for (x = 0; x < end; x += step)` hangs at the third try, with end = 1 and
/// step = 0.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_SEARCH_FLOATSEARCH_H
#define ANT_LIB_ANALYSIS_SEARCH_FLOATSEARCH_H

#include "Floats/Orbit.h"
#include "Search/RunSearch.h"

namespace ant {

struct FloatHang {
  FloatSlice Slice;
  Orbit Path;
};

/// Starts at \p Root. Only with \p AllowsExcuses does it try values such as
/// NaN, or return a hang that a contract excuses.
std::optional<FoundRun> searchFloats(PreparedModule &Code,
                                     SolverContext &Solvers,
                                     const FloatSlice &Slice,
                                     llvm::Function &Root, bool AllowsExcuses,
                                     bool IsDeep);

/// A run that stands at the function's entry, for a hang that needs no inputs.
FoundRun runWithoutInputs(PreparedModule &Code, SolverContext &Solvers,
                          FloatHang Hang);

/// No input is larger, unless it is excused.
inline constexpr unsigned LargestOrdinary = 20'000;

} // namespace ant

#endif // ANT_LIB_ANALYSIS_SEARCH_FLOATSEARCH_H
