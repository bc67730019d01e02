//===- Containers.cpp - Loops that change a container ---------------------===//
///
/// \file
/// A position in a string fits its type, and so does an index at which a vector
/// is read. So each is a ranking function for a loop that keeps adding elements
/// ahead of it, although memory runs out first. Such a loop needs a better one:
/// a test of its own, or the distance from a position to the end.
///
//===----------------------------------------------------------------------===//

#include "Prove/Containers.h"

#include "Model/MemoryModel.h"
#include "Support/Budgets.h"
#include "ant/Analysis/Ghosts.h"

#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/PatternMatch.h"

using namespace llvm;

namespace ant {

static bool isSize(const FunctionModel &Model, Term X) {
  return ghost::accessOf(Model.symbol(X).Source).counts();
}

bool dependsOnGrowth(LoopInquiry &Q) {
  using namespace PatternMatch;
  SmallVector<const Value *, 2> Raised, Scanned;
  for (const BasicBlock *Block : Q.loop().blocks())
    for (const Instruction &I : *Block)
      if (const auto *Load = dyn_cast<LoadInst>(&I)) {
        const Value *Data = getUnderlyingObject(Load->getPointerOperand());
        if (ghost::accessOf(Data).Is == ghost::Field::Data)
          Scanned.push_back(cast<LoadInst>(Data)->getPointerOperand());
      } else if (isa<StoreInst>(I) && ghost::accessOf(&I).counts() &&
                 match(I.getOperand(0), m_NSWAdd(m_Value(), m_Value()))) {
        Raised.push_back(I.getOperand(1));
      }
  if (Raised.empty())
    return false;
  FunctionModel &Model = Q.proofs().Model;
  Transition T = Q.proofs().Facts.slice(Q.loop());
  Solver S(Q.proofs().Facts.Solvers, budget::Ranking);
  return any_of(Raised, [&](const Value *Size) {
    Term Address = Model.view(Size, false);
    auto Tested = find_if(
        T.State, [&](Term X) { return Model.symbol(X).Address == Address; });
    if (Tested != T.State.end())
      return T.isTooLarge() || !S.proves(T.Continues, le(T.change(*Tested), 0));
    return any_of(Scanned, [&](const Value *Data) {
      return Model.view(Data, false) +
                 Model.F.getDataLayout().getPointerSize() ==
             Address;
    });
  });
}

bool closesInOnEnd(LoopInquiry &Q) {
  FunctionModel &Model = Q.proofs().Model;
  Transition T = Q.proofs().Facts.slice(Q.loop());
  if (Model.memory().ghosts().empty() || T.isTooLarge())
    return false;
  for (Term Part : conjuncts(T.Continues)) {
    if (Part.op() != Op::Not || Part.operand(0).op() != Op::Eq)
      continue;
    Term Gap = Part.operand(0).operand(0) - Part.operand(0).value();
    if (T.hasLocals(Gap))
      continue;
    for (auto [Key, Load] : std::map(Model.memory().ghosts())) {
      ghost::Access Read = ghost::accessOf(Load);
      Term Size = Key.second;
      if (!Read.counts())
        continue;
      for (Term Left : {Gap, -Gap})
        if (T.at(T.Entry)(Left - Read.Stride * Size) ==
                Model.Terms.constant(0) &&
            Solver(Q.proofs().Facts.Solvers, budget::Ranking)
                .proves(T.Continues, eq(T.change(Left), -Read.Stride)))
          return true;
    }
  }
  return false;
}

std::optional<Proof> proveDespiteGrowth(LoopInquiry &Q) {
  if (!dependsOnGrowth(Q))
    return std::nullopt;
  if (closesInOnEnd(Q))
    return Proof{{}, {"it gets one element closer to the end each time"}};
  FunctionModel &Model = Q.proofs().Model;
  Transition T = Q.proofs().Facts.transition(Q.loop(), Scope::Local);
  if (T.isTooLarge())
    return std::nullopt;
  const Integer Huge = Integer::powerOfTwo(62);
  std::vector<Term> Ranks;
  for (Term Guard : T.guards())
    if (abs(LinearForm(Guard).Constant) < Huge && !T.hasLocals(Guard))
      Ranks.push_back(Guard);
  Term Relation = T.Context && T.relation();
  for (Term Size : T.State) {
    if (!isSize(Model, Size))
      continue;
    // No position wraps, since no container is nearly as large as that needs.
    Relation =
        Relation && within(Size, {0, Huge}) && le(T.at(T.Next)(Size), Huge);
    Ranks.push_back(Size);
    for (Term X : T.State)
      if (X != Size && !Model.symbol(X).IsPointer)
        Ranks.push_back(Size - X);
  }
  Solver S(Q.proofs().Facts.Solvers, budget::Ranking);
  Proof Evidence;
  for (bool Narrows = true; Narrows && Evidence.Ranks.size() < 4;) {
    Narrows = any_of(Ranks, [&](Term Rank) {
      return narrowBy(S, T, Rank, Relation, Evidence);
    });
    if (S.proves(Relation, Model.Terms.truth(false)))
      return Evidence;
  }
  return std::nullopt;
}

} // namespace ant
