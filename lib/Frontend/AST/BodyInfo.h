//===- BodyInfo.h - What one walk learns about a definition -----*- C++ -*-===//

#ifndef ANT_LIB_FRONTEND_AST_BODYINFO_H
#define ANT_LIB_FRONTEND_AST_BODYINFO_H

#include "AST/SourceLoop.h"

#include "clang/AST/Decl.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/SetVector.h"

#include <vector>

namespace clang {
class CXXRecordDecl;
class Expr;
class GotoStmt;
} // namespace clang

namespace ant::frontend {

/// What an expression does with the variable or field that it names.
enum class Use : uint8_t {
  Read,
  /// It is assigned, or stepped with `++` or `--`.
  Write,
  /// A reference to const is bound to it.
  Viewed,
  /// A call or an OpenMP region gets its address.
  Lent,
  /// Its address goes anywhere else.
  Escaped,
};

Use classifyUse(const clang::Expr &Name, const clang::Stmt *Parent);

/// The variable or field through which \p S, if it stores, finds its target:
/// `n` for `s->n++`, and `p` for `p[i] = 0`.
const clang::ValueDecl *nameStoredThrough(const clang::Stmt &S);

/// The function that \p S calls by name or constructs with, if any.
const clang::FunctionDecl *calleeOf(const clang::Stmt &S);

/// What is known of a function's body or a variable's initialiser. Functions
/// and variables are canonical declarations.
struct BodyInfo {
  /// In preorder.
  std::vector<SourceLoop> Loops;
  std::vector<const clang::GotoStmt *> Gotos;
  /// The number of operations.
  unsigned Size = 0;
  /// It holds what Clang made up to get past an error.
  bool Broken = false;
  /// It has a computed `goto`, an `asm goto` or a call of `setjmp`.
  bool JumpsFreely = false;
  /// It calls through a pointer, or a virtual function.
  bool CallsIndirectly = false;
  /// Clang may lay its loops out in another order than they stand in, since it
  /// has a handler, an outlined loop, or a loop inside an expression.
  bool Reordered = false;

  /// Destructors and cleanup functions that run unasked are included.
  llvm::SmallSetVector<const clang::FunctionDecl *, 8> Callees;
  /// Those of them that a virtual call names, and whether it is one on `this`.
  llvm::SmallVector<std::pair<const clang::FunctionDecl *, bool>, 0> Dispatched;
  /// Functions that are named but not called.
  llvm::SmallVector<const clang::FunctionDecl *, 0> AddressTaken;
  /// Lambdas and local classes.
  llvm::SmallVector<const clang::CXXRecordDecl *, 0> Classes;

  /// For each variable with static storage, its uses that are more than reads.
  llvm::SmallMapVector<const clang::VarDecl *, int, 2> Globals;
  /// How many of those only hand out a pointer or a reference to const.
  llvm::SmallDenseMap<const clang::VarDecl *, int, 2> Views;
  /// The fields that it names.
  llvm::SmallDenseSet<const clang::ValueDecl *, 4> Fields;
  /// See nameStoredThrough(); local variables are left out.
  llvm::SmallDenseSet<const clang::ValueDecl *, 4> Stored;
  /// Each store to a field, with the value; null for a step such as `+=`.
  llvm::SmallVector<std::pair<const clang::FieldDecl *, const clang::Expr *>, 0>
      FieldStores;
  /// The furthest that a local variable's address goes, if it is ever taken.
  llvm::SmallDenseMap<const clang::VarDecl *, Use, 4> Exposure;
};

BodyInfo scanBody(const clang::Decl &Definition);

} // namespace ant::frontend

#endif // ANT_LIB_FRONTEND_AST_BODYINFO_H
