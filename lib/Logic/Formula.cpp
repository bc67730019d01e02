//===- Formula.cpp - And/or trees of linear atoms -------------------------===//

#include "ant/Logic/Formula.h"

#include <algorithm>
#include <string_view>

namespace ant {

static bool satisfies(int Sign, Relation Rel) {
  switch (Rel) {
  case Relation::Greater:
    return Sign > 0;
  case Relation::GreaterEqual:
    return Sign >= 0;
  case Relation::Equal:
    return Sign == 0;
  case Relation::NotEqual:
    break;
  }
  return Sign != 0;
}

static bool isSymmetric(Relation Rel) {
  return Rel == Relation::Equal || Rel == Relation::NotEqual;
}

static int leadingSign(const LinearAtom &Atom) {
  for (const Integer &Coefficient : Atom.Coefficients)
    if (!Coefficient.isZero())
      return Coefficient.sign();
  return 0;
}

static void divide(LinearAtom &Atom, const Integer &Divisor) {
  for (Integer &Coefficient : Atom.Coefficients)
    Coefficient = truncDiv(Coefficient, Divisor);
  Atom.Constant = truncDiv(Atom.Constant, Divisor);
}

LinearAtom LinearAtom::fromRow(std::vector<Integer> Row, Relation Rel) {
  Integer Constant = std::move(Row.back());
  Row.pop_back();
  return {std::move(Row), std::move(Constant), Rel};
}

std::vector<Integer> LinearAtom::row() const {
  std::vector<Integer> Row;
  Row.reserve(Coefficients.size() + 1);
  Row = Coefficients;
  Row.push_back(Constant);
  return Row;
}

Formula::Formula(LinearAtom Value) : Tag(Kind::Atom) {
  int Sign = leadingSign(Value);
  if (Sign == 0) {
    Tag =
        satisfies(Value.Constant.sign(), Value.Rel) ? Kind::True : Kind::False;
    return;
  }
  Integer Common = abs(Value.Constant);
  for (const Integer &Coefficient : Value.Coefficients)
    if (Common != 1)
      Common = gcd(Common, Coefficient);
  if (Sign < 0 && isSymmetric(Value.Rel))
    Common = -Common;
  if (Common != 1)
    divide(Value, Common);
  Leaf = std::move(Value);
}

Formula Formula::join(Kind Connective, std::vector<Formula> Operands) {
  bool Neutral = Connective == Kind::And;
  Formula Result;
  Result.Tag = Connective;
  Result.Children.reserve(Operands.size());
  auto Add = [&Kept = Result.Children](Formula &Operand) {
    if (std::find(Kept.begin(), Kept.end(), Operand) == Kept.end())
      Kept.push_back(std::move(Operand));
  };
  for (Formula &Operand : Operands) {
    if (Operand.isTrue() || Operand.isFalse()) {
      if (Operand.isTrue() != Neutral)
        return Formula(!Neutral);
    } else if (Operand.Tag == Connective) {
      std::for_each(Operand.Children.begin(), Operand.Children.end(), Add);
    } else {
      Add(Operand);
    }
  }
  if (Result.Children.empty())
    return Formula(Neutral);
  if (Result.Children.size() == 1)
    return std::move(Result.Children.front());
  return Result;
}

Formula Formula::all(std::vector<Formula> Operands) {
  return join(Kind::And, std::move(Operands));
}

Formula Formula::any(std::vector<Formula> Operands) {
  return join(Kind::Or, std::move(Operands));
}

Formula Formula::operator!() const {
  if (isTrue() || isFalse())
    return Formula(isFalse());
  Formula Result;
  if (Tag != Kind::Atom) {
    Result.Tag = Tag == Kind::And ? Kind::Or : Kind::And;
    for (const Formula &Child : Children)
      Result.Children.push_back(!Child);
    return Result;
  }
  Result = *this;
  Relation &Rel = Result.Leaf.Rel;
  if (isSymmetric(Rel)) {
    Rel = Rel == Relation::Equal ? Relation::NotEqual : Relation::Equal;
    return Result;
  }
  Rel = Rel == Relation::Greater ? Relation::GreaterEqual : Relation::Greater;
  for (Integer &Coefficient : Result.Leaf.Coefficients)
    Coefficient = -Coefficient;
  Result.Leaf.Constant = -Result.Leaf.Constant;
  return Result;
}

Formula
Formula::map(const std::function<Formula(const LinearAtom &)> &Replace) const {
  if (Children.empty())
    return Tag == Kind::Atom ? Replace(Leaf) : *this;
  std::vector<Formula> Mapped;
  Mapped.reserve(Children.size());
  for (const Formula &Child : Children)
    Mapped.push_back(Child.map(Replace));
  return join(Tag, std::move(Mapped));
}

size_t Formula::atomCount() const {
  size_t Count = Tag == Kind::Atom ? 1 : 0;
  for (const Formula &Child : Children)
    Count += Child.atomCount();
  return Count;
}

bool Formula::holdsAt(const RationalVector &Point) const {
  auto Holds = [&](const Formula &Child) { return Child.holdsAt(Point); };
  if (Tag == Kind::And)
    return std::all_of(Children.begin(), Children.end(), Holds);
  if (Tag == Kind::Or)
    return std::any_of(Children.begin(), Children.end(), Holds);
  if (Tag != Kind::Atom)
    return isTrue();
  Rational Value = Leaf.Constant;
  for (size_t I = 0; I < Leaf.Coefficients.size(); ++I)
    if (!Leaf.Coefficients[I].isZero())
      Value += Point[I] * Leaf.Coefficients[I];
  return satisfies(Value.sign(), Leaf.Rel);
}

namespace {
/// An atom as people write it: the first variable on the left, every
/// coefficient positive, and the constant on the right.
struct Sides {
  using Sum = std::vector<std::pair<Integer, size_t>>;
  Sum Left, Right;
  Integer Constant;
  std::string Operator;

