//===- Refusals.cpp - Second tries at what Clang refuses ------------------===//

#include "Run/Refusals.h"

#include "Paths.h"
#include "Run/Process.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Regex.h"

using namespace llvm;

namespace ant::check {

/// Whether an error that quotes \p Quoted is about \p Flag.
static bool isAbout(StringRef Quoted, StringRef Flag) {
  if (!Flag.starts_with("-") || Flag.starts_with("--target") || Quoted.empty())
    return false;
  auto [Name, Value] = Flag.split('=');
  return Flag == Quoted || (!Value.empty() && Name == Quoted.rtrim('=')) ||
         (Flag.starts_with("-m") && Value == Quoted);
}

/// Moves the flags that \p Quoted is about to \p Removed, and returns whether
/// there were any.
static bool removeFlags(StringRef Quoted, std::vector<std::string> &Flags,
                        std::vector<std::string> &Removed) {
  size_t Before = Removed.size();
  std::vector<std::string> Kept;
  for (std::string &Flag : Flags) {
    bool Refused = isAbout(Quoted, Flag);
    (Refused ? Removed : Kept).push_back(std::move(Flag));
    // What handed the flag on would otherwise take the next one.
    if (Refused && !Kept.empty() &&
        is_contained({"-Xclang", "-Xpreprocessor"}, Kept.back()))
      Kept.pop_back();
  }
  Flags = std::move(Kept);
  return Removed.size() > Before;
}

std::vector<std::string> removeRefusedFlags(std::vector<std::string> &Flags,
                                            StringRef Errors) {
  // An error about the command has no place in the source before it.
  Regex CommandError("^(clang[^: /]*: )?error: ");
  std::vector<std::string> Removed;
  for (StringRef Line : split(Errors, '\n')) {
    if (!CommandError.match(Line))
      continue;
    SmallVector<StringRef> Parts;
    Line.split(Parts, '\'');
    // What else the line quotes is a suggestion, or the other of two flags.
    for (size_t I = 1; I < Parts.size(); I += 2)
      if (removeFlags(Parts[I], Flags, Removed))
        break;
  }
  return Removed;
}

bool addGCCHeaders(std::vector<std::string> &Flags, StringRef Errors,
                   const std::string &Clang, const std::string &Directory) {
  SmallVector<StringRef> Missing;
  if (!Regex("fatal error: '([^']+)' file not found").match(Errors, &Missing))
    return false;
  // Clang knows the GCC that fits the target, and its headers lie beside this.
  std::vector<std::string> Question{Clang, "-print-file-name=libgcc.a"};
  append_range(Question, Flags);
  std::optional<ProcessResult> Answer =
      expectedToOptional(runProcess(Question, Directory));
  if (!Answer || !sys::path::is_absolute(Answer->Output))
    return false;
  std::string Headers =
      canonicalPath(sys::path::parent_path(Answer->Output), "include");
  if (is_contained(Flags, Headers) ||
      !sys::fs::exists(Headers + "/" + Missing[1]))
    return false;
  // They name a deallocator in this attribute, which not every Clang takes.
  Flags.insert(Flags.end(), {"-idirafter", Headers, "-D__malloc__(...)="});
  return true;
}

} // namespace ant::check
