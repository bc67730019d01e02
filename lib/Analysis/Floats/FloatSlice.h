//===- FloatSlice.h - The part of a loop that decides its exit --*- C++ -*-===//
///
/// \file
/// A slice numbers the values and the cells of memory that the exits depend on,
/// and runs one iteration on a *box*: a range for each of them. A box of single
/// numbers is a concrete state. What the slice cannot compute may be anything,
/// and a branch on it goes both ways.
///
/// In `for (x = 0; x < 1; x += 0.1) sum += f(x)` it holds x, the test and the
/// step. It takes x in [0, inf] to [0.1, 1.1], and finds that x has risen.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_FLOATS_FLOATSLICE_H
#define ANT_LIB_ANALYSIS_FLOATS_FLOATSLICE_H

#include "Floats/FloatRange.h"
#include "Floats/Precision.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/IR/ConstantRange.h"
#include "llvm/IR/Instructions.h"

#include <variant>
#include <vector>

namespace llvm {
class Loop;
} // namespace llvm

namespace ant {

class PreparedModule;

/// What is known of one value of a slice.
struct Bounds { // NOLINT(bugprone-exception-escape): neither range throws
  explicit Bounds(FloatRange Range) : Values(std::move(Range)) {}
  explicit Bounds(llvm::ConstantRange Range) : Values(std::move(Range)) {}
  static Bounds any(const llvm::Type *Ty);
  static Bounds ofBits(const llvm::Type *Ty, const llvm::APInt &Bits);

  bool isReal() const { return Values.index() == 0; }
  const FloatRange &reals() const { return std::get<0>(Values); }
  FloatRange &reals() { return std::get<0>(Values); }
  const llvm::ConstantRange &integers() const { return std::get<1>(Values); }

  bool isEmpty() const;
  bool contains(const Bounds &Other) const;
  void join(const Bounds &Other);
  void meet(const Bounds &Other);
  void widen(const Bounds &Other);

  std::variant<FloatRange, llvm::ConstantRange> Values;
  /// A slot that holds the very same value in this iteration, or -1.
  int Twin = -1;
  /// The variable that it comes from, or -1; and the bits of `order` that it
  /// can have to that variable's value at the start of the iteration.
  int Origin = -1;
  unsigned Trend = order::Ordered;
  /// Set if it is that value plus one number, which is this or rounds to it.
  std::optional<llvm::APFloat> Step;
};
using Box = std::vector<Bounds>;

/// Whether `a * b + c` is rounded once or twice, which is the compiler's
/// choice.
enum class Fusing : uint8_t { Either, Always, Never };

class FloatSlice {
public:
  struct Slot {
    /// For a cell, a load of it.
    const llvm::Value *Source;
    /// Set for a cell, which lies so many bytes behind this pointer.
    const llvm::Value *Base = nullptr;
    int64_t Offset = 0;
    /// The loop is given it, and may or may not change it.
    bool IsGiven = false, IsVariable = false;
    Looseness Loose = Looseness::None;
  };
  struct Round {
    /// Nothing if it cannot go round.
    std::optional<Box> Next;
    /// The ways out that are open, other than an exception from outside.
    unsigned Exits = 0;
  };

  /// Nothing unless a float decides an exit of \p L, which must be simple.
  static std::optional<FloatSlice> of(PreparedModule &Code,
                                      const llvm::Loop &L);

  /// All that can enter the loop, or nothing if none can. With \p Largest, only
  /// where the numbers that the function is given are no larger.
  std::optional<Box> entry(std::optional<unsigned> Largest = std::nullopt);
  /// Takes from \p Work, which may go below zero.
  Round round(Box Start, Fusing Choice, int64_t &Work) const;

  llvm::ArrayRef<Slot> slots() const {
    return llvm::ArrayRef(Slots).take_front(Own);
  }
  bool has(const llvm::Value *V) const {
    return static_cast<size_t>(slotOf(V)) < Own;
  }
  /// For a constant, or a value of the slice.
  Bounds valueOf(const llvm::Value *V, const Box &State) const;

  const llvm::Loop &L;
  /// The comparisons of floats in the loop.
  llvm::SmallVector<const llvm::FCmpInst *, 2> Tests;
  /// The first reason why its arithmetic is not exact.
  Looseness Loose = Looseness::None;
  bool HasFusing = false;
  /// It depends on something that changes in a way that it cannot follow.
  bool HasUnknown = false;

private:
  class Pass;
  /// What a block does to the slots.
  struct Action {
    const llvm::Instruction *At;
    enum Kind : uint8_t { Compute, Load, Store, Clobber } Is;
    int Target, Cell = -1;
  };
  struct Stage {
    const llvm::BasicBlock *Block;
    std::vector<Action> Actions{};
    bool MayStop = false;
  };

  FloatSlice(PreparedModule &Code, const llvm::Loop &L) : L(L), Code(Code) {}
  int slotOf(const llvm::Value *V) const;
  int cellAt(const llvm::Value *Pointer, const llvm::Type *Ty) const;
  void include(const llvm::Value *V);
  void includeTestOf(const llvm::BasicBlock &Block);
  void includeBranchesTo(const llvm::BasicBlock &Block, bool OfPhi);
  bool includeCell(const llvm::LoadInst &Load);
  void includeStores(int Cell, llvm::ArrayRef<Stage> Stages);
  /// Follows the operands of the slots from \p First on. False if too many.
  bool complete(size_t First, llvm::ArrayRef<Stage> Stages);
  bool bearsOnSlots(const llvm::Value *Condition) const;
  bool mayWrite(const llvm::Instruction &I, int Cell) const;
  void plan(std::vector<Stage> &Stages);
  void planWay();

  PreparedModule &Code;
  std::vector<Slot> Slots;
  /// The loop needs the first so many. The rest are for the way to it.
  size_t Own = 0;
  llvm::DenseMap<const llvm::Value *, int> Numbers;
  llvm::SmallVector<int, 4> Cells;
  std::vector<Stage> Body, Way;
  bool HasWay = false;
};

/// Whether a slice can compute it from its operands.
bool isComputable(const llvm::Instruction &I);

} // namespace ant

#endif // ANT_LIB_ANALYSIS_FLOATS_FLOATSLICE_H
