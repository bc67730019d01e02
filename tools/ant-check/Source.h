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
  const SourceFile &of(const Finding &F);

private:
  llvm::StringMap<SourceFile> Files;
};

/// Whether the front end underlines this byte of the loop's file.
bool isHighlighted(const Finding &F, unsigned Line, unsigned Column);

} // namespace ant::check

#endif // ANT_TOOLS_CHECK_SOURCE_H
