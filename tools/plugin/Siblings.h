//===- Siblings.h - The modules that lie beside this one --------*- C++ -*-===//
///
/// \file
/// The library that a user names links nothing of LLVM's. It can therefore be
/// loaded into any host, see what that host is, and open only what fits:
///
///     libANT.so     -> libANTClang.so       in Clang and clangd
///                   -> libANTCore.so        as a pass plugin
///     libANTTidy.so -> libANTTidyChecks.so  in clang-tidy
///
/// The two front ends open libANTCore.so when a loop needs the analysis.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_TOOLS_PLUGIN_SIBLINGS_H
#define ANT_TOOLS_PLUGIN_SIBLINGS_H

namespace ant {

/// The name under which the dynamic linker loaded the calling module.
const char *ownName();

/// Opens a module in the calling module's directory, and finds a function in
/// it. If that fails, returns null, and siblingProblem() says why.
void *siblingFunction(const char *Module, const char *Function);
const char *siblingProblem();

/// Whether the process is a part of Clang, of any version.
bool hostHasClang();

/// Like siblingFunction(), but only if the host runs the LLVM that ANT was
/// built for. Tells the user on standard error what is wrong.
void *functionForHost(const char *Module, const char *Function);

} // namespace ant

#endif // ANT_TOOLS_PLUGIN_SIBLINGS_H
