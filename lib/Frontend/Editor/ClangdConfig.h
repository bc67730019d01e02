//===- ClangdConfig.h - The tags that .clangd suppresses --------*- C++ -*-===//
///
/// \file
/// clangd applies `Diagnostics: Suppress:` only to the diagnostics that it has
/// names for, and does not show a plugin its configuration. So ANT reads the
/// same files for its own tags.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_FRONTEND_EDITOR_CLANGDCONFIG_H
#define ANT_LIB_FRONTEND_EDITOR_CLANGDCONFIG_H

#include "ant/Report/Level.h"

#include <set>

namespace ant::frontend {

/// For the file with this absolute path. What is wrong in a configuration is
/// left for clangd to report.
std::set<Tag> suppressedTags(llvm::StringRef File);

} // namespace ant::frontend

#endif // ANT_LIB_FRONTEND_EDITOR_CLANGDCONFIG_H
