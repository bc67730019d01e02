//===- Flags.cpp - From a build's command to flags for Clang --------------===//

#include "Flags.h"

#include "Paths.h"
#include "ant/Report/Files.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/Support/CommandLine.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Regex.h"
#include "llvm/TargetParser/Triple.h"

using namespace llvm;

namespace ant::check {

constexpr StringLiteral Launchers[] = {"buildcache", "ccache", "distcc", "env",
                                       "gomacc",     "icecc",  "sccache"};
constexpr StringLiteral CExtensions[] = {".c", ".h", ".i"};
constexpr StringLiteral CXXExtensions[] = {
    ".C",   ".CC",   ".CPP", ".CXX", ".c++", ".cc",  ".cp",
    ".cpp", ".cppm", ".cxx", ".hh",  ".hpp", ".hxx", ".ii"};
constexpr StringLiteral CXXMode = "--driver-mode=g++";

constexpr StringLiteral Dropped[] = {
    "--",         "--coverage",    "-E", "-S",  "-c",
    "-emit-llvm", "-fsyntax-only", "-v", "-###"};
constexpr StringLiteral DroppedWithValue[] = {
    "--output",  "--param",     "--serialize-diagnostics",
    "-MF",       "-MJ",         "-MQ",
    "-MT",       "-Xassembler", "-Xlinker",
    "-aux-info", "-dumpbase",   "-dumpdir",
    "-mllvm",    "-o",          "-specs",
    "-wrapper"};
constexpr StringLiteral DroppedPrefixes[] = {"--output=",
                                             "--save-temps",
                                             "-M",
                                             "-fauto-profile",
                                             "-fcolor-diagnostics",
                                             "-fdiagnostics-",
                                             "-flto",
                                             "-fmodule-output",
                                             "-fno-integrated-cc1",
                                             "-fpass-plugin=",
                                             "-fplugin",
                                             "-fprofile-",
                                             "-fsave-optimization-",
                                             "-ftest-coverage",
                                             "-ftime-",
                                             "-o",
                                             "-pedantic",
                                             "-save-temps"};
/// Flags whose value is the next word, which is kept whatever it looks like.
constexpr StringLiteral KeptWithValue[] = {
    "-D",       "-I",        "-U",      "-Xpreprocessor", "-idirafter",
    "-imacros", "--include", "-iquote", "-isystem",       "-x"};

/// The language that the last `-x` names, or nothing.
static StringRef explicitLanguage(ArrayRef<std::string> Words) {
  StringRef Language;
  for (size_t I = 0; I < Words.size(); ++I)
    if (StringRef Word = Words[I]; Word.consume_front("-x"))
      Language = Word.empty() && I + 1 < Words.size() ? Words[I + 1] : Word;
  return Language == "none" ? "" : Language;
}

static bool hasSourceExtension(StringRef File) {
  StringRef Extension = sys::path::extension(File);
  return is_contained(CExtensions, Extension) ||
         is_contained(CXXExtensions, Extension);
}

bool compilesCOrCXX(const Command &C) {
  if (is_contained(C.Arguments, "-cc1"))
    return false;
  StringRef Language = explicitLanguage(C.Arguments);
  if (!Language.empty())
    return Language == "c" || Language.starts_with("c-") ||
           Language.starts_with("c++");
  return hasSourceExtension(C.Spelling);
}

bool isCXX(StringRef File, ArrayRef<std::string> Flags) {
  StringRef Language = explicitLanguage(Flags);
  if (!Language.empty())
    return Language.starts_with("c++");
  return is_contained(Flags, CXXMode) ||
         is_contained(CXXExtensions, sys::path::extension(File));
}

StringRef outputOf(const Command &C) {
  for (auto [Flag, Value] : zip(C.Arguments, drop_begin(C.Arguments)))
    if (Flag == "-o")
      return Value;
  return C.Output;
}

/// The files that the word after `-include` or `-include-pch` can stand for.
static std::vector<std::string> precompiledForms(const Command &C,
                                                 StringRef Name) {
  std::vector<std::string> Paths{resolvePath(C.Directory, Name),
                                 resolvePath(C.Directory, Name) + ".gch"};
  for (StringRef Word : C.Arguments)
    if (Word.consume_front("-I"))
      Paths.push_back(resolvePath(resolvePath(C.Directory, Word), Name) +
                      ".gch");
  return Paths;
}

void bypassPrecompiledHeaders(MutableArrayRef<Command> Commands) {
  StringMap<std::string> Headers;
  for (const Command &C : Commands)
    for (auto [Flag, Value] : zip(C.Arguments, drop_begin(C.Arguments)))
      if (Flag == "-o" &&
          is_contained({".gch", ".pch"}, sys::path::extension(Value)))
        Headers[resolvePath(C.Directory, Value)] = C.File;

  // CMake names a header that exists, and precompiles it through an empty file.
  for (Command &C : Commands)
    for (auto [Flag, Value] : zip(C.Arguments, drop_begin(C.Arguments)))
      if (Flag == "-include-pch" ||
          (Flag == "-include" &&
           !sys::fs::exists(resolvePath(C.Directory, Value))))
        for (const std::string &Path : precompiledForms(C, Value))
          if (Headers.contains(Path)) {
            Flag = "-include";
            Value = Headers.lookup(Path);
            break;
          }
}

/// The position of the compiler, which launchers may stand before.
static size_t findCompiler(ArrayRef<std::string> Words) {
  Regex Known("(^|-)(cc|c\\+\\+|gcc|g\\+\\+|clang|clang\\+\\+)(-[0-9.]+)?$");
  for (size_t I = 0; I < Words.size(); ++I)
    if (!StringRef(Words[I]).starts_with("-") &&
        !StringRef(Words[I]).contains('=') &&
        (I == 0 || !StringRef(Words[I - 1]).starts_with("-")) &&
        Known.match(sys::path::filename(Words[I])))
      return I;
  size_t I = 0;
  while (I + 1 < Words.size() && !StringRef(Words[I + 1]).starts_with("-") &&
         (is_contained(Launchers, sys::path::filename(Words[I])) ||
          StringRef(Words[I]).contains('=')))
    ++I;
  return I;
}

/// What a name such as `aarch64-linux-gnu-g++-12` says about the compilation.
static std::vector<std::string> impliedFlags(StringRef Compiler) {
  std::vector<std::string> Flags;
  StringRef Name = sys::path::filename(Compiler);
  if (Name.contains("++") || Name.ends_with("cxx"))
    Flags.push_back(CXXMode.str());
  StringRef Unversioned = Name.rtrim("0123456789.").rtrim('-');
  StringRef Prefix = Unversioned.rsplit('-').first;
  if (Prefix != Unversioned &&
      Triple(Triple::normalize(Prefix)).getArch() != Triple::UnknownArch)
    Flags.push_back("--target=" + Prefix.str());
  return Flags;
}

static Expected<std::vector<std::string>>
expandResponseFiles(ArrayRef<std::string> Words, StringRef Directory) {
  SmallVector<const char *, 64> Pointers;
  for (const std::string &Word : Words)
    // CMake names a module map for every C++20 file, and writes it only when
    // it builds the file.
    if (!StringRef(Word).ends_with(".modmap") ||
        sys::fs::exists(resolvePath(Directory, Word.substr(1))))
      Pointers.push_back(Word.c_str());
  BumpPtrAllocator Memory;
  cl::ExpansionContext Context(Memory, cl::TokenizeGNUCommandLine);
  if (Error E = Context.setCurrentDir(Directory).expandResponseFiles(Pointers))
    return E;
  for (StringRef Word : Pointers)
    if (Word.consume_front("@") && !Word.starts_with("rpath"))
      return failure("its response file '" + Word + "' does not exist");
  return std::vector<std::string>(Pointers.begin(), Pointers.end());
}

static bool isDropped(StringRef Word) {
  return is_contained(Dropped, Word) ||
         any_of(DroppedPrefixes,
                [&](StringRef Prefix) { return Word.starts_with(Prefix); }) ||
         Word.starts_with("-W");
}

/// Adds what follows `-Wp,`, but for the options that write dependencies.
static void addPreprocessorOptions(StringRef List,
                                   std::vector<std::string> &Flags) {
  SmallVector<StringRef> Options, Kept;
  List.split(Options, ',');
  for (size_t I = 0; I < Options.size(); ++I)
    if (!Options[I].starts_with("-M"))
      Kept.push_back(Options[I]);
    else if (is_contained({"-MD", "-MMD", "-MF", "-MQ", "-MT"}, Options[I]))
      ++I;
  if (!Kept.empty())
    Flags.push_back("-Wp," + join(Kept, ","));
}

/// Whether a word names the file, or another input of a command that compiles
/// several or links too.
static bool isInput(StringRef Word, const Command &C) {
  return hasSourceExtension(Word) ||
         is_contained({".a", ".o", ".so"}, sys::path::extension(Word)) ||
         canonicalPath(C.Directory, Word) == C.File;
}

/// How many words to drop at `-Xclang`. A precompiled header or a plugin fits
/// only the Clang that it was made for.
static size_t droppedFrontEndWords(StringRef Option) {
  if (Option == "-include-pch" || Option == "-load" ||
      Option == "-add-plugin" || Option.starts_with("-plugin-arg-"))
    return 4;
  return Option == "-emit-pch" ? 2 : 0;
}

Expected<std::vector<std::string>> clangFlags(const Command &C) {
  size_t Compiler = findCompiler(C.Arguments);
  Expected<std::vector<std::string>> Words = expandResponseFiles(
      ArrayRef(C.Arguments).drop_front(Compiler + 1), C.Directory);
  if (!Words)
    return Words.takeError();

  std::vector<std::string> Flags = impliedFlags(C.Arguments[Compiler]);
  for (size_t I = 0; I < Words->size(); ++I) {
    StringRef Word = (*Words)[I];
    std::string Next = I + 1 < Words->size() ? (*Words)[I + 1] : "";
    if (Word == "-Xclang" && droppedFrontEndWords(Next) != 0) {
      I += droppedFrontEndWords(Next) - 1;
    } else if (Word == "-Xclang" || is_contained(KeptWithValue, Word)) {
      Flags.insert(Flags.end(), {Word.str(), Next});
      ++I;
    } else if (Word == "-include") {
      // The driver would take another compiler's precompiled form of it.
      Flags.insert(Flags.end(), {"-Xclang", "-include", "-Xclang", Next});
      ++I;
    } else if (Word.consume_front("-Wp,")) {
      addPreprocessorOptions(Word, Flags);
    } else if (is_contained(DroppedWithValue, Word)) {
      ++I;
    } else if (Word.starts_with("-") ? !isDropped(Word) : !isInput(Word, C)) {
      Flags.push_back(Word.str());
    }
  }
  return Flags;
}

} // namespace ant::check
