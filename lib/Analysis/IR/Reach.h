//===- Reach.h - What the entries of a program lead to ----------*- C++ -*-===//
///
/// \file
/// With `entry`, code that is not in view can run only the *exposed* functions:
/// the entries other than `main`, those whose address is taken, and all that
/// these call. So it cannot change a global whose address never leaves its
/// loads and stores, unless an exposed function has one of those. Nor does
/// anything run a function that neither they nor `main` lead to.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_IR_REACH_H
#define ANT_LIB_ANALYSIS_IR_REACH_H

namespace llvm {
class Function;
class Instruction;
class Module;
class Value;
} // namespace llvm

namespace ant {

/// Notes in \p M what the two below answer. Nothing may have been inlined yet.
void markReach(llvm::Module &M);

/// Whether no run of the program can call \p F.
bool isUnreached(const llvm::Function &F);
/// Whether \p Writer is known by this to leave alone what \p Pointer points to.
bool isOutOfReach(const llvm::Instruction &Writer, const llvm::Value *Pointer);

} // namespace ant

#endif // ANT_LIB_ANALYSIS_IR_REACH_H
