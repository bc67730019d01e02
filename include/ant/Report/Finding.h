//===- Finding.h - What is known about one loop in the source ---*- C++ -*-===//
///
/// \file
/// A finding is the analysis's result for a loop together with what only the
/// front end can see. There is one for every loop, warned about or not.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_REPORT_FINDING_H
#define ANT_REPORT_FINDING_H

#include "ant/Analysis/LoopResult.h"
#include "ant/Report/Level.h"

#include <optional>
#include <string>
#include <vector>

namespace ant {

/// Text in the file of the loop. Lines and columns count from 1, columns count
/// bytes, and the end is the first byte past the text.
struct TextRange {
  unsigned Line = 0;
  unsigned Column = 0;
  unsigned EndLine = 0;
  unsigned EndColumn = 0;
};

/// Replaces a range with a text. An empty range inserts.
struct TextEdit {
  TextRange Range;
  std::string Text;
};

/// One repair, whose edits are applied together. Several are alternatives.
struct Fix {
  /// Such as "declare 'i' as 'size_t'".
  std::string Description;
  std::vector<TextEdit> Edits;
};

/// How to call the loop's function from the end of its translation unit.
struct Signature {
  enum class Kind : uint8_t {
    /// An integer, `bool`, enumeration or floating-point number.
    Number,
    /// A pointer to an object.
    Pointer,
    Other,
  };
  struct Parameter {
    Kind Passed = Kind::Other;
    /// The type, spelled so that it is valid in a cast at file scope.
    std::string Type;
  };
  /// Qualified, and with its template arguments, in C++.
  std::string Name;
  std::vector<Parameter> Parameters;
  /// Whether code outside its library can call it. A report may not say.
  std::optional<bool> IsPublic{};
};

struct Finding {
  /// Result.Place is where the warning stands.
  LoopResult Result;
  /// The whole loop statement, if it lies in that file.
  std::optional<TextRange> Extent;
  /// What the warning underlines.
  std::vector<TextRange> Highlights;
  /// It is `for (;;)`, `while (true)` or the like.
  bool WrittenEndless = false;
  /// A NOLINT comment silences its tag.
  bool Suppressed = false;
  std::vector<Fix> Fixes;
  /// Set if there is a witness, and the function can be called by its name
  /// without an object.
  std::optional<Signature> Callee;

  /// The working directory, against which a relative Result.Place.File is read,
  /// and so are the files of Result.History.
  std::string Directory;
  /// Directory is where ant-check ran, so the same place in another checkout
  /// can stand for it.
  bool Relocatable = false;
  /// The absolute path of the main file of the translation unit.
  std::string Unit;

  /// Tells apart the loops that one macro expansion puts in one function. Set
  /// by mergeInstantiations().
  unsigned Index = 0;
  /// The loop has other instantiations, or is compiled in other ways, with
  /// other answers. This is the most serious one.
  bool Varies = false;
  /// A digest of the loop's header that ignores layout and comments, or empty.
  std::string Digest;
  /// A baseline lists its warning.
  bool Baselined = false;
};

/// The tag of the loop's warning, or none if no level warns about it. This does
/// not look at Finding::Suppressed.
std::optional<Tag> tagOf(const Finding &F);

/// Whether the loop gets a warning at this level.
bool isWarning(const Finding &F, Level Chosen);

/// The absolute path of the loop's file, without `.` and `..`.
std::string absolutePath(const Finding &F);

/// The name that all instantiations of the loop's function share.
std::string sharedName(const Finding &F);

/// Leaves one finding for each loop in the source of a translation unit: the
/// most serious among a template's instantiations. The order of first
/// appearance is kept.
std::vector<Finding> mergeInstantiations(std::vector<Finding> Findings);

/// The same across translation units, each of which is merged already, so that
/// a header's loop appears once. The result is sorted by file and position, and
/// does not depend on the order of the input.
std::vector<Finding> mergeUnits(std::vector<Finding> Findings);

} // namespace ant

#endif // ANT_REPORT_FINDING_H
