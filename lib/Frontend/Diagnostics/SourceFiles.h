//===- SourceFiles.h - Files that the unit only names -----------*- C++ -*-===//
///
/// \file
/// A line marker, or the step of a history, may name a file that the unit never
/// included.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_FRONTEND_DIAGNOSTICS_SOURCEFILES_H
#define ANT_LIB_FRONTEND_DIAGNOSTICS_SOURCEFILES_H

#include "clang/Basic/SourceLocation.h"
#include "llvm/ADT/StringRef.h"

namespace ant::frontend {

/// Whether it is a preprocessor's output, as under `-save-temps`.
bool isPreprocessed(clang::FileID File, const clang::SourceManager &SM);

/// The file in the unit, to which it is added if need be. Invalid if it cannot
/// be read.
clang::FileID fileToShow(llvm::StringRef Path, clang::SourceManager &SM);

} // namespace ant::frontend

#endif // ANT_LIB_FRONTEND_DIAGNOSTICS_SOURCEFILES_H
