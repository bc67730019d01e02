//===- Finding.cpp - What is known about one loop in the source -----------===//

#include "ant/Report/Finding.h"

#include "ant/Analysis/Bounds.h"
#include "ant/Report/Files.h"

#include "llvm/ADT/STLExtras.h"

#include <map>
#include <tuple>

using namespace llvm;

namespace ant {

std::optional<Tag> tagOf(const Finding &F) {
  const LoopResult &R = F.Result;
  auto UnlessExcused = [&](Tag T) {
    return R.Excuse == Contract::None ? T : Tag::Contract;
  };
  switch (R.Outcome) {
  case Verdict::Terminates:
    if (!R.Overflows)
      return std::nullopt;
    return UnlessExcused(Tag::Overflow);
  case Verdict::MayDiverge:
    return UnlessExcused(Tag::MayDiverge);
  case Verdict::Diverges:
    if (F.WrittenEndless || R.OnlyWaits)
      return Tag::Unproved;
    return UnlessExcused(Tag::Diverges);
  case Verdict::Unknown:
    break;
  }
  return R.ReasonId == NoExitReason && !F.WrittenEndless ? Tag::Diverges
                                                         : Tag::Unproved;
}

bool isWarning(const Finding &F, Level Chosen) {
  std::optional<Tag> T = tagOf(F);
  return T && !F.Suppressed && !F.Baselined && levelOf(*T) <= Chosen;
}

std::string absolutePath(const Finding &F) {
  return resolvePath(F.Directory, F.Result.Place.File);
}

std::string sharedName(const Finding &F) {
  std::string Shared;
  unsigned Depth = 0;
  for (char C : F.Result.Function) {
    if (C == '<')
      ++Depth;
    else if (C == '>' && Depth > 0)
      --Depth;
    else if (Depth == 0)
      Shared += C;
  }
  return Shared;
}

/// Equal for the findings of one loop in the source. A place is not enough,
/// since one macro expansion can hold several loops and functions.
using LoopKey =
    std::tuple<std::string, unsigned, unsigned, std::string, unsigned>;

static LoopKey keyOf(const Finding &F) {
  return {absolutePath(F), F.Result.Place.Line, F.Result.Place.Column,
          sharedName(F), F.Index};
}

/// Lower for the finding that a user needs more.
static auto rank(const Finding &F) {
  std::optional<Tag> T = tagOf(F);
  return std::make_tuple(!T, F.Suppressed, T.value_or(Tag::Unproved),
                         !F.Result.Witness, !F.Result.Assumes.empty());
}

static bool sameAnswer(const Finding &A, const Finding &B) {
  return A.Result.Outcome == B.Result.Outcome && tagOf(A) == tagOf(B) &&
         A.Result.Precondition == B.Result.Precondition;
}

static bool sameFixes(const Finding &A, const Finding &B) {
  return std::equal(A.Fixes.begin(), A.Fixes.end(), B.Fixes.begin(),
                    B.Fixes.end(), [](const Fix &X, const Fix &Y) {
                      return X.Description == Y.Description;
                    });
}

/// Those under which both end, and none if one is not known to.
static AssumptionSet sharedAssumptions(const LoopResult &A,
                                       const LoopResult &B) {
  AssumptionSet Needed;
  for (const LoopResult *R : {&A, &B}) {
    if (R->Outcome != Verdict::Terminates && R->Assumes.empty())
      return {};
    Needed.insert(R->Assumes.begin(), R->Assumes.end());
  }
  return Needed;
}

static std::vector<Finding> keepMostSerious(std::vector<Finding> Findings) {
  std::vector<Finding> Merged;
  std::map<LoopKey, size_t> Position;
  for (Finding &F : Findings) {
    auto [It, IsNew] = Position.try_emplace(keyOf(F), Merged.size());
    if (IsNew) {
      Merged.push_back(std::move(F));
      continue;
    }
    Finding &Kept = Merged[It->second];
    bool Varies = Kept.Varies || F.Varies || !sameAnswer(Kept, F);
    // An edit changes every instantiation, so it must be right for each.
    bool FixesAgree = !Varies && sameFixes(Kept, F);
    AssumptionSet Needed = sharedAssumptions(Kept.Result, F.Result);
    if (rank(F) < rank(Kept))
      std::swap(Kept, F);
    shareBound(Kept.Result, F.Result);
    Kept.Result.Assumes = std::move(Needed);
    Kept.Varies = Varies;
    if (!FixesAgree)
      Kept.Fixes.clear();
  }
  return Merged;
}

std::vector<Finding> mergeInstantiations(std::vector<Finding> Findings) {
  std::map<std::tuple<std::string, std::string, unsigned, unsigned>, unsigned>
      Seen;
  for (Finding &F : Findings) {
    const LoopResult &R = F.Result;
    F.Index = Seen[{R.Symbol, R.Place.File, R.Place.Line, R.Place.Column}]++;
  }
  return keepMostSerious(std::move(Findings));
}

std::vector<Finding> mergeUnits(std::vector<Finding> Findings) {
  using SortKey = std::tuple<LoopKey, std::string, std::string,
                             std::optional<std::string>, size_t>;
  std::vector<SortKey> Order;
  Order.reserve(Findings.size());
  for (const Finding &F : Findings)
    Order.emplace_back(keyOf(F), F.Unit, F.Result.Function,
                       F.Result.Precondition, Order.size());
  llvm::sort(Order);
  std::vector<Finding> Sorted;
  Sorted.reserve(Findings.size());
  for (const SortKey &Key : Order)
    Sorted.push_back(std::move(Findings[std::get<size_t>(Key)]));
  return keepMostSerious(std::move(Sorted));
}

} // namespace ant
