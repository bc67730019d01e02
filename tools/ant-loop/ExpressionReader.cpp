//===- ExpressionReader.cpp - Affine expressions and guards ---------------===//

#include "ExpressionReader.h"
#include "Limits.h"
#include "Number.h"

#include "llvm/ADT/STLExtras.h"

using namespace ant;
using llvm::StringRef;

bool ExpressionReader::Form::isConstant() const {
  return llvm::all_of(Coefficients, [](auto &C) { return C.isZero(); });
}

bool ExpressionReader::Form::add(const Rational &Factor, const Form &Other) {
  if (Coefficients.size() < Other.Coefficients.size())
    Coefficients.resize(Other.Coefficients.size());
  for (auto [Mine, Theirs] : llvm::zip(Coefficients, Other.Coefficients))
    if (!Theirs.isZero())
      Mine += Factor * Theirs;
  Constant += Factor * Other.Constant;
  return llvm::all_of(Coefficients, fitsDigitLimit) && fitsDigitLimit(Constant);
}

void ExpressionReader::restart() {
  Depth = TokenCount = 0;
  Names.clear();
  Suffixes.clear();
  Next = {Token::End, In.offset(), In.offset(), false};
  advance();
}

void ExpressionReader::advance() {
  Previous = std::exchange(Next, lex(In));
  if (++TokenCount > TokenLimit.Most) {
    fail(Next.From, TokenLimit.message());
    Next.Is = Token::Stray;
  }
}

bool ExpressionReader::take(Token::Kind Kind) {
  if (Next.Is != Kind)
    return false;
  advance();
  return true;
}

std::string ExpressionReader::text(size_t From, size_t To) const {
  return quoted(In.slice(From, To));
}

bool ExpressionReader::expected(StringRef What) {
  bool HasText = Next.To > Next.From;
  std::string Found = HasText ? text(Next.From, Next.To) : In.describeNext();
  if (Next.Is == Token::NonLinear)
    return fail(Next.From, "non-linear term: the operator " + Found +
                               " has no place in an affine loop");
  return fail(Next.Is == Token::End ? Previous.To : Next.From,
              "expected " + What.str() + ", but found " + Found);
}

bool ExpressionReader::nonLinear(size_t From, size_t To, StringRef Why) {
  return fail(From, "non-linear term " + text(From, To) + ": " + Why.str());
}

bool ExpressionReader::needNumber(const Value &V) {
  return !V.Guards || fail(V.From, "expected a number, but found a condition");
}

/// A constant counts as it does in C.
bool ExpressionReader::needCondition(Value &V) {
  if (V.Guards)
    return true;
  if (!V.Number.isConstant())
    return expected("a comparison such as '> 0'");
  V.Guards.emplace();
  if (V.Number.Constant.isZero())
    V.Guards->emplace_back();
  return true;
}

bool ExpressionReader::add(Value &Sum, const Rational &Factor,
                           const Value &Term) {
  return needNumber(Sum) && needNumber(Term) &&
         (Sum.Number.add(Factor, Term.Number) ||
          fail(Sum.From, DigitLimit.message()));
}

bool ExpressionReader::scale(Value &V, const Rational &Factor) {
  Value Old = std::exchange(V, {{}, std::nullopt, V.From});
  return add(V, Factor, Old);
}

bool ExpressionReader::multiply(Value &Left, Value Right, bool Divides) {
  if (!needNumber(Left) || !needNumber(Right))
    return false;
  if (!Right.Number.isConstant()) {
    if (Divides || !Left.Number.isConstant())
      return nonLinear(Left.From, Previous.To,
                       Divides ? "it divides by a variable"
                               : "it multiplies two variables");
    std::swap(Left.Number, Right.Number);
  }
  const Rational &Factor = Right.Number.Constant;
  if (Divides && Factor.isZero())
    return fail(Right.From,
                "zero denominator in " + text(Left.From, Previous.To));
  return scale(Left, Divides ? 1 / Factor : Factor);
}

bool ExpressionReader::addGuard(std::vector<Guard> &Guards, const Value &Larger,
                                const Value &Smaller, bool Strict) {
  Value Difference = Larger;
  if (!add(Difference, -1, Smaller))
    return false;
  Guards.push_back({std::move(Difference.Number.Coefficients),
                    -Difference.Number.Constant, Strict});
  return Guards.size() <= GuardLimit.Most ||
         fail(Larger.From, GuardLimit.message());
}

