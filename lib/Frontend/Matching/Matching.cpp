//===- Matching.cpp - From loops in IR to loops in the source -------------===//

#include "Matching/Matching.h"

#include "AST/PlainLoops.h"
#include "Matching/LoopHeaders.h"

#include "CodeGen/Origins.h"
#include "ant/Analysis/Bounds.h"
#include "ant/Analysis/Compat.h"

#include "clang/AST/ASTContext.h"
#include "clang/Basic/SourceManager.h"
#include "llvm/IR/Module.h"

#include <map>

using namespace llvm;
using clang::FunctionDecl;

namespace ant::frontend {

namespace {

/// The loops of the source that one function in IR may hold, in preorder.
struct Candidates {
  std::vector<const SourceLoop *> All;
  std::map<Position, SmallVector<const SourceLoop *, 1>> AtKeyword;
};

class Matcher {
public:
  Matcher(std::vector<const SourceLoop *> Loops, PrivateIR &IR, UnitIndex &Unit)
      : Wanted(Loops.begin(), Loops.end()), IR(IR), Unit(Unit),
        SM(Unit.ast().getSourceManager()) {
    Recursions = askForRecursions(Loops, IR, Asked);
    for (const SourceLoop *Loop : Loops)
      if (!ByFunction.count(Loop->Function))
        addCandidates(*Loop->Function);
    for (const Function &F : *IR.Module)
      if (!F.isDeclaration() && !hasMark(F, Mark::Imported))
        matchHeaders(F);
  }

  LoopAnswers run(LoopAnalyzer &Analysis, AnalysisOptions Options) {
    for (const auto &Entry : Headers)
      for (const LoopHeader &H : Entry.second)
        if (Wanted.contains(H.Loop)) {
          Asked.insert(H.Block);
          if (Options.Wanted == Effort::Proofs && !Pools.count(H.Loop) &&
              classify(*H.Loop, Unit).Kind == Shape::Counted)
            const_cast<Instruction *>(H.Block->getTerminator())
                ->setMetadata(CountedMetadata,
                              MDNode::get(H.Block->getContext(), {}));
        }

    LoopAnswers Answers;
    for (LoopResult &Result :
         analyzeHeaders(Asked, *IR.Module, Analysis, std::move(Options)))
      if (const SourceLoop *Loop = loopOf(Result); Wanted.contains(Loop))
        Answers[Loop].push_back(std::move(Result));
    for (auto &[Loop, Results] : Answers)
      if (!Loop->IsRecursion &&
          (Doubtful.contains(Loop->Function) || isSplit(Results)))
        for (LoopResult &Result : Results)
          Result.Bound = Result.MaxIterations = "";
    for (const auto &[Speaker, Pool] : Pools) {
      LoopResult Shared = shareResults(Pool, Answers.lookup(Speaker));
      for (const SourceLoop *Loop : Pool)
        if (Wanted.contains(Loop))
          Answers[Loop] = {Shared};
    }
    for (const SourceLoop *Loop : Wanted)
      if (!Answers.count(Loop) && (!Loop->isJump() || InIR.contains(Loop)))
        Answers[Loop].push_back(explainAbsence(*Loop));
    return Answers;
  }

private:
  /// Whether one loop is several cycles of one function, none of which makes
  /// all its iterations.
  static bool isSplit(ArrayRef<LoopResult> Results) {
    return any_of(zip(Results, Results.drop_front()), [](const auto &Pair) {
      return std::get<0>(Pair).Symbol == std::get<1>(Pair).Symbol;
    });
  }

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
    for (const SourceLoop &Loop : Unit.bodyInfo(Function).Loops) {
      // Clang may compile an OpenMP region in place, too.
      add(Loop, ByFunction[&Function]);
      if (Loop.Outlined)
        add(Loop, Outlined);
    }
  }

  void add(const SourceLoop &Loop, Candidates &To) const {
    To.All.push_back(&Loop);
    To.AtKeyword[positionOf(Loop.keyword())].push_back(&Loop);
  }

