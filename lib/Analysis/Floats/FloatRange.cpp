//===- FloatRange.cpp - Intervals of IEEE values --------------------------===//

#include "Floats/FloatRange.h"

using namespace llvm;

namespace ant {

static constexpr RoundingMode Nearest = RoundingMode::NearestTiesToEven,
                              Down = RoundingMode::TowardNegative,
                              Up = RoundingMode::TowardPositive;

static bool isBefore(const APFloat &A, const APFloat &B) {
  return A.isNegative() != B.isNegative() ? A.isNegative() : A < B;
}

static ArrayRef<RoundingMode> roundings(bool IsLoose) {
  static constexpr RoundingMode Modes[] = {Nearest, Down, Up};
  return ArrayRef(Modes).take_front(IsLoose ? 3 : 1);
}

static APFloat convert(APFloat X, const fltSemantics &To, RoundingMode Mode) {
  bool Loses = false;
  X.convert(To, Mode, &Loses);
  return X;
}

static SmallVector<APFloat, 2> endsOf(const FloatRange &Range) {
  SmallVector<APFloat, 2> Ends;
  if (Range.HasNumbers)
    Ends.push_back(Range.Lo);
  if (Range.HasNumbers && !Range.Lo.bitwiseIsEqual(Range.Hi))
    Ends.push_back(Range.Hi);
  return Ends;
}

FloatRange FloatRange::any(const fltSemantics &Format) {
  FloatRange All(APFloat::getInf(Format));
  All.Lo.changeSign();
  All.HasNaN = true;
  return All;
}

FloatRange FloatRange::none(const fltSemantics &Format) {
  FloatRange Empty(APFloat::getZero(Format));
  Empty.HasNumbers = false;
  return Empty;
}

bool FloatRange::hasZero() const {
  return HasNumbers &&
         (Lo.isZero() || Hi.isZero() || Lo.isNegative() != Hi.isNegative());
}

bool FloatRange::contains(const FloatRange &Other) const {
  return (HasNaN || !Other.HasNaN) &&
         (!Other.HasNumbers ||
          (HasNumbers && !isBefore(Other.Lo, Lo) && !isBefore(Hi, Other.Hi)));
}

void FloatRange::add(const APFloat &X) {
  if (X.isNaN()) {
    HasNaN = true;
    return;
  }
  if (!HasNumbers || isBefore(X, Lo))
    Lo = X;
  if (!HasNumbers || isBefore(Hi, X))
    Hi = X;
  HasNumbers = true;
}

void FloatRange::join(const FloatRange &Other) {
  HasNaN |= Other.HasNaN;
  for (const APFloat &End : endsOf(Other))
    add(End);
}

void FloatRange::meet(const FloatRange &Other) {
  HasNaN &= Other.HasNaN;
  HasNumbers &= Other.HasNumbers;
  if (!HasNumbers)
    return;
  Lo = std::max(Lo, Other.Lo, isBefore);
  Hi = std::min(Hi, Other.Hi, isBefore);
  HasNumbers = !isBefore(Hi, Lo);
}

void FloatRange::widen(const FloatRange &Other) {
  auto Beyond = [&](const APFloat &End, bool Falls) {
    return End.isZero() ? End
           : End.isNegative() == Falls
               ? APFloat::getInf(format(), Falls)
               : APFloat::getSmallest(format(), End.isNegative());
  };
  if (HasNumbers && Other.HasNumbers && isBefore(Other.Lo, Lo))
    Lo = Beyond(Other.Lo, /*Falls=*/true);
  if (HasNumbers && Other.HasNumbers && isBefore(Hi, Other.Hi))
    Hi = Beyond(Other.Hi, /*Falls=*/false);
  join(Other);
}

void FloatRange::allowFlushing() {
  for (const APFloat &End : endsOf(*this))
    if (End.isDenormal() || End.isZero())
      for (bool IsNegative : {false, true})
        add(APFloat::getZero(format(), IsNegative));
}

FloatRange FloatRange::negated() const {
  FloatRange Mirror = *this;
  Mirror.Lo = -Hi;
  Mirror.Hi = -Lo;
  return Mirror;
}

FloatRange FloatRange::magnitude() const {
  FloatRange Sizes = none(format());
  Sizes.HasNaN = HasNaN;
  for (const APFloat &End : endsOf(*this))
    Sizes.add(abs(End));
  if (hasZero())
    Sizes.add(APFloat::getZero(format()));
  return Sizes;
}

FloatRange FloatRange::converted(const fltSemantics &To, bool IsLoose) const {
  FloatRange Result = none(To);
  Result.HasNaN = HasNaN;
  for (const APFloat &End : endsOf(*this))
    for (RoundingMode Mode : roundings(IsLoose))
      Result.add(convert(End, To, Mode));
  return Result;
}

FloatRange FloatRange::within(const fltSemantics &To) const {
  FloatRange Result = *this;
  Result.Lo = convert(Lo, To, Up);
  Result.Hi = convert(Hi, To, Down);
  Result.HasNumbers = HasNumbers && !isBefore(Result.Hi, Result.Lo);
  return Result;
}

FloatRange combine(unsigned Opcode, const FloatRange &A, const FloatRange &B,
                   bool IsLoose) {
  FloatRange Result = FloatRange::none(A.format());
  SmallVector<APFloat, 2> Lefts = endsOf(A), Rights = endsOf(B);
  for (const APFloat &Left : Lefts)
    for (const APFloat &Right : Rights)
      for (RoundingMode Mode : roundings(IsLoose)) {
        APFloat X = Left;
        if (Opcode == Instruction::FAdd)
          X.add(Right, Mode);
        else if (Opcode == Instruction::FMul)
          X.multiply(Right, Mode);
        else
          X.divide(Right, Mode);
        Result.add(X);
      }
  // The ends say nothing of what lies beside a NaN, or around a pole.
  if ((Result.HasNaN && Lefts.size() * Rights.size() > 1) ||
      (Opcode == Instruction::FDiv && B.HasNumbers &&
       B.Lo.isNegative() != B.Hi.isNegative()))
    return FloatRange::any(A.format());
  Result.HasNaN |=
      A.HasNaN || B.HasNaN ||
      (Opcode == Instruction::FDiv && A.hasZero() && B.hasZero()) ||
      (Opcode == Instruction::FMul &&
       ((A.hasZero() && B.hasInfinity()) || (A.hasInfinity() && B.hasZero())));
  return Result;
}

FloatRange fuse(const FloatRange &A, const FloatRange &B, const FloatRange &C) {
  FloatRange Result = FloatRange::none(A.format());
  unsigned Corners = 0;
  for (const APFloat &Left : endsOf(A))
    for (const APFloat &Right : endsOf(B))
      for (const APFloat &Added : endsOf(C)) {
        APFloat X = Left;
        X.fusedMultiplyAdd(Right, Added, Nearest);
        Result.add(X);
        ++Corners;
      }
  if (Result.HasNaN && Corners > 1)
    return FloatRange::any(A.format());
  Result.HasNaN |= A.HasNaN || B.HasNaN || C.HasNaN ||
                   (A.hasZero() && B.hasInfinity()) ||
                   (A.hasInfinity() && B.hasZero());
  return Result;
}

unsigned ordersOf(const FloatRange &A, const FloatRange &B) {
  unsigned Orders = A.HasNaN || B.HasNaN ? order::Unordered : 0;
  if (!A.HasNumbers || !B.HasNumbers)
    return Orders;
  return Orders | (A.Lo < B.Hi ? order::Below : 0) |
         (A.Hi > B.Lo ? order::Above : 0) |
         (A.Lo <= B.Hi && A.Hi >= B.Lo ? order::Equal : 0);
}

/// Removes what lies above \p Limit, and unless \p Keeps what equals it.
static void cutAbove(FloatRange &A, APFloat Limit, bool Keeps) {
  if (!Keeps)
    Limit.next(/*nextDown=*/true);
  FloatRange Allowed = FloatRange::any(A.format());
  Allowed.Hi = Limit.isZero() ? abs(Limit) : Limit;
  A.meet(Allowed);
}

FloatRange keepOrders(FloatRange A, unsigned Orders, const FloatRange &B) {
  A.HasNaN &= (Orders & order::Unordered) != 0;
  if (B.HasNaN && (Orders & order::Unordered))
    return A;
  A.HasNumbers &= (ordersOf(A, B) & Orders & order::Ordered) != 0;
  bool Keeps = Orders & order::Equal;
  for (unsigned Side : {order::Above, order::Below}) {
    const FloatRange Other = Side == order::Above ? B : B.negated();
    if (A.HasNumbers && (!(Orders & Side) || A.Hi <= Other.Lo))
      cutAbove(A, Other.Hi, Keeps);
    A = A.negated();
  }
  return A;
}

/// The widest gap between two values of \p Kept in or next to \p X.
static APFloat widestGap(const FloatRange &X, const fltSemantics &Kept) {
  APFloat Most = convert(X.magnitude().Hi, Kept, Up), After = Most;
  After.next(/*nextDown=*/false);
  return convert(After - Most, X.format(), Up);
}

unsigned trendOfSum(const FloatRange &X, const FloatRange &Step,
                    const fltSemantics &Kept, bool IsLoose) {
  if (!X.HasNumbers || !Step.HasNumbers)
    return order::Ordered;
  FloatRange Zero(APFloat::getZero(X.format()));
  unsigned Sign = ordersOf(Step, Zero) & order::Ordered;
  if (Sign != order::Above && Sign != order::Below)
    return Sign;
  // Half a gap is enough for one rounding to the nearest, and a whole one for
  // any number of roundings of any kind.
  APFloat Least = Step.magnitude().Lo, Gap = widestGap(X, Kept);
  bool Moves =
      Gap.isFinite() &&
      (IsLoose || &Kept != &X.format() ? Least >= Gap : Least + Least > Gap);
  return Moves ? Sign : Sign | order::Equal;
}

unsigned trendOfScaling(unsigned Opcode, const FloatRange &X,
                        const FloatRange &By, const fltSemantics &Kept) {
  if (!X.HasNumbers || !By.HasNumbers || By.Lo.isNegative() ||
      X.Lo.isNegative() != X.Hi.isNegative())
    return order::Ordered;
  APFloat One(X.format(), 1);
  bool IsLarge = By.Lo >= One;
  if (!IsLarge && By.Hi > One)
    return order::Ordered;
  bool Grows = IsLarge == (Opcode == Instruction::FMul);
  // A factor that is four gaps from 1 moves a normal number by a gap at least.
  APFloat Margin = scalbn(
      One, 3 - static_cast<int>(APFloat::semanticsPrecision(Kept)), Nearest);
  FloatRange Sizes = X.magnitude().converted(Kept, /*IsLoose=*/true);
  bool Moves = (IsLarge ? By.Lo >= One + Margin : By.Hi <= One - Margin) &&
               Sizes.Lo.isNormal() && Sizes.Hi.isFinite();
  return (Grows != X.Lo.isNegative() ? order::Above : order::Below) |
         (Moves ? 0 : order::Equal);
}

} // namespace ant
