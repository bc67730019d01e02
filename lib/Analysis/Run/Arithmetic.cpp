//===- Arithmetic.cpp - Integer operations of a run -----------------------===//
///
/// \file
/// Each is written twice: on bits, which is all that a replay uses, and on
/// terms. A broken promise such as `nsw` ends the run at once, even where the
/// poison would never be used.
///
//===----------------------------------------------------------------------===//

#include "Run/Machine.h"

#include "llvm/IR/Constants.h"

#include "llvm/IR/GlobalIFunc.h"
#include "llvm/IR/Operator.h"

using namespace llvm;

namespace ant {

unsigned Machine::pointerWidth() const {
  return Context->Layout.getPointerSizeInBits();
}

unsigned Machine::widthOf(Type *Ty) const {
  if (Ty->isPointerTy())
    return pointerWidth();
  return Ty->isIntegerTy() || Ty->isFloatingPointTy()
             ? Ty->getPrimitiveSizeInBits().getFixedValue()
             : 8;
}

MachineValue Machine::number(const RunValue &V) {
  assert(V.IsKnown && "an unknown value has no term");
  TermContext &Terms = Context->Terms;
  if (!V.More) {
    Integer Number = toInteger(V.Bits, V.width() > 1);
    return {Terms.constant(Number), Interval::point(Number)};
  }
  Term Held = V.More->Number.Value;
  return Held.isFormula()
             ? MachineValue{ite(Held, Terms.constant(1), Terms.constant(0)),
                            {0, 1}}
             : V.More->Number;
}

Term Machine::view(const RunValue &V, bool Signed) {
  return viewAs(number(V), V.width(), Signed).Value;
}

Term Machine::formula(const RunValue &V) {
  assert(V.IsKnown && V.width() == 1 && "a test has one bit");
  return V.More ? V.More->Number.Value : Context->Terms.truth(!V.Bits.isZero());
}

RunValue Machine::fromNumber(MachineValue N, unsigned Width) {
  // A hash or a checksum is seldom tested, and too much for the solver.
  constexpr unsigned MaxDepth = 40, MaxSummands = 64;
  if (N.Value.isFormula() && Width != 1)
    N = {ite(N.Value, Context->Terms.constant(1), Context->Terms.constant(0)),
         {0, 1}};
  if (N.Value.isTrue() || N.Value.isFalse())
    return RunValue::of(1, N.Value.isTrue());
  if (N.Value.isConstant()) {
    if (std::optional<int64_t> Small = N.Value.value().toInt64())
      return RunValue::of(Width, *Small);
    return RunValue::of(
        APInt(Width + 1,
              floorMod(N.Value.value(), Integer::powerOfTwo(Width)).str(), 10)
            .trunc(Width));
  }
  if (N.Value.depth() > MaxDepth || Width > MaxExponent ||
      (!N.Value.isFormula() && N.Value.operands().size() > MaxSummands))
    return RunValue::unknown(Width);
  if (!N.Value.isFormula()) {
    if (!N.Machine.isBounded())
      return RunValue::unknown(Width);
    N = tighten(N.Value, N.Machine);
    if (Width == 1)
      return fromTerm(ge(viewAs(N, 1, false).Value, 1), 1);
    if (N.Machine.Lo->bits() > Width + 16 || N.Machine.Hi->bits() > Width + 16)
      N = viewAs(N, Width, false);
  }
  Context->Steps -= 4;
  Detail &Made = Context->Details.emplace_back();
  Made.Number = std::move(N);
  return {APInt(Width, 0), &Made, 0, 0, true};
}

RunValue Machine::structure(std::vector<RunValue> Parts) {
  Detail &Made = Context->Details.emplace_back();
  Made.Parts = std::move(Parts);
  return {APInt(8, 0), &Made, 0, 0, true};
}

namespace {
struct Promises {
  explicit Promises(const Operator *Operation) {
    if (const auto *Sum =
            dyn_cast_or_null<OverflowingBinaryOperator>(Operation)) {
      Signed = Sum->hasNoSignedWrap();
      Unsigned = Sum->hasNoUnsignedWrap();
    }
    if (const auto *Quotient =
            dyn_cast_or_null<PossiblyExactOperator>(Operation))
      Exact = Quotient->isExact();
    if (const auto *Union = dyn_cast_or_null<PossiblyDisjointInst>(Operation))
      Disjoint = Union->isDisjoint();
  }
  bool Signed = false, Unsigned = false, Exact = false, Disjoint = false;
};
} // namespace

/// Nothing if the operation is undefined, or gives poison.
static std::optional<APInt> apply(unsigned Opcode, const APInt &A,
                                  const APInt &B, Promises Kept) {
  auto Checked = [&](auto Signed, auto Unsigned) -> std::optional<APInt> {
    bool Overflows = false, Wraps = false;
    APInt Result = (A.*Signed)(B, Overflows);
    if (Kept.Unsigned)
      (void)(A.*Unsigned)(B, Wraps);
    return (Kept.Signed && Overflows) || Wraps ? std::nullopt
                                               : std::optional(Result);
  };
  if (Instruction::isShift(Opcode) && B.uge(A.getBitWidth()))
    return std::nullopt;
  bool IsSigned = Opcode == Instruction::SDiv || Opcode == Instruction::SRem;
  if (Instruction::isIntDivRem(Opcode) &&
      (B.isZero() || (IsSigned && A.isMinSignedValue() && B.isAllOnes())))
    return std::nullopt;
  if (Kept.Exact && (Instruction::isShift(Opcode)
                         ? B.ugt(A.countr_zero())
                         : !(IsSigned ? A.srem(B) : A.urem(B)).isZero()))
    return std::nullopt;
  using ByBits = APInt (APInt::*)(const APInt &, bool &) const;
  switch (Opcode) {
  case Instruction::Add:
    return Checked(&APInt::sadd_ov, &APInt::uadd_ov);
  case Instruction::Sub:
    return Checked(&APInt::ssub_ov, &APInt::usub_ov);
  case Instruction::Mul:
    return Checked(&APInt::smul_ov, &APInt::umul_ov);
  case Instruction::Shl:
    return Checked(static_cast<ByBits>(&APInt::sshl_ov),
                   static_cast<ByBits>(&APInt::ushl_ov));
  case Instruction::LShr:
    return A.lshr(B);
  case Instruction::AShr:
    return A.ashr(B);
  case Instruction::SDiv:
    return A.sdiv(B);
  case Instruction::UDiv:
    return A.udiv(B);
  case Instruction::SRem:
    return A.srem(B);
  case Instruction::URem:
    return A.urem(B);
  case Instruction::And:
    return A & B;
  case Instruction::Or:
    return Kept.Disjoint && A.intersects(B) ? std::nullopt
                                            : std::optional(A | B);
  default:
    return A ^ B;
  }
}

RunValue Machine::onBits(unsigned Opcode, const APInt &A, const APInt &B,
                         const Operator *Flags) {
  std::optional<APInt> Value = apply(Opcode, A, B, Promises(Flags));
  if (!Value)
    stop(Event::Undefined);
  return RunValue::of(Value ? *Value : A);
}

static MachineValue combine(unsigned Opcode, const MachineValue &A,
                            const MachineValue &B) {
  if (Opcode == Instruction::Add)
    return {A.Value + B.Value, A.Machine + B.Machine};
  if (Opcode == Instruction::Sub)
    return {A.Value - B.Value, A.Machine + B.Machine * Integer(-1)};
  return {A.Value * B.Value, A.Machine * B.Machine};
}

RunValue Machine::onTerms(unsigned Opcode, const RunValue &A, const RunValue &B,
                          const Operator *Flags) {
  unsigned Width = A.width();
  Promises Kept(Flags);
  if (Instruction::isBitwiseLogicOp(Opcode)) {
    if (Width == 1) {
      Term X = formula(A), Y = formula(B);
      if (Kept.Disjoint)
        require(!(X && Y));
      return fromTerm(Opcode == Instruction::And  ? X && Y
                      : Opcode == Instruction::Or ? X || Y
                                                  : ite(X, !Y, Y),
                      1);
    }
    if (Kept.Disjoint)
      require(compare(CmpInst::ICMP_EQ, binary(Instruction::And, A, B),
                      RunValue::of(Width, 0)));
    return fromNumber(combineBits(Opcode, number(A), number(B), Width), Width);
  }
  std::optional<MachineValue> Power;
  if (Instruction::isShift(Opcode)) {
    require(compare(CmpInst::ICMP_ULT, B, RunValue::of(Width, Width)));
    int64_t Amount = pin(resize(B, 64, false));
    if (Ended)
      return RunValue::unknown(Width);
    Integer Factor = Integer::powerOfTwo(Amount);
    Power = {Context->Terms.constant(Factor), Interval::point(Factor)};
  }
  auto Left = [&](bool Signed) { return viewAs(number(A), Width, Signed); };
  auto Right = [&](bool Signed) {
    return Power ? *Power : viewAs(number(B), Width, Signed);
  };
  Interval Signed = Interval::ofType(Width, true);

  if (Instruction::isIntDivRem(Opcode) || Opcode == Instruction::LShr ||
      Opcode == Instruction::AShr) {
    bool Truncates = Opcode == Instruction::SDiv || Opcode == Instruction::SRem;
    bool IsSigned = Truncates || Opcode == Instruction::AShr;
    MachineValue X = Left(IsSigned), Y = Right(IsSigned);
    require(!eq(Y.Value, 0));
    if (Truncates)
      require(!(eq(X.Value, *Signed.Lo) && eq(Y.Value, -1)));
    auto Divide = Truncates ? divideTowardsZero : divideDown;
    if (Kept.Exact)
      require(eq(Divide(X, Y, false).Value, 0));
    return fromNumber(
        Divide(X, Y,
               Opcode != Instruction::SRem && Opcode != Instruction::URem),
        Width);
  }
  if (Kept.Unsigned)
    require(within(combine(Opcode, Left(false), Right(false)).Value,
                   Interval::ofType(Width, false)));
  if (!Kept.Signed)
    return fromNumber(combine(Opcode, number(A), Power ? *Power : number(B)),
                      Width);
  MachineValue Exact = combine(Opcode, Left(true), Right(true));
  requireNoOverflow(within(Exact.Value, Signed));
  if (Exact.Machine.meet(Signed).isEmpty())
    stop(Event::Undefined);
  return fromNumber({Exact.Value, Ended ? Signed : Exact.Machine.meet(Signed)},
                    Width);
}

/// The bits of a number that are known, with 0 for the others, and their mask.
static std::pair<RunValue, APInt> knownPartOf(const RunValue &V) {
  if (V.isNumber())
    return {V, APInt::getZero(V.width())};
  if (!V.IsKnown && V.More)
    return {V.More->Parts[0], V.More->Parts[1].Bits};
  return {RunValue::of(V.width(), 0), APInt::getAllOnes(V.width())};
}

RunValue Machine::partlyKnown(RunValue Known, const APInt &Others) {
  if (Others.isZero() || !Known.IsKnown)
    return Known;
  RunValue Result = RunValue::unknown(Known.width());
  if (!Others.isAllOnes())
    Result.More = structure({std::move(Known), RunValue::of(Others)}).More;
  return Result;
}

RunValue Machine::onPartlyKnown(unsigned Opcode, const RunValue &A,
                                const RunValue &B) {
  auto [X, NotX] = knownPartOf(A);
  auto [Y, NotY] = knownPartOf(B);
  if (Opcode == Instruction::Or)
    return partlyKnown(binary(Instruction::And, binary(Opcode, X, Y),
                              RunValue::of(~(NotX | NotY))),
                       NotX | NotY);
  std::optional<APInt> Others;
  if (B.isNumber() && B.isConcrete() &&
      (Opcode == Instruction::And || Instruction::isShift(Opcode)))
    Others = apply(Opcode, NotX, B.Bits, Promises(nullptr));
  return Others ? partlyKnown(binary(Opcode, X, Y), *Others)
                : RunValue::unknown(A.width());
}

static uint8_t marksOf(const RunValue &A, const RunValue &B) {
  return (A.Marks | B.Marks) & ~mark::Exact;
}

RunValue Machine::binary(unsigned Opcode, RunValue A, RunValue B,
                         const Operator *Flags) {
  uint8_t Marks = marksOf(A, B);
  if (Marks & mark::Carried)
    Marks |= mark::Stepped;
  if (Promises(Flags).Signed)
    Marks |= mark::Exact;
  RunValue Value = RunValue::unknown(A.width());
  if (!A.IsKnown || !B.IsKnown) {
    // A division may trap, so its divisor must be known not to make it.
    if (Instruction::isIntDivRem(Opcode) &&
        (!B.isConcrete() || B.Object != 0 || B.Bits.isZero() ||
         B.Bits.isAllOnes()))
      stop();
    Value = onPartlyKnown(Opcode, A, B);
  } else if (A.Object != 0 || B.Object != 0) {
    Value = onPointers(Opcode, std::move(A), std::move(B));
  } else if (!A.More && !B.More) {
    Value = onBits(Opcode, A.Bits, B.Bits, Flags);
  } else {
    Value = onTerms(Opcode, A, B, Flags);
  }
  Value.Marks = Marks;
  return Value;
}

RunValue Machine::compare(CmpInst::Predicate Predicate, const RunValue &A,
                          const RunValue &B) {
  if (!A.IsKnown || !B.IsKnown)
    return RunValue::unknown(1);
  if (A.Object != 0 || B.Object != 0)
    return comparePointers(Predicate, A, B).marked(marksOf(A, B));
  if (!A.More && !B.More)
    return RunValue::of(1, ICmpInst::compare(A.Bits, B.Bits, Predicate))
        .marked(marksOf(A, B));
  return fromTerm(compareValues(Predicate, number(A), number(B), A.width()), 1)
      .marked(marksOf(A, B));
}

RunValue Machine::resize(const RunValue &V, unsigned Width, bool Signed) {
  if (Width == V.width())
    return V;
  if (!V.IsKnown && V.More) {
    auto [Known, Others] = knownPartOf(V);
    return partlyKnown(resize(Known, Width, Signed),
                       Signed ? Others.sextOrTrunc(Width)
                              : Others.zextOrTrunc(Width));
  }
  if (!V.isNumber())
    return partlyKnown(RunValue::of(Width, 0),
                       Signed
                           ? APInt::getAllOnes(Width)
                           : APInt::getAllOnes(V.width()).zextOrTrunc(Width));
  if (!V.More)
    return RunValue::of(Signed ? V.Bits.sextOrTrunc(Width)
                               : V.Bits.zextOrTrunc(Width))
        .marked(V.Marks);
  MachineValue N =
      Width < V.width() ? number(V) : viewAs(number(V), V.width(), Signed);
  if (N.Value != V.More->Number.Value || Width == 1)
    return fromNumber(N, Width).marked(V.Marks);
  // It stays the input that it is.
  return {APInt(Width, 0), V.More, 0, V.Marks, true};
}

RunValue Machine::select(const RunValue &Test, const RunValue &Then,
                         const RunValue &Else) {
  if (!Test.IsKnown)
    return Then.isSame(Else) ? Then : RunValue::unknown(Then.width());
  auto IsPlain = [](const RunValue &V) {
    return V.isNumber() && (!V.More || V.More->Parts.empty());
  };
  if (!Test.More || !IsPlain(Then) || !IsPlain(Else))
    return decide(Test) ? Then : Else;
  if (Then.width() == 1)
    return fromTerm(ite(formula(Test), formula(Then), formula(Else)), 1)
        .marked(marksOf(Then, Else));
  MachineValue A = number(Then), B = number(Else);
  return fromNumber(
             {ite(formula(Test), A.Value, B.Value), A.Machine.hull(B.Machine)},
             Then.width())
      .marked(marksOf(Then, Else));
}

RunValue Machine::computeCast(const Operator &Operation) {
  RunValue Old = get(Operation.getOperand(0));
  RunValue New = resize(Old, widthOf(Operation.getType()),
                        Operation.getOpcode() == Instruction::SExt);
  const auto *I = dyn_cast<Instruction>(&Operation);
  if (!I || !I->hasPoisonGeneratingFlags() || !New.IsKnown)
    return New;
  if (isa<ZExtInst>(I))
    require(compare(CmpInst::ICMP_SGE, Old, RunValue::of(Old.width(), 0)));
  if (isa<TruncInst>(I))
    for (bool Signed : {false, true})
      if (Signed ? I->hasNoSignedWrap() : I->hasNoUnsignedWrap())
        require(
            compare(CmpInst::ICMP_EQ, resize(New, Old.width(), Signed), Old));
  return New;
}

RunValue Machine::compute(const Operator &Operation) {
  unsigned Opcode = Operation.getOpcode();
  auto Operand = [&](unsigned Index) {
    return get(Operation.getOperand(Index));
  };
  RunValue Unknown = RunValue::unknown(widthOf(Operation.getType()));
  if (Operation.getType()->isVectorTy() ||
      Operation.getOperand(0)->getType()->isVectorTy()) {
    if (Instruction::isIntDivRem(Opcode))
      stop();
    return Unknown;
  }
  switch (Opcode) {
  case Instruction::ICmp: {
    const auto &Test = cast<ICmpInst>(Operation);
    RunValue A = Operand(0), B = Operand(1), Zero = RunValue::of(A.width(), 0);
    if (Test.hasPoisonGeneratingFlags() && A.isNumber() && B.isNumber())
      require(compare(CmpInst::ICMP_SGE, binary(Instruction::Xor, A, B), Zero));
    return compare(Test.getPredicate(), A, B);
  }
  case Instruction::GetElementPtr:
    return computeAddress(cast<GEPOperator>(Operation));
  case Instruction::Select:
    return select(Operand(0), Operand(1), Operand(2));
  case Instruction::Freeze:
    return Operand(0);
  case Instruction::Trunc:
  case Instruction::ZExt:
  case Instruction::SExt:
  case Instruction::PtrToInt:
  case Instruction::IntToPtr:
  case Instruction::BitCast:
    return computeCast(Operation);
  case Instruction::ExtractValue: {
    RunValue Whole = Operand(0);
    for (unsigned Index : cast<ExtractValueInst>(Operation).indices()) {
      if (!Whole.IsKnown)
        return Unknown;
      Whole = RunValue(Whole.More->Parts[Index]);
    }
    return Whole.IsKnown || Whole.More ? Whole : Unknown;
  }
  case Instruction::InsertValue: {
    const auto &Insert = cast<InsertValueInst>(Operation);
    if (Insert.getNumIndices() != 1 || !Insert.getType()->isStructTy())
      return Unknown;
    RunValue Whole = Operand(0);
    std::vector<RunValue> Parts =
        Whole.IsKnown
            ? Whole.More->Parts
            : std::vector<RunValue>(Insert.getType()->getStructNumElements());
    Parts[Insert.getIndices()[0]] = Operand(1);
    return structure(std::move(Parts));
  }
  default:
    break;
  }
  if (!Instruction::isBinaryOp(Opcode) || !Operation.getType()->isIntegerTy())
    return computeFloat(Operation);
  RunValue A = Operand(0);
  return binary(Opcode, std::move(A), Operand(1), &Operation);
}

RunValue Machine::constant(const Constant *C) {
  if (C->getType()->isVectorTy())
    return RunValue::unknown(8);
  if (const auto *Number = dyn_cast<ConstantInt>(C))
    return RunValue::of(Number->getValue());
  if (const auto *Number = dyn_cast<ConstantFP>(C))
    return RunValue::of(Number->getValueAPF().bitcastToAPInt());
  if (isa<ConstantPointerNull>(C))
    return pointerTo({});
  const auto *Global = dyn_cast<GlobalObject>(C);
  if (isa<BlockAddress>(C) ||
      (Global && !Global->hasExternalWeakLinkage() && !isa<GlobalIFunc>(C)))
    return pointerTo({objectOf(*C), 0});
  if (isa<ConstantExpr>(C))
    return compute(*cast<Operator>(C));
  if (!C->getType()->isStructTy() || isa<UndefValue>(C))
    return RunValue::unknown(widthOf(C->getType()));
  std::vector<RunValue> Parts;
  Parts.reserve(C->getType()->getStructNumElements());
  for (unsigned I = 0; I < C->getType()->getStructNumElements(); ++I)
    Parts.push_back(constant(C->getAggregateElement(I)));
  return structure(std::move(Parts));
}

} // namespace ant
