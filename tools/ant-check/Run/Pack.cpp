//===- Pack.cpp - The units of a project, and their index -----------------===//

#include "Run/Pack.h"

#include "Run/Progress.h"
#include "ant/Project/Encoding.h"
#include "ant/Project/SymbolResolver.h"
#include "ant/Report/Files.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/Demangle/Demangle.h"
#include "llvm/Support/Errno.h"
#include "llvm/Support/Path.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

using namespace llvm;

namespace ant::check {

/// A child's own descriptors must not take its place.
static int aboveThoseOfChildren(int FD) {
  if (FD < 0)
    return FD;
  int Moved = fcntl(FD, F_DUPFD_CLOEXEC, 10);
  close(FD);
  return Moved;
}

static bool writeAt(int FD, StringRef Bytes, uint64_t Offset) {
  while (!Bytes.empty()) {
    ssize_t Written = sys::RetryAfterSignal(-1, ::pwrite, FD, Bytes.data(),
                                            Bytes.size(), Offset);
    if (Written <= 0)
      return false;
    Bytes = Bytes.drop_front(Written);
    Offset += Written;
  }
  return true;
}

Pack::~Pack() {
  if (FD >= 0)
    close(FD);
}

bool Pack::map() {
  Mapped.unmap();
  if (Size != 0 && !Problem)
    Mapped = sys::fs::mapped_file_region(
        FD, sys::fs::mapped_file_region::readonly, Size, 0, Problem);
  return !Problem;
}

void Pack::moveToMemory() {
  int Memory = aboveThoseOfChildren(memfd_create("ant-check", MFD_CLOEXEC));
  if (map() && Size != 0 && !writeAt(Memory, {Mapped.const_data(), Size}, 0))
    Problem = errnoAsErrorCode();
  Mapped.unmap();
  if (FD >= 0)
    close(FD);
  FD = Memory;
}

void Pack::append(StringRef Bytes) {
  if (Problem)
    return;
  if (FD < 0) {
    SmallString<128> Directory;
    sys::path::system_temp_directory(/*erasedOnReboot=*/true, Directory);
    FD = aboveThoseOfChildren(
        open(Directory.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, 0600));
  }
  // A disk that is full or missing must not change the answers.
  if (!writeAt(FD, Bytes, Size)) {
    moveToMemory();
    if (!Problem && !writeAt(FD, Bytes, Size))
      Problem = errnoAsErrorCode();
  }
  Size += Bytes.size();
}

void Pack::add(const Job &J, const Receipt &Exported) {
  uint64_t Digest = hashOf(Exported.Summary) ^ hashOf(Exported.Bitcode);
  std::lock_guard<std::mutex> Guard(Lock);
  Stored[&J - Jobs.data()] = {Size, Exported.Summary.size(),
                              Exported.Bitcode.size(), Digest};
  append(Exported.Summary);
  append(Exported.Bitcode);
}

static Placement placementOf(const Job &J) {
  Encoder Flags;
  Flags.texts(J.Flags);
  Placement Place{J.Id, hashOf(J.File), hashOf(Flags.Bytes), {}, {}};
  for (const std::string &Target : J.Targets)
    Place.Targets.push_back(hashOf(Target));
  for (const std::string &Directory : J.Neighbourhoods)
    Place.Directories.push_back(hashOf(Directory));
  return Place;
}

Error Pack::link() {
  Progress Bar("linking", Jobs.size());
  IndexBuilder Builder;
  for (auto [J, Packed] : zip(Jobs, Stored)) {
    std::string Bytes(Packed.SummarySize, '\0');
    if (!Problem && !Bytes.empty() &&
        pread(FD, Bytes.data(), Bytes.size(), Packed.Offset) < 0)
      Problem = errnoAsErrorCode();
    if (std::optional<UnitSummary> Summary = UnitSummary::decode(Bytes))
      Builder.add(placementOf(J), Packed, *Summary);
    else
      Builder.addUnknown(placementOf(J));
    Bar.advance(J.File);
  }
  append(Builder.finish());
  if (!map())
    return failure("cannot keep the project's code in a temporary file: " +
                   Problem.message() + "; --scope=file needs none");
  Index = ProjectIndex({Mapped.const_data(), Size});
  return Error::success();
}

std::vector<std::string>
Pack::undefinedAmong(std::vector<std::string> Names) const {
  ProjectIndex Project = Index;
  for (const Job &J : Jobs) {
    std::optional<UnitSummary> Summary =
        Names.empty() ? std::nullopt
                      : UnitSummary::decode(Project.contentsOf(J.Id).Summary);
    if (!Summary)
      continue;
    for (const UnitSymbol &S : Summary->Symbols)
      erase_if(Names, [&](StringRef Name) {
        if (S.Is != UnitSymbol::Kind::Function || !S.HasBody)
          return false;
        if (StringRef Symbol = S.Name;
            Symbol == Name || !Symbol.starts_with("_Z"))
          return Symbol == Name;
        // In doubt, as for a template or an operator, it counts as there.
        size_t Last = Name.rfind(':') + 1;
        return StringRef(demangle(S.Name)).contains(Name.substr(Last));
      });
  }
  return Names;
}

std::vector<const Job *> Pack::jobsToLink(const Job &Home,
                                          ArrayRef<std::string> Symbols) const {
  ProjectIndex Project = Index;
  SymbolResolver Resolver(Project, Home.Id);
  SetVector<UnitId> Needed;
  Needed.insert(Resolver.home());
  auto Add = [&](UnitId User, StringRef Name) {
    if (auto Found = Resolver.resolve(User, Name))
      Needed.insert(Found->Unit);
  };
  for (const std::string &Name : Symbols)
    Add(Resolver.home(), Name);
  for (size_t I = 0; I < Needed.size(); ++I)
    if (auto Summary =
            UnitSummary::decode(Project.contentsOf(Needed[I]).Summary))
      for (const UnitSymbol &S : Summary->Symbols)
        if (S.Bound == Binding::Undefined && !S.IsForeign)
          Add(Needed[I], S.Name);
  std::vector<const Job *> Found;
  for (const Job &J : Jobs)
    if (J.Id != Resolver.home() && Needed.contains(J.Id))
      Found.push_back(&J);
  return Found;
}

} // namespace ant::check
