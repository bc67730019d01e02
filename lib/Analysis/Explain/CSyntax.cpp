//===- CSyntax.cpp - Terms as C expressions -------------------------------===//

#include "Explain/CSyntax.h"

#include "Explain/SourceValues.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/IR/InstIterator.h"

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

/// Text repeats what terms share, so a small term can be too long to write.
bool fitsIn(Term T, int &Parts) {
  if (--Parts < 0)
    return false;
  return T.op() == Op::Apply || all_of(T.operands(), [&](Term Operand) {
           return fitsIn(Operand, Parts);
         });
}

/// The summands in the order in which they are written. The constant has no
/// atom.
std::vector<std::pair<Term, Integer>> inOrder(const LinearForm &Form) {
  std::vector<std::pair<Term, Integer>> Parts;
  for (int Sign : {1, -1})
    copy_if(Form.Summands, std::back_inserter(Parts),
            [&](const auto &Part) { return Part.second.sign() == Sign; });
  bool HasPositive = !Parts.empty() && Parts[0].second.sign() > 0;
  if (Parts.empty() || !Form.Constant.isZero())
    Parts.emplace(!HasPositive && Form.Constant.sign() > 0 ? Parts.begin()
                                                           : Parts.end(),
                  Term(), Form.Constant);
  return Parts;
}

/// Finds when C computes a text without casts as the integers do: no conversion
/// changes a value, and no result leaves its type.
class Conversions {
public:
  explicit Conversions(SourceNames &Names)
      : Harmless(Names.Model.Terms.truth(true)), Names(Names) {}

  /// For the two operands of one operator.
  CType between(Term A, Term B) {
    CType Both = typeOf(LinearForm(A)).with(typeOf(LinearForm(B)));
    keep({A, B}, Both);
    return Both;
  }

  Term Harmless;

private:
  void keep(ArrayRef<Term> Values, CType Type) {
    for (Term Value : Values)
      Harmless = Harmless && within(Value, Type.range());
  }
  CType typeOf(Term Atom) {
    if (Atom.isSymbol() || Atom.op() == Op::Apply)
      return {Names.symbol(Atom).Bits, Names.symbol(Atom).Signed};
    if (Atom.op() == Op::Ite || Atom.op() == Op::PowerOfTwo) {
      Harmless = Atom.context().truth(false);
      return {};
    }
    CType Type = between(Atom.operand(0), Atom.operand(1));
    keep(Atom, Type);
    return Type;
  }
  CType typeOf(const LinearForm &Form) {
    TermContext &Terms = Names.Model.Terms;
    CType Type;
    Term Sum = Terms.constant(0);
    bool IsFirst = true;
    for (const auto &[Atom, Factor] : inOrder(Form)) {
      CType Own = CType::of(abs(Factor));
      Term Part = Terms.constant(abs(Factor));
      if (!Atom.isNull()) {
        Own = Own.with(typeOf(Atom));
        Part = Part * Atom;
        keep({Atom, Part}, Own);
      }
      // A leading minus binds more tightly than a division.
      if (std::exchange(IsFirst, false) && Factor.sign() < 0 && !Own.Signed)
        Harmless = Terms.truth(false);
      Type = Type.with(Own);
      Term Next = Factor.sign() < 0 ? Sum - Part : Sum + Part;
      keep({Sum, Part, Next}, Type);
      Sum = Next;
    }
    return Type;
  }

  SourceNames &Names;
};

enum class Audience : uint8_t { Reader, Compiler, Mathematician };

class Printer {
public:
  Printer(SourceNames &Names, Audience For,
          TermMap<std::string> *Invented = nullptr, Knowledge Knows = nullptr)
      : Names(Names), For(For), Invented(Invented), Knows(Knows) {}

