//===- RealOrbit.h - What happens to one algebraic point --------*- C++ -*-===//
///
/// \file
/// The checker for irrational witnesses. Such a point is a sum of generalised
/// eigenvectors, each over its own field, so their Jordan chains give the
/// closed form of a guard that Orbit would have to fit.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ENGINE_REALORBIT_H
#define ANT_LIB_ENGINE_REALORBIT_H

#include "System.h"
#include "ant/Algebra/RealAlgebraic.h"

namespace ant::engine {

/// One summand of a real point: a vector over the field of a positive
/// eigenvalue, in that eigenvalue's generalised eigenspace.
struct Component {
  size_t Eigenvalue;
  PolynomialVector Vector;
};

/// (M − θ) times \p Part, for the matrix M of \p Spec.
std::optional<PolynomialVector>
shiftedImage(const Component &Part, const Spectrum &Spec, Budget &Work);

/// The sum of \p Parts, whose eigenvalues are those of \p Spec.
std::vector<RealAlgebraic> sumOf(const std::vector<Component> &Parts,
                                 const Spectrum &Spec);

/// The number of steps after which the guard holds for good, from the sum of
/// \p Parts. Their eigenvalues are those of the update to the power \p Period,
/// in order. Nothing if there is no proof.
std::optional<size_t> stepsUntilSettled(System &Loop, const Integer &Period,
                                        std::vector<Component> Parts,
                                        Budget &Work);

} // namespace ant::engine

#endif // ANT_LIB_ENGINE_REALORBIT_H
