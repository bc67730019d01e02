//===- RankingRules.cpp - Ranking functions, with growing context ---------===//
///
/// \file
/// Each rule gives the arguments of Rules/Ranking.h more to go on than the one
/// before it: nothing, the loop's own invariants, its callers and the loops
/// around it, and last that its accesses stay inside their objects.
///
//===----------------------------------------------------------------------===//

#include "Prove/ProofRules.h"

#include "IR/PreparedModule.h"
#include "Model/Accesses.h"
#include "Model/LoopShapes.h"
#include "Prove/Containers.h"
#include "Rules/PathProver.h"

#include "llvm/Support/TimeProfiler.h"

using namespace llvm;

namespace ant {

static std::optional<Proof> rank(LoopFacts &Facts, const Transition &T) {
  Solver S(Facts.Solvers, budget::Ranking);
  return rankByGuessing(S, T, [&] { return Facts.invariant(T); });
}

/// A relaxed query does not know that two reads at one address agree, as they
/// do in `p += span(p); if (*p) p++;` where the span is empty.
static Term equalReadsAgree(const Transition &T) {
  constexpr size_t MaxPairs = 10;
  std::vector<Term> Reads = subtermsOf({T.relation()}), Facts;
  erase_if(Reads, [&](Term Part) {
    return Part.op() != Op::Apply ||
           Part.range().Hi > Integer::powerOfTwo(32) ||
           T.isInvariant(Part.operand(1));
  });
  sort(Reads);
  for (size_t I = 0; I < Reads.size() && Facts.size() <= MaxPairs; ++I)
    for (Term Other : ArrayRef(Reads).take_front(I))
      if (Term Meet = eq(Reads[I].operand(1), Other.operand(1));
          Reads[I].operand(0) == Other.operand(0) && !Meet.isFalse())
        Facts.push_back(implies(Meet, eq(Reads[I], Other)));
  if (Facts.size() > MaxPairs)
    Facts.clear();
  return T.terms().all(Facts);
}

/// Adds that the loop stays inside the objects that it steps through.
static Transition withValidAccesses(LoopFacts &Facts, const Loop &L,
                                    Scope Within) {
  Term Valid = accessesAreValid(Facts.Model, L, nullptr);
  Transition T = Facts.transition(L, Within, {Valid});
  T.Inner = T.Inner && Valid && cursorsAreValid(Facts.Model, L, T);
  return T;
}

static bool isHopeless(LoopFacts &Facts, const Loop &L, Scope Within,
                       bool AsScan) {
  return Facts.isHopeless(Facts.sketch([&] {
    return AsScan ? withValidAccesses(Facts, L, Within)
                  : Facts.transition(L, Within);
  }));
}

static constexpr const char *ScanCaveat =
    "unless it first runs past the object that it scans";

std::optional<Proof> proveByFallingGuard(LoopInquiry &Q) {
  TimeTraceScope Phase("ANT ranking");
  LoopFacts &Facts = Q.proofs().Facts;
  Transition T = Facts.slice(Q.loop());
  Solver S(Facts.Solvers, budget::Ranking);
  Proof Evidence;
  if (T.Continues.isFalse() ||
      (!T.isTooLarge() && ranksDirectly(S, T, T.Continues, Evidence)))
    return Evidence;
  return std::nullopt;
}

std::optional<Proof> proveVectorWalk(LoopInquiry &Q) {
  if (!walksVector(Q.proofs().Model, Q.proofs().Facts.slice(Q.loop())) &&
      !closesInOnEnd(Q))
    return std::nullopt;
  return Proof{{}, {"it walks a container from its beginning to its end"}};
}

std::optional<Proof> proveByRanking(LoopInquiry &Q) {
  TimeTraceScope Phase("ANT ranking");
  LoopFacts &Facts = Q.proofs().Facts;
  Facts.renewBudget();
  Transition T = Facts.slice(Q.loop());
  // No arithmetic shows that a list has an end, unless it counts the links too.
  if (T.isTooLarge() ||
      (followsLinks(Facts.Model, T) &&
       all_of(T.State,
              [&](Term X) { return Facts.Model.symbol(X).IsPointer; })) ||
      isHopeless(Facts, Q.loop(), Scope::Local, /*AsScan=*/false))
    return std::nullopt;
  return rank(Facts, Facts.transition(Q.loop(), Scope::Local));
}

std::optional<Proof> proveLocalScan(LoopInquiry &Q) {
  LoopFacts &Facts = Q.proofs().Facts;
  return rank(Facts, withValidAccesses(Facts, Q.loop(), Scope::Local));
}

static bool isWorthContext(LoopFacts &Facts, const Loop &L, bool AsScan) {
  Transition Bare = Facts.slice(L);
  return !Bare.isTooLarge() && !followsLinks(Facts.Model, Bare) &&
         !isHopeless(Facts, L, Scope::Whole, /*AsScan=*/true) &&
         (AsScan || !isHopeless(Facts, L, Scope::Whole, /*AsScan=*/false));
}

std::optional<Proof> proveInContext(LoopInquiry &Q) {
  TimeTraceScope Phase("ANT proof");
  LoopFacts &Facts = Q.proofs().Facts;
  if (!isWorthContext(Facts, Q.loop(), /*AsScan=*/false))
    return std::nullopt;
  Facts.renewBudget();
  Transition Local = Facts.transition(Q.loop(), Scope::Local);
  Transition T = Facts.transition(Q.loop(), Scope::Whole);
  if (T.Context == Local.Context && T.Inner == Local.Inner)
    return std::nullopt;
  return rank(Facts, T);
}

/// Whether \p Scan assumes more than the loop does by itself.
static bool isScan(LoopFacts &Facts, const Loop &L, const Transition &Scan) {
  return Scan.Inner != Facts.transition(L, Scope::Whole).Inner;
}

std::optional<Proof> proveScan(LoopInquiry &Q) {
  TimeTraceScope Phase("ANT proof");
  LoopFacts &Facts = Q.proofs().Facts;
  if (!isWorthContext(Facts, Q.loop(), /*AsScan=*/true))
    return std::nullopt;
  Transition Scan = withValidAccesses(Facts, Q.loop(), Scope::Whole);
  if (!isScan(Facts, Q.loop(), Scan))
    return std::nullopt;
  if (!Scan.isTooLarge())
    Scan.Inner = Scan.Inner && equalReadsAgree(Scan);
  std::optional<Proof> Found = rank(Facts, Scan);
  if (Found)
    Found->addRule(ScanCaveat);
  return Found;
}

std::optional<Proof> provePathByPath(LoopInquiry &Q) {
  TimeTraceScope Phase("ANT proof");
  LoopFacts &Facts = Q.proofs().Facts;
  if (!isWorthContext(Facts, Q.loop(), /*AsScan=*/true))
    return std::nullopt;
  Transition Scan = withValidAccesses(Facts, Q.loop(), Scope::Whole);
  if (Scan.isTooLarge() || Scan.State.empty())
    return std::nullopt;
  // An exit that rests on unknown values is seldom worth the full budget, and
  // nor is a loop in much context.
  constexpr size_t MostContext = 150;
  bool IsVague =
      any_of(Scan.Locals,
             [&](Term Part) {
               return Facts.Model.symbol(Part).Kind == Origin::Unknown;
             }) ||
      (!Q.Code.IsDeep && sizeOf({Scan.Context, Scan.Inner}) > MostContext);
  Solver S(Facts.Solvers, IsVague ? budget::Ranking : budget::Paths);
  Proof Evidence;
  if (!proveByPaths(S, Facts.Solvers, Scan, Facts.invariant(Scan), Evidence)) {
    Q.RanOutOfBudget = S.isExhausted();
    return std::nullopt;
  }
  if (isScan(Facts, Q.loop(), Scan))
    Evidence.addRule(ScanCaveat);
  return Evidence;
}

} // namespace ant
