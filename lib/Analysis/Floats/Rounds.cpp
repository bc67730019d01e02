//===- Rounds.cpp - A slice run on ranges ---------------------------------===//
///
/// \file
/// The blocks are taken in order, and the back edges of other loops are left
/// out: what such a loop changes may be anything at its header. A branch
/// narrows the values behind its condition, so `x < 1` leaves a number below 1.
///
//===----------------------------------------------------------------------===//

#include "Floats/FloatSlice.h"

#include "IR/PreparedModule.h"

#include "llvm/ADT/APSInt.h"
#include "llvm/Analysis/ConstantFolding.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/PatternMatch.h"

using namespace llvm;
using namespace llvm::PatternMatch;

namespace ant {

Bounds Bounds::any(const Type *Ty) {
  return isFloat(Ty) ? Bounds(FloatRange::any(Ty->getFltSemantics()))
                     : Bounds(ConstantRange::getFull(
                           Ty->isIntegerTy() ? Ty->getIntegerBitWidth() : 1));
}

Bounds Bounds::ofBits(const Type *Ty, const APInt &Bits) {
  return isFloat(Ty) ? Bounds(FloatRange(APFloat(Ty->getFltSemantics(), Bits)))
                     : Bounds(ConstantRange(Bits));
}

bool Bounds::isEmpty() const {
  return isReal() ? reals().isEmpty() : integers().isEmptySet();
}

bool Bounds::contains(const Bounds &Other) const {
  return isReal() ? reals().contains(Other.reals())
                  : integers().contains(Other.integers());
}

void Bounds::join(const Bounds &Other) {
  if (isReal())
    reals().join(Other.reals());
  else
    Values = integers().unionWith(Other.integers(), ConstantRange::Signed);
  Twin = Twin == Other.Twin ? Twin : -1;
  Origin = Origin == Other.Origin ? Origin : -1;
  Trend |= Other.Trend;
  if (Origin < 0 || !Step || !Other.Step || !Step->bitwiseIsEqual(*Other.Step))
    Step.reset();
}

void Bounds::meet(const Bounds &Other) {
  if (isReal())
    reals().meet(Other.reals());
  else
    Values = integers().intersectWith(Other.integers(), ConstantRange::Signed);
}

void Bounds::widen(const Bounds &Other) {
  if (isReal())
    return reals().widen(Other.reals());
  if (contains(Other))
    return;
  ConstantRange Old = integers(),
                All = ConstantRange::getFull(Old.getBitWidth());
  auto End = [&](bool Stays) { return Stays ? Old : All; };
  Values = ConstantRange::getNonEmpty(
      End(Old.getSignedMin().sle(Other.integers().getSignedMin()))
          .getSignedMin(),
      End(Old.getSignedMax().sge(Other.integers().getSignedMax()))
              .getSignedMax() +
          1);
}

static Bounds truth(bool MayHold, bool MayFail) {
  return Bounds(MayHold == MayFail ? ConstantRange(1, /*isFullSet=*/true)
                                   : ConstantRange(APInt(1, MayHold)));
}

/// Nothing unless both ends fit the type.
static std::optional<ConstantRange> wholeParts(const FloatRange &X,
                                               unsigned Width, bool Signed) {
  APSInt Lo(Width, !Signed), Hi(Width, !Signed);
  bool IsExact = false;
  if (!X.HasNumbers || X.HasNaN ||
      ((X.Lo.convertToInteger(Lo, RoundingMode::TowardZero, &IsExact) |
        X.Hi.convertToInteger(Hi, RoundingMode::TowardZero, &IsExact)) &
       APFloat::opInvalidOp))
    return std::nullopt;
  return ConstantRange::getNonEmpty(Lo, APInt(Hi) + 1);
}

static FloatRange asFloats(const ConstantRange &X, bool Signed,
                           const fltSemantics &Format, bool IsLoose) {
  FloatRange Result = FloatRange::none(Format);
  for (bool IsLow : {true, false}) {
    APFloat End(Format);
    End.convertFromAPInt(IsLow
                             ? (Signed ? X.getSignedMin() : X.getUnsignedMin())
                             : (Signed ? X.getSignedMax() : X.getUnsignedMax()),
                         Signed,
                         !IsLoose ? RoundingMode::NearestTiesToEven
                         : IsLow  ? RoundingMode::TowardNegative
                                  : RoundingMode::TowardPositive);
    Result.add(End);
  }
  return Result;
}

/// The part of \p X that may be in one of \p Classes.
static FloatRange keepClasses(const FloatRange &X, unsigned Classes) {
  const fltSemantics &Format = X.format();
  APFloat Normal = APFloat::getSmallestNormalized(Format), Subnormal = Normal;
  Subnormal.next(/*nextDown=*/true);
  const std::tuple<FPClassTest, APFloat, APFloat> Kinds[] = {
      {fcZero, APFloat::getZero(Format), APFloat::getZero(Format)},
      {fcSubnormal, APFloat::getSmallest(Format), Subnormal},
      {fcNormal, Normal, APFloat::getLargest(Format)},
      {fcInf, APFloat::getInf(Format), APFloat::getInf(Format)}};
  FloatRange Kept = FloatRange::none(Format);
  Kept.HasNaN = X.HasNaN && (Classes & fcNan);
  for (const auto &[Kind, Least, Most] : Kinds)
    for (FPClassTest Sign : {fcPositive, fcNegative}) {
      FloatRange Part(Sign == fcPositive ? Least : -Least);
      Part.add(Sign == fcPositive ? Most : -Most);
      Part.meet(X);
      if (Classes & static_cast<unsigned>(Kind & Sign))
        Kept.join(Part);
    }
  return Kept;
}

static unsigned classesOf(const Instruction &Test) {
  return cast<ConstantInt>(Test.getOperand(1))->getZExtValue();
}

Bounds FloatSlice::valueOf(const Value *V, const Box &State) const {
  if (const auto *Number = dyn_cast<ConstantInt>(V))
    return Bounds(ConstantRange(Number->getValue()));
  if (const auto *Number = dyn_cast<ConstantFP>(V);
      Number && isFloat(V->getType()))
    return Bounds(FloatRange(Number->getValueAPF()));
  auto Index = static_cast<size_t>(slotOf(V));
  return Index < State.size() ? State[Index] : Bounds::any(V->getType());
}

/// Takes a box from the first of some blocks to the header of the loop.
class FloatSlice::Pass {
public:
  Pass(const FloatSlice &Slice, Fusing Choice, int64_t &Work)
      : Slice(Slice), Choice(Choice), Work(Work) {}