  /// The keyword of \p Loops that \p H stands at. One that several loops share
  /// needs all its headers, also those for which Clang has recorded none.
  static std::optional<Position> placeOf(const LoopHeader &H,
                                         const Candidates &Loops) {
    if (H.Implicit)
      return std::nullopt;
    if (H.Keyword)
      return Loops.AtKeyword.count(*H.Keyword) ? H.Keyword : std::nullopt;
    // The jumps back to a loop statement may stand in any macro inside it.
    for (Position Jump :
         H.Structured ? ArrayRef(H.Jumps).take_back() : ArrayRef(H.Jumps))
      if (auto Found = Loops.AtKeyword.find(Jump);
          Found != Loops.AtKeyword.end() && Found->second.size() > 1)
        return Jump;
    return std::nullopt;
  }

  void matchHeaders(const Function &F) {
    const FunctionDecl *Source = IR.Sources.lookup(F.getName());
    auto Found = ByFunction.find(Source);
    if (Source ? Found == ByFunction.end() : Outlined.All.empty())
      return;
    const Candidates &Loops = Source ? Found->second : Outlined;
    Emitted.insert(Source);

    std::vector<LoopHeader> &All = Headers[F.getName()] = findLoopHeaders(F);
    std::map<Position, SmallVector<LoopHeader *, 1>> AtKeyword;
    for (LoopHeader &H : All)
      if (std::optional<Position> Place = placeOf(H, Loops))
        AtKeyword[*Place].push_back(&H);
    for (auto &[Keyword, Group] : AtKeyword)
      matchGroup(Group, Loops.AtKeyword.at(Keyword));
    if (!F.getSubprogram())
      matchByOrder(All, Loops);
    for (const LoopHeader &H : All)
      InIR.insert(H.Loop);
    for (LoopHeader &H : All) {
      if (H.Loop || H.Implicit)
        continue;
      if (H.Keyword) {
        Doubtful.insert(Source);
        continue;
      }
      H.Loop = innermostAround(H, Loops);
      InIR.insert(H.Loop);
      if (!H.Loop || !is_contained(H.Jumps, positionOf(H.Loop->keyword())) ||
          Loops.AtKeyword.at(positionOf(H.Loop->keyword())).size() > 1)
        Doubtful.insert(Source);
    }
  }

  /// A `nodebug` function has no places at all.
  void matchByOrder(std::vector<LoopHeader> &All, const Candidates &Loops) {
    SmallVector<LoopHeader *> Group;
    for (LoopHeader &H : All)
      if (H.Structured)
        Group.push_back(&H);
    SmallVector<const SourceLoop *> Statements;
    copy_if(Loops.All, std::back_inserter(Statements),
            [](const SourceLoop *Loop) { return !Loop->isJump(); });
    if (!Statements.empty() && !Group.empty() && &Loops != &Outlined)
      matchGroup(Group, Statements);
  }

  /// Pairs the loops that have one place, if their order tells them apart.
  void matchGroup(ArrayRef<LoopHeader *> Group,
                  ArrayRef<const SourceLoop *> Loops) {
    if (Group.size() == Loops.size() &&
        all_of(Group, [](const LoopHeader *H) { return H->Structured; }) &&
        none_of(Loops, [](const SourceLoop *Loop) { return Loop->isJump(); }) &&
        !Unit.bodyInfo(*Loops.front()->Function).Reordered) {
      for (auto [H, Loop] : zip(Group, Loops))
        H->Loop = Loop;
      return;
    }
    const auto *Asked = find_if(
        Loops, [&](const SourceLoop *Loop) { return Wanted.contains(Loop); });
    const SourceLoop *Speaker = Asked == Loops.end() ? Loops.front() : *Asked;
    for (LoopHeader *H : Group)
      H->Loop = Speaker;
    if (Loops.size() > 1)
      Pools[Speaker].assign(Loops.begin(), Loops.end());
  }

