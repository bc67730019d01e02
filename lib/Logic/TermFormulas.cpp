//===- TermFormulas.cpp - The normal form of comparisons and connectives --===//

#include "TermDrafts.h"

namespace ant {

static Term shareFormula(TermContext &Context) {
  Term Known = Context.findDraft();
  return Known.isNull() ? Context.shareDraft() : Known;
}

static Term makeFormula(Op Kind, Term Operand, const Integer &Value = 0) {
  TermNode &Draft = Operand.context().draft(Kind);
  Draft.Operands.push_back(Operand);
  Draft.Value = Value;
  return shareFormula(Operand.context());
}

Term operator!(Term A) {
  if (A.op() == Op::Not)
    return A.operand(0);
  if (A->Negation.isNull())
    A->Negation = makeFormula(Op::Not, A);
  return A->Negation;
}

/// Compares the drafted \p Sum with zero; \p Kind is Le or Eq.
static Term compareWithZero(TermContext &Context, Op Kind, TermNode &Sum) {
  Integer Bound = -std::exchange(Sum.Value, 0);
  if (Sum.Operands.empty())
    return Context.truth(Kind == Op::Le ? Bound.sign() >= 0 : Bound.isZero());

  Integer Divisor;
  for (const Integer &Coefficient : Sum.Coefficients)
    Divisor = gcd(Divisor, Coefficient);
  if (Kind == Op::Eq && !floorMod(Bound, Divisor).isZero())
    return Context.truth(false);
  Bound = floorDiv(Bound, Divisor);
  bool Negated = false;
  if (Sum.Coefficients.front().sign() < 0) {
    Divisor = -Divisor;
    Negated = Kind == Op::Le;
    Bound = Negated ? -Bound - 1 : -Bound;
  }
  if (Divisor != 1)
    for (Integer &Coefficient : Sum.Coefficients)
      Coefficient = floorDiv(Coefficient, Divisor);

  Term Left = shareSum(Context, Sum);
  const Interval &Range = Left.range();
  auto Compare = [&](Term T) {
    return Kind == Op::Le ? le(T, Bound) : eq(T, Bound);
  };
  Term Result;
  if (Kind == Op::Le ? Range.Lo > Bound : !Range.contains(Bound))
    Result = Context.truth(false);
  else if (Kind == Op::Le && Range.atMost(Bound))
    Result = Context.truth(true);
  else if (Left.op() == Op::Ite &&
           (Left.operand(1).isConstant() || Left.operand(2).isConstant()))
    Result = ite(Left.operand(0), Compare(Left.operand(1)),
                 Compare(Left.operand(2)));
  else
    Result = makeFormula(Kind, Left, Bound);
  return Negated ? !Result : Result;
}

static Term compare(Op Kind, Term A, Term B) {
  return compareWithZero(A.context(), Kind, draftSum(A, B, -1));
}

static Term compare(Op Kind, Term A, const Integer &B) {
  TermNode &Sum = draftSum(A);
  Sum.Value -= B;
  return compareWithZero(A.context(), Kind, Sum);
}

Term le(Term A, Term B) { return compare(Op::Le, A, B); }
Term eq(Term A, Term B) { return compare(Op::Eq, A, B); }
Term le(Term A, const Integer &B) { return compare(Op::Le, A, B); }
Term eq(Term A, const Integer &B) { return compare(Op::Eq, A, B); }

Term within(Term A, const Interval &Range) {
  Term True = A.context().truth(true);
  return (Range.Lo ? ge(A, *Range.Lo) : True) &&
         (Range.Hi ? le(A, *Range.Hi) : True);
}

/// Keeps, of the comparisons of each sum with constants, those that matter.
/// Returns false if they contradict each other.
static bool mergeBounds(std::vector<Term> &Literals) {
  auto Atom = [](Term L) { return L.op() == Op::Not ? L.operand(0) : L; };
  // Mostly no sum is compared twice, which a few bits are enough to show.
  uint64_t Seen = 0, Twice = 0;
  for (Term Literal : Literals)
    if (Atom(Literal).isComparison()) {
      uint64_t Bit = uint64_t{1} << Atom(Literal).operand(0).id() % 64;
      Twice |= Seen & Bit;
      Seen |= Bit;
    }
  if (Twice == 0)
    return true;
  TermTable<Interval> Allowed;
  for (Term Literal : Literals) {
    Term A = Atom(Literal);
    if (!A.isComparison() || (A.op() == Op::Eq && A != Literal))
      continue;
    Interval &Range = Allowed[A.operand(0)];
    Range = Range.meet(A.op() == Op::Eq ? Interval::point(A.value())
                       : A == Literal   ? Interval{std::nullopt, A.value()}
                                      : Interval{A.value() + 1, std::nullopt});
    if (Range.isEmpty())
      return false;
  }
  auto IsImplied = [&](Term Literal) {
    Term A = Atom(Literal);
    const Interval *Known =
        A.isComparison() ? Allowed.find(A.operand(0)) : nullptr;
    if (!Known)
      return false;
    const Interval &Range = *Known;
    if (A.op() == Op::Eq)
      return A != Literal && !Range.contains(A.value());
    return A == Literal ? *Range.Hi < A.value() : *Range.Lo > A.value() + 1;
  };
  Literals.erase(std::remove_if(Literals.begin(), Literals.end(), IsImplied),
                 Literals.end());
  return true;
}

template <typename Range>
static Term conjoin(TermContext &Context, const Range &Formulas) {
  std::vector<Term> &Flat = Context.draft(Op::And).Operands;
  for (Term Formula : Formulas) {
    if (Formula.isFalse())
      return Formula;
    if (Formula.op() == Op::And)
      Flat.insert(Flat.end(), Formula.operands().begin(),
                  Formula.operands().end());
    else if (!Formula.isTrue())
      Flat.push_back(Formula);
  }
  if (Flat.size() > 1) {
    std::sort(Flat.begin(), Flat.end());
    Flat.erase(std::unique(Flat.begin(), Flat.end()), Flat.end());
    auto Holds = [&](Term T) {
      return std::binary_search(Flat.begin(), Flat.end(), T);
    };
    for (Term Formula : Flat) {
      if (Formula.op() != Op::Not)
        continue;
      Term Denied = Formula.operand(0);
      if (Holds(Denied) || (Denied.op() == Op::And &&
                            std::all_of(Denied.operands().begin(),
                                        Denied.operands().end(), Holds)))
        return Context.truth(false);
    }
    if (!mergeBounds(Flat))
      return Context.truth(false);
  }
  if (Flat.size() <= 1)
    return Flat.empty() ? Context.truth(true) : Flat.front();
  return shareFormula(Context);
}

Term TermContext::all(const std::vector<Term> &Formulas) {
  return conjoin(*this, Formulas);
}

Term TermContext::any(std::vector<Term> Formulas) {
  Formulas.erase(std::remove_if(Formulas.begin(), Formulas.end(),
                                [](Term T) { return T.isFalse(); }),
                 Formulas.end());
  if (Formulas.size() <= 1)
    return Formulas.empty() ? truth(false) : Formulas.front();

  // What all alternatives demand moves out, where the callers can see it.
  std::vector<Term> Shared = conjuncts(Formulas.front());
  for (Term Formula : Formulas) {
    std::vector<Term> Parts = conjuncts(Formula), Both;
    std::set_intersection(Shared.begin(), Shared.end(), Parts.begin(),
                          Parts.end(), std::back_inserter(Both));
    Shared = std::move(Both);
  }
  for (Term &Formula : Formulas) {
    if (!Shared.empty()) {
      std::vector<Term> Parts = conjuncts(Formula), Own;
      std::set_difference(Parts.begin(), Parts.end(), Shared.begin(),
                          Shared.end(), std::back_inserter(Own));
      Formula = all(Own);
    }
    Formula = !Formula;
  }
  Shared.push_back(!all(Formulas));
  return all(Shared);
}

Term operator&&(Term A, Term B) {
  return A.isTrue()   ? B
         : B.isTrue() ? A
                      : conjoin(A.context(), std::initializer_list<Term>{A, B});
}
Term operator||(Term A, Term B) { return A.context().any({A, B}); }

std::vector<Term> conjuncts(Term Formula) {
  if (Formula.op() == Op::And)
    return Formula.operands();
  if (Formula.isTrue())
    return {};
  return {Formula};
}

Term slack(Term Literal) {
  if (Literal.op() == Op::Le)
    return -Literal.operand(0) + Literal.value();
  if (Literal.op() == Op::Not && Literal.operand(0).op() == Op::Le)
    return -slack(Literal.operand(0)) - 1;
  return {};
}

} // namespace ant
