//===- Flint.h - FLINT and Arb ----------------------------------*- C++ -*-===//
///
/// \file
/// FLINT 3 took in the libraries that version 2 kept apart, so this is the one
/// place that names Arb's headers. No installed header includes it.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_ALGEBRA_FLINT_H
#define ANT_ALGEBRA_FLINT_H

#include "ant/Algebra/Rational.h"

#include <flint/flint.h>
#include <flint/fmpq.h>
#include <flint/fmpq_poly.h>
#include <flint/fmpz_lll.h>
#include <flint/fmpz_mat.h>
#include <flint/fmpz_poly.h>
#include <flint/fmpz_poly_factor.h>
#include <flint/fmpz_vec.h>

#if __FLINT_VERSION >= 3
#include <flint/acb.h>
#include <flint/acb_poly.h>
#include <flint/arb_fmpz_poly.h>
#else
#include <acb.h>
#include <acb_poly.h>
#include <arb_fmpz_poly.h>
#endif

namespace ant {

static_assert(sizeof(Rational) == sizeof(fmpq), "Rational is an fmpq");

inline fmpq *raw(Rational &Value) { return reinterpret_cast<fmpq *>(&Value); }
inline const fmpq *raw(const Rational &Value) {
  return reinterpret_cast<const fmpq *>(&Value);
}

} // namespace ant

#endif // ANT_ALGEBRA_FLINT_H
