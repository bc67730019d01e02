//===- SolverTest.cpp - Terms and the solver against enumeration ----------===//

#include "ant/Logic/Solver.h"
#include "../../lib/Logic/Z3Session.h"

#include <gtest/gtest.h>

#include <array>
#include <random>

using namespace ant;

namespace {

constexpr int64_t Ample = 100'000'000;
using Point = std::array<int64_t, 3>;

/// A term, and the same computation in plain C++.
struct Sample {
  Term Symbolic;
  std::function<int64_t(const Point &)> Plain;
};

int64_t roundDown(int64_t A, int64_t B) {
  return B <= 0 ? 0 : A / B - (A % B < 0 ? 1 : 0);
}

class Generator {
public:
  Generator(unsigned Seed, const Interval &Range, bool Linear)
      : Random(Seed), Linear(Linear) {
    for (Term &Variable : Variables)
      Variable = Terms.variable(Range);
  }

  Sample number(unsigned Depth) {
    int64_t K = static_cast<int64_t>(Random() % 17) - 8;
    if (Depth == 0) {
      size_t I = Random() % 4;
      if (I == 3)
        return {Terms.constant(K), [=](const Point &) { return K; }};
      return {Variables[I], [=](const Point &P) { return P[I]; }};
    }
    Sample A = number(Depth - 1), B = number(Random() % Depth);
    auto Make = [&](Term T, auto Operation) {
      return Sample{T, [=](const Point &P) -> int64_t {
                      return Operation(A.Plain(P), B.Plain(P));
                    }};
    };
    Term X = A.Symbolic, Y = B.Symbolic;
    using N = int64_t;
    switch (Random() % (Linear ? 6 : 11)) {
    case 0:
    case 1:
      return Make(K * X + Y, [=](N L, N R) { return K * L + R; });
    case 2:
      return Make(divide(X, K), [=](N L, N) { return roundDown(L, K); });
    case 3:
      return Make(modulo(X, K),
                  [=](N L, N) { return L - K * roundDown(L, K); });
    case 4:
      return Make(bitAnd(X, Terms.constant(K)), [=](N L, N) { return L & K; });
    case 5: {
      Sample C = formula(Depth - 1);
      return {ite(C.Symbolic, X, Y), [=](const Point &P) {
                return C.Plain(P) ? A.Plain(P) : B.Plain(P);
              }};
    }
    case 6:
      return Make(X * Y, std::multiplies<N>());
    case 7:
      return Make(divide(X, Y), roundDown);
    case 8:
      return Make(modulo(X, Y),
                  [](N L, N R) { return L - R * roundDown(L, R); });
    case 9:
      return Make(bitAnd(X, Y), std::bit_and<N>());
    default:
      return Make(powerOfTwo(modulo(X, 8) - 2),
                  [](N L, N) { return N{1} << std::max<N>((L & 7) - 2, 0); });
    }
  }

  Sample formula(unsigned Depth) {
    unsigned Kind = Random() % (Depth == 0 ? 3 : 6);
    Sample A = Kind < 3 ? number(Depth) : formula(Depth - 1);
    Sample B = Kind < 3 ? number(Depth / 2) : formula(Depth - 1);
    Term X = A.Symbolic, Y = B.Symbolic;
    Term T = Kind == 0   ? le(X, Y)
             : Kind == 1 ? eq(X, Y)
             : Kind == 2 ? !eq(X, Y)
             : Kind == 3 ? X || Y
                         : X && !Y;
    return {T, [=](const Point &P) -> int64_t {
              int64_t L = A.Plain(P), R = B.Plain(P);
              return Kind == 0   ? L <= R
                     : Kind == 1 ? L == R
                     : Kind == 2 ? L != R
                     : Kind == 3 ? L || R
                                 : L && !R;
            }};
  }

  Sample system() {
    Sample A = formula(3), B = formula(2), C = formula(2);
    return {A.Symbolic && B.Symbolic && C.Symbolic,
            [=](const Point &P) -> int64_t {
              return A.Plain(P) && B.Plain(P) && C.Plain(P);
            }};
  }

