//===- Findings.cpp - The findings of a translation unit ------------------===//

#include "ant/Frontend/Findings.h"

#include "AST/PlainBounds.h"
#include "AST/PlainLoops.h"
#include "AST/Recursions.h"
#include "Diagnostics/FindingBuilder.h"
#include "Driver/Runner.h"
#include "ant/Analysis/Bounds.h"
#include "ant/Project/ProjectIndex.h"

#include "clang/AST/ASTContext.h"
#include "clang/AST/Expr.h"
#include "clang/AST/Mangle.h"
#include "clang/Basic/FileManager.h"
#include "clang/Basic/SourceManager.h"
#include "llvm/Support/TimeProfiler.h"

#include <map>
#include <set>

using namespace clang;

namespace ant {

using namespace frontend;

/// Whether the user wrote the loop, or at least a name in its condition.
static bool isUsersLoop(const SourceLoop &Loop, const SourceManager &SM) {
  if (Loop.keyword().isInvalid() || SM.isInSystemHeader(Loop.keyword()))
    return false;
  if (!SM.isInSystemMacro(Loop.keyword()))
    return true;
  bool Users = false;
  walk(Loop.condition(), [&](const Stmt &S, const Stmt *) {
    Users |= isa<DeclRefExpr>(S) && !SM.isInSystemMacro(S.getBeginLoc());
  });
  return Users;
}

namespace {

class Finder {
public:
  Finder(const TranslationUnit &Source, const Request &Wanted)
      : Source(Source), Wanted(Wanted), SM(Source.AST.getSourceManager()),
        Unit(Source.AST,
             Wanted.MainFileOnly ? Scope::MainFile : Scope::UserCode,
             Source.Parsed),
        Comments(Source.AST),
        Spent(Wanted.EveryLoop || !Wanted.Traced.empty() ||
                      Wanted.Shown == Level::Unproved
                  ? Effort::Proofs
              : Wanted.Shown == Level::Pedantic ? Effort::AllHangs
                                                : Effort::LikelyHangs) {}

  UnitFindings run() {
    LoopList Open = sortOutPlainLoops();
    addRecursions(Open);
    Runner Analysis(Unit, Source, Wanted, Spent, Counts);
    if (Spent != Effort::Proofs) {
      LoopAnswers Screened = Analysis.analyze(Open, Detail::Screening);
      llvm::erase_if(Open, [&](const SourceLoop *Loop) {
        return llvm::none_of(Screened[Loop], showsHang);
      });
    }
    for (auto &[Loop, Results] : Analysis.analyze(Open, Detail::Full))
      Answers[Loop] = std::move(Results);
    addContext(Open, Analysis);
    // What the default level does not look at, it may not warn about when a
    // report has looked.
    for (auto [Loop, Excuse] : Excused)
      for (LoopResult &Result : Answers[Loop])
        if (Result.Excuse == Contract::None && showsHang(Result))
          Result.Excuse = Excuse;
    std::vector<LocatedFinding> Findings = describeAll();
    if (Trace.empty() && !Wanted.Traced.empty())
      Trace = noTraceText(Wanted.Traced);
    return {std::move(Findings), Analysis.failure(), Counts, std::move(Trace)};
  }

private:
  LoopList sortOutPlainLoops() {
    llvm::TimeTraceScope Timer("ANT find loops");
    LoopList Open;
    for (const FunctionDecl *Function : Unit.functionsWithLoops()) {
      for (const SourceLoop &Loop : Unit.bodyInfo(*Function).Loops) {
        if (!isUsersLoop(Loop, SM))
          continue;
        Instances[Loop.keyword()].push_back(&Loop);
        PlainLoop Plain = classify(Loop, Unit);
        ++Counts.Loops;
        if (jumpsFromHead(Loop)) {
          Answers[&Loop] = {unknownResult(SourceReason::IrregularFlow)};
        } else if (Plain.Kind == Shape::Counted) {
          Counted[&Loop] = Plain;
          if (Wanted.EveryLoop && needsAnalysisForBound(Loop, Plain))
            Open.push_back(&Loop);
        } else if (!Unit.body(*Function)) {
          if (!Loop.isJump())
            Answers[&Loop] = {unknownResult(SourceReason::NoSingleBody)};
        } else if (Wanted.EveryLoop || isTraced(*Function, Wanted) ||
                   mayBeWarnedAbout(Loop, Plain.Kind)) {
          Open.push_back(&Loop);
          if (Plain.Kind != Shape::Open)
            Excused.emplace_back(&Loop, Plain.Kind == Shape::List
                                            ? Contract::TableShape
                                            : Contract::Range);
        }
      }
    }
    Counts.Settled = Counts.Loops - Open.size();
    return Open;
  }

