//===- HangSearch.cpp - Looking for inputs that hang a loop ---------------===//

#include "Witness/HangSearch.h"

#include "Model/MemoryModel.h"
#include "Rules/Affine.h"
#include "Rules/Lasso.h"
#include "Support/Budgets.h"

#include <random>
#include <set>

using namespace llvm;

namespace ant {

HangSearch::HangSearch(LoopInquiry &Q, NondetChoices Free, InputRange Extent)
    : Facts(Q.witnesses().Facts), Model(Facts.Model), L(Q.loop()),
      Affine(Q.witnesses().affine(L, View::Witness)), Free(Free),
      Extent(Extent), Shrinks(Q.Options.ExplainHangs), Declared(Q.Declared),
      S(Facts.Solvers, budget::Search, methodFor(Extent)),
      Runner(Facts, &L, Free, Q.Ends), Above(Facts.Solvers, Extent, Q.Ends),
      Goal(Facts, L, Free), T(Goal.T), Callers(Model.Terms.truth(true)),
      Detours(Callers) {}

bool HangSearch::prepare() {
  if (!Goal.mayGoRound() || !Goal.mayBeReached())
    return false;
  PathCondition = Goal.PathCondition;
  Runner.setInnerFacts(T.Inner);
  Runner.observe(Goal.Constants);
  return true;
}

const HangSearch::Prefix &HangSearch::unroll(size_t Steps) {
  constexpr size_t MaxSize = 1500;
  auto &[States, Survives] = Unrolled;
  if (States.empty()) {
    States.push_back(T.Entry);
    Survives.push_back(Model.Terms.truth(true));
  }
  while (
      States.size() <= Steps &&
      (States.size() < 2 || sizeOf({Survives.back()}) + sizeOf(States.back()) <
                                (States.size() < 6 ? MaxSize : MaxSize / 5))) {
    Rewriter Now = T.anotherAt(States.back());
    Survives.push_back(Survives.back() && Now(T.relation()));
    States.push_back(Now(T.Next));
  }
  return Unrolled;
}

Term HangSearch::comesNoNearer(const std::vector<Term> &Before,
                               const std::vector<Term> &After) const {
  Rewriter Earlier = T.at(Before), Later = T.at(After);
  std::vector<Term> Parts;
  for (Term Part : conjuncts(T.Continues)) {
    Term Distance = slack(Part);
    if (Part.op() == Op::Not && Part.operand(0).op() == Op::Eq) {
      Term Gap = Part.operand(0).operand(0) - Part.operand(0).value();
      Distance = ite(ge(Gap, 0), Gap, -Gap);
    }
    if (!Distance.isNull() && !T.hasLocals(Distance) &&
        none_of(leavesOf({Distance}), [&](Term Leaf) {
          return Leaf.op() == Op::Apply && T.hasState(Leaf);
        }))
      Parts.push_back(ge(Later(Distance), Earlier(Distance)));
  }
  return Model.Terms.all(Parts);
}

bool HangSearch::callersAllow(const WitnessRun &Candidate) {
  if (Free.EntryState || !HeedsCallers || !Facts.callSites())
    return true;
  std::vector<Term> Seeds = T.parts();
  Seeds.insert(Seeds.end(), {PathCondition, Goal.FirstIteration});
  for (const auto &Input : Candidate.Needed.Symbols)
    Seeds.push_back(Input.first);
  std::vector<Term> Chosen = leavesOf(T.parts());
  erase_if(Chosen, [&](Term Leaf) {
    return Leaf.isSymbol() ? !Candidate.Needed.Symbols.count(Leaf)
                           : !T.isInvariant(Leaf);
  });
  Callers = Facts.followedCallers(Seeds, Chosen);

  // Objects are ours to place, so their addresses are not compared.
  std::vector<Term> Parts{Callers, PathCondition};
  for (const auto &[Input, Value] : Candidate.Needed.Symbols)
    if (!Input.isFormula() && (Model.symbol(Input).Kind == Origin::Parameter))
      Parts.push_back(eq(Input, Value));
  for (const auto &[Key, Value] : Candidate.Needed.Cells)
    for (Term Leaf : leavesOf(Seeds))
      if (Leaf.op() == Op::Apply && Leaf.operand(0) == Key.first &&
          T.isInvariant(Leaf))
        Parts.push_back(
            implies(eq(Leaf.operand(1), Key.second), eq(Leaf, Value)));
  bool Happens = S.checkRelaxed(Model.Terms.all(Parts)) != Answer::Unsat &&
                 Above.canHappen(Facts, Candidate, *L.getHeader());
  WasRefused |= !Happens;
  return Happens;
}

/// Asks further proposals to leave \p Blocker within two iterations.
void HangSearch::avoid(const Loop &Blocker) {
  constexpr size_t MaxAvoided = 4;
  if (Found || is_contained(Avoided, &Blocker))
    return;
  Avoided.push_back(&Blocker);
  Transition Other = Facts.slice(Blocker, {}, View::Witness);
  if (Avoided.size() > MaxAvoided || Other.isTooLarge()) {
    S.work() = 0;
    return;
  }
  Term Exits = Goal.Certain.holds(Other.at(Other.Entry)(!Other.Continues));
  if (Other.Locals.empty())
    Exits = Exits || Goal.Certain.holds(Other.at(Other.Entry)(
                         Other.at(Other.Next)(!Other.Continues)));
  Term Skipped = Goal.Certain.holds(!Model.witnessView(
      Model.pathWithin(Blocker.getParentLoop(), Blocker.getHeader())));
  Detours = Detours && (Skipped || Exits);
  // Pointers that only this loop reads through need objects too.
  std::vector<Term> Placed = symbolsOf({PathCondition});
  visit({Detours}, [&](Term Part) {
    if (Model.memory().isRoot(Part) && !is_contained(Placed, Part) &&
        Part.isSymbol())
      Detours = Detours && eq(Part, objectSpacing() * (500 + Part.id() % 500));
    return true;
  });
}

bool HangSearch::accept(const Inputs &Candidate) {
  auto IsSame = [&](const Inputs &Other) {
    return Other.Symbols == Candidate.Symbols &&
           Other.Cells == Candidate.Cells && Other.Fills == Candidate.Fills;
  };
  if (any_of(Tried, IsSame))
    return false;
  Tried.push_back(Candidate);
  std::optional<WitnessRun> Result = Runner.run(S, Candidate);
  if (!Result && Runner.blocker() && !Runner.blocker()->contains(&L))
    avoid(*Runner.blocker());
  auto IsUnusual = [&](const auto &Entry) {
    auto Range = Usual.find(Entry.first);
    return Range != Usual.end() && !Range->second.contains(Entry.second);
  };
  if (!Result || (Extent == InputRange::Typical && Result->NeedsHugeObject) ||
      any_of(Result->Observed, IsUnusual) ||
      (Found && Result->Overflows && !Found->Overflows) ||
      !callersAllow(*Result))
    return false;
  Found = std::move(Result);
  Found->Callers = Above.chain();
  Sample = Candidate;
  return true;
}

bool HangSearch::tryModelsOf(Term Query, unsigned Count) {
  for (unsigned I = 0; I < Count; ++I) {
    Term Known = Callers && Detours;
    if (S.check(Query && Known && admissibleInputs(Model, Detours, Extent)) !=
        Answer::Sat)
      return false;
    Inputs Chosen = inputsOfModel(S, Model, Free, &L,
                                  [&](Term Load) { return T.hasState(Load); });
    if (!Sample)
      Sample = Chosen;
    if (accept(Chosen))
      return true;
    // Callers and other loops are looked at late, and then earn another try.
    if (Known != (Callers && Detours))
      ++Count;
    else
      Query = Query && differsFrom(Model, Chosen);
  }
  return false;
}

bool HangSearch::tryQuery(Term Query) {
  Query = Query && PathCondition;
  Query =
      Query && admissibleInputs(Model, Query && Goal.FirstIteration, Extent);
  return (!Goal.FirstIteration.isTrue() &&
          tryModelsOf(Query && Goal.FirstIteration, 1)) ||
         tryModelsOf(Query, 2);
}

bool HangSearch::tryAffine() {
  if (!Affine || !Affine->Whole.engine().decide().Witness)
    return false;
  Engine &Decider = Affine->Whole.engine();
  TermContext &Terms = Model.Terms;
  S.renew(budget::Affine);
  S.setMethod(Solver::Method::SearchThenZ3);
  Transition Machine = Facts.slice(L, Affine->Unwrapped.State, View::Witness);
  if (Affine->equals(S, Machine))
    Runner.setAffine(Affine->Whole);

  std::vector<Term> First = Affine->Unwrapped.at(Affine->Unwrapped.Entry)(
                        Affine->Whole.variables()),
                    Point;
  for (auto [Variable, Value] : zip(First, *Decider.decide().Witness))
    Point.push_back(eq(Variable, Value.rational()->numerator()));
  if (tryQuery(Terms.all(Point)))
    return true;
  // The entry conditions or the types rule that point out. Among the others,
  // small ones are the least likely to overflow at once.
  Term Inside = Affine->atEntry(Decider.inner().Set);
  for (unsigned Bits : {4, 12, 24}) {
    std::vector<Term> Small{Inside};
    for (Term Variable : First)
      if (none_of(leavesOf({Variable}),
                  [&](Term Leaf) { return Model.symbol(Leaf).IsPointer; }))
        Small.push_back(within(Variable, Interval::ofType(Bits, true)));
    if (tryQuery(Terms.all(Small)))
      return true;
  }
  return tryQuery(Inside);
}

bool HangSearch::tryCycles() {
  TermContext &Terms = Model.Terms;
  for (size_t Steps : {1, 2, 4}) {
    const auto &[States, Survives] = unroll(Steps);
    if (States.size() <= Steps)
      break;
    std::vector<Term> Repeats;
    Repeats.reserve(Steps);
    for (size_t I = 0; I < Steps; ++I)
      Repeats.push_back(sameState(Terms, States[I], States[Steps]));
    if (tryQuery(Survives[Steps] && Terms.any(Repeats)))
      return true;
  }
  // The solver's state may be out of reach, but its inputs may still hang.
  return tryQuery(unroll(1).Survives[1] && Facts.invariant(T) && T.relation() &&
                  sameState(Terms, T.State, T.Next));
}

/// When each `!=` bound lies outside the range of its counter's update, as 64
/// does for `(i + 1) % 64`. False if no update has such a range.
static Term boundsAreOutOfReach(const Transition &T) {
  std::vector<Term> Parts;
  for (Term Part : conjuncts(T.Continues)) {
    if (Part.op() != Op::Not || Part.operand(0).op() != Op::Eq)
      continue;
    Term Gap = Part.operand(0).operand(0) - Part.operand(0).value();
    for (auto [X, Next] : zip(T.State, T.Next))
      if (Term Bound = X - LinearForm(Gap).coefficient(X) * Gap;
          Next.op() == Op::Mod && !Next.range().contains(X.range()) &&
          T.isInvariant(Bound))
        Parts.push_back(!within(Bound, Next.range()));
  }
  return Parts.empty() ? T.terms().truth(false) : T.terms().all(Parts);
}

bool HangSearch::tryDrift() {
  const auto &[States, Survives] = unroll(4);
  size_t Last = std::min<size_t>(States.size() - 1, 4);
  std::vector<Term> Steady{Survives[Last]};
  for (size_t I = Last > 2 ? 1 : 0; I < Last; ++I)
    Steady.push_back(comesNoNearer(States[I], States[I + 1]));
  if (tryQuery(Model.Terms.all(Steady)) ||
      tryQuery(Survives[1] && Facts.invariant(T) && T.relation() &&
               comesNoNearer(T.State, T.Next)) ||
      (Last == 4 &&
       tryQuery(Survives[4] && comesNoNearer(States[2], States[4]))))
    return true;
  Term Never = boundsAreOutOfReach(T) && Survives[1];
  return tryQuery(unroll(70).Survives.back()) ||
         (!Never.isFalse() && tryQuery(Never));
}

bool HangSearch::tryEngine() {
  std::optional<std::vector<Path>> Paths = findPaths(S, T, T.Continues);
  if (!Paths || Paths->size() > 8 || !T.Locals.empty())
    return false;
  std::vector<Path> Cycles = *Paths;
  for (size_t I = 0; I < Paths->size() && Paths->size() <= 4; ++I)
    for (size_t J = 0; J < I; ++J)
      Cycles.push_back(concatenate(T, (*Paths)[I], (*Paths)[J]));

  for (const Path &Cycle : Cycles) {
    if (S.checkRelaxed(concatenate(T, Cycle, Cycle).Condition) != Answer::Sat)
      continue;
    std::optional<AffinePath> Repeated =
        AffinePath::from(T, Cycle, Facts.Solvers);
    S.work() -= 100000;
    if (!Repeated || !Repeated->isExact())
      continue;
    const Decision &Verdict = Repeated->engine().decide();
    if (!Verdict.Witness)
      continue;
    std::vector<Term> Point;
    for (auto [Variable, Value] : zip(Repeated->variables(), *Verdict.Witness))
      Point.push_back(eq(Variable, Value.rational()->numerator()));
    const auto &[States, Survives] = unroll(2);
    for (Term Target : {Repeated->toTerm(Repeated->engine().inner().Set),
                        Model.Terms.all(Point)})
      for (size_t I = 0; I < States.size() && I <= 2; ++I)
        if (tryQuery(Survives[I] && T.at(States[I])(Target)))
          return true;
  }
  return false;
}

bool HangSearch::trySmallNumbers() {
  if (!Sample)
    return false;
  std::vector<Term> Numbers;
  std::vector<Term> Used = T.parts();
  for (Term Input : symbolsOf(Used))
    if (Sample->Symbols.count(Input) && !Model.symbol(Input).IsPointer &&
        !Input.isFormula())
      Numbers.push_back(Input);
  std::vector<Integer> Pool{0, 1, -1, 2, -2, 3, -3, 4, 5, -5, 7, 10, -10, 100};
  for (Term Comparison : T.comparisons())
    if (Comparison.value().bits() <= 16 && Pool.size() < 44)
      for (int Offset : {-1, 0, 1})
        Pool.push_back(Comparison.value() + Offset);

  std::minstd_rand Random(1); // NOLINT(bugprone-random-generator-seed)
  const Inputs Start = *Sample;
  for (size_t Try = 0; Try < 64 && !Numbers.empty() && !S.isExhausted();
       ++Try) {
    Inputs Candidate = Start;
    for (Term Input : Numbers) {
      const Integer &Value =
          Pool[(Numbers.size() == 1 ? Try : Random()) % Pool.size()];
      if (Model.symbol(Input).typeRange().meet(Input.range()).contains(Value))
        Candidate.Symbols[Input] = Value;
    }
    if (accept(Candidate))
      return true;
  }
  return false;
}

/// A hash can be too much for any solver, and folds away once its input is 0.
bool HangSearch::tryZeros() {
  if (Sample || !S.isExhausted())
    return false;
  const auto &[States, Survives] = unroll(1);
  Term Query = PathCondition && Survives[1] &&
               sameState(Model.Terms, States[0], States[1]);
  Rewriter AtZero;
  std::vector<Term> Parts;
  for (Term Input : symbolsOf({Query}))
    if (const Symbol &Info = Model.symbol(Input);
        Info.Kind == Origin::Parameter && !Info.IsPointer &&
        !Input.isFormula()) {
      AtZero.set(Input, Model.Terms.constant(0));
      Parts.push_back(eq(Input, 0));
    }
  if (Parts.empty())
    return false;
  Query = Model.Terms.all(Parts) && AtZero(Query);
  S.renew(budget::Search / 4);
  return tryModelsOf(Query && admissibleInputs(Model, Query, Extent), 2);
}

/// Makes the witness's numbers small, and its memory uniform.
void HangSearch::shrink() {
  assert(Found && Sample && "there is no witness to shrink");
  if (!Shrinks)
    return;
  S.work() = budget::Search / 2;
  Above.renewBudget();
  auto Reduce = [&](Term Input, auto Slot) {
    if (Model.symbol(Input).IsPointer || Input.isFormula())
      return;
    auto Try = [&](const Integer &Value) {
      Inputs Candidate = *Sample;
      Slot(Candidate) = Value;
      return Input.range().contains(Value) && accept(Candidate);
    };
    Integer Works = Slot(*Sample), Fails = 0;
    for (int Small : {0, 1, -1, 2, -2, 3, 4})
      if (Works == Small || (abs(Works) >= std::abs(Small) && Try(Small)))
        return;
    // Most thresholds lie just at the value that the solver gave.
    if (!Try(Works - Works.sign()))
      return;
    for (Works -= Works.sign(); abs(Works - Fails) > 1 && !S.isExhausted();) {
      Integer Middle = truncDiv(Works + Fails, 2);
      (Try(Middle) ? Works : Fails) = Middle;
    }
  };

  const Inputs Needed = Found->Needed;
  for (const auto &[Key, Value] : Inputs(*Sample).Cells) {
    Inputs Candidate = *Sample;
    Candidate.Cells.erase(Key);
    if (Needed.Cells.size() > 4 && !Model.symbol(Key.first).IsPointer)
      accept(Candidate);
  }
  for (const auto &Entry : Needed.Symbols)
    if (Sample->Symbols.count(Entry.first))
      Reduce(Entry.first,
             [&](Inputs &I) -> Integer & { return I.Symbols[Entry.first]; });
  for (const auto &Entry : Needed.Cells)
    if (Sample->Cells.count(Entry.first))
      Reduce(Entry.first.first,
             [&](Inputs &I) -> Integer & { return I.Cells[Entry.first]; });
  for (const auto &Entry : Inputs(*Sample).Fills)
    Reduce(Entry.first,
           [&](Inputs &I) -> Integer & { return I.Fills[Entry.first]; });
}

void HangSearch::keepToUsualValues() {
  std::vector<Term> Seeds = T.parts();
  Seeds.push_back(PathCondition);
  for (Term Input : leavesOf(Seeds)) {
    const Symbol &Info = Model.symbol(Input);
    if (Input.isFormula() || Info.IsPointer || !T.isInvariant(Input) ||
        !Free.allows(Model, &L, Input))
      continue;
    Interval Range = Declared(Input).Usual;
    if (!Range.isBounded() || !Info.typeRange().contains(*Range.Lo) ||
        !Info.typeRange().contains(*Range.Hi))
      continue;
    Usual[Input] = Usual[Input].meet(Range);
  }
}

void HangSearch::keepWithinBounds() {
  std::vector<Term> Watched = Goal.Constants;
  for (const auto &[Input, Range] : Usual) {
    PathCondition = PathCondition && within(Input, Range);
    Watched.push_back(Input);
  }
  Runner.observe(std::move(Watched));
}

void HangSearch::completePath() {
  std::vector<Term> Seeds = T.parts();
  Seeds.push_back(PathCondition);
  if (!Free.EntryState)
    PathCondition =
        PathCondition && Model.witnessView(Facts.factsBefore(L, Seeds));
  PathCondition =
      PathCondition &&
      placePointers(Model, T, PathCondition && Goal.FirstIteration, Declared);
  if (Extent == InputRange::Typical)
    PathCondition = PathCondition && boundsAvoidEdges(Model, T);
  if (Extent == InputRange::Typical && !Free.EntryState)
    keepToUsualValues();
  keepWithinBounds();
}

std::vector<HangSearch::Bounds> HangSearch::sample(ArrayRef<Term> Leaves) {
  constexpr size_t MaxVaried = 3, MaxOrdinary = 12;
  if (!prepare() || unroll(4).Survives.size() < 3)
    return {};
  completePath();
  const std::vector<Term> &Survives = Unrolled.Survives;
  // If no run that ends is seen to go round twice, once must do.
  auto Allows = [&](Term Probe) {
    Term Query = PathCondition && Goal.FirstIteration && Probe;
    S.renew(budget::Prefilter);
    return S.check(Query && admissibleInputs(Model, Query, Extent)) ==
           Answer::Sat;
  };
  std::vector<Term> Probes{!Survives.back()};
  Term Runs = Survives[Allows(Survives[2] && Probes[0]) ? 2 : 1];
  for (auto [Index, Leaf] : enumerate(Leaves.take_front(MaxVaried))) {
    Probes.insert(Probes.end(),
                  {within(Leaf, {2, 100}), within(Leaf, {1000, 30000})});
    for (Term Other : Leaves.take_front(Index))
      Probes.insert(Probes.end(), {le(Leaf + 16, Other), le(Other + 16, Leaf)});
  }
  // The others leave at 0 whatever this iteration does not read.
  Term Ordinary = Runs;
  for (Term Leaf : Leaves.take_front(MaxOrdinary))
    if (Term More = Ordinary && ge(Leaf, 1); Allows(More))
      Ordinary = More;
  Probes.push_back(Ordinary);
  std::vector<Bounds> Samples;
  std::set<std::vector<Integer>> Seen;
  for (Term Probe : Probes) {
    if (!Allows(Runs && Probe))
      continue;
    Bounds Pinned;
    std::vector<Integer> Values;
    for (Term Leaf : Leaves)
      Pinned[Leaf] = Interval::point(Values.emplace_back(S.model()[Leaf]));
    if (Seen.insert(Values).second)
      Samples.push_back(std::move(Pinned));
  }
  return Samples;
}

std::optional<WitnessRun> HangSearch::findHang() {
  if (!prepare())
    return std::nullopt;
  completePath();

  bool ByEngine = tryAffine();
  S.renew(budget::Search);
  S.setMethod(methodFor(Extent));
  if (ByEngine) {
    // A run that repeats also hangs on a machine whose integers overflow.
    if (Shrinks && Found->Overflows) {
      S.work() = budget::Search / 4;
      tryCycles();
    }
    shrink();
    return std::move(Found);
  }

  // Nothing hangs unless the loop can go round twice.
  Term Twice = PathCondition && unroll(2).Survives.back();
  if (S.checkRelaxed(Twice && admissibleInputs(Model, Twice, Extent)) ==
      Answer::Unsat)
    return std::nullopt;
  if (tryCycles() || tryDrift() || tryEngine() || trySmallNumbers() ||
      tryZeros())
    shrink();
  return std::move(Found);
}

std::optional<WitnessRun> HangSearch::findOverflow() {
  if (!prepare())
    return std::nullopt;
  PathCondition =
      PathCondition &&
      placePointers(Model, T, PathCondition && Goal.FirstIteration, Declared);
  keepWithinBounds();

  for (size_t Index : multipliedCounters(Model, T)) {
    Term X = T.State[Index];
    Interval Type = Model.symbol(X).typeRange();
    Runner.seekOverflowOf(X);
    Term Overflows = unroll(1).Survives[1] && Facts.invariant(T) &&
                     T.relation() && within(X, Type) &&
                     !within(T.Next[Index], Type);
    // Few values are on the counter's way, so the farthest bound is the surest.
    if (tryQuery(Overflows) ||
        tryQuery(Overflows && !within(X, {*Type.Lo + 2, *Type.Hi - 2}))) {
      shrink();
      break;
    }
  }
  return std::move(Found);
}

} // namespace ant
