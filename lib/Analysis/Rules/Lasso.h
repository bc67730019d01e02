//===- Lasso.h - Signs that no proof exists ---------------------*- C++ -*-===//
///
/// \file
/// A proof that fails costs a hundred times one that succeeds, and most
/// failures are plain: an unknown value lets the state stay as it is. One query
/// finds that, with no invariant. It shows no hang, since the program may never
/// give those values.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_RULES_LASSO_H
#define ANT_LIB_ANALYSIS_RULES_LASSO_H

#include "Rules/Transition.h"
#include "ant/Logic/Solver.h"

namespace ant {

/// When two lists of values for the same variables agree.
Term sameState(TermContext &Terms, const std::vector<Term> &A,
               const std::vector<Term> &B);

/// Holds of some states that \p T reaches: the first, and those after one
/// iteration or, if all steps are constant, after any number.
Term earlyStates(const Transition &T);

/// Whether an iteration can leave one of those states as it is.
bool canStandStill(Solver &S, const Transition &T);

} // namespace ant

#endif // ANT_LIB_ANALYSIS_RULES_LASSO_H
