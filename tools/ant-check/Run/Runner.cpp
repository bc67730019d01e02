//===- Runner.cpp - Checks many files in three phases ---------------------===//

#include "Run/Runner.h"

#include "Run/Cache.h"
#include "Run/Process.h"
#include "Run/Progress.h"
#include "ant/Project/Encoding.h"
#include "ant/Report/Files.h"
#include "ant/Report/JSONReport.h"

#include "llvm/Support/FileSystem.h"
#include "llvm/Support/ThreadPool.h"

using namespace llvm;

namespace ant::check {
namespace {

/// What is known of one job so far.
struct Outcome {
  std::vector<Finding> Findings;
  std::optional<FailedFile> Failure;
  std::string Trace;
  std::vector<std::string> RefusedFlags;
  bool IsFinal = false, IsUnseen = false, IsFromCache = true;
};

class Runner {
public:
  Runner(const Options &O, const Compiler &Clang, MutableArrayRef<Job> Jobs,
         Pack &Project)
      : O(O), Clang(Clang), Jobs(Jobs), Project(Project),
        Known(O.Cache, O.Cache.empty() ? 0 : Clang.identity()),
        Outcomes(Jobs.size()) {}

  Expected<RunNotes> run(Results &Out) {
    if ((Jobs.size() > 1 || !O.Entries.empty()) && O.SeesProject) {
      forEachJob(
          "reading", [](const Job &, const Outcome &) { return true; },
          &Runner::exportJob);
      if (Error E = Project.link())
        return E;
      ProjectIndex Linked = Project.index();
      for (auto [J, Now] : zip(Jobs, Outcomes))
        Now.IsFinal &= !Linked.sharesRecursion(J.Id);
    }
    forEachJob(
        "checking",
        [](const Job &J, const Outcome &Now) {
          return J.IsChecked && !Now.IsFinal;
        },
        &Runner::checkJob);
    if (!O.Cache.empty())
      Known.prune();
    return collect(Out);
  }

private:
  /// Takes the largest file first, so that no core is left alone with a large
  /// one at the end.
  void forEachJob(StringRef Phase,
                  function_ref<bool(const Job &, const Outcome &)> Wants,
                  void (Runner::*Work)(Job &, Outcome &)) {
    std::vector<std::pair<uint64_t, size_t>> Order;
    for (size_t I = 0; I < Jobs.size(); ++I)
      if (uint64_t Size = 0; Wants(Jobs[I], Outcomes[I]))
        Order.emplace_back(sys::fs::file_size(Jobs[I].File, Size) ? 0 : Size,
                           I);
    sort(Order, std::greater<>());
    Progress Bar(Phase, Order.size());
    DefaultThreadPool Pool(hardware_concurrency(O.Jobs));
    for (size_t I : make_second_range(Order))
      Pool.async([&, I] {
        (this->*Work)(Jobs[I], Outcomes[I]);
        Bar.advance(Jobs[I].File);
      });
    Pool.wait();
  }

  /// Runs Clang unless the cache has its answer.
  Receipt ask(Job &J, ArrayRef<std::string> Arguments, int Shared,
              Outcome &Now) {
    Encoder Parts;
    Parts.number(J.Id);
    Parts.texts(Arguments);
    uint64_t Task = hashOf(Parts.Bytes);
    std::optional<Answer> Stored =
        J.Obstacle.empty() ? Known.find(Task, Project.index()) : std::nullopt;
    Now.IsFromCache &= Stored.has_value();
    Answer Given =
        Stored ? std::move(*Stored) : Clang.run(J, Arguments, Shared);
    Now.Findings.clear();
    if (!Given.Failure)
      if (Error E = parseJSONReport(Given.Report, "Clang's output")
                        .moveInto(Now.Findings))
        Given.Failure = {J.File, toString(std::move(E)), ""};
    // A failure may have a cause that passes, such as a lack of memory.
    if (!Stored && !Given.Failure && none_of(Now.Findings, isFailure))
      Known.store(Task, Given, Project.index());
    J.Flags = std::move(Given.Flags);
    append_range(Now.RefusedFlags, Given.RefusedFlags);
    Now.Failure = std::move(Given.Failure);
    Now.Trace = std::move(Given.Trace);
    return std::move(Given.Seen);
  }

  /// After a failure, the check says whether the fault is the file's.
  void exportJob(Job &J, Outcome &Now) {
    // With an entry, the bound of a counted loop may need the other files.
    std::vector<std::string> Arguments{"export"};
    for (StringRef Argument : O.PluginArguments)
      if (Argument.starts_with("entry="))
        Arguments.push_back(Argument.str());
    Receipt Seen = ask(J, Arguments, -1, Now);
    Now.IsFinal = !Now.Failure && Seen.IsFinal && O.Traced.empty();
    Now.IsUnseen = Seen.Summary.empty();
    Project.add(J, Seen);
    if (!J.IsChecked)
      Now.Findings = {};
  }

  void checkJob(Job &J, Outcome &Now) {
    std::vector<std::string> Arguments = O.PluginArguments;
    if (Project.descriptor() >= 0)
      Arguments.push_back(("import=" + Twine(J.Id) + ":" + SharedInput).str());
    ask(J, Arguments, Project.descriptor(), Now);
  }

  RunNotes collect(Results &Out) {
    RunNotes Notes;
    Notes.CacheProblem = Known.problem();
    for (auto [J, Now] : zip(Jobs, Outcomes)) {
      Notes.RefusedFlags.insert(Now.RefusedFlags.begin(),
                                Now.RefusedFlags.end());
      if (Now.IsUnseen && !(J.IsChecked && Now.Failure))
        Notes.Unseen.insert(J.File);
      if (!J.IsChecked)
        continue;
      ++Notes.Checked;
      Notes.Cached += Now.IsFromCache;
      llvm::move(Now.Findings, std::back_inserter(Out.Findings));
      Now.Findings = {};
      Out.Trace += Now.Trace;
      if (Now.Failure &&
          (Out.Failures.empty() || Out.Failures.back().File != J.File))
        Out.Failures.push_back(std::move(*Now.Failure));
    }
    return Notes;
  }

  const Options &O;
  const Compiler &Clang;
  MutableArrayRef<Job> Jobs;
  Pack &Project;
  Cache Known;
  std::vector<Outcome> Outcomes;
};

} // namespace

Expected<RunNotes> runJobs(const Options &O, const char *Argv0,
                           MutableArrayRef<Job> Jobs, Pack &Project,
                           Results &Out) {
  Expected<Compiler> Clang = Compiler::create(Argv0);
  if (!Clang)
    return Clang.takeError();
  stopChildrenOnSignals();
  return Runner(O, *Clang, Jobs, Project).run(Out);
}

} // namespace ant::check
