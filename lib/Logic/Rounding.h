//===- Rounding.h - A solution from a near miss -----------------*- C++ -*-===//
///
/// \file
/// Most unknowns of a query are functions of a few symbols. So where the search
/// has a fraction, or has not looked into a hash, the values of those symbols
/// alone often make the formula true. Evaluating it is far quicker than
/// branching.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_LOGIC_ROUNDING_H
#define ANT_LIB_LOGIC_ROUNDING_H

#include "Clauses.h"

namespace ant {

/// Keeps the symbols and loads of \p Near and computes the rest. Returns true,
/// and replaces \p Near, if that solves \p Problem with \p Assumed.
bool roundToSolution(const Clauses &Problem, const std::vector<Choice> &Assumed,
                     Solution &Near, int64_t &Work);

} // namespace ant

#endif // ANT_LIB_LOGIC_ROUNDING_H