  explicit Sides(const LinearAtom &Atom) {
    int Sign = leadingSign(Atom);
    Left.reserve(Atom.Coefficients.size());
    Right.reserve(Atom.Coefficients.size());
    for (size_t I = 0; I < Atom.Coefficients.size(); ++I)
      if (const Integer &C = Atom.Coefficients[I]; !C.isZero())
        (C.sign() == Sign ? Left : Right).emplace_back(abs(C), I);
    Constant = Atom.Constant * -Sign;
    if (isSymmetric(Atom.Rel))
      Operator = Atom.Rel == Relation::Equal ? "==" : "!=";
    else
      Operator = std::string(Sign > 0 ? ">" : "<") +
                 (Atom.Rel == Relation::Greater ? "" : "=");
  }
};
} // namespace

static std::string atomText(const LinearAtom &Atom,
                            const std::vector<std::string> &Names) {
  auto SumText = [&](const Sides::Sum &Sum) {
    std::string Text;
    for (const auto &[Factor, Index] : Sum) {
      if (!Text.empty())
        Text += " + ";
      if (Factor != 1)
        (Text += Factor.str()) += '*';
      Text += Names[Index];
    }
    return Text;
  };
  Sides S(Atom);
  std::string Right = SumText(S.Right);
  if (Right.empty())
    Right = S.Constant.str();
  else if (!S.Constant.isZero())
    Right += (S.Constant.sign() > 0 ? " + " : " - ") + abs(S.Constant).str();
  return SumText(S.Left) + " " + S.Operator + " " + Right;
}

std::string Formula::str(const std::vector<std::string> &Names) const {
  if (isTrue() || isFalse())
    return isTrue() ? "true" : "false";
  if (Tag == Kind::Atom)
    return atomText(Leaf, Names);
  std::string Text;
  for (const Formula &Child : Children) {
    if (!Text.empty())
      Text += Tag == Kind::And ? " && " : " || ";
    Text += Child.Tag == Kind::Atom ? Child.str(Names)
                                    : "(" + Child.str(Names) + ")";
  }
  return Text;
}

static std::string atomSmtlib(const LinearAtom &Atom,
                              const std::vector<std::string> &Names,
                              bool Integers) {
  auto Number = [&](const Integer &Value) {
    std::string Text = abs(Value).str() + (Integers ? "" : ".0");
    return Value.sign() < 0 ? "(- " + Text + ")" : Text;
  };
  auto SumText = [&](const Sides::Sum &Sum, const Integer &Constant) {
    std::string Text;
    for (const auto &[Factor, Index] : Sum) {
      std::string Name = smtlibSymbol(Names[Index]);
      Text +=
          Factor == 1 ? " " + Name : " (* " + Number(Factor) + " " + Name + ")";
    }
    bool HasConstant = Sum.empty() || !Constant.isZero();
    if (HasConstant)
      Text += " " + Number(Constant);
    return Sum.size() + HasConstant > 1 ? " (+" + Text + ")" : Text;
  };
  Sides S(Atom);
  if (isSymmetric(Atom.Rel))
    S.Operator = Atom.Rel == Relation::Equal ? "=" : "distinct";
  return "(" + S.Operator + SumText(S.Left, 0) + SumText(S.Right, S.Constant) +
         ")";
}

std::string Formula::smtlib(const std::vector<std::string> &Names,
                            bool Integers) const {
  if (isTrue() || isFalse())
    return str(Names);
  if (Tag == Kind::Atom)
    return atomSmtlib(Leaf, Names, Integers);
  std::string Text = Tag == Kind::And ? "(and" : "(or";
  for (const Formula &Child : Children)
    Text += " " + Child.smtlib(Names, Integers);
  return Text + ")";
}

/// The plain words that SMT-LIB 2.6, Z3 or cvc5 give a meaning in the logic
/// ALL, and those of our own scripts.
static constexpr std::string_view ReservedWords =
    " ant exact precondition"
    " _ as exists forall lambda let match par is"
    " BINARY DECIMAL HEXADECIMAL NUMERAL STRING"
    " assert echo exit include pop push reset simplify"
    " and distinct false implies ite not or true xor"
    " abs div divisible iand is_int mod rem to_int to_real"
    " arccos arccot arccsc arcsec arcsin arctan cos cot csc exp pi sec sin"
    " sqrt tan const eqrange select store bag char tuple update pto sep wand"
    " concat extract repeat rotate_left rotate_right sign_extend zero_extend"
    " bv2nat int2bv int_to_bv sbv_to_int ubv_to_int bvadd bvand bvashr bvcomp"
    " bvite bvlshr bvmul bvnand bvneg bvnego bvnor bvnot bvor bvredand bvredor"
    " bvsaddo bvsdiv bvsdivo bvsge bvsgt bvshl bvsle bvslt bvsmod bvsmulo"
    " bvsrem bvssubo bvsub bvuaddo bvudiv bvuge bvugt bvule bvult bvumulo"
    " bvurem bvusubo bvxnor bvxor fp to_fp to_fp_unsigned RNA RNE RTN RTP RTZ"
    " roundNearestTiesToAway roundNearestTiesToEven roundTowardNegative"
    " roundTowardPositive roundTowardZero ";

std::string smtlibSymbol(const std::string &Name) {
  // Bars do not hide a predefined symbol, so those get a suffix.
  if (Name.find(' ') == std::string::npos &&
      ReservedWords.find(" " + Name + " ") != std::string_view::npos)
    return Name + "!";
  auto IsLetter = [](char C) {
    return (C >= 'a' && C <= 'z') || (C >= 'A' && C <= 'Z') || C == '_';
  };
  if (!Name.empty() && IsLetter(Name.front()) &&
      std::all_of(Name.begin(), Name.end(), [&](char C) {
        return IsLetter(C) || (C >= '0' && C <= '9');
      }))
    return Name;
  std::string Quoted = "|";
  for (char C : Name)
    Quoted += C == '|' ? "%7C" : C == '\\' ? "%5C" : std::string(1, C);
  return Quoted + "|";
}

} // namespace ant
