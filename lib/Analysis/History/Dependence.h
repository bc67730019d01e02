//===- Dependence.h - Which state a hang depends on -------------*- C++ -*-===//
///
/// \file
/// Follows the inputs of a loop's exits back, through the callers that its
/// witness has used, to where they come from. Arguments of a public function
/// and bytes of data are free. What is left is *state*: fields and globals that
/// the program keeps, and the arguments of a function that only the program
/// calls.
///
/// In `while (at < r->size) at += r->bytes[at];` the size is state, if the
/// program sets it anywhere, and the bytes are not.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_HISTORY_DEPENDENCE_H
#define ANT_LIB_ANALYSIS_HISTORY_DEPENDENCE_H

#include "Witness/WitnessRules.h"

#include "llvm/ADT/MapVector.h"

namespace ant {

struct Dependence {
  /// The inputs of the loop's function that are state, and that it can be told
  /// to take as given. One that is a cell comes with its load.
  llvm::MapVector<Term, const llvm::LoadInst *, std::map<Term, unsigned>>
      Inputs;
  /// All loads of state, here or in a caller.
  llvm::SetVector<const llvm::LoadInst *> Loads;
  /// The loads by which the loop reads state from another place in each round.
  llvm::SmallVector<const llvm::LoadInst *, 1> Moving;
  /// For a run: nothing but state and arguments has a say in it, or it has made
  /// up a table or a function that the program provides.
  bool IsDecisive = false;
  /// The outermost function that the witness has run.
  llvm::Function *Top = nullptr;

  /// The loads of the loop's function, by their addresses.
  std::map<Term, const llvm::LoadInst *> ByAddress;

  const llvm::LoadInst *loadAt(Term Address) const {
    auto Found = ByAddress.find(Address);
    return Found == ByAddress.end() ? nullptr : Found->second;
  }
  bool isEmpty() const { return Inputs.empty() && Loads.empty(); }
};

bool readsState(PreparedModule &Code, const llvm::LoadInst &Load);

/// Without the writers in view, all that may be state counts as such.
Dependence dependenceOf(LoopInquiry &Q, const Refutation &Hang);

} // namespace ant

#endif // ANT_LIB_ANALYSIS_HISTORY_DEPENDENCE_H
