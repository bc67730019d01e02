//===- Consumer.h - ANT as a part of a compilation --------------*- C++ -*-===//
///
/// \file
/// Turns a unit's findings into Clang's diagnostics and the JSON report.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_FRONTEND_CONSUMER_H
#define ANT_FRONTEND_CONSUMER_H

#include "ant/Analysis/Assumption.h"
#include "ant/Frontend/LoopAnalyzer.h"
#include "ant/Report/Level.h"

#include <vector>

namespace clang {
class ASTConsumer;
class CompilerInstance;
} // namespace clang

namespace ant {

class EditorCache;

/// What `-fplugin-arg-ant-*` chooses.
struct PluginOptions {
  Level Shown = DefaultLevel;
  bool Remarks = false;
  bool Stats = false;
  /// Warnings stay warnings under `-Werror`.
  bool NoError = false;
  /// Warnings are shown under `-Wno-everything` too.
  bool Warn = false;
  /// Empty if no report is wanted.
  std::string ReportPath;
  /// See AnalysisOptions::IsDeep.
  bool IsDeep = false;
  /// See AnalysisOptions::Z3Only.
  bool Z3Only = false;
  /// See Request::Traced.
  std::string Traced;
  /// See AnalysisOptions.
  std::vector<std::string> Entries{};
  AssumptionSet Granted{};
  /// What `ant-check` passes: where the Receipt goes, whether the unit is to be
  /// exported into it, and the pack and UnitId with which to import.
  std::string ReceiptPath;
  bool Exports = false;
  std::string PackPath;
  uint64_t Home = 0;

  /// Takes one argument, such as `level=pedantic`.
  llvm::Error parse(llvm::StringRef Argument);
};

/// The consumer must come after the compiler's own, so that the output is
/// complete before ANT looks at the AST. With \p Cache it serves an
/// editor: it looks only at the main file, and remembers its results.
std::unique_ptr<clang::ASTConsumer>
createConsumer(clang::CompilerInstance &Compiler, PluginOptions Options,
               AnalyzerFactory MakeAnalyzer, EditorCache *Cache);

} // namespace ant

#endif // ANT_FRONTEND_CONSUMER_H
