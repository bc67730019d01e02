//===- Termination.cpp - Verdicts for the loops of a module ---------------===//

#include "ant/Analysis/Termination.h"

#include "Bounds/RangeRun.h"
#include "Driver/LoopDecider.h"
#include "Driver/RecursionDecider.h"
#include "Driver/RuleTrace.h"
#include "IR/PreparedModule.h"
#include "IR/ProgramState.h"
#include "IR/WholeProgram.h"
#include "ant/Algebra/ThreadCaches.h"
#include "ant/Logic/Solver.h"

#include "llvm/Analysis/CFG.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/Module.h"
#include "llvm/Support/TimeProfiler.h"

using namespace llvm;

namespace ant {
namespace {

/// A loop as it was in the input.
struct Site {
  BasicBlock *Header;
  bool Natural;
  LoopResult Result;
  bool IsDecided = false;
};

} // namespace

static SourcePlace placeOf(ArrayRef<const BasicBlock *> Latches) {
  const DILocation *Place = nullptr;
  for (const BasicBlock *Latch : Latches)
    if (MDNode *Id = Latch->getTerminator()->getMetadata(LLVMContext::MD_loop))
      for (const MDOperand &Operand : Id->operands())
        Place = Place ? Place : dyn_cast_or_null<DILocation>(Operand);
  for (const BasicBlock *Latch : Latches)
    for (const Instruction &I : reverse(*Latch))
      if (!Place && I.getDebugLoc() && I.getDebugLoc().getLine() != 0)
        Place = I.getDebugLoc();
  if (!Place)
    return {};
  return {Place->getFilename().str(), Place->getLine(), Place->getColumn()};
}

/// Each cycle has a back edge, whether or not it is a natural loop.
static std::vector<Site> findLoops(Function &F,
                                   const AnalysisOptions &Options) {
  SmallVector<std::pair<const BasicBlock *, const BasicBlock *>> BackEdges;
  FindFunctionBackedges(F, BackEdges);
  if (BackEdges.empty())
    return {};
  DenseMap<const BasicBlock *, SmallVector<const BasicBlock *, 2>> Latches;
  for (auto [Latch, Header] : BackEdges)
    Latches[Header].push_back(Latch);

  DominatorTree Dominators(F);
  std::vector<Site> Sites;
  for (auto [Index, Block] : enumerate(F)) {
    auto Known = Latches.find(&Block);
    if (Known == Latches.end() || (Options.Filter && !Options.Filter(Block)))
      continue;
    BasicBlock *Header = &Block;
    LoopResult Result;
    Result.Symbol = F.getName();
    Result.Function =
        F.getSubprogram() ? F.getSubprogram()->getName() : F.getName();
    Result.HeaderIndex = Index;
    Result.Place = placeOf(Known->second);
    bool Natural = all_of(Known->second, [&](const BasicBlock *Latch) {
      return Dominators.dominates(Header, Latch);
    });
    bool IsCounted = isCountedAlready(Block, Result);
    Sites.push_back({Header, Natural, std::move(Result), IsCounted});
  }
  auto Key = [](const LoopResult &R) {
    return std::tie(R.Place.Line, R.Place.Column, R.HeaderIndex);
  };
  sort(Sites, [&](const Site &A, const Site &B) {
    return Key(A.Result) < Key(B.Result);
  });
  return Sites;
}

static void analyzeFunction(PreparedModule &Code, Function &F,
                            std::vector<Site> &Sites, SolverContext &Solvers,
                            const AnalysisOptions &Options,
                            const RunCounts &Counts) {
  TimeTraceScope Scope("ANT function", F.getName());
  Code.promote(F);
  LoopDecider Decider(Code, F, Solvers, Options);
  bool Describes = Options.DescribeModels || Decider.isTraced();
  for (Site &S : Sites)
    S.IsDecided =
        S.IsDecided || Decider.decideEarly(*S.Header, S.Natural, S.Result);
  bool Bounds = Options.Wanted == Effort::Proofs && Options.ExplainHangs;
  if (!Describes && !Bounds && Counts.Covered.empty() &&
      all_of(Sites, [](const Site &S) { return S.IsDecided; }))
    return;

  {
    TimeTraceScope Phase("ANT inline");
    Code.inlineAndSimplify(F);
  }
  for (Site &S : Sites) {
    if (Describes && S.Natural && !Code.callsSetjmp(F))
      Decider.describeModel(*S.Header, S.Result);
    if (!S.IsDecided)
      Decider.decide(*S.Header, S.Result);
    if (!Options.ExplainHangs && S.Result.Witness)
      break;
  }
  for (Site &S : Sites) {
    if (Bounds && S.Natural)
      Decider.bound(*S.Header, S.Result);
    addRunCount(Counts.iterations(*S.Header), S.Result);
    if (Decider.isTraced())
      completeTrace(S.Result);
  }
}

Analyzer::Analyzer() : Solvers(std::make_unique<SolverContext>()) {}
Analyzer::~Analyzer() = default;

std::vector<LoopResult> Analyzer::analyze(Module &Private,
                                          const AnalysisOptions &Options) {
  freeCachesWithThread();
  // All loops are found first, since work on one function changes its callees.
  std::vector<std::pair<Function *, std::vector<Site>>> Work;
  for (Function &F : Private)
    if (!F.isDeclaration() && !F.hasFnAttribute(ContextOnlyAttribute))
      if (std::vector<Site> Sites = findLoops(F, Options); !Sites.empty())
        Work.emplace_back(&F, std::move(Sites));

  Solvers->setZ3Only(Options.Z3Only);
  PreparedModule Code(Private, Options.IsDeep);
  CallCycles Cycles(Private);
  std::vector<Function *> Recursive;
  for (Function &F : Private)
    if (!F.isDeclaration() && !F.hasFnAttribute(ContextOnlyAttribute) &&
        (Options.Filter ? Options.Filter(F.getEntryBlock())
                        : Cycles.isPlainlyRecursive(F)))
      Recursive.push_back(&F);
  std::optional<ProgramState> State;
  if (Options.Sees != Sight::Function)
    Code.State = &State.emplace(Code, Private, Options);
  RunCounts Counts;
  if (!Options.Entries.empty() && Options.ExplainHangs &&
      !(Work.empty() && Recursive.empty())) {
    addWholeProgramFacts(Code, Private, Options.Entries);
    if (Options.Wanted >= Effort::AllHangs)
      Counts = countOnRanges(Code, Private, Options.Entries);
  }
  std::vector<LoopResult> Results;
  for (auto &[F, Sites] : Work) {
    analyzeFunction(Code, *F, Sites, *Solvers, Options, Counts);
    Code.release();
    for (Site &S : Sites)
      Results.push_back(std::move(S.Result));
  }
  RecursionDecider Recursions(Code, Cycles, *Solvers, Options);
  for (Function *F : Recursive) {
    Results.push_back(Recursions.decide(*F));
    addRunCount(Counts.depth(*F), Results.back());
  }
  return Results;
}

} // namespace ant
