//===- SourceValues.cpp - Values as the source computes them --------------===//

#include "Explain/SourceValues.h"

#include "Explain/CSyntax.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/Operator.h"

using namespace llvm;

namespace ant {
namespace {

/// How tightly an expression binds. A shift or a mask always has parentheses.
enum class Level : uint8_t { Sum, Product, Operand };

/// Its value is that of an IR value, read with or without a sign.
struct Spelled {
  std::string Text;
  CType Type;
  Interval Range;
  Level Binds = Level::Operand;
  /// If it starts with a cast: the length of that, and the width of its type.
  size_t CastLength = 0;
  unsigned CastBits = 0;

  std::string within(Level Outer) const {
    return Binds < Outer ? "(" + Text + ")" : Text;
  }
  Spelled castTo(unsigned Bits, bool Signed) const {
    Interval All = Interval::ofType(Bits, Signed);
    std::string Cast = "(" + builtinType(Bits, Signed) + ")";
    return {
        Cast + within(Level::Operand).substr(Bits <= CastBits ? CastLength : 0),
        {Bits, Signed},
        All.contains(Range) ? Range : All,
        Level::Operand,
        Cast.size(),
        Bits};
  }
  Spelled readAs(unsigned Bits, bool Signed) const {
    return Interval::ofType(Bits, Signed).contains(Range)
               ? *this
               : castTo(Bits, Signed);
  }
};

/// Writes IR as C, with the casts that C's conversions need to compute the
/// same.
class Speller {
public:
  /// \p Before is the loop before which the text will be evaluated. Without
  /// one it is for a reader.
  Speller(SourceNames &Names, const Loop *Before)
      : Names(Names), Model(Names.Model), Before(Before) {}

  std::optional<Spelled> spell(const Value &V);
  std::optional<Spelled> asLocal(const Value &V);
  std::optional<Spelled> asOperation(const Value &V);
  SourceValue valueOf(const Value &V, const Spelled &Found);

private:
  std::optional<Spelled> asLeaf(const Value &V);
  std::optional<Spelled> asArithmetic(const BinaryOperator &I);

