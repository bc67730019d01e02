//===- Lasso.cpp - Signs that no proof exists -----------------------------===//

#include "Rules/Lasso.h"

#include "Support/Budgets.h"

namespace ant {

static Term stateIs(const Transition &T, const std::vector<Term> &Values) {
  std::vector<Term> Parts;
  Parts.reserve(Values.size());
  for (size_t I = 0; I < Values.size(); ++I)
    Parts.push_back(eq(T.State[I], Values[I]));
  return T.terms().all(Parts);
}

Term earlyStates(const Transition &T) {
  Term First = stateIs(T, T.Entry);
  std::vector<Term> Parts = T.Next;
  Parts.push_back(T.relation());
  if (sizeOf(Parts) > budget::FactSize / 3)
    return First;
  Term Rounds = T.terms().variable({0, 1 << 16});
  std::vector<Term> Last, Fits;
  for (size_t I = 0; I < T.State.size(); ++I)
    if (Term Step = stepOf(T, I); Step.isConstant()) {
      Last.push_back(T.Entry[I] + Step.value() * Rounds);
      Fits.push_back(within(Last.back(), T.State[I].range()));
    }
  if (Last.size() != T.State.size()) {
    Last = T.Entry;
    Fits.clear();
  } else {
    Fits.push_back(T.anotherAt(T.Entry)(T.relation()));
  }
  Rewriter AtLast = T.anotherAt(Last);
  return First || (T.terms().all(Fits) && AtLast(T.relation()) &&
                   stateIs(T, AtLast(T.Next)));
}

bool canStandStill(Solver &S, const Transition &T) {
  Term Stays = T.relation() && stateIs(T, T.Next);
  return !Stays.isFalse() &&
         S.check(T.Context && Stays && earlyStates(T)) == Answer::Sat;
}

} // namespace ant
