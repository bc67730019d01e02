//===- CallerFacts.cpp - What the callers say about the inputs ------------===//

#include "IR/PreparedModule.h"
#include "IR/Recursion.h"
#include "Model/LoopFacts.h"
#include "Model/MemoryModel.h"
#include "Rules/ThreeValued.h"

#include "llvm/IR/InstIterator.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;

namespace ant {

const std::optional<std::vector<LoopFacts::CallSite>> &LoopFacts::callSites() {
  if (std::exchange(HasSites, true))
    return Sites;
  auto Visible = Model.Code.callersOf(Model.F);
  if (!Visible)
    return Sites;
  Sites.emplace();
  // A lambda that its function returns may have callers in other files.
  HasAllSites =
      CallerDepth != 0 && !Visible->empty() && Model.F.hasLocalLinkage();
  for (Function *Caller : *Visible) {
    size_t Before = Sites->size();
    if (CallerDepth != 0 && Caller != &Model.F &&
        Before < budget::FollowedCallSites) {
      Model.Code.inlineAndSimplify(*Caller);
      if (Model.Code.hasSimpleLoops(*Caller)) {
        LoopFacts &Facts = *Callers.emplace_back(std::make_unique<LoopFacts>(
            Model.Code, *Caller, Model.Terms, Solvers, nullptr, Model.Goal,
            levelsAbove(CallerDepth, Visible->size())));
        Facts.Model.memory().setOnWayToCall();
        // They only guide a witness, however often it asks.
        if (Model.Goal != Purpose::Proof)
          Facts.renewBudget(budget::Prefilter);
        for (const Instruction &I : instructions(*Caller))
          if (const auto *Call = dyn_cast<CallBase>(&I);
              Call && Call->getCalledOperand() == &originalOf(Model.F) &&
              Facts.Model.Dominators.isReachableFromEntry(I.getParent()))
            Sites->push_back({&Facts, Call});
      }
    }
    // The call is gone if this function was inlined there.
    HasAllSites = HasAllSites && Sites->size() > Before;
  }
  HasAllSites = HasAllSites && Sites->size() <= budget::CallSites;
  Sites->resize(std::min(Sites->size(), budget::FollowedCallSites));
  return Sites;
}

static bool isGlobalAddress(const Symbol &Info) {
  return Info.Kind == Origin::Address && isa<GlobalObject>(Info.Source);
}

std::unique_ptr<Rewriter> LoopFacts::actualsOf(const CallBase &Call,
                                               const FunctionModel &Callee,
                                               View How) {
  auto Actual = std::make_unique<Rewriter>();
  *Actual = Rewriter([this, &Call, &Callee, How,
                      Self = Actual.get()](Term T) -> Term {
    auto Seen = [&](Term Own) { return Model.seen(Own, How); };
    const Symbol &Info = Callee.symbol(T);
    if (T.isSymbol() && Info.Kind == Origin::Parameter)
      return Seen(Model.view(
          Call.getArgOperand(cast<Argument>(Info.Source)->getArgNo()),
          Info.Signed));
    if (T.isSymbol() && isGlobalAddress(Info))
      return Model.view(Info.Source, false);
    if (T.op() != Op::Apply)
      return {};
    if (Info.Kind != Origin::Memory)
      return T;
    Term Address = (*Self)(T.operand(1));
    const Value *Object =
        Model.memory().objectAt(Address, /*Strictly=*/How == View::Proof);
    return Object || How == View::Witness
               ? Seen(Model.memory().readBefore(Call, Object, Address, Info))
               : T;
  });
  return Actual;
}

/// Holds of the callee's \p Inputs when \p Call, in this function, is made.
Term LoopFacts::callSite(const CallBase &Call, const LoopFacts &Callee,
                         const std::vector<Term> &Inputs,
                         const std::vector<Term> &Chosen) {
  View How = Chosen.empty() ? View::Proof : View::Witness;
  std::vector<Term> Values = (*actualsOf(Call, Callee.Model, How))(Inputs);
  ThreeValued Certain(
      [&](Term Atom) { return Model.symbol(Atom).Kind != Origin::Unknown; });
  std::vector<Term> Facts;
  for (auto [Input, Value] : zip(Inputs, Values)) {
    const Symbol &Info = Callee.Model.symbol(Input);
    if (!Info.IsPointer && is_contained(Chosen, Input) &&
        Facts.emplace_back(Certain.known(Value)).isFalse())
      return Facts.back();
    const auto *Parameter = dyn_cast_or_null<Argument>(Info.Source);
    if (!Parameter || !Parameter->hasPassPointeeByValueCopyAttr())
      Facts.push_back(eq(Input, Value));
  }
  // A test of another argument may rule the call out altogether.
  for (const Value *Argument : Call.args())
    if (Argument->getType()->isIntegerTy())
      Values.push_back(Model.number(Argument).Value);
  Term Context = contextAt(Call.getParent(), nullptr, Values, Scope::Whole);
  Facts.push_back(Model.seen(Context, How));
  return Model.Terms.all(Facts);
}

std::vector<Term> LoopFacts::inputsAmong(const std::vector<Term> &Seeds) const {
  std::vector<Term> Inputs = leavesOf(Seeds);
  erase_if(Inputs, [&](Term Leaf) { return !Model.isPassed(Leaf); });
  sort(Inputs);
  return Inputs;
}

Term LoopFacts::callers(const std::vector<Term> &Seeds) {
  Term Anything = Model.Terms.truth(true);
  // This much shows without preparing any caller.
  auto Visible = Model.Code.callersOf(Model.F);
  if (!Visible || Visible->size() > budget::CallSites ||
      is_contained(*Visible, &Model.F) || !callSites() || !HasAllSites)
    return Anything;

  std::vector<Term> Inputs = inputsAmong(Seeds);
  Term &Known = CallerFacts[{Sketches, Inputs}];
  if (!Known.isNull())
    return Known;
  std::vector<Term> Cases;
  for (auto [Caller, Call] : *Sites) {
    SaveAndRestore Alike(Caller->Sketches, Sketches);
    Cases.push_back(Caller->callSite(*Call, *this, Inputs, {}));
  }
  Term Any = Model.Terms.any(Cases);
  return Known = sizeOf({Any}) <= (Sketches ? 8 : 4) * budget::FactSize
                     ? Any
                     : Anything;
}

Term LoopFacts::followedCallers(const std::vector<Term> &Seeds,
                                const std::vector<Term> &Chosen) {
  if (!callSites())
    return Model.Terms.truth(true);
  std::vector<Term> Inputs = inputsAmong(Seeds);
  Term &Known = Guides[{Inputs, Chosen}];
  if (!Known.isNull())
    return Known;
  std::vector<Term> Cases;
  for (auto [Caller, Call] : *Sites)
    if (sizeOf(Cases) <= 4 * budget::FactSize)
      Cases.push_back(Caller->callSite(*Call, *this, Inputs, Chosen));
  return Known = Model.Terms.any(Cases);
}

} // namespace ant
