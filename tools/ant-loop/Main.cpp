//===- Main.cpp - ant-loop: the engine without a compiler -----------------===//

#include "Number.h"
#include "Plot.h"
#include "Point.h"
#include "Printer.h"
#include "Reader.h"

#include "ant/Logic/Solver.h"

#include "llvm/Support/CommandLine.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/WithColor.h"

using namespace ant;
using llvm::StringRef;
namespace cl = llvm::cl;
namespace fs = llvm::sys::fs;

namespace {

enum ExitCode : uint8_t { Clean, Findings, BadInput };

struct Options {
  cl::OptionCategory Ours{"Options"};
  cl::opt<std::string> File{cl::Positional, cl::desc("FILE|-"), cl::cat(Ours)};
  cl::opt<Domain> Over{
      "domain", cl::desc("The domain of loops that name none"),
      cl::values(clEnumValN(Domain::Int, "int", "The integers (default)"),
                 clEnumValN(Domain::Nat, "nat", "The natural numbers"),
                 clEnumValN(Domain::Rat, "rat", "The rationals"),
                 clEnumValN(Domain::Real, "real", "The reals")),
      cl::init(Domain::Int), cl::cat(Ours)};
  cl::opt<Format> As{
      "format", cl::desc("The form of the answers"),
      cl::values(clEnumValN(Format::Text, "text", "For people (default)"),
                 clEnumValN(Format::JSON, "json", "One object a line"),
                 clEnumValN(Format::SMTLib, "smtlib", "An SMT-LIB script")),
      cl::init(Format::Text), cl::cat(Ours)};
  cl::list<std::string> At{
      "at", cl::value_desc("x=1,y=2"), cl::cat(Ours),
      cl::desc("Say what the loop does from this point (repeatable)")};
  cl::opt<bool> Explain{"explain", cl::cat(Ours),
                        cl::desc("Print the argument for each verdict")};
  cl::opt<std::string> Plot{"plot", cl::value_desc("FILE.svg"), cl::cat(Ours),
                            cl::desc("Draw the regions and one orbit")};
  cl::opt<std::string> PlotAxes{"plot-axes", cl::value_desc("x,y"),
                                cl::desc("The two variables to draw"),
                                cl::cat(Ours)};
  cl::opt<std::string> PlotRange{"plot-range", cl::value_desc("N"),
                                 cl::desc("Draw the values from -N to N"),
                                 cl::cat(Ours)};
};

/// Answers the loops of one input.
class Run {
public:
  Run(const Options &Flags, SliceOptions Slicing)
      : Flags(Flags), Slicing(std::move(Slicing)),
        File(Flags.File == "-" ? "<stdin>" : Flags.File.getValue()),
        Out(llvm::outs(), Flags.As, Flags.Explain, File) {
    Budgets.Solvers = &Solvers;
  }

  ExitCode readAll(fs::file_t Input);

private:
  std::string placeOf(const Problem &What) const;
  ExitCode handle(Entry &Input);
  void addPoints(Entry &Input) const;
  llvm::Error plot(const Entry &Input, Engine &Decider);

  const Options &Flags;
  SliceOptions Slicing;
  std::string File;
  Printer Out;
  SolverContext Solvers;
  EngineOptions Budgets;
  size_t Answered = 0;
};

} // namespace

constexpr const char *Overview =
    R"(decides whether affine loops terminate

  FILE holds loops such as

    while (x > 0 && y < 10) { x := x + y; y := 2y - 1; }

  or JSON objects, one for each loop while (Fx > b) x := Ax + c:

    {"name":"swap","A":[[0,1],[1,0]],"c":[0,0],"F":[[1,0]],"b":[0]}

  The exit code is 0 if every loop terminates, 1 if one may not, and 2 on bad
  input or usage.
)";

static ExitCode complain(const llvm::Twine &Message) {
  llvm::outs().flush();
  llvm::WithColor::error(llvm::errs(), "ant-loop") << Message << '\n';
  return BadInput;
}

void Run::addPoints(Entry &Input) const {
  for (const std::string &Text : Flags.At)
    if (llvm::Error Failure = parsePoint(Input.Loop, Text)
                                  .moveInto(Input.Points.emplace_back())) {
      Input.Error = Problem{"--at " + quoted(Text) + ": " +
                                llvm::toString(std::move(Failure)),
                            Input.Where, ""};
      return;
    }
}

llvm::Error Run::plot(const Entry &Input, Engine &Decider) {
  // The first point of --at goes before those of the file.
  if (!Input.Points.empty())
    Slicing.Through = Flags.At.empty()
                          ? Input.Points.front()
                          : Input.Points[Input.Points.size() - Flags.At.size()];
  llvm::Expected<Slice> Plane = Slice::sample(Decider, Slicing);
  if (!Plane)
    return Plane.takeError();
  std::string Title = describeVerdict(Decider);
  if (Input.Name || Flags.File != "-")
    Title = Input.Name.value_or(llvm::sys::path::filename(File).str()) + ": " +
            Title;
  return llvm::writeToOutput(Flags.Plot, [&](llvm::raw_ostream &SVG) {
    drawPlot(SVG, Decider.loop(), *Plane, Title);
    return llvm::Error::success();
  });
}

