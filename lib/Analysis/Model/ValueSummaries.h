//===- ValueSummaries.h - What a function returns and leaves ----*- C++ -*-===//
///
/// \file
/// Gives a callee a model of its own, and reads off it the result, or one cell
/// of memory, at its returns. A small term is kept as it is, with the facts of
/// its loops. A large one becomes a variable with a few bounds. For
///
///   void skip(struct in *in) { do in->at++; while (in->text[in->at] == 32); }
///
/// the cell `in->at` is `at + 1`, where `at` is the loop's variable, and the
/// fact is that this is no less than the cell's value on entry.
///
/// A summary is in the callee's symbols; SummarizedCalls brings it to a caller.
/// The callee's signed inputs are not bounded by their types, since a caller's
/// arithmetic is in the integers.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_MODEL_VALUESUMMARIES_H
#define ANT_LIB_ANALYSIS_MODEL_VALUESUMMARIES_H

#include "Model/LoopFacts.h"
#include "Model/MemoryModel.h"
#include "Model/Obstacles.h"
#include "Support/Budgets.h"

#include "llvm/Support/SaveAndRestore.h"

#include <map>
#include <memory>
#include <optional>
#include <tuple>
#include <vector>

namespace ant {

struct ValueSummary {
  Term Value;
  /// Holds whenever the function returns.
  Term Fact;
  /// Stands for the symbols that have no reason of their own.
  Obstacle Vague;
};

/// The model of one callee.
class CalleeModel {
public:
  CalleeModel(ValueSummaries &All, llvm::Function &F);

  /// These are null if there is nothing to say.
  const ValueSummary *result(bool Signed);
  /// Its cases may speak of result(\p SignedResult).
  const ValueSummary *cell(const MemoryCell &Which, bool SignedResult);
  /// The fixed addresses at which it reads or writes with that type tag.
  const std::vector<Term> &addressesWith(const llvm::MDNode *Tag);
  /// Whether the caller alone settles \p T.
  bool isInput(Term T) const;

  LoopFacts Facts;
  FunctionModel &Model;

private:
  Term atReturns(llvm::function_ref<Term(const llvm::ReturnInst &)> ValueAt);
  Term factsAtReturns(const std::vector<Term> &Seeds);
  Term withoutLargeTests(Term Value);
  Obstacle obstacleIn(Term Value, const Symbol &Like, UnknownReason Otherwise);
  /// \p Old is the cell's value on entry, and null for the result.
  std::optional<ValueSummary> summarize(Term Value, Symbol Like, Term Old,
                                        bool SignedResult);

  ValueSummaries &All;
  std::vector<const llvm::ReturnInst *> Returns;
  /// An entry is empty while it is worked out, which ends a recursion.
  std::map<bool, std::optional<ValueSummary>> Results;
  std::map<std::tuple<Term, unsigned, bool, bool, const llvm::MDNode *, bool>,
           std::optional<ValueSummary>>
      Cells;
  /// The terms that the variables of the summaries stand for.
  TermMap<Term> Definitions;
  TermMap<Term> Tests;
  std::map<const llvm::MDNode *, std::vector<Term>> Addresses;
};

/// The callees of one function, to any depth. They share its terms.
class ValueSummaries {
public:
  ValueSummaries(PreparedModule &Code, TermContext &Terms,
                 SolverContext &Solvers, const budget::SummaryLimits &Limits)
      : Code(Code), Terms(Terms), Solvers(Solvers), Limits(Limits) {}

  /// Null if \p F cannot have a model, is in use, or is beyond the limits.
  CalleeModel *modelOf(llvm::Function &F, const FunctionModel &Caller);
  /// Runs \p Work, which uses that model for \p Caller.
  template <typename Question>
  auto ask(const CalleeModel &Callee, const FunctionModel &Caller,
           Question Work) {
    llvm::SaveAndRestore Deeper(Depth, Depth + Caller.depth());
    if (Active.empty())
      Deadline += Solvers.cost().Work;
    Active.push_back(&Callee.Model.F);
    auto Answer = Work();
    Active.pop_back();
    if (Active.empty())
      Deadline -= Solvers.cost().Work;
    return Answer;
  }
  /// Takes one summary from the budget. False if that is spent.
  bool charge() { return Made++ < Limits.Count && work() > 0; }
  /// What the next step of a summary may spend.
  int64_t work() const {
    return std::min(Limits.Work, Deadline - Solvers.cost().Work);
  }
  /// Gives the next loop a budget of its own.
  void renewBudget() {
    Made = 0;
    Deadline = Limits.TotalWork;
  }

  PreparedModule &Code;
  TermContext &Terms;
  SolverContext &Solvers;
  const budget::SummaryLimits &Limits;

private:
  std::map<const llvm::Function *, std::unique_ptr<CalleeModel>> Models;
  /// The callees in use, and how deep their callers have recursed together.
  std::vector<const llvm::Function *> Active;
  unsigned Depth = 0;
  size_t Made = 0;
  /// The work that is left. While a callee is in use, the solvers' count of
  /// work at which it is spent.
  int64_t Deadline = Limits.TotalWork;
};

} // namespace ant

#endif // ANT_LIB_ANALYSIS_MODEL_VALUESUMMARIES_H
