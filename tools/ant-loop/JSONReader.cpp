//===- JSONReader.cpp - Loops as JSON objects -----------------------------===//
///
/// \file
/// llvm::json would round large and decimal numbers, and needs the whole text
/// at once, so this parser follows the shape of a loop and builds no tree.
///
/// Its functions return false on a syntax error, after which recover() looks
/// for the next loop. A well-formed value that makes no sense is only noted and
/// passed over, so that the loop's name and its end are still found.
///
//===----------------------------------------------------------------------===//

#include "Limits.h"
#include "Number.h"
#include "Reader.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/JSON.h"

using namespace ant;
using llvm::StringRef;

namespace {

/// A value with the offset at which it stands.
template <typename T> struct Located {
  T Value;
  size_t Offset = 0;
};
using Row = Located<RationalVector>;
using Rows = Located<std::vector<Row>>;

struct Fields {
  std::optional<Rows> A, F, At;
  std::optional<Row> B, C;
  std::optional<Located<std::vector<bool>>> Strict;
  std::optional<Domain> Over;
  std::optional<std::string> Name;
  std::vector<std::string> Seen;
};

class JSONReader final : public Reader {
public:
  JSONReader(Source &In, Domain Default) : Reader(In, Default) {}

private:
  bool findEntry() override;
  void read(Entry &Result) override;
  void recover(size_t Start, size_t Indent);
  bool skipBrackets();

  bool expected(StringRef What);
  bool list(char Close, llvm::function_ref<bool()> Element);
  bool object(llvm::function_ref<bool(const Located<std::string> &)> Member);
  bool array(const std::string &What, Limit Length,
             llvm::function_ref<bool()> Element);
  bool string(std::string &Text);
  bool numberText(std::string &Text);
  bool skipValue();
  bool reject(std::string Message);

  bool field(const Located<std::string> &Key, Fields &Loop);
  bool number(StringRef Key, RationalVector &Values);
  bool row(StringRef Key, const std::string &What, Limit Length, Row &Result);
  bool rows(StringRef Key, Limit Count, Rows &Result);
  bool checkLength(size_t Offset, const std::string &What, size_t Length,
                   size_t Wanted, StringRef Of);
  bool build(size_t Start, Fields &Loop, Entry &Result);

  /// Whether the loops being read are the elements of an array.
  bool InArray = false;
  size_t Depth = 0;
};

} // namespace

constexpr StringRef Keys[] = {"name", "A",      "c",      "F",
                              "b",    "domain", "strict", "at"};

bool JSONReader::expected(StringRef What) {
  std::string Found = In.describeNext();
  return fail(In.offset(), "expected " + What.str() + ", but found " + Found);
}

/// Reads the elements between the bracket at the cursor and \p Close.
bool JSONReader::list(char Close, llvm::function_ref<bool()> Element) {
  if (++Depth > NestingLimit.Most)
    return fail(In.offset(), NestingLimit.message());
  In.advance();
  for (In.skipBlank(); In.peek() != Close; In.skipBlank()) {
    if (!Element())
      return false;
    In.skipBlank();
    if (In.peek() != Close && !In.consume(","))
      return expected(std::string("',' or '") + Close + "'");
  }
  In.advance();
  --Depth;
  return true;
}

bool JSONReader::object(
    llvm::function_ref<bool(const Located<std::string> &)> Member) {
  return list('}', [&] {
    Located<std::string> Key{"", In.offset()};
    if (In.peek() != '"')
      return expected("a field name in straight double quotes");
    if (!string(Key.Value))
      return false;
    In.skipBlank();
    if (!In.consume(":"))
      return expected("':'");
    In.skipBlank();
    return Member(Key);
  });
}

bool JSONReader::array(const std::string &What, Limit Length,
                       llvm::function_ref<bool()> Element) {
  if (In.peek() != '[')
    return reject(What + " must be an array");
  size_t Count = 0;
  return list(']', [&] {
    if (++Count == Length.Most + 1)
      fail(In.offset(), Length.message());
    return Failed ? skipValue() : Element();
  });
}

bool JSONReader::string(std::string &Text) {
  size_t Start = In.offset();
  bool HasEscape = false;
  for (In.advance(); !In.consume("\"");) {
    HasEscape |= In.consume("\\");
    auto [Code, Size] = In.character();
    if (Code < ' ' && Code != '\t')
      return expected("the '\"' that ends the string");
    In.advance(Size);
  }
  StringRef Literal = In.slice(Start, In.offset());
  if (!HasEscape) {
    Text = Literal.drop_front().drop_back();
    return true;
  }
  llvm::Expected<llvm::json::Value> Value = llvm::json::parse(Literal);
  if (!Value) {
    llvm::consumeError(Value.takeError());
    return fail(Start, "the string has an escape sequence that JSON lacks");
  }
  Text = *Value->getAsString();
  return true;
}

