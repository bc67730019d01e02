//===- Changes.cpp - What a round of the watched loop has changed ---------===//

#include "Search/Changes.h"

#include "llvm/Analysis/LoopInfo.h"

using namespace llvm;

namespace ant {

static constexpr int64_t MaxNumberSize = 16;

RoundState::RoundState(Machine &M) : Memory(M.Memory) {
  for (const PHINode &Phi : M.Context->Watched->getHeader()->phis())
    Phis.push_back(M.resolve(M.get(&Phi)));
}

RunValue valueOf(const Variable &Wanted, Machine &M) {
  if (!Wanted.Phi && Wanted.Size > MaxNumberSize)
    return RunValue::unknown(8);
  return M.resolve(Wanted.Phi ? M.get(Wanted.Phi)
                              : M.peekValue(*M.Memory.find(Wanted.Place.Object),
                                            Wanted.Place, Wanted.Size));
}

/// An unknown value stands for any, so it may stay unknown.
static bool isKept(const RunValue &Old, const RunValue &New) {
  return Old.isSame(New) || (!Old.IsKnown && !Old.More && !New.IsKnown);
}

static bool isKept(const Cell &New, const Object &Before, ObjectId Id) {
  SmallVector<Cell, 2> Old = Before.Written.cover(New.Offset, New.Size, Id);
  return Old.size() == 1 && Old[0].Holds == New.Holds &&
         Old[0].From == New.From && isKept(Old[0].Content, New.Content);
}

std::optional<std::vector<Change>> changesSince(const RoundState &Before,
                                                Machine &Now) {
  std::vector<Change> Changes;
  for (auto [Phi, Earlier] :
       zip(Now.Context->Watched->getHeader()->phis(), Before.Phis))
    if (RunValue Old = Now.resolve(Earlier), New = Now.resolve(Now.get(&Phi));
        !isKept(Old, New))
      Changes.push_back({{&Phi, {}, 0}, Old, New});
  Now.Context->Steps -= Before.Memory.lastId() / 16;
  for (ObjectId Id = 1; Id <= Now.Memory.lastId(); ++Id) {
    const Object *New = Now.Memory.find(Id), *Old = Id <= Before.Memory.lastId()
                                                        ? Before.Memory.find(Id)
                                                        : nullptr;
    // These were there all along, though the run had not come to them.
    Object Untouched;
    if (!Old && New && New->Is != Object::Kind::Local &&
        New->Is != Object::Kind::Allocated)
      Old = &Untouched;
    if (!Old || Old == New)
      continue;
    if (!New || (New->IsReadOnly && !Old->IsReadOnly &&
                 (New->Is == Object::Kind::Allocated ||
                  New->Is == Object::Kind::Input)))
      return std::nullopt;
    // A block may have taken the name of a larger one. The room of a container
    // goes with its size.
    if (New->Is == Object::Kind::Allocated &&
        New->First != Object::Start::Unknown && !New->Size.isSame(Old->Size))
      return std::nullopt;
    if (New->IsReadOnly)
      continue;
    // Reading may change the object.
    for (const Cell &Part : to_vector(New->Written.all())) {
      --Now.Context->Steps;
      if (isKept(Part, *Old, Id))
        continue;
      Variable Of{nullptr, {Id, Part.Offset}, Part.Size};
      Change Found{Of,
                   Part.Size > MaxNumberSize
                       ? RunValue::unknown(8)
                       : Now.resolve(Now.peekValue(*Old, Of.Place, Of.Size)),
                   valueOf(Of, Now)};
      if (!Found.Old.isSame(Found.New))
        Changes.push_back(std::move(Found));
    }
  }
  return Changes;
}

} // namespace ant
