//===- ProjectStep.h - The plugin as a step of ant-check --------*- C++ -*-===//

#ifndef ANT_LIB_FRONTEND_DRIVER_PROJECTSTEP_H
#define ANT_LIB_FRONTEND_DRIVER_PROJECTSTEP_H

#include "Linking/InputLog.h"

#include "ant/Frontend/Consumer.h"
#include "ant/Frontend/Findings.h"
namespace ant::frontend {

/// Exports the unit or opens the project for it, and writes the receipt.
class ProjectStep {
public:
  ProjectStep(clang::CompilerInstance &Compiler, const PluginOptions &Options)
      : Options(Options), Inputs(Compiler) {}

  /// Stands for findLoops(). An export finds them only if none needs IR.
  llvm::Expected<UnitFindings> run(const TranslationUnit &Source,
                                   Request Wanted);

private:
  const PluginOptions &Options;
  InputLog Inputs;
};

} // namespace ant::frontend

#endif // ANT_LIB_FRONTEND_DRIVER_PROJECTSTEP_H
