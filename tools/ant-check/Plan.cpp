//===- Plan.cpp - Which files to check, and how ---------------------------===//

#include "Plan.h"

#include "Database.h"
#include "Flags.h"
#include "Paths.h"
#include "ant/Report/Files.h"

#include "llvm/Support/FileSystem.h"

#include <tuple>

using namespace llvm;

namespace ant::check {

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

  std::vector<Job> Jobs;
  if (O.Inputs.empty())
    for (const Command &C : *Commands)
      Jobs.push_back(makeJob(C, O));
  for (const std::string &Input : O.Inputs) {
    std::string Wanted = canonicalPath(currentDirectory(), Input);
    size_t Before = Jobs.size();
    for (const Command &C : *Commands)
      if (isWithin(Wanted, C.File))
        Jobs.push_back(makeJob(C, O));
    if (Jobs.size() > Before)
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
    if (Result.Files.empty() || Result.Files.back() != J.File)
      Result.Files.push_back(J.File);
    if ((Result.Files.size() - 1) % Part.Count + 1 == Part.Index &&
        (Result.Jobs.empty() || Key(Result.Jobs.back()) != Key(J)))
      Result.Jobs.push_back(std::move(J));
  }
  return Result;
}

} // namespace ant::check
