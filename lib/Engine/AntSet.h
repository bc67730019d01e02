//===- AntSet.h - The ANT set as nested conditions --------------*- C++ -*-===//
///
/// \file
/// ANT is the set where some forms vanish and every ladder holds. A ladder is a
/// chain without the terms that vanish anyway, and with each form reduced by
/// the equalities before it. Its rungs nest to the right:
///
///   lead₁ > 0 || (zero₁ && (lead₂ > 0 || (zero₂ && … End)))
///
/// Multiplied out, the set would be exponential in the number of guards.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ENGINE_ANTSET_H
#define ANT_LIB_ENGINE_ANTSET_H

#include "Descent.h"

#include <set>

namespace ant::engine {

/// Σ θⁱ·Rows[i]·z. It is rational if it has one row.
struct AlgebraicForm {
  const Root *Theta;
  IntegerMatrix Rows;

  bool isRational() const { return Rows.size() == 1; }
  Ball at(const IntegerVector &Z, size_t Precision) const {
    return Polynomial(Rows * Z).at(Theta->ball(Precision));
  }
};

struct Rung {
  std::optional<AlgebraicForm> Lead;
  /// If there are any, the lead must also exceed the sum of their moduli.
  std::vector<AlgebraicForm> Waves;
  enum class Rim : uint8_t {
    /// The lead may also equal that sum.
    Included,
    /// It must not be less, and equality is in doubt.
    Doubtful,
    /// It must not be less than half of any one modulus; the rest is in doubt.
    Wide,
  } Border = Rim::Included;
  /// These vanish, and the lead with them, where the next rung decides.
  std::vector<AlgebraicForm> Zero;
};

struct Ladder {
  std::vector<Rung> Rungs;
  bool End = false;
};

class AntSet {
public:
  /// \p D must not be blocked.
  AntSet(const Expansion &E, const Descent &D, bool OverReals, Budget &Work);

  /// The span of the rational forms that vanish on all of ANT.
  const RowSpace &equalities() const { return Common.Span; }
  /// The ladder of a chain, cut off after \p MaxRungs. It is useless if the
  /// budget runs out.
  Ladder ladder(size_t Index, size_t MaxRungs, Budget &Work) const;
  /// All ladders in full, behind one that holds the vanishing forms.
  std::optional<std::vector<Ladder>> ladders(Budget &Work) const;

private:
  struct Knowledge {
    RowSpace Span;
    /// Irrational forms that vanish at one root, and simple factors that do at
    /// all, for which the form is null.
    std::set<std::pair<const IntegerMatrix *, size_t>> Zero;
    std::set<size_t> DeadFactors;
  };

  const IntegerMatrix *identity(const Chain &C, const ChainTerm &T) const;
  bool isKnownZero(const Chain &C, const ChainTerm &T,
                   const Knowledge &K) const;
  void vanish(const Chain &C, const ChainTerm &T, Knowledge &K,
              std::vector<AlgebraicForm> &Out, Budget &Work) const;
  Rung mixedRung(const Chain &C, size_t Position, const Knowledge &K,
                 Budget &Work) const;

  const Expansion &E;
  const Descent &D;
  bool OverReals;
  Knowledge Common;
  std::vector<AlgebraicForm> Vanishing;
};

} // namespace ant::engine

#endif // ANT_LIB_ENGINE_ANTSET_H
