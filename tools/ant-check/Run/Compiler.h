//===- Compiler.h - Runs Clang with the plugin on one file ------*- C++ -*-===//

#ifndef ANT_TOOLS_CHECK_COMPILER_H
#define ANT_TOOLS_CHECK_COMPILER_H

#include "Plan.h"
#include "Results.h"
#include "ant/Project/Receipt.h"

namespace ant::check {

/// What one run of Clang has given.
struct Answer {
  std::optional<FailedFile> Failure;
  /// The JSON report.
  std::string Report;
  std::string Trace;
  /// The flags that it ran with in the end, and those that Clang refused.
  std::vector<std::string> Flags, RefusedFlags;
  Receipt Seen;
};

/// Each file gets a process of its own, so a crash costs only that file.
class Compiler {
public:
  /// Finds the plugin beside this program, and the Clang that it is built for.
  static llvm::Expected<Compiler> create(const char *Argv0);

  /// The plugin finds the descriptor \p Shared as SharedInput.
  Answer run(const Job &J, llvm::ArrayRef<std::string> PluginArguments,
             int Shared = -1) const;

  /// A hash of ANT, Clang, and what they take from the environment.
  uint64_t identity() const;

private:
  Compiler() = default;

  std::string Clang;
  std::string Plugin;
};

} // namespace ant::check

#endif // ANT_TOOLS_CHECK_COMPILER_H
