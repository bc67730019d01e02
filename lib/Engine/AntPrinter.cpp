//===- AntPrinter.cpp - The ANT set in print ------------------------------===//

#include "AntPrinter.h"
#include "ant/Logic/FormulaSolver.h"

namespace ant::engine {

using Kind = Formula::Kind;

std::string printForm(const PolynomialVector &Form, const Root &Theta,
                      const std::string &Name,
                      const std::vector<std::string> &Names) {
  SumPrinter Sum;
  for (size_t I = 0; I < Form.size(); ++I)
    Sum.add(Theta.format(Form[I], Name), I < Names.size() ? Names[I] : "");
  return Sum.str();
}

static std::string smtNumber(const Rational &Value) {
  std::string Text = abs(Value.numerator()).str() + ".0";
  if (!Value.isInteger())
    Text = "(/ " + Text + " " + Value.denominator().str() + ".0)";
  return Value.sign() < 0 ? "(- " + Text + ")" : Text;
}

/// An SMT-LIB application of an associative operator.
static std::string smtJoin(const std::string &Operator,
                           const std::vector<std::string> &Operands,
                           const std::string &Neutral) {
  if (Operands.size() < 2)
    return Operands.empty() ? Neutral : Operands[0];
  std::string Text = "(" + Operator;
  for (const std::string &Operand : Operands)
    Text += " " + Operand;
  return Text + ")";
}

namespace {
/// A condition in print, with its outermost connective.
struct Printed {
  Kind Outermost;
  std::string Text;
};

/// Builds conditions in one notation, and collects the definitions they need.
class Printer {
public:
  explicit Printer(const AntNotation &How) : How(How) {}
  virtual ~Printer() = default;

  std::string print(const std::vector<Ladder> &Ladders, Bound Side);

protected:
  virtual std::string linear(const Formula &F) const = 0;
  virtual std::string connect(Kind Connective,
                              const std::vector<Printed> &Parts) const = 0;
  virtual std::string isPositive(const AlgebraicForm &Form) = 0;
  virtual std::string isZero(const AlgebraicForm &Form) = 0;
  /// Compares Factor times the lead with the sum of the moduli of the waves.
  virtual std::string exceeds(const AlgebraicForm &Lead, int Factor,
                              const char *Operator,
                              const std::vector<AlgebraicForm> &Waves) = 0;
  virtual std::string finish(const std::string &Condition) const = 0;

  /// The number of \p Theta among the roots met so far, from one.
  size_t numberOf(const Root &Theta) {
    auto Seen = std::find(Roots.begin(), Roots.end(), &Theta);
    if (Seen != Roots.end())
      return Seen - Roots.begin() + 1;
    Roots.push_back(&Theta);
    return Roots.size();
  }

  const AntNotation &How;
  std::vector<const Root *> Roots;

private:
  Printed constant(bool Value) const {
    return {Value ? Kind::True : Kind::False, Value ? "true" : "false"};
  }
  Printed join(Kind Connective, std::vector<Printed> Parts) const;
  Printed compare(const AlgebraicForm &Form, Relation Rel);
  Printed wins(const Rung &R, Bound Side);
};

class TextPrinter : public Printer {
public:
  using Printer::Printer;

private:
  std::string linear(const Formula &F) const override {
    return F.str(How.Names);
  }
  std::string connect(Kind Connective,
                      const std::vector<Printed> &Parts) const override {
    std::string Text;
    for (const Printed &Part : Parts) {
      if (!Text.empty())
        Text += Connective == Kind::And ? " && " : " || ";
      bool Bare = Part.Outermost == Kind::Atom || Part.Outermost == Connective;
      Text.append(Bare ? "" : "(").append(Part.Text).append(Bare ? "" : ")");
    }
    return Text;
  }
  std::string isPositive(const AlgebraicForm &Form) override {
    return direction(Form) + " > 0";
  }
  std::string isZero(const AlgebraicForm &Form) override {
    return direction(Form) + " == 0";
  }
  std::string exceeds(const AlgebraicForm &Lead, int Factor,
                      const char *Operator,
                      const std::vector<AlgebraicForm> &Waves) override {
    std::vector<AlgebraicForm> Forms = {Lead};
    Forms.insert(Forms.end(), Waves.begin(), Waves.end());
    for (IntegerVector &Row : Forms[0].Rows)
      for (Integer &X : Row)
        X *= Factor;
    std::vector<std::string> Texts = inProportion(Forms);
    SumPrinter Right;
    for (size_t I = 1; I < Texts.size(); ++I)
      Right.add(1, "abs(" + Texts[I] + ")");
    return Texts[0] + " " + Operator + " " + Right.str();
  }
  std::string finish(const std::string &Condition) const override {
    std::string Text = Condition;
    for (size_t I = 0; I < Roots.size(); ++I)
      Text += (I == 0 ? " where " : ", ") + rootName(I + 1, How.Names) + " = " +
              Roots[I]->str();
    return Text;
  }

