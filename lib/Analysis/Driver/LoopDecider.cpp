//===- LoopDecider.cpp - From the rules to a verdict ----------------------===//

#include "Driver/LoopDecider.h"

#include "Bounds/BoundText.h"
#include "Driver/RuleTrace.h"
#include "Explain/Explain.h"
#include "Explain/LibraryParts.h"
#include "Floats/FloatSlice.h"
#include "History/Provenance.h"
#include "IR/PreparedModule.h"
#include "IR/Reach.h"
#include "IR/Recursion.h"
#include "Prove/ConditionalProof.h"
#include "Prove/ProofRules.h"
#include "Search/RunSearch.h"
#include "Witness/WitnessRules.h"
#include "ant/Analysis/Bounds.h"
#include "ant/Analysis/Ghosts.h"

#include "llvm/ADT/SetOperations.h"
#include "llvm/ADT/Statistic.h"
#include "llvm/Support/TimeProfiler.h"

#include <variant>

#define DEBUG_TYPE "ant"

using namespace llvm;

namespace ant {

#define LIMIT(Name, Function, When) LimitRule Function;
#define PROOF(Name, Function, When) ProofRule Function;
#define WITNESS(Name, Function, When) WitnessRule Function;
#define CONDITIONAL(Name, Function, When) ConditionalRule Function;
#include "Driver/RuleOrder.def"

namespace {
struct Rule {
  const char *Name;
  std::variant<LimitRule *, ProofRule *, WitnessRule *, ConditionalRule *> Run;
  Occasion When;
  TrackingStatistic Tried, Succeeded;
};
} // namespace

#define LIMIT(Name, Function, When)                                            \
  {Name,                                                                       \
   &(Function),                                                                \
   Occasion::When,                                                             \
   {DEBUG_TYPE, #Function "Tried", "Loops on which '" Name "' was tried"},     \
   {DEBUG_TYPE, #Function "Succeeded",                                         \
    "Loops on which '" Name "' succeeded"}},
#define PROOF LIMIT
#define WITNESS LIMIT
#define CONDITIONAL LIMIT
static Rule Rules[] = {
#include "Driver/RuleOrder.def"
};

struct LoopDecider::Region {
  explicit Region(FunctionContext Context) : Models(std::move(Context)) {}
  SharedModels Models;
  std::optional<SourceNames::Index> Declared;
  std::map<const FunctionModel *, SourceNames> ProofNames;
};

/// What the rules have returned. A limit or a hang overrules a proof, and an
/// overflow goes with one.
struct LoopDecider::Evidence {
  std::optional<UnknownReason> Limit;
  std::optional<Proof> Proved;
  std::optional<Refutation> Refuted;
  /// The proof is one of a model, and may have terms.
  bool IsModelled = false;
  /// See ConditionalProof.
  AssumptionSet Assumes;
  std::shared_ptr<FunctionModel> OwnModel;

  bool run(LimitRule *Try, LoopInquiry &Q) {
    return !Limit && (Limit = Try(Q));
  }
  bool run(ProofRule *Try, LoopInquiry &Q) { return !!(Proved = Try(Q)); }
  bool run(WitnessRule *Try, LoopInquiry &Q) { return !!(Refuted = Try(Q)); }
  bool run(ConditionalRule *Try, LoopInquiry &Q) {
    std::optional<ConditionalProof> Found = Try(Q);
    if (!Found)
      return false;
    Proved = std::move(Found->Argument);
    Assumes = std::move(Found->Assumes);
    OwnModel = std::move(Found->OwnModel);
    return true;
  }
  bool isEmpty() const { return !Limit && !Proved && !Refuted; }
  /// Whether there is a hang that an assumption may rule out.
  bool hasExcusedHang() const {
    return Refuted &&
           is_contained({Contract::ChosenResults, Contract::TableShape},
                        Refuted->Excuse);
  }
  bool isGranted(const AssumptionSet &Granted) const {
    return Proved && set_is_subset(Assumes, Granted);
  }
};

LoopDecider::LoopDecider(PreparedModule &Code, Function &F,
                         SolverContext &Solvers, const AnalysisOptions &Options)
    : Code(Code), F(F), Solvers(Solvers), Options(Options),
      IsTraced(Options.Traces && Options.Traces(F)) {}

LoopDecider::~LoopDecider() = default;

/// All of a function whose loops are simple, else the largest simple loop
/// around \p L.
LoopDecider::Region &LoopDecider::regionOf(const Loop &L) {
  Function &Owner = *L.getHeader()->getParent();
  const Loop *Top = Code.hasSimpleLoops(Owner) ? nullptr : &L;
  while (Top && Top->getParentLoop() &&
         Code.flowOf(Owner).hasSimpleLoops(*Top->getParentLoop()))
    Top = Top->getParentLoop();
  std::unique_ptr<Region> &Known = Regions[{&Owner, Top}];
  if (!Known)
    Known =
        std::make_unique<Region>(FunctionContext{Code, Owner, Solvers, Top});
  return *Known;
}

LoopInquiry LoopDecider::inquire(const BasicBlock &Header) {
  return {Code, Header, Options,
          [this, Known = static_cast<SharedModels *>(nullptr)](
              const Loop &L) mutable -> SharedModels & {
            return *(Known = Known ? Known : &regionOf(L).Models);
          }};
}

/// A witness passes such a loop without running it. The cheap rules are enough.
bool LoopDecider::alwaysEnds(const Loop &L) {
  if (auto Known = Ends.find(&L); Known != Ends.end())
    return Known->second;
  static ProofRule *const Cheap[] = {proveCounted,    proveByFallingGuard,
                                     proveVectorWalk, proveByRanking,
                                     proveLocalScan,  proveByFloats};
  LoopInquiry Q = inquire(*L.getHeader());
  bool Result =
      all_of(L.getSubLoops(),
             [&](const Loop *Inner) { return alwaysEnds(*Inner); }) &&
      any_of(Cheap, [&](ProofRule *Try) { return Try(Q).has_value(); });
  return Ends[&L] = Result;
}

LoopDecider::Evidence LoopDecider::tryRules(LoopInquiry &Q, bool Early,
                                            LoopResult &Result) {
  Evidence Found;
  std::optional<bool> NeedsProof;
  auto IsDue = [&](Occasion When) {
    if (When == Occasion::Assuming)
      return !Early && !Found.Proved && !Found.Limit &&
             (Found.Refuted
                  ? Found.hasExcusedHang() && Options.Wanted >= Effort::AllHangs
                  : Options.Wanted == Effort::Proofs);
    if (Early != (When == Occasion::BeforeInlining) || Found.Refuted)
      return false;
    if (!Found.isEmpty() || When == Occasion::AfterProof)
      return Found.IsModelled && When == Occasion::AfterProof;
    if (When == Occasion::ForProofs) {
      if (!NeedsProof)
        NeedsProof = hasNoExit(Q) || hasMultipliedCounter(Q);
      Q.ClaimsProofs = *NeedsProof || Options.Wanted == Effort::Proofs;
      return *NeedsProof || Options.Wanted != Effort::LikelyHangs;
    }
    return Options.Wanted >= (When == Occasion::ForReasons ? Effort::Proofs
                              : When == Occasion::ForAllHangs
                                  ? Effort::AllHangs
                                  : Effort::LikelyHangs);
  };
  for (Rule &Next : Rules) {
    if (!IsDue(Next.When) ||
        (SeeksOnlyHangs && Next.When == Occasion::ForProofs && !*NeedsProof &&
         std::holds_alternative<ProofRule *>(Next.Run)))
      continue;
    Q.Trace = IsTraced ? &Result.Trace : nullptr;
    RuleTrace Trace(Q.Trace, Q, Solvers);
    bool Succeeds =
        std::visit([&](auto *Try) { return Found.run(Try, Q); }, Next.Run);
    Found.IsModelled |= Found.Proved && Next.When == Occasion::ForProofs;
    ++Next.Tried;
    Next.Succeeded += Succeeds;
    static constexpr const char *Outcomes[] = {"applies", "proof", "witness",
                                               "proof"};
    Trace.finish(Next.Name, Succeeds ? Outcomes[Next.Run.index()] : "nothing");
  }
  return Found;
}

static void giveUp(LoopResult &Result, const Obstacle &Found) {
  Result.Outcome = Verdict::Unknown;
  Result.ReasonId = idOf(Found.Why);
  Result.Reason = explainObstacle(Found);
}

/// Says so if it is the build that leaves the results of floats open.
static void blameLooseFloats(LoopInquiry &Q, LoopResult &Result) {
  if (Result.ReasonId != idOf(UnknownReason::FloatingPoint) &&
      Result.ReasonId != idOf(UnknownReason::Operation))
    return;
  if (std::optional<FloatSlice> Slice = FloatSlice::of(Q.Code, Q.loop());
      Slice && Slice->Loose != Looseness::None) {
    giveUp(Result, {UnknownReason::FloatingPoint});
    Result.Reason += clauseOf(Slice->Loose);
  }
}

static void addPrecondition(LoopInquiry &Q, SourceNames &Names,
                            const Precondition &Condition, LoopResult &Result) {
  // It stands unless something better can be said.
  Result.Precondition = "0";
  Result.Exact = Condition.IsEmpty;
  if (Condition.IsEmpty)
    return;
  if (std::optional<PreconditionText> Words =
          explainPrecondition(Names, Q.loop(), Result.Place.Line,
                              Q.witnesses().Facts.Solvers, Condition)) {
    Result.Precondition = std::move(Words->Text);
    Result.Exact = Condition.Exact && Words->IsWhole;
    // Asserting that the loop does not go round would be no repair.
    Result.Assertable =
        Words->IsWhole && Words->IsCurrent && Condition.LetsItRun;
  }
}

static void addWitness(LoopInquiry &Q, SourceNames &Names,
                       const Refutation &Hang, LoopResult &Result) {
  if (Hang.Interpreted) {
    RunText Words = explainRun(Names, Q.loop(), Hang.Interpreted->Run);
    Result.Witness = std::move(Words.Values);
    // A reproducer cannot fill in ghost fields.
    if (none_of(Hang.Interpreted->Run.Loads, [](const LoadInst *Load) {
          return Load->hasMetadata(ghost::FieldMetadata);
        }))
      Result.Setup = std::move(Words.Setup);
    if (Result.Setup)
      markOutputStreams(*Result.Setup, Names.Model.F);
    Result.Cause = std::move(Words.Cause);
    Result.Overflows = Hang.Run.Overflows;
    return;
  }
  WitnessText Inputs = explainWitness(Names, Q.loop(), Hang.Run);
  Result.Witness = std::move(Inputs.Values);
  Result.Setup = sceneOf(Names, Q.loop(), Hang.Run);
  Result.Choices = std::move(Inputs.Choices);
  Result.Overflows = Hang.Run.Overflows;
  CauseText Cause = explainCause(Names, Q.loop(), Hang);
  Result.Cause = std::move(Cause.Sentence);
  Result.Widen = std::move(Cause.Widen);
  if (std::string Growth =
          explainGrowth(Names, Hang.Run.Slice, Hang.Run.Overflows);
      !Growth.empty() && Hang.Shows != Refutation::Kind::Overflows) {
    Result.Cause = std::move(Growth);
    Result.Overflows = false;
  }
}

void LoopDecider::conclude(LoopInquiry &Q, const Evidence &Found,
                           function_ref<SourceNames &()> WitnessNames,
                           LoopResult &Result) {
  using Kind = Refutation::Kind;
  const std::optional<Refutation> &Hang = Found.Refuted;
  bool OnlyOverflows = Hang && Hang->Shows == Kind::Overflows;
  assert((!OnlyOverflows || Found.Proved) && "an overflow needs its proof");

  bool Stands = Found.Proved && (Hang ? OnlyOverflows : !Found.Limit);
  if (Stands || (Found.Proved && Found.hasExcusedHang()))
    Result.Assumes = Found.Assumes;
  if (Stands) {
    if (Found.Proved->Ranks.empty()) {
      Result.Argument = explainProof(Found.Proved->Rules);
    } else if (Found.OwnModel) {
      SourceNames Names(*Found.OwnModel, regionOf(Q.loop()).Declared);
      Result.Argument = explainProof(Names, Q.loop(), *Found.Proved);
    } else {
      Region &Around = regionOf(Q.loop());
      FunctionModel &Model = Q.proofs().Model;
      Result.Argument = explainProof(
          Around.ProofNames.try_emplace(&Model, Model, Around.Declared)
              .first->second,
          Q.loop(), *Found.Proved);
    }
  }
  if (Stands && (OnlyOverflows || Found.isGranted(Options.Granted))) {
    Result.Outcome = Verdict::Terminates;
  } else if (!Hang) {
    giveUp(Result, Found.Limit ? Obstacle{*Found.Limit}
                   : Options.Wanted == Effort::Proofs
                       ? findUnknownReason(Q)
                       : Obstacle{UnknownReason::NotAsked});
    blameLooseFloats(Q, Result);
  } else if (Hang->Shows == Kind::StateHangs) {
    giveUp(Result, {UnknownReason::UnmodelledPath});
    addPrecondition(Q, WitnessNames(), *Hang->Condition, Result);
    if (Result.Precondition == "0") {
      Result.Precondition.reset();
      Result.Exact = false;
    }
    return;
  } else {
    Result.Outcome = Hang->Shows == Kind::EveryRunHangs ? Verdict::Diverges
                                                        : Verdict::MayDiverge;
  }
  if (!Hang)
    return;

  Result.Excuse = Hang->Excuse;
  Result.OnlyWaits = Hang->OnlyWaits;
  if (!Options.ExplainHangs && !OnlyOverflows) {
    Result.Witness.emplace();
    return;
  }
  addWitness(Q, WitnessNames(), *Hang, Result);
  if (Hang->Condition)
    addPrecondition(Q, WitnessNames(), *Hang->Condition, Result);
}

bool LoopDecider::decideEarly(const BasicBlock &Header, bool IsNatural,
                              LoopResult &Result) {
  LoopInquiry Q = inquire(Header);
  Q.IsNatural = IsNatural;
  Evidence Found = tryRules(Q, /*Early=*/true, Result);
  assert(!Found.Refuted && "a witness needs a model");
  if (!Found.isEmpty())
    conclude(Q, Found, nullptr, Result);
  return !Found.isEmpty();
}

void LoopDecider::decide(const BasicBlock &Header, LoopResult &Result) {
  LoopInquiry Q = inquire(Header);
  std::optional<SourceNames> Names;
  auto WitnessNames = [&]() -> SourceNames & {
    if (!Names)
      Names.emplace(Q.witnesses().Model, regionOf(Q.loop()).Declared);
    return *Names;
  };
  Q.Ends = [this](const Loop &Other) { return alwaysEnds(Other); };
  Q.Declared = [&](Term Input) -> DeclaredAs {
    std::optional<Named> Name =
        F.getSubprogram() ? WitnessNames().lookUp(Input) : std::nullopt;
    const DIType *Type = Name && Name->isPlain() ? Name->Type : nullptr;
    return {Type && !Name->isPrivate() ? namedValues(Type) : Interval{},
            pointeeSize(Type)};
  };
  Evidence Found = tryRules(Q, /*Early=*/false, Result);
  if (Found.hasExcusedHang() && Found.isGranted(Options.Granted) &&
      !Found.Assumes.empty())
    Found.Refuted.reset();
  if (Found.Refuted && Options.ExplainHangs) {
    Provenance Origin = traceProvenance(Q, *Found.Refuted);
    Result.RestsOn = std::move(Origin.RestsOn);
    if (Origin.Told) {
      Result.History = explainHistory(*Origin.Told);
      Result.Approach = std::move(Origin.Told->Approach);
    }
  }
  conclude(Q, Found, WitnessNames, Result);
  if (Options.Wanted == Effort::Proofs &&
      Result.Outcome == Verdict::Terminates && !Found.OwnModel &&
      Found.Assumes.empty() && Q.findLoop())
    Proofs[&Header] = {&Q.proofs(), Found.Proved->Ranks};
}

void LoopDecider::bound(const BasicBlock &Header, LoopResult &Result) {
  if (Result.Outcome != Verdict::Terminates || Result.Overflows)
    return;
  if (isUnreached(originalOf(F)))
    return addBound(Result, "0", "0");
  TimeTraceScope Phase("ANT bound");
  LoopInquiry Q = inquire(Header);
  const Loop *L = Q.findLoop();
  if (!L)
    return addBound(Result, "1", "1");
  if (Code.callsSetjmp(F) || !Code.flowOf(F).hasSimpleLoops(*L))
    return;
  auto [Proved, Ranks] = Proofs.lookup(&Header);
  ModelInstance &Own = Proved ? *Proved : Q.proofs();
  LoopBound Found = measureLoop(Own.Facts, *L, Ranks);
  std::string Number = Found.Most ? Found.Most->str() : "";
  std::optional<std::string> Text;
  for (const Measure &M : Found.Measures) {
    if (Text || (M.Value.isConstant() && M.Rate.isConstant())) {
      Text = Text.value_or(Number);
      break;
    }
    Region &Around = regionOf(*L);
    Text = boundText(
        Around.ProofNames.try_emplace(&Own.Model, Own.Model, Around.Declared)
            .first->second,
        *L, Solvers, M, Found.Context);
  }
  addBound(Result, Text.value_or(""), Number);
}

bool isCountedAlready(const BasicBlock &Header, LoopResult &Result) {
  if (!Header.getTerminator()->getMetadata(CountedMetadata))
    return false;
  Result.Outcome = Verdict::Terminates;
  return true;
}

void addRunCount(std::optional<uint64_t> Most, LoopResult &Result) {
  bool Hangs = Result.Witness || Result.ReasonId == NoExitReason;
  if (!Most || (Hangs && Result.Excuse == Contract::None))
    return;
  if (Hangs || Result.Outcome != Verdict::Terminates ||
      !Result.Assumes.empty()) {
    LoopResult Old = std::exchange(Result, {});
    Result.Function = std::move(Old.Function);
    Result.Symbol = std::move(Old.Symbol);
    Result.HeaderIndex = Old.HeaderIndex;
    Result.Place = std::move(Old.Place);
    Result.Model = std::move(Old.Model);
    Result.Trace = std::move(Old.Trace);
    Result.IsRecursion = Old.IsRecursion;
    Result.Outcome = Verdict::Terminates;
    Result.Argument = *Most == 0 ? "no run from an entry gets into it"
                                 : "it ends in every run from an entry";
  }
  addBound(Result, "", std::to_string(*Most));
}

void LoopDecider::describeModel(const BasicBlock &Header, LoopResult &Result) {
  const Loop *L = inquire(Header).findLoop();
  if (!L || !Code.flowOf(F).hasSimpleLoops(*L))
    return;
  Region &Around = regionOf(*L);
  ModelInstance Own(Around.Models.Context, Purpose::Proof);
  Transition Machine = Own.Facts.slice(*L);
  AffineReading *Affine = Own.affine(*L, View::Proof);
  Solver S(Solvers, budget::Affine);
  SourceNames Names(Own.Model, Around.Declared);
  Result.Model = ant::describeModel(
      Names, Affine && Affine->equals(S, Machine) ? Affine->Unwrapped : Machine,
      Solvers);
}

} // namespace ant
