//===- RunRule.cpp - Witnesses that need the program to be run ------------===//
///
/// \file
/// The model leaves unknown what a large callee returns, or what a call does to
/// memory, and no witness of its own may rest on that. Where such a value
/// stands in the way, the interpreter is asked. It starts at the loop's
/// function, and if only the program can call that, once more at a public
/// function above it.
///
//===----------------------------------------------------------------------===//

#include "Witness/WitnessRules.h"

#include "Calls/LibraryTable.h"
#include "IR/PreparedModule.h"
#include "IR/ProgramState.h"
#include "Model/Accesses.h"
#include "Rules/Ranking.h"
#include "Search/FloatSearch.h"
#include "Search/RunSearch.h"
#include "Witness/Contracts.h"
#include "Witness/HangExtent.h"
#include "ant/Analysis/Ghosts.h"

#include "llvm/Analysis/LoopInfo.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/Operator.h"
#include "llvm/Support/TimeProfiler.h"

using namespace llvm;

namespace ant {

/// Whether a run can know what the model's witnesses cannot.
static bool isHiddenFromModel(const FunctionModel &Model, const Loop &L,
                              Term Part) {
  const Symbol &Info = Model.symbol(Part);
  if (Info.Kind == Origin::Unknown)
    return Info.Why != UnknownReason::Volatile;
  if (Info.Kind == Origin::CallResult)
    return Model.variesIn(Part, L);
  return Info.Kind == Origin::State && Model.ownerOf(Part) != &L;
}

static bool isWorthRunning(ModelInstance &In, const Loop &L) {
  FunctionModel &Model = In.Model;
  Transition Seen = In.Facts.iteration(L, {}, View::Witness);
  if (Seen.Continues.isFalse())
    return false;
  Term Valid = accessesAreValid(Model, L, nullptr);
  Transition T = In.Facts.iteration(L, {Valid}, View::Proof);
  Solver S = In.Facts.solver(budget::Prefilter);
  Proof Unused;
  if ((!T.isTooLarge() && ranksDirectly(S, T, T.Continues && Valid, Unused)) ||
      contractOfShape(In.Facts, L) != Contract::None)
    return false;
  auto Hides = [&](const std::vector<Term> &Parts) {
    return any_of(symbolsOf(Parts),
                  [&](Term Part) { return isHiddenFromModel(Model, L, Part); });
  };
  return Hides(Seen.parts()) ||
         Hides(In.Facts.slice(L, {}, View::Witness).Entry) ||
         Hides({Model.witnessView(Model.pathWithin(nullptr, L.getHeader()))});
}

/// Whether it adds to a container whose elements it reads. A rank may then rest
/// on nothing but the size of memory.
static bool readsWhatItAdds(const Loop &L) {
  SmallPtrSet<const Value *, 2> Raised, Read;
  for (const BasicBlock *Block : L.blocks())
    for (const Instruction &I : *Block) {
      if (isa<StoreInst>(I) && ghost::accessOf(&I).counts() &&
          isa<AddOperator>(I.getOperand(0)))
        Raised.insert(getUnderlyingObject(I.getOperand(1)));
      if (!isa<LoadInst>(I) && ghost::opOf(&I) != ghost::Op::Find)
        continue;
      if (const Value *Data = getUnderlyingObject(I.getOperand(0));
          ghost::accessOf(Data).Is == ghost::Field::Data)
        Read.insert(
            getUnderlyingObject(cast<LoadInst>(Data)->getPointerOperand()));
    }
  return any_of(Raised,
                [&](const Value *Whose) { return Read.contains(Whose); });
}

/// As many levels of callers as the effort allows.
static FunctionSet withCallers(PreparedModule &Code, Function &F) {
  SmallDenseMap<Function *, unsigned> Levels{{&F, CallerLevels}};
  return leadingTo(&F, [&](Function &Callee) {
    std::vector<Function *> Found;
    if (auto Callers = Code.callersOf(Callee);
        Callers && (Code.IsDeep || Levels[&Callee] != 0))
      append_range(Found, *Callers);
    unsigned Above =
        Found.empty() ? 0 : levelsAbove(Levels[&Callee], Found.size());
    for (Function *Caller : Found)
      Levels[Caller] = std::max(Levels.lookup(Caller), Above);
    return Found;
  });
}

static std::optional<FoundRun>
searchFromPublic(LoopInquiry &Q, SolverContext &Solvers, budget::Runs Limits) {
  // Few loops get this far, and the way from outside is the longer part.
  if (!Limits.IsDeep)
    Limits.Steps *= 3;
  SetVector<Function *> Leading = withCallers(Q.Code, Q.F);
  std::optional<FoundRun> Best;
  size_t Tried = 0;
  for (Function *Root : Leading) {
    if (Q.Code.callersOf(*Root) || Tried++ >= Limits.Roots)
      continue;
    if (auto Found = searchRuns(Q.Code, Solvers, Q.loop(), *Root,
                                Leading.getArrayRef(), Limits, Q.Trace))
      Best = std::move(Found);
    if (Best && Best->Run.Excuse == Contract::None)
      break;
  }
  return Best;
}

/// What the compiler has outlined gets its arguments from a runtime.
static bool isOutlined(const Function &F) {
  return F.getName().contains("omp_outlined") ||
         F.getName().contains("_block_invoke");
}

std::optional<Refutation> findHangingRun(LoopInquiry &Q) {
  const Loop &L = Q.loop();
  if (isOutlined(Q.F))
    return std::nullopt;
  if (!Q.WantsRun && !readsWhatItAdds(L) && !Q.ruleOut([&](ModelInstance &In) {
        TimeTraceScope Phase("ANT rule out");
        return isWorthRunning(In, L);
      }))
    return std::nullopt;
  TimeTraceScope Phase("ANT run");
  SolverContext &Solvers = Q.witnesses().OwnSolvers;
  // More effort must not change what less has found.
  std::optional<FoundRun> Found;
  for (const budget::Runs *Limits : {&budget::BuildRuns, &budget::DeepRuns}) {
    if (Found || (Limits->IsDeep && !Q.Code.IsDeep))
      break;
    Found = searchRuns(Q.Code, Solvers, L, Q.F, &Q.F, *Limits, Q.Trace);
    if (Found && Q.Code.callersOf(Q.F))
      Found = searchFromPublic(Q, Solvers, *Limits);
  }
  if (!Found)
    return std::nullopt;
  WitnessRun Summary;
  Summary.Overflows = Found->Run.Overflows;
  Refutation Result = hangOf(Q, std::move(Summary), Found->Run.Excuse);
  Result.Interpreted = std::make_shared<FoundRun>(std::move(*Found));
  return Result;
}

std::optional<Refutation> findRunBehindProof(LoopInquiry &Q) {
  return readsWhatItAdds(Q.loop()) ? findHangingRun(Q) : std::nullopt;
}

/// False if all that the loop counts with are plain integers.
static bool stepsInFloats(const FloatSlice &Slice) {
  bool Counts = false;
  for (const FloatSlice::Slot &Next : Slice.slots()) {
    const auto *Phi = dyn_cast<PHINode>(Next.Source);
    if (Next.IsVariable &&
        (isFloat(Next.Source->getType()) ||
         (Phi && isa<FPToSIInst, FPToUIInst>(
                     Phi->getIncomingValueForBlock(Slice.L.getLoopLatch())))))
      return true;
    Counts |= Next.IsVariable;
  }
  return !Counts;
}

/// Whether the loop could hang on its floats, with inputs up to \p Largest.
static bool isWorthFloats(LoopInquiry &Q, FloatSlice &Slice,
                          std::optional<unsigned> Largest) {
  if (Slice.Loose != Looseness::None || Slice.HasUnknown || isOutlined(Q.F) ||
      !stepsInFloats(Slice))
    return false;
  std::optional<Box> First = Slice.entry(Largest);
  return First && !findProgress(Slice, std::move(*First)) &&
         all_of(Q.loop().getSubLoops(),
                [&](const Loop *Inner) { return Q.Ends(*Inner); });
}

/// The orbit of all that can enter the loop, if it hangs.
static std::optional<Orbit> findCertainHang(FloatSlice &Slice) {
  constexpr int64_t Budget = 15'000;
  int64_t Work = Budget;
  std::optional<Box> First = Slice.entry();
  return First ? findEndlessOrbit(Slice, *First, Work) : std::nullopt;
}

/// Whether each call from outside gets to the loop, unless an opaque call
/// throws. The model passes much that a run cannot.
static bool isAlwaysReached(LoopInquiry &Q) {
  if (Q.Code.callersOf(Q.F) || !Q.Code.hasSimpleLoops(Q.F))
    return false;
  FunctionModel &Model = Q.witnesses().Model;
  Rewriter NoThrow([&](Term Part) {
    return Model.symbol(Part).Kind == Origin::Throws ? Model.Terms.truth(false)
                                                     : Term();
  });
  return NoThrow(Model.witnessView(Model.pathWithin(nullptr, &Q.Header)))
             .isTrue() &&
         all_of(Model.Loops.getLoopsInPreorder(), [&](const Loop *Other) {
           return !Model.Flow.precedes(Other->getHeader(), &Q.Header) ||
                  Other->contains(&Q.Header) || Q.Ends(*Other);
         });
}

static std::optional<Refutation> findWithFloats(LoopInquiry &Q,
                                                bool AllowsExcuses) {
  TimeTraceScope Phase("ANT floats");
  std::optional<FloatSlice> Slice = FloatSlice::of(Q.Code, Q.loop());
  if (!Slice || !isWorthFloats(Q, *Slice,
                               AllowsExcuses ? std::nullopt
                                             : std::optional(LargestOrdinary)))
    return std::nullopt;
  SmallVector<Function *> Roots;
  for (Function *Root : withCallers(Q.Code, Q.F))
    if (!Q.Code.callersOf(*Root))
      Roots.push_back(Root);
  // More effort must not change what less has found.
  std::optional<FoundRun> Found;
  for (const budget::Runs *Limits : {&budget::BuildRuns, &budget::DeepRuns})
    for (Function *Root : ArrayRef(Roots).take_front(Limits->Roots))
      if (!Found && (!Limits->IsDeep || Q.Code.IsDeep))
        Found = searchFloats(Q.Code, Q.witnesses().OwnSolvers, *Slice, *Root,
                             AllowsExcuses, Limits->IsDeep);
  std::optional<Orbit> Certain = findCertainHang(*Slice);
  if (Certain && !Found && isAlwaysReached(Q))
    Found =
        runWithoutInputs(Q.Code, Q.witnesses().OwnSolvers, {*Slice, *Certain});
  if (!Found)
    return std::nullopt;
  Refutation Result = hangOf(Q, {}, Found->Run.Excuse);
  if (Result.Condition && Result.Excuse == Contract::None && Certain &&
      !mayBeLeftByCallback(Q)) {
    Result.Shows = Refutation::Kind::EveryRunHangs;
    Result.Condition->Exact = Result.Condition->IsEmpty = true;
  }
  Result.Interpreted = std::make_shared<FoundRun>(std::move(*Found));
  return Result;
}

std::optional<Refutation> findFloatHang(LoopInquiry &Q) {
  return findWithFloats(Q, /*AllowsExcuses=*/false);
}

std::optional<Refutation> findExcusedFloatHang(LoopInquiry &Q) {
  return findWithFloats(Q, /*AllowsExcuses=*/true);
}

} // namespace ant
