//===- CallCode.h - A call by symbol ----------------------------*- C++ -*-===//
///
/// \file
/// The function is declared anew with the types that it has in IR, under a
/// label. So it needs no header, and a constructor or a method is called like
/// any other.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_TOOLS_ANT_CHECK_REPRODUCER_CALLCODE_H
#define ANT_TOOLS_ANT_CHECK_REPRODUCER_CALLCODE_H

#include "ant/Analysis/Scene.h"

#include "llvm/ADT/StringRef.h"

#include <string>

namespace ant::check {

struct CallCode {
  /// For file scope.
  std::string Declaration;
  /// They make the call, and keep the object that it makes.
  std::string Statements;
};

/// \p Position counts the scene's calls from 1.
CallCode codeFor(const Scene::Call &Made, size_t Position);

/// What ties a declaration to a function of the program.
std::string labelFor(llvm::StringRef Symbol);

/// The function as a programmer knows it, on one line.
std::string spokenName(llvm::StringRef Symbol);

} // namespace ant::check

#endif // ANT_TOOLS_ANT_CHECK_REPRODUCER_CALLCODE_H
