//===- WholeProgram.cpp - What holds when all code is in view -------------===//

#include "IR/WholeProgram.h"

#include "IR/PlaceClasses.h"
#include "IR/PreparedModule.h"
#include "IR/Reach.h"
#include "ant/Analysis/Attributes.h"

#include "llvm/Analysis/AssumptionCache.h"
#include "llvm/Analysis/LazyValueInfo.h"
#include "llvm/IR/ConstantRange.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace ant {

namespace {
class Ranges {
public:
  explicit Ranges(PreparedModule &Code) : Code(Code) {}

  /// A parameter is followed into so many levels of callers.
  ConstantRange at(Value *V, Instruction &Place, unsigned Levels = 3) {
    Function &F = *Place.getFunction();
    std::unique_ptr<LazyValueInfo> &Values = ByFunction[&F];
    if (!Values)
      Values = std::make_unique<LazyValueInfo>(&Code.get<AssumptionAnalysis>(F),
                                               &F.getDataLayout());
    ConstantRange Own =
        Values->getConstantRange(V, &Place, /*UndefAllowed=*/false);
    const auto *Parameter = dyn_cast<Argument>(V);
    if (!Parameter || Levels == 0 || !F.hasLocalLinkage() ||
        F.hasAddressTaken() || F.hasNUsesOrMore(MaxCalls))
      return Own;
    ConstantRange Given = ConstantRange::getEmpty(Own.getBitWidth());
    for (User *By : F.users()) {
      auto *Call = dyn_cast<CallBase>(By);
      if (!Call)
        return Own;
      Given = Given.unionWith(
          at(Call->getArgOperand(Parameter->getArgNo()), *Call, Levels - 1));
    }
    return Own.intersectWith(Given);
  }

private:
  static constexpr unsigned MaxCalls = 16;
  PreparedModule &Code;
  DenseMap<const Function *, std::unique_ptr<LazyValueInfo>> ByFunction;
};
} // namespace

/// Signed arithmetic goes on in the integers, so a range that ends where the
/// type does says nothing.
static bool isWorthAssuming(const ConstantRange &Range) {
  unsigned Bits = Range.getBitWidth();
  return !Range.isEmptySet() && !Range.isFullSet() && Bits > 1 &&
         Range.getMinSignedBits() < (Bits < 32 ? Bits + 1 : Bits - 1);
}

static void assumeRange(PreparedModule &Code, LoadInst &Load,
                        const ConstantRange &Range) {
  if (const APInt *Only = Range.getSingleElement())
    return Load.replaceAllUsesWith(ConstantInt::get(Load.getType(), *Only));
  IRBuilder<> IR(Load.getNextNode());
  bool Signed = !Range.isSignWrappedSet();
  APInt Least = Signed ? Range.getSignedMin() : Range.getUnsignedMin(),
        Greatest = Signed ? Range.getSignedMax() : Range.getUnsignedMax();
  for (Value *Test :
       {IR.CreateICmp(Signed ? CmpInst::ICMP_SGE : CmpInst::ICMP_UGE, &Load,
                      IR.getInt(Least)),
        IR.CreateICmp(Signed ? CmpInst::ICMP_SLE : CmpInst::ICMP_ULE, &Load,
                      IR.getInt(Greatest))})
    Code.get<AssumptionAnalysis>(*Load.getFunction())
        .registerAssumption(cast<AssumeInst>(IR.CreateAssumption(Test)));
}

static void assumeStoredRanges(PreparedModule &Code, Module &M) {
  constexpr size_t MaxAccesses = 1000;
  std::vector<std::pair<LoadInst *, ConstantRange>> Known;
  {
    Ranges Values(Code);
    for (const PlaceClasses::Closed &Places :
         PlaceClasses(M).closedIntegers()) {
      if (Places.Loads.size() + Places.Stores.size() > MaxAccesses)
        continue;
      unsigned Bits = Places.Loads.front()->getType()->getIntegerBitWidth();
      ConstantRange Range = ConstantRange::getEmpty(Bits);
      for (const Constant *First : Places.Initial)
        Range = isa<ConstantInt>(First)
                    ? Range.unionWith(cast<ConstantInt>(First)->getValue())
                    : ConstantRange::getFull(Bits);
      for (StoreInst *Store : Places.Stores)
        if (!Range.isFullSet())
          Range = Range.unionWith(Values.at(Store->getValueOperand(), *Store));
      if (isWorthAssuming(Range))
        for (LoadInst *Load : Places.Loads)
          Known.emplace_back(Load, Range);
    }
  }
  for (const auto &[Load, Range] : Known)
    assumeRange(Code, *Load, Range);
}

static bool startsUnknown(const GlobalVariable &Global) {
  Attribute Initial = Global.getAttribute(InitialValueAttribute);
  return Initial.isValid() && Initial.getValueAsString().empty();
}

/// Any other entry may be called again, and find them changed.
static void startAsInitialized(PreparedModule &Code, Module &M) {
  Function *Main = M.getFunction("main");
  if (!Main || !hasUsableBody(*Main) || !Main->use_empty() ||
      any_of(M.globals(), [](const GlobalVariable &Global) {
        return Global.hasAppendingLinkage() || Global.hasSection();
      }))
    return;
  IRBuilder<> IR(&Main->getEntryBlock(),
                 Main->getEntryBlock().getFirstNonPHIOrDbgOrAlloca());
  IR.SetCurrentDebugLocation(DebugLoc());
  for (GlobalVariable &Global : M.globals())
    if (Global.hasLocalLinkage() && Global.hasDefinitiveInitializer() &&
        !Global.isThreadLocal() && !startsUnknown(Global) &&
        Global.getValueType()->isIntOrPtrTy() &&
        !Code.globals().isConstant(Global))
      IR.CreateStore(Global.getInitializer(), &Global);
}

void addWholeProgramFacts(PreparedModule &Code, Module &M,
                          ArrayRef<std::string> Entries) {
  markReach(M);
  for (Function &F : M) {
    if (!F.isDeclaration())
      Code.promote(F);
    // No witness may start at a function that nothing calls.
    if (F.hasLocalLinkage() &&
        all_of(F.users(),
               [&](const User *By) {
                 return isa<CallBase>(By) &&
                        cast<CallBase>(By)->getFunction() == &F;
               }) &&
        !F.hasAddressTaken())
      F.addFnAttr(CallersOmittedAttribute);
  }
  assumeStoredRanges(Code, M);
  if (Entries.size() == 1 && Entries.front() == "main")
    startAsInitialized(Code, M);
  Code.release();
}

} // namespace ant
