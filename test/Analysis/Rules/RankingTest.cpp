//===- RankingTest.cpp - Proofs of termination, and their refusal ---------===//

#include "Parser.h"
#include "Rules/Invariants.h"
#include "Rules/Lasso.h"
#include "Rules/PathProver.h"

#include <gtest/gtest.h>

#include <random>

using namespace ant;
using namespace ant::test;
using Phrases = std::vector<std::string>;

static std::optional<Proof> guess(Loop &L) {
  return rankByGuessing(L.S, L.T, [&] { return findInvariant(L.S, L.T); });
}

static std::optional<Proof> byPaths(Loop &L, const char *Invariant = "true") {
  Proof Evidence;
  if (!proveByPaths(L.S, solvers(), L.T, L(Invariant), Evidence))
    return std::nullopt;
  return Evidence;
}

static std::optional<Proof> byWrapping(Loop &L) {
  Proof Evidence;
  Term Relation = L.relation();
  if (!narrowByWrapping(L.S, L.T, Relation, Evidence))
    return std::nullopt;
  return Evidence;
}

/// Replays the argument of Ranking.h: no rank rises in the iterations that the
/// earlier ones leave, and the last leaves none.
static bool ranksAll(Loop &L, const std::vector<Term> &Ranks) {
  Term Left = L.relation();
  for (Term Rank : Ranks) {
    Term Change = L.T.change(Rank);
    if (!entails(Left, le(Change, 0)))
      return false;
    Left = Left && (eq(Change, 0) || le(Rank, -1'000'000));
  }
  return !isSatisfiable(Left);
}

TEST(Ranking, AFallingGuardIsTheRank) {
  Loop L("i < n", "i = i + c", "local c");
  L.T.Inner = L("c > 0");
  Proof Evidence;
  ASSERT_TRUE(ranksDirectly(L.S, L.T, L.relation(), Evidence));
  EXPECT_EQ(Evidence.Ranks, L.list("n - i"));
}

TEST(Ranking, FallingWithoutABoundIsNoRank) {
  Loop L("x < 0", "x = x - 1");
  Proof Evidence;
  EXPECT_FALSE(ranksDirectly(L.S, L.T, L.relation(), Evidence));
  EXPECT_TRUE(Evidence.Ranks.empty());
}

TEST(Ranking, NarrowingLeavesWhereTheRankStays) {
  Loop L("x > 0", "x = c ? x - 1 : x", "local bool c");
  Term Relation = L.relation();
  Proof Evidence;
  ASSERT_TRUE(narrowBy(L.S, L.T, L("x"), Relation, Evidence));
  EXPECT_TRUE(equivalent(Relation, L("x > 0 && !c")));
  EXPECT_EQ(Evidence.Ranks, L.list("x"));
}

TEST(Ranking, NoNarrowingByWhatRisesStaysOrIsLocal) {
  Loop L("x > 0 && y > 0", "x = x + c, y = y - 1", "local c");
  for (Term Rank : L.list("x, n, y + c")) {
    Term Relation = L.relation();
    Proof Evidence;
    EXPECT_FALSE(narrowBy(L.S, L.T, Rank, Relation, Evidence)) << Rank;
    EXPECT_EQ(Relation, L.relation());
  }
}

TEST(Ranking, FindsLexicographicRanks) {
  for (const std::string &Order : ordersOf({"x", "y", "local c"})) {
    Loop L("x > 0", "x = y > 0 ? x : x - 1, y = y > 0 ? y - 1 : c", Order);
    std::optional<Proof> Found = guess(L);
    ASSERT_TRUE(Found) << Order;
    EXPECT_EQ(Found->Ranks, L.list("x, y")) << Order;
    EXPECT_TRUE(ranksAll(L, Found->Ranks)) << Order;
  }
}

TEST(Ranking, FindsThreePhases) {
  for (const std::string &Order : ordersOf({"x", "y", "z"})) {
    Loop L("x > 0", "x = x + y, y = y + z, z = z - 1", Order);
    Term Relation = L.relation();
    Proof Evidence;
    ASSERT_TRUE(narrowByGuesses(L.S, L.T, Relation, Evidence)) << Order;
    EXPECT_EQ(Evidence.Ranks, L.list("z, y, x")) << Order;
    EXPECT_TRUE(ranksAll(L, Evidence.Ranks)) << Order;
  }
}

TEST(Ranking, AsksForTheInvariantOnlyIfItMust) {
  auto Asks = [](Loop &L) {
    bool Asked = false;
    EXPECT_TRUE(rankByGuessing(L.S, L.T, [&] {
      Asked = true;
      return L("y > 0");
    }));
    return Asked;
  };
  Loop Plain("x > 0", "x = x - 1"), Stepped("x > 0", "x = x - y");
  EXPECT_FALSE(Asks(Plain));
  EXPECT_TRUE(Asks(Stepped));
}

