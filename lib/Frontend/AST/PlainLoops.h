//===- PlainLoops.h - Loops that the AST settles ----------------*- C++ -*-===//
///
/// \file
/// Most loops step a local counter towards a bound. Seeing that on the AST
/// spares their functions code generation, and most files the analysis.
///
/// A loop is counted if a conjunct of its condition compares a local variable
/// whose address is never taken, if the loop changes that variable only by
/// constant steps in one direction, one of which every iteration takes, and if
/// one of these holds:
///
/// - The counter may not overflow, and the loop leaves the bound alone.
/// - The counter wraps, its one step is 1, and the condition fails at some
///   value of its type whatever the bound is.
/// - The counter wraps, and the bound is a constant that is a whole step away
///   from the edge of the counter's type.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_FRONTEND_AST_PLAINLOOPS_H
#define ANT_LIB_FRONTEND_AST_PLAINLOOPS_H

#include "AST/UnitIndex.h"

#include "clang/AST/OperationKinds.h"

namespace ant::frontend {

enum class Shape : uint8_t {
  /// It terminates.
  Counted,
  /// It runs over a range, or up to a sentinel, or along a linked list. It can
  /// hang only if its caller breaks a contract.
  Range,
  List,
  /// Only the analysis can tell.
  Open,
};

/// The test that makes a loop counted: `Side Relation Limit`.
struct CountedTest {
  /// The counter or a step of it, as converted for the comparison.
  const clang::Expr *Side = nullptr;
  clang::BinaryOperatorKind Relation = clang::BO_NE;
  /// Null for a test against zero that has no operator.
  const clang::Expr *Limit = nullptr;
  /// The steps that every iteration takes, with their amounts.
  llvm::SmallVector<std::pair<const clang::Stmt *, int64_t>, 1> Steps{};
  bool Wraps = false;
};

struct PlainLoop {
  Shape Kind = Shape::Open;
  /// For a counted loop: its counter, or null if it runs over an array.
  const clang::VarDecl *Counter = nullptr;
  CountedTest Test{};
};

PlainLoop classify(const SourceLoop &Loop, UnitIndex &Unit);

/// Whether a statement expression in its condition or increment has a jump,
/// which can close a cycle that passes neither its test nor its step.
bool jumpsFromHead(const SourceLoop &Loop);

/// Whether it is `for (;;)`, `while (true)`, an unconditional `goto` or the
/// like. `fail: goto fail;` is not.
bool isWrittenEndless(const SourceLoop &Loop);

} // namespace ant::frontend

#endif // ANT_LIB_FRONTEND_AST_PLAINLOOPS_H
