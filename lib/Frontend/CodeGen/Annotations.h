//===- Annotations.h - What the source knows and IR does not ----*- C++ -*-===//

#ifndef ANT_LIB_FRONTEND_CODEGEN_ANNOTATIONS_H
#define ANT_LIB_FRONTEND_CODEGEN_ANNOTATIONS_H

#include "AST/UnitIndex.h"

namespace llvm {
class Function;
class GlobalVariable;
} // namespace llvm

namespace ant::frontend {

/// Whether one of its declarations is.
bool isInSystemHeader(const clang::FunctionDecl &Function);
/// Whether the program declares it, under a name that ISO C leaves to programs.
/// It then promises nothing, whatever function of the library it resembles.
bool isOwnFunction(const clang::FunctionDecl &Function);
/// For a function that the unit does not define: says who declares it, and what
/// the declaration promises of its parameters.
void describeExternal(llvm::Function &F, const clang::FunctionDecl &Source);

/// Whether the unit defines it, and may put the address of a function of its
/// own where the variable leads.
bool mayHoldCode(const clang::VarDecl &Variable);

/// Adds the attributes of VirtualAttributes.h.
void describeMethod(llvm::Function &F, const clang::FunctionDecl &Source);

/// Marks the branch into the body of each `while` and `for`.
void markTests(llvm::Function &F);

/// Makes \p Global, which is declared for \p Alias, a name for its target.
void resolveAlias(llvm::GlobalVariable &Global, const clang::VarDecl &Alias,
                  UnitIndex &Unit);

} // namespace ant::frontend

#endif // ANT_LIB_FRONTEND_CODEGEN_ANNOTATIONS_H
