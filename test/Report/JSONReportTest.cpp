//===- JSONReportTest.cpp - Writing, sharing and reading reports ----------===//

#include "ant/Report/JSONReport.h"
#include "Findings.h"
#include "ant/Report/Files.h"

#include "llvm/Support/FileSystem.h"
#include "llvm/Support/JSON.h"
#include "gtest/gtest.h"

#include <thread>

using namespace ant;
using namespace ant::test;
using namespace llvm;

static std::string textOf(ArrayRef<Finding> Findings) {
  std::string Text;
  raw_string_ostream OS(Text);
  printJSONReport(OS, Findings);
  return Text;
}

static std::string errorIn(StringRef Text) {
  return toString(parseJSONReport(Text, "r").takeError());
}

TEST(JSONReport, StartsWithTheFixedFields) {
  std::string Fixed =
      R"({"version":1,"file":"sum.c","line":3,"column":3,"function":"sum",)"
      R"("verdict":"may-diverge","level":"likely",)"
      R"("precondition":"n <= 0 || step > 0","exact":true,)"
      R"("witness":{"n":"1","step":"0"},"overflows":false,"reason":null)";
  EXPECT_EQ(textOf(steppedLoop()).substr(0, Fixed.size()), Fixed);
  auto Read = cantFail(parseJSONReport(Fixed + "}", "r"));
  ASSERT_EQ(Read.size(), 1U);
  EXPECT_EQ(textOf(Read).substr(0, Fixed.size()), Fixed);
}

