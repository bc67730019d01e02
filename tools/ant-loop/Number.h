//===- Number.h - Numbers as people write them ------------------*- C++ -*-===//

#ifndef ANT_TOOLS_ANT_LOOP_NUMBER_H
#define ANT_TOOLS_ANT_LOOP_NUMBER_H

#include "ant/Algebra/Rational.h"

#include "llvm/ADT/StringRef.h"
#include "llvm/Support/Error.h"

namespace ant {

class Source;

/// Moves past the unsigned decimal at the cursor, such as `12`, `.5` or `1e-3`,
/// and says whether there was one.
bool skipDecimal(Source &In);

/// Reads a decimal or a fraction of two, with an optional sign, exactly.
llvm::Expected<Rational> parseNumber(llvm::StringRef Text);

/// \p Base to the power \p Exponent, which must be a whole number.
llvm::Expected<Rational> power(const Rational &Base, const Rational &Exponent);

/// Whether the numerator and the denominator are within DigitLimit.
bool fitsDigitLimit(const Rational &Value);

} // namespace ant

#endif // ANT_TOOLS_ANT_LOOP_NUMBER_H