  std::string direction(const AlgebraicForm &Form) {
    return inProportion(
        {{Form.Theta, simplifyDirection(Form.Rows, *Form.Theta)}})[0];
  }
  /// Prints \p Forms times one positive number, with coprime integers.
  std::vector<std::string>
  inProportion(const std::vector<AlgebraicForm> &Forms);
};

/// A root is two constants, pinned by its polynomial and a box around it.
class SmtPrinter : public Printer {
public:
  using Printer::Printer;

private:
  std::string linear(const Formula &F) const override {
    return F.smtlib(How.Names, How.Integers);
  }
  std::string connect(Kind Connective,
                      const std::vector<Printed> &Parts) const override {
    std::vector<std::string> Operands;
    Operands.reserve(Parts.size());
    for (const Printed &Part : Parts)
      Operands.push_back(Part.Text);
    return smtJoin(Connective == Kind::And ? "and" : "or", Operands, "");
  }
  std::string isPositive(const AlgebraicForm &Form) override {
    return "(> " + part(Form, "re") + " 0.0)";
  }
  std::string isZero(const AlgebraicForm &Form) override {
    return "(= " + part(Form, "re") +
           (Form.Theta->isReal() ? "" : " " + part(Form, "im")) + " 0.0)";
  }
  std::string exceeds(const AlgebraicForm &Lead, int Factor,
                      const char *Operator,
                      const std::vector<AlgebraicForm> &Waves) override;
  std::string finish(const std::string &Condition) const override;

  static std::string powerName(size_t Number, const char *Part, size_t Power) {
    return "ant.root" + std::to_string(Number) + "." + Part +
           std::to_string(Power);
  }
  std::string row(const IntegerVector &Row) const;
  std::string part(const AlgebraicForm &Form, const char *Part);
  static std::string define(const Root &Theta, size_t Number);

