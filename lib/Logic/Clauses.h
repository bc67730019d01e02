//===- Clauses.h - A formula as clauses over linear bounds ------*- C++ -*-===//

#ifndef ANT_LIB_LOGIC_CLAUSES_H
#define ANT_LIB_LOGIC_CLAUSES_H

#include "ant/Logic/Simplex.h"
#include "ant/Logic/Term.h"

namespace ant {

/// Twice the number of a proposition, plus one if it is negated.
using Literal = unsigned;

/// What both the built-in search and Z3 are given.
struct Clauses {
  /// A run of indices.
  struct Span {
    unsigned Begin = 0, End = 0;
  };
  /// An integer unknown, or a sum of earlier columns that are unknowns.
  struct Column {
    SparseRow Sum;
    Interval Range;
    /// The clauses that define the unknown, in Required, and the columns of its
    /// operands, in Operands.
    Span Definition{}, Operands{};
    /// Null for a sum.
    Term Atom{};
  };
  /// It says `Column <= Bound`; without a column it is a boolean unknown or a
  /// conjunction.
  struct Proposition {
    int Column = -1;
    Integer Bound;
    /// For a conjunction, the clauses by which it implies its operands. The
    /// next one says the converse.
    Span Gate{};
  };

  std::vector<Column> Columns;
  std::vector<Proposition> Propositions;
  /// All clauses back to back, and where each of them ends.
  std::vector<Literal> Literals;
  std::vector<unsigned> Ends;
  /// The clauses that say something of their own: first the formula's.
  std::vector<unsigned> Required, Operands;
  Span Formula;

  /// The column of each integer atom, and the proposition of each flag.
  std::vector<std::pair<Term, unsigned>> Unknowns;
  /// For each optional formula, the literal that has its value.
  std::vector<Literal> Options;
  /// The options as they were given, and last the formula.
  std::vector<Term> Sources;
};

/// Values of atoms and flags. The others have no say in the formula.
using Solution = std::vector<std::pair<Term, Integer>>;

/// Twice the index of an option, plus one if it is to be false.
using Choice = unsigned;
inline Literal literalOf(const Clauses &Problem, Choice C) {
  return Problem.Options[C / 2] ^ (C & 1);
}

Clauses toClauses(Term Formula, const std::vector<Term> &Options = {});

} // namespace ant

#endif // ANT_LIB_LOGIC_CLAUSES_H
