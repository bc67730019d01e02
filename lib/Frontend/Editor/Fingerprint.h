//===- Fingerprint.h - Whether a function has changed -----------*- C++ -*-===//

#ifndef ANT_LIB_FRONTEND_EDITOR_FINGERPRINT_H
#define ANT_LIB_FRONTEND_EDITOR_FINGERPRINT_H

#include "CodeGen/PrivateIR.h"

#include "clang/AST/TypeOrdering.h"

namespace ant::frontend {

/// Hashes all that goes into private IR, after macros are expanded and
/// constants are known, and leaves out where in its file a function stands.
class Fingerprinter {
public:
  Fingerprinter(UnitIndex &Unit, const TranslationUnit &Source);

  llvm::hash_code of(const Selection &Chosen);
  /// For the round that sees the whole unit. It leaves out the functions that
  /// have nothing to do with the state that \p Roots may read.
  llvm::hash_code
  ofHistories(llvm::ArrayRef<const clang::FunctionDecl *> Roots);

private:
  llvm::hash_code ofDefinition(const clang::ValueDecl &Definition);
  llvm::hash_code ofDeclaration(const clang::ValueDecl &D);
  llvm::hash_code ofExpression(const clang::Expr &E);
  llvm::hash_code ofType(clang::QualType Type);

  UnitIndex &Unit;
  const clang::ASTContext &AST;
  llvm::hash_code Options;
  llvm::DenseMap<const clang::Decl *, llvm::hash_code> Definitions,
      Declarations;
  llvm::DenseMap<clang::QualType, llvm::hash_code> Types;
};

} // namespace ant::frontend

#endif // ANT_LIB_FRONTEND_EDITOR_FINGERPRINT_H
