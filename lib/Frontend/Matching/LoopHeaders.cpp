//===- LoopHeaders.cpp - The loop headers that Clang has made -------------===//

#include "Matching/LoopHeaders.h"

#include "llvm/Analysis/CFG.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/Function.h"
#include "llvm/IR/Module.h"
#include "llvm/Support/TimeProfiler.h"

using namespace llvm;

namespace ant::frontend {

static Position positionOf(const DILocation &Place) {
  return {Place.getLine(), Place.getColumn()};
}

static std::optional<Position> keywordOf(const MDNode *LoopID) {
  if (LoopID)
    for (const MDOperand &Operand : drop_begin(LoopID->operands()))
      if (const auto *Place = dyn_cast<DILocation>(Operand))
        return positionOf(*Place);
  return std::nullopt;
}

std::vector<LoopHeader> findLoopHeaders(const Function &F) {
  SmallVector<std::pair<const BasicBlock *, const BasicBlock *>> Edges;
  FindFunctionBackedges(F, Edges);
  DenseMap<const BasicBlock *, LoopHeader> ByBlock;
  for (auto [From, To] : Edges) {
    LoopHeader &H = ByBlock[To];
    if (const DILocation *Place = From->getTerminator()->getDebugLoc())
      H.Jumps.push_back(positionOf(*Place));
    if (!H.Keyword)
      H.Keyword =
          keywordOf(From->getTerminator()->getMetadata(LLVMContext::MD_loop));
  }
  std::vector<LoopHeader> Headers;
  for (auto [Index, Block] : enumerate(F)) {
    auto Found = ByBlock.find(&Block);
    if (Found == ByBlock.end())
      continue;
    LoopHeader &H = Headers.emplace_back(std::move(Found->second));
    H.Block = &Block;
    H.Index = Index;
    StringRef Name = Block.getName();
    for (StringRef Prefix :
         {"arrayctor.", "arraydestroy.", "arrayinit.", "new.", "omp.", "vla-"})
      H.Implicit |= Name.starts_with(Prefix);
    // These could begin a label too.
    H.Implicit |=
        is_contained({"atomic_op", "atomic_cont"}, Name.rtrim("0123456789"));
    for (StringRef Prefix : {"for.", "while.", "do."})
      H.Structured |= Name.starts_with(Prefix);
    if (const DILocation *Entry =
            Block.getPrevNode()->getTerminator()->getDebugLoc();
        Entry && H.Structured)
      H.Jumps.push_back(positionOf(*Entry));
  }
  return Headers;
}

StringMap<const SourceLoop *>
askForRecursions(std::vector<const SourceLoop *> &Wanted, const PrivateIR &IR,
                 DenseSet<const BasicBlock *> &Asked) {
  DenseMap<const clang::FunctionDecl *, const SourceLoop *> ByFunction;
  for (const SourceLoop *Loop : Wanted)
    if (Loop->IsRecursion)
      ByFunction[Loop->Function] = Loop;
  erase_if(Wanted, [](const SourceLoop *Loop) { return Loop->IsRecursion; });
  StringMap<const SourceLoop *> BySymbol;
  for (const Function &F : *IR.Module)
    if (const SourceLoop *Own =
            ByFunction.lookup(IR.Sources.lookup(F.getName()));
        Own && !F.isDeclaration()) {
      BySymbol[F.getName()] = Own;
      Asked.insert(&F.getEntryBlock());
    }
  return BySymbol;
}

std::vector<LoopResult>
analyzeHeaders(const DenseSet<const BasicBlock *> &Asked, Module &M,
               LoopAnalyzer &Analysis, AnalysisOptions Options) {
  if (Asked.empty())
    return {};
  TimeTraceScope Timer("ANT analyze");
  Options.Filter = [&](const BasicBlock &Block) {
    return Asked.contains(&Block);
  };
  return Analysis.analyze(M, Options);
}

} // namespace ant::frontend
