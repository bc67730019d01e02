//===- Lexer.h - The tokens of a while loop ---------------------*- C++ -*-===//

#ifndef ANT_TOOLS_ANT_LOOP_LEXER_H
#define ANT_TOOLS_ANT_LOOP_LEXER_H

#include "Source.h"

namespace ant {

struct Token {
  enum Kind : uint8_t {
    End,
    /// A character that starts no token.
    Stray,
    Name,
    Number,
    While,
    Do,
    Done,
    /// A word that declares a variable, such as `int`.
    Type,
    /// A word such as `if`, for control flow that an affine loop lacks.
    Control,
    True,
    False,
    And,
    Or,
    Not,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    /// `==`.
    Equal,
    NotEqual,
    /// `=`, which compares in a guard and assigns in the body.
    EqualSign,
    Assign,
    PlusAssign,
    MinusAssign,
    TimesAssign,
    DivideAssign,
    Increment,
    Decrement,
    Plus,
    Minus,
    Times,
    Divide,
    Power,
    /// An operator such as `%` or `>>`.
    NonLinear,
    Open,
    Close,
    OpenBrace,
    CloseBrace,
    Comma,
    Semicolon,
  };

  Kind Is = End;
  /// Offsets in the source.
  size_t From = 0, To = 0;
  /// Whether a line ends between the previous token and this one.
  bool StartsLine = false;
};

/// Moves past the next token. At a stray character it stays where it is.
Token lex(Source &In);

} // namespace ant

#endif // ANT_TOOLS_ANT_LOOP_LEXER_H
