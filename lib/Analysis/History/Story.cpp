//===- Story.cpp - What happens on the way to a hang ----------------------===//

#include "History/Story.h"

#include "Search/Footprint.h"
#include "ant/Analysis/Attributes.h"
#include "ant/Project/ProgramKeys.h"

#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"

#include <set>

using namespace llvm;

namespace ant {

using Event = Story::Event;

static std::optional<APInt> numberOf(const RunValue &Held) {
  return Held.isNumber() && Held.isConcrete() ? std::optional(Held.Bits)
                                              : std::nullopt;
}

static std::string keyOf(const Instruction &Access) {
  SmallVector<StatePlace, 2> Places = placesOf(Access);
  return Places.empty() ? "" : Places.front().Key;
}

namespace {
class Narrator final : public Replayer {
public:
  Narrator(const Candidate &Proposed, ArrayRef<const LoadInst *> Needed,
           function_ref<void(Machine &)> Arrive)
      : Replayer(Proposed), Needed(Needed), Arrive(Arrive) {
    for (const LoadInst *Load : Needed)
      Keys.insert(keyOf(*Load));
    Keys.erase("");
  }

  std::optional<Story> run(RunContext &Context);

private:
  void onEntry(const Machine &M) override;
  void onAccess(Address Place, int64_t Size, bool Writes) override;
  void onResult(const Machine &, const CallBase &Call, ObjectId Target,
                const RunValue &Result) override {
    Calls.push_back({&Call, Target, Result, false});
  }
  std::optional<Scene> approach(Machine &End);

  ArrayRef<const LoadInst *> Needed;
  function_ref<void(Machine &)> Arrive;
  std::set<std::string> Keys;

