//===- Plans.cpp - Sequences of public calls ------------------------------===//

#include "History/Plans.h"

#include "ant/Analysis/Attributes.h"

#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace ant {

static SmallVector<StringRef> recordsTakenBy(const Function &F) {
  SmallVector<StringRef> Records;
  for (const DIType *Type : parameterTypes(F))
    Records.push_back(recordBehind(Type));
  return Records;
}

Planner::Planner(const ProgramState &State, Function &Holder,
                 std::set<std::string> Needed)
    : Leading(State.leadingTo(&Holder, /*PassesPublic=*/false)),
      Keys(std::move(Needed)), State(State) {
  for (Function *F : Leading) {
    if (State.isPublic(*F))
      Roots.push_back(F);
    for (const Instruction &I : instructions(*F)) {
      const auto *Call = dyn_cast<CallBase>(&I);
      const auto *Target =
          Call ? dyn_cast<LoadInst>(Call->getCalledOperand()) : nullptr;
      if (Target && any_of(Leading, [&](Function *Other) {
            return Other != F && !State.isPublic(*Other) &&
                   Other->getFunctionType() == Call->getFunctionType();
          }))
        for (const StatePlace &Place : placesOf(*Target))
          Keys.insert(Place.Key);
    }
  }
  std::vector<Function *> Writers;
  for (const std::string &Key : Keys) {
    append_range(Writers, State.bearers(Key));
    HasGlobals |= isGlobalKey(Key);
  }
  Writing = State.leadingTo(Writers, /*PassesPublic=*/true);
  for (Function *Root : Roots)
    for (StringRef Record : recordsTakenBy(*Root))
      if (!Record.empty())
        Keys.insert(makerKey(Record));
}

/// Whether a user can name it.
static bool isCallable(const ProgramState &State, Function &F) {
  return State.isPublic(F) && !(isHidden(F) && F.hasAddressTaken()) &&
         F.getName() != "main";
}

/// First come those that allocate, that set the state, and that need least.
std::vector<Function *> Planner::makersOf(StringRef Record) const {
  std::vector<Function *> Makers;
  for (Function *Maker : State.bearers(makerKey(Record)))
    if (isCallable(State, *Maker) && !Leading.contains(Maker))
      Makers.push_back(Maker);
  auto Rank = [&](Function *Maker) {
    return std::tuple(recordsMadeBy(*Maker).front().How == Making::Way::Fills,
                      !Writing.contains(Maker),
                      count_if(recordsTakenBy(*Maker),
                               [&](StringRef Other) {
                                 return !Other.empty() && Other != Record;
                               }),
                      Maker->getName());
  };
  sort(Makers, [&](Function *A, Function *B) { return Rank(A) < Rank(B); });
  return Makers;
}

std::vector<Function *> Planner::settersFor(const Function &Root) const {
  constexpr size_t MaxSetters = 6;
  SmallVector<StringRef> Shared = recordsTakenBy(Root);
  llvm::erase(Shared, "");
  std::vector<Function *> Setters;
  for (Function *F : Writing) {
    bool Makes = any_of(recordsMadeBy(*F), [&](const Making &Made) {
      // One that only fills a record can do so again.
      return is_contained(Shared, Made.Record) &&
             (Made.How != Making::Way::Fills ||
              F->getSubprogram()->getName() == Made.Record);
    });
    bool Takes = any_of(recordsTakenBy(*F), [&](StringRef Record) {
      return is_contained(Shared, Record);
    });
    if (Setters.size() < MaxSetters && isCallable(State, *F) && !Makes &&
        (Takes || HasGlobals))
      Setters.push_back(F);
  }
  return Setters;
}

std::vector<Plan> Planner::plans(size_t Count) const {
  constexpr size_t MaxMakers = 3;
  std::multimap<size_t, Plan> ByCost;
  for (auto [Distance, Root] : enumerate(ArrayRef(Roots).take_front(Count))) {
    std::vector<Function *> Setters = settersFor(*Root);
    // Each is followed by the root. Two calls of one let a count get further.
    std::vector<std::vector<Function *>> Preparations{{}};
    for (Function *Setter : Setters)
      Preparations.push_back({Setter});
    for (Function *First : ArrayRef(Setters).take_front(3))
      for (Function *Second : ArrayRef(Setters).take_front(3))
        Preparations.push_back({First, Second});
    if (Setters.size() > 2)
      Preparations.push_back(Setters);
    size_t Makers = 0;
    for (StringRef Record : recordsTakenBy(*Root))
      Makers = std::max(Makers, std::min(makersOf(Record).size(), MaxMakers));
    for (auto [Index, Calls] : enumerate(Preparations)) {
      Calls.push_back(Root);
      for (unsigned Maker = 0; Maker <= Makers; ++Maker)
        ByCost.emplace(
            Distance + Index + 2 * static_cast<size_t>(Maker),
            Plan{Maker == Makers ? std::nullopt : std::optional(Maker), Calls});
    }
  }
  std::vector<Plan> Plans;
  for (Plan &Next : make_second_range(ByCost))
    if (Plans.size() < Count)
      Plans.push_back(std::move(Next));
  return Plans;
}

/// The constants that \p F returns, in the order of its blocks. Each other
/// value is a null.
static SmallVector<const ConstantInt *> resultsOf(const Function &F) {
  SmallVector<const ConstantInt *> Results;
  for (const BasicBlock &Block : F) {
    const auto *Return = dyn_cast<ReturnInst>(Block.getTerminator());
    if (!Return)
      continue;
    const Value *Result = Return->getReturnValue();
    const auto *Phi = dyn_cast<PHINode>(Result);
    const auto *Slot = dyn_cast<LoadInst>(Result);
    for (const BasicBlock &From : F)
      if (Phi && Phi->getBasicBlockIndex(&From) >= 0)
        Results.push_back(
            dyn_cast<ConstantInt>(Phi->getIncomingValueForBlock(&From)));
      else if (Slot)
        for (const Instruction &I : From)
          if (isa<StoreInst>(I) && I.getOperand(1) == Slot->getPointerOperand())
            Results.push_back(dyn_cast<ConstantInt>(I.getOperand(0)));
  }
  return Results;
}

