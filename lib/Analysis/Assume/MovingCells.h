//===- MovingCells.h - An array cell at a cursor as a variable --*- C++ -*-===//
///
/// \file
/// In `while (i < n) if (a[i] > 0) a[i]--; else i++;`, the cell `a[i]` is a
/// variable for as long as `i` stays, and takes any value when `i` moves. So
/// `(n - i, a[i])` ranks the loop.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_ASSUME_MOVINGCELLS_H
#define ANT_LIB_ANALYSIS_ASSUME_MOVINGCELLS_H

#include "Model/LoopFacts.h"
#include "Rules/Ranking.h"

#include <optional>

namespace ant {

/// The model must use summaries.
std::optional<Proof> rankWithMovingCells(LoopFacts &Facts, const llvm::Loop &L);

} // namespace ant

#endif // ANT_LIB_ANALYSIS_ASSUME_MOVINGCELLS_H
