//===- Options.cpp - The command line of ant-check ------------------------===//

#include "Options.h"

#include "ant/Analysis/Assumption.h"
#include "ant/Analysis/EntryList.h"
#include "ant/Report/Files.h"

#include "llvm/ADT/StringSwitch.h"
#include "llvm/Support/Format.h"
#include "llvm/Support/raw_ostream.h"

using namespace llvm;

namespace ant::check {
namespace {

struct Option {
  StringLiteral Name;
  /// Stands for the value in the help. Empty if the option takes none.
  StringLiteral Value;
  StringLiteral Help;
  /// Returns what a wrong value should have been, or else nothing.
  StringRef (*Set)(Options &, StringRef);
};

} // namespace

template <bool Options::*Field>
static StringRef setFlag(Options &O, StringRef) {
  O.*Field = true;
  return "";
}

template <std::string Options::*Field>
static StringRef setPath(Options &O, StringRef Value) {
  O.*Field = Value;
  return Value.empty() ? "a path" : "";
}

static StringRef setFormat(Options &O, StringRef Value) {
  auto Style = StringSwitch<std::optional<Format>>(Value)
                   .Case("text", Format::Text)
                   .Case("json", Format::JSON)
                   .Case("sarif", Format::SARIF)
                   .Case("html", Format::HTML)
                   .Default(std::nullopt);
  O.Style = Style.value_or(O.Style);
  return Style ? "" : "text, json, sarif or html";
}

static StringRef setLevel(Options &O, StringRef Value) {
  std::optional<Level> Chosen = parseLevel(Value);
  O.Chosen = Chosen.value_or(O.Chosen);
  return Chosen ? StringRef() : StringRef(LevelChoices);
}

static StringRef setEffort(Options &O, StringRef Value) {
  O.PluginArguments.front() = "effort=" + Value.str();
  return Value == "build" || Value == "deep" ? "" : "build or deep";
}

static StringRef setScope(Options &O, StringRef Value) {
  O.SeesProject = Value == "project";
  return O.SeesProject || Value == "file" ? "" : "project or file";
}

static StringRef setSolver(Options &O, StringRef Value) {
  O.PluginArguments.emplace_back("solver=z3");
  return Value == "z3" ? "" : "z3";
}

static StringRef setTrace(Options &O, StringRef Value) {
  O.Traced = Value;
  O.PluginArguments.push_back("trace=" + O.Traced);
  return Value.empty() ? "the name of a function" : "";
}

static StringRef setEntry(Options &O, StringRef Value) {
  O.PluginArguments.push_back("entry=" + Value.str());
  return addEntries(Value, O.Entries) ? ""
                                      : "functions with commas between them";
}

static StringRef setAssume(Options &O, StringRef Value) {
  O.PluginArguments.push_back("assume=" + Value.str());
  return parseAssumptions(Value) ? "" : AssumptionChoices;
}

static StringRef setJobs(Options &O, StringRef Value) {
  return Value.getAsInteger(10, O.Jobs) || O.Jobs > 4096
             ? "a number up to 4096, or 0 for all cores"
             : "";
}

static StringRef setShard(Options &O, StringRef Value) {
  auto [Index, Count] = Value.split('/');
  Shard &Part = O.Part.emplace();
  bool Valid = !Index.getAsInteger(10, Part.Index) &&
               !Count.getAsInteger(10, Part.Count) && Part.Index >= 1 &&
               Part.Index <= Part.Count;
  return Valid ? "" : "K/N with K from 1 to N";
}

constexpr Option Table[] = {
    {"-p", "PATH", "compile_commands.json, or the directory that holds it",
     setPath<&Options::Database>},
    {"--level", "LEVEL", "certain, likely (default), pedantic or unproved",
     setLevel},
    {"--format", "FORMAT", "text (default), json, sarif or html", setFormat},
    {"-o", "FILE", "write the report here, not to standard output",
     setPath<&Options::Output>},
    {"-j", "N", "check N files at once (default: all cores)", setJobs},
    {"--root", "DIR", "the top of the project, for the paths in reports",
     setPath<&Options::Root>},
    {"--baseline", "FILE", "do not warn about the findings listed here",
     setPath<&Options::Baseline>},
    {"--write-baseline", "FILE", "accept today's findings, and list them here",
     setPath<&Options::NewBaseline>},
    {"--scope", "SCOPE", "project (default), or file to see each file alone",
     setScope},
    {"--entry", "FUNCTIONS", "the only ways into the program, such as main",
     setEntry},
    {"--assume", "LIST", "grant acyclic, finite-input or no-interference",
     setAssume},
    {"--cache", "DIR", "keep work here, and next time redo only what changed",
     setPath<&Options::Cache>},
    {"--shard", "K/N", "check only part K of N", setShard},
    {"--merge", "", "read JSON reports in place of source files",
     setFlag<&Options::Merge>},
    {"--reproducer", "DIR", "write programs here that run the witnesses",
     setPath<&Options::Reproducers>},
    {"--effort", "EFFORT", "build, or deep (the default) for larger budgets",
     setEffort},
    {"--solver", "z3", "send every query to Z3, for a second opinion",
     setSolver},
    {"--trace", "FUNCTION", "show each rule that is tried on its loops",
     setTrace},
    {"--help", "", "print this help", setFlag<&Options::Help>},
    {"--version", "", "print the version", setFlag<&Options::Version>},
};

void printHelp(raw_ostream &OS) {
  OS << "Finds the loops of a C or C++ project that may never terminate.\n\n"
        "usage: ant-check [OPTION...] -p BUILD [FILE|DIR...] [-- FLAG...]\n"
        "       ant-check [OPTION...] FILE... -- [FLAG...]\n"
        "       ant-check [OPTION...] --merge REPORT...\n\noptions:\n";
  for (const Option &O : Table)
    OS << "  " << left_justify((O.Name + " " + O.Value).str(), 23) << O.Help
       << '\n';
  OS << "\nIt exits with 0 if there is nothing to report, with 1 on findings, "
        "and with 2\non bad usage or if a file could not be checked.\n";
}

/// Splits `--name=value`, `-p=value` and `-j4`.
static std::pair<StringRef, std::optional<StringRef>> split(StringRef Word) {
  if (Word == "-h")
    return {"--help", std::nullopt};
  size_t End = Word.starts_with("--") ? Word.find('=') : 2;
  if (End >= Word.size())
    return {Word, std::nullopt};
  StringRef Value = Word.drop_front(End);
  Value.consume_front("=");
  return {Word.take_front(End), Value};
}

static Error checkCombination(const Options &O) {
  if (O.Merge && (!O.Database.empty() || O.Flags || O.Part))
    return failure("--merge reads reports, so it takes no -p, --shard or "
                   "compiler flags");
  if (!O.Entries.empty() && !O.SeesProject)
    return failure(
        "--entry is about the whole program, so it takes no --scope=file");
  if (O.Merge && O.Inputs.empty())
    return failure("--merge needs at least one report");
  if (O.Part && !O.NewBaseline.empty())
    return failure("a baseline of one shard would be incomplete; use "
                   "--write-baseline with --merge");
  if (O.Flags && O.Inputs.empty() && O.Database.empty())
    return failure("name the source files before '--'");
  return Error::success();
}

Expected<Options> parseOptions(ArrayRef<const char *> Arguments) {
  Options Result;
  for (size_t I = 0; I < Arguments.size(); ++I) {
    StringRef Word = Arguments[I];
    if (Word == "--") {
      Result.Flags.emplace(Arguments.begin() + I + 1, Arguments.end());
      break;
    }
    if (!Word.starts_with("-")) {
      Result.Inputs.push_back(Word.str());
      continue;
    }
    auto [Name, Value] = split(Word);
    const Option *Found = find_if(
        Table, [Name = Name](const Option &O) { return O.Name == Name; });
    if (Found == std::end(Table))
      return failure("unknown option '" + Word +
                     "'; compiler flags go after '--', and --help lists the "
                     "options");
    if (Found->Value.empty() && Value)
      return failure(Name + " takes no value");
    if (!Found->Value.empty() && !Value) {
      ++I;
      if (I == Arguments.size() || StringRef(Arguments[I]).starts_with("--"))
        return failure(Name + " needs a value: " + Name + " " + Found->Value);
      Value = Arguments[I];
    }
    StringRef Wanted = Found->Set(Result, Value.value_or(""));
    if (!Wanted.empty())
      return failure(Name + " is '" + *Value + "', but must be " + Wanted);
  }
  if (!Result.Help && !Result.Version)
    if (Error E = checkCombination(Result))
      return E;
  return Result;
}

} // namespace ant::check
