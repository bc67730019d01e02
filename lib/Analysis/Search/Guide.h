//===- Guide.h - How far each block is from a search's aim ------*- C++ -*-===//
///
/// \file
/// On its way a run heads for the loop, or for a call that leads to it. In the
/// loop it heads for the next round, and in any other function for the way
/// back. Each distance is that of a shortest path through the blocks of one
/// function.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_SEARCH_GUIDE_H
#define ANT_LIB_ANALYSIS_SEARCH_GUIDE_H

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/SetVector.h"

#include <map>
#include <optional>

namespace llvm {
class BasicBlock;
class Function;
class Loop;
} // namespace llvm

namespace ant {

class Machine;

class Guide {
public:
  /// \p Leading are the functions from which calls lead to \p Target.
  Guide(const llvm::Loop &Target, llvm::ArrayRef<llvm::Function *> Leading);

  /// For a block of the function that \p M is in. Nothing if it is a dead end.
  std::optional<unsigned> distance(const Machine &M,
                                   const llvm::BasicBlock &Block);
  bool leadsThere(const llvm::Function &F) const {
    return Leading.contains(&F);
  }

private:
  enum class Aim : uint8_t { Loop, NextRound, Return };
  using Distances = llvm::DenseMap<const llvm::BasicBlock *, unsigned>;
  const Distances &distancesIn(const llvm::Function &F, Aim Towards);

  const llvm::Loop &Target;
  llvm::SetVector<const llvm::Function *> Leading;
  std::map<std::pair<const llvm::Function *, Aim>, Distances> Known;
};

} // namespace ant

#endif // ANT_LIB_ANALYSIS_SEARCH_GUIDE_H
