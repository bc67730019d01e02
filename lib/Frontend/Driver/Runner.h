//===- Runner.h - Runs the analysis on some loops ---------------*- C++ -*-===//

#ifndef ANT_LIB_FRONTEND_DRIVER_RUNNER_H
#define ANT_LIB_FRONTEND_DRIVER_RUNNER_H

#include "Editor/Fingerprint.h"
#include "Matching/Matching.h"

#include "ant/Frontend/Findings.h"

namespace ant::frontend {

using LoopList = std::vector<const SourceLoop *>;

bool isTraced(const clang::FunctionDecl &Function, const Request &Wanted);

/// Loads the analysis when it is first needed, keeps its failures from the
/// host, and in an editor spares it the functions that have not changed.
class Runner {
public:
  Runner(UnitIndex &Unit, const TranslationUnit &Source, const Request &Wanted,
         Effort Spent, Statistics &Counts)
      : Unit(Unit), Source(Source), Wanted(Wanted), Spent(Spent),
        Counts(Counts) {}
  ~Runner();

  /// The loops of one function must be adjacent. \p RestsOn are the keys that a
  /// round of Detail::Unit is to see the bearers of.
  LoopAnswers analyze(const LoopList &Loops, Detail Depth,
                      llvm::ArrayRef<std::string> RestsOn = {});

  /// Empty, or why some loops are `unknown` without having been looked at.
  const std::string &failure() const { return Failure; }

private:
  LoopAnswers analyzeChanged(const LoopList &Loops, Detail Depth);
  LoopAnswers analyzeSafely(const LoopList &Loops, Detail Depth);
  LoopAnswers compileAndAnalyze(const LoopList &Loops, Detail Depth);
  void retryWithoutMessages(LoopList Loops, Detail Depth, LoopAnswers &Answers);
  bool loadAnalysis();
  bool isClosed(Detail Depth) const;
  Extent extentOf(Detail Depth) const;

  UnitIndex &Unit;
  const TranslationUnit &Source;
  const Request &Wanted;
  Effort Spent;
  Statistics &Counts;
  std::unique_ptr<LoopAnalyzer> Analysis;
  std::optional<Fingerprinter> Fingerprints;
  std::string Failure;
  /// Those of the present round.
  llvm::ArrayRef<std::string> Keys;
  /// See ImportRequest::SkipsMessages.
  bool SkipsMessages = false;
};

} // namespace ant::frontend

#endif // ANT_LIB_FRONTEND_DRIVER_RUNNER_H
