//===- Lexer.cpp - The tokens of a while loop -----------------------------===//

#include "Lexer.h"
#include "Number.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Unicode.h"

using namespace ant;

namespace {
struct Spelling {
  llvm::StringRef Text;
  Token::Kind Is;
};
} // namespace

/// A spelling stands before its prefixes.
constexpr Spelling Symbols[] = {
    {":=", Token::Assign},       {"≔", Token::Assign},
    {"←", Token::Assign},        {"++", Token::Increment},
    {"+=", Token::PlusAssign},   {"+", Token::Plus},
    {"--", Token::Decrement},    {"-=", Token::MinusAssign},
    {"-", Token::Minus},         {"−−", Token::Decrement},
    {"−=", Token::MinusAssign},  {"−", Token::Minus},
    {"–", Token::Minus},         {"**", Token::Power},
    {"*=", Token::TimesAssign},  {"*", Token::Times},
    {"×", Token::Times},         {"·", Token::Times},
    {"⋅", Token::Times},         {"∗", Token::Times},
    {"/\\", Token::And},         {"/=", Token::DivideAssign},
    {"/", Token::Divide},        {"÷", Token::Divide},
    {"^", Token::Power},         {"(", Token::Open},
    {")", Token::Close},         {"{", Token::OpenBrace},
    {"}", Token::CloseBrace},    {",", Token::Comma},
    {";", Token::Semicolon},     {"<<", Token::NonLinear},
    {"<=", Token::LessEqual},    {"<>", Token::NotEqual},
    {"<", Token::Less},          {"≤", Token::LessEqual},
    {"⩽", Token::LessEqual},     {">>", Token::NonLinear},
    {">=", Token::GreaterEqual}, {">", Token::Greater},
    {"≥", Token::GreaterEqual},  {"⩾", Token::GreaterEqual},
    {"==", Token::Equal},        {"=", Token::EqualSign},
    {"!=", Token::NotEqual},     {"≠", Token::NotEqual},
    {"!", Token::Not},           {"¬", Token::Not},
    {"&&", Token::And},          {"∧", Token::And},
    {"||", Token::Or},           {"∨", Token::Or},
    {"&", Token::NonLinear},     {"|", Token::NonLinear},
    {"%", Token::NonLinear},     {"²", Token::NonLinear},
    {"³", Token::NonLinear},     {"√", Token::NonLinear}};

constexpr Spelling Words[] = {
    {"while", Token::While},    {"do", Token::Do},
    {"od", Token::Done},        {"done", Token::Done},
    {"and", Token::And},        {"or", Token::Or},
    {"not", Token::Not},        {"true", Token::True},
    {"false", Token::False},    {"int", Token::Type},
    {"long", Token::Type},      {"auto", Token::Type},
    {"mod", Token::NonLinear},  {"if", Token::Control},
    {"else", Token::Control},   {"for", Token::Control},
    {"break", Token::Control},  {"continue", Token::Control},
    {"return", Token::Control}, {"switch", Token::Control}};

/// Beyond ASCII, takes the blocks of alphabets, subscripts and ideographs.
static bool isLetter(int Code) {
  if (Code < 0x80)
    return Code > 0 && (llvm::isAlpha(static_cast<char>(Code)) || Code == '_');
  constexpr int TimesSign = 0xD7, DivisionSign = 0xF7;
  return ((Code >= 0xC0 && Code < 0x2000 && Code != TimesSign &&
           Code != DivisionSign) ||
          (Code >= 0x2080 && Code <= 0x2089) ||
          (Code >= 0x3040 && Code < 0xD7A4)) &&
         llvm::sys::unicode::isPrintable(Code);
}

static Token::Kind scan(Source &In) {
  if (In.peek() == Source::End)
    return Token::End;
  if (skipDecimal(In))
    return Token::Number;

  size_t Start = In.offset();
  while (true) {
    auto [Code, Size] = In.character();
    if (!isLetter(Code) && (Code < '0' || Code > '9'))
      break;
    In.advance(Size);
  }
  if (In.offset() != Start) {
    for (const Spelling &Word : Words)
      if (In.slice(Start, In.offset()).equals_insensitive(Word.Text))
        return Word.Is;
    return Token::Name;
  }

  if (!In.startsWith("/*"))
    for (const Spelling &Symbol : Symbols)
      if (In.consume(Symbol.Text))
        return Symbol.Is;
  return Token::Stray;
}

Token ant::lex(Source &In) {
  size_t Previous = In.offset();
  In.skipBlank();
  size_t From = In.offset();
  Token::Kind Is = scan(In);
  return {Is, From, In.offset(), In.slice(Previous, From).contains('\n')};
}
