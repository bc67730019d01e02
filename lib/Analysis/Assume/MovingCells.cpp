//===- MovingCells.cpp - An array cell at a cursor as a variable ----------===//

#include "Assume/MovingCells.h"

#include "IR/PreparedModule.h"
#include "Model/MemoryModel.h"

#include "llvm/Analysis/MemorySSA.h"

using namespace llvm;

namespace ant {

std::optional<Proof> rankWithMovingCells(LoopFacts &Facts, const Loop &L) {
  constexpr size_t MaxCells = 3;
  FunctionModel &Model = Facts.Model;
  MemorySSA &Accesses = Model.Code.get<MemorySSAAnalysis>(Model.F).getMSSA();
  Transition T = Facts.slice(L);
  if (T.isTooLarge())
    return std::nullopt;
  // What each cell holds at the start of an iteration, and at its end.
  std::vector<Term> Starts, Ends;
  for (const BasicBlock *Block : L.blocks())
    for (const Instruction &I : *Block) {
      const auto *Load = dyn_cast<LoadInst>(&I);
      Term Value = Load && Load->getType()->isIntegerTy()
                       ? Model.knownTerm(Load)
                       : Term();
      if (Value.isNull() || Value.op() != Op::Apply ||
          Starts.size() == MaxCells || is_contained(Starts, Value))
        continue;
      Term Address = Value.operand(1);
      const MemoryUseOrDef *Access = Accesses.getMemoryAccess(Load);
      if (!Access ||
          Access->getDefiningAccess() !=
              Accesses.getMemoryAccess(L.getHeader()) ||
          T.Locals.count(Value.operand(0)) == 0 || !T.hasState(Address) ||
          T.hasLocals(Address))
        continue;
      const Symbol &Like = Model.symbol(Value);
      Starts.push_back(Value);
      Ends.push_back(Model.memory().readAtEnd(
          *L.getLoopLatch(), {Address, Like, Like.typeRange(),
                              Load->getMetadata(LLVMContext::MD_tbaa),
                              Load->getPointerOperand()}));
    }
  if (Starts.empty())
    return std::nullopt;

  T = Facts.transition(L, Scope::Local, Ends);
  Rewriter AsVariables, Moved = T.at(T.Next);
  std::vector<Term> Addresses;
  Addresses.reserve(Starts.size());
  for (Term Start : Starts)
    Addresses.push_back(Moved(Start.operand(1)));
  for (auto [Start, End, Address] : zip(Starts, Ends, Addresses)) {
    // Signed arithmetic is in the integers, so the type is no bound.
    Term Cell = Model.Terms.variable(
        Model.symbol(Start).mayGrow() ? Interval{} : Start.range());
    Term Other = Model.Terms.copyOf(Cell);
    AsVariables.set(Start, Cell);
    T.Locals.insert(Other);
    T.State.push_back(Cell);
    T.Entry.push_back(Model.Terms.copyOf(Cell));
    T.Next.push_back(ite(eq(Address, Start.operand(1)), End, Other));
  }
  T = T.map([&](Term Part) { return AsVariables(Part); });
  Solver S(Facts.Solvers, budget::Ranking);
  if (!rankByGuessing(S, T, [&] { return Facts.invariant(T); }))
    return std::nullopt;
  return Proof{{}, {"a ranking function, with the cell at its cursor"}};
}

} // namespace ant
