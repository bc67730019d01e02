//===- Runner.cpp - Runs Clang with the plugin on many files --------------===//

#include "Runner.h"

#include "Config.h"
#include "Flags.h"
#include "Process.h"
#include "Progress.h"
#include "ant/Report/Files.h"
#include "ant/Report/JSONReport.h"

#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Program.h"
#include "llvm/Support/ThreadPool.h"

using namespace llvm;

namespace ant::check {

struct Runner::Answer {
  std::vector<Finding> Findings;
  std::optional<FailedFile> Failure;
  std::vector<std::string> RefusedFlags;
};

Expected<Runner> Runner::create(const char *Argv0) {
  std::string Self = sys::fs::getMainExecutable(Argv0, nullptr);
  StringRef Home = sys::path::parent_path(Self);
  std::string Plugin = resolvePath(Home, "../lib/libANT.so");
  if (!sys::fs::exists(Plugin))
    Plugin = resolvePath(Home, InstalledPlugin);
  if (!sys::fs::exists(Plugin))
    return failure("the plugin '" + Plugin + "' is missing");

  if (sys::fs::can_execute(ClangPath))
    return Runner(ClangPath.str(), Plugin);
  if (ErrorOr<std::string> Clang = sys::findProgramByName(ClangName))
    return Runner(*Clang, Plugin);
  return failure("cannot find " + ClangName + ", which reads the source files");
}

static FailedFile describeFailure(const Job &J, const ProcessResult &Clang) {
  // Clang reports errors with 1, and a crash that it catches with other codes.
  bool Crashed = Clang.Status != 1 ||
                 StringRef(Clang.Errors).contains("frontend command failed");
  return {J.File,
          Crashed ? "Clang crashed or was killed" : "it does not compile",
          Clang.Errors};
}

Runner::Answer Runner::check(Job &J) const {
  Answer Result;
  auto Fail = [&](FailedFile Failure) {
    Result.Failure = std::move(Failure);
    return std::move(Result);
  };
  if (!J.Obstacle.empty())
    return Fail({J.File, J.Obstacle, ""});

  // Only Clang knows which flags it lacks for this target and language.
  while (true) {
    std::vector<std::string> Arguments{Clang};
    append_range(Arguments, J.Flags);
    // -Wno-everything also lets pass what Clang refuses and GCC only warns of.
    Arguments.insert(Arguments.end(),
                     {"-fsyntax-only", "-w", "-Wno-everything",
                      "-fno-crash-diagnostics", "-ferror-limit=20",
                      "-fplugin=" + Plugin,
                      "-fplugin-arg-ant-report=/dev/stdout", "--", J.Spelling});
    Expected<ProcessResult> Ran = runProcess(Arguments, J.Directory);
    if (!Ran)
      return Fail({J.File, toString(Ran.takeError()), ""});
    if (Ran->Status == 0) {
      if (Error E = parseJSONReport(Ran->Output, "Clang's output")
                        .moveInto(Result.Findings))
        return Fail({J.File, toString(std::move(E)), ""});
      return Result;
    }
    std::vector<std::string> Refused = removeRefusedFlags(J.Flags, Ran->Errors);
    if (Refused.empty())
      return Fail(describeFailure(J, *Ran));
    append_range(Result.RefusedFlags, Refused);
  }
}

/// The positions of the jobs, largest file first, so that no core is left alone
/// with a large one at the end.
static std::vector<size_t> schedule(ArrayRef<Job> Jobs) {
  std::vector<uint64_t> Sizes(Jobs.size());
  std::vector<size_t> Order(Jobs.size());
  for (size_t I = 0; I < Jobs.size(); ++I) {
    Order[I] = I;
    if (sys::fs::file_size(Jobs[I].File, Sizes[I]))
      Sizes[I] = 0;
  }
  llvm::sort(Order, [&](size_t A, size_t B) {
    return std::pair(Sizes[B], A) < std::pair(Sizes[A], B);
  });
  return Order;
}

std::set<std::string> Runner::run(MutableArrayRef<Job> Jobs, unsigned Threads,
                                  Results &Out) const {
  std::vector<Answer> Answers(Jobs.size());
  {
    Progress Bar(Jobs.size());
    DefaultThreadPool Pool(hardware_concurrency(Threads));
    for (size_t I : schedule(Jobs))
      Pool.async([&, I] {
        Answers[I] = check(Jobs[I]);
        Bar.advance(Jobs[I].File);
      });
    Pool.wait();
  }

  std::set<std::string> Refused;
  for (Answer &A : Answers) {
    llvm::move(A.Findings, std::back_inserter(Out.Findings));
    A.Findings = {};
    Refused.insert(A.RefusedFlags.begin(), A.RefusedFlags.end());
    if (A.Failure &&
        (Out.Failures.empty() || Out.Failures.back().File != A.Failure->File))
      Out.Failures.push_back(std::move(*A.Failure));
  }
  return Refused;
}

} // namespace ant::check
