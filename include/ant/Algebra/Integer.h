//===- Integer.h - Integers of any size -------------------------*- C++ -*-===//
///
/// \file
/// A value type that owns a FLINT integer. Values of up to 62 bits live in the
/// object itself, so copying one costs no allocation.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_ALGEBRA_INTEGER_H
#define ANT_ALGEBRA_INTEGER_H

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace ant {

class Integer {
public:
  Integer() = default;
  Integer(int64_t Value) { // NOLINT(google-explicit-constructor)
    if (Value > -SmallLimit && Value < SmallLimit)
      Word = Value;
    else
      assignLarge(Value);
  }
  Integer(const Integer &Other) {
    if (Other.isSmall())
      Word = Other.Word;
    else
      assignLarge(Other);
  }
  Integer(Integer &&Other) noexcept : Word(std::exchange(Other.Word, 0)) {}
  Integer &operator=(const Integer &Other) {
    if (isSmall() && Other.isSmall())
      Word = Other.Word;
    else
      assignLarge(Other);
    return *this;
  }
  Integer &operator=(Integer &&Other) noexcept {
    std::swap(Word, Other.Word);
    return *this;
  }
  ~Integer() {
    if (!isSmall())
      release();
  }

  /// Reads decimal digits with an optional leading minus sign.
  static std::optional<Integer> parse(std::string_view Text);
  static Integer powerOfTwo(unsigned Exponent);

  /// The value as FLINT's `fmpz *`.
  long *raw() { return &Word; }
  const long *raw() const { return &Word; }

  bool isZero() const { return Word == 0; }
  int sign() const { return compare(*this, 0); }
  /// The number of bits in the absolute value.
  size_t bits() const {
    if (!isSmall())
      return largeBits();
    return Word == 0 ? 0 : 64 - __builtin_clzl(Word < 0 ? -Word : Word);
  }
  /// The exponent of the largest power of two that divides it; 0 for zero.
  size_t trailingZeros() const;
  std::optional<int64_t> toInt64() const;
  std::string str() const;
  size_t hash() const;

  Integer operator-() const { return Integer(0) -= *this; }
  Integer &operator+=(const Integer &Other) {
    return isSmall() && Other.isSmall() ? *this = Word + Other.Word
                                        : addLarge(Other);
  }
  Integer &operator-=(const Integer &Other) {
    return isSmall() && Other.isSmall() ? *this = Word - Other.Word
                                        : subtractLarge(Other);
  }
  Integer &operator*=(const Integer &Other) {
    int64_t Product = 0;
    return isSmall() && Other.isSmall() &&
                   !__builtin_mul_overflow(Word, Other.Word, &Product)
               ? *this = Product
               : multiplyLarge(Other);
  }

  friend Integer operator+(Integer A, const Integer &B) {
    A += B;
    return A;
  }
  friend Integer operator-(Integer A, const Integer &B) {
    A -= B;
    return A;
  }
  friend Integer operator*(Integer A, const Integer &B) {
    A *= B;
    return A;
  }
  /// The bitwise operators see a negative value in two's complement.
  friend Integer operator&(const Integer &A, const Integer &B);
  friend Integer operator|(const Integer &A, const Integer &B);
  friend Integer operator^(const Integer &A, const Integer &B);

  /// Negative, zero or positive as \p A is below, at or above \p B.
  friend int compare(const Integer &A, const Integer &B) {
    if (A.isSmall() && B.isSmall())
      return static_cast<int>(A.Word > B.Word) -
             static_cast<int>(A.Word < B.Word);
    return compareLarge(A, B);
  }
  friend bool operator==(const Integer &A, const Integer &B) {
    return compare(A, B) == 0;
  }
  friend bool operator!=(const Integer &A, const Integer &B) {
    return compare(A, B) != 0;
  }
  friend bool operator<(const Integer &A, const Integer &B) {
    return compare(A, B) < 0;
  }
  friend bool operator<=(const Integer &A, const Integer &B) {
    return compare(A, B) <= 0;
  }
  friend bool operator>(const Integer &A, const Integer &B) {
    return compare(A, B) > 0;
  }
  friend bool operator>=(const Integer &A, const Integer &B) {
    return compare(A, B) >= 0;
  }

private:
  static constexpr long SmallLimit = 1L << 62;

  /// FLINT tags a pointer to a large value with 01 in the top two bits.
  bool isSmall() const { return Word < SmallLimit; }
  void assignLarge(int64_t Value);
  void assignLarge(const Integer &Other);
  void release();
  size_t largeBits() const;
  Integer &addLarge(const Integer &Other);
  Integer &subtractLarge(const Integer &Other);
  Integer &multiplyLarge(const Integer &Other);
  static int compareLarge(const Integer &A, const Integer &B);

  long Word = 0;
};

Integer abs(const Integer &A);
/// Never negative; gcd(0, 0) is 0.
Integer gcd(const Integer &A, const Integer &B);
Integer lcm(const Integer &A, const Integer &B);

/// Divisions. \p B must not be zero.
Integer floorDiv(const Integer &A, const Integer &B);
Integer ceilDiv(const Integer &A, const Integer &B);
Integer truncDiv(const Integer &A, const Integer &B);
/// The remainder of floorDiv, which has the sign of \p B.
Integer floorMod(const Integer &A, const Integer &B);

} // namespace ant

#endif // ANT_ALGEBRA_INTEGER_H
