//===- Machine.cpp - Registers, branches and decisions of a run -----------===//

#include "Run/Machine.h"

#include "IR/LocalNames.h"
#include "IR/PreparedModule.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Operator.h"

using namespace llvm;

namespace ant {

using Mode = Supervisor::Mode;

const RunContext::Slots &RunContext::slotsOf(Function &F) {
  auto [Entry, IsNew] = Registers.try_emplace(&F);
  Slots &Numbers = Entry->second;
  if (!IsNew)
    return Numbers;
  Code.inlineAndSimplify(F);
  for (const Argument &Parameter : F.args())
    Numbers.try_emplace(&Parameter, Numbers.size());
  for (const Instruction &I : instructions(F))
    if (!I.use_empty())
      Numbers.try_emplace(&I, Numbers.size());
  return Numbers;
}

Machine::Machine(RunContext &Context, Supervisor &Above, Function &Root)
    : Context(&Context), Path(Context.Index), Above(&Above) {
  Context.slotsOf(Root);
  std::vector<RunValue> Arguments;
  for (const Argument &Parameter : Root.args()) {
    if (!Parameter.getType()->isPointerTy()) {
      Arguments.push_back(inputLike(Parameter));
      continue;
    }
    Arguments.push_back(inputPointer(!Parameter.hasNonNullAttr() &&
                                     !Parameter.hasPointeeInMemoryValueAttr()));
    if (isProgramsObject(Parameter) && !Context.Code.callersOf(Root))
      Memory.edit(Arguments.back().Object).First = Object::Start::Unknown;
  }
  if (Root.getName() == "main" && !Arguments.empty() &&
      Root.getArg(0)->getType()->isIntegerTy())
    require(compare(CmpInst::ICMP_SGT, Arguments[0],
                    RunValue::of(Arguments[0].width(), 0)));
  enter(Root, objectOf(Root), std::move(Arguments));
}

void Machine::detach() {
  static Supervisor Nobody(Mode::Replay);
  Above = &Nobody;
}

void Machine::stop(Event Why) {
  if (!Ended)
    Ended = Why;
}

Machine::Frame &Machine::editTop() {
  if (Frames.back().useCount() > 1) {
    Context->Steps -= static_cast<int64_t>(top().Registers.size()) / 16;
    Frames.back() = makeIntrusiveRefCnt<Frame>(top());
  }
  return *Frames.back();
}

RunValue Machine::get(const Value *V) {
  if (const auto *C = dyn_cast<Constant>(V))
    return constant(C);
  auto Slot = top().Slots->find(V);
  if (Slot == top().Slots->end())
    return RunValue::unknown(widthOf(V->getType()));
  const RunValue &Held = top().Registers[Slot->second];
  if (!Held.More || !Held.More->Input)
    return Held;
  const PathCondition::Input &Source = Path.inputs()[*Held.More->Input];
  std::optional<int64_t> Small = Source.Value.toInt64();
  if (!Source.IsFixed || Source.Doubt != Contract::None || !Small)
    return Held;
  return RunValue::of(Held.width(), *Small, Held.Object).marked(Held.Marks);
}

void Machine::set(const Value *V, RunValue New) {
  auto Slot = top().Slots->find(V);
  if (Slot != top().Slots->end())
    editTop().Registers[Slot->second] = std::move(New);
}

/// \p Other is where the side that is not wanted leads, if that is a block.
bool Machine::decide(Term Condition, std::optional<bool> Wanted,
                     const BasicBlock *Other, bool Defers) {
  if (Condition.isTrue() || Condition.isFalse())
    return Condition.isTrue();
  std::optional<Integer> Value = Path.evaluate(Condition);
  if (!Value) {
    stop();
    return false;
  }
  Above->onDecision(Condition);
  if (LoopDepth != 0)
    Path.collectDoubted(Condition, Doubted);
  bool Now = !Value->isZero();
  Term Holds = Now ? Condition : !Condition;
  if (Path.has(Holds)) {
    if (Wanted.value_or(Now) != Now)
      Above->onConflict(!Holds);
    return Now;
  }
  if (Wanted.value_or(Now) == Now) {
    if (Defers)
      Above->defer(*this, !Holds, Other);
    Path.add(Holds);
    return Now;
  }
  PathCondition Before = Path;
  if (Path.assume(Context->S, !Holds) != Answer::Sat) {
    Above->onConflict(!Holds);
    Path.add(Holds);
    return Now;
  }
  if (Defers) {
    std::swap(Path, Before);
    Above->defer(*this, Holds, Other);
    Path = std::move(Before);
  }
  return !Now;
}

bool Machine::decide(const RunValue &Test, std::optional<bool> Wanted) {
  if (!Test.IsKnown)
    stop();
  if (Ended || Test.isConcrete())
    return !Ended && !Test.Bits.isZero();
  return decide(formula(Test),
                Above->Is == Mode::Search ? Wanted : std::nullopt, nullptr,
                /*Defers=*/true);
}

void Machine::require(Term Condition) {
  if (Ended || Condition.isTrue() || Path.has(Condition))
    return;
  if (Above->Is == Mode::Closure
          ? !Path.implies(Context->S, Condition)
          : Path.assume(Context->S, Condition) != Answer::Sat)
    stop(Event::Undefined);
}

void Machine::require(const RunValue &Test) {
  if (!Test.IsKnown)
    stop();
  else if (!Test.isConcrete())
    require(formula(Test));
  else if (Test.Bits.isZero())
    stop(Event::Undefined);
}

void Machine::requireNoOverflow(Term Condition) {
  if (Above->Is != Mode::Closure)
    require(Condition);
  else if (!Path.implies(Context->S, Condition))
    Above->onOverflow(Condition);
}

int64_t Machine::pin(const RunValue &V) {
  if (V.isConcrete() && V.Bits.isSignedIntN(63))
    return V.Bits.getSExtValue();
  if (V.IsKnown && !Ended) {
    Above->onPin(*this);
    Term Number = view(V, true);
    std::optional<Integer> Now = Path.evaluate(Number);
    if (Now && Now->bits() < 63 &&
        (Above->Is == Mode::Closure ? Path.implies(Context->S, eq(Number, *Now))
                                    : decide(eq(Number, *Now), std::nullopt,
                                             nullptr, /*Defers=*/true)))
      return *Now->toInt64();
  }
  stop();
  return 0;
}

void Machine::jump(const BasicBlock *To) {
  SmallVector<RunValue, 8> Incoming;
  for (const PHINode &Phi : To->phis())
    Incoming.push_back(get(Phi.getIncomingValueForBlock(Next->getParent())));
  if (LoopDepth == depth() && To == Context->Watched->getHeader() &&
      Memory.lastId() != LastOld)
    recycle(Incoming);
  for (auto [Phi, Value] : zip(To->phis(), Incoming))
    set(&Phi, std::move(Value));
  Next = &*To->getFirstNonPHIIt();

  const Loop *L = Context->Watched;
  if (!L || (LoopDepth != 0 && LoopDepth != depth()))
    return;
  if (To == L->getHeader()) {
    Round = LoopDepth == 0 ? 0 : Round + 1;
    LoopDepth = depth();
    Executions.clear();
    Overwritten.clear();
    LastOld = Memory.lastId();
    if (Round == 0)
      LastOutside = LastOld;
    for (const PHINode &Phi : To->phis())
      set(&Phi, get(&Phi).marked(mark::Carried));
    Reported = Event::Round;
  } else if (LoopDepth != 0 && !L->contains(To)) {
    LoopDepth = 0;
    Doubted.clear();
    Reported = Event::Left;
  }
}

/// For a selector that is not concrete.
void Machine::branchOn(const Instruction &I, const RunValue &Selector) {
  SmallSetVector<const BasicBlock *, 4> Distinct(succ_begin(&I), succ_end(&I));
  if (!Selector.IsKnown) {
    if (Above->Is != Mode::Closure)
      return stop();
    for (const BasicBlock *To : drop_begin(Distinct)) {
      Context->Steps -= weight();
      Machine Other = *this;
      Other.jump(To);
      Above->defer(Other, Context->Terms.truth(true), To);
    }
    return jump(Distinct.front());
  }
  SmallVector<std::pair<unsigned, const BasicBlock *>, 4> Ways;
  for (const BasicBlock *To : Distinct)
    if (std::optional<unsigned> Far = Above->distance(*this, *To))
      Ways.insert(upper_bound(Ways, std::pair(*Far, To), less_first()),
                  {*Far, To});
  for (size_t Index = 0; Index < Ways.size() && !Ended; ++Index) {
    const BasicBlock *To = Ways[Index].second;
    Term Taken;
    if (const auto *Switch = dyn_cast<SwitchInst>(&I)) {
      bool IsDefault = Switch->getDefaultDest() == To;
      std::vector<Term> Cases;
      for (const auto &Case : Switch->cases())
        if ((Case.getCaseSuccessor() == To) != IsDefault)
          Cases.push_back(compareValues(
              CmpInst::ICMP_EQ, number(Selector),
              number(RunValue::of(Case.getCaseValue()->getValue())),
              Selector.width()));
      Taken =
          IsDefault ? !Context->Terms.any(Cases) : Context->Terms.any(Cases);
    } else {
      Taken = Distinct.size() == 1      ? Context->Terms.truth(true)
              : I.getSuccessor(0) == To ? formula(Selector)
                                        : !formula(Selector);
    }
    bool HasMore = Index + 1 < Ways.size();
    bool Steers = Above->Is == Mode::Search &&
                  (!HasMore || Ways[Index].first != Ways.back().first ||
                   Ways.size() != Distinct.size());
    if (decide(Taken, Steers ? std::optional(true) : std::nullopt,
               HasMore ? Ways[Index + 1].second : nullptr, HasMore)) {
      Above->onBranch(*this, *To);
      return jump(To);
    }
  }
  stop();
}

static bool findsNullLink(const Value &Condition, bool Holds) {
  const auto *Test = dyn_cast<ICmpInst>(&Condition);
  return Test && Test->isEquality() && isa<LoadInst>(Test->getOperand(0)) &&
         isa<ConstantPointerNull>(Test->getOperand(1)) &&
         Test->isTrueWhenEqual() == Holds;
}

void Machine::branch(const Instruction &I) {
  const auto *Plain = dyn_cast<BranchInst>(&I);
  if (Plain && Plain->isUnconditional())
    return jump(Plain->getSuccessor(0));
  RunValue Selector = get(Plain ? Plain->getCondition() : I.getOperand(0));
  Notes.TestsChosen |= Selector.Marks & mark::Chosen;
  Notes.TestsSuccess |= Selector.Marks & mark::Succeeded;
  const BasicBlock *To = nullptr;
  if (isa<IndirectBrInst>(I)) {
    const Object *Label =
        Selector.Object ? Memory.find(Selector.Object) : nullptr;
    const auto *Place =
        dyn_cast_or_null<BlockAddress>(Label ? Label->Source : nullptr);
    if (!Place || pin(Selector) != 0 ||
        !is_contained(successors(&I), Place->getBasicBlock()))
      return stop();
    To = Place->getBasicBlock();
  } else if (Selector.Object != 0) {
    return stop();
  } else if (!Selector.isConcrete()) {
    return branchOn(I, Selector);
  } else if (Plain) {
    To = Plain->getSuccessor(Selector.Bits.isZero() ? 1 : 0);
    if (Above->Is == Mode::Replay)
      Notes.MissesLink |=
          findsNullLink(*Plain->getCondition(), !Selector.Bits.isZero());
  } else {
    To = cast<SwitchInst>(I)
             .findCaseValue(ConstantInt::get(I.getContext(), Selector.Bits))
             ->getCaseSuccessor();
  }
  Above->onBranch(*this, *To);
  jump(To);
}

void Machine::step(const Instruction &I) {
  switch (I.getOpcode()) {
  case Instruction::Br:
  case Instruction::Switch:
  case Instruction::IndirectBr:
    return branch(I);
  case Instruction::Ret:
    return leave(I.getNumOperands() != 0 ? get(I.getOperand(0)) : RunValue());
  case Instruction::Call:
  case Instruction::Invoke:
    return call(cast<CallBase>(I));
  case Instruction::Unreachable:
    return stop(Event::Undefined);
  case Instruction::Alloca: {
    const auto &Local = cast<AllocaInst>(I);
    TypeSize Element =
        Context->Layout.getTypeAllocSize(Local.getAllocatedType());
    int64_t Count = pin(resize(get(Local.getArraySize()), 64, false));
    // A larger one may overflow the stack.
    constexpr uint64_t MaxBytes = 1 << 20;
    if (Element.isScalable() || Count < 0 ||
        SaturatingMultiply<uint64_t>(Count, Element) > MaxBytes)
      return stop();
    ObjectId Made = create(Object::Kind::Local, Object::Start::Uninitialized,
                           Count * static_cast<int64_t>(Element), &I);
    editTop().Locals.push_back(Made);
    set(&I, pointerTo({Made, 0}));
    break;
  }
  case Instruction::Load:
    set(&I, load(cast<LoadInst>(I)));
    break;
  case Instruction::Store:
    store(cast<StoreInst>(I));
    break;
  case Instruction::AtomicRMW:
  case Instruction::AtomicCmpXchg: {
    RunValue Old = RunValue::unknown(widthOf(I.getOperand(1)->getType()));
    write(locate(get(I.getOperand(0)), Old.width() / 8, true), Old);
    set(&I, RunValue::unknown(widthOf(I.getType())));
    [[fallthrough]];
  }
  case Instruction::Fence:
    Notes.Waits = true;
    break;
  default:
    if (I.isTerminator() || I.mayReadOrWriteMemory() || I.isEHPad())
      return stop();
    set(&I, compute(cast<Operator>(I)));
  }
  if (!Ended)
    Next = I.getNextNode();
}

Machine::Event Machine::run() {
  while (!Ended && !Reported) {
    if (--Context->Steps < 0 || Context->S.isExhausted())
      stop();
    else
      step(*Next);
  }
  return Ended ? *Ended : *std::exchange(Reported, std::nullopt);
}

} // namespace ant