  /// Only the analysis knows a counted loop's callers and the loops around it.
  bool needsAnalysisForBound(const SourceLoop &Loop, const PlainLoop &Plain) {
    if ((Wanted.Entries.empty() && !Wanted.IsDeep) ||
        !Unit.body(*Loop.Function))
      return false;
    LoopResult Own = countedResult(Plain);
    addPlainBound(Loop, Plain, Unit, Own);
    if (!Own.Bound.empty() && Own.Bound == Own.MaxIterations)
      return false;
    return !Wanted.Entries.empty() || (!isTelling(Own.MaxIterations) &&
                                       mayHaveBetterBound(Loop, Plain, Unit));
  }

  LoopResult resultOfCounted(const SourceLoop &Loop, const PlainLoop &Plain) {
    LoopResult Result = countedResult(Plain);
    if (Spent == Effort::Proofs)
      addPlainBound(Loop, Plain, Unit, Result);
    if (auto Found = Answers.find(&Loop);
        Found != Answers.end() && !Found->second.empty()) {
      LoopResult &All = Found->second.front();
      for (const LoopResult &Other : Found->second)
        shareBound(All, Other);
      addBound(Result, All.Bound, All.MaxIterations);
    }
    return Result;
  }

  void addRecursions(LoopList &Open) {
    llvm::TimeTraceScope Timer("ANT find recursion");
    std::optional<ASTNameGenerator> Symbols;
    if (Wanted.Project && Wanted.Project->sharesRecursion(Wanted.Home))
      Symbols.emplace(Source.AST);
    auto InProject = [&](const FunctionDecl &Function) {
      return Wanted.Project->recursionOf(Symbols->getName(&Function));
    };
    Recursive.find(Unit, Spent == Effort::Proofs,
                   Symbols ? Recursions::SharedNumber(InProject) : nullptr);
    for (const SourceLoop &Recursion : Recursive.All) {
      if (!isUsersLoop(Recursion, SM))
        continue;
      Instances[Recursion.keyword()].push_back(&Recursion);
      if (Recursion.Cycle.empty())
        Answers[&Recursion] = {unknownResult(SourceReason::LargeRecursion)};
      else if (Spent == Effort::Proofs ||
               mayBeWarnedAbout(Recursion, Shape::Open))
        Open.push_back(&Recursion);
    }
  }

  /// Looks again at the hangs that rest on the program's state, with the code
  /// that makes it. That may lead to further code.
  void addContext(LoopList Loops, Runner &Analysis) {
    constexpr unsigned MaxRounds = 3;
    std::set<std::string> Keys;
    for (unsigned Round = 0; Round < MaxRounds; ++Round) {
      size_t Known = Keys.size();
      llvm::erase_if(Loops, [&](const SourceLoop *Loop) {
        auto Found = Answers.find(Loop);
        bool Rests = false;
        if (Found != Answers.end())
          for (const LoopResult &Result : Found->second) {
            Keys.insert(Result.RestsOn.begin(), Result.RestsOn.end());
            Rests |= !Result.RestsOn.empty();
          }
        return !Rests;
      });
      if (Keys.size() == Known)
        return;
      std::vector<std::string> Wanted(Keys.begin(), Keys.end());
      for (auto &[Loop, Results] :
           Analysis.analyze(Loops, Detail::Unit, Wanted))
        if (llvm::any_of(Results, showsHang) || !Analysis.failure().empty())
          Answers[Loop] = std::move(Results);
        else
          for (LoopResult &Earlier : Answers[Loop])
            if (!std::exchange(Earlier.RestsOn, {}).empty())
              Earlier.Excuse = Contract::ProgramState;
    }
  }

  bool mayBeWarnedAbout(const SourceLoop &Loop, Shape Kind) {
    if (Kind != Shape::Open && Spent == Effort::LikelyHangs)
      return false;
    return llvm::any_of(allTags(), [&](const TagInfo &Info) {
      return Info.ShownFrom <= Wanted.Shown &&
             !Comments.silence(Loop.keyword(), Info.Name);
    });
  }

