//===- Launcher.cpp - ant-clangd: clangd with the plugin loaded -----------===//
///
/// \file
/// clangd has no option that loads a plugin, so the dynamic linker does it. The
/// plugin takes itself out of LD_PRELOAD as soon as it is in.
///
//===----------------------------------------------------------------------===//

#include "ant/Report/Level.h"

#include "llvm/Config/llvm-config.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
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
  --ant-clangd=PATH  The clangd to run (default: )" ANT_DEFAULT_CLANGD R"()
  --help             Show this text
  --version          Show the versions of ANT and clangd

All other options go to clangd.
)";

static int fail(const Twine &Message) {
  errs() << "ant-clangd: error: " << Message << '\n';
  return 2;
}

/// In a build tree, or installed.
static std::optional<std::string> findPlugin(const char *Argv0) {
  std::string Self =
      sys::fs::getMainExecutable(Argv0, reinterpret_cast<void *>(&findPlugin));
  for (StringRef Relative : {ANT_BIN_TO_LIB, "../lib"}) {
    SmallString<256> Path = sys::path::parent_path(Self);
    sys::path::append(Path, Relative, "libANT.so");
    if (sys::fs::exists(Path))
      return std::string(Path);
  }
  return std::nullopt;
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
  std::string Clangd = ANT_DEFAULT_CLANGD;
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
        outs() << "ant-clangd " ANT_VERSION " (LLVM " LLVM_VERSION_STRING ")\n";
      Passed.push_back(Original);
    }
  }
  outs().flush();

  std::optional<std::string> Plugin = findPlugin(Argv[0]);
  if (!Plugin)
    return fail(
        "libANT.so is not in the library directory beside this program");
  preload(*Plugin);
  setenv("ANT_CLANGD_ARGUMENTS", PluginArguments.c_str(), /*overwrite=*/1);
  Passed.front() = Clangd.data();
  Passed.push_back(nullptr);
  execvp(Clangd.c_str(), Passed.data());
  return fail("cannot run '" + Clangd + "': " + std::strerror(errno) +
              "; install clangd-" + Twine(LLVM_VERSION_MAJOR) +
              ", or name it with --ant-clangd=PATH");
}
