//===- Refusals.h - Second tries at what Clang refuses ----------*- C++ -*-===//

#ifndef ANT_TOOLS_CHECK_REFUSALS_H
#define ANT_TOOLS_CHECK_REFUSALS_H

#include "llvm/ADT/StringRef.h"

#include <string>
#include <vector>

namespace ant::check {

/// Takes out of \p Flags those that Clang refused in \p Errors, and returns
/// them.
std::vector<std::string> removeRefusedFlags(std::vector<std::string> &Flags,
                                            llvm::StringRef Errors);

/// If \p Errors miss a header that comes with GCC, such as `omp.h`, adds GCC's
/// own headers to \p Flags and returns true. They are not there from the start,
/// since some of Clang's headers would defer to them.
bool addGCCHeaders(std::vector<std::string> &Flags, llvm::StringRef Errors,
                   const std::string &Clang, const std::string &Directory);

} // namespace ant::check

#endif // ANT_TOOLS_CHECK_REFUSALS_H
