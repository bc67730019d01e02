//===- Fuzzer.cpp - A libFuzzer target for each reader --------------------===//
///
/// \file
/// ANT_MAKE_READER names the reader. Beyond not crashing, it must come to an
/// end, give the same entries however the bytes arrive, and give only valid
/// loops and printable messages.
///
//===----------------------------------------------------------------------===//

#include "Limits.h"
#include "Number.h"
#include "Reader.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/ErrorHandling.h"
#include "llvm/Support/JSON.h"

using namespace ant;

static void require(bool Holds, const char *What) {
  if (!Holds)
    llvm::report_fatal_error(What);
}

static std::string summarise(const Entry &Read) {
  std::string Text = Read.Name.value_or("") + std::to_string(Read.Where.Line);
  if (Read.Error) {
    Text += Read.Error->Message + Read.Error->Excerpt +
            std::to_string(Read.Error->Where.Column);
  } else {
    const AffineLoop &Loop = Read.Loop;
    require(!Loop.validate() && Loop.size() <= VariableLimit.Most &&
                Loop.Guards.size() <= GuardLimit.Most,
            "a loop is not valid");
    for (const RationalVector &Point : Read.Points)
      require(!Loop.validate(Point), "a point is not valid");
    for (const RationalVector &Row : Loop.A)
      for (const Rational &Value : Row) {
        require(fitsDigitLimit(Value), "a number is past the limit");
        Text += Value.str();
      }
    Text += llvm::join(Loop.Names, " ");
  }
  require(llvm::json::isUTF8(Text), "text is not UTF-8");
  return Text;
}

static std::vector<std::string> readAll(llvm::StringRef Bytes, size_t Chunk) {
  size_t Total = Bytes.size();
  Source In([&](char *Buffer, size_t Size) {
    llvm::StringRef Part = Bytes.take_front(std::min(Size, Chunk));
    Bytes = Bytes.drop_front(Part.size());
    llvm::copy(Part, Buffer);
    return Part.size();
  });
  std::unique_ptr<Reader> Loops = ANT_MAKE_READER(In, Domain::Rat);
  std::vector<std::string> Entries;
  while (std::optional<Entry> Read = Loops->next()) {
    Entries.push_back(summarise(*Read));
    require(Entries.size() <= Total + 1, "the reader makes no progress");
  }
  return Entries;
}

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const uint8_t *Data, size_t Size) {
  llvm::StringRef Bytes = llvm::toStringRef(llvm::ArrayRef(Data, Size));
  require(readAll(Bytes, Size) == readAll(Bytes, 1 + Size % 7),
          "the entries depend on how the bytes arrive");
  return 0;
}
