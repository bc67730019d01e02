//===- Provenance.cpp - Whether someone can bring a hang about ------------===//

#include "History/Provenance.h"

#include "History/Arrival.h"
#include "History/Plans.h"
#include "IR/IntegerUses.h"
#include "IR/PreparedModule.h"
#include "IR/Recursion.h"
#include "Search/RunSearch.h"
#include "Witness/HangSearch.h"

#include "llvm/IR/InstIterator.h"
#include "llvm/Support/TimeProfiler.h"

using namespace llvm;

namespace ant {

using Kind = Refutation::Kind;

static std::optional<WitnessRun> searchWithin(LoopInquiry &Q, Kind Shows,
                                              const HangSearch::Bounds &Limits,
                                              bool OnlyProbes) {
  bool Overflows = Shows == Kind::Overflows;
  HangSearch Search(Q, {}, Overflows ? InputRange::Any : InputRange::Typical);
  Search.restrict(Limits);
  if (OnlyProbes)
    Search.probeOnly();
  return Overflows ? Search.findOverflow() : Search.findHang();
}

/// Whether the hang needs more of the state than that the loop runs. On the
/// way, the witness is moved to values that the writers leave.
static bool needsHistory(LoopInquiry &Q, Refutation &Hang,
                         const Dependence &On) {
  if (Hang.Excuse == Contract::ProgramState ||
      (On.IsDecisive && Hang.Shows != Kind::EveryRunHangs))
    return true;
  // A run has kept to usual values, and knows which of them it doubts.
  if (Hang.Interpreted || Hang.Shows == Kind::EveryRunHangs || On.isEmpty())
    return false;
  if (!On.Moving.empty())
    return true;
  FunctionModel &Model = Q.witnesses().Model;
  HangSearch::Bounds Stored;
  std::vector<Term> Leaves;
  for (auto [Leaf, Load] : On.Inputs) {
    Leaves.push_back(Leaf);
    if (Interval Range =
            Load ? Q.Code.State->storedAt(*Load, Model.symbol(Leaf).Signed)
                 : Interval();
        Range.isBounded())
      Stored[Leaf] = Range;
  }
  if (!Stored.empty()) {
    std::optional<WitnessRun> Allowed =
        searchWithin(Q, Hang.Shows, Stored, false);
    if (!Allowed)
      return true;
    Hang.Run = std::move(*Allowed);
  }
  HangSearch Sampler(Q, {}, InputRange::Typical);
  Sampler.restrict(Stored);
  return any_of(Sampler.sample(Leaves), [&](const HangSearch::Bounds &State) {
    return !searchWithin(Q, Hang.Shows, State, true);
  });
}

static std::set<std::string> keysOf(const Dependence &On) {
  std::set<std::string> Keys;
  for (const LoadInst *Load : On.Loads)
    for (const StatePlace &Place : placesOf(*Load))
      Keys.insert(Place.Key);
  return Keys;
}

/// What a round with more in sight must see.
static std::set<std::string> contextOf(LoopInquiry &Q, const Dependence &On) {
  std::set<std::string> Keys = keysOf(On);
  for (const LoadInst *Load : On.Loads)
    for (const StatePlace &Place : placesOf(*Load))
      if (!Place.Record.empty())
        Keys.insert(makerKey(Place.Record));
  if (!On.Loads.empty())
    for (const DIType *Type : parameterTypes(*On.Top))
      if (StringRef Record = recordBehind(Type); !Record.empty())
        Keys.insert(makerKey(Record));
  if (isHidden(*On.Top))
    Keys.insert(
        {callerKey(On.Top->getName()), pointerKey(*On.Top->getFunctionType())});
  if (On.Top != &originalOf(Q.F))
    Keys.insert(callerKey(originalOf(Q.F).getName()));
  return Keys;
}

namespace {
class HistorySearch {
public:
  HistorySearch(LoopInquiry &Q, Refutation &Hang, const Dependence &On)
      : Plans(*Q.Code.State, originalOf(Q.F), keysOf(On)), Q(Q), Hang(Hang),
        On(On), Critical(keysOf(On)) {}

  std::optional<Story> find();

  const Planner Plans;

private:
  bool withholds(const Machine &M, const LoadInst &Load) const;
  bool arrives(const Machine &M);
  void tryPlan(const Plan &Next, const budget::Runs &Limits);

