//===- Loader.cpp - libANT.so ---------------------------------------------===//

// This module must need no symbol of LLVM's.
#define LLVM_DISABLE_ABI_BREAKING_CHECKS_ENFORCING 1

#include "Siblings.h"

#include "ant/Analysis/Compat.h"

#include <cstdlib>
#include <string>

using namespace ant;

/// Takes this module out of LD_PRELOAD, so that the host's children do not get
/// it, and says whether it was there.
static bool leavePreload() {
  const char *Variable = std::getenv("LD_PRELOAD");
  if (!Variable)
    return false;
  std::string Rest;
  bool Found = false;
  for (std::string_view List = Variable; !List.empty();) {
    std::string_view Entry = List.substr(0, List.find_first_of(": "));
    List.remove_prefix(std::min(List.size(), Entry.size() + 1));
    if (Entry == ownName())
      Found = true;
    else if (!Entry.empty())
      Rest.append(Rest.empty() ? "" : ":").append(Entry);
  }
  if (Found && Rest.empty())
    unsetenv("LD_PRELOAD");
  else if (Found)
    setenv("LD_PRELOAD", Rest.c_str(), /*overwrite=*/1);
  return Found;
}

[[gnu::constructor]] static void enterClang() {
  if (!hostHasClang())
    return;
  bool InEditor = leavePreload();
  if (void *Register = functionForHost("libANTClang.so", "antRegisterPlugin"))
    reinterpret_cast<void (*)(bool)>(Register)(InEditor);
}

namespace {
/// The fields that PassPluginLibraryInfo has in every version of LLVM.
struct CommonPluginInfo {
  uint32_t APIVersion = 0;
  const char *Name = "ANT";
  const char *Version = "";
  void (*Register)() = nullptr;
};
} // namespace

/// A host refuses interface version 0 in an orderly way.
static CommonPluginInfo refuse() { return {}; }

extern "C" [[gnu::visibility("default")]] llvm::PassPluginLibraryInfo
llvmGetPassPluginInfo() {
  void *Entry = functionForHost("libANTCore.so", "llvmGetPassPluginInfo");
  // The callee writes straight into the host's structure, which in another
  // version may be shorter than ours.
  return reinterpret_cast<llvm::PassPluginLibraryInfo (*)()>(
      Entry ? Entry : reinterpret_cast<void *>(&refuse))();
}
