//===- Lemmas.cpp - Linear facts about non-linear atoms -------------------===//

#include "Lemmas.h"

#include "ant/Logic/Solver.h"

#include <map>

namespace ant {

/// In each quadrant, |ab| is at least |a| + |b| - 1.
static std::vector<Term> productLemmas(Term Product, Term A, Term B) {
  std::vector<Term> Facts{implies(eq(A, 0) || eq(B, 0), eq(Product, 0))};
  for (int SignA : {1, -1})
    for (int SignB : {1, -1})
      Facts.push_back(implies(
          ge(SignA * A, 1) && ge(SignB * B, 1),
          ge(Integer(SignA) * SignB * Product, SignA * A + SignB * B - 1)));
  return Facts;
}

static std::vector<Term> quotientLemmas(Term Q, Term A, Term B) {
  if (B.isConstant()) {
    // Branching alone would never relate x / m and (x + 1) / m.
    const Integer &Offset = A.value();
    Term Base = A - Offset;
    Term Carry = ite(ge(modulo(Base, B), B.value() - Offset),
                     Q.context().constant(1), Q.context().constant(0));
    return {within(A - B * Q, {0, B.value() - 1}),
            Offset.isZero() || B.value().bits() > 7
                ? Q.context().truth(true)
                : eq(Q, divide(Base, B) + Carry)};
  }
  Term Positive = ge(B, 1);
  return {implies(!Positive, eq(Q, 0)),
          implies(eq(B, 1), eq(Q, A)),
          implies(ge(A, 0) && lt(A, B), eq(Q, 0)),
          implies(Positive && ge(A, B), ge(Q, 1) && le(Q, A)),
          implies(ge(B, 2) && ge(A, 0), le(2 * Q, A)),
          implies(Positive && le(A, -1), le(Q, -1) && ge(Q, A))};
}

static std::vector<Term> remainderLemmas(Term R, Term A, Term B) {
  if (B.isConstant())
    return {eq(R, A - B * divide(A, B))};
  Term Positive = ge(B, 1);
  return {implies(Positive, ge(R, 0) && lt(R, B)),
          implies(!Positive || (ge(A, 0) && lt(A, B)), eq(R, A)),
          implies(Positive && ge(A, B), le(R, A - B)),
          implies(Positive && ge(A, B) && lt(A, 2 * B), eq(R, A - B))};
}

/// The or of the operands is a + b - r, and has the sign bit of either.
static std::vector<Term> maskLemmas(Term R, Term A, Term B) {
  Term AIsNegative = le(A, -1), BIsNegative = le(B, -1);
  std::vector<Term> Facts{
      implies(!AIsNegative || BIsNegative, le(R, A)),
      implies(!BIsNegative || AIsNegative, le(R, B)),
      implies(!AIsNegative || !BIsNegative, ge(R, 0)),
      implies(AIsNegative || BIsNegative, le(A + B - R, -1))};
  Interval Both = A.range().hull(B.range());
  if (Both.Hi)
    Facts.push_back(le(A + B - R, Integer::powerOfTwo(Both.Hi->bits()) - 1));
  // x & -x is the lowest set bit.
  if ((A + B).isConstant() && (A + B).value().isZero())
    Facts.push_back(eq(A, 0) || ge(R, 1));
  return Facts;
}

static std::vector<Term> powerLemmas(Term Power, Term Exponent) {
  // The last two say when `1 << n` keeps its sign.
  return {implies(le(Exponent, 0), eq(Power, 1)),
          implies(le(Exponent, MaxExponent), ge(Power, Exponent + 1)),
          implies(le(Exponent, 30), le(Power, Integer::powerOfTwo(30))),
          implies(le(Exponent, 62), le(Power, Integer::powerOfTwo(62)))};
}

static Term computeLemmas(Term Atom) {
  TermContext &Terms = Atom.context();
  switch (Atom.op()) {
  case Op::Mul:
    return Terms.all(productLemmas(Atom, Atom.operand(0), Atom.operand(1)));
  case Op::Div:
    return Terms.all(quotientLemmas(Atom, Atom.operand(0), Atom.operand(1)));
  case Op::Mod:
    return Terms.all(remainderLemmas(Atom, Atom.operand(0), Atom.operand(1)));
  case Op::BitAnd:
    return Terms.all(maskLemmas(Atom, Atom.operand(0), Atom.operand(1)));
  case Op::PowerOfTwo:
    return Terms.all(powerLemmas(Atom, Atom.operand(0)));
  default:
    return Terms.truth(true);
  }
}

Term lemmasFor(Term Atom) {
  if (Atom->Lemmas.isNull())
    Atom->Lemmas = computeLemmas(Atom);
  return Atom->Lemmas;
}

/// With one operand at its value in the model, the operation is linear.
static void fixOperands(Model &Values, Term Atom, std::vector<Term> &Facts) {
  TermContext &Terms = Atom.context();
  Term A = Atom.operand(0), B = Atom.operands().back();
  Integer ValueA = Values[A], ValueB = Values[B];
  Integer Right = applyOperation(Atom.op(), ValueA, ValueB);
  if (Values[Atom] == Right)
    return;
  if (Atom.op() == Op::PowerOfTwo) {
    Facts.push_back(implies(le(A, ValueA), le(Atom, Right)) &&
                    implies(ge(A, ValueA), ge(Atom, Right)));
    return;
  }
  Facts.push_back(implies(eq(A, ValueA) && eq(B, ValueB), eq(Atom, Right)));
  Facts.push_back(implies(
      eq(B, ValueB), eq(Atom, rebuild(Atom, {A, Terms.constant(ValueB)}))));
  if (Atom.op() == Op::Mul || Atom.op() == Op::BitAnd)
    Facts.push_back(implies(
        eq(A, ValueA), eq(Atom, rebuild(Atom, {Terms.constant(ValueA), B}))));
  if (Atom.op() != Op::Mul)
    return;
  // The product lies on one side of its tangent plane in each quadrant.
  Term Plane = ValueB * A + ValueA * B - Right;
  Term Above =
      (ge(A, ValueA) && ge(B, ValueB)) || (le(A, ValueA) && le(B, ValueB));
  Facts.push_back(ite(Above, ge(Atom, Plane), le(Atom, Plane)));
}

std::vector<Term> lemmasAgainst(Model &Values, const std::vector<Term> &Atoms) {
  std::vector<Term> Facts;
  std::map<std::pair<Term, Integer>, Term> Applications;
  for (Term Atom : Atoms) {
    if (Atom.isSymbol() || Atom.op() == Op::Ite)
      continue;
    if (Atom.op() != Op::Apply) {
      fixOperands(Values, Atom, Facts);
      continue;
    }
    Term Twin =
        Applications
            .try_emplace({Atom.operand(0), Values[Atom.operand(1)]}, Atom)
            .first->second;
    if (Values[Twin] != Values[Atom])
      Facts.push_back(
          implies(eq(Twin.operand(1), Atom.operand(1)), eq(Twin, Atom)));
  }
  return Facts;
}

} // namespace ant
