//===- ClangPlugin.cpp - libANTClang.so: the plugin of Clang and clangd ---===//

#include "OpenCore.h"

#include "ant/Frontend/Consumer.h"
#include "ant/Frontend/EditorCache.h"

#include "clang/AST/ASTConsumer.h"
#include "clang/Frontend/CompilerInstance.h"
#include "clang/Frontend/FrontendPluginRegistry.h"
#include "clang/Lex/Preprocessor.h"
#include "llvm/ADT/StringExtras.h"

using namespace ant;
using namespace clang;

namespace {

class Action : public PluginASTAction {
public:
  ActionType getActionType() override { return AddAfterMainAction; }

protected:
  template <typename Range>
  bool parse(const CompilerInstance &Compiler, const Range &Arguments) {
    for (StringRef Argument : Arguments) {
      if (llvm::Error Problem = Options.parse(Argument)) {
        DiagnosticsEngine &Diagnostics = Compiler.getDiagnostics();
        const SourceManager &SM = Compiler.getSourceManager();
        // An editor drops a message that has no place.
        Diagnostics.Report(
            InEditor ? SM.getLocForStartOfFile(SM.getMainFileID())
                     : SourceLocation(),
            Diagnostics.getCustomDiagID(DiagnosticsEngine::Error, "%0"))
            << llvm::toString(std::move(Problem));
        return false;
      }
    }
    return true;
  }

  PluginOptions Options;
  bool InEditor = false;
};

class CompilerAction : public Action {
  bool ParseArgs(const CompilerInstance &Compiler,
                 const std::vector<std::string> &Arguments) override {
    // -fpass-plugin loads the same library, and asks only for the pass.
    bool OnlyPass = Compiler.getFrontendOpts().Plugins.empty() &&
                    !Compiler.getCodeGenOpts().PassPlugins.empty();
    return !OnlyPass && parse(Compiler, Arguments);
  }

  std::unique_ptr<ASTConsumer> CreateASTConsumer(CompilerInstance &Compiler,
                                                 StringRef) override {
    return createConsumer(Compiler, Options, openCore, nullptr);
  }
};

class EditorAction : public Action {
  /// clangd clears the plugins' arguments, but keeps the command line.
  bool ParseArgs(const CompilerInstance &Compiler,
                 const std::vector<std::string> &) override {
    InEditor = true;
    SmallVector<StringRef> Arguments;
    if (const char *FromLauncher = std::getenv("ANT_CLANGD_ARGUMENTS"))
      llvm::SplitString(FromLauncher, Arguments);
    ArrayRef<std::string> Line = Compiler.getCodeGenOpts().CommandLineArgs;
    for (size_t I = 1; I < Line.size(); ++I)
      if (Line[I - 1] == "-plugin-arg-ant")
        Arguments.push_back(Line[I]);
    bool Valid = Compiler.getPreprocessor().TUKind == TU_Prefix ||
                 parse(Compiler, Arguments);
    // The report belongs to the build, whose flags clangd reads.
    Options.ReportPath.clear();
    return Valid;
  }

  std::unique_ptr<ASTConsumer> CreateASTConsumer(CompilerInstance &Compiler,
                                                 StringRef) override {
    // Never destroyed, since clangd's threads may outlive main().
    static EditorCache *const Cache = new EditorCache;
    return createConsumer(Compiler, Options, openCore, Cache);
  }
};

} // namespace

template <typename Kind> static void addToRegistry() {
  static const FrontendPluginRegistry::Add<Kind> Entry(
      "ant", "Finds loops that may never terminate");
}

extern "C" void antRegisterPlugin(bool InEditor) {
  InEditor ? addToRegistry<EditorAction>() : addToRegistry<CompilerAction>();
}
