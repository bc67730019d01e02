//===- Case.h - A function's model, facts and names -------------*- C++ -*-===//

#ifndef ANT_LIB_ANALYSIS_CASE_H
#define ANT_LIB_ANALYSIS_CASE_H

#include "Explainer.h"

namespace ant {

/// What all cases about one function, or one region of it, have in common.
struct Matter {
  Program &Code;
  llvm::Function &F;
  SolverContext &Solvers;
  /// See FunctionModel.
  const llvm::Loop *Region;
  std::optional<SourceNames::Index> Names{};
};

/// The terms that one line of inquiry shares.
struct Case {
  explicit Case(Matter &Subject)
      : Subject(Subject),
        Facts(Subject.Code, Subject.F, Terms, Subject.Solvers, Subject.Region),
        Model(Facts.Model) {}

  SourceNames &names() {
    if (!Names)
      Names.emplace(Model, Subject.Names);
    return *Names;
  }
  Explainer explain(const llvm::Loop &L, LoopResult &Result) {
    return {names(), L, Result};
  }

  Matter &Subject;
  TermContext Terms;
  LoopFacts Facts;
  FunctionModel &Model;
  std::optional<SourceNames> Names;
};

} // namespace ant

#endif // ANT_LIB_ANALYSIS_CASE_H
