//===- GhostCalls.h - Ghost operations in a run -----------------*- C++ -*-===//

#ifndef ANT_LIB_ANALYSIS_RUN_GHOSTCALLS_H
#define ANT_LIB_ANALYSIS_RUN_GHOSTCALLS_H

#include "Run/Machine.h"
#include "ant/Analysis/Ghosts.h"

namespace ant {

RunValue callGhost(Machine &M, const llvm::CallBase &Call, ghost::Op Which);
/// What a ghost field holds when the program is called.
RunValue ghostInput(Machine &M, ghost::Field Which, unsigned Width);

} // namespace ant

#endif // ANT_LIB_ANALYSIS_RUN_GHOSTCALLS_H
