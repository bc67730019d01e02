//===- SourceLoop.h - A loop as it stands in the source ---------*- C++ -*-===//

#ifndef ANT_LIB_FRONTEND_AST_SOURCELOOP_H
#define ANT_LIB_FRONTEND_AST_SOURCELOOP_H

#include "clang/AST/Decl.h"

namespace ant::frontend {

/// A loop of one function, or its recursion; a template has one for each
/// instantiation.
struct SourceLoop {
  const clang::FunctionDecl *Function = nullptr;
  /// A loop statement, a `goto` that may jump back, or the function's body.
  const clang::Stmt *Statement = nullptr;
  const clang::Stmt *Parent = nullptr;
  /// It is in a block or an OpenMP region, which is compiled as a function of
  /// its own.
  bool Outlined = false;

  bool IsRecursion = false;
  /// For a recursion: the definitions that are compiled with it.
  llvm::ArrayRef<const clang::FunctionDecl *> Cycle{};

  bool isJump() const;
  /// For a recursion: the function's name.
  clang::SourceLocation keyword() const;
  /// Null if there is none.
  const clang::Expr *condition() const;
  /// For a jump: from its label to itself.
  clang::SourceRange range() const;
};

} // namespace ant::frontend

#endif // ANT_LIB_FRONTEND_AST_SOURCELOOP_H
