//===- JSONObjects.cpp - The objects of a stored JSON file ----------------===//

#include "ant/Report/JSONObjects.h"

#include "ant/Report/Files.h"

using namespace llvm;

namespace ant {

/// LLVM's JSON parser recurses, so deeper input would overflow the stack.
constexpr unsigned MaxJSONDepth = 64;

/// How many bytes a message quotes on each side of a fault.
constexpr size_t ExcerptRadius = 30;

/// The part of its line around a byte, in quotation marks.
static std::string excerpt(StringRef Text, size_t At) {
  StringRef Before = Text.take_front(At).take_back(ExcerptRadius);
  StringRef After = Text.drop_front(At).take_front(ExcerptRadius);
  std::string Line =
      (Before.drop_front(Before.rfind('\n') + 1) + After.split('\n').first)
          .str();
  return "'" + validUTF8(StringRef(Line).trim()) + "'";
}

/// The length of the object that \p Text starts with.
static Expected<size_t> measureObject(StringRef Text) {
  if (!Text.starts_with("{"))
    return failure("expected a JSON object, but found " + excerpt(Text, 0));
  unsigned Depth = 0;
  bool InString = false;
  for (size_t I = 0; I < Text.size(); ++I) {
    char C = Text[I];
    if (InString && C == '\\')
      ++I;
    else if (C == '"')
      InString = !InString;
    else if (InString)
      continue;
    else if ((C == '{' || C == '[') && ++Depth > MaxJSONDepth)
      return failure("JSON is nested more than " + Twine(MaxJSONDepth) +
                     " deep");
    else if ((C == '}' || C == ']') && --Depth == 0)
      return I + 1;
  }
  return failure("this JSON object is cut short");
}

/// Rewords the parser's error about \p Object, and sets \p At to the byte at
/// fault.
static Error explain(Error Problem, StringRef Object, size_t &At) {
  // The parser gives its place only as text: "[line:column, byte=N]: what".
  std::string Message = toString(std::move(Problem));
  auto [Place, What] = StringRef(Message).split("]: ");
  if (!json::isUTF8(Object, &At))
    return failure("the text at " + excerpt(Object, At) +
                   " is not UTF-8; save the file as UTF-8");
  if (Place.split("byte=").second.getAsInteger(10, At) || At == 0)
    return failure("this object is not valid JSON: " + Message);
  At = std::min(At, Object.size()) - 1;
  StringRef Before = Object.take_front(At).rtrim();
  if (Before.ends_with(",") && StringRef("]}").contains(Object[At])) {
    At = Before.size() - 1;
    What = "no comma may follow the last item";
  }
  return failure("invalid JSON at " + excerpt(Object, At) + ": " + What);
}

Error forEachJSONObject(StringRef Text, StringRef Name,
                        function_ref<Error(const json::Value &)> Visit) {
  StringRef Rest = Text.ltrim();
  size_t Fault = 0;
  auto Located = [&](Error E) {
    size_t Line = Text.drop_back(Rest.size() - Fault).count('\n') + 1;
    return failure(Name + ":" + Twine(Line) + ": " + toString(std::move(E)));
  };
  bool InArray = false;
  for (; !Rest.empty(); Rest = Rest.ltrim(" \t\r\n,")) {
    if (Rest.consume_front(InArray ? "]" : "[")) {
      InArray = !InArray;
      continue;
    }
    Expected<size_t> Size = measureObject(Rest);
    if (!Size)
      return Located(Size.takeError());
    StringRef Stored = Rest.take_front(*Size);
    Expected<json::Value> Object = json::parse(Stored);
    if (!Object)
      return Located(explain(Object.takeError(), Stored, Fault));
    if (Error E = Visit(*Object))
      return Located(std::move(E));
    Rest = Rest.drop_front(*Size);
  }
  return InArray ? Located(failure("the JSON array is cut short"))
                 : Error::success();
}

Error checkVersion(const json::Value &Object, int Known, StringRef What) {
  std::optional<int64_t> Version = Object.getAsObject()->getInteger("version");
  if (!Version || *Version < 1)
    return failure("this is no ANT " + What +
                   ": its 'version' is missing or not a number");
  if (*Version > Known)
    return failure("this " + What + " has version " + Twine(*Version) +
                   ", which needs a later release of ANT");
  return Error::success();
}

} // namespace ant
