//===- TextFormat.cpp - Warnings as a compiler prints them ----------------===//

#include "Formats.h"

#include "Display.h"
#include "ant/Report/Wording.h"

#include "llvm/Support/ConvertUTF.h"
#include "llvm/Support/Format.h"
#include "llvm/Support/Unicode.h"

using namespace llvm;

namespace ant::check {

constexpr size_t TabWidth = 8;
/// A longer line is generated code, and would bury the warning.
constexpr size_t LongestLine = 1000;

static void printMessage(raw_ostream &OS, const SourcePlace &Place,
                         StringRef Kind, raw_ostream::Colors Colour,
                         StringRef Text) {
  OS.changeColor(raw_ostream::SAVEDCOLOR, /*Bold=*/true);
  OS << printable(Place.File) << ':' << Place.Line << ':' << Place.Column
     << ": ";
  OS.changeColor(Colour, /*Bold=*/true) << Kind << ": ";
  OS.resetColor() << printable(Text) << '\n';
}

static void printExcerpt(raw_ostream &OS, const SourcePlace &Place,
                         ArrayRef<TextRange> Highlights,
                         const SourceFile &File) {
  StringRef Line = File.line(Place.Line);
  if (Line.empty() || Line.size() > LongestLine)
    return;
  std::string Shown, Marks;
  for (size_t At = 0; At < Line.size();) {
    StringRef Bytes = Line.substr(At, getNumBytesForUTF8(Line[At]));
    if (!isLegalUTF8Sequence(Bytes.bytes_begin(), Bytes.bytes_end()))
      Bytes = Bytes.take_front();
    std::string Glyph =
        Bytes == "\t" ? std::string(TabWidth - Marks.size() % TabWidth, ' ')
                      : printable(Bytes);
    char Mark = At + 1 == Place.Column                          ? '^'
                : isHighlighted(Highlights, Place.Line, At + 1) ? '~'
                                                                : ' ';
    Shown += Glyph;
    Marks.append(std::max(sys::unicode::columnWidthUTF8(Glyph), 0), Mark);
    At += Bytes.size();
  }
  std::string Number = std::to_string(Place.Line);
  unsigned Gutter = std::max<size_t>(Number.size(), 5);
  OS << right_justify(Number, Gutter) << " | " << Shown << '\n';
  OS.indent(Gutter) << " | ";
  OS.changeColor(raw_ostream::GREEN, /*Bold=*/true) << StringRef(Marks).rtrim();
  OS.resetColor() << '\n';
}

void printText(raw_ostream &OS, const Results &Run, Sources &Code) {
  for (const Finding &F : Run.Findings) {
    if (!Run.warns(F))
      continue;
    printMessage(OS, F.Result.Place, "warning", raw_ostream::MAGENTA,
                 taggedWarningText(F));
    printExcerpt(OS, F.Result.Place, F.Highlights, Code.of(F));
    for (const Note &N : notesOf(F)) {
      printMessage(OS, N.Place.value_or(F.Result.Place), "note",
                   raw_ostream::CYAN, N.Text);
      if (N.Place)
        printExcerpt(OS, *N.Place, {}, Code.of(F, *N.Place));
    }
    for (const Fix &Repair : F.Fixes)
      printMessage(OS, F.Result.Place, "note", raw_ostream::CYAN,
                   Repair.Description);
  }
}

} // namespace ant::check
