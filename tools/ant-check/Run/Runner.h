//===- Runner.h - Checks many files in three phases -------------*- C++ -*-===//
///
/// \file
/// Each file is exported, the exports are linked into an index, and then each
/// file that has open loops is checked with the others in view.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_TOOLS_CHECK_RUNNER_H
#define ANT_TOOLS_CHECK_RUNNER_H

#include "Results.h"
#include "Run/Pack.h"

#include <set>

namespace ant::check {

/// What there is to say about a run, apart from its results.
struct RunNotes {
  std::set<std::string> RefusedFlags;
  /// The files that could not be exported, and are not among the failures.
  std::set<std::string> Unseen;
  /// See Cache::problem().
  std::string CacheProblem;
  /// The jobs that were checked, and those of them that needed no Clang.
  size_t Checked = 0, Cached = 0;
};

/// Adds the findings and failures of the jobs that are checked to \p Out, in
/// their order, and fills \p Project, which is made for the same jobs. Flags
/// that Clang refuses are taken out of the jobs.
llvm::Expected<RunNotes> runJobs(const Options &O, const char *Argv0,
                                 llvm::MutableArrayRef<Job> Jobs, Pack &Project,
                                 Results &Out);

} // namespace ant::check

#endif // ANT_TOOLS_CHECK_RUNNER_H
