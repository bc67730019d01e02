//===- RangeValue.h - A value in all runs at once ---------------*- C++ -*-===//
///
/// \file
/// A value is a range of bits. A pointer is such an offset beside the objects
/// that it may point into, and keeps them when it is cast to an integer.
///
/// No operation relies on the absence of overflow: a result that may break a
/// promise of its instruction may be anything.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_BOUNDS_RANGEVALUE_H
#define ANT_LIB_ANALYSIS_BOUNDS_RANGEVALUE_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/IR/ConstantRange.h"

#include <map>
#include <vector>

namespace llvm {
class Instruction;
class Operator;
} // namespace llvm

namespace ant {

struct RangeValue {
  static RangeValue any(unsigned Width) {
    return {llvm::ConstantRange::getFull(Width)};
  }
  static RangeValue of(const llvm::APInt &Number) {
    return {llvm::ConstantRange(Number)};
  }

  unsigned width() const { return Bits.getBitWidth(); }
  bool isAny() const { return Target == 0 && Bits.isFullSet(); }
  /// Its only value, if it is no address.
  const llvm::APInt *number() const {
    return Target == 0 ? Bits.getSingleElement() : nullptr;
  }
  bool isZero() const { return number() && number()->isZero(); }
  /// Its values as a number.
  llvm::ConstantRange numbers() const {
    return Target == 0 ? Bits : llvm::ConstantRange::getFull(width());
  }
  bool operator==(const RangeValue &Other) const {
    return width() == Other.width() && Bits == Other.Bits &&
           Target == Other.Target && MayBeNull == Other.MayBeNull;
  }

  llvm::ConstantRange Bits;
  /// One of the Targets, or 0 for a number. Used as an address, a number may
  /// lead to any object that the program has let out of its sight.
  unsigned Target = 0;
  /// Beside a Target.
  bool MayBeNull = false;
};

/// How far a merge goes beyond the values that it is given.
struct Widen {
  enum Kind : uint8_t {
    No,
    /// An end that has moved goes on to the next of Stops, or of the type.
    Ends,
    /// What has changed may be anything.
    Fully,
  };
  Kind How = No;
  llvm::ArrayRef<llvm::APInt> Stops{};
};

/// Numbers the sets of objects that pointers lead to.
class Targets {
public:
  unsigned of(unsigned Object) { return intern({Object}); }
  llvm::ArrayRef<unsigned> objects(unsigned Target) const {
    if (Target == 0)
      return {};
    return *Sets[Target - 1];
  }
  /// Makes \p Into hold \p From too. Returns whether it had to change.
  bool merge(RangeValue &Into, const RangeValue &From, const Widen &By = {});

private:
  unsigned intern(std::vector<unsigned> Objects);

  std::map<std::vector<unsigned>, unsigned> Numbers;
  std::vector<const std::vector<unsigned> *> Sets;
};

/// For two numbers, or an address and a number.
RangeValue computeBinary(const llvm::Operator &Operation, const RangeValue &A,
                         const RangeValue &B);
RangeValue computeCast(unsigned Opcode, const RangeValue &From, unsigned Width);
/// An operation on floats, which is known only if its operands are.
RangeValue computeOnFloats(const llvm::Instruction &I,
                           llvm::ArrayRef<llvm::APInt> Operands,
                           unsigned Width);

} // namespace ant

#endif // ANT_LIB_ANALYSIS_BOUNDS_RANGEVALUE_H
