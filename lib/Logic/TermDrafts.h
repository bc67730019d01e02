//===- TermDrafts.h - Sums that are not yet terms ---------------*- C++ -*-===//

#ifndef ANT_LIB_LOGIC_TERMDRAFTS_H
#define ANT_LIB_LOGIC_TERMDRAFTS_H

#include "ant/Logic/Term.h"

namespace ant {

/// Fills the context's draft with \p A, plus \p B times \p Factor if given.
TermNode &draftSum(Term A, Term B = {}, const Integer &Factor = 0);
/// The term for such a draft, which may be a constant or an atom.
Term shareSum(TermContext &Context, const TermNode &Draft);

} // namespace ant

#endif // ANT_LIB_LOGIC_TERMDRAFTS_H