  Point read(Model &Values) const {
    Point P;
    for (size_t I = 0; I < P.size(); ++I)
      P[I] = *Values[Variables[I]].toInt64();
    return P;
  }

  TermContext Terms;
  std::array<Term, 3> Variables;

private:
  std::mt19937 Random;
  bool Linear;
};

/// An endless tube that holds no integer point, so that branching never ends.
/// Its section is the example in Pugh's paper on the Omega test.
Term emptyTube(TermContext &Terms) {
  Term X = Terms.variable(), Y = Terms.variable(), Z = Terms.variable();
  Term U = X - Z, V = Y - Z;
  return within(11 * U + 13 * V, {27, 45}) && within(7 * U - 9 * V, {-10, 4});
}

} // namespace

TEST(Solver, AgreesWithEnumeration) {
  SolverContext Context;
  unsigned Counts[3] = {};
  for (unsigned Seed = 0; Seed < 4000; ++Seed) {
    Generator G(Seed, {-3, 4}, false);
    Sample F = G.system();
    bool Satisfiable = false;
    for (int I = 0; I < 512 && !Satisfiable; ++I)
      Satisfiable = F.Plain({I % 8 - 3, I / 8 % 8 - 3, I / 64 - 3}) != 0;
    Solver S(Context, Ample, Solver::Method::SearchOnly);
    Answer Result = S.check(F.Symbolic);
    ++Counts[static_cast<int>(Result)];
    if (Result == Answer::Sat) {
      EXPECT_TRUE(F.Plain(G.read(S.model()))) << "seed " << Seed;
    } else if (Result == Answer::Unsat) {
      EXPECT_FALSE(Satisfiable) << "seed " << Seed;
    }
  }
  EXPECT_GT(Counts[static_cast<int>(Answer::Sat)], 1000U);
  EXPECT_GT(Counts[static_cast<int>(Answer::Unsat)], 1000U);
  EXPECT_LT(Counts[static_cast<int>(Answer::OutOfBudget)], 40U);
  EXPECT_FALSE(Context.hasStartedZ3());
}

TEST(Solver, SearchAgreesWithZ3WithoutBounds) {
  SolverContext Context;
  unsigned Compared = 0;
  for (unsigned Seed = 0; Seed < 1000; ++Seed) {
    Generator G(Seed, {}, true);
    Sample F = G.system();
    Solver Own(Context, Ample, Solver::Method::SearchOnly);
    Solver Z3(Context, Ample / 20, Solver::Method::Z3Only);
    Answer Ours = Own.check(F.Symbolic), Theirs = Z3.check(F.Symbolic);
    if (Theirs == Answer::Sat) {
      EXPECT_TRUE(F.Plain(G.read(Z3.model()))) << "seed " << Seed;
    }
    if (Ours == Answer::OutOfBudget || Theirs == Answer::OutOfBudget)
      continue;
    ++Compared;
    EXPECT_EQ(Ours, Theirs) << "seed " << Seed;
  }
  EXPECT_GT(Compared, 950U);
}

TEST(Solver, SeriesAgreesWithSingleQueries) {
  SolverContext Context;
  unsigned Refuted = 0;
  for (unsigned Seed = 0; Seed < 300; ++Seed) {
    Generator G(Seed, {-3, 4}, true);
    Term Base = G.formula(2).Symbolic;
    std::vector<Term> Options(5);
    for (Term &Option : Options)
      Option = G.formula(1).Symbolic;
    Solver S(Context, Ample);
    QuerySeries Series(S, Base, Options);
    for (size_t Pair = 0; Pair < 25; ++Pair) {
      size_t Holding = Pair / 5, Failing = Pair % 5;
      Answer Result = Series.check({Holding}, Failing);
      Refuted += Result == Answer::Unsat && Holding != Failing ? 1 : 0;
      EXPECT_EQ(Result, S.check(Base && Options[Holding] && !Options[Failing]))
          << "seed " << Seed;
    }
  }
  EXPECT_GT(Refuted, 1000U);
}

