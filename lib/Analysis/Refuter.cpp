//===- Refuter.cpp - From a hang to a finding -----------------------------===//

#include "Refuter.h"

#include "InputRules.h"
#include "Library.h"
#include "Program.h"

#include "llvm/Analysis/TargetLibraryInfo.h"
#include "llvm/Support/TimeProfiler.h"

using namespace llvm;

namespace ant {

/// \p T where no opaque call throws.
Transition Refuter::returning(const Transition &T) {
  Rewriter NoThrow([&](Term Part) {
    return Model.symbol(Part).Kind == Origin::Throws ? Own.Terms.truth(false)
                                                     : Term();
  });
  return T.map([&](Term Part) { return NoThrow(Part); });
}

Precondition Refuter::addPrecondition(const Hang &Found) {
  TimeTraceScope Phase("ANT precondition");
  Own.Facts.renewBudget();
  Transition T = Own.Facts.transition(L, Scope::Whole),
             Returning = returning(T);
  Solver S(Own.Facts.Solvers, budget::Precondition, Solver::Method::SearchOnly);
  Precondition Condition;
  Term Distance = rangeDistance(Model, T);
  if (!Distance.isNull() && abs(T.change(Distance).value()) != 1) {
    // C orders two pointers only within one array, where they are whole
    // elements apart.
    Term First = T.at(T.Entry)(Distance);
    Condition.Cases.push_back(ge(First, 0));
    if (LinearForm(First).Summands.size() != 2 || !First.value().isZero() ||
        any_of(First.operands(),
               [&](Term Part) { return !Model.symbol(Part).IsPointer; }))
      Condition.Cases[0] =
          ge(First, 0) && eq(modulo(First, abs(T.change(Distance).value())), 0);
    Condition.Exact = neverExits(S, Returning, !Condition.Cases.front());
  } else {
    Condition =
        findPrecondition(S, Own.Facts.Solvers, T, Returning, Found.Observed);
  }
  S.work() = budget::Precondition;
  Condition.LetsItRun =
      S.checkRelaxed(T.Context && Own.Terms.any(Condition.Cases) &&
                     T.at(T.Entry)(T.relation())) == Answer::Sat;
  Own.explain(L, Result).precondition(S, Condition, T.Context);
  return Condition;
}

void Refuter::report(const Hang &Found, Contract Excuse) {
  Result.Outcome = Verdict::MayDiverge;
  Result.Excuse = Excuse;
  Result.OnlyWaits = onlyWaits(L);
  if (!Options.ExplainHangs) {
    Result.Witness.emplace();
    return;
  }
  Own.explain(L, Result).witness(Found);
  Own.explain(L, Result).cause(Found);
  Precondition Condition = addPrecondition(Found);
  if (Excuse != Contract::None)
    return;

  Term Entered = Model.entersBody(L);
  Transition T = returning(Own.Facts.transition(L, Scope::Whole, {Entered}));
  Entered = T.anotherAt(T.Entry)(Entered);
  Solver S(Own.Facts.Solvers, budget::Invariant, Solver::Method::SearchOnly);
  bool IsOnlyRun =
      all_of(symbolsOf(T.parts()), [&](Term X) { return T.isState(X); });
  if (IsOnlyRun ||
      (Condition.Exact &&
       S.refutes(T.Context && Entered && Own.Terms.any(Condition.Cases))) ||
      neverExits(S, T, Entered))
    Result.Outcome = Verdict::Diverges;
}

/// Whether the loop is a range that a caller can make valid.
bool Refuter::isRange() {
  Transition T = Own.Facts.slice(L, {}, true);
  Term Distance = rangeDistance(Model, T);
  if (Distance.isNull())
    return false;
  Term Context =
      Model.ideal(Own.Facts.conditionsOn(L, T.at(T.Entry)(Distance)));
  Solver S(Own.Facts.Solvers, budget::Invariant, Solver::Method::SearchOnly);
  return !S.refutes(Context && ge(T.at(T.Entry)(Distance), 1));
}

/// Whether the witness gets past `if (!isValid(step)) return;` or through
/// `if (step <= 0) fatal();` only because the function is opaque.
bool Refuter::isChecked(const Hang &Found) {
  std::vector<Term> Deciding = leavesOf(Found.Slice.parts());
  auto Matters = [&](Term T) {
    return any_of(leavesOf({Model.ideal(T)}),
                  [&](Term Leaf) { return is_contained(Deciding, Leaf); });
  };
  PartialValues Values;
  for (const auto &[Input, Value] : Found.Needed.Symbols) {
    Values.set(Input, Value);
    const auto *Call = dyn_cast<CallBase>(Model.symbol(Input).Source);
    if (Call && !is_contained(Deciding, Input) &&
        any_of(Call->args(), [&](const Use &Argument) {
          return Argument->getType()->isIntegerTy() &&
                 Matters(Model.number(Argument).Value);
        }))
      return true;
  }
  for (const auto &[Leaf, Value] : Found.Observed)
    Values.set(Leaf, Value);

  const TargetLibraryInfo &Library =
      Model.Code.get<TargetLibraryAnalysis>(Model.F);
  auto MayRefuse = [&](const Instruction &I) {
    const auto *Call = dyn_cast<CallBase>(&I);
    LibFunc Known;
    return Call && isOpaque(*Call) && Call->use_empty() &&
           !Library.getLibFunc(*Call, Known);
  };
  unsigned Looked = 0;
  for (const DomTreeNode *Node = Model.Dominators[L.getHeader()]->getIDom();
       Node && ++Looked < 32; Node = Node->getIDom())
    for (const BasicBlock *Side : successors(Node->getBlock())) {
      if (!Side->getSinglePredecessor() ||
          Model.Dominators.dominates(Side, L.getHeader()) ||
          none_of(*Side, MayRefuse))
        continue;
      Term Taken = Model.path(Node->getBlock(), Side);
      if (Matters(Taken) && Values.isTrue(Model.ideal(Taken)))
        return true;
    }
  return false;
}

bool Refuter::hasMultipliedCounter() {
  return !multipliedCounters(Model, Own.Facts.slice(L, {}, true)).empty();
}

bool Refuter::findOrdinaryHang() {
  TimeTraceScope Phase("ANT witness");
  Contract Excuse = isRange() ? Contract::Range
                    : followsTable(Own.Facts.slice(L, {}, true))
                        ? Contract::TableShape
                        : Contract::None;
  if (Excuse != Contract::None && Options.Wanted == Effort::LikelyHangs)
    return false;
  std::optional<Hang> Found = search({}, true).findHang();
  if (Found)
    report(*Found, Excuse == Contract::None && isChecked(*Found)
                       ? Contract::Checked
                       : Excuse);
  return Found.has_value();
}

bool Refuter::findExcusedHang() {
  TimeTraceScope Phase("ANT witness");
  std::optional<Hang> Found = search({/*CallResults=*/true}, false).findHang();
  if (!Found)
    return false;
  bool Chooses = any_of(Found->Needed.Symbols, [&](const auto &Input) {
    return Model.variesIn(Input.first, L);
  });
  report(*Found, Chooses     ? Contract::ChosenResults
                 : isRange() ? Contract::Range
                             : Contract::ExtremeValue);
  return true;
}

bool Refuter::findDetachedHang() {
  TimeTraceScope Phase("ANT witness");
  std::optional<Hang> Found =
      search({false, /*EntryState=*/true}, true).findHang();
  if (Found)
    addPrecondition(*Found);
  if (Result.Precondition == "0")
    Result.Precondition.reset();
  Result.Exact = Result.Exact && Result.Precondition;
  return Found.has_value();
}

bool Refuter::findOverflow() {
  TimeTraceScope Phase("ANT witness");
  std::optional<Hang> Found = search({}, false).findOverflow();
  if (!Found)
    return false;
  Own.explain(L, Result).witness(*Found);
  Own.explain(L, Result).cause(*Found);
  if (all_of(multipliedCounters(Model, Found->Slice), [&](size_t I) {
        return Model.symbol(Found->Slice.State[I]).Bits > 32;
      }))
    Result.Excuse = Contract::ExtremeValue;
  return true;
}

} // namespace ant
