//===- System.h - A loop in homogeneous integer form ------------*- C++ -*-===//
///
/// \file
/// A point x is any positive multiple z of (x, 1). The update is a positive
/// multiple of [[A, c], [0, 1]], and a guard is a row g with g·z > 0 or ≥ 0.
/// Neither factor changes a sign, and both are chosen to clear denominators, so
/// that all eigenvalues are algebraic integers.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ENGINE_SYSTEM_H
#define ANT_LIB_ENGINE_SYSTEM_H

#include "ant/Algebra/Spectrum.h"
#include "ant/Engine/AffineLoop.h"
#include "ant/Logic/Formula.h"

namespace ant::engine {

struct GuardRow {
  IntegerVector Row;
  bool Strict;

  bool accepts(int Sign) const { return Sign > 0 || (Sign == 0 && !Strict); }
  Formula formula() const {
    return Formula(LinearAtom::fromRow(Row, Strict ? Relation::Greater
                                                   : Relation::GreaterEqual));
  }
};

class System {
public:
  /// Drops the variables that no guard depends on.
  static System ofGuards(const AffineLoop &Loop);
  /// Keeps all variables, and takes each of them for a guard.
  static System ofVariables(const AffineLoop &Loop);

  Domain domain() const { return Over; }
  /// The loop's variables that remain.
  const std::vector<size_t> &variables() const { return Variables; }
  /// One more than their number.
  size_t size() const { return Variables.size() + 1; }
  const IntegerMatrix &update() const { return Spectra.matrix(); }
  /// The factor in the update, which is the eigenvalue that stands for one.
  const Integer &scale() const { return update().back().back(); }
  /// The loop's guards, and then those of Domain::Nat.
  const std::vector<GuardRow> &guards() const { return Guards; }
  Spectrum *spectrum(const Integer &Power, Budget &Work) {
    return Spectra.get(Power, Work);
  }

  /// A point of the loop as a point of the system.
  IntegerVector project(const RationalVector &Point) const;
  bool guardHolds(const IntegerVector &Z) const;
  /// Pays for applying the update and the guards to \p Z.
  bool payForStep(const IntegerVector &Z, Budget &Work) const {
    return Work.multiply(StepCost, bits(Z), StepBits);
  }
  /// What is known of every point: over Domain::Nat, that it is not negative.
  Formula context() const;

private:
  System(const AffineLoop &Loop, const std::vector<Guard> &Chosen,
         std::vector<size_t> Kept);

  Domain Over;
  std::vector<size_t> Variables;
  PowerSpectra Spectra;
  std::vector<GuardRow> Guards;
  size_t StepCost = 0, StepBits = 0;
};

} // namespace ant::engine

#endif // ANT_LIB_ENGINE_SYSTEM_H
