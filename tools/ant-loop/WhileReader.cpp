//===- WhileReader.cpp - Loops as the paper writes them -------------------===//
///
/// \file
/// The statements of a loop; ExpressionReader has the rest of the grammar.
///
/// \code
///   loop        := 'while' condition body
///   body        := '{' statement* '}' | 'do' statement* 'od' | statement
///   statement   := names (':=' | '+=' | ...) sums | name '++' | '++' name
/// \endcode
///
//===----------------------------------------------------------------------===//

#include "ExpressionReader.h"
#include "Limits.h"
#include "Number.h"

#include "llvm/ADT/STLExtras.h"

using namespace ant;
using llvm::StringRef;

namespace {

struct Statement {
  std::vector<Assignment> Assignments;
  size_t From = 0;
};

class WhileReader final : public ExpressionReader {
public:
  WhileReader(Source &In, Domain Default) : ExpressionReader(In, Default) {}

private:
  bool findEntry() override;
  void read(Entry &Result) override;
  void recover(size_t Start, size_t Indent);

  bool targets(std::vector<size_t> &Variables);
  bool tuple(size_t Count, std::vector<Value> &Values);
  bool update(Token::Kind Operator, Value &Target);
  bool statement();
  bool block(Token::Kind Closer, StringRef Spelling);
  bool body();
  bool build(std::vector<Guard> Guards, AffineLoop &Loop);

  size_t AssignmentCount = 0;
  std::vector<Statement> Body;
};

} // namespace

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
  AssignmentCount = 0;
  Body.clear();
  restart();

  std::vector<Guard> Guards;
  bool IsLoop = take(Token::While) || expected("'while' or a JSON object");
  if (IsLoop && guard(Guards) && body()) {
    build(std::move(Guards), Result.Loop);
    Result.Notes = suffixNotes();
  } else {
    recover(Start, Result.Where.Column - 1);
  }
}

std::unique_ptr<Reader> ant::makeWhileReader(Source &In, Domain Default) {
  return std::make_unique<WhileReader>(In, Default);
}
