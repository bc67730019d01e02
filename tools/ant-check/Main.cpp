//===- Main.cpp - Checks the loops of a whole project ---------------------===//
///
/// \file
/// Options become a plan, the plan's jobs or the merged reports become results,
/// and the results are written in one format.
///
//===----------------------------------------------------------------------===//

#include "Baseline.h"
#include "Display.h"
#include "Formats.h"
#include "Installation.h"
#include "Paths.h"
#include "Reproducer/Reproducer.h"
#include "Run/Runner.h"
#include "ant/Report/Files.h"
#include "ant/Report/JSONReport.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Process.h"

using namespace llvm;
using namespace ant;
using namespace ant::check;

enum ExitCode : uint8_t { Clean = 0, HasFindings = 1, Trouble = 2 };

constexpr size_t MostLinesFromClang = 30;

static void say(const Twine &Message) {
  errs() << "ant-check: " << printable(Message.str()) << '\n';
}

/// Refuses a path that cannot be written, before a long run and not after it.
static Error checkWritable(StringRef Path) {
  if (Path.empty() || Path == "-")
    return Error::success();
  StringRef Parent = sys::path::parent_path(Path);
  std::error_code EC;
  if (sys::fs::is_directory(Path))
    EC = std::make_error_code(std::errc::is_a_directory);
  else if (!sys::fs::exists(Path))
    EC = sys::fs::access(Parent.empty() ? "." : Parent,
                         sys::fs::AccessMode::Write);
  return EC ? failure("cannot write '" + Path + "': " + EC.message())
            : Error::success();
}

static Error readReports(const Options &O, Plan &Work, Results &Run) {
  for (const std::string &Path : O.Inputs) {
    Expected<std::vector<Finding>> Part = readJSONReport(Path);
    if (!Part)
      return Part.takeError();
    if (Part->empty())
      say("note: '" + Path + "' lists no loops");
    llvm::move(*Part, std::back_inserter(Run.Findings));
  }
  relocate(Run.Findings);
  for (const Finding &F : Run.Findings)
    if (Work.Files.empty() || Work.Files.back() != F.Unit)
      Work.Files.push_back(F.Unit.empty() ? absolutePath(F) : F.Unit);
  return Error::success();
}

static Error checkFiles(const Options &O, const char *Argv0, Plan &Work,
                        Results &Run) {
  if (Error E = makePlan(O).moveInto(Work))
    return E;
  // Any other fault of the cache costs only time.
  if (!O.Cache.empty() &&
      sys::fs::create_directories(O.Cache) != std::errc::no_space_on_device &&
      !sys::fs::is_directory(O.Cache))
    return failure("the cache '" + O.Cache +
                   "' is not a directory, and cannot be made one");
  Work.Linked = std::make_shared<Pack>(Work.Jobs);
  Expected<RunNotes> Notes = runJobs(O, Argv0, Work.Jobs, *Work.Linked, Run);
  if (!Notes)
    return Notes.takeError();
  if (!O.Traced.empty())
    errs() << (Run.Trace.empty() ? noTraceText(O.Traced) : Run.Trace);
  if (!Notes->RefusedFlags.empty())
    say("note: left out flags that Clang refuses: " +
        join(Notes->RefusedFlags, " "));
  if (!Notes->Unseen.empty())
    say("note: the other files do not see the code of '" +
        relativePath(currentDirectory(), *Notes->Unseen.begin()) + "'" +
        (Notes->Unseen.size() == 1
             ? ""
             : " and " + utostr(Notes->Unseen.size() - 1) + " more") +
        ", which could not be compiled");
  // All that only a misspelt entry leads to would pass for dead code.
  for (const std::string &Name : Work.Linked->undefinedAmong(O.Entries))
    say("note: no file defines the entry '" + Name + "'");
  if (!Notes->CacheProblem.empty())
    say("note: the cache is incomplete: " + Notes->CacheProblem);
  if (!O.Cache.empty())
    Run.Reuse = utostr(Notes->Cached) + " of " +
                counted(Notes->Checked, "file") + " from the cache";
  return Error::success();
}

static Error writeReport(const Options &O, const Results &Run) {
  Sources Code;
  std::string Text;
  raw_string_ostream OS(Text);
  switch (O.Style) {
  case Format::Text:
    OS.enable_colors(O.Output == "-" && outs().has_colors() &&
                     !sys::Process::GetEnv("NO_COLOR"));
    printText(OS, Run, Code);
    break;
  case Format::JSON:
    printJSONReport(OS, Run.Findings);
    break;
  case Format::SARIF:
    printSARIF(OS, Run, Code);
    break;
  case Format::HTML:
    printHTML(OS, Run, Code);
    break;
  }
  return writeTextFile(O.Output, Text);
}

