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
  /// An integer unknown, or a sum of earlier columns that are unknowns.
  struct Column {
    SparseRow Sum;
    Interval Range;
  };
  /// It says `Column <= Bound`; without a column it is a boolean unknown.
  struct Proposition {
    int Column = -1;
    Integer Bound;
  };

  std::vector<Column> Columns;
  std::vector<Proposition> Propositions;
  /// All clauses back to back, and where each of them ends.
  std::vector<Literal> Literals;
  std::vector<unsigned> Ends;

  /// The column of each integer atom, and the proposition of each flag.
  std::vector<std::pair<Term, unsigned>> Unknowns;
  /// For each optional formula, the literal that has its value.
  std::vector<Literal> Options;
};

struct Solution {
  std::vector<Integer> Columns;
  std::vector<bool> Propositions;
};

Clauses toClauses(Term Formula, const std::vector<Term> &Options = {});

} // namespace ant

#endif // ANT_LIB_LOGIC_CLAUSES_H
