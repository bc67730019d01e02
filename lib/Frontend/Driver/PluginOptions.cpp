//===- PluginOptions.cpp - The plugin's arguments -------------------------===//

#include "ant/Frontend/Consumer.h"

#include "ant/Analysis/EntryList.h"
#include "ant/Report/Files.h"

using llvm::StringRef;

namespace ant {

llvm::Error PluginOptions::parse(StringRef Argument) {
  auto [Name, Value] = Argument.split('=');
  std::string Flag = "'-fplugin-arg-ant-" + Argument.str() + "'";
  if (Name == "level") {
    std::optional<Level> Chosen = parseLevel(Value);
    if (!Chosen)
      return failure("unknown level in " + Flag + "; use " + LevelChoices);
    Shown = *Chosen;
  } else if (Name == "report") {
    if (Value.empty())
      return failure(Flag + " needs a path, as in 'report=loops.json'");
    ReportPath = Value.str();
  } else if (Name == "effort") {
    if (Value != "build" && Value != "deep")
      return failure("unknown effort in " + Flag + "; use build or deep");
    IsDeep = Value == "deep";
  } else if (Name == "solver") {
    if (Value != "z3")
      return failure("unknown solver in " + Flag + "; use z3");
    Z3Only = true;
  } else if (Name == "trace") {
    if (Value.empty())
      return failure(Flag + " needs a function, as in 'trace=main'");
    Traced = Value.str();
  } else if (Name == "entry") {
    if (!addEntries(Value, Entries))
      return failure(Flag + " needs functions, as in 'entry=main,on_tick'");
  } else if (Name == "assume") {
    std::optional<AssumptionSet> Named = parseAssumptions(Value);
    if (!Named)
      return failure("unknown assumption in " + Flag + "; use " +
                     AssumptionChoices);
    Granted.merge(*Named);
  } else if (Name == "receipt" && !Value.empty()) {
    ReceiptPath = Value.str();
  } else if (Argument == "export") {
    Exports = true;
  } else if (Name == "import" && !Value.consumeInteger(10, Home) &&
             Value.consume_front(":")) {
    PackPath = Value.str();
  } else if (Argument == "remarks") {
    Remarks = true;
  } else if (Argument == "no-error") {
    NoError = true;
  } else if (Argument == "warn") {
    Warn = true;
  } else if (Argument == "stats") {
    Stats = true;
  } else {
    return failure(
        "unknown argument " + Flag +
        "; ANT takes assume=ASSUMPTIONS, effort=EFFORT, entry=FUNCTIONS, "
        "level=LEVEL, remarks, "
        "report=PATH, solver=z3, stats, trace=FUNCTION, no-error and warn");
  }
  return llvm::Error::success();
}

} // namespace ant
