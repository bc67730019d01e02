//===- WitnessPrefilter.h - Why no witness can exist ------------*- C++ -*-===//
///
/// \file
/// The loop and the way to it, cut down to where no unknown value has a say.
/// For most loops nothing is left of that, or a ranking function shows that
/// what is left must end. They then need no search.
///
/// So `while (i < n) i += u` with u unknown ends here, as does
/// `while (i < n) i += 2`, and `while (i < n) i += step` goes on.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_WITNESS_WITNESSPREFILTER_H
#define ANT_LIB_ANALYSIS_WITNESS_WITNESSPREFILTER_H

#include "Model/LoopFacts.h"
#include "Rules/Affine.h"
#include "Rules/ThreeValued.h"
#include "Witness/InputRules.h"

namespace ant {

class WitnessPrefilter {
public:
  WitnessPrefilter(LoopFacts &Facts, const llvm::Loop &L, NondetChoices Free);
  WitnessPrefilter(const WitnessPrefilter &) = delete;
  WitnessPrefilter &operator=(const WitnessPrefilter &) = delete;

  // The tests, cheapest first. Each needs the one before it, and returns false
  // if there can be no witness.

  /// Fills T, without its first values.
  bool mayGoRound();
  /// Asks the engine if the loop is \p Reading, and else looks for a guard or a
  /// variable that always falls. It may be left out.
  bool mayRunOn(AffineReading *Reading);
  /// Completes T, and fills PathCondition and FirstIteration.
  bool mayBeReached();
  /// Holds the engine's answer against the way, or else looks for a ranking
  /// function with the help of invariants.
  bool mayRunOnInContext();

  /// The loop in the witness view. Its Continues holds only where that, and the
  /// next state, are definite.
  Transition T;
  /// The way to the loop.
  Term PathCondition;
  /// Puts the enclosing loops in their first iteration.
  Term FirstIteration;
  /// The values that the loop reads and does not change.
  std::vector<Term> Constants;
  ThreeValued Certain;

private:
  bool isKnown(Term Atom);
  void dropChosenLocals();
  Term goesOnRegardless();

  LoopFacts &Facts;
  FunctionModel &Model;
  const llvm::Loop &L;
  NondetChoices Free;
  /// Set if it covers the loop.
  AffineReading *Affine = nullptr;
  TermMap<bool> KnownStates;
};

} // namespace ant

#endif // ANT_LIB_ANALYSIS_WITNESS_WITNESSPREFILTER_H