  std::optional<std::string> print(Term T) {
    if (int Parts = 160; !fitsIn(T, Parts) || sizeOf({T}) > 120)
      return std::nullopt;
    if (!T.isFormula() && needsCast(T, !isPlain(LinearForm(T))) &&
        !isHarmless(T, T.context().constant(0)))
      chooseCast(T);
    std::string Text = T.isFormula() ? formula(T, false) : sum(LinearForm(T));
    // A mask or a shift brings parentheses, which it does not need alone.
    if (For == Audience::Compiler && !Failed &&
        (T.op() == Op::BitAnd || ((T.op() == Op::Mod || T.op() == Op::Div) &&
                                  !T.operand(0).range().atLeast(0))))
      Text = Text.substr(1, Text.size() - 2);
    return Failed ? std::nullopt : std::optional(Text);
  }

private:
  std::string fail() {
    Failed = true;
    return "";
  }
  /// Whether it is a constant or a leaf.
  static bool isPlain(const LinearForm &Form) {
    if (Form.Summands.empty())
      return true;
    const auto &[Atom, Coefficient] = Form.Summands.front();
    return Form.Summands.size() == 1 && Form.Constant.isZero() &&
           Coefficient == 1 && (Atom.isSymbol() || Atom.op() == Op::Apply);
  }
  std::string times(const std::string &Left, Term Right);
  std::string number(const Integer &Value);
  std::string leaf(Term Leaf);
  std::string factor(Term T);
  std::string atom(Term Atom);
  std::string sum(const LinearForm &Form);
  std::string side(const LinearForm &Form);
  bool needsCast(Term Left, bool HasArithmetic);
  bool isHarmless(Term Left, Term Right);
  void chooseCast(Term Left);
  bool isBits(Term Leaf) const;
  std::optional<std::string> bitTest(Term Value, const Integer &Wanted,
                                     const char *Equals);
  std::string divisibility(Term Remainder, const Integer &Wanted,
                           const char *Equals);
  std::optional<std::string> pointerRemainder(const LinearForm &Dividend,
                                              const Integer &Modulus);
  std::string comparison(Term Comparison, bool Negated);
  std::string formula(Term Formula, bool Nested);

  SourceNames &Names;
  Audience For;
  TermMap<std::string> *Invented;
  Knowledge Knows;
  /// Goes before each variable of the current comparison.
  std::string Cast;
  bool Failed = false;
};

} // namespace

std::string Printer::number(const Integer &Value) {
  size_t Bits = Value.bits();
  if (For == Audience::Mathematician)
    return Bits > 32 && Bits == Value.trailingZeros() + 1
               ? (Value.sign() < 0 ? "-2^" : "2^") + std::to_string(Bits - 1)
               : Value.str();
  if (Bits < 64)
    return Value.str();
  return For == Audience::Compiler && Value.sign() > 0 && Bits == 64
             ? Value.str() + "u"
             : fail();
}

std::string Printer::leaf(Term Leaf) {
  std::optional<Named> Name = Names.name(Leaf);
  if (Name && For == Audience::Compiler && Name->Compiles && Cast.empty() &&
      isScopedEnumeration(Name->Type))
    return "(" +
           builtinType(std::max(Names.symbol(Leaf).Bits, 32U),
                       Names.symbol(Leaf).Bits < 32 ||
                           Names.symbol(Leaf).Signed) +
           ")" + Name->Text;
  if (Name && (Name->Compiles || For != Audience::Compiler))
    return Cast + Name->Text;
  if (!Invented)
    return fail();
  return Invented->try_emplace(Leaf, "x" + std::to_string(Invented->size() + 1))
      .first->second;
}

std::string Printer::times(const std::string &Left, Term Right) {
  std::string Text = factor(Right);
  return Left + "*" +
         (StringRef(Text).starts_with("*") ? "(" + Text + ")" : Text);
}

std::string Printer::factor(Term T) {
  bool IsPlain =
      T.isSymbol() || T.op() == Op::Apply || T.op() == Op::Ite ||
      T.op() == Op::BitAnd ||
      (For == Audience::Compiler && (T.op() == Op::Div || T.op() == Op::Mod) &&
       !T.operand(0).range().atLeast(0)) ||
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
    return times(factor(A), B);
  case Op::BitAnd:
    return "(" + factor(A) + " & " + factor(B) + ")";
  case Op::PowerOfTwo:
    return For == Audience::Compiler ? fail() : "(1 << " + factor(A) + ")";
  default:
    break;
  }
  // C's division rounds down only what is not negative.
  bool IsQuotient = Atom.op() == Op::Div;
  if (For != Audience::Compiler ||
      (A.range().atLeast(0) && B.range().atLeast(1)))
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
  for (const auto &[Atom, Factor] : inOrder(Form)) {
    bool IsNegative = Factor.sign() < 0;
    Text += Text.empty() ? (IsNegative ? "-" : "") : IsNegative ? " - " : " + ";
    Text += Atom.isNull()      ? number(abs(Factor))
            : abs(Factor) == 1 ? atom(Atom)
                               : times(number(abs(Factor)), Atom);
  }
  return Text;
}

