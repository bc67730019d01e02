//===- SourceValues.h - Values as the source computes them ------*- C++ -*-===//
///
/// \file
/// The model has `a - b + (a < b ? 2^64 : 0)` where the source has `a - b`, or
/// a variable that holds it. A formula over such values is short, and wraps as
/// the program does.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_EXPLAIN_SOURCEVALUES_H
#define ANT_LIB_ANALYSIS_EXPLAIN_SOURCEVALUES_H

#include "Explain/SourceNames.h"

namespace ant {

/// The type of an operand, after promotion.
struct CType {
  CType(unsigned Width = 32, bool HasSign = true)
      : Bits(std::max<unsigned>(llvm::PowerOf2Ceil(Width), 32)),
        Signed(HasSign || Width < 32) {}
  /// That of a decimal number, with a `u` if it needs all of 64 bits.
  static CType of(const Integer &Number) {
    return {Number.bits() < 32 ? 32U : 64U, Number.bits() < 64};
  }
  /// The usual arithmetic conversions.
  CType with(CType Other) const {
    return Bits == Other.Bits  ? CType(Bits, Signed && Other.Signed)
           : Bits > Other.Bits ? *this
                               : Other;
  }
  Interval range() const { return Interval::ofType(Bits, Signed); }

  unsigned Bits;
  bool Signed;
};

/// A C expression, and the term that it computes.
struct SourceValue {
  Named Name;
  CType Type;
  Term Value;
  /// What it reads, by name.
  std::vector<Term> Leaves;
  std::vector<const llvm::DILocalVariable *> Locals;
};

/// For a reader: \p V as the loop's text has it. SourceNames::standAt has named
/// the loop.
std::optional<std::string> asWritten(SourceNames &Names, const llvm::Value &V);

/// The variables at \p L, and then the expressions that it uses and does not
/// change; each comes before its parts.
std::vector<SourceValue> valuesAt(SourceNames &Names, const llvm::Loop &L);

} // namespace ant

#endif // ANT_LIB_ANALYSIS_EXPLAIN_SOURCEVALUES_H
