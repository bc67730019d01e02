//===- SourceVerdicts.h - The verdicts that need no analysis ----*- C++ -*-===//
///
/// \file
/// The front end does not link the analysis, and settles some loops by itself.
/// This is the only place where it makes a verdict.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_FRONTEND_MATCHING_SOURCEVERDICTS_H
#define ANT_LIB_FRONTEND_MATCHING_SOURCEVERDICTS_H

#include "AST/PlainLoops.h"

#include "ant/Analysis/LoopResult.h"

namespace ant::frontend {

LoopResult countedResult(const PlainLoop &Plain);
/// For a loop that is none in IR.
LoopResult noSecondIterationResult();
/// For loops that cannot be told apart, but are all proved.
LoopResult allEndResult();

enum class SourceReason : uint8_t {
  IrregularFlow,
  Unmatched,
  Outlined,
  NoSingleBody,
  NoCode,
  LargeRecursion,
};
LoopResult unknownResult(SourceReason Why);
LoopResult failureResult(llvm::StringRef Failure);

bool showsHang(const LoopResult &Result);

} // namespace ant::frontend

#endif // ANT_LIB_FRONTEND_MATCHING_SOURCEVERDICTS_H