TEST(Solver, SeriesUnderZ3AgreesWithTheSearch) {
  SolverContext Context;
  unsigned Counts[3] = {};
  for (unsigned Seed = 0; Seed < 40; ++Seed) {
    Generator G(Seed, {-3, 4}, true);
    Term Base = G.formula(2).Symbolic;
    std::vector<Term> Options(4);
    for (Term &Option : Options)
      Option = G.formula(1).Symbolic;
    Solver Own(Context, Ample, Solver::Method::SearchOnly);
    Solver Z3(Context, Ample, Solver::Method::Z3Only);
    QuerySeries Series(Z3, Base, Options);
    for (size_t Pair = 0; Pair < 16; ++Pair) {
      size_t Holding = Pair / 4, Failing = Pair % 4;
      Term Asked = Base && Options[Holding] && !Options[Failing];
      Answer Result = Series.check({Holding}, Failing);
      ++Counts[static_cast<int>(Result)];
      EXPECT_EQ(Result, Own.check(Asked)) << "seed " << Seed;
      if (Result != Answer::Sat)
        continue;
      for (size_t I = 0; I < Options.size(); ++I)
        Asked = Asked && (Series.holds(I) ? Options[I] : !Options[I]);
      EXPECT_EQ(Own.check(Asked), Answer::Sat) << "seed " << Seed;
    }
  }
  EXPECT_GT(Counts[static_cast<int>(Answer::Sat)], 100U);
  EXPECT_GT(Counts[static_cast<int>(Answer::Unsat)], 200U);
  EXPECT_EQ(Context.cost().Z3Queries, 40 * 16);
}

TEST(Solver, Z3AnswersWhereTheSearchGivesUp) {
  TermContext Terms;
  Term Tube = emptyTube(Terms);
  SolverContext Context;
  Solver Own(Context, Ample, Solver::Method::SearchOnly);
  ASSERT_EQ(Own.check(Tube), Answer::OutOfBudget);
  ASSERT_FALSE(Own.isExhausted());
  EXPECT_EQ(Solver(Context, Ample).check(Tube), Answer::Unsat);
  EXPECT_EQ(Context.cost().Z3Queries, 1);
}

TEST(Solver, SeriesTurnsToZ3AndBack) {
  TermContext Terms;
  Term Tube = emptyTube(Terms), Flag = Terms.flag();
  SolverContext Context;
  Solver Own(Context, Ample, Solver::Method::SearchOnly), Both(Context, Ample);
  ASSERT_EQ(QuerySeries(Own, implies(Flag, Tube), {Flag}).check({0}, {}),
            Answer::OutOfBudget);
  QuerySeries Series(Both, implies(Flag, Tube), {Flag, !Flag});
  EXPECT_EQ(Series.check({0}, {}), Answer::Unsat);
  EXPECT_EQ(Series.check({0, 1}, {}), Answer::Unsat);
  EXPECT_EQ(Context.cost().Z3Queries, 1);
  ASSERT_EQ(Series.check({}, 0), Answer::Sat);
  EXPECT_TRUE(Series.holds(1));
}

TEST(Solver, Z3OnlyOverridesEveryMethod) {
  TermContext Terms;
  Term Easy = lt(Terms.variable(), Terms.variable());
  SolverContext Context;
  Context.setZ3Only(true);
  for (Solver::Method How :
       {Solver::Method::SearchThenZ3, Solver::Method::SearchOnly}) {
    Solver S(Context, Ample, How);
    EXPECT_EQ(S.check(Easy), Answer::Sat);
    S.setMethod(How);
    EXPECT_EQ(QuerySeries(S, Easy, {Easy}).check({}, 0), Answer::Unsat);
  }
  EXPECT_EQ(Context.cost().Queries, 4);
  EXPECT_EQ(Context.cost().Z3Queries, 4);
  Context.setZ3Only(false);
  EXPECT_EQ(Solver(Context, Ample).check(Easy), Answer::Sat);
  EXPECT_EQ(Context.cost().Z3Queries, 4);
}

