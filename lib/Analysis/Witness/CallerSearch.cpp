//===- CallerSearch.cpp - From a public function to a witness -------------===//

#include "Witness/CallerSearch.h"

#include "Calls/LibraryTable.h"
#include "IR/PreparedModule.h"
#include "IR/Recursion.h"
#include "Model/MemoryModel.h"
#include "Rules/ThreeValued.h"

#include "llvm/Analysis/CFG.h"
#include "llvm/IR/InstIterator.h"

using namespace llvm;

namespace ant {

/// What a run needs of the state in which its function is called, in terms of
/// that function's inputs.
struct CallerSearch::Demand {
  std::vector<Term> Values;
  /// About pointers into different objects. The solver is not told these, since
  /// it would put two pointers that it sees compared into one.
  std::vector<Term> Apart;
  /// Pointers into objects of which a whole range has one value.
  std::vector<Term> Filled;
  /// Each text starts at that one of Starts.
  Assumptions Assumed;
  std::vector<Term> Starts;
  /// It has taken calls through pointers to be opaque, or only to return.
  bool TrustsResults = false, TrustsReturns = false;

  /// False if the run needs more than is worth following.
  bool add(FunctionModel &Model, const Footprint &Run);
  void addCalls(FunctionModel &Model, const Footprint &Run,
                const BasicBlock &Last);
};

bool CallerSearch::Demand::add(FunctionModel &Model, const Footprint &Run) {
  constexpr size_t MaxCells = 300;
  const Inputs &Needed = Run.Needed;
  if (Needed.Cells.size() > MaxCells)
    return false;
  InputPointers Pointers(Model, Needed);
  for (const auto &[Input, Value] : Needed.Symbols)
    if (!Model.symbol(Input).IsPointer && Model.isPassed(Input))
      Values.push_back(eq(Input, Value));
  for (const auto &[Key, Value] : Needed.Cells) {
    Term Address = Pointers.addressTerm(Key.second);
    if (Model.symbol(Key.first).IsPointer || !Model.isPassed(Address))
      continue;
    Values.push_back(eq(applyFunction(Key.first, Address), Value));
    if (Needed.Fills.count(Key.first))
      Filled.push_back(Pointers.Objects.at(objectOf(Key.second)).first);
  }

  erase_if(Pointers.All, [&](auto &P) { return !Model.isPassed(P.first); });
  for (auto [Index, Entry] : enumerate(Pointers.All)) {
    const auto &[Pointer, Value] = Entry;
    Values.push_back(Value.isZero() ? eq(Pointer, 0) : ge(Pointer, 1));
    for (const auto &[Other, Its] : ArrayRef(Pointers.All).take_front(Index))
      if (objectOf(Its) == objectOf(Value))
        Values.push_back(eq(Pointer - Other, Value - Its));
      else
        Apart.push_back(!eq(Pointer, Other));
  }
  Integer Far = floorDiv(objectSpacing(), 4);
  for (auto [A, B] : std::set(Model.memory().distinctRoots()))
    if (Term Gap = Model.witnessView(A - B); Model.isPassed(Gap))
      Apart.push_back(!within(Gap, {-Far, Far}));

  for (const Assumptions::Text &Text : Run.Assumed.Texts)
    if (Term Start = Pointers.addressTerm(Text.Start); Model.isPassed(Start)) {
      Assumed.Texts.push_back(Text);
      Starts.push_back(Start);
    }
  // The caller's run puts the objects elsewhere.
  Assumed.Calls = Run.Assumed.Calls;
  for (Assumptions::PureCall &Call : Assumed.Calls)
    for (Evaluator::Value &Argument : Call.Arguments)
      if (Argument && Pointers.Objects.count(objectOf(*Argument)))
        Argument.reset();
  return true;
}

void CallerSearch::Demand::addCalls(FunctionModel &Model, const Footprint &Run,
                                    const BasicBlock &Last) {
  const Loop *Around = Model.Loops.getLoopFor(&Last);
  for (const Instruction &I : instructions(Model.F))
    if (const auto *Call = dyn_cast<CallBase>(&I);
        Call && !TrustsReturns &&
        (!Model.Flow.precedes(&Last, I.getParent()) ||
         (Around && Around->getOutermostLoop()->contains(&I))))
      TrustsReturns = Model.Code.callees().callsThroughPointer(*Call) &&
                      !Model.Code.callees().mayLeave(*Call);
  for (const auto &Input : Run.Needed.Symbols)
    if (const Symbol &Info = Model.symbol(Input.first);
        Info.Kind == Origin::CallResult)
      TrustsResults |= cast<CallBase>(Info.Source)->isIndirectCall();
}

/// When the bytes before \p Call spell \p Text from \p Start on.
static Term spells(FunctionModel &Model, const CallBase &Call, Term Start,
                   const Assumptions::Text &Text) {
  constexpr int64_t MaxLength = 300;
  if (Text.Length > MaxLength)
    return Model.Terms.truth(false);
  const Value *Object = Model.memory().objectAt(Start, /*Strictly=*/false);
  std::vector<Term> Parts;
  for (int64_t I = 0; Text.Length >= I; ++I) {
    Term Byte = Model.witnessView(Model.memory().readBefore(
        Call, Object, Start + I, {Origin::Memory, &Call, nullptr, 8}));
    Parts.push_back(Text.Length == I        ? eq(Byte, 0)
                    : Text.Spelling.empty() ? !eq(Byte, 0)
                                            : eq(Byte, Text.Spelling[I]));
  }
  return Model.Terms.all(Parts);
}

/// Whether it is an input of any size, of which \p PathCondition says nothing.
static bool isUntouched(FunctionModel &Model, const CallBase &Call,
                        Term Pointer, Term PathCondition) {
  MemoryModel &Memory = Model.memory();
  std::vector<Term> Roots = Memory.rootsOf(Pointer, true);
  return Memory.authorBefore(Call, Pointer) == MemoryModel::Author::Caller &&
         Roots.size() == 1 && Model.symbol(Roots[0]).Kind != Origin::Address &&
         none_of(subtermsOf({PathCondition}), [&](Term Part) {
           return Part.op() == Op::Apply &&
                  is_contained(Memory.rootsOf(Part.operand(1), true), Roots[0]);
         });
}

/// Whether no array that the call is given is too short for a text in it.
static bool hasRoomFor(FunctionModel &Model, const CallBase &Call, Term Start,
                       const Integer &Length) {
  return all_of(Call.args(), [&](const Use &Argument) {
    std::optional<uint64_t> Most = longestText(Argument);
    return !Most || Length <= static_cast<int64_t>(*Most) ||
           Model.witnessView(Model.view(Argument, false)) != Start;
  });
}

/// When no call before \p Call can get to the loop in \p Holder. Such a call
/// may hang there first, and only a real run can tell.
static Term isFirstToArrive(FunctionModel &Model, const CallBase &Call,
                            Function &Holder) {
  SetVector<Function *> Leading;
  Leading.insert(&Holder);
  for (size_t I = 0; I < Leading.size(); ++I)
    Leading.set_union(
        Model.Code.callersOf(*Leading[I]).value_or(std::vector<Function *>()));
  const Loop *Around = Model.Loops.getLoopFor(Call.getParent());
  std::vector<Term> Parts;
  for (const Instruction &I : instructions(Model.F)) {
    const auto *Other = dyn_cast<CallBase>(&I);
    if (!Other || Other == &Call ||
        !Leading.contains(Other->getCalledFunction()) ||
        !Model.Dominators.isReachableFromEntry(I.getParent()) ||
        !(I.getParent() == Call.getParent()
              ? I.comesBefore(&Call)
              : isPotentiallyReachable(&I, &Call, nullptr, &Model.Dominators,
                                       &Model.Loops)))
      continue;
    // Of a loop, the terms show only one iteration.
    const BasicBlock *Block = I.getParent();
    if (const Loop *Own = Model.Loops.getLoopFor(Block); Own && Own != Around)
      Block = Own->getOutermostLoop()->getHeader();
    if (Model.Flow.precedes(Block, Call.getParent()) ||
        Block == Call.getParent() || !Around)
      Parts.push_back(!Model.witnessView(Model.pathWithin(nullptr, Block)));
  }
  return Model.Terms.all(Parts);
}

bool CallerSearch::tryCall(LoopFacts &Caller, const CallBase &Call,
                           const FunctionModel &Callee, const Demand &Wanted) {
  FunctionModel &Model = Caller.Model;
  TermContext &Terms = Model.Terms;
  Callees &Calls = Model.Code.callees();
  if ((Wanted.TrustsResults && Calls.handsOutCode(Model.F, false)) ||
      (Wanted.TrustsReturns && Calls.handsOutCode(Model.F, true)))
    return false;

  std::unique_ptr<Rewriter> Actuals =
      Caller.actualsOf(Call, Callee, View::Witness);
  Rewriter &Actual = *Actuals;
  Term Goal =
      Terms.all(Actual(Wanted.Values)) && isFirstToArrive(Model, Call, *Holder);
  Arrival There{&Call, {}, {{}, Wanted.Assumed.Calls}, {}};
  for (auto [Text, Inside] : zip(Wanted.Assumed.Texts, Wanted.Starts)) {
    Term Start = Actual(Inside);
    if (!hasRoomFor(Model, Call, Start, Text.Length))
      return false;
    if (Model.memory().authorBefore(Call, Start) ==
        MemoryModel::Author::Program) {
      Goal = Goal && spells(Model, Call, Start, Text);
      continue;
    }
    There.Assumed.Texts.push_back(Text);
    There.Starts.push_back(Start);
    // The caller may have measured it too.
    for (const Instruction &I : instructions(Model.F))
      if (hasResult(&I, result::Length) &&
          Model.Dominators.dominates(&I, &Call) &&
          Model.witnessView(Model.view(I.getOperand(0), false)) == Start)
        Goal =
            Goal && eq(Model.witnessView(Model.view(&I, false)), Text.Length);
  }
  There.Goal = Goal && Terms.all(Actual(Wanted.Apart));

  const BasicBlock *Block = Call.getParent();
  Term PathCondition = Model.witnessView(Model.pathWithin(nullptr, Block) &&
                                         Model.passes(Block, &Call));
  Demand Above;
  Above.TrustsResults = Wanted.TrustsResults;
  Above.TrustsReturns = Wanted.TrustsReturns;
  Above.Filled = Actual(Wanted.Filled);
  if (!all_of(Above.Filled, [&](Term Pointer) {
        return isUntouched(Model, Call, Pointer, PathCondition);
      }))
    return false;

  ThreeValued Certain(
      [&](Term Atom) { return Model.symbol(Atom).Kind != Origin::Unknown; });
  Term Query = Certain.holds(Goal && PathCondition);
  if (Query.isFalse() || Certain.holds(There.Goal).isFalse() ||
      sizeOf({Query}) > budget::LoopSize)
    return false;
  Term First = firstIteration(Model, Model.Loops.getLoopFor(Block), {Query});

  Query = Query && Model.witnessView(Caller.contextAt(
                       Block, nullptr, {Query, First}, Scope::Whole));
  Transition NoLoop;
  NoLoop.Continues = Terms.truth(true);
  Query = Query && placePointers(Model, NoLoop, Query && First) &&
          admissibleInputs(Model, Query && First, Extent);

  WitnessChecker Runner(Caller, nullptr, {}, Ends);
  std::vector<Term> Attempts{Query && First, Query};
  for (size_t I = 0; I < Attempts.size() && I < 4; ++I) {
    if (S.check(Attempts[I]) != Answer::Sat)
      continue;
    Inputs Chosen = inputsOfModel(S, Model, {}, nullptr);
    if (std::optional<Footprint> Run = Runner.arrive(S, Chosen, There)) {
      Demand Next = Above;
      if (Caller.callSites())
        Next.addCalls(Model, *Run, *Block);
      if (canHappen(Caller, *Run, std::move(Next)))
        return true;
    }
    Query = Query && differsFrom(Model, Chosen);
    Attempts.insert(Attempts.begin() + static_cast<ptrdiff_t>(I) + 1, Query);
  }
  return false;
}

bool CallerSearch::canHappen(LoopFacts &Facts, const Footprint &Run,
                             Demand Wanted) {
  const auto &Sites = Facts.callSites();
  if (!Sites)
    return true;
  if (!Wanted.add(Facts.Model, Run))
    return false;
  // Whoever calls a function that needs nothing, the run happens.
  if (Wanted.Values.empty() && Wanted.Apart.empty() && Wanted.Filled.empty() &&
      Wanted.Starts.empty() && Wanted.Assumed.Calls.empty() &&
      !Wanted.TrustsResults && !Wanted.TrustsReturns && Sites->empty())
    return true;
  return any_of(*Sites, [&](const LoopFacts::CallSite &Site) {
    if (S.isExhausted() ||
        !tryCall(*Site.Caller, *Site.Call, Facts.Model, Wanted))
      return false;
    Chain.insert(Chain.begin(), Site);
    return true;
  });
}

bool CallerSearch::canHappen(LoopFacts &Facts, const Footprint &Run,
                             const BasicBlock &Last) {
  Holder = &originalOf(Facts.Model.F);
  Chain.clear();
  Demand Wanted;
  if (Facts.callSites())
    Wanted.addCalls(Facts.Model, Run, Last);
  return canHappen(Facts, Run, std::move(Wanted));
}

} // namespace ant
