//===- ReaderTest.cpp - What the readers make of their input --------------===//

#include "Reader.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

#include <gtest/gtest.h>

using namespace ant;

static std::string show(const RationalVector &Row) {
  std::string Text;
  for (const Rational &Value : Row)
    Text += Value.str() + " ";
  return Text;
}

/// `x y | 1 0 > 0 | 1 1 + 0 | 0 1 + -1`: the names, the guards, then the rows.
static std::string show(const Entry &Read) {
  if (const std::optional<Problem> &What = Read.Error)
    return std::to_string(What->Where.Line) + ":" +
           std::to_string(What->Where.Column) + ": " + What->Message;
  const AffineLoop &Loop = Read.Loop;
  std::string Text = llvm::join(Loop.names(), " ");
  for (const Guard &Each : Loop.Guards)
    Text += " | " + show(Each.F) + (Each.Strict ? "> " : ">= ") + Each.B.str();
  for (size_t I = 0; I < Loop.size(); ++I)
    Text += " | " + show(Loop.A[I]) + "+ " + Loop.C[I].str();
  return Text;
}

/// A line for each entry.
static std::string read(llvm::StringRef Bytes, size_t Chunk = 4096) {
  Source In([&](char *Buffer, size_t) {
    llvm::StringRef Part = Bytes.take_front(Chunk);
    Bytes = Bytes.drop_front(Part.size());
    llvm::copy(Part, Buffer);
    return Part.size();
  });
  std::unique_ptr<Reader> Loops = makeReader(In, Domain::Rat);
  std::vector<std::string> Lines;
  while (std::optional<Entry> Next = Loops->next())
    Lines.push_back(show(*Next));
  return llvm::join(Lines, "\n");
}

static std::string repeat(const std::string &Text, size_t Times,
                          llvm::StringRef Between = "") {
  return llvm::join(std::vector<std::string>(Times, Text), Between);
}

static bool has(llvm::StringRef Text, llvm::StringRef Part) {
  return Text.contains(Part);
}

TEST(WhileReader, ComposesThePapersAssignments) {
  EXPECT_EQ(read("while(x-1/2y-2z>0){\n x:=-20x-9y+75z;\n"
                 " y:=-7/20x+97/20y+21/4z;\n z:=35/97x+3/97y-40/97z;}"),
            "x y z | 1 -1/2 -2 > 0 | -20 -9 75 + 0 | 7 8 -21 + 0 | "
            "-7 -3 26 + 0");
}

TEST(WhileReader, TellsSimultaneousFromSequential) {
  const char *Swap = "x y | 1 0 > 0 | 0 1 + 0 | 1 0 + 0";
  EXPECT_EQ(read("while (x > 0) (x, y) := (y, x);"), Swap);
  EXPECT_EQ(read("while (x > 0) { x, y = y, x }"), Swap);
  EXPECT_EQ(read("while (x > 0) { x, y = (y), (x) }"), Swap);
  EXPECT_EQ(read("while (x > 0) { x := y; y := x; }"),
            "x y | 1 0 > 0 | 0 1 + 0 | 0 1 + 0");
}

TEST(WhileReader, ReadsEverySpellingAlike) {
  for (const char *Text : {
           "while (x >= 0 && y <= 1/2) { x := x - 2*y; y := y + 1; }",
           "while (x ≥ 0 ∧ y ≤ 0.5) { x ← x − 2y; y ≔ y + 1 }",
           "while x >= 0 and y <= .5 do x -= 2 y; y++ od",
           "WHILE ((x >= 0) AND (5e-1 >= y)) { x += -2(y), ++y }",
           "while (!(x < 0) && 2^-1 >= y) {\n\tx = x - y*2\n\ty += 1\n}\n",
           "# a\n\nwhile (x>=0 /* b */ &&y<=1/2) // c\n{x-=y/0.5;;y++;};",
           "\xEF\xBB\xBFwhile\u00A0(x>=0&&y<=1/2){\r\nx-=2y // \xE9\ry++\r\n}",
       })
    EXPECT_EQ(read(Text), "x y | 1 0 >= 0 | 0 -1 >= -1/2 | 1 -2 + 0 | 0 1 + 1")
        << Text;
}

