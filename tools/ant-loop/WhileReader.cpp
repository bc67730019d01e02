//===- WhileReader.cpp - Loops as the paper writes them -------------------===//
///
/// \file
/// A recursive-descent parser that evaluates as it goes: an expression becomes
/// an affine form, and a condition a list of guards. Both may stand in
/// parentheses, so one grammar reads them and Value holds either.
///
/// \code
///   loop        := 'while' condition body
///   body        := '{' statement* '}' | 'do' statement* 'od' | statement
///   statement   := names (':=' | '+=' | ...) sums | name '++' | '++' name
///   condition   := comparison ('&&' comparison)*
///   comparison  := sum (('<' | '>=' | ...) sum)*
///   sum         := product (('+' | '-') product)*
///   product     := factor (('*' | '/')? factor)*
///   factor      := ('+' | '-' | '!') factor | primary ('^' factor)?
///   primary     := number | name | 'true' | 'false' | '(' condition ')'
/// \endcode
///
//===----------------------------------------------------------------------===//

#include "Lexer.h"
#include "Limits.h"
#include "Number.h"
#include "Reader.h"

#include "llvm/ADT/STLExtras.h"

using namespace ant;
using llvm::StringRef;

namespace {

/// Coefficients·x + Constant. Coefficients that are left out are zero.
struct Form {
  RationalVector Coefficients;
  Rational Constant;

  bool isConstant() const {
    return llvm::all_of(Coefficients, [](auto &C) { return C.isZero(); });
  }
  /// Adds \p Factor times \p Other, and says whether the numbers still fit.
  bool add(const Rational &Factor, const Form &Other) {
    if (Coefficients.size() < Other.Coefficients.size())
      Coefficients.resize(Other.Coefficients.size());
    for (auto [Mine, Theirs] : llvm::zip(Coefficients, Other.Coefficients))
      if (!Theirs.isZero())
        Mine += Factor * Theirs;
    Constant += Factor * Other.Constant;
    return llvm::all_of(Coefficients, fitsDigitLimit) &&
           fitsDigitLimit(Constant);
  }
};

struct Value {
  Form Number;
  /// Set for a condition, which is the conjunction of these.
  std::optional<std::vector<Guard>> Guards;
  size_t From = 0;
};

struct Statement {
  std::vector<Assignment> Assignments;
  size_t From = 0;
};

class WhileReader final : public Reader {
public:
  WhileReader(Source &In, Domain Default) : Reader(In, Default) {}

private:
  bool findEntry() override;
  void read(Entry &Result) override;
  void recover(size_t Start, size_t Indent);

  void advance();
  bool take(Token::Kind Kind);
  std::string text(size_t From, size_t To) const;
  bool expected(StringRef What);
  bool nonLinear(size_t From, size_t To, StringRef Why);

  bool needNumber(const Value &V);
  bool needCondition(Value &V);
  bool add(Value &Sum, const Rational &Factor, const Value &Term);
  bool scale(Value &V, const Rational &Factor);
  bool multiply(Value &Left, Value Right, bool Divides);
  bool addGuard(std::vector<Guard> &Guards, const Value &Larger,
                const Value &Smaller, bool Strict);

  bool variable(size_t &Index);
  Value valueOf(size_t Variable, size_t From) const;
  bool number(Value &Result);
  bool primary(Value &Result);
  bool negation(Value &Result);
  bool power(Value &Result);
  bool factor(Value &Result);
  bool product(Value &Result);
  bool sum(Value &Result);
  bool comparison(Value &Result);
  bool condition(Value &Result);

  bool targets(std::vector<size_t> &Variables);
  bool tuple(size_t Count, std::vector<Value> &Values);
  bool update(Token::Kind Operator, Value &Target);
  bool statement();
  bool block(Token::Kind Closer, StringRef Spelling);
  bool body();
  bool build(std::vector<Guard> Guards, AffineLoop &Loop);

  Token Previous, Next;
  size_t GuardStart = 0, Depth = 0, AssignmentCount = 0, TokenCount = 0;
  /// In the order of their first appearance.
  std::vector<std::string> Names;
  std::vector<Statement> Body;
};

} // namespace

void WhileReader::advance() {
  Previous = std::exchange(Next, lex(In));
  if (++TokenCount > TokenLimit.Most) {
    fail(Next.From, TokenLimit.message());
    Next.Is = Token::Stray;
  }
}

bool WhileReader::take(Token::Kind Kind) {
  if (Next.Is != Kind)
    return false;
  advance();
  return true;
}

std::string WhileReader::text(size_t From, size_t To) const {
  return quoted(In.slice(From, To));
}

bool WhileReader::expected(StringRef What) {
  bool HasText = Next.To > Next.From;
  std::string Found = HasText ? text(Next.From, Next.To) : In.describeNext();
  if (Next.Is == Token::NonLinear)
    return fail(Next.From, "non-linear term: the operator " + Found +
                               " has no place in an affine loop");
  return fail(Next.Is == Token::End ? Previous.To : Next.From,
              "expected " + What.str() + ", but found " + Found);
}

