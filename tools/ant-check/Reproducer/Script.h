//===- Script.h - The commands that build and run a reproducer --*- C++ -*-===//

#ifndef ANT_TOOLS_ANT_CHECK_REPRODUCER_SCRIPT_H
#define ANT_TOOLS_ANT_CHECK_REPRODUCER_SCRIPT_H

#include "Plan.h"
#include "Reproducer/Program.h"

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/StringRef.h"

#include <string>

namespace ant::check {

struct Recipe {
  /// The program's source file, beside the script. It needs no quoting.
  std::string Source;
  /// The job of the unit that the program includes.
  const Job &Own;
  /// The other files to compile and link.
  llvm::ArrayRef<const Job *> Linked;
  /// A line to print before the program runs.
  std::string Claim;
  /// The call may return after a signed overflow.
  bool Overflows;
};

/// A POSIX shell script.
std::string scriptFor(const Program &Code, const Recipe &Build);

} // namespace ant::check

#endif // ANT_TOOLS_ANT_CHECK_REPRODUCER_SCRIPT_H
