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
};

/// Unlike LLVM's functions, this sets the working directory of the child alone,
/// so several threads can call it. It leaves no file behind.
llvm::Expected<ProcessResult> runProcess(llvm::ArrayRef<std::string> Arguments,
                                         const std::string &Directory);

} // namespace ant::check

#endif // ANT_TOOLS_CHECK_PROCESS_H
