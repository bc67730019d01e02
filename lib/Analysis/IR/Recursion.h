//===- Recursion.h - What marks a recursion in IR ---------------*- C++ -*-===//
///
/// \file
/// A recursive function is judged by a *stand-in*: a function with a loop that
/// goes round where the original calls itself. Recursion/DescentLoop.h makes
/// it.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_IR_RECURSION_H
#define ANT_LIB_ANALYSIS_IR_RECURSION_H

#include "llvm/IR/Constants.h"
#include "llvm/IR/Function.h"
#include "llvm/IR/Metadata.h"

namespace ant {

/// On a function of a recursion and on its calls that stay in it, which must
/// not be inlined.
inline constexpr const char *RecursiveAttribute = "ant-recursive";
/// On a stand-in: its original, and then those of its callers that run only
/// below the original.
inline constexpr const char *StandInMetadata = "ant.stands_for";
/// On a call of `llvm.expect`: a proof must hold for both its values, while a
/// witness takes that of the operand.
inline constexpr const char *ChoiceMetadata = "ant.choice";
/// On a call: its signed result is not bounded by its type.
inline constexpr const char *GrowsAttribute = "ant-grows";

/// \p F itself, unless it is a stand-in.
inline llvm::Function &originalOf(const llvm::Function &F) {
  if (const llvm::MDNode *Mark = F.getMetadata(StandInMetadata))
    return *llvm::mdconst::extract<llvm::Function>(Mark->getOperand(0));
  return const_cast<llvm::Function &>(F);
}

inline bool isStandIn(const llvm::Function &F) { return &originalOf(F) != &F; }

} // namespace ant

#endif // ANT_LIB_ANALYSIS_IR_RECURSION_H
