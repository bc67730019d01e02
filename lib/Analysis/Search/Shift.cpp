//===- Shift.cpp - A hang that moves along a growing container ------------===//

#include "Search/Shift.h"

#include "llvm/Analysis/LoopInfo.h"

#include <set>

using namespace llvm;

namespace ant {

/// How far \p New is beyond \p Old at the inputs' present values, or 0.
static int64_t distanceOf(Machine &M, const RunValue &Old,
                          const RunValue &New) {
  if (!Old.IsKnown || !New.IsKnown || Old.Object != New.Object ||
      Old.isSame(New))
    return 0;
  std::optional<Integer> Far =
      M.Path.evaluate(M.view(New, true) - M.view(Old, true));
  return Far ? Far->toInt64().value_or(0) : 0;
}

/// The first container that has grown, and by how many bytes.
static std::pair<ObjectId, int64_t> findGrown(const RoundState &Before,
                                              Machine &Now) {
  for (ObjectId Id = 1; Id <= Before.Memory.lastId(); ++Id)
    if (const Object *Old = Before.Memory.find(Id), *New = Now.Memory.find(Id);
        Old && New && Old != New)
      if (int64_t Bytes = distanceOf(Now, Old->Size, RunValue(New->Size));
          Bytes > 0)
        return {Id, Bytes};
  return {};
}

bool keepsPace(const RoundState &Before, Machine &Now,
               ArrayRef<const PHINode *> Cursors) {
  int64_t Bytes = findGrown(Before, Now).second;
  for (auto [Phi, Old] :
       zip(Now.Context->Watched->getHeader()->phis(), Before.Phis))
    if (Bytes != 0 && Phi.getType()->isIntOrPtrTy() &&
        is_contained(Cursors, &Phi))
      if (int64_t Step = distanceOf(Now, Old, Now.get(&Phi));
          Step > 0 && Bytes % Step == 0)
        return true;
  return false;
}

/// Real elements move as they grow. So only their container may keep a pointer
/// to them from round to round.
static bool hasStalePointer(Machine &M, ObjectId Elements,
                            ArrayRef<Change> Changes) {
  const Loop &L = *M.Context->Watched;
  auto Moves = [&](const Variable &Of) {
    return any_of(Changes,
                  [&](const Change &Moved) { return Moved.Of.covers(Of); });
  };
  for (auto [V, Slot] : *M.top().Slots) {
    const auto *I = dyn_cast<Instruction>(V);
    const auto *Phi = dyn_cast<PHINode>(V);
    bool Outlasts =
        !I || !L.contains(I) ||
        (Phi && Phi->getParent() == L.getHeader() && !Moves({Phi, {}, 0}));
    if (Outlasts && M.top().Registers[Slot].Object == Elements &&
        any_of(V->users(), [&](const User *By) {
          return L.contains(cast<Instruction>(By)) &&
                 !(I && !L.contains(I) && isa<PHINode>(By) &&
                   cast<Instruction>(By)->getParent() == L.getHeader());
        }))
      return true;
  }
  std::set<Address> Holders;
  for (ObjectId Id = 1; Id <= M.Memory.lastId(); ++Id)
    if (const Object *Holder = M.Memory.find(Id))
      for (const Cells *Parts : {&Holder->Written, &Holder->Given})
        for (const Cell &Part : Parts->all())
          if (Part.isWhole() && Part.Content.Object == Elements &&
              !Moves({nullptr, {Id, Part.Offset}, Part.Size}))
            Holders.insert({Id, Part.Offset});
  return Holders.size() > 1;
}

namespace {
class Shift final : public Supervisor {
public:
  Shift(const Machine &Start, ObjectId Elements, int64_t Bytes)
      : Supervisor(Mode::Closure), M(Start), Elements(Elements), Bytes(Bytes) {
    M.setSupervisor(*this);
  }

  std::optional<Recurrence> check(ArrayRef<Change> Changes);

private:
  /// A value after n steps, and after one more.
  struct Progression {
    RunValue Now;
    Term Next;
  };

  void defer(const Machine &Other, Term Condition,
             const BasicBlock *) override {
    HasOtherPaths =
        HasOtherPaths || !Other.Path.implies(M.Context->S, !Condition);
  }
  bool mayEnter(const Machine &, const Function &) override {
    return !HasOtherPaths;
  }
  void onOverflow(Term) override { Overflows = true; }
  void onAccess(Address Place, int64_t Size, bool Writes) override;
  Progression advance(const RunValue &Value, int64_t Step);
  bool reaches(const RunValue &Value, const Progression &Wanted);

