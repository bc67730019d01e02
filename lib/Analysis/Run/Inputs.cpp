//===- Inputs.cpp - The values that a run may choose ----------------------===//
///
/// \file
/// Bytes of data may be anything. Other inputs are kept to what a program that
/// works is likely to have: a count below 2^16, and a field as its writers
/// leave it. So `pos += record->length` may meet a length of 0, but `pos +=
/// file->block` meets no block size of 0, unless nothing but the caller sets
/// that field.
///
//===----------------------------------------------------------------------===//

#include "Run/Machine.h"

#include "Floats/Precision.h"
#include "IR/IntegerUses.h"
#include "IR/PreparedModule.h"
#include "IR/ProgramState.h"
#include "Run/GhostCalls.h"
#include "ant/Analysis/Attributes.h"
#include "ant/Project/ProgramKeys.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/IR/ConstantRange.h"
#include "llvm/IR/Constants.h"
#include "llvm/IR/Operator.h"

using namespace llvm;

namespace ant {

using Mode = Supervisor::Mode;

RunValue Machine::input(unsigned Width, const Interval &Range) {
  unsigned Position = InputCount++;
  if (Above->Is == Mode::Replay) {
    Integer Given = Above->given(Position, Range);
    return fromTerm(Context->Terms.constant(
                        Range.contains(Given) ? Given : Range.nearestToZero()),
                    Width);
  }
  Detail &Made = Context->Details.emplace_back();
  Made.Input = Path.addInput(Range, Context->Terms);
  Term Variable = Path.inputs().back().Variable;
  Made.Number = {Width == 1 ? ge(Variable, 1) : Variable,
                 Range.isBounded() ? Range : Interval::ofType(Width, true)};
  return {APInt(Width, 0), &Made, 0, 0, true};
}

/// Whether some code that gets \p V reads it as signed.
static bool isUsedAsSigned(const Value &V) {
  constexpr size_t MaxValues = 16;
  SmallSetVector<const Value *, 8> Copies;
  Copies.insert(&V);
  for (size_t I = 0; I < Copies.size() && I < MaxValues; ++I)
    for (const Use &U : Copies[I]->uses()) {
      const auto *By = cast<Instruction>(U.getUser());
      const auto *Call = dyn_cast<CallBase>(By);
      const Function *Callee = Call ? Call->getCalledFunction() : nullptr;
      const auto *Test = dyn_cast<ICmpInst>(By);
      const auto *Other =
          Test ? dyn_cast<ConstantInt>(Test->getOperand(1)) : nullptr;
      if ((Test && (Test->isSigned() || (Other && Other->isMinusOne()))) ||
          isa<SExtInst, AShrOperator>(By) ||
          (isa<OverflowingBinaryOperator>(By) && By->hasNoSignedWrap()))
        return true;
      if (isa<PHINode, SelectInst>(By))
        Copies.insert(By);
      else if (Callee && U.getOperandNo() < Callee->arg_size())
        Copies.insert(Callee->getArg(U.getOperandNo()));
    }
  return false;
}

/// A search keeps to \p Usual where that leaves any value.
RunValue Machine::inputLike(const Value &V, const Interval &Usual) {
  // A history must be able to bring about whatever a witness has chosen.
  const unsigned TypicalBits = Context->History ? 33 : 17;
  Type *Ty = V.getType();
  if (Ty->isPointerTy())
    return inputPointer(/*MayBeNull=*/true);
  unsigned Width = widthOf(Ty);
  // No reproducer could make a call return a float.
  bool IsFloat = Context->ChoosesFloats && isFloat(Ty) && !isa<CallBase>(V);
  // A limit is some ordinary number, and unlike the others.
  if (!Context->ChoosesFloats && isFloat(Ty) && !isa<CallBase>(V) &&
      !isClosure() && any_of(V.users(), IsaPred<FCmpInst>)) {
    APFloat Number(2.5 + FloatCount++ % 64);
    bool LosesInfo = false;
    Number.convert(Ty->getFltSemantics(), RoundingMode::NearestTiesToEven,
                   &LosesInfo);
    return RunValue::of(Number.bitcastToAPInt());
  }
  if ((!Ty->isIntegerTy() && !IsFloat) || Width > MaxExponent)
    return RunValue::unknown(Width);
  Above->onInput(V);
  bool Signed =
      Width > 1 && (Width < 32 ? prefersSigned(&V) : isUsedAsSigned(V));
  if (Above->Is != Mode::Search)
    return input(Width, Interval::ofType(Width, Signed));
  Interval Typical = Interval::ofType(std::min(Width, TypicalBits), Signed);
  return input(Width,
               Typical.meet(Usual).isEmpty() ? Typical : Typical.meet(Usual));
}

RunValue Machine::resultLike(const CallBase &Call) {
  // A size that is asked for before the loop is no more 0 than a field's is.
  return inputLike(Call, LoopDepth != 0 || isOnlyTested(Call)
                             ? Interval()
                             : Interval{1, std::nullopt});
}

/// The innermost record that \p Load reads a field of, or null.
static const StructType *recordOf(const LoadInst &Load) {
  for (const auto *Step = dyn_cast<GEPOperator>(Load.getPointerOperand()); Step;
       Step = dyn_cast<GEPOperator>(Step->getPointerOperand()))
    if (const auto *Record = dyn_cast<StructType>(Step->getSourceElementType()))
      return Record;
  return nullptr;
}

/// The name that the type tag of \p Load has for the record around its value.
static StringRef taggedRecordOf(const LoadInst &Load) {
  const MDNode *Tag = Load.getMetadata(LLVMContext::MD_tbaa);
  const auto *Whole = Tag && Tag->getOperand(0) != Tag->getOperand(1)
                          ? dyn_cast<MDNode>(Tag->getOperand(0))
                          : nullptr;
  const auto *Name = Whole ? dyn_cast<MDString>(Whole->getOperand(0)) : nullptr;
  return Name ? Name->getString() : "";
}

/// Whether it reads the inside of a library's object, whose fields are tied
/// together in ways that a run would get wrong.
static bool readsLibraryObject(const LoadInst &Load) {
  const StructType *Record = recordOf(Load);
  StringRef Name = Record && Record->hasName()
                       ? Record->getName().split('.').second
                       : "",
            Tagged = taggedRecordOf(Load);
  // The fields of a pair or an array are anyone's.
  if (Tagged.starts_with("_ZTSNSt3__14pair") ||
      Tagged.starts_with("_ZTSNSt3__15array"))
    Tagged = "";
  if (Name.starts_with("std::__1::pair") || Name.starts_with("std::__1::array"))
    Name = "";
  return (Name.starts_with("std::") && !Name.starts_with("std::array") &&
          !Name.starts_with("std::pair")) ||
         Name.starts_with("__gnu_cxx::") || Name.starts_with("_IO_FILE") ||
         Tagged.starts_with("_ZTSNSt") ||
         (Tagged.starts_with("_ZTSSt") && !Tagged.starts_with("_ZTSSt4pair"));
}

/// Whether the record that it reads is one of an array, and no overlay on
/// bytes.
static bool walksArray(const LoadInst &Load) {
  const auto *Cursor = dyn_cast<PHINode>(
      Load.getPointerOperand()->stripInBoundsConstantOffsets());
  return Cursor && any_of(Cursor->incoming_values(), [](const Value *Next) {
           const auto *Step = dyn_cast<GEPOperator>(Next);
           return Step && Step->getNumIndices() == 1 &&
                  Step->getSourceElementType()->isAggregateType();
         });
}

/// \p Ty is null unless the bytes are all that is read.
RunValue Machine::makeInput(int64_t Size, Type *Ty, const LoadInst *By) {
  unsigned Width = 8 * Size;
  if (ghost::Field Ghost = ghost::accessOf(By).Is; Ghost != ghost::Field::None)
    return !Ty                           ? RunValue::unknown(Width)
           : Ghost == ghost::Field::Data ? inputPointer(/*MayBeNull=*/false)
                                         : ghostInput(*this, Ghost, Width);
  if (Width > MaxExponent || (By && readsLibraryObject(*By)))
    return RunValue::unknown(Width);
  if (Ty && Ty->isPointerTy())
    return inputPointer(!By || !By->hasMetadata(LLVMContext::MD_nonnull));
  if (Ty && Ty->isFloatingPointTy())
    return By && By->getType() == Ty ? inputLike(*By)
                                     : RunValue::unknown(Width);
  if (!Ty || !By || By->getType() != Ty)
    return input(Width, Interval::ofType(Width, false));
  if (const MDNode *Allowed = By->getMetadata(LLVMContext::MD_range)) {
    ConstantRange Range = getConstantRangeFromMetadata(*Allowed);
    if (!Range.isSignWrappedSet())
      return input(Width, {toInteger(Range.getSignedMin(), true),
                           toInteger(Range.getSignedMax(), true)});
  }
  // A word that is read out of a buffer of bytes is data, and may be anything.
  const auto *Step = dyn_cast<GEPOperator>(By->getPointerOperand());
  if (Ty->isIntegerTy(Width) &&
      (By->getAlign() < std::min<int64_t>(Size, 4) ||
       (Step && Step->getSourceElementType()->isIntegerTy(8))))
    return input(Width, Interval::ofType(Width, prefersSigned(By)));
  // So is a record that the loop's cursor points to.
  FieldValues Field = fieldValuesOf(*By);
  if ((get(By->getPointerOperand()).Marks & mark::Carried) &&
      (Field.Are != FieldValues::Computed || !walksArray(*By)))
    Field = {};
  Interval Usual;
  // A flag that is only ever raised has started as 0.
  if (Field.Are == FieldValues::Constants && Field.Least == 1 &&
      Field.Greatest == 1 && isOnlyTested(*By))
    Field.Least = 0;
  if (Field.Are == FieldValues::Constants)
    Usual = {Field.Least, Field.Greatest};
  else if (Field.Are != FieldValues::Free)
    Usual.Lo = isOnlyTested(*By) ? 0 : 1;
  if (ProgramState *State = Context->Code.State;
      State && Field.Are != FieldValues::Free)
    if (Interval Stored = State->storedAt(*By, /*Signed=*/true);
        Stored.atLeast(0))
      Usual = Usual.meet(Stored).isEmpty() ? Stored : Usual.meet(Stored);
  RunValue Made = inputLike(*By, Usual);
  // Of the states that a field names, some may never be seen from outside.
  bool IsState = Field.Are == FieldValues::Constants &&
                 Field.Greatest != INT64_MAX &&
                 Field.Greatest > Field.Least + 1;
  const ProgramState *Writers = Context->Code.State;
  if (Made.More && (IsState || Field.Are == FieldValues::Computed) &&
      (!Writers || placesOf(*By).empty() || Writers->keeps(*By)))
    Path.doubt(Made.More->Number.Value, Contract::ProgramState);
  return resize(Made, Width, false);
}

} // namespace ant