  Round run(ArrayRef<Stage> Stages, Box Start);
  /// Any value of something that the slice cannot follow.
  Bounds unknown(const Value &V) const;

  std::optional<unsigned> Largest;

private:
  Bounds get(const Value *V) const { return Slice.valueOf(V, Now); }
  Bounds copyOf(const Value *V) const;
  int slotOf(const Value *V) const {
    int Index = Slice.slotOf(V);
    return Index < static_cast<int>(Now.size()) ? Index : -1;
  }
  Looseness looseness(const Value *V) const {
    return Slice.slotOf(V) < 0 ? Looseness::None
                               : Slice.Slots[Slice.slotOf(V)].Loose;
  }
  FloatRange operand(const Instruction &I, unsigned Index) const;

  void act(const Action &Next);
  Bounds compute(const Instruction &I) const;
  Bounds computeInteger(const Instruction &I) const;
  Bounds computeFloat(const Instruction &I) const;
  Bounds computeCall(const Instruction &I) const;
  void noteTrend(Bounds &Result, const Value *From, unsigned Opcode,
                 const FloatRange &By, bool IsLoose) const;
  unsigned ordersIn(const FCmpInst &Test) const;

  bool mayBe(const Value *V, const Bounds &Wanted) const;
  bool narrow(const Value *V, const Bounds &To, unsigned Depth = 0);
  bool narrowSlot(int Index, const Bounds &To, unsigned Depth);
  bool narrowOperands(const Instruction &I, const Bounds &To, unsigned Depth);
  bool narrowByTest(const Instruction &I, bool Holds, unsigned Depth);

