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
  F.Callee = {"n::sum", {{Signature::Kind::Pointer, "int *"}}, false};
  R.History = {{{"/p/set.c", 7, 5}, "set", "'set' stores \"0\""}};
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

TEST(JSONReport, SceneReadsBack) {
  using Kind = Scene::Kind;
  Finding F = steppedLoop();
  F.Result.Setup = {
      {{"-1", {}}, {"8", 0}},
      {{Kind::Memory,
        "",
        99,
        {{0, 8, {"0", 1}}, {8, 0, {"0", 3}}},
        {},
        0,
        0,
        {}},
       {Kind::Opaque, "get", 0, {}, {{"1", {}}, {"2", {}}}, 1, 0, {}},
       {Kind::Stream, "", 2, {{1, 1, {"65", {}}}}, {}, 0, 1, 0},
       {Kind::Pattern, "a*", 0, {}, {}, 0, 0, {}}}};
  std::string Text = textOf(F);
  EXPECT_TRUE(StringRef(Text).contains(
      R"({"cells":[{"number":"65","offset":1,"size":1}],"descriptor":0,)"
      R"("kind":"stream","position":1,"size":2})"));
  EXPECT_EQ(textOf(cantFail(parseJSONReport(Text, "r"))), Text);
}

TEST(JSONReport, LeavesOutASceneThatIsNotNeededOrWouldBeRefused) {
  Finding Proved = loop(Verdict::Terminates), Faulty = steppedLoop();
  Proved.Result.Setup.emplace();
  Faulty.Result.Setup = {{{"0", 5}}, {}};
  EXPECT_FALSE(StringRef(textOf({Proved, Faulty})).contains("setup"));
}

TEST(JSONReport, RefusesAFaultyScene) {
  auto ErrorFor = [](const std::string &Object) {
    std::string Message = errorIn(
        R"({"version":1,"file":"f","line":1,"column":1,"verdict":"diverges",)"
        R"("setup":{"arguments":[],"objects":[{)" +
        Object + "}]}}");
    return StringRef(Message).drop_front(5).split(" at record").first.str();
  };
  auto Cell = [&](const std::string &Fields) {
    return ErrorFor(R"("kind":"memory","size":64,"cells":[{)" + Fields + "}]");
  };
  EXPECT_EQ(ErrorFor(R"("kind":"planet")"), "unknown value");
  EXPECT_EQ(ErrorFor(R"("kind":"memory","size":4294967296)"),
            "expected a number below 2^31");
  EXPECT_EQ(ErrorFor(R"("kind":"stream","size":100000000)"),
            "a stream is larger than 64 MiB");
  EXPECT_EQ(ErrorFor(R"("kind":"stream","descriptor":1024)"),
            "a descriptor is above 1023");
  EXPECT_EQ(ErrorFor(R"("kind":"opaque","repeated":1)"),
            "'repeated' is beyond the results");
  EXPECT_EQ(Cell(R"("offset":61,"size":4,"number":"0")"),
            "a cell lies outside its object");
  EXPECT_EQ(Cell(R"("offset":0,"size":17,"number":"0")"),
            "a cell has more than 16 bytes");
  EXPECT_EQ(Cell(R"("offset":0,"size":4,"number":"1;")"),
            "a number is not decimal, or has more than 128 bits");
  EXPECT_EQ(Cell(R"("offset":0,"size":8,"number":"0","object":1)"),
            "a pointer names an object that is not there");
  EXPECT_EQ(Cell(R"("offset":0,"size":0,"number":"0","object":0)"),
            "a cell without a size names no pattern");
}

static std::string withCalls(const std::string &Calls) {
  return R"({"version":1,"file":"f","line":1,"column":1,"verdict":"diverges",)"
         R"("approach":{"calls":[)" +
         Calls + R"(],"objects":[{"kind":"made"},{"kind":"memory"}]}})";
}

TEST(JSONReport, ApproachReadsBack) {
  std::string Calls =
      R"({"arguments":[{"number":"0","object":1},{"number":"-3"}],"makes":0,)"
      R"("symbol":"open","through":0,"widths":[0,32]})";
  EXPECT_TRUE(
      StringRef(textOf(cantFail(parseJSONReport(withCalls(Calls), "r"))))
          .contains(R"("approach":{"calls":[)" + Calls + "],"));
}

TEST(JSONReport, RefusesFaultyCalls) {
  auto ErrorFor = [](const std::string &Arguments, const std::string &Rest) {
    std::string Message = errorIn(withCalls(R"({"symbol":"f","arguments":[)" +
                                            Arguments + "]," + Rest + "}"));
    return StringRef(Message).drop_front(5).split(" at record").first.str();
  };
  std::string Zero = R"({"number":"0"})";
  EXPECT_EQ(ErrorFor(Zero, R"("widths":[])"),
            "a call needs one width for each argument");
  EXPECT_EQ(ErrorFor(Zero, R"("widths":[129])"),
            "an argument has more than 128 bits");
  EXPECT_EQ(ErrorFor(Zero, R"("widths":[-1])"),
            "expected a whole number that is not negative");
  EXPECT_EQ(
      ErrorFor(R"({"number":"0","object":0})", R"("widths":[0],"makes":0)"),
      "an object is passed before it is made");
  EXPECT_EQ(ErrorFor(Zero, R"("widths":[0],"makes":0,"through":0)"),
            "'through' names no argument that is a pointer");
  EXPECT_EQ(ErrorFor("", R"("widths":[],"makes":1)"),
            "'makes' names no object that is still to be made");
  EXPECT_EQ(ErrorFor("", R"("widths":[])"),
            "no call makes an object that needs one");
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
