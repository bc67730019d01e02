//===- OrbitTest.cpp - Questions about one point --------------------------===//

#include "Support.h"

#include <gtest/gtest.h>

using namespace ant;
using namespace ant::test;

namespace {

Rational number(const char *Text) { return Rational::parse(Text).value(); }

std::string fate(Engine &E, const RationalVector &Point) {
  Fate End = E.fate(Point);
  if (End.Outcome == Fate::Kind::Exits)
    return End.Step ? End.Step->str() : "exits";
  return End.Outcome == Fate::Kind::RunsForever ? "forever" : "unknown";
}

TEST(Orbit, CountsStepsThatNobodyCouldRun) {
  Engine E(parseLoop("x s", "x > 0", "x = x - s"));
  EXPECT_EQ(fate(E, {5, 2}), "3");
  EXPECT_EQ(fate(E, {number("3000000000000000000000000000000"), 3}),
            "1000000000000000000000000000000");
  EXPECT_EQ(fate(E, {5, 0}), "forever");
}

TEST(Orbit, FindsWhereAParabolaTouchesZero) {
  // x is (k − 10⁹)² plus its excess over 10¹⁸.
  Engine E(parseLoop("x y", "x > 0", "x = x + y; y = y + 2"));
  EXPECT_EQ(fate(E, {number("1000000000000000000"), -1999999999}),
            "1000000000");
  EXPECT_EQ(fate(E, {number("1000000000000000001"), -1999999999}), "forever");
}

TEST(Orbit, SeesACloseModulusOvertake) {
  Engine E(
      parseLoop("x y", "x > y", "x = 1000000000000*x; y = 1000000000001*y"));
  EXPECT_EQ(E.inAnt({2, 1}), false);
  // That is the least k above ln 2 / ln(1 + 10⁻¹²).
  EXPECT_EQ(fate(E, {2, 1}), "693147180561");
}

TEST(Orbit, TellsNeighboursOfAnIrrationalLineApart) {
  Engine E(parseLoop("x y", "x > 0", "x, y = y, x + y"));
  EXPECT_EQ(E.inAnt({-832040, 514229}), true);
  EXPECT_EQ(E.inAnt({-1346269, 832040}), false);
}

TEST(Orbit, DecidesOneWaveUpToItsRim) {
  Engine E(
      parseLoop("x y z", "x + z > 0", "x, y, z = 3*x - 4*y, 4*x + 3*y, 5*z"));
  EXPECT_EQ(fate(E, {3, 4, 6}), "forever");
  EXPECT_EQ(E.inAnt({3, 4, 4}), false);
  EXPECT_EQ(E.inAnt({3000000000001, 4000000000000, 5000000000000}), false);
  EXPECT_EQ(E.inAnt({3, 4, 5}), true);
  EXPECT_EQ(fate(E, {3, 4, 5}), "forever");
  // −3 + 4i turns onto the negative axis in one step.
  EXPECT_EQ(E.inAnt({-3, 4, 5}), true);
  EXPECT_EQ(fate(E, {-3, 4, 5}), "1");
}

AffineLoop twoWaves(const std::string &Values) {
  return parseLoop("a b c d z", "a + c + z > 0", "a, b, c, d, z = " + Values);
}

TEST(Orbit, UsesRelationsBetweenWaves) {
  // The guard is z + 8·cos kθ + 8·cos 2kθ, whose minimum is z − 9.
  Engine E(twoWaves("15*a - 20*b, 20*a + 15*b, -7*c - 24*d, 24*c - 7*d, 25*z"));
  EXPECT_EQ(fate(E, {8, 0, 8, 0, 10}), "forever");
  EXPECT_EQ(E.inAnt({8000, 0, 8000, 0, 9001}), true);
  EXPECT_EQ(E.inAnt({8000, 0, 8000, 0, 8999}), false);
  EXPECT_EQ(E.inAnt({8, 0, 8, 0, 9}), std::nullopt);
}

TEST(Orbit, VisitsEachComponentOfTheTorus) {
  // The guard is z + 8·cos kθ + 8·(−1)ᵏ·cos 2kθ, whose minimum is z − 16.
  Engine E(twoWaves("15*a - 20*b, 20*a + 15*b, 7*c + 24*d, -24*c + 7*d, 25*z"));
  EXPECT_EQ(E.inAnt({8, 0, 8, 0, 15}), false);
  EXPECT_EQ(E.inAnt({8, 0, 0, 8, 15}), true);
}

TEST(Orbit, IndependentWavesAddUp) {
  Engine E(
      twoWaves("39*a - 52*b, 52*a + 39*b, 25*c - 60*d, 60*c + 25*d, 65*z"));
  EXPECT_EQ(E.inAnt({1000, 0, 1000, 0, 2001}), true);
  EXPECT_EQ(E.inAnt({1000, 0, 1000, 0, 1999}), false);
}

TEST(Orbit, KnowsWhichOrbitsAreUnbounded) {
  Engine E(parseLoop("x y s", "x > 0", "y = y + s; x = x"));
  EXPECT_EQ(E.isUnbounded({1, 7, 0}), false);
  EXPECT_EQ(E.isUnbounded({1, 7, 1}), true);
  Engine Turning(parseLoop("x y", "x > -9",
                           "x, y = 3/5*x - 4/5*y, 4/5*x + 3/5*y", Domain::Rat));
  EXPECT_EQ(Turning.isUnbounded({1, 2}), false);
  EXPECT_EQ(Engine(parseLoop("x", "", "x = -2*x")).isUnbounded({1}), true);
}

TEST(Orbit, RefusesAPointOutsideTheDomain) {
  Engine E(parseLoop("x", "x > -5", "", Domain::Nat));
  EXPECT_EQ(E.inAnt({-1}), std::nullopt);
  EXPECT_EQ(fate(E, {Rational(1, 2)}), "unknown");
  EXPECT_EQ(fate(E, {1, 1}), "unknown");
}

} // namespace
