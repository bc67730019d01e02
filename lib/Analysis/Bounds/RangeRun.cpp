//===- RangeRun.cpp - Counts iterations in all runs at once ---------------===//

#include "Bounds/RangeMachine.h"

#include "Calls/Callees.h"
#include "IR/PreparedModule.h"

#include "llvm/IR/Module.h"
#include "llvm/IR/Operator.h"
#include "llvm/Support/SaveAndRestore.h"
#include "llvm/Support/TimeProfiler.h"

using namespace llvm;

namespace ant {

/// Past this work no loop gets more than LeastShare. Past twice as much all
/// calls are skipped, and past three times the run is given up.
static constexpr int64_t BuildBudget = 300'000, DeepBudget = 8'000'000;
/// Enough to shift all bits out of a word.
static constexpr int64_t LeastShare = 1500;
static constexpr unsigned LeastOpenRounds = 66, FewRounds = 12;
/// Calls and loops inside each other, each of which takes the host's stack.
static constexpr unsigned MaxNesting = 120;

std::optional<uint64_t> RunCounts::iterations(const BasicBlock &Header) const {
  uint64_t Count = Iterations.lookup(&Header);
  return Covered.contains(Header.getParent()) && Count != Unbounded
             ? std::optional(Count)
             : std::nullopt;
}

std::optional<uint64_t> RunCounts::depth(const Function &F) const {
  uint64_t Count = Depths.lookup(&F);
  return Covered.contains(&F) && Count != Unbounded ? std::optional(Count)
                                                    : std::nullopt;
}

const RangeValue *RangeMachine::Flow::find(Slot Which) const {
  for (const auto &[Known, Value] : Facts)
    if (Known == Which)
      return &Value;
  return nullptr;
}

void RangeMachine::Flow::set(Slot Which, RangeValue Value) {
  if (const RangeValue *Known = find(Which))
    const_cast<RangeValue &>(*Known) = std::move(Value);
  else
    Facts.emplace_back(Which, std::move(Value));
}

bool RangeMachine::merge(Flow &Into, const Flow &From, const Widen &By) {
  bool Changes = Memory.merge(Into.Memory, From.Memory, By);
  size_t Before = Into.Facts.size();
  Work += static_cast<int64_t>(Before + Before * From.Facts.size() / 32);
  erase_if(Into.Facts, [&](auto &Fact) { return !From.find(Fact.first); });
  for (auto &[Which, Value] : Into.Facts)
    Changes |= Memory.Pointees.merge(Value, *From.find(Which), By);
  return Changes || Into.Facts.size() != Before;
}

void RangeMachine::merge(std::optional<Flow> &Into, Flow From) {
  if (Into)
    merge(*Into, From);
  else
    Into = std::move(From);
}

void RangeMachine::take(Frame &Top, const RangePlan::Edge &Way, Flow Now) {
  ArrayRef<Round *> Left = ArrayRef(Top.Rounds).take_back(Way.Leaves);
  if (any_of(Left, [](const Round *Met) { return Met->IsTrial; }))
    return;
  for (Round *Met : Left)
    Met->Leaves = true;
  for (Slot Which : Way.Kept)
    Now.set(Which, Top.get(Now, Which));
  const Block &To = Top.Plan.Blocks[Way.To];
  if (Way.EntersBody || Way.GoesBack) {
    Round &Met = *Top.Rounds[Top.Rounds.size() - Way.Leaves - 1];
    auto Note = [&](Arguments &Seen) {
      for (Slot Phi = Met.Header.First; Phi < Met.Header.FirstStep; ++Phi)
        if (size_t Index = Phi - Met.Header.First; Index < Seen.size())
          Memory.Pointees.merge(Seen[Index], Top.get(Now, Phi));
        else
          Seen.push_back(Top.get(Now, Phi));
    };
    Met.EntersBody = true;
    if (Met.IsWidened && Way.EntersBody)
      Note(Met.InBody);
    if (Met.IsWidened && Way.GoesBack)
      Note(Met.GoingBack);
  }
  // What `a && b` has learnt would be lost where its two ways meet.
  if (To.OnlyBranches && Way.Leaves == 0 && Nesting < MaxNesting) {
    SaveAndRestore Deeper(Nesting, Nesting + 1);
    return branch(Top, To, Way.Phis.front().second, std::move(Now));
  }
  Arguments Next;
  for (auto [Phi, Incoming] : Way.Phis)
    Next.push_back(Top.get(Now, Incoming));
  if (Way.GoesBack)
    erase_if(Now.Facts, [&](const auto &Fact) {
      return To.First <= Fact.first && Fact.first < To.EndSlot;
    });
  for (auto [Phi, Value] : zip(Way.Phis, Next))
    Now.Facts.emplace_back(Phi.first, std::move(Value));
  merge(Top.Pending[Way.To], std::move(Now));
}

void RangeMachine::branch(Frame &Top, const Block &From, Slot Selector,
                          Flow Now) {
  const auto *Switch = dyn_cast<SwitchInst>(From.Steps.back().I);
  if (const APInt *Known = Top.get(Now, Selector).number()) {
    unsigned Way = Switch ? 0 : Known->isZero();
    if (Switch)
      for (const auto &Case : Switch->cases())
        if (Case.getCaseValue()->getValue() == *Known)
          Way = Case.getSuccessorIndex();
    Work += static_cast<int64_t>(From.Edges.size() / 16);
    return take(Top, From.Edges[Way], std::move(Now));
  }
  for (auto [Index, Way] : enumerate(From.Edges)) {
    Flow Own = Now;
    Work += static_cast<int64_t>(2 + Own.Facts.size() / 2);
    if ((Switch && Index == 0) ||
        narrow(Top, Own, Selector,
               Switch ? (Switch->case_begin() + (Index - 1))
                            ->getCaseValue()
                            ->getValue()
                      : APInt(1, Index == 0)))
      take(Top, Way, std::move(Own));
  }
}

void RangeMachine::runBlock(Frame &Top, unsigned Index, Flow Now) {
  const Block &Own = Top.Plan.Blocks[Index];
  Top.At = Index;
  erase_if(Now.Facts, [&](const auto &Fact) {
    bool IsPhi = Own.First <= Fact.first && Fact.first < Own.FirstStep;
    if (IsPhi)
      Top.Registers[Fact.first] = Fact.second;
    return IsPhi;
  });
  Work += static_cast<int64_t>(Own.Steps.size() * (1 + Now.Facts.size() / 32));
  for (const Step &Next : drop_end(Own.Steps))
    if (!step(Top, Now, Next))
      return;
  const Step &Last = Own.Steps.back();
  if (isa<ReturnInst>(Last.I)) {
    Flow Result{std::move(Now.Memory)};
    Result.set(0, Last.In.empty() ? RangeValue::any(1)
                                  : Top.get(Now, Last.In.front()));
    merge(Top.Returned, std::move(Result));
  } else if (isa<BranchInst, SwitchInst>(Last.I)) {
    if (Own.Edges.size() == 1)
      take(Top, Own.Edges.front(), std::move(Now));
    else
      branch(Top, Own, Last.In.front(), std::move(Now));
  } else if (const auto *Invoke = dyn_cast<InvokeInst>(Last.I)) {
    // It may throw after any of its writes.
    Flow Thrown = Now;
    Memory.forgetShared(Thrown.Memory);
    if (auto *F = dyn_cast<Function>(Invoke->getCalledOperand()))
      forgetWritesOf(*F, Thrown.Memory);
    if (step(Top, Now, Last))
      take(Top, Own.Edges.front(), std::move(Now));
    take(Top, Own.Edges.back(), std::move(Thrown));
  } else {
    Memory.forgetShared(Now.Memory);
    for (const RangePlan::Edge &Way : Own.Edges)
      take(Top, Way, Now);
  }
}

void RangeMachine::runBlocks(Frame &Top, unsigned Begin, unsigned End) {
  Work += (End - Begin) / 16;
  for (unsigned Index = Begin; Index < End; ++Index) {
    if (!Top.Pending[Index] || Work > 3 * Budget)
      continue;
    if (Top.Plan.Blocks[Index].Heads)
      runLoop(Top, Index);
    else
      runBlock(Top, Index, *std::exchange(Top.Pending[Index], std::nullopt));
  }
}

std::optional<RangeMachine::Flow> RangeMachine::runRound(Frame &Top, Round &Met,
                                                         Flow Now) {
  unsigned Index = &Met.Header - Top.Plan.Blocks.data();
  SaveAndRestore InTrial(Trials, Trials + Met.IsTrial);
  Met.EntersBody = !Met.Header.HasTest;
  Top.Rounds.push_back(&Met);
  runBlock(Top, Index, std::move(Now));
  runBlocks(Top, Index + 1, Met.Header.End);
  Top.Rounds.pop_back();
  return std::exchange(Top.Pending[Index], std::nullopt);
}

/// \p V less \p Phi, modulo the width of that, in the round that was run last.
std::optional<RangeMachine::Stride>
RangeMachine::strideOf(const Frame &Top, const Flow &AtHeader,
                       const PHINode &Phi, const Value &V, int &Parts) {
  unsigned Width = Memory.widthOf(Phi.getType());
  if (&V == &Phi)
    return Stride{APInt::getZero(Width)};
  const LoopInfo &Loops = Top.Plan.Loops;
  const Loop *L = Loops.getLoopFor(Phi.getParent());
  const auto *I = dyn_cast<Instruction>(&V);
  if (!I || Loops.getLoopFor(I->getParent()) != L || --Parts < 0 ||
      Memory.widthOf(V.getType()) < Width || !V.getType()->isIntOrPtrTy())
    return std::nullopt;
  auto Inner = [&](const Value *Part) {
    return strideOf(Top, AtHeader, Phi, *Part, Parts);
  };
  if (isa<ZExtInst, SExtInst, TruncInst>(I))
    return Inner(I->getOperand(0));
  if (isa<PHINode, SelectInst>(I) && !Loops.isLoopHeader(I->getParent())) {
    Stride All{ConstantRange::getEmpty(Width)};
    for (const Value *Part :
         drop_begin(I->operand_values(), isa<SelectInst>(I))) {
      std::optional<Stride> One = Inner(Part);
      if (!One)
        return One;
      All = {All.Amount.unionWith(One->Amount),
             All.MayOverflow || One->MayOverflow};
    }
    return All;
  }
  bool IsSub = I->getOpcode() == Instruction::Sub;
  if (!IsSub && I->getOpcode() != Instruction::Add &&
      !isa<GetElementPtrInst>(I))
    return std::nullopt;
  // The registers of an inner loop hold only its last round.
  if (any_of(I->operand_values(), [&](const Value *Part) {
        const auto *Made = dyn_cast<Instruction>(Part);
        return Made && L->contains(Made) &&
               Loops.getLoopFor(Made->getParent()) != L;
      }))
    return std::nullopt;
  const Step &Made = *Top.Plan.Definitions[Top.Plan.Slots.at(I)].Made;
  auto RangeOf = [&](Slot Which) {
    return Top.get(AtHeader, Which).numbers().sextOrTrunc(Width);
  };
  std::optional<Stride> Sum = Inner(I->getOperand(0));
  if (isa<GetElementPtrInst>(I)) {
    if (!Sum || Made.In.size() != Made.Scales.size() + 1)
      return std::nullopt;
    Sum->Amount = Sum->Amount.add(APInt(64, Made.Offset).sextOrTrunc(Width));
    for (auto [Index, Scale] : zip(drop_begin(Made.In), Made.Scales))
      Sum->Amount = Sum->Amount.add(
          RangeOf(Index).multiply(APInt(64, Scale).sextOrTrunc(Width)));
    return Sum;
  }
  Slot Other = Made.In[Sum ? 1 : 0];
  if (!Sum && !IsSub)
    Sum = Inner(I->getOperand(1));
  if (!Sum)
    return std::nullopt;
  return Stride{IsSub ? Sum->Amount.sub(RangeOf(Other))
                      : Sum->Amount.add(RangeOf(Other)),
                Sum->MayOverflow || (I->hasPoisonGeneratingFlags() &&
                                     Top.Registers[Made.Result].isAny())};
}

/// The most rounds of a counter that starts in \p First, lies in \p InBody in
/// each, and in \p GoingBack where it takes a step of \p Amount.
static uint64_t roundsOf(const ConstantRange &First,
                         const ConstantRange &InBody,
                         const ConstantRange &GoingBack,
                         const ConstantRange &Amount) {
  using Overflow = ConstantRange::OverflowResult;
  if (Amount.isAllNegative() && !Amount.getSignedMin().isMinSignedValue())
    return roundsOf(
        First.binaryNot(), InBody.binaryNot(), GoingBack.binaryNot(),
        ConstantRange(APInt::getZero(Amount.getBitWidth())).sub(Amount));
  uint64_t Most = RunCounts::Unbounded;
  if (!Amount.getSignedMin().isStrictlyPositive())
    return Most;
  auto Between = [&](const APInt &Low, const APInt &High) {
    return (High - Low)
               .udiv(Amount.getSignedMin())
               .getLimitedValue(RunCounts::Unbounded - 1) +
           1;
  };
  if (GoingBack.signedAddMayOverflow(Amount) == Overflow::NeverOverflows)
    Most = Between(First.getSignedMin(), InBody.getSignedMax());
  if (GoingBack.unsignedAddMayOverflow(Amount) == Overflow::NeverOverflows)
    Most = std::min(Most,
                    Between(First.getUnsignedMin(), InBody.getUnsignedMax()));
  return Most;
}

/// Runs all the rounds that are left as one, and returns their number.
uint64_t RangeMachine::runWidened(Frame &Top, const Block &Header,
                                  const Flow &First) {
  constexpr unsigned GentleTrials = 7;
  SaveAndRestore Inside(Widenings, Widenings + 1);
  int64_t Share = std::max<int64_t>(Limit - Work, 0);
  SmallVector<APInt> Stops;
  for (Slot Goal : Header.Goals)
    if (const APInt *Known = Top.get(First, Goal).number();
        Known && Stops.size() < 6)
      Stops.append({*Known - 1, *Known, *Known + 1});

  uint64_t Most = RunCounts::Unbounded;
  SmallVector<std::optional<Stride>> Strides;
  auto Run = [&](Round &Met, const Flow &From) {
    Limit = Work + (Met.IsTrial ? Share / 8 : Share / 2);
    return runRound(Top, Met, From);
  };
  auto Count = [&](const Round &Met, Flow From, bool GoesBack) {
    if (!GoesBack)
      Most = Met.EntersBody;
    erase_if(From.Facts, [&](const auto &Fact) {
      return Header.First <= Fact.first && Fact.first < Header.FirstStep;
    });
    const BasicBlock *Latch = Header.Heads->getLoopLatch();
    for (auto [Index, Phi] : enumerate(Header.Source->phis())) {
      int Parts = 64;
      Strides.push_back(GoesBack && Latch && Phi.getType()->isIntOrPtrTy()
                            ? strideOf(Top, From, Phi,
                                       *Phi.getIncomingValueForBlock(Latch),
                                       Parts)
                            : std::nullopt);
      if (!Strides.back() || Strides.back()->MayOverflow)
        continue;
      const RangeValue &Start = *First.find(Header.First + Index);
      const RangeValue &Back = Met.GoingBack[Index];
      const RangeValue &Body = Header.HasTest
                                   ? Met.InBody[Index]
                                   : Top.Registers[Header.First + Index];
      if (Start.Target == Back.Target && Start.Target == Body.Target &&
          !Start.MayBeNull)
        Most = std::min(Most, roundsOf(Start.Bits, Body.Bits, Back.Bits,
                                       Strides.back()->Amount));
    }
  };

  Flow Wide = First, Tight = First;
  for (unsigned Trial = 0; Work <= 3 * Budget; ++Trial) {
    Round Met{Header, /*IsTrial=*/true, /*IsWidened=*/true};
    std::optional<Flow> Back = Run(Met, Wide);
    if (Back &&
        merge(Wide, *Back,
              {Trial < GentleTrials ? Widen::Ends : Widen::Fully, Stops}))
      continue;
    Count(Met, Wide, Back.has_value());
    if (Back)
      merge(Tight, *Back);
    break;
  }
  // So many steps keep the other counters within bounds.
  for (auto [Index, Moves] : enumerate(Strides)) {
    const RangeValue &Start = *First.find(Header.First + Index);
    if (!Moves || Start.MayBeNull || !isUIntN(Start.width() - 1, Most) ||
        Most == RunCounts::Unbounded)
      continue;
    ConstantRange Taken(APInt::getZero(Start.width()),
                        APInt(Start.width(), Most + 1));
    RangeValue Reach{Start.Bits.add(Taken.multiply(Moves->Amount)),
                     Start.Target};
    if (const RangeValue &Known = *Tight.find(Header.First + Index);
        Known.isAny() || Known.Target == Start.Target) {
      Reach.Bits = Reach.Bits.intersectWith(Known.Bits);
      Tight.set(Header.First + Index, std::move(Reach));
    }
  }
  Round Last{Header, /*IsTrial=*/false, /*IsWidened=*/true};
  bool GoesBack = Run(Last, Tight).has_value();
  Count(Last, Tight, GoesBack);
  return Most;
}

void RangeMachine::runLoop(Frame &Top, unsigned Index) {
  const Block &Header = Top.Plan.Blocks[Index];
  std::optional<Flow> Now = std::exchange(Top.Pending[Index], std::nullopt);
  int64_t Start = Work, Share = std::max((Limit - Work) / 2, LeastShare);
  SaveAndRestore Own(Limit, Work + Share);
  SaveAndRestore Deeper(Nesting, Nesting + 1);
  // It is given up, rather than the host's stack.
  if (Nesting > 2 * MaxNesting)
    Work = 4 * Budget;
  uint64_t Count = 0;
  // A round is open if some runs leave in it and others do not.
  unsigned Open = 0;
  auto IsWorthARound = [&] {
    // Widening would cost about as much, and find no number.
    if (!Header.HasCounter && Open == 0 && Count < FewRounds)
      return Work < 2 * Budget;
    return Work < Limit &&
           (Open < LeastOpenRounds || Work < Start + Share / 32);
  };
  while (Now && Header.HasExit && IsWorthARound()) {
    Round Met{Header};
    Now = runRound(Top, Met, std::move(*Now));
    Count += Met.EntersBody;
    Open += Met.Leaves;
  }
  if (Now) {
    Limit = Work + (Work < Budget ? Share / 4 : 0);
    Count = SaturatingAdd(Count, runWidened(Top, Header, *Now));
  }
  if (Trials == 0) {
    uint64_t &Known = Counts.Iterations[Header.Source];
    Known = std::max(Known, Count);
  }
}

RangeMachine::Callee &RangeMachine::calleeOf(Function &F) {
  Callee &Known = Callees[&F];
  if (!Known.Plan)
    Known.Plan = std::make_unique<RangePlan>(Code, F, Memory);
  return Known;
}

bool RangeMachine::mayEnter(Function &F, const Arguments &Given) {
  if (!hasUsableBody(F) || Work > 2 * Budget || Nesting >= MaxNesting)
    return false;
  Callee &Known = calleeOf(F);
  if (Known.Plan->Blocks.empty() || Known.Active == 0)
    return !Known.Plan->Blocks.empty();
  // A recursion whose arguments stay the same is not worth following.
  return Work < Limit &&
         !std::equal(Given.begin(), Given.begin() + F.arg_size(),
                     Known.Frames[Known.Active - 1]->Registers.begin());
}

std::optional<RangeValue>
RangeMachine::enter(Function &F, const Arguments &Given, RangeState &State) {
  Callee &Known = calleeOf(F);
  if (Known.Active == Known.Frames.size()) {
    Known.Frames.push_back(std::make_unique<Frame>(*Known.Plan));
    Work += static_cast<int64_t>(Known.Plan->Initial.size());
  }
  Frame &Top = *Known.Frames[Known.Active];
  SaveAndRestore Active(Known.Active, Known.Active + 1);
  SaveAndRestore Deeper(Nesting, Nesting + 1);
  SaveAndRestore Own(Limit, Known.Active == 2 ? (Work + Limit) / 2 : Limit);
  if (Trials == 0) {
    uint64_t &Depth = Counts.Depths[&F];
    Depth = std::max<uint64_t>(Depth, Known.Active);
  }
  for (auto [Parameter, Value] : zip(F.args(), Given)) {
    RangeValue &Held = Top.Registers[Parameter.getArgNo()] = Value;
    if (Type *Ty = Parameter.getParamByValType()) {
      Held = localOf(Top, Parameter, Ty, Align());
      Memory.forget(State, Held);
      Memory.copy(
          State, Held, Value,
          RangeValue::of(APInt(64, Memory.Layout.getTypeAllocSize(Ty))));
    }
  }
  Top.Pending.front() = Flow{std::move(State)};
  runBlocks(Top, 0, Top.Pending.size());
  std::optional<Flow> Result = std::exchange(Top.Returned, std::nullopt);
  if (!Result)
    return std::nullopt;
  State = std::move(Result->Memory);
  for (const RangeValue &Local : make_second_range(Top.Locals))
    Memory.forget(State, Local);
  return *Result->find(0);
}

void RangeMachine::forgetWritesOf(Function &F, RangeState &State) {
  const RangeProgram::Writes &All = Program.writesOf(F);
  if (All.Shared || !hasUsableBody(F))
    Memory.forgetShared(State);
  Work += static_cast<int64_t>(All.Named.size());
  for (const GlobalVariable *Global : All.Named)
    Memory.forget(State, Memory.valueOf(*Global));
}

/// Missing arguments may be anything.
void RangeMachine::postpone(Function &F, Arguments Given) {
  if (Trials != 0)
    return;
  Given.truncate(std::min(Given.size(), F.arg_size()));
  for (const Argument &Parameter : drop_begin(F.args(), Given.size()))
    Given.push_back(RangeValue::any(Memory.widthOf(Parameter.getType())));
  for (RangeValue &Value : Given)
    Value = {Value.numbers()};
  Callee &Known = Callees[&F];
  bool Changes = !Known.Skipped;
  if (Changes)
    Known.Skipped = Given;
  for (auto [Old, New] : zip(*Known.Skipped, Given))
    Changes |= Memory.Pointees.merge(Old, New,
                                     {Known.Changes == 0   ? Widen::No
                                      : Known.Changes == 1 ? Widen::Ends
                                                           : Widen::Fully});
  if (Changes)
    Postponed.insert(&F);
  EverPostponed.insert(&F);
}

void RangeMachine::runAlone(Function &F, RangeState Start) {
  Callee &Known = calleeOf(F);
  ++Known.Changes;
  if (!Known.Plan->Blocks.empty()) {
    enter(F, Arguments(*Known.Skipped), Start);
    return;
  }
  Counts.Covered.erase(&F);
  for (Function *Next : Program.calleesOf(F))
    postpone(*Next, {});
}

RangeMachine::RangeMachine(PreparedModule &Code, Module &M,
                           ArrayRef<std::string> Entries)
    : Code(Code), Program(M, Entries),
      Budget(Code.IsDeep ? DeepBudget : BuildBudget),
      Memory(M.getDataLayout(), Work, [this](const GlobalVariable &Global) {
        return Program.kindOf(Global);
      }) {}

RunCounts RangeMachine::run() {
  RangeProgram::FunctionSet Roots = Program.Open;
  if (Program.Main)
    Roots.insert(Program.Main);
  for (Function *F : Program.withCallees(Roots))
    Counts.Covered.insert(F);
  if (Function *Main = Program.Main) {
    postpone(*Main, {});
    Postponed.clear();
    EverPostponed.clear();
    Limit = Budget;
    runAlone(*Main, Program.start(Memory));
  }
  for (Function *F : Program.Open)
    postpone(*F, {});
  while (!Postponed.empty() && Work <= 3 * Budget) {
    Limit = Work + (Budget - Work) / 16;
    runAlone(*Postponed.pop_back_val(), RangeState());
  }
  if (Work > 3 * Budget)
    Counts.Covered.clear();
  // Calls of these may lie above those that were counted.
  for (Function *F : Program.withCallees(EverPostponed))
    Counts.Depths[F] = RunCounts::Unbounded;
  return std::move(Counts);
}

RunCounts countOnRanges(PreparedModule &Code, Module &M,
                        ArrayRef<std::string> Entries) {
  TimeTraceScope Scope("ANT ranges");
  return RangeMachine(Code, M, Entries).run();
}

} // namespace ant
