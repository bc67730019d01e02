//===- PlainBounds.h - The bounds of loops that the AST settles -*- C++ -*-===//

#ifndef ANT_LIB_FRONTEND_AST_PLAINBOUNDS_H
#define ANT_LIB_FRONTEND_AST_PLAINBOUNDS_H

#include "AST/PlainLoops.h"

#include "ant/Analysis/LoopResult.h"

namespace ant::frontend {

/// Adds what the text of a counted loop says of its iterations.
void addPlainBound(const SourceLoop &Loop, const PlainLoop &Plain,
                   UnitIndex &Unit, LoopResult &Result);

/// The same for a range-based `for` that is known to end, counted or not.
void addRangeBound(const SourceLoop &Loop, const clang::ASTContext &AST,
                   LoopResult &Result);

/// Whether more than its own parameters may decide how often a counted loop
/// goes round: its callers, the loops around it, or the code before it.
bool mayHaveBetterBound(const SourceLoop &Loop, const PlainLoop &Plain,
                        UnitIndex &Unit);

} // namespace ant::frontend

#endif // ANT_LIB_FRONTEND_AST_PLAINBOUNDS_H
