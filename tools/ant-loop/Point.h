//===- Point.h - Points on the command line ---------------------*- C++ -*-===//

#ifndef ANT_TOOLS_ANT_LOOP_POINT_H
#define ANT_TOOLS_ANT_LOOP_POINT_H

#include "ant/Engine/AffineLoop.h"

#include "llvm/ADT/StringRef.h"
#include "llvm/Support/Error.h"

namespace ant {

/// Whether the first value of a variable is ever read; a temporary's is not.
bool isInput(const AffineLoop &Loop, size_t Variable);

llvm::Expected<size_t> findVariable(const AffineLoop &Loop,
                                    llvm::StringRef Name);

/// Reads `x=1,y=2` or `1,2` as a point in the loop's domain. With names, those
/// that are not inputs may be left out, and are then zero.
llvm::Expected<RationalVector> parsePoint(const AffineLoop &Loop,
                                          llvm::StringRef Text);

/// `x = 1, y = 2`, for Rational and for RealAlgebraic coordinates.
template <typename Number>
std::string formatPoint(const std::vector<std::string> &Names,
                        const std::vector<Number> &Point) {
  std::string Text;
  for (size_t I = 0; I < Point.size(); ++I)
    Text += (I ? ", " : "") + Names[I] + " = " + Point[I].str();
  return Text;
}

} // namespace ant

#endif // ANT_TOOLS_ANT_LOOP_POINT_H
