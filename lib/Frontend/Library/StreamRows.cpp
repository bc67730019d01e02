//===- StreamRows.cpp - Streams and their state bits ----------------------===//
///
/// \file
/// A proof lets any read fail, and knows that a stream over a string has only
/// so many that succeed. A witness knows the next character alone. So it
/// follows a stream that has failed, is at its end, or stands at a letter where
/// a number is wanted, and nothing behind a character that has been taken.
///
//===----------------------------------------------------------------------===//

#include "Library/RowBuilder.h"

#include "clang/AST/ASTContext.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace ant::frontend {

using ghost::Field;
using ghost::Op;

namespace {
/// A stream as a read finds it.
class Reader {
public:
  explicit Reader(RowBuilder &B)
      : B(B), WasAtEnd(B.CreateIsNotNull(B.load(B.Self, Field::AtEnd))),
        WasFailed(B.CreateIsNotNull(B.load(B.Self, Field::Failed))),
        IsGood(B.CreateNot(B.CreateOr(WasAtEnd, WasFailed))),
        Next(B.load(B.Self, Field::Next)) {
    // The C library may take characters from under `std::cin`.
    Module &M = *B.F.getParent();
    if (M.getNamedValue("stdin") || M.getNamedValue("getchar") ||
        M.getNamedValue("__isoc99_scanf") || M.getNamedValue("read"))
      Next = B.choose(Next, Next, B.any(B.getInt8Ty()));
    IsEmpty = B.CreateICmpSLT(Next, B.getInt8(0));
  }

  /// \p Known unless a proof is asked, or \p Stays does not hold of a good
  /// stream.
  Value *ifItStays(Value *Stays, Value *Known) {
    return B.CreateSelect(IsGood, B.onlyIf(Stays, Known), Known);
  }
  /// \p Fails and \p Ends are what a good stream does for a witness. It keeps
  /// its place if \p Stays holds. With \p Takes, a read that does not fail has
  /// taken a character. Returns whether it fails in a proof.
  Value *read(Value *Stays, Value *Fails, Value *Ends, bool Takes) {
    auto Outcome = [&](Value *Seen) {
      return B.choose(B.any(B.getInt1Ty()), Seen, Seen);
    };
    Value *Failed = B.CreateSelect(IsGood, Outcome(Fails), B.getTrue());
    B.store(B.Self, Field::AtEnd,
            B.CreateSelect(IsGood, Outcome(Ends), WasAtEnd));
    B.store(B.Self, Field::Failed, Failed);
    B.store(B.Self, Field::Next, ifItStays(Stays, Next));
    if (Takes)
      countDown(B.CreateNot(Failed));
    return Failed;
  }

  RowBuilder &B;
  Value *const WasAtEnd, *const WasFailed, *const IsGood;
  Value *Next, *IsEmpty;

private:
  void countDown(Value *Succeeds) {
    Value *Rest = B.load(B.Self, Field::Rest);
    Value *IsFinite =
        B.CreateOr(B.op(Op::Finite, B.getInt1Ty(), {}),
                   B.CreateIsNotNull(B.load(B.Self, Field::IsFinite)));
    B.fact(B.CreateOr(B.CreateNot(B.CreateAnd(IsFinite, Succeeds)),
                      B.CreateICmpSGT(Rest, B.getInt32(0))));
    Value *Unknown = B.any(B.getInt32Ty());
    B.store(B.Self, Field::Rest,
            B.choose(B.CreateNSWSub(B.choose(Rest, Unknown, Unknown),
                                    B.CreateZExt(Succeeds, B.getInt32Ty())),
                     Unknown, Unknown));
  }
};
} // namespace

void rows::open(RowBuilder &B, int) {
  StringRef Class = B.Self.Class->Name;
  B.run(Op::Pin, B.Self.Address);
  if (!B.Self.Class->is(family::Input))
    return;
  Value *Next = B.any(B.getInt8Ty()), *Failed = B.getFalse();
  bool IsString = Class.ends_with("stringstream");
  bool HasSource = !B.Arguments.empty() && B.Arguments[0].Letter != 'n';
  if (Class == "basic_ifstream" && HasSource) {
    Next = B.op(Op::File, B.getInt8Ty(), B.addressOf(B.Self, Field::Next));
    Failed = B.CreateICmpSLT(Next, B.getInt8(-1));
    Next = B.CreateSelect(Failed, B.getInt8(-1), Next);
  } else if (!IsString) {
    Failed = B.any(B.getInt1Ty());
  } else if (HasSource && Class == "basic_istringstream" &&
             B.Self.Class->Stride == 1) {
    GhostObject Text = B.objectOf(B.Arguments[0]);
    Value *First = B.op(Op::Peek, B.getInt8Ty(), B.elements(Text));
    Next =
        B.CreateSelect(B.CreateICmpSLE(B.size(Text), B.word(0)), B.getInt8(-1),
                       B.onlyIf(B.CreateICmpSGE(First, B.getInt8(0)), First));
  }
  B.store(B.Self, Field::AtEnd, B.getFalse());
  B.store(B.Self, Field::Failed, Failed);
  B.store(B.Self, Field::Next, Next);
  B.store(B.Self, Field::IsFinite, B.getInt1(IsString));
  B.store(B.Self, Field::Rest, B.op(Op::Unbounded, B.getInt32Ty(), {}));
}

