//===- Checks.cpp - libANTTidyChecks.so: a clang-tidy check for each tag --===//

#include "OpenCore.h"

#include "ant/Analysis/Compat.h"
#include "ant/Frontend/Findings.h"
#include "ant/Report/Wording.h"

#include "clang-tidy/ClangTidyCheck.h"
#include "clang-tidy/ClangTidyModule.h"
#include "clang/Frontend/CompilerInstance.h"
#include "clang/Frontend/FrontendPluginRegistry.h"
#include "clang/Lex/PreprocessorOptions.h"
#include ANT_TIDY_REGISTRY_HEADER
#include "ant/Analysis/EntryList.h"
#include "ant/Frontend/Notes.h"

#include <set>

using namespace ant;
using namespace clang;
using namespace clang::tidy;

/// A check cannot see the code generator's options, but it can see the
/// preprocessor's. This entry among them stands for `-fno-strict-aliasing`.
static std::pair<std::string, bool> relaxedAliasingMark() {
  return {"__ant_strict_aliasing", /*IsUndef=*/true};
}

static StringRef setting(const ClangTidyContext &Context, StringRef Name) {
  const ClangTidyOptions::OptionMap &All = Context.getOptions().CheckOptions;
  auto Found = All.find(Name);
  return Found == All.end() ? StringRef() : StringRef(Found->getValue().Value);
}

namespace {

class MarkAliasing : public PluginASTAction {
  ActionType getActionType() override { return AddAfterMainAction; }

  bool ParseArgs(const CompilerInstance &,
                 const std::vector<std::string> &) override {
    return true;
  }

  std::unique_ptr<ASTConsumer> CreateASTConsumer(CompilerInstance &Compiler,
                                                 StringRef) override {
    if (Compiler.getCodeGenOpts().RelaxedAliasing)
      Compiler.getPreprocessorOpts().Macros.push_back(relaxedAliasingMark());
    return std::make_unique<ASTConsumer>();
  }
};

/// One analysis of a unit, for all the checks that are on.
class SharedAnalysis {
public:
  void want(Tag Kind) { Shown = std::max(Shown, levelOf(Kind)); }

  void goDeep() { IsDeep = true; }
  void useZ3() { Z3Only = true; }
  void trace(StringRef Function) { Traced = Function; }

  std::vector<std::string> Entries;
  AssumptionSet Granted;

  const UnitFindings &findings(ASTContext &AST, Preprocessor &PP) {
    if (Found)
      return *Found;
    if (AST.getDiagnostics().hasUncompilableErrorOccurred())
      return Found.emplace();
    Request Wanted;
    Wanted.Shown = Shown;
    Wanted.IsDeep = IsDeep;
    Wanted.Z3Only = Z3Only;
    Wanted.Traced = Traced;
    Wanted.Entries = Entries;
    Wanted.Granted = Granted;
    Wanted.MakeAnalyzer = openCore;
    bool Strict = !llvm::is_contained(PP.getPreprocessorOpts().Macros,
                                      relaxedAliasingMark());
    Found = findLoops({AST, PP, Strict}, Wanted);
    llvm::errs() << Found->Trace;
    if (!Found->Failure.empty())
      llvm::errs() << "warning: " << failureText(*Found) << '\n';
    return *Found;
  }

