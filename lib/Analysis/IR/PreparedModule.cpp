//===- PreparedModule.cpp - The private module in SSA form ----------------===//

#include "IR/PreparedModule.h"

#include "Calls/LibraryAliases.h"
#include "Calls/LibraryMemory.h"
#include "Calls/LibraryTable.h"
#include "IR/LocalNames.h"
#include "IR/LoopTests.h"
#include "IR/Promotion.h"
#include "IR/Recursion.h"
#include "ant/Analysis/Attributes.h"
#include "ant/Analysis/Compat.h"

#include "llvm/ADT/PostOrderIterator.h"
#include "llvm/Analysis/AssumptionCache.h"
#include "llvm/Analysis/BasicAliasAnalysis.h"
#include "llvm/Analysis/CFG.h"
#include "llvm/Analysis/InlineCost.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/Analysis/MemorySSA.h"
#include "llvm/Analysis/ScalarEvolution.h"
#include "llvm/Analysis/TargetLibraryInfo.h"
#include "llvm/Analysis/TargetTransformInfo.h"
#include "llvm/Analysis/TypeBasedAliasAnalysis.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/PassInstrumentation.h"
#include "llvm/Support/SaveAndRestore.h"
#include "llvm/Transforms/IPO/FunctionAttrs.h"
#include "llvm/Transforms/Scalar/SROA.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"
#include "llvm/Transforms/Utils/BuildLibCalls.h"
#include "llvm/Transforms/Utils/Cloning.h"

using namespace llvm;

