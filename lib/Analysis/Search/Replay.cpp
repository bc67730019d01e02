//===- Replay.cpp - The check of a witness that a search has run ----------===//

#include "Search/Replay.h"

#include "IR/LoopTests.h"
#include "IR/Recursion.h"
#include "Search/Closure.h"
#include "Search/Shift.h"
#include "Support/Budgets.h"
#include "ant/Analysis/Ghosts.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/Analysis/CFG.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/IR/Constants.h"
#include "llvm/IR/IntrinsicInst.h"

#include <set>

using namespace llvm;

namespace ant {

/// As in `if (b->next == b->end)`, for a buffer that was never set up.
static bool comparesNullFields(Machine &M) {
  const auto *Test = dyn_cast<ICmpInst>(M.next().getOperand(0));
  return Test && all_of(Test->operand_values(), [&](const Value *Side) {
           const Object *Target = isa<LoadInst>(Side) && M.get(Side).Object != 0
                                      ? M.Memory.find(M.get(Side).Object)
                                      : nullptr;
           return Target && Target->IsNull.isConcrete() &&
                  !Target->IsNull.isZero();
         });
}

namespace {
class Recorder final : public Replayer {
public:
  using Replayer::Replayer;

  bool arrivesAtHang(Machine &M) {
    return arrive(M) && AtEntry && M.top().Activation == Proposed.Activation;
  }

  std::optional<Machine> AtEntry;

  SetVector<const LoadInst *> Loads;

  /// The loop has found two pointers in memory equal because both are null.
  bool EquatesNulls = false;
  /// See HangingRun.
  bool CopiesData = false;
  /// The places that were read, and written, since these were last cleared.
  std::set<Address> Lately[2];

  /// Whether the loop sets a field that it also reads, and that is its alone.
  bool rewritesState(const Machine &M, const Heap &Before) const {
    return any_of(Lately[1], [&](Address Place) {
      const Object *Holder = Place.Object <= Before.lastId()
                                 ? M.Memory.find(Place.Object)
                                 : nullptr;
      return Holder && Holder->Is == Object::Kind::Input &&
             !Holder->IsExposed && Lately[0].count(Place) != 0;
    });
  }

private:
  void onEntry(const Machine &M) override {
    if (M.top().Activation == Proposed.Activation)
      AtEntry = M;
    if (AtEntry && M.depth() == AtEntry->depth() + 1)
      Branches.clear();
  }
  void onAccess(Address Place, int64_t Size, bool Writes) override;
  void onBranch(const Machine &M, const BasicBlock &To) override {
    EquatesNulls |= M.loopDepth() != 0 && comparesNullFields(*Runner);
    if (AtEntry && M.depth() == AtEntry->depth() + 1)
      Branches.emplace_back(&M.next(), &To);
  }
  void onResult(const Machine &M, const CallBase &Call, ObjectId Target,
                const RunValue &Result) override;

