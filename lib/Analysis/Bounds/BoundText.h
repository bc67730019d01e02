//===- BoundText.h - A measure as a C expression ----------------*- C++ -*-===//

#ifndef ANT_LIB_ANALYSIS_BOUNDS_BOUNDTEXT_H
#define ANT_LIB_ANALYSIS_BOUNDS_BOUNDTEXT_H

#include "Bounds/Measures.h"
#include "Explain/SourceNames.h"

namespace ant {

/// The iterations that \p M allows, over what the variables hold when \p L is
/// entered. Nothing if a part has no name there.
std::optional<std::string> boundText(SourceNames &Names, const llvm::Loop &L,
                                     SolverContext &Solvers, const Measure &M,
                                     Term Context);

} // namespace ant

#endif // ANT_LIB_ANALYSIS_BOUNDS_BOUNDTEXT_H