void rows::test(RowBuilder &B, int) {
  auto Bit = [&](Field Which) {
    return B.CreateIsNotNull(B.load(B.Self, Which));
  };
  if (B.Name == "eof")
    return B.give(Bit(Field::AtEnd));
  if (B.Name == "is_open") {
    Value *HasInput =
        B.CreateICmpSGE(B.load(B.Self, Field::Next), B.getInt8(0));
    Value *Seen = B.onlyIf(HasInput, B.getTrue());
    return B.give(B.choose(B.any(B.getInt1Ty()), Seen, Seen));
  }
  Value *Failed = Bit(Field::Failed);
  B.give(B.Name == "bad"    ? B.onlyIf(B.CreateNot(Failed), B.getFalse())
         : B.Name == "good" ? B.CreateNot(B.CreateOr(Failed, Bit(Field::AtEnd)))
         : B.Name == "as"   ? B.CreateNot(Failed)
                            : Failed);
}

void rows::clearState(RowBuilder &B, int) {
  Value *IsGood = B.CreateIsNull(B.Arguments[0].Held);
  Value *Clear = B.onlyIf(IsGood, B.getFalse());
  B.store(B.Self, Field::AtEnd, B.onlyIf(IsGood, B.getFalse()));
  // A stream without a buffer stays bad.
  B.store(B.Self, Field::Failed, B.choose(B.any(B.getInt1Ty()), Clear, Clear));
}

/// Stores \p Seen in the number that \p Target refers to, unless \p Keeps
/// holds.
static void setNumber(RowBuilder &B, const RowArgument &Target, Value *Keeps,
                      function_ref<Value *(Type *)> Seen) {
  clang::QualType Number = Target.Type.getNonReferenceType();
  Type *Ty = B.getIntNTy(B.Library.AST.getTypeSize(Number));
  LoadInst *Old = B.CreateLoad(Ty, Target.Held);
  Value *Known = B.CreateSelect(Keeps, Old, Seen(Ty));
  StoreInst *Store =
      B.CreateStore(B.choose(B.any(Ty), Known, Known), Target.Held);
  Old->setMetadata(LLVMContext::MD_tbaa, B.tagOf(Number));
  Store->setMetadata(LLVMContext::MD_tbaa, B.tagOf(Number));
}

/// \p Variant says whether it reads a line.
void rows::extract(RowBuilder &B, int Variant) {
  const RowArgument &Target = B.Arguments[B.Arguments.size() == 1 ? 0 : 1];
  clang::QualType Wanted = Target.Type.getNonReferenceType();
  Reader In(B);
  // No number begins with it, in any base.
  Value *IsLetter = Target.Letter == 'r' && !Wanted->isAnyCharacterType()
                        ? B.CreateICmpEQ(In.Next, B.getInt8('z'))
                        : B.getFalse();
  Value *Stays = B.CreateOr(In.IsEmpty, IsLetter);
  Value *Keeps = B.CreateSelect(In.IsGood, In.IsEmpty, B.getTrue());
  if (Target.Letter == 'r') {
    setNumber(B, Target, Keeps, [&](Type *Ty) {
      return B.onlyIf(IsLetter, Constant::getNullValue(Ty));
    });
  } else {
    GhostObject Text = B.objectOf(Target);
    Value *Data = B.load(Text, Field::Data), *Size = B.size(Text);
    Value *Longer = B.CreateLShr(B.any(B.getInt64Ty()), 1);

    if (Variant != 0)
      Size = B.CreateSelect(In.IsGood, B.word(0), Size);
    Size = B.CreateSelect(Keeps, Size, Longer);
    Data = B.onlyIf(Keeps, Data);
    B.store(Text, Field::Data, B.choose(B.any(B.getPtrTy()), Data, Data));
    B.store(Text, Field::Size, B.choose(Longer, Size, Size));
  }
  In.read(Stays, B.onlyIf(Stays, B.getTrue()), B.onlyIf(Stays, In.IsEmpty),
          /*Takes=*/true);
}

/// \p Variant says whether it takes the character.
void rows::get(RowBuilder &B, int Variant) {
  Reader In(B);
  bool Takes = Variant != 0;
  Value *Misses = B.CreateSelect(In.IsGood, In.IsEmpty, B.getTrue());
  if (!B.Arguments.empty())
    setNumber(B, B.Arguments[0], Misses,
              [&](Type *Ty) { return B.CreateZExt(In.Next, Ty); });
  Value *Failed = In.read(Takes ? In.IsEmpty : B.getTrue(),
                          Takes ? In.IsEmpty : B.getFalse(), In.IsEmpty, Takes);
  if (!B.Arguments.empty() || B.Self.Class->Stride != 1)
    return;
  Value *End = B.getInt32(-1);
  Value *Seen =
      B.CreateSelect(Misses, End, B.CreateZExt(In.Next, B.getInt32Ty()));
  Value *Byte = B.CreateZExt(B.any(B.getInt8Ty()), B.getInt32Ty());
  Value *Ends = Takes ? Failed : B.CreateOr(Failed, B.any(B.getInt1Ty()));
  B.give(B.choose(B.CreateSelect(Ends, End, Byte), Seen, Seen));
}

void rows::ignore(RowBuilder &B, int) {
  Reader In(B);
  Value *Wants = B.Arguments.empty()
                     ? B.getTrue()
                     : B.CreateICmpSGT(B.integer(B.Arguments[0]), B.word(0));
  In.read(In.IsEmpty, B.getFalse(),
          B.onlyIf(B.CreateAnd(Wants, In.IsEmpty), B.getTrue()),
          /*Takes=*/false);
}

/// What is written may be read again, if the stream is one for both.
void rows::print(RowBuilder &B, int) {
  for (Field Which : {Field::Next, Field::Failed})
    cast<Instruction>(B.op(Op::Overwrite, B.getVoidTy(), B.Self.Address))
        ->setMetadata(LLVMContext::MD_tbaa, B.tagOf(*B.Self.Class, Which));
  B.run(Op::Print, B.Self.Address);
}

} // namespace ant::frontend
