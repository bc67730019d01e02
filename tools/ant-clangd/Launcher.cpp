//===- Launcher.cpp - ant-clangd: clangd with the plugin loaded -----------===//
///
/// \file
/// clangd has no option that loads a plugin, so the dynamic linker does it. The
/// plugin takes itself out of LD_PRELOAD as soon as it is in.
///
//===----------------------------------------------------------------------===//

#include "Installation.h"
#include "ant/Report/Level.h"

#include "llvm/Config/llvm-config.h"
#include "llvm/Support/raw_ostream.h"

#include <cstring>
#include <fcntl.h>
#include <unistd.h>
#include <vector>

using namespace llvm;

static constexpr StringLiteral Usage =
    R"(USAGE: ant-clangd [options] [clangd options]

Runs clangd, with ANT's warnings about loops that may never terminate.

OPTIONS:
  --ant-level=LEVEL  certain, likely (the default), pedantic or unproved;
                     -fplugin-arg-ant-level= in a file's flags overrides it
  --ant-stats        Log how many functions each edit has analysed
  --ant-clangd=PATH  The clangd to run, if not that of the LLVM that ANT was
                     built for
  --help             Show this text
  --version          Show the versions of ANT and clangd

All other options go to clangd.
)";

static int fail(const Twine &Message) {
  errs() << "ant-clangd: error: " << Message << '\n';
  return 2;
}

static int failToRun(const Twine &Problem) {
  return fail(Problem + "; install " + ant::versionedName("clangd") +
              ", or name it with --ant-clangd=PATH");
}

static void preload(std::string Library) {
  // LD_PRELOAD cannot quote its separators.
  if (Library.find_first_of(": ") != std::string::npos)
    Library =
        "/proc/self/fd/" + std::to_string(open(Library.c_str(), O_RDONLY));
  if (const char *Others = std::getenv("LD_PRELOAD"); Others && *Others)
    Library = Others + (":" + Library);
  setenv("LD_PRELOAD", Library.c_str(), /*overwrite=*/1);
}

int main(int Argc, char **Argv) {
  std::string Clangd;
  std::string PluginArguments;
  std::vector<char *> Passed = {nullptr};
  for (char *Original : ArrayRef(Argv + 1, Argv + Argc)) {
    StringRef Argument = Original;
    if (Argument == "--help" || Argument == "-help" || Argument == "-h") {
      outs() << Usage;
      return 0;
    }
    if (Argument.consume_front("--ant-level=")) {
      if (!ant::parseLevel(Argument))
        return fail("unknown level '" + Argument + "'; use " +
                    ant::LevelChoices);
      PluginArguments += " level=" + Argument.str();
    } else if (Argument == "--ant-stats") {
      PluginArguments += " stats";
    } else if (Argument.consume_front("--ant-clangd=")) {
      Clangd = Argument.str();
    } else if (Argument.starts_with("--ant-")) {
      return fail("unknown option '" + Argument + "'; see --help");
    } else {
      // Editors read clangd's own version from what follows.
      if (Argument == "--version")
        outs() << "ant-clangd " << ant::release()
               << " (LLVM " LLVM_VERSION_STRING ")\n";
      Passed.push_back(Original);
    }
  }
  outs().flush();

  if (Clangd.empty())
    if (Error E = ant::findLLVMTool("clangd").moveInto(Clangd))
      return failToRun(toString(std::move(E)));
  Expected<std::string> Plugin = ant::findPlugin(Argv[0]);
  if (!Plugin)
    return fail(toString(Plugin.takeError()));
  preload(*Plugin);
  setenv("ANT_CLANGD_ARGUMENTS", PluginArguments.c_str(), /*overwrite=*/1);
  Passed.front() = Clangd.data();
  Passed.push_back(nullptr);
  execvp(Clangd.c_str(), Passed.data());
  return failToRun("cannot run '" + Clangd + "': " + std::strerror(errno));
}
