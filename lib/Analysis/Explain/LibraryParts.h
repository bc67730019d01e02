//===- LibraryParts.h - Public names for the library ------------*- C++ -*-===//

#ifndef ANT_LIB_ANALYSIS_EXPLAIN_LIBRARYPARTS_H
#define ANT_LIB_ANALYSIS_EXPLAIN_LIBRARYPARTS_H

#include "Explain/SourceNames.h"
#include "Rules/Transition.h"

namespace ant {

/// A part of an object of the C++ library, as its public members give it.
struct LibraryPart {
  Named Name;
  /// Where it lies in the object.
  int64_t Offset = 0;
};

/// The part of \p Object that holds a value like \p Info at \p Offset.
std::optional<LibraryPart> libraryPartOf(llvm::Module &M, const Named &Object,
                                         int64_t Offset, const Symbol &Info);

/// The cause of a hang that adds to a container without end, or empty.
/// \p Overflows says whether some variable of the model passes its type.
std::string explainGrowth(SourceNames &Names, const Transition &T,
                          bool Overflows);

} // namespace ant

#endif // ANT_LIB_ANALYSIS_EXPLAIN_LIBRARYPARTS_H