static bool isSuffixOfC(StringRef Number, StringRef Name) {
  constexpr std::array OfIntegers = {"u",   "l",   "ul", "lu", "ll",
                                     "ull", "llu", "uz", "zu"};
  std::string Lower = Name.lower();
  return Number.find_first_of(".eE") == StringRef::npos
             ? llvm::is_contained(OfIntegers, Lower)
             : Lower == "f" || Lower == "l";
}

std::vector<Problem> ExpressionReader::suffixNotes() {
  std::vector<Problem> Notes;
  for (const auto &[Index, Place] : Suffixes) {
    auto [Number, Suffix, End] = Place;
    std::string Product = In.slice(Number, Suffix).str() + "*" + Names[Index];
    Notes.push_back(In.problem(
        Number, text(Number, End) + " is read as " + quoted(Product) +
                    ", but " + quoted(Names[Index]) +
                    " occurs nowhere else; if it is C's suffix, leave it out"));
  }
  return Notes;
}

bool ExpressionReader::variable(size_t &Index) {
  if (Next.Is != Token::Name)
    return expected("a variable");
  StringRef Name = In.slice(Next.From, Next.To);
  Index = llvm::find(Names, Name) - Names.begin();
  if (Index == VariableLimit.Most)
    return fail(Next.From, VariableLimit.message());
  if (Previous.Is != Token::Number || Previous.To != Next.From ||
      !isSuffixOfC(In.slice(Previous.From, Previous.To), Name))
    Suffixes.erase(Index);
  else if (Index == Names.size())
    Suffixes[Index] = {Previous.From, Next.From, Next.To};
  if (Index == Names.size())
    Names.push_back(Name.str());
  advance();
  return true;
}

ExpressionReader::Value ExpressionReader::valueOf(size_t Variable,
                                                  size_t From) {
  Value Result{{RationalVector(Variable + 1), 0}, std::nullopt, From};
  Result.Number.Coefficients[Variable] = 1;
  return Result;
}

bool ExpressionReader::number(Value &Result) {
  llvm::Expected<Rational> Parsed = parseNumber(In.slice(Next.From, Next.To));
  if (!Parsed)
    return fail(Next.From, llvm::toString(Parsed.takeError()));
  Result.Number.Constant = std::move(*Parsed);
  advance();
  if (Next.Is != Token::Name || Next.From != Previous.To)
    return true;
  // To read these as products would silently change their meaning.
  StringRef Both = In.slice(Previous.From, Next.To);
  if ((Both.starts_with_insensitive("0x") && Both.size() > 2) ||
      In.slice(Next.From, Next.To).starts_with("_"))
    return fail(Previous.From,
                quoted(Both) + " is ambiguous; write a plain decimal number, "
                               "or a product with '*'");
  return true;
}

bool ExpressionReader::primary(Value &Result) {
  size_t From = Result.From = Next.From;
  if (Next.Is == Token::Number)
    return number(Result);
  if (take(Token::True) || take(Token::False)) {
    Result.Number.Constant = Previous.Is == Token::True ? 1 : 0;
    return needCondition(Result);
  }
  if (take(Token::Open)) {
    if (!condition(Result))
      return false;
    Result.From = From;
    return take(Token::Close) || expected("')'");
  }
  size_t Index = 0;
  if (Next.Is != Token::Name)
    return expected("a number, a variable or '('");
  if (!variable(Index))
    return false;
  if (Next.Is == Token::Open && Next.From == Previous.To)
    return nonLinear(From, Next.To, "it is a call, or lacks a '*'");
  Result = valueOf(Index, From);
  return true;
}

bool ExpressionReader::negation(Value &Result) {
  if (!Result.Guards || Result.Guards->size() != 1)
    return fail(Result.From,
                "only one inequality, in parentheses, can be negated");
  Guard &Only = Result.Guards->front();
  for (Rational &Coefficient : Only.F)
    Coefficient = -Coefficient;
  Only.B = -Only.B;
  Only.Strict = !Only.Strict;
  return true;
}

