//===- Encoding.h - Numbers and texts as bytes ------------------*- C++ -*-===//
///
/// \file
/// For what the parts of one build of ANT hand to each other. The form has no
/// version, since nothing that another build wrote is ever decoded.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_PROJECT_ENCODING_H
#define ANT_PROJECT_ENCODING_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/StringRef.h"

#include <cstdint>
#include <string>

namespace ant {

/// The same on every machine, and never 0.
uint64_t hashOf(llvm::StringRef Bytes);

struct Encoder {
  void number(uint64_t Number);
  void text(llvm::StringRef Text);
  template <typename Range> void numbers(const Range &All) {
    number(All.size());
    for (uint64_t Next : All)
      number(Next);
  }
  template <typename Range> void texts(const Range &All) {
    number(All.size());
    for (llvm::StringRef Next : All)
      text(Next);
  }

  std::string Bytes;
};

/// Gives zeros and empty texts once the bytes have run out.
class Decoder {
public:
  explicit Decoder(llvm::StringRef Bytes) : Rest(Bytes) {}

  uint64_t number();
  /// A number of things that follow, each of at least one byte.
  size_t count();
  llvm::StringRef text();
  template <typename Vector> void numbers(Vector &All) {
    for (size_t Left = count(); Left != 0; --Left)
      All.push_back(number());
  }
  template <typename Vector> void texts(Vector &All) {
    for (size_t Left = count(); Left != 0; --Left)
      All.emplace_back(text());
  }

  /// Whether all the bytes were read, and no more.
  bool isDone() const { return Rest.empty() && !RanOut; }

private:
  llvm::StringRef Rest;
  bool RanOut = false;
};

} // namespace ant

#endif // ANT_PROJECT_ENCODING_H
