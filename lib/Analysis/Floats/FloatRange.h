//===- FloatRange.h - Intervals of IEEE values ------------------*- C++ -*-===//
///
/// \file
/// Rounding never swaps two numbers, so an operation on the ends of its
/// operands gives the ends of its results, rounding included. A range of one
/// number computes just what the processor does. -0 lies below +0.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_FLOATS_FLOATRANGE_H
#define ANT_LIB_ANALYSIS_FLOATS_FLOATRANGE_H

#include "llvm/ADT/APFloat.h"
#include "llvm/IR/InstrTypes.h"

namespace ant {

/// How two values compare, in the bits that `fcmp` uses for its predicates.
namespace order {
inline constexpr unsigned Equal = 1, Above = 2, Below = 4, Unordered = 8;
inline constexpr unsigned Ordered = Equal | Above | Below;
} // namespace order

struct FloatRange {
  explicit FloatRange(const llvm::APFloat &Only)
      : Lo(Only), Hi(Only), HasNumbers(!Only.isNaN()), HasNaN(Only.isNaN()) {}
  static FloatRange any(const llvm::fltSemantics &Format);
  static FloatRange none(const llvm::fltSemantics &Format);

  const llvm::fltSemantics &format() const { return Lo.getSemantics(); }
  bool isEmpty() const { return !HasNumbers && !HasNaN; }
  /// Whether it is one number.
  bool isPoint() const {
    return HasNumbers && !HasNaN && Lo.bitwiseIsEqual(Hi);
  }
  bool hasZero() const;
  bool hasInfinity() const {
    return HasNumbers && (Lo.isInfinity() || Hi.isInfinity());
  }
  bool contains(const FloatRange &Other) const;

  void add(const llvm::APFloat &X);
  void join(const FloatRange &Other);
  void meet(const FloatRange &Other);
  /// Joins, and moves an end that gives way as far as its sign allows.
  void widen(const FloatRange &Other);
  /// Adds the zero that a subnormal end may be taken for.
  void allowFlushing();

  FloatRange negated() const;
  FloatRange magnitude() const;
  /// With \p IsLoose here and below, the result may be rounded either way, or
  /// not at all.
  FloatRange converted(const llvm::fltSemantics &To, bool IsLoose) const;
  /// The values of a narrower format that lie in it.
  FloatRange within(const llvm::fltSemantics &To) const;

  /// Meaningless unless HasNumbers.
  llvm::APFloat Lo, Hi;
  bool HasNumbers, HasNaN;
};

/// For a sum, a product or a quotient.
FloatRange combine(unsigned Opcode, const FloatRange &A, const FloatRange &B,
                   bool IsLoose);
/// A * B + C with one rounding.
FloatRange fuse(const FloatRange &A, const FloatRange &B, const FloatRange &C);

/// The bits of `order` that a value of \p A can have to one of \p B.
unsigned ordersOf(const FloatRange &A, const FloatRange &B);
/// The part of \p A that can have one of \p Orders to a value of \p B.
FloatRange keepOrders(FloatRange A, unsigned Orders, const FloatRange &B);

/// The orders that a sum or a product can have to its operand in \p X, if it is
/// a number. The order still holds once it is rounded to \p Kept, a format no
/// wider than that of \p X.
unsigned trendOfSum(const FloatRange &X, const FloatRange &Step,
                    const llvm::fltSemantics &Kept, bool IsLoose);
unsigned trendOfScaling(unsigned Opcode, const FloatRange &X,
                        const FloatRange &By, const llvm::fltSemantics &Kept);

} // namespace ant

#endif // ANT_LIB_ANALYSIS_FLOATS_FLOATRANGE_H