std::string Run::placeOf(const Problem &What) const {
  return File + ":" + std::to_string(What.Where.Line) + ":" +
         std::to_string(What.Where.Column);
}

ExitCode Run::handle(Entry &Input) {
  if (!Input.Error)
    addPoints(Input);
  if (const std::optional<Problem> &What = Input.Error) {
    Out.error(Input);
    llvm::outs().flush();
    llvm::WithColor::error(llvm::errs(), placeOf(*What))
        << What->Message + "\n" + What->Excerpt;
    return BadInput;
  }

  for (const Problem &Note : Input.Notes) {
    llvm::outs().flush();
    llvm::WithColor::note(llvm::errs(), placeOf(Note))
        << Note.Message + "\n" + Note.Excerpt;
  }
  Engine Decider(std::move(Input.Loop), Budgets);
  Out.answer(Input, Decider);
  ++Answered;
  if (!Flags.Plot.empty() && Answered == 1)
    if (llvm::Error Failure = plot(Input, Decider))
      return complain("cannot plot: " + llvm::toString(std::move(Failure)));
  if (!Flags.Plot.empty() && Answered == 2) {
    llvm::outs().flush();
    llvm::WithColor::warning(llvm::errs(), "ant-loop")
        << "only the first loop is plotted\n";
  }
  return Decider.decide().Outcome == Verdict::Terminates ? Clean : Findings;
}

ExitCode Run::readAll(fs::file_t Input) {
  std::optional<std::string> ReadError;
  Source Text([&](char *Buffer, size_t Size) -> size_t {
    // Whoever feeds the input may be waiting for the answers so far.
    llvm::outs().flush();
    llvm::Expected<size_t> Read = fs::readNativeFile(Input, {Buffer, Size});
    if (Read)
      return *Read;
    ReadError = llvm::toString(Read.takeError());
    return 0;
  });
  StringRef Extension = llvm::sys::path::extension(File);
  std::unique_ptr<Reader> Loops = Extension.equals_insensitive(".jsonl")
                                      ? makeJSONReader(Text, Flags.Over)
                                      : makeReader(Text, Flags.Over);

  std::optional<ExitCode> Worst;
  while (std::optional<Entry> Next = Loops->next()) {
    Worst = std::max(Worst.value_or(Clean), handle(*Next));
    if (llvm::outs().has_error())
      break;
  }
  if (ReadError)
    return complain("cannot read '" + File + "': " + *ReadError);
  return Worst ? *Worst : complain("'" + File + "' holds no loop");
}

static ExitCode run(const Options &Flags) {
  if (Flags.File.empty())
    return complain("no input: name a file, or '-' for standard input; see "
                    "'ant-loop --help'");
  if (Flags.Plot.empty() &&
      (Flags.Plot.getNumOccurrences() || !Flags.PlotAxes.empty() ||
       !Flags.PlotRange.empty()))
    return complain("a plot needs --plot FILE.svg");
  if (Flags.Plot == "-" ||
      (!Flags.Plot.empty() && fs::equivalent(Flags.Plot, Flags.File)))
    return complain("--plot needs a file of its own");

  SliceOptions Slicing{Flags.PlotAxes, std::nullopt, std::nullopt};
  if (!Flags.PlotRange.empty()) {
    if (llvm::Error Failure =
            parseNumber(Flags.PlotRange).moveInto(Slicing.Range))
      return complain("--plot-range: " + llvm::toString(std::move(Failure)));
    if (Slicing.Range->sign() <= 0)
      return complain("--plot-range must be positive");
  }

  llvm::Expected<fs::file_t> Input =
      Flags.File == "-" ? fs::getStdinHandle()
                        : fs::openNativeFileForRead(Flags.File);
  if (!Input)
    return complain("cannot read '" + Flags.File +
                    "': " + llvm::toString(Input.takeError()));
  return Run(Flags, std::move(Slicing)).readAll(*Input);
}

int main(int Count, char **Arguments) {
  Options Flags;
  cl::HideUnrelatedOptions(Flags.Ours);
  cl::SetVersionPrinter(
      [](llvm::raw_ostream &OS) { OS << "ant-loop " ANT_VERSION "\n"; });
  if (!cl::ParseCommandLineOptions(Count, Arguments, Overview, &llvm::errs()))
    return BadInput;

  ExitCode Result = run(Flags);
  llvm::outs().flush();
  if (std::error_code Failure = llvm::outs().error()) {
    llvm::outs().clear_error();
    return complain("cannot write the answers: " + Failure.message());
  }
  return Result;
}