/// One side of a comparison.
std::string Printer::side(const LinearForm &Form) {
  std::string Text = sum(Form);
  if (Failed || !Cast.empty() || Form.Summands.empty() || !isPlain(Form))
    return Text;
  std::optional<Named> Name = Names.name(Form.Summands[0].first);
  return Name && Name->IsArithmetic ? Text.substr(1, Text.size() - 2) : Text;
}

/// Whether it brings a value that has outgrown \p Bits back, as after a signed
/// left shift.
static bool isWrap(Term Part, unsigned Bits) {
  return (Part.op() == Op::Mod || Part.op() == Op::Ite) &&
         any_of(drop_begin(Part.operands()), [&](Term Operand) {
           return !Operand.isFormula() &&
                  LinearForm(Operand).Constant.bits() > Bits;
         });
}

/// How many bits the largest part of \p T may need.
static size_t bitsNeeded(Term T) {
  size_t Needed = 0;
  visit({T}, [&](Term Part) {
    if (!Part.isFormula() && Part.range().isBounded())
      Needed =
          std::max({Needed, Part.range().Lo->bits(), Part.range().Hi->bits()});
    return Part.op() != Op::Apply;
  });
  return Needed;
}

/// Arithmetic is left in `int` where the operands are signed and that wide, as
/// the programmer's own is. Elsewhere it must not wrap or overflow.
bool Printer::needsCast(Term Left, bool HasArithmetic) {
  Cast.clear();
  if (For != Audience::Compiler)
    return false;
  unsigned Widest = 0;
  bool AnySigned = false, AnyUnsigned = false, AnyPointer = false;
  for (Term Leaf : leavesOf({Left})) {
    const Symbol &Info = Names.symbol(Leaf);
    AnySigned = AnySigned || Info.Signed;
    AnyUnsigned = AnyUnsigned || (!Info.Signed && Info.Bits >= 32);
    AnyPointer = AnyPointer || Info.IsPointer;
    Widest = std::max(Widest, Info.Bits);
  }
  bool UndoesWrap = false;
  visit({Left}, [&](Term Part) {
    UndoesWrap = UndoesWrap || (Widest >= 32 && isWrap(Part, Widest));
    return Part.op() != Op::Apply;
  });
  if (AnyPointer && (HasArithmetic || Left.operands().size() == 1))
    fail();
  return UndoesWrap || (AnyUnsigned && (HasArithmetic || AnySigned)) ||
         (HasArithmetic && Widest < 32 && bitsNeeded(Left) > 30);
}

bool Printer::isHarmless(Term Left, Term Right) {
  Conversions Made(Names);
  Made.between(Left, Right);
  return Made.Harmless.isTrue() ||
         (Knows && !Made.Harmless.isFalse() && Knows(Made.Harmless));
}

/// Nobody would write what needs more than 64 bits.
void Printer::chooseCast(Term Left) {
  Cast = bitsNeeded(Left) < 63 ? "(long long)" : fail();
}

/// Whether the code masks or shifts it.
bool Printer::isBits(Term Leaf) const {
  FunctionModel &Model = Names.Model;
  std::vector<Term> Origins = Names.originsOf(Leaf);
  if (Model.symbol(Origins[0]).Bits != Names.symbol(Leaf).Bits)
    return false;
  auto IsLeaf = [&](const Value *V) {
    Term Known = Model.knownTerm(V);
    if (!Known.isNull() && Model.ownerOf(Known))
      Known = Model.entry(Known);
    return !Known.isNull() && leavesOf({Known}) == Origins;
  };
  return any_of(instructions(Model.F), [&](const Instruction &I) {
    return I.getOpcode() == Instruction::And
               ? any_of(I.operand_values(), IsLeaf)
               : I.isShift() && IsLeaf(I.getOperand(0));
  });
}

/// If \p T is \p Kind by a power of two, the exponent; else 0.
static size_t shiftOf(Term T, Op Kind) {
  if (T.op() != Kind || !T.operand(1).isConstant())
    return 0;
  const Integer &Divisor = T.operand(1).value();
  return Divisor.bits() == Divisor.trailingZeros() + 1 ? Divisor.bits() - 1 : 0;
}

