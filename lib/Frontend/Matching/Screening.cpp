//===- Screening.cpp - Which loops deserve a second look ------------------===//

#include "Matching/Screening.h"

#include "Matching/LoopHeaders.h"

#include "llvm/IR/Module.h"

#include <map>

using namespace llvm;

namespace ant::frontend {

using LoopGroup = SmallVector<const SourceLoop *, 1>;

/// Gives the headers of loop statements their loops, unless some have vanished
/// or moved.
static void matchInOrder(std::vector<LoopHeader> &Headers,
                         const BodyInfo &Source) {
  auto Structured = make_filter_range(
      Headers, [](const LoopHeader &H) { return H.Structured; });
  auto Statements = make_filter_range(
      Source.Loops, [](const SourceLoop &Loop) { return !Loop.isJump(); });
  if (range_size(Structured) == range_size(Statements) && !Source.Reordered)
    for (auto [H, Loop] : zip(Structured, Statements))
      H.Loop = &Loop;
}

LoopAnswers screenLoops(ArrayRef<const SourceLoop *> Wanted, PrivateIR &IR,
                        UnitIndex &Unit, LoopAnalyzer &Analysis,
                        AnalysisOptions Options) {
  DenseSet<const BasicBlock *> Asked;
  std::vector<const SourceLoop *> Loops = Wanted.vec();
  StringMap<const SourceLoop *> Recursions = askForRecursions(Loops, IR, Asked);
  DenseSet<const SourceLoop *> IsWanted(Loops.begin(), Loops.end());
  // What is outlined lies in a function that has no source.
  DenseMap<const clang::FunctionDecl *, LoopGroup> ByFunction;
  for (const SourceLoop *Loop : Loops) {
    ByFunction[Loop->Function].push_back(Loop);
    if (Loop->Outlined)
      ByFunction[nullptr].push_back(Loop);
  }

  std::map<std::pair<std::string, unsigned>, const SourceLoop *> Matched;
  for (const Function &F : *IR.Module) {
    const clang::FunctionDecl *Source = IR.Sources.lookup(F.getName());
    if (F.isDeclaration() || !ByFunction.contains(Source))
      continue;
    std::vector<LoopHeader> Headers = findLoopHeaders(F);
    if (Source)
      matchInOrder(Headers, Unit.bodyInfo(*Source));
    for (const LoopHeader &H : Headers)
      if (!H.Implicit && (!H.Loop || IsWanted.contains(H.Loop))) {
        Asked.insert(H.Block);
        Matched[{F.getName().str(), H.Index}] = H.Loop;
      }
  }

  LoopAnswers Answers;
  // The analysis leaves a function at its first hang, since that function is
  // compiled again in any case.
  std::optional<LoopResult> Hang;
  for (const LoopResult &Result :
       analyzeHeaders(Asked, *IR.Module, Analysis, std::move(Options))) {
    if (Result.IsRecursion) {
      if (showsHang(Result))
        Answers[Recursions.lookup(Result.Symbol)] = {Result};
      continue;
    }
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
