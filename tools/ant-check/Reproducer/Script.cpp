//===- Script.cpp - The commands that build and run a reproducer ----------===//

#include "Reproducer/Script.h"

#include "Display.h"
#include "Flags.h"
#include "Installation.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/raw_ostream.h"

using namespace llvm;

namespace ant::check {

/// They follow the project's own flags, and so prevail.
constexpr StringLiteral Unoptimised =
    "-O0 -g -w -Wno-everything -fno-finite-loops -ffunction-sections "
    "-fdata-sections";

static std::string quoted(StringRef Word) {
  if (!Word.empty() && all_of(Word, [](char C) {
        return isAlnum(C) || StringRef("+,-./:=_").contains(C);
      }))
    return Word.str();
  return "'" + join(split(Word, '\''), "'\\''") + "'";
}

/// Opens a subshell in the job's directory, with Clang and the job's flags.
static void printCompiler(raw_ostream &OS, const Job &J) {
  OS << "(cd " << quoted(J.Directory) << " &&\n  \"$clang\""
     << (isCXX(J.Spelling, J.Flags) ? " --driver-mode=g++" : "");
  for (const std::string &Flag : J.Flags)
    OS << ' ' << quoted(Flag);
  OS << " \\\n  $unoptimised ";
}

/// What C's driver lacks to link the files that are C++.
static StringRef runtimeFor(const Recipe &Build) {
  if (isCXX(Build.Own.Spelling, Build.Own.Flags))
    return "";
  for (const Job *J : Build.Linked)
    if (isCXX(J->Spelling, J->Flags))
      return is_contained(J->Flags, "-stdlib=libc++") ? " -lc++" : " -lstdc++";
  return "";
}

std::string scriptFor(const Program &Code, const Recipe &Build) {
  std::string Text;
  raw_string_ostream OS(Text);
  OS << "#!/bin/sh\n# Builds and runs " << Build.Source
     << ". Stop it with Ctrl-C.\n# Its arguments, such as -lz, go to the "
        "linker.\n# "
     << printable(Code.Route) << ".\nset -e\n"
     << "program=$(cd \"$(dirname \"$0\")\" && pwd)/"
     << sys::path::stem(Build.Source) << "\nclang="
     << quoted(expectedToOptional(findLLVMTool("clang"))
                   .value_or(versionedName("clang")))
     << "\nunoptimised='" << Unoptimised << "'\n";
  if (!Code.LinkerScript.empty())
    OS << "# Room for the variables that no linked file defines.\n"
       << "printf %s " << quoted(Code.LinkerScript) << " > \"$program.ld\"\n";
  if (!Build.Linked.empty())
    OS << "rm -rf \"$program.objects\"\nmkdir \"$program.objects\"\n";
  for (auto [Index, J] : enumerate(Build.Linked)) {
    printCompiler(OS, *J);
    OS << "-c -o \"$program.objects/" << Index + 1 << ".o\" -- "
       << quoted(J->Spelling) << ")\n";
  }

  if (!Build.Linked.empty() && !Code.Named.empty()) {
    OS << "# The program must reach these, also where they are static.\n"
       << "for object in \"$program.objects\"/*.o; do\n  objcopy";
    for (const std::string &Name : Code.Named)
      OS << " --globalize-symbol=" << quoted(Name);
    OS << " \"$object\"\ndone\n";
  }

  // The program comes first, so its `main` and its stubs prevail. What no file
  // defines is not needed unless it is called.
  printCompiler(OS, Build.Own);
  OS << "-no-pie \\\n  -Wl,--gc-sections,--warn-unresolved-symbols,"
        "--allow-multiple-definition"
     << (Code.WrapsMain ? ",--wrap=main" : "") << " \\\n  \"$program"
     << sys::path::extension(Build.Source) << '"';
  if (!Build.Linked.empty())
    OS << " -x none \"$program.objects\"/*.o" << runtimeFor(Build);
  if (!Code.LinkerScript.empty())
    OS << " -Xlinker \"$program.ld\"";
  OS << " -o \"$program\" \"$@\" -lm)\n"
     << "printf '%s\\n' " << quoted(Build.Claim) << "\n\"$program\"\n"
     << "echo 'The call returned"
     << (Build.Overflows ? ", after a signed overflow" : "") << ".'\n";
  return Text;
}

} // namespace ant::check
