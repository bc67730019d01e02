//===- Results.h - All that one run of ant-check found ----------*- C++ -*-===//

#ifndef ANT_TOOLS_CHECK_RESULTS_H
#define ANT_TOOLS_CHECK_RESULTS_H

#include "ant/Report/Finding.h"

namespace ant::check {

struct FailedFile {
  std::string File;
  /// Such as "it does not compile".
  std::string Problem;
  /// What Clang printed.
  std::string Details;
};

inline constexpr Verdict VerdictsBySeverity[] = {
    Verdict::Diverges, Verdict::MayDiverge, Verdict::Unknown,
    Verdict::Terminates};

struct Results {
  std::vector<Finding> Findings;
  std::vector<FailedFile> Failures;
  /// The traces of all files.
  std::string Trace;
  /// The top of the project.
  std::string Root;
  Level Chosen = DefaultLevel;
  bool HasBaseline = false;
  /// Other files may have had a say in a finding.
  bool SeesProject = false;
  /// Empty, or how much the cache has spared.
  std::string Reuse;

  bool warns(const Finding &F) const { return isWarning(F, Chosen); }
  size_t countWarnings() const;
  size_t count(Verdict V) const;
  /// Such as "3 loops and 1 recursive function".
  std::string subjects() const;
  /// The loop's file from the root, or absolute if it lies outside.
  std::string projectPath(const Finding &F) const;
};

/// Moves the findings that ant-check wrote in another checkout into this one.
void relocate(std::vector<Finding> &Findings);

/// Whether the analysis crashed or did not start.
inline bool isFailure(const Finding &F) {
  return F.Result.ReasonId == "failure";
}

/// Adds a failure for each unit in which the analysis crashed or did not start.
/// Its loops are `unknown`, which must not pass for a clean result.
void addFailedAnalyses(Results &Run);

/// Leaves one finding for each loop, with its file named from the current
/// directory.
void consolidate(std::vector<Finding> &Findings);

} // namespace ant::check

#endif // ANT_TOOLS_CHECK_RESULTS_H
