//===- Probing.cpp - An index that goes round a table ---------------------===//
///
/// \file
/// `do slot = (slot + 1) % size; while (slot != start);` ends, since the
/// distance from `slot` round to `start` falls. With `& mask` in place of `%
/// size`, the step permutes the values that the mask lets through, so the index
/// comes back to where it began.
///
//===----------------------------------------------------------------------===//

#include "Prove/ProofRules.h"

#include "Rules/Invariants.h"

#include "llvm/IR/PatternMatch.h"

using namespace llvm;
using namespace llvm::PatternMatch;

namespace ant {

/// The fixed values that the exit compares \p X or \p Next with.
static std::vector<Term> stopsOf(const Transition &T, Term X, Term Next) {
  std::vector<Term> Stops;
  visit({T.Continues}, [&](Term Part) {
    if (Part.op() != Op::Eq)
      return Part.isFormula();
    Term Gap = Part.operand(0) - Part.value();
    for (Term Stop : {X - Gap, X + Gap, Next - Gap, Next + Gap})
      if (T.isInvariant(Stop))
        Stops.push_back(Stop);
    return false;
  });
  return Stops;
}

/// The sizes at which \p Next may start again.
static std::vector<Term> periodsOf(const Transition &T, Term X, Term Next) {
  std::vector<Term> Periods;
  visit({unwrapped(Next, 32)}, [&](Term Part) {
    if (Part.op() == Op::Mod && T.isInvariant(Part.operand(1)))
      Periods.push_back(Part.operand(1));
    if (Part.op() == Op::Ite && Part.operand(0).isComparison()) {
      Term Gap = Part.operand(0).operand(0) - Part.operand(0).value();
      for (Term Last : {X - Gap, X + Gap, X + Part.operand(1) - Part.operand(2),
                        X + Part.operand(2) - Part.operand(1)})
        if (T.isInvariant(Last))
          Periods.insert(Periods.end(), {Last + 1, Last});
    }
    return Part.op() != Op::Apply;
  });
  removeRepeats(Periods);
  return Periods;
}

/// The operand of \p V if that is `(operand + Step) & Mask`, or null.
static const Value *steppedUnder(FunctionModel &Model, const Value *V,
                                 Term Mask, int64_t Step) {
  const auto *Masked = dyn_cast<BinaryOperator>(V);
  if (!Masked || Masked->getOpcode() != Instruction::And)
    return nullptr;
  for (unsigned Side : {0, 1}) {
    const Value *Moved = Masked->getOperand(1 - Side);
    if (Model.view(Masked->getOperand(Side), false) != Mask)
      continue;
    if (Step == 0)
      return Moved;
    const Value *Old = nullptr;
    if (Step == 1 ? match(Moved, m_c_Add(m_Value(Old), m_One()))
                  : match(Moved, m_CombineOr(m_Sub(m_Value(Old), m_One()),
                                             m_Add(m_Value(Old), m_AllOnes()))))
      return Old;
  }
  return nullptr;
}

static bool comesBackUnderMask(LoopFacts &Facts, Solver &S, const Loop &L,
                               const PHINode &Index) {
  FunctionModel &Model = Facts.Model;
  const auto *Next = dyn_cast<BinaryOperator>(
      Index.getIncomingValueForBlock(L.getLoopLatch()));
  if (!Next || Next->getOpcode() != Instruction::And ||
      !Index.getType()->isIntegerTy())
    return false;
  const Value *First = Index.getIncomingValueForBlock(L.getLoopPredecessor());
  auto Meets = [&](const Value *V, const Value *Stop) {
    Term Same = compareValues(CmpInst::ICMP_EQ, Model.number(V),
                              Model.number(Stop), Model.bitsOf(V->getType()));
    return S.proves(Model.continues(L), !Same);
  };
  for (const Value *Operand : Next->operand_values())
    for (int64_t Step : {1, -1}) {
      Term Mask = Model.view(Operand, false);
      if (Model.variesIn(Mask, L) ||
          steppedUnder(Model, Next, Mask, Step) != &Index)
        continue;
      for (const Value *Stop : {First, steppedUnder(Model, First, Mask, Step)})
        if (Stop && steppedUnder(Model, Stop, Mask, 0) &&
            (Meets(Next, Stop) || Meets(&Index, Stop)))
          return true;
    }
  return false;
}

static bool nearsStop(Solver &S, const Transition &T, Term X, Term Stop,
                      Term Period) {
  Term Relation = T.Context && T.relation() &&
                  findInvariant(S, T, {ge(X, 0), lt(X, Period), le(X, Period)});
  // Any fixed step permutes the slots, so it leads back to the first.
  size_t Index = find(T.State, X) - T.State.begin();
  Term Next = T.Next[Index], Turn = unwrapped(Next, 32);
  if (Turn.op() == Op::Mod && T.Entry[Index] == Stop &&
      T.isInvariant(Turn.operand(0) - X)) {
    Term Sum = Turn.operand(0);
    if (S.proves(Relation,
                 ge(X, 0) && lt(X, Period) && ge(Sum, X) &&
                     le(Sum - X, Period) && !eq(Next, Stop) &&
                     eq(Next, ite(lt(Sum, Period), Sum, Sum - Period))))
      return true;
  }
  for (Term Ahead : {Stop - X, X - Stop})
    for (int Least : {1, 0}) {
      Term Rank = ite(ge(Ahead, Least), Ahead, Ahead + Period);
      if (S.proves(Relation, le(T.change(Rank), -1) && isAboveFloor(Rank)))
        return true;
    }
  return false;
}

std::optional<Proof> proveProbing(LoopInquiry &Q) {
  constexpr size_t MaxPeriods = 4;
  LoopFacts &Facts = Q.proofs().Facts;
  Transition Bare = Facts.slice(Q.loop());
  if (Bare.isTooLarge())
    return std::nullopt;
  Solver S(Facts.Solvers, budget::Ranking);
  Proof Found{{}, {"its index goes round until it meets its stop"}};
  for (const PHINode &Index : Q.Header.phis())
    if (comesBackUnderMask(Facts, S, Q.loop(), Index))
      return Found;
  for (auto [X, Next] : zip(Bare.State, Bare.Next)) {
    std::vector<Term> Periods = periodsOf(Bare, X, Next);
    if (Bare.hasLocals(Next) || Periods.size() > MaxPeriods)
      continue;
    for (Term Stop : stopsOf(Bare, X, Next))
      for (Term Period : Periods)
        if (nearsStop(S, Facts.transition(Q.loop(), Scope::Whole), X, Stop,
                      Period))
          return Found;
  }
  return std::nullopt;
}

} // namespace ant
