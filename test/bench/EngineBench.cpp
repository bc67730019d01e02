//===- EngineBench.cpp - The engine beside PARI/GP ------------------------===//
///
/// \file
/// Usage: ant-engine-bench [LOOPS]. Prints Markdown tables of CPU times, and
/// exits with 1 if a loop of the experiment stays undecided or GP fails.
///
//===----------------------------------------------------------------------===//

#include "../Engine/RandomLoops.h"
#include "ant/Engine/Engine.h"
#include "ant/Logic/Solver.h"

#include <sys/resource.h>

#include <array>
#include <cstdio>
#include <ctime>
#include <filesystem>
#include <fstream>
#include <unistd.h>

using namespace ant;
using test::RandomLoops;
using Shape = RandomLoops::Shape;

namespace {

constexpr size_t MinVariables = 3, MaxVariables = 15, MaxGuards = 4;
constexpr size_t Sizes = MaxVariables - MinVariables + 1;

double milliseconds() { return 1e3 * std::clock() / CLOCKS_PER_SEC; }

struct Tally {
  double Time = 0;
  size_t Loops = 0, Diverging = 0, Undecided = 0;

  double mean() const { return Loops ? Time / Loops : 0; }
  Tally &operator+=(const Tally &Other) {
    Time += Other.Time;
    Loops += Other.Loops;
    Diverging += Other.Diverging;
    Undecided += Other.Undecided;
    return *this;
  }
};

/// The verdict, the witness and the ANT set of one loop.
Tally measure(const AffineLoop &Loop, SolverContext &Solvers,
              bool WithPrecondition = false) {
  EngineOptions Options;
  Options.Solvers = &Solvers;
  Tally Result{-milliseconds(), 1};
  {
    Engine E(Loop, Options);
    Result.Diverging = E.decide().Witness.has_value();
    Result.Undecided =
        E.antText().Set.empty() || E.decide().Outcome == Verdict::Unknown;
    if (WithPrecondition)
      E.precondition();
  }
  Result.Time += milliseconds();
  return Result;
}

/// GP's time for the projectors onto the generalised eigenspaces of each A.
/// Kernels and one inverse are faster here than polynomials in A.
std::optional<double> measureGP(const std::vector<AffineLoop> &Loops) {
  std::filesystem::path Path =
      std::filesystem::temp_directory_path() /
      ("ant-engine-bench-" + std::to_string(getpid()) + ".gp");
  std::ofstream Script(Path);
  Script << "projectors(A) = my(f = factor(charpoly(A)), K, Q, k = 0); "
            "K = vector(#f~, i, matker(subst(f[i,1], x, A)^f[i,2], 1)); "
            "Q = matconcat(K)^-1; "
            "vector(#K, i, k += #K[i]; K[i] * Q[k - #K[i] + 1 .. k, ]);\n"
            "L = List();\n";
  for (const AffineLoop &Loop : Loops) {
    std::string Text;
    for (const RationalVector &Row : Loop.A) {
      for (const Rational &X : Row)
        Text += X.str() + ",";
      Text.back() = ';';
    }
    Text.pop_back();
    Script << "listput(L, [" << Text << "]);\n";
  }
  Script << "gettime(); for(i = 1, #L, P = projectors(L[i])); t = gettime();\n"
            "if(vecsum(P) == 1, print(t));\n";
  Script.close();
  std::optional<double> Time;
  if (std::freopen(Path.c_str(), "r", stdin))
    if (FILE *Pipe = popen("gp -q -f -s 256M -D nbthreads=1", "r")) {
      if (double Value = 0; std::fscanf(Pipe, "%lf", &Value) == 1)
        Time = Value;
      pclose(Pipe);
    }
  std::filesystem::remove(Path);
  return Time;
}

bool runExperiment(size_t Count, SolverContext &Solvers) {
  std::printf("| Variables | 1 guard | 2 guards | 3 guards | 4 guards | All "
              "| GP | All / GP | Dense | Dense / All |\n"
              "|--:|--:|--:|--:|--:|--:|--:|--:|--:|--:|\n");
  struct Line {
    std::array<Tally, MaxGuards> ByGuards;
    Tally All, GP, Dense;

    void print(const std::string &Label) const {
      std::printf("| %s |", Label.c_str());
      for (const Tally &T : ByGuards)
        std::printf(" %.0f |", 1e3 * T.mean());
      std::printf(" %.0f | %.0f | %.2f | %.0f | %.1f |\n", 1e3 * All.mean(),
                  1e3 * GP.mean(), All.Time / GP.Time, 1e3 * Dense.mean(),
                  Dense.Time / All.Time);
    }
  } Total;
  for (size_t Variables = MinVariables; Variables <= MaxVariables;
       ++Variables) {
    Line This;
    std::vector<AffineLoop> Loops;
    for (size_t Seed = Variables - MinVariables; Seed < Count; Seed += Sizes) {
      RandomLoops Random(Seed);
      size_t Guards = Seed / Sizes % MaxGuards + 1;
      Loops.push_back(Random.loop(Shape::Triangularizable, Variables, Guards));
      Tally One = measure(Loops.back(), Solvers);
      This.ByGuards[Guards - 1] += One;
      Total.ByGuards[Guards - 1] += One;
      This.All += One;
      This.Dense +=
          measure(Random.loop(Shape::Dense, Variables, Guards), Solvers);
    }
    std::optional<double> Time = measureGP(Loops);
    if (!Time) {
      std::fprintf(stderr, "error: 'gp' gave no answer; install pari-gp\n");
      return false;
    }
    This.GP = {*Time, Loops.size()};
    This.print(std::to_string(Variables));
    Total.All += This.All;
    Total.GP += This.GP;
    Total.Dense += This.Dense;
  }
  Total.print("all");
  std::printf("\nMicroseconds a loop. Of %zu triangularisable loops, %zu have "
              "a witness and %zu are undecided;\nof the dense ones, %zu and "
              "%zu.\n\n",
              Count, Total.All.Diverging, Total.All.Undecided,
              Total.Dense.Diverging, Total.Dense.Undecided);
  return Total.All.Undecided + Total.Dense.Undecided == 0;
}

void runLargeLoops(SolverContext &Solvers) {
  constexpr size_t Variables = 64, Seeds = 12;
  std::printf("| Guards | Loops | With a witness | Undecided | Mean, ms "
              "| Slowest, ms |\n|--:|--:|--:|--:|--:|--:|\n");
  for (size_t Guards : {1, 4, 256}) {
    Tally All;
    double Slowest = 0;
    for (size_t Seed = 0; Seed < Seeds; ++Seed) {
      Tally One =
          measure(RandomLoops(Seed).loop(Shape::Dense, Variables, Guards),
                  Solvers, /*WithPrecondition=*/true);
      All += One;
      Slowest = std::max(Slowest, One.Time);
    }
    std::printf("| %zu | %zu | %zu | %zu | %.0f | %.0f |\n", Guards, All.Loops,
                All.Diverging, All.Undecided, All.mean(), Slowest);
  }
  rusage Usage{};
  getrusage(RUSAGE_SELF, &Usage);
  std::printf("\nDense loops of %zu variables, with the precondition too. The "
              "whole run took at most %ld MB.\n",
              Variables, Usage.ru_maxrss / 1024);
}

} // namespace

int main(int Count, char **Arguments) {
  long Loops = Count == 2 ? std::atol(Arguments[1]) : 9000;
  if (Count > 2 || Loops < static_cast<long>(Sizes * MaxGuards)) {
    std::fprintf(stderr, "usage: %s [LOOPS], with at least %zu loops\n",
                 Arguments[0], Sizes * MaxGuards);
    return 2;
  }
  SolverContext Solvers;
  bool Decided = runExperiment(Loops, Solvers);
  runLargeLoops(Solvers);
  return Decided ? 0 : 1;
}
