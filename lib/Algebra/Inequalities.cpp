//===- Inequalities.cpp - Exact linear feasibility ------------------------===//

#include "ant/Algebra/Inequalities.h"

#include <numeric>

namespace ant {

namespace {
struct IntegerRing {
  using Number = Integer;
  Integer Divisor;

  static Integer one() { return 1; }
  static int sign(const Integer &X) { return X.sign(); }
  bool preparePivot(const IntegerMatrix &Rows, size_t PivotRow,
                    const Integer &Denominator, Budget &Work) {
    Divisor = Denominator;
    size_t Bits = bits(Rows[PivotRow]);
    for (const IntegerVector &Row : Rows) {
      size_t Terms = Row.size() - std::count(Row.begin(), Row.end(), 0);
      Work.multiply(2 * Terms + 4, bits(Row), Bits);
    }
    return !Work.exhausted();
  }
  /// X = (X·P + A·B) / Divisor.
  void combine(Integer &X, const Integer &P, const Integer &A,
               const Integer &B) const {
    if (X.isZero() && (A.isZero() || B.isZero()))
      return;
    X *= P;
    addProduct(X, A, B);
    if (Divisor != 1)
      fmpz_divexact(X.raw(), X.raw(), Divisor.raw());
  }
};

struct NumberField {
  using Number = Polynomial;
  const Root &Theta;
  Polynomial Inverse;

  static Polynomial one() { return Polynomial(1); }
  int sign(const Polynomial &X) const { return Theta.sign(X); }
  bool preparePivot(const std::vector<PolynomialVector> &Rows, size_t,
                    const Polynomial &Denominator, Budget &Work) {
    size_t Degree = Theta.degree();
    for (const PolynomialVector &Row : Rows)
      for (const Polynomial &X : Row)
        Work.multiply(X.isZero() ? 4 : 20 + 4 * Degree * Degree, X.bits() + 32,
                      Degree * Denominator.bits() + Theta.minimal().bits());
    if (Work.exhausted())
      return false;
    Inverse = Denominator.inverseModulo(Theta.minimal());
    return true;
  }
  void combine(Polynomial &X, const Polynomial &P, const Polynomial &A,
               const Polynomial &B) const {
    if (!X.isZero() || !(A.isZero() || B.isZero()))
      X = (X * P + A * B) % Theta.minimal() * Inverse % Theta.minimal();
  }
};

template <typename Ring> class Tableau {
  using Number = typename Ring::Number;

public:
  Tableau(std::vector<std::vector<Number>> Constraints, Ring Arithmetic)
      : Rows(std::move(Constraints)), R(std::move(Arithmetic)),
        Free(Rows.front().size() - 1), InRow(Rows.size()), InColumn(Free) {
    std::iota(InColumn.begin(), InColumn.end(), 0);
    std::iota(InRow.begin(), InRow.end(), Free);
  }

  std::optional<Feasibility<Number>> solve(Budget &Work) {
    while (std::optional<size_t> Row = violatedRow()) {
      std::optional<size_t> Column = enteringColumn(*Row);
      if (!Column)
        return conflict(*Row);
      if (!R.preparePivot(Rows, *Row, Denominator, Work))
        return std::nullopt;
      pivot(*Row, *Column);
    }
    Feasibility<Number> Result{
        true, std::vector<Number>(Free), Denominator, {}};
    for (size_t I = 0; I < Rows.size(); ++I)
      if (InRow[I] < Free)
        Result.Point[InRow[I]] = std::move(Rows[I].back());
    return Result;
  }

private:
  std::optional<size_t> violatedRow() const {
    // The worst violation first is quicker, but may cycle, so that is brief.
    bool Greedy = Pivots < 2 * Free + Rows.size();
    auto IsBetter = [&](size_t A, size_t B) {
      size_t SizeA = Rows[A].back().bits(), SizeB = Rows[B].back().bits();
      return Greedy && SizeA != SizeB ? SizeA > SizeB : InRow[A] < InRow[B];
    };
    std::optional<size_t> Best;
    for (size_t I = 0; I < Rows.size(); ++I)
      if (InRow[I] >= Free && (!Best || IsBetter(I, *Best)) &&
          R.sign(Rows[I].back()) < 0)
        Best = I;
    return Best;
  }

  /// An unknown never leaves again, so any may enter at any time. Large pivots
  /// keep the solution small, above all where the rows were rounded.
  std::optional<size_t> enteringColumn(size_t Row) const {
    const std::vector<Number> &Entries = Rows[Row];
    std::optional<size_t> Unknown, Slack;
    for (size_t J = 0; J < Free; ++J) {
      if (Entries[J].isZero())
        continue;
      if (InColumn[J] < Free) {
        if (!Unknown || Entries[J].bits() > Entries[*Unknown].bits())
          Unknown = J;
      } else if ((!Slack || InColumn[J] < InColumn[*Slack]) &&
                 R.sign(Entries[J]) > 0) {
        Slack = J;
      }
    }
    return Unknown && (!Slack ||
                       Entries[*Unknown].bits() > Denominator.bits() + 10)
               ? Unknown
               : Slack;
  }

  Feasibility<Number> conflict(size_t Row) const {
    Feasibility<Number> Result;
    Result.Conflict.push_back(InRow[Row] - Free);
    for (size_t J = 0; J < Free; ++J)
      if (!Rows[Row][J].isZero())
        Result.Conflict.push_back(InColumn[J] - Free);
    return Result;
  }

  void pivot(size_t Row, size_t Column) {
    std::vector<Number> &Solved = Rows[Row];
    bool Negative = R.sign(Solved[Column]) < 0;
    Number Pivot = Negative ? -Solved[Column] : Solved[Column];
    Solved[Column] = -Denominator;
    if (!Negative)
      for (Number &X : Solved)
        X = -X;
    for (std::vector<Number> &Other : Rows) {
      if (&Other == &Solved)
        continue;
      Number Factor = std::exchange(Other[Column], Number());
      for (size_t J = 0; J <= Free; ++J)
        R.combine(Other[J], Pivot, Factor, Solved[J]);
    }
    ++Pivots;
    Denominator = std::move(Pivot);
    std::swap(InRow[Row], InColumn[Column]);
  }

  std::vector<std::vector<Number>> Rows;
  Ring R;
  /// Variables below this are the unknowns; the others are slacks.
  size_t Free;
  std::vector<size_t> InRow, InColumn;
  size_t Pivots = 0;
  Number Denominator = Ring::one();
};
} // namespace

std::optional<Feasibility<Integer>> solveInequalities(IntegerMatrix Rows,
                                                      Budget &Work) {
  return Tableau<IntegerRing>(std::move(Rows), {}).solve(Work);
}

std::optional<Feasibility<Polynomial>>
solveInequalities(std::vector<PolynomialVector> Rows, const Root &Theta,
                  Budget &Work) {
  return Tableau<NumberField>(std::move(Rows), {Theta, {}}).solve(Work);
}

} // namespace ant
