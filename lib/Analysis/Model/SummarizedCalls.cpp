//===- SummarizedCalls.cpp - Summaries at the calls of a function ---------===//

#include "Model/SummarizedCalls.h"

#include "IR/PreparedModule.h"
#include "IR/VirtualCalls.h"
#include "Model/ValueSummaries.h"

using namespace llvm;

namespace ant {

static constexpr size_t MaxTargets = 8, MaxFacts = 24;

/// Lays \p Inner, which was found in the callee, at the door of \p Call.
static void blame(Symbol &Info, const CallBase &Call, const Obstacle &Inner) {
  Info.Kind = Origin::Unknown;
  Info.Why = Inner.Why;
  Info.Call = &Call;
  Info.Behind = Inner.Behind;
  if (!Inner.Behind && Inner.Call)
    Info.Behind = CallPlace::of(*Inner.Call);
  if (Info.Behind && Info.Behind->Callee == Call.getCalledOperand())
    Info.Behind.reset();
}

/// Rewrites the terms of one target for one call.
class SummarizedCalls::Import {
public:
  Import(SummarizedCalls &Calls, const CallBase &Call, CalleeModel &Callee,
         Term Chosen)
      : Callee(Callee), Calls(Calls), Model(Calls.Model), Call(Call),
        Chosen(Chosen), Rewrite([this](Term T) { return replace(T); }) {}

  // These give null if there is no summary, and else note its fact.
  Term result(bool Signed);
  Term cell(const MemoryCell &Which, function_ref<Term()> Before);

  /// That of the summary.
  Obstacle Vague;

private:
  Term bring(const ValueSummary *Summary);
  /// The callee's view of the caller's \p Which, if it has one.
  std::optional<MemoryCell> locate(const MemoryCell &Which);
  Term replace(Term T);
  Term copyOf(Term Original);
  Term readBefore(Term Read);

