//===- Reproducer.h - Programs that hang on a witness -----------*- C++ -*-===//

#ifndef ANT_TOOLS_CHECK_REPRODUCER_H
#define ANT_TOOLS_CHECK_REPRODUCER_H

#include "Plan.h"
#include "Results.h"

namespace ant::check {

struct ReproducerCount {
  size_t All = 0;
  /// Those that go through the public interface.
  size_t Public = 0;
};

/// Writes two files into \p Directory for each witness that a call can pass: a
/// program that includes the loop's translation unit and makes the calls, and a
/// script that builds it and the other files that it needs, each with the flags
/// of its job, and runs it.
llvm::Expected<ReproducerCount> writeReproducers(llvm::StringRef Directory,
                                                 const Results &Run,
                                                 const Plan &Work);

} // namespace ant::check

#endif // ANT_TOOLS_CHECK_REPRODUCER_H
