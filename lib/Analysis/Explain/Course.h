//===- Course.h - How a witness's run goes on -------------------*- C++ -*-===//
///
/// \file
/// The checker stops as soon as it has shown that a run cannot end. Its cause
/// may come later: `size <<= 1` rises for 60 iterations, and only then wraps.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_EXPLAIN_COURSE_H
#define ANT_LIB_ANALYSIS_EXPLAIN_COURSE_H

#include "Witness/WitnessChecker.h"

namespace ant {

class Course final : private Evaluator {
public:
  explicit Course(const WitnessRun &Run);

  /// The value of \p T in that iteration, if the witness settles it.
  std::optional<Integer> at(Term T, size_t Iteration);
  /// Its value in each iteration; empty if some is not known.
  std::vector<Integer> valuesOf(Term T);
  /// Whether \p T is the same in all iterations of this run.
  bool isSteady(Term T) const;

  Trace States;
  /// The number of states in the cycle that ends them, or 0.
  size_t CycleLength;

private:
  Value symbol(Term Symbol) override;
  Value apply(Term Application) override;

  const WitnessRun &Run;
  const Transition &Slice;
  size_t Now = 0;
};

} // namespace ant

#endif // ANT_LIB_ANALYSIS_EXPLAIN_COURSE_H
