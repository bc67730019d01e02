//===- SARIFFormat.cpp - Warnings for code-scanning sites -----------------===//

#include "Formats.h"
#include "Installation.h"
#include "Paths.h"
#include "ant/Report/Files.h"
#include "ant/Report/Wording.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/JSON.h"
#include "llvm/Support/Path.h"

using namespace llvm;
using json::Array;
using json::Object;

namespace ant::check {

constexpr StringLiteral Schema =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/"
    "sarif-schema-2.1.0.json";
constexpr StringLiteral RootId = "SRCROOT";

static std::string encodePath(StringRef Path) {
  std::string URI;
  for (char C : Path)
    if (isAlnum(C) || StringRef("/-._~").contains(C))
      URI += C;
    else
      URI += "%" + toHex(StringRef(&C, 1));
  return URI;
}

static Object artifact(StringRef Root, StringRef File) {
  std::string Path = relativePath(Root, File);
  if (sys::path::is_absolute(Path))
    return Object{{"uri", "file://" + encodePath(Path)}};
  return Object{{"uri", encodePath(Path)}, {"uriBaseId", RootId}};
}

/// In a message, braces would be a placeholder and `[a](b)` a link.
static Object message(StringRef Text) {
  bool HasLink = Text.contains("](");
  std::string Escaped;
  for (char C : validUTF8(Text)) {
    if (C == '{' || C == '}')
      Escaped += C;
    else if (HasLink && (C == '[' || C == ']' || C == '\\'))
      Escaped += '\\';
    Escaped += C;
  }
  return Object{{"text", std::move(Escaped)}};
}

static StringRef severity(Tag T) {
  switch (levelOf(T)) {
  case Level::Certain:
    return "error";
  case Level::Likely:
    return "warning";
  case Level::Pedantic:
  case Level::Unproved:
    break;
  }
  return "note";
}

static Object rule(const TagInfo &Info) {
  return Object{
      {"id", Info.Name},
      {"shortDescription", message(Info.Summary)},
      {"fullDescription", message((Info.Summary + ". " + Info.Advice).str())},
      {"help", message(Info.Advice)},
      {"defaultConfiguration", Object{{"level", severity(Info.Id)}}},
      {"properties",
       Object{{"tags", Array{"correctness", Info.Id == Tag::Overflow
                                                ? "external/cwe/cwe-190"
                                                : "external/cwe/cwe-835"}},
              {"level", levelName(Info.ShownFrom)}}}};
}

static Object region(const SourceFile &File, const TextRange &R) {
  return Object{{"startLine", R.Line},
                {"startColumn", File.utf16Column(R.Line, R.Column)},
                {"endLine", R.EndLine},
                {"endColumn", File.utf16Column(R.EndLine, R.EndColumn)}};
}

/// From the place to the end of its line, or of \p Extent.
static Object regionFrom(const SourcePlace &Place, const SourceFile &File,
                         const std::optional<TextRange> &Extent) {
  unsigned Line = std::max(Place.Line, 1U);
  unsigned End = File.line(Line).rtrim().size() + 1;
  if (Extent && Extent->EndLine == Line)
    End = Extent->EndColumn;
  Object Region = region(File, {Line, Place.Column, Line, End});
  if (End <= std::max(Place.Column, 1U))
    Region.erase("endColumn");
  return Region;
}

static Array inFunction(StringRef Name) {
  return Array{Object{{"name", validUTF8(Name)}, {"kind", "function"}}};
}

static Array codeFlows(const Finding &F, const Results &Run, Sources &Code) {
  Array Locations;
  for (const auto &[Place, Function, Text] : stepsToLoop(F)) {
    Object Location{{"message", message(Text)},
                    {"logicalLocations", inFunction(Function)}};
    if (Place.Line != 0)
      Location["physicalLocation"] = Object{
          {"artifactLocation",
           artifact(Run.Root, resolvePath(F.Directory, Place.File))},
          {"region", regionFrom(Place, Code.of(F, Place), std::nullopt)}};
    Locations.push_back(Object{{"location", std::move(Location)}});
  }
  return Array{Object{
      {"threadFlows", Array{Object{{"locations", std::move(Locations)}}}}}};
}

static Array fixes(const Finding &F, const SourceFile &File,
                   const Object &Artifact) {
  Array Fixes;
  for (const Fix &Repair : F.Fixes) {
    Array Replacements;
    for (const TextEdit &Edit : Repair.Edits)
      Replacements.push_back(
          Object{{"deletedRegion", region(File, Edit.Range)},
                 {"insertedContent", Object{{"text", Edit.Text}}}});
    if (!Replacements.empty())
      Fixes.push_back(
          Object{{"description", message(Repair.Description)},
                 {"artifactChanges",
                  Array{Object{{"artifactLocation", Object(Artifact)},
                               {"replacements", std::move(Replacements)}}}}});
  }
  return Fixes;
}

static Object evidence(const LoopResult &R) {
  Object Properties{{"verdict", verdictName(R.Outcome)}};
  if (R.Precondition) {
    Properties["precondition"] = *R.Precondition;
    Properties["exact"] = R.Exact;
  }
  if (R.Witness)
    Properties["witness"] = witnessText(*R.Witness);
  if (!R.Assumes.empty()) {
    Array Names;
    for (Assumption Needed : R.Assumes)
      Names.push_back(StringRef(assumptionName(Needed)));
    Properties["assumes"] = std::move(Names);
  }
  return Properties;
}

static Object result(const Finding &F, const Results &Run, Sources &Code,
                     const std::string &Fingerprint) {
  Tag T = *tagOf(F);
  const SourceFile &File = Code.of(F);
  // Sites show the message alone, so it holds the notes too, but for those of
  // the code flow.
  std::string Text = warningText(F);
  ListSeparator Semicolon("; ");
  std::vector<Note> Notes = notesOf(F);
  erase_if(Notes, [](const Note &N) { return N.About == Note::Kind::Step; });
  Text += Notes.empty() ? "" : ": ";
  for (const Note &N : Notes)
    Text += StringRef(Semicolon).str() + N.Text;

  Object Artifact = artifact(Run.Root, absolutePath(F));
  Object Location{
      {"physicalLocation",
       Object{{"artifactLocation", Object(Artifact)},
              {"region", regionFrom(F.Result.Place, File, F.Extent)}}},
      {"logicalLocations", inFunction(F.Result.Function)}};
  Object Result{{"ruleId", tagName(T)},
                {"ruleIndex", static_cast<int>(T)},
                {"level", severity(T)},
                {"message", message(Text)},
                {"locations", Array{std::move(Location)}},
                {"partialFingerprints", Object{{"antLoop/v1", Fingerprint}}},
                {"properties", evidence(F.Result)}};
  if (Array Fixes = fixes(F, File, Artifact); !Fixes.empty())
    Result["fixes"] = std::move(Fixes);
  if (!F.Result.History.empty())
    Result["codeFlows"] = codeFlows(F, Run, Code);
  if (Run.HasBaseline)
    Result["baselineState"] = "new";
  return Result;
}

/// Writes one at a time, since a tree of all results can take gigabytes.
static void writeResults(json::OStream &J, const Results &Run, Sources &Code) {
  StringMap<unsigned> Occurrences;
  for (const Finding &F : Run.Findings) {
    std::optional<Tag> T = tagOf(F);
    if (!T)
      continue;
    // No line and no directory goes in, and loops that are not shown count
    // too, so it outlives moved code, a new checkout and other options.
    std::string Digest =
        digestOf(join_items('\n', sys::path::filename(F.Result.Place.File),
                            sharedName(F), tagName(*T), F.Digest));
    unsigned Occurrence = ++Occurrences[Digest];
    if (Run.warns(F))
      J.value(result(F, Run, Code, Digest + ":" + utostr(Occurrence)));
  }
}

static Object invocation(const Results &Run) {
  Array Notifications;
  for (const FailedFile &Failure : Run.Failures) {
    std::string Text = "cannot check '" + relativePath(Run.Root, Failure.File) +
                       "': " + Failure.Problem + "\n" + Failure.Details;
    Object Place{{"artifactLocation", artifact(Run.Root, Failure.File)}};
    Notifications.push_back(Object{
        {"level", "error"},
        {"message", message(StringRef(Text).rtrim())},
        {"locations", Array{Object{{"physicalLocation", std::move(Place)}}}}});
  }
  return Object{{"executionSuccessful", Run.Failures.empty()},
                {"toolExecutionNotifications", std::move(Notifications)}};
}

void printSARIF(raw_ostream &OS, const Results &Run, Sources &Code) {
  Array Rules;
  for (const TagInfo &Info : allTags())
    Rules.push_back(rule(Info));
  Object Driver{{"name", "ANT"},
                {"version", release()},
                {"semanticVersion", release()},
                {"rules", std::move(Rules)}};
  std::string RootURI =
      "file://" + encodePath(StringRef(Run.Root).rtrim('/')) + "/";
  json::OStream J(OS, /*IndentSize=*/2);
  J.object([&] {
    J.attribute("$schema", Schema);
    J.attribute("version", "2.1.0");
    J.attributeArray("runs", [&] {
      J.object([&] {
        J.attribute("columnKind", "utf16CodeUnits");
        J.attribute("invocations", Array{invocation(Run)});
        J.attribute("originalUriBaseIds",
                    Object{{RootId, Object{{"uri", RootURI}}}});
        J.attributeArray("results", [&] { writeResults(J, Run, Code); });
        J.attribute("tool", Object{{"driver", std::move(Driver)}});
      });
    });
  });
  OS << '\n';
}

} // namespace ant::check
