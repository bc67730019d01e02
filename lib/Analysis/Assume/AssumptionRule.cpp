//===- AssumptionRule.cpp - Proofs under named assumptions ----------------===//
///
/// \file
/// Tries each assumption alone before any two. `acyclic` adds ghost variables
/// to a model, and the other two each need a model of their own, in which they
/// hold while this one loop runs. An assumption is named only if the model has
/// used it.
///
//===----------------------------------------------------------------------===//

#include "Assume/Chains.h"
#include "Assume/EndOfInput.h"
#include "Assume/MovingCells.h"
#include "IR/PreparedModule.h"
#include "Model/Accesses.h"
#include "Model/LoopShapes.h"
#include "Model/SummarizedCalls.h"
#include "Prove/ConditionalProof.h"
#include "Prove/Containers.h"
#include "Prove/ProofRules.h"
#include "ant/Analysis/Ghosts.h"

#include "llvm/Support/TimeProfiler.h"

using namespace llvm;

namespace ant {

ProofRule proveByFallingGuard, proveVectorWalk, proveByRanking, proveInContext,
    proveScan;
LimitRule findGrowingBound;

namespace {

/// A model of the loop's function in which some assumptions hold.
class Supposition : public Premises {
public:
  Supposition(LoopInquiry &Asked, CalledCode &Called, bool IsUndisturbed,
              std::optional<EndOfInput> End)
      : Models(std::make_shared<SharedModels>(
            FunctionContext{Asked.Code, Asked.F, Asked.proofs().Context.Solvers,
                            Asked.proofs().Context.Region})),
        Q(Asked.Code, Asked.Header, Asked.Options,
          [this](const Loop &) -> SharedModels & { return *Models; }),
        Called(Called), IsUndisturbed(IsUndisturbed), End(End) {
    Q.useSummaries(&budget::AssumingSummaries);
    Q.proofs().Model.summaries()->Given = this;
  }

  bool spares(const Instruction &Writer, const MemoryLocation &Place) override {
    if (!IsUndisturbed || !isDuringLoop(Writer) ||
        !Called.onlyInterferes(Writer, Place, CalledCode::Stores::All))
      return false;
    Used.insert(Assumption::NoInterference);
    return true;
  }
  Term resultOf(FunctionModel &Model, const CallBase &Call,
                Term Usual) override {
    Term Result = End && isDuringLoop(Call)
                      ? End->resultOf(Called, Model, Call, Usual)
                      : Usual;
    if (Result != Usual)
      Used.insert(Assumption::FiniteInput);
    return Result;
  }
  bool holdDuring(const CallBase &Call) const override {
    return isDuringLoop(Call);
  }

  bool endsStreams() override {
    if (EndsStreams)
      Used.insert(Assumption::FiniteInput);
    return EndsStreams;
  }

  /// By the usual rules, or else by its links.
  std::optional<ConditionalProof> proveAsUsual();
  /// The same where a stream of the C++ library is finite.
  std::optional<ConditionalProof> proveWithStreams() {
    EndsStreams = true;
    return proveAsUsual();
  }
  std::optional<ConditionalProof> proveAtEnd();
  /// For a loop that adds to a container on which its exit depends.
  std::optional<ConditionalProof> proveGrowing() {
    std::optional<Proof> Found = proveDespiteGrowth(Q);
    return Found ? std::optional(complete({std::move(*Found)})) : std::nullopt;
  }

private:
  bool isDuringLoop(const Instruction &I) const {
    return I.getFunction() != &Q.F || Called.L.contains(&I);
  }
  ConditionalProof complete(ConditionalProof Found);