class Planner::Builder {
public:
  Builder(const Planner &Owner, const Plan &Chosen)
      : Owner(Owner), Chosen(Chosen), M(*Chosen.Calls.back()->getParent()),
        Draft(Function::Create(
            FunctionType::get(Type::getVoidTy(M.getContext()), false),
            GlobalValue::ExternalLinkage, "", M)),
        IR(BasicBlock::Create(M.getContext(), "", Draft)),
        Refused(BasicBlock::Create(M.getContext(), "", Draft)) {
    ReturnInst::Create(M.getContext(), Refused);
  }

  Function &build() {
    for (Function *Setter : ArrayRef(Chosen.Calls).drop_back())
      requireSuccess(*call(*Setter, nullptr));
    call(*Chosen.Calls.back(), nullptr);
    IR.CreateRetVoid();

    SmallVector<Type *> Types;
    for (const auto &Parameter : Parameters)
      Types.push_back(Parameter->getType());
    Function *Whole =
        Function::Create(FunctionType::get(IR.getVoidTy(), Types, false),
                         GlobalValue::ExternalLinkage, "history", M);
    Whole->splice(Whole->end(), Draft);
    Draft->eraseFromParent();
    for (auto [Stand, Real] : zip(Parameters, Whole->args())) {
      Stand->replaceAllUsesWith(&Real);
      if (Real.getType()->isPointerTy() && !Optional.contains(Stand.get()))
        Real.addAttr(Attribute::NonNull);
    }
    return *Whole;
  }

private:
  Value *parameter(Type *Ty) {
    return Parameters.emplace_back(std::make_unique<Argument>(Ty)).get();
  }

  void require(Value *Test) {
    BasicBlock *Next = BasicBlock::Create(M.getContext(), "", Draft);
    IR.CreateCondBr(Test, Next, Refused);
    IR.SetInsertPoint(Next);
  }

  /// A user does not go on after a call has failed. Failures are negative, or
  /// else they leave early.
  void requireSuccess(CallInst &Call) {
    Type *Ty = Call.getType();
    if (Ty->isPointerTy() || Ty->isIntegerTy(1))
      return require(IR.CreateIsNotNull(&Call));
    if (!Ty->isIntegerTy())
      return;
    SmallVector<const ConstantInt *> Results =
        resultsOf(*Call.getCalledFunction());
    if (any_of(Results,
               [](auto *Result) { return Result && Result->isNegative(); }))
      require(IR.CreateIsNotNeg(&Call));
    else if (Results.size() > 1 && Results.back())
      require(IR.CreateICmpEQ(
          &Call, ConstantInt::get(Ty, Results.back()->getValue())));
  }

  Value *objectOf(StringRef Record) {
    if (Value *Known = Objects.lookup(Record))
      return Known;
    std::vector<Function *> Makers = Owner.makersOf(Record);
    if (!Chosen.Maker || Makers.empty() || !Begun.insert(Record))
      return Objects[Record] = parameter(IR.getPtrTy());
    Function &Maker =
        *Makers[std::min<size_t>(*Chosen.Maker, Makers.size() - 1)];
    Making How = *find_if(recordsMadeBy(Maker), [&](const Making &Made) {
      return Made.Record == Record;
    });
    CallInst *Call = call(Maker, &How);
    requireSuccess(*Call);
    Value *Made = How.How == Making::Way::Returns
                      ? Call
                      : Call->getArgOperand(How.Parameter);
    if (How.How == Making::Way::StoresThrough)
      require(IR.CreateIsNotNull(Made = IR.CreateLoad(IR.getPtrTy(), Made)));
    return Objects[Record] = Made;
  }

  CallInst *call(Function &Callee, const Making *Makes) {
    SmallVector<StringRef> Records = recordsTakenBy(Callee);
    SmallVector<Value *> Arguments;
    for (auto [Index, Record] : enumerate(Records)) {
      Type *Ty = Callee.getArg(Index)->getType();
      bool IsTarget = Makes && Makes->How != Making::Way::Returns &&
                      Makes->Parameter == Index;
      if (Record.empty() || IsTarget || Ty != IR.getPtrTy() ||
          is_contained(ArrayRef(Records).take_front(Index), Record))
        Arguments.push_back(parameter(Ty));
      else
        Arguments.push_back(objectOf(Record));
      if (Record.empty() && !IsTarget &&
          !Callee.getArg(Index)->hasNonNullAttr())
        Optional.insert(Arguments.back());
    }
    CallInst *Call = IR.CreateCall(&Callee, Arguments);
    Call->addFnAttr(Attribute::get(M.getContext(), HistoryAttribute));
    return Call;
  }

  const Planner &Owner;
  const Plan &Chosen;
  Module &M;
  /// Holds the code until the parameters are known.
  Function *Draft;
  IRBuilder<> IR;
  BasicBlock *Refused;
  std::vector<std::unique_ptr<Argument>> Parameters;
  SmallPtrSet<const Value *, 8> Optional;
  StringMap<Value *> Objects;
  SetVector<StringRef> Begun;
};

Function &Planner::build(const Plan &Chosen) const {
  return Builder(*this, Chosen).build();
}

} // namespace ant
