//===- Clauses.cpp - A formula as clauses over linear bounds --------------===//

#include "Clauses.h"

#include "ant/Logic/Solver.h"

#include <map>

namespace ant {
namespace {

class Encoder {
public:
  Clauses encode(Term Formula);

private:
  void require(Term Formula);
  void define(Term Atom, unsigned Column);
  unsigned column(Term Sum);
  SparseRow row(const LinearForm &Form);
  Literal literal(Term Formula);
  Literal atMost(unsigned Column, const Integer &Bound);
  Literal conjunction(const std::vector<Literal> &Parts);
  Literal newProposition(int Column = -1, const Integer &Bound = 0);
  unsigned newColumn(SparseRow Sum, const Interval &Range);

  Clauses Result;
  /// The column of an integer term, or the literal of a formula.
  TermMap<unsigned> Encoded;
  std::map<std::pair<unsigned, Integer>, Literal> Bounds;
};

} // namespace

Literal Encoder::newProposition(int Column, const Integer &Bound) {
  Result.Propositions.push_back({Column, Bound});
  return 2 * (Result.Propositions.size() - 1);
}

unsigned Encoder::newColumn(SparseRow Sum, const Interval &Range) {
  Result.Columns.push_back({std::move(Sum), Range});
  return Result.Columns.size() - 1;
}

SparseRow Encoder::row(const LinearForm &Form) {
  SparseRow Row;
  Row.reserve(Form.Summands.size());
  for (const auto &[Atom, Coefficient] : Form.Summands)
    Row.emplace_back(column(Atom), Coefficient);
  std::sort(Row.begin(), Row.end());
  return Row;
}

unsigned Encoder::column(Term Sum) {
  if (auto Known = Encoded.find(Sum); Known != Encoded.end())
    return Known->second;
  if (Sum.op() == Op::Sum)
    return Encoded[Sum] = newColumn(row(LinearForm(Sum)), {});
  unsigned Column = newColumn({}, Sum.range());
  Result.Unknowns.emplace_back(Sum, Column);
  return Encoded[Sum] = Column;
}

Literal Encoder::atMost(unsigned Column, const Integer &Bound) {
  auto [Entry, IsNew] = Bounds.try_emplace({Column, Bound});
  if (IsNew)
    Entry->second = newProposition(static_cast<int>(Column), Bound);
  return Entry->second;
}

Literal Encoder::conjunction(const std::vector<Literal> &Parts) {
  Literal Gate = newProposition();
  std::vector<Literal> Converse{Gate};
  for (Literal Part : Parts) {
    Result.Disjunctions.push_back({Gate ^ 1, Part});
    Converse.push_back(Part ^ 1);
  }
  Result.Disjunctions.push_back(std::move(Converse));
  return Gate;
}

Literal Encoder::literal(Term Formula) {
  if (Formula.op() == Op::Not)
    return literal(Formula.operand(0)) ^ 1;
  if (auto Known = Encoded.find(Formula); Known != Encoded.end())
    return Known->second;
  Literal Made = 0;
  if (Formula.op() == Op::Flag) {
    Made = newProposition();
    Result.Unknowns.emplace_back(Formula, Made / 2);
  } else if (Formula.isComparison()) {
    unsigned Column = column(Formula.operand(0));
    Made = atMost(Column, Formula.value());
    if (Formula.op() == Op::Eq)
      Made = conjunction({Made, atMost(Column, Formula.value() - 1) ^ 1});
  } else {
    std::vector<Literal> Parts;
    for (Term Operand : Formula.operands())
      Parts.push_back(literal(Operand));
    Made = conjunction(Parts);
  }
  return Encoded[Formula] = Made;
}

void Encoder::require(Term Formula) {
  for (Term Part : conjuncts(Formula)) {
    std::vector<Literal> Clause;
    if (Part.op() == Op::Not)
      for (Term Denied : conjuncts(Part.operand(0)))
        Clause.push_back(literal(Denied) ^ 1);
    else
      Clause.push_back(literal(Part));
    Result.Disjunctions.push_back(std::move(Clause));
  }
}

void Encoder::define(Term Atom, unsigned Column) {
  if (Atom.op() != Op::Ite) {
    // The operands need values even where no lemma mentions them.
    if (!Atom.isSymbol())
      for (size_t I = Atom.op() == Op::Apply ? 1 : 0;
           I < Atom.operands().size(); ++I)
        row(LinearForm(Atom.operand(I)));
    require(lemmasFor(Atom));
    return;
  }
  Literal Condition = literal(Atom.operand(0));
  for (unsigned Branch : {1, 2}) {
    LinearForm Value(Atom.operand(Branch)), Difference(Atom);
    Difference.add(Value, -1);
    unsigned Gap =
        Value.Summands.empty() ? Column : newColumn(row(Difference), {});
    Literal NotTaken = Branch == 1 ? Condition ^ 1 : Condition;
    Result.Disjunctions.push_back({NotTaken, atMost(Gap, Value.Constant)});
    Result.Disjunctions.push_back(
        {NotTaken, atMost(Gap, Value.Constant - 1) ^ 1});
  }
}

Clauses Encoder::encode(Term Formula) {
  require(Formula);
  // Definitions bring in further atoms, so the list grows on the way.
  for (size_t Next = 0; Next < Result.Unknowns.size();) {
    auto [Atom, Index] = Result.Unknowns[Next++];
    if (!Atom.isFormula())
      define(Atom, Index);
  }
  // Each bound implies the next weaker one on its column.
  const std::pair<const std::pair<unsigned, Integer>, Literal> *Last = nullptr;
  for (const auto &Bound : Bounds) {
    if (Last && Last->first.first == Bound.first.first)
      Result.Disjunctions.push_back({Last->second ^ 1, Bound.second});
    Last = &Bound;
  }
  return std::move(Result);
}

Clauses toClauses(Term Formula) { return Encoder().encode(Formula); }

} // namespace ant
