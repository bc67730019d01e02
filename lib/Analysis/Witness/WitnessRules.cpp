//===- WitnessRules.cpp - The rules that show that a loop hangs -----------===//

#include "Witness/WitnessRules.h"

#include "Calls/Library.h"
#include "Witness/Contracts.h"
#include "Witness/HangExtent.h"
#include "Witness/HangSearch.h"

#include "llvm/IR/PatternMatch.h"
#include "llvm/Support/TimeProfiler.h"

using namespace llvm;

namespace ant {

bool hasMultipliedCounter(LoopInquiry &Q) {
  TimeTraceScope Phase("ANT model");
  const Loop &L = Q.loop();
  return Q.ruleOut([&](ModelInstance &In) {
    return WitnessPrefilter(In.Facts, L, {}).mayGoRound() &&
           !multipliedCounters(In.Model,
                               In.Facts.iteration(L, {}, View::Witness))
                .empty();
  });
}

static Contract shapeOf(LoopInquiry &Q) {
  return Q.ruleOut(
      [&](ModelInstance &In) { return contractOfShape(In.Facts, Q.loop()); });
}

/// With \p SkipsExcused, a hang that a contract would excuse does not count.
static std::optional<WitnessRun> search(LoopInquiry &Q, NondetChoices Free,
                                        InputRange Extent,
                                        bool SkipsExcused = false) {
  const Loop &L = Q.loop();
  bool IsWorthSearching = Q.ruleOut([&](ModelInstance &In) {
    TimeTraceScope Phase("ANT rule out");
    WitnessPrefilter Goal(In.Facts, L, Free);
    return Goal.mayGoRound() && Goal.mayRunOn(In.affine(L, View::Witness)) &&
           (!SkipsExcused || contractOfShape(In.Facts, L) == Contract::None) &&
           Goal.mayBeReached() && Goal.mayRunOnInContext();
  });
  if (!IsWorthSearching)
    return std::nullopt;
  TimeTraceScope Phase("ANT witness");
  HangSearch Search(Q, Free, Extent);
  std::optional<WitnessRun> Run = Search.findHang();
  Q.WantsRun |= Search.wasRefusedByCallers() && shapeOf(Q) == Contract::None;
  return Run;
}

Refutation hangOf(LoopInquiry &Q, WitnessRun Run, Contract Excuse) {
  Refutation Result{Refutation::Kind::SomeRunHangs, std::move(Run), Excuse,
                    onlyWaits(Q.loop())};
  if (!Q.Options.ExplainHangs)
    return Result;
  Result.Condition = preconditionBeside(Q, Result.Run);
  if (Excuse == Contract::None && everyRunHangs(Q, *Result.Condition))
    Result.Shows = Refutation::Kind::EveryRunHangs;
  return Result;
}

/// Whatever opaque calls in the loop return.
std::optional<Refutation> findTypicalHang(LoopInquiry &Q) {
  if (std::exchange(Q.TriedTypicalInputs, true))
    return std::nullopt;
  std::optional<WitnessRun> Run =
      search(Q, {}, InputRange::Typical,
             /*SkipsExcused=*/Q.Options.Wanted == Effort::LikelyHangs);
  if (!Run)
    return std::nullopt;
  Contract Excuse = shapeOf(Q);
  if (Excuse == Contract::None &&
      isChecked(Q.witnesses().Model, Q.loop(), *Run))
    Excuse = Contract::Checked;
  return hangOf(Q, std::move(*Run), Excuse);
}

/// Whether a signed counter is tested for equality with a fixed value.
static bool awaitsCount(const Loop &L) {
  using namespace PatternMatch;
  auto IsTested = [&](const Value *Count) {
    return any_of(Count->users(), [&](const User *By) {
      const auto *Test = dyn_cast<ICmpInst>(By);
      return Test && Test->isEquality() && L.contains(Test) &&
             L.isLoopInvariant(Test->getOperand(Test->getOperand(0) == Count));
    });
  };
  return any_of(L.getHeader()->phis(), [&](const PHINode &Phi) {
    return any_of(Phi.incoming_values(), [&](const Value *Next) {
      return match(Next, m_NSWAdd(m_Specific(&Phi), m_ConstantInt())) &&
             (IsTested(&Phi) || IsTested(Next));
    });
  });
}

/// In `if (count++ == 100 && feof(in)) break;` a long input takes the counter
/// past its mark, and after that no result of a call can help.
std::optional<Refutation> findPassedCount(LoopInquiry &Q) {
  const Loop &L = Q.loop();
  if (!awaitsCount(L) || !Q.ruleOut([&](ModelInstance &In) {
        Transition T = In.Facts.iteration(L, {}, View::Witness);
        return !T.Locals.empty() &&
               any_of(conjuncts(T.Continues), [&](Term Part) {
                 return T.hasState(Part) && T.hasLocals(Part);
               });
      }))
    return std::nullopt;
  std::optional<WitnessRun> Run = search(
      Q, {/*CallResults=*/true, /*EntryState=*/false, /*OnlyAtFirst=*/true},
      InputRange::Typical, /*SkipsExcused=*/true);
  if (!Run)
    return std::nullopt;
  Contract Excuse = isChecked(Q.witnesses().Model, L, *Run) ? Contract::Checked
                                                            : Contract::None;
  return hangOf(Q, std::move(*Run), Excuse);
}

/// The search starts from the engine's answer, so no guess needs to come first.
std::optional<Refutation> findAffineHang(LoopInquiry &Q) {
  if (!Q.proofs().affine(Q.loop(), View::Proof))
    return std::nullopt;
  return findTypicalHang(Q);
}

/// A proof may bound a value in memory by its type, where a witness sees it
/// overflow. Both are right, and the witness says more.
std::optional<Refutation> findHangBehindProof(LoopInquiry &Q) {
  LoopFacts &Facts = Q.proofs().Facts;
  if (Q.TriedTypicalInputs ||
      Facts.slice(Q.loop()).parts() ==
          Facts.slice(Q.loop(), {}, View::Witness).parts())
    return std::nullopt;
  return findTypicalHang(Q);
}

std::optional<Refutation> findOverflow(LoopInquiry &Q) {
  if (!hasMultipliedCounter(Q))
    return std::nullopt;
  TimeTraceScope Phase("ANT witness");
  std::optional<WitnessRun> Run =
      HangSearch(Q, {}, InputRange::Any).findOverflow();
  if (!Run)
    return std::nullopt;
  const FunctionModel &Model = Q.witnesses().Model;
  bool IsWide = all_of(multipliedCounters(Model, Run->Slice), [&](size_t I) {
    return Model.symbol(Run->Slice.State[I]).Bits > 32;
  });
  return Refutation{Refutation::Kind::Overflows, std::move(*Run),
                    IsWide ? Contract::ExtremeValue : Contract::None};
}

/// With extreme inputs, or with chosen results of calls.
std::optional<Refutation> findExcusedHang(LoopInquiry &Q) {
  std::optional<WitnessRun> Run =
      search(Q, {/*CallResults=*/true}, InputRange::Any);
  if (!Run)
    return std::nullopt;
  bool Chooses = any_of(Run->Needed.Symbols, [&](const auto &Input) {
    return Q.witnesses().Model.variesIn(Input.first, Q.loop());
  });
  return hangOf(Q, std::move(*Run),
                Chooses                         ? Contract::ChosenResults
                : shapeOf(Q) == Contract::Range ? Contract::Range
                                                : Contract::ExtremeValue);
}

/// As if the loop were a function of its own.
std::optional<Refutation> findHangingState(LoopInquiry &Q) {
  if (followsLinks(Q.proofs().Model, Q.proofs().Facts.slice(Q.loop())))
    return std::nullopt;
  std::optional<WitnessRun> Run =
      search(Q, {false, /*EntryState=*/true}, InputRange::Typical);
  if (!Run)
    return std::nullopt;
  Refutation Result{Refutation::Kind::StateHangs, std::move(*Run)};
  Result.Condition = preconditionBeside(Q, Result.Run);
  return Result;
}

} // namespace ant
