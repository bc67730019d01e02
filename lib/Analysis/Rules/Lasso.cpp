//===- Lasso.cpp - Signs that no proof exists -----------------------------===//

#include "Rules/Lasso.h"

#include "Support/Budgets.h"

namespace ant {

Term sameState(TermContext &Terms, const std::vector<Term> &A,
               const std::vector<Term> &B) {
  std::vector<Term> Parts;
  Parts.reserve(A.size());
  for (size_t I = 0; I < A.size(); ++I)
    Parts.push_back(eq(A[I], B[I]));
  return Terms.all(Parts);
}

Term earlyStates(const Transition &T) {
  Term First = sameState(T.terms(), T.State, T.Entry);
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
                   sameState(T.terms(), T.State, AtLast(T.Next)));
}

bool canStandStill(Solver &S, const Transition &T) {
  Term Stays = T.relation() && sameState(T.terms(), T.State, T.Next);
  return !Stays.isFalse() &&
         S.check(T.Context && Stays && earlyStates(T)) == Answer::Sat;
}

} // namespace ant
