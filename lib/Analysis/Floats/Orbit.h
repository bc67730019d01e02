//===- Orbit.h - Where the iterations of a slice lead -----------*- C++ -*-===//
///
/// \file
/// An orbit is followed until it cannot go round, or is in a box that no
/// iteration leaves. Between two powers of two the floats are evenly spaced, so
/// `x += c` adds the same each time, and whole stretches are skipped: `t += 1`
/// gets to 2^24 in some hundred iterations.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_FLOATS_ORBIT_H
#define ANT_LIB_ANALYSIS_FLOATS_ORBIT_H

#include "Floats/FloatSlice.h"

namespace ant {

struct Orbit {
  enum class Fate : uint8_t {
    Unknown,
    /// Every state of the first box leaves the loop.
    Ends,
    /// None does: Last comes back after Period iterations.
    Repeats,
    /// None does: Last lies in a box that is closed, and has no end in the
    /// direction in which it moves.
    Trapped,
    /// None does: it stalls before it gets to the end of such a box.
    Confined,
  };
  /// One iteration has carried a value past the one that it is to equal.
  struct Crossing {
    const llvm::Value *Moved;
    llvm::APFloat From, To, Past;
  };

  bool hangs() const { return Is >= Fate::Repeats; }

  Fate Is = Fate::Unknown;
  Box First, Last;
  /// Those that were completed. It stops counting at the largest number.
  uint64_t Rounds = 0;
  unsigned Period = 0;
  std::optional<Crossing> Crossed;
};

enum class Seeks : uint8_t {
  /// It goes on while any state does.
  End,
  /// It gives up where a state may leave.
  Hang,
  /// The same, but only a state that repeats will do.
  Repeat,
};
Orbit follow(const FloatSlice &Slice, Box Start, Seeks Goal, Fusing Choice,
             int64_t &Work);

/// A hang from \p Start, whether or not the compiler fuses.
std::optional<Orbit> findEndlessOrbit(const FloatSlice &Slice, const Box &Start,
                                      int64_t &Work);

/// The slot of a variable that moves the same way in each late iteration, and
/// its `order`. A type has only so many values, so the loop ends.
std::optional<std::pair<unsigned, unsigned>>
findProgress(const FloatSlice &Slice, Box Start);

} // namespace ant

#endif // ANT_LIB_ANALYSIS_FLOATS_ORBIT_H
