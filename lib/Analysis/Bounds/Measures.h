//===- Measures.h - How many iterations a model allows ----------*- C++ -*-===//
///
/// \file
/// A proof shows that something falls. A *measure* also says how fast and down
/// to what, so that its first value bounds the iterations. In `for (i = lo; i <
/// hi; i += 2)` it is `hi - i`, which is at least 1 in each iteration and falls
/// by 2.
///
/// Measures are guessed from the guards and from the proof's ranking functions.
/// Each counts only after queries on the loop itself.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_BOUNDS_MEASURES_H
#define ANT_LIB_ANALYSIS_BOUNDS_MEASURES_H

#include "Model/LoopFacts.h"

namespace ant {

struct Measure {
  enum Kind : uint8_t {
    /// It falls by Rate.
    Steps,
    /// It is divided by Rate, which is a constant.
    Digits,
    /// It loses a set bit.
    Ones,
    /// It is the address of a text, of which a character is passed.
    Length,
  };
  Kind Counts = Steps;
  /// When the loop is entered. There is no iteration unless it is positive, or
  /// for Ones not zero.
  Term Value;
  Term Rate;
  /// The iterations besides: 1 where the last may leave before the test.
  unsigned Extra = 0;
};

struct LoopBound {
  /// The best comes first.
  std::vector<Measure> Measures;
  std::optional<Integer> Most;
  /// Holds whenever the loop is entered.
  Term Context;
};

/// For a loop that is known to end. \p Ranks are those of its proof, if that
/// was made in the model of \p Facts.
LoopBound measureLoop(LoopFacts &Facts, const llvm::Loop &L,
                      llvm::ArrayRef<Term> Ranks);

/// The iterations that \p M allows if its value and its rate are these numbers.
Integer iterationsOf(const Measure &M, const Integer &Value,
                     const Integer &Rate);

} // namespace ant

#endif // ANT_LIB_ANALYSIS_BOUNDS_MEASURES_H
