//===- Explain.cpp - The argument in print --------------------------------===//

#include "Explain.h"
#include "AntPrinter.h"

namespace ant::engine {

static std::string matrixText(const std::string &Name,
                              const std::vector<RationalVector> &Rows) {
  size_t Width = 0;
  for (const RationalVector &Row : Rows)
    for (const Rational &X : Row)
      Width = std::max(Width, std::min<size_t>(X.str().size(), 12));
  std::string Text = Rows.empty() ? Name + " = []\n" : "";
  for (const RationalVector &Row : Rows) {
    Text += Text.empty() ? Name + " = [" : "    [";
    for (const Rational &X : Row) {
      std::string Entry = X.str();
      Text.append(1 + Width - std::min(Width, Entry.size()), ' ').append(Entry);
    }
    Text += " ]\n";
  }
  return Text;
}

std::string explainMatrices(const AffineLoop &Loop) {
  std::vector<RationalVector> F;
  RationalVector B;
  for (const Guard &G : Loop.Guards) {
    F.push_back(G.F);
    B.push_back(G.B);
  }
  std::string Names;
  for (const std::string &Name : Loop.names())
    Names += (Names.empty() ? "" : ", ") + Name;
  return "variables: (" + Names + ") over " + domainName(Loop.Over) + "\n" +
         matrixText("A", Loop.A) + matrixText("c", {Loop.C}) +
         matrixText("F", F) + matrixText("b", {B});
}

namespace {
/// Prints in the loop's own scale the eigenvalues of one power of the update.
class SpectrumPrinter {
public:
  SpectrumPrinter(const Spectrum &Spec, const std::vector<std::string> &Names)
      : Spec(Spec), Names(Names), Scale(1, Spec.matrix().back().back()) {}

  std::string eigenvalues() const;
  /// Nothing if it is past the budget.
  std::optional<std::string> closedForm(const Chain &C, const Rational &Factor,
                                        Budget &Work) const;

private:
  std::string format(const Polynomial &Value, size_t Index) const {
    return Spec.root(Index).format(Value, rootName(Index + 1, Names));
  }
  std::string value(size_t Index) const {
    return format(Polynomial::monomial(1) * Scale % Spec.root(Index).minimal(),
                  Index);
  }
  std::vector<PolynomialVector> coefficients(const Chain &C, size_t Factor,
                                             const Rational &Multiple) const;

