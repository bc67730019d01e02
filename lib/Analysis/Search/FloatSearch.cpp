//===- FloatSearch.cpp - Inputs on which floats hang a loop ---------------===//

#include "Search/FloatSearch.h"

#include "Calls/LibraryTable.h"
#include "IR/PreparedModule.h"

#include "llvm/Analysis/LoopInfo.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Operator.h"

#include <deque>
#include <map>

using namespace llvm;

namespace ant {

namespace {
/// A value that an input may be given.
struct Option {
  APInt Bits;
  Contract Excuse = Contract::None;
};

/// For each input, the index of its option.
using Choices = std::vector<unsigned>;
using ValueSet = SmallSetVector<const Value *, 16>;

class FloatSearch final : public Supervisor {
public:
  FloatSearch(RunContext &Context, const FloatSlice &Slice, Function &Root,
              bool AllowsExcuses, bool IsDeep);
  std::optional<HangingRun> run();

private:
  void onInput(const Value &Source) override { Asked = &Source; }
  Integer given(unsigned Position, const Interval &Range) override;
  void onResult(const Machine &M, const CallBase &Call, ObjectId Target,
                const RunValue &Result) override;

  const std::vector<Option> &optionsFor(const Value &Source);
  std::vector<Option> floatOptions(const fltSemantics &Format,
                                   bool Steps) const;
  std::vector<Option> integerOptions(unsigned Width) const;
  std::optional<Orbit> hangAt(Machine &M, int64_t &Left) const;
  Contract excuseOf(const Orbit &Path) const;
  std::optional<HangingRun> attempt();

  RunContext &Context;
  const FloatSlice &Slice;
  Function &Root;
  bool AllowsExcuses;
  /// For the orbits: of all attempts, and of one.
  int64_t Work, WorkForOne;
  /// What the loop is given, what its steps are, and what guards test.
  ValueSet Given, Stepping, Guarding;
  std::map<const Value *, std::vector<Option>> Options;