TEST(JSONReport, EveryFieldReadsBack) {
  Finding F = steppedLoop("\"quoted\"\n\\");
  LoopResult &R = F.Result;
  R.Witness = {{{"z", "-1", 2}, {"get()", "1", {}}, {"get()", "2", {}}}};
  R.Argument = "a";
  R.Reason = "r";
  R.ReasonId = "id";
  R.Cause = "cause";
  R.Choices = "choices";
  R.Excuse = Contract::TableShape;
  R.Overflows = R.OnlyWaits = true;
  F.WrittenEndless = F.Suppressed = F.Varies = F.Relocatable = true;
  F.Extent = {3, 3, 5, 4};
  F.Highlights = {{3, 19, 3, 24}};
  F.Fixes = {{"widen", {{{3, 8, 3, 11}, "long"}}}};
  F.Callee = {"n::sum", {{Signature::Kind::Pointer, "int *"}}};
  F.Index = 1;
  F.Digest = "ab";
  F.Directory = "/p";
  F.Unit = "/p/sum.c";
  std::string Text = textOf({F, loop(Verdict::Terminates)});
  EXPECT_EQ(StringRef(Text).count('\n'), 2U);
  EXPECT_TRUE(
      StringRef(Text).contains(R"j({"z":"-1","get()":"1","get() #2":"2"})j"));
  EXPECT_EQ(textOf(cantFail(parseJSONReport(Text, "r"))), Text);
}

TEST(JSONReport, StaysUTF8) {
  EXPECT_TRUE(json::isUTF8(textOf(steppedLoop("caf\xE9"))));
}

TEST(JSONReport, NamesWhatIsWrong) {
  std::string Good = textOf(steppedLoop());
  EXPECT_EQ(errorIn(Good + Good.substr(0, 40)),
            "r:2: this JSON object is cut short");
  EXPECT_EQ(errorIn("sum.c:3:3: warning"),
            "r:1: expected a JSON object, but found 'sum.c:3:3: warning'");
  EXPECT_EQ(errorIn(R"({"version":1,"findings":[]})"),
            "r:1: this is a baseline, not a report");
  EXPECT_EQ(
      errorIn(R"({"version":2})"),
      "r:1: this report has version 2, which needs a later release of ANT");
  EXPECT_EQ(errorIn(R"({"version":1})"), "r:1: missing value at record.file");
  EXPECT_EQ(errorIn("{\"a\":" + std::string(1000000, '[')),
            "r:1: JSON is nested more than 64 deep");
}

TEST(JSONReport, QuotesInvalidJSONAtItsLine) {
  EXPECT_EQ(errorIn("\n{\"a\":[\n1,\n<<<<<<< HEAD\n2]}"),
            "r:4: invalid JSON at '<<<<<<< HEAD': Invalid JSON value");
  EXPECT_EQ(errorIn("{\"a\":[\n1,\n2,\n]}"),
            "r:3: invalid JSON at '2,': no comma may follow the last item");
  EXPECT_EQ(
      errorIn("{\"a\":1,\n}"),
      "r:1: invalid JSON at '{\"a\":1,': no comma may follow the last item");
  EXPECT_EQ(errorIn("{\n\"caf\xE9\":1\n}"),
            "r:2: the text at '\"caf\uFFFD\":1' is not UTF-8; save the file as "
            "UTF-8");
}

// The file has every field and value of version 1. It must never change.
TEST(JSONReport, Version1ReadsWithoutLoss) {
  StringRef Path = ANT_INPUTS "/version-1.json";
  EXPECT_EQ(textOf(cantFail(readJSONReport(Path))),
            cantFail(readTextFile(Path)));
}

namespace {

class SharedReport : public testing::Test {
protected:
  void SetUp() override {
    ASSERT_FALSE(sys::fs::createUniqueDirectory("ant-%-report", Directory));
    Path = (Directory + "/100%.json").str();
  }
  void TearDown() override {
    EXPECT_FALSE(sys::fs::remove_directories(Directory));
  }

  static void update(StringRef Report, StringRef Unit, size_t Loops) {
    EXPECT_EQ(toString(updateJSONReport(Report, Unit,
                                        std::vector(Loops, steppedLoop()))),
              "");
  }
  static size_t loopsIn(StringRef Report) {
    return cantFail(readJSONReport(Report)).size();
  }

  SmallString<128> Directory;
  std::string Path;
};

} // namespace

TEST_F(SharedReport, ARebuildReplacesOnlyItsOwnRecords) {
  for (const std::string &Report : {Path, (Directory + "/each/").str()}) {
    update(Report, "/p/a.c", 3);
    update(Report, "/q/p/a.c", 4);
    update(Report, "/p/a.c", 1);
    EXPECT_EQ(loopsIn(Report), 5U);
    update(Report, "/q/p/a.c", 0);
    EXPECT_EQ(loopsIn(Report), 1U);
  }
}

TEST_F(SharedReport, WritersLoseNothingAndReadersSeeWholeUnits) {
  constexpr size_t Writers = 6, Units = 8, Loops = 10;
  update(Path, "/first.c", 0);
  std::vector<std::thread> Threads;
  Threads.reserve(Writers);
  for (size_t W = 0; W < Writers; ++W)
    Threads.emplace_back([&, W] {
      for (size_t U = 0; U < Units; ++U) {
        update(Path, "/" + std::to_string(W * Units + U), Loops);
        EXPECT_EQ(loopsIn(Path) % Loops, 0U);
      }
    });
  for (std::thread &Thread : Threads)
    Thread.join();
  EXPECT_EQ(loopsIn(Path), Writers * Units * Loops);
}

TEST_F(SharedReport, DropsWhatIsNoRecord) {
  cantFail(writeTextFile(Path, "old text\n{\"version\":1,\"fi"));
  update(Path, "/a.c", 2);
  EXPECT_EQ(loopsIn(Path), 2U);
}

TEST_F(SharedReport, WritesThroughALink) {
  std::string Link = Path + ".link";
  ASSERT_FALSE(sys::fs::create_link(Path, Link));
  update(Link, "/a.c", 2);
  EXPECT_EQ(loopsIn(Path), 2U);
}

TEST_F(SharedReport, NamesAPathThatCannotBeWritten) {
  std::string Missing = Path + "/no/report.json";
  EXPECT_EQ(toString(updateJSONReport(Missing, "/a.c", {})),
            "cannot write '" + Missing + "': No such file or directory");
}
