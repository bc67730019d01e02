//===- Expansion.h - Each guard as a chain of terms -------------*- C++ -*-===//
///
/// \file
/// With M a power of the update that has no period that matters, the value of a
/// guard g after k steps of M is Σ α(λ, j)(z)·kʲ·λᵏ. The first term that does
/// not vanish, in the order of (|λ|, j), decides its sign in the long run.
///
/// The forms come with no Jordan basis. Σ gMᵏz/tᵏ⁺¹ is N(t)·z/χ(t), where χ is
/// an annihilator of M and Horner's rule gives the rows of N. If λ is
/// a root of χ of multiplicity m, and its higher terms vanish, then α(λ, j) is
/// the Taylor coefficient of N at λ of order m − 1 − j, divided by j!·λʲ and by
/// the one of χ of order m. The first is a polynomial in λ with integer rows as
/// coefficients, and the same polynomial serves all conjugates of λ.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ENGINE_EXPANSION_H
#define ANT_LIB_ENGINE_EXPANSION_H

#include "System.h"

namespace ant::engine {

struct ChainTerm {
  size_t Eigenvalue;
  size_t Power;
  /// For a positive eigenvalue: how many terms that follow have the same size.
  size_t Waves = 0;
};

/// The guard at the steps that leave one residue modulo the period.
struct Chain {
  size_t Guard, Residue;
  /// The guard times the update to the power of the residue.
  GuardRow Shifted;
  /// The Taylor coefficients of N by factor and power j; none is zero. Row i is
  /// the coefficient of λⁱ.
  std::vector<std::vector<IntegerMatrix>> Forms;
  /// From the largest down, except that terms which are not positive have no
  /// order among themselves: each must vanish if it comes first.
  std::vector<ChainTerm> Terms;
};

struct Expansion {
  /// M is the update to this power.
  Integer Period = 1;
  /// The period of each guard, which divides that one. It has as many chains.
  std::vector<size_t> GuardPeriods;
  Spectrum *Spec = nullptr;
  /// The eigenvalue that stands for one.
  size_t One = 0;
  std::vector<Chain> Chains;

  /// The forms of the first \p Guards guards, with no period and no terms yet.
  static std::optional<Expansion> draft(System &Loop, size_t Guards,
                                        Budget &Work);
  bool needsPeriod() const;
  /// Lists the terms, and leaves any period in place.
  bool order(Budget &Work);
  /// Unrolls the periods of a draft if it can, and lists the terms.
  bool finish(System &Loop, unsigned MaxPeriod, Budget &Work);

  size_t factorOf(const ChainTerm &T) const {
    return Spec->eigenvalues()[T.Eigenvalue].Factor;
  }
  const IntegerMatrix &form(const Chain &C, const ChainTerm &T) const {
    return C.Forms[factorOf(T)][T.Power];
  }
  /// The sign of the factor between form and α, for a positive eigenvalue.
  int orientation(size_t Eigenvalue) const {
    return Spec->root(Eigenvalue).sign(Spec->factorOf(Eigenvalue).Slope);
  }
};

} // namespace ant::engine

#endif // ANT_LIB_ENGINE_EXPANSION_H
