//===- JSONWriter.cpp - Findings to JSON lines ----------------------------===//

#include "JSONNames.h"
#include "ant/Report/Files.h"
#include "ant/Report/JSONReport.h"
#include "ant/Report/SceneLimits.h"

#include "llvm/ADT/StringMap.h"
#include "llvm/Support/JSON.h"

using namespace llvm;

namespace ant {

static json::Value textOrNull(StringRef Text) {
  return Text.empty() ? json::Value(nullptr) : json::Value(validUTF8(Text));
}

static json::Value toJSON(const TextRange &R) {
  return json::Array{R.Line, R.Column, R.EndLine, R.EndColumn};
}

static json::Value toJSON(const TextEdit &Edit) {
  return json::Object{{"range", Edit.Range}, {"text", validUTF8(Edit.Text)}};
}

static json::Value toJSON(const Fix &F) {
  return json::Object{{"description", validUTF8(F.Description)},
                      {"edits", F.Edits}};
}

static json::Value toJSON(const WitnessValue &Input) {
  return json::Object{{"name", validUTF8(Input.Name)},
                      {"value", validUTF8(Input.Value)},
                      {"parameter", Input.Parameter}};
}

static json::Value toJSON(const Signature::Parameter &P) {
  return json::Object{
      {"kind", ParameterKindNames[static_cast<size_t>(P.Passed)]},
      {"type", validUTF8(P.Type)}};
}

static json::Value toJSON(const Signature &S) {
  json::Object Fields{{"name", validUTF8(S.Name)},
                      {"parameters", S.Parameters}};
  if (S.IsPublic)
    Fields["public"] = *S.IsPublic;
  return Fields;
}

static json::Value toJSON(const HistoryStep &Step) {
  return json::Object{{"file", validUTF8(Step.Place.File)},
                      {"line", Step.Place.Line},
                      {"column", Step.Place.Column},
                      {"function", validUTF8(Step.Function)},
                      {"text", validUTF8(Step.Text)}};
}

static json::Value toJSON(const Scene::Value &Held) {
  json::Object Fields{{"number", Held.Number}};
  if (Held.Object)
    Fields["object"] = *Held.Object;
  return Fields;
}

static json::Value toJSON(const Scene::Cell &Part) {
  json::Value Fields = toJSON(Part.Holds);
  Fields.getAsObject()->insert({"offset", Part.Offset});
  Fields.getAsObject()->insert({"size", Part.Size});
  return Fields;
}

static json::Value toJSON(const Scene::Object &Thing) {
  json::Object Fields{{"kind", ObjectKindNames[static_cast<size_t>(Thing.Is)]}};
  if (!Thing.Name.empty())
    Fields["name"] = validUTF8(Thing.Name);
  if (Thing.Size != 0)
    Fields["size"] = Thing.Size;
  if (!Thing.Cells.empty())
    Fields["cells"] = Thing.Cells;
  if (!Thing.Results.empty())
    Fields["results"] = Thing.Results;
  if (Thing.Repeated != 0)
    Fields["repeated"] = Thing.Repeated;
  if (Thing.Position != 0)
    Fields["position"] = Thing.Position;
  if (Thing.Descriptor)
    Fields["descriptor"] = *Thing.Descriptor;
  return Fields;
}

static json::Value toJSON(const Scene::Call &Made) {
  json::Object Fields{{"symbol", validUTF8(Made.Symbol)},
                      {"arguments", Made.Arguments},
                      {"widths", Made.Widths}};
  if (Made.Makes)
    Fields["makes"] = *Made.Makes;
  if (Made.Through)
    Fields["through"] = *Made.Through;
  return Fields;
}

static json::Value toJSON(const Scene &Setup) {
  if (!Setup.Calls.empty())
    return json::Object{{"calls", Setup.Calls}, {"objects", Setup.Objects}};
  return json::Object{{"arguments", Setup.Arguments},
                      {"objects", Setup.Objects}};
}

static void writeWitness(json::OStream &J, const LoopResult &R) {
  if (!R.Witness)
    return J.attribute("witness", nullptr);
  J.attributeObject("witness", [&] {
    // Two calls of one function have one name, but keys must differ.
    StringMap<unsigned> Uses;
    for (const WitnessValue &Input : *R.Witness) {
      std::string Key = validUTF8(Input.Name);
      if (unsigned Use = ++Uses[Key]; Use > 1)
        Key += " #" + std::to_string(Use);
      J.attribute(Key, validUTF8(Input.Value));
    }
  });
}

static void writeFixedFields(json::OStream &J, const Finding &F) {
  const LoopResult &R = F.Result;
  std::optional<Tag> T = tagOf(F);
  J.attribute("version", ReportVersion);
  J.attribute("file", validUTF8(R.Place.File));
  J.attribute("line", R.Place.Line);
  J.attribute("column", R.Place.Column);
  J.attribute("function", validUTF8(R.Function));
  J.attribute("verdict", verdictName(R.Outcome));
  J.attribute("level", textOrNull(T ? levelName(levelOf(*T)) : ""));
  J.attribute("precondition", textOrNull(R.Precondition.value_or("")));
  J.attribute("exact", R.Exact);
  writeWitness(J, R);
  J.attribute("overflows", R.Overflows);
  J.attribute("reason", textOrNull(R.Reason));
}

/// Writes the fields that are left out when they are empty, false or zero.
static void writeOptionalFields(json::OStream &J, const Finding &F) {
  const LoopResult &R = F.Result;
  auto Text = [&](StringRef Key, StringRef Value) {
    if (!Value.empty())
      J.attribute(Key, validUTF8(Value));
  };
  auto Flag = [&](StringRef Key, bool Value) {
    if (Value)
      J.attribute(Key, true);
  };
  Text("kind", R.IsRecursion ? "recursion" : "");
  if (std::optional<Tag> T = tagOf(F))
    Text("tag", tagName(*T));
  Flag("suppressed", F.Suppressed);
  Flag("baselined", F.Baselined);
  Text("argument", R.Argument);
  Text("bound", R.Bound);
  Text("max_iterations", R.MaxIterations);
  Text("reason_id", R.ReasonId);
  if (!R.Assumes.empty())
    J.attributeArray("assumes", [&] {
      for (Assumption Needed : R.Assumes)
        J.value(StringRef(assumptionName(Needed)));
    });
  Text("cause", R.Cause);
  Text("choices", R.Choices);
  if (R.Excuse != Contract::None)
    Text("contract", ContractNames[static_cast<size_t>(R.Excuse)]);
  Flag("written_endless", F.WrittenEndless);
  Flag("only_waits", R.OnlyWaits);
  Flag("varies", F.Varies);
  if (R.Witness && !R.Witness->empty())
    J.attribute("inputs", *R.Witness);
  if (F.Callee)
    J.attribute("callee", *F.Callee);
  if (R.Setup && tagOf(F) && !faultIn(*R.Setup))
    J.attribute("setup", *R.Setup);
  if (!R.History.empty())
    J.attribute("history", R.History);
  if (R.Approach && tagOf(F) && !faultIn(*R.Approach))
    J.attribute("approach", *R.Approach);
  if (F.Extent)
    J.attribute("extent", *F.Extent);
  if (!F.Highlights.empty())
    J.attribute("highlights", F.Highlights);
  if (!F.Fixes.empty())
    J.attribute("fixes", F.Fixes);
  if (F.Index != 0)
    J.attribute("index", F.Index);
  Text("digest", F.Digest);
  Flag("relocatable", F.Relocatable);
  Text("directory", F.Directory);
  // updateJSONReport() finds a unit's records by how their lines end.
  Text("unit", F.Unit);
}

void printJSONReport(raw_ostream &OS, ArrayRef<Finding> Findings) {
  for (const Finding &F : Findings) {
    json::OStream J(OS);
    J.object([&] {
      writeFixedFields(J, F);
      writeOptionalFields(J, F);
    });
    OS << '\n';
  }
}

} // namespace ant
