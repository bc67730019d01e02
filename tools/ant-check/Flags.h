//===- Flags.h - From a build's command to flags for Clang ------*- C++ -*-===//

#ifndef ANT_TOOLS_CHECK_FLAGS_H
#define ANT_TOOLS_CHECK_FLAGS_H

#include "Database.h"

#include "llvm/ADT/ArrayRef.h"

namespace ant::check {

/// Whether the command compiles C or C++, and is no inner step of a compiler.
bool compilesCOrCXX(const Command &C);

/// Makes the commands include the source of each header that one of them
/// precompiles. Meson names only the precompiled form, which need not exist yet
/// and which only the build's own compiler can read.
void bypassPrecompiledHeaders(llvm::MutableArrayRef<Command> Commands);

/// The arguments that make Clang read the file as the build's compiler does.
/// They leave out the launcher, the compiler, the file itself, and all that
/// would write a file or only concerns warnings.
llvm::Expected<std::vector<std::string>> clangFlags(const Command &C);

/// The file that the command writes, or empty if it does not say.
llvm::StringRef outputOf(const Command &C);

/// Whether Clang reads the file as C++ with these flags.
bool isCXX(llvm::StringRef File, llvm::ArrayRef<std::string> Flags);

} // namespace ant::check

#endif // ANT_TOOLS_CHECK_FLAGS_H
