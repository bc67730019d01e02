//===- Runner.cpp - Runs the analysis on some loops -----------------------===//

#include "Driver/Runner.h"

#include "Matching/Screening.h"

#include "CodeGen/Annotations.h"
#include "Linking/Import.h"
#include "ant/Frontend/EditorCache.h"

#include "llvm/IR/Function.h"
#include "llvm/Support/BuryPointer.h"
#include "llvm/Support/CrashRecoveryContext.h"
#include "llvm/Support/SaveAndRestore.h"
#include "llvm/Support/TimeProfiler.h"

using namespace llvm;

namespace ant::frontend {

bool isTraced(const clang::FunctionDecl &Function, const Request &Wanted) {
  return !Wanted.Traced.empty() &&
         (Wanted.Traced == Function.getNameAsString() ||
          Wanted.Traced == Function.getQualifiedNameAsString());
}

Runner::~Runner() {
  if (Analysis && Wanted.Cache)
    Wanted.Cache->returnAnalyzer(std::move(Analysis));
  else if (Analysis && Wanted.ExitsSoon)
    BuryPointer(std::move(Analysis));
}

bool Runner::loadAnalysis() {
  if (!Analysis && Wanted.Cache)
    Analysis = Wanted.Cache->borrowAnalyzer();
  if (!Analysis && Failure.empty()) {
    TimeTraceScope Timer("ANT load analysis");
    if (Error Problem = Wanted.MakeAnalyzer().moveInto(Analysis))
      Failure = toString(std::move(Problem));
  }
  return Failure.empty();
}

bool Runner::isClosed(Detail Depth) const {
  return !Wanted.Entries.empty() && Depth != Detail::Screening;
}

Extent Runner::extentOf(Detail Depth) const {
  if (Depth == Detail::Unit || isClosed(Depth))
    return Extent::Everything;
  return Wanted.Project ? Extent::Reachable : Extent::Needed;
}

static std::vector<const clang::FunctionDecl *>
rootsOf(ArrayRef<const SourceLoop *> Loops) {
  std::vector<const clang::FunctionDecl *> Roots;
  for (const SourceLoop *Loop : Loops) {
    Roots.push_back(Loop->Function);
    append_range(Roots, Loop->Cycle);
  }
  return Roots;
}

LoopAnswers Runner::compileAndAnalyze(const LoopList &Loops, Detail Depth) {
  Selection Chosen(rootsOf(Loops), Unit, Depth, Wanted.IsDeep, extentOf(Depth));
  (Depth != Detail::Screening ? Counts.Analysed : Counts.Screened) +=
      Chosen.Roots.size();
  PrivateIR IR = generatePrivateIR(Chosen, Unit, Source);
  if (IR.Module && (Wanted.Project || isClosed(Depth)))
    if (Error Problem =
            importInto(*IR.Module, {Wanted.Project, Wanted.Home,
                                    Depth == Detail::Unit, Keys,
                                    isClosed(Depth) ? ArrayRef(Wanted.Entries)
                                                    : ArrayRef<std::string>(),
                                    SkipsMessages})) {
      Failure = toString(std::move(Problem));
      return LoopAnswers();
    }
  AnalysisOptions Options;
  Options.Wanted = SkipsMessages ? std::min(Spent, Effort::AllHangs) : Spent;
  Options.IsDeep = Wanted.IsDeep;
  Options.Z3Only = Wanted.Z3Only;
  Options.Entries = Wanted.Entries;
  Options.Granted = Wanted.Granted;
  if (Depth == Detail::Unit)
    Options.Sees =
        Wanted.Project && !Keys.empty() ? Sight::Project : Sight::File;
  Options.Traces = [&](const Function &F) {
    const clang::FunctionDecl *Source = IR.Sources.lookup(F.getName());
    return Source && isTraced(*Source, Wanted);
  };
  Options.ExplainHangs = Depth != Detail::Screening;
  if (!IR.Module) {
    Failure = "Clang could not generate code for the file";
    return LoopAnswers();
  }
  LoopAnswers Answers =
      (Depth != Detail::Screening ? analyzeLoops : screenLoops)(
          Loops, IR, Unit, *Analysis, std::move(Options));
  // It is small, and taking it apart costs a fifth of making it.
  if (Depth == Detail::Screening && Wanted.ExitsSoon && !Wanted.Project)
    BuryPointer(std::make_unique<PrivateIR>(std::move(IR)));
  return Answers;
}

LoopAnswers Runner::analyzeSafely(const LoopList &Loops, Detail Depth) {
  LoopAnswers Answers;
  if (!Loops.empty() && loadAnalysis()) {
    NeutralLanguage Neutral(Source.AST);
    CrashRecoveryContext::Enable();
    CrashRecoveryContext Guard;
    if (!Guard.RunSafely([&] { Answers = compileAndAnalyze(Loops, Depth); })) {
      Failure = "it crashed, which is a fault in ANT";
      // It may be in any state, so not even its destructor may run.
      BuryPointer(std::move(Analysis));
    }
  }
  if (!Failure.empty())
    for (const SourceLoop *Loop : Loops)
      Answers[Loop] = {failureResult(Failure)};
  return Answers;
}

/// Such words go stale when the function moves.
static bool mentionsLine(const LoopResult &Result) {
  std::string Words = Result.Reason + Result.Cause + Result.Choices +
                      (Result.Witness ? witnessText(*Result.Witness) : "");
  return !Result.History.empty() || StringRef(Words).contains(" at line ");
}

LoopAnswers Runner::analyzeChanged(const LoopList &Loops, Detail Depth) {
  if (!Fingerprints)
    Fingerprints.emplace(Unit, Source);
  LoopAnswers Answers;
  LoopList Changed;
  std::vector<std::pair<uint64_t, ArrayRef<const SourceLoop *>>> Misses;
  for (ArrayRef<const SourceLoop *> Rest = Loops; !Rest.empty();) {
    const clang::FunctionDecl *Function = Rest.front()->Function;
    ArrayRef<const SourceLoop *> Own =
        Rest.take_while([&](auto *Loop) { return Loop->Function == Function; });
    Rest = Rest.drop_front(Own.size());

    hash_code Key = hash_combine(
        Depth == Detail::Unit && !isClosed(Depth)
            ? Fingerprints->ofHistories(rootsOf(Own))
            : Fingerprints->of(Selection(rootsOf(Own), Unit, Depth,
                                         Wanted.IsDeep, extentOf(Depth))),
        hash_combine_range(Wanted.Entries.begin(), Wanted.Entries.end()),
        hash_combine_range(Wanted.Granted.begin(), Wanted.Granted.end()), Spent,
        Wanted.IsDeep, Wanted.Z3Only, isTraced(*Function, Wanted));
    for (const SourceLoop *Loop : Own)
      Key =
          hash_combine(Key, Loop->IsRecursion
                                ? -1
                                : Loop - Unit.bodyInfo(*Function).Loops.data());
    if (std::optional<EditorCache::Entry> Known = Wanted.Cache->find(Key)) {
      ++Counts.Reused;
      for (auto [Loop, Results] : zip(Own, *Known))
        Answers[Loop].assign(Results.begin(), Results.end());
    } else {
      append_range(Changed, Own);
      Misses.emplace_back(Key, Own);
    }
  }

  for (auto &[Loop, Results] : analyzeSafely(Changed, Depth))
    Answers[Loop] = std::move(Results);
  for (auto [Key, Own] : Misses) {
    EditorCache::Entry Results;
    bool Lasting = Failure.empty();
    for (const SourceLoop *Loop : Own) {
      Results.emplace_back(Answers[Loop].begin(), Answers[Loop].end());
      Lasting &=
          Depth == Detail::Screening || none_of(Results.back(), mentionsLine);
    }
    if (Lasting)
      Wanted.Cache->store(Key, std::move(Results));
  }
  return Answers;
}

/// Whether it calls a variadic function of the user's that the unit lacks.
static bool mayPrintElsewhere(const SourceLoop &Loop, UnitIndex &Unit) {
  bool May = false;
  walk(Loop.Statement, [&](const clang::Stmt &S, const clang::Stmt *) {
    const clang::FunctionDecl *Callee = calleeOf(S);
    May |= Callee && Callee->isVariadic() && !Callee->isNoReturn() &&
           !Unit.defines(*Callee) && Callee->getBuiltinID() == 0 &&
           !isInSystemHeader(*Callee);
  });
  return May;
}

/// A logger's body is often too much for the search, and must not hide a hang
/// that the file shows without it.
void Runner::retryWithoutMessages(LoopList Loops, Detail Depth,
                                  LoopAnswers &Answers) {
  erase_if(Loops, [&](const SourceLoop *Loop) {
    auto Found = Answers.find(Loop);
    return Found == Answers.end() || Found->second.size() != 1 ||
           Found->second.front().Outcome != Verdict::Unknown ||
           !mayPrintElsewhere(*Loop, Unit);
  });
  SaveAndRestore Skipping(SkipsMessages, true);
  for (auto &[Loop, Results] : analyzeSafely(Loops, Depth))
    if (!Failure.empty() ||
        (Results.size() == 1 && showsHang(Results.front()) &&
         Results.front().Choices.empty() &&
         !is_contained({Contract::ChosenResults, Contract::Checked},
                       Results.front().Excuse)))
      Answers[Loop] = std::move(Results);
}

LoopAnswers Runner::analyze(const LoopList &Loops, Detail Depth,
                            ArrayRef<std::string> RestsOn) {
  Keys = RestsOn;
  if (Wanted.Cache)
    return analyzeChanged(Loops, Depth);
  LoopAnswers Answers = analyzeSafely(Loops, Depth);
  if (Wanted.Project && Failure.empty())
    retryWithoutMessages(Loops, Depth, Answers);
  return Answers;
}

} // namespace ant::frontend