  SourceNames &Names;
  FunctionModel &Model;
  const Loop *Before;
  SourceValue Result;
  int Parts = 16;
};

} // namespace

/// \p V under a name whose type is a plain integer of its width.
static std::optional<Spelled> declared(const Named &Name, const Value &V) {
  unsigned Bits = V.getType()->getIntegerBitWidth();
  if (!isInteger(Name.Type) || !isa<DIBasicType>(canonical(Name.Type)) ||
      bytesIn(Name.Type) * 8 != Bits || Bits > 64)
    return std::nullopt;
  bool Signed = *isSignedType(Name.Type);
  return Spelled{Name.Text, {Bits, Signed}, Interval::ofType(Bits, Signed)};
}

std::optional<Spelled> Speller::asLocal(const Value &V) {
  for (const auto &[Name, Held] : Names.locals())
    // In a precondition, a parameter's name stands for its value on entry.
    if (Held == &V && (!Before || !Name.Variable->isParameter()))
      if (std::optional<Spelled> Found = declared(Name, V)) {
        Result.Locals.push_back(Name.Variable);
        return Found;
      }
  return std::nullopt;
}

std::optional<Spelled> Speller::asLeaf(const Value &V) {
  auto IsLeaf = [](Term T) { return T.isSymbol() || T.op() == Op::Apply; };
  unsigned Bits = V.getType()->getIntegerBitWidth();
  Term Leaf = Model.knownTerm(&V);
  if (Leaf.isNull() || Leaf.isConstant() || Leaf.depth() > 12)
    return std::nullopt;
  // The size of a vector and a bit-field are computed from other values.
  bool IsPart = !IsLeaf(Leaf);
  if (IsPart)
    Leaf = unwrapped(Names.asDeclared({Leaf})[0], std::max(Bits, 8U));
  if (IsPart ? !IsLeaf(Leaf) || Names.originsOf(Leaf) == std::vector{Leaf}
             : !isa<Argument, LoadInst, CallBase, PHINode>(V))
    return std::nullopt;
  std::optional<Named> Name = Names.name(Leaf);
  const Symbol &Info = Names.symbol(Leaf);
  if (!Name || (Before && !Name->Compiles))
    return std::nullopt;
  std::optional<Spelled> Found;
  if (Info.Bits == Bits && Name->Bits == 0 && Name->Type)
    Found = declared(*Name, V);
  else if (IsPart && (Name->Type ? Name->Bits != 0 && Info.Bits < 32 &&
                                       Info.Bits <= Bits &&
                                       isa<DIBasicType>(canonical(Name->Type))
                                 : Info.Bits == Bits))
    Found = Spelled{Name->Text, {Info.Bits, Info.Signed}, Leaf.range()};
  if (Found)
    Result.Leaves.push_back(Leaf);
  return Found;
}

static Spelled number(const APInt &Bits, const BinaryOperator &In) {
  Integer Value = toInteger(Bits, true);
  bool IsMask = In.isBitwiseLogicOp();
  if (Value.sign() < 0 && Value.bits() <= 16)
    return {IsMask ? "~" + (-Value - 1).str() : "(" + Value.str() + ")",
            {},
            Interval::point(Value)};
  Value = toInteger(Bits, false);
  bool IsHigh = Bits.isNegative();
  // A hexadecimal number of 32 bits is unsigned, and a decimal one is long.
  bool IsHex = IsMask && Value > 9;
  return {(IsHex ? "0x" + utohexstr(Bits.getZExtValue(), /*LowerCase=*/true)
                 : Value.str()) +
              (IsHigh ? "u" : ""),
          IsHigh || (IsHex && Value.bits() == 32) ? CType(Value.bits(), false)
                                                  : CType::of(Value),
          Interval::point(Value)};
}

static const char *operatorOf(unsigned Opcode) {
  switch (Opcode) {
  case Instruction::Add:
    return " + ";
  case Instruction::Sub:
    return " - ";
  case Instruction::Mul:
    return " * ";
  case Instruction::UDiv:
  case Instruction::SDiv:
    return " / ";
  case Instruction::URem:
  case Instruction::SRem:
    return " % ";
  case Instruction::Shl:
    return " << ";
  case Instruction::And:
    return " & ";
  case Instruction::Or:
    return " | ";
  case Instruction::Xor:
    return " ^ ";
  default:
    return " >> ";
  }
}

/// Holds the result in the integers, if no operand is negative.
static Interval rangeOf(unsigned Opcode, const Interval &A, const Interval &B) {
  switch (Opcode) {
  case Instruction::Add:
    return A + B;
  case Instruction::Sub:
    return A + B * Integer(-1);
  case Instruction::Mul:
    return A * B;
  case Instruction::Shl:
    return B.atMost(64)
               ? Interval{0, *A.Hi * Integer::powerOfTwo(*B.Hi->toInt64())}
               : Interval{};
  case Instruction::And:
    return {0, std::min(*A.Hi, *B.Hi)};
  case Instruction::Or:
  case Instruction::Xor:
    return {0, Integer::powerOfTwo(A.hull(B).Hi->bits()) - 1};
  default:
    return {0, A.Hi};
  }
}

std::optional<Spelled> Speller::asArithmetic(const BinaryOperator &I) {
  unsigned Bits = I.getType()->getIntegerBitWidth(), Opcode = I.getOpcode();
  // The text must not divide by zero where the program does not.
  if ((Bits != 32 && Bits != 64) ||
      (Before && (I.isIntDivRem() || I.isShift()) &&
       !isa<ConstantInt>(I.getOperand(1)) &&
       !Model.Dominators.dominates(&I, Before->getHeader())))
    return std::nullopt;
  auto Operand = [&](unsigned Index) -> std::optional<Spelled> {
    const auto *Number = dyn_cast<ConstantInt>(I.getOperand(Index));
    return Number ? number(Number->getValue(), I) : spell(*I.getOperand(Index));
  };
  std::optional<Spelled> A = Operand(0), B = Operand(1);
  if (!A || !B)
    return std::nullopt;
  if (const auto *Step = dyn_cast<ConstantInt>(I.getOperand(1));
      Step && Opcode == Instruction::Add && B->Range.atMost(-1)) {
    Opcode = Instruction::Sub;
    B = number(-Step->getValue(), I);
  }
  auto Common = [&] { return I.isShift() ? A->Type : A->Type.with(B->Type); };
  bool Signed =
      I.isBitwiseLogicOp()
          ? Common().Signed
          : is_contained(
                {Instruction::SDiv, Instruction::SRem, Instruction::AShr},
                Opcode) ||
                (isa<OverflowingBinaryOperator>(I) && I.hasNoSignedWrap());
  CType Wanted(Bits, Signed);
  Interval Range = A->Range.atLeast(0) && B->Range.atLeast(0)
                       ? rangeOf(Opcode, A->Range, B->Range)
                       : Interval{};
  // Where no value changes, the narrower type will do.
  bool IsSafe = (!I.isShift() || B->Range.atMost(Common().Bits - 1)) &&
                Wanted.range().contains(Range.hull(A->Range).hull(B->Range));
  if (!IsSafe || !Common().range().contains(Range)) {
    if (Common().Bits != Bits || Common().Signed != Signed)
      A = A->castTo(Bits, Signed);
    if (Common().Bits != Bits || Common().Signed != Signed)
      B = B->castTo(Bits, Signed);
  }
  if (!IsSafe)
    Range = Wanted.range();
  if (I.isShift() || I.isBitwiseLogicOp())
    return Spelled{"(" + A->within(Level::Operand) + operatorOf(Opcode) +
                       B->within(Level::Operand) + ")",
                   Common(), Range};
  bool IsSum = Opcode == Instruction::Add || Opcode == Instruction::Sub;
  Level Binds = IsSum ? Level::Sum : Level::Product;
  return Spelled{A->within(Binds) + operatorOf(Opcode) +
                     B->within(IsSum ? Level::Product : Level::Operand),
                 Common(), Range, Binds};
}

std::optional<Spelled> Speller::asOperation(const Value &V) {
  if (const auto *Operation = dyn_cast<BinaryOperator>(&V))
    return asArithmetic(*Operation);
  if (!isa<ZExtInst, SExtInst, TruncInst>(V))
    return std::nullopt;
  const Value &Narrow = *cast<User>(V).getOperand(0);
  unsigned Bits = std::min(V.getType()->getIntegerBitWidth(),
                           Narrow.getType()->getIntegerBitWidth());
  std::optional<Spelled> Inner =
      is_contained({8U, 16U, 32U}, Bits) ? spell(Narrow) : std::nullopt;
  return Inner ? std::optional(Inner->readAs(Bits, isa<SExtInst>(V))) : Inner;
}

std::optional<Spelled> Speller::spell(const Value &V) {
  if (--Parts < 0 || !V.getType()->isIntegerTy())
    return std::nullopt;
  if (std::optional<Spelled> Found = asLocal(V))
    return Found;
  if (std::optional<Spelled> Found = asLeaf(V))
    return Found;
  return asOperation(V);
}

SourceValue Speller::valueOf(const Value &V, const Spelled &Found) {
  Result.Name.Text = Found.within(Level::Operand);
  Result.Name.IsArithmetic = Found.Binds != Level::Operand;
  Result.Type = Found.Type;
  Result.Value = Model.view(
      &V, Found.Type.Signed && Interval::ofType(Model.bitsOf(V.getType()), true)
                                   .contains(Found.Range));
  return Result;
}

std::optional<std::string> asWritten(SourceNames &Names, const Value &V) {
  // The conversions of an operand go without saying.
  const Value *Inner = &V;
  while (isa<ZExtInst, SExtInst>(Inner) &&
         !Speller(Names, nullptr).asLocal(*Inner))
    Inner = cast<User>(Inner)->getOperand(0);
  std::optional<Spelled> Found = Speller(Names, nullptr).spell(*Inner);
  if (!Found || StringRef(Found->Text).contains("int)") ||
      StringRef(Found->Text).contains("long)"))
    return std::nullopt;
  const auto *Last = dyn_cast<BinaryOperator>(Inner);
  return Last && Found->Binds == Level::Operand && Found->Text.front() == '('
             ? Found->Text.substr(1, Found->Text.size() - 2)
             : Found->Text;
}

std::vector<SourceValue> valuesAt(SourceNames &Names, const Loop &L) {
  constexpr size_t MaxOperands = 200;
  FunctionModel &Model = Names.Model;
  std::vector<SourceValue> Values;
  for (const SourceNames::Local &Variable : reverse(Names.locals()))
    if (Speller Writer(Names, &L); Variable.Held->getType()->isIntegerTy() &&
                                   !Model.knownTerm(Variable.Held).isNull())
      if (std::optional<Spelled> Found = Writer.asLocal(*Variable.Held))
        Values.push_back(Writer.valueOf(*Variable.Held, *Found));
  SmallSetVector<const Value *, 32> Operands;
  auto AddOperands = [&](const Instruction &I) {
    for (const Value *Operand : I.operand_values())
      if (isa<BinaryOperator, CastInst>(Operand) &&
          Operand->getType()->isIntegerTy() && Operands.size() < MaxOperands)
        if (Term Known = Model.knownTerm(Operand);
            !Known.isNull() && !Model.variesIn(Known, L))
          Operands.insert(Operand);
  };
  for (const BasicBlock *Block : L.blocks())
    for (const Instruction &I : reverse(*Block))
      AddOperands(I);
  for (size_t I = 0; I < Operands.size(); ++I) {
    const Value &V = *Operands[I];
    Speller Writer(Names, &L);
    if (std::optional<Spelled> Found = Writer.asOperation(V))
      Values.push_back(Writer.valueOf(V, *Found));
    AddOperands(cast<Instruction>(V));
  }
  return Values;
}

} // namespace ant
