//===- ExplainCause.cpp - Why a loop hangs, in a sentence -----------------===//
///
/// \file
/// Each sentence is read off the witness's run: a variable wraps, steps over
/// its bound, moves away from it, is outrun by it, or stays.
///
//===----------------------------------------------------------------------===//

#include "Explain/CSyntax.h"
#include "Explain/Course.h"
#include "Explain/Explain.h"
#include "Explain/SourceValues.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/IR/DebugInfoMetadata.h"

using namespace llvm;

namespace ant {

namespace {
/// A test that the loop needs to go on, as one of its variables sees it.
struct Limit {
  /// At least 0 while it goes on; for an equality, not 0.
  Term Gap;
  bool IsEquality = false;
  /// The side that does not change, and its name if it has one.
  Term Bound{};
  std::string Name{};
  /// The other side is the variable, give or take a constant.
  bool IsDirect = false;
  /// It goes on where the two sides are equal.
  bool MustPass = false;

  std::string goal() const { return Name.empty() ? "its bound" : Name; }
  std::string before() const {
    return (MustPass ? " before it passes " : " before it reaches ") + goal();
  }
};

class CauseWriter {
public:
  CauseWriter(SourceNames &Names, const Loop &L, const WitnessRun &Found)
      : Names(Names), Model(Names.Model), L(L), Found(Found), T(Found.Slice),
        Run(Found) {}

  std::string overflowCause();
  std::string hangCause();

  std::optional<Widening> Widen;

private:
  using Cause = std::optional<std::string>;

  std::string quoted(Term Part);
  std::string withType(Term X);
  void nameBound(Limit &Test);
  std::optional<Limit> limitOf(Term X);
  Term negativePart(Term Bound);
  std::optional<int> directionOf(size_t Index, Integer &Step);
  bool staysShort(Term X, const Limit &Test, int Direction);
  Cause fieldCause(size_t Index);
  Cause productCause(size_t Index);
  Cause wrapCause(size_t Index, bool NeedsLimit);
  Cause driftCause(size_t Index);
  Cause constantTestCause();
  std::string idleCause();
  std::string stuckCause();
  std::string changeCause();

