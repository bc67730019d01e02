//===- Installation.h - Where the plugin and its hosts are ------*- C++ -*-===//
///
/// \file
/// For the programs that start another program with the plugin loaded.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_TOOLS_INSTALLATION_INSTALLATION_H
#define ANT_TOOLS_INSTALLATION_INSTALLATION_H

#include "llvm/ADT/StringRef.h"
#include "llvm/Support/Error.h"

#include <string>

namespace ant {

/// ANT's version, such as `0.1.0`.
llvm::StringRef release();

/// The plugin that belongs to the running program, in a build tree or in an
/// installation.
llvm::Expected<std::string> findPlugin(const char *Argv0);

/// Such as `clang-19` for `clang`.
std::string versionedName(llvm::StringRef Tool);

/// A tool of the LLVM that ANT was built for: where it was then, or else on the
/// PATH under its versioned name.
llvm::Expected<std::string> findLLVMTool(llvm::StringRef Tool);

} // namespace ant

#endif // ANT_TOOLS_INSTALLATION_INSTALLATION_H