  // The present attempt.
  Choices Chosen;
  std::vector<Integer> Inputs;
  /// Null for an input that is not varied.
  std::vector<const Value *> Sources;
  const Value *Asked = nullptr;
  bool MayBeChecked = false;
};
} // namespace

/// Adds what its values are computed from, as far as \p Follows allows.
static void addOperands(ValueSet &Values,
                        function_ref<bool(const Instruction &)> Follows) {
  constexpr size_t MaxValues = 400;
  for (size_t Next = 0; Next < Values.size() && Next < MaxValues; ++Next)
    if (const auto *I = dyn_cast<Instruction>(Values[Next]); I && Follows(*I))
      Values.insert(I->value_op_begin(), I->value_op_end());
}

FloatSearch::FloatSearch(RunContext &Context, const FloatSlice &Slice,
                         Function &Root, bool AllowsExcuses, bool IsDeep)
    : Supervisor(Mode::Replay), Context(Context), Slice(Slice), Root(Root),
      AllowsExcuses(AllowsExcuses), Work(IsDeep ? 2'000'000 : 60'000),
      WorkForOne(Work / 4) {
  for (const FloatSlice::Slot &Next : Slice.slots()) {
    if (Next.IsGiven)
      Given.insert(Next.Source);
    if (Next.IsVariable && !Next.Base)
      Stepping.insert(Next.Source);
  }
  for (const Instruction &I : instructions(*Slice.L.getHeader()->getParent()))
    if (isa<StoreInst>(I) && Slice.L.contains(&I) && Slice.has(I.getOperand(0)))
      Stepping.insert(I.getOperand(0));
    else if (isa<BranchInst, SwitchInst>(I) && !Slice.L.contains(&I))
      Guarding.insert(&I);
  for (ValueSet *Values : {&Given, &Stepping, &Guarding})
    addOperands(*Values,
                [](const Instruction &I) { return !isa<LoadInst>(I); });
}

/// A bound or a tolerance is meant to be positive. A step of 0 is a slip.
std::vector<Option> FloatSearch::floatOptions(const fltSemantics &Format,
                                              bool Steps) const {
  std::vector<APFloat> Values;
  for (const char *Text :
       {"1", "0", "2", "0.1", "10", "-1", "0.5", "3", "1000", "12345"})
    Values.emplace_back(Format, Text);
  for (const Value *Tested : Guarding)
    if (const auto *Limit = dyn_cast<ConstantFP>(Tested);
        Limit && isFloat(Limit->getType()) && Values.size() < 14)
      Values.push_back(
          FloatRange(Limit->getValueAPF()).converted(Format, false).Lo);
  if (AllowsExcuses) {
    // An ordinary number that hangs is the better witness, so it comes first.
    Values.insert(Values.begin() + 3,
                  {APFloat(Format, "1e8"), APFloat(Format, "1e20"),
                   APFloat::getInf(Format), APFloat::getNaN(Format)});
    for (const char *Text : {"1e-20", "-1e20", "-inf", "123456789"})
      Values.emplace_back(Format, Text);
  }
  std::vector<Option> Made;
  for (const APFloat &X : Values) {
    bool IsOrdinary =
        X.isZero() || (abs(X) <= APFloat(Format, LargestOrdinary) &&
                       abs(X) >= APFloat(Format, "0.01"));
    Made.push_back(
        {X.bitcastToAPInt(), !IsOrdinary ? Contract::ExtremeValue
                             : !Steps && (X.isZero() || X.isNegative())
                                 ? Contract::Range
                                 : Contract::None});
  }
  return Made;
}

std::vector<Option> FloatSearch::integerOptions(unsigned Width) const {
  std::vector<APInt> Values;
  for (uint64_t Number : {1, 0, 2, 10, 3, 100, 7, 1000})
    Values.push_back(APInt(64, Number).zextOrTrunc(Width));
  for (const Value *Tested : Guarding)
    if (const auto *Limit = dyn_cast<ConstantInt>(Tested);
        Limit && Values.size() < 14)
      for (unsigned More : {0, 1})
        Values.push_back(Limit->getValue().sextOrTrunc(Width) + More);
  if (AllowsExcuses)
    Values.insert(Values.begin() + 3,
                  {APInt::getSignedMaxValue(Width), APInt::getAllOnes(Width)});
  std::vector<Option> Made;
  Made.reserve(Values.size());
  for (const APInt &X : Values)
    Made.push_back({X, Width > 1 && X.isNegative() ? Contract::Range
                       : X.ugt(LargestOrdinary)    ? Contract::ExtremeValue
                                                   : Contract::None});
  return Made;
}

const std::vector<Option> &FloatSearch::optionsFor(const Value &Source) {
  auto [Entry, IsNew] = Options.try_emplace(&Source);
  std::vector<Option> &Kept = Entry->second;
  if (!IsNew)
    return Kept;
  const Function *Owner = isa<Argument>(Source)
                              ? cast<Argument>(Source).getParent()
                              : cast<Instruction>(Source).getFunction();
  bool IsOwn = Owner == Slice.L.getHeader()->getParent(),
       Steps = !IsOwn || Stepping.contains(&Source),
       Matters = Steps || Given.contains(&Source);
  const Type *Ty = Source.getType();
  std::vector<Option> All =
      isFloat(Ty) ? floatOptions(Ty->getFltSemantics(), Steps || !Matters)
                  : integerOptions(Ty->getIntegerBitWidth());
  // Nothing says what the program keeps in a field or a global.
  const auto *Load = dyn_cast<LoadInst>(&Source);
  const Value *Place = Load ? Load->getPointerOperand() : nullptr;
  bool IsState =
      Place &&
      (isa<GlobalVariable>(getUnderlyingObject(Place)) ||
       (isa<GEPOperator>(Place) &&
        cast<GEPOperator>(Place)->getSourceElementType()->isStructTy()));
  for (Option &Next : All) {
    if (IsState && Matters && Next.Excuse == Contract::None &&
        (Steps || Next.Bits.isZero()))
      Next.Excuse = Contract::ProgramState;
    if ((Kept.empty() || AllowsExcuses || Next.Excuse == Contract::None) &&
        none_of(Kept,
                [&](const Option &Other) { return Other.Bits == Next.Bits; }))
      Kept.push_back(Next);
  }
  if (!Matters && !Guarding.contains(&Source) && !Load)
    Kept.resize(1);
  return Kept;
}

Integer FloatSearch::given(unsigned Position, const Interval &Range) {
  const Value *Source = std::exchange(Asked, nullptr);
  Sources.push_back(Source);
  if (!Source)
    return Inputs.emplace_back(Range.nearestToZero());
  Chosen.resize(std::max<size_t>(Chosen.size(), Position + 1));
  const std::vector<Option> &Own = optionsFor(*Source);
  Chosen[Position] = std::min<size_t>(Chosen[Position], Own.size() - 1);
  return Inputs.emplace_back(
      toInteger(Own[Chosen[Position]].Bits, !Range.atLeast(0)));
}

/// As in `if (step <= 0) fail();` and `if (!isValid(step)) return;`.
void FloatSearch::onResult(const Machine &M, const CallBase &Call,
                           ObjectId Target, const RunValue &) {
  const auto *Callee =
      dyn_cast_or_null<Function>(M.Memory.find(Target)->Source);
  if ((Callee && (!isExternal(*Callee) || isSystemFunction(*Callee))) ||
      libraryRowOf(Call) || M.loopDepth() != 0)
    return;
  const BasicBlock *Block = Call.getParent();
  const DominatorTree &Tree = Context.Code.get<DominatorTreeAnalysis>(
      const_cast<Function &>(*Block->getParent()));
  MayBeChecked |= Call.use_empty()
                      ? !isa<InvokeInst>(Call) &&
                            any_of(successors(Block),
                                   [&](const BasicBlock *After) {
                                     return !Tree.dominates(Block, After);
                                   })
                      : Guarding.contains(&Call) &&
                            any_of(Call.args(), [](const Value *Shown) {
                              return isFloat(Shown->getType());
                            });
}

std::optional<Orbit> FloatSearch::hangAt(Machine &M, int64_t &Left) const {
  Box Start;
  for (const FloatSlice::Slot &Next : Slice.slots()) {
    Type *Ty = Next.Source->getType();
    RunValue Held;
    if (Next.Base) {
      RunValue Pointer = M.resolve(M.get(Next.Base));
      Pointer.Bits += Next.Offset;
      Held = M.read(M.locate(Pointer, (M.widthOf(Ty) + 7) / 8, false), Ty,
                    cast<LoadInst>(Next.Source));
    } else if (Next.IsGiven) {
      Held = M.get(Next.Source);
    }
    Start.push_back(Held.isConcrete() && Held.isNumber()
                        ? Bounds::ofBits(Ty, Held.Bits)
                        : Bounds::any(Ty));
  }
  return M.isRunning() ? findEndlessOrbit(Slice, Start, Left) : std::nullopt;
}

Contract FloatSearch::excuseOf(const Orbit &Path) const {
  bool Chooses = false;
  for (auto [Position, Source] : enumerate(Sources)) {
    if (!Source)
      continue;
    const std::vector<Option> &Own = Options.at(Source);
    if (Own[Chosen[Position]].Excuse != Contract::None)
      return Own[Chosen[Position]].Excuse;
    Chooses |=
        Given.contains(Source) || &Root != Slice.L.getHeader()->getParent();
  }
  if (!Chooses)
    return Contract::None;
  // As for integers, steps of 1 towards `!=` rely on being given a count.
  bool Counts = any_of(Path.Last, [](const Bounds &Held) {
    return Held.Step && abs(*Held.Step).isExactlyValue(1);
  });
  return Counts &&
                 any_of(Slice.Tests,
                        [](const FCmpInst *Test) { return Test->isEquality(); })
             ? Contract::Range
         : MayBeChecked ? Contract::Checked
                        : Contract::None;
}

std::optional<HangingRun> FloatSearch::attempt() {
  constexpr unsigned MaxVisits = 12;
  Inputs.clear();
  Sources.clear();
  MayBeChecked = false;
  Machine M(Context, *this, Root);
  for (unsigned Visit = 0; Visit < MaxVisits;) {
    Machine::Event Happened = M.run();
    if (Happened != Machine::Event::Round && Happened != Machine::Event::Left)
      break;
    if (Happened == Machine::Event::Left || M.round() != 0)
      continue;
    ++Visit;
    int64_t Left = std::min(Work, WorkForOne);
    Work -= Left;
    std::optional<Orbit> Path = hangAt(M, Left);
    Work += Left;
    if (!Path &&
        (any_of(Sources, [](const Value *V) { return V; }) || Work <= 0))
      break;
    if (!Path)
      continue;
    Contract Excuse = excuseOf(*Path);
    if (Excuse != Contract::None && !AllowsExcuses)
      break;
    int64_t Steps = std::exchange(Context.Steps, 2 * budget::DeepRuns.Steps);
    std::optional<HangingRun> Run = replayUpTo(
        Context, {&Root, Inputs, M.top().Activation, Visit, 0, 0, {}},
        [&](Machine &Again) {
          Left = WorkForOne;
          return hangAt(Again, Left).has_value();
        });
    if (!Run) {
      Context.Steps = Steps;
    } else {
      Run->Excuse = Excuse;
      Run->Floats =
          std::make_shared<FloatHang>(FloatHang{Slice, std::move(*Path)});
    }
    return Run;
  }
  return std::nullopt;
}

/// The choices come in the order of the sums of their indices. Each is reached
/// once: from the one whose last index that is not 0 is less by one.
std::optional<HangingRun> FloatSearch::run() {
  std::deque<std::pair<Choices, size_t>> Pending(1);
  for (; !Pending.empty() && Work > 0 && Context.Steps > 0;
       Pending.pop_front()) {
    Chosen = Pending.front().first;
    Context.Steps -= 20;
    if (std::optional<HangingRun> Run = attempt())
      return Run;
    for (size_t I = Pending.front().second; I < Sources.size(); ++I)
      if (Sources[I] && Chosen[I] + 1 < optionsFor(*Sources[I]).size()) {
        ++Pending.emplace_back(Chosen, I).first[I];
        Context.Steps -= 1 + static_cast<int64_t>(Chosen.size()) / 8;
      }
  }
  return std::nullopt;
}

std::optional<FoundRun> searchFloats(PreparedModule &Code,
                                     SolverContext &Solvers,
                                     const FloatSlice &Slice, Function &Root,
                                     bool AllowsExcuses, bool IsDeep) {
  const DataLayout &Layout = Root.getDataLayout();
  if (!Layout.isLittleEndian() || Layout.getPointerSizeInBits() < 32 ||
      Layout.getPointerSizeInBits() > 64)
    return std::nullopt;
  const budget::Runs &Limits = IsDeep ? budget::DeepRuns : budget::BuildRuns;
  auto Context = std::make_unique<RunContext>(
      Code, Layout, Solver(Solvers, Limits.Work, Solver::Method::SearchOnly),
      IsDeep ? Limits.Steps : 2 * Limits.Steps);
  Context->Watched = &Slice.L;
  Context->ChoosesFloats = true;
  std::optional<HangingRun> Run =
      FloatSearch(*Context, Slice, Root, AllowsExcuses, IsDeep).run();
  if (!Run)
    return std::nullopt;
  return FoundRun{std::move(Context), std::move(*Run)};
}

FoundRun runWithoutInputs(PreparedModule &Code, SolverContext &Solvers,
                          FloatHang Hang) {
  auto &F = const_cast<Function &>(*Hang.Slice.L.getHeader()->getParent());
  auto Context = std::make_unique<RunContext>(
      Code, F.getDataLayout(),
      Solver(Solvers, budget::BuildRuns.Work, Solver::Method::SearchOnly),
      budget::BuildRuns.Steps);
  Supervisor Nobody(Supervisor::Mode::Replay);
  Machine M(*Context, Nobody, F);
  M.detach();
  HangingRun Run{M, M, {}, {}};
  Run.Proposed.Root = &F;
  Run.Floats = std::make_shared<FloatHang>(std::move(Hang));
  return {std::move(Context), std::move(Run)};
}

} // namespace ant
