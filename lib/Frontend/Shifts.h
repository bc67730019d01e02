//===- Shifts.h - Left shifts that may not overflow -------------*- C++ -*-===//

#ifndef ANT_LIB_FRONTEND_SHIFTS_H
#define ANT_LIB_FRONTEND_SHIFTS_H

#include "Summary.h"

namespace llvm {
class Function;
} // namespace llvm

namespace ant::frontend {

/// C, unlike C++, leaves it undefined to shift a bit into the sign, but Clang
/// does not say so in IR. This says it for each `x <<= k` in \p F on a signed
/// variable.
void forbidShiftOverflow(llvm::Function &F, const Summary &Source);

} // namespace ant::frontend

#endif // ANT_LIB_FRONTEND_SHIFTS_H
