//===- Affine.cpp - From a path to the engine's loop ----------------------===//

#include "Rules/Affine.h"

#include "Support/Budgets.h"

#include <cassert>

namespace ant {

static bool isAffine(const Transition &T, const LinearForm &Form) {
  return std::all_of(Form.Summands.begin(), Form.Summands.end(), [&](auto &S) {
    return T.isState(S.first) || T.isInvariant(S.first);
  });
}

std::shared_ptr<Engine> EngineCache::engineFor(AffineLoop Loop) {
  std::shared_ptr<Engine> &Entry = Known[describeMatrices(Loop)];
  EngineOptions Options;
  Options.Solvers = &Solvers;
  // The entry conditions may lead to just those points that a short bound
  // omits.
  Options.MaxBoundLength = 0;
  if (!Entry)
    Entry = std::make_shared<Engine>(std::move(Loop), Options);
  return Entry;
}

std::optional<AffineLoop> AffinePath::read(const Transition &T,
                                           const Path &Taken) {
  std::vector<LinearForm> Updates, Guards;
  for (Term Value : Taken.Next)
    if (!isAffine(T, Updates.emplace_back(Value)))
      return std::nullopt;
  for (Term Part : conjuncts(Taken.Condition)) {
    Term Slack =
        Part.op() == Op::Eq ? Part.operand(0) - Part.value() : slack(Part);
    if (Slack.isNull() || !isAffine(T, LinearForm(Slack)) ||
        Guards.size() >= budget::Variables) {
      Exact = false;
      continue;
    }
    Guards.emplace_back(Slack);
    if (Part.op() == Op::Eq)
      Guards.emplace_back(-Slack);
  }

  Variables = T.State;
  for (const std::vector<LinearForm> *Forms : {&Guards, &Updates})
    for (const LinearForm &Form : *Forms)
      for (const auto &Summand : Form.Summands)
        Variables.push_back(Summand.first);
  removeRepeats(Variables);
  if (Variables.empty() || Variables.size() > budget::Variables)
    return std::nullopt;

  auto Row = [&](const LinearForm &Form) {
    RationalVector Coefficients;
    for (Term Variable : Variables)
      Coefficients.emplace_back(Form.coefficient(Variable));
    return Coefficients;
  };
  AffineLoop Loop = AffineLoop::identity(Variables.size());
  for (size_t I = 0; I < Updates.size(); ++I) {
    Loop.A[I] = Row(Updates[I]);
    Loop.C[I] = Updates[I].Constant;
  }
  for (const LinearForm &Form : Guards)
    Loop.Guards.push_back({Row(Form), -Form.Constant - 1});
  assert(!Loop.validate() && "integer rows of the right length");
  return Loop;
}

std::optional<AffinePath> AffinePath::from(const Transition &T,
                                           const Path &Taken,
                                           SolverContext &Solvers) {
  AffinePath Result(T.terms());
  std::optional<AffineLoop> Loop = Result.read(T, Taken);
  if (!Loop)
    return std::nullopt;
  EngineOptions Options = EngineOptions::small();
  Options.Solvers = &Solvers;
  Result.Decider = std::make_shared<Engine>(std::move(*Loop), Options);
  return Result;
}

std::optional<AffinePath> AffinePath::from(const Transition &T,
                                           EngineCache &Engines) {
  AffinePath Result(T.terms());
  std::optional<AffineLoop> Loop = Result.read(T, {T.Continues, T.Next});
  if (!Loop)
    return std::nullopt;
  Result.Decider = Engines.engineFor(std::move(*Loop));
  return Result;
}

std::optional<AffinePath> AffinePath::from(const Transition &T,
                                           SolverContext &Solvers) {
  return from(T, {T.Continues, T.Next}, Solvers);
}

Term AffinePath::toTerm(const Formula &Set) const {
  std::vector<Term> Operands;
  for (const Formula &Operand : Set.operands())
    Operands.push_back(toTerm(Operand));
  if (Set.kind() == Formula::Kind::Or || Set.isFalse())
    return Terms->any(Operands);
  if (Set.kind() != Formula::Kind::Atom)
    return Terms->all(Operands);
  const LinearAtom &Atom = Set.atom();
  Term Value = Terms->constant(Atom.Constant);
  for (size_t I = 0; I < Atom.Coefficients.size(); ++I)
    Value = Value + Atom.Coefficients[I] * Variables[I];
  if (Atom.Rel == Relation::Greater || Atom.Rel == Relation::GreaterEqual)
    return ge(Value, Atom.Rel == Relation::Greater ? 1 : 0);
  return Atom.Rel == Relation::Equal ? eq(Value, 0) : !eq(Value, 0);
}

std::optional<RationalVector> AffinePath::pointAt(Evaluator &Values) const {
  RationalVector Point;
  for (Term Variable : Variables) {
    Evaluator::Value Known = Values.evaluate(Variable);
    if (!Known)
      return std::nullopt;
    Point.emplace_back(*Known);
  }
  return Point;
}

bool AffineReading::covers(Solver &S, const Transition &Machine) const {
  std::vector<Term> Agrees{Unwrapped.Continues};
  Rewriter Following = Machine.at(Machine.Next);
  for (size_t I = 0; I < Unwrapped.State.size(); ++I) {
    if (!Machine.isState(Unwrapped.State[I]))
      return false;
    Agrees.push_back(eq(Following(Unwrapped.State[I]), Unwrapped.Next[I]));
  }
  return S.proves(Machine.Context && Machine.relation(),
                  Machine.terms().all(Agrees));
}

bool AffineReading::equals(Solver &S, const Transition &Machine) const {
  return covers(S, Machine) &&
         S.proves(Machine.Context && Machine.Inner && Unwrapped.Continues,
                  Machine.Continues);
}

std::string describeMatrices(const AffineLoop &Loop) {
  auto List = [](const auto &Items, auto Describe) {
    std::string Text;
    for (const auto &Item : Items)
      Text += (Text.empty() ? "" : ", ") + Describe(Item);
    return "[" + Text + "]";
  };
  auto Vector = [&](const RationalVector &Row) {
    return List(Row, [](const Rational &Entry) { return Entry.str(); });
  };
  return "A = " + List(Loop.A, Vector) + "\nc = " + Vector(Loop.C) + "\nF = " +
         List(Loop.Guards, [&](const Guard &G) { return Vector(G.F); }) +
         "\nb = " +
         List(Loop.Guards, [](const Guard &G) { return G.B.str(); }) + "\n";
}

} // namespace ant
