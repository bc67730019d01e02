//===- FormulaSimplify.cpp - Formulas as people write them ----------------===//
///
/// \file
/// An atom is redundant if it is constant wherever its value matters: where its
/// siblings under a conjunction hold, and those under a disjunction fail
/// (Dillig, Dillig and Aiken, SAS 2010).
///
//===----------------------------------------------------------------------===//

#include "ant/Algebra/Matrix.h"
#include "ant/Logic/FormulaSolver.h"

namespace ant {

using Kind = Formula::Kind;

static size_t variablesIn(const IntegerVector &Row) {
  return std::count_if(Row.begin(), Row.end() - 1,
                       [](const Integer &X) { return !X.isZero(); });
}

static bool isAtom(const Formula &F, Relation Rel) {
  return F.kind() == Kind::Atom && F.atom().Rel == Rel;
}

namespace {
class Simplifier {
public:
  Simplifier(FormulaSolver &Solver, bool Integers, Budget &Work,
             const Formula &Given)
      : Solver(Solver), Integers(Integers), Work(Work), Context{&Given} {}

  Formula normalize(const LinearAtom &Atom) const {
    return Integers ? tighten(Atom) : Formula(Atom);
  }
  Formula dropRedundant(const Formula &F);
  /// Writes the inequalities of a conjunction that can only be tight as
  /// equalities, and uses those to remove variables from the other atoms.
  Formula useEqualities(const Formula &F);

private:
  bool isImpossible(const Formula &F) {
    Context.push_back(&F);
    bool Refuted = Solver.refutes(Context);
    Context.pop_back();
    return Refuted;
  }
  Formula asEquality(const Formula &Part, const Formula &Whole);

  FormulaSolver &Solver;
  bool Integers;
  Budget &Work;
  FormulaSolver::Conjunction Context;
};
} // namespace

Formula Simplifier::dropRedundant(const Formula &F) {
  if (Work.exhausted() || F.isTrue() || F.isFalse())
    return F;
  if (F.kind() == Kind::Atom)
    return isImpossible(!F)  ? Formula(true)
           : isImpossible(F) ? Formula(false)
                             : F;
  bool IsAnd = F.kind() == Kind::And;
  std::vector<Formula> Parts = F.operands(), Siblings;
  for (const Formula &Part : Parts)
    Siblings.push_back(IsAnd ? Part : !Part);
  size_t Base = Context.size();
  for (const Formula &Sibling : Siblings)
    Context.push_back(&Sibling);
  // Later parts tend to be the longer ones, so they go first.
  for (size_t I = Parts.size(); I-- > 0;) {
    Siblings[I] = Formula(true);
    Parts[I] = dropRedundant(Parts[I]);
    Siblings[I] = IsAnd ? Parts[I] : !Parts[I];
    if (Siblings[I].isFalse())
      break;
  }
  Context.resize(Base);
  return IsAnd ? Formula::all(std::move(Parts))
               : Formula::any(std::move(Parts));
}

Formula Simplifier::asEquality(const Formula &Part, const Formula &Whole) {
  if (!isAtom(Part, Relation::GreaterEqual) &&
      !(Integers && isAtom(Part, Relation::Greater)))
    return Part;
  IntegerVector Row = Part.atom().row();
  if (Part.atom().Rel == Relation::Greater)
    Row.back() -= 1;
  Formula Slack(LinearAtom::fromRow(Row, Relation::Greater));
  return Solver.refutes({&Whole, &Slack})
             ? Formula(LinearAtom::fromRow(Row, Relation::Equal))
             : Part;
}

Formula Simplifier::useEqualities(const Formula &F) {
  if (F.operands().empty() || Work.exhausted())
    return F;
  std::vector<Formula> Parts;
  for (const Formula &Part : F.operands())
    Parts.push_back(F.kind() == Kind::And && Part.kind() == Kind::Atom
                        ? asEquality(Part, F)
                        : useEqualities(Part));
  if (F.kind() == Kind::Or)
    return Formula::any(std::move(Parts));

  for (const Formula &Equation : Parts) {
    if (!isAtom(Equation, Relation::Equal))
      continue;
    IntegerVector Known = Equation.atom().row();
    auto Shorten = [&](const LinearAtom &Atom) {
      IntegerVector Best = Atom.row();
      for (size_t I = 0; I + 1 < Known.size(); ++I) {
        if (Known[I].isZero() || Best[I].isZero() ||
            !Work.multiply(2 * Known.size(), bits(Known), bits(Best)))
          continue;
        IntegerVector Row(Known.size());
        addMultiple(Row, abs(Known[I]), Best);
        addMultiple(Row, Best[I] * -Known[I].sign(), Known);
        if (variablesIn(Row) < variablesIn(Best))
          Best = std::move(Row);
      }
      return normalize(LinearAtom::fromRow(std::move(Best), Atom.Rel));
    };
    for (Formula &Other : Parts)
      if (&Other != &Equation)
        Other = Other.map(Shorten);
  }
  return Formula::all(std::move(Parts));
}

/// The row r for which \p F says r > 0, or else r ≥ 0; empty if there is none.
static IntegerVector rowOf(const Formula &F, bool Strict, bool Integers) {
  bool IsStrict = isAtom(F, Relation::Greater);
  if ((!IsStrict && !isAtom(F, Relation::GreaterEqual)) ||
      (IsStrict != Strict && !Integers))
    return {};
  IntegerVector Row = F.atom().row();
  Row.back() += static_cast<int>(Strict) - static_cast<int>(IsStrict);
  return Row;
}

Formula spellOutEqualities(const Formula &F, bool Integers) {
  if (F.operands().empty())
    return F;
  std::vector<Formula> Parts;
  IntegerMatrix Excluded;
  for (const Formula &Part : F.operands()) {
    Parts.push_back(spellOutEqualities(Part, Integers));
    if (IntegerVector Row = rowOf(Part, true, Integers); !Row.empty())
      Excluded.push_back(std::move(Row));
  }
  if (F.kind() == Kind::And)
    return Formula::all(std::move(Parts));
  for (Formula &Part : Parts)
    if (Part.kind() == Kind::And)
      Part = Part.map([&](const LinearAtom &Atom) {
        IntegerVector Row = rowOf(Formula(Atom), false, Integers);
        return std::count(Excluded.begin(), Excluded.end(), Row)
                   ? Formula(LinearAtom::fromRow(Row, Relation::Equal))
                   : Formula(Atom);
      });
  return Formula::any(std::move(Parts));
}

Formula FormulaSolver::simplify(const Formula &F, const Formula &Context) {
  Simplifier S(*this, Integers, Work, Context);
  Formula Current =
      F.map([&](const LinearAtom &Atom) { return S.normalize(Atom); });
  while (true) {
    Formula Next = S.useEqualities(S.dropRedundant(Current));
    if (Next == Current)
      return Next;
    Current = std::move(Next);
  }
}

} // namespace ant