  Machine M;
  ObjectId Elements;
  int64_t Bytes;
  Term Steps;
  bool HasOtherPaths = false, Overflows = false;
  /// The bytes of the elements that it has touched, and whether to read first.
  std::map<int64_t, bool> IsNeeded;
};
} // namespace

void Shift::onAccess(Address Place, int64_t Size, bool Writes) {
  constexpr int64_t MaxBytes = 512;
  if (Place.Object != Elements)
    return;
  HasOtherPaths |= Size > MaxBytes;
  for (int64_t I = 0; I < Size && !HasOtherPaths; ++I)
    IsNeeded.try_emplace(Place.Offset + I, !Writes);
}

/// It counts in the integers, which only a signed or a wide counter does.
Shift::Progression Shift::advance(const RunValue &Value, int64_t Step) {
  Term Now = Integer(Step) * Steps + Integer(Value.Bits.getSExtValue());
  if (Value.width() >= 64)
    return {M.fromTerm(Now, Value.width()).in(Value.Object), Now + Step};
  RunValue Any = M.input(Value.width(), Interval());
  if (!(Value.Marks & mark::Exact) || Value.width() < 32 ||
      M.Path.assume(M.Context->S, eq(M.view(Any, true), Now)) != Answer::Sat)
    M.stop();
  return {Any, Now + Step};
}

bool Shift::reaches(const RunValue &Value, const Progression &Wanted) {
  return Value.IsKnown && Value.Object == Wanted.Now.Object &&
         M.Path.implies(M.Context->S, eq(M.view(Value, true), Wanted.Next));
}

std::optional<Recurrence> Shift::check(ArrayRef<Change> Changes) {
  // No memory holds so many.
  constexpr int64_t MaxSteps = int64_t{1} << 44, MaxStep = 1 << 12;
  Steps = M.view(M.input(64, {0, MaxSteps}), true);
  std::vector<std::pair<Variable, Progression>> Counters;
  for (const Change &Moved : Changes) {
    if (Moved.Of.Place.Object == Elements)
      continue;
    int64_t Step =
        Moved.New.width() <= 64 ? distanceOf(M, Moved.Old, Moved.New) : 0;
    if (Step == 0 || std::abs(Step) > MaxStep ||
        (Moved.Of.Phi && !Moved.Of.Phi->getType()->isIntOrPtrTy()))
      return std::nullopt;
    const RunValue &Now =
        Counters.emplace_back(Moved.Of, advance(Moved.New, Step)).second.Now;
    if (Moved.Of.Phi)
      M.set(Moved.Of.Phi, Now);
    else
      M.write(Moved.Of.Place, Now);
  }
  Progression Size = advance(RunValue(M.Memory.find(Elements)->Size), Bytes);
  M.Memory.edit(Elements).Size = Size.Now;
  M.Memory.edit(Elements).Origin = advance(M.pointerTo({}), Bytes).Now;

  RoundState Before(M);
  if (M.run() != Machine::Event::Round || HasOtherPaths)
    return std::nullopt;
  std::optional<std::vector<Change>> Later = changesSince(Before, M);
  auto IsCounted = [&](const Change &Moved) {
    return Moved.Of.Place.Object == Elements ||
           any_of(Counters, [&](const auto &Counter) {
             return Counter.first.covers(Moved.Of);
           });
  };
  if (!Later || !all_of(*Later, IsCounted) ||
      !reaches(RunValue(M.Memory.find(Elements)->Size), Size) ||
      !all_of(Counters, [&](const auto &Counter) {
        return reaches(valueOf(Counter.first, M), Counter.second);
      }))
    return std::nullopt;
  for (auto [At, IsRead] : IsNeeded) {
    RunValue Old =
        M.peekValue(*Before.Memory.find(Elements), {Elements, At}, 1);
    if (IsRead && !(Old.isConcrete() &&
                    Old.isSame(M.peekValue(*M.Memory.find(Elements),
                                           {Elements, At + Bytes}, 1))))
      return std::nullopt;
  }
  return Recurrence{Overflows, /*Grows=*/true};
}

std::optional<Recurrence> findShift(const Machine &Start,
                                    const RoundState &Before,
                                    ArrayRef<Change> Changes) {
  constexpr int64_t MaxBytes = 1 << 12;
  Machine Copy = Start;
  auto [Elements, Bytes] = findGrown(Before, Copy);
  if (Elements == 0 || Bytes > MaxBytes || Start.Notes.CallsOpaque ||
      Start.Notes.Waits || hasStalePointer(Copy, Elements, Changes))
    return std::nullopt;
  return Shift(Start, Elements, Bytes).check(Changes);
}

} // namespace ant
