//===- CSyntax.cpp - Terms as C expressions -------------------------------===//

#include "CSyntax.h"

#include "LoopFacts.h"

using namespace llvm;

namespace ant {

std::string builtinType(unsigned Bits, bool Signed) {
  std::string Name = Bits <= 8    ? "char"
                     : Bits <= 16 ? "short"
                     : Bits <= 32 ? "int"
                     : Bits <= 64 ? "long long"
                                  : "__int128";
  return (!Signed ? "unsigned " : Bits <= 8 ? "signed " : "") + Name;
}

namespace {

class Printer {
public:
  Printer(SourceNames &Names, const TermMap<Term> *Declared)
      : Names(Names), Declared(Declared) {}

  std::optional<std::string> print(Term T) {
    if (sizeOf({T}) > 120)
      return std::nullopt;
    std::string Text = T.isFormula() ? formula(T, false) : sum(LinearForm(T));
    return Failed ? std::nullopt : std::optional(Text);
  }

private:
  std::string fail() {
    Failed = true;
    return "";
  }
  Term original(Term Leaf) const {
    return Declared && Declared->count(Leaf) ? Declared->at(Leaf) : Leaf;
  }
  const Symbol &symbol(Term Leaf) const {
    return Names.Model.symbol(original(Leaf));
  }
  std::string number(const Integer &Value);
  std::string leaf(Term Leaf);
  std::string factor(Term T);
  std::string atom(Term Atom);
  std::string sum(const LinearForm &Form);
  void chooseCast(Term Left, bool HasArithmetic);
  std::string comparison(Term Comparison, bool Negated);
  std::string formula(Term Formula, bool Nested);

