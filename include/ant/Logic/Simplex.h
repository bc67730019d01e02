//===- Simplex.h - Exact linear feasibility ---------------------*- C++ -*-===//
///
/// \file
/// The simplex of Dutertre and de Moura (CAV 2006), without fractions.
///
/// Every constraint is an integer bound on a variable; a *sum* is a variable
/// that a row defines. The rows express the *basic* variables by the others.
/// Those others only ever sit at zero or at a bound, so they are integers, and
/// each basic variable is an integer divided by its row's denominator. A sum
/// without bounds constrains nothing, so it has a row only while that is free.
///
///   unsigned X = S.addVariable(), Y = S.addVariable();
///   S.setLower(S.addSum({{X, 2}, {Y, 1}}), 3);  // 2x + y >= 3
///   S.setUpper(Y, 0);
///   S.check(Work);                              // Sat, with x = 3/2.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LOGIC_SIMPLEX_H
#define ANT_LOGIC_SIMPLEX_H

#include "ant/Algebra/Integer.h"

#include <bitset>
#include <vector>

namespace ant {

enum class Answer : uint8_t { Sat, Unsat, OutOfBudget };

/// Coefficients by variable, in ascending order of the variables.
using SparseRow = std::vector<std::pair<unsigned, Integer>>;

class Simplex {
public:
  /// The caller's name for a bound, which comes back in conflict().
  using Reason = int;
  static constexpr Reason NoReason = -1;

  void reserve(size_t Variables);
  unsigned addVariable();
  unsigned addSum(const SparseRow &Sum);

  /// These return false, and leave a conflict, if the bounds cross.
  bool setLower(unsigned Var, const Integer &Value, Reason Why = NoReason);
  bool setUpper(unsigned Var, const Integer &Value, Reason Why = NoReason);

  /// Undoes the bounds that were set since mark() returned \p Mark.
  size_t mark() const { return Trail.size(); }
  void backtrack(size_t Mark);

  /// Looks for a rational solution, and takes its cost from \p Work.
  Answer check(int64_t &Work);
  /// Returns false, and leaves a conflict, if a row has no integer solution
  /// with the variables that the bounds fix.
  bool checkDivisibility();
  /// Bounds that cannot all hold.
  const std::vector<Reason> &conflict() const { return Conflict; }

  /// The current value of a variable that is no sum; the denominator is
  /// positive.
  const Integer &numerator(unsigned Var) const { return Vars[Var].Value; }
  Integer denominator(unsigned Var) const;
  /// The value, rounded towards zero.
  Integer truncated(unsigned Var) const;

private:
  struct Bound {
    std::optional<Integer> Value;
    Reason Why = NoReason;
  };
  struct Variable {
    Bound Lower, Upper;
    /// For a basic variable, its value times the row's denominator.
    Integer Value;
    int Row = -1;
    /// For a sum, its summands in Sums.
    unsigned First = 0, Last = 0;
    /// It is a sum without a row or a value.
    bool IsAsleep = false;
    bool isFree() const {
      return First != Last && !Lower.Value && !Upper.Value;
    }
    bool isFixed() const { return Lower.Value && Lower.Value == Upper.Value; }
  };
  struct Row {
    unsigned Basic;
    Integer Denominator;
    SparseRow Entries;
    /// Has the bit of each entry's variable, and perhaps others.
    std::bitset<256> Present{};
    /// The basic variable is known to be within its bounds.
    bool Feasible = false;

    const Integer *coefficient(unsigned Var) const;
  };
  struct Change {
    unsigned Var;
    bool IsUpper;
    Bound Old;
  };

  bool setBound(unsigned Var, bool IsUpper, const Integer &Value, Reason Why);
  void wake(unsigned Var);
  void dropRow(unsigned Index);
  void move(unsigned Var, const Integer &Value);
  void substitute(Row &Target, unsigned Var, const Row &Definition);
  void normalize(Row &Target);
  size_t pivot(unsigned RowIndex, unsigned Entering, const Integer &Value);
  int violation(const Row &R) const;
  int chooseEntering(const Row &R, int Direction, bool Bland) const;

  std::vector<Variable> Vars;
  std::vector<Row> Rows;
  SparseRow Sums;
  std::vector<Change> Trail;
  std::vector<Reason> Conflict;
  /// Keeps its memory from one substitution to the next.
  SparseRow Merged;
  /// Whether a basic variable may be outside its bounds.
  bool Dirty = false;
};

} // namespace ant

#endif // ANT_LOGIC_SIMPLEX_H
