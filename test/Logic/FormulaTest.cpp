//===- FormulaTest.cpp - Formulas and their solver ------------------------===//

#include "ant/Logic/FormulaSolver.h"
#include "ant/Logic/Solver.h"

#include <gtest/gtest.h>

#include <random>

using namespace ant;

namespace {

const std::vector<std::string> Names = {"x", "y"};

Formula atom(int64_t X, int64_t Y, int64_t Constant, Relation Rel) {
  return Formula(LinearAtom{{X, Y}, Constant, Rel});
}

TEST(Formula, PrintsWithPositiveCoefficients) {
  Formula F = Formula::any({atom(-4, 2, -6, Relation::GreaterEqual),
                            Formula::all({atom(0, -1, 2, Relation::NotEqual),
                                          atom(1, 1, 0, Relation::Greater)})});
  EXPECT_EQ(F.str(Names), "2*x <= y - 3 || (y != 2 && x + y > 0)");
  EXPECT_EQ((!F).str(Names), "2*x > y - 3 && (y == 2 || x + y <= 0)");
  EXPECT_EQ(F.smtlib(Names, true), "(or (<= (* 2 x) (+ y (- 3))) "
                                   "(and (distinct y 2) (> (+ x y) 0)))");
}

TEST(Formula, AnyNameIsASymbol) {
  for (const char *Name : {"and", "x'", "a|b", "p->n", "2x", "ant"}) {
    std::string Symbol = smtlibSymbol(Name);
    std::string Script = "(define-fun ant () Bool true)(declare-const ";
    Script.append(Symbol).append(" Int)(assert (and ant (> ").append(Symbol);
    EXPECT_EQ(SolverContext().checkScript(Script + " 0)))"), Answer::Sat)
        << Name;
  }
}

Formula randomFormula(std::mt19937 &Random, unsigned Depth) {
  auto Small = [&] { return static_cast<int64_t>(Random() % 13) - 6; };
  if (Depth == 0)
    return Formula(LinearAtom{
        {Small(), Small()}, Small(), static_cast<Relation>(Random() % 4)});
  std::vector<Formula> Parts(2 + Random() % 2);
  for (Formula &Part : Parts)
    Part = randomFormula(Random, Random() % Depth);
  return Depth % 2 ? Formula::any(Parts) : Formula::all(Parts);
}

TEST(FormulaSolver, AgreesWithEnumeration) {
  constexpr int64_t Edge = 4;
  Formula Box = Formula::all({atom(1, 0, Edge, Relation::GreaterEqual),
                              atom(-1, 0, Edge, Relation::GreaterEqual),
                              atom(0, 1, Edge, Relation::GreaterEqual),
                              atom(0, -1, Edge, Relation::GreaterEqual)});
  std::mt19937 Random(1);
  unsigned Empty = 0;
  for (unsigned Round = 0; Round < 600; ++Round) {
    bool Integers = Round % 3 != 0;
    Budget Work(100'000'000);
    FormulaSolver Solver(2, Integers, Work, {});
    Formula F = randomFormula(Random, 4), Simple = Solver.simplify(F, Box);
    SCOPED_TRACE(F.str(Names) + " as " + Simple.str(Names));
    bool HasPoint = false;
    int64_t Parts = Integers ? 1 : 2;
    for (int64_t X = -Edge * Parts; X <= Edge * Parts; ++X)
      for (int64_t Y = -Edge * Parts; Y <= Edge * Parts; ++Y) {
        RationalVector Point = {Rational(X, Parts), Rational(Y, Parts)};
        HasPoint |= F.holdsAt(Point);
        ASSERT_EQ(Simple.holdsAt(Point), F.holdsAt(Point));
      }
    FormulaSolver::Outcome Found = Solver.solve({&F, &Box});
    EXPECT_EQ(Solver.check({&F, &Box}), Found.Result);
    if (Found.Result == FormulaSolver::Status::Sat) {
      EXPECT_TRUE(F.holdsAt(Found.Point) && Box.holdsAt(Found.Point));
      EXPECT_TRUE(HasPoint || !Integers);
    } else {
      EXPECT_EQ(Found.Result, FormulaSolver::Status::Unsat);
      EXPECT_FALSE(HasPoint);
      ++Empty;
    }
  }
  EXPECT_GT(Empty, 50U);
}

TEST(FormulaSolver, ChecksSmallSetsInASkewedBasis) {
  constexpr int64_t Edge = 3;
  std::mt19937 Random(2);
  auto Between = [&](int64_t Low, int64_t High) {
    return Low + static_cast<int64_t>(Random() % (High - Low + 1));
  };
  unsigned Empty = 0;
  for (unsigned Round = 0; Round < 400; ++Round) {
    // Three of the five variables lie in a box, between walls at random.
    IntegerMatrix Rows;
    for (size_t I = 0; I < 3; ++I) {
      IntegerVector Wall = {
          Between(-900, 900), Between(-900, 900), Between(-900, 900), 0, 0, 0};
      int64_t Offset = Between(-900, 900);
      for (int Sign : {1, -1}) {
        Rows.emplace_back(6)[I] = Sign;
        Rows.back().back() = Edge;
        Rows.push_back(Sign > 0 ? Wall : -Wall);
        Rows.back().back() = Sign * Offset + Between(0, 700);
      }
    }
    bool HasPoint = false;
    for (int64_t X = -Edge; X <= Edge; ++X)
      for (int64_t Y = -Edge; Y <= Edge; ++Y)
        for (int64_t Z = -Edge; Z <= Edge; ++Z) {
          IntegerVector Values = Rows * IntegerVector{X, Y, Z, 0, 0, 1};
          HasPoint |= *std::min_element(Values.begin(), Values.end()) >= 0;
        }
    for (unsigned Shear = 0; Shear < 20; ++Shear) {
      size_t To = Between(0, 4), From = (To + Between(1, 4)) % 5;
      int64_t Factor = Between(-4, 4);
      for (IntegerVector &Row : Rows)
        Row[To] += Row[From] * Factor;
    }
    std::vector<Formula> Parts;
    for (const IntegerVector &Row : Rows)
      Parts.emplace_back(LinearAtom::fromRow(Row, Relation::GreaterEqual));
    Formula F = Formula::all(Parts);
    Budget Work(10'000'000);
    EXPECT_EQ(FormulaSolver(5, true, Work, {}).check({&F}),
              HasPoint ? FormulaSolver::Status::Sat
                       : FormulaSolver::Status::Unsat)
        << "round " << Round;
    Empty += !HasPoint;
  }
  EXPECT_GT(Empty, 100U);
  EXPECT_LT(Empty, 300U);
}

TEST(FormulaSolver, ChecksWhatDoublesCannotTellApart) {
  // The walls differ in their last bit, and meet at x = -Gap.
  for (unsigned Bits : {40, 70, 500, 2000})
    for (int64_t Gap : {0, 1}) {
      Integer Big = Integer::powerOfTwo(Bits);
      Formula F = Formula::all(
          {Formula(LinearAtom{{Big, -Big - 1}, 0, Relation::GreaterEqual}),
           Formula(
               LinearAtom{{-Big - 1, Big + 1}, -Gap, Relation::GreaterEqual}),
           atom(1, 0, 0, Relation::GreaterEqual)});
      for (bool Integers : {false, true}) {
        Budget Work(10'000'000);
        EXPECT_EQ(FormulaSolver(2, Integers, Work, {}).check({&F}),
                  Gap ? FormulaSolver::Status::Unsat
                      : FormulaSolver::Status::Sat)
            << Bits;
      }
    }
}

TEST(FormulaSolver, HandsOverASliverThatIsPastItsOwnSearch) {
  // 10007x − 9973y is 34x where y = x, and nothing else is small enough.
  auto Solve = [](int64_t MostX, FormulaSolver::Backup Fallback) {
    Formula Sliver =
        Formula::all({atom(10007, -9973, -1000, Relation::GreaterEqual),
                      atom(-10007, 9973, 1100, Relation::GreaterEqual),
                      atom(1, 0, 0, Relation::GreaterEqual),
                      atom(-1, 0, MostX, Relation::GreaterEqual)});
    Budget Work(100'000'000);
    return FormulaSolver(2, true, Work, Fallback).solve({&Sliver});
  };
  SolverContext Context;
  EXPECT_EQ(Solve(29, {}).Result, FormulaSolver::Status::Unknown);
  EXPECT_EQ(Solve(29, {&Context, 2'000'000}).Result,
            FormulaSolver::Status::Unsat);
  EXPECT_EQ(Solve(30, {&Context, 2'000'000}).Point, (RationalVector{30, 30}));
}

} // namespace
