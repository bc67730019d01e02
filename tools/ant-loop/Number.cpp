//===- Number.cpp - Numbers as people write them --------------------------===//

#include "Number.h"
#include "Limits.h"
#include "Source.h"

#include "llvm/ADT/StringExtras.h"

using namespace ant;
using llvm::createStringError;
using llvm::Expected;
using llvm::StringRef;

static llvm::Error tooManyDigits() {
  return createStringError(DigitLimit.message());
}

bool ant::fitsDigitLimit(const Rational &Value) {
  auto Fits = [](const Integer &Part) {
    // A digit holds between 3.32 and 4 bits.
    if (Part.bits() <= DigitLimit.Most * 332 / 100)
      return true;
    return Part.bits() <= DigitLimit.Most * 4 &&
           abs(Part).str().size() <= DigitLimit.Most;
  };
  return Fits(Value.numerator()) && Fits(Value.denominator());
}

Expected<Rational> ant::power(const Rational &Base, const Rational &Exponent) {
  if (!Exponent.isInteger())
    return createStringError("an exponent must be a whole number");
  if (Base.isZero() && Exponent.sign() < 0)
    return createStringError("zero denominator");
  Rational Result = 1, Square = Exponent.sign() < 0 ? 1 / Base : Base;
  for (Integer Left = abs(Exponent.numerator()); !Left.isZero();
       Left = floorDiv(Left, 2)) {
    if (Left.trailingZeros() == 0)
      Result *= Square;
    if (!fitsDigitLimit(Square) || !fitsDigitLimit(Result))
      return tooManyDigits();
    Square *= Square;
  }
  return Result;
}

bool ant::skipDecimal(Source &In) {
  auto DigitAt = [&](size_t Ahead) {
    return In.peek(Ahead) >= '0' && In.peek(Ahead) <= '9';
  };
  auto SkipDigits = [&] {
    while (DigitAt(0))
      In.advance();
  };
  if (!DigitAt(In.peek() == '.' ? 1 : 0))
    return false;
  SkipDigits();
  In.consume(".");
  SkipDigits();
  if (In.peek() == 'e' || In.peek() == 'E') {
    size_t Digits = In.peek(1) == '+' || In.peek(1) == '-' ? 2 : 1;
    if (DigitAt(Digits)) {
      In.advance(Digits);
      SkipDigits();
    }
  }
  return true;
}

/// Takes a sign off \p Text, and says whether it was a minus.
static bool takeMinus(StringRef &Text) {
  return !Text.consume_front("+") &&
         (Text.consume_front("-") || Text.consume_front("−") ||
          Text.consume_front("–"));
}

static StringRef takeDigits(StringRef &Text) {
  StringRef Digits = Text.take_while(llvm::isDigit);
  Text = Text.drop_front(Digits.size());
  return Digits;
}

/// Reads \p Text, which is a part of \p Whole.
static Expected<Rational> parseDecimal(StringRef Text, StringRef Whole) {
  Text = Text.trim();
  bool Negative = takeMinus(Text);
  StringRef Units = takeDigits(Text);
  StringRef Decimals = Text.consume_front(".") ? takeDigits(Text) : "";
  StringRef Exponent = "0";
  bool Shrinks = false;
  if (Text.consume_front_insensitive("e")) {
    Shrinks = takeMinus(Text);
    Exponent = takeDigits(Text);
  }
  size_t Digits = Units.size() + Decimals.size();
  if (Digits == 0 || Exponent.empty() || !Text.empty())
    return createStringError(quoted(Whole) +
                             " is not a number such as 3, -1/2 or 0.25");
  int32_t Shift = 0;
  if (Digits > DigitLimit.Most || Exponent.getAsInteger(10, Shift))
    return tooManyDigits();

  Rational Value = *Integer::parse((Units + Decimals).str());
  int64_t Scale =
      (Shrinks ? -Shift : Shift) - static_cast<int64_t>(Decimals.size());
  if (Scale != 0) {
    Expected<Rational> Factor = power(10, Scale);
    if (!Factor)
      return Factor;
    Value *= *Factor;
  }
  return Negative ? -Value : Value;
}

Expected<Rational> ant::parseNumber(StringRef Text) {
  if (int64_t Plain = 0; Text.size() < 19 && !Text.getAsInteger(10, Plain))
    return Rational(Plain);
  auto [Top, Bottom] = Text.split('/');
  Expected<Rational> Value = parseDecimal(Top, Text);
  if (Value && Top.size() != Text.size()) {
    Expected<Rational> Divisor = parseDecimal(Bottom, Text);
    if (!Divisor)
      return Divisor;
    if (Divisor->isZero())
      return createStringError("zero denominator in " + quoted(Text));
    *Value /= *Divisor;
  }
  if (Value && !fitsDigitLimit(*Value))
    return tooManyDigits();
  return Value;
}