  const Spectrum &Spec;
  const std::vector<std::string> &Names;
  Rational Scale;
};
} // namespace

std::string SpectrumPrinter::eigenvalues() const {
  std::vector<size_t> Order(Spec.eigenvalues().size());
  for (size_t I = 0; I < Order.size(); ++I)
    Order[I] = I;
  std::sort(Order.begin(), Order.end(), [&](size_t A, size_t B) {
    return Spec.eigenvalues()[A].Modulus.toDouble() >
           Spec.eigenvalues()[B].Modulus.toDouble();
  });
  auto Times = [](size_t Count) {
    return Count > 1 ? ", " + std::to_string(Count) + " times\n" : "\n";
  };
  std::string Text;
  for (size_t I : Order) {
    const Root &Theta = Spec.root(I);
    Ball Value = Theta.ball(Ball::FirstPrecision) * Ball(Scale, 64);
    Text += "  " + value(I);
    if (Theta.degree() > 2)
      Text += ", where " + rootName(I + 1, Names) + " = " + Theta.str();
    else if (Theta.degree() == 2 && Theta.isReal())
      Text += ", about " + Value.str(6);
    if (!Theta.isReal())
      Text += ", and its conjugate, of modulus " + Value.abs().str(6);
    Text += Times(Spec.factorOf(I).Dimension);
  }
  size_t Zeros = Spec.matrix().size();
  for (const Spectrum::Factor &Factor : Spec.factors())
    Zeros -= Factor.Dimension * Factor.Minimal.degree();
  if (Zeros > 0)
    Text += "  0" + Times(Zeros);
  return Text;
}

/// The forms of C(k, i)·λᵏ for a root λ of one factor, by i.
std::vector<PolynomialVector>
SpectrumPrinter::coefficients(const Chain &C, size_t Factor,
                              const Rational &Multiple) const {
  const auto &[Minimal, Multiplicity, Dimension, Slope] =
      Spec.factors()[Factor];
  PolynomialVector Bottom;
  std::vector<PolynomialVector> Series;
  size_t Count = C.Forms[Factor].size();
  for (size_t I = 0; I < Count; ++I)
    Bottom.push_back(Spec.annihilator().taylor(Multiplicity + I) % Minimal);
  Polynomial Inverse = Bottom[0].inverseModulo(Minimal);
  for (size_t I = 0; I < Count; ++I) {
    PolynomialVector Form =
        columnsAsPolynomials(C.Forms[Factor][Count - 1 - I]);
    for (size_t Column = 0; Column < Form.size(); ++Column) {
      for (size_t J = 1; J <= I; ++J)
        Form[Column] = Form[Column] - Bottom[J] * Series[I - J][Column];
      Form[Column] = Form[Column] * Inverse % Minimal;
    }
    Series.push_back(std::move(Form));
  }
  std::reverse(Series.begin(), Series.end());
  Polynomial Weight(Multiple);
  for (PolynomialVector &Form : Series) {
    for (Polynomial &Entry : Form)
      Entry = Entry * Weight % Minimal;
    Weight = Weight * Polynomial::monomial(1).inverseModulo(Minimal) % Minimal;
  }
  return Series;
}

std::optional<std::string> SpectrumPrinter::closedForm(const Chain &C,
                                                       const Rational &Factor,
                                                       Budget &Work) const {
  std::map<size_t, std::vector<PolynomialVector>> ByFactor;
  std::string Text;
  for (const ChainTerm &T : C.Terms) {
    const Root &Theta = Spec.root(T.Eigenvalue);
    size_t Index = Spec.eigenvalues()[T.Eigenvalue].Factor;
    size_t Degree = Theta.degree();
    size_t Bits = Degree * Spec.annihilator().bits() + 64;
    if (!Work.multiply(Names.size() * Degree * (64 + Degree + T.Power), Bits,
                       Bits))
      return std::nullopt;
    if (!ByFactor.count(Index))
      ByFactor[Index] = coefficients(C, Index, Factor);
    std::string Term = "(" +
                       printForm(ByFactor[Index][T.Power], Theta,
                                 rootName(T.Eigenvalue + 1, Names), Names) +
                       ")";
    if (T.Power > 0)
      Term +=
          T.Power == 1 ? " * k" : " * C(k, " + std::to_string(T.Power) + ")";
    if (std::string Base = value(T.Eigenvalue); Base != "1")
      Term += Base.find_first_of(" -*/") == std::string::npos
                  ? " * " + Base + "^k"
                  : " * (" + Base + ")^k";
    Text += Text.empty() ? "      " : "    + ";
    Text += Theta.isReal() ? Term + "\n" : "2 * Re(" + Term + ")\n";
  }
  return Text.empty() ? "      0\n" : Text;
}

/// The number r with Row = r·Primitive.
static Rational proportion(const RationalVector &Row,
                           const IntegerVector &Primitive) {
  for (size_t I = 0; I < Row.size(); ++I)
    if (!Primitive[I].isZero())
      return Row[I] / Primitive[I];
  return 1;
}

std::string explainExpansion(System &Loop, const Expansion &E,
                             const std::vector<std::string> &Names,
                             Budget &Work) {
  constexpr size_t MaxResidues = 12;
  std::string Text =
      "eigenvalues that the guards see, with the 1 of the "
      "constant:\n" +
      SpectrumPrinter(*Loop.spectrum(1, Work), Names).eigenvalues();
  SpectrumPrinter Printer(*E.Spec, Names);
  std::string Period = E.Period.str();
  Text += "period: " + Period + "\n";
  if (E.Period > 1)
    Text += "eigenvalues of " + Period + " steps:\n" + Printer.eigenvalues();

  RationalVector Row;
  for (const Chain &C : E.Chains) {
    const GuardRow &Guard = Loop.guards()[C.Guard];
    if (C.Residue == 0) {
      Row.assign(Guard.Row.begin(), Guard.Row.end());
      Text += "guard " + std::to_string(C.Guard + 1) + ": ";
      Text += printForm(columnsAsPolynomials({Guard.Row}), E.Spec->root(E.One),
                        "", Names);
      Text += Guard.Strict ? " > 0" : " >= 0";
      if (E.Period > 1)
        Text += ", with period " + std::to_string(E.GuardPeriods[C.Guard]);
      Text += "\n";
    }
    if (C.Residue >= MaxResidues) {
      Text += C.Residue == MaxResidues ? "  and so on\n" : "";
      continue;
    }
    SumPrinter Step;
    Step.add(E.Period, "k");
    Step.add(C.Residue, "");
    Text += "  its value after " + Step.str() + " steps";
    if (size_t Zeros = E.Spec->nilpotentSize())
      Text += ", for k >= " + std::to_string(Zeros);
    std::optional<std::string> Form =
        Printer.closedForm(C, proportion(Row, C.Shifted.Row), Work);
    Text += Form ? ":\n" + *Form : " is too long to print\n";

    RationalVector Next(Row.size());
    for (size_t I = 0; I < Row.size(); ++I)
      for (size_t J = 0; E.Period > 1 && J < Row.size(); ++J)
        Next[J] += Row[I] * Rational(Loop.update()[I][J], Loop.scale());
    Row = std::move(Next);
  }
  return Text;
}

} // namespace ant::engine
