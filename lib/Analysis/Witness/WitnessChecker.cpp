//===- WitnessChecker.cpp - Running the model on numbers ------------------===//

#include "Witness/WitnessChecker.h"

#include "Support/Budgets.h"

#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;

namespace ant {

/// One attempt with one set of inputs.
class WitnessChecker::Run {
public:
  Run(WitnessChecker &Owner, Solver &S, const Inputs &Given,
      const Arrival *Wanted)
      : Owner(Owner), Model(Owner.Facts.Model), S(S), Given(Given),
        Wanted(Wanted), Destination(Wanted ? Wanted->Call->getParent()
                                           : Owner.Target->getHeader()) {}

  std::optional<WitnessRun> find();

  Evaluator::Value input(Term Symbol);
  Evaluator::Value cell(Term Function, const Integer &Address);
  std::unique_ptr<Frame> enter(Frame &Parent, const Loop &L);
  std::unique_ptr<Frame> finish(Frame &Parent, const Loop &L);
  /// Asks for another run, in which \p L has \p Variable in its state.
  void widen(const Loop &L, Term Variable);

  WitnessChecker &Owner;
  FunctionModel &Model;
  Solver &S;
  /// While set, nothing new is read or run.
  bool Peeking = false;
  bool MustRepeat = false;

private:
  Term pathConditionOf(const Loop *Within, const BasicBlock *Block);
  Integer newObject();
  const BasicBlock *nextStop(const Frame &In) const;
  bool loopsEnd(Frame &In, const BasicBlock *Before);
  bool overflows(Frame &In, const BasicBlock *Before);
  std::optional<WitnessRun> search(Frame &In);
  std::optional<WitnessRun> follow(Frame &In);
  std::optional<WitnessRun> arrive(Frame &In);
  bool isRecurrent(Frame &In, WitnessRun &Found);
  Term tableAt(Term Function, Term Address, WitnessRun &Found);
  bool checkOverflow(Frame &In, WitnessRun &Found);
  bool cellsHaveObjects() const;
  bool isPossible(Frame &In, WitnessRun &Found);

  const Inputs &Given;
  /// Null if the run is to hang.
  const Arrival *Wanted;
  const BasicBlock *Destination;
  Inputs Read;
  int64_t Objects = 1000;
  unsigned Depth = 0;
};

/// One iteration of a loop, or the function around all loops.
class WitnessChecker::Frame final : public Evaluator {
public:
  Frame(Run &R, Frame *Parent, const Loop *L) : R(R), Parent(Parent), L(L) {}
  ~Frame() override { charge(); }

  State nextState() {
    State Values;
    for (Term Next : Slice->Next) {
      Values.push_back(evaluate(Next));
      if (Values.back() && Values.back()->bits() > 2000)
        Values.back().reset();
    }
    return Values;
  }
  void moveTo(State Values) {
    Current = std::move(Values);
    Finished.clear();
    clear();
    charge();
  }
  /// The last iteration of a loop directly inside this one, or null.
  Frame *after(const Loop &Child) {
    auto Known = Finished.find(&Child);
    if (Known == Finished.end() && !R.Peeking)
      Known = Finished.emplace(&Child, R.finish(*this, Child)).first;
    return Known == Finished.end() ? nullptr : Known->second.get();
  }

  Run &R;
  Frame *Parent;
  const Loop *L;
  std::shared_ptr<const Transition> Slice;
  State Current;

private:
  void charge() {
    R.S.work() -= 3 * static_cast<int64_t>(work() - Charged) + 10;
    Charged = work();
  }

  Value stateOf(const Loop &Owner, Term Variable) {
    if (&Owner == L) {
      auto Position = find(Slice->State, Variable);
      if (Position != Slice->State.end())
        return Current[Position - Slice->State.begin()];
      R.widen(Owner, Variable);
      return std::nullopt;
    }
    if (L && !L->contains(&Owner))
      return Parent->stateOf(Owner, Variable);
    const Loop *Child = &Owner;
    while (Child->getParentLoop() != L)
      Child = Child->getParentLoop();
    Frame *Last = after(*Child);
    return Last ? Last->stateOf(Owner, Variable) : std::nullopt;
  }

  Value symbol(Term Symbol) override {
    if (R.Owner.Free.allows(R.Model, R.Owner.Target, Symbol))
      return R.input(Symbol);
    const Loop *Owner = R.Model.ownerOf(Symbol);
    return Owner ? stateOf(*Owner, Symbol) : std::nullopt;
  }

