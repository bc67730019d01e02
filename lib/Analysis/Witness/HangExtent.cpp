//===- HangExtent.cpp - How far a hang reaches beyond its run -------------===//

#include "Witness/HangExtent.h"
#include "IR/PreparedModule.h"

#include "llvm/Support/TimeProfiler.h"

using namespace llvm;

namespace ant {

/// \p T where no opaque call throws.
static Transition returning(const FunctionModel &Model, const Transition &T) {
  Rewriter NoThrow([&](Term Part) {
    return Model.symbol(Part).Kind == Origin::Throws ? Model.Terms.truth(false)
                                                     : Term();
  });
  return T.map([&](Term Part) { return NoThrow(Part); });
}

bool mayBeLeftByCallback(LoopInquiry &Q) {
  Callees &Calls = Q.Code.callees();
  if (none_of(Q.loop().blocks(), [&](const BasicBlock *Block) {
        return any_of(*Block, [&](const Instruction &I) {
          return isa<CallBase>(I) &&
                 Calls.callsThroughPointer(cast<CallBase>(I));
        });
      }))
    return false;
  SmallSetVector<Function *, 8> Above;
  Above.insert(&Q.F);
  for (size_t I = 0; I < Above.size(); ++I) {
    auto Callers = Q.Code.callersOf(*Above[I]);
    if (Callers ? Callers->empty()
                : Calls.handsOutCode(*Above[I], /*ThatLeaves=*/true))
      return true;
    if (Callers)
      Above.set_union(*Callers);
  }
  return false;
}

/// C orders two pointers only within one array, where they are whole elements
/// apart.
static bool isWholeSteps(LoopInquiry &Q, Term Distance, const Integer &Step) {
  return LinearForm(Distance).Summands.size() == 2 &&
         Distance.value().isZero() &&
         all_of(Distance.operands(), [&](Term Part) {
           return Q.witnesses().Model.symbol(Part).IsPointer &&
                  floorMod(Q.Declared(Part).ElementSize, Step).isZero();
         });
}

Precondition preconditionBeside(LoopInquiry &Q, const WitnessRun &Run) {
  TimeTraceScope Phase("ANT precondition");
  const Loop &L = Q.loop();
  ModelInstance &Own = Q.witnesses();
  Own.Facts.renewBudget();
  Transition T = Own.Facts.transition(L, Scope::Whole),
             Returning = returning(Own.Model, T);
  AffineReading *Affine = Own.affine(L, View::Proof);
  Solver S = preconditionSolver(Own.Facts.Solvers, Affine != nullptr);
  const int64_t Work = S.work();
  Precondition Condition;
  Term Distance = rangeDistance(Own.Model, T);
  if (!Distance.isNull() && abs(T.change(Distance).value()) != 1) {
    Term First = T.at(T.Entry)(Distance);
    Integer Step = abs(T.change(Distance).value());
    Condition.Cases.push_back(ge(First, 0));
    if (!isWholeSteps(Q, First, Step))
      Condition.Cases[0] = ge(First, 0) && eq(modulo(First, Step), 0);
    Condition.Exact = neverExitsUnless(S, Returning, Own.Terms.truth(true),
                                       Condition.Cases.front());
  } else if (Affine && Affine->covers(S, T)) {
    Condition = enginePrecondition(S, *Affine, Returning);
  } else {
    Condition =
        findPrecondition(S, Own.Facts.Solvers, T, Returning, Run.Observed);
  }
  Condition.Exact = Condition.Exact && !mayBeLeftByCallback(Q);
  S.renew(Work);
  Condition.Context = T.Context;
  Term Holds = T.Context && Own.Terms.any(Condition.Cases);
  Condition.LetsItRun =
      S.checkRelaxed(Holds && T.at(T.Entry)(T.relation())) == Answer::Sat;
  Condition.IsEmpty = Condition.Exact && S.refutes(Holds);
  return Condition;
}

bool everyRunHangs(LoopInquiry &Q, const Precondition &Condition) {
  if (mayBeLeftByCallback(Q))
    return false;
  ModelInstance &Own = Q.witnesses();
  Term Entered = Own.Model.entersBody(Q.loop());
  Transition T = returning(
      Own.Model, Own.Facts.transition(Q.loop(), Scope::Whole, {Entered}));
  Entered = T.anotherAt(T.Entry)(Entered);
  Solver S = Own.Facts.solver(budget::Invariant);
  bool IsOnlyRun =
      all_of(symbolsOf(T.parts()), [&](Term X) { return T.isState(X); });
  return IsOnlyRun ||
         (Condition.Exact &&
          S.refutes(T.Context && Entered && Own.Terms.any(Condition.Cases))) ||
         neverExits(S, T, Entered);
}

} // namespace ant
