//===- AffineLoop.h - The loops that the engine decides ---------*- C++ -*-===//
///
/// \file
/// `while (Fx > b) x := Ax + c`, where each guard may also be weak.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_ENGINE_AFFINELOOP_H
#define ANT_ENGINE_AFFINELOOP_H

#include "ant/Algebra/Rational.h"

namespace ant {

/// Over Domain::Nat the loop also exits when a variable becomes negative.
enum class Domain : uint8_t { Int, Nat, Rat, Real };

/// `int`, `nat`, `rat` or `real`.
const char *domainName(Domain D);
std::optional<Domain> parseDomain(std::string_view Name);
inline bool isDiscrete(Domain D) {
  return D == Domain::Int || D == Domain::Nat;
}

/// F·x > B, or F·x ≥ B if it is not strict.
struct Guard {
  RationalVector F;
  Rational B;
  bool Strict = true;
};

/// x[Variable] := Coefficients·x + Constant.
struct Assignment {
  size_t Variable = 0;
  RationalVector Coefficients;
  Rational Constant;
};

struct AffineLoop {
  /// By rows.
  std::vector<RationalVector> A;
  RationalVector C;
  std::vector<Guard> Guards;
  Domain Over = Domain::Int;
  /// One for each variable, or empty for `x1`…`xn`.
  std::vector<std::string> Names;

  /// A loop with no guard whose body changes nothing.
  static AffineLoop identity(size_t Variables, Domain Over = Domain::Int);
  /// Appends one statement to the body. Its assignments are simultaneous, and
  /// read what the earlier statements left.
  void append(const std::vector<Assignment> &Statement);

  size_t size() const { return A.size(); }
  std::vector<std::string> names() const;

  /// What is wrong with the loop, as a sentence: a shape that does not fit, or
  /// an update that leaves the domain.
  std::optional<std::string> validate() const;
  /// The same for a point: its length, or a coordinate outside the domain.
  std::optional<std::string> validate(const RationalVector &Point) const;

  bool guardHolds(const RationalVector &Point) const;
  RationalVector step(const RationalVector &Point) const;
};

} // namespace ant

#endif // ANT_ENGINE_AFFINELOOP_H
