//===- Judge.cpp - The order in which the rules are tried -----------------===//
///
/// \file
/// Cheap proofs come first, then the search for a hang that no contract
/// excuses, then costly proofs, and last the hangs that one does excuse. A
/// lower effort leaves steps out, but runs the rest in the same way.
///
//===----------------------------------------------------------------------===//

#include "Judge.h"

#include "Budgets.h"
#include "Counted.h"
#include "Explainer.h"
#include "HangSearch.h"
#include "InputRules.h"
#include "Library.h"
#include "MemoryModel.h"
#include "PathProver.h"
#include "Program.h"

#include "llvm/Analysis/ScalarEvolution.h"
#include "llvm/Support/TimeProfiler.h"

using namespace llvm;

namespace ant {

class Judge::Impl {
public:
  Impl(Program &Code, Function &F, SolverContext &Solvers, Effort Wanted)
      : Facts(Code, F, Terms, Solvers), Model(Facts.Model), Wanted(Wanted) {}

  void decide(const Loop &L, LoopResult &Result);
  Explainer explain(const Loop &L, LoopResult &Result) {
    if (!Names)
      Names.emplace(Model);
    return {*Names, L, Result};
  }

  TermContext Terms;
  LoopFacts Facts;

private:
  Transition withValidAccesses(const Loop &L, Scope Within);
  std::optional<Proof> rank(const Transition &T);
  std::optional<Proof> proveCheaply(const Loop &L);
  std::optional<Proof> proveThoroughly(const Loop &L);
  bool alwaysEnds(const Loop &L);
  HangSearch search(const Loop &L, Freedom Free, bool Modest) {
    return {Facts, L, Free, Modest,
            [this](const Loop &Other) { return alwaysEnds(Other); }};
  }
  bool mayBeEnteredInRange(const Loop &L);
  bool findOrdinaryHang(const Loop &L, LoopResult &Result);
  bool findExcusedHang(const Loop &L, LoopResult &Result);
  Transition returning(const Transition &T);
  void reportProof(const Loop &L, const Proof &Evidence, LoopResult &Result);
  void reportHang(const Loop &L, const Hang &Found, Contract Excuse,
                  LoopResult &Result);
  Precondition addPrecondition(const Loop &L, const Hang &Found,
                               LoopResult &Result);
  Obstacle findObstacle(const Loop &L);

