//===- Places.cpp - Whether two accesses are related ----------------------===//

#include "Assume/Places.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/Analysis/AliasAnalysis.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/GetElementPtrTypeIterator.h"
#include "llvm/IR/GlobalVariable.h"
#include "llvm/IR/Operator.h"

using namespace llvm;

namespace ant {

/// The innermost record that the tag names, with the offset in it.
static void addTaggedField(const MDNode *Tag, PlaceNames &Names) {
  if (!Tag || Tag->getNumOperands() < 3)
    return;
  auto NumberAt = [](const MDNode &Node, unsigned Index) -> int64_t {
    auto *Number = mdconst::dyn_extract<ConstantInt>(Node.getOperand(Index));
    return Number ? Number->getSExtValue() : 0;
  };
  int64_t Offset = NumberAt(*Tag, 2);
  const auto *Record = dyn_cast<MDNode>(Tag->getOperand(0));
  while (Record && Record != Tag->getOperand(1) &&
         Record->getNumOperands() >= 3) {
    unsigned Member = 1;
    while (Member + 3 < Record->getNumOperands() &&
           NumberAt(*Record, Member + 3) <= Offset)
      Member += 2;
    if (Record->getOperand(Member) == Tag->getOperand(1))
      Names.emplace_back(Record, Offset);
    Offset -= NumberAt(*Record, Member + 1);
    Record = dyn_cast<MDNode>(Record->getOperand(Member));
  }
}

static Type *withoutArrays(Type *Ty) {
  while (Ty->isArrayTy())
    Ty = Ty->getArrayElementType();
  return Ty;
}

/// A union's members have no addresses of their own, so it counts as one field.
static bool hasFields(Type *Ty) {
  auto *Record = dyn_cast<StructType>(withoutArrays(Ty));
  return Record &&
         !(Record->hasName() && Record->getName().starts_with("union."));
}

PlaceNames fieldNamesOf(const MemoryLocation &Place) {
  constexpr size_t MaxPointers = 16;
  PlaceNames Names;
  addTaggedField(Place.AATags.TBAA, Names);
  SmallSetVector<const Value *, 8> Pointers;
  if (Place.Ptr)
    Pointers.insert(Place.Ptr);
  for (size_t I = 0; I < Pointers.size() && I < MaxPointers; ++I) {
    const Value *Pointer = Pointers[I];
    if (const auto *Phi = dyn_cast<PHINode>(Pointer))
      Pointers.insert(Phi->value_op_begin(), Phi->value_op_end());
    else if (const auto *Choice = dyn_cast<SelectInst>(Pointer))
      Pointers.insert(std::next(Choice->value_op_begin()),
                      Choice->value_op_end());
    const auto *Address = dyn_cast<GEPOperator>(Pointer);
    if (!Address || hasFields(Address->getResultElementType()))
      continue;
    PlaceName Last;
    for (auto Step = gep_type_begin(Address); Step != gep_type_end(Address);
         ++Step)
      if (const auto *Index = dyn_cast<ConstantInt>(Step.getOperand());
          Index && Step.isStruct())
        Last = {Step.getStructType(), Index->getSExtValue()};
    if (Last.first)
      Names.push_back(Last);
    else if (isa<GEPOperator>(Address->getPointerOperand()))
      Pointers.insert(Address->getPointerOperand());
  }
  return Names;
}

PlaceNames originsOf(const Value *Pointer) {
  PlaceNames Names;
  SmallVector<const Value *, 4> Objects;
  if (Pointer)
    getUnderlyingObjects(Pointer, Objects);
  // The numbers are negative, to differ from those of fields.
  for (const Value *Object : Objects) {
    const auto *Load = dyn_cast<LoadInst>(Object);
    if (!Load) {
      if (!isa<ConstantData>(Object))
        Names.emplace_back(Object, -1);
      continue;
    }
    PlaceNames Fields = fieldNamesOf(MemoryLocation::get(Load));
    for (auto [Record, Field] : Fields)
      Names.emplace_back(Record, -2 - Field);
    if (Fields.empty())
      Names.emplace_back(getUnderlyingObject(Load->getPointerOperand()), -2);
  }
  return Names;
}

bool shareName(const PlaceNames &A, const PlaceNames &B) {
  return any_of(A, [&](PlaceName Name) { return is_contained(B, Name); });
}

bool isPlainVariable(const Value *Pointer) {
  const Value *Object = getUnderlyingObject(Pointer);
  if (const auto *Local = dyn_cast<AllocaInst>(Object))
    return !Local->isArrayAllocation() &&
           Local->getAllocatedType()->isSingleValueType();
  const auto *Global = dyn_cast<GlobalVariable>(Object);
  return Global && Global->getValueType()->isSingleValueType();
}

/// Whether \p Part lies inside a union that is one of the fields \p Whole.
static bool isInUnion(const Value *Part, const PlaceNames &Whole) {
  while (const auto *Address = dyn_cast<GEPOperator>(Part)) {
    if (withoutArrays(Address->getResultElementType())->isStructTy() &&
        shareName(fieldNamesOf(MemoryLocation::getAfter(Address)), Whole))
      return true;
    Part = Address->getPointerOperand();
  }
  return false;
}

/// Whether \p Element lies in an array of a record, and \p Other in another
/// field.
static bool isInOtherArray(const Value *Element, const Value *Other) {
  auto FieldsAround = [](const Value *Pointer, bool OnlyArrays) {
    PlaceNames Names;
    for (; isa<GEPOperator>(Pointer);
         Pointer = cast<User>(Pointer)->getOperand(0))
      for (auto Step = gep_type_begin(cast<User>(Pointer));
           Step != gep_type_end(cast<User>(Pointer)); ++Step)
        if (Step.isStruct() &&
            (!OnlyArrays || Step.getIndexedType()->isArrayTy()))
          Names.emplace_back(
              Step.getStructType(),
              cast<ConstantInt>(Step.getOperand())->getSExtValue());
    return Names;
  };
  PlaceNames Others = FieldsAround(Other, false);
  return any_of(FieldsAround(Element, true), [&](PlaceName Array) {
    return !is_contained(Others, Array) &&
           is_contained(make_first_range(Others), Array.first);
  });
}

bool areRelated(const MemoryLocation &Written, const MemoryLocation &Read) {
  PlaceNames WrittenFields = fieldNamesOf(Written),
             ReadFields = fieldNamesOf(Read);
  if (!Read.Ptr)
    return ReadFields.empty() || shareName(WrittenFields, ReadFields);
  bool SharesOrigin = shareName(originsOf(Written.Ptr), originsOf(Read.Ptr));
  auto IsNamed = [](const Value *Pointer) {
    const Value *Object = getUnderlyingObject(Pointer);
    return isa<Argument>(Object) || isIdentifiedObject(Object);
  };
  if (shareName(WrittenFields, ReadFields))
    return SharesOrigin || !IsNamed(Written.Ptr) || !IsNamed(Read.Ptr);
  return SharesOrigin && !isInOtherArray(Written.Ptr, Read.Ptr) &&
         (WrittenFields.empty() || ReadFields.empty() ||
          isInUnion(Written.Ptr, ReadFields) ||
          isInUnion(Read.Ptr, WrittenFields));
}

} // namespace ant