  /// What holds for the loops of \p Pool, whichever of \p Results is whose.
  LoopResult shareResults(ArrayRef<const SourceLoop *> Pool,
                          ArrayRef<LoopResult> Results) {
    const auto *Hang = find_if(Results, showsHang);
    if (Hang != Results.end() && count_if(Pool, [&](const SourceLoop *Loop) {
                                   return classify(*Loop, Unit).Kind !=
                                          Shape::Counted;
                                 }) == 1)
      return *Hang;
    if (Results.empty() || Doubtful.contains(Pool.front()->Function) ||
        any_of(Pool, [](const SourceLoop *Loop) { return Loop->Outlined; }) ||
        any_of(Results, [](const LoopResult &Result) {
          return Result.Outcome != Verdict::Terminates || Result.Overflows;
        }))
      return unknownResult(SourceReason::Unmatched);
    LoopResult Shared = allEndResult();
    for (const LoopResult &Result : Results)
      Shared.Assumes.insert(Result.Assumes.begin(), Result.Assumes.end());
    return Shared;
  }

  /// The loop of a header that has no keyword: one made of jumps, or one that
  /// repeats only through a `continue` that runs destructors.
  const SourceLoop *innermostAround(const LoopHeader &H,
                                    const Candidates &Loops) const {
    const SourceLoop *Best = nullptr;
    const SourceLoop *AnyJump = nullptr, *Taken = nullptr;
    for (const SourceLoop *Loop : Loops.All) {
      if (Loop->isJump() && H.Structured)
        continue;
      if (Loop->isJump() && is_contained(H.Jumps, positionOf(Loop->keyword())))
        return Loop;
      if (Loop->isJump() && !InIR.contains(Loop) && !AnyJump)
        AnyJump = Loop;
      Position Begin = positionOf(Loop->range().getBegin());
      Position End = positionOf(Loop->range().getEnd());
      if (any_of(H.Jumps,
                 [&](Position Jump) { return Begin <= Jump && Jump <= End; }))
        (InIR.contains(Loop) ? Taken : Best) = Loop;
    }
    // A loop that is entered in its middle may be several cycles in IR.
    return Best ? Best : AnyJump ? AnyJump : Taken;
  }

  const SourceLoop *loopOf(const LoopResult &Result) const {
    if (Result.IsRecursion)
      return Recursions.lookup(Result.Symbol);
    auto Found = Headers.find(Result.Symbol);
    if (Found == Headers.end())
      return nullptr;
    const std::vector<LoopHeader> &All = Found->second;
    auto Exact = partition_point(
        All, [&](const LoopHeader &H) { return H.Index < Result.HeaderIndex; });
    return Exact != All.end() && Exact->Index == Result.HeaderIndex
               ? Exact->Loop
               : nullptr;
  }

  LoopResult explainAbsence(const SourceLoop &Loop) const {
    if (InIR.contains(&Loop))
      return unknownResult(SourceReason::IrregularFlow);
    if (Loop.Outlined)
      return unknownResult(SourceReason::Outlined);
    if (Loop.IsRecursion || !Emitted.contains(Loop.Function))
      return unknownResult(SourceReason::NoCode);
    if (Doubtful.contains(Loop.Function))
      return unknownResult(SourceReason::Unmatched);
    return noSecondIterationResult();
  }

  DenseSet<const SourceLoop *> Wanted;
  PrivateIR &IR;
  UnitIndex &Unit;
  const clang::SourceManager &SM;

  DenseSet<const BasicBlock *> Asked;
  StringMap<const SourceLoop *> Recursions;
  DenseMap<const FunctionDecl *, Candidates> ByFunction;
  Candidates Outlined;
  StringMap<std::vector<LoopHeader>> Headers;
  DenseSet<const SourceLoop *> InIR;
  /// Loops that cannot be told apart, by the one that gets all their headers.
  MapVector<const SourceLoop *, SmallVector<const SourceLoop *, 2>> Pools;
  /// Functions that are in IR, and those with a header of uncertain origin.
  DenseSet<const FunctionDecl *> Emitted, Doubtful;
};

} // namespace

LoopAnswers analyzeLoops(ArrayRef<const SourceLoop *> Wanted, PrivateIR &IR,
                         UnitIndex &Unit, LoopAnalyzer &Analysis,
                         AnalysisOptions Options) {
  return Matcher(Wanted.vec(), IR, Unit).run(Analysis, std::move(Options));
}

} // namespace ant::frontend
