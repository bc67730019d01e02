//===- Process.h - Runs a program and keeps its output ----------*- C++ -*-===//

#ifndef ANT_TOOLS_CHECK_PROCESS_H
#define ANT_TOOLS_CHECK_PROCESS_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/Support/Error.h"

#include <string>

namespace ant::check {

struct ProcessResult {
  /// The exit code, or the negated number of the signal that ended it.
  int Status = 0;
  std::string Output;
  std::string Errors;
  /// What it wrote to ThirdOutput.
  std::string Third;
};

/// The names by which a child finds two more open files.
inline constexpr llvm::StringLiteral ThirdOutput = "/dev/fd/3",
                                     SharedInput = "/dev/fd/4";

/// Unlike LLVM's functions, this sets the working directory of the child alone,
/// so several threads can call it. It leaves no file behind.
llvm::Expected<ProcessResult> runProcess(llvm::ArrayRef<std::string> Arguments,
                                         const std::string &Directory,
                                         int Shared = -1);

/// From now on, SIGINT, SIGTERM and SIGHUP end the children before they end
/// this process. It must be called before a thread is started.
void stopChildrenOnSignals();

} // namespace ant::check

#endif // ANT_TOOLS_CHECK_PROCESS_H