  std::string Moduli;
  size_t ModulusCount = 0;
};
} // namespace

Printed Printer::join(Kind Connective, std::vector<Printed> Parts) const {
  bool Neutral = Connective == Kind::And;
  std::vector<Printed> Kept;
  for (Printed &Part : Parts) {
    if (Part.Outermost == constant(!Neutral).Outermost)
      return Part;
    if (Part.Outermost != constant(Neutral).Outermost &&
        std::none_of(Kept.begin(), Kept.end(), [&](const Printed &Other) {
          return Other.Text == Part.Text;
        }))
      Kept.push_back(std::move(Part));
  }
  if (Kept.size() < 2)
    return Kept.empty() ? constant(Neutral) : std::move(Kept[0]);
  return {Connective, connect(Connective, Kept)};
}

Printed Printer::compare(const AlgebraicForm &Form, Relation Rel) {
  if (!Form.isRational())
    return {Kind::Atom,
            Rel == Relation::Equal ? isZero(Form) : isPositive(Form)};
  Formula Atom(LinearAtom::fromRow(Form.Rows[0], Rel));
  if (How.Integers && Rel == Relation::Equal)
    Atom = Atom.map(tighten);
  return {Atom.kind(), linear(Atom)};
}

Printed Printer::wins(const Rung &R, Bound Side) {
  if (!R.Lead)
    return constant(false);
  if (!R.Waves.empty() && Side == Bound::Inner &&
      R.Border != Rung::Rim::Included)
    return {Kind::Atom, exceeds(*R.Lead, 1, ">", R.Waves)};
  std::vector<Printed> Parts = {compare(*R.Lead, Relation::Greater)};
  int Factor = R.Border == Rung::Rim::Wide ? 2 : 1;
  for (const AlgebraicForm &Wave : R.Waves)
    Parts.push_back({Kind::Atom, exceeds(*R.Lead, Factor, ">=", {Wave})});
  return join(Kind::And, std::move(Parts));
}

std::string Printer::print(const std::vector<Ladder> &Ladders, Bound Side) {
  std::vector<Printed> All;
  for (const Ladder &L : Ladders) {
    Printed Rest = constant(L.End);
    for (auto R = L.Rungs.rbegin(); R != L.Rungs.rend(); ++R) {
      if (Rest.Outermost == Kind::True && R->Lead && R->Lead->isRational() &&
          R->Zero.size() == 1 && R->Waves.empty()) {
        Rest = compare(*R->Lead, Relation::GreaterEqual);
        continue;
      }
      std::vector<Printed> Next, Either;
      for (size_t I = 0; I < R->Zero.size() && Rest.Outermost != Kind::False;
           ++I)
        Next.push_back(compare(R->Zero[I], Relation::Equal));
      Next.push_back(std::move(Rest));
      Either.push_back(wins(*R, Side));
      Either.push_back(join(Kind::And, std::move(Next)));
      Rest = join(Kind::Or, std::move(Either));
    }
    All.push_back(std::move(Rest));
  }
  return finish(join(Kind::And, std::move(All)).Text);
}

std::vector<std::string>
TextPrinter::inProportion(const std::vector<AlgebraicForm> &Forms) {
  Integer Numerator, Denominator = 1;
  std::vector<PolynomialVector> Entries;
  for (const AlgebraicForm &Form : Forms)
    for (const Polynomial &Entry :
         Entries.emplace_back(columnsAsPolynomials(Form.Rows)))
      for (const Rational &X : Form.Theta->coordinates(Entry)) {
        Numerator = gcd(Numerator, X.numerator());
        Denominator = lcm(Denominator, X.denominator());
      }
  std::vector<std::string> Texts;
  for (size_t I = 0; I < Forms.size(); ++I) {
    const Root &Theta = *Forms[I].Theta;
    for (Polynomial &Entry : Entries[I])
      Entry = Entry * Rational(Denominator, Numerator);
    std::string Name =
        Theta.degree() > 2 ? rootName(numberOf(Theta), How.Names) : "";
    Texts.push_back(printForm(Entries[I], Theta, Name, How.Names));
  }
  return Texts;
}

std::string SmtPrinter::row(const IntegerVector &Row) const {
  std::vector<std::string> Summands;
  for (size_t I = 0; I < How.Names.size(); ++I) {
    std::string Name = smtlibSymbol(How.Names[I]);
    if (!Row[I].isZero())
      Summands.push_back(smtJoin(
          "*",
          {smtNumber(Row[I]), How.Integers ? "(to_real " + Name + ")" : Name},
          ""));
  }
  if (!Row.back().isZero())
    Summands.push_back(smtNumber(Row.back()));
  return smtJoin("+", Summands, "0.0");
}

std::string SmtPrinter::part(const AlgebraicForm &Form, const char *Part) {
  std::vector<std::string> Summands;
  if (Part == std::string_view("re"))
    Summands.push_back(row(Form.Rows[0]));
  for (size_t I = 1; I < Form.Rows.size(); ++I)
    Summands.push_back(smtJoin(
        "*", {powerName(numberOf(*Form.Theta), Part, I), row(Form.Rows[I])},
        ""));
  return smtJoin("+", Summands, "0.0");
}

std::string SmtPrinter::exceeds(const AlgebraicForm &Lead, int Factor,
                                const char *Operator,
                                const std::vector<AlgebraicForm> &Waves) {
  std::vector<std::string> Names;
  for (const AlgebraicForm &Wave : Waves) {
    std::string Name = "ant.modulus" + std::to_string(++ModulusCount);
    auto Square = [](const std::string &X) { return smtJoin("*", {X, X}, ""); };
    Moduli.append("(declare-const " + Name + " Real)\n")
        .append("(assert (and (>= " + Name + " 0.0) (= ")
        .append(Square(Name) + " (+ " + Square(part(Wave, "re")) + " ")
        .append(Square(part(Wave, "im")) + "))))\n");
    Names.push_back(std::move(Name));
  }
  return std::string("(") + Operator + " (* " + smtNumber(Factor) + " " +
         part(Lead, "re") + ") " + smtJoin("+", Names, "0.0") + ")";
}

std::string SmtPrinter::define(const Root &Theta, size_t Number) {
  auto Name = [&](const char *Part, size_t Power) {
    return powerName(Number, Part, Power);
  };
  auto Define = [](const std::string &Symbol, const std::string &Value) {
    return "(define-fun " + Symbol + " () Real " + Value + ")\n";
  };
  std::string Text = "(declare-const " + Name("re", 1) + " Real)\n";
  Text += Theta.isReal() ? Define(Name("im", 1), "0.0")
                         : "(declare-const " + Name("im", 1) + " Real)\n";
  for (size_t I = 2; I <= Theta.degree(); ++I) {
    auto Product = [&](const char *A, const char *B) {
      return " (* " + Name(A, I - 1) + " " + Name(B, 1) + ")";
    };
    Text += Define(Name("re", I),
                   "(-" + Product("re", "re") + Product("im", "im") + ")");
    Text += Define(Name("im", I),
                   "(+" + Product("re", "im") + Product("im", "re") + ")");
  }
  Ball Box = Theta.isolated().first;
  for (const char *Part : {"re", "im"}) {
    bool IsReal = Part == std::string_view("re");
    if (!IsReal && Theta.isReal())
      break;
    std::vector<std::string> Summands;
    for (size_t I = IsReal ? 0 : 1; I <= Theta.degree(); ++I) {
      std::string Coefficient = smtNumber(Theta.minimal()[I]);
      Summands.push_back(I == 0
                             ? Coefficient
                             : smtJoin("*", {Coefficient, Name(Part, I)}, ""));
    }
    Ball Side = IsReal ? Box.real() : Box.imaginary();
    Rational Step = (Side.upper() - Side.lower()) / 4;
    Text += "(assert (= " + smtJoin("+", Summands, "") + " 0.0))\n";
    Text += "(assert (< " +
            smtNumber(simplestBetween(Side.lower(), Side.lower() + Step));
    Text += " " + Name(Part, 1) + " ";
    Text += smtNumber(simplestBetween(Side.upper() - Step, Side.upper()));
    Text += "))\n";
  }
  return Text;
}

static std::string defineAnt(const std::string &Condition) {
  return "(define-fun ant () Bool " + Condition + ")\n";
}

std::string SmtPrinter::finish(const std::string &Condition) const {
  std::string Text;
  for (size_t I = 0; I < Roots.size(); ++I)
    Text += define(*Roots[I], I + 1);
  return Text + Moduli + defineAnt(Condition);
}

std::string rootName(size_t Number, const std::vector<std::string> &Names) {
  std::string Name = "r" + std::to_string(Number);
  while (std::find(Names.begin(), Names.end(), Name) != Names.end())
    Name += '_';
  return Name;
}

std::string printSet(const Formula &Set, const AntNotation &How) {
  return How.Smtlib ? defineAnt(Set.smtlib(How.Names, How.Integers))
                    : Set.str(How.Names);
}

AntDescription printLadders(const std::vector<Ladder> &Ladders,
                            const AntNotation &How) {
  auto Print = [&](Bound Side) {
    return How.Smtlib ? SmtPrinter(How).print(Ladders, Side)
                      : TextPrinter(How).print(Ladders, Side);
  };
  AntDescription Result{Print(Bound::Outer), true, {}};
  for (const Ladder &L : Ladders)
    for (const Rung &R : L.Rungs)
      Result.Exact &= R.Border == Rung::Rim::Included;
  if (!Result.Exact) {
    Result.Inner = Print(Bound::Inner);
    Result.Exact = Result.Inner == Result.Set;
  }
  return Result;
}

} // namespace ant::engine
