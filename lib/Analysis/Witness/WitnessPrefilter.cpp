//===- WitnessPrefilter.cpp - Why no witness can exist --------------------===//

#include "Witness/WitnessPrefilter.h"

#include "Model/Accesses.h"
#include "Rules/Ranking.h"

#include <set>

using namespace llvm;

namespace ant {

WitnessPrefilter::WitnessPrefilter(LoopFacts &Facts, const Loop &L,
                                   NondetChoices Free)
    : Certain([this](Term Atom) { return isKnown(Atom); }), Facts(Facts),
      Model(Facts.Model), L(L), Free(Free) {}

bool WitnessPrefilter::isKnown(Term Atom) {
  if (Free.allows(Model, &L, Atom))
    return true;
  const Loop *Owner = Model.ownerOf(Atom);
  if (!Owner || Owner == &L)
    return Owner != nullptr;
  // The state of another loop is known only if that loop can be run.
  auto [Entry, IsNew] = KnownStates.try_emplace(Atom, true);
  FunctionModel::Descent Level(Model);
  if (IsNew && KnownStates.size() < 64 && !Level.isTooDeep()) {
    bool Starts =
        !Certain.known(Model.witnessView(Model.entry(Atom))).isFalse();
    return KnownStates[Atom] =
               Starts &&
               (Owner->contains(&L) ||
                !Certain.holds(!Model.witnessView(Model.continues(*Owner)))
                     .isFalse());
  }
  return Entry->second;
}

/// A chosen result is the same in each iteration.
void WitnessPrefilter::dropChosenLocals() {
  for (auto Local = T.Locals.begin(); Local != T.Locals.end();)
    Local = Free.allows(Model, &L, *Local) ? T.Locals.erase(Local)
                                           : std::next(Local);
}

/// That the loop goes round on each of the results that its tests tell apart.
Term WitnessPrefilter::goesOnRegardless() {
  constexpr size_t MaxValues = 12;
  std::set<Integer> Values{-1, 0, 1};
  for (Term Comparison : T.comparisons())
    if (!T.hasState(Comparison) && Values.size() < MaxValues)
      Values.insert({Comparison.value(), Comparison.value() + 1});
  std::vector<Term> Parts;
  Parts.reserve(Values.size());
  for (const Integer &Value : Values)
    Parts.push_back(Rewriter([&](Term Part) {
      return Part.isSymbol() && !Part.isFormula() &&
                     Model.symbol(Part).Kind == Origin::CallResult &&
                     Model.variesIn(Part, L) && Part.range().contains(Value)
                 ? Model.Terms.constant(Value)
                 : Term();
    })(T.Continues));
  return Model.Terms.all(Parts);
}

bool WitnessPrefilter::mayGoRound() {
  Term Definite = Certain.holds(Model.witnessView(Model.continues(L)));
  if (Definite.isFalse())
    return false;
  T = Facts.iteration(L, {}, View::Witness);
  T.Continues = Definite && Certain.allKnown(T.Next, Model.Terms);
  dropChosenLocals();
  return !T.Continues.isFalse() && !T.isTooLarge() &&
         (!Free.OnlyAtFirst ||
          Facts.solver(budget::Prefilter).check(goesOnRegardless()) ==
              Answer::Sat);
}

bool WitnessPrefilter::mayRunOn(AffineReading *Reading) {
  Solver S = Facts.solver(budget::Prefilter);
  if (Reading && Reading->covers(S, T)) {
    Affine = Reading;
    return Affine->Whole.engine().decide().Outcome != Verdict::Terminates;
  }
  Proof Unused;
  return !ranksDirectly(S, T, T.Continues, Unused);
}

bool WitnessPrefilter::mayBeReached() {
  TermContext &Terms = Model.Terms;
  PathCondition = FirstIteration = Terms.truth(true);
  if (!Free.EntryState)
    PathCondition = Certain.holds(
        Model.witnessView(Model.pathWithin(nullptr, L.getHeader())));
  if (PathCondition.isFalse() || sizeOf({PathCondition}) > budget::LoopSize ||
      Certain.allKnown(Facts.slice(L, {}, View::Witness).Entry, Terms)
          .isFalse())
    return false;

  Facts.renewBudget(budget::Prefilter);
  Transition Plain = Facts.transition(L, Scope::Local);
  Constants = leavesOf(Plain.parts());
  erase_if(Constants, [&](Term Leaf) { return !Plain.isInvariant(Leaf); });
  Term Inner = Model.witnessView(Plain.Inner), Definite = T.Continues;
  T = Facts.slice(L, {Inner}, View::Witness);
  dropChosenLocals();
  T.Continues = Definite;
  T.Inner = Inner;
  T.Context = Model.witnessView(Plain.Context);

  PathCondition = Certain.allKnown(T.Entry, Terms) && PathCondition;
  std::vector<Term> Seeds = T.parts();
  Seeds.push_back(PathCondition);
  if (!Free.EntryState)
    FirstIteration = firstIteration(Model, L.getParentLoop(), Seeds);
  PathCondition = PathCondition && T.Context;
  if (Free.OnlyAtFirst)
    PathCondition = PathCondition && goesOnRegardless();
  return !PathCondition.isFalse() && !T.isTooLarge();
}

bool WitnessPrefilter::mayRunOnInContext() {
  if (Affine)
    return Facts.solver(budget::Prefilter)
               .checkRelaxed(
                   PathCondition &&
                   Affine->atEntry(Affine->Whole.engine().outer().Set)) !=
           Answer::Unsat;
  if (walksVector(Model, Facts.slice(L)))
    return false;
  // A scan for a sentinel would need an object without end.
  TermSet Loads;
  for (Term Part : symbolsOf({Model.continues(L)}))
    if (!Model.ownerOf(Part) &&
        isa_and_nonnull<LoadInst>(Model.symbol(Part).Source))
      Loads.insert(Part);
  Term Valid = Model.witnessView(accessesAreValid(Model, L, &Loads));
  for (Term Part : symbolsOf({Valid}))
    if (!T.isState(Part) && Model.variesIn(Part, L) &&
        !Free.allows(Model, &L, Part))
      T.Locals.insert(Part);

  Solver S = Facts.solver(budget::Prefilter);
  Proof Unused;
  Term Relation = T.Context && T.relation() && Valid;
  return !narrowByAllRules(
      S, T, Relation, [&] { return Facts.invariant(T); }, Unused);
}

} // namespace ant
