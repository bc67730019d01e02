//===- EngineTest.cpp - Verdicts, witnesses and sets ----------------------===//

#include "Support.h"
#include "ant/Logic/Solver.h"

#include <gtest/gtest.h>

using namespace ant;
using namespace ant::test;

namespace {

constexpr Verdict Ends = Verdict::Terminates, May = Verdict::MayDiverge,
                  Always = Verdict::Diverges;

/// 10 to the power of \p Zeros, plus a last digit.
std::string big(size_t Zeros, char Last = '0') {
  return "1" + std::string(Zeros - 1, '0') + Last;
}

struct Case {
  std::string Name, Variables, Guards, Body;
  Verdict Int, Rat, Real;
};

std::ostream &operator<<(std::ostream &Out, const Case &C) {
  return Out << C.Name;
}

std::vector<Case> cases() {
  const std::string Turn = "x, y, z = 3*x - 4*y, 4*x + 3*y, 5*z";
  const std::string B = big(30), B1 = big(30, '1');
  return {
      {"NoVariables", "", "1 > 0", "", Always, Always, Always},
      {"NoGuards", "x", "", "x = x + 1", Always, Always, Always},
      {"FalseGuard", "x", "0 > 0", "x = x + 1", Ends, Ends, Ends},
      {"Nilpotent", "x y", "x > 0", "x = y; y = 0", Ends, Ends, Ends},
      {"NilpotentWeak", "x y", "x >= 0", "x = y; y = 0", May, May, May},
      {"Negation", "x", "x > 0", "x = -x", Ends, Ends, Ends},
      {"NegationWeak", "x", "x >= 0", "x = -x", May, May, May},
      {"ThinStrip", "x", "x > 0, x < 1", "", Ends, Always, Always},
      {"OddSteps", "x s", "x > -5, x < 5", "x = x + 2*s - 1", Ends, May, May},
      {"ThinTriangle", "x y", "3*x - 3*y >= 1, 4*x + y <= 4, x + 4*y >= 1", "",
       Always, Always, Always},
      {"EmptyParallelogram", "x y",
       "11*x + 13*y >= 27, 11*x + 13*y <= 45, 7*x - 9*y >= -10, 7*x - 9*y <= 4",
       "", Ends, Always, Always},
      {"FarStart", "x y", "x > " + B + ", y > 0", "x = x + y; y = y + 1",
       Always, Always, Always},
      {"LateRise", "x y", "x > 0", "x = x + y - " + B + "; y = y + 1", May, May,
       May},
      {"LateRiseBesideGrowth", "x y z", "x > 0, z > x",
       "x = x + y - " + B + "; y = y + 1; z = 2*z", May, May, May},
      {"IrrationalRay", "x y", "4*x + y > 0", "x, y = 4*y - 2*x, 4*x", Ends,
       Ends, May},
      {"ShrinkingConjugate", "x y", "x > 0, x < 1", "x, y = y, 3*y - x", Ends,
       Ends, May},
      {"TwoFields", "a b c d", "a > 0, c > 0",
       "a, b, c, d = b, a - b, d, c - 2*d", Ends, Ends, May},
      {"Cubic", "x y z", "x > 0", "x, y, z = y, z, 3*y - x", Ends, Ends, May},
      {"IrrationalJordanBlock", "a b c d", "a > 0, c < 0",
       "a, b, c, d = b, a + b + c, d, c + d", Ends, Ends, Ends},
      {"IrrationalJordanCone", "a b c d", "a + c > 0, c - a > 0",
       "a, b, c, d = b, a + b + c, d, c + d", Ends, Ends, Ends},
      {"Salem", "a b c d", "a > 0", "a, b, c, d = b, c, d, b + c + d - a + 1",
       May, May, May},
      {"SalemBounded", "a b c d", "a > 0, a < 9",
       "a, b, c, d = b, c, d, b + c + d - a - 3", May, May, May},
      {"MixedCone", "x y z", "x + z > 0", Turn, May, May, May},
      {"MixedOpposed", "x y z", "x + z > 0, x - z > 0", Turn, Ends, Ends, Ends},
      {"MixedNarrow", "x y z", "1000*x + z > 1000000, z - 999*y > 5", Turn, May,
       May, May},
      {"CloseNegative", "x y", "x + y > 0, y > 0",
       "x = " + B + "*x; y = -" + B1 + "*y", Ends, Ends, Ends},
      {"ClosePositive", "x y", "x - 1000*y > 0, y > 1000",
       "x = " + B1 + "*x; y = " + B + "*y", Always, Always, Always},
      {"CloseOvertaken", "x y", "y - x > 0, x > 0",
       "x = " + B1 + "*x; y = " + B + "*y", Ends, Ends, Ends},
      {"CloseComplex", "x y z", "x + z > 0, x + y + 2*z > 0",
       "x, y, z = " + B + "*x - y, x + " + B + "*y, " + B + "*z", May, May,
       May},
      {"CloseCubic", "x y z", "x > 0",
       "x, y, z = " + B + "*x + y, " + B + "*y + z, " + B + "*z + x + y", May,
       May, May},
      {"CloseCubicFalls", "x y z", "x > 0",
       "x, y, z = " + B + "*x - y, " + B + "*y - z, " + B + "*z - x - y", Ends,
       Ends, May},
      {"CloseJordanBlocks", "x y u v", "x + u > 0, v < 0, x - 9*y > 0",
       "x, y, u, v = " + B1 + "*x + y, " + B1 + "*y, " + B + "*u + v, " + B +
           "*v",
       May, May, May},
      {"HugeEntries", "x y", "x > y", "x = " + big(4000) + "*x + y; y = 3*y",
       May, May, May},
  };
}

class Verdicts : public testing::TestWithParam<Case> {};

TEST_P(Verdicts, OverEachDomain) {
  const Case &C = GetParam();
  for (auto [Over, Expected] :
       {std::pair(Domain::Int, C.Int), std::pair(Domain::Rat, C.Rat),
        std::pair(Domain::Real, C.Real)}) {
    SCOPED_TRACE(domainName(Over));
    Engine E(parseLoop(C.Variables, C.Guards, C.Body, Over));
    EXPECT_STREQ(verdictName(E.decide().Outcome), verdictName(Expected))
        << E.decide().Reason;
    EXPECT_EQ(E.decide().Witness.has_value(), Expected != Ends);
    EXPECT_FALSE(E.antText().Set.empty());
    std::optional<RationalVector> Witness = rationalWitness(E);
    ASSERT_EQ(Witness.has_value(), Expected != Ends && C.Rat != Ends);
    if (!Witness)
      continue;
    EXPECT_FALSE(E.loop().validate(*Witness));
    EXPECT_FALSE(Interpreter(E.loop(), *Witness).firstFailure(0, 100));
    EXPECT_FALSE(E.precondition().Set.holdsAt(*Witness));
  }
}

INSTANTIATE_TEST_SUITE_P(Engine, Verdicts, testing::ValuesIn(cases()),
                         testing::PrintToStringParamName());

TEST(Engine, NaturalsExitBelowZero) {
  EXPECT_EQ(Engine(parseLoop("x", "x < 10", "x = 2*x + 1")).decide().Outcome,
            May);
  for (const char *Body : {"x = 2*x + 1", "x = x - 1"})
    EXPECT_EQ(
        Engine(parseLoop("x", "x < 10", Body, Domain::Nat)).decide().Outcome,
        Ends);
}

TEST(Engine, NamesAnUpdateThatLeavesTheDomain) {
  Engine E(parseLoop("x", "x > 0", "x = 1/2*x"));
  EXPECT_EQ(E.decide().Outcome, Verdict::Unknown);
  EXPECT_EQ(E.decide().Reason,
            "the update of 'x' leaves the domain int: 1/2 is not an integer");
  EXPECT_TRUE(E.precondition().Set.isFalse());
  EXPECT_FALSE(E.precondition().Exact);
  EXPECT_EQ(E.fate({1}).Outcome, Fate::Kind::Unknown);
}

TEST(Engine, NamesAShapeThatDoesNotFit) {
  AffineLoop Loop = AffineLoop::identity(2);
  Loop.A[1].pop_back();
  EXPECT_EQ(Engine(Loop).decide().Reason,
            "row 2 of A has 1 entry, but the loop has 2 variables");
}

TEST(Engine, RealWitnessIsAnEigenvector) {
  Engine E(
      parseLoop("x y", "4*x + y > 0", "x, y = 4*y - 2*x, 4*x", Domain::Real));
  const std::vector<RealAlgebraic> &Witness = E.decide().Witness.value();
  EXPECT_EQ(Witness[0].str(), "4");
  EXPECT_EQ(Witness[1].str(), "1 + sqrt(17)");
}

std::string precondition(const AffineLoop &Loop, bool Exact = true) {
  Engine E(Loop);
  EXPECT_EQ(E.precondition().Exact, Exact);
  return E.precondition().Set.str(Loop.Names);
}

TEST(Precondition, ReadsAsAPersonWouldWriteIt) {
  EXPECT_EQ(precondition(parseLoop("x y", "x > 0", "x = x + y")),
            "x <= 0 || y < 0");
  EXPECT_EQ(precondition(parseLoop("i n s", "i < n", "i = i + s")),
            "i >= n || s > 0");
  EXPECT_EQ(precondition(parseLoop("x s", "x > 0, x < 10", "x = x + s")),
            "x <= 0 || x >= 10 || s != 0");
  EXPECT_EQ(precondition(parseLoop("x", "6*x > 8, x > -7", "x = 2*x")),
            "x <= 1");
  EXPECT_EQ(precondition(parseLoop("x", "x >= 0", "x = -x")), "x != 0");
  EXPECT_EQ(precondition(parseLoop("x", "x > 0", "x = x - 1")), "true");
  EXPECT_EQ(precondition(parseLoop("x y", "x > 0", "x = x - y", Domain::Nat)),
            "x <= 0 || y != 0");
  EXPECT_EQ(
      precondition(parseLoop("x", "x > 1/3", "x = 2*x - 1/2", Domain::Rat)),
      "2*x < 1");
}

TEST(Precondition, IsExactWhereAntIsIrrationalButFewStepsDecide) {
  EXPECT_EQ(precondition(parseLoop("x y", "x > 0", "x, y = y, x + y")),
            "x <= 0 || y <= 0");
}

TEST(Precondition, IsABoundWhereNoFewStepsDecide) {
  EXPECT_EQ(
      precondition(parseLoop("x y", "x > 0", "x = x + y; y = y + 1"), false),
      "x <= 0 || x + y <= 0");
}

TEST(Precondition, BoundsAnIrrationalBorderFromBothSides) {
  // It runs forever if and only if x > 0 and y > x·(3 − √5)/2 = x·0.38197.
  Engine E(parseLoop("x y", "x > 0", "x, y = y, 3*y - x"));
  EXPECT_FALSE(E.precondition().Exact);
  EXPECT_TRUE(E.precondition().Set.holdsAt({1000, 370}));
  EXPECT_FALSE(E.precondition().Set.holdsAt({1000, 382}));
  EXPECT_TRUE(E.inner().Set.holdsAt({1000, 390}));
  EXPECT_FALSE(E.inner().Set.holdsAt({1000, 381}));
}

TEST(Precondition, SpellsOutTheCasesOfAChain) {
  AffineLoop Loop = parseLoop("x y z", "x > 0", "x = x + y; y = y + z");
  EXPECT_EQ(Engine(Loop).antText().Set,
            "z > 0 || (z == 0 && (y > 0 || (y == 0 && x > 0)))");
  EXPECT_EQ(precondition(Loop, false),
            "x <= 0 || x + y <= 0 || z < 0 || (z == 0 && y < 0)");
}

TEST(Precondition, BoundsAConeFromBothSides) {
  Engine E(
      parseLoop("x y z", "x + z > 0", "x, y, z = 3*x - 4*y, 4*x + 3*y, 5*z"));
  for (int X = -7; X <= 7; ++X)
    for (int Y = -7; Y <= 7; ++Y) {
      if (X * X + Y * Y < 25) {
        EXPECT_TRUE(E.outer().Set.holdsAt({X, Y, 5}));
      } else if (X * X + Y * Y > 25) {
        EXPECT_FALSE(E.inner().Set.holdsAt({X, Y, 5}));
      }
    }
  EXPECT_TRUE(E.inner().Set.holdsAt({2, -2, 5}));
  EXPECT_FALSE(E.outer().Set.holdsAt({6, 0, 5}));
}

TEST(AntSet, PrintsIrrationalForms) {
  EXPECT_EQ(Engine(parseLoop("x y", "x > 0", "x, y = y, x + y")).antText().Set,
            "2*x + (1 + sqrt(5))*y > 0");
  EXPECT_EQ(Engine(parseLoop("x y z", "x > 0", "x, y, z = y, z, x + y"))
                .antText()
                .Set,
            "x + r1^2*y + r1*z > 0 where r1 = root(t^3 - t - 1, 1.32472)");
}

TEST(AntSet, HasTheRimOfASingleWave) {
  AntDescription Ant = Engine(parseLoop("x y z", "x + z > 0",
                                        "x, y, z = 3*x - 4*y, 4*x + 3*y, 5*z"))
                           .antText();
  EXPECT_TRUE(Ant.Exact);
  EXPECT_EQ(Ant.Set, "z > 0 && z >= abs(x + sqrt(-1)*y)");
}

TEST(AntSet, IsBoundedFromBothSidesWithSeveralWaves) {
  AntDescription Ant =
      Engine(parseLoop("a b c d z", "a + c + z > 0",
                       "a, b, c, d, z = 15*a - 20*b, 20*a + 15*b, "
                       "-7*c - 24*d, 24*c - 7*d, 25*z"))
          .antText();
  EXPECT_FALSE(Ant.Exact);
  EXPECT_EQ(Ant.Inner, "z > abs(a + sqrt(-1)*b) + abs(c + sqrt(-1)*d)");
}

/// A loop that rotates cycles of the given lengths, with a guard on the first
/// variable of each, or one on their sum.
AffineLoop cycles(const std::vector<size_t> &Lengths, bool OneGuard) {
  size_t Size = 0;
  for (size_t Length : Lengths)
    Size += Length;
  AffineLoop Loop = AffineLoop::identity(Size);
  size_t First = 0;
  for (size_t Length : Lengths) {
    std::rotate(Loop.A.begin() + First, Loop.A.begin() + First + 1,
                Loop.A.begin() + First + Length);
    if (!OneGuard || First == 0)
      Loop.Guards.push_back({RationalVector(Size), 0});
    Loop.Guards.back().F[First] = 1;
    First += Length;
  }
  return Loop;
}

TEST(Periods, AreTakenForEachGuard) {
  Engine E(cycles({2, 3, 5, 7, 11, 13}, false));
  EXPECT_EQ(E.decide().Outcome, May);
  EXPECT_TRUE(E.precondition().Exact);
  EXPECT_EQ(E.precondition().Set.atomCount(), 41U);
}

TEST(Periods, OfTheLargestSizeAreUnrolled) {
  AffineLoop Loop = cycles({64}, true);
  Loop.A.back()[0] = 2;
  Loop.Guards[0].F[1] = -1;
  Engine E(Loop);
  EXPECT_EQ(E.decide().Outcome, May);
  EXPECT_TRUE(E.antText().Exact);
  EXPECT_FALSE(Interpreter(Loop, *rationalWitness(E)).firstFailure(0, 200));
}

TEST(Periods, ThatAreTooLongStillGetAVerdict) {
  AffineLoop Loop = cycles({2, 3, 5, 7, 11, 13}, true);
  Loop.Guards[0].B = 100;
  Engine E(Loop);
  EXPECT_EQ(E.decide().Outcome, May);
  EXPECT_FALSE(E.antText().Exact);
}

TEST(Budgets, EndInUnknownWithAReason) {
  EngineOptions Options;
  Options.Work = 100;
  Engine E(parseLoop("x y", "x > 0", "x, y = y, x + y"), Options);
  EXPECT_EQ(E.decide().Outcome, Verdict::Unknown);
  EXPECT_EQ(E.decide().Reason,
            "the closed forms of the guards are past the work budget");
  EXPECT_TRUE(E.antText().Set.empty());
  EXPECT_EQ(E.inAnt({1, 1}), std::nullopt);
  EXPECT_FALSE(E.precondition().Set.holdsAt({1, 1}));
}

TEST(Budgets, NeverChangeAnAnswer) {
  for (const Case &C : cases())
    for (uint64_t Work = 1000; Work < 1000000; Work += Work / 2) {
      SCOPED_TRACE(C.Name + " with " + std::to_string(Work));
      EngineOptions Options = EngineOptions::small();
      Options.Work = Work;
      bool OverReals = Work % 2 == 0;
      Engine E(parseLoop(C.Variables, C.Guards, C.Body,
                         OverReals ? Domain::Real : Domain::Int),
               Options);
      if (E.decide().Outcome != Verdict::Unknown) {
        EXPECT_EQ(E.decide().Outcome == Ends,
                  (OverReals ? C.Real : C.Int) == Ends);
      }
      if (std::optional<RationalVector> Witness = rationalWitness(E)) {
        EXPECT_TRUE(E.outer().Set.holdsAt(*Witness));
        EXPECT_NE(E.inAnt(*Witness), false);
        EXPECT_NE(E.fate(*Witness).Outcome, Fate::Kind::Exits);
      }
    }
}

TEST(Budgets, EverydayLoopsNeedNoZ3) {
  SolverContext Solvers;
  EngineOptions Options = EngineOptions::small();
  Options.Solvers = &Solvers;
  for (const char *Body :
       {"i = i + s", "i = i + 2*s - 1", "i = 2*i; n = n + s"})
    EXPECT_TRUE(Engine(parseLoop("i n s", "i < n, i >= 0", Body), Options)
                    .precondition()
                    .Exact)
        << Body;
  EXPECT_FALSE(Solvers.hasStartedZ3());
}

TEST(Explain, GivesTheClosedForm) {
  std::string Text =
      Engine(parseLoop("x y", "x > 0", "x = 1/2*x + y; y = 1/2*y", Domain::Rat))
          .explain();
  EXPECT_NE(Text.find("  1/2, 2 times\n"), std::string::npos) << Text;
  EXPECT_NE(Text.find("      (2*y) * k * (1/2)^k\n    + (x) * (1/2)^k\n"),
            std::string::npos)
      << Text;
}

} // namespace
