//===- WordingTest.cpp - The words of warnings, notes and remarks ---------===//

#include "ant/Report/Wording.h"
#include "Findings.h"

#include "gtest/gtest.h"

using namespace ant;
using namespace ant::test;

using Lines = std::vector<std::string>;

static Lines linesOf(const Finding &F) {
  Lines Result{taggedWarningText(F)};
  for (const Note &N : notesOf(F))
    Result.push_back(N.Text);
  return Result;
}

TEST(Wording, WitnessThenPrecondition) {
  EXPECT_EQ(linesOf(steppedLoop()),
            (Lines{"loop may never terminate [ant-may-diverge]",
                   "it runs forever when n = 1, step = 0",
                   "it terminates if and only if n <= 0 || step > 0"}));
}

TEST(Wording, ClaimsNoMoreThanIsKnown) {
  Finding F = steppedLoop();
  F.Result.Exact = false;
  F.Result.Overflows = true;
  F.Result.Cause = "'i' moves away from 'n'";
  EXPECT_EQ(linesOf(F),
            (Lines{"loop may never terminate [ant-may-diverge]",
                   "it never exits before signed overflow when n = 1, step = 0",
                   "it terminates if n <= 0 || step > 0",
                   "'i' moves away from 'n'"}));
}

TEST(Wording, LeavesOutAConstantPrecondition) {
  Finding F = loop(Verdict::Diverges);
  F.Result.Witness.emplace();
  F.Result.Precondition = "0";
  EXPECT_EQ(linesOf(F),
            (Lines{"loop never terminates once it is entered [ant-diverges]",
                   "it runs forever, whatever the inputs"}));
}

TEST(Wording, SaysOnceWhatAWitnessChose) {
  Finding F = loop(Verdict::MayDiverge);
  F.Result.Excuse = Contract::ChosenResults;
  F.Result.Choices = "'read' returns 0 every time";
  F.Result.Witness.emplace();
  EXPECT_EQ(linesOf(F),
            (Lines{"loop may never terminate [ant-contract]",
                   "it runs forever when 'read' returns 0 every time"}));
  F.Result.Witness->push_back({"n", "1", 0});
  EXPECT_EQ(linesOf(F),
            (Lines{"loop may never terminate [ant-contract]",
                   "it runs forever when n = 1",
                   "this assumes that 'read' returns 0 every time"}));
}

TEST(Wording, RemarksGiveTheEvidence) {
  Finding Proved = loop(Verdict::Terminates), Open = loop(Verdict::Unknown);
  Proved.Result.Argument = "ranking function n - i";
  Open.Result.Reason = "it reads a volatile";
  EXPECT_EQ(remarkText(Proved),
            "loop verdict: terminates (ranking function n - i)");
  EXPECT_EQ(remarkText(Open), "loop verdict: unknown (it reads a volatile)");
  EXPECT_EQ(linesOf(Open),
            (Lines{"loop is not proved to terminate [ant-unproved]",
                   "it reads a volatile"}));
}
