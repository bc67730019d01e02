//===- ContainerRows.cpp - Containers and their iterators -----------------===//
///
/// \file
/// A container is an array of Size elements at Data, and an iterator is an
/// address in it. For linked nodes, that is so only for runs, and for a
/// witness's model until the nodes change, which makes Data unknown there.
///
/// In a proof, an iterator of nodes is a number that each step moves by one. It
/// says nothing about which node is meant, or whether two iterators are equal.
/// But all that are compared lie within a distance that the field Order stands
/// for. Erasing leaves that alone, and inserting does not. So
/// `m.erase(it++)` keeps a walk finite, and `l.push_back(*it)` does not.
///
//===----------------------------------------------------------------------===//

#include "Library/RowBuilder.h"

#include "clang/AST/ASTContext.h"
#include "clang/AST/DeclCXX.h"
#include "clang/AST/RecordLayout.h"

using namespace llvm;

namespace ant::frontend {

using ghost::Field;
using ghost::Op;

/// What holds the elements.
static GhostObject containerOf(RowBuilder &B) {
  return {B.Self.Address,
          B.Self.Class->is(family::Heap) ? B.Self.Class->Owner : B.Self.Class};
}

static bool isCopiedAsBytes(RowBuilder &B, const LibraryClass &Class) {
  return B.isCopiedAsBytes(Class.Element);
}

/// The type of a scalar element in memory, or null.
static Type *scalarOf(RowBuilder &B, const LibraryClass &Class) {
  if (Class.Element->isPointerType())
    return B.getPtrTy();
  return Class.Element->isIntegralOrEnumerationType() &&
                 Class.Stride <= WordSize
             ? B.getIntNTy(8 * Class.Stride)
             : nullptr;
}

/// For a run: makes \p Count elements at \p At from \p From, which is one
/// element or none. They are unknown otherwise.
static void fill(RowBuilder &B, Value *At, Value *Count,
                 ArrayRef<RowArgument> From) {
  const LibraryClass &Class = *containerOf(B).Class;
  Type *Scalar = scalarOf(B, Class);
  if (From.empty() && Scalar)
    return B.run(Op::Put, {At, Constant::getNullValue(Scalar), Count});
  if (From.size() != 1 ||
      !B.Library.AST.hasSameUnqualifiedType(From[0].Type.getNonReferenceType(),
                                            Class.Element))
    return;
  Value *Given = From[0].Held;
  if (Scalar)
    B.run(Op::Put,
          {At,
           From[0].Type->isReferenceType() ? B.CreateLoad(Scalar, Given)
                                           : B.CreateZExt(Given, Scalar),
           Count});
  else if (Count == B.word(1))
    B.copyTo(At, Class.Element, From[0], Count);
}

/// A size less \p Count, where it is undefined to take more than there is.
static void shrink(RowBuilder &B, GhostObject Of, Value *Size, Value *Count) {
  Value *Fits = B.CreateICmpSGE(Size, Count);
  Value *Less = B.CreateNSWSub(Size, Count);
  B.run(Op::Need, Fits);
  B.store(Of, Field::Size, B.choose(Less, B.onlyIf(Fits, Less), Less));
}

static Value *bytesBetween(RowBuilder &B, Value *From, Value *To) {
  return B.CreateSub(B.CreatePtrToInt(To, B.getInt64Ty()),
                     B.CreatePtrToInt(From, B.getInt64Ty()));
}

/// For a run: an iterator of nodes, \p Count further on. The order of two keys
/// is not known.
static Value *walk(RowBuilder &B, Value *From, Value *Count) {
  const LibraryClass &Class =
      B.Self.Class->Owner ? *B.Self.Class->Owner : *B.Self.Class;
  return B.op(Op::Walk, B.getPtrTy(),
              {From, B.bytes(Class, Count),
               B.word(Class.is(family::Keyed) ? Class.Stride : ghost::Room)});
}

/// For a run: the bytes of the nodes before an iterator.
static Value *bytesBefore(RowBuilder &B, Value *At) {
  return B.minimum(bytesBetween(B, B.load(B.Self, Field::Data), At),
                   B.bytes(*B.Self.Class, B.size(B.Self)));
}

void rows::nothing(RowBuilder &, int) {}

void rows::size(RowBuilder &B, int) { B.give(B.size(B.Self)); }

void rows::isEmpty(RowBuilder &B, int) {
  B.give(B.CreateICmpSLE(B.size(B.Self), B.word(0)));
}

void rows::data(RowBuilder &B, int) {
  Value *Data = B.elements(B.Self);
  if (B.Self.Class->is(family::String))
    B.run(Op::Terminate, Data);
  B.give(Data);
}

void rows::position(RowBuilder &B, int Variant) {
  Value *Data = B.elements(B.Self), *At = Data;
  if (Variant == Back)
    At = B.advance(*B.Self.Class, At, B.size(B.Self));
  if (B.Self.Class->is(family::Linked)) {
    At = B.choose(B.any(B.getPtrTy()), At,
                  Variant == Back ? B.endOfNodes(Data)
                                  : walk(B, Data, B.word(0)));
    if (Variant == Back) {
      At = B.op(Op::End, B.getPtrTy(), {At, B.addressOf(B.Self, Field::Order)});
      cast<Instruction>(At)->setMetadata(LLVMContext::MD_tbaa,
                                         B.tagOf(*B.Self.Class, Field::Order));
    }
  }
  B.give(At);
}

/// As a reference, a proxy or a `bool`.
static void giveElement(RowBuilder &B, Value *At) {
  B.give(B.ResultType->isBooleanType()
             ? B.CreateIsNotNull(B.CreateLoad(B.getInt8Ty(), At))
             : At);
}

void rows::element(RowBuilder &B, int Variant) {
  Value *Number = Variant == Front  ? B.word(0)
                  : Variant == Back ? B.CreateNSWSub(B.size(B.Self), B.word(1))
                                    : B.integer(B.Arguments[0]);
  if (Variant == CheckedIndex)
    B.throwIf(B.CreateICmpUGE(Number, B.size(B.Self)));
  Value *At = B.advance(*B.Self.Class, B.elements(B.Self), Number);
  giveElement(B, B.Self.Class->is(family::Linked)
                     ? B.choose(B.any(B.getPtrTy()), At, At)
                     : At);
}

/// A count that is too large makes the library throw.
static Value *countOf(RowBuilder &B, const RowArgument &Given) {
  Value *Count = B.integer(Given);
  B.throwIf(B.CreateICmpUGT(Count, B.word(INT64_MAX)));
  return Count;
}

void rows::construct(RowBuilder &B, int) {
  ArrayRef<RowArgument> Given = B.Arguments;
  if (!Given.empty() && Given.back().Letter == 'a')
    Given = Given.drop_back();
  if (Given.empty()) {
    B.renew(B.Self, B.word(0));
    return;
  }
  if (Given[0].Letter == 'n') {
    Value *Count = countOf(B, Given[0]);
    return fill(B, B.renew(B.Self, Count), Count, Given.drop_front());
  }
  Value *First = nullptr, *Count = nullptr;
  if (Given[0].Letter == 'l') {
    // The compiler makes such a list, from an address and a number.
    First = B.CreateLoad(B.getPtrTy(), Given[0].Held);
    Count = B.CreateLoad(B.getInt64Ty(), B.CreateConstInBoundsGEP1_64(
                                             B.getPtrTy(), Given[0].Held, 1));
  } else if (B.Library.classOf(Given[0].Type)) {
    // These iterators are no plain addresses.
    return B.scramble(B.Self, /*IsNew=*/true);
  } else {
    First = B.loadIterator(Given[0].Held);
    Count =
        B.CreateExactSDiv(bytesBetween(B, First, B.loadIterator(Given[1].Held)),
                          B.word(B.Self.Class->Stride));
    B.throwIf(B.CreateICmpSLT(Count, B.word(0)));
  }
  Value *Data = B.renew(B.Self, Count);
  if (isCopiedAsBytes(B, *B.Self.Class))
    B.run(Op::Splice,
          {Data, B.word(0), B.bytes(*B.Self.Class, Count), B.word(0), First});
}

void rows::assign(RowBuilder &B, int) {
  const LibraryClass &Class = *B.Self.Class;
  GhostObject Other = B.objectOf(B.Arguments[0]);
  Value *Count = B.size(Other), *From = B.elements(Other);
  if (B.Name != "new")
    B.scramble(B.Self, /*IsNew=*/false);
  if (!B.Arguments[0].Type->isRValueReferenceType()) {
    Value *Data = B.renew(B.Self, Count);
    if (isCopiedAsBytes(B, Class))
      B.run(Op::Splice,
            {Data, B.word(0), B.bytes(Class, Count), B.word(0), From});
    return;
  }
  B.run(Op::Pin, B.Self.Address);
  B.store(B.Self, Field::Data, From);
  B.store(B.Self, Field::Size, Count);
  B.disturb(B.Self);
  B.disturb(Other);
  if (B.Name == "new" && B.Arguments.size() == 1)
    B.renew(Other, B.word(0));
  else
    B.scramble(Other, /*IsNew=*/true);
}

void rows::swap(RowBuilder &B, int) {
  GhostObject Other = B.objectOf(B.Arguments[0]);
  for (Field Which : {Field::Data, Field::Size}) {
    Value *Own = B.load(B.Self, Which);
    B.store(B.Self, Which, B.load(Other, Which));
    B.store(Other, Which, Own);
  }
  B.disturb(B.Self);
  B.disturb(Other);
}

void rows::clear(RowBuilder &B, int) {
  if (B.Self.Class->is(family::Linked))
    B.relink(B.Self, B.word(0), B.CreateNeg(B.size(B.Self)));
  B.store(B.Self, Field::Size, B.word(0));
}

/// Only a run keeps the elements where they were. Returns the new Data.
static Value *regrow(RowBuilder &B, GhostObject Of, Value *Size) {
  Value *Data =
      B.inRun(B.op(Op::Storage, B.getPtrTy(), {B.load(Of, Field::Data), Size}));
  B.store(Of, Field::Data, Data);
  B.store(Of, Field::Size, Size);
  B.run(Op::Limit, B.advance(*Of.Class, Data, Size));
  return Data;
}

void rows::resize(RowBuilder &B, int) {
  const LibraryClass &Class = *B.Self.Class;
  Value *Count = countOf(B, B.Arguments[0]), *Old = B.size(B.Self);
  if (Class.is(family::Linked))
    B.loseNodes(B.Self);
  B.disturb(B.Self);
  Value *End = B.advance(Class, regrow(B, B.Self, Count), Old);
  Value *Added = B.CreateSub(Count, B.minimum(Count, Old));
  B.run(Op::Splice,
        {End, B.word(0), B.bytes(Class, Added), B.word(0), B.null()});
  fill(B, End, Added, ArrayRef(B.Arguments).drop_front());
}

void rows::reserve(RowBuilder &B, int) {
  if (!B.Arguments.empty())
    countOf(B, B.Arguments[0]);
  B.store(B.Self, Field::Data, B.inRun(B.load(B.Self, Field::Data)));
}

void rows::push(RowBuilder &B, int Variant) {
  GhostObject Of = containerOf(B);
  const LibraryClass &Class = *Of.Class;
  Value *Old = B.size(Of), *More = B.CreateNSWAdd(Old, B.word(1));
  if (Variant == Index)
    B.overwrite(B.load(Of, Field::Data), Class.Element);
  if (Variant != Back || Class.is(family::Linked)) {
    // The value may be one of the elements that move.
    if (Type *Scalar = scalarOf(B, Class);
        Scalar && B.Arguments.size() == 1 &&
        B.Arguments[0].Type->isLValueReferenceType() &&
        B.Library.AST.hasSameUnqualifiedType(
            B.Arguments[0].Type.getNonReferenceType(), Class.Element))
      B.Arguments[0] = {Class.Element, 'e',
                        B.CreateLoad(Scalar, B.Arguments[0].Held)};
    // A heap of two has an order that is not known.
    Value *Before = Variant == Front ? B.word(0)
                    : Variant == Back
                        ? B.bytes(Class, Old)
                        : B.onlyIf(B.CreateIsNull(Old), B.word(0));
    fill(B, B.relink(Of, Before, B.word(1)), B.word(1), B.Arguments);
    B.disturb(Of);
    return B.store(Of, Field::Size, More);
  }
  Value *At = B.advance(Class, regrow(B, Of, More), Old);
  B.run(Op::Splice, {At, B.word(0), B.word(Class.Stride), B.word(0), B.null()});
  fill(B, At, B.word(1), B.Arguments);
  if (!B.ResultType->isVoidType())
    B.give(At);
}

void rows::pop(RowBuilder &B, int Variant) {
  GhostObject Of = containerOf(B);
  Value *Size = B.size(Of);
  if (Variant == Front && Of.Class->is(family::Linked)) {
    Value *Next = B.advance(*Of.Class, B.load(Of, Field::Data), B.word(1));
    B.store(Of, Field::Data,
            B.choose(Next, Next, B.relink(Of, B.word(0), B.word(-1))));
  } else if (Variant == Front) {
    Value *Data = B.load(Of, Field::Data);
    Value *Next = B.advance(*Of.Class, Data, B.word(1));
    // So that a queue that is emptied and filled comes back to the same state.
    if (Of.Class->is(family::Deque))
      Next =
          B.choose(Next, Next,
                   B.CreateSelect(B.CreateICmpEQ(Size, B.word(1)),
                                  B.op(Op::Rewind, B.getPtrTy(), Data), Next));
    B.store(Of, Field::Data, Next);
  } else if (Variant == Index || Of.Class->is(family::Linked)) {
    if (Variant == Index)
      B.overwrite(B.load(Of, Field::Data), Of.Class->Element);
    Value *Last = B.bytes(*Of.Class, B.CreateSub(Size, B.word(1)));
    B.relink(Of, Variant == Back ? Last : B.onlyIf(B.CreateIsNull(Last), Last),
             B.word(-1));
  } else if (Of.Class->is(family::String)) {
    B.overwrite(B.load(Of, Field::Data), Of.Class->Element);
  }
  shrink(B, Of, Size, B.word(1));
}

void rows::insert(RowBuilder &B, int) {
  const LibraryClass &Class = *B.Self.Class;
  Value *At = B.loadIterator(B.Arguments[0].Held), *Old = B.size(B.Self);
  Value *More = B.CreateNSWAdd(Old, B.word(1));
  if (Class.is(family::Linked)) {
    Value *New = B.relink(B.Self, bytesBefore(B, At), B.word(1));
    fill(B, New, B.word(1), ArrayRef(B.Arguments).drop_front());
    B.disturb(B.Self);
    B.store(B.Self, Field::Size, More);
    return B.give(B.inRun(New));
  }
  Value *Before = bytesBetween(B, B.load(B.Self, Field::Data), At);
  B.overwrite(At, Class.Element);
  if (Class.is(family::Deque))
    B.loseNodes(B.Self);
  Value *Moved =
      B.CreateInBoundsGEP(B.getInt8Ty(), regrow(B, B.Self, More), Before);
  // The value may be one of the elements that move.
  B.run(Op::Splice, {Moved, B.word(0), B.word(Class.Stride),
                     B.CreateSub(B.bytes(Class, Old), Before),
                     B.Arguments.size() == 2 && isCopiedAsBytes(B, Class) &&
                             B.Name == "insert" && !Class.is(family::Bits) &&
                             B.Arguments[1].Type->isReferenceType()
                         ? B.Arguments[1].Held
                         : B.null()});
  B.give(Moved);
}

void rows::erase(RowBuilder &B, int) {
  const LibraryClass &Class = *B.Self.Class;
  Value *At = B.loadIterator(B.Arguments[0].Held), *Size = B.size(B.Self);
  Value *Behind = B.Arguments.size() == 2 ? B.loadIterator(B.Arguments[1].Held)
                                          : B.advance(Class, At, B.word(1));
  Value *Count = B.word(1);
  if (Class.is(family::Linked)) {
    if (B.Arguments.size() == 2)
      Count = B.anyUpTo(Size);
    Value *Next = B.relink(B.Self, bytesBefore(B, At), B.CreateNeg(Count));
    if (Class.is(family::Keyed))
      Next = B.onlyIf(B.CreateICmpEQ(Size, B.word(1)), Next);
    shrink(B, B.Self, Size, Count);
    return B.give(
        B.choose(Behind, B.any(B.getPtrTy()), walk(B, Next, B.word(0))));
  }
  Value *Removed = bytesBetween(B, At, Behind), *Data = B.elements(B.Self);
  if (B.Arguments.size() == 2)
    Count = B.CreateExactSDiv(Removed, B.word(Class.Stride));
  B.overwrite(At, Class.Element);
  B.run(Op::Splice,
        {At, Removed, B.word(0),
         bytesBetween(B, Behind, B.advance(Class, Data, Size)), B.null()});
  // A deque may move the elements before it instead.
  if (Class.is(family::Deque)) {
    B.run(Op::Retire, Data);
    Data = B.choose(Data, B.any(B.getPtrTy()), B.any(B.getPtrTy()));
  }
  B.store(B.Self, Field::Data, Data);
  shrink(B, B.Self, Size, Count);
  B.give(At);
}

void rows::reorder(RowBuilder &B, int) {
  B.loseNodes(B.Self);
  B.disturb(B.Self);
}

void rows::copyIterator(RowBuilder &B, int) {
  B.storeIterator(B.Self.Address, B.Arguments.empty()
                                      ? B.null()
                                      : B.loadIterator(B.Arguments[0].Held));
}

static Value *moved(RowBuilder &B, Value *From, Value *Count) {
  Value *To = B.advance(*B.Self.Class, From, Count);
  if (!B.Self.Class->is(family::Link))
    return To;
  // Only a run can tell whether the nodes are still as they were.
  return B.choose(To, B.any(B.getPtrTy()), walk(B, From, Count));
}

void rows::step(RowBuilder &B, int Variant) {
  Value *Old = B.loadIterator(B.Self.Address);
  B.storeIterator(B.Self.Address, moved(B, Old, B.word(Variant)));
  if (!B.Arguments.empty())
    B.give(Old);
}

void rows::offset(RowBuilder &B, int Variant) {
  Value *Count = B.CreateNSWMul(B.integer(B.Arguments.back()), B.word(Variant));
  Value *New = moved(B, B.loadIterator(B.Self.Address), Count);
  if (B.ResultType->isRecordType())
    B.give(New);
  else
    B.storeIterator(B.Self.Address, New);
}

void rows::compare(RowBuilder &B, int Variant) {
  Value *Left = B.loadIterator(B.Self.Address);
  Value *Right = B.loadIterator(B.Arguments.back().Held);
  Value *Holds =
      B.CreateICmp(static_cast<CmpInst::Predicate>(Variant), Left, Right);
  if (!B.Self.Class->is(family::Link))
    return B.give(Holds);
  Value *Within =
      B.op(Op::Within, B.getInt1Ty(), {Left, Right, B.commonOrder()});
  cast<Instruction>(Within)->setMetadata(LLVMContext::MD_tbaa,
                                         B.tagOf(*B.Self.Class, Field::None));
  B.fact(Within);
  Value *Same = B.op(Op::Same, B.getInt1Ty(), {Left, Right});
  B.give(B.choose(B.any(B.getInt1Ty()), Holds,
                  Variant == CmpInst::ICMP_EQ ? Same : B.CreateNot(Same)));
}

void rows::distance(RowBuilder &B, int) {
  B.give(
      B.CreateExactSDiv(bytesBetween(B, B.loadIterator(B.Arguments.back().Held),
                                     B.loadIterator(B.Self.Address)),
                        B.word(B.Self.Class->Stride)));
}

void rows::dereference(RowBuilder &B, int) {
  Value *At = B.loadIterator(B.Self.Address);
  if (!B.Arguments.empty())
    At = B.advance(*B.Self.Class, At, B.integer(B.Arguments[0]));
  if (B.Self.Class->is(family::Link))
    At = B.choose(B.op(Op::Node, B.getPtrTy(), At), At, At);
  giveElement(B, At);
}

void rows::bit(RowBuilder &B, int) {
  auto Read = [&](Value *Proxy) {
    return B.CreateIsNotNull(
        B.CreateLoad(B.getInt8Ty(), B.loadIterator(Proxy)));
  };
  if (B.Arguments.empty())
    return B.give(Read(B.Self.Address));
  const RowArgument &Given = B.Arguments[0];
  Value *New = Given.Letter == 'i' ? Read(Given.Held) : Given.Held;
  B.CreateStore(B.CreateZExt(New, B.getInt8Ty()),
                B.loadIterator(B.Self.Address))
      ->setMetadata(LLVMContext::MD_tbaa, B.tagOf(B.Self.Class->Element));
}

} // namespace ant::frontend
