//===- Lemmas.h - Linear facts about non-linear atoms -----------*- C++ -*-===//

#ifndef ANT_LIB_LOGIC_LEMMAS_H
#define ANT_LIB_LOGIC_LEMMAS_H

#include "ant/Logic/Evaluator.h"

namespace ant {

/// True facts that rule out what \p Values gets wrong about \p Atoms. Empty if
/// it gets nothing wrong.
std::vector<Term> lemmasAgainst(Model &Values, const std::vector<Term> &Atoms);

} // namespace ant

#endif // ANT_LIB_LOGIC_LEMMAS_H
