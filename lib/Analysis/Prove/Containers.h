//===- Containers.h - Loops that change a container -------------*- C++ -*-===//

#ifndef ANT_LIB_ANALYSIS_PROVE_CONTAINERS_H
#define ANT_LIB_ANALYSIS_PROVE_CONTAINERS_H

#include "Prove/ProofRules.h"

namespace ant {

/// Whether the loop adds to a container on which its exit depends.
bool dependsOnGrowth(LoopInquiry &Q);
/// A proof for such a loop that holds however much memory there is.
std::optional<Proof> proveDespiteGrowth(LoopInquiry &Q);
/// Whether an iterator gets one element closer to the end in each iteration,
/// also by erasing or inserting.
bool closesInOnEnd(LoopInquiry &Q);

} // namespace ant

#endif // ANT_LIB_ANALYSIS_PROVE_CONTAINERS_H