  void addTrace(const LoopResult &Result) {
    llvm::raw_string_ostream(Trace)
        << "ANT trace: " << (Result.IsRecursion ? "recursion" : "loop")
        << " in '" << Result.Function << "' at " << Result.Place.File << ':'
        << Result.Place.Line << ':' << Result.Place.Column << '\n'
        << (Result.Trace.empty()
                ? "  settled by the front end\n" + verdictLine(Result)
                : Result.Trace);
  }

  /// The finding for the most serious of a loop's instantiations.
  std::optional<LocatedFinding> describe(const LoopList &Group,
                                         FindingBuilder &Words) {
    std::vector<LocatedFinding> All;
    for (const SourceLoop *Loop : Group) {
      if (auto Plain = Counted.find(Loop); Plain != Counted.end())
        All.push_back(
            Words.describe(*Loop, resultOfCounted(*Loop, Plain->second)));
      else if (!Answers.count(Loop) && !Loop->isJump())
        All.push_back(Words.describe(*Loop, LoopResult()));
      else
        for (LoopResult &Result : Answers[Loop]) {
          addRangeBound(*Loop, Source.AST, Result);
          All.push_back(Words.describe(*Loop, std::move(Result)));
        }
    }
    for (const LocatedFinding &Found : All)
      if (isTraced(*Group.front()->Function, Wanted))
        addTrace(Found.Record.Result);
    if (All.size() <= 1)
      return All.empty() ? std::nullopt : std::optional(std::move(All.front()));

    // The symbols are made distinct, since equal ones stand for different
    // loops.
    std::vector<Finding> Records;
    for (auto [Index, Found] : llvm::enumerate(All)) {
      Records.push_back(Found.Record);
      Records.back().Result.Symbol = std::to_string(Index);
    }
    Finding Merged = std::move(mergeInstantiations(std::move(Records)).front());
    LocatedFinding &Kept = All[std::stoul(Merged.Result.Symbol)];
    Merged.Result.Symbol = Kept.Record.Result.Symbol;
    Kept.Record = std::move(Merged);
    Kept.Edits.resize(Kept.Record.Fixes.size());
    return std::move(Kept);
  }

  std::vector<LocatedFinding> describeAll() {
    std::vector<const LoopList *> Groups;
    for (const auto &[Keyword, Group] : Instances)
      if (Spent == Effort::Proofs ||
          llvm::any_of(Group, [&](auto *Loop) { return Answers.count(Loop); }))
        Groups.push_back(&Group);
    if (Groups.empty())
      return {};

    llvm::TimeTraceScope Timer("ANT describe");
    llvm::sort(Groups, [&](const LoopList *A, const LoopList *B) {
      return SM.isBeforeInTranslationUnit(A->front()->keyword(),
                                          B->front()->keyword());
    });
    FindingBuilder Words(Unit, Source, Comments);
    std::vector<LocatedFinding> Findings;
    std::map<std::tuple<std::string, unsigned, unsigned>, unsigned> AtPlace;
    for (const LoopList *Group : Groups) {
      std::optional<LocatedFinding> Found = describe(*Group, Words);
      if (!Found)
        continue;
      const SourcePlace &Place = Found->Record.Result.Place;
      Found->Record.Index = AtPlace[{Place.File, Place.Line, Place.Column}]++;
      if (Wanted.EveryLoop || isWarning(Found->Record, Wanted.Shown))
        Findings.push_back(std::move(*Found));
    }
    return Findings;
  }

  const TranslationUnit &Source;
  const Request &Wanted;
  const SourceManager &SM;
  UnitIndex Unit;
  Recursions Recursive;
  NoLintComments Comments;
  Effort Spent;
  Statistics Counts;

  /// The instantiations of each loop, by its keyword.
  llvm::MapVector<SourceLocation, LoopList> Instances;
  llvm::DenseMap<const SourceLoop *, PlainLoop> Counted;
  std::vector<std::pair<const SourceLoop *, Contract>> Excused;
  LoopAnswers Answers;
  std::string Trace;
};

} // namespace

std::string failureText(const UnitFindings &Found) {
  return "ANT did not analyse all loops: " + Found.Failure;
}

UnitFindings findLoops(const TranslationUnit &Unit, const Request &Wanted) {
  llvm::TimeTraceScope Timer("ANT");
  return Finder(Unit, Wanted).run();
}

} // namespace ant
