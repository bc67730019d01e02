//===- Torus.h - A constant plus waves --------------------------*- C++ -*-===//
///
/// \file
/// The signs of f(k) = Lead + Σ Re(Amplitude·(λ/ρ)ᵏ), where each |λ| is ρ.
///
/// The angles of the waves at step k come arbitrarily close to those at any
/// earlier step again and again, so one negative value gives infinitely many.
/// And they never leave the torus that the multiplicative relations among the
/// λ/ρ cut out, so a positive minimum there is a bound for all k. A relation
/// that is missed only makes that torus larger.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ENGINE_TORUS_H
#define ANT_LIB_ENGINE_TORUS_H

#include "ant/Algebra/Root.h"

namespace ant::engine {

struct Wave {
  Root Lambda;
  Ball Amplitude;
};

struct WaveSum {
  Root Rho;
  Ball Lead;
  std::vector<Wave> Waves;

  /// A positive number below all f(k), if the waves cannot add up to the lead.
  std::optional<Ball> floorByAmplitudes() const;
  /// The same, if their angles keep them from doing so.
  std::optional<Ball> floorByAngles(Budget &Work) const;
  /// Whether some f(k) is shown to be negative.
  bool dipsBelowZero(Budget &Work) const;

private:
  Ball ratio(size_t I, size_t Precision) const {
    return Waves[I].Lambda.ball(Precision) / Rho.ball(Precision);
  }
  IntegerMatrix findRelations(Budget &Work) const;
  bool isRelation(const IntegerVector &Exponents, Budget &Work) const;
};

} // namespace ant::engine

#endif // ANT_LIB_ENGINE_TORUS_H
