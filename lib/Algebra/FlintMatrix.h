//===- FlintMatrix.h - A matrix as FLINT wants it ---------------*- C++ -*-===//

#ifndef ANT_LIB_ALGEBRA_FLINTMATRIX_H
#define ANT_LIB_ALGEBRA_FLINTMATRIX_H

#include "ant/Algebra/Flint.h"
#include "ant/Algebra/Matrix.h"

namespace ant {

class FlintMatrix {
public:
  /// \p M must have a row.
  explicit FlintMatrix(const IntegerMatrix &M) {
    fmpz_mat_init(&Value, M.size(), M.front().size());
    for (slong I = 0; I < Value.r; ++I)
      for (slong J = 0; J < Value.c; ++J)
        fmpz_set(fmpz_mat_entry(&Value, I, J), M[I][J].raw());
  }
  FlintMatrix(const FlintMatrix &) = delete;
  FlintMatrix &operator=(const FlintMatrix &) = delete;
  ~FlintMatrix() { fmpz_mat_clear(&Value); }

  fmpz_mat_struct *get() { return &Value; }

  IntegerMatrix rows() const {
    IntegerMatrix M(Value.r, IntegerVector(Value.c));
    for (slong I = 0; I < Value.r; ++I)
      for (slong J = 0; J < Value.c; ++J)
        fmpz_set(M[I][J].raw(), fmpz_mat_entry(&Value, I, J));
    return M;
  }

private:
  fmpz_mat_struct Value;
};

} // namespace ant

#endif // ANT_LIB_ALGEBRA_FLINTMATRIX_H
