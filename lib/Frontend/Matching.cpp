//===- Matching.cpp - From loops in IR to loops in the source -------------===//

#include "Matching.h"

#include "Headers.h"

#include "ant/Analysis/Compat.h"

#include "clang/AST/ASTContext.h"
#include "clang/Basic/SourceManager.h"
#include "llvm/IR/Module.h"
#include "llvm/Support/TimeProfiler.h"

#include <map>

using namespace llvm;
using clang::FunctionDecl;

namespace ant::frontend {

LoopResult unknownResult(StringRef ReasonId, StringRef Reason) {
  LoopResult Result;
  Result.ReasonId = ReasonId.str();
  Result.Reason = Reason.str();
  return Result;
}

namespace {

/// The loops of the source that one function in IR may hold, in preorder.
struct Candidates {
  std::vector<const SourceLoop *> All;
  std::map<Position, SmallVector<const SourceLoop *, 1>> AtKeyword;
};

class Matcher {
public:
  Matcher(ArrayRef<const SourceLoop *> Loops, PrivateIR &IR, Program &Unit)
      : Wanted(Loops.begin(), Loops.end()), IR(IR), Unit(Unit),
        SM(Unit.ast().getSourceManager()) {
    for (const SourceLoop *Loop : Loops)
      if (!ByFunction.count(Loop->Function))
        addCandidates(*Loop->Function);
    for (const Function &F : *IR.Module)
      if (!F.isDeclaration())
        matchHeaders(F);
  }

  LoopAnswers run(LoopAnalyzer &Analysis, AnalysisOptions Options) {
    Options.Filter = [this](const Function &F, const SourcePlace &Place) {
      return accepts(F, {Place.Line, Place.Column});
    };
    LoopAnswers Answers;
    if (any_of(Wanted, [&](auto *Loop) { return InIR.contains(Loop); })) {
      TimeTraceScope Timer("ANT analyze");
      for (LoopResult &Result : Analysis.analyze(*IR.Module, Options))
        if (const SourceLoop *Loop = loopOf(Result); Wanted.contains(Loop))
          Answers[Loop].push_back(std::move(Result));
    }
    for (const SourceLoop *Loop : Wanted)
      if (!Answers.count(Loop) && (!Loop->isJump() || InIR.contains(Loop)))
        Answers[Loop].push_back(explainAbsence(*Loop));
    return Answers;
  }

private:
  Position positionOf(clang::SourceLocation Place) const {
    clang::PresumedLoc Presumed =
        SM.getPresumedLoc(compat::debugPlace(SM, Place));
    if (Presumed.isInvalid())
      return {};
    unsigned Column = Presumed.getColumn();
    return {Presumed.getLine(), isUInt<16>(Column) ? Column : 0};
  }

  void addCandidates(const FunctionDecl &Function) {
    ByFunction[&Function];
    for (const SourceLoop &Loop : Unit.summary(Function).Loops) {
      // Clang may compile an OpenMP region in place, too.
      add(Loop, ByFunction[&Function]);
      if (Loop.Outlined)
        add(Loop, Outlined);
    }
  }

  void add(const SourceLoop &Loop, Candidates &To) const {
    To.All.push_back(&Loop);
    if (!Loop.isJump())
      To.AtKeyword[positionOf(Loop.keyword())].push_back(&Loop);
  }

  void matchHeaders(const Function &F) {
    const FunctionDecl *Source = IR.Sources.lookup(F.getName());
    auto Found = ByFunction.find(Source);
    if (Source ? Found == ByFunction.end() : Outlined.All.empty())
      return;
    const Candidates &Loops = Source ? Found->second : Outlined;
    Emitted.insert(Source);

    std::vector<Header> &All = Headers[F.getName()] = findHeaders(F);
    std::map<Position, SmallVector<Header *, 1>> AtKeyword;
    for (Header &H : All)
      if (H.Keyword && !H.Implicit && Loops.AtKeyword.count(*H.Keyword))
        AtKeyword[*H.Keyword].push_back(&H);
    for (auto &[Keyword, Group] : AtKeyword)
      matchGroup(Group, Loops.AtKeyword.at(Keyword));
    if (!F.getSubprogram())
      matchByOrder(All, Loops);
    for (const Header &H : All)
      InIR.insert(H.Loop);
    for (Header &H : All) {
      if (H.Loop || H.Implicit)
        continue;
      if (H.Keyword) {
        Doubtful.insert(Source);
        continue;
      }
      H.Loop = innermostAround(H, Loops);
      InIR.insert(H.Loop);
      if (!H.Loop || !is_contained(H.Jumps, positionOf(H.Loop->keyword())))
        Doubtful.insert(Source);
    }
  }

  /// A `nodebug` function has no places at all.
  void matchByOrder(std::vector<Header> &All, const Candidates &Loops) {
    SmallVector<Header *> Group;
    for (Header &H : All)
      if (H.Structured)
        Group.push_back(&H);
    SmallVector<const SourceLoop *> Statements;
    copy_if(Loops.All, std::back_inserter(Statements),
            [](const SourceLoop *Loop) { return !Loop->isJump(); });
    if (!Statements.empty() && &Loops != &Outlined)
      matchGroup(Group, Statements);
  }

