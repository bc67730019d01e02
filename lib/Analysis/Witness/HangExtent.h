//===- HangExtent.h - How far a hang reaches beyond its run -----*- C++ -*-===//
///
/// \file
/// One run that hangs is known. These ask which other inputs do. For
/// `for (i = 0; i < n; i += step)` the precondition is `n <= 0 || step > 0`,
/// and not every run hangs; with `step` fixed at 0, every run that enters the
/// body does.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_WITNESS_HANGEXTENT_H
#define ANT_LIB_ANALYSIS_WITNESS_HANGEXTENT_H

#include "Rules/Precondition.h"
#include "Witness/WitnessChecker.h"

namespace ant {

Precondition preconditionBeside(LoopInquiry &Q, const WitnessRun &Run);

/// Whether no run that enters the body exits.
bool everyRunHangs(LoopInquiry &Q, const Precondition &Condition);

/// Whether some caller may pass a function that leaves the loop, whatever the
/// caller of the witness passes.
bool mayBeLeftByCallback(LoopInquiry &Q);

} // namespace ant

#endif // ANT_LIB_ANALYSIS_WITNESS_HANGEXTENT_H
