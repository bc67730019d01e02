//===- Spectrum.h - The eigenvalues of a matrix -----------------*- C++ -*-===//
///
/// \file
/// Everything here speaks of the non-zero eigenvalues, and of one from each
/// pair of complex conjugates.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_ALGEBRA_SPECTRUM_H
#define ANT_ALGEBRA_SPECTRUM_H

#include "ant/Algebra/Root.h"

#include <map>

namespace ant {

class Spectrum {
public:
  struct Factor {
    Polynomial Minimal;
    /// In the annihilator, and in the characteristic polynomial.
    size_t Multiplicity, Dimension;
    /// The annihilator's first Taylor coefficient that is not zero at its
    /// roots.
    Polynomial Slope;
  };
  struct Eigenvalue {
    Root Value;
    /// An index into factors().
    size_t Factor;
    Ball Modulus;
  };

  static std::optional<Spectrum> of(IntegerMatrix M, Budget &Work);

  const IntegerMatrix &matrix() const { return Matrix; }
  /// A divisor of the characteristic polynomial that is zero at the matrix.
  const Polynomial &annihilator() const { return Annihilator; }
  /// The irreducible factors of the annihilator, except for t.
  const std::vector<Factor> &factors() const { return Factors; }
  /// The positive ones come first, from the largest down.
  const std::vector<Eigenvalue> &eigenvalues() const { return Eigenvalues; }
  const Root &root(size_t Index) const { return Eigenvalues[Index].Value; }
  const Factor &factorOf(size_t Index) const {
    return Factors[Eigenvalues[Index].Factor];
  }

  /// The index of \p Value, which must be an eigenvalue.
  size_t indexOf(const Integer &Value) const;
  /// The multiplicity of zero in the annihilator.
  size_t nilpotentSize() const;

  /// The exact sign of |λ| − ρ, for a positive eigenvalue ρ.
  std::optional<int> compareModulus(size_t Lambda, size_t Rho, Budget &Work);

  /// Whether one of \p Chosen may be a positive one times a root of unity. That
  /// is the only kind of period that changes the sign of a sequence's tail.
  bool needsPeriod(const std::vector<size_t> &Chosen) const;
  /// An N such that, among the Nth powers of \p Chosen and their conjugates,
  /// none is negative and no ratio is a root of unity other than one.
  Integer period(const std::vector<size_t> &Chosen) const;
  /// True only if no power of the eigenvalue is real.
  bool isAperiodic(size_t Index) const;

private:
  IntegerMatrix Matrix;
  Polynomial Annihilator;
  std::vector<Factor> Factors;
  std::vector<Eigenvalue> Eigenvalues;
  std::map<std::pair<size_t, size_t>, int> Comparisons;
};

/// The spectra of the powers of one matrix, each computed once.
class PowerSpectra {
public:
  explicit PowerSpectra(IntegerMatrix M) : Matrix(std::move(M)) {}

  const IntegerMatrix &matrix() const { return Matrix; }
  /// Null if it is past the budget.
  Spectrum *get(const Integer &Exponent, Budget &Work);

private:
  IntegerMatrix Matrix;
  std::map<Integer, Spectrum> Known;
};

} // namespace ant

#endif // ANT_ALGEBRA_SPECTRUM_H