/// `(x & 0x30) == 0x10` for `x / 16 % 4 == 1`.
std::optional<std::string> Printer::bitTest(Term Value, const Integer &Wanted,
                                            const char *Equals) {
  size_t Width = shiftOf(Value, Op::Mod);
  if (For != Audience::Compiler || Width == 0)
    return std::nullopt;
  size_t Low = shiftOf(Value.operand(0), Op::Div);
  Term Whole = Low == 0 ? Value.operand(0) : Value.operand(0).operand(0);
  if (!isPlain(LinearForm(Whole)) || Names.symbol(Whole).IsPointer ||
      Width + Low > 63 || (Low == 0 && !isBits(Whole)))
    return std::nullopt;
  auto Shifted = [&](const Integer &Field) {
    int64_t Mask = *Field.toInt64() << Low;
    return Mask > 9 ? "0x" + utohexstr(Mask, /*LowerCase=*/true) : itostr(Mask);
  };
  Cast.clear();
  return "(" + leaf(Whole) + " & " + Shifted(Value.operand(1).value() - 1) +
         ")" + Equals + Shifted(Wanted);
}

/// The remainder of the distance between two pointers, counted in elements if
/// it can be.
std::optional<std::string> Printer::pointerRemainder(const LinearForm &Dividend,
                                                     const Integer &Modulus) {
  if (For == Audience::Mathematician || Dividend.Summands.size() != 2 ||
      !Dividend.Constant.isZero())
    return std::nullopt;
  auto [Near, NearFactor] = Dividend.Summands[0];
  auto [Far, FarFactor] = Dividend.Summands[1];
  if (!Names.symbol(Near).IsPointer || !Names.symbol(Far).IsPointer ||
      !floorMod(NearFactor + FarFactor, Modulus).isZero() ||
      gcd(NearFactor, Modulus) != 1)
    return std::nullopt;
  // Either order is right, but an end is mostly declared after its beginning.
  const auto *First = dyn_cast_or_null<Argument>(Names.symbol(Near).Source);
  const auto *Second = dyn_cast_or_null<Argument>(Names.symbol(Far).Source);
  if (First && Second && First->getArgNo() > Second->getArgNo())
    std::swap(Near, Far);
  auto ElementOf = [&](Term Pointer) {
    std::optional<Named> Name = Names.name(Pointer);
    return Name && hasTag(canonical(Name->Type), {dwarf::DW_TAG_pointer_type})
               ? canonical(baseOf(canonical(Name->Type)))
               : nullptr;
  };
  Integer Size =
      ElementOf(Near) == ElementOf(Far) ? bytesIn(ElementOf(Near)) : Integer(0);
  bool InElements = !Size.isZero() && floorMod(Modulus, Size).isZero();
  Cast = InElements ? "" : "(const char *)";
  return "(" + leaf(Far) + " - " + leaf(Near) + ") % " +
         number(InElements ? floorDiv(Modulus, Size) : Modulus);
}

/// It does not depend on signs, nor by a power of two on wrapping.
std::string Printer::divisibility(Term Remainder, const Integer &Wanted,
                                  const char *Equals) {
  const Integer &Modulus = Remainder.operand(1).value();
  Term Multiple = Remainder.operand(0) - Wanted;
  if (all_of(LinearForm(Multiple).Summands,
             [](const auto &Part) { return Part.second.sign() < 0; }))
    Multiple = -Multiple;
  LinearForm Dividend(Multiple);
  Dividend.Constant = floorMod(Dividend.Constant, Modulus);
  if (2 * Dividend.Constant >= Modulus)
    Dividend.Constant -= Modulus;
  if (std::optional<std::string> Text = pointerRemainder(Dividend, Modulus))
    return *Text + Equals + "0";
  Multiple = Remainder.context().sum(Dividend);
  bool IgnoresWraps = shiftOf(Remainder, Op::Mod) != 0 &&
                      Modulus.bits() <= 31 && Multiple.depth() <= 1;
  if (needsCast(Multiple, Multiple.op() != Op::Variable) && !IgnoresWraps &&
      !isHarmless(Multiple, Remainder.operand(1)))
    chooseCast(Multiple);
  return factor(Multiple) + " % " + number(Modulus) + Equals + "0";
}

