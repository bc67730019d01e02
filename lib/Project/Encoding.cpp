//===- Encoding.cpp - Numbers and texts as bytes --------------------------===//

#include "ant/Project/Encoding.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/LEB128.h"
#include "llvm/Support/xxhash.h"

using namespace llvm;

namespace ant {

uint64_t hashOf(StringRef Bytes) {
  // The greatest numbers are left out too, since DenseMap reserves them.
  return (xxh3_64bits(arrayRefFromStringRef(Bytes)) >> 2) + 1;
}

void Encoder::number(uint64_t Number) {
  uint8_t Digits[10];
  Bytes.append(Digits, Digits + encodeULEB128(Number, Digits));
}

void Encoder::text(StringRef Text) {
  number(Text.size());
  Bytes += Text;
}

uint64_t Decoder::number() {
  unsigned Length = 0;
  const char *Problem = nullptr;
  uint64_t Number = Rest.empty() ? 0
                                 : decodeULEB128(Rest.bytes_begin(), &Length,
                                                 Rest.bytes_end(), &Problem);
  RanOut |= Rest.empty() || Problem;
  Rest = RanOut ? "" : Rest.drop_front(Length);
  return RanOut ? 0 : Number;
}

size_t Decoder::count() {
  uint64_t Count = number();
  RanOut |= Count > Rest.size();
  return RanOut ? 0 : Count;
}

StringRef Decoder::text() {
  size_t Size = count();
  StringRef Text = Rest.take_front(Size);
  Rest = Rest.drop_front(Size);
  return Text;
}

} // namespace ant
