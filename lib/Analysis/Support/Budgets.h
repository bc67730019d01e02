//===- Budgets.h - How much work one loop may take --------------*- C++ -*-===//
///
/// \file
/// Work is in the solver's units, of which a million take some milliseconds.
/// Each phase has its own budget, so that its answer does not depend on which
/// other phases were asked for.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_SUPPORT_BUDGETS_H
#define ANT_LIB_ANALYSIS_SUPPORT_BUDGETS_H

#include <cstddef>
#include <cstdint>

namespace ant::budget {

inline constexpr int64_t Invariant = 1'000'000;
/// One loop, with the others that it depends on, may spend this many times
/// that.
inline constexpr int64_t InvariantCount = 4;
inline constexpr int64_t Ranking = 1'000'000;
inline constexpr int64_t Paths = 10'000'000;
/// For each invariant or ranking function that might spare a search for a hang.
inline constexpr int64_t Prefilter = 200'000;
/// For each step that holds the engine's answer for an affine loop against the
/// machine. The engine itself has the budgets of `ant-loop`.
inline constexpr int64_t Affine = 6'000'000;
/// For the way from a public function to the state that a witness needs.
inline constexpr int64_t Callers = 2'000'000;
inline constexpr int64_t Search = 2'000'000;
inline constexpr int64_t Precondition = 1'500'000;

/// What a search for a run that hangs may spend.
struct Runs {
  /// Instructions, and the solver's work.
  int64_t Steps, Work;
  /// Candidates that may be replayed.
  unsigned Replays;
  /// Paths in a row that may make no choice that is new.
  unsigned IdlePaths;
  /// The most further steps for a loop that goes round a ring of values.
  int64_t RingSteps;
  /// Public functions, or sequences of them, that are tried as the start of a
  /// run.
  size_t Roots;
  /// Whether it enters callees at any depth.
  bool IsDeep;
};
inline constexpr Runs BuildRuns{6'000, 150'000, 4, 48, 4'000'000, 2, false};
inline constexpr Runs DeepRuns{600'000,    20'000'000, 24,  600,
                               16'000'000, 8,          true};

/// For each sequence of public calls that is tried as a history.
inline constexpr Runs BuildHistories{12'000,    400'000, 4,   48,
                                     4'000'000, 12,      true};
inline constexpr Runs DeepHistories{100'000,   4'000'000, 8,   200,
                                    4'000'000, 32,        true};

/// State variables in one loop; any more are unknown values.
inline constexpr size_t Variables = 72;
/// Terms in a loop that is analysed at all, and in one fact about another loop.
inline constexpr size_t LoopSize = 6000;
inline constexpr size_t FactSize = 600;
/// Paths through a body that are looked at one by one.
inline constexpr size_t PathCount = 32;
/// Loops summarised each for the sake of another.
inline constexpr unsigned Nesting = 4;
/// Calls of one function: those whose arguments a proof may use, and those
/// through which a witness is sought.
inline constexpr size_t CallSites = 16, FollowedCallSites = 64;
/// For the summaries of the callees that one loop needs.
struct SummaryLimits {
  /// How many are made, and how deep each for the sake of another.
  size_t Count, Nesting;
  /// In a callee whose values are summarised. Its writes have no limit.
  unsigned Instructions;
  /// Terms in a summary that is kept whole, and in one whose tests are kept.
  size_t ExactSize, PremiseSize;
  /// For the bounds of one summary, and for each invariant behind it. And for
  /// all of them together.
  int64_t Work, TotalWork;
  /// Whether it seeks bounds where they are unlikely.
  bool IsThorough;
};
inline constexpr SummaryLimits Summaries{48,  3,       1500,    60,
                                         300, 300'000, 900'000, false};
/// Each model for an assumption summarises the callees anew.
inline constexpr SummaryLimits AssumingSummaries{48,  3,       1500,    60,
                                                 300, 250'000, 500'000, false};
inline constexpr SummaryLimits DeepSummaries{400,  6,         20000,     200,
                                             1500, 1'500'000, 4'000'000, true};
/// Iterations of a loop that are run on numbers.
inline constexpr unsigned Iterations = 1100;

} // namespace ant::budget

#endif // ANT_LIB_ANALYSIS_SUPPORT_BUDGETS_H
