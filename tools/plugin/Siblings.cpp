//===- Siblings.cpp - The modules that lie beside this one ----------------===//

#include "Siblings.h"

#include "llvm/Config/llvm-config.h"

#include <array>
#include <climits>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <dlfcn.h>

namespace ant {

const char *ownName() {
  Dl_info Self{};
  dladdr(reinterpret_cast<void *>(&ownName), &Self);
  return Self.dli_fname ? Self.dli_fname : "";
}

void *siblingFunction(const char *Module, const char *Function) {
  // With no directory, the dynamic linker searches its own.
  std::array<char, PATH_MAX> Self{};
  int Length = 0;
  if (realpath(ownName(), Self.data()))
    Length = std::strrchr(Self.data(), '/') + 1 - Self.data();
  std::array<char, PATH_MAX + NAME_MAX> Path{};
  std::snprintf(Path.data(), Path.size(), "%.*s%s", Length, Self.data(),
                Module);
  void *Handle = dlopen(Path.data(), RTLD_LAZY | RTLD_LOCAL);
  return Handle ? dlsym(Handle, Function) : nullptr;
}

const char *siblingProblem() {
  const char *Problem = dlerror();
  return Problem ? Problem : "unknown error";
}

bool hostHasClang() {
  // clang::ASTContext::getTypeInfo(const Type *) const
  return dlsym(RTLD_DEFAULT,
               "_ZNK5clang10ASTContext11getTypeInfoEPKNS_4TypeE") != nullptr;
}

static bool hostMatches() {
  using GetVersion = void (*)(unsigned *, unsigned *, unsigned *);
  unsigned Major = 0;
  unsigned Minor = 0;
  std::array<char, 64> Host{"an older LLVM, or one that is linked statically"};
  if (void *Get = dlsym(RTLD_DEFAULT, "LLVMGetVersion")) {
    reinterpret_cast<GetVersion>(Get)(&Major, &Minor, nullptr);
    std::snprintf(Host.data(), Host.size(), "LLVM %u.%u", Major, Minor);
  }
  if (Major == LLVM_VERSION_MAJOR && Minor == LLVM_VERSION_MINOR)
    return true;
  std::fprintf(stderr,
               "warning: ANT checks no loops: %s was built for LLVM %d.%d, but "
               "this program runs %s. Use the tools of LLVM %d, or build ANT "
               "with another ANT_LLVM_VERSION.\n",
               ownName(), LLVM_VERSION_MAJOR, LLVM_VERSION_MINOR, Host.data(),
               LLVM_VERSION_MAJOR);
  return false;
}

void *functionForHost(const char *Module, const char *Function) {
  if (!hostMatches())
    return nullptr;
  void *Found = siblingFunction(Module, Function);
  if (!Found)
    std::fprintf(stderr, "warning: ANT checks no loops: %s\n",
                 siblingProblem());
  return Found;
}

} // namespace ant