TEST(Ranking, ASpentBudgetProvesNothing) {
  Loop L("x > 0", "x = x - 1");
  L.S.renew(0);
  EXPECT_FALSE(guess(L));
}

TEST(Ranking, UnrollingCountsTheIterations) {
  Loop L("x != 1", "x = x % 2 == 0 ? x / 2 : 3 * x + 1");
  Proof Evidence;
  ASSERT_TRUE(endsWhenUnrolled(L.from("x = 27").T, Evidence));
  EXPECT_EQ(Evidence.Rules, Phrases{"it goes round at most 111 times"});
  EXPECT_FALSE(endsWhenUnrolled(L.from("x = -5").T, Evidence));
}

TEST(Ranking, UnrollingTakesALocalToBeAnything) {
  Loop L("c != y", "y = c", "local c");
  Proof Evidence;
  EXPECT_FALSE(endsWhenUnrolled(L.from("y = 0").T, Evidence));
}

TEST(Wrapping, AnOddStepMeetsEveryBound) {
  Loop L("x != n", "x = x + 3", "u8 x, u8 n");
  std::optional<Proof> Found = byWrapping(L);
  ASSERT_TRUE(Found);
  EXPECT_EQ(Found->Rules,
            Phrases{"its counter meets an exit as it wraps around"});
}

TEST(Wrapping, ABoundOutsideTheTypeIsNeverMet) {
  Loop L("x != n", "x = x + 1", "u8 x, u16 n");
  EXPECT_FALSE(byWrapping(L));
  EXPECT_TRUE(byWrapping(L.given("n < 256")));
}

TEST(Wrapping, CosetsAgreeWithIteration) {
  for (const char *Type : {"u4 x", "i4 x"})
    for (const char *Guard : {"x != 6", "x < 7", "x > 0", "x <= 13", "x > -7"})
      for (int Case = 0; Case < 8 * 4; ++Case) {
        std::string Body = "x = x + " + std::to_string(Case / 4 + 1);
        Loop L(Guard, Body, Type);
        L.from("x = " + std::to_string(Case % 4));
        EXPECT_EQ(byWrapping(L).has_value(), L.exitsWithin(16))
            << Type << " from " << Case % 4 << ": " << Guard << ", " << Body;
      }
}

TEST(Wrapping, AnEvenFactorShiftsTheBitsOut) {
  Loop L("x != 0", "x = 6 * x", "u32 x");
  std::optional<Proof> Found = byWrapping(L);
  ASSERT_TRUE(Found);
  EXPECT_EQ(Found->Rules, Phrases{"its bits are shifted out"});
}

namespace {
struct Hanging {
  const char *Guard, *Body, *Declarations, *Inputs;
};
} // namespace

/// Each is close to a loop that some rule proves, and hangs on its inputs.
static const Hanging HangingLoops[] = {
    {"x > 0", "x = x - y", "", "x0 = 1, y = 0"},
    {"x != 0", "x = x - 1", "", "x0 = -1"},
    {"x > 0", "x = x + y, y = y + 1", "", "x0 = 1, y0 = 0"},
    {"x > 0", "x = x + y, y = y + z", "", "x0 = 1, y0 = 0, z = 0"},
    {"x >= 0", "x = x / 2", "", "x0 = 5"},
    {"x > 0", "x = x + y, y = -y", "", "x0 = 5, y0 = 1"},
    {"x != 0", "x = x > 0 ? x - 2 : x + 2", "", "x0 = 1"},
    {"x > 0 && y > 0", "x = x > y ? x - 1 : x + 1, y = x > y ? y + 1 : y - 1",
     "", "x0 = 3, y0 = 2"},
    {"x <= n", "x = x + 1", "u8 x, u8 n", "x0 = 0, n = 255"},
    {"x != n", "x = x + 2", "u8 x, u8 n", "x0 = 0, n = 1"},
    {"x != c", "x = x + 1", "u8 x, local u8 c", "x0 = 0"},
    {"x != y", "x = x + 1, y = y + 1", "u8 x, u8 y", "x0 = 0, y0 = 1"},
    {"x != 0", "x = 3 * x", "u8 x", "x0 = 1"},
    {"x != 0", "x = 2 * x + 1", "u8 x", "x0 = 1"},
    {"x != 0", "x = 2 * x", "", "x0 = 1"},
    {"x < 200", "x = 2 * x", "u8 x", "x0 = 1"},
};

TEST(Ranking, RefusesLoopsThatHang) {
  for (const Hanging &Case : HangingLoops) {
    Loop L(Case.Guard, Case.Body, Case.Declarations);
    ASSERT_FALSE(L.exitsWithin(300, L.values(Case.Inputs))) << Case.Body;
    EXPECT_FALSE(guess(L)) << Case.Guard << ", " << Case.Body;
  }
}