bool ExpressionReader::power(Value &Result) {
  if (!primary(Result))
    return false;
  if (!take(Token::Power))
    return true;
  Value Exponent;
  if (!factor(Exponent) || !needNumber(Result) || !needNumber(Exponent))
    return false;
  if (!Result.Number.isConstant() || !Exponent.Number.isConstant())
    return nonLinear(Result.From, Previous.To, "a power may hold no variable");
  llvm::Expected<Rational> Raised =
      ant::power(Result.Number.Constant, Exponent.Number.Constant);
  if (!Raised)
    return fail(Result.From, llvm::toString(Raised.takeError()));
  Result.Number.Constant = std::move(*Raised);
  return true;
}

/// Every recursion passes through here.
bool ExpressionReader::factor(Value &Result) {
  if (Depth++ > NestingLimit.Most)
    return fail(Previous.From, NestingLimit.message());
  Token First = Next;
  bool Read = false;
  if (take(Token::Plus) || take(Token::Minus))
    Read = factor(Result) && scale(Result, First.Is == Token::Plus ? 1 : -1);
  else if (take(Token::Not))
    Read = factor(Result) && negation(Result);
  else
    Read = power(Result);
  Result.From = First.From;
  --Depth;
  return Read;
}

bool ExpressionReader::product(Value &Result) {
  if (!factor(Result))
    return false;
  while (true) {
    // In `while (1) x = 2` the parenthesis ends the guard.
    bool Juxtaposed = !Next.StartsLine &&
                      (Previous.Is == Token::Number ||
                       (Previous.Is == Token::Close && !Result.Guards &&
                        Result.From != GuardStart)) &&
                      (Next.Is == Token::Name || Next.Is == Token::Open);
    bool Divides = Next.Is == Token::Divide;
    if (!Juxtaposed && !take(Token::Times) && !take(Token::Divide))
      return true;
    Value Right;
    if (!factor(Right) || !multiply(Result, std::move(Right), Divides))
      return false;
  }
}

bool ExpressionReader::sum(Value &Result) {
  if (!product(Result))
    return false;
  while (take(Token::Plus) || take(Token::Minus)) {
    int Sign = Previous.Is == Token::Plus ? 1 : -1;
    Value Term;
    if (!product(Term) || !add(Result, Sign, Term))
      return false;
  }
  return true;
}

/// `0 < x < 9` is read as in mathematics.
bool ExpressionReader::comparison(Value &Result) {
  if (!sum(Result))
    return false;
  size_t From = Result.From;
  std::vector<Guard> Guards;
  while (true) {
    Token::Kind Is = Next.Is;
    if (Is == Token::NotEqual)
      return fail(Next.From, "a guard cannot use " + text(Next.From, Next.To) +
                                 "; use '<' or '>'");
    bool Equal = Is == Token::Equal || Is == Token::EqualSign;
    bool Below = Equal || Is == Token::Less || Is == Token::LessEqual;
    bool Above = Equal || Is == Token::Greater || Is == Token::GreaterEqual;
    bool Strict = Is == Token::Less || Is == Token::Greater;
    if (!Below && !Above)
      break;
    advance();
    Value Right;
    if (!sum(Right) || (Above && !addGuard(Guards, Result, Right, Strict)) ||
        (Below && !addGuard(Guards, Right, Result, Strict)))
      return false;
    Result = std::move(Right);
  }
  if (!Guards.empty())
    Result = {{}, std::move(Guards), From};
  return true;
}

bool ExpressionReader::condition(Value &Result) {
  if (!comparison(Result))
    return false;
  while (Next.Is == Token::And) {
    Value Right;
    if (!needCondition(Result) || !take(Token::And) || !comparison(Right) ||
        !needCondition(Right))
      return false;
    llvm::append_range(*Result.Guards, *Right.Guards);
    if (Result.Guards->size() > GuardLimit.Most)
      return fail(Right.From, GuardLimit.message());
  }
  return Next.Is != Token::Or ||
         fail(Next.From, "guards join with '&&', and not with " +
                             text(Next.From, Next.To));
}

bool ExpressionReader::guard(std::vector<Guard> &Guards) {
  GuardStart = Next.From;
  Value Whole;
  if (!condition(Whole) || !needCondition(Whole))
    return false;
  Guards = std::move(*Whole.Guards);
  return true;
}
