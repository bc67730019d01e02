//===- Precision.cpp - What floating-point code computes ------------------===//

#include "Floats/Precision.h"

#include "Calls/LibraryTable.h"

#include "llvm/ADT/APSInt.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/SmallString.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSwitch.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/Operator.h"
#include "llvm/TargetParser/Triple.h"

using namespace llvm;

namespace ant {

bool isFloat(const Type *Ty) {
  return Ty->isFloatingPointTy() && !Ty->isPPC_FP128Ty();
}

/// Whether a product may reach the sum \p I, to be fused with it.
static bool mayBeFused(const Instruction &I) {
  if (I.getOpcode() != Instruction::FAdd && I.getOpcode() != Instruction::FSub)
    return false;
  SmallSetVector<const Value *, 8> Parts(I.value_op_begin(), I.value_op_end());
  for (size_t Next = 0; Next < Parts.size(); ++Next) {
    const auto *Part = dyn_cast<Instruction>(Parts[Next]);
    if (Part && (Part->getOpcode() == Instruction::FMul ||
                 Part->getOpcode() == Instruction::FDiv))
      return true;
    if (isa_and_nonnull<PHINode, SelectInst, UnaryOperator, FPExtInst>(Part))
      Parts.insert(Part->value_op_begin(), Part->value_op_end());
  }
  return false;
}

static bool hasExcessPrecision(const Function &F, const Type &Ty) {
  if (Ty.is16bitFPTy())
    return true;
  if (!Ty.isFloatTy() && !Ty.isDoubleTy())
    return false;
  Triple Target(F.getParent()->getTargetTriple());
  StringRef Features = F.getFnAttribute("target-features").getValueAsString();
  return Target.getArch() == Triple::m68k ||
         (Target.isX86() &&
          (Target.isArch32Bit() ? !Features.contains("+sse2")
                                : Features.contains("-sse2")));
}

static bool setsEnvironment(const Module &M) {
  return any_of(ArrayRef<StringRef>{"fesetround", "fesetenv", "_mm_setcsr",
                                    "llvm.x86.sse.ldmxcsr",
                                    "llvm.set.rounding"},
                [&](StringRef Name) { return M.getFunction(Name) != nullptr; });
}

Looseness loosenessOf(const Instruction &I) {
  const Type *Types[] = {I.getType(), I.getNumOperands() != 0
                                          ? I.getOperand(0)->getType()
                                          : I.getType()};
  if (isa<LoadInst, StoreInst, PHINode>(I) || none_of(Types, isFloat))
    return Looseness::None;
  const Function &F = *I.getFunction();
  if (isa<ConstrainedFPIntrinsic>(I) || setsEnvironment(*F.getParent()))
    return Looseness::Environment;
  FastMathFlags Flags =
      isa<FPMathOperator>(I) ? I.getFastMathFlags() : FastMathFlags();
  bool Contracts = Flags.allowContract();
  Flags.setAllowContract(false);
  if (Flags.any() || F.getFnAttribute("no-nans-fp-math").getValueAsBool() ||
      F.getFnAttribute("no-infs-fp-math").getValueAsBool())
    return Looseness::FastMath;
  for (const Type *Ty : make_filter_range(Types, isFloat)) {
    if (hasExcessPrecision(F, *Ty))
      return Looseness::ExcessPrecision;
    if (F.getDenormalMode(Ty->getFltSemantics()) != DenormalMode::getIEEE())
      return Looseness::FlushToZero;
  }
  return Contracts && mayBeFused(I) ? Looseness::Contraction : Looseness::None;
}

const char *clauseOf(Looseness Why) {
  static constexpr const char *Clauses[] = {
      "",
      ", which -ffast-math or one of its parts lets the compiler change",
      ", which -ffp-contract=fast lets the compiler fuse",
      ", which this target may carry out with excess precision",
      ", whose rounding the program may change as it runs",
      ", whose smallest results may be flushed to zero"};
  return Clauses[static_cast<size_t>(Why)];
}

Intrinsic::ID intrinsicOf(const Value &V) {
  const auto *Call = dyn_cast<CallBase>(&V);
  if (!Call || Call->getIntrinsicID() != Intrinsic::not_intrinsic ||
      !isFloat(V.getType()))
    return Call ? Call->getIntrinsicID() : Intrinsic::not_intrinsic;
  StringRef Name = libraryName(*Call);
  Name.consume_back("f");
  return StringSwitch<Intrinsic::ID>(Name)
      .Case("sqrt", Intrinsic::sqrt)
      .Case("fabs", Intrinsic::fabs)
      .Case("floor", Intrinsic::floor)
      .Case("ceil", Intrinsic::ceil)
      .Case("round", Intrinsic::round)
      .Case("trunc", Intrinsic::trunc)
      .Default(Intrinsic::not_intrinsic);
}

bool isOnFloats(Intrinsic::ID Function) {
  return isMonotone(Function) || Function == Intrinsic::fabs ||
         Function == Intrinsic::fmuladd || Function == Intrinsic::fma ||
         Function == Intrinsic::minnum || Function == Intrinsic::maxnum ||
         Function == Intrinsic::is_fpclass;
}

bool isMonotone(Intrinsic::ID Function) {
  return Function == Intrinsic::sqrt || Function == Intrinsic::floor ||
         Function == Intrinsic::ceil || Function == Intrinsic::round ||
         Function == Intrinsic::trunc;
}

/// Takes the root of the significand to three more bits, of which the last says
/// whether anything is left, so that one rounding gives the right result.
static APFloat squareRoot(APFloat X) {
  constexpr RoundingMode Nearest = RoundingMode::NearestTiesToEven;
  if (X.isNegative() && !X.isZero())
    return APFloat::getNaN(X.getSemantics());
  if (!X.isFiniteNonZero())
    return X;
  int Digits = static_cast<int>(APFloat::semanticsPrecision(X.getSemantics()));
  int Scale = Digits - 1 - ilogb(X), Shift = Digits + 6;
  APSInt Whole(2 * Digits + 16, /*isUnsigned=*/true);
  bool IsExact = false;
  scalbn(X, Scale, Nearest).convertToInteger(Whole, Nearest, &IsExact);
  Shift += (Scale + Shift) & 1;
  APInt Square = Whole.shl(Shift), Root = Square.sqrt();
  if ((Root * Root).ugt(Square))
    --Root;
  if (Root * Root != Square)
    Root.setBit(0);
  X.convertFromAPInt(Root, /*IsSigned=*/false, Nearest);
  return scalbn(X, -(Scale + Shift) / 2, Nearest);
}

APFloat applyMonotone(Intrinsic::ID Function, APFloat X) {
  if (Function == Intrinsic::sqrt)
    return squareRoot(X);
  X.roundToIntegral(Function == Intrinsic::floor  ? RoundingMode::TowardNegative
                    : Function == Intrinsic::ceil ? RoundingMode::TowardPositive
                    : Function == Intrinsic::round
                        ? RoundingMode::NearestTiesToAway
                        : RoundingMode::TowardZero);
  return X;
}

/// The digits of a positive number, and the power of ten of the first.
static std::pair<std::string, int> shortestDigits(const APFloat &X) {
  constexpr unsigned Plenty = 60;
  SmallString<80> Text;
  X.toString(Text, Plenty, /*FormatMaxPadding=*/0);
  auto [Significand, Power] = Text.str().split('E');
  std::string All = (Significand.take_front() + Significand.substr(2)).str();
  int Exponent = 0;
  Power.ltrim('+').getAsInteger(10, Exponent);
  for (int Count = 1; Count < static_cast<int>(All.size()); ++Count) {
    APInt Cut(4 * Plenty, All.substr(0, Count), 10);
    bool RoundsUp = All[Count] >= '5';
    for (bool Adds : {RoundsUp, !RoundsUp}) {
      std::string Digits = toString(Cut + Adds, 10, /*Signed=*/false);
      int Last = Exponent + 1 - Count;
      if (APFloat(X.getSemantics(), Digits + "e" + itostr(Last)) == X)
        return {Digits, Last + static_cast<int>(Digits.size()) - 1};
    }
  }
  return {All, Exponent};
}

std::string floatText(const APFloat &X) {
  if (X.isNaN())
    return "NAN";
  if (X.isNegative())
    return "-" + floatText(-X);
  if (!X.isFiniteNonZero())
    return X.isZero() ? "0" : "INFINITY";
  auto [Digits, Exponent] = shortestDigits(X);
  Digits.resize(Digits.find_last_not_of('0') + 1);
  if (Exponent < -4 || Exponent > 15)
    return Digits.substr(0, 1) + (Digits.size() > 1 ? "." : "") +
           Digits.substr(1) + "e" + itostr(Exponent);
  if (Exponent < 0)
    return "0." + std::string(-Exponent - 1, '0') + Digits;
  size_t Whole = Exponent + 1;
  return Digits.size() > Whole ? Digits.insert(Whole, ".")
                               : Digits.append(Whole - Digits.size(), '0');
}

std::string floatLiteral(const APFloat &X) {
  std::string Text = floatText(X);
  if (!X.isFinite())
    return Text;
  unsigned Bits = APFloat::getSizeInBits(X.getSemantics());
  return Text + (Text.find_first_of(".e") == std::string::npos ? ".0" : "") +
         (Bits < 64   ? "f"
          : Bits > 64 ? "L"
                      : "");
}

} // namespace ant
