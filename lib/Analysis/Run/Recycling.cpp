//===- Recycling.cpp - A new object in the place of a dead one ------------===//
///
/// \file
/// A round that makes a string, a block or a recursion's local anew has another
/// object in its state each time, so no state would repeat. Where nothing leads
/// to the last one any more, the new one takes its name, as an allocator might
/// give it the same address.
///
/// After `free(text); text = strdup("a");` the pointer `text` is what it was.
///
//===----------------------------------------------------------------------===//

#include "Run/Machine.h"

#include "Run/InputStreams.h"

#include "llvm/Analysis/LoopInfo.h"

using namespace llvm;

namespace ant {

static bool isMade(const Object *Known) {
  return Known && (Known->Is == Object::Kind::Local ||
                   Known->Is == Object::Kind::Allocated);
}

/// The object that a pointer at \p Place leads to, or 0.
static ObjectId targetAt(const Heap &Memory, Address Place) {
  const Object *Holder = Memory.find(Place.Object);
  const Cell *Held = Holder ? Holder->Written.at(Place.Offset) : nullptr;
  return Held && Held->isWhole() ? Held->Content.Object : 0;
}

void Machine::noteOverwrite(Address Place) {
  if (ObjectId Old = targetAt(Memory, Place);
      Old != 0 && Old <= LastOld && isMade(Memory.find(Old)))
    Overwritten.try_emplace(Place, Old);
}

/// The objects that the next round can get at.
std::vector<bool> Machine::findLive(ArrayRef<RunValue> Incoming) {
  std::vector<bool> Live(Memory.lastId() + 1);
  SmallVector<RunValue> Pending(Incoming);
  for (size_t Index = 0; Index + 1 < depth(); ++Index)
    append_range(Pending, frame(Index).Registers);
  for (auto [V, Slot] : *top().Slots)
    if (const auto *I = dyn_cast<Instruction>(V);
        !I || !Context->Watched->contains(I))
      Pending.push_back(top().Registers[Slot]);
  for (ObjectId Id = 1; Id <= Memory.lastId(); ++Id)
    if (const Object *Known = Memory.find(Id); Known && !isMade(Known))
      Pending.push_back(pointerTo({Id, 0}));
  int64_t Visited = 0;
  for (; !Pending.empty(); ++Visited) {
    RunValue Next = Pending.pop_back_val();
    if (Next.More)
      append_range(Pending, Next.More->Parts);
    const Object *Known = Next.Object ? Memory.find(Next.Object) : nullptr;
    if (!Known || Live[Next.Object])
      continue;
    Live[Next.Object] = true;
    for (const Cell &Part : Known->Written.all())
      if (Part.Holds != Cell::Kind::Window)
        Pending.push_back(Part.Content);
  }
  Context->Steps -= Visited / 16;
  return Live;
}

/// Moves the contents of \p New into \p Old.
static void moveInto(Object &Old, Object &New, ObjectId NewId) {
  Old.Size = New.Size;
  Old.IsReadOnly = New.IsReadOnly;
  Old.HasTerminator = New.HasTerminator;
  Old.IsExposed |= New.IsExposed;
  Old.IsLent |= New.IsLent;
  // What the new one has not set must count as written too.
  int64_t Size = New.Is == Object::Kind::Local ? New.Size.Bits.getSExtValue()
                                               : Cell::lost().Size;
  Old.Written = {};
  Old.Written.put(Cell::window(0, Size, {NewId, 0}));
  for (const Cell &Part : New.Written.all())
    Old.Written.put(Part);
  New.Written = {};
}

/// \p Incoming are the next values of the header's phis.
void Machine::recycle(MutableArrayRef<RunValue> Incoming) {
  SmallVector<std::pair<ObjectId, ObjectId>> Pairs;
  auto Propose = [&](ObjectId Old, ObjectId New) {
    if (Old == 0 || Old > LastOld || New <= LastOutside || Old == New ||
        any_of(Pairs, [&](const auto &Known) {
          return Known.first == Old || Known.second == New;
        }))
      return;
    const Object *Before = Memory.find(Old), *Now = Memory.find(New);
    if (isMade(Before) && isMade(Now) && Before->Is == Now->Is &&
        Before->First == Now->First && Before->Source == Now->Source &&
        (Now->Is == Object::Kind::Allocated ||
         (Now->Size.isSame(Before->Size) && Now->Size.isConcrete() &&
          !Now->Size.isZero())) &&
        !holdsInputStream(*this, Old) && !holdsInputStream(*this, New))
      Pairs.emplace_back(Old, New);
  };
  for (auto [Phi, Passed] :
       zip(Context->Watched->getHeader()->phis(), Incoming)) {
    if (!Phi.getType()->isSingleValueType())
      return;
    Propose(get(&Phi).Object, Passed.Object);
  }
  size_t Followed = 0;
  auto FollowPairs = [&] {
    for (; Followed < Pairs.size(); ++Followed) {
      auto [Old, New] = Pairs[Followed];
      for (const Cell &Part : Memory.find(Old)->Written.all())
        if (auto First = Overwritten.find({Old, Part.Offset}); Part.isWhole())
          Propose(First != Overwritten.end() ? First->second
                                             : Part.Content.Object,
                  targetAt(Memory, {New, Part.Offset}));
    }
  };
  FollowPairs();
  for (auto [Place, Old] : Overwritten) {
    Propose(Old, targetAt(Memory, Place));
    FollowPairs();
  }
  if (Pairs.empty())
    return;

  // One that gives up its name may make room for the next. Only the loop and
  // memory hold one that the loop has made.
  std::vector<bool> Live = findLive(Incoming);
  SmallDenseMap<ObjectId, ObjectId> Names;
  for (size_t Known = SIZE_MAX;
       std::exchange(Known, Names.size()) != Names.size();)
    for (auto [Old, New] : Pairs)
      if (!Live[Old] && Names.try_emplace(New, Old).second) {
        Live[Old] = true;
        Live[New] = false;
        moveInto(Memory.edit(Old), Memory.edit(New), New);
      }
  for (ObjectId Id = 1; Id <= Memory.lastId() && !Names.empty(); ++Id) {
    SmallVector<Cell> Renamed;
    if (const Object *Holder = Memory.find(Id))
      for (const Cell &Part : Holder->Written.all())
        if (ObjectId Name = Names.lookup(Part.Content.Object))
          Renamed.emplace_back(Part).Content.Object = Name;
    for (const Cell &Part : Renamed)
      Memory.edit(Id).Written.put(Part);
  }
  for (RunValue &Passed : Incoming)
    if (ObjectId Name = Names.lookup(Passed.Object))
      Passed.Object = Name;
}

} // namespace ant
