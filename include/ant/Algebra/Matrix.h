//===- Matrix.h - Vectors and matrices of integers --------------*- C++ -*-===//
///
/// \file
/// Rational directions are kept as integer vectors, up to a positive factor.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_ALGEBRA_MATRIX_H
#define ANT_ALGEBRA_MATRIX_H

#include "ant/Algebra/Budget.h"
#include "ant/Algebra/Rational.h"

namespace ant {

using IntegerVector = std::vector<Integer>;
/// By rows.
using IntegerMatrix = std::vector<IntegerVector>;

/// Sum += A·B.
void addProduct(Integer &Sum, const Integer &A, const Integer &B);
/// Sum += Factor·V.
void addMultiple(IntegerVector &Sum, const Integer &Factor,
                 const IntegerVector &V);
/// \p B may be longer than \p A.
Integer dot(const IntegerVector &A, const IntegerVector &B);
/// The integer nearest to A/B.
Integer roundDiv(const Integer &A, const Integer &B);

/// For guesses. \p X must have fewer than a thousand bits.
double approximate(const Integer &X);

bool isZero(const IntegerVector &V);
bool isZero(const IntegerMatrix &M);
/// The size of the largest entry, in whole words if it needs more than one.
size_t bits(const IntegerVector &V);
size_t bits(const IntegerMatrix &M);

/// The largest absolute value of an entry.
Integer largest(const IntegerVector &V);
/// The integer vector nearest to \p V when its largest entry becomes \p Size.
IntegerVector rescale(IntegerVector V, const Integer &Size);

IntegerVector unitVector(size_t Size, size_t Index);
IntegerMatrix identityMatrix(size_t Size);
/// A vector of one element. Unlike braces, this does not copy it.
template <typename T> std::vector<T> only(T Element) {
  std::vector<T> Result;
  Result.push_back(std::move(Element));
  return Result;
}
IntegerVector operator-(IntegerVector V);
/// Row times matrix, matrix times column, and matrix times matrix.
IntegerVector operator*(const IntegerVector &Row, const IntegerMatrix &M);
IntegerVector operator*(const IntegerMatrix &M, const IntegerVector &Column);
std::optional<IntegerMatrix> multiply(const IntegerMatrix &A,
                                      const IntegerMatrix &B, Budget &Work);
std::optional<IntegerMatrix> power(const IntegerMatrix &M,
                                   const Integer &Exponent, Budget &Work);

/// Divides all entries by their greatest common divisor.
void makePrimitive(IntegerVector &V);
void makePrimitive(IntegerMatrix &M);
/// The least positive multiple with integer entries that is no smaller.
IntegerMatrix clearDenominators(const std::vector<RationalVector> &M);

/// The span of some rows, in reduced echelon form.
class RowSpace {
public:
  /// Returns whether the span grew. The budget may run out, and the span is
  /// then too small.
  bool add(IntegerVector Row, Budget &Work);
  /// Clears the pivot columns of \p Rows by adding elements of the span, and
  /// scales all of them by one positive number.
  void reduce(IntegerMatrix &Rows, Budget &Work) const;
  bool contains(IntegerMatrix Rows, Budget &Work) const;

  const IntegerMatrix &rows() const { return Basis; }

private:
  IntegerMatrix Basis;
  /// The first column in which each row is not zero; it is positive there.
  std::vector<size_t> Pivots;
};

/// LLL reduction of independent rows, if they are long and the budget can spare
/// it.
void shorten(IntegerMatrix &Basis, Budget &Work);
/// The same as far as doubles can tell, where each entry counts with its
/// weight. Entries must be below 2^400. In any case the rows span the same
/// lattice.
void shortenRoughly(IntegerMatrix &Basis, const std::vector<double> &Weights,
                    Budget &Work);
/// The index of the lattice of \p Rows among the integer vectors of their span.
Integer saturationIndex(const IntegerMatrix &Rows);

/// The integer vectors that some rows annihilate, split by the last coordinate.
struct Lattice {
  /// A vector with the least positive last coordinate, or empty if there is
  /// none.
  IntegerVector Origin;
  /// A short basis of those whose last coordinate is zero.
  IntegerMatrix Basis;

  static std::optional<Lattice> kernel(const IntegerMatrix &Rows,
                                       size_t Columns, Budget &Work);
};

} // namespace ant

#endif // ANT_ALGEBRA_MATRIX_H
