//===- Explain.h - The argument in print ------------------------*- C++ -*-===//

#ifndef ANT_LIB_ENGINE_EXPLAIN_H
#define ANT_LIB_ENGINE_EXPLAIN_H

#include "Expansion.h"

namespace ant::engine {

/// A, c, F and b.
std::string explainMatrices(const AffineLoop &Loop);

/// The eigenvalues, and the period and closed form of each guard, as far as the
/// budget allows. \p Names are those of the system's variables.
std::string explainExpansion(System &Loop, const Expansion &E,
                             const std::vector<std::string> &Names,
                             Budget &Work);

} // namespace ant::engine

#endif // ANT_LIB_ENGINE_EXPLAIN_H
