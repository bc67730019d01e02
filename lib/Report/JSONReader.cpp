//===- JSONReader.cpp - JSON lines to findings ----------------------------===//

#include "JSONNames.h"
#include "ant/Report/Files.h"
#include "ant/Report/JSONObjects.h"
#include "ant/Report/JSONReport.h"
#include "ant/Report/SceneLimits.h"

#include "llvm/Support/FileSystem.h"

#include <limits>
#include <map>

using namespace llvm;

namespace ant {
namespace {

/// Reads the fields of an object. Unknown fields are ignored, so that a later
/// release can add some, and an optional field may be null.
class Fields {
public:
  Fields(const json::Value &Value, json::Path P)
      : Object(Value.getAsObject()), P(P) {
    if (!Object)
      P.report("expected an object");
  }

  template <typename T> bool need(StringLiteral Key, T &Out) {
    if (Object && !find(Key)) {
      P.field(Key).report("missing value");
      return false;
    }
    return allow(Key, Out);
  }

  template <typename T> bool allow(StringLiteral Key, T &Out) {
    if (!Object)
      return false;
    const json::Value *Value = find(Key);
    return !Value || read(*Value, Out, P.field(Key));
  }

private:
  const json::Value *find(StringRef Key) const {
    const json::Value *Value = Object->get(Key);
    return Value && Value->kind() != json::Value::Null ? Value : nullptr;
  }

  template <typename T>
  static bool read(const json::Value &Value, T &Out, json::Path P) {
    return fromJSON(Value, Out, P);
  }

  template <typename T>
  static bool read(const json::Value &Value, std::optional<T> &Out,
                   json::Path P) {
    return read(Value, Out.emplace(), P);
  }

  static bool read(const json::Value &Value, std::vector<unsigned> &Out,
                   json::Path P) {
    const json::Array *Items = Value.getAsArray();
    if (!Items) {
      P.report("expected an array");
      return false;
    }
    for (const json::Value &Item : *Items)
      if (json::Path At = P.index(Out.size());
          !read(Item, Out.emplace_back(), At))
        return false;
    return true;
  }

  static bool read(const json::Value &Value, AssumptionSet &Out, json::Path P) {
    std::vector<std::string> Names;
    if (!fromJSON(Value, Names, P))
      return false;
    for (const std::string &Name : Names) {
      std::optional<AssumptionSet> Named = parseAssumptions(Name);
      if (!Named) {
        P.report("unknown value");
        return false;
      }
      Out.merge(*Named);
    }
    return true;
  }

  static bool read(const json::Value &Value, unsigned &Out, json::Path P) {
    int64_t Number = Value.getAsInteger().value_or(-1);
    if (Number < 0) {
      P.report("expected a whole number that is not negative");
      return false;
    }
    if (Number > std::numeric_limits<int>::max()) {
      P.report("expected a number below 2^31");
      return false;
    }
    Out = Number;
    return true;
  }

