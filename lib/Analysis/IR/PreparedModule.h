//===- PreparedModule.h - The private module in SSA form --------*- C++ -*-===//
///
/// \file
/// Brings functions into SSA form and answers questions that span functions.
/// No step here exploits undefined behaviour or the assumption that loops end.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_IR_PREPAREDMODULE_H
#define ANT_LIB_ANALYSIS_IR_PREPAREDMODULE_H

#include "Calls/Callees.h"
#include "IR/ControlFlow.h"
#include "IR/Globals.h"
#include "IR/WriteSummaries.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/IR/InstrTypes.h"
#include "llvm/IR/PassManager.h"

#include <optional>
#include <unordered_map>

namespace ant {

class ProgramState;

class PreparedModule {
public:
  PreparedModule(llvm::Module &M, bool IsDeep);

  /// See AnalysisOptions::IsDeep.
  const bool IsDeep;
  /// Null unless the module holds all the writers in view.
  ProgramState *State = nullptr;

  /// Turns scalar locals into SSA values, and gives each loop one entry edge
  /// and one back edge where it can. Loop headers keep their identity.
  void promote(llvm::Function &F);
  /// Also inlines small callees that have no loops, splits aggregates, and
  /// works out what the other callees write. F does not change after this.
  void inlineAndSimplify(llvm::Function &F);

  template <typename Analysis>
  typename Analysis::Result &get(llvm::Function &F) {
    return Analyses.getResult<Analysis>(F);
  }
  /// For a prepared function.
  ControlFlow &flowOf(llvm::Function &F);
  /// Frees the cached analyses.
  void release() {
    Flows.clear();
    Analyses.clear();
  }

  bool callsSetjmp(const llvm::Function &F);
  /// Whether every cycle is a natural loop with one entry and one back edge,
  /// and nothing jumps back by `longjmp`.
  bool hasSimpleLoops(llvm::Function &F);
  /// The functions that call \p F, unless outsiders can name it. Empty if they
  /// were left out.
  std::optional<std::vector<llvm::Function *>> callersOf(llvm::Function &F);
  Callees &callees() { return AboutCalls; }
  Globals &globals() { return AboutGlobals; }
  WriteSummaries &writes() { return AboutWrites; }

private:
  enum class Stage : uint8_t { Original, Promoted, Inlining, Simplified };
  struct FunctionState {
    Stage Reached = Stage::Original;
    bool Inlinable = false;
    /// It is local, and holds a loop or calls such a function.
    bool LeadsToLoop = false;
    std::optional<bool> HasSimpleLoops, CallsSetjmp;
  };

  bool isInternal(const llvm::Function &F) const;
  void inlineCallees(llvm::Function &F);
  void inferEffects(llvm::Function &F);

  llvm::FunctionAnalysisManager Analyses;
  std::unordered_map<const llvm::Function *, FunctionState> States;
  /// The direct callers of each local function, from before any inlining.
  llvm::DenseMap<const llvm::Function *, std::vector<llvm::Function *>> Callers;
  Callees AboutCalls{[this](llvm::Function &F) { promote(F); }};
  Globals AboutGlobals{*this};
  WriteSummaries AboutWrites{*this};
  std::unordered_map<const llvm::Function *, ControlFlow> Flows;
  unsigned Depth = 0;
};

} // namespace ant

#endif // ANT_LIB_ANALYSIS_IR_PREPAREDMODULE_H