  Value apply(Term Application) override {
    if (!R.Owner.Free.allows(R.Model, R.Owner.Target, Application))
      return std::nullopt;
    Value Address = evaluate(Application.operand(1));
    return Address ? R.cell(Application.operand(0), *Address) : std::nullopt;
  }

  std::map<const Loop *, std::unique_ptr<Frame>> Finished;
  uint64_t Charged = 0;
};

Integer WitnessChecker::Run::newObject() { return objectSpacing() * ++Objects; }

Evaluator::Value WitnessChecker::Run::input(Term Symbol) {
  if (auto Known = Read.Symbols.find(Symbol); Known != Read.Symbols.end())
    return Known->second;
  if (Peeking)
    return std::nullopt;
  auto Chosen = Given.Symbols.find(Symbol);
  return Read.Symbols[Symbol] = Chosen != Given.Symbols.end() ? Chosen->second
                                : Model.symbol(Symbol).IsPointer
                                    ? newObject()
                                    : Symbol.range().nearestToZero();
}

Evaluator::Value WitnessChecker::Run::cell(Term Function,
                                           const Integer &Address) {
  std::pair Key(Function, Address);
  if (auto Known = Read.Cells.find(Key); Known != Read.Cells.end())
    return Known->second;
  if (Peeking)
    return std::nullopt;
  if (auto Chosen = Given.Cells.find(Key); Chosen != Given.Cells.end())
    return Read.Cells[Key] = Chosen->second;
  if (Model.symbol(Function).IsPointer)
    return Read.Cells[Key] = newObject();
  auto Fill = Given.Fills.find(Function);
  return Read.Cells[Key] = Fill != Given.Fills.end()
                               ? Fill->second
                               : Function.range().nearestToZero();
}

void WitnessChecker::Run::widen(const Loop &L, Term Variable) {
  std::shared_ptr<const Transition> &Slice = Owner.Slices[&L];
  if (Peeking || Slice->State.size() >= budget::Variables)
    return;
  std::vector<Term> Wider = Slice->State;
  Wider.push_back(Variable);
  Slice =
      std::make_shared<Transition>(Owner.Facts.slice(L, Wider, View::Witness));
  MustRepeat = true;
}

Term WitnessChecker::Run::pathConditionOf(const Loop *Within,
                                          const BasicBlock *Block) {
  Term &PathCondition = Owner.PathConditions[Block];
  if (PathCondition.isNull())
    PathCondition = Model.witnessView(Model.pathWithin(Within, Block));
  return PathCondition;
}

std::unique_ptr<WitnessChecker::Frame>
WitnessChecker::Run::enter(Frame &Parent, const Loop &L) {
  std::shared_ptr<const Transition> &Slice = Owner.Slices[&L];
  if (!Slice)
    Slice =
        std::make_shared<Transition>(Owner.Facts.slice(L, {}, View::Witness));
  auto First = std::make_unique<Frame>(*this, &Parent, &L);
  First->Slice = Slice;
  for (Term Entry : First->Slice->Entry)
    First->Current.push_back(Parent.evaluate(Entry));
  return First;
}

/// Whether a variable in the integers has left its type.
static bool leavesType(const FunctionModel &Model, const Transition &Slice,
                       const State &Values, Term Only = {}) {
  for (auto [Variable, Value] : zip(Slice.State, Values)) {
    const Symbol &Info = Model.symbol(Variable);
    if (Value && !Info.IsPointer && (Only.isNull() || Variable == Only) &&
        !Info.typeRange().contains(*Value))
      return true;
  }
  return false;
}

std::unique_ptr<WitnessChecker::Frame>
WitnessChecker::Run::finish(Frame &Parent, const Loop &L) {
  SaveAndRestore Deeper(Depth, Depth + 1);
  if (Depth > 16)
    return nullptr;
  std::unique_ptr<Frame> In = enter(Parent, L);
  for (unsigned Step = 0; Step < 4 * budget::Iterations; ++Step) {
    Evaluator::Value Goes = In->evaluate(In->Slice->Continues);
    if (!Goes || S.isExhausted() ||
        leavesType(Model, *In->Slice, In->Current) || !loopsEnd(*In, nullptr))
      break;
    if (Goes->isZero())
      return In;
    State Next = In->nextState();
    if (Next == In->Current)
      break;
    In->moveTo(std::move(Next));
  }
  return nullptr;
}

/// Whether the loops that this iteration runs, up to \p Before, come to an end.
bool WitnessChecker::Run::loopsEnd(Frame &In, const BasicBlock *Before) {
  return all_of(In.L ? In.L->getSubLoops() : Model.Loops.getTopLevelLoops(),
                [&](const Loop *Child) {
                  const BasicBlock *Header = Child->getHeader();
                  if ((Before && !Model.Flow.precedes(Header, Before)) ||
                      Owner.Ends(*Child))
                    return true;
                  Evaluator::Value Runs =
                      In.evaluate(pathConditionOf(In.L, Header));
                  if (Runs == Integer(0) || In.after(*Child))
                    return true;
                  Owner.Blocker = Child;
                  return false;
                });
}

/// Whether this iteration is seen to overflow, up to \p Before. It spoils the
/// frame's values.
bool WitnessChecker::Run::overflows(Frame &In, const BasicBlock *Before) {
  SaveAndRestore Quiet(Peeking, true);
  // Translating a way may add noOverflowConditions, which then matter to no
  // one.
  std::vector<NoOverflowCondition> NoOverflow = Model.noOverflowConditions();
  return any_of(NoOverflow, [&](const NoOverflowCondition &O) {
    return Model.Loops.getLoopFor(O.Block) == In.L &&
           (!Before || O.Block == Before ||
            Model.Flow.precedes(O.Block, Before)) &&
           In.isFalse(Model.witnessView(O.Holds)) &&
           !In.isFalse(Model.witnessView(Model.pathWithin(In.L, O.Block)));
  });
}

/// What \p Function reads at an address that moves, or null if that would take
/// an object without end.
Term WitnessChecker::Run::tableAt(Term Function, Term Address,
                                  WitnessRun &Found) {
  const Interval &Range = Address.range();
  if (!Range.isBounded() || (*Range.Hi - *Range.Lo).bits() > 40 ||
      Model.symbol(Function).IsPointer)
    return {};
  Found.NeedsHugeObject |= (*Range.Hi - *Range.Lo).bits() > 28;
  auto Fill = Given.Fills.find(Function);
  Integer Usual = Fill != Given.Fills.end() ? Fill->second
                                            : Function.range().nearestToZero();
  Found.Needed.Fills[Function] = Usual;
  Term Value = Model.Terms.constant(Usual);
  for (const auto &[Key, Content] : Given.Cells)
    if (Key.first == Function && Content != Usual && Range.contains(Key.second))
      Value = ite(eq(Address, Key.second),
                  Model.Terms.constant(*cell(Function, Key.second)), Value);
  return Value;
}

bool WitnessChecker::Run::isRecurrent(Frame &In, WitnessRun &Found) {
  Found.Needed.Fills.clear();
  Found.NeedsHugeObject = false;
  Transition T = *In.Slice;
  T.Inner = Owner.InnerFacts.isNull() ? T.Inner : Owner.InnerFacts;
  for (Term Part : symbolsOf({T.Inner}))
    if (!T.isState(Part) && Model.variesIn(Part, *Owner.Target))
      T.Locals.insert(Part);

  Rewriter Fix([&](Term Part) -> Term {
    if (!Part.isSymbol() && Part.op() != Op::Apply)
      return {};
    bool Chosen = Owner.Free.allows(Model, Owner.Target, Part) &&
                  !(Owner.Free.OnlyAtFirst && T.Locals.count(Part));
    Evaluator::Value Known;
    if (Part.op() == Op::Apply && Chosen) {
      Term Address = Fix(Part.operand(1));
      if (!Address.isConstant()) {
        Term Table = tableAt(Part.operand(0), Address, Found);
        return Table.isNull() ? applyFunction(Part.operand(0), Address) : Table;
      }
      Known = cell(Part.operand(0), Address.value());
    } else if (Part.op() == Op::Apply) {
      return applyFunction(Part.operand(0), Fix(Part.operand(1)));
    } else if (Chosen || !Model.variesIn(Part, *Owner.Target)) {
      Known = In.evaluate(Part);
    }
    return !Known             ? Part
           : Part.isFormula() ? Model.Terms.truth(!Known->isZero())
                              : Model.Terms.constant(*Known);
  });
  T.Entry.clear();
  T = T.map([&](Term Part) { return Fix(Part); });
  std::optional<Future> Later =
      findRecurrentSet(S, Owner.Facts.Solvers, T, Found.States);
  if (!Later)
    return false;
  Found.Overflows = !Later->Repeats && any_of(T.State, [&](Term X) {
    return !X.range().isBounded() &&
           !S.proves(Later->Set, within(X, Model.symbol(X).typeRange()));
  });
  return true;
}

/// Notes an overflow along the trace. Returns false for one in the first
/// iteration, which leaves nothing of a hang.
bool WitnessChecker::Run::checkOverflow(Frame &In, WitnessRun &Found) {
  for (size_t I = 0; I < Found.States.size(); ++I) {
    In.moveTo(Found.States[I]);
    if (!leavesType(Model, *In.Slice, In.Current) &&
        (I >= 64 || !overflows(In, nullptr)))
      continue;
    Found.Overflows = true;
    return I > 0;
  }
  return true;
}

/// Whether each cell that was read lies in an object, and so has a name.
bool WitnessChecker::Run::cellsHaveObjects() const {
  std::set<Integer> Known;
  for (const auto &[Input, Value] : Read.Symbols)
    if (Model.symbol(Input).IsPointer)
      Known.insert(objectOf(Value));
  for (const auto &[Key, Value] : Read.Cells)
    if (Model.symbol(Key.first).IsPointer)
      Known.insert(objectOf(Value));
  return all_of(Read.Cells, [&](const auto &Cell) {
    return Known.count(objectOf(Cell.first.second)) != 0;
  });
}

/// The block of the iteration \p In that is the destination, or else the header
/// of the loop that holds it.
const BasicBlock *WitnessChecker::Run::nextStop(const Frame &In) const {
  const BasicBlock *Block = Destination;
  for (const Loop *L = Model.Loops.getLoopFor(Block); L != In.L;
       L = L->getParentLoop())
    Block = L->getHeader();
  return Block;
}

/// The last checks of a run that has got to \p In: the loops on its way end,
/// and its inputs can all exist at once.
bool WitnessChecker::Run::isPossible(Frame &In, WitnessRun &Found) {
  if (!Owner.Free.EntryState)
    for (Frame *Around = Wanted ? &In : In.Parent; Around;
         Around = Around->Parent)
      if (!loopsEnd(*Around, nextStop(*Around)))
        return false;
  auto ValueOf = [&](Term T, bool Peeks) {
    // A frame remembers what it did not know while peeking.
    if (!Peeks)
      In.clear();
    SaveAndRestore Quiet(Peeking, Peeks);
    return In.evaluate(T);
  };
  return isConsistent(Model, Read, ValueOf, Found.Assumed) &&
         (Owner.Free.EntryState || cellsHaveObjects());
}

/// Runs the iteration \p In up to the call.
std::optional<WitnessRun> WitnessChecker::Run::arrive(Frame &In) {
  if (!In.isTrue(Model.witnessView(Model.passes(Destination, Wanted->Call))) ||
      !In.isTrue(Wanted->Goal))
    return std::nullopt;
  WitnessRun Found;
  Found.Assumed = Wanted->Assumed;
  for (auto [Text, Start] : zip(Found.Assumed.Texts, Wanted->Starts)) {
    Evaluator::Value Address = In.evaluate(Start);
    if (!Address)
      return std::nullopt;
    Text.Start = *Address;
  }
  return isPossible(In, Found) ? std::optional(Found) : std::nullopt;
}

/// Runs the target from its first iteration, which \p In is.
std::optional<WitnessRun> WitnessChecker::Run::follow(Frame &In) {
  constexpr size_t FirstLook = 40;
  WitnessRun Found;
  Found.Slice = *In.Slice;
  Found.OutlastsChoices = Owner.Free.OnlyAtFirst;
  std::map<State, size_t> Seen;
  // The loop ends in the integers, but not at any value of the counter's type.
  Term Guard = slack(In.Slice->Continues);
  bool MustOverflow = !Owner.Overflowing.isNull() && !Guard.isNull() &&
                      isAlwaysMet(Model, Owner.Overflowing, Guard);
  std::optional<bool> GrowsForever;
  if (Owner.Affine && Owner.Overflowing.isNull())
    if (std::optional<RationalVector> Point = Owner.Affine->pointAt(In)) {
      S.work() -= 10000;
      Engine &Decider = Owner.Affine->engine();
      Fate::Kind End = Decider.fate(*Point).Outcome;
      if (End == Fate::Kind::Exits)
        return std::nullopt;
      if (End == Fate::Kind::RunsForever)
        GrowsForever = Decider.isUnbounded(*Point).value_or(true);
    }

  for (bool Done = false; !Done;) {
    auto [Earlier, IsNew] = Seen.try_emplace(In.Current, Found.States.size());
    if (!IsNew) {
      Found.CycleLength = Found.States.size() - Earlier->second;
      Found.Needed.Fills.clear();
      Found.NeedsHugeObject = false;
      if (!Owner.Overflowing.isNull() || Owner.Free.OnlyAtFirst)
        return std::nullopt;
      break;
    }
    Found.States.push_back(In.Current);
    if (!In.isTrue(In.Slice->Continues) || S.isExhausted() || MustRepeat)
      return std::nullopt;
    State Next = In.nextState();
    // Numbers that square themselves soon outgrow the trace.
    bool Last = Found.States.size() >= budget::Iterations ||
                any_of(Next, [](auto &V) { return V && V->bits() > 400; });
    if (!Owner.Overflowing.isNull())
      Done = Found.Overflows =
          MustOverflow || leavesType(Model, *In.Slice, Next, Owner.Overflowing);
    else if (GrowsForever)
      Done = Last || (*GrowsForever && Found.States.size() == FirstLook);
    else if (Last || Found.States.size() == FirstLook)
      Done = isRecurrent(In, Found);
    if (Last && !Done)
      return std::nullopt;
    In.moveTo(std::move(Next));
  }

  Found.Overflows |= GrowsForever.value_or(false) && Found.CycleLength == 0;
  if (!isPossible(In, Found) ||
      (Owner.Overflowing.isNull() && !checkOverflow(In, Found)))
    return std::nullopt;
  for (Term Watched : Owner.Watched) {
    SaveAndRestore Quiet(Peeking, true);
    if (Evaluator::Value Known = In.evaluate(Model.witnessView(Watched)))
      Found.Observed.emplace(Watched, *Known);
  }
  return Found;
}

/// Looks for the destination inside the iteration \p In.
std::optional<WitnessRun> WitnessChecker::Run::search(Frame &In) {
  const BasicBlock *Stop = nextStop(In);
  const Loop *Child = Model.Loops.getLoopFor(Stop);
  std::optional<WitnessRun> Found;
  if (Child == In.L) {
    if (In.isTrue(Model.witnessView(Model.pathWithin(In.L, Stop))))
      Found = arrive(In);
    return Found && !overflows(In, Stop) ? Found : std::nullopt;
  }
  if (!In.isTrue(pathConditionOf(In.L, Stop)))
    return std::nullopt;
  std::unique_ptr<Frame> Inside = enter(In, *Child);
  if (Child == Owner.Target)
    Found = follow(*Inside);
  for (unsigned Step = 0; Child != Owner.Target && Step < 300; ++Step) {
    if (leavesType(Model, *Inside->Slice, Inside->Current))
      break;
    Found = search(*Inside);
    if (Found || S.isExhausted() || MustRepeat ||
        !Inside->isTrue(Inside->Slice->Continues))
      break;
    State Next = Inside->nextState();
    if (Next == Inside->Current || !loopsEnd(*Inside, nullptr))
      break;
    Inside->moveTo(std::move(Next));
  }
  if (!Found || overflows(In, Stop))
    return std::nullopt;
  return Found;
}

std::optional<WitnessRun> WitnessChecker::Run::find() {
  Frame Function(*this, nullptr, nullptr);
  std::optional<WitnessRun> Found =
      Owner.Free.EntryState ? follow(*enter(Function, *Owner.Target))
                            : search(Function);
  if (Found) {
    Found->Needed.Symbols = Read.Symbols;
    Found->Needed.Cells = Read.Cells;
  }
  return Found;
}

void WitnessRun::dump() const {
  for (const auto &[Input, Value] : Needed.Symbols)
    errs() << Input.str() << " = " << Value.str() << '\n';
  for (const auto &[Key, Value] : Needed.Cells)
    errs() << "load(" << Key.first.str() << ", " << Key.second.str()
           << ") = " << Value.str() << '\n';
  Slice.dump();
  for (const State &Values : States) {
    for (const Evaluator::Value &Value : Values)
      errs() << ' ' << (Value ? Value->str() : "?");
    errs() << '\n';
  }
}

WitnessChecker::WitnessChecker(LoopFacts &Facts, const Loop *Target,
                               NondetChoices Free, EndsTest Ends)
    : Facts(Facts), Target(Target), Free(Free), Ends(std::move(Ends)) {}

std::optional<WitnessRun> WitnessChecker::run(Solver &S, const Inputs &Given) {
  assert(Target && "there is no loop to hang");
  return attempt(S, Given, nullptr);
}

std::optional<Footprint> WitnessChecker::arrive(Solver &S, const Inputs &Given,
                                                const Arrival &Wanted) {
  assert(!Target && Wanted.Starts.size() == Wanted.Assumed.Texts.size());
  return attempt(S, Given, &Wanted);
}

std::optional<WitnessRun>
WitnessChecker::attempt(Solver &S, const Inputs &Given, const Arrival *Wanted) {
  while (!S.isExhausted()) {
    Blocker = nullptr;
    Run Attempt(*this, S, Given, Wanted);
    std::optional<WitnessRun> Found = Attempt.find();
    if (!Attempt.MustRepeat)
      return Found;
  }
  return std::nullopt;
}

} // namespace ant
