//===- SumPrinter.cpp - Sums in print -------------------------------------===//

#include "ant/Algebra/SumPrinter.h"

namespace ant {

void SumPrinter::add(const Rational &Factor, const std::string &Name) {
  if (!Factor.isZero())
    add(Factor.str(), Name);
}

void SumPrinter::add(const std::string &Factor, const std::string &Name) {
  if (Factor == "0")
    return;
  int Depth = 0;
  bool IsSum = false;
  for (char C : Factor) {
    Depth += static_cast<int>(C == '(') - static_cast<int>(C == ')');
    IsSum |= C == ' ' && Depth == 0;
  }
  bool Bracket = IsSum && !Name.empty();
  bool Negative = Factor.front() == '-' && !Bracket;
  if (!Text.empty())
    Text += Negative ? " - " : " + ";
  else if (Negative)
    Text += '-';
  std::string_view Size = std::string_view(Factor).substr(Negative ? 1 : 0);
  if (Bracket)
    Text.append("(").append(Size).append(")*");
  else if (Size != "1" || Name.empty())
    Text.append(Size).append(Name.empty() ? "" : "*");
  Text += Name;
}

} // namespace ant
