//===- Arrival.h - Whether a run has the state of a witness -----*- C++ -*-===//
///
/// \file
/// The model's witness says what hangs once its function is entered. A history
/// need only get there with those values, so it also serves for hangs that the
/// interpreter could not confirm, such as an orbit that grows for ever.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_HISTORY_ARRIVAL_H
#define ANT_LIB_ANALYSIS_HISTORY_ARRIVAL_H

#include "History/Dependence.h"

namespace ant {

class Machine;

/// \p M is at the entry of the function of \p Model. Has it assume what \p Run
/// needs, and stops it if it cannot.
void assumeWitness(Machine &M, FunctionModel &Model, const WitnessRun &Run,
                   const Dependence &On);

} // namespace ant

#endif // ANT_LIB_ANALYSIS_HISTORY_ARRIVAL_H
