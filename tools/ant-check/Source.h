//===- Source.h - The source text around a finding --------------*- C++ -*-===//

#ifndef ANT_TOOLS_CHECK_SOURCE_H
#define ANT_TOOLS_CHECK_SOURCE_H

#include "ant/Report/Finding.h"

#include "llvm/ADT/StringMap.h"

namespace ant::check {

/// The lines of a file, as Clang counts them. A file that cannot be read has
/// none, and what lies outside a file is empty.
class SourceFile {
public:
  explicit SourceFile(llvm::StringRef Path);

  unsigned lineCount() const { return Starts.size(); }
  /// Line \p Number, from 1, without its ending.
  llvm::StringRef line(unsigned Number) const;
  /// A column that counts bytes, as one that counts UTF-16 code units.
  unsigned utf16Column(unsigned Line, unsigned Column) const;

private:
  std::string Text;
  std::vector<size_t> Starts;
};

/// Reads each file once.
class Sources {
public:
  /// The file of one of the finding's places.
  const SourceFile &of(const Finding &F, const SourcePlace &Place);
  const SourceFile &of(const Finding &F) { return of(F, F.Result.Place); }

private:
  llvm::StringMap<SourceFile> Files;
};

/// The finding's history with the loop as its last step, or nothing.
std::vector<HistoryStep> stepsToLoop(const Finding &F);

/// Whether one of the ranges holds this byte.
bool isHighlighted(llvm::ArrayRef<TextRange> Highlights, unsigned Line,
                   unsigned Column);

} // namespace ant::check

#endif // ANT_TOOLS_CHECK_SOURCE_H