bool WhileReader::nonLinear(size_t From, size_t To, StringRef Why) {
  return fail(From, "non-linear term " + text(From, To) + ": " + Why.str());
}

bool WhileReader::needNumber(const Value &V) {
  return !V.Guards || fail(V.From, "expected a number, but found a condition");
}

/// A constant counts as it does in C.
bool WhileReader::needCondition(Value &V) {
  if (V.Guards)
    return true;
  if (!V.Number.isConstant())
    return expected("a comparison such as '> 0'");
  V.Guards.emplace();
  if (V.Number.Constant.isZero())
    V.Guards->emplace_back();
  return true;
}

bool WhileReader::add(Value &Sum, const Rational &Factor, const Value &Term) {
  return needNumber(Sum) && needNumber(Term) &&
         (Sum.Number.add(Factor, Term.Number) ||
          fail(Sum.From, DigitLimit.message()));
}

bool WhileReader::scale(Value &V, const Rational &Factor) {
  Value Old = std::exchange(V, {{}, std::nullopt, V.From});
  return add(V, Factor, Old);
}

bool WhileReader::multiply(Value &Left, Value Right, bool Divides) {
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

bool WhileReader::addGuard(std::vector<Guard> &Guards, const Value &Larger,
                           const Value &Smaller, bool Strict) {
  Value Difference = Larger;
  if (!add(Difference, -1, Smaller))
    return false;
  Guards.push_back({std::move(Difference.Number.Coefficients),
                    -Difference.Number.Constant, Strict});
  return Guards.size() <= GuardLimit.Most ||
         fail(Larger.From, GuardLimit.message());
}

bool WhileReader::variable(size_t &Index) {
  if (Next.Is != Token::Name)
    return expected("a variable");
  StringRef Name = In.slice(Next.From, Next.To);
  Index = llvm::find(Names, Name) - Names.begin();
  if (Index == VariableLimit.Most)
    return fail(Next.From, VariableLimit.message());
  if (Index == Names.size())
    Names.push_back(Name.str());
  advance();
  return true;
}

Value WhileReader::valueOf(size_t Variable, size_t From) const {
  Value Result{{RationalVector(Variable + 1), 0}, std::nullopt, From};
  Result.Number.Coefficients[Variable] = 1;
  return Result;
}

bool WhileReader::number(Value &Result) {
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

bool WhileReader::primary(Value &Result) {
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

bool WhileReader::negation(Value &Result) {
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

bool WhileReader::power(Value &Result) {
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
bool WhileReader::factor(Value &Result) {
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

bool WhileReader::product(Value &Result) {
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

bool WhileReader::sum(Value &Result) {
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
bool WhileReader::comparison(Value &Result) {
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

bool WhileReader::condition(Value &Result) {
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

/// `x`, `x, y` or `(x, y)`.
bool WhileReader::targets(std::vector<size_t> &Variables) {
  bool Parenthesised = take(Token::Open);
  do {
    size_t Index = 0;
    if (!variable(Index))
      return false;
    if (llvm::is_contained(Variables, Index))
      return fail(Previous.From,
                  quoted(Names[Index]) + " is assigned twice at once");
    Variables.push_back(Index);
  } while (take(Token::Comma));
  return !Parenthesised || take(Token::Close) || expected("',' or ')'");
}

/// The values for \p Count variables, with or without parentheses.
bool WhileReader::tuple(size_t Count, std::vector<Value> &Values) {
  // In `(x + 1), y` the parenthesis belongs to the first value.
  bool Parenthesised = false;
  if (Count > 1 && Next.Is == Token::Open) {
    for (size_t Open = 1, Seen = 0;
         Open > 0 && !Parenthesised && Seen < TokenLimit.Most; ++Seen) {
      Token Ahead = lex(In);
      if (Ahead.From == Ahead.To || Ahead.Is == Token::Semicolon)
        break;
      Open += Ahead.Is == Token::Open ? 1 : 0;
      Open -= Ahead.Is == Token::Close ? 1 : 0;
      Parenthesised = Ahead.Is == Token::Comma;
    }
    In.seek(Next.To);
  }
  if (Parenthesised)
    advance();
  std::string ForEach = " for the " + std::to_string(Count) + " variables";
  for (size_t I = 0; I < Count; ++I) {
    if (I > 0 && !take(Token::Comma))
      return expected("',' and more values" + ForEach);
    if (!sum(Values.emplace_back()) || !needNumber(Values.back()))
      return false;
  }
  return !Parenthesised || take(Token::Close) ||
         expected("')' after the values" + ForEach);
}

/// Applies `++`, `+=` or one of their kin, which has just been passed.
bool WhileReader::update(Token::Kind Operator, Value &Target) {
  if (Operator == Token::Increment || Operator == Token::Decrement) {
    Target.Number.Constant = Operator == Token::Increment ? 1 : -1;
    return true;
  }
  Value Operand;
  if (!sum(Operand))
    return false;
  if (Operator == Token::PlusAssign || Operator == Token::MinusAssign)
    return add(Target, Operator == Token::PlusAssign ? 1 : -1, Operand);
  return multiply(Target, std::move(Operand), Operator == Token::DivideAssign);
}

bool WhileReader::statement() {
  if (Next.Is == Token::Control || Next.Is == Token::While)
    return fail(Next.From, "the body may hold only assignments, and no " +
                               text(Next.From, Next.To));
  while (take(Token::Type)) {
  }
  Token First = Next;
  bool Prefix = take(Token::Increment) || take(Token::Decrement);
  if (Next.Is != Token::Name && Next.Is != Token::Open)
    return expected("an assignment");
  std::vector<size_t> Variables(Prefix ? 1 : 0);
  if (!(Prefix ? variable(Variables[0]) : targets(Variables)))
    return false;

  std::vector<Value> Values;
  if (!Prefix && (take(Token::Assign) || take(Token::EqualSign))) {
    if (!tuple(Variables.size(), Values))
      return false;
  } else if (Prefix ||
             (Variables.size() == 1 &&
              (take(Token::Increment) || take(Token::Decrement) ||
               take(Token::PlusAssign) || take(Token::MinusAssign) ||
               take(Token::TimesAssign) || take(Token::DivideAssign)))) {
    Values.push_back(valueOf(Variables[0], First.From));
    if (!update(Prefix ? First.Is : Previous.Is, Values[0]))
      return false;
  } else {
    return expected("':='");
  }

  AssignmentCount += Variables.size();
  if (AssignmentCount > AssignmentLimit.Most)
    return fail(First.From, AssignmentLimit.message());
  Statement &Added = Body.emplace_back(Statement{{}, First.From});
  for (auto [Variable, New] : llvm::zip(Variables, Values))
    Added.Assignments.push_back({Variable, std::move(New.Number.Coefficients),
                                 std::move(New.Number.Constant)});
  return true;
}

/// Stops at \p Closer, so that nothing after the loop is waited for.
bool WhileReader::block(Token::Kind Closer, StringRef Spelling) {
  while (Next.Is != Closer) {
    if (take(Token::Semicolon))
      continue;
    if (Next.Is == Token::End)
      return expected(Spelling);
    if (!statement())
      return false;
    if (!take(Token::Semicolon) && !take(Token::Comma) && Next.Is != Closer &&
        Next.Is != Token::End && !Next.StartsLine)
      return expected("';'");
  }
  return true;
}

bool WhileReader::body() {
  bool Do = take(Token::Do);
  if (take(Token::OpenBrace))
    return block(Token::CloseBrace, "'}'");
  if (Do)
    return block(Token::Done, "'od'");
  if (Next.Is != Token::Semicolon && !statement())
    return false;
  take(Token::Semicolon);
  if (Next.Is != Token::End && Next.Is != Token::While)
    return expected("the end of a body that has no braces");
  In.seek(Previous.To);
  return true;
}

bool WhileReader::build(std::vector<Guard> Guards, AffineLoop &Loop) {
  Loop = AffineLoop::identity(Names.size(), Default);
  Loop.Names = Names;
  Loop.Guards = std::move(Guards);
  for (Guard &Each : Loop.Guards)
    Each.F.resize(Names.size());
  for (Statement &Each : Body) {
    for (Assignment &Part : Each.Assignments)
      Part.Coefficients.resize(Names.size());
    Loop.append(Each.Assignments);
    for (const Assignment &Part : Each.Assignments)
      if (!llvm::all_of(Loop.A[Part.Variable], fitsDigitLimit) ||
          !fitsDigitLimit(Loop.C[Part.Variable]))
        return fail(Each.From, "together with the assignments before it, " +
                                   DigitLimit.message());
  }
  return true;
}

bool WhileReader::findEntry() {
  do
    In.skipBlank();
  while (In.consume(";"));
  return In.peek() != Source::End;
}

/// Moves to the next `while` that starts a line and is not inside this loop, as
/// far as its indentation tells.
void WhileReader::recover(size_t Start, size_t Indent) {
  In.seek(Start);
  for (In.skipLine(); In.consume("\n"); In.skipLine()) {
    size_t Line = In.offset();
    if (In.skipIndent() <= Indent && (In.peek() == 'w' || In.peek() == 'W') &&
        lex(In).Is == Token::While)
      return In.seek(Line);
  }
}

void WhileReader::read(Entry &Result) {
  size_t Start = In.offset();
  Depth = AssignmentCount = TokenCount = 0;
  Names.clear();
  Body.clear();
  Next = {Token::End, Start, Start, false};
  advance();

  Value Guard;
  bool IsLoop = take(Token::While) || expected("'while' or a JSON object");
  GuardStart = Next.From;
  if (IsLoop && condition(Guard) && needCondition(Guard) && body())
    build(std::move(*Guard.Guards), Result.Loop);
  else
    recover(Start, Result.Where.Column - 1);
}

std::unique_ptr<Reader> ant::makeWhileReader(Source &In, Domain Default) {
  return std::make_unique<WhileReader>(In, Default);
}
