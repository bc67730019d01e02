//===- Summarize.h - The summary of private IR ------------------*- C++ -*-===//

#ifndef ANT_LIB_FRONTEND_LINKING_SUMMARIZE_H
#define ANT_LIB_FRONTEND_LINKING_SUMMARIZE_H

#include "ant/Project/UnitSummary.h"

namespace llvm {
class Module;
} // namespace llvm

namespace ant::frontend {

/// Encodes a UnitSummary, whose symbols are in the order of `global_values()`.
/// Those that have no name are given one. Only an export needs \p WithKeys.
std::string summarize(llvm::Module &M, bool WithKeys);

} // namespace ant::frontend

#endif // ANT_LIB_FRONTEND_LINKING_SUMMARIZE_H
