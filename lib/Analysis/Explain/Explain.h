//===- Explain.h - Evidence in the programmer's words -----------*- C++ -*-===//
///
/// \file
/// These return texts, and decide nothing. The names must be those of the model
/// that the evidence comes from.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_EXPLAIN_EXPLAIN_H
#define ANT_LIB_ANALYSIS_EXPLAIN_EXPLAIN_H

#include "Explain/SourceNames.h"
#include "Model/Obstacles.h"
#include "Rules/Ranking.h"
#include "Witness/WitnessRules.h"

namespace ant {

std::string explainProof(SourceNames &Names, const llvm::Loop &L,
                         const Proof &Evidence);
/// For a proof that has no terms.
std::string explainProof(const std::vector<std::string> &Phrases);

/// The sentence for `unknown`, with the call that stands in the way.
std::string explainObstacle(const Obstacle &Found);

struct WitnessText {
  std::vector<WitnessValue> Values;
  /// What the calls in the loop must return, or empty.
  std::string Choices;
};
WitnessText explainWitness(SourceNames &Names, const llvm::Loop &L,
                           const WitnessRun &Run);

/// Gives a name to a cast that many of \p Values go through:
/// `state = (struct state *)buffer, state->size = 0`.
void abbreviateCasts(std::vector<WitnessValue> &Values);

/// Nothing where integer parameters are all that it takes, or where no program
/// could set the witness up.
std::optional<Scene> sceneOf(SourceNames &Names, const llvm::Loop &L,
                             const WitnessRun &Run);

/// Turns the blank memory that \p F takes for a FILE into a stream.
void markOutputStreams(Scene &Setup, const llvm::Function &F);

struct CauseText {
  std::string Sentence;
  /// Set if a wider counter would help.
  std::optional<Widening> Widen;
};
CauseText explainCause(SourceNames &Names, const llvm::Loop &L,
                       const Refutation &Evidence);

struct HangingRun;
struct RunText {
  std::vector<WitnessValue> Values;
  std::optional<Scene> Setup;
  std::string Cause;
};
RunText explainRun(SourceNames &Names, const llvm::Loop &L, HangingRun &Run);
std::string explainRunCause(SourceNames &Names, const llvm::Loop &L,
                            HangingRun &Run);

struct FloatHang;
std::string explainFloatCause(SourceNames &Names, const FloatHang &Hang);

struct Story;
/// Empty if there is no more to tell than one call.
std::vector<HistoryStep> explainHistory(const Story &Told);

struct PreconditionText {
  std::string Text;
  /// No part had to be left out for want of a name.
  bool IsWhole = false;
  /// Each name has its value just before the loop statement.
  bool IsCurrent = false;
};
/// For the loop statement at \p Line. Nothing if no part of it can be written.
std::optional<PreconditionText>
explainPrecondition(SourceNames &Names, const llvm::Loop &L, unsigned Line,
                    SolverContext &Solvers, const Precondition &Condition);

/// As lines of text: with A, F, b, c and the ANT set if the loop is affine.
std::string describeModel(SourceNames &Names, const Transition &T,
                          SolverContext &Solvers);

} // namespace ant

#endif // ANT_LIB_ANALYSIS_EXPLAIN_EXPLAIN_H
