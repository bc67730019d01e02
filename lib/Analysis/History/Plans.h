//===- Plans.h - Sequences of public calls ----------------------*- C++ -*-===//
///
/// \file
/// A user of the program makes an object, changes it through some setters, and
/// then calls a function that leads to the loop. A plan is one such sequence as
/// a function in IR, whose parameters are all that the user chooses:
///
///   void plan(char *header, unsigned sample) {
///     struct scaler *made = scaler_new();
///     if (made) { scaler_read_header(made, header); scaler_widen(made,
///     sample); }
///   }
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_HISTORY_PLANS_H
#define ANT_LIB_ANALYSIS_HISTORY_PLANS_H

#include "IR/ProgramState.h"

namespace ant {

struct Plan {
  /// Which of the makers of each record is taken. Without any, the user brings
  /// the records.
  std::optional<unsigned> Maker;
  /// The setters, and then the function that leads to the loop.
  std::vector<llvm::Function *> Calls;
};

class Planner {
public:
  /// \p Keys are the state that \p Holder needs.
  Planner(const ProgramState &State, llvm::Function &Holder,
          std::set<std::string> Keys);

  /// At most so many, the simplest first.
  std::vector<Plan> plans(size_t Count) const;
  /// Adds it to the module.
  llvm::Function &build(const Plan &Chosen) const;

  /// The functions from which calls lead to the holder.
  const FunctionSet Leading;
  /// With the pointers that those calls go through, and the records that the
  /// public ones take.
  std::set<std::string> Keys;

private:
  class Builder;
  std::vector<llvm::Function *> makersOf(llvm::StringRef Record) const;
  std::vector<llvm::Function *> settersFor(const llvm::Function &Root) const;

  const ProgramState &State;
  std::vector<llvm::Function *> Roots;
  /// The functions that lead to a store of the state.
  FunctionSet Writing;
  bool HasGlobals = false;
};

} // namespace ant

#endif // ANT_LIB_ANALYSIS_HISTORY_PLANS_H
