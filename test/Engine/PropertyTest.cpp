//===- PropertyTest.cpp - The engine against iteration --------------------===//
///
/// \file
/// The long runs are disabled; docs/mathematics.md says how to start them.
///
//===----------------------------------------------------------------------===//

#include "RandomLoops.h"
#include "Support.h"
#include "ant/Logic/FormulaSolver.h"
#include "ant/Logic/Solver.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <array>

using namespace ant;
using namespace ant::test;
using Shape = RandomLoops::Shape;

namespace {

class Properties : public testing::Test {
protected:
  /// Checks \p Count loops, and returns how many stay `unknown`.
  size_t run(Domain Over, size_t Count, size_t MaxVariables);

  AffineLoop makeLoop(Domain Over, size_t Index, size_t MaxVariables);
  std::vector<RationalVector> pointsFor(Engine &E);
  void checkPrintedSet(Engine &E, const RationalVector &Point);
  void checkPoint(Engine &E, const RationalVector &Point);
  void checkInvariance(Engine &E);
  Answer solveIntegerQuery(Engine &E);

  RandomLoops Random{0};
  SolverContext Solvers;
  EngineOptions Options;
  size_t Points = 0, InAnt = 0, Doubtful = 0;
};

constexpr size_t Horizon = 150;

AffineLoop Properties::makeLoop(Domain Over, size_t Index,
                                size_t MaxVariables) {
  constexpr std::array Shapes = {Shape::Dense, Shape::Sparse,
                                 Shape::ChosenSpectrum};
  size_t Variables = Random.between(1, MaxVariables);
  AffineLoop Loop =
      Random.loop(Shapes[Index % 3], Variables, Random.between(1, 4));
  Loop.Over = Over;
  Rational Factor = Over == Domain::Rat || Over == Domain::Real
                        ? Rational(1, Random.between(1, 5))
                        : 1;
  for (RationalVector &Row : Loop.A)
    for (Rational &X : Row)
      X = Over == Domain::Nat && !Random.oneIn(4) ? abs(X) : X * Factor;
  return Loop;
}

/// Random points rarely lie in a thin ANT set, so some are near the witness.
std::vector<RationalVector> Properties::pointsFor(Engine &E) {
  std::optional<RationalVector> Witness = rationalWitness(E);
  const AffineLoop &Loop = E.loop();
  std::vector<RationalVector> All;
  for (size_t I = 0; I < 8; ++I) {
    bool Near = Witness && I % 2 == 0;
    RationalVector Point = Near ? *Witness : RationalVector(Loop.size());
    for (Rational &X : Point)
      if (!Near || Random.oneIn(Loop.size()))
        X += Rational(Random.between(-4, 4),
                      isDiscrete(Loop.Over) ? 1 : Random.between(1, 2));
    if (!Loop.validate(Point))
      All.push_back(std::move(Point));
  }
  if (Witness)
    All.push_back(*Witness);
  return All;
}

/// Whether the guard fails in the tail of the orbit. A tail may begin late, so
/// later stretches are looked at before an answer contradicts \p Expected.
bool failsInTail(Interpreter &Run, bool Expected) {
  for (size_t From = Horizon / 2; From < 50000; From *= 3)
    if (Run.firstFailure(From, 3 * From).has_value() == Expected)
      return Expected;
  return !Expected;
}

void Properties::checkPoint(Engine &E, const RationalVector &Point) {
  SCOPED_TRACE("from " + [&] {
    std::string Text;
    for (const Rational &X : Point)
      Text += X.str() + " ";
    return Text;
  }());
  Interpreter Run(E.loop(), Point);
  Fate End = E.fate(Point);
  size_t Limit = Horizon;
  if (End.Step && *End.Step < 50000)
    Limit += *End.Step->toInt64();
  std::optional<size_t> Exit = Run.firstFailure(0, Limit);
  if (Exit || (End.Step && *End.Step < Limit)) {
    ASSERT_TRUE(Exit && End.Step);
    EXPECT_EQ(End.Step->str(), std::to_string(*Exit));
  }
  const Region &Precondition = E.precondition();
  if (Precondition.Set.holdsAt(Point)) {
    EXPECT_TRUE(Exit) << Precondition.Set.str(E.loop().names());
  } else if (Precondition.Exact) {
    EXPECT_FALSE(Exit) << Precondition.Set.str(E.loop().names());
    EXPECT_NE(End.Outcome, Fate::Kind::Exits);
  }
  if (E.decide().Outcome == Verdict::Diverges) {
    EXPECT_EQ(Exit.value_or(0), 0U);
  }

  std::optional<bool> Member = E.inAnt(Point);
  ++Points;
  InAnt += Member == true;
  Doubtful += !Member || End.Outcome == Fate::Kind::Unknown;
  if (Member) {
    EXPECT_EQ(failsInTail(Run, !*Member), !*Member);
  }
  if (E.decide().Outcome == Verdict::Terminates) {
    EXPECT_NE(Member, true);
  }
  if (E.inner().Set.holdsAt(Point)) {
    EXPECT_NE(Member, false);
  }
}

RealAlgebraic affine(const RationalVector &Row, const Rational &Constant,
                     const std::vector<RealAlgebraic> &Point) {
  RealAlgebraic Sum(Constant);
  for (size_t I = 0; I < Row.size(); ++I)
    Sum += RealAlgebraic(Point[I]) *= Row[I];
  return Sum;
}

void checkAlgebraicWitness(const AffineLoop &Loop,
                           std::vector<RealAlgebraic> Point) {
  Budget Work(UINT64_MAX);
  for (size_t Step = 0; Step < 60; ++Step) {
    for (const Guard &G : Loop.Guards)
      ASSERT_GE(affine(G.F, -G.B, Point).sign(Work), G.Strict ? 1 : 0) << Step;
    std::vector<RealAlgebraic> Next;
    Next.reserve(Loop.size());
    for (size_t I = 0; I < Loop.size(); ++I)
      Next.push_back(affine(Loop.A[I], Loop.C[I], Point));
    Point = std::move(Next);
  }
}

/// Holds the printed set against inAnt(), which does not use it.
void Properties::checkPrintedSet(Engine &E, const RationalVector &Point) {
  AntDescription Ant = E.antSmtlib();
  std::optional<bool> Member = E.inAnt(Point);
  ASSERT_TRUE(Member);
  std::string Script = *Member || Ant.Exact ? Ant.Set : Ant.Inner;
  // Z3 is slow to pin down complex roots.
  if (Script.find(".im1 Real)") != std::string::npos)
    return;
  for (size_t I = 0; I < Point.size(); ++I) {
    LinearAtom Equation{IntegerVector(Point.size()), -Point[I].numerator(),
                        Relation::Equal};
    Equation.Coefficients[I] = Point[I].denominator();
    Script += "(assert " + Formula(Equation).smtlib(E.loop().names(), false);
    Script += ")";
  }
  Script += *Member ? "(assert ant)" : "(assert (not ant))";
  EXPECT_EQ(Solvers.checkScript(Script), Answer::Sat) << Script;
}

void Properties::checkInvariance(Engine &E) {
  AffineLoop Other = E.loop();
  if (Other.Over != Domain::Nat)
    Other = Random.changeBasis(Other, Other.size());
  std::rotate(Other.Guards.begin(), Other.Guards.begin() + 1,
              Other.Guards.end());
  EXPECT_STREQ(verdictName(Engine(Other, Options).decide().Outcome),
               verdictName(E.decide().Outcome));
}

size_t Properties::run(Domain Over, size_t Count, size_t MaxVariables) {
  Options.Solvers = &Solvers;
  std::array<size_t, 4> Verdicts{};
  size_t Exact = 0;
  for (size_t Index = 0; Index < Count; ++Index) {
    Random = RandomLoops(Index);
    Engine E(makeLoop(Over, Index, MaxVariables), Options);
    SCOPED_TRACE("loop " + std::to_string(Index));
    Verdict Outcome = E.decide().Outcome;
    ++Verdicts[static_cast<size_t>(Outcome)];
    bool Diverging =
        Outcome == Verdict::MayDiverge || Outcome == Verdict::Diverges;
    EXPECT_EQ(E.decide().Witness.has_value(), Diverging);
    if (std::optional<RationalVector> Witness = rationalWitness(E)) {
      EXPECT_FALSE(E.loop().validate(*Witness));
      EXPECT_FALSE(Interpreter(E.loop(), *Witness).firstFailure(0, 500));
    } else if (Diverging) {
      EXPECT_EQ(Over, Domain::Real);
      checkAlgebraicWitness(E.loop(), *E.decide().Witness);
    }
    Exact += Diverging && E.precondition().Exact;
    for (const RationalVector &Point : pointsFor(E))
      checkPoint(E, Point);
    checkInvariance(E);
    if (HasFailure() || Outcome == Verdict::Unknown)
      printf("loop %zu: %s\n%s", Index, E.decide().Reason.c_str(),
             E.explain().c_str());
    if (HasFailure())
      break;
  }
  printf("%zu terminate, %zu may diverge, %zu diverge, %zu unknown; %zu exact "
         "preconditions\n%zu points, %zu in ANT, %zu in doubt\n",
         Verdicts[0], Verdicts[1], Verdicts[2], Verdicts[3], Exact, Points,
         InAnt, Doubtful);
  EXPECT_GT(InAnt, Count / 10);
  return Verdicts[static_cast<size_t>(Verdict::Unknown)];
}

TEST_F(Properties, Integers) { EXPECT_EQ(run(Domain::Int, 300, 6), 0U); }
TEST_F(Properties, Naturals) { EXPECT_EQ(run(Domain::Nat, 100, 4), 0U); }
TEST_F(Properties, Rationals) { EXPECT_EQ(run(Domain::Rat, 150, 5), 0U); }
TEST_F(Properties, Reals) { EXPECT_EQ(run(Domain::Real, 150, 5), 0U); }

TEST_F(Properties, PrintedSets) {
  for (size_t Index = 0; Index < 60 && !HasFailure(); ++Index) {
    Random = RandomLoops(Index);
    Engine E(makeLoop(Index % 2 ? Domain::Rat : Domain::Real, Index, 4));
    if (E.decide().Witness)
      for (const RationalVector &Point : pointsFor(E))
        checkPrintedSet(E, Point);
  }
}

TEST_F(Properties, ShortBoundsHoldWhereTheFullOnesDo) {
  EngineOptions Unlimited;
  Unlimited.MaxBoundLength = 0;
  size_t Shortened = 0;
  for (size_t Index = 0; Index < 80; ++Index) {
    Random = RandomLoops(Index);
    AffineLoop Loop = Random.loop(Shape::Triangularizable, 12, Index % 3 + 1);
    Engine Short(Loop), Full(Loop, Unlimited);
    SCOPED_TRACE("loop " + std::to_string(Index));
    const Region &Brief = Short.precondition();
    EXPECT_EQ(Brief.Exact, Full.precondition().Exact);
    if (Brief.Exact || Brief.Set == Full.precondition().Set)
      continue;
    ++Shortened;
    EXPECT_LT(Brief.Set.str(Loop.names()).size(), 1700U);
    Budget Work(Unlimited.Work);
    EXPECT_TRUE(FormulaSolver(12, true, Work, {})
                    .refutes({&Brief.Set, &Full.outer().Set}));
    // Points in general position lose nothing.
    for (size_t Sample = 0; Sample < 50; ++Sample) {
      RationalVector Point(12);
      for (Rational &X : Point)
        X = Random.between(-1'000'000, 1'000'000);
      EXPECT_EQ(Brief.Set.holdsAt(Point),
                Full.precondition().Set.holdsAt(Point));
    }
  }
  EXPECT_GT(Shortened, 3U);
}

Answer Properties::solveIntegerQuery(Engine &E) {
  std::vector<std::string> Names = E.loop().names();
  std::string Script;
  for (const std::string &Name : Names)
    Script += "(declare-const " + smtlibSymbol(Name) + " Int)";
  return Solvers.checkScript(Script + "(assert " +
                             E.integerQuery().smtlib(Names, true) + ")");
}

TEST_F(Properties, IntegerQueryIsEmptyOrElseTrue) {
  size_t Empty = 0, Open = 0;
  for (size_t Index = 0; Index < 150; ++Index) {
    Random = RandomLoops(Index);
    Engine E(makeLoop(Index % 4 ? Domain::Int : Domain::Nat, Index, 4));
    if (E.decide().Outcome != Verdict::Terminates) {
      ++Open;
      EXPECT_TRUE(E.integerQuery().isTrue()) << "loop " << Index;
    } else if (!E.integerQuery().isFalse()) {
      ++Empty;
      EXPECT_EQ(solveIntegerQuery(E), Answer::Unsat) << "loop " << Index;
    }
  }
  EXPECT_GT(Empty, 10U);
  EXPECT_GT(Open, 10U);
}

TEST_F(Properties, IntegerQueryKeepsWhatOnlyIntegersRuleOut) {
  AffineLoop Loop = parseLoop("x y",
                              "11*x + 13*y >= 27, 11*x + 13*y <= 45, "
                              "7*x + 10 >= 9*y, 7*x <= 9*y + 4",
                              "x = x");
  EXPECT_TRUE(
      Engine(Loop).integerQuery().holdsAt({Rational(3, 2), Rational(3, 2)}));
  for (size_t Index = 0; Index < 10; ++Index) {
    Engine E(RandomLoops(Index).changeBasis(Loop, 2));
    EXPECT_EQ(solveIntegerQuery(E), Answer::Unsat) << "basis " << Index;
  }
}

TEST_F(Properties, IntegerQueryIsTrueOverTheRationals) {
  Engine E(parseLoop("x", "x > 0", "x = x - 1", Domain::Rat));
  ASSERT_EQ(E.decide().Outcome, Verdict::Terminates);
  EXPECT_TRUE(E.integerQuery().isTrue());
}

TEST_F(Properties, DISABLED_ManyIntegers) {
  EXPECT_LE(run(Domain::Int, 10000, 8), 10U);
}
TEST_F(Properties, DISABLED_ManyNaturals) {
  EXPECT_LE(run(Domain::Nat, 2000, 8), 2U);
}
TEST_F(Properties, DISABLED_ManyRationals) {
  EXPECT_LE(run(Domain::Rat, 2000, 8), 2U);
}
TEST_F(Properties, DISABLED_ManyReals) {
  EXPECT_LE(run(Domain::Real, 2000, 8), 2U);
}

} // namespace
