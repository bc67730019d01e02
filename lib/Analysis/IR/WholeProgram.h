//===- WholeProgram.h - What holds when all code is in view -----*- C++ -*-===//
///
/// \file
/// With `entry`, nothing unseen writes the program's variables and fields. What
/// follows from that is written into the IR, where every rule can use it.
///
/// If all that is ever stored in `s->bits` lies between 1 and 8, each load of
/// it is followed by an `llvm.assume` that says so.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_IR_WHOLEPROGRAM_H
#define ANT_LIB_ANALYSIS_IR_WHOLEPROGRAM_H

#include "llvm/ADT/ArrayRef.h"

#include <string>

namespace llvm {
class Module;
} // namespace llvm

namespace ant {

class PreparedModule;

/// Must come before anything in \p M is inlined.
void addWholeProgramFacts(PreparedModule &Code, llvm::Module &M,
                          llvm::ArrayRef<std::string> Entries);

} // namespace ant

#endif // ANT_LIB_ANALYSIS_IR_WHOLEPROGRAM_H
