//===- RunSearch.cpp - A search for inputs on which a run hangs -----------===//

#include "Search/RunSearch.h"

#include "IR/PreparedModule.h"
#include "Search/Guide.h"
#include "Search/LoopOutline.h"
#include "Search/SearchLog.h"
#include "Search/Shift.h"
#include "ant/Analysis/Attributes.h"

#include "llvm/Analysis/LoopInfo.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/Module.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llvm;

namespace ant {

namespace {
/// The rounds of one visit to the loop, the last first.
struct Round {
  RoundState State;
  /// Of the values that decide the exits, where they are numbers.
  size_t Digest;
  /// The conditions that the path had.
  size_t Conditions;
  std::shared_ptr<const Round> Earlier;
};

struct Attempt {
  Machine M;
  std::shared_ptr<const Round> Last;
  unsigned Visits = 0;
  /// The candidates of this path that have failed their replay.
  unsigned Failures = 0;
  bool HasTriedStall = false;
};

class Search final : public Supervisor {
public:
  Search(RunContext &Context, Function &Root, ArrayRef<Function *> Leading,
         const budget::Runs &Limits);
  std::optional<HangingRun> run();

  SearchLog Log;
  bool HasArrived = false;
  /// The functions that print, and that have stopped a path.
  SmallSetVector<const Function *, 2> Obstacles;

private:
  using Edge = std::pair<const Instruction *, const BasicBlock *>;
  struct Alternative {
    Attempt From;
    Term Condition;
    Edge Way;
    /// It is the very choice that a later branch has missed.
    bool IsMissed = false;
    /// None has come up before it, so it has the simplest inputs.
    bool IsFirst = false;
  };

  void defer(const Machine &Other, Term Condition,
             const BasicBlock *Towards) override;
  std::optional<unsigned> distance(const Machine &M,
                                   const BasicBlock &Block) override;
  bool mayEnter(const Machine &M, const Function &Callee) override;
  void onBranch(const Machine &M, const BasicBlock &To) override;

  void onEntry(const Machine &M) override;
  void onPin(Machine &M) override;
  void onConflict(Term Needed) override;

  void follow(Attempt &Now);
  bool endRound(Attempt &Now);
  void tryRepeat(const Attempt &Now, const Round &Before, unsigned Period);
  void propose(const Attempt &Now, const Machine &M, unsigned Period);
  size_t choose() const;
  bool isDone() const { return Found && Found->Excuse == Contract::None; }

