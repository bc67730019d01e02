//===- CallCode.cpp - A call by symbol ------------------------------------===//

#include "Reproducer/CallCode.h"

#include "Display.h"
#include "Reproducer/CText.h"
#include "Reproducer/CellCode.h"
#include "ant/Report/SceneLimits.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Demangle/Demangle.h"

#include <vector>

using namespace llvm;

namespace ant::check {

static std::string typeOf(unsigned Width) {
  return Width == 0    ? "void *"
         : Width <= 32 ? "int"
         : Width <= 64 ? "long long"
                       : "__int128";
}

static std::string argumentCode(const Scene::Value &Held, unsigned Width) {
  if (Held.Object)
    return (Width == 0 ? "" : "(long)") + valueCode(Held);
  APInt Number = *parseNumber(Held.Number);
  if (Width == 0)
    return "(void *)" + numberLiteral(Number);
  APInt Bits = Number.trunc(Width);
  return numberLiteral(Width == 1 ? Bits.zext(128) : Bits.sext(128));
}

std::string labelFor(StringRef Symbol) {
  // The linker wraps a `main` that is called.
  return "__asm__(" + stringLiteral(Symbol == "main" ? "__real_main" : Symbol) +
         ")";
}

std::string spokenName(StringRef Symbol) {
  // The demangler recurses as deeply as a name is long.
  constexpr size_t Longest = 1000;
  return printable(Symbol.size() <= Longest ? demangle(Symbol) : Symbol.str());
}

CallCode codeFor(const Scene::Call &Made, size_t Position) {
  std::vector<std::string> Types, Arguments;
  for (auto [Held, Width] : zip(Made.Arguments, Made.Widths)) {
    Types.push_back(typeOf(Width));
    Arguments.push_back(argumentCode(Held, Width));
  }
  std::string Spoken = spokenName(Made.Symbol);
  bool IsPlain = Spoken == Made.Symbol;
  bool Returns = Made.Makes && !Made.Through;
  std::string Name =
      "ant_" + utostr(Position) + "_" + (IsPlain ? Spoken : "call");

  CallCode Code;
  Code.Declaration = (Returns ? "char *" : "void ") + Name + "(" +
                     (Types.empty() ? "void" : join(Types, ", ")) + ") " +
                     labelFor(Made.Symbol) + ";\n";
  std::string Target = Made.Makes ? objectAt(utostr(*Made.Makes)) + " = " : "";
  Code.Statements = "  " + (Returns ? Target : "") + Name + "(" +
                    join(Arguments, ", ") + ");" +
                    (IsPlain ? "" : " // " + Spoken + ".") + "\n";
  if (Made.Makes && Made.Through)
    Code.Statements += "  " + Target + "*(char **)" +
                       valueCode(Made.Arguments[*Made.Through]) + ";\n";
  return Code;
}

} // namespace ant::check
