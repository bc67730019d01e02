//===- RangePlan.h - A function laid out for a run on ranges ----*- C++ -*-===//
///
/// \file
/// Its blocks come in an order in which each loop is one stretch, and each edge
/// but those back to a header leads forwards. Its values are numbered in the
/// same order.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_BOUNDS_RANGEPLAN_H
#define ANT_LIB_ANALYSIS_BOUNDS_RANGEPLAN_H

#include "Bounds/RangeMemory.h"

#include "llvm/Analysis/LoopInfo.h"

namespace ant {

class PreparedModule;

class RangePlan {
public:
  /// The number of a value.
  using Slot = unsigned;

  struct Step {
    const llvm::Instruction *I;
    Slot Result;
    /// The operands. For an address: the base and the indices that vary.
    llvm::SmallVector<Slot, 3> In{};
    /// For an address: the size for each of those indices, and the rest.
    llvm::SmallVector<int64_t, 1> Scales{};
    int64_t Offset = 0;
    /// It works on floats, and IEEE 754 settles its result.
    bool IsExactFloat = false;
    /// It loads a variable that its block does not change afterwards.
    bool IsLastRead = false;
  };
  struct Edge {
    unsigned To = 0;
    /// Each phi of the target, with what it gets.
    llvm::SmallVector<std::pair<Slot, Slot>, 2> Phis;
    /// How many loops it leaves, and their values that are used afterwards.
    unsigned Leaves = 0;
    llvm::SmallVector<Slot, 2> Kept;
    bool GoesBack = false, EntersBody = false;
  };
  struct Block {
    const llvm::BasicBlock *Source = nullptr;
    /// Its phis.
    Slot First = 0, FirstStep = 0;
    /// The last is the terminator.
    std::vector<Step> Steps;
    llvm::SmallVector<Edge, 2> Edges;
    /// It only branches on its one phi, as after `a && b`.
    bool OnlyBranches = false;

    /// Set for a header, with the first block and value behind the loop.
    const llvm::Loop *Heads = nullptr;
    unsigned End = 0;
    Slot EndSlot = 0;
    bool HasTest = false, HasExit = false;
    /// An exit compares one of its phis.
    bool HasCounter = false;
    /// The operands of the loop's exits by `==` and `!=`.
    llvm::SmallVector<Slot, 0> Goals;
  };
  struct Definition {
    /// Null for a phi, a parameter and a constant.
    const Step *Made = nullptr;
    unsigned Block = 0;
    /// The first block at which its loop is over.
    unsigned Until = ~0U;
  };

  /// \p F must be promoted.
  RangePlan(PreparedModule &Code, llvm::Function &F, RangeMemory &Memory);

  /// Empty if some cycle is no natural loop, or the function calls `setjmp`.
  std::vector<Block> Blocks;
  /// By slot. The parameters come first, and the constants last.
  std::vector<RangeValue> Initial;
  std::vector<Definition> Definitions;
  llvm::DenseMap<const llvm::Value *, Slot> Slots;
  const llvm::LoopInfo &Loops;

private:
  using Members =
      llvm::DenseMap<const llvm::Loop *, std::vector<const llvm::BasicBlock *>>;
  void layOut(const llvm::Loop *L, const Members &All);
  Slot slotOf(const llvm::Value &V);
  void addSteps(unsigned Index);
  void addEdges(Block &From);

  RangeMemory &Memory;
  const llvm::DominatorTree &Dominators;
  llvm::DenseMap<const llvm::BasicBlock *, unsigned> Positions;
  llvm::DenseMap<const llvm::Loop *, const llvm::BasicBlock *> Tests;
  llvm::DenseMap<const llvm::Loop *, std::vector<const llvm::Instruction *>>
      UsedAfter;
};

} // namespace ant

#endif // ANT_LIB_ANALYSIS_BOUNDS_RANGEPLAN_H
