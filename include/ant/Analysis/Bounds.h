//===- Bounds.h - What the layers share about bounds ------------*- C++ -*-===//
///
/// \file
/// LoopResult::Bound and LoopResult::MaxIterations count how often the body of
/// a loop is begun each time that the loop is entered, or how many calls of a
/// recursive function are under way at once. docs/bounds.md has the rest.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_ANALYSIS_BOUNDS_H
#define ANT_ANALYSIS_BOUNDS_H

#include "ant/Analysis/LoopResult.h"

#include "llvm/ADT/StringRef.h"

namespace ant {

/// On the terminator of a loop's header: the producer has shown that the loop
/// ends, and asks only for its bound.
inline constexpr const char *CountedMetadata = "ant.counted";

/// A number of more bits than this seldom says more than its type does.
inline constexpr unsigned TellingBits = 24;

/// Whether \p Number, in decimal, is there and has at most TellingBits.
inline bool isTelling(llvm::StringRef Number) {
  uint64_t Value = 0;
  return !Number.getAsInteger(10, Value) && Value >> TellingBits == 0;
}

/// For two numbers in decimal.
inline bool isFewer(llvm::StringRef A, llvm::StringRef B) {
  return std::pair(A.size(), A) < std::pair(B.size(), B);
}

/// Adds a bound, either part of which may be empty. An expression that is there
/// already stays, unless it is a number.
inline void addBound(LoopResult &Result, const std::string &Expression,
                     const std::string &Number) {
  bool IsPlain = Result.Bound.empty() || Result.Bound == Result.MaxIterations;
  if (!Number.empty() &&
      (Result.MaxIterations.empty() || isFewer(Number, Result.MaxIterations)))
    Result.MaxIterations = Number;
  if (Result.Bound.empty() && !Expression.empty() && Expression != Number)
    Result.Bound = Expression;
  else if (IsPlain && (!Result.Bound.empty() || !Expression.empty() ||
                       isTelling(Result.MaxIterations)))
    Result.Bound = Result.MaxIterations;
}

/// Makes the bound of \p Result hold for \p Other too.
inline void shareBound(LoopResult &Result, const LoopResult &Other) {
  if (Other.MaxIterations.empty() ||
      (!Result.MaxIterations.empty() &&
       isFewer(Result.MaxIterations, Other.MaxIterations)))
    Result.MaxIterations = Other.MaxIterations;
  if (Result.Bound != Other.Bound)
    Result.Bound = isTelling(Result.MaxIterations) ? Result.MaxIterations : "";
}

} // namespace ant

#endif // ANT_ANALYSIS_BOUNDS_H