TEST(WhileReader, ReadsChainsEqualitiesAndConstants) {
  EXPECT_EQ(read("while (0 < x <= 9) x--"), "x | 1 > 0 | -1 >= -9 | 1 + -1");
  EXPECT_EQ(read("while (x == 3) x *= 2"), "x | 1 >= 3 | -1 >= -3 | 2 + 0");
  EXPECT_EQ(read("while (1) x = x + 1;"), "x | 1 + 1");
  EXPECT_EQ(read("while (false) x /= 4"), "x | 0 > 0 | 1/4 + 0");
  EXPECT_EQ(read("while (α > 0.1) { int t = -2^2; α = t; }"),
            "α t | 1 0 > 1/10 | 0 0 + -4 | 0 0 + -4");
}

TEST(WhileReader, GoesOnAfterABadLoop) {
  EXPECT_EQ(read("while (x > 0) {\n  while (y > 0) y--;\n}\nwhile (y > 0) y--"),
            "2:3: the body may hold only assignments, and no 'while'\n"
            "y | 1 > 0 | 1 + -1");
}

TEST(Source, DecodesUTF16AndUTF32InAnyChunks) {
  auto Encode = [](const auto &Units, bool BigEndian) {
    std::string Bytes;
    for (auto Unit : Units)
      for (size_t I = 0; I < sizeof Unit; ++I)
        Bytes += static_cast<char>(Unit >>
                                   8 * (BigEndian ? sizeof Unit - 1 - I : I));
    return Bytes;
  };
  std::u16string Narrow = u"\uFEFFwhile (x ≥ 1) /*😀*/ $\r\nwhile (x ≥ 1) x−=1";
  std::u32string Wide = U"\uFEFFwhile (x ≥ 1) /*😀*/ $\r\nwhile (x ≥ 1) x−=1";
  for (bool BigEndian : {false, true})
    for (size_t Skip : {0, 1})
      for (size_t Chunk : {1, 3, 4096})
        for (const std::string &Bytes : {Encode(Narrow.substr(Skip), BigEndian),
                                         Encode(Wide.substr(Skip), BigEndian)})
          EXPECT_EQ(read(Bytes, Chunk),
                    "1:21: expected an assignment, but found '$'\n"
                    "x | 1 >= 1 | 1 + -1");
}

TEST(JSONReader, ReadsNumbersExactly) {
  EXPECT_EQ(read(R"({"A":[[0.1,"-1/2"],[" −3 ",1e25]],"F":[[1,2/6]],)"
                 R"("c":["2.5E-1",123456789012345678901],"b":[-1],)"
                 R"("strict":[false],"at":null,"note":{"any":[true]}})"),
            "x1 x2 | 1 1/3 >= -1 | 1/10 -1/2 + 1/4 | "
            "-3 10000000000000000000000000 + 123456789012345678901");
}

TEST(JSONReader, ReadsEveryLayoutAlike) {
  std::string Line = R"({"A":[[2]],"F":[[1]]})";
  std::string Pretty = "{\n  \"A\": [\n    [2]\n  ],\n  \"F\": [[1]],\n}";
  std::string Layouts[] = {
      Line + "\n" + Line, Line + "\r\n\r\n// note\r\n" + Line + "\r\n",
      "[" + Line + "," + Line + "]", Pretty + "\n" + Pretty,
      "[\n" + Pretty + ",\n" + Pretty + ",\n]\n"};
  for (const std::string &Text : Layouts)
    EXPECT_EQ(read(Text), "x1 | 1 > 0 | 2 + 0\nx1 | 1 > 0 | 2 + 0") << Text;
}

TEST(JSONReader, GivesOneEntryForEachBadLine) {
  std::string Good = R"({"A":[[2]],"F":[[1]]})";
  for (size_t Length = 1; Length < Good.size(); ++Length)
    for (const std::string &Bad :
         {Good.substr(0, Length), Good.substr(Length)}) {
      std::string Entries =
          read(llvm::join_items('\n', Good, Bad, Good, Bad, Bad, Good, Bad));
      llvm::SmallVector<llvm::StringRef> Lines;
      llvm::StringRef(Entries).split(Lines, '\n');
      ASSERT_EQ(Lines.size(), 7U) << Bad << "\n" << Entries;
      for (size_t I : {0, 2, 5})
        EXPECT_EQ(Lines[I], "x1 | 1 > 0 | 2 + 0") << Bad;
      for (size_t I : {1, 3, 4, 6})
        EXPECT_TRUE(Lines[I].starts_with(std::to_string(I + 1) + ":")) << Bad;
    }
}

