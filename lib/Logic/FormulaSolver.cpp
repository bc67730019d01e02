//===- FormulaSolver.cpp - Points of a formula ----------------------------===//

#include "ant/Logic/FormulaSolver.h"
#include "IntegerSearch.h"
#include "ant/Algebra/Inequalities.h"
#include "ant/Logic/Solver.h"

namespace ant {

using Status = FormulaSolver::Status;
using Outcome = FormulaSolver::Outcome;

Formula tighten(const LinearAtom &Atom) {
  IntegerVector Row = Atom.row();
  if (Atom.Rel == Relation::Greater)
    Row.back() -= 1;
  Integer Common = divideDown(Row);
  if (Atom.Rel == Relation::Equal || Atom.Rel == Relation::NotEqual)
    return Common > 1 && !floorMod(Atom.Constant, Common).isZero()
               ? Formula(Atom.Rel == Relation::NotEqual)
               : Formula(Atom);
  // A bound keeps its spelling, unless it shrank or the other one has a zero.
  bool Strict = Row.back().sign() < 0;
  if (Common == 1 && Row.back() != -1 && !Row.back().isZero())
    Strict = Atom.Rel == Relation::Greater;
  Row.back() += Strict ? 1 : 0;
  return Formula(LinearAtom::fromRow(
      std::move(Row), Strict ? Relation::Greater : Relation::GreaterEqual));
}

/// Whether \p F holds at \p Point, whose last entry is its denominator.
static bool holdsAt(const Formula &F, const IntegerVector &Point) {
  auto Holds = [&](const Formula &Part) { return holdsAt(Part, Point); };
  if (F.kind() == Formula::Kind::Or)
    return std::any_of(F.operands().begin(), F.operands().end(), Holds);
  if (F.kind() != Formula::Kind::Atom)
    return !F.isFalse() &&
           std::all_of(F.operands().begin(), F.operands().end(), Holds);
  const LinearAtom &Atom = F.atom();
  Integer Value = dot(Atom.Coefficients, Point);
  addProduct(Value, Atom.Constant, Point.back());
  if (Value.isZero())
    return Atom.Rel == Relation::Equal || Atom.Rel == Relation::GreaterEqual;
  return Atom.Rel == Relation::NotEqual ||
         (Atom.Rel != Relation::Equal && Value.sign() > 0);
}

namespace {
/// The search through the disjunctions.
class CaseSplitter {
public:
  /// \p Point has an entry for each variable, and one for their denominator.
  CaseSplitter(IntegerVector &Point, bool Integers, bool Guesses, Budget &Work)
      : Point(Point), Variables(Point.size() - 1), Integers(Integers),
        Guesses(Guesses), Work(Work) {}

  void assume(const Formula &F);
  Status search();

private:
  Status solveIntegers();
  Status solveRationals();
  Status split(const Formula &Violated);

