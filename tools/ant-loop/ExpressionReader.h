//===- ExpressionReader.h - Affine expressions and guards -------*- C++ -*-===//
///
/// \file
/// A recursive-descent parser that evaluates as it goes: an expression becomes
/// an affine form, and a condition a list of guards. Both may stand in
/// parentheses, so one grammar reads them and Value holds either.
///
/// \code
///   condition   := comparison ('&&' comparison)*
///   comparison  := sum (('<' | '>=' | ...) sum)*
///   sum         := product (('+' | '-') product)*
///   product     := factor (('*' | '/')? factor)*
///   factor      := ('+' | '-' | '!') factor | primary ('^' factor)?
///   primary     := number | name | 'true' | 'false' | '(' condition ')'
/// \endcode
///
//===----------------------------------------------------------------------===//

#ifndef ANT_TOOLS_ANT_LOOP_EXPRESSIONREADER_H
#define ANT_TOOLS_ANT_LOOP_EXPRESSIONREADER_H

#include "Lexer.h"
#include "Reader.h"

#include <array>
#include <map>

namespace ant {

/// A function that returns false has noted the problem with fail().
class ExpressionReader : public Reader {
protected:
  using Reader::Reader;

  /// Coefficients·x + Constant. Coefficients that are left out are zero.
  struct Form {
    RationalVector Coefficients;
    Rational Constant;

    bool isConstant() const;
    /// Adds \p Factor times \p Other, and says whether the numbers still fit.
    bool add(const Rational &Factor, const Form &Other);
  };

  struct Value {
    Form Number;
    /// Set for a condition, which is the conjunction of these.
    std::optional<std::vector<Guard>> Guards;
    size_t From = 0;
  };

  /// Forgets the last loop's variables, and reads the first token of the next.
  void restart();
  void advance();
  bool take(Token::Kind Kind);
  std::string text(size_t From, size_t To) const;
  bool expected(llvm::StringRef What);

  bool guard(std::vector<Guard> &Guards);
  bool sum(Value &Result);
  bool variable(size_t &Index);
  /// One for each variable that occurs only as a suffix of C's, as in `10u`.
  std::vector<Problem> suffixNotes();

  static Value valueOf(size_t Variable, size_t From);
  bool needNumber(const Value &V);
  bool add(Value &Sum, const Rational &Factor, const Value &Term);
  bool multiply(Value &Left, Value Right, bool Divides);

  Token Previous, Next;
  /// In the order of their first appearance.
  std::vector<std::string> Names;

private:
  bool nonLinear(size_t From, size_t To, llvm::StringRef Why);
  bool needCondition(Value &V);
  bool scale(Value &V, const Rational &Factor);
  bool addGuard(std::vector<Guard> &Guards, const Value &Larger,
                const Value &Smaller, bool Strict);

  bool number(Value &Result);
  bool primary(Value &Result);
  bool negation(Value &Result);
  bool power(Value &Result);
  bool factor(Value &Result);
  bool product(Value &Result);
  bool comparison(Value &Result);
  bool condition(Value &Result);

  /// For each variable that has so far been only a suffix: where the first such
  /// number begins, where its suffix does, and where that ends.
  std::map<size_t, std::array<size_t, 3>> Suffixes;
  size_t GuardStart = 0, Depth = 0, TokenCount = 0;
};

} // namespace ant

#endif // ANT_TOOLS_ANT_LOOP_EXPRESSIONREADER_H
