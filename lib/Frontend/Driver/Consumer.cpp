//===- Consumer.cpp - ANT as a part of a compilation ----------------------===//

#include "ant/Frontend/Consumer.h"

#include "Diagnostics/SourceFiles.h"
#include "Driver/ProjectStep.h"
#include "Editor/Preamble.h"

#include "Editor/ClangdConfig.h"
#include "ant/Frontend/Findings.h"
#include "ant/Frontend/Notes.h"
#include "ant/Report/Files.h"
#include "ant/Report/JSONReport.h"
#include "ant/Report/Wording.h"

#include "clang/AST/ASTConsumer.h"
#include "clang/AST/ASTContext.h"
#include "clang/Frontend/CompilerInstance.h"
#include "clang/Lex/Preprocessor.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/TimeProfiler.h"

using namespace clang;

namespace ant {

namespace {

class Consumer : public ASTConsumer {
public:
  Consumer(CompilerInstance &Compiler, PluginOptions Options,
           AnalyzerFactory MakeAnalyzer, EditorCache *Cache)
      : Compiler(Compiler), Diagnostics(Compiler.getDiagnostics()),
        Options(std::move(Options)) {
    Wanted.Shown = this->Options.Shown;
    Wanted.EveryLoop =
        this->Options.Remarks || !this->Options.ReportPath.empty();
    Wanted.MainFileOnly = Cache != nullptr;
    Wanted.MakeAnalyzer = MakeAnalyzer;
    Wanted.Cache = Cache;
    Wanted.Traced = this->Options.Traced;
    Wanted.IsDeep = this->Options.IsDeep;
    Wanted.Z3Only = this->Options.Z3Only;
    Wanted.Entries = this->Options.Entries;
    Wanted.Granted = this->Options.Granted;
    Wanted.ExitsSoon = Compiler.getFrontendOpts().DisableFree;
    if (!Cache && !this->Options.ReceiptPath.empty())
      Step.emplace(Compiler, this->Options);
  }

  bool HandleTopLevelDecl(DeclGroupRef Group) override {
    if (Wanted.MainFileOnly)
      llvm::copy_if(Group, std::back_inserter(Parsed), [](const Decl *D) {
        return isa<FunctionDecl, VarDecl>(D);
      });
    return true;
  }

  void HandleTranslationUnit(ASTContext &AST) override {
    if (!isWholeProgramText())
      return;
    if (Wanted.MainFileOnly)
      Suppressed = frontend::suppressedTags(mainFilePath());
    if (isSilenced() && !Wanted.EveryLoop && Wanted.Traced.empty())
      return;
    if (Diagnostics.hasUncompilableErrorOccurred()) {
      if (Wanted.EveryLoop)
        say(DiagnosticsEngine::Remark, {},
            "ANT: no loop was analysed, since the file does not compile");
      return;
    }
    TranslationUnit Source{AST, Compiler.getPreprocessor(),
                           !Compiler.getCodeGenOpts().RelaxedAliasing, Parsed};
    UnitFindings Found;
    if (!Step)
      Found = findLoops(Source, Wanted);
    else if (llvm::Error Problem = Step->run(Source, Wanted).moveInto(Found))
      return say(DiagnosticsEngine::Error, {},
                 "ANT: " + llvm::toString(std::move(Problem)));
    llvm::TimeTraceScope Timer("ANT report");
    llvm::errs() << Found.Trace;
    // Our own failure must not fail the build, whatever -Werror says.
    if (!Found.Failure.empty())
      say(DiagnosticsEngine::Remark, {}, failureText(Found));
    for (const LocatedFinding &Loop : Found.Loops)
      diagnose(Loop);
    if (!Options.ReportPath.empty())
      writeReport(Found);
    if (Options.Stats)
      printStatistics(Found.Counts);
  }

  /// An editor skips the bodies in headers, but `size()` and its like are
  /// needed.
  bool shouldSkipFunctionBody(Decl *D) override {
    const FunctionDecl *Function = D->getAsFunction();
    return !Wanted.MainFileOnly || !Function ||
           !frontend::isWorthKeeping(*Function);
  }

private:
  /// A precompiled header's loops are reported by the units that use it, and a
  /// device's by the host's compilation.
  bool isWholeProgramText() const {
    const LangOptions &Language = Compiler.getLangOpts();
    return Compiler.getPreprocessor().TUKind == TU_Complete &&
           !Compiler.getFrontendOpts().BuildingImplicitModule &&
           !Language.CUDAIsDevice && !Language.OpenMPIsTargetDevice &&
           !Language.SYCLIsDevice;
  }

