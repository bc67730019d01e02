//===- Core.cpp - libANTCore.so: the analysis and all below it ------------===//

#include "ant/Analysis/Compat.h"
#include "ant/Analysis/Passes.h"
#include "ant/Frontend/LoopAnalyzer.h"

using namespace ant;

namespace {

class LinkedAnalyzer : public LoopAnalyzer {
public:
  std::vector<LoopResult> analyze(llvm::Module &Private,
                                  const AnalysisOptions &Options) override {
    return Analysis.analyze(Private, Options);
  }

private:
  Analyzer Analysis;
};

} // namespace

extern "C" LoopAnalyzer *antCreateAnalyzer() { return new LinkedAnalyzer; }

extern "C" llvm::PassPluginLibraryInfo llvmGetPassPluginInfo() {
  return {LLVM_PLUGIN_API_VERSION, "ANT", ANT_VERSION, registerPasses};
}
