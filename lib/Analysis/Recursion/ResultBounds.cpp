//===- ResultBounds.cpp - Results of recursive functions ------------------===//

#include "Recursion/ResultBounds.h"

#include "IR/PreparedModule.h"
#include "IR/Recursion.h"
#include "Model/ModelInstance.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/InstIterator.h"

#include <deque>
#include <set>

using namespace llvm;

namespace ant {

using Bound = ResultBounds::Bound;

static bool isNumber(const Value &V) {
  return V.getType()->isIntegerTy(32) || V.getType()->isIntegerTy(64);
}

static std::vector<Bound> guessBounds(const Function &F) {
  constexpr size_t MaxParameters = 3, MaxOffsets = 7;
  std::set<int64_t> Offsets{-1, 0, 1};
  for (const Instruction &I : instructions(F))
    if (I.getOpcode() == Instruction::Add || I.getOpcode() == Instruction::Sub)
      if (const auto *Step = dyn_cast<ConstantInt>(I.getOperand(1));
          Step && Step->getValue().isSignedIntN(32) &&
          Offsets.size() < MaxOffsets)
        Offsets.insert({Step->getSExtValue(), -Step->getSExtValue()});
  std::vector<std::optional<unsigned>> Parameters{std::nullopt};
  for (const Argument &Parameter : F.args())
    if (isNumber(Parameter) && Parameters.size() <= MaxParameters)
      Parameters.emplace_back(Parameter.getArgNo());
  std::vector<decltype(Bound::Guard)> Guards{std::nullopt};
  for (std::optional<unsigned> Parameter : Parameters)
    for (int64_t Sign : {1, -1})
      if (Parameter)
        Guards.emplace_back(std::pair(*Parameter, Sign));
  std::vector<Bound> Guesses;
  for (const auto &Guard : Guards)
    for (std::optional<unsigned> Parameter : Parameters)
      for (int64_t Sign : {1, -1})
        for (int64_t Offset : Offsets)
          Guesses.push_back({Sign, Offset, Parameter, Guard});
  return Guesses;
}

static Term holds(const Bound &Guess, Term Result, ArrayRef<Term> Arguments) {
  if (Guess.Parameter)
    Result = Result - Arguments[*Guess.Parameter];
  Term Holds = ge(Integer(Guess.Sign) * (Result - Guess.Offset), 0);
  if (!Guess.Guard)
    return Holds;
  auto [Tested, Sign] = *Guess.Guard;
  return implies(ge(Integer(Sign) * Arguments[Tested], 0), Holds);
}

static bool isStronger(const Bound &A, const Bound &B) {
  return A.Sign == B.Sign && A.Parameter == B.Parameter &&
         (!A.Guard || A.Guard == B.Guard) &&
         A.Sign * A.Offset >= B.Sign * B.Offset &&
         (A.Guard != B.Guard || A.Offset != B.Offset);
}

static std::vector<Bound> strongest(const std::vector<Bound> &All) {
  std::vector<Bound> Strongest;
  copy_if(All, std::back_inserter(Strongest), [&](const Bound &Weak) {
    return none_of(All,
                   [&](const Bound &Other) { return isStronger(Other, Weak); });
  });
  return Strongest;
}

template <typename Range>
static std::vector<Term> numbersOf(FunctionModel &Model, Range Values) {
  std::vector<Term> Numbers;
  for (const Value *V : Values)
    Numbers.push_back(isNumber(*V) ? Model.view(V, true) : Term());
  return Numbers;
}

/// Drops the bounds of the model's function that its calls do not give it.
/// Returns whether there were any.
static bool dropUnproved(ModelInstance &Own, Solver &S,
                         std::map<const Function *, std::vector<Bound>> &Kept) {
  FunctionModel &Model = Own.Model;
  std::vector<Term> Given;
  std::vector<const ReturnInst *> Returns;
  for (const Instruction &I : instructions(Model.F)) {
    if (!Model.Dominators.isReachableFromEntry(I.getParent()))
      continue;
    if (const auto *Return = dyn_cast<ReturnInst>(&I))
      Returns.push_back(Return);
    const auto *Call = dyn_cast<CallInst>(&I);
    if (!Call || Kept.count(Call->getCalledFunction()) == 0 ||
        Model.Loops.getLoopFor(I.getParent()))
      continue;
    Term Made = Model.pathWithin(nullptr, I.getParent());
    std::vector<Term> Arguments = numbersOf(Model, Call->args());
    for (const Bound &Known : strongest(Kept[Call->getCalledFunction()]))
      Given.push_back(
          implies(Made, holds(Known, Model.view(Call, true), Arguments)));
  }
  Term Premise = Model.Terms.all(Given);
  std::vector<Term> Parameters =
      numbersOf(Model, make_pointer_range(Model.F.args()));
  std::vector<Bound> &Guesses = Kept[&Model.F];
  size_t Before = Guesses.size();
  for (const ReturnInst *Return : Returns) {
    Term Reached = Premise && Model.pathWithin(nullptr, Return->getParent()),
         Result = Model.view(Return->getReturnValue(), true);
    erase_if(Guesses, [&](const Bound &Guess) {
      return !S.proves(Reached, holds(Guess, Result, Parameters));
    });
  }
  return Guesses.size() != Before;
}

/// Whether its result may get into an argument or a test.
static bool isUsed(const CallInst &Call) {
  return isNumber(Call) && any_of(Call.users(), [](const User *By) {
           return isa<CallBase, ICmpInst>(By) ||
                  (isa<BinaryOperator, PHINode>(By) &&
                   any_of(By->users(), IsaPred<CallBase, ICmpInst>));
         });
}

ResultBounds::ResultBounds(PreparedModule &Code, SolverContext &Solvers,
                           const FunctionList &Members) {
  constexpr size_t MaxFunctions = 3, MaxInstructions = 200;
  auto RecursiveCallee = [](const Instruction &I) {
    Function *Callee =
        isa<CallInst>(I) ? cast<CallInst>(I).getCalledFunction() : nullptr;
    return Callee && Callee->hasFnAttribute(RecursiveAttribute) && isNumber(I)
               ? Callee
               : nullptr;
  };
  SetVector<Function *> Wanted;
  for (const Function *Member : Members)
    for (const Instruction &I : instructions(*Member))
      if (RecursiveCallee(I) && isUsed(cast<CallInst>(I)))
        Wanted.insert(RecursiveCallee(I));
  std::deque<FunctionContext> Contexts;
  std::deque<ModelInstance> Models;
  for (size_t Next = 0; Next < Wanted.size() && Next < MaxFunctions; ++Next) {
    Function &F = *Wanted[Next];
    Code.inlineAndSimplify(F);
    if (F.getInstructionCount() > MaxInstructions || !Code.hasSimpleLoops(F))
      continue;
    Kept[&F] = guessBounds(F);
    Models.emplace_back(
        Contexts.emplace_back(FunctionContext{Code, F, Solvers, nullptr}),
        Purpose::Proof);
    for (const Instruction &I : instructions(F))
      if (Function *Callee = RecursiveCallee(I))
        Wanted.insert(Callee);
  }
  Solver S(Solvers, budget::Paths);
  for (bool Drops = true; std::exchange(Drops, false);)
    for (ModelInstance &Own : Models)
      Drops |= dropUnproved(Own, S, Kept);
  for (std::vector<Bound> &Bounds : make_second_range(Kept))
    Bounds = strongest(Bounds);
}

bool ResultBounds::isEmpty() const {
  return all_of(Kept, [](const auto &Entry) { return Entry.second.empty(); });
}

static void assumeAfter(CallInst &Call, ArrayRef<Bound> Bounds) {
  Call.addFnAttr(Attribute::get(Call.getContext(), GrowsAttribute));
  IRBuilder<> IR(Call.getNextNode());
  Type *Wide = IR.getInt128Ty();
  auto Argument = [&](unsigned Index) {
    return IR.CreateSExt(Call.getArgOperand(Index), Wide);
  };
  for (const Bound &Next : Bounds) {
    Value *Gap = IR.CreateSExt(&Call, Wide);
    if (Next.Parameter)
      Gap = IR.CreateNSWSub(Gap, Argument(*Next.Parameter));
    Value *Holds =
        IR.CreateICmp(Next.Sign > 0 ? CmpInst::ICMP_SGE : CmpInst::ICMP_SLE,
                      Gap, ConstantInt::getSigned(Wide, Next.Offset));
    if (Next.Guard)
      Holds = IR.CreateOr(Holds, IR.CreateICmp(Next.Guard->second > 0
                                                   ? CmpInst::ICMP_SLT
                                                   : CmpInst::ICMP_SGT,
                                               Argument(Next.Guard->first),
                                               ConstantInt::get(Wide, 0)));
    IR.CreateAssumption(Holds);
  }
}

void ResultBounds::assumeIn(Function &StandIn) const {
  for (Instruction &I : make_early_inc_range(instructions(StandIn)))
    if (auto *Call = dyn_cast<CallInst>(&I))
      if (auto Known = Kept.find(Call->getCalledFunction());
          Known != Kept.end())
        assumeAfter(*Call, Known->second);
}

} // namespace ant
