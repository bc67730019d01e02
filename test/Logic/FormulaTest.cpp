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
