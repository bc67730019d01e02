//===- HTMLFormat.cpp - All loops on one page -----------------------------===//
///
/// \file
/// Page.html has the style and the script. The content is written here, so the
/// page reads without scripts too.
///
//===----------------------------------------------------------------------===//

#include "Display.h"
#include "Formats.h"
#include "Installation.h"
#include "Page.h"
#include "Paths.h"
#include "ant/Analysis/Bounds.h"
#include "ant/Report/Files.h"
#include "ant/Report/Wording.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Path.h"

using namespace llvm;

namespace ant::check {

constexpr unsigned LinesBefore = 2;
constexpr unsigned LinesAroundStep = 4;
constexpr unsigned MostLinesOfLoop = 14;
constexpr size_t LongestLine = 400;

static std::string escaped(StringRef Text) {
  std::string Result;
  raw_string_ostream OS(Result);
  printHTMLEscaped(printable(Text), OS);
  return Result;
}

/// Where a loop stands with a team that must account for each.
static StringRef standingOf(const Finding &F) {
  if (tagOf(F))
    return F.Suppressed || F.Baselined ? "exempted" : "open";
  return F.Result.Assumes.empty() ? "proved" : "assumed";
}

static void printStandings(raw_ostream &OS, const Results &Run) {
  static constexpr std::pair<StringLiteral, StringLiteral> Standings[] = {
      {"proved", "It ends"},
      {"assumed", "It ends under an assumption that was granted"},
      {"exempted", "NOLINT or the baseline accepts it"},
      {"open", "It gets a warning at the level unproved"}};
  OS << "<div class=\"standings\">";
  for (const auto &Standing : Standings)
    OS << "<button type=\"button\" aria-pressed=\"false\" data-standing=\""
       << Standing.first << "\" title=\"" << Standing.second << "\"><b>"
       << count_if(
              Run.Findings,
              [&](const Finding &F) { return standingOf(F) == Standing.first; })
       << "</b> " << Standing.first << "</button>";
  size_t Numbers = 0, Expressions = 0;
  for (const Finding &F : Run.Findings)
    if (!F.Result.Bound.empty())
      ++(F.Result.Bound == F.Result.MaxIterations ||
                 isTelling(F.Result.MaxIterations)
             ? Numbers
             : Expressions);
  OS << "<span>Bounds: " << Numbers << " by a number, " << Expressions
     << " by an expression alone</span></div>\n";
}

/// For the line that stays in view.
static std::string shortBound(const LoopResult &R) {
  return R.Bound.empty()
             ? ""
             : "&le; " + escaped(isTelling(R.MaxIterations) ? R.MaxIterations
                                                            : R.Bound);
}

static void printHeading(raw_ostream &OS, const Results &Run) {
  OS << "<header><h1>Loops in " << escaped(sys::path::filename(Run.Root))
     << "</h1><p>" << Run.subjects() << ", "
     << counted(Run.countWarnings(),
                Run.HasBaseline ? "new warning" : "warning")
     << " at level <b>" << levelName(Run.Chosen) << "</b> &middot; ANT "
     << release() << "</p></header>\n<div class=\"totals\">";
  for (Verdict V : VerdictsBySeverity)
    OS << "<button type=\"button\" aria-pressed=\"false\" data-verdict=\""
       << verdictName(V) << "\"><b>" << Run.count(V) << "</b> "
       << verdictName(V) << "</button>";
  OS << "</div>\n<div class=\"shares\" aria-hidden=\"true\">";
  for (Verdict V : VerdictsBySeverity)
    if (size_t Count = Run.count(V))
      OS << "<span data-verdict=\"" << verdictName(V)
         << "\" style=\"flex:" << Count << "\"></span>";
  OS << "</div>\n";
  printStandings(OS, Run);
}

static void printFailures(raw_ostream &OS, const Results &Run) {
  for (const FailedFile &Failure : Run.Failures) {
    OS << "<details class=\"failure\"><summary><b>Not checked:</b> "
       << escaped(relativePath(Run.Root, Failure.File)) << ": "
       << escaped(Failure.Problem) << "</summary><pre>";
    for (StringRef Line : split(Failure.Details, '\n'))
      OS << escaped(Line) << '\n';
    OS << "</pre></details>\n";
  }
}

static void printLine(raw_ostream &OS, unsigned Number, StringRef Line,
                      bool IsHere, ArrayRef<TextRange> Highlights) {
  OS << "<span" << (IsHere ? " class=\"here\"" : "") << " data-line=\""
     << Number << "\">";
  size_t Size = std::min(Line.size(), LongestLine);
  for (size_t Start = 0, End = 0; Start < Size; Start = End) {
    bool Marked = isHighlighted(Highlights, Number, Start + 1);
    while (End < Size && isHighlighted(Highlights, Number, End + 1) == Marked)
      ++End;
    OS << (Marked ? "<mark>" : "") << escaped(Line.slice(Start, End))
       << (Marked ? "</mark>" : "");
  }
  OS << (Size < Line.size() ? "&hellip;" : "") << "\n</span>";
}

constexpr StringLiteral NoSource =
    "<p class=\"absent\">The source file is not available.</p>";

static void printSource(raw_ostream &OS, const Finding &F,
                        const SourceFile &File) {
  unsigned Line = F.Result.Place.Line;
  if (Line == 0 || Line > File.lineCount()) {
    OS << NoSource;
    return;
  }
  unsigned End = std::min(F.Extent ? std::max(F.Extent->EndLine, Line)
                                   : Line + LinesBefore,
                          File.lineCount());
  unsigned Last = std::min(End, Line + MostLinesOfLoop - 1);
  OS << "<pre>";
  for (unsigned I = Line - std::min(Line - 1, LinesBefore); I <= Last; ++I)
    printLine(OS, I, File.line(I), I == Line, F.Highlights);
  if (Last < End)
    OS << "<span class=\"absent\" data-line=\"\">&hellip; "
       << counted(End - Last, "more line") << "\n</span>";
  OS << "</pre>";
}

static void printEvidence(raw_ostream &OS, const Finding &F) {
  OS << "<ul>";
  if (std::optional<Tag> T = tagOf(F))
    OS << "<li><b>" << escaped(warningText(F)) << "</b> <code>" << tagName(*T)
       << "</code>, from level " << levelName(levelOf(*T)) << "</li>";
  if (!F.Result.Argument.empty())
    OS << "<li>proof: " << escaped(F.Result.Argument) << "</li>";
  if (std::string Bound = boundText(F.Result); !Bound.empty())
    OS << "<li>bound: " << escaped(Bound) << "</li>";
  for (const Note &N : notesOf(F))
    if (N.About != Note::Kind::Step)
      OS << "<li>" << escaped(N.Text) << "</li>";
  for (const Fix &Repair : F.Fixes)
    OS << "<li>possible fix: " << escaped(Repair.Description) << "</li>";
  OS << "</ul>";
}

static void printLinesAround(raw_ostream &OS, unsigned Line,
                             const SourceFile &File) {
  if (Line == 0 || Line > File.lineCount()) {
    OS << NoSource;
    return;
  }
  OS << "<pre>";
  for (unsigned I = Line - std::min(Line - 1, LinesAroundStep);
       I <= std::min(Line + LinesAroundStep, File.lineCount()); ++I)
    printLine(OS, I, File.line(I), I == Line, {});
  OS << "</pre>";
}

/// A list of the steps, and the source of each. The script shows one at a time.
static void printHistory(raw_ostream &OS, const Finding &F, const Results &Run,
                         Sources &Code) {
  std::vector<HistoryStep> Steps = stepsToLoop(F);
  if (Steps.empty())
    return;
  OS << "<section class=\"history\"><h2>How the program gets there</h2><ol>";
  for (const HistoryStep &Step : Steps)
    OS << "<li><button type=\"button\">" << escaped(Step.Text)
       << "</button></li>";
  OS << "</ol><div>";
  for (const auto &[Place, Function, Text] : Steps) {
    OS << "<figure><figcaption><span class=\"place\">";
    if (Place.Line != 0)
      OS << escaped(
                relativePath(Run.Root, resolvePath(F.Directory, Place.File)))
         << ':' << Place.Line;
    OS << "</span> <span class=\"function\">" << escaped(Function)
       << "</span></figcaption>";
    printLinesAround(OS, Place.Line, Code.of(F, Place));
    OS << "</figure>";
  }
  OS << "</div></section>";
}

static void printLoop(raw_ostream &OS, const Finding &F, const Results &Run,
                      Sources &Code) {
  const LoopResult &R = F.Result;
  std::optional<Tag> T = tagOf(F);
  std::string Path = escaped(Run.projectPath(F));
  StringRef Status = F.Suppressed                 ? "NOLINT"
                     : F.Baselined                ? "in baseline"
                     : Run.warns(F)               ? "warning"
                     : standingOf(F) == "assumed" ? "assumed"
                                                  : "";
  OS << "<details class=\"loop\" data-verdict=\"" << verdictName(R.Outcome)
     << "\" data-tag=\"" << (T ? tagName(*T) : "") << "\" data-standing=\""
     << standingOf(F) << '"' << (R.Bound.empty() ? "" : " data-bounded")
     << " data-file=\"" << Path << '"'
     << (Run.warns(F) ? " data-warning open" : "")
     << "><summary><span class=\"verdict\">" << verdictName(R.Outcome)
     << "</span> <span class=\"place\">" << Path << ':' << R.Place.Line << ':'
     << R.Place.Column << "</span> <span class=\"function\">"
     << escaped(R.Function) << "</span> <span class=\"status\">" << Status
     << "</span>";
  if (!R.Bound.empty())
    OS << " <span class=\"bound\">" << shortBound(R) << "</span>";
  OS << "</summary>";
  printSource(OS, F, Code.of(F));
  printEvidence(OS, F);
  printHistory(OS, F, Run, Code);
  OS << "</details>\n";
}

void printHTML(raw_ostream &OS, const Results &Run, Sources &Code) {
  auto [Head, Rest] = Page.split("<!-- totals -->\n");
  auto [Filters, Tail] = Rest.split("<!-- loops -->\n");
  OS << Head;
  printHeading(OS, Run);
  printFailures(OS, Run);
  OS << Filters;
  for (bool Warned : {true, false})
    for (Verdict V : VerdictsBySeverity)
      for (const Finding &F : Run.Findings)
        if (F.Result.Outcome == V && Run.warns(F) == Warned)
          printLoop(OS, F, Run, Code);
  OS << Tail;
}

} // namespace ant::check
