//===- Program.h - The source of a reproducer -------------------*- C++ -*-===//
///
/// \file
/// It includes the loop's translation unit, and sets the witness up. Then it
/// makes the calls of LoopResult::Approach, or else calls the loop's function.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_TOOLS_CHECK_PROGRAM_H
#define ANT_TOOLS_CHECK_PROGRAM_H

#include "ant/Report/Finding.h"

#include <optional>
#include <string>
#include <vector>

namespace ant::check {

/// The loop's translation unit.
struct Unit {
  /// As `#include` takes it.
  std::string Header;
  bool IsCXX = false;
};

struct Program {
  std::string Text;
  /// To be linked with it, unless it is empty.
  std::string LinkerScript;
  /// It calls the project's `main`, and so needs the linker's `--wrap=main`.
  bool WrapsMain = false;
  /// The project's functions that it calls by their symbols.
  std::vector<std::string> Called;
  /// The functions and variables whose addresses it takes. They may be static.
  std::vector<std::string> Named;
  /// It does only what a user of the project's public functions could do.
  bool IsPublic = false;
  /// The same as a sentence, with the calls or the reason.
  std::string Route;
};

/// Nothing if no call can pass the finding's witness.
std::optional<Program> programFor(const Finding &F, const Unit &Included);

} // namespace ant::check

#endif // ANT_TOOLS_CHECK_PROGRAM_H
