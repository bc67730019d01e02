//===- Results.cpp - All that one run of ant-check found ------------------===//

#include "Results.h"

#include "Display.h"
#include "Paths.h"
#include "ant/Report/Files.h"

#include "llvm/ADT/StringMap.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

using namespace llvm;

namespace ant::check {

std::string Results::subjects() const {
  size_t Recursive =
      count_if(Findings, [](const Finding &F) { return F.Result.IsRecursion; });
  std::string Text = counted(Findings.size() - Recursive, "loop");
  return Recursive == 0
             ? Text
             : Text + " and " + counted(Recursive, "recursive function");
}

size_t Results::countWarnings() const {
  return count_if(Findings, [&](const Finding &F) { return warns(F); });
}

size_t Results::count(Verdict V) const {
  return count_if(Findings,
                  [&](const Finding &F) { return F.Result.Outcome == V; });
}

std::string Results::projectPath(const Finding &F) const {
  return relativePath(Root, absolutePath(F));
}

void relocate(std::vector<Finding> &Findings) {
  std::string Current = currentDirectory();
  for (Finding &F : Findings) {
    const std::string &File = F.Result.Place.File;
    if (!F.Relocatable ||
        (!sys::fs::exists(File) && sys::fs::exists(absolutePath(F))))
      continue;
    if (!F.Unit.empty())
      F.Unit = resolvePath(Current, relativePath(F.Directory, F.Unit));
    F.Directory = Current;
  }
}

void addFailedAnalyses(Results &Run) {
  StringSet<> Named;
  for (const FailedFile &Failure : Run.Failures)
    Named.insert(Failure.File);
  for (const Finding &F : Run.Findings) {
    if (!isFailure(F))
      continue;
    std::string Unit =
        canonicalPath("", F.Unit.empty() ? absolutePath(F) : F.Unit);
    if (Named.insert(Unit).second)
      Run.Failures.push_back({Unit, F.Result.Reason, ""});
  }
}

void consolidate(std::vector<Finding> &Findings) {
  std::string Current = currentDirectory();
  StringMap<std::string> Known;
  auto Canonical = [&](const std::string &Directory, const std::string &Path) {
    auto [It, IsNew] = Known.try_emplace(Directory + '\0' + Path);
    if (IsNew)
      It->second = canonicalPath(resolvePath(Current, Directory), Path);
    return It->second;
  };
  for (Finding &F : Findings) {
    std::string &File = F.Result.Place.File;
    File = relativePath(Current, Canonical(F.Directory, File));
    if (!F.Unit.empty())
      F.Unit = Canonical(F.Directory, F.Unit);
    for (HistoryStep &Step : F.Result.History)
      if (std::string &Other = Step.Place.File; !Other.empty())
        Other = relativePath(Current, Canonical(F.Directory, Other));
    F.Relocatable = sys::path::is_relative(File);
    F.Directory = Current;
  }
  Findings = mergeUnits(std::move(Findings));
}

} // namespace ant::check