  CalleeModel &Callee;
  SummarizedCalls &Calls;
  FunctionModel &Model;
  const CallBase &Call;
  Term Chosen;
  Rewriter Rewrite;
  /// The cell that is asked for, and its value before the call.
  const MemoryCell *Asked = nullptr;
  function_ref<Term()> Old;
};

Term SummarizedCalls::Import::copyOf(Term Original) {
  Term &Copy = Calls.Sites[&Call].Copies[Original];
  if (!Copy.isNull())
    return Copy;
  Symbol Info = Callee.Model.symbol(Original);
  Obstacle Own = obstacleOf(Info);
  if (Info.Kind == Origin::Memory)
    Own = {UnknownReason::Table};
  // To the caller, a store in the callee is a write of the call.
  bool HasOwn = Own.Why != UnknownReason::NoArgument &&
                Own.Why != UnknownReason::Aliasing;
  blame(Info, Call, HasOwn ? Own : Vague);
  Info.Source = nullptr;
  Info.Block = Call.getParent();
  Copy = Original.isFormula() ? Model.addFlag(Origin::Unknown, Call,
                                              Own.Why == UnknownReason::Budget
                                                  ? Own.Why
                                                  : UnknownReason::HiddenExit)
                              : Model.addSymbol(Info, Original.range());
  Calls.Facts.try_emplace(Copy);
  return Copy;
}

Term SummarizedCalls::Import::readBefore(Term Read) {
  MemoryCell Cell = Callee.Model.memory().cellOnEntry(Read);
  Cell.Address = Rewrite(Read.operand(1));
  Cell.Like.Source = &Call;
  if (Asked && Cell.Address == Asked->Address && Cell.Tag == Asked->Tag &&
      Cell.Like.Bits == Asked->Like.Bits)
    return viewAs({Old(), Asked->Range}, Cell.Like.Bits, Cell.Like.Signed)
        .Value;
  // It may be in the caller's own objects, so it needs the caller's pointer.
  LinearForm Address(Read.operand(1));
  if (Address.Summands.size() == 1 && Address.Summands[0].second == 1 &&
      Address.Summands[0].first.isSymbol() && Address.Constant.bits() < 31) {
    const Symbol &Base = Callee.Model.symbol(Address.Summands[0].first);
    const auto *Parameter = dyn_cast<Argument>(Base.Source);
    if (Base.IsPointer)
      Cell.Base =
          Parameter ? Call.getArgOperand(Parameter->getArgNo()) : Base.Source;
    Cell.Offset = *Address.Constant.toInt64();
  }
  return Model.memory().readBefore(Call, Cell);
}

Term SummarizedCalls::Import::replace(Term T) {
  if (!T.isSymbol() && T.op() != Op::Apply)
    return {};
  const Symbol &Info = Callee.Model.symbol(T);
  if (!Callee.isInput(T))
    return T.isSymbol() ? copyOf(T) : Term();
  if (T.op() == Op::Apply)
    return readBefore(T);
  if (Info.Kind == Origin::Memory)
    return copyOf(T);
  if (Info.Kind == Origin::Parameter)
    return Model.view(
        Call.getArgOperand(cast<Argument>(Info.Source)->getArgNo()),
        Info.Signed);
  return Model.view(Info.Source, false);
}

Term SummarizedCalls::Import::bring(const ValueSummary *Summary) {
  if (!Summary)
    return {};
  Vague = Summary->Vague;
  // Operands come first. A read may pass many calls, and would otherwise have
  // the depth of a summary on the stack for each.
  std::vector<Term> Parts = subtermsOf({Summary->Value, Summary->Fact});
  sort(Parts);
  for (Term Part : Parts)
    if (Part.op() == Op::Apply ||
        (Part.isSymbol() &&
         Callee.Model.symbol(Part).Kind == Origin::Parameter))
      Rewrite(Part);
  Term Value = Rewrite(Summary->Value);
  Term Fact = Rewrite(Summary->Fact);
  Calls.addFact(Call, implies(Chosen, Fact), Value);
  return Value;
}

std::optional<MemoryCell>
SummarizedCalls::Import::locate(const MemoryCell &Which) {
  const Function &F = Callee.Model.F;
  MemoryCell Inside = Which;
  Inside.Like.Source = &F;
  Inside.Base = nullptr;
  auto IsAt = [&](const Value *Outer, const Value *Inner) {
    Term Offset = Which.Address - Model.view(Outer, false);
    if (!Offset.isConstant() || Offset.value().bits() >= 31)
      return false;
    Inside.Address = Callee.Model.view(Inner, false) + Offset;
    Inside.Offset = *Offset.value().toInt64();
    // `restrict` says nothing of a cell that the callee need not touch.
    if (none_of(F.args(), [](const Argument &A) { return A.hasNoAliasAttr(); }))
      Inside.Base = Inner;
    return Callee.isInput(Inside.Address);
  };
  auto Accessed = [&] {
    return Calls.Callees.ask(Callee, Model,
                             [&] { return Callee.addressesWith(Which.Tag); });
  };
  // Of several ways to the cell, take one that the callee uses.
  std::optional<MemoryCell> Found;
  for (const Argument &Parameter : F.args())
    if (Parameter.getType()->isPointerTy() &&
        IsAt(Call.getArgOperand(Parameter.getArgNo()), &Parameter) &&
        (!Found || is_contained(Accessed(), Inside.Address)))
      Found = Inside;
  if (Found)
    return Found;
  for (const auto &[Atom, Factor] : LinearForm(Which.Address).Summands)
    if (const Symbol &Info = Model.symbol(Atom);
        Info.Kind == Origin::Address && isa<GlobalVariable>(Info.Source) &&
        IsAt(Info.Source, Info.Source))
      return Inside;
  Inside.Base = nullptr;
  for (Term Address : Accessed())
    if (Rewrite(Address) == Which.Address) {
      Inside.Address = Address;
      return Inside;
    }
  return std::nullopt;
}

Term SummarizedCalls::Import::result(bool Signed) {
  return bring(
      Calls.Callees.ask(Callee, Model, [&] { return Callee.result(Signed); }));
}

Term SummarizedCalls::Import::cell(const MemoryCell &Which,
                                   function_ref<Term()> Before) {
  std::optional<MemoryCell> Inside = locate(Which);
  if (!Inside)
    return {};
  Asked = &Which;
  Old = Before;
  return bring(Calls.Callees.ask(Callee, Model, [&] {
    return Callee.cell(*Inside, prefersSigned(&Call));
  }));
}

SummarizedCalls::Site &SummarizedCalls::siteOf(const CallBase &Call) {
  auto [Entry, IsNew] = Sites.try_emplace(&Call);
  Site &Known = Entry->second;
  if (!IsNew)
    return Known;
  Known.Targets = targetsInContext(Model.Code, Call);
  if (Known.Targets.size() > MaxTargets ||
      (Given && !Given->holdDuring(Call)) ||
      !all_of(Known.Targets, [](Function *F) { return hasUsableBody(*F); }))
    Known.Targets.clear();
  Term NoneYet = Model.Terms.truth(true);
  for (const Function *Target : Known.Targets) {
    Term Runs =
        Target == Known.Targets.back()
            ? Model.Terms.truth(true)
            : Model.addFlag(Origin::Unknown, Call, UnknownReason::CalleeResult);
    Known.Chosen.push_back(NoneYet && Runs);
    NoneYet = NoneYet && !Runs;
  }
  return Known;
}

Term SummarizedCalls::join(const CallBase &Call,
                           function_ref<Term(Import &)> Bring) {
  Site &Known = siteOf(Call);
  Term Joined;
  for (size_t I = 0; I < Known.Targets.size(); ++I) {
    CalleeModel *Callee = Callees.modelOf(*Known.Targets[I], Model);
    if (!Callee)
      return {};
    Callee->Model.summaries()->Given = Given;
    Import Into(*this, Call, *Callee, Known.Chosen[I]);
    Term Value = Bring(Into);
    if (Value.isNull())
      return {};
    Joined = I == 0 ? Value : ite(Known.Chosen[I], Value, Joined);
  }
  return Joined;
}

void SummarizedCalls::addFact(const CallBase &Call, Term Holds, Term About) {
  if (Holds.isTrue())
    return;
  for (Term Part : symbolsOf({About}))
    if (auto Known = Facts.find(Part);
        Known != Facts.end() &&
        (Part == About || Model.symbol(Part).Call == &Call) &&
        none_of(Known->second, [&](const CallFact &Other) {
          return Other.Call == &Call && Other.Holds == Holds;
        }))
      Known->second.push_back({&Call, Holds});
}

MachineValue SummarizedCalls::resultOf(const CallBase &Call,
                                       const MachineValue &Plain) {
  if (Given)
    if (Term Fixed = Given->resultOf(Model, Call, Plain.Value);
        Fixed != Plain.Value)
      return {Fixed, Fixed.isConstant() ? Fixed.range() : Plain.Machine};
  if (!Plain.Value.isSymbol())
    return Plain;
  Symbol Info = Model.symbol(Plain.Value);
  CallTargets Targets = targetsInContext(Model.Code, Call);
  if (none_of(Targets, [](Function *F) { return hasUsableBody(*F); }))
    return Plain;
  Obstacle Why{UnknownReason::CalleeResult};
  Term Value = join(Call, [&](Import &Into) {
    Term Brought = Into.result(Info.Signed);
    if (!Brought.isNull())
      Why = Into.Vague;
    return Brought;
  });
  bool IsShared = Call.onlyReadsMemory() && Call.getCalledFunction();
  if (!Value.isNull() &&
      (!IsShared || none_of(symbolsOf({Value}), [&](Term Part) {
        return Model.symbol(Part).Call == &Call;
      })))
    return {Value, Info.typeRange()};

  Term &Result = Results[Plain.Value];
  if (Result.isNull()) {
    blame(Info, Call, Why);
    Result =
        Model.addSymbol(Info, Info.mayGrow() ? Interval{} : Info.typeRange());
    Facts.try_emplace(Result);
  }
  if (!Value.isNull())
    addFact(Call, eq(Result, Value), Result);
  return {Result, Info.typeRange()};
}

Term SummarizedCalls::cellAfter(const CallBase &Call, const MemoryCell &Which,
                                function_ref<Term()> Old) {
  return join(Call, [&](Import &Into) { return Into.cell(Which, Old); });
}

std::vector<SummarizedCalls::CallFact>
SummarizedCalls::factsAbout(std::vector<Term> Seeds,
                            function_ref<bool(const CallBase &)> Counts) {
  std::vector<CallFact> Found;
  TermSet Taken;
  while (!Seeds.empty())
    for (Term Part : symbolsOf(std::exchange(Seeds, {})))
      if (auto Known = Facts.find(Part); Known != Facts.end())
        for (const CallFact &Fact : Known->second)
          if (Found.size() < MaxFacts && Counts(*Fact.Call) &&
              Taken.insert(Fact.Holds).second) {
            Found.push_back(Fact);
            Seeds.push_back(Fact.Holds);
          }
  return Found;
}

} // namespace ant
