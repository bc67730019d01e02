//===- FindingTest.cpp - Tags, levels and merging -------------------------===//

#include "Findings.h"

#include "gtest/gtest.h"

using namespace ant;
using namespace ant::test;

TEST(Level, NamesReadBack) {
  for (Level L :
       {Level::Certain, Level::Likely, Level::Pedantic, Level::Unproved})
    EXPECT_EQ(parseLevel(levelName(L)), L);
  EXPECT_EQ(parseLevel("all"), std::nullopt);
  for (const TagInfo &Info : allTags()) {
    EXPECT_EQ(parseTag(Info.Name), Info.Id);
    EXPECT_EQ(tagName(Info.Id), Info.Name);
  }
}

TEST(Tag, FollowsTheVerdict) {
  EXPECT_EQ(tagOf(loop(Verdict::Terminates)), std::nullopt);
  EXPECT_EQ(tagOf(loop(Verdict::Diverges)), Tag::Diverges);
  EXPECT_EQ(tagOf(loop(Verdict::MayDiverge)), Tag::MayDiverge);
  EXPECT_EQ(tagOf(loop(Verdict::Unknown)), Tag::Unproved);
  Finding Doubling = loop(Verdict::Terminates);
  Doubling.Result.Overflows = true;
  EXPECT_EQ(tagOf(Doubling), Tag::Overflow);
}

TEST(Tag, AnExcuseMakesAContract) {
  for (Verdict V :
       {Verdict::Terminates, Verdict::MayDiverge, Verdict::Diverges}) {
    Finding F = loop(V);
    F.Result.Overflows = true;
    F.Result.Excuse = Contract::ExtremeValue;
    EXPECT_EQ(tagOf(F), Tag::Contract);
    EXPECT_FALSE(isWarning(F, Level::Likely));
    EXPECT_TRUE(isWarning(F, Level::Pedantic));
  }
}

TEST(Tag, LoopsMeantToBeEndlessWaitForTheLastLevel) {
  Finding Forever = loop(Verdict::Diverges), Sleeps = Forever;
  Forever.WrittenEndless = true;
  Sleeps.Result.OnlyWaits = true;
  for (const Finding &F : {Forever, Sleeps}) {
    EXPECT_FALSE(isWarning(F, Level::Pedantic));
    EXPECT_TRUE(isWarning(F, Level::Unproved));
  }
  // `for (;;)` with a `break` is meant to end.
  Forever.Result.Outcome = Verdict::MayDiverge;
  EXPECT_EQ(tagOf(Forever), Tag::MayDiverge);
}

TEST(Tag, SuppressionSilencesEveryLevel) {
  Finding F = loop(Verdict::Diverges);
  EXPECT_TRUE(isWarning(F, Level::Certain));
  F.Suppressed = true;
  EXPECT_FALSE(isWarning(F, Level::Unproved));
}

TEST(Merge, KeepsTheMostSeriousInstantiation) {
  Finding Narrow = steppedLoop("sum<char>");
  Narrow.Fixes = {{"widen 'i'", {}}};
  auto Merged =
      mergeInstantiations({loop(Verdict::Terminates, "sum<int>"), Narrow,
                           loop(Verdict::Unknown, "sum<Big<2>>")});
  ASSERT_EQ(Merged.size(), 1U);
  EXPECT_EQ(Merged[0].Result.Function, "sum<char>");
  EXPECT_TRUE(Merged[0].Varies);
  EXPECT_TRUE(Merged[0].Fixes.empty());
}

TEST(Merge, KeepsAFixThatAllInstantiationsShare) {
  Finding A = steppedLoop("sum<int>"), B = steppedLoop("sum<long>");
  A.Fixes = B.Fixes = {{"assert it", {}}};
  auto Merged = mergeInstantiations({A, B});
  ASSERT_EQ(Merged.size(), 1U);
  EXPECT_FALSE(Merged[0].Varies);
  EXPECT_EQ(Merged[0].Fixes.size(), 1U);
}

TEST(Merge, AProofNeedsEveryInstantiation) {
  auto Merged = mergeInstantiations(
      {loop(Verdict::Terminates, "f<int>"), loop(Verdict::Unknown, "f<It>")});
  ASSERT_EQ(Merged.size(), 1U);
  EXPECT_EQ(Merged[0].Result.Outcome, Verdict::Unknown);
}

TEST(Merge, KeepsTheLoopsOfOneMacroApart) {
  auto Merged = mergeInstantiations(
      {loop(Verdict::Terminates, "f"), steppedLoop("f"), steppedLoop("g")});
  EXPECT_EQ(Merged.size(), 3U);
  EXPECT_EQ(mergeUnits(Merged).size(), 3U);
}

TEST(Merge, AHeaderIsOneFileHoweverItIsReached) {
  Finding A = steppedLoop(), B = A;
  A.Directory = "/p/a";
  A.Result.Place.File = "../sum.h";
  A.Unit = "/p/a/a.c";
  B.Result.Place.File = "/p/sum.h";
  B.Unit = "/p/b.c";
  for (const auto &Merged : {mergeUnits({A, B}), mergeUnits({B, A})}) {
    ASSERT_EQ(Merged.size(), 1U);
    EXPECT_EQ(Merged[0].Unit, "/p/a/a.c");
  }
}
