//===- Screening.cpp - Which loops deserve a second look ------------------===//

#include "Screening.h"

#include "Headers.h"

#include "clang/AST/Expr.h"
#include "llvm/IR/Module.h"
#include "llvm/Support/TimeProfiler.h"

#include <map>

using namespace llvm;

namespace ant::frontend {

using LoopGroup = SmallVector<const SourceLoop *, 1>;

bool showsHang(const LoopResult &Result) {
  return Result.Outcome == Verdict::MayDiverge ||
         Result.Outcome == Verdict::Diverges || Result.Overflows;
}

/// Whether the loops in \p Loop are emitted in the order in which they stand.
static bool keepsOrder(const SourceLoop &Loop) {
  bool Keeps = !Loop.Outlined;
  if (const auto *For = dyn_cast<clang::ForStmt>(Loop.Statement))
    walk(For->getInc(), [&](const clang::Stmt &S, const clang::Stmt *) {
      Keeps &= !isa<clang::StmtExpr>(S);
    });
  return Keeps;
}

/// Gives the headers of loop statements their loops, unless some have vanished.
static void matchInOrder(std::vector<Header> &Headers,
                         ArrayRef<SourceLoop> Loops) {
  auto Structured =
      make_filter_range(Headers, [](const Header &H) { return H.Structured; });
  auto Statements = make_filter_range(
      Loops, [](const SourceLoop &Loop) { return !Loop.isJump(); });
  if (range_size(Structured) == range_size(Statements) &&
      all_of(Loops, keepsOrder))
    for (auto [H, Loop] : zip(Structured, Statements))
      H.Loop = &Loop;
}

LoopAnswers screenLoops(ArrayRef<const SourceLoop *> Wanted, PrivateIR &IR,
                        Program &Unit, LoopAnalyzer &Analysis,
                        AnalysisOptions Options) {
  DenseSet<const SourceLoop *> IsWanted(Wanted.begin(), Wanted.end());
  // What is outlined lies in a function that has no source.
  DenseMap<const clang::FunctionDecl *, LoopGroup> ByFunction;
  for (const SourceLoop *Loop : Wanted) {
    ByFunction[Loop->Function].push_back(Loop);
    if (Loop->Outlined)
      ByFunction[nullptr].push_back(Loop);
  }

  DenseSet<const BasicBlock *> Asked;
  std::map<std::pair<std::string, unsigned>, const SourceLoop *> Matched;
  for (const Function &F : *IR.Module) {
    const clang::FunctionDecl *Source = IR.Sources.lookup(F.getName());
    if (F.isDeclaration() || !ByFunction.contains(Source))
      continue;
    std::vector<Header> Headers = findHeaders(F);
    if (Source)
      matchInOrder(Headers, Unit.summary(*Source).Loops);
    for (const Header &H : Headers)
      if (!H.Implicit && (!H.Loop || IsWanted.contains(H.Loop))) {
        Asked.insert(H.Block);
        Matched[{F.getName().str(), H.Index}] = H.Loop;
      }
  }

  Options.HeaderFilter = [&](const BasicBlock &Block) {
    return Asked.contains(&Block);
  };
  TimeTraceScope Timer("ANT analyze");
  LoopAnswers Answers;
  // The analysis leaves a function at its first hang, since that function is
  // compiled again in any case.
  std::optional<LoopResult> Hang;
  for (const LoopResult &Result : Analysis.analyze(*IR.Module, Options)) {
    if (showsHang(Result))
      Hang = Result;
    if (!Hang || Hang->Symbol != Result.Symbol ||
        (Result.Outcome == Verdict::Terminates && !Result.Overflows))
      continue;
    if (const SourceLoop *Loop = Matched[{Result.Symbol, Result.HeaderIndex}])
      Answers[Loop] = {*Hang};
    else
      for (const SourceLoop *Any : ByFunction[IR.Sources.lookup(Result.Symbol)])
        Answers[Any] = {*Hang};
  }
  return Answers;
}

} // namespace ant::frontend
