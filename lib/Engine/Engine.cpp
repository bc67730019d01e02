//===- Engine.cpp - Exact termination of affine loops ---------------------===//

#include "ant/Engine/Engine.h"
#include "AntPrinter.h"
#include "Explain.h"
#include "Orbit.h"
#include "Precondition.h"
#include "Witness.h"
#include "ant/Algebra/ThreadCaches.h"
#include "ant/Logic/Solver.h"

namespace ant {

using namespace engine;

namespace {
/// A result that is computed once, and may be missing.
template <typename T> class Lazy {
public:
  template <typename Function> T *get(Function Compute) {
    if (!std::exchange(Computed, true))
      if (std::optional<T> Result = Compute())
        Value.emplace(std::move(*Result));
    return Value ? &*Value : nullptr;
  }

private:
  bool Computed = false;
  std::optional<T> Value;
};
} // namespace

/// Each stage has a budget of its own, so that none can starve another. A
/// spectrum is paid for by the first stage that needs it.
class Engine::Impl {
public:
  Impl(AffineLoop Given, const EngineOptions &Options)
      : Loop(std::move(Given)), Options(Options), Problem(Loop.validate()) {
    if (!Problem)
      Core.emplace(System::ofGuards(Loop));
  }

  const Decision &decide();
  Formula integerQuery();
  const Region &outer();
  const Region &inner();
  AntDescription describe(bool Smtlib);
  std::string explain();

  /// Whether the point queries can be asked about \p Point.
  bool admits(const RationalVector &Point) const {
    return Core && !Loop.validate(Point);
  }
  Orbit orbit(System &Of, const RationalVector &Point, Budget &Work) const {
    return {Of, Of.project(Point), Options.MaxPeriod, Work};
  }

  AffineLoop Loop;
  EngineOptions Options;
  std::optional<std::string> Problem;
  std::optional<System> Core, Whole;
  std::optional<Region> Precondition;

private:
  bool overReals() const { return Loop.Over == Domain::Real; }
  Expansion *draft();
  const Expansion *expansion();
  const Descent *descent(bool OverReals);
  const AntSet *antSet(bool OverReals);
  const std::vector<Ladder> *ladders();
  FormulaSolver::Backup backup(bool MayUseZ3) {
    return {Options.Solvers ? Options.Solvers : &OwnSolvers, Options.SolverWork,
            MayUseZ3};
  }
  /// For what refines an answer. Only the verdict itself is worth starting Z3.
  FormulaSolver solver(Budget &Work) {
    return {Core->size() - 1, isDiscrete(Loop.Over), Work, backup(false)};
  }

  bool endsWithoutPeriod();
  bool firstGuardsSuffice();
  Decision search();
  Decision diverging(std::vector<RealAlgebraic> Point);
  bool isBlocked(const Expansion &E, const std::optional<Descent> &D);
  Formula widen(const Formula &Set) const;
  Formula present(const Formula &Set);
  std::vector<std::string> coreNames() const;