/// Takes the bare number at the cursor, if there is one. A fraction is not
/// JSON, but has only one meaning.
bool JSONReader::numberText(std::string &Text) {
  size_t Start = In.offset();
  (void)(In.consume("-") || In.consume("+") || In.consume("−"));
  if (!skipDecimal(In)) {
    In.seek(Start);
    return false;
  }
  if (size_t Slash = In.offset(); In.consume("/") && !skipDecimal(In))
    In.seek(Slash);
  Text = In.slice(Start, In.offset());
  return true;
}

bool JSONReader::skipValue() {
  std::string Ignored;
  switch (In.peek()) {
  case '{':
    return object([&](const Located<std::string> &) { return skipValue(); });
  case '[':
    return list(']', [&] { return skipValue(); });
  case '"':
    return string(Ignored);
  default:
    return numberText(Ignored) || In.consume("true") || In.consume("false") ||
           In.consume("null") || expected("a JSON value");
  }
}

/// Passes over the value at the cursor, which is wrong even if well-formed.
bool JSONReader::reject(std::string Message) {
  size_t Start = In.offset();
  if (!skipValue())
    return false;
  fail(Start, std::move(Message));
  return true;
}

bool JSONReader::number(StringRef Key, RationalVector &Values) {
  size_t Start = In.offset();
  std::string Text;
  if (In.peek() == '"') {
    if (!string(Text))
      return false;
  } else if (!numberText(Text)) {
    return reject("an entry of '" + Key.str() +
                  "' must be a number, or a string such as \"-1/2\"");
  }
  if (llvm::Expected<Rational> Value = parseNumber(Text))
    Values.push_back(std::move(*Value));
  else
    fail(Start, llvm::toString(Value.takeError()));
  return true;
}

bool JSONReader::row(StringRef Key, const std::string &What, Limit Length,
                     Row &Result) {
  Result.Offset = In.offset();
  return array(What, Length, [&] { return number(Key, Result.Value); });
}

bool JSONReader::rows(StringRef Key, Limit Count, Rows &Result) {
  Result.Offset = In.offset();
  std::string What = "each element of " + quoted(Key);
  return array(quoted(Key), Count, [&] {
    return row(Key, What, VariableLimit, Result.Value.emplace_back());
  });
}

/// The field that \p Key is probably a misspelling of. Other unknown fields are
/// the user's own notes, but to pass over these would change the loop.
static std::optional<StringRef> misspelledKey(StringRef Key) {
  for (StringRef Known : Keys)
    if (Key.trim().equals_insensitive(Known) ||
        (Known.size() > 4 &&
         Key.edit_distance_insensitive(Known, true, 2) <= 2))
      return Known;
  return std::nullopt;
}

bool JSONReader::field(const Located<std::string> &Key, Fields &Loop) {
  const std::string &Name = Key.Value;
  if (!llvm::is_contained(Keys, Name)) {
    if (std::optional<StringRef> Meant = misspelledKey(Name))
      fail(Key.Offset, "unknown field " + quoted(Name) + "; did you mean " +
                           quoted(*Meant) + "?");
    return skipValue();
  }
  if (llvm::is_contained(Loop.Seen, Name)) {
    fail(Key.Offset, "the field " + quoted(Name) + " is given twice");
    return skipValue();
  }
  Loop.Seen.push_back(Name);
  if (In.consume("null"))
    return true;

  if (Name == "A")
    return rows(Name, VariableLimit, Loop.A.emplace());
  if (Name == "F")
    return rows(Name, GuardLimit, Loop.F.emplace());
  if (Name == "at")
    return rows(Name, PointLimit, Loop.At.emplace());
  if (Name == "c")
    return row(Name, "'c'", VariableLimit, Loop.C.emplace());
  if (Name == "b")
    return row(Name, "'b'", GuardLimit, Loop.B.emplace());
  size_t Start = In.offset();
  if (Name == "strict") {
    Loop.Strict = {{}, Start};
    return array("'strict'", GuardLimit, [&] {
      Loop.Strict->Value.push_back(In.startsWith("true"));
      return In.consume("true") || In.consume("false") ||
             reject("an entry of 'strict' must be true or false");
    });
  }

  std::string Text;
  if (In.peek() != '"' && !numberText(Text))
    return reject(quoted(Name) + " must be a string");
  if (Text.empty() && !string(Text))
    return false;
  if (Name == "name")
    Loop.Name = std::move(Text);
  else if (Loop.Over = parseDomain(StringRef(Text).trim().lower()); !Loop.Over)
    fail(Start,
         "unknown domain " + quoted(Text) + "; use int, nat, rat or real");
  return true;
}

bool JSONReader::checkLength(size_t Offset, const std::string &What,
                             size_t Length, size_t Wanted, StringRef Of) {
  if (Length == Wanted)
    return true;
  return fail(Offset, What + " has " + std::to_string(Length) +
                          (Length == 1 ? " entry" : " entries") + ", but " +
                          quoted(Of) + " has " + std::to_string(Wanted) +
                          (Wanted == 1 ? " row" : " rows"));
}