  std::map<ObjectId, Cells> Written;
  /// Those of the callee that the hanging function has called last.
  std::vector<std::pair<const Instruction *, const BasicBlock *>> Branches;
};
} // namespace

void Recorder::onAccess(Address Place, int64_t Size, bool Writes) {
  if (!AtEntry)
    return;
  Lately[Writes].insert(Place);
  if (Writes)
    return Written[Place.Object].put(
        {Cell::Kind::Fill, Place.Offset, Size, 0, {}});
  if (const auto *Copy = dyn_cast<MemTransferInst>(&Runner->next());
      Copy && Runner->loopDepth() != 0)
    CopiesData |= !isa<Constant>(Copy->getLength()) &&
                  Runner->Memory.find(Place.Object)->Is == Object::Kind::Input;
  auto Known = Written.find(Place.Object);
  if (Known == Written.end() ||
      any_of(
          Known->second.cover(Place.Offset, Size, Place.Object),
          [](const Cell &Part) { return Part.Holds == Cell::Kind::Window; })) {
    // A stream from outside is in a good state, which goes without saying.
    if (!ghost::accessOf(&Runner->next()).isStateBit())
      Reads.emplace(Place, Size);
    if (const auto *Load = dyn_cast<LoadInst>(&Runner->next()))
      Loads.insert(Load);
  }
}

/// The values that the function can return once it is at \p From, as far as the
/// phi at its `ret` tells them apart.
static SmallPtrSet<const Value *, 4> resultsFrom(const BasicBlock *Before,
                                                 const BasicBlock *From) {
  SmallPtrSet<const Value *, 4> Results;
  SmallSetVector<std::pair<const BasicBlock *, const BasicBlock *>, 16> Edges;
  Edges.insert({Before, From});
  for (size_t I = 0; I < Edges.size(); ++I) {
    auto [Source, Block] = Edges[I];
    if (const auto *Return = dyn_cast<ReturnInst>(Block->getTerminator());
        Return && Return->getReturnValue())
      Results.insert(Return->getReturnValue()->DoPHITranslation(Block, Source));
    for (const BasicBlock *Next : successors(Block))
      Edges.insert({Block, Next});
  }
  return Results;
}

void Recorder::onResult(const Machine &M, const CallBase &Call, ObjectId Target,
                        const RunValue &Result) {
  constexpr size_t MaxLooked = 8;
  if (!AtEntry)
    return;
  CallRecord &Record = Calls.emplace_back(
      CallRecord{&Call, Target, Result, M.depth() == AtEntry->depth()});
  if (!Record.IsDirect || M.loopDepth() == 0 || Calls.size() > 200)
    return;
  for (auto [Test, To] : reverse(ArrayRef(Branches).take_back(MaxLooked))) {
    const auto *Branch = dyn_cast<BranchInst>(Test);
    if (Branch &&
        resultsFrom(Branch->getParent(), Branch->getSuccessor(0)) !=
            resultsFrom(Branch->getParent(), Branch->getSuccessor(1))) {
      Record.Branch = Branch;
      Record.Taken = To;
      break;
    }
  }
  Branches.clear();
}

bool goRound(Machine &M, unsigned Count) {
  for (unsigned Last = M.round() + Count; M.round() < Last;)
    if (M.run() != Machine::Event::Round)
      return false;
  return true;
}

/// As in `do { ... } while (status == NEEDS_ROOM);`.
static bool retriesOnStatus(const Loop &L) {
  SmallVector<BasicBlock *> Exiting;
  L.getExitingBlocks(Exiting);
  return any_of(Exiting, [&](const BasicBlock *Block) {
    auto [Test, Stays] = exitTestOf(L, *Block);
    const auto *Status =
        Test ? dyn_cast<ConstantInt>(Test->getOperand(1)) : nullptr;
    return Status && Stays == CmpInst::ICMP_EQ && !Status->isZero();
  });
}

/// As in `strtol(at, &end, 10); at = end;`.
static bool isHandedBack(const Machine &M, const PHINode &Phi) {
  const auto *Load = dyn_cast<LoadInst>(
      Phi.getIncomingValueForBlock(M.Context->Watched->getLoopLatch()));
  return Load && Phi.getType()->isPointerTy() &&
         isa<AllocaInst>(Load->getPointerOperand());
}

/// A phi on which an exit depends, and on which the loop has taken a step of
/// its own: one that \p Moves it, or else one that does not.
static const PHINode *findStepped(Machine &M, const Candidate &Proposed,
                                  ArrayRef<Change> Changes, bool Moves) {
  // A callee that is given no room is not to blame for taking nothing.
  uint8_t Outsiders =
      M.Notes.OffersLittle && !Moves && retriesOnStatus(*M.Context->Watched)
          ? 0
          : mark::Chosen | mark::Exposed;
  for (const PHINode *Phi : Proposed.Deciding)
    if (!(M.get(Phi).Marks & Outsiders) &&
        ((M.get(Phi).Marks & mark::Stepped) || isHandedBack(M, *Phi)) &&
        M.get(Phi).IsKnown &&
        Moves == any_of(Changes, [&](const Change &Moved) {
          return Moved.Of.Phi == Phi;
        }))
      return Phi;
  return nullptr;
}

/// Whether an exit tests a variable that is among \p Changes.
static bool testsChange(Machine &M, const Candidate &Proposed,
                        ArrayRef<Change> Changes) {
  SmallVector<BasicBlock *> Exiting;
  M.Context->Watched->getExitingBlocks(Exiting);
  auto Tests = [&](const BasicBlock *Block, Address Place) {
    const auto *Test =
        dyn_cast<ICmpInst>(Block->getTerminator()->getOperand(0));
    const auto *Load = Test ? dyn_cast<LoadInst>(Test->getOperand(0)) : nullptr;
    return Load && isa<AllocaInst>(Load->getPointerOperand()) &&
           M.get(Load->getPointerOperand()).Object == Place.Object;
  };
  return any_of(Changes, [&](const Change &Moved) {
    return Moved.Old.IsKnown && Moved.New.IsKnown &&
           !(Moved.New.Marks & mark::Chosen) &&
           (Moved.Of.Phi ? is_contained(Proposed.Deciding, Moved.Of.Phi)
                         : any_of(Exiting, [&](const BasicBlock *Block) {
                             return Tests(Block, Moved.Of.Place);
                           }));
  });
}

static bool recursesByRelinking(const Loop &L) {
  return isStandIn(*L.getHeader()->getParent()) &&
         any_of(L.blocks(), [](const BasicBlock *Block) {
           return any_of(*Block, [](const Instruction &I) {
             return isa<StoreInst>(I) &&
                    I.getOperand(0)->getType()->isPointerTy() &&
                    isa<LoadInst, PHINode, Argument>(
                        I.getOperand(1)->stripInBoundsOffsets());
           });
         });
}

/// A loop that asks outsiders whether to go on hangs as a matter of course if
/// they keep saying so. It is at fault only if it also takes a step of its own
/// that gets nowhere: without asking, or so that it asks the same again. Or if
/// it \p Undoes in one round what it did in the last. Nothing if the run has no
/// more to show than that they may keep saying so.
static std::optional<Contract> excuseOf(const HangingRun &Run, bool Steps,
                                        bool Undoes, bool HasOwnState) {
  const Machine &M = Run.AtEnd;
  const Machine::RoundNotes &Met = M.Notes;
  auto HoldsDespite = [&](Distrust Doubts) {
    return findClosure(M, Run.Moving, Run.Period, Doubts).has_value();
  };
  bool IsAtFault = Met.TestsChosen
                       ? Run.Stalled && Met.AsksAboutState
                       : Run.Stalled || Met.StallsInMemory || Undoes ||
                             (Steps && !Met.TestsSuccess) ||
                             (Met.AtEnd && !Met.AtEnd->use_empty());
  // A loop that prints or allocates may be waiting for a flag or a failure.
  bool Talks = Met.CallsOpaque || (Met.UsesLibrary && !HasOwnState);
  // To wait at the end of a file is to wait for it to grow.
  if ((Met.Waits && Met.AtEnd) ||
      ((Met.Waits || (Talks && !IsAtFault)) && !HoldsDespite({true, false})))
    return std::nullopt;
  if (Met.ReportsEnd)
    return Contract::Checked;
  // A cycle that the program has built from nothing is its own fault.
  if (Run.Period == 2 && Met.ReadsRecord &&
      any_of(Run.Reads, [&](const auto &Range) {
        const Object *Place = M.Memory.find(Range.first.Object);
        return Place && Place->First == Object::Start::Input;
      }))
    return Contract::TableShape;
  // As in a merge sort that cannot split a list without its back links.
  if (Met.MissesLink && recursesByRelinking(*M.Context->Watched))
    return Contract::TableShape;
  // As in `while (list->head) unlink(list->head);`, for a node in no list.
  if (Met.MissesLink && !IsAtFault && Run.Moving.empty() &&
      M.Context->Watched->getHeader()->phis().empty())
    return Contract::ProgramState;
  bool ReadsState = any_of(Run.Reads, [&](const auto &Range) {
    const Object *Place = M.Memory.find(Range.first.Object);
    return Place && Place->Is == Object::Kind::Global && !Place->IsReadOnly &&
           Place->First == Object::Start::Constant &&
           Place->Written.all().empty();
  });
  return ReadsState && !HoldsDespite({false, true}) ? Contract::ProgramState
                                                    : Contract::None;
}

bool Replayer::arrive(Machine &M) {
  Runner = &M;
  for (unsigned Visits = 0; Visits < Proposed.Visit;) {
    Machine::Event Happened = M.run();
    if (Happened != Machine::Event::Round && Happened != Machine::Event::Left)
      return false;
    Visits += Happened == Machine::Event::Round && M.round() == 0;
  }
  return true;
}

std::optional<HangingRun> replayUpTo(RunContext &Context,
                                     const Candidate &Proposed,
                                     function_ref<bool(Machine &)> Hangs) {
  constexpr unsigned FirstRounds = 2;
  Recorder Notes(Proposed);
  Machine M(Context, Notes, *Proposed.Root);
  if (!Notes.arrivesAtHang(M) || !Hangs(M))
    return std::nullopt;
  Context.Steps = budget::BuildRuns.Steps;
  HangingRun Run{*Notes.AtEntry, M, {}, {}};
  for (Machine::Event Happened = Machine::Event::Round;
       Happened != Machine::Event::Stopped;
       Happened = M.round() < FirstRounds ? M.run() : Machine::Event::Stopped) {
    if (Happened != Machine::Event::Round)
      return std::nullopt;
    Run.AtEnd = M;
    Run.Reads.assign(Notes.Reads.begin(), Notes.Reads.end());
    Run.Repeated = M.round() == 0 ? Notes.Calls.size() : Run.Calls.size();
    Run.Calls = Notes.Calls;
    Run.Loads = Notes.Loads;
  }
  Run.Proposed = Proposed;
  Run.AtEntry.detach();
  Run.AtEnd.detach();
  Context.Steps = budget::DeepRuns.Steps;
  return Run;
}

std::optional<HangingRun> replay(RunContext &Context, const Candidate &Proposed,
                                 const char *&Outcome) {
  // A variable may have to get past something before it is clear of all exits.
  // And the first round shows what its calls can reach only at its end.
  const unsigned LaterRounds[] = {Proposed.Stem == 0 && Proposed.Period <= 2, 0,
                                  4, 24};
  Outcome = "failed a replay";
  Recorder Notes(Proposed);
  Machine M(Context, Notes, *Proposed.Root);
  if (!Notes.arrivesAtHang(M) || !goRound(M, Proposed.Stem))
    return std::nullopt;
  for (unsigned Skipped : LaterRounds) {
    if (!goRound(M, Skipped * Proposed.Period))
      return std::nullopt;
    for (const PHINode &Phi : Context.Watched->getHeader()->phis()) {
      RunValue Held = M.get(&Phi);
      Held.Marks = is_contained(Proposed.Deciding, &Phi) ? mark::Carried : 0;
      M.set(&Phi, Held);
    }
    RoundState Before(M);
    M.Notes = {};
    for (std::set<Address> &Places : Notes.Lately)
      Places.clear();
    size_t Repeated = Notes.Calls.size();
    if (!goRound(M, 1))
      return std::nullopt;
    std::vector<Change> Halfway;
    if (Proposed.Period == 2)
      Halfway = changesSince(Before, M).value_or(Halfway);
    bool Alternates = testsChange(M, Proposed, Halfway);
    std::optional<std::vector<Change>> Changes = goRound(M, Proposed.Period - 1)
                                                     ? changesSince(Before, M)
                                                     : std::nullopt;
    if (!Changes)
      return std::nullopt;
    std::optional<Recurrence> Later = findClosure(M, *Changes, Proposed.Period);
    if (!Later && Proposed.Period == 1)
      Later = findShift(M, Before, *Changes);
    if (!Later)
      continue;
    HangingRun Run{*Notes.AtEntry,
                   M,
                   {Notes.Reads.begin(), Notes.Reads.end()},
                   std::move(Notes.Calls),
                   Repeated,
                   Proposed.Period,
                   findStepped(M, Proposed, *Changes, /*Moves=*/false),
                   *Changes,
                   Later->Overflows};
    std::optional<Contract> Excuse = excuseOf(
        Run,
        Later->Grows || findStepped(M, Proposed, *Changes, /*Moves=*/true) ||
            Notes.rewritesState(M, Before.Memory),
        Alternates && Changes->empty() &&
            none_of(Proposed.Deciding,
                    [&](const PHINode *Phi) {
                      return M.get(Phi).Marks & mark::Chosen;
                    }),
        !Proposed.Deciding.empty() ||
            (Changes->empty() && any_of(Halfway, [](const Change &Moved) {
               return (Moved.Old.Object == 0) != (Moved.New.Object == 0);
             })));
    Outcome =
        Excuse ? "passed a replay" : "hung only with the help of outsiders";
    if (!Excuse)
      return std::nullopt;
    Run.Excuse = *Excuse == Contract::None && Notes.EquatesNulls
                     ? Contract::ProgramState
                     : *Excuse;
    Run.Grows = Later->Grows;
    Run.CopiesData = Notes.CopiesData;
    Run.Proposed = Proposed;
    Run.Proposed.Deciding = {};
    Run.Loads = std::move(Notes.Loads);
    Run.AtEntry.detach();
    Run.AtEnd.detach();
    return Run;
  }
  return std::nullopt;
}

} // namespace ant
