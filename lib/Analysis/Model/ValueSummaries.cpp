//===- ValueSummaries.cpp - What a function returns and leaves ------------===//

#include "Model/ValueSummaries.h"

#include "IR/PreparedModule.h"
#include "Model/LoopShapes.h"
#include "Rules/Abstraction.h"

#include "llvm/ADT/MapVector.h"
#include "llvm/IR/InstIterator.h"

using namespace llvm;

namespace ant {

static constexpr size_t MaxReturns = 16, MaxInputs = 5, MaxTests = 3,
                        MaxAddresses = 8;
/// The callers' recursion and the callee's own must fit the stack together.
static constexpr unsigned MaxCallerDepth = 120;

CalleeModel *ValueSummaries::modelOf(Function &F, const FunctionModel &Caller) {
  if (!hasUsableBody(F) || Active.size() >= Limits.Nesting ||
      is_contained(Active, &F) || Depth + Caller.depth() > MaxCallerDepth)
    return nullptr;
  auto [Entry, IsNew] = Models.try_emplace(&F);
  if (IsNew) {
    Code.promote(F);
    if (F.getInstructionCount() > Limits.Instructions)
      return nullptr;
    Code.inlineAndSimplify(F);
    // That a vector cannot grow for ever is to be no proof.
    if (Code.hasSimpleLoops(F) &&
        none_of(instructions(F), [](const Instruction &I) {
          return isa<CallBase>(I) && reportsExhaustion(cast<CallBase>(I));
        }))
      Entry->second = std::make_unique<CalleeModel>(*this, F);
  }
  return Entry->second.get();
}

CalleeModel::CalleeModel(ValueSummaries &All, Function &F)
    : Facts(All.Code, F, All.Terms, All.Solvers, nullptr, Purpose::Proof,
            /*CallerDepth=*/0),
      Model(Facts.Model), All(All) {
  Model.useSummaries(All, /*AsCallee=*/true);
  for (const BasicBlock &Block : F)
    if (const auto *Return = dyn_cast<ReturnInst>(Block.getTerminator());
        Return && Model.Dominators.isReachableFromEntry(&Block))
      Returns.push_back(Return);
}

bool CalleeModel::isInput(Term T) const {
  return Model.isPassed(T) && none_of(symbolsOf({T}), [&](Term Part) {
           const Symbol &Info = Model.symbol(Part);
           return Info.Kind == Origin::Parameter &&
                  cast<Argument>(Info.Source)->hasPassPointeeByValueCopyAttr();
         });
}

Term CalleeModel::atReturns(function_ref<Term(const ReturnInst &)> ValueAt) {
  if (Returns.empty() || Returns.size() > MaxReturns)
    return {};
  Term Value = ValueAt(*Returns.front());
  for (const ReturnInst *Return : drop_begin(Returns)) {
    Term Reached = Model.pathWithin(nullptr, Return->getParent());
    Value = ite(Reached, ValueAt(*Return), Value);
  }
  return Value;
}

Term CalleeModel::factsAtReturns(const std::vector<Term> &Seeds) {
  Facts.renewBudget(All.work());
  std::vector<Term> Cases;
  Cases.reserve(Returns.size());
  for (const ReturnInst *Return : Returns)
    Cases.push_back(
        Facts.contextAt(Return->getParent(), nullptr, Seeds, Scope::Whole));
  return Model.Terms.any(Cases);
}

/// Keeps the values that \p Value may take, but not when it takes which.
Term CalleeModel::withoutLargeTests(Term Value) {
  if (sizeOf({Value}) <= All.Limits.PremiseSize)
    return Value;
  return Rewriter([&](Term Part) -> Term {
    if (!Part.isFormula() || Part.op() == Op::Not)
      return {};
    if (Part.depth() <= 6)
      return Part;
    Term &Flag = Tests[Part];
    if (Flag.isNull())
      Flag = Model.addFlag(Origin::Unknown, *Returns.front(),
                           UnknownReason::Budget);
    return Flag;
  })(Value);
}

/// What flows into \p Value that a better summary would not know either.
Obstacle CalleeModel::obstacleIn(Term Value, const Symbol &Like,
                                 UnknownReason Otherwise) {
  Obstacle First;
  MapVector<const Loop *, std::vector<Term>> Variables;
  visitValues({Value}, [&](Term Part) {
    First.prefer(obstacleOf(Model.symbol(Part)));
    if (const Loop *Owner = Model.ownerOf(Part))
      Variables[Owner].push_back(Part);
  });
  for (const auto &[Owner, Wanted] : Variables) {
    Transition T = Facts.iteration(*Owner, Wanted, View::Proof);
    if (Like.IsPointer && followsLinks(Model, T))
      return {UnknownReason::LinkedStructure};
    First.prefer(findObstacle(Model, *Owner, T, Wanted, Through::Values));
  }
  // Links stand in a caller's way only if it gets them to follow.
  bool Counts = First.Why <= UnknownReason::CallWrites &&
                (Like.IsPointer || First.Why != UnknownReason::LinkedStructure);
  return Counts ? First : Obstacle{Otherwise};
}

static void addCasesBySign(Term X, std::vector<Term> &Cases) {
  Cases.insert(Cases.end(), {ge(X, 1), eq(X, 0), le(X, -1)});
}

/// Whether \p Value only chooses between the work of unknown code and \p Old,
/// or else constants, as a status code does. Bounds then say little.
static bool onlyHandsOn(const FunctionModel &Model, Term Value, Term Old) {
  bool HasUnknown = false, HasOther = false;
  TermSet Seen{Old.isNull() ? Model.Terms.constant(0) : Old};
  for (std::vector<Term> Work{Value}; !Work.empty();) {
    Term Part = Work.back();
    Work.pop_back();
    if (!Seen.insert(Part).second || (Old.isNull() && Part.isConstant()))
      continue;
    const Symbol &Info = Model.symbol(Part);
    if (Part.op() == Op::Ite)
      append_range(Work, drop_begin(Part.operands()));
    else if (obstacleOf(Info).Call)
      HasUnknown = true;
    else
      HasOther = true;
  }
  return HasUnknown && !HasOther;
}

/// Compares with the inputs that the value and its facts mention.
static void addInputs(const CalleeModel &Callee, const std::vector<Term> &Roots,
                      bool IsPointer, Templates &Guesses) {
  size_t Inputs = 0, Tests = 0;
  std::vector<Term> Signs;
  for (Term Root : Roots)
    visit({Root}, [&](Term Part) {
      const Symbol &Info = Callee.Model.symbol(Part);
      if (Part.isComparison() && Tests < MaxTests && Part.depth() <= 5 &&
          !is_contained(Guesses.Cases, Part) && Callee.isInput(Part)) {
        ++Tests;
        Guesses.Cases.insert(Guesses.Cases.end(), {Part, !Part});
        // A cursor may have reached its limit, but not have passed it.
        if (Part.op() == Op::Le && Part.operand(0).op() == Op::Sum)
          Signs.push_back(eq(Part.operand(0), 0));
      }
      bool IsValue = Info.Kind == Origin::Parameter ||
                     (Info.Kind == Origin::Memory && Info.Bits > 8);
      if (IsValue && Info.IsPointer == IsPointer && Inputs < MaxInputs &&
          !is_contained(Guesses.Bounds, Part) && Callee.isInput(Part)) {
        ++Inputs;
        Guesses.Bounds.push_back(Part);
        if (!IsPointer)
          Signs.push_back(ge(Part, 1));
      }
      return Part.op() != Op::Apply;
    });
  append_range(Guesses.Cases, Signs);
}

std::optional<ValueSummary>
CalleeModel::summarize(Term Value, Symbol Like, Term Old, bool SignedResult) {
  if (Value.isNull())
    return std::nullopt;
  TermContext &Terms = Model.Terms;
  ValueSummary Made{Value, Terms.truth(true),
                    obstacleIn(Value, Like,
                               Old.isNull() ? UnknownReason::CalleeResult
                                            : UnknownReason::CallWrites)};
  // What calls and loops leave unknown is costly for each query of the caller.
  bool IsSelfContained = none_of(symbolsOf({Value}), [&](Term Part) {
    return Model.ownerOf(Part) || obstacleOf(Model.symbol(Part)).Call;
  });
  size_t Small = All.Limits.ExactSize * (IsSelfContained ? 3 : 1);
  if (isInput(Value) && sizeOf({Value}) <= Small)
    return Made;

  bool IsWorthFacts = All.Limits.IsThorough || sizeOf({Value}) <= Small / 4 ||
                      !onlyHandsOn(Model, Value, Old);
  const ValueSummary *Result =
      Old.isNull() || !IsWorthFacts ? nullptr : result(SignedResult);
  Rewriter Define;
  std::vector<Term> Seeds{Value = withoutLargeTests(Value)};
  // Only bounds can tie a cell to a result that has become a variable.
  bool NeedsBounds = Result && Definitions.count(Result->Value) != 0 &&
                     Value.op() != Op::Apply;
  if (NeedsBounds)
    Define.set(Result->Value, Seeds.emplace_back(Definitions[Result->Value]));
  else if (Result)
    Seeds.push_back(Result->Value);
  bool IsInReach = IsWorthFacts && sizeOf(Seeds) <= 2 * All.Limits.PremiseSize;
  Term Premise = IsInReach ? factsAtReturns(Seeds) : Terms.truth(true);
  if (!NeedsBounds && IsWorthFacts && Value == Made.Value &&
      sizeOf({Value, Premise}) <= Small) {
    Made.Fact = Premise;
    return Made;
  }

  Like.Kind = Origin::Unknown;
  Like.Why = Made.Vague.Why;
  Like.Call = Made.Vague.Call;
  Like.Behind = Made.Vague.Behind;
  Templates Guesses{Made.Value = Model.addSymbol(Like, Value.range()),
                    {Terms.constant(0)},
                    {}};
  Definitions[Made.Value] = Value;
  if (!IsInReach)
    return Made;
  Define.set(Made.Value, Value);
  if (Result)
    addCasesBySign(Result->Value, Guesses.Cases);
  if (Old.isNull())
    addCasesBySign(Made.Value, Guesses.Cases);
  else
    Guesses.Bounds.push_back(Old);
  if (Result && Model.F.getReturnType()->getScalarSizeInBits() > 8)
    Guesses.Bounds.insert(Guesses.Bounds.end(),
                          {Old + Result->Value, Old - Result->Value});
  if (Like.Signed)
    Guesses.Bounds.push_back(Terms.constant(-1));
  addInputs(*this, {Value, Premise}, Like.IsPointer, Guesses);
  removeRepeats(Guesses.Cases);
  Solver S(All.Solvers, All.work(), Solver::Method::SearchOnly);
  Made.Fact = abstractValue(S, Guesses, Define, Premise);
  return Made;
}

const ValueSummary *CalleeModel::result(bool Signed) {
  Type *Ty = Model.F.getReturnType();
  if (!Ty->isIntOrPtrTy() || Model.bitsOf(Ty) > MaxExponent ||
      (Results.count(Signed) == 0 && !All.charge()))
    return nullptr;
  auto [Entry, IsNew] = Results.try_emplace(Signed);
  if (IsNew)
    Entry->second =
        summarize(atReturns([&](const ReturnInst &Return) {
                    return Model.view(Return.getReturnValue(), Signed);
                  }),
                  {Origin::Unknown, nullptr, nullptr, Model.bitsOf(Ty), Signed,
                   Ty->isPointerTy()},
                  {}, Signed);
  return Entry->second ? &*Entry->second : nullptr;
}

const ValueSummary *CalleeModel::cell(const MemoryCell &Which,
                                      bool SignedResult) {
  std::tuple Key(Which.Address, Which.Like.Bits, Which.Like.Signed,
                 Which.Like.IsPointer, Which.Tag, SignedResult);
  if (Cells.count(Key) == 0 && !All.charge())
    return nullptr;
  auto [Entry, IsNew] = Cells.try_emplace(Key);
  if (IsNew) {
    Term Old = Model.memory().readOnEntry(Which);
    Entry->second =
        summarize(atReturns([&](const ReturnInst &Return) {
                    return Model.memory().readAtEnd(*Return.getParent(), Which);
                  }),
                  Which.Like, Old, SignedResult);
  }
  return Entry->second ? &*Entry->second : nullptr;
}

const std::vector<Term> &CalleeModel::addressesWith(const MDNode *Tag) {
  auto [Entry, IsNew] = Addresses.try_emplace(Tag);
  std::vector<Term> &Found = Entry->second;
  if (!IsNew || !Tag)
    return Found;
  size_t Tried = 0;
  for (const Instruction &I : instructions(Model.F)) {
    const Value *Pointer = getLoadStorePointerOperand(&I);
    if (!Pointer || I.getMetadata(LLVMContext::MD_tbaa) != Tag ||
        !Model.Dominators.isReachableFromEntry(I.getParent()))
      continue;
    Term Address = Model.view(Pointer, false);
    if (isInput(Address) && !is_contained(Found, Address))
      Found.push_back(Address);
    if (++Tried == MaxAddresses)
      break;
  }
  return Found;
}

} // namespace ant
