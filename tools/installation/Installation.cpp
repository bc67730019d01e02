//===- Installation.cpp - Where the plugin and its hosts are --------------===//

#include "Installation.h"

#include "ant/Report/Files.h"

#include "llvm/Config/llvm-config.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Program.h"

using namespace llvm;

namespace ant {

StringRef release() { return ANT_VERSION; }

Expected<std::string> findPlugin(const char *Argv0) {
  std::string Self = sys::fs::getMainExecutable(Argv0, nullptr);
  StringRef Home = sys::path::parent_path(Self);
  std::string Installed = resolvePath(Home, ANT_BIN_TO_LIB "/libANT.so");
  for (const std::string &Path :
       {Installed, resolvePath(Home, "../lib/libANT.so")})
    if (sys::fs::exists(Path))
      return Path;
  return failure("the plugin '" + Installed + "' is missing");
}

std::string versionedName(StringRef Tool) {
  return (Tool + "-" + Twine(LLVM_VERSION_MAJOR)).str();
}

Expected<std::string> findLLVMTool(StringRef Tool) {
  std::string Path = resolvePath(ANT_LLVM_BIN, Tool);
  if (sys::fs::can_execute(Path))
    return Path;
  if (ErrorOr<std::string> Found = sys::findProgramByName(versionedName(Tool)))
    return *Found;
  return failure("cannot find " + versionedName(Tool));
}

} // namespace ant