  FunctionModel &Model;
  Effort Wanted;
  std::optional<SourceNames> Names;
  DenseMap<const Loop *, bool> Ends;
  bool OutOfBudget = false;
};

static size_t sizeOf(const Transition &T) {
  std::vector<Term> Parts = T.Next;
  Parts.push_back(T.Continues);
  return sizeOf(Parts);
}

/// Adds that the loop stays inside the objects that it steps through.
Transition Judge::Impl::withValidAccesses(const Loop &L, Scope Within) {
  Term Valid = Model.memory().accessesAreValid(L, nullptr);
  Transition T = Facts.transition(L, Within, {Valid});
  T.Inner = T.Inner && Valid;
  return T;
}

std::optional<Proof> Judge::Impl::rank(const Transition &T) {
  Solver S(Facts.Solvers, budget::Ranking, Solver::Method::SearchOnly);
  Proof Evidence;
  Term Relation = T.Context && T.relation();
  if (sizeOf(T) > budget::LoopSize)
    return std::nullopt;
  if (S.refutes(Relation) || ranksDirectly(S, T, Relation, Evidence))
    return Evidence;
  Relation = Relation && Facts.invariant(T);
  if (narrowByGuesses(S, T, Relation, Evidence) ||
      narrowByWrapping(S, T, Relation, Evidence))
    return Evidence;
  Evidence = {};
  return endsWhenUnrolled(T, Evidence) ? std::optional(Evidence) : std::nullopt;
}

std::optional<Proof> Judge::Impl::proveCheaply(const Loop &L) {
  TimeTraceScope Phase("ANT ranking");
  Transition T = Facts.slice(L);
  Solver S(Facts.Solvers, budget::Ranking, Solver::Method::SearchOnly);
  Proof Evidence;
  if (T.Continues.isFalse() || (sizeOf(T) <= budget::LoopSize &&
                                ranksDirectly(S, T, T.Continues, Evidence)))
    return Evidence;
  return rank(Facts.transition(L, Scope::Local));
}

std::optional<Proof> Judge::Impl::proveThoroughly(const Loop &L) {
  TimeTraceScope Phase("ANT proof");
  Transition Local = Facts.transition(L, Scope::Local);
  Transition T = Facts.transition(L, Scope::Whole);
  std::optional<Proof> Found;
  if (T.Context != Local.Context || T.Inner != Local.Inner)
    Found = rank(T);
  if (Found)
    return Found;

  Transition Scan = withValidAccesses(L, Scope::Whole);
  bool Scans = Scan.Inner != T.Inner;
  if (Scans)
    Found = rank(Scan);
  if (!Found && sizeOf(Scan) <= budget::LoopSize && !Scan.State.empty()) {
    Solver S(Facts.Solvers, budget::Paths);
    if (!proveByPaths(S, Facts.Solvers, Scan, Facts.invariant(Scan),
                      Found.emplace()))
      Found.reset();
    OutOfBudget = S.isExhausted();
  }
  if (Found && Scans)
    Found->addRule("unless it first runs past the object that it scans");
  return Found;
}

bool Judge::Impl::alwaysEnds(const Loop &L) {
  if (auto Known = Ends.find(&L); Known != Ends.end())
    return Known->second;
  bool Result = all_of(L.getSubLoops(),
                       [&](const Loop *Inner) { return alwaysEnds(*Inner); }) &&
                (isCounted(L, Model.Code.get<ScalarEvolutionAnalysis>(Model.F),
                           Model.Dominators) ||
                 proveCheaply(L) || rank(withValidAccesses(L, Scope::Local)));
  return Ends[&L] = Result;
}

Transition Judge::Impl::returning(const Transition &T) {
  Rewriter NoThrow([&](Term Part) {
    return Model.symbol(Part).Kind == Origin::Throws ? Terms.truth(false)
                                                     : Term();
  });
  return T.map([&](Term Part) { return NoThrow(Part); });
}

void Judge::Impl::reportProof(const Loop &L, const Proof &Evidence,
                              LoopResult &Result) {
  explain(L, Result).proof(Evidence);
  Transition T = Facts.slice(L, {}, true);
  std::vector<size_t> Counters = multipliedCounters(Model, T);
  if (Counters.empty())
    return;
  if (std::optional<Hang> Found = search(L, {}, false).findOverflow()) {
    explain(L, Result).witness(*Found);
    explain(L, Result).cause(*Found);
    if (Model.symbol(T.State[Counters.front()]).Bits > 32)
      Result.Excuse = Contract::ExtremeValue;
  }
}

Precondition Judge::Impl::addPrecondition(const Loop &L, const Hang &Found,
                                          LoopResult &Result) {
  TimeTraceScope Phase("ANT precondition");
  Transition T = Facts.transition(L, Scope::Whole), Returning = returning(T);
  Solver S(Facts.Solvers, budget::Precondition, Solver::Method::SearchOnly);
  Precondition Condition;
  Term Distance = rangeDistance(Model, T);
  if (!Distance.isNull() && abs(T.change(Distance).value()) != 1) {
    // C orders two pointers only within one array, where they are whole
    // elements apart.
    Condition.Cases.push_back(ge(T.at(T.Entry)(Distance), 0));
    Condition.Exact = neverExits(S, Returning, !Condition.Cases.front());
  } else {
    Condition =
        findPrecondition(S, Facts.Solvers, T, Returning, Found.Observed);
  }
  S.work() = budget::Precondition / 2;
  explain(L, Result).precondition(S, Condition, T.Context);
  return Condition;
}

void Judge::Impl::reportHang(const Loop &L, const Hang &Found, Contract Excuse,
                             LoopResult &Result) {
  Result.Outcome = Verdict::MayDiverge;
  Result.Excuse = Excuse;
  Result.OnlyWaits = onlyWaits(L);
  explain(L, Result).witness(Found);
  explain(L, Result).cause(Found);
  Precondition Condition = addPrecondition(L, Found, Result);
  if (Excuse != Contract::None)
    return;

  Term Entered = Model.entersBody(L);
  Transition T = returning(Facts.transition(L, Scope::Whole, {Entered}));
  Entered = T.anotherAt(T.Entry)(Entered);
  Solver S(Facts.Solvers, budget::Invariant, Solver::Method::SearchOnly);
  std::vector<Term> Parts = T.Entry;
  append_range(Parts, T.Next);
  Parts.push_back(T.Continues);
  bool IsOnlyRun =
      all_of(symbolsOf(Parts), [&](Term X) { return T.isState(X); });
  if (IsOnlyRun ||
      (Condition.Exact &&
       S.refutes(T.Context && Entered && Terms.any(Condition.Cases))) ||
      neverExits(S, T, Entered))
    Result.Outcome = Verdict::Diverges;
}

/// Whether the loop is a range that a caller can make valid.
bool Judge::Impl::mayBeEnteredInRange(const Loop &L) {
  Transition T = Facts.slice(L, {}, true);
  Term Distance = rangeDistance(Model, T);
  if (Distance.isNull())
    return false;
  Term Context = Model.ideal(Facts.transition(L, Scope::Local).Context);
  Solver S(Facts.Solvers, budget::Invariant, Solver::Method::SearchOnly);
  return !S.refutes(Context && ge(T.at(T.Entry)(Distance), 1));
}

/// Whether the hang needs a table to lead the loop in a circle: the next index
/// is read from it, or an index that wraps finds no free slot in it.
static bool followsTable(const Transition &T) {
  auto IsLookup = [&](Term Part) {
    return Part.op() == Op::Apply && T.hasState(Part);
  };
  for (size_t I = 0; I < T.State.size(); ++I) {
    bool Chases = false;
    visit({T.Next[I]}, [&](Term Part) {
      Chases = Chases || IsLookup(Part);
      return !Part.isFormula() && Part.op() != Op::Apply;
    });
    if (Chases && !is_contained(leavesOf({T.Next[I]}), T.State[I]))
      return true;
  }
  bool Masks = any_of(T.Next, [](Term Next) {
    return any_of(LinearForm(Next).Summands, [](const auto &Summand) {
      Term Atom = Summand.first;
      return Atom.op() == Op::BitAnd ||
             (Atom.op() == Op::Mod && !Atom.operand(1).isConstant());
    });
  });
  return Masks && any_of(leavesOf({T.Continues}), IsLookup);
}

bool Judge::Impl::findOrdinaryHang(const Loop &L, LoopResult &Result) {
  TimeTraceScope Phase("ANT witness");
  Contract Excuse = mayBeEnteredInRange(L) ? Contract::Range
                    : followsTable(Facts.slice(L, {}, true))
                        ? Contract::TableShape
                        : Contract::None;
  if (Excuse != Contract::None && Wanted == Effort::LikelyHangs)
    return false;
  std::optional<Hang> Found = search(L, {}, true).findHang();
  if (Found)
    reportHang(L, *Found, Excuse, Result);
  return Found.has_value();
}

bool Judge::Impl::findExcusedHang(const Loop &L, LoopResult &Result) {
  TimeTraceScope Phase("ANT witness");
  std::optional<Hang> Found =
      search(L, {/*CallResults=*/true}, false).findHang();
  if (!Found)
    return false;
  bool Chooses = any_of(Found->Needed.Symbols, [&](const auto &Input) {
    return Model.variesIn(Input.first, L);
  });
  reportHang(L, *Found,
             Chooses                  ? Contract::ChosenResults
             : mayBeEnteredInRange(L) ? Contract::Range
                                      : Contract::ExtremeValue,
             Result);
  return true;
}

Obstacle Judge::Impl::findObstacle(const Loop &L) {
  Transition T = Facts.slice(L, {}, true);
  Obstacle First = OutOfBudget || sizeOf(T) > budget::LoopSize
                       ? Obstacle::Budget
                       : Obstacle::NoArgument;
  auto Note = [&](Term Part) {
    const Symbol &Info = Model.symbol(Part);
    bool Inside = Info.Block && L.contains(Info.Block);
    if (Info.Kind == Origin::Unknown && Part.isSymbol() &&
        (Inside || Info.Why == Obstacle::LinkedStructure ||
         Info.Why == Obstacle::Table))
      First = std::min(First, Info.Why);
    else if (Info.Kind == Origin::CallResult && Inside)
      First = std::min(First, Obstacle::OpaqueResult);
    else if (Part.op() == Op::Mul || Part.op() == Op::BitAnd ||
             ((Part.op() == Op::Div || Part.op() == Op::Mod) &&
              !Part.operand(1).isConstant()))
      First = std::min(First, Obstacle::NonLinear);
    return true;
  };
  for (const Transition &View : {T, Facts.slice(L)}) {
    visit(View.Next, Note);
    visit({View.Continues}, Note);
  }
  return First;
}

void Judge::Impl::decide(const Loop &L, LoopResult &Result) {
  OutOfBudget = false;
  bool WantsProof =
      Wanted != Effort::LikelyHangs ||
      !multipliedCounters(Model, Facts.slice(L, {}, true)).empty();
  std::optional<Proof> Evidence = WantsProof ? proveCheaply(L) : std::nullopt;
  if (!Evidence && findOrdinaryHang(L, Result))
    return;
  if (!WantsProof)
    return giveUp(Result, Obstacle::NotAsked);
  if (Evidence || (Evidence = proveThoroughly(L)))
    return reportProof(L, *Evidence, Result);
  if (Wanted != Effort::LikelyHangs && findExcusedHang(L, Result))
    return;
  if (Wanted != Effort::Proofs)
    return giveUp(Result, Obstacle::NotAsked);

  std::optional<Hang> Detached =
      search(L, {false, /*EntryState=*/true}, true).findHang();
  giveUp(Result, Detached ? Obstacle::UnmodelledWay : findObstacle(L));
  if (Detached)
    addPrecondition(L, *Detached, Result);
}

Judge::Judge(Program &Code, Function &F, SolverContext &Solvers,
             const AnalysisOptions &Options)
    : Self(std::make_unique<Impl>(Code, F, Solvers, Options.Wanted)) {}

Judge::~Judge() = default;

void Judge::decide(const Loop &L, LoopResult &Result) {
  Self->decide(L, Result);
}

void Judge::describeModel(const Loop &L, LoopResult &Result) {
  Self->explain(L, Result).model(Self->Facts.slice(L), Self->Facts.Solvers);
}

} // namespace ant
