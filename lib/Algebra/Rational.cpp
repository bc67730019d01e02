//===- Rational.cpp - Exact fractions -------------------------------------===//

#include "ant/Algebra/Rational.h"
#include "ant/Algebra/Flint.h"

namespace ant {

Rational::Rational(Integer Numerator, Integer Denominator)
    : Num(std::move(Numerator)), Den(std::move(Denominator)) {
  if (!isInteger())
    fmpq_canonicalise(raw(*this));
}

std::optional<Rational> Rational::parse(std::string_view Text) {
  size_t Split = Text.find_first_of("/.");
  std::string Head(Text.substr(0, Split));
  std::string Tail = "1";
  if (Split != std::string_view::npos) {
    Tail = Text.substr(Split + 1);
    if (Tail.empty() || Tail.front() == '-')
      return std::nullopt;
    if (Text[Split] == '.') {
      Head += Tail;
      Tail = "1" + std::string(Tail.size(), '0');
    }
  }
  std::optional<Integer> Numerator = Integer::parse(Head);
  std::optional<Integer> Denominator = Integer::parse(Tail);
  if (!Numerator || !Denominator || Denominator->isZero())
    return std::nullopt;
  return Rational(std::move(*Numerator), std::move(*Denominator));
}

std::string Rational::str() const {
  return isInteger() ? Num.str() : Num.str() + "/" + Den.str();
}

double Rational::toDouble() const { return fmpq_get_d(raw(*this)); }

Rational Rational::operator-() const {
  Rational Result = *this;
  Result.Num = -Num;
  return Result;
}

Rational &Rational::operator+=(const Rational &Other) {
  if (isInteger() && Other.isInteger())
    Num += Other.Num;
  else
    fmpq_add(raw(*this), raw(*this), raw(Other));
  return *this;
}

Rational &Rational::operator-=(const Rational &Other) {
  if (isInteger() && Other.isInteger())
    Num -= Other.Num;
  else
    fmpq_sub(raw(*this), raw(*this), raw(Other));
  return *this;
}

Rational &Rational::operator*=(const Rational &Other) {
  if (isInteger() && Other.isInteger())
    Num *= Other.Num;
  else
    fmpq_mul(raw(*this), raw(*this), raw(Other));
  return *this;
}

Rational &Rational::operator/=(const Rational &Other) {
  fmpq_div(raw(*this), raw(*this), raw(Other));
  return *this;
}

int compare(const Rational &A, const Rational &B) {
  return fmpq_cmp(raw(A), raw(B));
}

} // namespace ant
