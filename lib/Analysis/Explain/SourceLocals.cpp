//===- SourceLocals.cpp - What the variables hold at a loop ---------------===//

#include "Explain/SourceNames.h"

#include "llvm/ADT/StringMap.h"
#include "llvm/IR/CFG.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace ant {

const Value *SourceNames::heldAt(const DILocalVariable *Variable,
                                 const Loop &L) const {
  const auto *Known = Declared->Bindings.find(Variable);
  if (Known == Declared->Bindings.end())
    return nullptr;
  if (const auto &[Held, Block] = Known->second.front();
      Known->second.size() == 1 && Block->isEntryBlock())
    return Held;
  SmallDenseMap<const BasicBlock *, const Value *> Last;
  for (const auto &[Held, Block] : Known->second)
    Last[Block] = Held;
  // A variable that is not read again has no phi where its values meet.
  SmallSetVector<const BasicBlock *, 16> Ways;
  for (const BasicBlock *Entry : predecessors(L.getHeader()))
    if (!L.contains(Entry))
      Ways.insert(Entry);
  const Value *Found = nullptr;
  for (size_t I = 0; I < Ways.size(); ++I) {
    const BasicBlock *Block = Ways[I];
    const Value *Held = Last.lookup(Block);
    if (Held ? Found && Held != Found : Block->isEntryBlock())
      return nullptr;
    if (Held)
      Found = Held;
    else
      Ways.insert(pred_begin(Block), pred_end(Block));
  }
  return Found;
}

void SourceNames::standAt(const Loop &L) {
  if (std::exchange(StoodAt, &L) == &L)
    return;
  Locals.clear();
  DebugLoc Place = L.getStartLoc();
  if (!Place || Place.getInlinedAt())
    return;
  SmallPtrSet<const DIScope *, 8> Scopes;
  for (const DIScope *Scope = Place->getScope();
       isa_and_nonnull<DILocalScope>(Scope); Scope = Scope->getScope())
    Scopes.insert(Scope);
  // A name that has two meanings there is left alone.
  StringMap<unsigned> Meanings;
  for (const auto &Entry : Declared->Bindings)
    Meanings[Entry.first->getName()] += Scopes.count(Entry.first->getScope());
  for (const auto &Entry : Declared->Objects)
    Meanings[Entry.second.Text] +=
        Scopes.count(Entry.second.Variable->getScope());
  for (const DILocalVariable *Variable : make_first_range(Declared->Bindings)) {
    if (!Scopes.contains(Variable->getScope()) ||
        Meanings[Variable->getName()] != 1 || isRecord(Variable->getType()) ||
        Model.F.getParent()->getNamedGlobal(Variable->getName()))
      continue;
    const Value *Held = heldAt(Variable, L);
    if (Held && !isa<FreezeInst, UndefValue>(Held))
      Locals.push_back(
          {{Variable->getName().str(), Variable->getType(), Variable}, Held});
  }
}

bool SourceNames::holdsAt(Term Leaf, const Loop &L) {
  if (StandIns.count(Leaf))
    return all_of(originsOf(Leaf), [&](Term Part) { return holdsAt(Part, L); });
  if (Leaf.op() == Op::Apply) {
    for (const BasicBlock *Block : L.blocks())
      for (const Instruction &I : *Block) {
        Term Loaded = isa<LoadInst>(I) ? Model.knownTerm(&I) : Term();
        if (!Loaded.isNull() &&
            (Model.ownerOf(Loaded) == &L ? Model.entry(Loaded) : Loaded) ==
                Leaf)
          return all_of(leavesOf({Leaf.operand(1)}), [&](Term Part) {
            return Model.symbol(Part).Kind == Origin::Address ||
                   holdsAt(Part, L);
          });
      }
    return false;
  }
  std::optional<Named> Name = name(Leaf);
  return Name && Name->Variable && !isRecord(Name->Variable->getType()) &&
         heldAt(Name->Variable, L) == Model.symbol(Leaf).Source;
}

} // namespace ant