TEST(Solver, AProblemThatZ3FailedToLoadIsNoAnswer) {
  TermContext Terms;
  Term X = Terms.variable(), Y = Terms.variable(), Z = Terms.variable();
  Clauses Cycle = toClauses(lt(X, Y) && lt(Y, Z) && lt(Z, X));
  Z3Session Session;
  // Z3 sets its solver up at the first assertion, and then rejects this value.
  Z3_global_param_set("smt.phase_selection", "99");
  Z3Query Broken(Session, Cycle);
  Z3_global_param_reset_all();
  int64_t Resources = Ample;
  EXPECT_EQ(Z3Query(Session, Cycle).run({}, Resources), Answer::Unsat);
  // Z3 works again, but the part of the problem that it holds is satisfiable.
  EXPECT_EQ(Broken.run({}, Resources), Answer::OutOfBudget);
}

TEST(Solver, FunctionsHaveOneValueAtEachPoint) {
  TermContext Terms;
  Term F = Terms.variable(), X = Terms.variable(), Y = Terms.variable();
  SolverContext Context;
  Solver S(Context, Ample);
  Term Differ = !eq(applyFunction(F, X), applyFunction(F, Y));
  EXPECT_EQ(S.check(Differ && eq(X, Y)), Answer::Unsat);
  ASSERT_EQ(S.check(Differ), Answer::Sat);
  EXPECT_NE(S.model()[X], S.model()[Y]);
}

TEST(Solver, ABranchThatIsNotTakenHasNoSay) {
  TermContext Terms;
  Term Flag = Terms.flag(), X = Terms.variable();
  SolverContext Context;
  Solver S(Context, Ample, Solver::Method::SearchOnly);
  ASSERT_EQ(S.check(ge(X, 7) && (Flag || emptyTube(Terms))), Answer::Sat);
  EXPECT_EQ(TermSet(S.atoms().begin(), S.atoms().end()), (TermSet{Flag, X}));
}

TEST(Solver, AHashIsComputedAndNotSolvedFor) {
  TermContext Terms;
  Integer Period = Integer::powerOfTwo(32);
  Term X = Terms.variable({0, Period - 1}), Hash = X;
  for (int Round = 0; Round < 12; ++Round)
    Hash = modulo(2654435761 * Hash + divide(Hash, 8192) + 1, Period);
  SolverContext Context;
  Solver S(Context, 20'000, Solver::Method::SearchOnly);
  ASSERT_EQ(S.check(ge(X, 1000) && ge(Hash, 16)), Answer::Sat);
  Model Inputs;
  Inputs.set(X, S.model()[X]);
  EXPECT_TRUE(Inputs.isTrue(ge(X, 1000) && ge(Hash, 16)));
}

TEST(Solver, SpentBudgetIsNoAnswer) {
  TermContext Terms;
  Term X = Terms.variable(), Y = Terms.variable();
  SolverContext Context;
  Solver S(Context, 0);
  EXPECT_EQ(S.check(lt(X, Y)), Answer::OutOfBudget);
  EXPECT_FALSE(S.proves(lt(X, Y) && ge(X, 0), ge(Y, 1)));
}

TEST(Solver, ReadsScripts) {
  SolverContext Context;
  EXPECT_EQ(Context.checkScript("(declare-const x Int)(assert (= (* 2 x) 1))"),
            Answer::Unsat);
  EXPECT_EQ(Context.checkScript("(declare-const x Real)(assert (= (* 2 x) 1))"),
            Answer::Sat);
  EXPECT_EQ(Context.checkScript("(assert (= y"), Answer::OutOfBudget);
}

TEST(Term, EqualMeaningsShareOneNode) {
  TermContext Terms;
  Term X = Terms.variable(), Y = Terms.variable();
  EXPECT_EQ(le(2 * X + 1, 2 * Y), lt(X, Y));
  EXPECT_EQ(ge(X, 3) && ge(X, 1), ge(X, 3));
  EXPECT_TRUE((le(X, 0) && ge(X, 1)).isFalse());
  EXPECT_EQ(modulo(modulo(X + 1, 256) + 1, 256), modulo(X + 2, 256));
  EXPECT_TRUE((ite(lt(X, Y), X + 1, X + 2) - X).range().atLeast(1));
}