TEST(PathProver, RefusesLoopsThatHang) {
  for (const Hanging &Case : HangingLoops) {
    Loop L(Case.Guard, Case.Body, Case.Declarations);
    L.S.renew(2'000'000);
    EXPECT_FALSE(byPaths(L)) << Case.Guard << ", " << Case.Body;
  }
}

TEST(PathProver, LeavesOneAffinePathToTheEngine) {
  Loop L("x > 0", "x = x + y, y = y - x");
  std::optional<Proof> Found = byPaths(L);
  ASSERT_TRUE(Found);
  EXPECT_EQ(Found->Rules, Phrases{"its ANT set holds no integer point"});
}

TEST(PathProver, UsesHowTheLoopIsEntered) {
  Loop L("x > 0", "x = x + y");
  std::optional<Proof> Found = byPaths(L.given("y < 0"));
  ASSERT_TRUE(Found);
  EXPECT_EQ(Found->Rules,
            Phrases{"it is never entered in a state that keeps it running"});
}

TEST(PathProver, RanksEachComponentAlone) {
  Loop L("x != 0", "x = x > 0 ? x - 1 : x + 1");
  std::optional<Proof> Found = byPaths(L);
  ASSERT_TRUE(Found);
  EXPECT_EQ(Found->Rules,
            Phrases{"the order in which its paths can follow each other"});
  EXPECT_EQ(TermSet(Found->Ranks.begin(), Found->Ranks.end()),
            (TermSet{L("x"), L("-x")}));
}

TEST(PathProver, FindsARankThatIsNotInTheText) {
  for (const std::string &Order : ordersOf({"x", "y", "local bool c"})) {
    Loop L("x > 0 && y > 0", "x = c ? x - 2 : x + 1, y = c ? y + 3 : y - 2",
           Order);
    std::optional<Proof> Found = byPaths(L);
    ASSERT_TRUE(Found) << Order;
    EXPECT_TRUE(ranksAll(L, Found->Ranks)) << Order;
  }
}

TEST(PathProver, ReliesOnTheInvariantItIsGiven) {
  Loop L("x != y", "x = x > y ? x - y : x, y = x > y ? y : y - x");
  EXPECT_TRUE(byPaths(L.given("x0 > 0 && y0 > 0"), "x > 0 && y > 0"));
  L.T.Context = L("x0 >= 0 && y0 > 0");
  EXPECT_FALSE(byPaths(L, "x >= 0 && y > 0"));
}

TEST(Ranking, SeededProofsAgreeWithIteration) {
  unsigned Proved = 0, Hung = 0;
  for (unsigned Seed = 0; Seed < 60; ++Seed) {
    std::mt19937 Random(Seed);
    auto Fill = [&](std::string Text) {
      for (char &Letter : Text)
        if (Letter == '#')
          Letter = static_cast<char>('0' + Random() % 8);
      return Text;
    };
    std::string Guard = Fill(Seed % 2 ? "x != #" : "x + y > #");
    std::string Body = Fill("x = y > # ? x + # : x - 1, y = y + #");
    Loop L(Guard, Body, "u3 x, u3 y");
    L.S.renew(500'000);
    bool Hangs = false;
    for (int I = 0; I < 64 && !Hangs; ++I)
      Hangs = !L.exitsWithin(64, {{L("x0"), I / 8}, {L("y0"), I % 8}});
    bool HasProof = guess(L) || byPaths(L);
    EXPECT_FALSE(HasProof && Hangs) << Guard << ", " << Body;
    Proved += HasProof;
    Hung += Hangs;
  }
  EXPECT_GE(Proved, 5U);
  EXPECT_GE(Hung, 5U);
}

static bool standsStill(const Loop &L) {
  Solver S(solvers(), 1'000'000);
  return canStandStill(S, L.T);
}

TEST(Lasso, AnUnknownStepMayBeZero) {
  EXPECT_TRUE(standsStill(Loop("i < n", "i = i + u", "local u")));
  EXPECT_FALSE(standsStill(Loop("i < n && u > 0", "i = i + u", "local u")));
}

TEST(Lasso, TheStateMustBeReached) {
  const char *Body = "x = x == 1 ? 1 : x + 2";
  EXPECT_TRUE(standsStill(Loop("x < 9", Body).from("x = -1")));
  EXPECT_FALSE(standsStill(Loop("x < 9", Body).from("x = 0")));
  EXPECT_FALSE(standsStill(Loop("i < n", "i = i + s").given("s > 0")));
}

TEST(Lasso, ACounterReachesItsEndAtOnce) {
  Loop L("i < 1000", "i = i + 3");
  Term Early = earlyStates(L.from("i = 0").T);
  EXPECT_TRUE(isSatisfiable(Early && L("i == 1002")));
  EXPECT_TRUE(entails(Early, L("i >= 0 && i <= 1002 && i % 3 == 0")));
}
