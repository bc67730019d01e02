//===- LoopFacts.cpp - Loops in their context -----------------------------===//

#include "Model/LoopFacts.h"

#include "IR/PreparedModule.h"
#include "Model/MemoryModel.h"
#include "Model/SummarizedCalls.h"
#include "Rules/Invariants.h"
#include "Rules/Lasso.h"
#include "Support/Budgets.h"

#include "llvm/ADT/MapVector.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;

namespace ant {

LoopFacts::LoopFacts(PreparedModule &Code, Function &F, TermContext &Terms,
                     SolverContext &Solvers, const Loop *Region, Purpose Goal,
                     unsigned CallerDepth)
    : Model(Code, F, Terms, Region, Goal), Solvers(Solvers),
      CallerDepth(CallerDepth) {}

Transition LoopFacts::iteration(const Loop &L, const std::vector<Term> &Wanted,
                                View How) {
  if (auto Known = Iterations.find({&L, How});
      Known != Iterations.end() && Wanted.empty())
    return Known->second;
  auto Seen = [&](Term T) { return Model.seen(T, How); };
  Transition T;
  T.Continues = Seen(Model.continues(L));
  T.Inner = T.Context = Model.Terms.truth(true);
  std::vector<Term> Pending = Wanted;
  Pending.push_back(T.Continues);
  while (!Pending.empty())
    for (Term Part : symbolsOf(std::exchange(Pending, {}))) {
      const BasicBlock *Block = Model.symbol(Part).Block;
      if (!Block || !L.contains(Block) || T.isState(Part))
        continue;
      if (Model.ownerOf(Part) != &L || T.State.size() >= budget::Variables) {
        T.Locals.insert(Part);
        continue;
      }
      T.State.push_back(Part);
      T.Next.push_back(Seen(Model.next(Part)));
      Pending.push_back(T.Next.back());
    }
  if (Wanted.empty())
    Iterations[{&L, How}] = T;
  return T;
}

Transition LoopFacts::slice(const Loop &L, const std::vector<Term> &Wanted,
                            View How) {
  Transition T = iteration(L, Wanted, How);
  for (Term Variable : T.State) {
    Term First = Model.entry(Variable);
    T.Entry.push_back(Model.seen(First, How));
  }
  return T;
}

static std::vector<Term> keyOf(const Transition &T) {
  std::vector<Term> Key = T.State;
  append_range(Key, T.parts());
  Key.insert(Key.end(), {T.Inner, T.Context});
  return Key;
}

Transition LoopFacts::sketch(function_ref<Transition()> Describe) {
  SaveAndRestore Sketching(Sketches, true);
  return Describe();
}

bool LoopFacts::isHopeless(const Transition &Sketch) {
  auto [Entry, IsNew] = Hopeless.try_emplace(keyOf(Sketch));
  if (IsNew) {
    Solver S(Solvers, budget::Ranking, Solver::Method::SearchOnly);
    Entry->second = Sketch.isTooLarge() || canStandStill(S, Sketch);
  }
  return Entry->second;
}

Term LoopFacts::invariant(const Transition &T) {
  if (T.State.empty())
    return Model.Terms.truth(true);
  Term &Known = Invariants[keyOf(T)];
  if (Known.isNull()) {
    int64_t Granted = std::min(Work, MostForOne);
    Solver S = solver(Granted);
    Known = findInvariant(S, T);
    Work -= Granted - S.work();
  }
  return Known;
}

/// A relaxed query does not know that a load gives the same value at the same
/// address, so it is told that a scan which ends where it began never went
/// round.
static Term movesIfEntered(FunctionModel &Model, const Loop &L,
                           const Transition &T) {
  constexpr size_t MaxSize = 100;
  std::vector<Term> Parts;
  if (any_of(leavesOf({T.Continues}), [&](Term Leaf) {
        return Leaf.op() == Op::Apply && T.hasState(Leaf);
      }))
    for (auto [Variable, First] : zip(T.State, T.Entry))
      Parts.push_back(eq(Variable, First));
  if (Parts.empty() || sizeOf({T.Continues}) > MaxSize)
    return T.terms().truth(true);
  // A counter that cannot come back shows that nothing has been written yet.
  bool IsFirst = any_of(T.State, [&](Term X) {
    Interval Step = T.change(X).range();
    return Step.atLeast(1) || Step.atMost(-1);
  });
  Rewriter Unwritten([&](Term Part) {
    return IsFirst && Model.symbol(Part).Block == L.getHeader()
               ? Model.memory().atFirstIteration(Part)
               : Term();
  });
  return implies(T.terms().all(Parts), !T.at(T.Entry)(Unwritten(T.Continues)));
}

/// A loop has either left all as it was, or passed its guard at the start and
/// moved its counters.
static Term staysUnlessEntered(const Transition &T) {
  constexpr size_t MaxVariables = 4, MaxGuardSize = 16;
  TermContext &Terms = T.terms();
  if (T.State.size() > MaxVariables)
    return Terms.truth(true);
  std::vector<Term> Stays, Moves;
  for (Term Part : conjuncts(T.Continues))
    if (!T.hasLocals(Part) && sizeOf({Part}) < MaxGuardSize)
      Moves.push_back(T.at(T.Entry)(Part));
  for (auto [Variable, First, Next] : zip(T.State, T.Entry, T.Next)) {
    Stays.push_back(eq(Variable, First));
    if (Interval Step = (Next - Variable).range(); Step.atLeast(1))
      Moves.push_back(lt(First, Variable));
    else if (Step.atMost(-1))
      Moves.push_back(lt(Variable, First));
  }
  return Terms.all(Stays) || Terms.all(Moves);
}

/// The facts of the loops that own variables in \p Seeds, as seen from \p
/// Block: those strictly inside \p Own, or else those outside it.
Term LoopFacts::loopFacts(const BasicBlock *Block, const Loop *Own, bool Inside,
                          std::vector<Term> Seeds, Scope Within) {
  std::vector<Term> Facts;
  TermSet Covered;
  for (int Round = 0; Round < 3 && !Seeds.empty(); ++Round) {
    MapVector<const Loop *, std::vector<Term>> Wanted;
    for (Term Part : symbolsOf(std::exchange(Seeds, {})))
      if (const Loop *Owner = Model.ownerOf(Part))
        if (Owner != Own && Inside == (Own && Own->contains(Owner)) &&
            Covered.insert(Part).second)
          Wanted[Owner].push_back(Part);

    for (auto &[Other, Variables] : Wanted) {
      bool Encloses = Other->contains(Block);
      if ((Encloses && Within == Scope::Local) || Facts.size() >= 8)
        continue;
      Term Fact = Encloses ? Model.Terms.truth(true) : !Model.continues(*Other);
      if (Nesting < budget::Nesting && (Sketches || Work > 0)) {
        SaveAndRestore Deeper(Nesting, Nesting + 1);
        Transition T =
            transition(*Other, Encloses ? Scope::Local : Within, Variables);
        Covered.insert(T.State.begin(), T.State.end());
        Fact = Fact && (Sketches ? earlyStates(T) : invariant(T));
        if (!Encloses)
          Fact = Fact && movesIfEntered(Model, *Other, T);
        if (Inside && Within == Scope::Whole)
          Fact = Fact && staysUnlessEntered(T);
      }
      const BasicBlock *Fork = Model.Dominators.findNearestCommonDominator(
          Block, Other->getHeader());
      Fact = implies(Model.path(Fork, Other->getHeader()), Fact);
      if (sizeOf({Fact}) > budget::FactSize * (Sketches ? 2 : 1))
        continue;
      Facts.push_back(Fact);
      Seeds.push_back(Fact);
    }
  }
  return Model.Terms.all(Facts);
}

Term LoopFacts::callFactsWithin(const Loop &L, const std::vector<Term> &Seeds) {
  std::vector<Term> Facts;
  if (SummarizedCalls *Calls = Model.summaries())
    for (auto [Call, Holds] : Calls->factsAbout(
             Seeds, [&](const CallBase &Made) { return L.contains(&Made); })) {
      Term Reached = Model.pathWithin(&L, Call->getParent());
      Facts.push_back(implies(Reached && Model.returnsFrom(*Call), Holds));
    }
  return Model.Terms.all(Facts);
}

Term LoopFacts::callFactsBefore(const BasicBlock *Block, const Loop *Own,
                                const std::vector<Term> &Seeds) {
  auto IsBefore = [&](const CallBase &Made) {
    return Model.covers(Made.getParent()) && !(Own && Own->contains(&Made)) &&
           (Model.Flow.precedes(Made.getParent(), Block) ||
            (Made.getParent() == Block &&
             isa<ReturnInst>(Block->getTerminator())));
  };
  std::vector<Term> Facts;
  if (SummarizedCalls *Calls = Model.summaries())
    for (auto [Call, Holds] : Calls->factsAbout(Seeds, IsBefore)) {
      Term Returned = Model.path(
          Model.Dominators.findNearestCommonDominator(Block, Call->getParent()),
          Call->getParent());
      // Control has got to Block, so only an exception can have cut it short.
      if (isa<InvokeInst>(Call))
        Returned = Returned && Model.returnsFrom(*Call);
      Facts.push_back(implies(Returned, Holds));
    }
  return Model.Terms.all(Facts);
}

Term LoopFacts::factsBefore(const Loop &L, const std::vector<Term> &Seeds) {
  return loopFacts(L.getHeader(), &L, false, Seeds, Scope::Whole);
}

std::vector<Term> LoopFacts::conditionsAt(const BasicBlock *Block,
                                          const std::vector<Term> &Seeds) {
  std::vector<Term> Facts;
  std::vector<Term> Known = leavesOf(Seeds);
  TermSet Relevant(Known.begin(), Known.end());

  // The nearest conditions come first, and bring in those that they mention.
  std::vector<std::pair<Term, std::vector<Term>>> Conditions;
  std::vector<Term> PathCondition = conjuncts(Model.pathWithin(nullptr, Block));
  for (Term Condition : reverse(PathCondition))
    if (Conditions.size() < 100 && sizeOf({Condition}) <= budget::FactSize / 4)
      Conditions.emplace_back(Condition, leavesOf({Condition}));
  for (int Round = 0; Round < 2; ++Round)
    for (auto &[Condition, Leaves] : Conditions) {
      bool Touches = Condition.isFalse() ||
                     any_of(Leaves, [&](Term T) { return Relevant.count(T); });
      if (!Touches || Facts.size() > 24)
        continue;
      Facts.push_back(Condition);
      Relevant.insert(Leaves.begin(), Leaves.end());
      Leaves.clear();
    }

  return Facts;
}

Term LoopFacts::contextAt(const BasicBlock *Block, const Loop *Own,
                          std::vector<Term> Seeds, Scope Within) {
  Seeds.push_back(callFactsBefore(Block, Own, Seeds));
  Seeds.push_back(loopFacts(Block, Own, false, Seeds, Within));
  std::vector<Term> Facts = conditionsAt(Block, Seeds);
  Facts.push_back(Seeds.back());
  append_range(Seeds, Facts);
  Facts.push_back(callFactsBefore(Block, Own, Seeds));
  if (Within == Scope::Whole) {
    Facts.push_back(loopFacts(Block, Own, false, Seeds, Within));
    Seeds.push_back(Facts.back());
    Facts.push_back(callers(Seeds));
  }
  return Model.Terms.all(Facts);
}

Transition LoopFacts::transition(const Loop &L, Scope Within,
                                 const std::vector<Term> &Wanted) {
  Transition T = slice(L, Wanted);
  std::vector<Term> Own = Wanted;
  erase_if(Own, [&](Term W) { return W.isSymbol() && T.isState(W); });
  append_range(Own, T.State);
  sort(Own);
  if (auto Known = Transitions.find({&L, Within, Sketches, Own});
      Known != Transitions.end())
    return Known->second;

  std::vector<Term> Seeds = Own;
  Term Inner = T.Inner;
  bool HasInner = !L.isInnermost() || Model.summaries();
  // The facts about inner loops and calls can bring in more variables of this
  // one.
  for (size_t Seen = SIZE_MAX, Round = 0;
       HasInner && Seen != T.State.size() && Round < 3; ++Round) {
    Seen = T.State.size();
    append_range(Seeds, T.Next);
    Seeds.push_back(T.Continues);
    Seeds.push_back(callFactsWithin(L, Seeds));
    Inner = loopFacts(L.getHeader(), &L, true, Seeds, Within);
    Seeds.push_back(Inner);
    Inner = Inner && callFactsWithin(L, Seeds);
    Seeds.pop_back();
    std::vector<Term> More = Own;
    More.push_back(Inner);
    T = slice(L, More);
  }
  T.Inner = Inner;
  append_range(Seeds, T.Entry);
  append_range(Seeds, T.Next);
  Seeds.insert(Seeds.end(), {T.Continues, T.Inner});
  T.Context = contextAt(L.getHeader(), &L, Seeds, Within);
  return Transitions[{&L, Within, Sketches, Own}] = T;
}

} // namespace ant