  IntegerVector &Point;
  size_t Variables;
  bool Integers, Guesses;
  Budget &Work;
  std::vector<const LinearAtom *> Atoms;
  /// Disjunctions and disequalities.
  std::vector<const Formula *> Choices;
  size_t Nesting = 0;
};
} // namespace

void CaseSplitter::assume(const Formula &F) {
  if (F.kind() == Formula::Kind::And)
    for (const Formula &Part : F.operands())
      assume(Part);
  else if (F.kind() == Formula::Kind::Atom &&
           F.atom().Rel != Relation::NotEqual)
    Atoms.push_back(&F.atom());
  else if (!F.isTrue())
    Choices.push_back(&F);
}

Status CaseSplitter::solveIntegers() {
  IntegerMatrix AtLeastZero, Zero;
  AtLeastZero.reserve(Atoms.size());
  for (const LinearAtom *Atom : Atoms) {
    IntegerVector Row = Atom->row();
    if (Atom->Rel == Relation::Greater)
      Row.back() -= 1;
    (Atom->Rel == Relation::Equal ? Zero : AtLeastZero)
        .push_back(std::move(Row));
  }
  return IntegerSearch(Guesses, Work)
      .solve(std::move(AtLeastZero), std::move(Zero), Point);
}

Status CaseSplitter::solveRationals() {
  // In homogeneous coordinates, what is positive may as well be at least one.
  IntegerMatrix Rows = {unitVector(Variables + 2, Variables)};
  Rows[0].back() = -1;
  for (const LinearAtom *Atom : Atoms) {
    Rows.push_back(Atom->row());
    Rows.back().emplace_back(Atom->Rel == Relation::Greater ? -1 : 0);
    if (Atom->Rel == Relation::Equal)
      Rows.push_back(-Rows.back());
  }
  IntegerVector Guess;
  if (Status Guessed =
          Guesses ? checkGuess(RoughSimplex(Rows, Work), Rows, Guess, Work)
                  : Status::Unknown;
      Guessed != Status::Unknown) {
    if (Guessed == Status::Sat)
      Point.assign(Guess.begin(), Guess.end() - 1);
    return Guessed;
  }
  auto Found = solveInequalities(std::move(Rows), Work);
  if (!Found || !Found->Feasible)
    return Found ? Status::Unsat : Status::Unknown;
  Point = std::move(Found->Point);
  return Status::Sat;
}

Status CaseSplitter::search() {
  size_t Size = Atoms.size() + 1;
  for (const Formula *Choice : Choices)
    Size += Choice->atomCount();
  if (!Work.spend(Size * (200 + 40 * Variables)))
    return Status::Unknown;
  Status Candidate = Integers ? solveIntegers() : solveRationals();
  if (Candidate != Status::Sat)
    return Candidate;
  // The latest choices are those inside the case at hand.
  for (size_t I = Choices.size(); I-- > 0;)
    if (const Formula *Choice = Choices[I]; !holdsAt(*Choice, Point)) {
      Choices.erase(Choices.begin() + I);
      Status Found = split(*Choice);
      Choices.insert(Choices.begin() + I, Choice);
      return Found;
    }
  return Candidate;
}

Status CaseSplitter::split(const Formula &Violated) {
  constexpr size_t MaxNesting = 400;
  std::vector<Formula> Sides;
  if (Violated.kind() == Formula::Kind::Atom)
    for (const IntegerVector &Row :
         {Violated.atom().row(), -Violated.atom().row()})
      Sides.emplace_back(LinearAtom::fromRow(Row, Relation::Greater));
  size_t AtomCount = Atoms.size(), ChoiceCount = Choices.size();
  if (Nesting == MaxNesting)
    return Status::Unknown;
  for (const Formula &Case : Sides.empty() ? Violated.operands() : Sides) {
    assume(Case);
    ++Nesting;
    Status Found = search();
    --Nesting;
    Atoms.resize(AtomCount);
    Choices.resize(ChoiceCount);
    if (Found != Status::Unsat)
      return Found;
  }
  return Status::Unsat;
}

Status FormulaSolver::search(const Conjunction &Parts, bool Guesses,
                             IntegerVector &Point) {
  bool HasBackup = Integers && Fallback.Context;
  if (HasBackup && Fallback.Context->isZ3Only())
    return askBackup(Parts, Point);
  // The last part is the one in question, and the most likely to fail.
  for (size_t I = Guesses ? Samples.size() : 0;
       I-- > 0 && Work.spend(Parts.size() * (Variables + 8));)
    if (std::all_of(Parts.rbegin(), Parts.rend(), [&](const Formula *Part) {
          return holdsAt(*Part, Samples[I]);
        }))
      return Status::Sat;
  Budget Share(Work, HasBackup ? 4 : 1);
  Point.resize(Variables + 1);
  CaseSplitter Search(Point, Integers, Guesses, Share);
  for (const Formula *Part : Parts)
    Search.assume(*Part);
  Status Found = Search.search();
  return Found == Status::Unknown && HasBackup ? askBackup(Parts, Point)
                                               : Found;
}

Outcome FormulaSolver::solve(const Conjunction &Parts) {
  IntegerVector Point;
  Outcome Found{search(Parts, false, Point), {}};
  for (size_t I = 0; I < Variables && Found.Result == Status::Sat; ++I)
    Found.Point.emplace_back(Point[I], Point.back());
  return Found;
}

Status FormulaSolver::check(const Conjunction &Parts) {
  constexpr size_t MaxSamples = 64;
  IntegerVector Point;
  Status Found = search(Parts, true, Point);
  if (Found == Status::Sat && !Point.empty()) {
    if (Samples.size() == MaxSamples)
      Samples.erase(Samples.begin());
    Samples.push_back(std::move(Point));
  }
  return Found;
}

static Term toTerm(const Formula &F, const std::vector<Term> &Variables,
                   TermContext &Terms) {
  if (F.kind() != Formula::Kind::Atom) {
    std::vector<Term> Parts;
    for (const Formula &Part : F.operands())
      Parts.push_back(toTerm(Part, Variables, Terms));
    return F.isTrue() || F.kind() == Formula::Kind::And ? Terms.all(Parts)
                                                        : Terms.any(Parts);
  }
  const LinearAtom &Atom = F.atom();
  LinearForm Form;
  Form.Constant = Atom.Constant;
  for (size_t I = 0; I < Variables.size(); ++I)
    if (!Atom.Coefficients[I].isZero())
      Form.Summands.emplace_back(Variables[I], Atom.Coefficients[I]);
  Term Sum = Terms.sum(Form);
  if (Atom.Rel == Relation::Greater || Atom.Rel == Relation::GreaterEqual)
    return ge(Sum, Atom.Rel == Relation::Greater ? 1 : 0);
  return Atom.Rel == Relation::Equal ? eq(Sum, 0) : !eq(Sum, 0);
}

Status FormulaSolver::askBackup(const Conjunction &Parts,
                                IntegerVector &Point) {
  // One of the Solver's units takes about this many of ours.
  constexpr uint64_t Rate = 16;
  size_t Atoms = 0;
  for (const Formula *Part : Parts)
    Atoms += Part->atomCount();
  if (!Work.spend(Atoms * (Variables + 8) * 200))
    return Status::Unknown;
  TermContext Terms;
  std::vector<Term> Unknowns(Variables), Conjuncts;
  for (Term &Unknown : Unknowns)
    Unknown = Terms.variable();
  for (const Formula *Part : Parts)
    Conjuncts.push_back(toTerm(*Part, Unknowns, Terms));
  Solver General(*Fallback.Context, Fallback.Limit,
                 Fallback.MayUseZ3 ? Solver::Method::SearchThenZ3
                                   : Solver::Method::SearchOnly);
  Answer Result = General.check(Terms.all(Conjuncts));
  Work.spend(Rate * (Fallback.Limit - General.work()));
  if (Result != Answer::Sat)
    return Result == Answer::Unsat ? Status::Unsat : Status::Unknown;
  Point = unitVector(Variables + 1, Variables);
  for (size_t I = 0; I < Variables; ++I)
    Point[I] = General.model()[Unknowns[I]];
  return Status::Sat;
}

} // namespace ant
