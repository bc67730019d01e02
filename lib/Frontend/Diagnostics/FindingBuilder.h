//===- FindingBuilder.h - From a result to a finding ------------*- C++ -*-===//

#ifndef ANT_LIB_FRONTEND_DIAGNOSTICS_FINDINGBUILDER_H
#define ANT_LIB_FRONTEND_DIAGNOSTICS_FINDINGBUILDER_H

#include "AST/UnitIndex.h"
#include "Diagnostics/FixItBuilder.h"
#include "Diagnostics/NoLint.h"

#include "ant/Frontend/TranslationUnit.h"

#include "clang/AST/Mangle.h"

namespace ant::frontend {

/// Adds to a result what only the source can tell.
class FindingBuilder {
public:
  FindingBuilder(UnitIndex &Unit, const TranslationUnit &Source,
                 NoLintComments &Comments);

  LocatedFinding describe(const SourceLoop &Loop, LoopResult Result);

private:
  std::optional<TextRange> textRange(clang::CharSourceRange Range,
                                     llvm::StringRef File) const;
  std::string nameInUnit(llvm::StringRef File) const;
  std::string digestOfHeader(const SourceLoop &Loop) const;
  void addFixes(const SourceLoop &Loop, LocatedFinding &Found);

  const TranslationUnit &Source;
  const clang::SourceManager &SM;
  NoLintComments &Comments;
  FixItBuilder Repairs;
  clang::ASTNameGenerator Symbols;
  std::string Directory;
};

} // namespace ant::frontend

#endif // ANT_LIB_FRONTEND_DIAGNOSTICS_FINDINGBUILDER_H
