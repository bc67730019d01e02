//===- Notes.h - A finding's notes at Clang's locations ---------*- C++ -*-===//
///
/// \file
/// The step of a history may lie in a file that the unit never included. Clang
/// then reads that file, only to show it.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_FRONTEND_NOTES_H
#define ANT_FRONTEND_NOTES_H

#include "ant/Frontend/TranslationUnit.h"
#include "ant/Report/Wording.h"

namespace ant {

struct LocatedNote {
  Note Words;
  clang::SourceLocation Place;
};

/// A note whose own place cannot be found stands at the loop, and starts with
/// that place.
std::vector<LocatedNote> locatedNotesOf(const LocatedFinding &Loop,
                                        clang::SourceManager &SM);

} // namespace ant

#endif // ANT_FRONTEND_NOTES_H
