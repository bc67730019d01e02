//===- TermArithmetic.cpp - The normal form of integer terms --------------===//

#include "TermDrafts.h"

namespace ant {

static Term makeAtom(Op Kind, std::initializer_list<Term> Operands,
                     Interval Range) {
  TermContext &Context = Operands.begin()->context();
  if (Range.isBounded() && *Range.Lo == *Range.Hi)
    return Context.constant(*Range.Lo);
  Context.draft(Kind).Operands = Operands;
  Term Known = Context.findDraft();
  return Known.isNull() ? Context.shareDraft(std::move(Range)) : Known;
}

Term TermContext::constant(const Integer &Value) {
  draft(Op::Constant).Value = Value;
  Term Known = findDraft();
  return Known.isNull() ? shareDraft(Interval::point(Value)) : Known;
}

TermNode &draftSum(Term A, Term B, const Integer &Factor) {
  TermNode &Draft = A.context().draft(Op::Sum);
  auto Length = [](Term T) -> size_t {
    return T.isNull() ? 0 : T.op() <= Op::Sum ? T.operands().size() : 1;
  };
  auto AtomAt = [](Term T, size_t I) {
    return T.op() == Op::Sum ? T.operand(I) : T;
  };
  auto FactorAt = [](Term T, size_t I) {
    return T.op() == Op::Sum ? T->Coefficients[I] : Integer(1);
  };
  // An atom's value() is zero.
  Draft.Value = B.isNull() ? A.value() : A.value() + B.value() * Factor;
  for (size_t I = 0, J = 0, Left = Length(A), Right = Length(B);
       I < Left || J < Right;) {
    Term Atom = J == Right  ? AtomAt(A, I)
                : I == Left ? AtomAt(B, J)
                            : std::min(AtomAt(A, I), AtomAt(B, J));
    Integer Total = I < Left && AtomAt(A, I) == Atom ? FactorAt(A, I++) : 0;
    if (J < Right && AtomAt(B, J) == Atom)
      Total += FactorAt(B, J++) * Factor;
    if (Total.isZero())
      continue;
    Draft.Operands.push_back(Atom);
    Draft.Coefficients.push_back(std::move(Total));
  }
  return Draft;
}

Term shareSum(TermContext &Context, const TermNode &Draft) {
  if (Draft.Operands.empty())
    return Context.constant(Integer(Draft.Value));
  if (Draft.Operands.size() == 1 && Draft.Value.isZero() &&
      Draft.Coefficients[0] == 1)
    return Draft.Operands[0];
  if (Term Known = Context.findDraft(); !Known.isNull())
    return Known;
  Interval Range = Interval::point(Draft.Value);
  auto Add = [](std::optional<Integer> &End, const std::optional<Integer> &Part,
                const Integer &Factor) {
    if (!End || !Part)
      End.reset();
    else if (Factor == 1)
      *End += *Part;
    else
      *End += *Part * Factor;
  };
  for (size_t I = 0; I < Draft.Operands.size(); ++I) {
    const Interval &Part = Draft.Operands[I].range();
    const Integer &Factor = Draft.Coefficients[I];
    Add(Range.Lo, Factor.sign() > 0 ? Part.Lo : Part.Hi, Factor);
    Add(Range.Hi, Factor.sign() > 0 ? Part.Hi : Part.Lo, Factor);
  }
  return Context.shareDraft(std::move(Range));
}

Term TermContext::sum(const LinearForm &Form) {
  draft(Op::Sum).Value = Form.Constant;
  for (const auto &[Atom, Coefficient] : Form.Summands) {
    Draft.Operands.push_back(Atom);
    Draft.Coefficients.push_back(Coefficient);
  }
  return shareSum(*this, Draft);
}

static Term combine(Term A, Term B, const Integer &Factor) {
  return shareSum(A.context(), draftSum(A, B, Factor));
}

Term operator+(Term A, Term B) { return combine(A, B, 1); }
Term operator-(Term A, Term B) { return combine(A, B, -1); }
Term operator-(Term A) { return Integer(-1) * A; }
Term operator-(Term A, const Integer &B) { return A + -B; }

Term operator+(Term A, const Integer &B) {
  if (B.isZero())
    return A;
  TermNode &Draft = draftSum(A);
  Draft.Value += B;
  return shareSum(A.context(), Draft);
}

Term operator*(const Integer &A, Term B) {
  if (A == 1)
    return B;
  if (A.isZero())
    return B.context().constant(0);
  TermNode &Draft = draftSum(B);
  Draft.Value *= A;
  for (Integer &Coefficient : Draft.Coefficients)
    Coefficient *= A;
  return shareSum(B.context(), Draft);
}

static bool choosesConstants(Term T) {
  return T.op() == Op::Ite && T.operand(1).isConstant() &&
         T.operand(2).isConstant();
}

Term operator*(Term A, Term B) {
  if (A.isConstant() && A.value().bits() <= MaxFactorBits)
    return A.value() * B;
  if (B.isConstant() && B.value().bits() <= MaxFactorBits)
    return B.value() * A;
  if (choosesConstants(B))
    std::swap(A, B);
  if (choosesConstants(A))
    return ite(A.operand(0), A.operand(1) * B, A.operand(2) * B);
  Interval Range = A.range() * B.range();
  for (std::optional<Integer> *End : {&Range.Lo, &Range.Hi})
    if (*End && (*End)->bits() > MaxFactorBits)
      End->reset();
  if (A == B)
    Range = Range.meet({0, std::nullopt});
  return makeAtom(Op::Mul, {std::min(A, B), std::max(A, B)}, Range);
}

/// Writes \p T as Divisor * first + second, moving into the first what the
/// divisor divides.
static std::pair<Term, Term> splitMultiples(Term T, const Integer &Divisor) {
  LinearForm Form(T), Quotient, Rest;
  Quotient.Constant = floorDiv(Form.Constant, Divisor);
  Rest.Constant = floorMod(Form.Constant, Divisor);
  for (const auto &[Atom, Coefficient] : Form.Summands) {
    if (floorMod(Coefficient, Divisor).isZero())
      Quotient.Summands.emplace_back(Atom, floorDiv(Coefficient, Divisor));
    else
      Rest.Summands.emplace_back(Atom, Coefficient);
  }
  return {T.context().sum(Quotient), T.context().sum(Rest)};
}

static Interval quotientRange(const Interval &Range, const Integer &Divisor) {
  Interval Result;
  if (Range.Lo)
    Result.Lo = floorDiv(*Range.Lo, Divisor);
  if (Range.Hi)
    Result.Hi = floorDiv(*Range.Hi, Divisor);
  return Result;
}

Term divide(Term A, const Integer &B) {
  TermContext &Context = A.context();
  if (B.sign() <= 0)
    return Context.constant(0);
  auto [Quotient, Rest] = splitMultiples(A, B);
  if (Rest.op() == Op::Div && Rest.operand(1).isConstant())
    return Quotient + divide(Rest.operand(0), B * Rest.operand(1).value());
  return Quotient + makeAtom(Op::Div, {Rest, Context.constant(B)},
                             quotientRange(Rest.range(), B));
}

/// A term congruent to \p T, without the parts that are multiples of the
/// modulus whatever their operands.
static Term dropMultiples(Term T, const Integer &Modulus) {
  auto Divides = [&](const Integer &N) {
    return floorMod(N, Modulus).isZero();
  };
  LinearForm Form(T), Result;
  Result.Constant = Form.Constant;
  for (const auto &[Atom, Coefficient] : Form.Summands) {
    Term Congruent = Atom;
    if ((Atom.op() == Op::Mod && Atom.operand(1).isConstant() &&
         Divides(Atom.operand(1).value() * Coefficient)))
      Congruent = Atom.operand(0);
    else if (choosesConstants(Atom) &&
             Divides((Atom.operand(1).value() - Atom.operand(2).value()) *
                     Coefficient))
      Congruent = Atom.operand(1);
    Result.add(LinearForm(Congruent), Coefficient);
  }
  return splitMultiples(T.context().sum(Result), Modulus).second;
}

Term modulo(Term A, const Integer &B) {
  if (B.sign() <= 0 || Interval{0, B - 1}.contains(A.range()))
    return A;
  Term Rest = dropMultiples(A, B);
  Interval Quotient = quotientRange(Rest.range(), B);
  if (Quotient.isBounded() && *Quotient.Lo == *Quotient.Hi)
    return Rest - B * *Quotient.Lo;
  return makeAtom(Op::Mod, {Rest, A.context().constant(B)}, {0, B - 1});
}

Term divide(Term A, Term B) {
  if (B.isConstant())
    return divide(A, B.value());
  return makeAtom(Op::Div, {A, B}, A.range().hull(Interval::point(0)));
}

Term modulo(Term A, Term B) {
  if (B.isConstant())
    return modulo(A, B.value());
  Interval Range{0, std::nullopt};
  if (B.range().Hi)
    Range.Hi = std::max(*B.range().Hi - 1, Integer(0));
  if (!B.range().atLeast(1))
    Range = Range.hull(A.range());
  if (A.range().atLeast(0))
    Range = Range.meet({0, A.range().Hi});
  return makeAtom(Op::Mod, {A, B}, Range);
}

/// A mask of at most two runs of ones is a difference of remainders. Null for
/// any other.
static Term maskByRemainders(Term A, Integer Mask) {
  if (Mask.sign() < 0) {
    Term Cleared = maskByRemainders(A, -Mask - 1);
    return Cleared.isNull() ? Cleared : A - Cleared;
  }
  Term Result = A.context().constant(0);
  for (int Runs = 0; !Mask.isZero(); ++Runs) {
    if (Runs == 2)
      return {};
    Integer Low = Integer::powerOfTwo(Mask.trailingZeros());
    Integer High = Integer::powerOfTwo((Mask + Low).trailingZeros());
    Result = Result + Low * modulo(divide(A, Low), floorDiv(High, Low));
    Mask -= High - Low;
  }
  return Result;
}

/// Whether \p Low fits below the lowest bit that \p High can have set.
static bool fitsBelow(Term Low, Term High) {
  if (!Low.range().atLeast(0) || !Low.range().Hi)
    return false;
  Term Rest = dropMultiples(High, Integer::powerOfTwo(Low.range().Hi->bits()));
  return Rest.isConstant() && Rest.value().isZero();
}

Term bitAnd(Term A, Term B) {
  TermContext &Context = A.context();
  if (A.isConstant() && B.isConstant())
    return Context.constant(A.value() & B.value());
  if (A == B)
    return A;
  if (fitsBelow(A, B) || fitsBelow(B, A))
    return Context.constant(0);
  if (choosesConstants(B))
    std::swap(A, B);
  if (choosesConstants(A))
    return ite(A.operand(0), bitAnd(A.operand(1), B), bitAnd(A.operand(2), B));
  if (A.isConstant())
    std::swap(A, B);
  if (B.isConstant())
    if (Term Masked = maskByRemainders(A, B.value()); !Masked.isNull())
      return Masked;
  Interval Range;
  for (Term Operand : {A, B})
    if (Operand.range().atLeast(0))
      Range = Range.meet({0, Operand.range().Hi});
  return makeAtom(Op::BitAnd, {std::min(A, B), std::max(A, B)}, Range);
}

Term powerOfTwo(Term Exponent) {
  auto Power = [](const Integer &Value) {
    return Integer::powerOfTwo(
        *std::clamp(Value, Integer(0), Integer(MaxExponent)).toInt64());
  };
  const Interval &Range = Exponent.range();
  return makeAtom(
      Op::PowerOfTwo, {Exponent},
      {Power(Range.Lo.value_or(0)), Power(Range.Hi.value_or(MaxExponent))});
}

Term applyFunction(Term Function, Term Argument) {
  return makeAtom(Op::Apply, {Function, Argument}, Function.range());
}

/// The branch of \p T that is taken when \p Condition is \p Holds.
static Term assuming(Term T, Term Condition, bool Holds) {
  if (T.op() == Op::Ite && T.operand(0) == Condition)
    return T.operand(Holds ? 1 : 2);
  return T;
}

Term ite(Term Condition, Term Then, Term Else) {
  if (Condition.op() == Op::Not)
    return ite(Condition.operand(0), Else, Then);
  if (Condition.isTrue() || Then == Else)
    return Then;
  if (Then.isFormula()) {
    if (Then.isTrue())
      return Condition || Else;
    if (Else.isTrue())
      return !Condition || Then;
    return (Condition && Then) || (!Condition && Else);
  }
  Then = assuming(Then, Condition, true);
  Else = assuming(Else, Condition, false);
  if (Then == Else)
    return Then;

  // What both branches share moves out, so that `c ? x + 1 : x + 2` shows as x
  // plus something between 1 and 2.
  LinearForm ThenForm(Then), ElseForm(Else), Shared;
  for (const auto &Summand : ThenForm.Summands)
    if (ElseForm.coefficient(Summand.first) == Summand.second)
      Shared.Summands.push_back(Summand);
  if (!Shared.Summands.empty()) {
    Term Common = Then.context().sum(Shared);
    return Common + ite(Condition, Then - Common, Else - Common);
  }
  return makeAtom(Op::Ite, {Condition, Then, Else},
                  Then.range().hull(Else.range()));
}

} // namespace ant
