//===- SumPrinter.h - Sums in print -----------------------------*- C++ -*-===//

#ifndef ANT_ALGEBRA_SUMPRINTER_H
#define ANT_ALGEBRA_SUMPRINTER_H

#include "ant/Algebra/Rational.h"

namespace ant {

/// Prints a sum of multiples, as in `x - 2*y + 3/4`.
class SumPrinter {
public:
  /// An empty \p Name stands for the number one.
  void add(const Rational &Factor, const std::string &Name);
  /// \p Factor is in print, and gets parentheses if it is a sum itself.
  void add(const std::string &Factor, const std::string &Name);
  std::string str() const { return Text.empty() ? "0" : Text; }

private:
  std::string Text;
};

} // namespace ant

#endif // ANT_ALGEBRA_SUMPRINTER_H
