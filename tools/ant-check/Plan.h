//===- Plan.h - Which files to check, and how -------------------*- C++ -*-===//

#ifndef ANT_TOOLS_CHECK_PLAN_H
#define ANT_TOOLS_CHECK_PLAN_H

#include "Options.h"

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
};

struct Plan {
  /// The jobs of this shard, sorted by file. No two are equal.
  std::vector<Job> Jobs;
  /// The files of all shards.
  std::vector<std::string> Files;
};

llvm::Expected<Plan> makePlan(const Options &O);

} // namespace ant::check

#endif // ANT_TOOLS_CHECK_PLAN_H
