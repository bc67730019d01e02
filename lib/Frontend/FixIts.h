//===- FixIts.h - Repairs for a loop that may hang --------------*- C++ -*-===//

#ifndef ANT_LIB_FRONTEND_FIXITS_H
#define ANT_LIB_FRONTEND_FIXITS_H

#include "Program.h"

#include "ant/Frontend/Findings.h"

namespace ant::frontend {

struct Repair {
  std::string Description;
  std::vector<clang::FixItHint> Edits;
};

/// The repairs that are safe to apply, best first. All edits are in the file of
/// the loop's keyword, and outside macros.
std::vector<Repair> repairsFor(const SourceLoop &Loop, const LoopResult &Result,
                               Program &Unit, clang::Preprocessor &PP);

} // namespace ant::frontend

#endif // ANT_LIB_FRONTEND_FIXITS_H
