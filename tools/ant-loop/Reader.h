//===- Reader.h - Loops from text -------------------------------*- C++ -*-===//
///
/// \file
/// A reader hands out the loops of its input one at a time. A loop that cannot
/// be read becomes an entry with a problem, and reading goes on after it.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_TOOLS_ANT_LOOP_READER_H
#define ANT_TOOLS_ANT_LOOP_READER_H

#include "Source.h"

#include "ant/Engine/AffineLoop.h"

#include <memory>

namespace ant {

struct Entry {
  std::optional<std::string> Name;
  Position Where;
  /// If there is none, the loop and the points have passed validation.
  std::optional<Problem> Error;
  /// What was read, but may not be what was meant.
  std::vector<Problem> Notes;
  AffineLoop Loop;
  std::vector<RationalVector> Points;
};

class Reader {
public:
  virtual ~Reader() = default;

  /// Nothing at the end of the input.
  std::optional<Entry> next();

protected:
  Reader(Source &In, Domain Default) : In(In), Default(Default) {}

  /// Moves to where the next entry starts, and says whether there is one.
  virtual bool findEntry() = 0;
  /// Reads the entry at the cursor, and moves past it even if it is bad.
  virtual void read(Entry &Result) = 0;

  /// Notes a problem with the entry being read, unless it has one already.
  /// Returns false, for the caller to pass on.
  bool fail(size_t Offset, std::string Message);

  Source &In;
  /// The domain of loops that name none.
  const Domain Default;

  struct Failure {
    size_t Offset;
    std::string Message;
  };
  std::optional<Failure> Failed;

private:
  bool Stopped = false;
};

/// Reads loops such as `while (x > 0) { x := x + y; }`.
std::unique_ptr<Reader> makeWhileReader(Source &In, Domain Default);
/// Reads JSON objects: one a line, pretty-printed, or in an array.
std::unique_ptr<Reader> makeJSONReader(Source &In, Domain Default);
/// Chooses between the two by the start of the input.
std::unique_ptr<Reader> makeReader(Source &In, Domain Default);

} // namespace ant

#endif // ANT_TOOLS_ANT_LOOP_READER_H
