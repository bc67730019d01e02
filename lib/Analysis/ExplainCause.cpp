//===- ExplainCause.cpp - Why a loop hangs, in a sentence -----------------===//

#include "CSyntax.h"
#include "Explainer.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/IR/DebugInfoMetadata.h"

using namespace llvm;

namespace ant {

std::string Explainer::quoted(Term T) {
  std::optional<std::string> Text = toC(Names, T);
  return Text ? "'" + *Text + "'" : "";
}

/// What the loop's exit compares \p X with, or null.
static Term boundOf(const Transition &T, Term X) {
  for (Term Part : conjuncts(T.Continues)) {
    Term Atom = Part.op() == Op::Not ? Part.operand(0) : Part;
    if (!Atom.isComparison())
      continue;
    Integer Sign = LinearForm(Atom.operand(0)).coefficient(X);
    Term Rest = X - Sign * Atom.operand(0);
    if (abs(Sign) == 1 && T.isInvariant(Rest))
      return Rest.isConstant() && Atom.op() == Op::Eq
                 ? Rest + Sign * Atom.value()
                 : Rest;
  }
  return {};
}

std::optional<std::string> Explainer::wrapCause(const Hang &Found,
                                                size_t Index) {
  const Transition &T = Found.Slice;
  Term X = T.State[Index], Step = stepOf(T, Index);
  std::optional<Named> Name = Names.name(X);
  if (!Name || !periodOf(X) || Found.CycleLength == 1 || !Step.isConstant() ||
      Step.value().isZero())
    return std::nullopt;
  const Symbol &Info = Model.symbol(X);
  bool Signed = isSignedType(Name->Type).value_or(Info.Signed);
  std::string Type = typeName(Name->Type);
  std::string Subject = "'" + Name->Text + "'";
  Term Bound = boundOf(T, X);
  if (Bound.isNull())
    return std::nullopt;
  std::string Goal = Bound.isConstant() ? Bound.value().str() : quoted(Bound);
  bool IsInequality = any_of(T.guards(), [&](Term Guard) {
    return !LinearForm(Guard).coefficient(X).isZero();
  });
  if (Goal.empty() || (IsInequality && Bound.isConstant()))
    Goal = "its bound";
  bool IsNarrow = !Bound.isConstant() && !X.range().contains(Bound.range());
  if (!IsInequality && !IsNarrow)
    return Subject + " moves in steps of " + abs(Step.value()).str() +
           ", so it steps over " + Goal + " and wraps around";

  Interval Range = Interval::ofType(Info.Bits, Signed);
  if (Step.value().sign() < 0)
    std::swap(Range.Lo, Range.Hi);
  std::optional<Named> Limit = Names.name(Bound);
  if (IsNarrow && abs(Step.value()) == 1 && Name->Variable && Limit &&
      Bound.range().isBounded() && Model.symbol(Bound).Bits > Info.Bits &&
      !typeName(Limit->Type).empty())
    Result.Widen = {Name->Text, Name->Variable->getLine(), Limit->Text,
                    typeName(Limit->Type)};
  return Subject + " is '" +
         (Type.empty() ? builtinType(Info.Bits, Signed) : Type) +
         "' and wraps " +
         (abs(Step.value()) == 1
              ? "from " + Range.Hi->str() + " to " + Range.Lo->str()
              : "past " + Range.Hi->str()) +
         " before it reaches " + Goal;
}

/// For an exit whose test the types alone decide.
std::optional<std::string> Explainer::constantTestCause() {
  SmallVector<BasicBlock *, 4> Exiting;
  L.getExitingBlocks(Exiting);
  for (const BasicBlock *Block : Exiting) {
    const auto *Branch = dyn_cast<BranchInst>(Block->getTerminator());
    const auto *Test = Branch && Branch->isConditional()
                           ? dyn_cast<ICmpInst>(Branch->getCondition())
                           : nullptr;
    if (!Test || !symbolsOf({Model.condition(Test)}).empty())
      continue;
    for (Term X : leavesOf({Model.number(Test->getOperand(0)).Value,
                            Model.number(Test->getOperand(1)).Value})) {
      std::optional<Named> Name = Names.name(X);
      if (!Name || !X.range().isBounded() || typeName(Name->Type).empty())
        continue;
      bool BelowZero =
          X.range().atLeast(0) && any_of(Test->operand_values(), [](auto *V) {
            return isa<ConstantInt>(V) && cast<ConstantInt>(V)->isZero();
          });
      return "'" + Name->Text + "' is '" + typeName(Name->Type) + "' and " +
             (BelowZero ? "is never negative"
                        : "stays between " + X.range().Lo->str() + " and " +
                              X.range().Hi->str()) +
             ", so its test never ends the loop";
    }
  }
  return std::nullopt;
}

std::string Explainer::stuckCause(const Hang &Found) {
  const Transition &T = Found.Slice;
  std::vector<std::string> Parts;
  for (size_t I = 0; I < T.State.size() && Parts.size() < 3; ++I) {
    std::string Name = quoted(T.State[I]);
    const Evaluator::Value &Last = Found.States.back()[I];
    if (Name.empty() || !Last)
      continue;
    if (Found.CycleLength > 1)
      Parts.push_back(Name);
    else if (Model.symbol(T.State[I]).IsPointer)
      Parts.push_back(Name + " does not move");
    else
      Parts.push_back(
          Name +
          (Last == Found.States.front()[I] ? " stays at " : " gets stuck at ") +
          Last->str());
  }
  if (Parts.empty())
    return "nothing in the loop changes what its exit depends on";
  if (Found.CycleLength == 1)
    return join(Parts, " and ") + ", so the same iteration repeats";
  return join(Parts, " and ") + (Parts.size() == 1 ? " comes" : " come") +
         " back to the same value" + (Parts.size() == 1 ? "" : "s") +
         " every " + std::to_string(Found.CycleLength) + " iterations";
}

void Explainer::cause(const Hang &Found) {
  const Transition &T = Found.Slice;
  std::optional<std::string> Text;
  if (Result.Outcome == Verdict::Terminates) {
    for (size_t I = 0; I < T.State.size() && !Text; ++I)
      if (Term Bound = boundOf(T, T.State[I]);
          !Bound.isNull() && !quoted(T.State[I]).empty())
        Text = quoted(T.State[I]) +
               " grows by multiplication and overflows before it reaches " +
               (Bound.isConstant() || quoted(Bound).empty() ? "its bound"
                                                            : quoted(Bound));
    Result.Cause = Text.value_or("the counter grows by multiplication");
    return;
  }
  for (size_t I = 0; I < T.State.size() && !Text; ++I)
    Text = wrapCause(Found, I);
  if (!Text)
    Text = constantTestCause();
  if (!Text && !Result.Choices.empty())
    Text = "the loop relies on its calls to make progress";
  if (!Text && (Found.CycleLength != 0 || T.State.empty()))
    Text = stuckCause(Found);
  for (size_t I = 0; I < T.State.size() && !Text; ++I) {
    const Evaluator::Value &First = Found.States.front()[I];
    const Evaluator::Value &Last = Found.States.back()[I];
    bool Steady = First && Last && First != Last;
    for (size_t Step = Found.States.size() / 2;
         Steady && Step + 1 < Found.States.size(); ++Step)
      Steady = Found.States[Step][I] && Found.States[Step + 1][I] &&
               compare(*Found.States[Step + 1][I], *Found.States[Step][I]) *
                       compare(*Last, *First) >
                   0;
    if (Steady && !boundOf(T, T.State[I]).isNull() &&
        !quoted(T.State[I]).empty())
      Text = quoted(T.State[I]) +
             (*Last > *First ? " keeps rising" : " keeps falling") +
             ", away from the value that would end the loop";
  }
  Result.Cause =
      Text.value_or("each iteration leaves the loop's condition true");
}

} // namespace ant
