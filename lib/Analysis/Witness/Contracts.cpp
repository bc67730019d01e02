//===- Contracts.cpp - Hangs that a caller is expected to rule out --------===//

#include "Witness/Contracts.h"

#include "Calls/LibraryTable.h"
#include "IR/PreparedModule.h"
#include "IR/Recursion.h"

#include "llvm/Analysis/AliasAnalysis.h"
#include "llvm/Analysis/TargetLibraryInfo.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/InstIterator.h"

using namespace llvm;

namespace ant {

/// Whether the loop is a range that a caller can make valid.
static bool isRange(LoopFacts &Facts, const Loop &L) {
  FunctionModel &Model = Facts.Model;
  if (rangeDistance(Model, Facts.iteration(L, {}, View::Witness)).isNull())
    return false;
  Transition T = Facts.slice(L, {}, View::Witness);
  Term Distance = rangeDistance(Model, T);
  // A base case that one number can miss is the classic fault of a recursion.
  if (isStandIn(Model.F) && leavesOf({Distance}).size() == 1 &&
      !Model.symbol(leavesOf({Distance}).front()).IsPointer)
    return false;
  Term Context =
      Model.witnessView(Facts.conditionsOn(L, T.at(T.Entry)(Distance)));
  Solver S = Facts.solver(budget::Invariant);
  return !S.refutes(Context && ge(T.at(T.Entry)(Distance), 1));
}

/// Whether \p Next is the place after \p X in a ring: `(x + 1) % n`,
/// `(x + 1) & mask` or `x + 1 == n ? 0 : x + 1`.
static bool stepsRoundRing(const FunctionModel &Model, Term X, Term Next) {
  Term Period = Model.Terms.constant(Integer::powerOfTwo(Model.symbol(X).Bits));
  bool Steps = false;
  visit({Next}, [&](Term Part) {
    bool Wraps =
        (Part.op() == Op::BitAnd && !is_contained(Part.operands(), X)) ||
        (Part.op() == Op::Mod && Part.operand(1) != Period) ||
        (Part.op() == Op::Ite &&
         is_contained(Part.operands(), Model.Terms.constant(0)));
    Steps =
        Steps || (Wraps && any_of(Part.operands(), [&](Term Operand) {
                    return !Operand.isFormula() && unwrapped(Operand) == X + 1;
                  }));
    return !Part.isFormula();
  });
  return Steps;
}

/// Whether an index goes round a ring until it meets another, which a caller is
/// expected to keep inside that ring.
static bool walksRing(const FunctionModel &Model, const Transition &T) {
  for (Term Part : conjuncts(T.Continues)) {
    if (Part.op() != Op::Not || Part.operand(0).op() != Op::Eq)
      continue;
    LinearForm Gap(unwrapped(Part.operand(0).operand(0)));
    if (Gap.Summands.size() != 2 ||
        count_if(Gap.Summands, [&](const auto &Summand) {
          return T.isInvariant(Summand.first);
        }) != 1)
      continue;
    for (auto [X, Next] : zip(T.State, T.Next))
      if (abs(Gap.coefficient(X)) == 1 && stepsRoundRing(Model, X, Next))
        return true;
  }
  return false;
}

/// Whether a hang would need a table to lead the loop in a circle: the next
/// index is read from it, or an index that wraps finds no free slot in it.
static bool followsTable(const Transition &T) {
  auto IsLookup = [&](Term Part) {
    return Part.op() == Op::Apply && T.hasState(Part);
  };
  // The variables that choose an entry, as against those that only hold one.
  std::vector<Term> Indices;
  for (Term Part : subtermsOf(T.Next))
    if (Part.op() == Op::Apply)
      append_range(Indices, symbolsOf({Part.operand(1)}));
  for (size_t I = 0; I < T.State.size(); ++I) {
    bool Chases = false;
    visit({T.Next[I]}, [&](Term Part) {
      Chases = Chases || IsLookup(Part);
      return !Part.isFormula() && Part.op() != Op::Apply;
    });
    if (Chases && is_contained(Indices, T.State[I]) &&
        !is_contained(leavesOf({T.Next[I]}), T.State[I]))
      return true;
  }
  bool Masks = any_of(T.Next, [&](Term Next) {
    return any_of(LinearForm(Next).Summands, [&](const auto &Summand) {
      Term Atom = Summand.first;
      return Atom.op() == Op::BitAnd ||
             (Atom.op() == Op::Mod &&
              (!Atom.operand(1).isConstant() || T.guards().empty()));
    });
  });
  return Masks && any_of(leavesOf({T.Continues}), IsLookup);
}

/// Whether it walks from a node that the program has just made, so that a cycle
/// would be the program's own.
static bool walksOwnNodes(const Loop &L) {
  SmallVector<const Value *, 8> Starts;
  for (const PHINode &Cursor : L.getHeader()->phis())
    if (Cursor.getType()->isPointerTy() &&
        isa<LoadInst>(Cursor.getIncomingValueForBlock(L.getLoopLatch())))
      getUnderlyingObjects(
          Cursor.getIncomingValueForBlock(L.getLoopPredecessor()), Starts);
  return any_of(Starts, [&](const Value *Start) {
    if (const auto *Load = dyn_cast<LoadInst>(Start))
      Start = getUnderlyingObject(Load->getPointerOperand());
    const auto *Call = dyn_cast<CallBase>(Start);
    const Function *Maker = Call ? Call->getCalledFunction() : nullptr;
    return isa<AllocaInst>(Start) || isNoAliasCall(Start) ||
           (Maker && any_of(instructions(*Maker), [](const Instruction &I) {
              return isNoAliasCall(&I);
            }));
  });
}

Contract contractOfShape(LoopFacts &Facts, const Loop &L) {
  if (isRange(Facts, L) ||
      walksRing(Facts.Model, Facts.iteration(L, {}, View::Witness)))
    return Contract::Range;
  return followsTable(Facts.iteration(L, {}, View::Witness)) &&
                 !walksOwnNodes(L)
             ? Contract::TableShape
             : Contract::None;
}

bool isChecked(FunctionModel &Model, const Loop &L, const WitnessRun &Found) {
  std::vector<Term> Deciding = leavesOf(Found.Slice.parts());
  auto Matters = [&](Term T) {
    return any_of(leavesOf({Model.witnessView(T)}),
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
    return Call && Model.Code.callees().isOpaque(*Call) && Call->use_empty() &&
           !libraryRowOf(*Call) && !Library.getLibFunc(*Call, Known);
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
      if (Matters(Taken) && Values.isTrue(Model.witnessView(Taken)))
        return true;
    }
  return false;
}

} // namespace ant
