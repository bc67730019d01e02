//===- Cone.h - Lattice points where the leads are positive -----*- C++ -*-===//
///
/// \file
/// The leads of the ladders are homogeneous, and the descent has shown that
/// they can all be positive. So they cut out an open cone, which survives
/// rounding its coefficients, and holds lattice points far enough out.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ENGINE_CONE_H
#define ANT_LIB_ENGINE_CONE_H

#include "AntSet.h"

namespace ant::engine {

/// The points Base + y·Basis for integer vectors y.
struct Frame {
  IntegerVector Base;
  IntegerMatrix Basis;

  IntegerVector at(const IntegerVector &Y) const {
    IntegerVector Z = Base;
    for (size_t I = 0; I < Y.size(); ++I)
      addMultiple(Z, Y[I], Basis[I]);
    return Z;
  }
};

class Cone {
public:
  /// Each aim costs more than the last, and its point settles sooner.
  enum class Aim : uint8_t {
    Inside,
    /// The lower terms of each lead's eigenvalue are positive too.
    OwnTermsPositive,
    /// And they outweigh the terms that are slow to fade.
    WinsAtOnce,
  };

  Cone(const System &Loop, const Expansion &E) : Loop(Loop), E(E) {}

  /// \p Start is the ladder of \p C, whose lead is the term at position \p Top.
  void add(Ladder Start, const Chain &C, size_t Top);
  bool isEverything() const { return Faces.empty(); }

  /// A point of \p F in the cone, from coefficients rounded to \p Bits. Over
  /// the rationals, the homogeneous coordinate is that of the last vector of
  /// the basis.
  std::optional<IntegerVector> enter(const Frame &F, Aim Wanted, size_t Bits,
                                     Budget &Work) const;

private:
  struct Face {
    Rung First;
    const Chain *Of;
    size_t Top;
  };
  struct RowBuilder;

  std::vector<std::vector<Ball>> coefficients(const Chain &C, size_t Eigenvalue,
                                              RowBuilder &Rows) const;
  void addAim(const Face &Which, Aim Wanted, RowBuilder &Rows) const;
  bool contains(const IntegerVector &Z, Budget &Work) const;

  const System &Loop;
  const Expansion &E;
  std::vector<Face> Faces;
};

} // namespace ant::engine

#endif // ANT_LIB_ENGINE_CONE_H
