//===- IntegerUses.h - How the code means its integers ----------*- C++ -*-===//
///
/// \file
/// An integer in IR has no sign and no range. These read both off the
/// instructions around it.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_IR_INTEGERUSES_H
#define ANT_LIB_ANALYSIS_IR_INTEGERUSES_H

namespace llvm {
class Loop;
class Value;
} // namespace llvm

namespace ant {

/// Whether the code around \p V mostly reads it as signed. A wrong guess makes
/// the terms larger, not wrong.
bool prefersSigned(const llvm::Value *V);
/// Whether \p V may come from arithmetic in the integers, or from a call, with
/// nothing in between that keeps it within its type. Loads in \p Within are
/// followed to the stores there.
bool comesFromExactArithmetic(const llvm::Value *V, const llvm::Loop *Within);

/// Whether it subtracts pointers into one object, unlike a subtraction of
/// `uintptr_t`. Only a use shows that, or a common base.
bool isPointerDifference(const llvm::Value *V);

/// Whether \p V may be poison where its term goes on as if nothing were amiss.
bool mayHidePoison(const llvm::Value *V);

/// Whether it is only told from other values, as a flag or a status is.
bool isOnlyTested(const llvm::Value &V);

} // namespace ant

#endif // ANT_LIB_ANALYSIS_IR_INTEGERUSES_H