  /// Several repairs may need one `#include`, and --fix would add it for each.
  bool isFirstEditAt(const FixItHint &Edit) {
    return Edited.insert({Edit.RemoveRange.getBegin(), Edit.CodeToInsert})
        .second;
  }

private:
  std::set<std::pair<SourceLocation, std::string>> Edited;
  Level Shown = Level::Certain;
  bool IsDeep = false, Z3Only = false;
  std::string Traced;
  std::optional<UnitFindings> Found;
};

class TagCheck : public ClangTidyCheck {
public:
  TagCheck(StringRef Name, ClangTidyContext *Context, Tag Kind,
           std::shared_ptr<SharedAnalysis> Analysis)
      : ClangTidyCheck(Name, Context), Kind(Kind),
        Analysis(std::move(Analysis)),
        LineFilter(Context->getGlobalOptions().LineFilter) {
    this->Analysis->want(Kind);
    // The checks share one analysis, so they share its settings.
    this->Analysis->trace(setting(*Context, "ant.Trace"));
    StringRef Budgets = setting(*Context, "ant.Effort");
    if (Budgets == "deep")
      this->Analysis->goDeep();
    else if (!Budgets.empty() && Budgets != "build")
      configurationDiag(
          "invalid value '%0' for option 'ant.Effort'; use build or deep")
          << Budgets;
    StringRef Solver = setting(*Context, "ant.Solver");
    if (Solver == "z3")
      this->Analysis->useZ3();
    else if (!Solver.empty())
      configurationDiag("invalid value '%0' for option 'ant.Solver'; use z3")
          << Solver;
    this->Analysis->Entries.clear();
    if (StringRef List = setting(*Context, "ant.Entry");
        !List.empty() && !addEntries(List, this->Analysis->Entries))
      configurationDiag("invalid value '%0' for option 'ant.Entry'; use "
                        "functions with commas between them")
          << List;
    StringRef Assumed = setting(*Context, "ant.Assume");
    if (std::optional<AssumptionSet> Named = parseAssumptions(Assumed))
      this->Analysis->Granted = *Named;
    else if (!Assumed.empty())
      configurationDiag("invalid value '%0' for option 'ant.Assume'; use %1")
          << Assumed << AssumptionChoices;
  }

  void registerPPCallbacks(const SourceManager &, Preprocessor *Unit,
                           Preprocessor *) override {
    PP = Unit;
  }

  void registerMatchers(ast_matchers::MatchFinder *Finder) override {
    Finder->addMatcher(ast_matchers::translationUnitDecl(), this);
  }

  void check(const ast_matchers::MatchFinder::MatchResult &Match) override {
    for (const LocatedFinding &Loop :
         Analysis->findings(*Match.Context, *PP).Loops)
      if (tagOf(Loop.Record) == Kind)
        diagnose(Loop, *Match.SourceManager);
  }

private:
  /// A warning that --line-filter drops may not take the shared `#include`.
  bool passesLineFilter(const SourcePlace &Place) const {
    for (const FileFilter &File : LineFilter)
      if (StringRef(Place.File).ends_with(File.Name))
        return File.LineRanges.empty() ||
               llvm::any_of(File.LineRanges, [&](FileFilter::LineRange Lines) {
                 return Lines.first <= Place.Line && Place.Line <= Lines.second;
               });
    return LineFilter.empty();
  }

  void diagnose(const LocatedFinding &Loop, SourceManager &SM) {
    {
      // --fix applies what the warning carries, so it gets the best repair.
      DiagnosticBuilder Warning = diag(Loop.Keyword, "%0");
      Warning << warningText(Loop.Record);
      if (Loop.Condition.isValid())
        Warning << Loop.Condition;
      if (!Loop.Edits.empty() && passesLineFilter(Loop.Record.Result.Place))
        for (const FixItHint &Edit : Loop.Edits.front())
          if (Analysis->isFirstEditAt(Edit))
            Warning << Edit;
    }
    for (const LocatedNote &Next : locatedNotesOf(Loop, SM))
      diag(Next.Place, "%0", DiagnosticIDs::Note) << Next.Words.Text;
  }

  Tag Kind;
  std::shared_ptr<SharedAnalysis> Analysis;
  std::vector<FileFilter> LineFilter;
  Preprocessor *PP = nullptr;
};

class TagModule : public ClangTidyModule {
  void addCheckFactories(ClangTidyCheckFactories &Factories) override {
    // The checks of one unit live together, and die before the next unit's.
    auto Current = std::make_shared<std::weak_ptr<SharedAnalysis>>();
    for (const TagInfo &Info : allTags())
      Factories.registerCheckFactory(
          Info.Name,
          [Current, Kind = Info.Id](StringRef Name, ClangTidyContext *Context) {
            std::shared_ptr<SharedAnalysis> Analysis = Current->lock();
            if (!Analysis)
              *Current = Analysis = std::make_shared<SharedAnalysis>();
            return std::make_unique<TagCheck>(Name, Context, Kind, Analysis);
          });
  }
};

} // namespace

extern "C" void antRegisterChecks() {
  static const ClangTidyModuleRegistry::Add<TagModule> Checks(
      "ant-module", "Finds loops that may never terminate");
  static const FrontendPluginRegistry::Add<MarkAliasing> Aliasing(
      "ant-aliasing", "Tells ANT's checks about -fno-strict-aliasing");
}
