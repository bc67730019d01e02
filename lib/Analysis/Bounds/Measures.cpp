//===- Measures.cpp - How many iterations a model allows ------------------===//

#include "Bounds/Measures.h"

#include "IR/LoopTests.h"
#include "IR/PreparedModule.h"
#include "IR/Recursion.h"
#include "ant/Analysis/Bounds.h"

#include "llvm/IR/PatternMatch.h"

using namespace llvm;

namespace ant {

static constexpr int64_t BuildWork = 60'000, DeepWork = 400'000;

Integer iterationsOf(const Measure &M, const Integer &Value,
                     const Integer &Rate) {
  Integer Count = M.Extra;
  if (M.Counts == Measure::Steps)
    return Count + ceilDiv(std::max(Value, Integer(0)), Rate);
  for (Integer Left = Value; Left > 0; Left = floorDiv(Left, Rate))
    Count += 1;
  return Count;
}

namespace {

class Measurer {
public:
  Measurer(LoopFacts &Facts, const Loop &L, ArrayRef<Term> Ranks)
      : Facts(Facts), Model(Facts.Model), Terms(Model.Terms), L(L),
        Ranks(Ranks), S(Facts.Solvers, Model.Code.IsDeep ? DeepWork : BuildWork,
                        Solver::Method::SearchOnly),
        T(Facts.slice(L)), Enters(Terms.truth(true)) {
    if (!isStandIn(Model.F) && bodyTestOf(L, Model.Dominators))
      Enters = Model.entersBody(L);
  }
  LoopBound run();

private:
  bool isFound() const { return Found.Most || !Found.Measures.empty(); }
  bool isGood() const {
    return Found.Most && Found.Most->bits() <= TellingBits;
  }
  void addNumber(const Integer &Count) {
    if (Count.bits() <= 65 && (!Found.Most || Count < *Found.Most))
      Found.Most = Count;
  }
  std::optional<Integer> greatest(Term Value, Term Premise);
  std::optional<Integer> least(Term Value, Term Premise) {
    std::optional<Integer> Most = greatest(-Value, Premise);
    return Most ? std::optional(-*Most) : Most;
  }
  std::optional<unsigned> extraFor(Term Needed);
  void add(Measure M, bool IsWorthText = true);
  void addNumberOf(const Measure &M);

  void search(Term Invariant);
  std::vector<Term> guesses();
  bool tryFalling(Term Value, bool IsGuard);
  bool tryDoubling(Term Guard);
  bool tryParabola(Term Guard);
  void tryBits(size_t Index);
  void tryText();
  void tryTuple();
  void runOnNumbers();
  void tryFewRounds();

