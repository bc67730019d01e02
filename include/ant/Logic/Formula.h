//===- Formula.h - And/or trees of linear atoms -----------------*- C++ -*-===//
///
/// \file
/// Sets of points, as plain values that a caller can walk, evaluate and print.
/// Variables are indices. There is no negation node: negation flips the atoms.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LOGIC_FORMULA_H
#define ANT_LOGIC_FORMULA_H

#include "ant/Algebra/Rational.h"

#include <functional>
#include <string>
#include <vector>

namespace ant {

enum class Relation : uint8_t { Greater, GreaterEqual, Equal, NotEqual };

/// Σ Coefficients[i]·xᵢ + Constant, compared with zero.
struct LinearAtom {
  std::vector<Integer> Coefficients;
  Integer Constant;
  Relation Rel = Relation::Greater;

  /// To and from one vector: the coefficients, and then the constant.
  static LinearAtom fromRow(std::vector<Integer> Row, Relation Rel);
  std::vector<Integer> row() const;

  friend bool operator==(const LinearAtom &A, const LinearAtom &B) {
    return A.Rel == B.Rel && A.Constant == B.Constant &&
           A.Coefficients == B.Coefficients;
  }
};

class Formula {
public:
  enum class Kind : uint8_t { False, True, Atom, And, Or };

  explicit Formula(bool Value = false)
      : Tag(Value ? Kind::True : Kind::False) {}
  /// Divides by the common factor; an atom with no variable becomes a constant.
  explicit Formula(LinearAtom Value);
  /// These flatten, and drop constants and repeated operands.
  static Formula all(std::vector<Formula> Operands);
  static Formula any(std::vector<Formula> Operands);
  Formula operator!() const;
  /// The same tree, with each atom replaced.
  Formula map(const std::function<Formula(const LinearAtom &)> &Replace) const;

  Kind kind() const { return Tag; }
  bool isTrue() const { return Tag == Kind::True; }
  bool isFalse() const { return Tag == Kind::False; }
  /// For Kind::Atom.
  const LinearAtom &atom() const { return Leaf; }
  /// For Kind::And and Kind::Or: at least two.
  const std::vector<Formula> &operands() const { return Children; }
  size_t atomCount() const;

  bool holdsAt(const RationalVector &Point) const;

  /// A C expression such as `n <= 0 || 2*x > y + 1`, or else `true` or `false`.
  std::string str(const std::vector<std::string> &Names) const;
  /// An SMT-LIB term over constants of sort Int, or else Real.
  std::string smtlib(const std::vector<std::string> &Names,
                     bool Integers) const;

  friend bool operator==(const Formula &A, const Formula &B) {
    return A.Tag == B.Tag && A.Leaf == B.Leaf && A.Children == B.Children;
  }

private:
  static Formula join(Kind Connective, std::vector<Formula> Operands);

  Kind Tag;
  LinearAtom Leaf;
  std::vector<Formula> Children;
};

/// \p Name as an SMT-LIB symbol, which is the name itself unless it is reserved
/// or has unusual characters.
std::string smtlibSymbol(const std::string &Name);

} // namespace ant

#endif // ANT_LOGIC_FORMULA_H
