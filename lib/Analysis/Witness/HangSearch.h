//===- HangSearch.h - Looking for inputs that hang a loop -------*- C++ -*-===//
///
/// \file
/// Proposes inputs, and leaves it to the WitnessChecker to believe them. For an
/// affine loop they come from the engine. Others come from the solver (a state
/// that repeats, or that comes no nearer to the exit), from the engine on
/// single paths and pairs of paths, and from trying small numbers.
///
/// The first query asks for a lasso (Gupta et al., POPL 2008). For
/// `for (i = 0; i < n; i += step)` it is `0 < n && 0 + step == 0`.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_WITNESS_HANGSEARCH_H
#define ANT_LIB_ANALYSIS_WITNESS_HANGSEARCH_H

#include "Witness/CallerSearch.h"
#include "Witness/WitnessPrefilter.h"

namespace ant {

class HangSearch {
public:
  /// Where the inquiry's hangs are to be explained, the inputs are made small.
  HangSearch(LoopInquiry &Q, NondetChoices Free, InputRange Extent);

  using Bounds = std::map<Term, Interval>;
  /// Keeps these inputs, which the loop does not change, within their bounds.
  void restrict(const Bounds &Limits) { Usual = Limits; }
  /// For the question whether any hang is left, whoever may call.
  void probeOnly() { Shrinks = HeedsCallers = false; }
  /// Values of \p Leaves, unlike each other, with which the loop can go round.
  std::vector<Bounds> sample(llvm::ArrayRef<Term> Leaves);

  std::optional<WitnessRun> findHang();
  /// Inputs with which a multiplied counter overflows before the loop exits.
  std::optional<WitnessRun> findOverflow();
  /// Whether a hang was given up because no caller could be followed to it.
  bool wasRefusedByCallers() const { return WasRefused; }

private:
  bool prepare();
  void keepToUsualValues();
  void keepWithinBounds();
  void completePath();

  /// The first states of the run, and when it goes round that often.
  struct Prefix {
    std::vector<std::vector<Term>> States;
    std::vector<Term> Survives;
  };
  const Prefix &unroll(size_t Steps);
  Term comesNoNearer(const std::vector<Term> &Before,
                     const std::vector<Term> &After) const;

  bool tryAffine();
  bool tryCycles();
  bool tryDrift();
  bool tryEngine();
  bool trySmallNumbers();
  bool tryZeros();
  bool tryQuery(Term Query);
  bool tryModelsOf(Term Query, unsigned Count);
  bool accept(const Inputs &Candidate);
  void avoid(const llvm::Loop &Blocker);
  bool callersAllow(const WitnessRun &Candidate);
  void shrink();

  LoopFacts &Facts;
  FunctionModel &Model;
  const llvm::Loop &L;
  AffineReading *Affine;
  NondetChoices Free;
  InputRange Extent;
  bool Shrinks, HeedsCallers = true;
  Declarations Declared;
  Solver S;
  WitnessChecker Runner;
  CallerSearch Above;
  WitnessPrefilter Goal;
  const Transition &T;
  /// The way to the loop, with what other loops say and where pointers lie.
  Term PathCondition;
  Term Callers;
  bool WasRefused = false;
  Bounds Usual;
  /// The loops that stopped earlier attempts, and what keeps them short.
  std::vector<const llvm::Loop *> Avoided;
  Term Detours;
  Prefix Unrolled;
  std::optional<Inputs> Sample;
  std::vector<Inputs> Tried;
  std::optional<WitnessRun> Found;
};

} // namespace ant

#endif // ANT_LIB_ANALYSIS_WITNESS_HANGSEARCH_H
