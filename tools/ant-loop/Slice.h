//===- Slice.h - What a loop does on a plane of points ----------*- C++ -*-===//
///
/// \file
/// The content of a plot, apart from its drawing: a square grid of exact points
/// in which two variables vary, what the loop does from each, and one orbit.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_TOOLS_ANT_LOOP_SLICE_H
#define ANT_TOOLS_ANT_LOOP_SLICE_H

#include "ant/Engine/Engine.h"

#include "llvm/ADT/StringRef.h"
#include "llvm/Support/Error.h"

namespace ant {

struct SliceOptions {
  /// `x,y`, or empty for the first two inputs.
  std::string Axes;
  /// How far the axes reach; by default, past Through or a witness.
  std::optional<Rational> Range;
  /// Where the orbit starts, and the values of the other variables. By default
  /// those are a witness's, and the orbit is one that stays long in view.
  std::optional<RationalVector> Through;
};

struct Slice {
  enum class Class : uint8_t { RunsForever, AntExits, Exits, Unknown };

  /// The variables along the two axes.
  size_t X = 0, Y = 1;
  /// Gives the other variables their values.
  RationalVector Base;
  /// Along both axes the grid has the values Low + i·Step, for i below Count.
  Rational Low, Step;
  size_t Count = 0;
  /// By rows, from the lowest Y up.
  std::vector<Class> Cells;

  /// The first states of the orbit, up to the one that fails the guard.
  std::vector<RationalVector> Orbit;
  Fate OrbitFate;

  static llvm::Expected<Slice> sample(Engine &Decider,
                                      const SliceOptions &Options);

  Rational at(size_t Index) const {
    return Low + Step * static_cast<int64_t>(Index);
  }
};

} // namespace ant

#endif // ANT_TOOLS_ANT_LOOP_SLICE_H
