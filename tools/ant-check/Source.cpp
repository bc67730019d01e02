//===- Source.cpp - The source text around a finding ----------------------===//

#include "Source.h"

#include "ant/Report/Files.h"
#include "ant/Report/Wording.h"

#include "llvm/Support/ConvertUTF.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/MemoryBuffer.h"

using namespace llvm;

namespace ant::check {

constexpr StringLiteral ByteOrderMark = "\xEF\xBB\xBF";

SourceFile::SourceFile(StringRef Path) {
  if (!sys::fs::is_regular_file(Path))
    return;
  auto Buffer = MemoryBuffer::getFile(Path);
  if (!Buffer)
    return;
  Text = (*Buffer)->getBuffer();
  for (size_t At = 0; At < Text.size();) {
    Starts.push_back(At);
    At = std::min(Text.find_first_of("\r\n", At), Text.size());
    At += StringRef(Text).substr(At).starts_with("\r\n") ? 2 : 1;
  }
}

StringRef SourceFile::line(unsigned Number) const {
  if (Number == 0 || Number > lineCount())
    return "";
  return StringRef(Text).substr(Starts[Number - 1]).take_until([](char C) {
    return C == '\n' || C == '\r';
  });
}

unsigned SourceFile::utf16Column(unsigned Line, unsigned Column) const {
  if (Column == 0 || Line > lineCount())
    return std::max(Column, 1U);
  StringRef Before = line(Line).take_front(Column - 1);
  Before.consume_front(ByteOrderMark);
  SmallVector<UTF16, 128> Units;
  convertUTF8ToUTF16String(validUTF8(Before), Units);
  return Units.size() + 1;
}

const SourceFile &Sources::of(const Finding &F, const SourcePlace &Place) {
  std::string Path = resolvePath(F.Directory, Place.File);
  return Files.try_emplace(Path, Path).first->second;
}

std::vector<HistoryStep> stepsToLoop(const Finding &F) {
  std::vector<HistoryStep> Steps = F.Result.History;
  if (!Steps.empty())
    Steps.push_back({F.Result.Place, F.Result.Function, warningText(F)});
  return Steps;
}

bool isHighlighted(ArrayRef<TextRange> Highlights, unsigned Line,
                   unsigned Column) {
  std::pair Place(Line, Column);
  return any_of(Highlights, [&](const TextRange &R) {
    return std::pair(R.Line, R.Column) <= Place &&
           Place < std::pair(R.EndLine, R.EndColumn);
  });
}

} // namespace ant::check
