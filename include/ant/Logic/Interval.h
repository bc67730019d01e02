//===- Interval.h - Ranges of integers --------------------------*- C++ -*-===//

#ifndef ANT_LOGIC_INTERVAL_H
#define ANT_LOGIC_INTERVAL_H

#include "ant/Algebra/Integer.h"

#include <algorithm>
#include <optional>

namespace ant {

/// The integers from Lo to Hi, both included. A missing end is infinite.
struct Interval {
  std::optional<Integer> Lo, Hi;

  static Interval point(const Integer &Value) { return {Value, Value}; }
  /// The values of a two's complement or an unsigned type.
  static Interval ofType(unsigned Bits, bool Signed) {
    Integer Count = Integer::powerOfTwo(Signed ? Bits - 1 : Bits);
    return {Signed ? -Count : Integer(0), Count - 1};
  }

  bool isBounded() const { return Lo && Hi; }
  bool atLeast(const Integer &Value) const { return Lo && *Lo >= Value; }
  bool atMost(const Integer &Value) const { return Hi && *Hi <= Value; }
  bool contains(const Integer &Value) const {
    return (!Lo || *Lo <= Value) && (!Hi || Value <= *Hi);
  }
  bool contains(const Interval &Other) const {
    return (!Lo || Other.atLeast(*Lo)) && (!Hi || Other.atMost(*Hi));
  }

  Interval hull(const Interval &Other) const {
    Interval Result;
    if (Lo && Other.Lo)
      Result.Lo = std::min(*Lo, *Other.Lo);
    if (Hi && Other.Hi)
      Result.Hi = std::max(*Hi, *Other.Hi);
    return Result;
  }

  /// May be empty, with Lo above Hi.
  Interval meet(const Interval &Other) const {
    Interval Result = *this;
    if (Other.Lo && !atLeast(*Other.Lo))
      Result.Lo = Other.Lo;
    if (Other.Hi && !atMost(*Other.Hi))
      Result.Hi = Other.Hi;
    return Result;
  }
  bool isEmpty() const { return isBounded() && *Lo > *Hi; }
  Integer nearestToZero() const {
    return atLeast(0) ? *Lo : atMost(0) ? *Hi : 0;
  }

  friend Interval operator+(const Interval &A, const Interval &B) {
    Interval Result;
    if (A.Lo && B.Lo)
      Result.Lo = *A.Lo + *B.Lo;
    if (A.Hi && B.Hi)
      Result.Hi = *A.Hi + *B.Hi;
    return Result;
  }

  friend Interval operator*(const Interval &A, const Integer &Factor) {
    if (Factor.isZero())
      return point(0);
    Interval Result;
    if (A.Lo)
      Result.Lo = *A.Lo * Factor;
    if (A.Hi)
      Result.Hi = *A.Hi * Factor;
    if (Factor.sign() < 0)
      std::swap(Result.Lo, Result.Hi);
    return Result;
  }

  friend Interval operator*(const Interval &A, const Interval &B) {
    if (B.isBounded())
      return (A * *B.Lo).hull(A * *B.Hi);
    if (A.isBounded())
      return B * A;
    if (A.atLeast(0) && B.atLeast(0))
      return {*A.Lo * *B.Lo, std::nullopt};
    return {};
  }
};

} // namespace ant

#endif // ANT_LOGIC_INTERVAL_H