static void printFailures(const Results &Run) {
  for (const FailedFile &Failure : Run.Failures) {
    say("error: cannot check '" +
        relativePath(currentDirectory(), Failure.File) +
        "': " + Failure.Problem);
    SmallVector<StringRef> Lines;
    StringRef(Failure.Details).split(Lines, '\n', -1, /*KeepEmpty=*/false);
    for (StringRef Line : ArrayRef(Lines).take_front(MostLinesFromClang))
      errs() << "  " << printable(Line) << '\n';
  }
}

static void printSummary(const Results &Run) {
  std::vector<std::string> Totals;
  for (Verdict V : VerdictsBySeverity)
    if (size_t Count = Run.count(V))
      Totals.push_back(utostr(Count) + " " + verdictName(V));
  std::string Text = counted(Run.countWarnings(), "warning");
  if (Run.HasBaseline)
    Text += ", and " +
            itostr(count_if(Run.Findings,
                            [](const Finding &F) { return F.Baselined; })) +
            " in the baseline";
  Text += "; " + Run.subjects();
  if (!Totals.empty())
    Text += " (" + join(Totals, ", ") + ")";
  if (!Run.Failures.empty())
    Text += "; " + counted(Run.Failures.size(), "file") + " not checked";
  if (!Run.Reuse.empty())
    Text += "; " + Run.Reuse;
  say(Text);
}

/// Writes the baseline, the report and the reproducers.
static Error writeOutputs(const Options &O, std::optional<Baseline> Accepted,
                          const Plan &Work, Results &Run) {
  if (!Run.Failures.empty() && sys::fs::is_regular_file(O.NewBaseline)) {
    say("note: left '" + O.NewBaseline +
        "' as it was, since it would lose the warnings of files that were not "
        "checked; delete it to write it anyway");
    Accepted.emplace(Run);
  } else if (!O.NewBaseline.empty()) {
    if (Error E = Accepted.emplace(Run).write(O.NewBaseline))
      return E;
    say("wrote " + counted(Run.countWarnings(), "warning") + " to '" +
        O.NewBaseline + "'");
  }
  if (Accepted)
    Accepted->apply(Run);
  if (Error E = writeReport(O, Run))
    return E;
  if (O.Reproducers.empty())
    return Error::success();
  Expected<ReproducerCount> Count = writeReproducers(O.Reproducers, Run, Work);
  if (!Count)
    return Count.takeError();
  if (O.Merge)
    say("note: reports hold no compiler flags, so the scripts have none, and "
        "link no other files");
  say("wrote " + counted(Count->All, "reproducer") + " to '" + O.Reproducers +
      "' (" + utostr(Count->Public) + " through the public interface)");
  return Error::success();
}

static Expected<ExitCode> run(ArrayRef<const char *> Arguments) {
  Options O;
  if (Error E = parseOptions(Arguments.drop_front()).moveInto(O))
    return E;
  if (O.Help || O.Version) {
    if (O.Help)
      printHelp(outs());
    else
      outs() << "ant-check " << release() << " (" << versionedName("clang")
             << ")\n";
    return Clean;
  }

  for (const std::string &Path : {O.Output, O.NewBaseline})
    if (Error E = checkWritable(Path))
      return E;
  if (!O.Root.empty() && !sys::fs::is_directory(O.Root))
    return failure("the root '" + O.Root + "' is not a directory");
  std::optional<Baseline> Accepted;
  if (!O.Baseline.empty())
    if (Error E = Baseline::read(O.Baseline).moveInto(Accepted))
      return E;

  Plan Work;
  Results Run;
  if (Error E = O.Merge ? readReports(O, Work, Run)
                        : checkFiles(O, Arguments.front(), Work, Run))
    return E;
  addFailedAnalyses(Run);
  consolidate(Run.Findings);
  Run.Root = O.Root.empty() ? findRoot(Work.Files) : canonicalPath("", O.Root);
  Run.Chosen = O.Chosen;
  Run.SeesProject = O.SeesProject && (O.Merge || Work.Jobs.size() > 1);

  Error Written = writeOutputs(O, std::move(Accepted), Work, Run);
  printFailures(Run);
  if (Written)
    return Written;
  printSummary(Run);
  if (!Run.Failures.empty())
    return Trouble;
  return Run.countWarnings() > 0 ? HasFindings : Clean;
}

int main(int Argc, const char **Argv) {
  Expected<ExitCode> Code = run(ArrayRef(Argv, Argc));
  if (Code)
    return *Code;
  say("error: " + toString(Code.takeError()));
  return Trouble;
}
