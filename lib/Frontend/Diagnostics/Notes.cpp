//===- Notes.cpp - A finding's notes at Clang's locations -----------------===//

#include "ant/Frontend/Notes.h"

#include "Diagnostics/SourceFiles.h"

#include "clang/Basic/SourceManager.h"

using namespace clang;

namespace ant {

static std::optional<SourceLocation> locate(const SourcePlace &Place,
                                            SourceManager &SM) {
  FileID File = frontend::fileToShow(Place.File, SM);
  if (File.isInvalid())
    return std::nullopt;
  SourceLocation Found =
      SM.translateLineCol(File, Place.Line, std::max(Place.Column, 1U));
  // The file may be too short, or number its lines with `#line`.
  PresumedLoc Shown = SM.getPresumedLoc(Found);
  if (Shown.isInvalid() || Shown.getLine() != Place.Line)
    return std::nullopt;
  return Found;
}

std::vector<LocatedNote> locatedNotesOf(const LocatedFinding &Loop,
                                        SourceManager &SM) {
  std::vector<LocatedNote> Notes;
  for (Note &Next : notesOf(Loop.Record)) {
    std::optional<SourceLocation> Own;
    if (Next.Place) {
      Own = locate(*Next.Place, SM);
      if (!Own)
        Next.Text = Next.Place->File + ":" + std::to_string(Next.Place->Line) +
                    ": " + Next.Text;
    }
    Notes.push_back(
        {std::move(Next), Own.value_or(SM.getFileLoc(Loop.Keyword))});
  }
  return Notes;
}

} // namespace ant
