//===- Evaluator.h - The value of a term ------------------------*- C++ -*-===//

#ifndef ANT_LOGIC_EVALUATOR_H
#define ANT_LOGIC_EVALUATOR_H

#include "ant/Logic/Term.h"

namespace ant {

/// The result of a Div, Mod, Mul, BitAnd or PowerOfTwo, which ignores \p B.
Integer applyOperation(Op Kind, const Integer &A, const Integer &B);

/// Evaluates terms in three-valued logic: an unknown operand makes the result
/// unknown, unless the result is the same whatever that operand is. Formulas
/// evaluate to 0 or 1.
class Evaluator {
public:
  using Value = std::optional<Integer>;

  virtual ~Evaluator() = default;
  Value evaluate(Term T);
  bool isTrue(Term Formula) { return evaluate(Formula) == Integer(1); }
  bool isFalse(Term Formula) { return evaluate(Formula) == Integer(0); }

  /// Fixes the value of a symbol or of any other atom.
  void set(Term Atom, Value V) { Values[Atom] = std::move(V); }
  /// Forgets all values, whether set or computed.
  void clear() { Values.clear(); }
  /// The number of terms evaluated since construction.
  uint64_t work() const { return Work; }

protected:
  /// The value of a variable or flag that was not set.
  virtual Value symbol(Term Symbol) = 0;
  /// The value of an Apply that was not set.
  virtual Value apply(Term Application) = 0;

private:
  Value compute(Term T);

  TermTable<Value> Values;
  uint64_t Work = 0;
};

/// A solver's answer. Whatever it does not mention is as close to zero as its
/// range allows, and what is too large to compute is zero.
class Model final : public Evaluator {
public:
  Integer operator[](Term T) { return evaluate(T).value_or(0); }

private:
  Value symbol(Term Symbol) override;
  Value apply(Term Application) override;
};

} // namespace ant

#endif // ANT_LOGIC_EVALUATOR_H
