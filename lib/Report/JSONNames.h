//===- JSONNames.h - How the JSON report spells enumerations ----*- C++ -*-===//
///
/// \file
/// Each table is in the order of its enumeration.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_REPORT_JSONNAMES_H
#define ANT_LIB_REPORT_JSONNAMES_H

#include "llvm/ADT/StringRef.h"

namespace ant {

inline constexpr llvm::StringLiteral ContractNames[] = {
    "none",        "range",   "extreme-value", "chosen-results",
    "table-shape", "checked", "program-state"};

inline constexpr llvm::StringLiteral ParameterKindNames[] = {
    "number", "pointer", "other"};

inline constexpr llvm::StringLiteral ObjectKindNames[] = {
    "memory", "global", "function", "opaque", "stream", "pattern", "made"};

} // namespace ant

#endif // ANT_LIB_REPORT_JSONNAMES_H
