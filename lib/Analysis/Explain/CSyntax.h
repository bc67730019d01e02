//===- CSyntax.h - Terms as C expressions -----------------------*- C++ -*-===//
///
/// \file
/// The term `i + 1 - (i == 255 ? 256 : 0)` is `i + 1` for a reader. A formula
/// that goes into an `assert` gets the casts that keep its value.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_EXPLAIN_CSYNTAX_H
#define ANT_LIB_ANALYSIS_EXPLAIN_CSYNTAX_H

#include "Explain/SourceNames.h"

namespace ant {

/// `unsigned char` and so on.
std::string builtinType(unsigned Bits, bool Signed);

/// For a reader: the term as the source would have it, without its wraps.
/// Nothing if some part of it has no name.
std::optional<std::string> toC(SourceNames &Names, Term T);

/// Whether a formula is shown to hold where the text is evaluated.
using Knowledge = llvm::function_ref<bool(Term)>;

/// For a compiler: it has the term's value unless signed arithmetic overflows,
/// which takes casts where unsigned values meet in arithmetic. \p T comes from
/// SourceNames::asDeclared.
std::optional<std::string> toExactC(SourceNames &Names, Term T,
                                    Knowledge Knows = nullptr);

/// The same for a formula of any length, whose comparisons are each short.
/// Those among \p Leading come first.
std::optional<std::string> toExactFormula(SourceNames &Names, Term Formula,
                                          llvm::ArrayRef<Term> Leading = {});

/// The term as it is in the integers. A leaf with no name is given one, and
/// \p Invented remembers it.
std::optional<std::string> toMathematics(SourceNames &Names, Term T,
                                         TermMap<std::string> &Invented);

} // namespace ant

#endif // ANT_LIB_ANALYSIS_EXPLAIN_CSYNTAX_H