  std::shared_ptr<SharedModels> Models;
  LoopInquiry Q;
  CalledCode &Called;
  bool IsUndisturbed;
  std::optional<EndOfInput> End;
  AssumptionSet Used;
  bool EndsStreams = false;
};

} // namespace

ConditionalProof Supposition::complete(ConditionalProof Found) {
  FunctionModel &Model = Q.proofs().Model;
  Found.Assumes.merge(Used);
  // The model lives on to name the ranks, and these premises do not.
  if (!Found.Argument.Ranks.empty())
    Found.OwnModel = {Models, &Model};
  Model.summaries()->Given = nullptr;
  return Found;
}

std::optional<ConditionalProof> Supposition::proveAsUsual() {
  LoopFacts &Facts = Q.proofs().Facts;
  std::optional<Proof> Found = proveByFallingGuard(Q);
  if (!Found)
    if (std::optional<ConditionalProof> Walk = Chains(Facts, Called).prove())
      return complete(std::move(*Walk));

  // No context makes up for what still stands in the way.
  UnknownReason Why =
      Found ? UnknownReason::NoArgument : findUnknownReason(Q).Why;
  bool IsWorthContext =
      Why >= UnknownReason::Aliasing && Why != UnknownReason::Budget;
  for (ProofRule *Try :
       {proveVectorWalk, proveByRanking, proveInContext, proveScan})
    if (!Found &&
        (IsWorthContext || (Try != proveInContext && Try != proveScan)))
      Found = Try(Q);
  if (!Found && IsWorthContext)
    Found = rankWithMovingCells(Facts, Called.L);
  // A loop that goes round only if it is disturbed is meant to be.
  if (!Found || (Found->Ranks.empty() && Found->Rules.empty() && !Used.empty()))
    return std::nullopt;
  return complete({std::move(*Found)});
}

std::optional<ConditionalProof> Supposition::proveAtEnd() {
  LoopFacts &Facts = Q.proofs().Facts;
  Transition T = Facts.slice(Called.L);
  if (!End || T.isTooLarge())
    return std::nullopt;
  if (Used.count(Assumption::FiniteInput) == 0 && Called.L.isInnermost())
    return std::nullopt;
  Proof Found{{}, {End->phrase()}};
  auto Ends = [&](Term Valid) {
    T = Facts.sketch(
        [&] { return Facts.transition(Called.L, Scope::Local, {Valid}); });
    T.Inner = T.Inner && Valid;
    if (Facts.isHopeless(T))
      return false;
    T = Facts.transition(Called.L, Scope::Local, {Valid});
    // In an endless run, each iteration is followed by one that goes on.
    Term Relation = T.relation() && Valid;
    if (sizeOf({Relation}) <= budget::FactSize)
      Relation = Relation && T.anotherAt(T.Next, &T.Locals)(Relation);
    Relation = Relation && T.Context;
    Solver S(Facts.Solvers, budget::Ranking);
    Proof Unused;
    return Used.count(Assumption::FiniteInput) != 0 &&
           narrowByGuesses(S, T, Relation, Unused);
  };
  if (!T.Continues.isFalse() && !Ends(Facts.Model.Terms.truth(true))) {
    Term Valid = accessesAreValid(Facts.Model, Called.L, nullptr);
    if (Valid.isTrue() || !Ends(Valid))
      return std::nullopt;
    Found.addRule("unless it first runs past the object that it scans");
  }
  if (End->isShared(Called))
    Used.insert(Assumption::NoInterference);
  return complete({std::move(Found)});
}

static std::optional<ConditionalProof> proveAtEnd(LoopInquiry &Q,
                                                  CalledCode &Called,
                                                  bool IsUndisturbed,
                                                  const EndOfInput &End) {
  std::optional<ConditionalProof> Found =
      Supposition(Q, Called, IsUndisturbed, End).proveAtEnd();
  auto LeavesAt = [&](int Result) {
    return Supposition(Q, Called, IsUndisturbed, EndOfInput{End.Source, Result})
        .proveAtEnd();
  };
  if (!Found || !End.Source || End.Result != 0 ||
      End.Source->getType()->getScalarSizeInBits() <= 8)
    return Found;
  std::optional<ConditionalProof> Failed = LeavesAt(-1);
  if (End.MayFail && !Failed)
    return std::nullopt;
  // One that stops at any status, or only retries, does not wait for the end.
  if ((End.MayFail || !Failed) && LeavesAt(1))
    return std::nullopt;
  if (End.MayFail)
    Found->Assumes.merge(Failed->Assumes);
  return Found;
}

/// Whether a write that is not understood bears on the loop.
static bool isDisturbed(LoopFacts &Facts, const Loop &L) {
  Transition T = Facts.slice(L);
  std::vector<Term> Parts = T.parts();
  if (!L.isInnermost() && !T.isTooLarge() && !followsLinks(Facts.Model, T))
    Parts.push_back(
        Facts.sketch([&] { return Facts.transition(L, Scope::Local); }).Inner);
  auto IsFrom = [&](Term Part, UnknownReason Why) {
    const Symbol &Info = Facts.Model.symbol(Part);
    return Info.Block && L.contains(Info.Block) && obstacleOf(Info).Why == Why;
  };
  // A call's write that only chooses between values is seldom all that is
  // amiss.
  bool Found = false;
  visitValues(Parts, [&](Term Part) {
    Found |= IsFrom(Part, UnknownReason::CallWrites);
  });
  return Found || any_of(symbolsOf(Parts), [&](Term Part) {
           return IsFrom(Part, UnknownReason::Aliasing);
         });
}

std::optional<ConditionalProof> proveAssuming(LoopInquiry &Q) {
  TimeTraceScope Phase("ANT assumptions");
  CalledCode Called(Q.Code, Q.loop());
  LoopFacts &Facts = Q.proofs().Facts;
  if (findGrowingBound(Q))
    return isDisturbed(Facts, Q.loop())
               ? Supposition(Q, Called, true, std::nullopt).proveGrowing()
               : std::nullopt;
  std::optional<ConditionalProof> Best = Chains(Facts, Called).prove();
  auto IsSettled = [&] { return Best && Best->Assumes.size() <= 1; };
  auto Consider = [&](std::optional<ConditionalProof> Found) {
    if (Found && (!Best || Found->Assumes.size() < Best->Assumes.size()))
      Best = std::move(Found);
  };
  // Another model would show such a walk in the same way.
  Transition T = Facts.slice(Q.loop());
  bool IsPlainWalk =
      onlyFollowsLinks(Facts.Model, T) && all_of(T.State, [&](Term X) {
        const Symbol &Info = Facts.Model.symbol(X);
        return Best || (Info.IsPointer && Info.Address.isNull());
      });
  if (IsSettled() || IsPlainWalk)
    return Best;

  std::vector<EndOfInput> Ends = endsOfInput(Called);
  for (const EndOfInput &End : Ends)
    if (!IsSettled())
      Consider(proveAtEnd(Q, Called, false, End));
  bool ReadsStream = any_of(Q.loop().blocks(), [](const BasicBlock *Block) {
    return any_of(*Block, [](const Instruction &I) {
      return ghost::opOf(&I) == ghost::Op::Finite;
    });
  });
  if (ReadsStream && !IsSettled())
    Consider(Supposition(Q, Called, false, std::nullopt).proveWithStreams());
  if (ReadsStream && !Best)
    Best = Supposition(Q, Called, true, std::nullopt).proveWithStreams();
  if (IsSettled() || !isDisturbed(Facts, Q.loop()))
    return Best;
  Consider(Supposition(Q, Called, true, std::nullopt).proveAsUsual());
  for (const EndOfInput &End : Ends)
    if (!Best)
      Best = proveAtEnd(Q, Called, true, End);
  return Best;
}

} // namespace ant