bool JSONReader::build(size_t Start, Fields &Loop, Entry &Result) {
  if (!Loop.A || !Loop.F)
    return fail(Start, std::string("the field '") + (Loop.A ? "F" : "A") +
                           "' is missing");
  size_t Variables = Loop.A->Value.size(), Guards = Loop.F->Value.size();
  if (Variables == 0)
    return fail(Loop.A->Offset, "'A' has no rows");
  auto CheckMatrix = [&](const Rows &Matrix, StringRef Key) {
    for (auto [Index, Line] : llvm::enumerate(Matrix.Value))
      if (Line.Value.size() != Variables)
        checkLength(Line.Offset,
                    "ragged matrix: row " + std::to_string(Index + 1) + " of " +
                        quoted(Key),
                    Line.Value.size(), Variables, "A");
  };
  CheckMatrix(*Loop.A, "A");
  CheckMatrix(*Loop.F, "F");
  if (Loop.C)
    checkLength(Loop.C->Offset, "'c'", Loop.C->Value.size(), Variables, "A");
  if (Loop.B)
    checkLength(Loop.B->Offset, "'b'", Loop.B->Value.size(), Guards, "F");
  if (Loop.Strict)
    checkLength(Loop.Strict->Offset, "'strict'", Loop.Strict->Value.size(),
                Guards, "F");
  if (Failed)
    return false;

  AffineLoop &Model = Result.Loop;
  Model.Over = Loop.Over.value_or(Default);
  for (Row &Line : Loop.A->Value)
    Model.A.push_back(std::move(Line.Value));
  Model.C = Loop.C ? std::move(Loop.C->Value) : RationalVector(Variables);
  for (size_t I = 0; I < Guards; ++I)
    Model.Guards.push_back({std::move(Loop.F->Value[I].Value),
                            Loop.B ? Loop.B->Value[I] : Rational(),
                            !Loop.Strict || Loop.Strict->Value[I]});
  if (Loop.At)
    for (Row &Point : Loop.At->Value) {
      if (std::optional<std::string> Why = Model.validate(Point.Value))
        return fail(Point.Offset, "in 'at': " + *Why);
      Result.Points.push_back(std::move(Point.Value));
    }
  return true;
}

bool JSONReader::findEntry() {
  while (true) {
    In.skipBlank();
    if (In.consume(","))
      continue;
    if (InArray && In.consume("]")) {
      InArray = false;
      continue;
    }
    size_t Start = In.offset();
    if (InArray || !In.consume("["))
      return InArray || In.peek() != Source::End;
    // Any other array is one bad entry, and not one for each element.
    In.skipBlank();
    InArray = In.peek() == '{';
    if (!InArray) {
      In.seek(Start);
      return true;
    }
  }
}

/// Moves to the end of the line, or in an array past the bracket that closes
/// the one at the cursor. Says whether brackets are left open.
bool JSONReader::skipBrackets() {
  ptrdiff_t Open = 0;
  for (bool InString = false; In.peek() != '\n' && In.peek() != Source::End;) {
    int Byte = In.peek();
    In.advance();
    if (Byte == '"')
      InString = !InString;
    else if (InString && Byte == '\\')
      (void)(In.consume("\"") || In.consume("\\"));
    else if (!InString && (Byte == '{' || Byte == '['))
      ++Open;
    else if (!InString && (Byte == '}' || Byte == ']') && --Open <= 0 &&
             InArray)
      break;
  }
  return Open > 0;
}

/// Moves past the ill-formed loop at \p Start: its line and, if that leaves
/// brackets open, the lines that look like the rest of a pretty-printed object.
void JSONReader::recover(size_t Start, size_t Indent) {
  In.seek(Start);
  bool Open = skipBrackets();
  size_t Last = In.offset();
  while (Open && In.consume("\n")) {
    size_t Spaces = In.skipIndent();
    int First = In.peek();
    if (First == '\n' || First == Source::End)
      continue;
    if (First == '{' ||
        (Spaces <= Indent && !StringRef("\"[]},").contains(First)))
      break;
    Open = First != '}';
    if (Open)
      In.skipLine();
    else
      In.advance();
    Last = In.offset();
  }
  In.seek(Last);
  if (Failed->Offset > Last)
    Failed = Failure{Last, "the loop breaks off here: a '}' is missing"};
}

void JSONReader::read(Entry &Result) {
  size_t Start = In.offset();
  if (In.peek() == Source::End) {
    InArray = false;
    expected("the ']' that closes the array");
    return;
  }
  Depth = InArray ? 1 : 0;
  if (In.peek() == '[' &&
      In.startsWith(std::string(NestingLimit.Most + 1, '[')))
    fail(Start, NestingLimit.message());
  Fields Loop;
  bool WellFormed = In.peek() == '{'
                        ? object([&](const Located<std::string> &Key) {
                            return field(Key, Loop);
                          })
                        : expected("a loop as a JSON object");
  Result.Name = std::move(Loop.Name);
  if (!WellFormed)
    recover(Start, Result.Where.Column - 1);
  else if (!Failed)
    build(Start, Loop, Result);
}

std::unique_ptr<Reader> ant::makeJSONReader(Source &In, Domain Default) {
  return std::make_unique<JSONReader>(In, Default);
}
