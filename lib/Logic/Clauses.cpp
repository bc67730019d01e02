//===- Clauses.cpp - A formula as clauses over linear bounds --------------===//

#include "Clauses.h"

#include "ant/Logic/Solver.h"

namespace ant {
namespace {

class Encoder {
public:
  Clauses encode(Term Formula, const std::vector<Term> &Options);

private:
  void require(Term Formula);
  void define(Term Atom, unsigned Column);
  unsigned column(Term Sum);
  SparseRow row(Term Sum, int Sign = 1);
  Literal literal(Term Formula);
  Literal atMost(unsigned Column, const Integer &Bound);
  Literal conjunction(size_t First);
  Literal newProposition(int Column = -1, const Integer &Bound = 0);
  unsigned newColumn(SparseRow Sum, const Interval &Range);
  void addClause(Literal A, Literal B);
  void addDenial(size_t First);
  void requireLast() { Result.Required.push_back(Result.Ends.size() - 1); }

  Clauses Result;
  /// The column of an integer term, or the literal of a formula.
  TermTable<unsigned> Encoded;
  /// Each column's propositions form a list, from the lowest bound up.
  std::vector<int> LowestBound, NextBound;
  /// The operands of the conjunctions that are being encoded.
  std::vector<Literal> Stack;
};

} // namespace

Literal Encoder::newProposition(int Column, const Integer &Bound) {
  Result.Propositions.push_back({Column, Bound});
  NextBound.push_back(-1);
  return 2 * (Result.Propositions.size() - 1);
}

unsigned Encoder::newColumn(SparseRow Sum, const Interval &Range) {
  std::sort(Sum.begin(), Sum.end());
  Result.Columns.push_back({std::move(Sum), Range});
  LowestBound.push_back(-1);
  return Result.Columns.size() - 1;
}

void Encoder::addClause(Literal A, Literal B) {
  Result.Literals.push_back(A);
  if (B != A)
    Result.Literals.push_back(B);
  Result.Ends.push_back(Result.Literals.size());
}

/// Says that the literals on the stack from \p First on do not all hold, and
/// takes them off it.
void Encoder::addDenial(size_t First) {
  auto Begin = Stack.begin() + static_cast<ptrdiff_t>(First);
  std::sort(Begin, Stack.end());
  std::for_each(Begin, std::unique(Begin, Stack.end()),
                [&](Literal L) { Result.Literals.push_back(L ^ 1); });
  Result.Ends.push_back(Result.Literals.size());
  Stack.resize(First);
}

/// The summands of \p Sum, without its constant.
SparseRow Encoder::row(Term Sum, int Sign) {
  if (Sum.op() != Op::Sum && !Sum.isConstant())
    return {{column(Sum), Sign}};
  SparseRow Row;
  Row.reserve(Sum.operands().size() + 1);
  for (size_t I = 0; I < Sum.operands().size(); ++I)
    Row.emplace_back(column(Sum.operand(I)), Sum->Coefficients[I] * Sign);
  return Row;
}

unsigned Encoder::column(Term Sum) {
  if (const unsigned *Known = Encoded.find(Sum))
    return *Known;
  bool IsAtom = Sum.op() != Op::Sum;
  unsigned Column =
      IsAtom ? newColumn({}, Sum.range()) : newColumn(row(Sum), {});
  if (IsAtom)
    Result.Unknowns.emplace_back(Result.Columns.back().Atom = Sum, Column);
  return Encoded[Sum] = Column;
}

Literal Encoder::atMost(unsigned Column, const Integer &Bound) {
  int Below = -1, Above = LowestBound[Column];
  for (; Above >= 0 && Result.Propositions[Above].Bound < Bound;
       Above = NextBound[Above])
    Below = Above;
  if (Above >= 0 && Result.Propositions[Above].Bound == Bound)
    return 2 * Above;
  Literal Made = newProposition(static_cast<int>(Column), Bound);
  NextBound.back() = Above;
  (Below < 0 ? LowestBound[Column] : NextBound[Below]) =
      static_cast<int>(Made / 2);
  return Made;
}

Literal Encoder::conjunction(size_t First) {
  Literal Gate = newProposition();
  Clauses::Span &Implied = Result.Propositions.back().Gate;
  Implied.Begin = Result.Ends.size();
  for (size_t I = First; I < Stack.size(); ++I)
    addClause(Gate ^ 1, Stack[I]);
  Implied.End = Result.Ends.size();
  Stack.push_back(Gate ^ 1);
  addDenial(First);
  return Gate;
}

Literal Encoder::literal(Term Formula) {
  if (Formula.op() == Op::Not)
    return literal(Formula.operand(0)) ^ 1;
  if (const unsigned *Known = Encoded.find(Formula))
    return *Known;
  Literal Made = 0;
  size_t First = Stack.size();
  if (Formula.op() == Op::Flag) {
    Made = newProposition();
    Result.Unknowns.emplace_back(Formula, Made / 2);
  } else if (Formula.isComparison()) {
    unsigned Column = column(Formula.operand(0));
    Made = atMost(Column, Formula.value());
    if (Formula.op() == Op::Eq) {
      Stack.insert(Stack.end(),
                   {Made, atMost(Column, Formula.value() - 1) ^ 1});
      Made = conjunction(First);
    }
  } else {
    for (Term Operand : Formula.operands())
      Stack.push_back(literal(Operand));
    Made = conjunction(First);
  }
  return Encoded[Formula] = Made;
}

void Encoder::require(Term Formula) {
  if (Formula.op() == Op::And || Formula.isTrue()) {
    for (Term Part : Formula.operands())
      require(Part);
    return;
  }
  if (Formula.op() == Op::Not && Formula.operand(0).op() == Op::And)
    for (Term Denied : Formula.operand(0).operands())
      Stack.push_back(literal(Denied));
  else
    Stack.push_back(literal(Formula) ^ 1);
  addDenial(0);
  requireLast();
}

void Encoder::define(Term Atom, unsigned Column) {
  if (Atom.op() != Op::Ite) {
    // The operands need values even where no lemma mentions them.
    for (size_t I = Atom.op() == Op::Apply ? 1 : 0; I < Atom.operands().size();
         ++I)
      for (const auto &Summand : row(Atom.operand(I)))
        Result.Operands.push_back(Summand.first);
    require(lemmasFor(Atom));
    return;
  }
  Literal Condition = literal(Atom.operand(0));
  // So that the search settles the condition before it looks at a branch.
  addClause(Condition, Condition ^ 1);
  requireLast();
  for (unsigned Branch : {1, 2}) {
    Term Value = Atom.operand(Branch);
    unsigned Gap = Column;
    if (!Value.isConstant()) {
      SparseRow Difference = row(Value, -1);
      Difference.emplace_back(Column, 1);
      Gap = newColumn(std::move(Difference), {});
    }
    // An atom's value() is zero.
    Literal NotTaken = Branch == 1 ? Condition ^ 1 : Condition;
    for (Literal Side :
         {atMost(Gap, Value.value()), atMost(Gap, Value.value() - 1) ^ 1}) {
      addClause(NotTaken, Side);
      requireLast();
    }
  }
}

Clauses Encoder::encode(Term Formula, const std::vector<Term> &Options) {
  Result.Columns.reserve(16);
  Result.Propositions.reserve(60);
  Result.Literals.reserve(250);
  Result.Ends.reserve(120);
  require(Formula);
  Result.Formula.End = Result.Required.size();
  Result.Options.reserve(Options.size());
  for (Term Option : Options)
    Result.Options.push_back(literal(Option));
  // Definitions bring in further atoms, so the list grows on the way.
  for (size_t Next = 0; Next < Result.Unknowns.size();) {
    auto [Atom, Index] = Result.Unknowns[Next++];
    if (Atom.isSymbol())
      continue;
    unsigned Required = Result.Required.size(),
             Operands = Result.Operands.size();
    define(Atom, Index);
    Result.Columns[Index].Definition = {
        Required, static_cast<unsigned>(Result.Required.size())};
    Result.Columns[Index].Operands = {
        Operands, static_cast<unsigned>(Result.Operands.size())};
  }
  for (size_t I = 0; I < NextBound.size(); ++I)
    if (NextBound[I] >= 0)
      addClause(2 * I + 1, 2 * NextBound[I]);
  Result.Sources = Options;
  Result.Sources.push_back(Formula);
  return std::move(Result);
}

Clauses toClauses(Term Formula, const std::vector<Term> &Options) {
  return Encoder().encode(Formula, Options);
}

} // namespace ant
