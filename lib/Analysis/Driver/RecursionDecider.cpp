//===- RecursionDecider.cpp - The verdict of a recursion ------------------===//

#include "Driver/RecursionDecider.h"

#include "Driver/LoopDecider.h"
#include "Driver/RuleTrace.h"
#include "Explain/SourceNames.h"
#include "IR/PreparedModule.h"
#include "IR/Recursion.h"
#include "Recursion/DescentLoop.h"
#include "Recursion/ResultBounds.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/Support/TimeProfiler.h"

using namespace llvm;

namespace ant {

/// The later calls of a function that a witness may head for.
static constexpr unsigned MaxLaterCalls = 3;

static LoopResult resultFor(const Function &F) {
  LoopResult Result;
  Result.IsRecursion = true;
  Result.Function = Result.Symbol = F.getName();
  if (const DISubprogram *Source = F.getSubprogram()) {
    Result.Function = Source->getName();
    Result.Place = {Source->getFilename().str(), Source->getLine(), 0};
  }
  return Result;
}

static bool hangs(const LoopResult &Result) {
  return Result.Outcome == Verdict::MayDiverge ||
         Result.Outcome == Verdict::Diverges || Result.ReasonId == NoExitReason;
}

static void blame(UnknownReason Why, LoopResult &Result) {
  Result.ReasonId = idOf(Why);
  Result.Reason = sentenceOf(Why);
}

/// Takes back all that says when it ends.
static void withholdProof(const Function &F, const char *Id, const char *Why,
                          LoopResult &Result) {
  if (!hangs(Result)) {
    LoopResult Bare = resultFor(F);
    Bare.ReasonId = Id;
    Bare.Reason = Why;
    Bare.Trace = std::move(Result.Trace);
    Bare.Model = std::move(Result.Model);
    Result = std::move(Bare);
  } else if (Result.Outcome == Verdict::MayDiverge) {
    Result.Precondition = "0";
    Result.Exact = Result.Assertable = false;
  }
}

/// The rules speak of loops.
static void reword(std::string &Text) {
  static constexpr std::pair<StringLiteral, StringLiteral> Phrases[] = {
      {"counted loop", "an argument steps towards its base case"},
      {"nothing in the loop leaves it", "it has no base case"},
      {"the loop's", "the recursion's"},
      {"the loop", "the recursion"},
      {"this loop", "this recursion"},
      {"same iteration", "same call"},
      {"each iteration", "each call"},
      {" iterations", " calls"},
      {"cannot go round", "cannot call itself"},
      {"goes round", "calls itself"},
      {"its exit", "its end"},
      {"an exit", "a base case"},
      {"no way out", "no base case"},

  };
  for (auto [Old, New] : Phrases)
    for (size_t At = Text.find(Old); At != std::string::npos;
         At = Text.find(Old, At + New.size()))
      Text.replace(At, Old.size(), New);
}

/// A constructor or a destructor is compiled several times.
static bool isSameInSource(const Function &A, const Function &B) {
  return &A == &B || (A.getSubprogram() && B.getSubprogram() &&
                      A.getSubprogram()->getDeclaration() &&
                      A.getSubprogram()->getDeclaration() ==
                          B.getSubprogram()->getDeclaration());
}

static std::string quotedNames(ArrayRef<Function *> Functions) {
  std::vector<std::string> Names;
  for (const Function *F : Functions)
    Names.push_back("'" + plainName(*F) + "'");
  Names.erase(std::unique(Names.begin(), Names.end()), Names.end());
  std::string Last = std::move(Names.back());
  Names.pop_back();
  return Names.empty() ? Last : join(Names, ", ") + " and " + Last;
}

/// Those of its recursion that nothing enters but by way of \p F.
FunctionList RecursionDecider::innerFunctions(Function &F) {
  FunctionList Inner = Cycles.recursionOf(F);
  for (size_t Before = 0;
       std::exchange(Before, Inner.size()) != Inner.size();) {
    SmallPtrSet<const Function *, 8> Known(Inner.begin(), Inner.end());
    erase_if(Inner, [&](Function *Member) {
      if (Member == &F)
        return false;
      std::optional<FunctionList> Callers = Code.callersOf(*Member);
      return !Callers || Callers->empty() || !Member->hasLocalLinkage() ||
             !all_of(*Callers, [&](auto *By) { return Known.contains(By); });
    });
  }
  return Inner;
}

LoopResult RecursionDecider::decideLoop(const DescentLoop &Descent,
                                        Effort Most) {
  Function &StandIn = *Descent.StandIn, &F = originalOf(StandIn);
  AnalysisOptions Own = Options;
  Own.Wanted = std::min(Own.Wanted, Most);
  Own.Traces = [&](const Function &) {
    return Options.Traces && Options.Traces(F);
  };
  LoopResult Result = resultFor(F);
  Code.promote(StandIn);
  LoopDecider Decider(Code, StandIn, Solvers, Own);
  Decider.SeeksOnlyHangs = Most != Effort::Proofs;
  bool IsDecided =
      Decider.decideEarly(*Descent.Header, /*IsNatural=*/true, Result);
  Code.inlineAndSimplify(StandIn);
  if ((Options.DescribeModels || Decider.isTraced()) &&
      !Code.callsSetjmp(StandIn))
    Decider.describeModel(*Descent.Header, Result);
  if (!IsDecided)
    Decider.decide(*Descent.Header, Result);
  if (Own.Wanted == Effort::Proofs && Own.ExplainHangs)
    Decider.bound(*Descent.Header, Result);
  // Each call takes stack, so none is meant to be endless.
  Result.OnlyWaits = false;
  return Result;
}

LoopResult RecursionDecider::decideCycle(const FunctionList &Members,
                                         bool IsWhole) {
  FunctionList Inner = innerFunctions(*Members.front());
  LoopResult Result = resultFor(*Members.front());
  unsigned Variants = 0;
  {
    DescentLoop First(Code, Members, Inner, DescentLoop::FirstCall);
    bool IsWalk = First.followsLinks();
    if (!IsWalk || Options.Wanted != Effort::LikelyHangs)
      Result = decideLoop(First, IsWhole ? Effort::Proofs : Effort::AllHangs);
    if (IsWalk && Result.Excuse == Contract::None && hangs(Result)) {
      Result.Excuse = Contract::TableShape;
      Result.RestsOn.clear();
    }
    if (IsWalk && Result.Outcome == Verdict::Unknown && !hangs(Result))
      blame(UnknownReason::LinkedStructure, Result);
    if (IsWalk)
      return Result;
    // Only the interpreter gets past a whole call, and that is costly.
    if (!First.IsLinear)
      Variants =
          DescentLoop::FirstLaterCall +
          (Code.IsDeep && IsWhole ? std::min(First.LaterCalls, MaxLaterCalls)
                                  : 0);
  }
  auto IsOpen = [&] {
    return Result.Outcome == Verdict::Unknown && !hangs(Result);
  };
  auto Take = [&](LoopResult Next, bool IsBetter) {
    std::string Trace = Result.Trace + Next.Trace;
    if (IsBetter)
      Result = std::move(Next);
    Result.Trace = std::move(Trace);
  };
  for (unsigned Variant = DescentLoop::PastBaseCases;
       Variant < Variants &&
       (IsOpen() || (hangs(Result) && Result.Excuse != Contract::None));
       ++Variant) {
    DescentLoop Other(Code, Members, Inner, Variant);
    if (Variant == DescentLoop::PastBaseCases && !Other.HasBaseCases)
      continue;
    LoopResult Next = decideLoop(Other, Effort::AllHangs);
    bool IsBetter = hangs(Next) && ((IsOpen() && Result.Assumes.empty()) ||
                                    Next.Excuse == Contract::None);
    Take(std::move(Next), IsBetter);
  }
  // Any recursive call counts as one that may leave, which explains nothing.
  if (Variants != 0 && Result.ReasonId == idOf(UnknownReason::HiddenExit))
    blame(UnknownReason::NoArgument, Result);
  if (!IsWhole || !IsOpen() || Options.Wanted != Effort::Proofs)
    return Result;
  ResultBounds Bounds(Code, Solvers, Members);
  if (!Bounds.isEmpty()) {
    DescentLoop Informed(Code, Members, Inner, DescentLoop::FirstCall);
    Bounds.assumeIn(*Informed.StandIn);
    LoopResult Next = decideLoop(Informed, Effort::Proofs);
    bool IsBetter = Next.Outcome == Verdict::Terminates && !Next.Overflows;
    Take(std::move(Next), IsBetter);
  }
  return Result;
}

const LoopResult &RecursionDecider::decideAlone(Function &F) {
  auto [Entry, IsNew] = Decided.try_emplace(&F, resultFor(F));
  LoopResult &Result = Entry->second;
  if (!IsNew)
    return Result;
  TimeTraceScope Scope("ANT recursion", F.getName());
  FunctionList Members = Cycles.recursionOf(F);
  bool IsWhole =
      Members.size() <= MaxRecursionSize && DescentLoop::canJoin(Code, Members);
  if (Members.empty()) {
    Result.Outcome = Verdict::Terminates;
    Result.Argument = "no call leads back to it";
  } else if (IsWhole) {
    Result = decideCycle(Members, IsWhole);
  }
  FunctionList Cycle = Members.empty() ? Members : Cycles.shortestCycle(F);
  // Its other functions may form a cycle with several ways in.
  IsWhole &= Members.size() < 2 ||
             Result.ReasonId != idOf(UnknownReason::IrregularFlow);
  if (!IsWhole && Cycle.size() < Members.size() &&
      Cycle.size() <= MaxCycleLength && DescentLoop::canJoin(Code, Cycle))
    Result = decideCycle(Cycle, IsWhole);

  bool SaysItEnds = Result.Outcome == Verdict::Terminates ||
                    Result.Precondition || !Result.Assumes.empty();
  if (!IsWhole)
    withholdProof(F, LargeRecursionReason, LargeRecursionText, Result);
  else if (SaysItEnds && Options.ExplainHangs &&
           Cycles.hasHiddenWayBack(Code, F))
    withholdProof(F, "hidden-call",
                  "a call through a pointer, or code that is not in view, may "
                  "lead back to it",
                  Result);
  for (std::string *Text : {&Result.Argument, &Result.Reason, &Result.Cause})
    reword(*Text);
  // Where there are several cycles, the witness may take another.
  if (IsWhole && Cycle.size() != Members.size())
    return Result;
  erase_if(Cycle,
           [&](const Function *Other) { return isSameInSource(F, *Other); });
  if (hangs(Result) && !Result.Cause.empty() && !Cycle.empty())
    Result.Cause =
        "it calls itself through " + quotedNames(Cycle) + "; " + Result.Cause;
  return Result;
}

/// A function may owe its end to what the callers of another pass.
void RecursionDecider::proveByOthers(Function &F, LoopResult &Result) {
  FunctionList Members = Cycles.recursionOf(F), Proved;
  if (Members.size() > MaxRecursionSize)
    return;
  for (Function *Other : drop_begin(Members)) {
    if (const LoopResult &Its = decideAlone(*Other);
        Its.Outcome != Verdict::Terminates || Its.Overflows ||
        !Its.Assumes.empty())
      continue;
    Proved.push_back(Other);
    if (Cycles.shortestCycle(F, Proved).empty()) {
      std::string Trace = std::move(Result.Trace);
      Result = resultFor(F);
      Result.Outcome = Verdict::Terminates;
      Result.Argument = "it calls itself only through " + quotedNames(Proved) +
                        ", whose recursion ends";
      Result.Trace = std::move(Trace);
      return;
    }
  }
}

LoopResult RecursionDecider::decide(Function &F) {
  LoopResult Result = decideAlone(F);
  if (Result.Outcome == Verdict::Unknown && !hangs(Result) &&
      Options.Wanted == Effort::Proofs && !Cycles.recursionOf(F).empty())
    proveByOthers(F, Result);
  if (Options.Traces && Options.Traces(F))
    completeTrace(Result);
  return Result;
}

} // namespace ant
