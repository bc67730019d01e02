//===- Budget.h - A count of the work that is left --------------*- C++ -*-===//
///
/// \file
/// Callers pay before they compute, by an estimate from the sizes of their
/// operands, so that a huge input is refused and not begun.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_ALGEBRA_BUDGET_H
#define ANT_ALGEBRA_BUDGET_H

#include <algorithm>
#include <cstddef>
#include <cstdint>

namespace ant {

class Budget {
public:
  explicit Budget(uint64_t Work) : Left(Work) {}
  /// A share of what \p Whole has left. Spending it draws on \p Whole too, but
  /// exhausting it does not exhaust \p Whole.
  Budget(Budget &Whole, unsigned Divisor)
      : Left(Whole.Left / Divisor), Parent(&Whole) {}
  Budget(const Budget &) = delete;
  Budget &operator=(const Budget &) = delete;

  bool exhausted() const { return Left == 0; }

  /// False, now and from now on, if less than \p Work is left.
  bool spend(uint64_t Work) {
    if (Work >= Left || (Parent && !Parent->spend(Work))) {
      Left = 0;
      return false;
    }
    Left -= Work;
    return true;
  }

  /// Pays for \p Count products of numbers of the given sizes.
  bool multiply(uint64_t Count, uint64_t BitsA, uint64_t BitsB) {
    if (BitsA + BitsB <= 62)
      return spend(times(Count, 4));
    uint64_t Long = std::max(BitsA, BitsB) / 64 + 1;
    uint64_t Short = std::min(BitsA, BitsB) / 64 + 1;
    // Long multiplication gives way to faster methods.
    if (Short > 32)
      Short = std::min<uint64_t>(32 + Short / 8, 600);
    return spend(times(Count, 30 + Long * (Short + 4)));
  }

  /// Pays for \p Count operations on complex balls.
  bool balls(uint64_t Count, uint64_t Precision) {
    return multiply(times(Count, 5), Precision, Precision);
  }

  /// A product that saturates.
  static uint64_t times(uint64_t A, uint64_t B) {
    uint64_t Product = 0;
    return __builtin_mul_overflow(A, B, &Product) ? UINT64_MAX : Product;
  }

private:
  uint64_t Left;
  Budget *Parent = nullptr;
};

} // namespace ant

#endif // ANT_ALGEBRA_BUDGET_H