  /// At the start, and once it has arrived.
  std::optional<Machine> First, Last;
  /// All that has happened, and what of it is to be told.
  std::vector<Event> Events;
  std::set<size_t> Told;
  /// The calls that are under way.
  std::vector<size_t> Open;
  std::map<Address, size_t> LastStores;
};
} // namespace

void Narrator::onEntry(const Machine &M) {
  constexpr size_t MaxEvents = 1 << 20;
  if (!First)
    First = M;
  if (Last || Events.size() > MaxEvents)
    return;
  const Function &F = *M.top().F;
  const CallBase *Call = M.depth() > 1 ? M.frame(M.depth() - 2).Call : nullptr;
  bool IsPublic = !Call || Call->hasFnAttr(HistoryAttribute);
  Open.resize(M.depth() - 1);
  Open.push_back(Events.size());
  Event &Made = Events.emplace_back(Event{IsPublic ? nullptr : Call, &F, {}});
  for (const RunValue &Given :
       ArrayRef(M.top().Registers).take_front(F.arg_size()))
    Made.Values.push_back(numberOf(Given));
  if (IsPublic)
    Told.insert(Open.back());
  if (M.top().Activation != Proposed.Activation)
    return;
  Told.insert(Open.begin(), Open.end());
  Last = M;
  if (Arrive) {
    Arrive(*Last);
    Runner->stop();
  }
}

void Narrator::onAccess(Address Place, int64_t Size, bool Writes) {
  const Instruction &I = Runner->next();
  if (!Writes) {
    Reads.emplace(Place, Size);
    // A caller may read the state, and pass it on.
    if (auto Store = LastStores.find(Place);
        Store != LastStores.end() &&
        (Last || (isa<LoadInst>(I) && is_contained(Needed, &I))))
      Told.insert(Store->second);
    return;
  }
  if (Last)
    return;
  LastStores.erase(Place);
  if (const auto *Store = dyn_cast<StoreInst>(&I);
      Store && Keys.count(keyOf(*Store))) {
    LastStores[Place] = Events.size();
    Events.push_back(
        {Store, nullptr, {numberOf(Runner->get(Store->getValueOperand()))}});
  }
}

/// Turns the scene of the plan's parameters into one of its calls.
std::optional<Scene> Narrator::approach(Machine &End) {
  HangingRun Whole{*First, End, {Reads.begin(), Reads.end()}, Calls};
  Whole.Repeated = Calls.size();
  std::optional<Scene> Made = RunFootprint(Whole).toScene();
  if (!Made)
    return std::nullopt;
  std::vector<Scene::Value> Parameters = std::exchange(Made->Arguments, {});
  DenseMap<const Value *, Scene::Value> Values;
  for (const Argument &Parameter : Proposed.Root->args())
    Values[&Parameter] = Parameters[Parameter.getArgNo()];
  auto AddCall = [&](const Function &Callee, auto Arguments) {
    Scene::Call &Next = Made->Calls.emplace_back();
    Next.Symbol = Callee.getName();
    for (const Value *Given : Arguments) {
      Type *Ty = Given->getType();
      Next.Arguments.push_back(Values.lookup(Given));
      Next.Widths.push_back(Ty->isIntegerTy() ? Ty->getIntegerBitWidth() : 0);
    }
    return !Callee.hasStructRetAttr() &&
           all_of(Callee.args(), [](const Argument &Own) {
             return Own.getType()->isIntOrPtrTy() && !Own.hasByValAttr();
           });
  };
  bool Fits = true;
  for (const Instruction &I : instructions(*Proposed.Root)) {
    const auto *Call = dyn_cast<CallBase>(&I);
    if (Call && Call->hasFnAttr(HistoryAttribute))
      Fits &= AddCall(*Call->getCalledFunction(), Call->args());
    if (Made->Calls.empty() || !I.getType()->isPointerTy() ||
        none_of(I.users(), IsaPred<CallBase>))
      continue;
    Scene::Call &Maker = Made->Calls.back();
    Maker.Makes = Made->Objects.size();
    Made->Objects.emplace_back().Is = Scene::Kind::Made;
    Values[&I] = {"0", Maker.Makes};
    for (auto [Index, Given] : enumerate(Maker.Arguments))
      if (!Call && Given.Object == Values.lookup(I.getOperand(0)).Object)
        Maker.Through = Index;
  }
  if (Made->Calls.empty())
    Fits = AddCall(*Proposed.Root, make_pointer_range(Proposed.Root->args()));
  return Fits ? Made : std::nullopt;
}

std::optional<Story> Narrator::run(RunContext &Context) {
  Machine M(Context, *this, *Proposed.Root);
  if (arrive(M))
    goRound(M, Proposed.Stem + 2 * Proposed.Period);
  if (!Last || !(Arrive ? *Last : M).isRunning())
    return std::nullopt;

  Story Result;
  std::set<std::string> Set;
  for (size_t Index : Told) {
    const Event &Next = Events[Index];
    if (!Next.Callee)
      Set.insert(keyOf(*Next.At));
    if (Next.At || Next.Callee->getSubprogram())
      Result.Events.push_back(Next);
  }
  for (const LoadInst *Load : Needed)
    if (Set.insert(keyOf(*Load)).second)
      Result.Unset.push_back(Load);
  for (Machine *Done : {&M, &*First, &*Last})
    Done->detach();
  Result.Approach = approach(Arrive ? *Last : M);
  return Result;
}

std::optional<Story> tell(RunContext &Context, const Candidate &Proposed,
                          ArrayRef<const LoadInst *> Needed,
                          function_ref<void(Machine &)> Arrive) {
  // It takes the steps that the search has taken, and those of a replay.
  constexpr int64_t Plenty = 20'000'000;
  int64_t Steps = std::exchange(Context.Steps, Plenty),
          Work = std::exchange(Context.S.work(), Plenty);
  std::optional<Story> Told = Narrator(Proposed, Needed, Arrive).run(Context);
  Context.Steps = Steps;
  Context.S.work() = Work;
  return Told;
}

} // namespace ant
