//===- AlgebraTest.cpp - Numbers, lattices and spectra --------------------===//

#include "ant/Algebra/Inequalities.h"
#include "ant/Algebra/RealAlgebraic.h"
#include "ant/Algebra/Spectrum.h"

#include <gtest/gtest.h>

#include <random>

using namespace ant;

namespace {

class Algebra : public testing::Test {
protected:
  /// The largest real root of a polynomial, from its constant up.
  Root largestRoot(const IntegerVector &Coefficients) {
    return spectrumOf(Coefficients).root(0);
  }
  /// The spectrum of the companion matrix.
  Spectrum spectrumOf(const IntegerVector &Monic) {
    size_t Size = Monic.size() - 1;
    IntegerMatrix M;
    for (size_t I = 1; I < Size; ++I)
      M.push_back(unitVector(Size, I));
    M.push_back(-IntegerVector(Monic.begin(), Monic.end() - 1));
    return Spectrum::of(M, Work).value();
  }

  Budget Work{100'000'000};
  Polynomial T = Polynomial::monomial(1);
};

TEST_F(Algebra, RationalsParseExactly) {
  EXPECT_EQ(Rational::parse("-6/4")->str(), "-3/2");
  EXPECT_EQ(Rational::parse("-0.125")->str(), "-1/8");
  for (const char *Text : {"", "1/0", "1/-2", "1/", "1.", "x", "1/2/3"})
    EXPECT_FALSE(Rational::parse(Text)) << Text;
}

TEST_F(Algebra, ProductsCrossTheWordBoundary) {
  Integer Half = Integer::powerOfTwo(61), Sum = Half;
  addProduct(Sum, Half, 1);
  EXPECT_EQ(Sum, Integer::powerOfTwo(62));
  addProduct(Sum, Half, -2);
  EXPECT_TRUE(Sum.isZero());
  addProduct(Sum, Half, Half);
  EXPECT_EQ(Sum, Integer::powerOfTwo(122));
}

TEST_F(Algebra, AShareOfABudgetLeavesTheRest) {
  Budget Whole(1000), Share(Whole, 4);
  EXPECT_TRUE(Share.spend(200));
  EXPECT_FALSE(Share.spend(100));
  EXPECT_FALSE(Share.spend(1));
  EXPECT_TRUE(Whole.spend(700));
  EXPECT_FALSE(Whole.spend(200));
}

TEST_F(Algebra, RowSpacesReduceByAPositiveFactor) {
  RowSpace Span;
  EXPECT_TRUE(Span.add({-2, 1, 0}, Work));
  EXPECT_FALSE(Span.add({4, -2, 0}, Work));
  IntegerMatrix Rows = {{-1, 0, 1}};
  Span.reduce(Rows, Work);
  EXPECT_EQ(Rows, (IntegerMatrix{{0, -1, 2}}));
}

TEST_F(Algebra, KernelsAreWholeLattices) {
  Lattice L = Lattice::kernel({{6, 10, -1}}, 3, Work).value();
  EXPECT_EQ(L.Origin.back(), 2);
  EXPECT_TRUE(dot(L.Origin, {6, 10, -1}).isZero());
  ASSERT_EQ(L.Basis.size(), 1U);
  EXPECT_EQ(dot(L.Basis[0], L.Basis[0]), 5 * 5 + 3 * 3);
  EXPECT_EQ(saturationIndex({{2, 0, 4}, {0, 3, 3}}), 6);
}

TEST_F(Algebra, InequalitiesGiveAPointOrAConflict) {
  IntegerMatrix Rows = {{2, 0, -1}, {0, 1, 0}, {-1, 3, -2}};
  Feasibility<Integer> Found = solveInequalities(Rows, Work).value();
  ASSERT_TRUE(Found.Feasible);
  Found.Point.push_back(Found.Denominator);
  for (const IntegerVector &Row : Rows)
    EXPECT_GE(dot(Row, Found.Point), 0);

  Rows.push_back({0, -2, 1});
  Found = solveInequalities(Rows, Work).value();
  EXPECT_FALSE(Found.Feasible);
  std::sort(Found.Conflict.begin(), Found.Conflict.end());
  EXPECT_EQ(Found.Conflict, (std::vector<size_t>{0, 2, 3}));
}

TEST_F(Algebra, InequalitiesFollowTheOrderOfTheirField) {
  // Is there a y with √2·y ≥ 1 and y ≤ Bound?
  auto Solvable = [&](const Rational &Bound) {
    return solveInequalities(
               {{T, Polynomial(-1)}, {Polynomial(-1), Polynomial(Bound)}},
               largestRoot({-2, 0, 1}), Work)
        ->Feasible;
  };
  EXPECT_TRUE(Solvable(Rational(7072, 10000)));
  EXPECT_FALSE(Solvable(Rational(7071, 10000)));
}

TEST_F(Algebra, SumsOfRootsHaveExactSigns) {
  // The largest root of t⁴ − 10t² + 1 is √2 + √3.
  RealAlgebraic Sum(T, largestRoot({-2, 0, 1}));
  Sum += RealAlgebraic(T, largestRoot({-3, 0, 1}));
  EXPECT_EQ(Sum.str(), "sqrt(2) + sqrt(3)");
  Sum += RealAlgebraic(-T, largestRoot({1, 0, -10, 0, 1}));
  EXPECT_EQ(Sum.sign(Work), 0);
  Sum += Rational(-1, Integer::powerOfTwo(500));
  EXPECT_EQ(Sum.sign(Work), -1);
}

TEST_F(Algebra, RootsPrint) {
  EXPECT_EQ(RealAlgebraic(T, largestRoot({-1, -1, 1})).str(),
            "1/2 + 1/2*sqrt(5)");
  EXPECT_EQ(
      RealAlgebraic(T * T * Rational(-2), largestRoot({-1, -1, 0, 1})).str(),
      "-2*root(t^3 - t - 1, 1.32472)^2");
}

TEST_F(Algebra, CloseRootsComeApart) {
  // Mignotte's t⁷ − 2(10⁶t − 1)² has two roots within 10⁻²⁶ of each other.
  Spectrum S = spectrumOf({-2, 4000000, -2000000000000, 0, 0, 0, 0, 1});
  ASSERT_TRUE(S.root(2).isPositive());
  EXPECT_EQ((S.root(1).ball(200) - S.root(2).ball(200)).sign(), 1);
  EXPECT_NE(S.root(1).str(), S.root(2).str());
}

TEST_F(Algebra, EqualModuliAndPeriodsAreFound) {
  Spectrum Cube = spectrumOf({-2, 0, 0, 1});
  EXPECT_EQ(Cube.compareModulus(1, 0, Work), 0);
  EXPECT_TRUE(Cube.needsPeriod({0, 1}));
  EXPECT_EQ(Cube.period({0, 1}), 3);
  // (t − 5)(t² − 6t + 25)
  Spectrum Mixed = spectrumOf({-125, 55, -11, 1});
  EXPECT_EQ(Mixed.compareModulus(1, 0, Work), 0);
  EXPECT_FALSE(Mixed.needsPeriod({0, 1}));
  // The roots ±3 ± 4i are aperiodic, but their ratios are not.
  EXPECT_EQ(spectrumOf({625, 0, 14, 0, 1}).period({0, 1}), 2);
}

TEST_F(Algebra, MatricesAreRootsOfTheirCharacteristicPolynomials) {
  // The sizes and lengths lie on both sides of the change of method.
  std::mt19937_64 Random(1);
  for (size_t Size = 1; Size <= 12; ++Size)
    for (unsigned Bits : {3, 20, 60}) {
      IntegerMatrix M(Size, IntegerVector(Size));
      Integer Trace;
      for (size_t I = 0; I < Size; ++I) {
        for (Integer &X : M[I])
          X = static_cast<int64_t>(Random()) >> (64 - Bits);
        Trace += M[I][I];
      }
      Polynomial Chi = Polynomial::characteristic(M, Work).value();
      ASSERT_EQ(Chi.degree(), Size);
      EXPECT_EQ(Chi[Size], 1);
      EXPECT_EQ(Chi[Size - 1], -Trace);
      EXPECT_TRUE(isZero(Chi.at(M, Work).value()));
    }
}

TEST_F(Algebra, RemainderByALinearPolynomialIsAValue) {
  Polynomial P(IntegerVector{1, -3, 0, 2});
  auto At = [](const Polynomial &Of, const IntegerVector &Divisor) {
    return (Of % Polynomial(Divisor)).str("t");
  };
  EXPECT_EQ(At(P, {2, 1}), "-9");
  EXPECT_EQ(At(P, {-1, 1}), "0");
  EXPECT_EQ(At(P, {-1, 2}), "-1/4");
  EXPECT_EQ(At(P * Rational(1, 2), {2, 1}), "-9/2");
  EXPECT_EQ(At(P, {-(int64_t(1) << 32), 1}), "158456325028528675174202998785");
}

} // namespace
