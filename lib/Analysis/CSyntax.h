//===- CSyntax.h - Terms as C expressions -----------------------*- C++ -*-===//

#ifndef ANT_LIB_ANALYSIS_CSYNTAX_H
#define ANT_LIB_ANALYSIS_CSYNTAX_H

#include "SourceNames.h"

namespace ant {

/// `unsigned char` and so on.
std::string builtinType(unsigned Bits, bool Signed);

/// For a reader: the term as it would be in the integers. Nothing if some part
/// of it has no name.
std::optional<std::string> toC(SourceNames &Names, Term T);

/// For a compiler: it has the formula's value unless signed arithmetic
/// overflows, which takes casts where unsigned values meet in arithmetic.
/// \p Declared maps each stand-in to the leaf that it reads with the sign of
/// its declaration.
std::optional<std::string> toExactC(SourceNames &Names, Term Formula,
                                    const TermMap<Term> &Declared);

} // namespace ant

#endif // ANT_LIB_ANALYSIS_CSYNTAX_H
