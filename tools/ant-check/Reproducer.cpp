//===- Reproducer.cpp - Programs that hang on a witness -------------------===//

#include "Reproducer.h"

#include "Display.h"
#include "Flags.h"
#include "Installation.h"
#include "ant/Report/Files.h"
#include "ant/Report/Wording.h"

#include "llvm/ADT/APInt.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

using namespace llvm;

namespace ant::check {

/// What the unit's own `main` is called in a reproducer.
constexpr StringLiteral RenamedMain = "ant_original_main";
constexpr StringLiteral Stub = "ant_callback";

/// A C expression for a decimal number of up to 128 bits.
static std::optional<std::string> literal(StringRef Decimal) {
  StringRef Digits = Decimal;
  bool Negative = Digits.consume_front("-");
  APInt Value;
  if (Digits.getAsInteger(10, Value) || Value.getActiveBits() > 128)
    return std::nullopt;
  Value = Value.zextOrTrunc(128);
  std::string Sign = Negative ? "-" : "";
  auto Half = [&](unsigned Low) {
    return utostr(Value.extractBitsAsZExtValue(64, Low));
  };
  if (Value.getActiveBits() < 64)
    return Sign + Half(0);
  if (Value.getActiveBits() == 64 && !Negative)
    return Half(0) + "ULL";
  if (Negative && Value.isOneBitSet(63))
    return "(-9223372036854775807LL - 1)";
  return Sign + "((unsigned __int128)" + Half(64) + "ULL << 64 | " + Half(0) +
         "ULL)";
}

static bool isCallback(const Signature::Parameter &P) {
  return P.Passed == Signature::Kind::Other &&
         StringRef(P.Type).contains("(*)(") && StringRef(P.Type).ends_with(")");
}

/// Not for a lambda, an unnamed type, a reference to an array or a function, or
/// an array whose size is another parameter.
static bool canMakeUp(const Signature::Parameter &P) {
  StringRef Type = P.Type;
  return none_of(ArrayRef<StringRef>{"(lambda", "(unnamed", "(&"},
                 [&](StringRef Mark) { return Type.contains(Mark); }) &&
         (P.Passed != Signature::Kind::Other || !Type.ends_with("]"));
}

/// An argument that the witness leaves free: zero, zeroed memory of its own, or
/// a function that returns zero.
static std::string anyValue(const Signature::Parameter &P) {
  constexpr StringLiteral Memory = "__builtin_calloc(1, 1 << 28)";
  switch (P.Passed) {
  case Signature::Kind::Number:
    return "(" + P.Type + ")0";
  case Signature::Kind::Pointer:
    return "(" + P.Type + ")" + Memory.str();
  case Signature::Kind::Other:
    break;
  }
  if (isCallback(P))
    return "(" + P.Type + ")" + Stub.str();
  std::string Object = StringRef(P.Type).rtrim("& ").str();
  std::string Value = "*(__typeof__(" + Object + ") *)" + Memory.str();
  return StringRef(P.Type).ends_with("&&") ? "(" + P.Type + ")" + Value : Value;
}

/// The call that passes the witness, if all of its inputs are parameters.
static std::optional<std::string> callOf(const Finding &F) {
  const LoopResult &R = F.Result;
  if (!R.Witness || !F.Callee || !R.Choices.empty())
    return std::nullopt;
  ArrayRef<Signature::Parameter> Parameters = F.Callee->Parameters;
  if (StringRef(F.Callee->Name).contains('(') || !all_of(Parameters, canMakeUp))
    return std::nullopt;
  std::vector<std::string> Arguments;
  transform(Parameters, std::back_inserter(Arguments), anyValue);
  for (const WitnessValue &Input : *R.Witness) {
    std::optional<std::string> Value = literal(Input.Value);
    if (!Value || !Input.Parameter || *Input.Parameter >= Parameters.size())
      return std::nullopt;
    Arguments[*Input.Parameter] =
        "(" + Parameters[*Input.Parameter].Type + ")" + *Value;
  }
  StringRef Name = F.Callee->Name;
  if (Name.ltrim(':') == "main")
    Name = RenamedMain;
  return Name.str() + "(" + join(Arguments, ", ") + ")";
}

/// A header name has no escapes, so some paths cannot be included.
static std::optional<std::string> headerName(const std::string &Path) {
  if (Path.find_first_of("\r\n") != std::string::npos)
    return std::nullopt;
  if (Path.find('"') == std::string::npos)
    return '"' + Path + '"';
  if (Path.find('>') == std::string::npos)
    return '<' + Path + '>';
  return std::nullopt;
}

/// Says where the loop is and what it will do, in one line.
static std::string claimOf(const Finding &F) {
  const SourcePlace &Place = F.Result.Place;
  std::string Claim = Place.File + ":" + utostr(Place.Line);
  for (const Note &N : notesOf(F))
    if (N.About == Note::Kind::Witness)
      Claim += ": " + N.Text;
  return printable(Claim);
}

static std::string program(const Finding &F, StringRef Header, StringRef Call,
                           bool IsCXX) {
  std::string Text;
  raw_string_ostream OS(Text);
  OS << "// " << claimOf(F) << ".\n"
     << "// Build this without optimisation, which may delete an endless loop."
     << "\n\n#define main " << RenamedMain << "\n#include " << Header
     << "\n#undef main\n\n";
  if (StringRef Name = Call.split('(').first; !IsCXX)
    OS << "// An inline function has no body in C without this.\n"
       << "extern __typeof__(" << Name << ") " << Name << ";\n\n";
  if (Call.contains(Stub))
    OS << "static long " << Stub << "(void) { return 0; }\n\n";
  OS << "int main(void) {\n  " << Call << ";\n  return 0;\n}\n";
  return Text;
}

static std::string quoted(StringRef Word) {
  if (!Word.empty() && all_of(Word, [](char C) {
        return isAlnum(C) || StringRef("+,-./:=_").contains(C);
      }))
    return Word.str();
  return "'" + join(split(Word, '\''), "'\\''") + "'";
}

static std::string script(const Finding &F, const Job &J, StringRef Name,
                          StringRef Extension, bool IsCXX) {
  std::string Text;
  raw_string_ostream OS(Text);
  OS << "#!/bin/sh\n# Builds and runs " << Name << Extension
     << ". Stop it with Ctrl-C.\nset -e\n"
     << "program=$(cd \"$(dirname \"$0\")\" && pwd)/" << Name << "\n(cd "
     << quoted(J.Directory) << " &&\n  "
     << quoted(expectedToOptional(findLLVMTool("clang"))
                   .value_or(versionedName("clang")))
     << (IsCXX ? " --driver-mode=g++" : "");
  for (const std::string &Flag : J.Flags)
    OS << ' ' << quoted(Flag);
  // The rest of the unit may call the rest of the project, which is not here.
  OS << " \\\n  -O0 -g -w -Wno-everything -fno-finite-loops "
        "-ffunction-sections "
        "-no-pie \\\n  -Wl,--gc-sections,--warn-unresolved-symbols "
     << "\"$program" << Extension << "\" -o \"$program\" -lm)\n"
     << "printf '%s\\n' " << quoted(claimOf(F)) << "\n\"$program\"\n"
     << "echo 'The call returned"
     << (F.Result.Overflows ? ", after a signed overflow" : "") << ".'\n";
  return Text;
}

/// Such as `sum-3`, from characters that need no quoting.
static std::string nameOf(const Finding &F, StringMap<unsigned> &Uses) {
  std::string Name(sys::path::stem(F.Result.Place.File).take_front(100));
  std::replace_if(
      Name.begin(), Name.end(), [](char C) { return !isAlnum(C); }, '_');
  Name += "-" + utostr(F.Result.Place.Line);
  unsigned Use = ++Uses[Name];
  return Use == 1 ? Name : Name + "-" + utostr(Use);
}

Expected<size_t> writeReproducers(StringRef Directory, const Results &Run,
                                  ArrayRef<Job> Jobs) {
  if (std::error_code EC = sys::fs::create_directories(Directory))
    return failure("cannot write '" + Directory + "': " + EC.message());
  StringMap<unsigned> Uses;
  size_t Count = 0;
  for (const Finding &F : Run.Findings) {
    std::optional<std::string> Call = callOf(F);
    if (!Call || F.Unit.empty())
      continue;
    const Job *Found =
        find_if(Jobs, [&](const Job &J) { return J.File == F.Unit; });
    Job J =
        Found != Jobs.end() ? *Found : Job{F.Directory, F.Unit, F.Unit, {}, ""};
    std::optional<std::string> Header =
        headerName(resolvePath(J.Directory, J.Spelling));
    if (!Header)
      continue;
    bool IsCXX = isCXX(J.Spelling, J.Flags);
    StringRef Extension = IsCXX ? ".cpp" : ".c";
    std::string Name = nameOf(F, Uses);
    std::string Path = (Directory + "/" + Name).str();
    if (Error E = writeTextFile(Path + Extension.str(),
                                program(F, *Header, *Call, IsCXX)))
      return E;
    if (Error E =
            writeTextFile(Path + ".sh", script(F, J, Name, Extension, IsCXX)))
      return E;
    if (std::error_code EC = sys::fs::setPermissions(
            Path + ".sh",
            sys::fs::owner_all | sys::fs::all_read | sys::fs::all_exe))
      return failure("cannot make '" + Path +
                     ".sh' executable: " + EC.message());
    ++Count;
  }
  return Count;
}

} // namespace ant::check
