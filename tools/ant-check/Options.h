//===- Options.h - The command line of ant-check ----------------*- C++ -*-===//

#ifndef ANT_TOOLS_CHECK_OPTIONS_H
#define ANT_TOOLS_CHECK_OPTIONS_H

#include "ant/Report/Level.h"

#include "llvm/Support/Error.h"

#include <string>
#include <vector>

namespace ant::check {

enum class Format : uint8_t { Text, JSON, SARIF, HTML };

/// Part Index, from 1, of Count.
struct Shard {
  unsigned Index = 1;
  unsigned Count = 1;
};

struct Options {
  bool Help = false;
  bool Version = false;
  bool Merge = false;
  /// Source files and directories, or with Merge, reports.
  std::vector<std::string> Inputs;
  /// What follows `--`.
  std::optional<std::vector<std::string>> Flags;
  std::string Database;
  std::string Root;
  std::string Output = "-";
  Format Style = Format::Text;
  Level Chosen = DefaultLevel;
  /// Each file's plugin is given these, such as `solver=z3`. The effort comes
  /// first.
  std::vector<std::string> PluginArguments{"effort=deep"};
  std::string Traced;
  std::vector<std::string> Entries;
  /// Whether files see each other.
  bool SeesProject = true;
  std::string Cache;
  /// 0 stands for all cores.
  unsigned Jobs = 0;
  std::optional<Shard> Part;
  std::string Baseline;
  std::string NewBaseline;
  std::string Reproducers;
};

llvm::Expected<Options> parseOptions(llvm::ArrayRef<const char *> Arguments);

void printHelp(llvm::raw_ostream &OS);

} // namespace ant::check

#endif // ANT_TOOLS_CHECK_OPTIONS_H
