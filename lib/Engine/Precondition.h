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

/// Whether some point of ANT's invariant bound is shown to exit after just
/// \p Depth steps. Then no smaller number of steps closes the set either.
bool exitsLate(const System &Loop, const std::vector<Ladder> &Ladders,
               size_t Depth, FormulaSolver &Solver, Budget &Work);

/// The exact non-terminating set, if up to \p MaxDepth steps show it.
/// \p Ladders is empty if ANT is not known.
std::optional<Formula> findClosedSet(const System &Loop,
                                     const std::vector<Ladder> &Ladders,
                                     size_t MaxDepth, FormulaSolver &Solver,
                                     Budget &Work);

/// A set that contains the non-terminating one. Unless \p MaxLength is zero, it
/// keeps to about that many characters, or else to the guard.
Formula findOuterBound(const System &Loop, const std::vector<Ladder> &Ladders,
                       size_t MaxLength);

/// The points that meet the guard for the first \p Depth steps.
Formula firstSteps(const System &Loop, size_t Depth);

/// Whether every point that meets the guard is shown to meet it again.
bool isGuardClosed(const System &Loop, FormulaSolver &Solver);

} // namespace ant::engine

#endif // ANT_LIB_ENGINE_PRECONDITION_H
