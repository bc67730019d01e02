//===- Plan.cpp - Which files to check, and how ---------------------------===//

#include "Plan.h"

#include "Database.h"
#include "Flags.h"
#include "Paths.h"
#include "ant/Project/Encoding.h"
#include "ant/Report/Files.h"

#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

#include <tuple>

using namespace llvm;

namespace ant::check {

/// Reads from the name of the output what the object is linked into.
static void findNeighbours(const Command &C, Job &J) {
  std::string Output = resolvePath(C.Directory, outputOf(C));
  StringRef Name = sys::path::filename(Output);
  J.Neighbourhoods = {sys::path::parent_path(C.File).str()};
  if (outputOf(C).empty())
    return;
  J.Neighbourhoods.insert(sys::path::parent_path(Output).str());
  if (!is_contained(C.Arguments, "-c") && !is_contained(C.Arguments, "-S")) {
    J.Targets = {Output};
    return;
  }
  // CMake and Meson keep a directory for each target.
  StringRef Below = sys::path::parent_path(Output);
  for (; !Below.empty() && Below != C.Directory;
       Below = sys::path::parent_path(Below))
    if (Below.ends_with(".dir") || Below.ends_with(".p"))
      J.Targets = {Below.str()};
  // Automake puts the target's name before the source's.
  if (StringRef Stem = sys::path::stem(Name);
      J.Targets.empty() &&
      Stem.consume_back(("-" + sys::path::stem(C.Spelling)).str()))
    J.Targets = {resolvePath(C.Directory, Stem)};
}

static Job makeJob(Command C, const Options &O) {
  if (O.Flags)
    append_range(C.Arguments, *O.Flags);
  Job J{C.Directory, C.File, C.Spelling, {}, ""};
  if (!sys::fs::exists(C.File))
    J.Obstacle = "it does not exist";
  else if (sys::fs::is_directory(C.File))
    J.Obstacle = "it is a directory, and no -p lists its files";
  else if (!sys::fs::is_directory(C.Directory))
    J.Obstacle = "its build directory '" + C.Directory + "' does not exist";
  else if (!compilesCOrCXX(C))
    J.Obstacle = "its name is not that of a C or C++ file; '-- -x c' or "
                 "'-- -x c++' says what it is";
  else if (Error E = clangFlags(C).moveInto(J.Flags))
    J.Obstacle = toString(std::move(E));
  findNeighbours(C, J);
  Encoder Parts;
  Parts.texts(ArrayRef({J.Directory, J.File, J.Spelling}));
  Parts.texts(J.Flags);
  J.Id = hashOf(Parts.Bytes);
  return J;
}

static Job looseJob(const std::string &File, const Options &O) {
  std::string Current = currentDirectory();
  return makeJob({Current, canonicalPath(Current, File), File, {"cc"}}, O);
}

static Expected<std::vector<Job>> databaseJobs(StringRef Path,
                                               const Options &O) {
  Expected<std::vector<Command>> Commands = readDatabase(Path);
  if (!Commands)
    return Commands.takeError();
  bypassPrecompiledHeaders(*Commands);
  erase_if(*Commands, [](const Command &C) { return !compilesCOrCXX(C); });

  std::vector<std::string> Wanted;
  Wanted.reserve(O.Inputs.size());
  for (const std::string &Input : O.Inputs)
    Wanted.push_back(canonicalPath(currentDirectory(), Input));
  std::vector<Job> Jobs;
  for (const Command &C : *Commands) {
    bool IsChecked = Wanted.empty() || any_of(Wanted, [&](StringRef Path) {
                       return isWithin(Path, C.File);
                     });
    if (IsChecked || O.SeesProject)
      Jobs.emplace_back(makeJob(C, O)).IsChecked = IsChecked;
  }
  for (auto [Input, Named] : zip(O.Inputs, Wanted)) {
    if (any_of(*Commands, [&Named = Named](const Command &C) {
          return isWithin(Named, C.File);
        }))
      continue;
    // A database that the user did not name need not know the file.
    Jobs.push_back(looseJob(Input, O));
    if (!O.Database.empty() && sys::fs::exists(Input))
      Jobs.back().Obstacle = "the compilation database has no entry for it";
  }
  if (Jobs.empty())
    return failure("the database '" + Path + "' lists no C or C++ file");
  return Jobs;
}

static Expected<std::vector<Job>> allJobs(const Options &O) {
  if (!O.Database.empty())
    return databaseJobs(O.Database, O);
  if (!O.Flags)
    if (auto Found = findDatabase(canonicalPath(
            currentDirectory(), O.Inputs.empty() ? "." : O.Inputs.front())))
      return databaseJobs(*Found, O);
  if (O.Inputs.empty())
    return failure("nothing to check: give '-p BUILD' or 'FILE... -- FLAGS'; "
                   "--help says more");
  std::vector<Job> Jobs;
  Jobs.reserve(O.Inputs.size());
  for (const std::string &File : O.Inputs)
    Jobs.push_back(looseJob(File, O));
  return Jobs;
}

Expected<Plan> makePlan(const Options &O) {
  Expected<std::vector<Job>> Jobs = allJobs(O);
  if (!Jobs)
    return Jobs.takeError();
  auto Key = [](const Job &J) {
    return std::tie(J.File, J.Directory, J.Flags);
  };
  llvm::sort(*Jobs,
             [&](const Job &A, const Job &B) { return Key(A) < Key(B); });

  // Files are dealt out in the order of their names, which is the same in every
  // checkout, whatever the order of its database.
  Shard Part = O.Part.value_or(Shard());
  Plan Result;
  for (Job &J : *Jobs) {
    if (J.IsChecked && (Result.Files.empty() || Result.Files.back() != J.File))
      Result.Files.push_back(J.File);
    J.IsChecked =
        J.IsChecked && (Result.Files.size() - 1) % Part.Count + 1 == Part.Index;
    if (!Result.Jobs.empty() && Key(Result.Jobs.back()) == Key(J)) {
      Result.Jobs.back().Targets.merge(J.Targets);
      Result.Jobs.back().Neighbourhoods.merge(J.Neighbourhoods);
    } else if (J.IsChecked || O.SeesProject) {
      Result.Jobs.push_back(std::move(J));
    }
  }
  if (none_of(Result.Jobs, [](const Job &J) { return J.IsChecked; }))
    Result.Jobs.clear();
  return Result;
}

} // namespace ant::check
