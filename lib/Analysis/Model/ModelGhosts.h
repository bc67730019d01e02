//===- ModelGhosts.h - Ghost operations as terms ----------------*- C++ -*-===//

#ifndef ANT_LIB_ANALYSIS_MODEL_MODELGHOSTS_H
#define ANT_LIB_ANALYSIS_MODEL_MODELGHOSTS_H

#include "Model/FunctionModel.h"
#include "ant/Analysis/Ghosts.h"

namespace ant {

/// The operand of a ghost::Op::Choose that counts in \p Model.
inline const llvm::Value *chosenIn(const FunctionModel &Model,
                                   const llvm::Value *Call) {
  return llvm::cast<llvm::User>(Call)->getOperand(
      Model.Goal == Purpose::Proof ? 0 : 1);
}

/// \p Known keeps the results that later calls share.
MachineValue
translateGhost(FunctionModel &Model, const llvm::CallBase &Call,
               ghost::Op Which,
               std::map<std::vector<const void *>, MachineValue> &Known);

} // namespace ant

#endif // ANT_LIB_ANALYSIS_MODEL_MODELGHOSTS_H