  void leave(const BasicBlock &Block);
  bool takes(const Instruction &End, const BasicBlock &To);
  void enter(const BasicBlock &From, const BasicBlock &To);
  Bounds carried(const PHINode &Phi, const Loop &Around, Bounds First) const;

  const FloatSlice &Slice;
  Fusing Choice;
  int64_t &Work;
  Box Now;
  SmallDenseMap<const BasicBlock *, SmallVector<Box, 1>, 4> Waiting;
  Round Result;
};

Bounds FloatSlice::Pass::unknown(const Value &V) const {
  Bounds Any = Bounds::any(V.getType());
  if (const auto *Load = dyn_cast<LoadInst>(&V); Load && Load->isSimple())
    if (const auto *Place = dyn_cast<Constant>(Load->getPointerOperand()))
      if (const Constant *Held = ConstantFoldLoadFromConstPtr(
              const_cast<Constant *>(Place), V.getType(),
              Load->getModule()->getDataLayout()))
        return get(Held);
  // All the calls of a local function may pass constants.
  if (const auto *Parameter = dyn_cast<Argument>(&V)) {
    const Function &F = *Parameter->getParent();
    if (F.hasLocalLinkage() && !F.use_empty() &&
        all_of(F.uses(), [&](const Use &U) {
          const auto *Call = dyn_cast<CallBase>(U.getUser());
          return Call && Call->isCallee(&U) && Call->getCalledFunction() &&
                 isa<Constant>(Call->getArgOperand(Parameter->getArgNo()));
        })) {
      Any = get(F.user_back()->getOperand(Parameter->getArgNo()));
      for (const User *Call : F.users())
        Any.join(get(Call->getOperand(Parameter->getArgNo())));
      return Any;
    }
  }
  if (!Largest || V.getType()->getScalarSizeInBits() < 32)
    return Any;
  int64_t Most = *Largest;
  ConstantRange Usual(APInt(64, -Most, true), APInt(64, Most + 1));
  return Any.isReal()
             ? Bounds(asFloats(Usual, true, Any.reals().format(), false))
             : Bounds(Usual.sextOrTrunc(Any.integers().getBitWidth()));
}

Bounds FloatSlice::Pass::copyOf(const Value *V) const {
  Bounds Copy = get(V);
  Copy.Twin = slotOf(V);
  return Copy;
}

FloatRange FloatSlice::Pass::operand(const Instruction &I,
                                     unsigned Index) const {
  FloatRange X = get(I.getOperand(Index)).reals();
  if (looseness(&I) != Looseness::None)
    X.allowFlushing();
  return X;
}

/// A loose test of NaN or of an infinity may go either way.
unsigned FloatSlice::Pass::ordersIn(const FCmpInst &Test) const {
  FloatRange A = operand(Test, 0), B = operand(Test, 1);
  if (looseness(&Test) == Looseness::FastMath &&
      (A.HasNaN || B.HasNaN || A.hasInfinity() || B.hasInfinity()))
    return order::Ordered | order::Unordered;
  return ordersOf(A, B) & (Test.getOperand(0) == Test.getOperand(1)
                               ? order::Equal | order::Unordered
                               : ~0U);
}

Bounds FloatSlice::Pass::computeInteger(const Instruction &I) const {
  unsigned Width = I.getType()->getIntegerBitWidth();
  Bounds A = get(I.getOperand(0)), Any = Bounds::any(I.getType());
  if (const auto *Test = dyn_cast<FCmpInst>(&I))
    return truth(ordersIn(*Test) & Test->getPredicate(),
                 ordersIn(*Test) & Test->getInversePredicate());
  if (isa<FPToSIInst, FPToUIInst>(I))
    return Bounds(wholeParts(A.reals(), Width, isa<FPToSIInst>(I))
                      .value_or(Any.integers()));
  if (A.isReal())
    return Any;
  if (const auto *Cast = dyn_cast<CastInst>(&I))
    return Bounds(A.integers().castOp(Cast->getOpcode(), Width));
  const ConstantRange &X = A.integers();
  const ConstantRange Y = get(I.getOperand(1)).integers();
  if (const auto *Test = dyn_cast<ICmpInst>(&I))
    return truth(!X.icmp(Test->getInversePredicate(), Y),
                 !X.icmp(Test->getPredicate(), Y));
  Bounds Made(X.binaryOp(cast<BinaryOperator>(I).getOpcode(), Y));
  if (Made.isEmpty() || (I.isShift() && Y.getUnsignedMax().uge(Width)))
    return Any;
  bool Adds = I.getOpcode() == Instruction::Add;
  if ((Adds || I.getOpcode() == Instruction::Sub) && A.Trend == order::Equal &&
      (Adds ? X.signedAddMayOverflow(Y) : X.signedSubMayOverflow(Y)) ==
          ConstantRange::OverflowResult::NeverOverflows &&
      (Y.isAllNegative() || Y.getSignedMin().isStrictlyPositive())) {
    Made.Origin = A.Origin;
    Made.Trend = Y.isAllNegative() == Adds ? order::Below : order::Above;
  }
  return Made;
}

/// For a \p Result that is \p From with \p By added, or scaled by it.
void FloatSlice::Pass::noteTrend(Bounds &Result, const Value *From,
                                 unsigned Opcode, const FloatRange &By,
                                 bool IsLoose) const {
  Bounds X = get(From);
  if (X.Origin < 0 || (Result.Origin >= 0 && Result.Trend != order::Ordered))
    return;
  const fltSemantics &Kept = Now[X.Origin].reals().format();
  if (APFloat::semanticsPrecision(Kept) >
      APFloat::semanticsPrecision(By.format()))
    return;
  unsigned Own = Opcode == Instruction::FAdd
                     ? trendOfSum(X.reals(), By, Kept, IsLoose)
                     : trendOfScaling(Opcode, X.reals(), By, Kept);
  Result.Origin = X.Origin;
  Result.Trend = (X.Trend | Own) & ~order::Equal;
  if ((X.Trend & Own & order::Equal) ||
      Result.Trend == (order::Above | order::Below))
    Result.Trend |= order::Equal;
  if (Opcode == Instruction::FAdd && X.Trend == order::Equal && By.isPoint())
    Result.Step = By.Lo;
}

Bounds FloatSlice::Pass::computeCall(const Instruction &I) const {
  Intrinsic::ID Function = intrinsicOf(I);
  bool IsLoose = looseness(&I) != Looseness::None;
  if (Function == Intrinsic::expect)
    return copyOf(I.getOperand(0));
  FloatRange A = operand(I, 0), Made = FloatRange::none(A.format());
  if (Function == Intrinsic::fabs)
    return Bounds(A.magnitude());
  if (IsLoose)
    return Bounds::any(I.getType());
  if (Function == Intrinsic::is_fpclass)
    return truth(!keepClasses(A, classesOf(I)).isEmpty(),
                 !keepClasses(A, ~classesOf(I)).isEmpty());
  if (isMonotone(Function)) {
    Made.HasNaN = A.HasNaN;
    for (const APFloat &End : {A.Lo, A.Hi})
      if (A.HasNumbers)
        Made.add(applyMonotone(Function, End));
    if (A.hasZero() && Function == Intrinsic::sqrt && A.Lo.isNegative())
      Made.add(APFloat::getZero(A.format(), /*Negative=*/true));
    return Bounds(Made);
  }
  FloatRange B = operand(I, 1);
  if (Function == Intrinsic::minnum || Function == Intrinsic::maxnum) {
    // A NaN gives way to the other operand, unless it is a signalling one.
    unsigned Wins =
        order::Equal | order::Unordered |
        (Function == Intrinsic::minnum ? order::Below : order::Above);
    Made = keepOrders(A, Wins, B);
    Made.join(keepOrders(B, Wins, A));
    return Bounds(Made);
  }
  FloatRange C = operand(I, 2),
             Product = combine(Instruction::FMul, A, B, false);
  if (Function == Intrinsic::fma || Choice != Fusing::Never)
    Made = fuse(A, B, C);
  if (Function == Intrinsic::fmuladd && Choice != Fusing::Always)
    Made.join(combine(Instruction::FAdd, Product, C, false));
  Bounds Sum(Made);
  noteTrend(Sum, I.getOperand(2), Instruction::FAdd,
            combine(Instruction::FMul, A, B, true), true);
  if (Sum.Origin >= 0 && get(I.getOperand(2)).Trend == order::Equal &&
      A.isPoint() && B.isPoint())
    Sum.Step = Product.Lo;
  return Sum;
}

Bounds FloatSlice::Pass::computeFloat(const Instruction &I) const {
  const fltSemantics &Format = I.getType()->getFltSemantics();
  bool IsLoose = looseness(&I) != Looseness::None;
  unsigned Opcode = I.getOpcode();
  Bounds Made = get(I.getOperand(0));
  if (isa<SIToFPInst, UIToFPInst>(I))
    return Bounds(
        asFloats(Made.integers(), isa<SIToFPInst>(I), Format, IsLoose));
  if (isa<FPExtInst, FPTruncInst>(I)) {
    Made.Values = operand(I, 0).converted(Format, IsLoose);
    Made.Twin = -1;
    // Only one rounding, to the variable's own format, keeps what is known.
    bool Keeps =
        Made.Origin >= 0 &&
        (isa<FPExtInst>(I) || &Now[Made.Origin].reals().format() == &Format);
    return Keeps ? Made : Bounds(Made.reals());
  }
  if (Opcode == Instruction::FNeg)
    return Bounds(Made.reals().negated());
  // Two operations in a row may be rearranged into anything.
  if (!isa<BinaryOperator>(I) || Opcode == Instruction::FRem ||
      looseness(&I) == Looseness::Contraction ||
      (looseness(&I) == Looseness::FastMath &&
       any_of(I.operand_values(), [](const Value *Operand) {
         while (isa<FPExtInst, FPTruncInst, UnaryOperator>(Operand))
           Operand = cast<User>(Operand)->getOperand(0);
         return isa<BinaryOperator>(Operand);
       })))
    return Bounds::any(I.getType());
  FloatRange A = operand(I, 0), B = operand(I, 1);
  if (Opcode == Instruction::FSub) {
    B = B.negated();
    Opcode = Instruction::FAdd;
  }
  Made = Bounds(combine(Opcode, A, B, IsLoose));
  noteTrend(Made, I.getOperand(0), Opcode, B, IsLoose);
  if (I.isCommutative())
    noteTrend(Made, I.getOperand(1), Opcode, A, IsLoose);
  return Made;
}

Bounds FloatSlice::Pass::compute(const Instruction &I) const {
  if (!isComputable(I))
    return unknown(I);
  if (isa<CallBase>(I))
    return computeCall(I);
  if (!isa<SelectInst>(I))
    return isFloat(I.getType()) ? computeFloat(I) : computeInteger(I);
  ConstantRange Test = get(I.getOperand(0)).integers();
  Bounds Chosen = copyOf(I.getOperand(Test.getUnsignedMax().isOne() ? 1 : 2));
  if (Test.isFullSet())
    Chosen.join(copyOf(I.getOperand(2)));
  return Chosen;
}

void FloatSlice::Pass::act(const Action &Next) {
  --Work;
  Bounds &Target = Now[Next.Target];
  switch (Next.Is) {
  case Action::Compute:
    Target = compute(*Next.At);
    if (Target.isReal() && looseness(Next.At) != Looseness::None)
      Target.reals().allowFlushing();
    break;
  case Action::Load:
    Target = Now[Next.Cell];
    Now[Next.Cell].Twin = Next.Target;
    break;
  case Action::Store:
    Target = copyOf(Next.At->getOperand(0));
    break;
  case Action::Clobber:
    Target = unknown(*Slice.Slots[Next.Target].Source);
  }
}

/// It looks into a choice, since a range holds all that lies between its arms.
bool FloatSlice::Pass::mayBe(const Value *V, const Bounds &Wanted) const {
  Bounds Held = get(V);
  Held.meet(Wanted);
  const auto *Choose = dyn_cast<SelectInst>(V);
  return !Held.isEmpty() &&
         (!Choose || !isa<Constant>(Choose->getTrueValue()) ||
          mayBe(Choose->getTrueValue(), Wanted) ||
          mayBe(Choose->getFalseValue(), Wanted));
}

/// Each of these returns false if no value is left.
bool FloatSlice::Pass::narrow(const Value *V, const Bounds &To,
                              unsigned Depth) {
  return slotOf(V) < 0 ? mayBe(V, To) : narrowSlot(slotOf(V), To, Depth);
}

bool FloatSlice::Pass::narrowSlot(int Index, const Bounds &To, unsigned Depth) {
  constexpr unsigned MaxDepth = 16;
  if (To.contains(Now[Index]) || Depth > MaxDepth)
    return true;
  --Work;
  Now[Index].meet(To);
  const Bounds Left = Now[Index];
  for (Bounds &Other : Now)
    if (Other.Twin == Index)
      Other.meet(Left);
  const auto *I = dyn_cast<Instruction>(Slice.Slots[Index].Source);
  return !Left.isEmpty() &&
         (Left.Twin < 0 || narrowSlot(Left.Twin, Left, Depth + 1)) &&
         (!I || !isComputable(*I) || narrowOperands(*I, Left, Depth + 1));
}

bool FloatSlice::Pass::narrowByTest(const Instruction &I, bool Holds,
                                    unsigned Depth) {
  const Value *A = I.getOperand(0), *B = I.getOperand(1);
  Looseness Loose = looseness(&I);
  const auto *Test = dyn_cast<CmpInst>(&I);
  if (!Test)
    return Loose != Looseness::None ||
           narrow(A,
                  Bounds(keepClasses(get(A).reals(),
                                     Holds ? classesOf(I) : ~classesOf(I))),
                  Depth);
  CmpInst::Predicate Wanted =
      Holds ? Test->getPredicate() : Test->getInversePredicate();
  for (unsigned Side : {0, 1}) {
    Bounds Left = get(A);
    if (!Left.isReal()) {
      Left.Values =
          ConstantRange::makeAllowedICmpRegion(Wanted, get(B).integers());
    } else if (A == B && Loose == Looseness::None) {
      Left.reals().HasNumbers &= (Wanted & order::Equal) != 0;
      Left.reals().HasNaN &= (Wanted & order::Unordered) != 0;
    } else if (Loose == Looseness::None) {
      Left.Values = keepOrders(Left.reals(), Wanted, get(B).reals());
    } else if (FloatRange Limit = operand(I, 1 - Side);
               Loose != Looseness::FastMath ||
               (!Limit.HasNaN && !Limit.hasInfinity())) {
      // The value that was tested may have had more digits, or been flushed.
      Limit.allowFlushing();
      if (Limit.hasZero())
        for (bool IsNegative : {false, true})
          Limit.add(APFloat::getSmallestNormalized(Limit.format(), IsNegative));
      Left.Values =
          keepOrders(Left.reals(),
                     Wanted | order::Equal |
                         (Loose == Looseness::FastMath ? order::Unordered : 0),
                     Limit);
    }
    if (!narrow(A, Left, Depth))
      return false;
    std::swap(A, B);
    Wanted = CmpInst::getSwappedPredicate(Wanted);
  }
  return true;
}

bool FloatSlice::Pass::narrowOperands(const Instruction &I, const Bounds &To,
                                      unsigned Depth) {
  const Value *A = I.getOperand(0);
  bool IsLoose = looseness(&I) != Looseness::None;
  if (isa<CmpInst>(I) || intrinsicOf(I) == Intrinsic::is_fpclass)
    return To.integers().isFullSet() ||
           narrowByTest(I, To.integers().getLower().isOne(), Depth);
  if (isa<SelectInst>(I)) {
    bool Then = mayBe(I.getOperand(1), To), Else = mayBe(I.getOperand(2), To);
    return Then == Else ? Then
                        : narrow(A, truth(Then, Else), Depth) &&
                              narrow(I.getOperand(Then ? 1 : 2), To, Depth);
  }
  if (intrinsicOf(I) == Intrinsic::fabs) {
    FloatRange Both = To.reals();
    Both.join(Both.negated());
    return narrow(A, Bounds(Both), Depth);
  }
  switch (I.getOpcode()) {
  case Instruction::FNeg:
    return narrow(A, Bounds(To.reals().negated()), Depth);
  case Instruction::FPExt: {
    const fltSemantics &Format = A->getType()->getFltSemantics();
    return narrow(A,
                  Bounds(IsLoose ? To.reals().converted(Format, true)
                                 : To.reals().within(Format)),
                  Depth);
  }
  case Instruction::SIToFP:
  case Instruction::UIToFP: {
    // Rounding may have moved it by less than a gap.
    FloatRange Around = To.reals();
    Around.Lo.next(/*nextDown=*/true);
    Around.Hi.next(/*nextDown=*/false);
    unsigned Width = A->getType()->getIntegerBitWidth();
    std::optional<ConstantRange> Wide = wholeParts(Around, Width + 2, true);
    ConstantRange Held = get(A).integers();
    Held = isa<SIToFPInst>(I) ? Held.signExtend(Width + 2)
                              : Held.zeroExtend(Width + 2);
    return !Wide ||
           narrow(A,
                  Bounds(Held.intersectWith(*Wide, ConstantRange::Signed)
                             .truncate(Width)),
                  Depth);
  }
  case Instruction::ZExt:
  case Instruction::SExt:
  case Instruction::Trunc: {
    // A flag is widened to be stored, and cut down again.
    unsigned Width = A->getType()->getIntegerBitWidth();
    if (!isa<TruncInst>(I))
      return narrow(A, Bounds(To.integers().truncate(Width)), Depth);
    return get(A).integers().getActiveBits() > To.integers().getBitWidth() ||
           narrow(A, Bounds(To.integers().zeroExtend(Width)), Depth);
  }
  case Instruction::And:
  case Instruction::Or:
    return !I.getType()->isIntegerTy(1) ||
           To.integers() !=
               ConstantRange(APInt(1, I.getOpcode() == Instruction::And)) ||
           (narrow(A, To, Depth) && narrow(I.getOperand(1), To, Depth));
  case Instruction::Xor:
    return narrow(
        A, Bounds(To.integers().binaryXor(get(I.getOperand(1)).integers())),
        Depth);
  default:
    return true;
  }
}

/// The values of a phi of another loop's header. One that only gets a positive
/// number added stays above its \p First.
Bounds FloatSlice::Pass::carried(const PHINode &Phi, const Loop &Around,
                                 Bounds First) const {
  const Value *Next = Phi.getIncomingValueForBlock(Around.getLoopLatch());
  const APFloat *Step = nullptr;
  if (!First.isReal() ||
      !match(Next, m_FAdd(m_Specific(&Phi), m_APFloat(Step))) ||
      !Step->isFinite() || Step->isNegative() ||
      looseness(Next) != Looseness::None)
    return Largest ? unknown(Phi) : Bounds::any(Phi.getType());
  First.reals().add(APFloat::getInf(Step->getSemantics()));
  return Bounds(First.reals());
}

void FloatSlice::Pass::enter(const BasicBlock &From, const BasicBlock &To) {
  constexpr size_t MaxApart = 4;
  const Loop *Around =
      Slice.Code.get<LoopAnalysis>(const_cast<Function &>(*To.getParent()))
          .getLoopFor(&To);
  bool IsOwn = &To == Slice.L.getHeader(),
       IsOther = !IsOwn && Around && Around->getHeader() == &To, IsFlag = false;
  if (IsOther && Around->contains(&From))
    return;
  SmallVector<std::pair<int, Bounds>, 2> Incoming;
  for (const PHINode &Phi : To.phis())
    if (slotOf(&Phi) >= 0) {
      Bounds Given = copyOf(Phi.getIncomingValueForBlock(&From));
      Incoming.emplace_back(slotOf(&Phi),
                            IsOther ? carried(Phi, *Around, Given) : Given);
      IsFlag |= Phi.getType()->isIntegerTy();
    }
  for (auto &[Index, Given] : Incoming)
    Now[Index] = std::move(Given);
  for (int Cell : Slice.Cells)
    if (IsOther && Cell < static_cast<int>(Now.size()) &&
        (!Slice.L.contains(&To) || Slice.Slots[Cell].IsVariable))
      Now[Cell] = unknown(*Slice.Slots[Cell].Source);
  // The two ways through `a && b` stay apart until the branch on it.
  SmallVector<Box, 1> &Boxes = Waiting[&To];
  if (Boxes.size() < (IsFlag && !IsOwn ? MaxApart : 1))
    return Boxes.push_back(std::move(Now));
  for (auto [Held, Added] : zip(Boxes.back(), Now))
    Held.join(Added);
}

bool FloatSlice::Pass::takes(const Instruction &End, const BasicBlock &To) {
  if (const auto *Switch = dyn_cast<SwitchInst>(&End)) {
    ConstantRange Selector = get(Switch->getCondition()).integers();
    const APInt *Only = Selector.getSingleElement();
    return !Only ||
           Switch->findCaseValue(ConstantInt::get(End.getContext(), *Only))
                   ->getCaseSuccessor() == &To;
  }
  if (!isa<BranchInst>(End) || End.getNumSuccessors() == 1 ||
      End.getSuccessor(0) == End.getSuccessor(1))
    return true;
  bool Holds = End.getSuccessor(0) == &To;
  return narrow(End.getOperand(0), truth(Holds, !Holds));
}

void FloatSlice::Pass::leave(const BasicBlock &Block) {
  const Instruction &End = *Block.getTerminator();
  bool IsInside = Slice.L.contains(&Block);
  SmallSetVector<const BasicBlock *, 2> Targets(succ_begin(&Block),
                                                succ_end(&Block));
  if (isa<BranchInst>(End) && Targets.size() == 2)
    if (ConstantRange Test = get(End.getOperand(0)).integers();
        Test.isSingleElement())
      Targets.remove(End.getSuccessor(Test.getLower().isOne() ? 1 : 0));
  Box Before = Targets.size() > 1 ? Now : Box();
  for (const BasicBlock *To : Targets) {
    if (To != Targets.front()) {
      Work -= static_cast<int64_t>(Before.size()) / 4;
      Now = Before;
    }
    if (!takes(End, *To))
      continue;
    if (IsInside && !Slice.L.contains(To))
      Result.Exits += !isa<InvokeInst>(End) || !To->isEHPad();
    else
      enter(Block, *To);
  }
}

FloatSlice::Round FloatSlice::Pass::run(ArrayRef<Stage> Stages, Box Start) {
  Waiting[Stages.front().Block].push_back(std::move(Start));
  for (const Stage &Next : Stages) {
    auto Found = Waiting.find(Next.Block);
    if (Found == Waiting.end())
      continue;
    SmallVector<Box, 1> Boxes = std::move(Found->second);
    Waiting.erase(Found);
    for (Box &State : Boxes) {
      --Work;
      Now = std::move(State);
      for (const Action &Step : Next.Actions)
        act(Step);
      Result.Exits += Next.MayStop;
      leave(*Next.Block);
    }
  }
  if (SmallVector<Box, 1> &Back = Waiting[Slice.L.getHeader()]; !Back.empty())
    Result.Next = std::move(Back.front());
  return std::move(Result);
}

FloatSlice::Round FloatSlice::round(Box Start, Fusing Choice,
                                    int64_t &Work) const {
  for (auto [Index, Held] : enumerate(Start)) {
    if (!Slots[Index].IsGiven)
      Held = Bounds::any(Slots[Index].Source->getType());
    Held.Twin = -1;
    Held.Origin = Slots[Index].IsVariable ? static_cast<int>(Index) : -1;
    Held.Trend = order::Equal;
    Held.Step.reset();
  }
  Work -= static_cast<int64_t>(Start.size()) / 4;
  return Pass(*this, Choice, Work).run(Body, std::move(Start));
}

std::optional<Box> FloatSlice::entry(std::optional<unsigned> Largest) {
  if (!std::exchange(HasWay, true))
    planWay();
  int64_t Work = 0;
  Pass Arrival(*this, Fusing::Either, Work);
  Arrival.Largest = Largest;
  Box Start;
  for (const Slot &Next : Slots)
    Start.push_back(Arrival.unknown(*Next.Source));
  std::optional<Box> First =
      Way.empty() ? std::move(Start) : Arrival.run(Way, std::move(Start)).Next;
  if (First)
    First->erase(First->begin() + static_cast<ptrdiff_t>(Own), First->end());
  return First;
}

} // namespace ant
