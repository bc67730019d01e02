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
#include "IR/PreparedModule.h"
#include "Model/LoopShapes.h"
#include "Model/SummarizedCalls.h"
#include "Prove/ConditionalProof.h"
#include "Prove/ProofRules.h"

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
    Q.useSummaries(&budget::Summaries);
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

  /// By the usual rules, or else by its links.
  std::optional<ConditionalProof> proveAsUsual();
  std::optional<ConditionalProof> proveAtEnd();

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
  for (ProofRule *Try : {proveByFallingGuard, proveVectorWalk, proveByRanking})
    if (std::optional<Proof> Found = Try(Q))
      return complete({std::move(*Found)});
  if (std::optional<ConditionalProof> Found = Chains(Facts, Called).prove())
    return complete(std::move(*Found));
  // No context tells what a call that is not in view returns.
  if (findUnknownReason(Q).Why != UnknownReason::OpaqueResult)
    for (ProofRule *Try : {proveInContext, proveScan})
      if (std::optional<Proof> Found = Try(Q))
        return complete({std::move(*Found)});
  return std::nullopt;
}

std::optional<ConditionalProof> Supposition::proveAtEnd() {
  LoopFacts &Facts = Q.proofs().Facts;
  Transition T = Facts.slice(Called.L);
  if (!End || T.isTooLarge())
    return std::nullopt;
  if (!T.Continues.isFalse())
    T = Facts.transition(Called.L, Scope::Local);
  if (Used.count(Assumption::FiniteInput) == 0)
    return std::nullopt;
  // In an endless run, each iteration is followed by one that goes on.
  Term Relation = T.Context && T.relation();
  if (sizeOf({Relation}) <= budget::FactSize)
    Relation = Relation && T.anotherAt(T.Next, &T.Locals)(T.relation());
  Solver S(Facts.Solvers, budget::Ranking);
  Proof Unused;
  if (!narrowByGuesses(S, T, Relation, Unused))
    return std::nullopt;
  if (End->isShared(Called))
    Used.insert(Assumption::NoInterference);
  return complete({{{}, {End->phrase()}}});
}

/// Whether a write that is not understood bears on the loop.
static bool isDisturbed(LoopFacts &Facts, const Loop &L) {
  Transition T = Facts.slice(L);
  std::vector<Term> Parts = T.parts();
  if (!L.isInnermost() && !T.isTooLarge() && !followsLinks(Facts.Model, T))
    Parts.push_back(Facts.transition(L, Scope::Local).Inner);
  return any_of(symbolsOf(Parts), [&](Term Part) {
    const Symbol &Info = Facts.Model.symbol(Part);
    return Info.Block && L.contains(Info.Block) &&
           is_contained({UnknownReason::CallWrites, UnknownReason::Aliasing,
                         UnknownReason::CalleeResult},
                        obstacleOf(Info).Why);
  });
}

std::optional<ConditionalProof> proveAssuming(LoopInquiry &Q) {
  TimeTraceScope Phase("ANT assumptions");
  if (findGrowingBound(Q))
    return std::nullopt;
  CalledCode Called(Q.Code, Q.loop());
  LoopFacts &Facts = Q.proofs().Facts;
  std::optional<ConditionalProof> Best = Chains(Facts, Called).prove();
  auto IsSettled = [&] { return Best && Best->Assumes.size() <= 1; };
  auto Consider = [&](std::optional<ConditionalProof> Found) {
    if (Found && (!Best || Found->Assumes.size() < Best->Assumes.size()))
      Best = std::move(Found);
  };
  if (IsSettled() || (Best && all_of(Facts.slice(Q.loop()).State, [&](Term X) {
                        return Facts.Model.symbol(X).IsPointer;
                      })))
    return Best;

  std::vector<EndOfInput> Ends = endsOfInput(Called);
  for (const EndOfInput &End : Ends)
    if (!IsSettled())
      Consider(Supposition(Q, Called, false, End).proveAtEnd());
  if (IsSettled() || !isDisturbed(Facts, Q.loop()))
    return Best;
  Consider(Supposition(Q, Called, true, std::nullopt).proveAsUsual());
  for (const EndOfInput &End : Ends)
    if (!Best)
      Best = Supposition(Q, Called, true, End).proveAtEnd();
  return Best;
}

} // namespace ant
