//===- SceneCode.h - The code that sets a scene up --------------*- C++ -*-===//
///
/// \file
/// It stands after the loop's translation unit. Each name that it declares at
/// file scope starts with `ant_`. It reaches the program's functions and
/// variables by their symbols, so the unit need not declare them.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_TOOLS_CHECK_SCENECODE_H
#define ANT_TOOLS_CHECK_SCENECODE_H

#include "ant/Analysis/Scene.h"

#include "llvm/ADT/StringRef.h"

#include <optional>
#include <string>

namespace ant::check {

/// What the unit's own `main` is called in a reproducer.
inline constexpr llvm::StringLiteral RenamedMain = "ant_original_main";

/// The Name of a stream that is only written to.
inline constexpr llvm::StringLiteral OutputStream = "output";

struct SceneCode {
  /// For file scope.
  std::string Definitions;
  /// For the start of `main`. They end with the scene's calls, if it has any.
  std::string Statements;
  /// Gives room to each of the scene's globals that the link lacks.
  std::string LinkerScript;
};

/// Nothing if the scene has a fault, or a name that is none.
std::optional<SceneCode> codeFor(const Scene &Setup, bool IsCXX);

/// Whether the program's `main` is called, and so keeps its name.
bool callsMain(const Scene &Setup);

} // namespace ant::check

#endif // ANT_TOOLS_CHECK_SCENECODE_H
