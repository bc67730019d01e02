//===- InputRules.h - Which inputs a witness may have -----------*- C++ -*-===//

#ifndef ANT_LIB_ANALYSIS_WITNESS_INPUTRULES_H
#define ANT_LIB_ANALYSIS_WITNESS_INPUTRULES_H

#include "Model/LoopInquiry.h"
#include "Model/LoopShapes.h"

namespace ant {

/// Distinct objects lie this far apart, so that a pointer's value tells which
/// object it points into.
Integer objectSpacing();
Integer objectOf(const Integer &Address);

enum class InputRange : uint8_t {
  /// Clear of all that Contract::ExtremeValue excuses.
  Typical,
  Any,
};

/// What a witness may choose beside the function's inputs.
struct NondetChoices {
  /// The results of the opaque calls in the loop, the same in each iteration.
  bool CallResults = false;
  /// All values from before the loop, as if it were a function of its own. The
  /// result is no witness, but it tells what stands in the way of one.
  bool EntryState = false;
  /// The results count only for the first iterations, after which the loop must
  /// go on whatever they are.
  bool OnlyAtFirst = false;

  /// \p L is the loop that is to hang, or null on the way to a call.
  bool allows(const FunctionModel &Model, const llvm::Loop *L, Term Atom) const;
};

/// Gives each pointer in \p T and \p PathCondition an object of its own, except
/// that those that are ordered or subtracted share one, whole elements apart.
Term placePointers(FunctionModel &Model, const Transition &T,
                   Term PathCondition, const Declarations &Declared = nullptr);

/// Puts \p L and the loops around it in their first iteration, as far as
/// \p Seeds depend on them.
Term firstIteration(FunctionModel &Model, const llvm::Loop *L,
                    std::vector<Term> Seeds);

/// Keeps the inputs in \p Query inside their types, and strings as long as
/// `strlen` says. Typical 64-bit inputs stay below 2^32.
Term admissibleInputs(FunctionModel &Model, Term Query, InputRange Extent);

/// Keeps the bounds of wide counters that wrap more than a step away from the
/// edge of their type, unless small inputs put them there.
Term boundsAvoidEdges(const FunctionModel &Model, const Transition &T);

} // namespace ant

#endif // ANT_LIB_ANALYSIS_WITNESS_INPUTRULES_H
