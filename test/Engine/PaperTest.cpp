//===- PaperTest.cpp - The paper's examples and theorems ------------------===//
///
/// \file
/// Rebiha, Moura and Matringe, "On the Termination of Linear and Affine
/// Programs over the Integers". docs/mathematics.md maps its statements to
/// these tests.
///
//===----------------------------------------------------------------------===//

#include "Support.h"

#include <gtest/gtest.h>

using namespace ant;
using namespace ant::test;

namespace {

AffineLoop motivatingExample(Domain Over) {
  return parseLoop("x y z", "x - 1/2*y - 2*z > 0",
                   "x = -20*x - 9*y + 75*z;"
                   "y = -7/20*x + 97/20*y + 21/4*z;"
                   "z = 35/97*x + 3/97*y - 40/97*z",
                   Over);
}

/// Whether Z3 finds a point where the ANT set of \p Loop and \p Set differ.
bool differs(const AffineLoop &Loop, const std::string &Set) {
  AntDescription Ant = Engine(Loop).antSmtlib();
  EXPECT_TRUE(Ant.Exact);
  return isSatisfiable(Ant.Set, "(distinct ant " + Set + ")");
}

TEST(Paper, SequentialAssignmentsGiveItsMatrix) {
  std::vector<RationalVector> A = {{-20, -9, 75}, {7, 8, -21}, {-7, -3, 26}};
  AffineLoop Loop = motivatingExample(Domain::Int);
  EXPECT_EQ(Loop.A, A);
  EXPECT_EQ(Loop.Guards[0].F, (RationalVector{1, Rational(-1, 2), -2}));
  EXPECT_FALSE(Loop.validate());
}

TEST(Paper, AntSetOfTheMotivatingExample) {
  std::string First = "(< x (+ (- y) (* 3 z)))";
  std::string Second = "(and (= x (+ (- y) (* 3 z))) (< (- z) y))";
  std::string Third = "(and (= x (* 4 z)) (= y (- z)) (< 0 z))";
  std::string Two = "(or " + First + " " + Second;
  std::string All = Two + " " + Third + ")";
  for (Domain Over : {Domain::Int, Domain::Rat, Domain::Real}) {
    EXPECT_FALSE(differs(motivatingExample(Over), All));
    EXPECT_TRUE(differs(motivatingExample(Over), Two + ")"));
  }
}

TEST(Paper, PointOfAntThatExitsAtOnce) {
  Engine E(motivatingExample(Domain::Int));
  RationalVector U = {-9, 3, -2};
  EXPECT_EQ(E.inAnt(U), true);
  EXPECT_EQ(E.fate(U).Step, Integer(0));
  RationalVector Next = E.loop().step(U);
  EXPECT_EQ(E.fate(Next).Step, Integer(0));
  EXPECT_EQ(E.loop().step(Next), (RationalVector{63, 3, 22}));
  EXPECT_EQ(E.fate({63, 3, 22}).Outcome, Fate::Kind::RunsForever);
}

TEST(Paper, NonTerminatingIfAndOnlyIfAntIsNotEmpty) {
  Engine Diverging(motivatingExample(Domain::Int));
  EXPECT_EQ(Diverging.decide().Outcome, Verdict::MayDiverge);
  EXPECT_FALSE(Interpreter(Diverging.loop(), rationalWitness(Diverging).value())
                   .firstFailure(0, 2000));
  AffineLoop Falling = parseLoop("x y", "x > 0", "x = x + y; y = y - 1");
  EXPECT_EQ(Engine(Falling).decide().Outcome, Verdict::Terminates);
  EXPECT_FALSE(differs(Falling, "false"));
}

TEST(Paper, ComplementOfAntIsAPrecondition) {
  Engine E(motivatingExample(Domain::Int));
  std::string Precondition = E.precondition().Set.smtlib(E.loop().Names, true);
  EXPECT_FALSE(
      isSatisfiable(E.antSmtlib().Set, "(not (or ant " + Precondition + "))"));
}

TEST(Paper, ComplexTermsOscillate) {
  const char *Body = "x, y, z = 3*x - 4*y, 4*x + 3*y, 2*z";
  EXPECT_EQ(Engine(parseLoop("x y z", "x > 0", Body)).decide().Outcome,
            Verdict::Terminates);
  EXPECT_FALSE(differs(parseLoop("x y z", "x + z > 0", Body),
                       "(and (= x 0) (= y 0) (> z 0))"));
}

TEST(Paper, JordanBlocksOrderTheTerms) {
  EXPECT_FALSE(differs(
      parseLoop("x y z", "x > 0", "x = 2*x + y; y = 2*y + z; z = 2*z"),
      "(or (> z 0) (and (= z 0) (> y 0)) (and (= z 0) (= y 0) (> x 0)))"));
}

TEST(Paper, PeriodsIntersectTheResidues) {
  AffineLoop Loop = parseLoop("x y z", "x > 0", "x, y, z = 2*y, 2*z, 2*x");
  EXPECT_FALSE(differs(Loop, "(and (> x 0) (> y 0) (> z 0))"));
  EXPECT_NE(Engine(Loop).explain().find("period: 3\n"), std::string::npos);
}

TEST(Paper, GuardsIntersect) {
  EXPECT_FALSE(
      differs(parseLoop("x y", "x + y > 0, y - x > 0", "x = 3*x; y = 2*y"),
              "(and (= x 0) (> y 0))"));
}

TEST(Paper, AffineLoopsBecomeHomogeneous) {
  EXPECT_FALSE(differs(parseLoop("x", "x > 1", "x = 3*x - 4"), "(>= x 2)"));
  EXPECT_FALSE(differs(parseLoop("x", "x > 2", "x = 3*x - 4"), "(> x 2)"));
}

TEST(Paper, OnlyIntegerPointsOfAntCount) {
  auto Outcome = [](Domain Over) {
    return Engine(parseLoop("x", "x > 0", "x = 10 - 2*x", Over))
        .decide()
        .Outcome;
  };
  EXPECT_EQ(Outcome(Domain::Int), Verdict::Terminates);
  EXPECT_EQ(Outcome(Domain::Rat), Verdict::MayDiverge);
}

} // namespace
