//===- Reproducer.cpp - Programs that hang on a witness -------------------===//

#include "Reproducer/Reproducer.h"

#include "Display.h"
#include "Flags.h"
#include "Reproducer/Program.h"
#include "Reproducer/Script.h"
#include "Run/Pack.h"
#include "ant/Report/Files.h"
#include "ant/Report/Wording.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

using namespace llvm;

namespace ant::check {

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

/// Such as `sum-3`, from characters that need no quoting.
static std::string nameOf(const Finding &F, StringMap<unsigned> &Uses) {
  std::string Name(sys::path::stem(F.Result.Place.File).take_front(100));
  std::replace_if(
      Name.begin(), Name.end(), [](char C) { return !isAlnum(C); }, '_');
  Name += "-" + utostr(F.Result.Place.Line);
  unsigned Use = ++Uses[Name];
  return Use == 1 ? Name : Name + "-" + utostr(Use);
}

static Error writeScript(const std::string &Path, StringRef Text) {
  if (Error E = writeTextFile(Path, Text))
    return E;
  if (std::error_code EC = sys::fs::setPermissions(
          Path, sys::fs::owner_all | sys::fs::all_read | sys::fs::all_exe))
    return failure("cannot make '" + Path + "' executable: " + EC.message());
  return Error::success();
}

Expected<ReproducerCount>
writeReproducers(StringRef Directory, const Results &Run, const Plan &Work) {
  if (std::error_code EC = sys::fs::create_directories(Directory))
    return failure("cannot write '" + Directory + "': " + EC.message());
  ArrayRef<Job> Jobs = Work.Jobs;
  StringMap<unsigned> Uses;
  ReproducerCount Count;
  for (const Finding &F : Run.Findings) {
    if (!F.Result.Witness || F.Unit.empty())
      continue;
    const Job *Found =
        find_if(Jobs, [&](const Job &J) { return J.File == F.Unit; });
    Job Unknown{F.Directory, F.Unit, F.Unit, {}, ""};
    const Job &Own = Found != Jobs.end() ? *Found : Unknown;
    std::optional<std::string> Header =
        headerName(resolvePath(Own.Directory, Own.Spelling));
    if (!Header)
      continue;
    bool IsCXX = isCXX(Own.Spelling, Own.Flags);
    std::optional<Program> Code = programFor(F, {*Header, IsCXX});
    if (!Code)
      continue;
    std::vector<const Job *> Linked;
    if (Work.Linked && Found != Jobs.end())
      Linked = Work.Linked->jobsToLink(
          Own, to_vector(concat<std::string>(Code->Called, Code->Named)));

    std::string Name = nameOf(F, Uses);
    Recipe Build{Name + (IsCXX ? ".cpp" : ".c"), Own, Linked, claimOf(F),
                 F.Result.Overflows};
    if (Error E =
            writeTextFile((Directory + "/" + Build.Source).str(),
                          "// " + Build.Claim + ".\n// " +
                              printable(Code->Route) + ".\n" + Code->Text))
      return E;
    if (Error E = writeScript((Directory + "/" + Name + ".sh").str(),
                              scriptFor(*Code, Build)))
      return E;
    ++Count.All;
    Count.Public += Code->IsPublic;
  }
  return Count;
}

} // namespace ant::check