  SolverContext OwnSolvers;
  Lazy<Expansion> Draft;
  std::optional<bool> Finished;
  /// Over the rationals, and over the reals.
  Lazy<Descent> Descents[2];
  Lazy<AntSet> Sets[2];
  Lazy<std::vector<Ladder>> Ladders;
  std::optional<Decision> Decided;
  /// The integer query, unless descent() still holds what it is made from.
  std::optional<Formula> Query;
  std::optional<Region> Outer, Inner;
};

Expansion *Engine::Impl::draft() {
  return Draft.get([&] {
    Budget Work(Options.Work / 2);
    return Core ? Expansion::draft(*Core, Core->guards().size(), Work)
                : std::nullopt;
  });
}

const Expansion *Engine::Impl::expansion() {
  if (!Finished) {
    Budget Work(Options.Work);
    Finished = draft() && draft()->finish(*Core, Options.MaxPeriod, Work);
  }
  return *Finished ? draft() : nullptr;
}

const Descent *Engine::Impl::descent(bool OverReals) {
  return Descents[OverReals].get([&] {
    Budget Work(Options.Work);
    return expansion() ? Descent::of(*expansion(), OverReals, Work)
                       : std::nullopt;
  });
}

const AntSet *Engine::Impl::antSet(bool OverReals) {
  return Sets[OverReals].get([&]() -> std::optional<AntSet> {
    const Descent *D = descent(OverReals);
    if (!D || D->Blocked)
      return std::nullopt;
    Budget Work(Options.Work / 2);
    AntSet Set(*expansion(), *D, OverReals, Work);
    return Work.exhausted() ? std::nullopt : std::optional(std::move(Set));
  });
}

const std::vector<Ladder> *Engine::Impl::ladders() {
  return Ladders.get([&] {
    Budget Work(Options.Work / 2);
    const AntSet *Set = antSet(overReals());
    return Set ? Set->ladders(Work) : std::nullopt;
  });
}

std::vector<std::string> Engine::Impl::coreNames() const {
  std::vector<std::string> All = Loop.names(), Names;
  Names.reserve(Core->variables().size());
  for (size_t Index : Core->variables())
    Names.push_back(std::move(All[Index]));
  return Names;
}

/// The witness has been certified in the System. This runs a step of the loop
/// as it was given, in case that translation is at fault.
static bool startsWell(const AffineLoop &Loop,
                       const std::vector<RealAlgebraic> &Witness) {
  RationalVector Point;
  for (const RealAlgebraic &X : Witness) {
    if (!X.rational())
      return Loop.Over == Domain::Real;
    Point.push_back(*X.rational());
  }
  return !Loop.validate(Point) && Loop.guardHolds(Point) &&
         Loop.guardHolds(Loop.step(Point));
}

Decision Engine::Impl::diverging(std::vector<RealAlgebraic> Point) {
  std::vector<RealAlgebraic> Witness(Loop.size());
  for (size_t I = 0; I < Point.size(); ++I)
    Witness[Core->variables()[I]] = std::move(Point[I]);
  if (!startsWell(Loop, Witness))
    return {Verdict::Unknown, "internal error: a witness failed its check", {}};
  Budget Work(Options.Work / 8);
  FormulaSolver Solver = solver(Work);
  return {isGuardClosed(*Core, Solver) ? Verdict::Diverges
                                       : Verdict::MayDiverge,
          "", std::move(Witness)};
}

/// For a descent that is not kept.
bool Engine::Impl::isBlocked(const Expansion &E,
                             const std::optional<Descent> &D) {
  if (D && D->Blocked && isDiscrete(Loop.Over))
    Query = D->remainder(E);
  return D && D->Blocked;
}

/// Whether ANT is shown empty before a period is unrolled. Only where moduli
/// are cheap to compare is that worth a try.
bool Engine::Impl::endsWithoutPeriod() {
  Expansion *E = Finished ? nullptr : draft();
  if (!E || E->Spec->eigenvalues().size() > E->Spec->factors().size() ||
      !E->needsPeriod())
    return false;
  Budget Work(Options.Work / 16);
  return E->order(Work) && isBlocked(*E, Descent::of(*E, overReals(), Work));
}

/// Whether a few of the guards end the loop by themselves.
bool Engine::Impl::firstGuardsSuffice() {
  Budget Work(Options.Work / 2);
  for (size_t Count = 1; Count < Core->guards().size(); Count *= 4) {
    auto Part = Expansion::draft(*Core, Count, Work);
    if (!Part || !Part->finish(*Core, Options.MaxPeriod, Work))
      return false;
    if (isBlocked(*Part, Descent::of(*Part, overReals(), Work)))
      return true;
  }
  return false;
}

Decision Engine::Impl::search() {
  auto Unknown = [](std::string Reason) {
    return Decision{Verdict::Unknown, std::move(Reason), {}};
  };
  if (Problem)
    return Unknown(*Problem);
  bool Ends = endsWithoutPeriod();
  const Descent *D = Ends ? nullptr : descent(overReals());
  if (Ends || (D ? D->Blocked : firstGuardsSuffice()))
    return {Verdict::Terminates,
            std::string("ANT is empty: ") +
                (Core->guards().size() == 1 ? "the" : "some") +
                " guard fails again and again on every orbit",
            {}};
  if (!D)
    return Unknown(expansion()
                       ? "deciding whether ANT is empty is past the work budget"
                       : "the closed forms of the guards are past the work "
                         "budget");

  Budget Work(Options.Work);
  WitnessSearch Found;
  if (const AntSet *Set = antSet(false)) {
    Budget Share(Work, overReals() ? 2 : 1);
    Found = findRationalWitness(*Core, *expansion(), *descent(false), *Set,
                                backup(true), Options.MaxPeriod, Share);
  }
  if (!Found.Point && overReals())
    Found = findRealWitness(*Core, *expansion(), *D, Work);
  if (Found.Point)
    return diverging(std::move(*Found.Point));
  Query = std::move(Found.NoIntegerPoint);
  if (Query)
    return {Verdict::Terminates,
            "ANT has rational points, but no integer point",
            {}};
  return Unknown("ANT has rational or real points, but finding and checking a "
                 "witness is past the work budget");
}

const Decision &Engine::Impl::decide() {
  if (!Decided)
    Decided = search();
  return *Decided;
}

Formula Engine::Impl::integerQuery() {
  if (decide().Outcome != Verdict::Terminates || !isDiscrete(Loop.Over))
    return Formula(true);
  return widen(Query ? *Query : descent(false)->remainder(*expansion()));
}

/// States a set of the system in the loop's variables.
Formula Engine::Impl::widen(const Formula &Set) const {
  return Set.map([&](const LinearAtom &Atom) {
    LinearAtom Wide{IntegerVector(Loop.size()), Atom.Constant, Atom.Rel};
    for (size_t I = 0; I < Atom.Coefficients.size(); ++I)
      Wide.Coefficients[Core->variables()[I]] = Atom.Coefficients[I];
    return Formula(std::move(Wide));
  });
}

Formula Engine::Impl::present(const Formula &Set) {
  Budget Work(Options.Work / 4);
  return widen(solver(Work).simplify(Set, Core->context()));
}

const Region &Engine::Impl::outer() {
  if (Outer)
    return *Outer;
  Verdict Outcome = decide().Outcome;
  if (Problem || Outcome == Verdict::Terminates)
    return Outer.emplace(Region{Formula(Problem.has_value()), !Problem});
  if (Outcome == Verdict::Diverges)
    return Outer.emplace(Region{present(firstSteps(*Core, 1)), true});

  const std::vector<Ladder> None, &Known = ladders() ? *ladders() : None;
  size_t Depth =
      Options.MaxDepth + (expansion() ? expansion()->Spec->nilpotentSize() : 0);
  Budget Glance(Options.Work / 16), Work(Options.Work / 4);
  FormulaSolver Quick(Core->size() - 1, isDiscrete(Loop.Over), Glance, {});
  FormulaSolver Solver = solver(Work);
  if (!exitsLate(*Core, Known, Depth, Quick, Glance))
    if (auto Closed = findClosedSet(*Core, Known, Depth, Solver, Work))
      return Outer.emplace(Region{present(*Closed), true});
  return Outer.emplace(Region{
      present(findOuterBound(*Core, Known, Options.MaxBoundLength)), false});
}

const Region &Engine::Impl::inner() {
  if (outer().Exact)
    return outer();
  if (!Inner)
    Inner = {ladders()
                 ? present(Formula::all({firstSteps(*Core, Options.MaxDepth),
                                         boundOf(*ladders(), Bound::Inner)}))
                 : Formula(false),
             false};
  return *Inner;
}

AntDescription Engine::Impl::describe(bool Smtlib) {
  if (Problem)
    return {};
  AntNotation How{coreNames(), isDiscrete(Loop.Over), Smtlib};
  AntDescription Result;
  if (decide().Outcome == Verdict::Terminates) {
    Result = {printSet(Formula(false), How), true, {}};
  } else if (!ladders()) {
    return {};
  } else if (constexpr size_t MaxAtoms = 12;
             isLinear(*ladders()) && rungCount(*ladders()) <= MaxAtoms) {
    Budget Work(Options.Work / 16);
    Formula Set = solver(Work).simplify(boundOf(*ladders(), Bound::Readable),
                                        Core->context());
    Result = {printSet(Set, How), true, {}};
  } else {
    Result = printLadders(*ladders(), How);
  }
  if (!Smtlib)
    return Result;
  std::string Declarations;
  for (const std::string &Name : Loop.names()) {
    Declarations += "(declare-const " + smtlibSymbol(Name) +
                    (How.Integers ? " Int)\n" : " Real)\n");
    if (Loop.Over == Domain::Nat)
      Declarations += "(assert (>= " + smtlibSymbol(Name) + " 0))\n";
  }
  for (std::string *Script : {&Result.Set, &Result.Inner})
    if (!Script->empty())
      Script->insert(0, Declarations);
  return Result;
}

std::string Engine::Impl::explain() {
  if (Problem)
    return *Problem + "\n";
  Budget Work(Options.Work / 2);
  return explainMatrices(Loop) +
         (expansion() ? explainExpansion(*Core, *expansion(), coreNames(), Work)
                      : decide().Reason + "\n");
}

Engine::Engine(AffineLoop Loop, const EngineOptions &Options)
    : Self(std::make_unique<Impl>(std::move(Loop), Options)) {
  freeCachesWithThread();
}
Engine::Engine(Engine &&) noexcept = default;
Engine &Engine::operator=(Engine &&) noexcept = default;
Engine::~Engine() = default;

const AffineLoop &Engine::loop() const { return Self->Loop; }
const Decision &Engine::decide() { return Self->decide(); }
Formula Engine::integerQuery() { return Self->integerQuery(); }
const Region &Engine::outer() { return Self->outer(); }
const Region &Engine::inner() { return Self->inner(); }
AntDescription Engine::antText() { return Self->describe(false); }
AntDescription Engine::antSmtlib() { return Self->describe(true); }
std::string Engine::explain() { return Self->explain(); }

const Region &Engine::precondition() {
  if (!Self->Precondition)
    Self->Precondition = {
        spellOutEqualities(!outer().Set, isDiscrete(loop().Over)),
        outer().Exact};
  return *Self->Precondition;
}

std::optional<bool> Engine::inAnt(const RationalVector &Point) {
  Budget Work(Self->Options.Work);
  return Self->admits(Point) ? Self->orbit(*Self->Core, Point, Work).inAnt()
                             : std::nullopt;
}

Fate Engine::fate(const RationalVector &Point) {
  Budget Work(Self->Options.Work);
  return Self->admits(Point) ? Self->orbit(*Self->Core, Point, Work).fate()
                             : Fate();
}

std::optional<bool> Engine::isUnbounded(const RationalVector &Point) {
  if (!Self->admits(Point))
    return std::nullopt;
  if (!Self->Whole)
    Self->Whole.emplace(System::ofVariables(Self->Loop));
  Budget Work(Self->Options.Work);
  return Self->orbit(*Self->Whole, Point, Work).isUnbounded();
}

} // namespace ant
