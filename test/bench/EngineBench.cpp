//===- EngineBench.cpp - ant-loop beside PARI/GP --------------------------===//
///
/// \file
/// Usage: ant-engine-bench [LOOPS]. Writes seeded loops to files, runs ant-loop
/// on them, and prints Markdown tables of its CPU times. It exits with 1 if a
/// loop of the experiment stays undecided, or ant-loop or GP fails.
///
//===----------------------------------------------------------------------===//

#include "../Engine/RandomLoops.h"

#include <sys/resource.h>

#include <cstdio>
#include <filesystem>
#include <fstream>
#include <unistd.h>

using namespace ant;
using test::RandomLoops;
using Shape = RandomLoops::Shape;

namespace {

constexpr size_t MinVariables = 3, MaxVariables = 15, MaxGuards = 4;
constexpr size_t Sizes = MaxVariables - MinVariables + 1;

struct Tally {
  /// In milliseconds.
  double Time = 0;
  size_t Loops = 0, Diverging = 0, Exact = 0, Undecided = 0;
  /// The characters in the longest precondition that is not exact.
  size_t Longest = 0;

  double mean() const { return Loops ? Time / Loops : 0; }
  Tally &operator+=(const Tally &Other) {
    Time += Other.Time;
    Loops += Other.Loops;
    Diverging += Other.Diverging;
    Exact += Other.Exact;
    Undecided += Other.Undecided;
    Longest = std::max(Longest, Other.Longest);
    return *this;
  }
};

[[noreturn]] void fail(const char *Message) {
  std::fprintf(stderr, "error: %s\n", Message);
  std::exit(1);
}

/// The CPU time of all commands so far.
double milliseconds() {
  rusage Usage{};
  getrusage(RUSAGE_CHILDREN, &Usage);
  return 1e3 * (Usage.ru_utime.tv_sec + Usage.ru_stime.tv_sec) +
         1e-3 * (Usage.ru_utime.tv_usec + Usage.ru_stime.tv_usec);
}

/// The lines that \p Command prints for a file that holds \p Input.
std::vector<std::string> run(const std::string &Command,
                             const std::string &Input) {
  std::string Path = std::filesystem::temp_directory_path() /
                     ("ant-engine-bench-" + std::to_string(getpid()));
  std::ofstream(Path) << Input;
  std::vector<std::string> Lines(1);
  if (std::freopen(Path.c_str(), "r", stdin))
    if (FILE *Pipe = popen(Command.c_str(), "r")) {
      for (int Byte = 0; (Byte = std::fgetc(Pipe)) != EOF;)
        if (Byte == '\n')
          Lines.emplace_back();
        else
          Lines.back() += static_cast<char>(Byte);
      pclose(Pipe);
    }
  std::filesystem::remove(Path);
  Lines.pop_back();
  return Lines;
}

template <typename T, typename Function>
std::string join(const std::vector<T> &Items, Function Print,
                 const char *Between = ",") {
  std::string Text;
  for (const T &Item : Items)
    Text += (Text.empty() ? "" : Between) + Print(Item);
  return Text;
}

std::string entries(const RationalVector &Row) {
  return join(Row, [](const Rational &X) { return X.str(); });
}

std::string asJSON(const AffineLoop &Loop) {
  auto List = [](const RationalVector &Row) {
    return "[" + entries(Row) + "]";
  };
  return R"({"A":[)" + join(Loop.A, List) + R"(],"c":)" + List(Loop.C) +
         R"(,"F":[)" +
         join(Loop.Guards, [&](const Guard &G) { return List(G.F); }) +
         R"(],"b":[)" +
         join(Loop.Guards, [](const Guard &G) { return G.B.str(); }) +
         R"(],"strict":[)" +
         join(Loop.Guards,
              [](const Guard &G) {
                return std::string(G.Strict ? "true" : "false");
              }) +
         "]}\n";
}

/// One run of the command, from its start to its last answer.
Tally measure(const std::vector<AffineLoop> &Loops) {
  Tally Result{-milliseconds(), Loops.size()};
  std::vector<std::string> Lines =
      run("'" ANT_LOOP "' --format=json -", join(Loops, asJSON, ""));
  Result.Time += milliseconds();
  if (Lines.size() != Loops.size())
    fail("ant-loop did not answer every loop");
  for (const std::string &Line : Lines) {
    auto Has = [&](const char *Text) {
      return Line.find(Text) != std::string::npos;
    };
    bool Diverges = Has(R"("witness":{)"), Exact = Has(R"("exact":true)");
    Result.Diverging += Diverges;
    Result.Exact += Diverges && Exact;
    Result.Undecided +=
        Has(R"("ant":null)") || !(Diverges || Has(R"("terminates")"));
    constexpr std::string_view Key = R"("precondition":")";
    if (size_t At = Line.find(Key); At != std::string::npos && !Exact) {
      At += Key.size();
      Result.Longest = std::max(Result.Longest, Line.find('"', At) - At);
    }
  }
  return Result;
}