  LoopInquiry &Q;
  Refutation &Hang;
  const Dependence &On;
  std::set<std::string> Critical;
  std::optional<Story> Told;
};
} // namespace

/// The last call may find its other state as a witness would. An earlier one
/// may only test it, since it could copy it to where it matters.
bool HistorySearch::withholds(const Machine &M, const LoadInst &Load) const {
  SmallVector<StatePlace, 2> Places = placesOf(Load);
  if (Places.empty())
    return is_contained(On.Moving, &Load);
  if (Critical.count(Places.front().Key))
    return true;
  bool IsEarlier = M.depth() > 1 && !Plans.Leading.contains(M.frame(1).F);
  return IsEarlier && Load.getType()->isIntegerTy() && !isOnlyTested(Load) &&
         readsState(Q.Code, Load);
}

bool HistorySearch::arrives(const Machine &M) {
  if (Hang.Interpreted || !On.Moving.empty())
    return false;
  auto Assume = [&](Machine &There) {
    assumeWitness(There, Q.witnesses().Model, Hang.Run, On);
  };
  Supervisor Nobody(Supervisor::Mode::Search);
  Machine Trial = M;
  Trial.setSupervisor(Nobody);
  M.Context->Steps -= Trial.weight();
  Assume(Trial);
  if (!Trial.isRunning())
    return false;
  Candidate Proposed{M.frame(0).F, {}, M.top().Activation, UINT_MAX, 0, 0, {}};
  for (const PathCondition::Input &Chosen : Trial.Path.inputs())
    Proposed.Inputs.push_back(Chosen.Value);
  Told = tell(*M.Context, Proposed, On.Loads.getArrayRef(), Assume);
  return Told.has_value();
}

void HistorySearch::tryPlan(const Plan &Next, const budget::Runs &Limits) {
  Function &Root = Plans.build(Next);
  if (Q.Trace) {
    *Q.Trace += "  history";
    for (const Instruction &I : instructions(Root))
      if (const auto *Call = dyn_cast<CallBase>(&I))
        *Q.Trace += " '" + Call->getCalledFunction()->getName().str() + "'";
    *Q.Trace += "\n";
  }
  HistoryRules Rules{[this](const Machine &M, const LoadInst &Load) {
                       return withholds(M, Load);
                     },
                     [this](const Machine &M) { return arrives(M); }};
  std::vector<Function *> Leading(Plans.Leading.begin(), Plans.Leading.end());
  Leading.push_back(&Root);
  std::optional<FoundRun> Found =
      searchRuns(Q.Code, Q.witnesses().OwnSolvers, Q.loop(), Root, Leading,
                 Limits, Q.Trace, &Rules);
  if (Told || !Found || Found->Run.Excuse != Contract::None ||
      Hang.Shows == Kind::Overflows)
    return;
  Told = tell(*Found->Context, Found->Run.Proposed, On.Loads.getArrayRef());
  Found->Context->History = nullptr;
  if (!Told)
    return;
  // The warning gives the values that its history has.
  Hang.Run.Overflows = Found->Run.Overflows;
  Hang.Interpreted = std::make_shared<FoundRun>(std::move(*Found));
}

/// More effort must not change what less has found.
std::optional<Story> HistorySearch::find() {
  TimeTraceScope Phase("ANT history");
  for (const budget::Runs *Limits :
       {&budget::BuildHistories, &budget::DeepHistories}) {
    for (const Plan &Next : Plans.plans(Limits->Roots))
      if (!Told)
        tryPlan(Next, *Limits);
    if (Told || !Q.Code.IsDeep)
      break;
  }
  return std::move(Told);
}

/// The calls that the witness itself has been followed through.
static std::optional<Story> storyOf(const Refutation &Hang,
                                    const Dependence &On) {
  if (Hang.Interpreted)
    return tell(*Hang.Interpreted->Context, Hang.Interpreted->Run.Proposed, {});
  Story Told;
  Told.Events.push_back({nullptr, On.Top, {}});
  for (const LoopFacts::CallSite &Site : reverse(Hang.Run.Callers))
    Told.Events.push_back({Site.Call, Site.Call->getCalledFunction(), {}});
  return Told;
}

Provenance traceProvenance(LoopInquiry &Q, Refutation &Hang) {
  if (!Q.F.getSubprogram() || Hang.Shows == Kind::StateHangs ||
      (Hang.Excuse != Contract::None && Hang.Excuse != Contract::ProgramState))
    return {};
  Dependence On = dependenceOf(Q, Hang);
  std::set<std::string> Keys = contextOf(Q, On);
  if (!Q.Code.State)
    return {std::nullopt, {Keys.begin(), Keys.end()}};

  bool IsNeeded = needsHistory(Q, Hang, On);
  if (On.Loads.empty() && Q.Code.State->isPublic(originalOf(Q.F)))
    return {};
  HistorySearch Search(Q, Hang, On);
  Provenance Result;
  if (IsNeeded || !Hang.Interpreted)
    Result.Told = Search.find();
  if (IsNeeded)
    Hang.Excuse = Result.Told ? Contract::None : Contract::ProgramState;
  else if (!Result.Told && On.Top != &originalOf(Q.F))
    Result.Told = storyOf(Hang, On);
  Keys.insert(Search.Plans.Keys.begin(), Search.Plans.Keys.end());
  if (Q.Options.Sees == Sight::Project && Hang.Excuse != Contract::None)
    Result.RestsOn.assign(Keys.begin(), Keys.end());
  return Result;
}

} // namespace ant
