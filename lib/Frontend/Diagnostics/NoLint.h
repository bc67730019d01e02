//===- NoLint.h - Comments that silence a loop ------------------*- C++ -*-===//

#ifndef ANT_LIB_FRONTEND_DIAGNOSTICS_NOLINT_H
#define ANT_LIB_FRONTEND_DIAGNOSTICS_NOLINT_H

#include "clang/Basic/SourceLocation.h"
#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/StringRef.h"

#include <optional>
#include <vector>

namespace clang {
class ASTContext;
} // namespace clang

namespace ant::frontend {

/// Reads the comments with which clang-tidy is silenced, in the same way. A
/// file is lexed at most once, and only if it holds the word.
class NoLintComments {
public:
  explicit NoLintComments(clang::ASTContext &AST) : AST(AST) {}

  /// In a macro, a comment at any step of the expansion counts.
  bool silence(clang::SourceLocation Place, llvm::StringRef Tag);

private:
  struct Directive {
    unsigned FirstLine, LastLine;
    /// The text between the parentheses, if there are any.
    std::optional<llvm::StringRef> Tags;
  };

  const std::vector<Directive> &directivesOf(clang::FileID File);
  bool silenceLine(clang::SourceLocation Place, llvm::StringRef Tag);

  clang::ASTContext &AST;
  llvm::DenseMap<clang::FileID, std::vector<Directive>> Files;
};

} // namespace ant::frontend

#endif // ANT_LIB_FRONTEND_DIAGNOSTICS_NOLINT_H
