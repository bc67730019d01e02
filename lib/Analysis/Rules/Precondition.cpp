//===- Precondition.cpp - When a loop that may hang does not --------------===//

#include "Rules/Precondition.h"

#include "Rules/Affine.h"
#include "Rules/Invariants.h"
#include "Rules/Ranking.h"
#include "Rules/RecurrentSet.h"
#include "Support/Budgets.h"

#include <cstdio>
#include <map>

namespace ant {

void Precondition::dump() const {
  std::fprintf(stderr, "%s, where %s\n", Exact ? "exact" : "sufficient",
               Context.str().c_str());
  for (Term Case : Cases)
    std::fprintf(stderr, "  or %s\n", Case.str().c_str());
}

/// Whether some run is seen to exit in its first rounds. That is far quicker
/// than to fail at an invariant, and leaves the budget to it.
static bool exitsSoon(Solver S, const Transition &T) {
  constexpr size_t Rounds = 4;
  S.renew(std::min<int64_t>(S.work(), 60'000));
  S.setMethod(Solver::Method::SearchOnly);
  Term Reached = T.Context;
  std::vector<Term> Values = T.Entry;
  for (size_t Round = 0; Round < Rounds && !S.isExhausted(); ++Round) {
    Rewriter Now = T.anotherAt(Values);
    if (Round > 0 &&
        S.check(Reached && Now(T.Inner && !T.Continues)) == Answer::Sat)
      return true;
    Reached = Reached && Now(T.relation());
    Values = Now(T.Next);
  }
  return false;
}

bool neverExits(Solver &S, Transition T, Term Assumed) {
  T.Context = T.Context && Assumed;
  if (S.checkRelaxed(T.Context &&
                     T.anotherAt(T.Entry)(T.Inner && !T.Continues)) !=
      Answer::Unsat)
    return false;
  return excludesExit(S, T, T.terms().truth(true)) ||
         (!exitsSoon(S, T) && excludesExit(S, T, findInvariant(S, T)));
}

bool neverExitsUnless(Solver &S, const Transition &T, Term Assumed,
                      Term Condition) {
  std::vector<Term> Parts = conjuncts(Condition);
  return std::all_of(Parts.begin(), Parts.end(), [&](Term Part) {
    return neverExits(S, T, Assumed && !Part);
  });
}

static bool terminatesIf(Solver &S, Transition T, Term Assumed) {
  T.Context = T.Context && Assumed;
  Term Relation = T.Context && T.relation();
  Proof Unused;
  return narrowByAllRules(
      S, T, Relation, [&] { return findInvariant(S, T); }, Unused);
}

/// If \p Formula says only that some bits of \p X are 0, it says that with a
/// mask. Else null.
static Term asMask(Solver &S, Term Formula, Term X) {
  TermContext &Terms = Formula.context();
  if (X.isFormula() || conjuncts(Formula).size() < 3 ||
      !X.range().isBounded() || !X.range().contains(0))
    return {};
  size_t Bits = (*X.range().Hi - *X.range().Lo).bits();
  Integer Mask, Period = Integer::powerOfTwo(Bits);
  // A signed number may be read without its sign, which hides its bits.
  Term Turn = ite(le(X, -1), Terms.constant(-Period), Terms.constant(0));
  Term Sign = X.range().atLeast(0) ? Terms.constant(0)
                                   : -Period * Terms.variable({0, 1});
  auto Refutes = [&](Term Unsigned, bool Holds) {
    Rewriter At;
    At.set(X, Unsigned + Sign);
    if (Turn.op() == Op::Ite)
      At.set(Turn, Sign);
    return S.refutes(At(Holds ? Formula : !Formula) &&
                     within(Unsigned, {0, Period - 1}) &&
                     within(Unsigned + Sign, X.range()));
  };
  // From the lowest bit on, each is tried as 1 with those found so far at 0.
  Term Low = Terms.constant(0), High = Terms.variable();
  for (Integer Bit = 1; Bit < Period; Bit = 2 * Bit)
    if (Refutes(Low + Bit + 2 * Bit * High, true))
      Mask += Bit;
    else if (Mask.isZero() && Bit > 1)
      Low = Terms.variable({0, 2 * Bit - 1});
    else
      Low = Low + Bit * Terms.variable({0, 1});
  if (Mask.isZero() || !Refutes(Low, false))
    return {};
  return eq(Mask + 1 == Period ? X : bitAnd(X, Terms.constant(Mask)), 0);
}

/// \p Formula with one mask for the tests of each number's bits. It works on a
/// copy of the solver, so that the guesses keep their budget.
static Term withMasks(Solver S, Term Formula) {
  TermContext &Terms = Formula.context();
  std::map<Term, std::vector<Term>> TestsOf;
  std::vector<Term> Parts;
  for (Term Test : conjuncts(Formula)) {
    std::vector<Term> Leaves = leavesOf({Test});
    (Leaves.size() == 1 ? TestsOf[Leaves[0]] : Parts).push_back(Test);
  }
  for (const auto &[X, Tests] : TestsOf) {
    Term Mask = asMask(S, Terms.all(Tests), X);
    Parts.push_back(Mask.isNull() ? Terms.all(Tests) : Mask);
  }
  return Terms.all(Parts);
}

/// If the states are constants that soon repeat: when all of them continue.
static Term continuesThroughCycle(const Solver &S, const Transition &T) {
  constexpr size_t MaxSize = 200, MaxSizeBeforeMasks = 1500;
  // In `(a ^ b) & bit`, the bits that are tested are those of one number.
  Rewriter Hide, Restore;
  std::map<Term, Term> Numbers;
  visit({T.Continues}, [&](Term Part) {
    for (unsigned Side = 0; Part.op() == Op::BitAnd && Side < 2; ++Side) {
      Term Tested = Part.operand(Side), Bit = Part.operand(1 - Side);
      if (!T.isState(Bit) || !periodOf(Bit) || !T.isInvariant(Tested) ||
          !Bit.range().atLeast(0) || leavesOf({Tested}).size() < 2)
        continue;
      Term Low = modulo(Tested, Integer::powerOfTwo(Bit.range().Hi->bits()));
      Term Number =
          Numbers.emplace(Low, T.terms().variable(Low.range())).first->second;
      Hide.set(Part, bitAnd(Number, Bit));
      Restore.set(Number, Low);
    }
    return true;
  });
  Term Continues = Hide(T.Continues), Survives = T.terms().truth(true);
  std::vector<std::vector<Term>> Seen;
  for (std::vector<Term> Values = T.Entry; Seen.size() < 140;) {
    if (std::find(Seen.begin(), Seen.end(), Values) != Seen.end()) {
      Survives = Restore(withMasks(S, Survives));
      return sizeOf({Survives}) <= MaxSize ? Survives : Term();
    }
    if (sizeOf({Survives}) > MaxSizeBeforeMasks ||
        !std::all_of(Values.begin(), Values.end(), [](Term V) {
          return V.isConstant() && V.value().bits() < 200;
        }))
      break;
    Rewriter Now = T.at(Values);
    if (T.hasLocals(Now(Continues)))
      break;
    Survives = Survives && Now(Continues);
    Seen.push_back(std::exchange(Values, Now(T.Next)));
  }
  return {};
}

/// A counter meets a `!=` bound if the distance is a multiple of its step.
static void guessFromSteps(const Transition &T, Term Gap,
                           std::vector<Term> &Guesses) {
  Term First = T.at(T.Entry)(Gap);
  for (size_t I = 0; I < T.State.size(); ++I) {
    Term X = T.State[I], Step = stepOf(T, I);
    if (std::optional<Integer> Period = periodOf(X);
        Period && Step.isConstant() &&
        abs(LinearForm(Gap).coefficient(X)) == 1) {
      Term Bound = X - LinearForm(Gap).coefficient(X) * Gap;
      if (T.isInvariant(Bound))
        Guesses.push_back(within(Bound, X.range()) &&
                          eq(modulo(First, gcd(Step.value(), *Period)), 0));
    }
  }
  Term Step = T.change(Gap);
  if (Step.isConstant() && !Step.value().isZero())
    Guesses.push_back(le(Integer(Step.value().sign()) * First, 0) &&
                      eq(modulo(First, abs(Step.value())), 0));
  Guesses.insert(Guesses.end(), {le(First, 0), ge(First, 0)});
}

/// Weaker guesses come first.
static std::vector<Term> guessConditions(const Transition &T,
                                         const TermMap<Integer> &Witness) {
  std::vector<Term> Guesses, Quantities;
  for (Term Part : conjuncts(T.Continues))
    if (Part.op() == Op::Not && Part.operand(0).op() == Op::Eq &&
        !T.hasLocals(Part))
      guessFromSteps(T, Part.operand(0).operand(0) - Part.operand(0).value(),
                     Guesses);
  for (Term Guard : T.guards()) {
    // For an unsigned value, `> 0` is `!= 0`.
    if (Guard.range().atLeast(-1) && !T.hasLocals(Guard))
      guessFromSteps(T, Guard + 1, Guesses);
    if (T.isInvariant(T.change(Guard)))
      Guesses.push_back(le(T.change(Guard), -1));
    LinearForm Bound(Guard);
    Bound.Summands.erase(std::remove_if(Bound.Summands.begin(),
                                        Bound.Summands.end(),
                                        [&](auto &Summand) {
                                          return !T.isInvariant(Summand.first);
                                        }),
                         Bound.Summands.end());
    Quantities.push_back(T.terms().sum(Bound));
    // A counter reaches what its type, and that of its update, can hold.
    for (size_t I = 0; I < T.State.size(); ++I)
      if (Term X = T.State[I]; periodOf(X) &&
                               LinearForm(Guard).coefficient(X) == -1 &&
                               T.isInvariant(Guard + X))
        Guesses.push_back(
            le(Guard + X, *X.range().meet(T.Next[I].range()).Hi - 1));
  }
  // What the update takes from outside, such as a quotient that is its step.
  visit(T.Next, [&](Term Part) {
    if (Part.op() != Op::Div || !T.isInvariant(Part))
      return Part.op() != Op::Apply;
    Quantities.push_back(Part);
    return false;
  });
  std::vector<Term> Positive, Leaves;
  for (const auto &Entry : Witness)
    Leaves.push_back(Entry.first);
  std::sort(Leaves.begin(), Leaves.end());
  Quantities.insert(Quantities.end(), T.Entry.begin(), T.Entry.end());
  Quantities.insert(Quantities.end(), Leaves.begin(), Leaves.end());

  PartialValues Values;
  for (const auto &[Leaf, Value] : Witness)
    Values.set(Leaf, Value);
  for (Term Quantity : Quantities) {
    Evaluator::Value Bad = Values.evaluate(Quantity);
    if (!Bad || Quantity.isFormula() ||
        (Bad->bits() > 40 && !Quantity.range().isBounded()))
      continue;
    Guesses.insert(Guesses.end(), {!eq(Quantity, *Bad), le(Quantity, *Bad - 1),
                                   ge(Quantity, *Bad + 1), ge(Quantity, 0),
                                   ge(Quantity, 1), le(Quantity, -1)});
    Positive.push_back(ge(Quantity, 1));
  }
  for (Term Comparison : T.comparisons())
    if (T.isInvariant(Comparison))
      Guesses.insert(Guesses.end(), {Comparison, !Comparison});
  Guesses.push_back(T.terms().all(Positive));
  removeRepeats(Guesses);
  Guesses.erase(
      std::remove_if(Guesses.begin(), Guesses.end(),
                     [&](Term Guess) { return Values.isTrue(Guess); }),
      Guesses.end());
  return Guesses;
}

Solver preconditionSolver(SolverContext &Solvers, bool ForEngine) {
  if (ForEngine)
    return {Solvers, budget::Affine};
  return {Solvers, budget::Precondition, Solver::Method::SearchOnly};
}

Precondition enginePrecondition(Solver &S, AffineReading &Affine,
                                const Transition &Returning) {
  const Region &Ends = Affine.Whole.engine().precondition();
  Precondition Result;
  const Transition &T = Affine.Unwrapped;
  for (Term Guard : conjuncts(T.Continues))
    Result.Cases.push_back(!T.at(T.Entry)(Guard));
  Result.Cases.push_back(Affine.atEntry(Ends.Set));
  Result.IsNested = true;
  // The entry conditions may leave only a part on which the bound is exact.
  bool IsNarrowed = !Returning.Context.isTrue() ||
                    !std::all_of(Returning.Entry.begin(), Returning.Entry.end(),
                                 [](Term First) { return First.isSymbol(); });
  Result.Exact = (Ends.Exact && Affine.equals(S, Returning)) ||
                 (IsNarrowed && neverExits(S, Returning, !Result.Cases.back()));
  return Result;
}

Precondition findPrecondition(Solver &S, SolverContext &Solvers,
                              const Transition &T, const Transition &Returning,
                              const TermMap<Integer> &Witness) {
  TermContext &Terms = T.terms();
  Rewriter AtEntry = T.at(T.Entry);
  Precondition Result;
  for (Term Part : conjuncts(T.Continues))
    if (!T.hasLocals(Part))
      Result.Cases.push_back(!AtEntry(Part));

  if (Term Survives = continuesThroughCycle(S, T); !Survives.isNull()) {
    Result.Cases.push_back(!Survives);
    Result.Exact = true;
    return Result;
  }
  std::optional<AffinePath> Affine = AffinePath::from(Returning, Solvers);
  if (Affine && AffinePath::from(T, Solvers) && Returning.Next == T.Next &&
      S.proves(T.Continues, Returning.Continues)) {
    const Region &Hangs = Affine->engine().outer();
    Result.Cases.push_back(!AtEntry(Affine->toTerm(Hangs.Set)));
    Result.Exact = Affine->isExact() && Hangs.Exact;
    if (Affine->isExact())
      return Result;
  }

  Result.Exact = neverExits(S, Returning, !Terms.any(Result.Cases));
  for (Term Guess : guessConditions(T, Witness)) {
    if (Result.Exact || S.isExhausted())
      break;
    Term Rest = !Terms.any(Result.Cases);
    if (S.checkRelaxed(T.Context && Guess && Rest) != Answer::Sat ||
        !terminatesIf(S, T, Guess && Rest))
      continue;
    Result.Cases.push_back(Guess);
    Result.Exact = neverExitsUnless(S, Returning, Rest, Guess);
  }
  return Result;
}

static Term dropRedundantOnce(Solver &S, Term Formula, Term Given) {
  TermContext &Terms = Formula.context();
  if (Formula.op() == Op::Not)
    return !dropRedundantOnce(S, Formula.operand(0), Given);
  if (Formula.op() != Op::And)
    return S.proves(Given, Formula)      ? Terms.truth(true)
           : S.refutes(Given && Formula) ? Terms.truth(false)
                                         : Formula;
  std::vector<Term> Parts = Formula.operands();
  // Later parts tend to be the longer ones, so they go first.
  for (size_t I = Parts.size(); I-- > 0;) {
    Term Own = std::exchange(Parts[I], Given);
    Parts[I] = dropRedundantOnce(S, Own, Terms.all(Parts));
  }
  return Terms.all(Parts);
}

Term dropRedundantAtoms(Solver &S, Term Formula, Term Given) {
  while (true) {
    Term Simpler = dropRedundantOnce(S, Formula, Given);
    if (Simpler == Formula || S.isExhausted())
      return Simpler;
    Formula = Simpler;
  }
}

/// Literals that \p Literal implies and that read at least as well.
static std::vector<Term> weakenings(Term Literal) {
  std::vector<Term> Weaker{Literal.context().truth(true)};
  if (Term Slack = slack(Literal); !Slack.isNull())
    Weaker.push_back(!eq(Slack, -1));
  if (Literal.op() == Op::Eq)
    Weaker.insert(Weaker.end(), {le(Literal.operand(0), Literal.value()),
                                 ge(Literal.operand(0), Literal.value())});
  return Weaker;
}

static std::vector<Term> widenCube(Solver &S, std::vector<Term> Cube,
                                   Term Formula, Term Given) {
  TermContext &Terms = Formula.context();
  // Large literals and large numbers are the first to go.
  auto Weight = [](Term Literal) {
    Term Atom = Literal.op() == Op::Not ? Literal.operand(0) : Literal;
    return std::tuple(sizeOf({Atom}), Atom.value().bits(), Atom);
  };
  std::sort(Cube.begin(), Cube.end(),
            [&](Term A, Term B) { return Weight(B) < Weight(A); });
  for (Term &Literal : Cube) {
    Term Original = Literal;
    for (Term Weaker : weakenings(Original)) {
      // `!=` is no gain where the context leaves only one side of it.
      Literal = Weaker;
      bool IsIdle = Weaker.op() == Op::Not &&
                    Weaker.operand(0).op() == Op::Eq &&
                    Weaker.operand(0).operand(0).op() != Op::Mod &&
                    S.proves(Given && Terms.all(Cube), Original);
      if (!IsIdle && S.proves(Given && Terms.all(Cube), Formula))
        break;
      Literal = Original;
    }
  }
  // Two bounds that meet are an equality.
  std::vector<Term> Literals = conjuncts(Terms.all(Cube));
  for (Term Literal : Literals)
    if (Term Slack = slack(Literal); !Slack.isNull())
      if (std::find(Literals.begin(), Literals.end(), le(Slack, 0)) !=
              Literals.end() ||
          (Slack.range().atMost(0)))
        Cube.push_back(eq(Slack, 0));
  Literals = conjuncts(Terms.all(Cube));
  Literals.erase(std::remove_if(Literals.begin(), Literals.end(),
                                [&](Term Literal) {
                                  Term Slack = slack(Literal);
                                  return !Slack.isNull() &&
                                         std::count(Cube.begin(), Cube.end(),
                                                    eq(Slack, 0));
                                }),
                 Literals.end());
  return Literals;
}

std::optional<std::vector<std::vector<Term>>> toCubes(Solver &S, Term Formula,
                                                      Term Given) {
  constexpr size_t MaxCubes = 12;
  TermContext &Terms = Formula.context();
  std::vector<std::vector<Term>> Cubes;
  std::vector<Term> Covered;
  for (Answer Next; (Next = S.check(Given && Formula && !Terms.any(Covered))) !=
                    Answer::Unsat;) {
    if (Next != Answer::Sat || Cubes.size() == MaxCubes)
      return std::nullopt;
    Implicant Reason(S.model(), false);
    Reason.explain(Formula);
    Cubes.push_back(
        widenCube(S, conjuncts(Terms.all(*Reason.literals())), Formula, Given));
    Covered.push_back(Terms.all(Cubes.back()));
  }
  for (size_t I = Cubes.size(); I-- > 0;) {
    Term Own = std::exchange(Covered[I], Terms.truth(false));
    if (S.proves(Given && Own, Terms.any(Covered)))
      Cubes.erase(Cubes.begin() + static_cast<ptrdiff_t>(I));
    else
      Covered[I] = Own;
  }
  return Cubes;
}

} // namespace ant