/// GP's time for the projectors onto the generalised eigenspaces of each A.
/// Kernels and one inverse are faster here than polynomials in A.
double measureGP(const std::vector<AffineLoop> &Loops) {
  std::string Script =
      "projectors(A) = my(f = factor(charpoly(A)), K, Q, k = 0); "
      "K = vector(#f~, i, matker(subst(f[i,1], x, A)^f[i,2], 1)); "
      "Q = matconcat(K)^-1; "
      "vector(#K, i, k += #K[i]; K[i] * Q[k - #K[i] + 1 .. k, ]);\n"
      "L = List();\n";
  for (const AffineLoop &Loop : Loops)
    Script += "listput(L, [" + join(Loop.A, entries, ";") + "]);\n";
  Script += "gettime(); for(i = 1, #L, P = projectors(L[i])); t = gettime();\n"
            "if(vecsum(P) == 1, print(t));\n";
  std::vector<std::string> Lines =
      run("gp -q -f -s 256M -D nbthreads=1", Script);
  if (Lines.size() != 1)
    fail("'gp' gave no answer; install pari-gp");
  return std::atof(Lines[0].c_str());
}

bool runExperiment(size_t Count) {
  std::printf("| Variables | `ant-loop` | GP | `ant-loop` / GP | With a "
              "witness | Exact | Longest | Dense |\n"
              "|--:|--:|--:|--:|--:|--:|--:|--:|\n");
  struct Line {
    Tally Ours, GP, Dense;

    void print(const std::string &Label) const {
      std::printf("| %s | %.0f | %.0f | %.2f | %zu | %zu | %zu | %.0f |\n",
                  Label.c_str(), 1e3 * Ours.mean(), 1e3 * GP.mean(),
                  Ours.Time / GP.Time, Ours.Diverging, Ours.Exact, Ours.Longest,
                  1e3 * Dense.mean());
    }
  } Total;
  for (size_t Variables = MinVariables; Variables <= MaxVariables;
       ++Variables) {
    std::vector<AffineLoop> Loops, Dense;
    for (size_t Seed = Variables - MinVariables; Seed < Count; Seed += Sizes) {
      RandomLoops Random(Seed);
      size_t Guards = Seed / Sizes % MaxGuards + 1;
      Loops.push_back(Random.loop(Shape::Triangularizable, Variables, Guards));
      Dense.push_back(Random.loop(Shape::Dense, Variables, Guards));
    }
    Line This{measure(Loops), {measureGP(Loops), Loops.size()}, measure(Dense)};
    This.print(std::to_string(Variables));
    Total.Ours += This.Ours;
    Total.GP += This.GP;
    Total.Dense += This.Dense;
  }
  Total.print("all");
  std::printf("\nMicroseconds a loop. Of %zu triangularisable loops, %zu are "
              "undecided.\nOf as many dense ones, %zu have a witness and %zu "
              "are undecided.\n\n",
              Count, Total.Ours.Undecided, Total.Dense.Diverging,
              Total.Dense.Undecided);
  return Total.Ours.Undecided + Total.Dense.Undecided == 0;
}

void runLargeLoops() {
  constexpr size_t Variables = 64, Seeds = 12;
  std::printf("| Guards | Loops | With a witness | Undecided | Mean, ms "
              "| Slowest, ms |\n|--:|--:|--:|--:|--:|--:|\n");
  for (size_t Guards : {1, 4, 256}) {
    Tally All;
    double Slowest = 0;
    for (size_t Seed = 0; Seed < Seeds; ++Seed) {
      Tally One =
          measure({RandomLoops(Seed).loop(Shape::Dense, Variables, Guards)});
      All += One;
      Slowest = std::max(Slowest, One.Time);
    }
    std::printf("| %zu | %zu | %zu | %zu | %.0f | %.0f |\n", Guards, All.Loops,
                All.Diverging, All.Undecided, All.mean(), Slowest);
  }
  std::printf("\nDense loops of %zu variables, each in a run of its own.\n",
              Variables);
}

} // namespace

int main(int Count, char **Arguments) {
  long Loops = Count == 2 ? std::atol(Arguments[1]) : 9000;
  if (Count > 2 || Loops < static_cast<long>(Sizes * MaxGuards)) {
    std::fprintf(stderr, "usage: %s [LOOPS], with at least %zu loops\n",
                 Arguments[0], Sizes * MaxGuards);
    return 2;
  }
  bool Decided = runExperiment(Loops);
  runLargeLoops();
  return Decided ? 0 : 1;
}
