//===- KeyRows.cpp - The members of sets and maps that take a key ---------===//
///
/// \file
/// A proof and a witness's model know only that an empty container has no key.
/// A run compares numbers, pointers, strings, and pairs and arrays of numbers,
/// if the container has the library's own order or equality, and no key twice.
///
//===----------------------------------------------------------------------===//

#include "Library/RowBuilder.h"

#include "clang/AST/ASTContext.h"
#include "clang/AST/DeclCXX.h"
#include "clang/AST/RecordLayout.h"

using namespace llvm;
using clang::QualType;

namespace ant::frontend {

using ghost::Field;
using ghost::Op;

/// The one type of all the scalars in a key, or null.
static Type *scalarIn(RowBuilder &B, QualType Key) {
  const clang::ASTContext &AST = B.Library.AST;
  Key = AST.getBaseElementType(Key);
  if (Key->isIncompleteType() || Key->isBooleanType())
    return nullptr;
  if (Key->isPointerType())
    return B.getPtrTy();
  if (Key->isIntegralOrEnumerationType())
    return AST.getTypeSize(Key) <= 64 ? B.getIntNTy(AST.getTypeSize(Key))
                                      : nullptr;
  if (!is_contained({"pair", "array"}, B.Library.nameInStd(Key)))
    return nullptr;
  SmallVector<Type *, 2> Members;
  for (const clang::FieldDecl *Member : Key->getAsRecordDecl()->fields())
    Members.push_back(scalarIn(B, Member->getType()));
  return !Members.empty() && all_equal(Members) ? Members[0] : nullptr;
}

namespace {
/// What a run finds of a key.
struct Lookup {
  /// \p Key may be null.
  Lookup(RowBuilder &B, const RowArgument *Key);

  Value *Size, *Data, *Offset = nullptr, *IsFound;