namespace ant {

static constexpr unsigned MaxCallDepth = 24;
static constexpr unsigned MaxInlinedSize = 100;
static constexpr unsigned MaxGrowth = 10000;
static constexpr unsigned MaxSummarizedSize = 1500;

template <typename... Analysis>
static void registerAll(FunctionAnalysisManager &Analyses) {
  (Analyses.registerPass([] { return Analysis(); }), ...);
}

PreparedModule::PreparedModule(Module &M, bool IsDeep) : IsDeep(IsDeep) {
  registerAll<PassInstrumentationAnalysis, DominatorTreeAnalysis, LoopAnalysis,
              AssumptionAnalysis, TargetIRAnalysis, TargetLibraryAnalysis,
              BasicAA, TypeBasedAA, MemorySSAAnalysis, ScalarEvolutionAnalysis>(
      Analyses);
  Analyses.registerPass([] {
    AAManager Aliases;
    Aliases.registerFunctionAnalysis<TypeBasedAA>();
    Aliases.registerFunctionAnalysis<BasicAA>();
    return Aliases;
  });
  M.convertToNewDbgValues();
  // Each object gets one name. An alias that outsiders see keeps its target
  // from counting as theirs alone.
  for (GlobalAlias &Alias : M.aliases())
    if (!Alias.isInterposable())
      Alias.replaceAllUsesWith(Alias.getAliasee());
  for (Function &F : M)
    compat::countErrnoAsHidden(F);
  normalizeLibraryCalls(M);
  applyLibraryEffects(M);
  for (Function &F : M) {
    if (F.hasAddressTaken() ||
        !(F.hasLocalLinkage() ||
          ((F.hasLinkOnceODRLinkage() || F.hasAvailableExternallyLinkage()) &&
           involvesLocalType(F))))
      continue;
    for (User *U : F.users())
      if (auto *Call = dyn_cast<CallBase>(U))
        Callers[&F].push_back(Call->getFunction());
  }
}

/// With these, LLVM would assume what we set out to prove.
static void dropProgressAssumptions(Function &F) {
  F.removeFnAttr(Attribute::MustProgress);
  F.removeFnAttr(Attribute::WillReturn);
  for (BasicBlock &Block : F) {
    Instruction *Branch = Block.getTerminator();
    MDNode *Old = Branch->getMetadata(LLVMContext::MD_loop);
    if (Old && findOptionMDForLoopID(Old, "llvm.loop.mustprogress"))
      Branch->setMetadata(
          LLVMContext::MD_loop,
          makePostTransformationMetadata(F.getContext(), Old,
                                         {"llvm.loop.mustprogress"}, {}));
  }
}

/// Unlike LoopSimplify, this never takes one loop for a nest of two.
static void mergeEdges(Loop &L, bool Back, DominatorTree &Dominators,
                       LoopInfo &Loops) {
  BasicBlock *Header = L.getHeader();
  SmallVector<BasicBlock *, 4> Sources;
  for (BasicBlock *Source : predecessors(Header))
    if (L.contains(Source) == Back)
      Sources.push_back(Source);
  auto IsFixed = [](BasicBlock *Source) {
    return isa<IndirectBrInst, CallBrInst>(Source->getTerminator());
  };
  if (Sources.size() < 2 || Header->isEHPad() || any_of(Sources, IsFixed))
    return;
  SmallSetVector<BasicBlock *, 4> Distinct(Sources.begin(), Sources.end());
  SplitBlockPredecessors(Header, Distinct.getArrayRef(), ".merged", &Dominators,
                         &Loops);
}

void PreparedModule::promote(Function &F) {
  Stage &Reached = States[&F].Reached;
  if (Reached != Stage::Original)
    return;
  Reached = Stage::Promoted;
  DominatorTree &Dominators = get<DominatorTreeAnalysis>(F);
  LoopInfo &Loops = get<LoopAnalysis>(F);
  if (!F.hasFnAttribute(TestsMarkedAttribute))
    markLoopTests(F, Loops, Dominators);
  dropProgressAssumptions(F);
  for (Loop *L : Loops.getLoopsInPreorder())
    for (bool Back : {false, true})
      mergeEdges(*L, Back, Dominators, Loops);
  promoteLocals(F, Dominators);
}

void PreparedModule::inlineCallees(Function &F) {
  SmallVector<CallBase *> Calls;
  for (Instruction &I : instructions(F))
    if (auto *Call = dyn_cast<CallBase>(&I))
      if (Call->getCalledFunction() && !isa<IntrinsicInst>(Call) &&
          !Call->hasFnAttr(HistoryAttribute) &&
          !Call->getAttributes().hasFnAttr(RecursiveAttribute))
        Calls.push_back(Call);

  unsigned Growth = 0;
  for (CallBase *Call : Calls) {
    Function &Callee = *Call->getCalledFunction();
    if (isExternal(Callee) && !Call->isNoBuiltin() && !libraryRowOf(*Call) &&
        inferNonMandatoryLibFuncAttrs(Callee, get<TargetLibraryAnalysis>(F)))
      compat::countErrnoAsHidden(Callee);
    if (!hasUsableBody(Callee) || Depth > MaxCallDepth ||
        (!States[&Callee].Inlinable &&
         Callee.getInstructionCount() > MaxSummarizedSize))
      continue;
    inlineAndSimplify(Callee);
    if (!States[&Callee].Inlinable || Growth > MaxGrowth)
      continue;
    Growth += Callee.getInstructionCount();
    if (Attribute Inner = Callee.getFnAttribute(UpcastsAttribute);
        Inner.isValid())
      if (StringRef Own = F.getFnAttribute(UpcastsAttribute).getValueAsString();
          !Own.ends_with(Inner.getValueAsString()))
        F.addFnAttr(UpcastsAttribute,
                    (Own + "," + Inner.getValueAsString()).str());
    InlineFunctionInfo Info;
    InlineFunction(*Call, Info, /*MergeAttributes=*/false,
                   /*CalleeAAR=*/nullptr,
                   /*InsertLifetime=*/false);
  }
  if (Growth != 0)
    Analyses.invalidate(F, PreservedAnalyses::none());
}

void PreparedModule::inferEffects(Function &F) {
  SmallVector<std::pair<const BasicBlock *, const BasicBlock *>> BackEdges;
  FindFunctionBackedges(F, BackEdges);
  // The calls to such a function are the context of a loop, and must stay.
  States[&F].LeadsToLoop =
      isInternal(F) &&
      (!BackEdges.empty() || F.hasFnAttribute(RecursiveAttribute) ||
       any_of(instructions(F), [&](const Instruction &I) {
         const Function *Callee =
             isa<CallBase>(I) ? cast<CallBase>(I).getCalledFunction() : nullptr;
         return Callee && isInternal(*Callee) &&
                (States[Callee].LeadsToLoop ||
                 (States[Callee].Reached != Stage::Simplified &&
                  !Callee->isDeclaration()));
       }));
  States[&F].Inlinable = BackEdges.empty() && !States[&F].LeadsToLoop &&
                         F.getInstructionCount() <= MaxInlinedSize &&
                         isInlineViable(F).isSuccess();
  if (!States[&F].Inlinable && hasUsableBody(F) &&
      F.getInstructionCount() <= MaxSummarizedSize)
    F.setMemoryEffects(F.getMemoryEffects() &
                       computeFunctionBodyMemoryAccess(F, get<AAManager>(F)));
  inheritLibraryEffects(F);
}

void PreparedModule::inlineAndSimplify(Function &F) {
  promote(F);
  Stage &Reached = States[&F].Reached;
  if (Reached != Stage::Promoted)
    return;
  Reached = Stage::Inlining;
  SaveAndRestore Nested(Depth, Depth + 1);
  inlineCallees(F);
  if (any_of(F.getEntryBlock(),
             [](Instruction &I) { return isa<AllocaInst>(I); }))
    Analyses.invalidate(F, SROAPass(SROAOptions::PreserveCFG).run(F, Analyses));
  Analyses.invalidate(F, PreservedAnalyses::allInSet<CFGAnalyses>());
  inferEffects(F);
  Reached = Stage::Simplified;
}

ControlFlow &PreparedModule::flowOf(Function &F) {
  assert(States[&F].Reached == Stage::Simplified &&
         "its blocks may still change");
  return Flows.try_emplace(&F, *this, F).first->second;
}

bool PreparedModule::callsSetjmp(const Function &F) {
  std::optional<bool> &Known = States[&F].CallsSetjmp;
  if (!Known)
    Known = F.callsFunctionThatReturnsTwice();
  return *Known;
}

bool PreparedModule::hasSimpleLoops(Function &F) {
  std::optional<bool> &Known = States[&F].HasSimpleLoops;
  if (!Known) {
    LoopInfo &Loops = get<LoopAnalysis>(F);
    ReversePostOrderTraversal<const Function *> Order(&F);
    Known = !callsSetjmp(F) &&
            !containsIrreducibleCFG<const BasicBlock *>(Order, Loops) &&
            all_of(Loops,
                   [&](const Loop *L) { return flowOf(F).hasSimpleLoops(*L); });
  }
  return *Known;
}

/// One that nothing else calls is judged as if anything could.
bool PreparedModule::isInternal(const Function &F) const {
  auto Known = Callers.find(&F);
  return F.hasFnAttribute(CallersOmittedAttribute) ||
         (Known != Callers.end() &&
          any_of(Known->second,
                 [&](Function *Caller) { return Caller != &F; }));
}

std::optional<std::vector<Function *>> PreparedModule::callersOf(Function &F) {
  if (const MDNode *Inner = F.getMetadata(StandInMetadata)) {
    std::optional<std::vector<Function *>> Outer = callersOf(originalOf(F));
    if (!Outer || Outer->empty())
      return Outer;
    for (const MDOperand &Below : Inner->operands())
      erase(*Outer, mdconst::extract<Function>(Below));
    return Outer->empty() ? std::nullopt : Outer;
  }
  if (!isInternal(F))
    return std::nullopt;
  auto Known = Callers.find(&F);
  if (Known == Callers.end())
    return std::vector<Function *>();
  // Inlining an external caller copies its call into another function, but the
  // original stays where it was and speaks for the copies.
  SmallSetVector<Function *, 4> Distinct(Known->second.begin(),
                                         Known->second.end());
  // The order of the uses depends on what else was compiled, and would decide
  // which queries fit their budget.
  std::vector<Function *> Sorted(Distinct.begin(), Distinct.end());
  sort(Sorted, [](const Function *A, const Function *B) {
    return A->getName() < B->getName();
  });
  return Sorted;
}

} // namespace ant