std::string Printer::comparison(Term Comparison, bool Negated) {
  TermContext &Terms = Comparison.context();
  Term Value = Comparison.operand(0);
  Integer Bound = Comparison.value();
  bool IsEquality = Comparison.op() == Op::Eq;
  const char *Equals = Negated ? " != " : " == ";
  bool TestsZero = Bound.isZero() && (IsEquality || Value.range().atLeast(0));
  if (IsEquality || TestsZero)
    if (std::optional<std::string> Text = bitTest(Value, Bound, Equals))
      return *Text;
  if (IsEquality && Value.op() == Op::Mod && Value.operand(1).isConstant())
    return divisibility(Value, Bound, Equals);
  if (For == Audience::Compiler && TestsZero && isPlain(LinearForm(Value))) {
    Cast.clear();
    if (std::optional<Named> Name = Names.name(Value);
        Name && isBoolean(Name->Type))
      return (Negated ? "" : "!") + leaf(Value);
    IsEquality |= !Negated || Names.symbol(Value).IsPointer || isBits(Value);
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
  if (needsCast(Value, !isPlain(Left) || !isPlain(Right)) &&
      !isHarmless(Terms.sum(Left), Terms.sum(Right))) {
    // Where `a >= b` is known, `a - b <= 1` is right and `a <= b + 1` is not.
    Term Limit = Terms.constant(Bound);
    if (isHarmless(Value, Limit))
      return sum(LinearForm(Value)) + Sign + number(Bound);
    static constexpr StringLiteral Mirrors[][2] = {
        {" <= ", " >= "}, {" >= ", " <= "}, {" < ", " > "}, {" > ", " < "}};
    if (isHarmless(-Value, -Limit)) {
      const auto *Mirror =
          find_if(Mirrors, [&](const auto &Pair) { return Pair[0] == Sign; });
      return sum(LinearForm(-Value)) +
             (IsEquality ? Sign : (*Mirror)[1].data()) + number(-Bound);
    }
    chooseCast(Value);
  }
  std::string Text = side(Left);
  if (StringRef Container = Text;
      isPlain(LinearForm(Value)) && Comparison.value().isZero() &&
      Names.symbol(Value).Kind != Origin::CallResult &&
      Container.consume_back("size()"))
    return (Negated ? "!" : "") + Container.str() + "empty()";
  return Text + Sign + side(Right);
}

std::string Printer::formula(Term Formula, bool Nested) {
  bool Negated = Formula.op() == Op::Not;
  Term Atom = Negated ? Formula.operand(0) : Formula;
  if (Atom.isComparison())
    return comparison(Atom, Negated);
  if (Atom.isTrue())
    return Negated ? "0" : "1";
  if (Atom.op() == Op::Flag)
    return (Negated ? "!" : "") + leaf(Atom);
  std::string Text;
  for (Term Operand : Atom.operands())
    Text += (Text.empty() ? ""
             : Negated    ? " || "
                          : " && ") +
            formula(Negated ? !Operand : Operand, true);
  return Nested ? "(" + Text + ")" : Text;
}

std::optional<std::string> toC(SourceNames &Names, Term T) {
  return Printer(Names, Audience::Reader).print(unwrapped(Names.split({T})[0]));
}

std::optional<std::string> toExactC(SourceNames &Names, Term T,
                                    Knowledge Knows) {
  return Printer(Names, Audience::Compiler, nullptr, Knows).print(T);
}

static std::optional<std::string> nestedText(SourceNames &Names, Term Formula,
                                             ArrayRef<Term> Leading,
                                             int &Parts) {
  bool Negated = Formula.op() == Op::Not;
  Term Atom = Negated ? Formula.operand(0) : Formula;
  if (--Parts < 0)
    return std::nullopt;
  if (Atom.op() != Op::And)
    return toExactC(Names, Formula);
  std::string First, Plain, Nested;
  const char *Connective = Negated ? " || " : " && ";
  for (Term Operand : Atom.operands()) {
    Term Part = Negated ? !Operand : Operand;
    std::optional<std::string> Text = nestedText(Names, Part, {}, Parts);
    if (!Text)
      return Text;
    if (Operand.op() == Op::Not && Operand.operand(0).op() == Op::And)
      Nested += Connective + ("(" + *Text + ")");
    else
      (is_contained(Leading, Part) ? First : Plain) += Connective + *Text;
  }
  return (First + Plain + Nested).substr(4);
}

std::optional<std::string> toExactFormula(SourceNames &Names, Term Formula,
                                          ArrayRef<Term> Leading) {
  int Parts = 2000;
  return nestedText(Names, Formula, Leading, Parts);
}

std::optional<std::string> toMathematics(SourceNames &Names, Term T,
                                         TermMap<std::string> &Invented) {
  return Printer(Names, Audience::Mathematician, &Invented).print(T);
}

} // namespace ant