  SourceNames &Names;
  FunctionModel &Model;
  const Loop &L;
  const WitnessRun &Found;
  const Transition &T;
  Course Run;
};
} // namespace

/// Such as "a, b and c".
static std::string listOf(ArrayRef<std::string> Parts) {
  return Parts.size() == 1
             ? Parts[0]
             : join(Parts.drop_back(), ", ") + " and " + Parts.back();
}

std::string CauseWriter::quoted(Term Part) {
  std::optional<std::string> Text = toC(Names, Part);
  return Text ? "'" + *Text + "'" : "";
}

/// Such as "'i' is 'uint8_t'", for a variable that has a name.
std::string CauseWriter::withType(Term X) {
  Named Name = *Names.name(X);
  const Symbol &Info = Model.symbol(X);
  std::string Type = typeName(Name.Type);
  if (Type.empty())
    Type =
        builtinType(Info.Bits, isSignedType(Name.Type).value_or(Info.Signed));
  return "'" + Name.Text + "' is '" + Type + "'";
}

/// A comparison's normal form keeps the bound only up to a constant. This finds
/// the operand in the code.
void CauseWriter::nameBound(Limit &Test) {
  auto TermOf = [&](const ICmpInst &Comparison, unsigned Side) {
    const Value *Operand = Comparison.getOperand(Side);
    return Model.knownTerm(Operand).isNull() && !isa<ConstantInt>(Operand)
               ? Term()
               : Model.witnessView(Model.view(Operand, Comparison.isSigned()));
  };
  for (const BasicBlock *Block : L.blocks())
    for (const Instruction &I : *Block)
      for (unsigned Side : {0, 1}) {
        const auto *Comparison = dyn_cast<ICmpInst>(&I);
        if (!Comparison || Comparison->isEquality() != Test.IsEquality)
          break;
        Term Bound = TermOf(*Comparison, Side),
             Other = TermOf(*Comparison, 1 - Side);
        if (Bound.isNull() || Other.isNull() ||
            !unwrapped(Bound - Test.Bound).isConstant())
          continue;
        Term AtBound = Test.Gap - (Bound - Other);
        if (!AtBound.isConstant())
          AtBound = Test.Gap + (Bound - Other);
        if (Bound.isConstant() && (Test.IsEquality || !AtBound.isConstant()))
          continue;
        Test.MustPass =
            !Test.IsEquality && AtBound.isConstant() && AtBound.value() >= 0;
        Test.Bound = Bound;
        if (Bound.isConstant())
          return;
        std::optional<std::string> Text = asWritten(Names, *I.getOperand(Side));
        Test.Name = Text ? "'" + *Text + "'" : quoted(Bound);
        return;
      }
  if (!Test.Bound.isConstant())
    Test.Name = quoted(Test.Bound);
  else if (Test.IsEquality && Test.IsDirect && Test.Bound.value().bits() < 64)
    Test.Name = Test.Bound.value().str();
}

/// The first test in which \p X is all that changes.
std::optional<Limit> CauseWriter::limitOf(Term X) {
  for (Term Part : conjuncts(T.Continues)) {
    Term Atom = Part.op() == Op::Not ? Part.operand(0) : Part;
    if (!Atom.isComparison() || Part.op() == Op::Eq)
      continue;
    LinearForm Changing;
    for (const auto &Summand : LinearForm(Atom.operand(0)).Summands)
      if (!Run.isSteady(Summand.first))
        Changing.Summands.push_back(Summand);
    Term Moving = Model.Terms.sum(Changing);
    std::vector<Term> Leaves = leavesOf({Moving});
    erase_if(Leaves, [&](Term Leaf) { return Run.isSteady(Leaf); });
    if (Leaves != std::vector{X})
      continue;
    LinearForm Plain(unwrapped(Moving));
    if (Plain.Summands.empty())
      continue;
    Integer Sign = Plain.Summands.front().second.sign();
    Limit Test{Atom.op() == Op::Eq ? Atom.operand(0) - Atom.value()
                                   : slack(Part),
               Atom.op() == Op::Eq};
    Test.Bound = Sign * (Moving - Atom.operand(0));
    if (Test.IsEquality)
      Test.Bound = Test.Bound + Sign * Atom.value();
    Test.IsDirect = Plain.Summands.size() == 1 && Plain.coefficient(X) == Sign;
    nameBound(Test);
    return Test;
  }
  return std::nullopt;
}

/// If the witness makes the unsigned \p Bound fall below zero, the simplest
/// part of it that is negative. Else null.
Term CauseWriter::negativePart(Term Bound) {
  auto IsNegative = [&](Term Part) {
    return Run.at(Part, 0).value_or(0).sign() < 0 && !quoted(Part).empty();
  };
  if (Run.at(Bound, 0).value_or(0).sign() <= 0 || !IsNegative(unwrapped(Bound)))
    return {};
  std::vector<Term> Leaves = leavesOf({Bound});
  if (Leaves.size() != 1 || !IsNegative(Leaves[0]))
    return unwrapped(Bound);
  // The model may read an unsigned input with a sign.
  std::optional<Named> Name = Names.name(Leaves[0]);
  return Name && isSignedType(Name->Type).value_or(true) ? Leaves[0] : Term();
}

/// Whether \p X itself, and not just a term of it, is seen to keep to its side
/// of the bound.
bool CauseWriter::staysShort(Term X, const Limit &Test, int Direction) {
  std::optional<Integer> Bound = Run.at(Test.Bound, 0);
  return Test.IsDirect && Bound &&
         all_of(Run.valuesOf(X), [&](const Integer &Value) {
           int Side = (Value - *Bound).sign() * Direction;
           return Test.IsEquality ? Side != 0 : Side < Test.MustPass;
         });
}

/// For a bit-field that is seen to count past its width.
CauseWriter::Cause CauseWriter::fieldCause(size_t Index) {
  Term X = T.State[Index];
  std::optional<Named> Packed = Names.lookUp(X);
  std::vector<Integer> Words = Run.valuesOf(X);
  if (!Packed || Run.CycleLength < 2 || Words.empty() || !limitOf(X))
    return std::nullopt;
  for (const Named &Field : Packed->Fields) {
    Integer Period = Integer::powerOfTwo(Field.Bits);
    auto Of = [&](const Integer &Word) {
      return floorDiv(Word, Integer::powerOfTwo(Field.Offset));
    };
    if (Period != static_cast<int64_t>(Run.CycleLength) ||
        !all_of(zip(Words, drop_begin(Words)), [&](const auto &Step) {
          return floorMod(Of(std::get<1>(Step)) - Of(std::get<0>(Step)),
                          Period) == 1;
        }))
      continue;
    Interval Range =
        Interval::ofType(Field.Bits, isSignedType(Field.Type).value_or(false));
    return "'" + Field.Text + "' is a field of " + utostr(Field.Bits) +
           " bits and wraps from " + Range.Hi->str() + " to " +
           Range.Lo->str() + " without ever ending the loop";
  }
  return std::nullopt;
}

/// For a variable that is multiplied past its type.
CauseWriter::Cause CauseWriter::productCause(size_t Index) {
  Term X = T.State[Index];
  std::vector<Integer> Values = Run.valuesOf(X);
  if (!Names.name(X) || Values.size() < 2 || Values[0].isZero())
    return std::nullopt;
  Integer Period = Integer::powerOfTwo(Model.symbol(X).Bits);
  Integer Factor = floorDiv(Values[1], Values[0]);
  // The one step that is seen may be the one that wraps.
  if (Factor < 2)
    Factor = LinearForm(unwrapped(T.Next[Index])).coefficient(X);
  bool Wraps = false;
  for (auto [Old, New] : zip(Values, drop_begin(Values))) {
    if (Factor < 2 || !floorMod(New - Factor * Old, Period).isZero())
      return std::nullopt;
    Wraps = Wraps || New != Factor * Old;
  }
  std::optional<Limit> Test = limitOf(X);
  if (!Wraps || !Test)
    return std::nullopt;
  std::string Text =
      withType(X) +
      (Factor == 2 ? " and doubles" : " and is multiplied by " + Factor.str()) +
      (Values.back().isZero() ? " until it wraps to 0 and stays there,"
                              : " until it wraps around,") +
      (!staysShort(X, *Test, 1) ? " without ever ending the loop"
       : Test->IsEquality       ? " without ever meeting " + Test->goal()
       : Test->MustPass         ? " without ever passing " + Test->goal()
                                : " without ever reaching " + Test->goal());
  if (Term Negative = negativePart(Test->Bound);
      !Negative.isNull() && staysShort(X, *Test, 1))
    Text += quoted(Negative) == Test->Name
                ? ", which is negative and wraps to a huge unsigned value"
                : ", which is huge since " + quoted(Negative) + " is negative";
  return Text;
}

/// The sign of each step that a variable of a wrapping type will ever take, if
/// they agree. \p Step is set if they are all the same.
std::optional<int> CauseWriter::directionOf(size_t Index, Integer &Step) {
  Integer Period = *periodOf(T.State[Index]), Half = floorDiv(Period, 2);
  Term Change = stepOf(T, Index);
  std::vector<Integer> Steps = Run.valuesOf(Change);
  for (Integer &Next : Steps)
    Next = floorMod(Next + Half, Period) - Half;
  if (Steps.empty() || Steps[0].isZero() ||
      any_of(Steps, [&](auto &Next) { return Next.sign() != Steps[0].sign(); }))
    return std::nullopt;
  bool IsWholeRun = Run.isSteady(Change) || Run.CycleLength != 0;
  if (IsWholeRun && all_equal(Steps))
    Step = Steps[0];
  bool StaysSmall =
      Change.range().isBounded() &&
      Interval{1, Half - 1}.contains(Change.range() * Integer(Steps[0].sign()));
  if (Run.isSteady(Change) || StaysSmall)
    return Steps[0].sign();
  // A cycle of steps that all go one way has a wrap in it.
  return IsWholeRun ? std::optional(Steps[0].sign()) : std::nullopt;
}

CauseWriter::Cause CauseWriter::wrapCause(size_t Index, bool NeedsLimit) {
  Term X = T.State[Index];
  std::optional<Named> Name = Names.name(X);
  const Symbol &Info = Model.symbol(X);
  if (!Name || Info.IsPointer ||
      periodOf(X) != Integer::powerOfTwo(Info.Bits) ||
      !is_contained(symbolsOf({T.Continues}), X))
    return std::nullopt;
  Integer Step;
  std::optional<int> Direction = directionOf(Index, Step);
  std::optional<Limit> Test = limitOf(X);
  if (!Direction || (NeedsLimit && !Test))
    return std::nullopt;
  std::string Subject = "'" + Name->Text + "'";
  if (Test && !Test->IsEquality && !negativePart(Test->Bound).isNull())
    return quoted(negativePart(Test->Bound)) +
           " is negative, and wraps to a huge unsigned value that " + Subject +
           " never passes";
  if (Test && Test->IsEquality && Test->IsDirect && abs(Step) > 1 &&
      X.range().contains(Run.at(Test->Bound, 0).value_or(0)))
    return Subject + " moves in steps of " + abs(Step).str() +
           ", so it steps over " + Test->goal() + " and wraps around";

  bool Signed = isSignedType(Name->Type).value_or(Info.Signed);
  Interval Range = Interval::ofType(Info.Bits, Signed);
  std::string From = Info.Bits > 32 ? "its largest value" : Range.Hi->str();
  std::string To =
      Info.Bits > 32 && Signed ? "its least value" : Range.Lo->str();
  if (*Direction < 0)
    std::swap(From, To);
  if (Test && Test->IsDirect && !Test->Bound.isConstant() && Info.Bits < 64 &&
      !X.range().contains(Test->Bound.range()) && Name->Variable &&
      Name->Variable->getName() == Name->Text)
    Widen.emplace().Variable = Name->Text;
  return withType(X) + " and wraps " +
         (abs(Step) == 1 ? "from " + From + " to " + To : "past " + From) +
         (Test && staysShort(X, *Test, *Direction)
              ? Test->before()
              : " without ever ending the loop");
}

/// The sign of each step in the second half of \p Values; 0 if they differ.
static int trendOf(ArrayRef<Integer> Values) {
  Values = Values.drop_front(Values.size() / 2);
  if (Values.size() < 2)
    return 0;
  int Sign = (Values[1] - Values[0]).sign();
  for (auto [Old, New] : zip(Values, Values.drop_front()))
    if ((New - Old).sign() != Sign)
      return 0;
  return Sign;
}

/// For a variable that only an overflow could stop.
CauseWriter::Cause CauseWriter::driftCause(size_t Index) {
  Term X = T.State[Index];
  std::vector<Integer> Values = Run.valuesOf(X);
  int Trend = trendOf(Values);
  if (Trend == 0 || quoted(X).empty() ||
      (periodOf(X) && !Model.symbol(X).IsPointer))
    return std::nullopt;
  if (std::optional<Limit> Test = limitOf(X)) {
    std::vector<Integer> Gaps = Run.valuesOf(Test->Gap);
    if (Gaps.empty())
      return std::nullopt;
    bool Nears = trendOf(Gaps) * Gaps.back().sign() < 0;
    if (Test->IsEquality && Test->IsDirect &&
        (Nears || Gaps.front().sign() != Gaps.back().sign())) {
      Term Step = stepOf(T, Index);
      bool Counts = Run.isSteady(Step) && !Model.symbol(X).IsPointer;
      return quoted(X) +
             (Counts ? " moves in steps of " +
                           abs(Values[1] - Values[0]).str() + ", so it"
                     : "") +
             " steps over " + Test->goal() + " and goes on";
    }
    if (Nears || trendOf(Gaps) == 0)
      return std::nullopt;
    return quoted(X) + (Trend > 0 ? " keeps rising" : " keeps falling") +
           ", away from the value that would end the loop";
  }
  // It goes towards a bound that moves the same way.
  for (Term Guard : T.guards())
    for (Term Other : T.State)
      if (LinearForm(Guard).coefficient(X) == -Trend &&
          LinearForm(Guard).coefficient(Other) == Trend &&
          Run.isSteady(Guard + Integer(Trend) * (X - Other)) &&
          !quoted(Other).empty())
        if (std::vector<Integer> Gaps = Run.valuesOf(Guard);
            !Gaps.empty() && (all_equal(Gaps) || trendOf(Gaps) > 0))
          return quoted(Other) + (Trend > 0 ? " rises " : " falls ") +
                 (all_equal(Gaps) ? "as fast as " : "faster than ") +
                 quoted(X) + ", so " + quoted(X) + " never catches up";
  return std::nullopt;
}

/// The conditions of the branches that leave \p L.
static std::vector<const Value *> exitTests(const Loop &L) {
  SmallVector<BasicBlock *, 4> Exiting;
  L.getExitingBlocks(Exiting);
  std::vector<const Value *> Tests;
  for (const BasicBlock *Block : Exiting)
    if (const auto *Branch = dyn_cast<BranchInst>(Block->getTerminator()))
      Tests.push_back(Branch->getCondition());
    else if (const auto *Switch = dyn_cast<SwitchInst>(Block->getTerminator()))
      Tests.push_back(Switch->getCondition());
  return Tests;
}

/// Which values an operand of a comparison is confined to, as a clause.
static std::optional<std::string>
confinement(SourceNames &Names, const Value *Side, bool AgainstZero) {
  FunctionModel &Model = Names.Model;
  // Promotions hide the variable, which may be narrower than what it was given.
  std::optional<Named> Name = Names.variableOf(*Side);
  while (!Name && (isa<ZExtInst, SExtInst>(Side) ||
                   (isa<TruncInst>(Side) && Side->getType()->isIntegerTy(1)))) {
    Side = cast<User>(Side)->getOperand(0);
    Name = Names.variableOf(*Side);
  }
  MachineValue Value = Model.number(Side);
  if (Value.Value.isConstant())
    return std::nullopt;
  if (Name) {
    Value = viewAs(Value, Model.bitsOf(Side->getType()),
                   isSignedType(Name->Type).value_or(false));
  } else {
    Term Leaf = Names.asDeclared({Value.Value})[0];
    Name = Names.name(Leaf);
    Value.Machine = Leaf.range();
  }
  Interval Range =
      Name && isBoolean(Name->Type) ? Interval{0, 1} : Value.Machine;
  if (Range.isBounded() && Value.Value.range().isBounded() &&
      Range.contains(*Value.Value.range().Lo) &&
      Range.contains(*Value.Value.range().Hi))
    Range = Value.Value.range();
  if (!Name || typeName(Name->Type).empty() || !Range.isBounded())
    return std::nullopt;
  std::string Subject =
      "'" + Name->Text + "' is " +
      (Name->Bits != 0 && bytesIn(Name->Type) * 8 != Name->Bits
           ? "a field of " + std::to_string(Name->Bits) + " bits"
           : "'" + typeName(Name->Type) + "'");
  if (AgainstZero && Range.atLeast(0))
    return Subject + " and is never negative";
  if (Range.Hi->bits() > 32)
    return Subject + " and cannot pass the edge of that type";
  return Subject + " and stays between " + Range.Lo->str() + " and " +
         Range.Hi->str();
}

/// For an exit whose test the types alone decide.
CauseWriter::Cause CauseWriter::constantTestCause() {
  for (const Value *Condition : exitTests(L)) {
    const auto *Test = dyn_cast<ICmpInst>(Condition);
    if (!Test || !symbolsOf({Model.condition(Test)}).empty())
      continue;
    bool AgainstZero =
        Test->isRelational() && any_of(Test->operand_values(), [](auto *V) {
          return isa<ConstantInt>(V) && cast<ConstantInt>(V)->isZero();
        });
    for (const Value *Side : Test->operand_values()) {
      std::optional<std::string> Text = confinement(Names, Side, AgainstZero);
      if (Term Value = Model.number(Side).Value;
          !Text && AgainstZero && Test->isUnsigned() && !Value.isConstant() &&
          !quoted(Value).empty())
        Text = quoted(Value) + " is unsigned and is never negative";
      if (Text)
        return *Text + ", so its test never ends the loop";
    }
  }
  return std::nullopt;
}

/// For a loop whose exit, as a term, depends on none of its variables.
std::string CauseWriter::idleCause() {
  std::vector<const Value *> Tests = exitTests(L);
  if (all_of(Tests, IsaPred<Constant>) && L.hasNoExitBlocks())
    return "nothing in the loop leaves it";
  // The term may have lost a variable to the ranges of the types.
  SetVector<const Value *> Operands(Tests.begin(), Tests.end());
  bool Changes = T.hasLocals(T.Continues);
  for (size_t I = 0; I < Operands.size() && !Changes; ++I) {
    const auto *Step = dyn_cast<Instruction>(Operands[I]);
    if (!Step || !L.contains(Step))
      continue;
    Term Known = Model.knownTerm(Step);
    if (Step->mayReadOrWriteMemory())
      Changes = Known.isNull() || Model.variesIn(Model.witnessView(Known), L);
    else if (isa<PHINode>(Step) && Model.Loops.isLoopHeader(Step->getParent()))
      Changes = true;
    else
      Operands.insert(Step->value_op_begin(), Step->value_op_end());
  }
  if (!Changes)
    return "nothing in the loop changes what its exit depends on";
  return T.Continues.isTrue()
             ? "its condition is always true"
             : "its condition stays true whatever its body does";
}

std::string CauseWriter::stuckCause() {
  // What the loop never sets, or only reads through, is told for want of more.
  std::vector<std::string> Parts;
  for (bool TellsIdle : {false, true}) {
    for (size_t I = 0; I < T.State.size() && Parts.size() < 3; ++I) {
      std::optional<Named> Variable = Names.name(T.State[I]);
      const Evaluator::Value &Last = Run.States.back()[I];
      const Symbol &Info = Model.symbol(T.State[I]);
      bool IsIdle = T.Next[I] == T.State[I] ||
                    (Info.IsPointer && !Info.Address.isNull() &&
                     !is_contained(leavesOf({T.Continues}), T.State[I]));
      if (!Variable || !Last || IsIdle != TellsIdle)
        continue;
      std::string Name = "'" + Variable->Text + "'";
      bool Stays = Run.isSteady(T.State[I]);
      if (Run.CycleLength > 1) {
        if (!Stays)
          Parts.push_back(Name);
      } else if (Info.IsPointer) {
        Parts.push_back(Name + (Stays ? " does not move" : " stops moving"));
      } else {
        Parts.push_back(
            Name + (Stays ? " stays at " : " gets stuck at ") +
            valueAsDeclared(*Last, *Variable, Info.Bits, Info.Signed).str());
      }
    }
    if (!Parts.empty())
      break;
  }
  if (Parts.empty())
    return "what its exit depends on comes back to the same values";
  if (Run.CycleLength == 1)
    return listOf(Parts) + ", so the same iteration repeats";
  return listOf(Parts) + (Parts.size() == 1 ? " comes" : " come") +
         " back to the same value" + (Parts.size() == 1 ? "" : "s") +
         " every " + std::to_string(Run.CycleLength) + " iterations";
}

/// Where no simple pattern fits.
std::string CauseWriter::changeCause() {
  std::vector<std::string> Parts;
  for (Term X : symbolsOf({T.Continues}))
    if (T.isState(X) && Parts.size() < 3 && !quoted(X).empty() &&
        !all_equal(Run.valuesOf(X)))
      Parts.push_back(quoted(X));
  if (Parts.empty())
    return "what its exit depends on never takes a value that ends the loop";
  return listOf(Parts) +
         (Parts.size() == 1
              ? " changes, but never to a value that ends the loop"
              : " change, but never to values that end the loop");
}

std::string CauseWriter::overflowCause() {
  for (size_t I = 0; I < T.State.size(); ++I)
    if (std::optional<Limit> Test = limitOf(T.State[I]);
        Test && !quoted(T.State[I]).empty())
      return quoted(T.State[I]) +
             (stepOf(T, I).isConstant() ? "" : " grows by multiplication and") +
             " overflows" + Test->before();
  return "the counter overflows before it reaches its bound";
}

std::string CauseWriter::hangCause() {
  Cause Text;
  auto ForEachVariable = [&](auto Try) {
    for (size_t I = 0; I < T.State.size() && !Text; ++I)
      Text = Try(I);
  };
  ForEachVariable([&](size_t I) { return productCause(I); });
  ForEachVariable([&](size_t I) { return wrapCause(I, /*NeedsLimit=*/true); });
  if (!Text)
    Text = constantTestCause();
  if (!Text && any_of(Found.Needed.Symbols, [&](const auto &Input) {
        return Model.variesIn(Input.first, L);
      }))
    Text = Found.OutlastsChoices
               ? "a counter passes the one value at which the loop can stop"
               : "the loop relies on its calls to make progress";
  if (!Text && T.State.empty())
    Text = idleCause();
  ForEachVariable([&](size_t I) { return wrapCause(I, /*NeedsLimit=*/false); });
  ForEachVariable([&](size_t I) { return fieldCause(I); });
  if (!Text && Run.CycleLength != 0)
    Text = stuckCause();
  ForEachVariable([&](size_t I) { return driftCause(I); });
  return Text ? *Text : changeCause();
}

CauseText explainCause(SourceNames &Names, const Loop &L,
                       const Refutation &Evidence) {
  Names.standAt(L);
  CauseWriter Writer(Names, L, Evidence.Run);
  std::string Sentence = Evidence.Shows == Refutation::Kind::Overflows
                             ? Writer.overflowCause()
                             : Writer.hangCause();
  return {std::move(Sentence), std::move(Writer.Widen)};
}

} // namespace ant
