//===- Source.cpp - A window on a stream of text --------------------------===//

#include "Source.h"
#include "Limits.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/ConvertUTF.h"
#include "llvm/Support/Unicode.h"

using namespace ant;
using llvm::StringRef;

/// How many bytes an excerpt shows on each side of its caret.
constexpr size_t ExcerptReach = 72;
constexpr size_t ChunkSize = size_t(1) << 16;

static bool isContinuation(int Byte) { return (Byte & 0xC0) == 0x80; }

static std::pair<int, size_t> firstCharacter(StringRef Text) {
  const llvm::UTF8 *Next = Text.bytes_begin();
  llvm::UTF32 Code = 0;
  if (llvm::convertUTF8Sequence(&Next, Text.bytes_end(), &Code,
                                llvm::strictConversion) != llvm::conversionOK)
    return {Source::Malformed, 1};
  return {static_cast<int>(Code), Next - Text.bytes_begin()};
}

/// Includes what word processors and DOS leave behind, and byte-order marks,
/// which stand mid-stream in concatenated files.
static bool isBlank(int Code) {
  return Code == ' ' || (Code >= '\t' && Code <= '\r') || Code == 0x1A ||
         Code == 0x85 || Code == 0xA0 || (Code >= 0x2000 && Code <= 0x200F) ||
         Code == 0x2028 || Code == 0x2029 || Code == 0x202F || Code == 0x2060 ||
         Code == 0x3000 || Code == 0xFEFF;
}

std::string ant::printable(StringRef Text) {
  std::string Result;
  while (!Text.empty()) {
    auto [Code, Size] = firstCharacter(Text);
    if (isBlank(Code))
      Result += ' ';
    else if (Code >= 0 && llvm::sys::unicode::isPrintable(Code))
      Result += Text.take_front(Size);
    else
      Result += '?';
    Text = Text.drop_front(Size);
  }
  return Result;
}

std::string ant::quoted(StringRef Text) {
  constexpr size_t Longest = 40;
  if (Text.size() <= Longest)
    return "'" + printable(Text) + "'";
  size_t Cut = Longest;
  while (Cut > 0 && isContinuation(Text[Cut]))
    --Cut;
  return "'" + printable(Text.take_front(Cut)) + "...'";
}

/// Without a byte-order mark the zero bytes tell, since a loop starts in ASCII.
void Source::detectEncoding() {
  auto Is = [&](size_t I, int Byte) {
    return I < Raw.size() && static_cast<unsigned char>(Raw[I]) == Byte;
  };
  bool LittleMark = Is(0, 0xFF) && Is(1, 0xFE);
  bool Little = LittleMark || (!Is(0, 0) && Is(1, 0));
  BigEndian = Is(0, 0) || (Is(0, 0xFE) && Is(1, 0xFF));
  if (Little)
    UnitSize = Is(2, 0) && Is(3, 0) ? 4 : 2;
  else if (BigEndian)
    UnitSize = Is(0, 0) && Is(1, 0) ? 4 : 2;
  else
    UnitSize = 1;

  if (UnitSize == 1 && StringRef(Raw).starts_with("\xEF\xBB\xBF"))
    Raw.erase(0, 3);
  else if (LittleMark ||
           (BigEndian && Is(UnitSize - 2, 0xFE) && Is(UnitSize - 1, 0xFF)))
    Raw.erase(0, UnitSize);
}

void Source::append(char Byte) {
  if (Byte != '\n' || !AfterReturn)
    Text += Byte == '\r' ? '\n' : Byte;
  AfterReturn = Byte == '\r';
}

/// Moves all whole characters from Raw to Text.
void Source::decode() {
  if (UnitSize == 1) {
    for (char Byte : Raw)
      append(Byte);
    Raw.clear();
    return;
  }
  auto Unit = [&](size_t At) {
    uint32_t Value = 0;
    for (size_t I = 0; I < UnitSize; ++I)
      Value = Value << 8 | static_cast<unsigned char>(
                               Raw[At + (BigEndian ? I : UnitSize - 1 - I)]);
    return Value;
  };
  constexpr char NotUTF8 = '\xFF';
  size_t At = 0;
  for (; At + UnitSize <= Raw.size(); At += UnitSize) {
    uint32_t Code = Unit(At);
    if (UnitSize == 2 && (Code & 0xFC00) == 0xD800) {
      bool HasNext = At + 4 <= Raw.size();
      if (!HasNext && !Exhausted)
        break;
      if (HasNext && (Unit(At + 2) & 0xFC00) == 0xDC00) {
        At += 2;
        Code = 0x10000 + ((Code & 0x3FF) << 10) + (Unit(At) & 0x3FF);
      }
    }
    char Bytes[UNI_MAX_UTF8_BYTES_PER_CODE_POINT], *Last = Bytes;
    if (!llvm::ConvertCodePointToUTF8(Code, Last))
      append(NotUTF8);
    else
      for (char Byte : StringRef(Bytes, Last - Bytes))
        append(Byte);
  }
  Raw.erase(0, At);
  if (Exhausted && !Raw.empty())
    append(NotUTF8);
}

