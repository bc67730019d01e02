//===- Engine.h - Exact termination of affine loops -------------*- C++ -*-===//
///
/// \file
/// The engine's public face. It needs neither LLVM nor Clang.
///
/// A point is *non-terminating* if the guard holds on its whole orbit, and in
/// *ANT* (asymptotically non-terminating) if it holds from some step on. The
/// method is that of Rebiha, Moura and Matringe, "On the Termination of Linear
/// and Affine Programs over the Integers"; docs/mathematics.md has the rest.
///
/// \code
///   AffineLoop Loop = AffineLoop::identity(2);  // while (x > 0) x += y
///   Loop.Guards.push_back({{1, 0}, 0});
///   Loop.append({{0, {1, 1}, 0}});
///   Engine E(Loop);
///   E.decide().Outcome;                         // Verdict::MayDiverge
///   E.precondition().Set.str({"x", "y"});       // x <= 0 || y < 0
///   E.fate({5, -2}).Step;                       // 3
/// \endcode
///
//===----------------------------------------------------------------------===//

#ifndef ANT_ENGINE_ENGINE_H
#define ANT_ENGINE_ENGINE_H

#include "ant/Algebra/RealAlgebraic.h"
#include "ant/Engine/AffineLoop.h"
#include "ant/Engine/Verdict.h"
#include "ant/Logic/Formula.h"

#include <memory>

namespace ant {

class SolverContext;

/// Budgets count work, so that an answer is the same on every machine.
struct EngineOptions {
  /// Arithmetic for each stage, in units of roughly one product of words.
  uint64_t Work = 400'000'000;
  /// The Solver's budget for each hard query over the integers.
  unsigned SolverWork = 2'000'000;
  /// The longest period of a guard that is unrolled.
  unsigned MaxPeriod = 2520;
  /// The most steps that a precondition unrolls.
  unsigned MaxDepth = 8;
  /// Used if set, and must then outlive the engine. Otherwise the engine makes
  /// its own when it first needs Z3, which most loops never do.
  SolverContext *Solvers = nullptr;
  /// About how many characters a precondition may take if it is not exact. Its
  /// finer parts are left out until it fits. Zero sets no limit.
  unsigned MaxBoundLength = 1500;

  /// Budgets for use inside a compiler: some milliseconds a loop.
  static EngineOptions small() {
    return {4'000'000, 200'000, 60, 4, nullptr, 0};
  }
};

struct Decision {
  /// Verdict::Diverges says that the guard can hold, and that every state that
  /// meets it runs forever.
  Verdict Outcome = Verdict::Unknown;
  /// The argument for `terminates`, or the obstacle for `unknown`.
  std::string Reason;
  /// For `may-diverge` and `diverges`: a checked point that never exits. It is
  /// irrational only over the reals.
  std::optional<std::vector<RealAlgebraic>> Witness;
};

/// A set of points, and whether it is exactly the one asked for or a bound.
struct Region {
  Formula Set;
  bool Exact = false;
};

/// The ANT set in print. Unlike a Formula it may have irrational coefficients,
/// and absolute values where a real and a complex eigenvalue share a modulus.
struct AntDescription {
  /// Empty if the set is past the budget.
  std::string Set;
  /// If not, Set contains ANT and Inner is contained in it.
  bool Exact = false;
  std::string Inner;
};

struct Fate {
  enum class Kind : uint8_t { RunsForever, Exits, Unknown };
  Kind Outcome = Kind::Unknown;
  /// For Kind::Exits: how often the body runs, unless finding that out is past
  /// the budget.
  std::optional<Integer> Step;
};

/// Each query computes only what it needs, and keeps it for the next. An engine
/// serves one thread at a time. Points must pass AffineLoop::validate.
class Engine {
public:
  /// A loop that fails AffineLoop::validate is `unknown`, with that reason.
  explicit Engine(AffineLoop Loop, const EngineOptions &Options = {});
  Engine(Engine &&) noexcept;
  Engine &operator=(Engine &&) noexcept;
  ~Engine();

  const AffineLoop &loop() const;

  const Decision &decide();
  /// For `terminates` over a discrete domain: the integer query that the
  /// descent leaves. Each point that never exits would satisfy it, and no
  /// integer point does. For any other verdict or domain it is `true`.
  Formula integerQuery();

  /// Contains every non-terminating point; if exact, no other.
  const Region &outer();
  /// The complement of outer(): sufficient for termination; if exact, necessary
  /// too. Over Domain::Nat it takes for granted that no variable is negative.
  const Region &precondition();
  /// Points of ANT that meet the guard for the first few steps. If exact, it is
  /// the non-terminating set; otherwise ask fate() about a point of it.
  const Region &inner();

  /// The ANT set in the syntax of C, with `sqrt`, `root` and `abs`.
  AntDescription antText();
  /// The ANT set as an SMT-LIB script that declares the variables and defines
  /// the Boolean `ant`; AntDescription::Inner defines it as the inner set.
  AntDescription antSmtlib();

  /// Whether \p Point is in ANT, if that is known.
  std::optional<bool> inAnt(const RationalVector &Point);
  /// What the loop does from \p Point. Both definite answers are certified.
  Fate fate(const RationalVector &Point);
  /// Whether some variable grows without bound when the update is applied to
  /// \p Point again and again, if that is known.
  std::optional<bool> isUnbounded(const RationalVector &Point);

  /// The argument as lines of text: the matrices, the eigenvalues, and the
  /// period and closed form of each guard.
  std::string explain();

private:
  class Impl;
  std::unique_ptr<Impl> Self;
};

} // namespace ant

#endif // ANT_ENGINE_ENGINE_H
