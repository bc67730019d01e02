//===- Database.cpp - Reads compile_commands.json -------------------------===//
///
/// \file
/// Clang's own reader is not used: it would bring in all of Clang, refuses keys
/// that it does not know, and wants every directory to be absolute.
///
//===----------------------------------------------------------------------===//

#include "Database.h"

#include "Paths.h"
#include "ant/Report/Files.h"
#include "ant/Report/JSONObjects.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

using namespace llvm;

namespace ant::check {

constexpr StringLiteral DatabaseName = "compile_commands.json";

/// Splits a command as a POSIX shell does. LLVM's tokenizer differs in that it
/// drops a backslash inside quotes, which changes a definition such as
/// `'-DEOL="\n"'`.
static Expected<std::vector<std::string>> splitCommand(StringRef Text) {
  std::vector<std::string> Words;
  bool InWord = false;
  char Quote = 0;
  for (size_t I = 0; I < Text.size(); ++I) {
    char C = Text[I];
    if (!Quote && isSpace(C)) {
      InWord = false;
      continue;
    }
    if (!std::exchange(InWord, true))
      Words.emplace_back();
    if (Quote != '\'' && Text.substr(I).starts_with("\\$$")) {
      // CMake leaves a dollar sign doubled, as it is for make and Ninja.
      Words.back() += '$';
      I += 2;
    } else if (C == '\\' && Quote != '\'' && I + 1 < Text.size() &&
               (!Quote || StringRef("\"\\$`").contains(Text[I + 1])))
      Words.back() += Text[++I];
    else if (Quote ? C == Quote : C == '"' || C == '\'')
      Quote = Quote ? 0 : C;
    else
      Words.back() += C;
  }
  if (Quote)
    return failure("a quotation mark in 'command' is never closed");
  return Words;
}

static Expected<std::vector<std::string>>
readArguments(const json::Object &Entry) {
  if (const json::Value *List = Entry.get("arguments")) {
    std::vector<std::string> Words;
    json::Path::Root Root;
    if (!fromJSON(*List, Words, Root))
      return failure("'arguments' must be a list of strings");
    return Words;
  }
  if (std::optional<StringRef> Text = Entry.getString("command"))
    return splitCommand(*Text);
  return failure("this entry has neither 'arguments' nor a 'command' string");
}

static Expected<Command> readEntry(const json::Object &Entry, StringRef Home) {
  std::optional<StringRef> File = Entry.getString("file");
  std::optional<StringRef> Directory = Entry.getString("directory");
  if (!File || !Directory)
    return failure(Twine("this entry has no '") +
                   (File ? "directory" : "file") + "' string");
  Expected<std::vector<std::string>> Arguments = readArguments(Entry);
  if (!Arguments)
    return Arguments.takeError();
  if (Arguments->empty())
    return failure("this entry's command is empty");
  std::string Where = canonicalPath(Home, *Directory);
  return Command{Where, canonicalPath(Where, *File), File->str(),
                 std::move(*Arguments),
                 Entry.getString("output").value_or("").str()};
}

Expected<std::vector<Command>> readDatabase(StringRef Path) {
  SmallString<256> Name(Path);
  if (sys::fs::is_directory(Path)) {
    sys::path::append(Name, DatabaseName);
    if (!sys::fs::exists(Name))
      return failure("'" + Path + "' holds no " + DatabaseName +
                     "; CMake writes one with "
                     "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON, and 'bear -- make' "
                     "records one");
  }
  Expected<std::string> Text = readTextFile(Name);
  if (!Text)
    return Text.takeError();

  std::string Home(sys::path::parent_path(canonicalPath("", Name)));
  std::vector<Command> Commands;
  auto Add = [&](const json::Value &Entry) -> Error {
    return readEntry(*Entry.getAsObject(), Home)
        .moveInto(Commands.emplace_back());
  };
  if (Error E = forEachJSONObject(*Text, Name, Add))
    return E;
  if (Commands.empty())
    return failure("'" + Name + "' lists no files");
  return Commands;
}

std::optional<std::string> findDatabase(StringRef Directory) {
  for (; !Directory.empty(); Directory = sys::path::parent_path(Directory))
    for (StringRef Below : {"/", "/build/"})
      if (std::string Path = (Directory + Below + DatabaseName).str();
          sys::fs::exists(Path))
        return Path;
  return std::nullopt;
}

} // namespace ant::check
