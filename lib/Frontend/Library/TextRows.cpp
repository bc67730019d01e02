//===- TextRows.cpp - Strings and their views -----------------------------===//
///
/// \file
/// A proof knows lengths, and where a search can succeed. A witness's model
/// also knows the first character at which a search looks, and a run knows them
/// all.
///
//===----------------------------------------------------------------------===//

#include "Library/RowBuilder.h"

#include "llvm/IR/Module.h"

using namespace llvm;

namespace ant::frontend {

using ghost::Field;
using ghost::Op;

namespace {
/// Characters in memory, or one that is repeated.
struct Text {
  Value *Size, *Data = nullptr, *Repeated = nullptr;
};
} // namespace

/// \p Given is s, z, c, zn or nc, perhaps with an allocator behind it.
static Text textOf(RowBuilder &B, ArrayRef<RowArgument> Given) {
  if (!Given.empty() && Given.back().Letter == 'a')
    Given = Given.drop_back();
  if (Given.empty())
    return {B.word(0), B.null()};
  Value *First = Given[0].Held;
  if (Given[0].Letter == 's') {
    GhostObject Other = B.objectOf(Given[0]);
    return {B.size(Other), B.elements(Other)};
  }
  if (Given[0].Letter == 'c')
    return {B.word(1), nullptr, First};
  if (Given.size() == 1)
    return {B.CreateCall(B.F.getParent()->getOrInsertFunction(
                             "strlen", B.getInt64Ty(), B.getPtrTy()),
                         First),
            First};
  bool Repeats = Given[0].Letter == 'n';
  Value *Count = B.integer(Given[Repeats ? 0 : 1]);
  B.throwIf(B.CreateICmpUGT(Count, B.word(INT64_MAX)));
  return Repeats ? Text{Count, nullptr, Given[1].Held} : Text{Count, First};
}

/// For a run: puts \p New in the place of \p Removed characters.
static void splice(RowBuilder &B, Value *At, Value *Removed, Value *Tail,
                   const Text &New) {
  const LibraryClass &Class = *B.Self.Class;
  B.run(Op::Splice, {At, B.bytes(Class, Removed), B.bytes(Class, New.Size),
                     B.bytes(Class, Tail), New.Data ? New.Data : B.null()});
  if (New.Repeated)
    B.run(Op::Put, {At, New.Repeated, New.Size});
}

static Value *firstOf(RowBuilder &B, const Text &Given) {
  if (B.Self.Class->Stride != 1)
    return B.any(B.getInt8Ty());
  return Given.Repeated ? Given.Repeated
                        : B.op(Op::Peek, B.getInt8Ty(), Given.Data);
}

void rows::setText(RowBuilder &B, int) {
  Text New = textOf(B, B.Arguments);
  if (B.Name == "new")
    return splice(B, B.renew(B.Self, New.Size), B.word(0), B.word(0), New);
  // A run keeps the old room, so that it can come back to the same state.
  Value *Old = B.load(B.Self, Field::Data);
  Value *Data = B.inRun(B.op(Op::Storage, B.getPtrTy(), {Old, New.Size}));
  B.overwrite(Old, B.Self.Class->Element);
  splice(B, Data, B.word(0), B.word(0), New);
  B.run(Op::Limit, B.advance(*B.Self.Class, Data, New.Size));
  B.store(B.Self, Field::Data, Data);
  B.store(B.Self, Field::Size, New.Size);
}

void rows::append(RowBuilder &B, int) {
  const LibraryClass &Class = *B.Self.Class;
  Text New = textOf(B, B.Arguments);
  Value *Old = B.size(B.Self), *Size = B.CreateNSWAdd(Old, New.Size);
  Value *Data = B.inRun(
      B.op(Op::Storage, B.getPtrTy(), {B.load(B.Self, Field::Data), Size}));
  B.run(Op::Limit, B.advance(Class, Data, Size));
  splice(B, B.advance(Class, Data, Old), B.word(0), B.word(0), New);
  B.store(B.Self, Field::Data, Data);
  B.store(B.Self, Field::Size, Size);
}

/// \p Variant is the number of arguments before the new text.
void rows::replace(RowBuilder &B, int Variant) {
  const LibraryClass &Class = *B.Self.Class;
  Text New = textOf(B, ArrayRef(B.Arguments).drop_front(Variant));
  Value *Position = B.integer(B.Arguments[0]), *Old = B.size(B.Self);
  B.throwIf(B.CreateICmpUGT(Position, Old));
  Value *Rest = B.CreateNSWSub(Old, Position);
  Value *Removed =
      Variant == 2 ? B.minimum(B.integer(B.Arguments[1]), Rest) : B.word(0);
  Value *Size = B.CreateNSWAdd(B.CreateNSWSub(Old, Removed), New.Size);
  Value *Data = B.elements(B.Self), *At = B.advance(Class, Data, Position);
  Value *First = B.Name == "erase" ? nullptr : firstOf(B, New);
  B.run(Op::Limit, B.advance(Class, Data, B.CreateNSWAdd(Old, New.Size)));
  B.overwrite(Data, Class.Element);
  splice(B, At, Removed, B.CreateNSWSub(Rest, Removed), New);
  B.store(B.Self, Field::Size, Size);
  if (!First || Class.Stride != 1)
    return;
  // A model sees the first of the new characters.
  BasicBlock *Writes = BasicBlock::Create(B.getContext(), "", &B.F);
  BasicBlock *Done = BasicBlock::Create(B.getContext(), "", &B.F);
  B.CreateCondBr(B.choose(B.getFalse(), B.CreateICmpSGT(New.Size, B.word(0)),
                          B.getFalse()),
                 Writes, Done);
  B.SetInsertPoint(Writes);
  B.CreateStore(First, At)->setMetadata(LLVMContext::MD_tbaa,
                                        B.tagOf(Class.Element));
  B.CreateBr(Done);
  B.SetInsertPoint(Done);
}

static Text partOf(RowBuilder &B, Value *Position, Value *Size) {
  return {Size, B.advance(*B.Self.Class, B.elements(B.Self), Position)};
}

/// By the first two arguments.
static Text namedPart(RowBuilder &B) {
  Value *Position = B.integer(B.Arguments[0]), *Size = B.size(B.Self);
  B.throwIf(B.CreateICmpUGT(Position, Size));
  return partOf(
      B, Position,
      B.minimum(B.integer(B.Arguments[1]), B.CreateNSWSub(Size, Position)));
}

void rows::substring(RowBuilder &B, int) {
  Text Part = namedPart(B);
  splice(B, B.renew({B.resultSlot(), B.Self.Class}, Part.Size), B.word(0),
         B.word(0), Part);
}

void rows::concatenate(RowBuilder &B, int) {
  const LibraryClass &Class = *B.Self.Class;
  Text Left = textOf(B, B.Arguments[0]), Right = textOf(B, B.Arguments[1]);
  Value *Data =
      B.renew({B.resultSlot(), &Class}, B.CreateNSWAdd(Left.Size, Right.Size));
  splice(B, Data, B.word(0), B.word(0), Left);
  splice(B, B.advance(Class, Data, Left.Size), B.word(0), B.word(0), Right);
}

void rows::view(RowBuilder &B, int) {
  const LibraryClass *Class = B.Library.classOf(B.ResultType);
  if (!Class)
    return;
  GhostObject Made{B.resultSlot(), Class};
  B.store(Made, Field::Data, B.elements(B.Self));
  B.store(Made, Field::Size, B.size(B.Self));
}

/// What a run finds.
static Value *search(RowBuilder &B, const Text &In, const Text &Needle,
                     Value *Position, unsigned Kind) {
  if (B.Self.Class->Stride != 1)
    return B.any(B.getInt64Ty());
  return B.op(Op::Find, B.getInt64Ty(),
              {In.Data, In.Size, Needle.Data ? Needle.Data : Needle.Repeated,
               Needle.Size, Position, B.word(Kind)});
}

void rows::find(RowBuilder &B, int Variant) {
  using namespace ghost::search;
  SmallVector<RowArgument, 2> Sought{B.Arguments[0]};
  if (B.Arguments.size() == 3)
    Sought.push_back(B.Arguments[2]);
  Text Needle = textOf(B, Sought), In{B.size(B.Self), B.elements(B.Self)};
  Value *From = B.integer(B.Arguments[1]), *None = B.word(-1);
  bool IsWhole = (Variant & (AnyOf | NoneOf)) == 0;
  Value *Width = IsWhole ? Needle.Size : B.word(1);
  Value *Last = B.CreateNSWSub(In.Size, Width);
  Value *HasRoom = B.CreateICmpULE(Width, In.Size);

  Value *Found = B.any(B.getInt64Ty());
  B.fact(B.CreateOr(
      B.CreateICmpEQ(Found, None),
      B.CreateAnd({HasRoom, B.CreateICmpULE(Found, Last),
                   Variant & Backwards ? B.CreateICmpULE(Found, From)
                                       : B.CreateICmpUGE(Found, From)})));

  Value *Start = Variant & Backwards ? B.minimum(From, Last) : From;
  Value *Same = B.CreateICmpEQ(
      firstOf(B, {In.Size, B.advance(*B.Self.Class, In.Data, Start)}),
      firstOf(B, Needle));
  Value *IsOnly = B.CreateICmpEQ(Start, Variant & Backwards ? B.word(0) : Last);
  Value *Seen =
      B.onlyIf(B.CreateICmpEQ(Needle.Size, B.word(1)),
               B.CreateSelect(Variant & NoneOf ? B.CreateNot(Same) : Same,
                              Start, B.onlyIf(IsOnly, None)));
  if (IsWhole)
    Seen = B.CreateSelect(B.CreateICmpEQ(Width, B.word(0)), Start, Seen);
  Seen = B.CreateSelect(B.CreateAnd(HasRoom, B.CreateICmpULE(Start, Last)),
                        Seen, None);
  B.give(B.choose(Found, Seen, search(B, In, Needle, From, Variant)));
}

static Value *areEqual(RowBuilder &B, const Text &Left, const Text &Right) {
  Value *Fits = B.CreateICmpEQ(Left.Size, Right.Size);
  Value *Known = B.CreateSelect(
      Fits, B.onlyIf(B.CreateICmpEQ(Left.Size, B.word(0)), B.getTrue()),
      B.getFalse());
  Value *Starts = B.CreateICmpEQ(
      search(B, Left, Right, B.word(0), ghost::search::Backwards), B.word(0));
  return B.choose(Known, Known, B.CreateSelect(Fits, Starts, B.getFalse()));
}

void rows::equals(RowBuilder &B, int Variant) {
  Text Left = textOf(B, B.Arguments[0]), Right = textOf(B, B.Arguments[1]);
  Value *Same = areEqual(B, Left, Right);
  B.give(Variant != 0 ? Same : B.CreateNot(Same));
}

void rows::affix(RowBuilder &B, int Variant) {
  Text Wanted = textOf(B, B.Arguments);
  Value *Size = B.size(B.Self), *Length = B.minimum(Wanted.Size, Size);
  B.give(areEqual(
      B,
      partOf(B, Variant == Front ? B.word(0) : B.CreateNSWSub(Size, Length),
             Length),
      Wanted));
}

/// It gives 1 for any difference.
void rows::order(RowBuilder &B, int) {
  Text Own = B.Arguments.size() == 3 ? namedPart(B)
                                     : partOf(B, B.word(0), B.size(B.Self));
  B.give(B.CreateNot(areEqual(B, Own, textOf(B, B.Arguments.back()))));
}

void rows::digits(RowBuilder &B, int) {
  constexpr int64_t MaxDigits = 20;
  GhostObject Made{B.resultSlot(), B.Self.Class};
  Value *Size = B.CreateNSWAdd(B.anyUpTo(B.word(MaxDigits - 1)), B.word(1));
  Value *Written =
      B.op(Op::Digits, B.getInt64Ty(),
           {B.renew(Made, Size), B.integer(B.Arguments[0]),
            B.getInt1(B.Arguments[0].Type->isSignedIntegerType())});
  B.store(Made, Field::Size, B.choose(Size, Size, Written));
}

} // namespace ant::frontend
