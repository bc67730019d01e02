//===- Bounds.h - Rational bounds on the ANT set ----------------*- C++ -*-===//

#ifndef ANT_LIB_ENGINE_BOUNDS_H
#define ANT_LIB_ENGINE_BOUNDS_H

#include "AntSet.h"

namespace ant::engine {

enum class Bound : uint8_t {
  Inner,
  Outer,
  /// The outer bound, nested as the ladders are.
  Readable,
  /// An outer bound without approximations, which the update maps into itself
  /// unless it had to drop irrational equalities.
  Invariant,
};

size_t rungCount(const std::vector<Ladder> &Ladders);
/// Whether a Formula can state the ladders exactly.
bool isLinear(const std::vector<Ladder> &Ladders);
/// A bound on the points where all \p Ladders hold.
Formula boundOf(const std::vector<Ladder> &Ladders, Bound Side);
/// The part of the invariant bound where the first lead of each ladder decides.
Formula interiorOf(const std::vector<Ladder> &Ladders);
/// An outer bound from the first \p Leads leads of each ladder.
Formula outerBoundOf(const std::vector<Ladder> &Ladders, size_t Leads);

} // namespace ant::engine

#endif // ANT_LIB_ENGINE_BOUNDS_H