  SourceNames &Names;
  /// Null if the text is only for a reader.
  const TermMap<Term> *Declared;
  /// Goes before each variable of the current comparison.
  std::string Cast;
  bool Failed = false;
};

} // namespace

std::string Printer::number(const Integer &Value) {
  if (!Declared || abs(Value).bits() < 64)
    return Value.str();
  return Value.sign() > 0 && Value.bits() == 64 ? Value.str() + "u" : fail();
}

std::string Printer::leaf(Term Leaf) {
  std::optional<Named> Name = Names.name(original(Leaf));
  if (Name)
    return Cast + Name->Text;
  return fail();
}

std::string Printer::factor(Term T) {
  bool IsPlain = T.isSymbol() || T.op() == Op::Apply || T.op() == Op::Ite ||
                 T.op() == Op::BitAnd ||
                 (T.isConstant() && T.value().sign() >= 0);
  std::string Text = sum(LinearForm(T));
  return IsPlain ? Text : "(" + Text + ")";
}

std::string Printer::atom(Term Atom) {
  if (Atom.isSymbol() || Atom.op() == Op::Apply)
    return leaf(Atom);
  Term A = Atom.operand(0), B = Atom.operands().back();
  switch (Atom.op()) {
  case Op::Ite: {
    std::string Outer = Cast, Test = formula(A, true);
    Cast = Outer;
    return "(" + Test + " ? " + sum(LinearForm(Atom.operand(1))) + " : " +
           sum(LinearForm(B)) + ")";
  }
  case Op::Mul:
    return factor(A) + "*" + factor(B);
  case Op::BitAnd:
    return "(" + factor(A) + " & " + factor(B) + ")";
  case Op::PowerOfTwo:
    return Declared ? fail() : "(1 << " + factor(A) + ")";
  default:
    break;
  }
  // C's division rounds down only what is not negative.
  bool IsQuotient = Atom.op() == Op::Div;
  if (!Declared || (A.range().atLeast(0) && B.range().atLeast(1)))
    return factor(A) + (IsQuotient ? " / " : " % ") + factor(B);
  if (!B.isConstant() || B.value().bits() != B.value().trailingZeros() + 1 ||
      (IsQuotient && B.value().bits() > 31))
    return fail();
  return "(" + factor(A) +
         (IsQuotient ? " >> " + std::to_string(B.value().trailingZeros())
                     : " & " + number(B.value() - 1)) +
         ")";
}

std::string Printer::sum(const LinearForm &Form) {
  std::string Text;
  auto Append = [&](int Sign, const std::string &Part) {
    Text += Text.empty() ? (Sign < 0 ? "-" : "") : Sign < 0 ? " - " : " + ";
    Text += Part;
  };
  bool OnlyNegative =
      all_of(Form.Summands, [](auto &S) { return S.second.sign() < 0; });
  bool ConstantFirst =
      Form.Summands.empty() || (OnlyNegative && Form.Constant.sign() > 0);
  if (ConstantFirst)
    Append(Form.Constant.sign(), number(abs(Form.Constant)));
  for (int Sign : {1, -1})
    for (const auto &[Atom, Coefficient] : Form.Summands)
      if (Coefficient.sign() == Sign)
        Append(Sign, abs(Coefficient) == 1
                         ? atom(Atom)
                         : number(abs(Coefficient)) + "*" + factor(Atom));
  if (!ConstantFirst && !Form.Constant.isZero())
    Append(Form.Constant.sign(), number(abs(Form.Constant)));
  return Text;
}

/// Arithmetic is left in `int` where the operands are signed and that wide, as
/// the programmer's own is. Elsewhere it must not wrap or overflow.
void Printer::chooseCast(Term Left, bool HasArithmetic) {
  Cast.clear();
  if (!Declared)
    return;
  unsigned Unsigned = 0, Widest = 0;
  bool AnySigned = false, AnyPointer = false;
  for (Term Leaf : leavesOf({Left})) {
    const Symbol &Info = symbol(Leaf);
    bool Signed = Declared->count(Leaf) ? !Info.Signed : Info.Signed;
    AnySigned = AnySigned || Signed;
    AnyPointer = AnyPointer || Info.IsPointer;
    Widest = std::max(Widest, Info.Bits);
    if (!Signed && Info.Bits >= 32)
      Unsigned = std::max(Unsigned, Info.Bits);
  }
  size_t Needed = 0;
  visit({Left}, [&](Term Part) {
    if (!Part.isFormula() && Part.range().isBounded())
      Needed =
          std::max({Needed, Part.range().Lo->bits(), Part.range().Hi->bits()});
    return Part.op() != Op::Apply;
  });
  if (AnyPointer && (HasArithmetic || Left.operands().size() == 1))
    fail();
  bool Wraps = Unsigned != 0 && (HasArithmetic || AnySigned);
  if (Wraps || (HasArithmetic && Widest < 32 && Needed > 30))
    Cast = Needed < 63 ? "(long long)" : Needed < 127 ? "(__int128)" : fail();
}

std::string Printer::comparison(Term Comparison, bool Negated) {
  Term Value = Comparison.operand(0);
  Integer Bound = Comparison.value();
  bool IsEquality = Comparison.op() == Op::Eq;
  const char *Equals = Negated ? " != " : " == ";
  if (IsEquality && Value.op() == Op::Mod && Value.operand(1).isConstant()) {
    // Divisibility does not depend on signs, nor by a power of two on wrapping.
    const Integer &Modulus = Value.operand(1).value();
    LinearForm Dividend(Value.operand(0));
    Dividend.Constant = floorMod(Dividend.Constant - Bound, Modulus);
    if (2 * Dividend.Constant >= Modulus)
      Dividend.Constant -= Modulus;
    Term Multiple = Value.context().sum(Dividend);
    chooseCast(Multiple, Multiple.op() != Op::Variable);
    if (Modulus.bits() == Modulus.trailingZeros() + 1 && Modulus.bits() <= 31 &&
        Multiple.depth() <= 1)
      Cast.clear();
    return factor(Multiple) + " % " + number(Modulus) + Equals + "0";
  }

  // Left compared with Right + Bound; a lower bound is `>`.
  LinearForm Left, Right;
  for (const auto &[Atom, Coefficient] : LinearForm(Value).Summands)
    (Coefficient.sign() > 0 ? Left : Right)
        .Summands.emplace_back(Atom, abs(Coefficient));
  const char *Sign = IsEquality ? Equals : Negated ? " > " : " <= ";
  if (!IsEquality && (Bound == -1 || (Negated && Bound.sign() < 0))) {
    Sign = Negated ? " >= " : " < ";
    Bound += 1;
  }
  if (Right.Summands.empty() || Bound.sign() > 0)
    Right.Constant = Bound;
  else
    Left.Constant = -Bound;
  auto IsPlain = [](const LinearForm &Side) {
    return Side.Summands.empty() ||
           (Side.Summands.size() == 1 && Side.Constant.isZero() &&
            Side.Summands[0].second == 1 &&
            leavesOf({Side.Summands[0].first}) ==
                std::vector{Side.Summands[0].first});
  };
  chooseCast(Value, !IsPlain(Left) || !IsPlain(Right));
  return sum(Left) + Sign + sum(Right);
}

std::string Printer::formula(Term Formula, bool Nested) {
  bool Negated = Formula.op() == Op::Not;
  Term Atom = Negated ? Formula.operand(0) : Formula;
  if (Atom.isComparison())
    return comparison(Atom, Negated);
  if (Atom.isTrue())
    return Negated ? "0" : "1";
  if (Atom.op() == Op::Flag)
    return fail();
  std::string Text;
  for (Term Operand : Atom.operands())
    Text += (Text.empty() ? ""
             : Negated    ? " || "
                          : " && ") +
            formula(Negated ? !Operand : Operand, true);
  return Nested ? "(" + Text + ")" : Text;
}

std::optional<std::string> toC(SourceNames &Names, Term T) {
  return Printer(Names, nullptr).print(T);
}

std::optional<std::string> toExactC(SourceNames &Names, Term Formula,
                                    const TermMap<Term> &Declared) {
  return Printer(Names, &Declared).print(Formula);
}

} // namespace ant