  LoopFacts &Facts;
  FunctionModel &Model;
  TermContext &Terms;
  const Loop &L;
  ArrayRef<Term> Ranks;
  Solver S;
  Transition T;
  /// When an iteration begins the body.
  Term Enters;
  /// All that is known of such an iteration, and of one that goes on.
  Term InBody, GoingOn;
  LoopBound Found;
  /// With those that no text is made of.
  std::vector<Measure> All;
  /// The guards whose limit is only the end of a type.
  TermSet Guessed;
};

} // namespace

/// A number that \p Value does not exceed. It is the least such only if it is a
/// telling one.
std::optional<Integer> Measurer::greatest(Term Value, Term Premise) {
  std::optional<Integer> Known = Value.range().Hi;
  if (Value.isConstant() || Premise.isTrue())
    return Known;
  auto IsAtMost = [&](const Integer &Limit) {
    return S.proves(Premise, le(Value, Limit));
  };
  Integer High = Integer::powerOfTwo(TellingBits);
  if (Known && *Known <= High)
    High = *Known;
  else if (!IsAtMost(High))
    return Known;
  // Most are small, so the search goes outwards from zero.
  bool IsPositive = High > 0 && !IsAtMost(0);
  Integer Low = 0;
  if (IsPositive) {
    for (Integer Next = 4; Next < High; Next *= 4)
      (IsAtMost(Next) ? High : Low) = Next;
  } else {
    High = std::min(High, Integer(0));
    for (Low = High - 1; Low.bits() <= TellingBits && IsAtMost(Low); Low *= 2)
      High = Low;
  }
  while (High - Low > 1 && !S.isExhausted()) {
    Integer Middle = floorDiv(Low + High, 2);
    (IsAtMost(Middle) ? High : Low) = Middle;
  }
  return High;
}

/// The iterations in which \p Needed may fail.
std::optional<unsigned> Measurer::extraFor(Term Needed) {
  if (S.proves(InBody, Needed))
    return 0;
  return S.proves(GoingOn, Needed) ? std::optional(1U) : std::nullopt;
}

void Measurer::addNumberOf(const Measure &M) {
  if (M.Counts == Measure::Length)
    return;
  // Until something overflows, each variable lies within its type.
  Rewriter Typed([&](Term Part) {
    return Part.op() == Op::Variable && !Part.range().isBounded() &&
                   Model.symbol(Part).mayGrow()
               ? Terms.variable(
                     Model.symbol(Part).typeRange().meet(Part.range()))
           : Part.op() == Op::Apply ? Part
                                    : Term();
  });
  std::optional<Integer> Value = greatest(Typed(M.Value), Typed(T.Context));
  std::optional<Integer> Rate = least(M.Rate, T.Context);
  bool IsDistance = any_of(leavesOf({M.Value}), [&](Term Leaf) {
    return Model.symbol(Leaf).IsPointer;
  });
  if (Value && (!IsDistance || Value->bits() <= TellingBits ||
                M.Counts != Measure::Steps))
    addNumber(iterationsOf(M, *Value, std::max(Rate.value_or(1), Integer(1))));
}

void Measurer::add(Measure M, bool IsWorthText) {
  M.Value = T.at(T.Entry)(M.Value);
  addNumberOf(M);
  All.push_back(M);
  if (IsWorthText)
    Found.Measures.push_back(M);
}

/// Any constant that \p Change divides by may be the base of its digits.
static std::vector<Integer> basesIn(Term Change) {
  std::vector<Integer> Bases;
  visit({Change}, [&](Term Part) {
    if (Part.op() == Op::Div && Part.operand(1).isConstant() &&
        Part.operand(1).value() >= 2)
      Bases.push_back(Part.operand(1).value());
    return Part.op() != Op::Apply;
  });
  if (!Bases.empty())
    Bases.emplace_back(2);
  sort(Bases, std::greater<>());
  Bases.erase(std::unique(Bases.begin(), Bases.end()), Bases.end());
  if (Bases.size() > 3)
    Bases.erase(Bases.begin() + 2, Bases.end() - 1);
  return Bases;
}

/// A guard is 1 where it only just holds. Other values need their floor found.
bool Measurer::tryFalling(Term Value, bool IsGuard) {
  Term Change = T.change(Value);
  if (Change.range().atLeast(0) || !S.proves(GoingOn, le(Change, -1)))
    return false;
  std::optional<Integer> Floor =
      IsGuard && S.proves(GoingOn, ge(Value, 1)) ? 1 : least(Value, GoingOn);
  if (!Floor)
    return false;
  Term Above = Value - *Floor + 1;
  unsigned Extra = !S.proves(InBody, ge(Above, 1));
  // The floor may be all that keeps it from halving, as in `n > 1`.
  for (const Integer &Base : basesIn(Change))
    for (int64_t Shift : {0, 1, 2})
      if (Term Whole = Above + Shift;
          S.proves(GoingOn, le(Base * (Whole + Change), Whole))) {
        add({Measure::Digits,
             Shift != 0 && Base == 2 ? divide(Whole, 2) : Whole,
             Terms.constant(Base), Extra});
        return true;
      }
  Term Rate = -unwrapped(Change);
  if (!T.isInvariant(Rate) || !S.proves(T.Context, ge(Rate, 1)) ||
      !S.proves(GoingOn, le(Change, -Rate)))
    Rate = Terms.constant(
        std::max(least(-Change, GoingOn).value_or(1), Integer(1)));
  add({Measure::Steps, Above, Rate, Extra},
      Floor->bits() <= TellingBits && !Guessed.count(Value));
  return true;
}

/// `x <= limit`, where x is positive and at least doubles.
bool Measurer::tryDoubling(Term Guard) {
  for (auto [X, First, Next] : zip(T.State, T.Entry, T.Next)) {
    Term Limit = Guard - 1 + X;
    if (T.hasState(Limit) || (Next - X).isConstant() ||
        !S.proves(T.Context, ge(First, 1)))
      continue;
    Integer Base = LinearForm(unwrapped(Next)).coefficient(X);
    std::optional<unsigned> Extra =
        Base >= 2 && S.proves(GoingOn && ge(X, 1), ge(Next, Base * X))
            ? extraFor(ge(Guard, 1))
            : std::nullopt;
    if (!Extra)
      continue;
    add({Measure::Digits, First.isConstant() ? divide(Limit, First) : Limit,
         Terms.constant(Base), *Extra});
    return true;
  }
  return false;
}

/// A guard g whose step d falls is at most g + k*d - k*(k - 1)/2 after k
/// iterations. From k = 2*d + 3 on, that is at most g - k.
bool Measurer::tryParabola(Term Guard) {
  Term Step = T.change(Guard);
  if (T.hasLocals(Step) || !T.hasState(Step) ||
      !S.proves(GoingOn, le(T.change(Step), -1)))
    return false;
  std::optional<unsigned> Extra = extraFor(ge(Guard, 1));
  if (!Extra)
    return false;
  Term Zero = Terms.constant(0);
  add({Measure::Steps,
       ite(ge(Guard, 1), Guard + 2 * ite(ge(Step, 1), Step, Zero) + 2, Zero),
       Terms.constant(1), *Extra});
  return true;
}

/// `x &= x - 1`, and a shift to the left, in a loop that stops at zero.
void Measurer::tryBits(size_t Index) {
  using namespace PatternMatch;
  Term X = T.State[Index];
  const Symbol &Info = Model.symbol(X);
  const auto *Phi = dyn_cast_or_null<PHINode>(Info.Source);
  if (!Phi || Phi->getParent() != L.getHeader() || !Info.Address.isNull() ||
      Info.IsPointer)
    return;
  Value *Next = Phi->getIncomingValueForBlock(L.getLoopLatch());
  auto Own = m_ZExtOrSExtOrSelf(m_Specific(Phi));
  const APInt *Shift = nullptr;
  bool Clears = match(
      Next, m_TruncOrSelf(m_c_And(Own, m_CombineOr(m_Sub(Own, m_One()),
                                                   m_Add(Own, m_AllOnes())))));
  if (!Clears && (!match(Next, m_TruncOrSelf(m_Shl(Own, m_APInt(Shift)))) ||
                  Shift->isZero() || Shift->uge(Info.Bits)))
    return;
  std::optional<unsigned> Extra = extraFor(!eq(X, 0));
  if (!Extra)
    return;
  if (!Clears)
    return addNumber(ceilDiv(Info.Bits, toInteger(*Shift, false)) + *Extra);
  addNumber(Info.Bits + *Extra);
  add({Measure::Ones, viewAs({X, Info.typeRange()}, Info.Bits, false).Value,
       Terms.constant(2), *Extra});
}

/// A byte that is not zero, at an address that rises by one.
void Measurer::tryText() {
  for (Term Leaf : leavesOf({T.Continues}))
    if (Leaf.op() == Op::Apply && Model.symbol(Leaf).Bits == 8 &&
        !T.hasLocals(Leaf) && T.change(Leaf.operand(1)) == Terms.constant(1))
      if (std::optional<unsigned> Extra = extraFor(!eq(Leaf, 0)))
        return add(
            {Measure::Length, Leaf.operand(1), Terms.constant(1), *Extra});
}

/// Ranks that fall in lexicographic order take each tuple of values once.
void Measurer::tryTuple() {
  Term Falls = Terms.truth(false);
  Integer Tuples = 1;
  for (Term Rank : reverse(Ranks)) {
    std::optional<Integer> High = greatest(Rank, GoingOn),
                           Low = least(Rank, GoingOn);
    if (!High || !Low || T.hasLocals(Rank))
      return;
    Tuples *= std::max(*High - *Low + 1, Integer(1));
    Falls = le(T.change(Rank), -1) || (eq(T.change(Rank), 0) && Falls);
  }
  if (Ranks.size() > 1 && S.proves(GoingOn, Falls))
    addNumber(Tuples + 1);
}

/// Follows the variables that start as constants.
void Measurer::runOnNumbers() {
  if (sizeOf({T.Continues}) + sizeOf(T.Next) > 200)
    return;
  std::vector<Term> Values = T.Entry;
  for (int64_t Count = 0; Count < 300 && (!Found.Most || Count < *Found.Most);
       ++Count) {
    for (auto [Value, X] : zip(Values, T.State))
      if (!Value.isConstant() || Value.value().bits() > 200)
        Value = X;
    Rewriter Now = T.at(Values);
    if (Now(T.Continues).isFalse())
      return addNumber(Count + !Now(Enters).isFalse());
    // Only a test on numbers alone can come out false.
    if (none_of(conjuncts(T.Continues),
                [&](Term Part) { return Now(Part).isTrue(); }))
      return;
    Values = Now(T.Next);
  }
}

/// An affine loop that rotates or alternates leaves soon, from any state.
void Measurer::tryFewRounds() {
  if (!T.Locals.empty() || sizeOf(T.parts()) > 60)
    return;
  for (unsigned Count = 2; Count <= 8 && !S.isExhausted(); ++Count) {
    Transition Longer = T.repeated(Count);
    if (S.refutes(T.Context && T.at(T.Entry)(Longer.Continues)))
      return addNumber(Count - (Enters == T.Continues));
  }
}

/// The guards, each of which is at least 1 in an iteration that goes on.
std::vector<Term> Measurer::guesses() {
  std::vector<Term> Guards;
  for (Term Guard : T.guards()) {
    // A limit that changes is at most what its type allows.
    Term Own = T.hasLocals(Guard) ? T.statePart(Guard) : Guard;
    if (std::optional<Integer> Rest = (Guard - Own).range().Hi) {
      Guards.push_back(Own + *Rest + 1);
      if (Own != Guard)
        Guessed.insert(Guards.back());
    }
  }
  for (Term Part : conjuncts(T.Continues)) {
    if (Part.op() != Op::Not || Part.operand(0).op() != Op::Eq ||
        T.hasLocals(Part) || !T.hasState(Part))
      continue;
    Term Gap = Part.operand(0).operand(0) - Part.operand(0).value();
    if (any_of(leavesOf({Gap}), [&](Term Leaf) {
          return Leaf.op() == Op::Apply && T.hasState(Leaf);
        }))
      continue;
    Guards.insert(Guards.end(), {Gap, -Gap, ite(ge(Gap, 0), Gap, -Gap)});
    for (Term X : symbolsOf({Gap}))
      if (std::optional<Integer> Period = periodOf(X); Period && T.isState(X))
        Guards.insert(Guards.end(), {modulo(unwrapped(Gap), *Period),
                                     modulo(-unwrapped(Gap), *Period)});
  }
  removeRepeats(Guards);
  return Guards;
}

void Measurer::search(Term Invariant) {
  constexpr size_t MostMeasures = 3;
  InBody = T.Context && Invariant && Enters;
  GoingOn = T.Context && Invariant && T.relation();
  if (S.refutes(GoingOn))
    return addNumber(S.refutes(InBody) ? 0 : 1);
  for (size_t Index = 0; Index < T.State.size(); ++Index)
    tryBits(Index);
  std::vector<Term> Guards = guesses();
  for (Term Guard : Guards)
    if (All.size() < MostMeasures && !S.isExhausted() && !tryDoubling(Guard) &&
        (Guard.op() != Op::Ite || !isFound()) &&
        (Guard.op() != Op::Mod || !isFound()))
      tryFalling(Guard, /*IsGuard=*/true);
  if (!isGood())
    tryText();
  if (isFound())
    return;
  // As in a merge, each iteration may move another of several cursors.
  Term Sum = Terms.constant(1);
  for (Term Guard : T.guards())
    if (!T.hasLocals(Guard))
      Sum = Sum + Guard;
  if (tryFalling(Sum, /*IsGuard=*/true) ||
      any_of(Guards, [&](Term Guard) { return tryParabola(Guard); }))
    return;
  std::vector<Term> Others(Ranks.begin(), Ranks.end());
  Sum = Terms.constant(0);
  for (Term Rank : Ranks)
    Others.push_back(Sum = Sum + Rank);
  for (Term Comparison : T.comparisons())
    if (Term Gap = Comparison.operand(0); Others.size() < 12 && T.hasState(Gap))
      Others.insert(Others.end(), {Gap, -Gap});
  removeRepeats(Others);
  if (none_of(Others, [&](Term Other) {
        return !T.hasLocals(Other) && tryFalling(Other, /*IsGuard=*/false);
      }))
    tryTuple();
}

LoopBound Measurer::run() {
  if (T.isTooLarge())
    return {};
  search(Terms.truth(true));
  if (All.empty() || !isGood())
    runOnNumbers();
  bool IsSettled = !All.empty() && All.front().Value.isConstant();
  // The surroundings cost more than all else, and seldom give a measure.
  if (!IsSettled &&
      (Model.Code.IsDeep || (!isFound() && !T.guards().empty()))) {
    Facts.renewBudget(budget::Prefilter);
    T = Facts.transition(L, Model.Code.IsDeep ? Scope::Whole : Scope::Local);
    S.renew(Model.Code.IsDeep ? DeepWork : BuildWork);
    for (const Measure &M : All)
      addNumberOf(M);
    if (Found.Measures.empty() && !T.isTooLarge())
      search(Facts.invariant(T));
  } else if (!IsSettled && !All.empty()) {
    T.Context = Facts.conditionsOn(L, All.front().Value);
    addNumberOf(All.front());
  }
  if (!isFound())
    tryFewRounds();
  Found.Context = T.Context;
  return std::move(Found);
}

LoopBound measureLoop(LoopFacts &Facts, const Loop &L, ArrayRef<Term> Ranks) {
  return Measurer(Facts, L, Ranks).run();
}

} // namespace ant
