//===- Explainer.cpp - Proofs, preconditions and models as text -----------===//

#include "Explainer.h"

#include "Affine.h"
#include "CSyntax.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/IR/DebugInfoMetadata.h"

using namespace llvm;

namespace ant {

void Explainer::proof(const Proof &Evidence) {
  std::vector<Term> Ranks = Evidence.Ranks;
  removeRepeats(Ranks);
  std::vector<std::string> Texts, Parts;
  for (Term Rank : Ranks)
    if (std::optional<std::string> Text = toC(Names, Rank))
      Texts.push_back(*Text);
  if (Texts.size() < Ranks.size())
    Parts.emplace_back("a ranking function");
  else if (!Texts.empty())
    Parts.push_back(
        "ranking function " +
        (Texts.size() == 1 ? Texts[0] : "(" + join(Texts, ", ") + ")"));
  append_range(Parts, Evidence.Rules);
  Result.Outcome = Verdict::Terminates;
  Result.Argument = Parts.empty() ? "it cannot go round" : join(Parts, "; ");
}

using Cubes = std::vector<std::vector<Term>>;

static size_t literalCount(const Cubes &List) {
  size_t Count = 0;
  for (const std::vector<Term> &Cube : List)
    Count += Cube.size();
  return Count;
}

void Explainer::precondition(Solver &S, const Precondition &Condition,
                             Term Context) {
  TermContext &Terms = Model.Terms;
  Term Formula = Terms.any(Condition.Cases);
  // It stands unless something better can be said.
  Result.Precondition = "0";
  Result.Exact = Condition.Exact && S.refutes(Context && Formula);
  if (Result.Exact)
    return;

  // Where the model reads a value with another sign than its declaration has,
  // a stand-in with the declared sign takes its place.
  TermMap<Term> Declared;
  Rewriter AsDeclared;
  for (Term Leaf : leavesOf({Formula})) {
    const Symbol &Info = Model.symbol(Leaf);
    std::optional<Named> Name = Names.name(Leaf);
    if (!Name || Info.Bits == 1 || Info.IsPointer ||
        isSignedType(Name->Type).value_or(Info.Signed) == Info.Signed)
      continue;
    Term StandIn = Terms.variable(Interval::ofType(Info.Bits, !Info.Signed));
    Declared[StandIn] = Leaf;
    AsDeclared.set(
        Leaf, viewAs({StandIn, StandIn.range()}, Info.Bits, Info.Signed).Value);
  }
  Formula = AsDeclared(Formula);
  Context = AsDeclared(Context);

  auto LeavesOf = [&](Term Literal) {
    std::vector<Term> Leaves = leavesOf({Literal});
    for (Term &Leaf : Leaves)
      Leaf = Declared.count(Leaf) ? Declared[Leaf] : Leaf;
    return Leaves;
  };
  // An input's name means its value on entry to the function. Any other name
  // means its value at the loop, so it cannot be a parameter's.
  auto IsMeant = [&](Term Leaf) {
    bool IsInput = all_of(symbolsOf({Leaf}), [&](Term Part) {
      Origin Kind = Model.symbol(Part).Kind;
      return Kind == Origin::Parameter || Kind == Origin::Memory ||
             Kind == Origin::Address;
    });
    const DILocalVariable *Variable = Names.name(Leaf)->Variable;
    return IsInput ||
           (Names.holdsAt(Leaf, L) &&
            (!Variable || !Variable->isParameter())) ||
           (Model.symbol(Leaf).Kind == Origin::CallResult &&
            Leaf.range().atLeast(0) &&
            StringRef(Names.name(Leaf)->Text).starts_with("strlen(") &&
            !StringRef(Names.name(Leaf)->Text).ends_with("()"));
  };
  auto IsPrintable = [&](Term Literal) {
    return toExactC(Names, Literal, Declared) &&
           all_of(LeavesOf(Literal), IsMeant);
  };
  auto AllPrintable = [&](const std::vector<Term> &Cube) {
    return all_of(Cube, IsPrintable);
  };

  std::optional<Cubes> Union = toCubes(S, Formula, Context);
  std::optional<Cubes> Denied = toCubes(S, !Formula, Context);
  bool Whole = Union && all_of(*Union, AllPrintable);
  bool AsProduct = Denied && all_of(*Denied, AllPrintable) &&
                   (!Whole || literalCount(*Denied) < literalCount(*Union));
  if (!AsProduct && !Union)
    return;
  Cubes Groups = AsProduct ? *Denied : *Union;
  erase_if(Groups, [&](auto &Cube) { return !AllPrintable(Cube); });
  if (Groups.empty() || any_of(Groups, [](auto &Cube) { return Cube.empty(); }))
    return;

  // The case in which the loop is not entered comes first.
  auto Order = [&](const std::vector<Term> &Cube) {
    size_t Case = 0;
    while (Case < Condition.Cases.size() &&
           !S.proves(Context && Terms.all(Cube),
                     AsDeclared(Condition.Cases[Case])))
      ++Case;
    return Case;
  };
  std::multimap<size_t, std::string> Sorted;
  bool Assertable = true;
  for (const std::vector<Term> &Cube : Groups) {
    std::vector<std::string> Literals;
    for (Term Literal : Cube) {
      Literals.push_back(
          *toExactC(Names, AsProduct ? !Literal : Literal, Declared));
      for (Term Leaf : LeavesOf(Literal)) {
        const DILocalVariable *Variable = Names.name(Leaf)->Variable;
        Assertable = Assertable && Names.holdsAt(Leaf, L) &&
                     (!Variable || Variable->isParameter() ||
                      Variable->getLine() < Result.Place.Line);
      }
    }
    std::string Text = join(Literals, AsProduct ? " || " : " && ");
    Sorted.emplace(AsProduct ? 0 : Order(Cube),
                   Literals.size() > 1 && Groups.size() > 1 ? "(" + Text + ")"
                                                            : Text);
  }
  std::vector<std::string> Texts(make_second_range(Sorted).begin(),
                                 make_second_range(Sorted).end());
  Result.Exact = Condition.Exact && (AsProduct || Whole);
  // Fewer alternatives are still sufficient, and easier to read.
  while (!Result.Exact && !AsProduct && !Texts.empty() &&
         join(Texts, " || ").size() > 120)
    Texts.erase(max_element(
        Texts, [](auto &A, auto &B) { return A.size() < B.size(); }));
  if (!Texts.empty())
    Result.Precondition = join(Texts, AsProduct ? " && " : " || ");
  // Asserting that the loop does not go round would be no repair.
  Result.Assertable = Assertable && !Texts.empty() && Condition.LetsItRun &&
                      (AsProduct || Whole);
}

void Explainer::model(const Transition &T, SolverContext &Solvers) {
  auto Text = [&](Term Part) { return toC(Names, Part).value_or("?"); };
  std::optional<AffinePath> Affine = AffinePath::from(T, Solvers);
  const std::vector<Term> &Variables = Affine ? Affine->variables() : T.State;
  Result.Model =
      "x = (" + join(to_vector(map_range(Variables, Text)), ", ") + ")\n";
  if (Affine)
    Result.Model += describeMatrices(Affine->engine().loop());
  if (!Affine || !Affine->isExact())
    Result.Model += "continues if " + Text(T.Continues) + "\n";
  for (size_t I = 0; I < T.State.size(); ++I)
    Result.Model += Text(T.State[I]) + " starts at " + Text(T.Entry[I]) +
                    (Affine ? "" : " and becomes " + Text(T.Next[I])) + "\n";
  if (!Affine || !Affine->isExact())
    return;
  AffineLoop Loop = Affine->engine().loop();
  for (Term Variable : Variables)
    Loop.Names.push_back(Text(Variable));
  EngineOptions Options = EngineOptions::small();
  Options.Solvers = &Solvers;
  if (AntDescription Ant = Engine(Loop, Options).antText(); Ant.Exact)
    Result.Model += "ANT = " + Ant.Set + "\n";
}

} // namespace ant