  const json::Object *Object;
  json::Path P;
};

} // namespace

template <typename Enum>
static bool readName(const json::Value &Value, ArrayRef<StringLiteral> Names,
                     Enum &Out, json::Path P) {
  const auto *It = find(Names, Value.getAsString().value_or(""));
  if (It == Names.end()) {
    P.report("unknown value");
    return false;
  }
  Out = static_cast<Enum>(It - Names.begin());
  return true;
}

static bool fromJSON(const json::Value &Value, Contract &Out, json::Path P) {
  return readName(Value, ContractNames, Out, P);
}

static bool fromJSON(const json::Value &Value, Signature::Kind &Out,
                     json::Path P) {
  return readName(Value, ParameterKindNames, Out, P);
}

static bool fromJSON(const json::Value &Value, Verdict &Out, json::Path P) {
  for (Verdict V : {Verdict::Terminates, Verdict::MayDiverge, Verdict::Diverges,
                    Verdict::Unknown}) {
    Out = V;
    if (Value.getAsString() == StringRef(verdictName(V)))
      return true;
  }
  P.report("unknown value");
  return false;
}

static bool fromJSON(const json::Value &Value, TextRange &Out, json::Path P) {
  std::vector<int> N;
  if (!fromJSON(Value, N, P))
    return false;
  if (N.size() != 4 || any_of(N, [](int X) { return X < 1; }) ||
      std::tie(N[2], N[3]) < std::tie(N[0], N[1])) {
    P.report("expected [line, column, end line, end column]");
    return false;
  }
  Out = {unsigned(N[0]), unsigned(N[1]), unsigned(N[2]), unsigned(N[3])};
  return true;
}

static bool fromJSON(const json::Value &Value, TextEdit &Out, json::Path P) {
  Fields In(Value, P);
  return In.need("range", Out.Range) && In.need("text", Out.Text);
}

static bool fromJSON(const json::Value &Value, Fix &Out, json::Path P) {
  Fields In(Value, P);
  return In.need("description", Out.Description) && In.need("edits", Out.Edits);
}

static bool fromJSON(const json::Value &Value, WitnessValue &Out,
                     json::Path P) {
  Fields In(Value, P);
  return In.need("name", Out.Name) && In.need("value", Out.Value) &&
         In.allow("parameter", Out.Parameter);
}

static bool fromJSON(const json::Value &Value, Signature::Parameter &Out,
                     json::Path P) {
  Fields In(Value, P);
  return In.need("kind", Out.Passed) && In.need("type", Out.Type);
}

static bool fromJSON(const json::Value &Value, Signature &Out, json::Path P) {
  Fields In(Value, P);
  return In.need("name", Out.Name) && In.need("parameters", Out.Parameters) &&
         In.allow("public", Out.IsPublic);
}

static bool fromJSON(const json::Value &Value, HistoryStep &Out, json::Path P) {
  Fields In(Value, P);
  return In.need("file", Out.Place.File) && In.need("line", Out.Place.Line) &&
         In.allow("column", Out.Place.Column) &&
         In.allow("function", Out.Function) && In.need("text", Out.Text);
}

static bool fromJSON(const json::Value &Value, Scene::Kind &Out, json::Path P) {
  return readName(Value, ObjectKindNames, Out, P);
}

static bool fromJSON(const json::Value &Value, Scene::Value &Out,
                     json::Path P) {
  Fields In(Value, P);
  return In.need("number", Out.Number) && In.allow("object", Out.Object);
}

static bool fromJSON(const json::Value &Value, Scene::Cell &Out, json::Path P) {
  Fields In(Value, P);
  return In.need("offset", Out.Offset) && In.need("size", Out.Size) &&
         fromJSON(Value, Out.Holds, P);
}

static bool fromJSON(const json::Value &Value, Scene::Object &Out,
                     json::Path P) {
  Fields In(Value, P);
  return In.need("kind", Out.Is) && In.allow("name", Out.Name) &&
         In.allow("size", Out.Size) && In.allow("cells", Out.Cells) &&
         In.allow("results", Out.Results) &&
         In.allow("repeated", Out.Repeated) &&
         In.allow("position", Out.Position) &&
         In.allow("descriptor", Out.Descriptor);
}

static bool fromJSON(const json::Value &Value, Scene::Call &Out, json::Path P) {
  Fields In(Value, P);
  return In.need("symbol", Out.Symbol) && In.need("arguments", Out.Arguments) &&
         In.need("widths", Out.Widths) && In.allow("makes", Out.Makes) &&
         In.allow("through", Out.Through);
}

static bool fromJSON(const json::Value &Value, Scene &Out, json::Path P) {
  Fields In(Value, P);
  if (!In.allow("calls", Out.Calls) ||
      (Out.Calls.empty() && !In.need("arguments", Out.Arguments)) ||
      !In.need("objects", Out.Objects))
    return false;
  std::optional<StringLiteral> Fault = faultIn(Out);
  if (Fault)
    P.report(*Fault);
  return !Fault;
}

/// `inputs` repeats `witness` with its order and its parameters.
static bool readWitness(Fields &In, LoopResult &R) {
  std::optional<std::map<std::string, std::string>> ByName;
  if (!In.allow("witness", ByName) || !In.allow("inputs", R.Witness))
    return false;
  if (ByName && !R.Witness) {
    R.Witness.emplace();
    for (const auto &[Name, Value] : *ByName)
      R.Witness->push_back({Name, Value, std::nullopt});
  }
  return true;
}

static bool fromJSON(const json::Value &Value, Finding &F, json::Path P) {
  Fields In(Value, P);
  LoopResult &R = F.Result;
  std::string Kind;
  if (!In.allow("kind", Kind))
    return false;
  R.IsRecursion = Kind == "recursion";
  return In.need("file", R.Place.File) && In.need("line", R.Place.Line) &&
         In.need("column", R.Place.Column) && In.need("verdict", R.Outcome) &&
         In.allow("function", R.Function) &&
         In.allow("precondition", R.Precondition) &&
         In.allow("exact", R.Exact) && readWitness(In, R) &&
         In.allow("overflows", R.Overflows) && In.allow("reason", R.Reason) &&
         In.allow("suppressed", F.Suppressed) &&
         In.allow("argument", R.Argument) && In.allow("assumes", R.Assumes) &&
         In.allow("bound", R.Bound) &&
         In.allow("max_iterations", R.MaxIterations) &&
         In.allow("reason_id", R.ReasonId) && In.allow("cause", R.Cause) &&
         In.allow("choices", R.Choices) && In.allow("contract", R.Excuse) &&
         In.allow("written_endless", F.WrittenEndless) &&
         In.allow("only_waits", R.OnlyWaits) && In.allow("varies", F.Varies) &&
         In.allow("callee", F.Callee) && In.allow("setup", R.Setup) &&
         In.allow("history", R.History) && In.allow("approach", R.Approach) &&
         In.allow("extent", F.Extent) && In.allow("highlights", F.Highlights) &&
         In.allow("fixes", F.Fixes) && In.allow("index", F.Index) &&
         In.allow("digest", F.Digest) &&
         In.allow("relocatable", F.Relocatable) &&
         In.allow("directory", F.Directory) && In.allow("unit", F.Unit);
}

Expected<std::vector<Finding>> parseJSONReport(StringRef Text, StringRef Name) {
  std::vector<Finding> Findings;
  if (Error E = forEachJSONObject(Text, Name, [&](const json::Value &Record) {
        if (Error Wrong = checkVersion(Record, ReportVersion, "report"))
          return Wrong;
        if (Record.getAsObject()->getArray("findings"))
          return failure("this is a baseline, not a report");
        json::Path::Root Root("record");
        return fromJSON(Record, Findings.emplace_back(), Root)
                   ? Error::success()
                   : Root.getError();
      }))
    return E;
  return Findings;
}

static Expected<std::vector<std::string>> reportFiles(StringRef Path) {
  if (!sys::fs::is_directory(Path))
    return std::vector<std::string>{Path.str()};
  std::vector<std::string> Files;
  std::error_code EC;
  for (sys::fs::directory_iterator It(Path, EC), End; !EC && It != End;
       It.increment(EC))
    if (StringRef(It->path()).ends_with(".json"))
      Files.push_back(It->path());
  if (EC)
    return failure("cannot read '" + Path + "': " + EC.message());
  if (Files.empty())
    return failure("'" + Path + "' holds no '*.json' report");
  llvm::sort(Files);
  return Files;
}

Expected<std::vector<Finding>> readJSONReport(StringRef Path) {
  Expected<std::vector<std::string>> Files = reportFiles(Path);
  if (!Files)
    return Files.takeError();
  std::vector<Finding> Findings;
  for (const std::string &File : *Files) {
    Expected<std::string> Text = readTextFile(File);
    if (!Text)
      return Text.takeError();
    Expected<std::vector<Finding>> Part = parseJSONReport(*Text, File);
    if (!Part)
      return Part.takeError();
    llvm::move(*Part, std::back_inserter(Findings));
  }
  return Findings;
}

} // namespace ant
