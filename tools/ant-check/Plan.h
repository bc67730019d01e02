//===- Plan.h - Which files to check, and how -------------------*- C++ -*-===//

#ifndef ANT_TOOLS_CHECK_PLAN_H
#define ANT_TOOLS_CHECK_PLAN_H

#include "Options.h"

#include <memory>
#include <set>

namespace ant::check {

/// One run of Clang.
struct Job {
  /// Both are canonical.
  std::string Directory;
  std::string File;
  /// See Command::Spelling.
  std::string Spelling;
  std::vector<std::string> Flags;
  /// Why the file cannot be checked, if that is clear without running Clang.
  std::string Obstacle;
  /// See UnitId.
  uint64_t Id = 0;
  /// If not, it is there only for other files to see.
  bool IsChecked = true;
  /// See Placement::Targets and Placement::Directories.
  std::set<std::string> Targets{}, Neighbourhoods{};
};

class Pack;

struct Plan {
  /// Sorted by file. No two are equal.
  std::vector<Job> Jobs;
  /// The files that all shards check.
  std::vector<std::string> Files;
  /// Null until the jobs have run, and so with `--merge`.
  std::shared_ptr<Pack> Linked;
};

llvm::Expected<Plan> makePlan(const Options &O);

} // namespace ant::check

#endif // ANT_TOOLS_CHECK_PLAN_H
