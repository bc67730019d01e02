//===- Reader.cpp - Loops from text ---------------------------------------===//

#include "Reader.h"
#include "Limits.h"

using namespace ant;

bool Reader::fail(size_t Offset, std::string Message) {
  if (!Failed)
    Failed = Failure{Offset, std::move(Message)};
  return false;
}

std::optional<Entry> Reader::next() {
  if (Stopped)
    return std::nullopt;
  In.release();
  if (!findEntry() && !In.overflowed())
    return std::nullopt;

  Entry Result;
  Result.Where = In.release();
  size_t Start = In.offset();
  Failed.reset();
  if (!In.overflowed())
    read(Result);
  if (In.overflowed()) {
    Stopped = true;
    Failed = Failure{Start, MebibyteLimit.message() +
                                "; the rest of the input is not read"};
  }
  // The readers give sound shapes, so only the domain can be at fault.
  if (!Failed)
    if (std::optional<std::string> Why = Result.Loop.validate())
      fail(Start, *Why + "; fractions need the domain rat or real");
  if (Failed)
    Result.Error = In.problem(Failed->Offset, std::move(Failed->Message));
  return Result;
}

/// A batch may begin with a bad line, so a few more are looked at.
static bool looksLikeJSON(Source &In) {
  constexpr int LinesToTry = 16;
  for (int Line = 0; Line < LinesToTry; ++Line) {
    In.skipBlank();
    if (In.startsWith("while") || In.startsWith("/*"))
      return false;
    if (Line == 0 && (In.peek() == '{' || In.peek() == '['))
      return true;
    if (In.consume("{")) {
      In.skipBlank();
      if (In.peek() == '"')
        return true;
    }
    In.skipLine();
  }
  return false;
}

std::unique_ptr<Reader> ant::makeReader(Source &In, Domain Default) {
  size_t Start = In.offset();
  bool IsJSON = looksLikeJSON(In);
  In.seek(Start);
  return IsJSON ? makeJSONReader(In, Default) : makeWhileReader(In, Default);
}
