//===- Source.h - A window on a stream of text ------------------*- C++ -*-===//
///
/// \file
/// The one place where bytes become text. Whatever the input's encoding and
/// line ends, the readers see UTF-8 with `\n`. Only the loop being read is kept
/// in memory, and no more is asked of the input than a reader looks at.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_TOOLS_ANT_LOOP_SOURCE_H
#define ANT_TOOLS_ANT_LOOP_SOURCE_H

#include "llvm/ADT/StringRef.h"

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

namespace ant {

/// A place in the input. Both numbers count from 1, and columns in characters.
struct Position {
  size_t Line = 1;
  size_t Column = 1;
};

/// What is wrong with the input, and where.
struct Problem {
  std::string Message;
  Position Where;
  /// The text around the place, and under it a caret, as two lines.
  std::string Excerpt;
};

class Source {
public:
  /// Fills a buffer with the next bytes and returns how many; 0 at the end.
  using Fetch = std::function<size_t(char *Buffer, size_t Size)>;

  static constexpr int End = -1;
  /// What character() gives for a byte that is not UTF-8.
  static constexpr int Malformed = -2;

  explicit Source(Fetch Next) : Next(std::move(Next)) {}

  /// The byte \p Ahead bytes on, or End.
  int peek(size_t Ahead = 0) {
    size_t Index = Cursor + Ahead - Base;
    if (Index < Text.size() || load(Cursor + Ahead))
      return static_cast<unsigned char>(Text[Cursor + Ahead - Base]);
    return End;
  }
  /// The next code point, End or Malformed, and its length in bytes.
  std::pair<int, size_t> character();
  /// Moves past bytes that have been peeked at.
  void advance(size_t Bytes = 1) { Cursor += Bytes; }
  bool startsWith(llvm::StringRef Prefix);
  bool consume(llvm::StringRef Prefix);

  /// Moves past white space and comments, but not a `/*` that is never closed.
  void skipBlank();
  /// Moves to the end of the line.
  void skipLine();
  /// Moves past spaces and tabs, and counts them.
  size_t skipIndent();

  /// Offsets count the bytes of the decoded text. All from the last release()
  /// up to the furthest peek are valid.
  size_t offset() const { return Cursor; }
  void seek(size_t Offset) { Cursor = Offset; }
  /// Valid until the next peek.
  llvm::StringRef slice(size_t From, size_t To) const {
    return llvm::StringRef(Text).slice(From - Base, To - Base);
  }
  /// Lets go of the text before the cursor, and returns the cursor's position.
  Position release();
  /// Whether the text since release() passed its limit, which ends the input.
  bool overflowed() const { return Overflowed; }

  Problem problem(size_t Offset, std::string Message);
  /// Names the next character for a message, such as "'x'".
  std::string describeNext();

private:
  bool load(size_t Offset);
  void detectEncoding();
  void decode();
  void append(char Byte);
  Position locate(size_t Offset) const;

  Fetch Next;
  /// Bytes that are not decoded yet.
  std::string Raw;
  /// The bytes in a code unit; 0 until the encoding is known.
  size_t UnitSize = 0;
  bool BigEndian = false;
  bool AfterReturn = false;
  bool Exhausted = false;
  bool Overflowed = false;

  std::string Text;
  /// The offsets of Text's first byte, of the last release(), and of the next
  /// byte to read.
  size_t Base = 0, Mark = 0, Cursor = 0;
  Position MarkPosition;
};

/// \p Text with `?` for control characters and for bytes that are not UTF-8.
std::string printable(llvm::StringRef Text);
/// \p Text in quotes for a message: printable, and cut short if it is long.
std::string quoted(llvm::StringRef Text);

} // namespace ant

#endif // ANT_TOOLS_ANT_LOOP_SOURCE_H
