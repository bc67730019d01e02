//===- RangeMemory.cpp - Memory in all runs at once -----------------------===//

#include "Bounds/RangeMemory.h"

#include "llvm/IR/Constants.h"
#include "llvm/IR/GlobalVariable.h"

using namespace llvm;

namespace ant {

using Cell = RangeState::Cell;
using Row = RangeState::Row;

/// A longer row is condensed.
static constexpr size_t MostCells = 1100;
static constexpr int64_t LargestObject = int64_t{1} << 40;

unsigned RangeMemory::widthOf(Type *Ty) const {
  if (Ty->isPointerTy())
    return Layout.getPointerTypeSizeInBits(Ty);
  return Ty->isIntegerTy() || Ty->isFloatTy() || Ty->isDoubleTy()
             ? Ty->getScalarSizeInBits()
             : 1;
}

RangeValue RangeMemory::add(Object New) {
  if (New.Size <= 0 || New.Size > LargestObject)
    New.Is = Object::Untracked;
  Objects.push_back(std::move(New));
  return {APInt::getZero(Layout.getPointerSizeInBits()),
          Pointees.of(Objects.size() - 1)};
}

RangeValue RangeMemory::valueOf(const Constant &C) {
  unsigned Width = widthOf(C.getType());
  if (const auto *Number = dyn_cast<ConstantInt>(&C);
      Number && C.getType()->isIntegerTy())
    return RangeValue::of(Number->getValue());
  if (const auto *Float = dyn_cast<ConstantFP>(&C); Float && Width > 1)
    return RangeValue::of(Float->getValueAPF().bitcastToAPInt());
  if (!C.getType()->isPointerTy() || C.getType()->getPointerAddressSpace() ||
      Layout.getIndexSizeInBits(0) != Width)
    return RangeValue::any(Width);
  if (isa<ConstantPointerNull>(C))
    return RangeValue::of(APInt::getZero(Width));
  APInt Offset(Width, 0);
  const auto *Global = dyn_cast<GlobalObject>(
      C.stripAndAccumulateConstantOffsets(Layout, Offset, true));
  if (!Global || Global->hasExternalWeakLinkage())
    return RangeValue::any(Width);
  if (!Globals.count(Global)) {
    Object Made;
    Made.Source = Global;
    if (const auto *Variable = dyn_cast<GlobalVariable>(Global);
        Variable && Variable->hasDefinitiveInitializer()) {
      Made.Is = KindOf(*Variable);
      Made.Size =
          Layout.getTypeAllocSize(Variable->getValueType()).getKnownMinValue();
      Made.Alignment = Variable->getAlign().valueOrOne().value();
    }
    Globals[Global] = add(std::move(Made)).Target;
  }
  return {Offset, Globals[Global]};
}

const RangeMemory::Object *
RangeMemory::objectOf(const RangeValue &Pointer) const {
  ArrayRef<unsigned> Ids = Pointees.objects(Pointer.Target);
  return Ids.size() == 1 ? &Objects[Ids.front()] : nullptr;
}

bool RangeMemory::areInOneObject(const RangeValue &A,
                                 const RangeValue &B) const {
  const Object *Only = A.Target == B.Target ? objectOf(A) : nullptr;
  return Only && (Only->Is != Object::Untracked || Only->Source) &&
         !A.MayBeNull && !B.MayBeNull;
}

static void append(Row &Cells, int64_t Begin, int64_t End,
                   const RangeValue &Each) {
  if (Begin >= End || Each.isAny())
    return;
  if (!Cells.empty() && Cells.back().End == Begin &&
      (Cells.back().Each == Each ||
       (Cells.back().Each.isZero() && Each.isZero())))
    Cells.back().End = End;
  else
    Cells.push_back({Begin, End, Each});
}

void RangeMemory::addCells(Row &Cells, const Constant &C, int64_t Offset) {
  Type *Ty = C.getType();
  int64_t Size = Layout.getTypeStoreSize(Ty).getKnownMinValue();
  ++Work;
  if (C.isNullValue()) {
    append(Cells, Offset, Offset + Size, RangeValue::of(APInt::getZero(8)));
  } else if (isa<ConstantStruct>(C)) {
    const StructLayout *Fields = Layout.getStructLayout(cast<StructType>(Ty));
    for (unsigned I = 0; I < C.getNumOperands(); ++I)
      addCells(Cells, *C.getAggregateElement(I),
               Offset + Fields->getElementOffset(I).getFixedValue());
  } else if (isa<ConstantArray, ConstantDataArray>(C)) {
    constexpr uint64_t MostElements = 1 << 16;
    int64_t Stride =
        Layout.getTypeAllocSize(Ty->getArrayElementType()).getFixedValue();
    for (unsigned I = 0; I < std::min(Ty->getArrayNumElements(), MostElements);
         ++I)
      addCells(Cells, *C.getAggregateElement(I), Offset + I * Stride);
  } else if (widthOf(Ty) == 8 * Size) {
    append(Cells, Offset, Offset + Size, valueOf(C));
  }
}

/// Gives each long stretch of equal elements one cell.
void RangeMemory::condense(Row &Cells) {
  constexpr size_t LongStretch = 24;
  if (Cells.size() <= MostCells)
    return;
  Work += static_cast<int64_t>(Cells.size());
  Row Short;
  for (size_t First = 0, Next = 0; First < Cells.size(); First = Next) {
    RangeValue All = Cells[First].Each;
    int64_t Size = Cells[First].elementSize();
    for (Next = First + 1; Next < Cells.size() && !Cells[First].Each.isZero() &&
                           Cells[Next].Begin == Cells[Next - 1].End;
         ++Next) {
      const Cell &Part = Cells[Next];
      if (Part.Each.isZero() && (Part.End - Part.Begin) % Size == 0)
        Pointees.merge(All, RangeValue::of(APInt::getZero(All.width())));
      else if (!Part.Each.isZero() && Part.elementSize() == Size)
        Pointees.merge(All, Part.Each);
      else
        break;
    }
    if (Next - First >= LongStretch)
      append(Short, Cells[First].Begin, Cells[Next - 1].End, All);
    else
      Short.insert(Short.end(), &Cells[First], &Cells[Next - 1] + 1);
  }
  Cells = Short.size() > MostCells * 3 / 4 ? Row() : std::move(Short);
}

template <typename List> static auto positionOf(List &Known, unsigned Id) {
  return partition_point(Known,
                         [&](const auto &Entry) { return Entry.first < Id; });
}

const Row *RangeMemory::rowOf(const RangeState &S, unsigned Id) {
  Object &Place = Objects[Id];
  if (Place.Is != Object::Constant) {
    auto Found = positionOf(S.Objects->Known, Id);
    return Found != S.Objects->Known.end() && Found->first == Id
               ? &Found->second->Cells
               : nullptr;
  }
  if (!Place.Fixed) {
    Row Cells;
    addCells(Cells, *cast<GlobalVariable>(Place.Source)->getInitializer(), 0);
    Place.Fixed = std::move(Cells);
  }
  return &*Place.Fixed;
}

std::vector<RangeState::Entry> &RangeMemory::entriesOf(RangeState &S) {
  if (S.Objects->UseCount() > 1) {
    Work += static_cast<int64_t>(S.Objects->Known.size() / 8);
    S.Objects = new RangeState::Table(*S.Objects);
  }
  return S.Objects->Known;
}

Row &RangeMemory::edit(RangeState &S, unsigned Id) {
  std::vector<RangeState::Entry> &Known = entriesOf(S);
  auto Found = positionOf(Known, Id);
  if (Found == Known.end() || Found->first != Id) {
    Found = Known.emplace(Found, Id, new RangeState::Contents);
  } else if (Found->second->UseCount() > 1) {
    Work += static_cast<int64_t>(Found->second->Cells.size() / 8);
    Found->second = new RangeState::Contents(*Found->second);
  }
  return Found->second->Cells;
}

void RangeMemory::initialize(RangeState &S, const GlobalVariable &Global) {
  RangeValue Address = valueOf(Global);
  const Object *Place = objectOf(Address);
  if (!Place || Place->Is > Object::Private)
    return;
  Row Cells;
  addCells(Cells, *Global.getInitializer(), 0);
  condense(Cells);
  edit(S, Pointees.objects(Address.Target).front()) = std::move(Cells);
}

/// The bytes that an access may touch. Nothing if it must leave the object.
std::optional<RangeMemory::Span> RangeMemory::spanOf(const RangeValue &Pointer,
                                                     unsigned Id,
                                                     int64_t Size) const {
  int64_t Low = std::max<int64_t>(
      Pointer.Bits.getSignedMin().trySExtValue().value_or(0), 0);
  int64_t High = std::min(
      Pointer.Bits.getSignedMax().trySExtValue().value_or(LargestObject),
      Objects[Id].Size - Size);
  return Low <= High ? std::optional(Span{Low, High + Size}) : std::nullopt;
}

static auto firstBehind(const Row &Cells, int64_t Offset) {
  return partition_point(Cells,
                         [&](const Cell &Part) { return Part.End <= Offset; });
}

/// Appends what \p Cells say of \p Part. Of an element that is cut, only the
/// bytes of a constant stay.
void RangeMemory::clip(const Row &Cells, Span Part, int64_t Shift, Row &Into) {
  for (auto Next = firstBehind(Cells, Part.Begin);
       Next != Cells.end() && Next->Begin < Part.End; ++Next, ++Work) {
    int64_t Size = Next->elementSize();
    int64_t Begin = std::max(Next->Begin, Part.Begin);
    int64_t End = std::min(Next->End, Part.End);
    int64_t First = std::min(End, Begin + (Next->End - Begin) % Size);
    int64_t Last = std::max(First, End - (End - Next->Begin) % Size);
    auto AddBytes = [&](int64_t From, int64_t To) {
      for (; From < To && Next->Each.number(); ++From) {
        int64_t Index = (From - Next->Begin) % Size;
        append(Into, From + Shift, From + Shift + 1,
               RangeValue::of(Next->Each.number()->extractBits(
                   8, 8 * (Layout.isBigEndian() ? Size - 1 - Index : Index))));
      }
    };
    AddBytes(Begin, First);
    append(Into, First + Shift, Last + Shift, Next->Each);
    AddBytes(Last, End);
  }
}

void RangeMemory::replace(Row &Cells, Span Part, const Row &New) {
  // The neighbours are taken along, since they may join the new cells.
  auto First = firstBehind(Cells, Part.Begin - 1), Last = First;
  while (Last != Cells.cend() && Last->Begin <= Part.End)
    ++Last;
  Row Middle;
  if (First != Last && First->Begin < Part.Begin)
    clip(Cells, {First->Begin, Part.Begin}, 0, Middle);
  for (const Cell &Next : New)
    append(Middle, Next.Begin, Next.End, Next.Each);
  if (First != Last && std::prev(Last)->End > Part.End)
    clip(Cells, {Part.End, std::prev(Last)->End}, 0, Middle);
  if (static_cast<size_t>(Last - First) == Middle.size()) {
    llvm::copy(Middle, Cells.begin() + (First - Cells.cbegin()));
    return;
  }
  Work += (Cells.cend() - Last) / 16;
  Cells.insert(Cells.erase(First, Last), Middle.begin(), Middle.end());
  condense(Cells);
}

/// \p Part is a whole number of elements, of which any may be read.
RangeValue RangeMemory::read(const Row &Cells, Span Part, unsigned Width) {
  int64_t Size = Width / 8, Covered = Part.Begin;
  std::optional<RangeValue> All;
  for (auto Next = firstBehind(Cells, Part.Begin);
       Next != Cells.end() && Next->Begin <= Covered && Covered < Part.End &&
       (Covered - Part.Begin) % Size == 0;
       Covered = Next++->End, ++Work) {
    bool IsZero = Next->Each.isZero();
    if (!IsZero &&
        (Next->Each.width() != Width || (Covered - Next->Begin) % Size != 0))
      break;
    RangeValue Each =
        IsZero ? RangeValue::of(APInt::getZero(Width)) : Next->Each;
    if (!All)
      All = std::move(Each);
    else if (Pointees.merge(*All, Each) && All->isAny())
      break;
  }
  if (Covered >= Part.End)
    return *All;
  if (Part.End - Part.Begin != Size)
    return RangeValue::any(Width);
  APInt Number(Width, 0);
  for (int64_t Index = 0; Index < Size; ++Index) {
    Row Byte;
    clip(Cells, {Part.Begin + Index, Part.Begin + Index + 1}, 0, Byte);
    if (Byte.empty() || !Byte.front().Each.number())
      return RangeValue::any(Width);
    Number.insertBits(Byte.front().Each.number()->trunc(8),
                      8 * (Layout.isBigEndian() ? Size - 1 - Index : Index));
  }
  return RangeValue::of(Number);
}

/// Whether each offset that the access may have is a multiple of its size.
static bool isOnGrid(const RangeMemory::Object &Place, int64_t Size,
                     uint64_t Alignment) {
  return isPowerOf2_64(Size) &&
         static_cast<uint64_t>(Size) <= std::min(Alignment, Place.Alignment);
}

RangeValue RangeMemory::load(const RangeState &S, const RangeValue &Pointer,
                             Type *Ty, Align Alignment) {
  unsigned Width = widthOf(Ty);
  int64_t Size = Width / 8;
  std::optional<RangeValue> All;
  for (unsigned Id : Pointees.objects(Width % 8 == 0 ? Pointer.Target : 0)) {
    const Row *Cells = rowOf(S, Id);
    std::optional<Span> Part = Cells ? spanOf(Pointer, Id, Size) : std::nullopt;
    if (Part && !Pointer.Bits.isSingleElement()) {
      if (isOnGrid(Objects[Id], Size, Alignment.value()))
        Part = {Part->Begin + (-Part->Begin & (Size - 1)), Part->End & -Size};
      else
        Part.reset();
    }
    if (!Part || Part->Begin >= Part->End)
      return RangeValue::any(Width);
    RangeValue Found = read(*Cells, *Part, Width);
    if (All)
      Pointees.merge(*All, Found);
    else
      All = std::move(Found);
  }
  return All ? *All : RangeValue::any(Width);
}

/// Returns whether \p A does not hold all of \p B.
bool RangeMemory::mergeRows(const Row &A, const Row &B, const Widen &By,
                            Row &Both) {
  Work += static_cast<int64_t>(A.size() + B.size()) / 2;
  bool Changes = false;
  auto Other = B.begin();
  for (const Cell &Own : A) {
    int64_t Kept = 0;
    while (Other != B.end() && Other->End <= Own.Begin)
      ++Other;
    for (auto Next = Other; Next != B.end() && Next->Begin < Own.End; ++Next) {
      const Cell &Grid = Own.Each.isZero() ? *Next : Own;
      int64_t Size = Grid.elementSize();
      if (!Own.Each.isZero() && !Next->Each.isZero() &&
          (Next->elementSize() != Size || (Next->Begin - Own.Begin) % Size))
        continue;
      int64_t Begin = std::max(Own.Begin, Next->Begin);
      int64_t End = std::min(Own.End, Next->End);
      Begin += (Grid.End - Begin) % Size;
      End -= (End - Grid.Begin) % Size;
      auto Sized = [&](const RangeValue &Each) {
        return Each.isZero() ? RangeValue::of(APInt::getZero(8 * Size)) : Each;
      };
      RangeValue Each = Sized(Own.Each);
      Changes |= Pointees.merge(Each, Sized(Next->Each), By);
      append(Both, Begin, End, Each);
      Kept += std::max<int64_t>(End - Begin, 0);
    }
    Changes |= Kept != Own.End - Own.Begin;
  }
  return Changes;
}

void RangeMemory::write(RangeState &S, const RangeValue &Pointer, int64_t Size,
                        bool Repeats, function_ref<Row(Span)> Make) {
  ArrayRef<unsigned> Ids = Pointees.objects(Pointer.Target);
  if (Ids.empty())
    forgetShared(S);
  for (unsigned Id : Ids) {
    if (Objects[Id].Is > Object::Private)
      continue;
    std::optional<Span> Part = spanOf(Pointer, Id, Size);
    if (!Part) {
      // With several objects, the offset may be meant for another.
      if (Ids.size() == 1)
        forgetShared(S);
    } else if (Ids.size() == 1 && Pointer.Bits.isSingleElement()) {
      if (Row New = Make(*Part); !New.empty() || rowOf(S, Id))
        replace(edit(S, Id), *Part, New);
    } else if (const Row *Cells = rowOf(S, Id); Cells && !Cells->empty()) {
      Row Old, Both;
      if (Repeats && isOnGrid(Objects[Id], Size, Size) &&
          (!Pointer.Bits.isSingleElement() || Part->Begin % Size == 0)) {
        Part = {Part->Begin + (-Part->Begin & (Size - 1)), Part->End & -Size};
        clip(*Cells, *Part, 0, Old);
        if (!mergeRows(Old, Make(*Part), {}, Both))
          continue;
      }
      if (Part->Begin < Part->End)
        replace(edit(S, Id), *Part, Both);
    }
  }
}

void RangeMemory::store(RangeState &S, const RangeValue &Pointer,
                        const RangeValue &New, Type *Ty, Align Alignment) {
  TypeSize Bytes = Layout.getTypeStoreSize(Ty);
  if (Bytes.isScalable() || Bytes.isZero())
    return forget(S, Pointer);
  int64_t Size = static_cast<int64_t>(Bytes.getFixedValue());
  write(S, Pointer, Size, Alignment.value() >= Bytes.getFixedValue(),
        [&](Span Part) {
          Row Cells;
          if (New.width() == 8 * Size)
            append(Cells, Part.Begin, Part.End, New);
          return Cells;
        });
}

static std::optional<int64_t> lengthOf(const RangeValue &Length) {
  return Length.number() && Length.number()->ult(LargestObject)
             ? std::optional(Length.number()->getSExtValue())
             : std::nullopt;
}

void RangeMemory::fill(RangeState &S, const RangeValue &Pointer,
                       const RangeValue &Byte, const RangeValue &Length) {
  std::optional<int64_t> Size = lengthOf(Length);
  if (!Size || *Size < 0)
    forget(S, Pointer);
  else if (*Size != 0)
    write(S, Pointer, *Size, false, [&](Span Part) {
      Row Cells;
      append(Cells, Part.Begin, Part.End, Byte);
      return Cells;
    });
}

void RangeMemory::copy(RangeState &S, const RangeValue &To,
                       const RangeValue &From, const RangeValue &Length) {
  std::optional<int64_t> Size = lengthOf(Length);
  if (!Size || *Size < 0)
    forget(S, To);
  else if (*Size != 0)
    write(S, To, *Size, false, [&](Span Part) {
      Row Cells;
      if (!objectOf(From) || !From.Bits.isSingleElement())
        return Cells;
      unsigned Id = Pointees.objects(From.Target).front();
      if (const Row *Source = rowOf(S, Id))
        if (std::optional<Span> Read = spanOf(From, Id, *Size))
          clip(*Source, *Read, Part.Begin - Read->Begin, Cells);
      return Cells;
    });
}

void RangeMemory::forget(RangeState &S, const RangeValue &Pointer) {
  if (Pointer.Target == 0 && !Pointer.isZero())
    forgetShared(S);
  for (unsigned Id : Pointees.objects(Pointer.Target))
    if (Objects[Id].Is != Object::Constant && rowOf(S, Id)) {
      std::vector<RangeState::Entry> &Known = entriesOf(S);
      Known.erase(positionOf(Known, Id));
    }
}

void RangeMemory::forgetShared(RangeState &S, Object::Kind UpTo) {
  auto IsShared = [&](const RangeState::Entry &Next) {
    return Objects[Next.first].Is <= UpTo;
  };
  Work += static_cast<int64_t>(S.Objects->Known.size() / 16);
  if (any_of(S.Objects->Known, IsShared))
    erase_if(entriesOf(S), IsShared);
}

bool RangeMemory::merge(RangeState &Into, const RangeState &From,
                        const Widen &By) {
  if (Into.Objects == From.Objects)
    return false;
  bool Changes = false;
  std::vector<RangeState::Entry> &Known = entriesOf(Into);
  const std::vector<RangeState::Entry> &Others = From.Objects->Known;
  Work += static_cast<int64_t>(Known.size() / 8);
  auto Other = Others.begin();
  for (auto &[Id, Held] : Known) {
    while (Other != Others.end() && Other->first < Id)
      ++Other;
    bool IsInBoth = Other != Others.end() && Other->first == Id;
    Row Both;
    if (IsInBoth ? Held == Other->second ||
                       !mergeRows(Held->Cells, Other->second->Cells, By, Both)
                 : Held->Cells.empty())
      continue;
    Changes = true;
    Held = nullptr;
    if (Both.empty() || By.How == Widen::Fully)
      continue;
    condense(Both);
    Held = new RangeState::Contents;
    Held->Cells = std::move(Both);
  }
  erase_if(Known, [](const RangeState::Entry &Next) { return !Next.second; });
  return Changes;
}

} // namespace ant
