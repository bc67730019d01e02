//===- Paths.h - Paths as ant-check compares and shows them -----*- C++ -*-===//

#ifndef ANT_TOOLS_CHECK_PATHS_H
#define ANT_TOOLS_CHECK_PATHS_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/StringRef.h"

#include <string>

namespace ant::check {

std::string currentDirectory();

/// The one name of a file: absolute, and free of symbolic links if it exists.
std::string canonicalPath(llvm::StringRef Directory, llvm::StringRef Path);

/// Whether a canonical path is \p Directory or lies below it.
bool isWithin(llvm::StringRef Directory, llvm::StringRef Path);

/// \p Path from \p Directory if it lies below it, and otherwise as it is.
std::string relativePath(llvm::StringRef Directory, llvm::StringRef Path);

/// The top of the project: the checkout around the current directory, or that
/// directory, if one of \p Files is in it, and else what they have in common.
std::string findRoot(llvm::ArrayRef<std::string> Files);

} // namespace ant::check

#endif // ANT_TOOLS_CHECK_PATHS_H