TEST(JSONReader, GoesOnAfterABadElement) {
  EXPECT_EQ(read("[\n  {\n    \"A\": [[1 2]],\n    \"F\": [[1]]\n  },\n"
                 "  {\"A\":[[?]]}, {\"A\":[[2]],\"F\":[]}\n"),
            "3:14: expected ',' or ']', but found '2'\n"
            "6:10: expected a JSON value, but found '?'\n"
            "x1 | 2 + 0\n"
            "7:1: expected the ']' that closes the array, but found the end "
            "of the input");
}

TEST(Limits, AreMetExactly) {
  auto Variables = [](size_t Count) {
    std::string Sum = "0";
    for (size_t I = 0; I < Count; ++I)
      Sum += "+v" + std::to_string(I);
    return "while (" + Sum + " > 0) {}";
  };
  auto Square = [](size_t Count) {
    return R"({"F":[],"A":[)" +
           repeat("[" + repeat("0", Count, ",") + "]", Count, ",") + "]}";
  };
  auto Around = [](const char *Before, const char *Each, const char *Between,
                   const char *After) {
    return [=](size_t Count) {
      return Before + repeat(Each, Count, Between) + After;
    };
  };
  auto Parentheses = [](size_t Count) {
    return "while " + repeat("(", Count) + "x > 0" + repeat(")", Count) + "{}";
  };
  auto Brackets = [](size_t Count) {
    return R"({"A":[[1]],"F":[],"x":)" + repeat("[", Count - 1) +
           repeat("]", Count - 1) + "}";
  };
  auto Check = [](size_t Most, const char *What, auto Make) {
    EXPECT_TRUE(has(read(Make(Most)), " | ")) << What;
    std::string Refusal =
        "past the limit of " + std::to_string(Most) + " " + What;
    EXPECT_TRUE(has(read(Make(Most + 1)), Refusal)) << What;
  };
  Check(64, "variables", Variables);
  Check(64, "variables", Square);
  Check(256, "guards", Around("while (", "x > 0", "&&", ") {}"));
  Check(256, "guards", Around(R"({"A":[[1]],"F":[)", "[1]", ",", "]}"));
  Check(4096, "digits", Around("while (x > ", "9", "", ") {}"));
  Check(4096, "digits", Around(R"({"F":[],"A":[["1/)", "9", "", "\"]]}"));
  Check(4096, "assignments", Around("while (x > 0) {", "x++", ";", "}"));
  Check(256, "levels of nesting", Parentheses);
  Check(256, "levels of nesting", Brackets);
  EXPECT_EQ(read(repeat("[", 9999)),
            "1:1: past the limit of 256 levels of nesting");
}

TEST(Limits, HoldForComputedNumbers) {
  for (const char *Text :
       {"while (x > 9^9^9) {}", "while (x > 1e999999999999) {}",
        "while (x > 10^4096) {}", "while (x > 0) { x *= 1e4000; x *= 1e4000 }"})
    EXPECT_TRUE(has(read(Text), "past the limit of 4096 digits")) << Text;
}

TEST(Limits, HoldForTokens) {
  EXPECT_TRUE(has(read("while (x > 0) {" + repeat(";", 500000) + "}"),
                  "past the limit of 500000 tokens"));
}

TEST(Limits, EndAnEndlessLoopText) {
  for (const char *Start : {"while (x > 0) { /*", R"({"name":")", "   #"}) {
    std::string Pending = Start;
    Source In([&](char *Buffer, size_t Size) {
      std::fill_n(Buffer, Size, 'x');
      llvm::copy(std::exchange(Pending, ""), Buffer);
      return Size;
    });
    std::unique_ptr<Reader> Loops = makeReader(In, Domain::Int);
    EXPECT_TRUE(has(show(Loops->next().value()), "past the limit of 32 MiB"))
        << Start;
    EXPECT_FALSE(Loops->next());
  }
}