/// Reads until the byte at \p Offset is there, and says whether it is.
bool Source::load(size_t Offset) {
  if (!Exhausted && Mark > Base + ExcerptReach) {
    size_t Unused = Mark - Base - ExcerptReach;
    Text.erase(0, Unused);
    Base += Unused;
  }
  while (Offset >= Base + Text.size() && !Exhausted) {
    if (Offset - Mark > MebibyteLimit.Most << 20) {
      Overflowed = Exhausted = true;
      break;
    }
    char Chunk[ChunkSize];
    size_t Size = Next(Chunk, ChunkSize);
    Raw.append(Chunk, Size);
    Exhausted = Size == 0;
    if (!UnitSize && (Raw.size() >= 4 || Exhausted))
      detectEncoding();
    if (UnitSize)
      decode();
  }
  return Offset < Base + Text.size();
}

std::pair<int, size_t> Source::character() {
  int First = peek();
  if (First < 0x80)
    return {First, First == End ? 0 : 1};
  size_t Size = 1;
  while (Size < UNI_MAX_UTF8_BYTES_PER_CODE_POINT && isContinuation(peek(Size)))
    ++Size;
  return firstCharacter(slice(Cursor, Cursor + Size));
}

bool Source::startsWith(StringRef Prefix) {
  for (size_t I = 0; I < Prefix.size(); ++I)
    if (peek(I) != Prefix.bytes_begin()[I])
      return false;
  return true;
}

bool Source::consume(StringRef Prefix) {
  if (!startsWith(Prefix))
    return false;
  advance(Prefix.size());
  return true;
}

void Source::skipBlank() {
  while (true) {
    auto [Code, Size] = character();
    if (isBlank(Code)) {
      advance(Size);
    } else if (Code == '#' || startsWith("//")) {
      skipLine();
    } else if (size_t Start = Cursor; consume("/*")) {
      for (; !consume("*/"); advance())
        if (peek() == End)
          return seek(Start);
    } else {
      return;
    }
  }
}

void Source::skipLine() {
  while (peek() != '\n' && peek() != End)
    advance();
}

size_t Source::skipIndent() {
  size_t Start = Cursor;
  while (peek() == ' ' || peek() == '\t')
    advance();
  return Cursor - Start;
}

Position Source::locate(size_t Offset) const {
  Position Result = MarkPosition;
  for (char Byte : slice(Mark, Offset)) {
    if (Byte == '\n')
      Result = {Result.Line + 1, 1};
    else if (!isContinuation(Byte))
      ++Result.Column;
  }
  return Result;
}

Position Source::release() {
  MarkPosition = locate(Cursor);
  Mark = Cursor;
  return MarkPosition;
}

Problem Source::problem(size_t Offset, std::string Message) {
  size_t Resume = std::exchange(Cursor, Offset);
  while (Cursor < Offset + ExcerptReach && peek() != '\n' && peek() != End)
    advance();
  bool CutAfter = peek() != '\n' && peek() != End;
  while (Cursor > Offset && isContinuation(peek()))
    --Cursor;
  StringRef After = slice(Offset, std::exchange(Cursor, Resume));

  StringRef Before = slice(Offset - std::min(Offset, ExcerptReach), Offset);
  Before = Before.substr(Before.rfind('\n') + 1);
  bool CutBefore = Before.size() == ExcerptReach;
  std::string Left =
      (CutBefore ? "..." : "") + printable(Before.drop_while(isContinuation));
  int Width = std::max(0, llvm::sys::unicode::columnWidthUTF8(Left));
  return {std::move(Message), locate(Offset),
          Left + printable(After) + (CutAfter ? "...\n" : "\n") +
              std::string(Width, ' ') + "^\n"};
}

std::string Source::describeNext() {
  auto [Code, Size] = character();
  if (Code == End)
    return "the end of the input";
  if (Code == '\n')
    return "the end of the line";
  if (Code == Malformed)
    return "a byte that is not UTF-8; save the file as UTF-8 or UTF-16";
  if (startsWith("/*"))
    return "a comment that is never closed";
  if (!llvm::sys::unicode::isPrintable(Code))
    return "the character U+" + llvm::utohexstr(Code, false, 4);
  return quoted(slice(Cursor, Cursor + Size));
}
