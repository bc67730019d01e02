//===- Database.h - Reads compile_commands.json -----------------*- C++ -*-===//

#ifndef ANT_TOOLS_CHECK_DATABASE_H
#define ANT_TOOLS_CHECK_DATABASE_H

#include "llvm/Support/Error.h"

#include <optional>
#include <string>
#include <vector>

namespace ant::check {

/// How one file is compiled.
struct Command {
  /// Both are canonical.
  std::string Directory;
  std::string File;
  /// The file as the compiler is given it. If that is a symbolic link, its
  /// headers are looked for beside the link.
  std::string Spelling;
  /// As the build runs it, with the compiler and any launcher.
  std::vector<std::string> Arguments;
  /// The entry's `output`, if it has one.
  std::string Output{};
};

/// Reads a database, or the one in a directory.
llvm::Expected<std::vector<Command>> readDatabase(llvm::StringRef Path);

/// Looks for a database in \p Directory and above it, each time in `build` too.
std::optional<std::string> findDatabase(llvm::StringRef Directory);

} // namespace ant::check

#endif // ANT_TOOLS_CHECK_DATABASE_H
