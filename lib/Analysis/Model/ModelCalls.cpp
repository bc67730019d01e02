//===- ModelCalls.cpp - The results of calls as terms ---------------------===//

#include "Calls/Library.h"
#include "Calls/LibraryTable.h"
#include "IR/PreparedModule.h"
#include "IR/Recursion.h"
#include "Model/FunctionModel.h"
#include "Model/MemoryModel.h"
#include "Model/ModelGhosts.h"
#include "Model/ModelLibrary.h"
#include "Model/SummarizedCalls.h"

#include "llvm/Analysis/MemorySSA.h"
#include "llvm/Analysis/TargetLibraryInfo.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;

namespace ant {

static Term magnitude(Term X) { return ite(ge(X, 0), X, -X); }

MachineValue FunctionModel::translateIntrinsic(const IntrinsicInst &Call) {
  unsigned Bits = bitsOf(Call.getType());
  if (const auto *Extremum = dyn_cast<MinMaxIntrinsic>(&Call)) {
    MachineValue A = viewed(Extremum->getLHS(), Extremum->isSigned());
    MachineValue B = viewed(Extremum->getRHS(), Extremum->isSigned());
    Term TakesFirst = ICmpInst::isLT(Extremum->getPredicate())
                          ? le(A.Value, B.Value)
                          : ge(A.Value, B.Value);
    return {ite(TakesFirst, A.Value, B.Value), A.Machine.hull(B.Machine)};
  }
  switch (Call.getIntrinsicID()) {
  case Intrinsic::expect:
    if (Call.getMetadata(ChoiceMetadata)) {
      Term Choice = addFlag(Origin::Unknown, Call, UnknownReason::NoArgument);
      setWitnessView(Choice,
                     [this, &Call] { return condition(Call.getOperand(0)); });
      return {ite(Choice, Terms.constant(1), Terms.constant(0)), {0, 1}};
    }
    [[fallthrough]];
  case Intrinsic::expect_with_probability:
  case Intrinsic::launder_invariant_group:
  case Intrinsic::threadlocal_address:
    return number(Call.getArgOperand(0));
  case Intrinsic::abs: {
    MachineValue Result{magnitude(view(Call.getArgOperand(0), true)),
                        {0, Integer::powerOfTwo(Bits - 1)}};
    bool MayNotOverflow = cast<Constant>(Call.getArgOperand(1))->isOneValue();
    return MayNotOverflow ? withoutOverflow(&Call, Result) : Result;
  }
  case Intrinsic::usub_sat: {
    Term A = view(Call.getArgOperand(0), false);
    Term B = view(Call.getArgOperand(1), false);
    return {ite(le(A, B), Terms.constant(0), A - B),
            Interval::ofType(Bits, false)};
  }
  case Intrinsic::bswap: {
    Term Word = view(Call.getArgOperand(0), false), Swapped = Terms.constant(0);
    for (unsigned Shift = 0; Shift < Bits; Shift += 8)
      Swapped =
          256 * Swapped + modulo(divide(Word, Integer::powerOfTwo(Shift)), 256);
    return {Swapped, Interval::ofType(Bits, false)};
  }
  case Intrinsic::ctlz:
  case Intrinsic::cttz:
  case Intrinsic::ctpop: {
    Interval Range{0, Bits};
    return {addSymbol(describe(Origin::Unknown, &Call), Range), Range};
  }
  default:
    return unknown(&Call, UnknownReason::Operation);
  }
}

/// For a call that writes nothing, fills \p Key with all that its result
/// depends on, and returns the block that is run whenever one of those changes.
const BasicBlock *FunctionModel::lastChangeOf(const CallBase &Call,
                                              std::vector<const void *> &Key) {
  MemorySSA &Accesses = Code.get<MemorySSAAnalysis>(F).getMSSA();
  const MemoryAccess *Writer = nullptr;
  if (MemoryUseOrDef *Access = Accesses.getMemoryAccess(&Call))
    Writer = Accesses.getWalker()->getClobberingMemoryAccess(Access);
  std::vector<Term> Arguments;
  for (const Value *Argument : Call.args())
    Arguments.push_back(number(Argument).Value);
  Key = {Call.getCalledOperand(), Writer};
  for (Term Argument : Arguments)
    Key.push_back(Argument.operator->());

  const BasicBlock *Block = Call.getParent();
  for (const Loop *L = Loops.getLoopFor(Block); L && covers(L->getHeader());
       L = L->getParentLoop()) {
    if ((Writer && L->contains(Writer->getBlock())) ||
        any_of(Arguments, [&](Term T) { return variesIn(T, *L); }))
      break;
    Block = L->getLoopPredecessor();
  }
  Key.push_back(Block);
  return Block;
}

/// An `int` that is only compared cannot carry growth into the loop's state, so
/// its range is safe to use; any other counts as a number in the integers.
static bool isOnlyCompared(const Value *V) {
  return all_of(V->users(), [](const User *U) {
    return isa<ICmpInst, SwitchInst>(U) ||
           (isa<CastInst>(U) && isOnlyCompared(U));
  });
}

MachineValue FunctionModel::translateOpaqueCall(const CallBase &Call) {
  Symbol Info = describe(Origin::CallResult, &Call);
  std::vector<const void *> Key;
  if (Call.onlyReadsMemory() && Call.getCalledFunction() &&
      all_of(Call.args(),
             [](const Use &U) { return U->getType()->isIntOrPtrTy(); })) {
    Info.Block = lastChangeOf(Call, Key);
    if (auto Known = PureCalls.find(Key); Known != PureCalls.end())
      return Known->second;
  }

  if (!Code.callees().isOpaque(Call) ||
      !hasFreeResult(Call, Code.get<TargetLibraryAnalysis>(F))) {
    Info.Kind = Origin::Unknown;
    Info.Why = UnknownReason::CalleeResult;
  }
  const LibraryRow *Row = libraryRowOf(Call);
  bool Unbounded = Info.Kind == Origin::CallResult && Info.Signed &&
                   Info.Bits >= 32 && Info.Block &&
                   Loops.getLoopFor(Info.Block) && !isOnlyCompared(&Call);
  Unbounded |= Info.Signed && Call.hasFnAttr(GrowsAttribute);
  MachineValue Result =
      Row ? translateLibraryCall(*this, Call, *Row, Info, Unbounded)
          : MachineValue{
                addSymbol(Info, Unbounded ? Interval{} : Info.typeRange()),
                Info.typeRange()};
  if (!Key.empty())
    PureCalls.emplace(Key, Result);
  return Result;
}

MachineValue FunctionModel::translateCall(const CallBase &Call) {
  if (std::optional<ghost::Op> Which = ghost::opOf(&Call))
    return translateGhost(*this, Call, *Which, PureCalls);
  if (const auto *Builtin = dyn_cast<IntrinsicInst>(&Call))
    return translateIntrinsic(*Builtin);
  if (Call.isInlineAsm())
    return unknown(&Call, UnknownReason::Operation);
  if (hasResult(&Call, result::Magnitude) &&
      Call.getArgOperand(0)->getType() == Call.getType())
    return withoutOverflow(
        &Call, {magnitude(view(Call.getArgOperand(0), true)),
                {0, Integer::powerOfTwo(bitsOf(Call.getType()) - 1)}});
  MachineValue Plain = translateOpaqueCall(Call);
  return Calls ? Calls->resultOf(Call, Plain) : Plain;
}

} // namespace ant