  RunContext &Context;
  const Loop &L;
  Function &Root;
  const budget::Runs &Limits;
  Guide Ways;
  LoopOutline Outline;
  /// What going round a ring may take, or 0 if that is not to be tried.
  int64_t RingSteps;
  Attempt *Current = nullptr;
  std::vector<std::unique_ptr<Alternative>> Pending;
  /// Those from here on have come from Current.
  size_t FirstOwn = 0;
  /// The candidates that were proposed as hangs that move along.
  unsigned ShiftCount = 0;
  static constexpr unsigned MaxFailures = 4;
  /// How often each choice has been made: in all, and since the attempt or its
  /// round began.
  DenseMap<Edge, unsigned> Tried, Lately;
  DenseSet<Edge> Deferred;
  bool IsChoosing = false, HasRingSteps = false;
  /// In shares of a replay, since most take little of their budget.
  static constexpr int64_t Shares = 4;
  int64_t Replays = 0;
  int64_t mostReplays() const { return Shares * Limits.Replays; }
  std::optional<HangingRun> Found;
};
} // namespace

Search::Search(RunContext &Context, Function &Root,
               ArrayRef<Function *> Leading, const budget::Runs &Limits)
    : Supervisor(Mode::Search), Context(Context), L(*Context.Watched),
      Root(Root), Limits(Limits), Ways(L, Leading), Outline(L) {
  // Each round may look through all that the rounds before it have read.
  int64_t Count = std::min<int64_t>(Outline.Ring, 1 << 16);
  RingSteps = 10 * Count * (Count + 200);
  if (RingSteps > Limits.RingSteps)
    RingSteps = 0;
}

void Search::defer(const Machine &Other, Term Condition,
                   const BasicBlock *Towards) {
  constexpr size_t MaxPending = 1500;
  constexpr unsigned MaxPerWay = 24, MaxPinned = 6;
  Edge Way{&Other.next(), Towards};
  if (Pending.size() >= MaxPending ||
      Tried.lookup(Way) > (Towards ? MaxPerWay : MaxPinned) * Limits.Replays ||
      (RingSteps != 0 && Other.round() > 4))
    return;
  Context.Steps -= Other.weight();
  Pending.push_back(std::make_unique<Alternative>(
      Alternative{{Other, Current->Last, Current->Visits, Current->Failures,
                   Current->HasTriedStall},
                  Condition,
                  Way}));
  Pending.back()->IsFirst =
      Towards && Other.loopDepth() != 0 && Deferred.insert(Way).second;
}

std::optional<unsigned> Search::distance(const Machine &M,
                                         const BasicBlock &Block) {
  IsChoosing = true;
  return Ways.distance(M, Block);
}

/// A path that keeps making one choice may be going round some other loop in
/// vain, so it waits its turn again.
void Search::onBranch(const Machine &M, const BasicBlock &To) {
  if (!std::exchange(IsChoosing, false))
    return;
  Edge Way{&M.next(), &To};
  bool IsOnWay = M.loopDepth() == 0 && Ways.leadsThere(*M.top().F);
  if (++Lately[Way] > (IsOnWay ? 2 : 12) && !Pending.empty()) {
    defer(M, Context.Terms.truth(true), &To);
    Current->M.stop();
  }
  ++Tried[Way];
}

void Search::onEntry(const Machine &M) {
  if (Current && Context.History && M.top().Activation != 0 &&
      Context.History->Arrives(M)) {
    Context.Steps = 0;
    HasArrived = true;
  }
}

/// Once `at + length` has been settled for a load, it is too late to ask that
/// it be `at` again.
void Search::onPin(Machine &M) {
  if (M.loopDepth() != M.depth() || M.round() > 1 || Current->HasTriedStall)
    return;
  const DominatorTree &Tree =
      Context.Code.get<DominatorTreeAnalysis>(*M.top().F);
  for (const PHINode *Phi : Outline.Deciding) {
    const auto *Step =
        dyn_cast<Instruction>(Phi->getIncomingValueForBlock(L.getLoopLatch()));
    if (!Step || !Phi->getType()->isIntOrPtrTy() ||
        !Tree.dominates(Step, &M.next()))
      continue;
    RunValue Old = M.resolve(M.get(Phi)), New = M.resolve(M.get(Step));
    RunValue Same = M.compare(CmpInst::ICMP_EQ, Old.in(0), New.in(0));
    if (Old.Object == New.Object && Same.IsKnown && !Same.isConcrete()) {
      Current->HasTriedStall = true;
      defer(M, M.formula(Same), L.getHeader());
    }
  }
}

void Search::onConflict(Term Needed) {
  for (std::unique_ptr<Alternative> &Other : Pending)
    Other->IsMissed |= Other->Condition == Needed;
}

bool Search::mayEnter(const Machine &M, const Function &Callee) {
  size_t Aside = 0;
  while (Aside < M.depth() &&
         !Ways.leadsThere(*M.frame(M.depth() - 1 - Aside).F))
    ++Aside;
  return Ways.leadsThere(Callee) || Limits.IsDeep || Aside < CalleeLevels;
}

void Search::propose(const Attempt &Now, const Machine &M, unsigned Period) {

  // A callee that fills a buffer can leave it nearly full, from any state.
  auto Doubt = [&](bool UsesUpRoom) {
    Contract Why = M.Path.doubtAbout(Context.S, M.Doubted);
    return Why == Contract::ProgramState && UsesUpRoom ? Contract::None : Why;
  };
  // A second hang is of use only if nothing excuses it.
  if (Found && Doubt(M.Notes.OffersLittle) != Contract::None)
    return;
  Candidate Proposed{&Root,
                     {},
                     Now.M.top().Activation,
                     Now.Visits,
                     Now.M.round() - Period,
                     Period,
                     Outline.Deciding};
  for (const PathCondition::Input &Chosen : M.Path.inputs())
    Proposed.Inputs.push_back(Chosen.Value);
  // A replay has a budget of its own, so that the last candidate gets its
  // check.
  int64_t Steps = std::exchange(
      Context.Steps, Limits.Steps + (Period > 2 ? 2 * RingSteps : 0));
  int64_t Work = std::exchange(Context.S.work(), Limits.Work);
  const char *Outcome = nullptr;
  std::optional<HangingRun> Run = replay(Context, Proposed, Outcome);
  bool WasShort = !Run && Context.Steps > Limits.Steps - Limits.Steps / 16 &&
                  Context.S.work() > Limits.Work - Limits.Work / 16;
  Replays += WasShort ? 1 : Shares;
  Current->Failures += !Run;
  Context.Steps = Steps;
  Context.S.work() = Work;
  Log.add(Outcome, Now.M.next());
  if (Run && Run->Excuse == Contract::None)
    Run->Excuse = Doubt(Run->AtEnd.Notes.UsesUpRoom);
  // A hang with an excuse may have a neighbour without one.
  if (Run) {
    Current->Failures = MaxFailures;
    for (std::unique_ptr<Alternative> &Other : drop_begin(Pending, FirstOwn))
      Other->IsMissed = true;
  }
  if (Run && (!Found || Run->Excuse == Contract::None))
    Found = std::move(Run);
}

/// Looks for inputs with which the last \p Period rounds have changed no phi
/// that an exit compares, and as little else as can be.
void Search::tryRepeat(const Attempt &Now, const Round &Before,
                       unsigned Period) {
  Machine M = Now.M;
  std::optional<std::vector<Change>> Changes = changesSince(Before.State, M);
  if (!Changes)
    return;
  auto Weight = [&](const Change &Moved) {
    return !Moved.Of.Phi                                  ? 2
           : is_contained(Outline.Compared, Moved.Of.Phi) ? 0
           : is_contained(Outline.Deciding, Moved.Of.Phi) ? 1
                                                          : 3;
  };
  std::multimap<int, Change> ByWeight;
  for (const Change &Moved : *Changes)
    ByWeight.emplace(Weight(Moved), Moved);

  bool Drifts = false;
  for (const Change &Moved : make_second_range(ByWeight)) {
    bool IsComparable =
        Moved.Old.IsKnown && Moved.New.IsKnown &&
        Moved.Old.Object == Moved.New.Object &&
        (!Moved.Of.Phi || Moved.Of.Phi->getType()->isIntOrPtrTy());
    RunValue Same = IsComparable ? M.compare(CmpInst::ICMP_EQ, Moved.Old.in(0),
                                             Moved.New.in(0))
                                 : RunValue::of(1, 0);
    if (Weight(Moved) == 3)
      break;
    if (Same.IsKnown &&
        M.Path.assume(Context.S, M.formula(Same)) == Answer::Sat) {
      M.Path.collectDoubted(M.formula(Same), M.Doubted);
      continue;
    }
    // A cursor into the data, or into a stream, is bound to get somewhere.
    const Object *Place =
        Moved.Of.Phi ? nullptr : M.Memory.find(Moved.Of.Place.Object);
    if (Weight(Moved) == 0 ||
        (Moved.Old.Object != 0 && Moved.New.Object != 0 &&
         (Moved.Of.Phi || Place->Is == Object::Kind::Input)) ||
        (Moved.Old.isZero() && Moved.New.Object != 0) ||
        (Moved.New.isZero() && Moved.Old.Object != 0) ||
        (Place && Place->Is == Object::Kind::Hidden && Moved.New.IsKnown))
      return;
    Drifts |= Moved.Old.IsKnown && Moved.New.IsKnown;
  }
  // The first round often sets things up, and the exact repeats keep their
  // share.
  if (!Drifts || (RingSteps == 0 && Period == 1 && M.round() > 1 &&
                  2 * Replays < mostReplays()))
    propose(Now, M, Period);
}

/// Returns whether another round is worth it.
bool Search::endRound(Attempt &Now) {
  constexpr unsigned MaxRounds = 3, MaxForcedRounds = 70, MaxShifts = 3;
  Machine &M = Now.M;
  if (M.round() == 0) {
    Now.Last = nullptr;
    ++Now.Visits;
  }
  Lately.clear();
  Now.HasTriedStall = false;
  size_t Digest = 0;
  if (Now.Last && RingSteps != 0)
    for (const Change &Moved :
         changesSince(Now.Last->State, M).value_or(std::vector<Change>()))
      if (Moved.New.isConcrete() &&
          (!Moved.Of.Phi || is_contained(Outline.Deciding, Moved.Of.Phi)))
        Digest = hash_combine(Digest, Moved.New.Bits);
  // A walk over the program's own nodes may take many rounds to come back.
  for (const PHINode *Phi : Outline.Deciding)
    if (ObjectId Node = M.get(Phi).Object;
        RingSteps == 0 && Node != 0 &&
        any_of(Phi->incoming_values(),
               [&](const Value *Next) {
                 return isa<LoadInst>(Next) &&
                        Context.Watched->contains(cast<LoadInst>(Next));
               }) &&
        Now.Last && M.Memory.find(Node)->Is != Object::Kind::Input &&
        M.get(Phi).isConcrete())
      Digest = hash_combine(Digest, Node, M.get(Phi).Bits);
  bool Shifts = Now.Last && keepsPace(Now.Last->State, M, Outline.Deciding);
  unsigned Period = 0;
  for (const Round *Before = Now.Last.get(); Before && !Shifts && !isDone();
       Before = Before->Earlier.get()) {
    if (++Period <= 2 ? RingSteps == 0 || M.round() <= MaxRounds
                      : Before->Digest == Digest && Digest != 0) {
      tryRepeat(Now, *Before, Period);
      if (Period > 2)
        return false;
    }
    if (Period == 2 && RingSteps == 0 && Digest == 0)
      break;
  }
  // Only a round that asks nothing new of the inputs can be like all the next.
  bool WasForced = Now.Last && Now.Last->Conditions == M.Path.size();
  if (Shifts && M.round() == MaxRounds && WasForced && ShiftCount++ < MaxShifts)
    propose(Now, M, 1);
  if (Now.Failures >= MaxFailures && RingSteps == 0)
    return false;

  if (RingSteps != 0 && M.round() == MaxRounds && Digest != 0 &&
      !std::exchange(HasRingSteps, true)) {
    Context.Steps += RingSteps;
    Context.S.work() += RingSteps;
  }
  Now.Last = std::make_shared<Round>(
      Round{RoundState(M), Digest, M.Path.size(), Now.Last});
  // Other paths get a turn while this one goes on and on.
  if (WasForced && Digest == 0 && RingSteps == 0 && !Pending.empty() &&
      M.round() > MaxRounds && isPowerOf2_32(M.round())) {
    defer(M, Context.Terms.truth(true), L.getHeader());
    return false;
  }
  return M.round() < (WasForced ? MaxForcedRounds : MaxRounds) ||
         (Digest != 0 && M.round() < Outline.Ring + MaxRounds + 1);
}

void Search::follow(Attempt &Now) {
  Current = &Now;
  FirstOwn = Pending.size();
  Lately.clear();
  while (Replays < mostReplays() && !isDone()) {
    Machine::Event Happened = Now.M.run();
    static constexpr const char *Endings[] = {
        "went round without repeating", "left the loop", "returned",
        "met undefined behaviour", "stopped"};
    if (Happened == Machine::Event::Round
            ? endRound(Now)
            : Happened == Machine::Event::Left &&
                  Ways.distance(Now.M, *Now.M.next().getParent()))
      continue;
    if (Happened == Machine::Event::Stopped)
      if (const Function *Callee = Now.M.passableCallee();
          Callee && !Ways.leadsThere(*Callee))
        Obstacles.insert(Callee);
    Log.add(Endings[static_cast<size_t>(Happened)], Now.M.next());
    return;
  }
}

/// The alternative that has been tried least, and of those the latest. One in
/// the loop's first round counts for more than one that leads away from it.
size_t Search::choose() const {
  size_t Best = 0;
  unsigned Least = UINT_MAX;
  for (auto [Index, Other] : enumerate(Pending)) {
    const Machine &M = Other->From.M;
    unsigned Cost =
        2 * std::min(Tried.lookup(Other->Way), Other->IsFirst ? 1 : UINT_MAX) +
        (M.loopDepth() == 0 ? 1 : M.round()) + (Other->Way.second ? 0 : 1) +
        2 * Other->From.Failures + M.Path.size() / 32;
    Cost = Other->IsMissed ? Cost / 4 : Cost;
    // Within one call the earliest is the shortest text, or the smallest
    // number.
    if (Cost < Least || (Cost == Least && (Other->Way.second ||
                                           Other->Way != Pending[Best]->Way)))
      std::tie(Best, Least) = std::pair(Index, Cost);
  }
  return Best;
}

std::optional<HangingRun> Search::run() {
  constexpr int64_t MaxStepsOfPath = 40'000;
  // Code with many choices shows a hang among the first paths, or hardly ever.
  constexpr unsigned MaxPaths = 200, ManyChoices = 40;

  Attempt First{Machine(Context, *this, Root), nullptr};
  follow(First);
  for (unsigned Idle = 0, Paths = 1;
       Idle < Limits.IdlePaths &&
       (Paths < MaxPaths || Tried.size() < ManyChoices) && !Pending.empty() &&
       !Context.isExhausted() && Replays < mostReplays() && !isDone();) {
    Context.Steps -= static_cast<int64_t>(Pending.size()) / 8;
    auto Position = Pending.begin() + static_cast<ptrdiff_t>(choose());
    std::unique_ptr<Alternative> Next = std::move(*Position);
    Pending.erase(Position);
    if (Next->From.M.Path.assume(Context.S, Next->Condition) != Answer::Sat)
      continue;
    ++Paths;
    size_t Covered = Tried.size();
    Tried[Next->Way] += !Next->Way.second;
    // No one path may take all that is left.
    int64_t Reserve =
        Pending.empty() ? 0
                        : std::max<int64_t>(Context.Steps - MaxStepsOfPath, 0);
    Context.Steps -= Reserve;
    follow(Next->From);
    Context.Steps += Reserve;
    Idle = Tried.size() == Covered ? Idle + 1 : 0;
  }
  return std::move(Found);
}

std::optional<FoundRun> searchRuns(PreparedModule &Code, SolverContext &Solvers,
                                   const Loop &L, Function &Root,
                                   ArrayRef<Function *> Leading,
                                   const budget::Runs &Limits,
                                   std::string *Trace,
                                   const HistoryRules *History) {
  const DataLayout &Layout = Root.getDataLayout();
  if (!Layout.isLittleEndian() || Layout.getPointerSizeInBits() < 32 ||
      Layout.getPointerSizeInBits() > 64)
    return std::nullopt;
  // A second search passes what has stood in the way of the first.
  for (SmallSetVector<const Function *, 2> Passed;;) {
    auto Context = std::make_unique<RunContext>(
        Code, Layout, Solver(Solvers, Limits.Work, Solver::Method::SearchOnly),
        Limits.Steps);
    Context->Watched = &L;
    Context->History = History;
    Context->Passed = Passed;
    Search Paths(*Context, Root, Leading, Limits);
    std::optional<HangingRun> Run = Paths.run();
    if (Trace)
      *Trace += formatv(
          "  runs from '{0}'{3}, {1} their budget:\n{2}", Root.getName(),
          Context->isExhausted() ? "to the end of" : "within", Paths.Log.text(),
          Passed.empty() ? "" : " that pass messages");
    if (Run)
      return FoundRun{std::move(Context), std::move(*Run)};
    if (!Passed.empty() || Paths.Obstacles.empty() || Paths.HasArrived)
      return std::nullopt;
    Passed = Paths.Obstacles;
  }
}

} // namespace ant