  Value *iterator(RowBuilder &B) const {
    return B.CreateSelect(IsFound, B.CreateGEP(B.getInt8Ty(), Data, Offset),
                          B.endOfNodes(Data));
  }
};
} // namespace

Lookup::Lookup(RowBuilder &B, const RowArgument *Key)
    : Size(B.size(B.Self)), Data(B.elements(B.Self)) {
  const LibraryClass &Class = *B.Self.Class;
  const clang::ASTContext &AST = B.Library.AST;
  Value *Total = B.bytes(Class, Size);
  const LibraryClass *Text = B.Library.classOf(Class.Key);
  bool IsText =
      Text && Text->is(family::String) && Text->Stride == 1 && Text->IsInert;
  Type *Scalar = IsText ? B.getInt8Ty() : scalarIn(B, Class.Key);
  if (Key && Scalar && Key->Type->isReferenceType() && Class.ComparesInertly &&
      !Class.Name.contains("multi") &&
      (Class.Mapped.isNull() || !Class.Mapped->isIncompleteType()) &&
      AST.hasSameUnqualifiedType(Key->Type.getNonReferenceType(), Class.Key)) {
    // The ghost fields of an input are made up as such loads read them.
    if (IsText)
      B.elements({Key->Held, Text});
    uint64_t Count = IsText ? 0
                            : AST.getTypeSize(Class.Key) /
                                  B.F.getDataLayout().getTypeSizeInBits(Scalar);
    Offset = B.op(Op::Seek, B.getInt64Ty(),
                  {Data, Total, B.word(Class.Stride), Key->Held,
                   Constant::getNullValue(Scalar), B.getInt64(Count),
                   B.word(!Class.Mapped.isNull() &&
                                  AST.hasSameType(Class.Key, Class.Mapped)
                              ? Class.Stride / 2
                              : 0)});
  } else {
    Offset = B.onlyIf(B.CreateIsNull(Size), B.word(0));
  }
  IsFound = B.CreateICmpNE(Offset, Total);
}

/// The address of the value in a map's node.
static Value *mappedIn(RowBuilder &B, Value *Node) {
  const LibraryClass &Class = *B.Self.Class;
  const clang::ASTContext &AST = B.Library.AST;
  if (Class.Key->isIncompleteType() || Class.Mapped->isIncompleteType())
    return B.any(B.getPtrTy());
  return B.CreateConstGEP1_64(
      B.getInt8Ty(), Node,
      AST.getTypeSizeInChars(Class.Key)
          .alignTo(AST.getTypeAlignInChars(Class.Mapped))
          .getQuantity());
}

/// The key and the value that a node is made of, as far as they are given.
static SmallVector<RowArgument, 2> partsOfNode(RowBuilder &B) {
  ArrayRef<RowArgument> Given = B.Arguments;
  if (!Given.empty() && Given[0].Letter == 'i')
    Given = Given.drop_front();
  QualType Whole =
      Given.size() == 1 ? Given[0].Type.getNonReferenceType() : QualType();
  if (B.Self.Class->Mapped.isNull() || B.Name == "[]" ||
      B.Name == "try_emplace" || Whole.isNull() ||
      !Given[0].Type->isReferenceType() ||
      B.Library.nameInStd(Whole) != "pair" || Whole->isIncompleteType())
    return SmallVector<RowArgument, 2>(Given);
  clang::ASTContext &AST = B.Library.AST;
  SmallVector<RowArgument, 2> Parts;
  for (const clang::FieldDecl *Member : Whole->getAsRecordDecl()->fields())
    Parts.push_back(
        {AST.getLValueReferenceType(Member->getType()), 'e',
         Member->getType()->isReferenceType()
             ? B.any(B.getPtrTy())
             : B.CreateConstInBoundsGEP1_64(B.getInt8Ty(), Given[0].Held,
                                            AST.getFieldOffset(Member) / 8)});
  return Parts;
}

/// Whether `T()` is all zeros, ghost fields included.
static bool startsAsZeros(RowBuilder &B, QualType Type) {
  const LibraryClass *Class = B.Library.classOf(Type);
  return Class ? Class->is(family::Vector | family::String)
               : Type->isArithmeticType() || Type->isPointerType() ||
                     Type->isEnumeralType();
}

static void fillNode(RowBuilder &B, Value *Node, ArrayRef<RowArgument> Parts,
                     Value *Count) {
  const LibraryClass &Class = *B.Self.Class;
  if (Parts.empty() || Parts.size() > (Class.Mapped.isNull() ? 1 : 2))
    return;
  B.copyTo(Node, Class.Key, Parts[0], Count);
  if (Parts.size() == 2)
    B.copyTo(mappedIn(B, Node), Class.Mapped, Parts[1], Count);
  else if (!Class.Mapped.isNull() && !Class.Mapped->isIncompleteType() &&
           startsAsZeros(B, Class.Mapped))
    B.run(Op::Put,
          {mappedIn(B, Node), B.getInt8(0),
           B.CreateMul(Count,
                       B.word(B.Library.AST.getTypeSizeInChars(Class.Mapped)
                                  .getQuantity()))});
}

void rows::addKey(RowBuilder &B, int) {
  SmallVector<RowArgument, 2> Parts = partsOfNode(B);
  bool HasKey = Parts.size() == 1 ||
                (Parts.size() == 2 && !B.Self.Class->Mapped.isNull());
  Lookup Old(B, HasKey ? Parts.data() : nullptr);
  Value *IsNew = B.CreateNot(Old.IsFound), *Adds = B.getTrue();
  Value *Count = B.CreateZExt(IsNew, B.getInt64Ty());
  Value *Node = B.relink(B.Self, Old.Offset, Count);
  fillNode(B, Node, Parts, Count);
  if (!B.Self.Class->Name.contains("multi")) {
    Adds = B.CreateSelect(B.CreateICmpSLE(Old.Size, B.word(0)), B.getTrue(),
                          B.any(B.getInt1Ty()));
    Adds = B.choose(Adds, Adds, IsNew);
  }
  B.disturb(B.Self);
  B.store(B.Self, Field::Size,
          B.CreateNSWAdd(Old.Size, B.CreateZExt(Adds, B.getInt64Ty())));
  if (B.Name == "[]")
    return B.give(B.inRun(mappedIn(B, Node)));
  if (B.Library.nameInStd(B.ResultType) != "pair")
    return B.give(B.inRun(Node));
  if (B.Library.AST.getTypeSizeInChars(B.ResultType).getQuantity() !=
      2 * WordSize)
    return;
  Value *Both = B.resultSlot();
  B.storeIterator(Both, B.inRun(Node));
  B.CreateStore(B.CreateZExt(Adds, B.getInt8Ty()),
                B.CreateConstInBoundsGEP1_64(B.getInt8Ty(), Both, WordSize));
}

void rows::eraseKey(RowBuilder &B, int) {
  Lookup Old(B, B.Arguments.data());
  Value *Found = B.CreateZExt(Old.IsFound, B.getInt64Ty());
  Value *Count = B.CreateSelect(B.CreateICmpSLE(Old.Size, B.word(0)), B.word(0),
                                B.anyUpTo(Old.Size));
  Count = B.choose(Count, Count, Found);
  B.relink(B.Self, Old.Offset, B.CreateNeg(Found));
  B.store(B.Self, Field::Size, B.CreateNSWSub(Old.Size, Count));
  B.give(Count);
}

void rows::lookUp(RowBuilder &B, int) {
  Lookup Old(B, B.Name.ends_with("bound") ? nullptr : B.Arguments.data());
  Value *IsEmpty = B.CreateICmpSLE(Old.Size, B.word(0));
  if (B.Name == "at") {
    Value *Unknown = B.any(B.getInt1Ty());
    B.CreateAssumption(B.choose(B.getTrue(), Unknown, Old.IsFound));
    return B.give(B.inRun(mappedIn(B, Old.iterator(B))));
  }
  if (B.ResultType->isRecordType())
    return B.give(B.choose(B.any(B.getPtrTy()), B.onlyIf(IsEmpty, Old.Data),
                           Old.iterator(B)));
  Value *Count = B.onlyIf(IsEmpty, B.word(0));
  B.give(B.choose(Count, Count, B.CreateZExt(Old.IsFound, B.getInt64Ty())));
}

} // namespace ant::frontend
