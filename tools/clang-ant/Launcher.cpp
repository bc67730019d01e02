//===- Launcher.cpp - clang-ant: Clang with the plugin loaded -------------===//
///
/// \file
/// A distcc server lets no client choose a plugin, but its administrator can
/// offer this compiler, which always loads the one that was installed with it.
/// CMake would take `ant-` before the name for the prefix of a cross compiler.
///
//===----------------------------------------------------------------------===//

#include "Installation.h"

#include "llvm/Support/raw_ostream.h"

#include <cstring>
#include <unistd.h>
#include <vector>

using namespace llvm;

static constexpr StringLiteral Usage =
    "USAGE: " ANT_DRIVER "-ant [" ANT_DRIVER R"( options] FILE...

Runs Clang, with ANT's warnings about loops that may never terminate.

OPTIONS:
  -fplugin-arg-ant-level=LEVEL  certain, likely (the default), pedantic or
                                unproved
  -fplugin-arg-ant-no-error     Keep the warnings as warnings under -Werror
  -fplugin-arg-ant-warn         Show the warnings under -Wno-everything too
  -fplugin-arg-ant-remarks      Add a remark with the verdict of every loop
  -fplugin-arg-ant-report=PATH  Write the JSON report
  -fplugin-arg-ant-effort=deep  Use larger budgets than a build can afford
  -fplugin-arg-ant-solver=z3    Send every query to Z3, for a second opinion
  -fplugin-arg-ant-stats        Print how many loops and functions needed IR
  -fplugin-arg-ant-trace=NAME   Show each rule tried on that function's loops
  --help                        Show this text

All other options go to Clang. So does --version, which build systems read.
)";

static int fail(const Twine &Message) {
  errs() << ANT_DRIVER "-ant: error: " << Message << '\n';
  return 2;
}

int main(int Argc, char **Argv) {
  if (Argc == 2 && StringRef(Argv[1]) == "--help") {
    outs() << Usage;
    return 0;
  }
  std::string Clang, Plugin;
  if (Error E = ant::findLLVMTool(ANT_DRIVER).moveInto(Clang))
    return fail(toString(std::move(E)));
  if (Error E = ant::findPlugin(Argv[0]).moveInto(Plugin))
    return fail(toString(std::move(E)));

  // A command that only links or assembles has no use for the plugin.
  std::string Ours[] = {Clang, "--start-no-unused-arguments",
                        "-fplugin=" + Plugin, "--end-no-unused-arguments"};
  std::vector<char *> Passed;
  for (std::string &Argument : Ours)
    Passed.push_back(Argument.data());
  Passed.insert(Passed.end(), Argv + 1, Argv + Argc + 1);
  execv(Clang.c_str(), Passed.data());
  return fail("cannot run '" + Clang + "': " + std::strerror(errno));
}
