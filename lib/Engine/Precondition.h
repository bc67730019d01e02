//===- Precondition.h - The non-terminating set -----------------*- C++ -*-===//
///
/// \file
/// A point that never exits is in ANT, and meets the guard for the first d
/// steps. If those conditions are closed under the update for some d, the
/// converse holds too.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ENGINE_PRECONDITION_H
#define ANT_LIB_ENGINE_PRECONDITION_H

#include "Bounds.h"
#include "ant/Logic/FormulaSolver.h"

namespace ant::engine {

/// The exact non-terminating set, if up to \p MaxDepth steps show it.
/// \p Ladders is empty if ANT is not known.
std::optional<Formula> findClosedSet(const System &Loop,
                                     const std::vector<Ladder> &Ladders,
                                     size_t MaxDepth, FormulaSolver &Solver,
                                     Budget &Work);

/// The points that meet the guard for the first \p Depth steps.
Formula firstSteps(const System &Loop, size_t Depth);

/// Whether every point that meets the guard is shown to meet it again.
bool isGuardClosed(const System &Loop, FormulaSolver &Solver);

} // namespace ant::engine

#endif // ANT_LIB_ENGINE_PRECONDITION_H
