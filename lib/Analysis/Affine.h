//===- Affine.h - From a path to the engine's loop --------------*- C++ -*-===//

#ifndef ANT_LIB_ANALYSIS_AFFINE_H
#define ANT_LIB_ANALYSIS_AFFINE_H

#include "Paths.h"
#include "ant/Engine/Engine.h"

namespace ant {

/// A path, taken again and again, as `while (Fx > b) x := Ax + c`.
class AffinePath {
public:
  /// Nothing if the update is not affine. Conditions that are not linear in the
  /// state and the invariants are left out, as isExact() then says.
  static std::optional<AffinePath> from(const Transition &T, const Path &Way,
                                        SolverContext &Solvers);
  /// The whole loop, if it has one path only. A `!=` is left out.
  static std::optional<AffinePath> from(const Transition &T,
                                        SolverContext &Solvers);

  bool isExact() const { return Exact; }
  /// The state variables, and then the invariants, which have an identity row.
  const std::vector<Term> &variables() const { return Variables; }
  Engine &engine() { return *Decider; }
  Term toTerm(const Formula &Set) const;
  /// Whether the path is taken for ever from the point that \p Values gives.
  bool runsForever(Evaluator &Values);

private:
  explicit AffinePath(TermContext &Terms) : Terms(&Terms) {}

  TermContext *Terms;
  std::vector<Term> Variables;
  std::optional<Engine> Decider;
  bool Exact = true;
};

/// A, c, F and b as lines of text.
std::string describeMatrices(const AffineLoop &Loop);

} // namespace ant

#endif // ANT_LIB_ANALYSIS_AFFINE_H