  /// As for Clang's own warnings, a later `-Weverything` does not undo
  /// `-Wno-everything`.
  bool isSilenced() const {
    auto IsHidden = [&](const TagInfo &Info) {
      return Info.ShownFrom > Options.Shown || Suppressed.count(Info.Id);
    };
    return Diagnostics.getIgnoreAllWarnings() ||
           llvm::all_of(allTags(), IsHidden) ||
           (!Options.Warn &&
            llvm::is_contained(Compiler.getDiagnosticOpts().Warnings,
                               "no-everything"));
  }

  void say(DiagnosticsEngine::Level Severity, SourceLocation Place,
           StringRef Text, SourceRange Underlined = {},
           ArrayRef<FixItHint> Edits = {}) {
    DiagnosticBuilder Message =
        Diagnostics.Report(Place, Diagnostics.getCustomDiagID(Severity, "%0"));
    Message << Text << Edits;
    if (Underlined.isValid())
      Message << Underlined;
  }

  void diagnose(const LocatedFinding &Loop) {
    const Finding &F = Loop.Record;
    SourceLocation Place = Compiler.getSourceManager().getFileLoc(Loop.Keyword);
    if (Options.Remarks)
      say(DiagnosticsEngine::Remark, Place, remarkText(F));
    // A custom diagnostic heeds none of the flags about warnings by itself.
    std::optional<Tag> Kind = tagOf(F);
    if (!isWarning(F, Options.Shown) || isSilenced() ||
        (Kind && Suppressed.count(*Kind)))
      return;
    std::string Text = taggedWarningText(F);
    std::vector<LocatedNote> Notes;
    // Some editors hide notes, and others list each as a problem of its own.
    // Only a note can lead to another place, though.
    for (LocatedNote &Next : locatedNotesOf(Loop, Compiler.getSourceManager()))
      if (Wanted.MainFileOnly && Next.Place == Place)
        Text += "\n" + Next.Words.Text;
      else
        Notes.push_back(std::move(Next));
    say(Diagnostics.getWarningsAsErrors() && !Options.NoError
            ? DiagnosticsEngine::Error
            : DiagnosticsEngine::Warning,
        Loop.Keyword, Text, Loop.Condition);
    for (const LocatedNote &Next : Notes)
      say(DiagnosticsEngine::Note, Next.Place, Next.Words.Text);
    for (auto [Repair, Edits] : llvm::zip(F.Fixes, Loop.Edits))
      say(DiagnosticsEngine::Note, Edits.back().RemoveRange.getBegin(),
          Repair.Description, {}, Edits);
  }

  StringRef mainFileName() const {
    const SourceManager &SM = Compiler.getSourceManager();
    // Under `-save-temps`, the line markers name the source.
    if (frontend::isPreprocessed(SM.getMainFileID(), SM))
      return SM.getPresumedLoc(SM.getLocForEndOfFile(SM.getMainFileID()))
          .getFilename();
    return SM.getBufferName(SM.getLocForStartOfFile(SM.getMainFileID()));
  }

  std::string mainFilePath() const {
    return resolvePath(workingDirectory(Compiler.getSourceManager()),
                       mainFileName());
  }

  void printStatistics(const Statistics &Counts) const {
    llvm::errs() << llvm::formatv("ANT: {0}: loops: {1}, without IR: {2}; "
                                  "functions screened: {3}, analysed: {4}, "
                                  "reused: {5}\n",
                                  mainFileName(), Counts.Loops, Counts.Settled,
                                  Counts.Screened, Counts.Analysed,
                                  Counts.Reused)
                        .str();
  }

  void writeReport(UnitFindings &Found) {
    std::vector<Finding> Records;
    Records.reserve(Found.Loops.size());
    for (LocatedFinding &Loop : Found.Loops)
      Records.push_back(std::move(Loop.Record));
    if (llvm::Error Problem =
            updateJSONReport(Options.ReportPath, mainFilePath(), Records))
      say(DiagnosticsEngine::Error, {},
          "ANT: " + llvm::toString(std::move(Problem)));
  }

  CompilerInstance &Compiler;
  DiagnosticsEngine &Diagnostics;
  PluginOptions Options;
  Request Wanted;
  std::optional<frontend::ProjectStep> Step;
  std::vector<const Decl *> Parsed;
  std::set<Tag> Suppressed;
};

} // namespace

std::unique_ptr<ASTConsumer> createConsumer(CompilerInstance &Compiler,
                                            PluginOptions Options,
                                            AnalyzerFactory MakeAnalyzer,
                                            EditorCache *Cache) {
  return std::make_unique<Consumer>(Compiler, std::move(Options), MakeAnalyzer,
                                    Cache);
}

} // namespace ant
