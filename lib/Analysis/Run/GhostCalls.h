//===- GhostCalls.h - Ghost operations in a run -----------------*- C++ -*-===//

#ifndef ANT_LIB_ANALYSIS_RUN_GHOSTCALLS_H
#define ANT_LIB_ANALYSIS_RUN_GHOSTCALLS_H

#include "Run/Machine.h"
#include "ant/Analysis/Ghosts.h"

namespace ant {

RunValue callGhost(Machine &M, const llvm::CallBase &Call, ghost::Op Which);
/// What a ghost field holds when the program is called.
RunValue ghostInput(Machine &M, ghost::Field Which, unsigned Width);

/// The elements that \p Pointer leads to, or null.
const Object *elementsAt(Machine &M, const RunValue &Pointer);
RunValue newElements(Machine &M);
void limitElements(Machine &M, const RunValue &End);
void retireElements(Machine &M, const RunValue &Data);

} // namespace ant

#endif // ANT_LIB_ANALYSIS_RUN_GHOSTCALLS_H
