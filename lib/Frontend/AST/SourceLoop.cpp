//===- SourceLoop.cpp - A loop as it stands in the source -----------------===//

#include "AST/SourceLoop.h"

#include "clang/AST/Expr.h"
#include "clang/AST/Stmt.h"

using namespace clang;

namespace ant::frontend {

bool SourceLoop::isJump() const {
  return isa<GotoStmt, IndirectGotoStmt, GCCAsmStmt>(Statement);
}

SourceLocation SourceLoop::keyword() const {
  return IsRecursion ? Function->getLocation() : Statement->getBeginLoc();
}

const Expr *SourceLoop::condition() const {
  if (const auto *For = dyn_cast<ForStmt>(Statement))
    return For->getCond();
  if (const auto *While = dyn_cast<WhileStmt>(Statement))
    return While->getCond();
  if (const auto *Do = dyn_cast<DoStmt>(Statement))
    return Do->getCond();
  return nullptr;
}

SourceRange SourceLoop::range() const {
  if (IsRecursion)
    return Function->getSourceRange();
  if (const auto *Goto = dyn_cast<GotoStmt>(Statement))
    return {Goto->getLabel()->getStmt()->getBeginLoc(), Goto->getEndLoc()};
  return Statement->getSourceRange();
}

} // namespace ant::frontend
