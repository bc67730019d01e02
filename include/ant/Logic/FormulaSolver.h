//===- FormulaSolver.h - Points of a formula --------------------*- C++ -*-===//
///
/// \file
/// A Z3 context costs more than a thousand small linear programs, so this tries
/// those first. It splits a disjunction only when a candidate point violates
/// it. Over the integers it searches the lattice that the equalities leave. The
/// general Solver, with Z3 behind it, gets the rest.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LOGIC_FORMULASOLVER_H
#define ANT_LOGIC_FORMULASOLVER_H

#include "ant/Algebra/Matrix.h"
#include "ant/Logic/Formula.h"

namespace ant {

class SolverContext;

class FormulaSolver {
public:
  enum class Status : uint8_t { Sat, Unsat, Unknown };
  struct Outcome {
    Status Result = Status::Unknown;
    /// For Status::Sat.
    RationalVector Point;
  };
  /// The general Solver, and its budget for each integer query.
  struct Backup {
    SolverContext *Context = nullptr;
    unsigned Limit = 0;
    /// Whether the answer is worth starting Z3 for.
    bool MayUseZ3 = true;
  };
  using Conjunction = std::vector<const Formula *>;

  FormulaSolver(size_t Variables, bool Integers, Budget &Work, Backup Fallback)
      : Variables(Variables), Integers(Integers), Work(Work),
        Fallback(Fallback) {}

  Outcome solve(const Conjunction &Parts);
  /// Quicker than solve(), since any point will do: it tries those of earlier
  /// checks, and then the guesses of a simplex on doubles.
  Status check(const Conjunction &Parts);
  bool refutes(const Conjunction &Parts) {
    return check(Parts) == Status::Unsat;
  }

  /// A formula with the same points as \p F among those of \p Context, in which
  /// no atom is redundant. Past the budget it is merely less simple.
  Formula simplify(const Formula &F, const Formula &Context);

private:
  Status search(const Conjunction &Parts, bool Guesses, IntegerVector &Point);
  Status askBackup(const Conjunction &Parts, IntegerVector &Point);

  size_t Variables;
  bool Integers;
  Budget &Work;
  Backup Fallback;
  /// Points that checks have found, each with its denominator at the end.
  IntegerMatrix Samples;
};

/// Writes `a < 0 || (a <= 0 && …)` as `a < 0 || (a == 0 && …)`.
Formula spellOutEqualities(const Formula &F, bool Integers);

/// \p Atom over the integers, with the least coefficients.
Formula tighten(const LinearAtom &Atom);

} // namespace ant

#endif // ANT_LOGIC_FORMULASOLVER_H
