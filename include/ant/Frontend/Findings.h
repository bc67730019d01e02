//===- Findings.h - The findings of a translation unit ----------*- C++ -*-===//
///
/// \file
/// What every host calls once Clang has parsed a file.
///
/// Loops that are plainly counted are settled on the AST. The functions that
/// hold the others are compiled to private IR, which depends on neither `-O`
/// nor `-g`, and the analysis's results are matched back to the source.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_FRONTEND_FINDINGS_H
#define ANT_FRONTEND_FINDINGS_H

#include "ant/Frontend/LoopAnalyzer.h"
#include "ant/Frontend/TranslationUnit.h"

namespace ant {

class EditorCache;
class ProjectIndex;

struct Request {
  /// The highest level whose warnings are wanted.
  Level Shown = DefaultLevel;
  /// Also give a finding for each loop that gets no warning.
  bool EveryLoop = false;
  /// Leave out the loops of headers, as an editor does.
  bool MainFileOnly = false;
  AnalyzerFactory MakeAnalyzer = nullptr;
  /// If set, unchanged functions are not analysed again.
  EditorCache *Cache = nullptr;
  /// The process ends after this unit, so memory need not be freed.
  bool ExitsSoon = false;
  /// See AnalysisOptions::IsDeep.
  bool IsDeep = false;
  /// See AnalysisOptions::Z3Only.
  bool Z3Only = false;
  /// The plain or qualified name of the function whose loops are traced, or
  /// empty. With one, every loop is given the effort of a proof.
  std::string Traced{};
  /// See AnalysisOptions::Entries.
  std::vector<std::string> Entries{};
  /// See AnalysisOptions::Granted.
  AssumptionSet Granted{};
  /// If set, code is imported from the project's other units.
  ProjectIndex *Project = nullptr;
  /// The UnitId of this one.
  uint64_t Home = 0;
};

/// Where the work went.
struct Statistics {
  /// A template's loops count once for each instantiation.
  unsigned Loops = 0;
  /// The loops that needed no IR.
  unsigned Settled = 0;
  /// Functions: those that were searched for hangs, those that were analysed in
  /// full, and those for which either was known from an earlier parse.
  unsigned Screened = 0, Analysed = 0, Reused = 0;
};

struct UnitFindings {
  /// One for each loop in the source, in source order.
  std::vector<LocatedFinding> Loops;
  /// Empty, or why the analysis could not run. Its loops are then `unknown`.
  std::string Failure;
  Statistics Counts;
  /// Lines for standard error, if Request::Traced asks for them.
  std::string Trace{};
};

UnitFindings findLoops(const TranslationUnit &Unit, const Request &Wanted);

/// The message for UnitFindings::Failure.
std::string failureText(const UnitFindings &Found);

} // namespace ant

#endif // ANT_FRONTEND_FINDINGS_H