  /// Pairs the loops that have one place.
  void matchGroup(ArrayRef<Header *> Group,
                  ArrayRef<const SourceLoop *> Loops) {
    if (Loops.size() == 1 || Loops.front()->Outlined) {
      for (auto [Index, H] : enumerate(Group))
        H->Loop = Loops[Index % Loops.size()];
    } else {
      for (auto [H, Loop] : zip(Group, Loops))
        H->Loop = Loop;
    }
    if (Loops.size() == 1 || Group.size() == Loops.size())
      return;
    // Some have vanished, and nothing tells which. The rest go to the loops
    // that are asked about, so that no hang is lost.
    auto Asked = make_filter_range(
        Loops, [&](const SourceLoop *Loop) { return Wanted.contains(Loop); });
    for (auto [H, Loop] : zip(Group, Asked))
      H->Loop = Loop;
    Ambiguous.insert(Loops.begin(), Loops.end());
  }

  /// The loop of a header that has no keyword: one made of jumps, or one that
  /// repeats only through a `continue` that runs destructors.
  const SourceLoop *innermostAround(const Header &H,
                                    const Candidates &Loops) const {
    const SourceLoop *Best = nullptr;
    const SourceLoop *AnyJump = nullptr;
    for (const SourceLoop *Loop : Loops.All) {
      if (Loop->isJump() && is_contained(H.Jumps, positionOf(Loop->keyword())))
        return Loop;
      if (Loop->isJump() && !InIR.contains(Loop) && !AnyJump)
        AnyJump = Loop;
      Position Begin = positionOf(Loop->range().getBegin());
      Position End = positionOf(Loop->range().getEnd());
      if (!InIR.contains(Loop) && any_of(H.Jumps, [&](Position Jump) {
            return Begin <= Jump && Jump <= End;
          }))
        Best = Loop;
    }
    return Best ? Best : AnyJump;
  }

  bool accepts(const Function &F, Position Place) {
    auto Found = Headers.find(F.getName());
    if (Found == Headers.end())
      return false;
    auto [Known, IsNew] = Decisions.try_emplace(F.getName());
    if (IsNew)
      for (const Header &H : Found->second)
        Known->second[H.Keyword] |= Wanted.contains(H.Loop);
    auto Decision = Known->second.find(Place);
    return Decision != Known->second.end() ? Decision->second
                                           : Known->second[std::nullopt];
  }

  const SourceLoop *loopOf(const LoopResult &Result) const {
    auto Found = Headers.find(Result.Symbol);
    if (Found == Headers.end())
      return nullptr;
    const std::vector<Header> &All = Found->second;
    auto Exact = partition_point(
        All, [&](const Header &H) { return H.Index < Result.HeaderIndex; });
    if (Exact != All.end() && Exact->Index == Result.HeaderIndex)
      return Exact->Loop;
    for (const Header &H : All)
      if (H.Keyword == Position(Result.Place.Line, Result.Place.Column))
        return H.Loop;
    return nullptr;
  }

  LoopResult explainAbsence(const SourceLoop &Loop) const {
    if (InIR.contains(&Loop))
      return unknownResult("irregular-flow",
                           "its control flow is not that of an ordinary loop");
    if (Loop.Outlined)
      return unknownResult("outlined", "OpenMP or a block takes the loop over");
    if (!Emitted.contains(Loop.Function))
      return unknownResult("no-code", "Clang generates no code for it");
    if (Ambiguous.contains(&Loop) || Doubtful.contains(Loop.Function))
      return unknownResult(
          "unmatched", "it cannot be told from its neighbours once compiled");
    LoopResult Result;
    Result.Outcome = Verdict::Terminates;
    Result.Argument = "no path leads to a second iteration";
    return Result;
  }

  DenseSet<const SourceLoop *> Wanted;
  PrivateIR &IR;
  Program &Unit;
  const clang::SourceManager &SM;

  DenseMap<const FunctionDecl *, Candidates> ByFunction;
  Candidates Outlined;
  StringMap<std::vector<Header>> Headers;
  /// Whether any loop at a keyword, or any that has none, is wanted.
  StringMap<std::map<std::optional<Position>, bool>> Decisions;
  DenseSet<const SourceLoop *> InIR, Ambiguous;
  /// Functions that are in IR, and those with a header of uncertain origin.
  DenseSet<const FunctionDecl *> Emitted, Doubtful;
};

} // namespace

LoopAnswers analyzeLoops(ArrayRef<const SourceLoop *> Wanted, PrivateIR &IR,
                         Program &Unit, LoopAnalyzer &Analysis,
                         AnalysisOptions Options) {
  return Matcher(Wanted, IR, Unit).run(Analysis, std::move(Options));
}

} // namespace ant::frontend
