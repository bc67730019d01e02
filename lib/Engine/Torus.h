//===- Torus.h - A constant plus waves --------------------------*- C++ -*-===//
///
/// \file
/// The signs of f(k) = Lead + Σ Re(Amplitude·(λ/ρ)ᵏ), where each |λ| is ρ. The
/// angles of the waves at step k come arbitrarily close to those at any earlier
/// step again and again, so one negative value gives infinitely many.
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

/// A positive number below all f(k), if one is found.
std::optional<Ball> lowerBound(const Ball &Lead, const std::vector<Wave> &Waves,
                               const Root &Rho, Budget &Work);

/// Whether some f(k) is shown to be negative.
bool dipsBelowZero(const Ball &Lead, const std::vector<Wave> &Waves,
                   const Root &Rho, Budget &Work);

} // namespace ant::engine

#endif // ANT_LIB_ENGINE_TORUS_H
