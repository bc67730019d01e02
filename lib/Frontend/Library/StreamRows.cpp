//===- StreamRows.cpp - Streams and their state bits ----------------------===//
///
/// \file
/// A proof lets any read fail, and knows that a stream over a string has only
/// so many that succeed. A witness knows the next character alone. So it
/// follows a stream that has failed, is at its end, or stands at a letter where
/// a number is wanted, and nothing behind a character that has been taken. A
/// run knows all the characters, and sets the state bits anew after each read.
///
//===----------------------------------------------------------------------===//

#include "Library/RowBuilder.h"

#include "clang/AST/ASTContext.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace ant::frontend {

using ghost::Field;
using ghost::Op;
using ghost::Read;

namespace {
/// A stream as a read finds it.
class Reader {
public:
  explicit Reader(RowBuilder &B)
      : B(B), WasAtEnd(B.CreateIsNotNull(B.load(B.Self, Field::AtEnd))),
        WasFailed(B.CreateIsNotNull(B.load(B.Self, Field::Failed))),
        IsGood(B.CreateNot(B.CreateOr(WasAtEnd, WasFailed))),
        Next(B.load(B.Self, Field::Next)),
        IsEmpty(B.CreateICmpSLT(Next, B.getInt8(0))) {}

  /// The read as a run does it, which must come after read(). It gives \p Old
  /// if it gets nothing.
  Value *take(Read How, Value *Old, Value *Count = nullptr,
              Value *Delimiter = nullptr, Value *Place = nullptr) {
    return B.op(Op::Take, B.getInt64Ty(),
                {B.Self.Address, WasAtEnd, WasFailed,
                 B.word(static_cast<int>(
                     B.Self.Class->Stride == 1 ? How : Read::Other)),
                 Count ? Count : B.word(0), Delimiter ? Delimiter : B.word(-1),
                 Place ? Place : B.null(), B.CreateZExt(Old, B.getInt64Ty())});
  }

  /// \p Known unless a proof is asked, or \p Stays does not hold of a good
  /// stream.
  Value *ifItStays(Value *Stays, Value *Known) {
    return B.CreateSelect(IsGood, B.onlyIf(Stays, Known), Known);
  }
  /// \p Fails and \p Ends are what a good stream does for a witness. It keeps
  /// its place if \p Stays holds. Where \p Takes holds, which may be null,
  /// a read that does not fail has taken a character. Returns whether it fails
  /// in a proof.
  Value *read(Value *Stays, Value *Fails, Value *Ends, Value *Takes) {
    auto Outcome = [&](Value *Seen) {
      return B.choose(B.any(B.getInt1Ty()), Seen, Seen);
    };
    Value *Failed = B.CreateSelect(IsGood, Outcome(Fails), B.getTrue());
    B.store(B.Self, Field::AtEnd,
            B.CreateSelect(IsGood, Outcome(Ends), WasAtEnd));
    B.store(B.Self, Field::Failed, Failed);
    B.store(B.Self, Field::Next, ifItStays(Stays, Next));
    if (Takes)
      countDown(B.CreateAnd(B.CreateNot(Failed), Takes));
    return Failed;
  }

  RowBuilder &B;
  Value *const WasAtEnd, *const WasFailed, *const IsGood, *const Next,
                                                              *const IsEmpty;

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

/// For a run. \p Text may be null.
static void openFor(RowBuilder &B, ghost::Source From,
                    const RowArgument *Text) {
  bool IsKnown = Text && Text->Letter == 's' && B.Self.Class->Stride == 1;
  Value *Size = IsKnown ? B.size(B.objectOf(*Text)) : B.word(0);
  // The mode of a `stringstream` says whether it can be read.
  constexpr uint64_t ForInput = 8;
  if (B.Arguments.size() == 2 && B.Self.Class->Name == "basic_stringstream")
    Size = B.onlyIf(
        B.CreateIsNotNull(B.CreateAnd(B.Arguments[1].Held, ForInput)), Size);
  B.run(Op::Open, {B.Self.Address, B.word(static_cast<int>(From)),
                   IsKnown ? B.elements(B.objectOf(*Text)) : B.null(), Size});
}

void rows::open(RowBuilder &B, int) {
  StringRef Class = B.Self.Class->Name;
  B.run(Op::Pin, B.Self.Address);
  if (Class == "basic_ofstream" || Class == "basic_fstream")
    openFor(B, ghost::Source::WrittenFile, nullptr);
  if (!B.Self.Class->is(family::Input))
    return;
  Value *Next = B.any(B.getInt8Ty()), *Failed = B.getFalse();
  bool IsString = Class.ends_with("stringstream");
  bool HasSource = !B.Arguments.empty() && B.Arguments[0].Letter != 'n';
  if (!HasSource || Class == "basic_fstream")
    openFor(B, ghost::Source::Other, nullptr);
  else
    openFor(B, IsString ? ghost::Source::Text : ghost::Source::File,
            B.Arguments.data());
  if (Class == "basic_ifstream" && HasSource) {
    Next = B.op(Op::File, B.getInt8Ty(), B.addressOf(B.Self, Field::Next));
    Failed = B.CreateICmpSLT(Next, B.getInt8(-1));
    Next = B.CreateSelect(Failed, B.getInt8(-1), Next);
    Failed = B.choose(Failed, Failed, B.getFalse());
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
    return B.give(
        B.choose(B.any(B.getInt1Ty()), B.onlyIf(HasInput, B.getTrue()),
                 B.onlyIf(B.CreateNot(Bit(Field::Failed)), B.getTrue())));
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
static void setNumber(Reader &In, Read How, const RowArgument &Target,
                      Value *Keeps, function_ref<Value *(Type *)> Seen) {
  RowBuilder &B = In.B;
  clang::QualType Number = Target.Type.getNonReferenceType();
  IntegerType *Ty = B.getIntNTy(B.Library.AST.getTypeSize(Number));
  LoadInst *Old = B.CreateLoad(Ty, Target.Held);
  Value *Taken = In.take(
      How, Old, B.word(Number->isBooleanType() ? 1 : Ty->getBitWidth()));
  StoreInst *Store =
      B.CreateStore(B.choose(B.any(Ty), B.CreateSelect(Keeps, Old, Seen(Ty)),
                             B.CreateTrunc(Taken, Ty)),
                    Target.Held);
  Old->setMetadata(LLVMContext::MD_tbaa, B.tagOf(Number));
  Store->setMetadata(LLVMContext::MD_tbaa, B.tagOf(Number));
}

/// Whether the program sets a width anywhere, which cuts a word short.
static bool setsWidth(const Module &M) {
  return any_of(M, [](const Function &F) {
    return F.arg_size() == 2 && F.getName().contains("ios_base5width");
  });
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
  In.read(Stays, B.onlyIf(Stays, B.getTrue()), B.onlyIf(Stays, In.IsEmpty),
          B.getTrue());
  if (Target.Letter == 'r') {
    Read How = Wanted->isAnyCharacterType()    ? Read::Letter
               : Wanted->isFloatingType()      ? Read::Real
               : Wanted->isSignedIntegerType() ? Read::Signed
                                               : Read::Unsigned;
    return setNumber(In, How, Target, Keeps, [&](Type *Ty) {
      return B.onlyIf(IsLetter, Constant::getNullValue(Ty));
    });
  }
  GhostObject Text = B.objectOf(Target);
  Value *Data = B.load(Text, Field::Data), *Size = B.size(Text);
  Value *Room = B.op(Op::Storage, B.getPtrTy(), {Data, B.word(0)});
  Value *Taken = In.take(Variant != 0                  ? Read::Line
                         : setsWidth(*B.F.getParent()) ? Read::Other
                                                       : Read::Word,
                         Size, nullptr,
                         B.Arguments.size() == 3
                             ? B.CreateZExt(B.Arguments[2].Held, B.getInt64Ty())
                             : B.word('\n'),
                         Room);
  Value *Longer = B.CreateLShr(B.any(B.getInt64Ty()), 1);
  if (Variant != 0)
    Size = B.CreateSelect(In.IsGood, B.word(0), Size);
  B.store(Text, Field::Data,
          B.choose(B.any(B.getPtrTy()), B.onlyIf(Keeps, Data), Room));
  B.store(Text, Field::Size,
          B.choose(Longer, B.CreateSelect(Keeps, Size, Longer), Taken));
}

/// \p Variant says whether it takes the character.
void rows::get(RowBuilder &B, int Variant) {
  Reader In(B);
  bool Takes = Variant != 0;
  Value *Misses = B.CreateSelect(In.IsGood, In.IsEmpty, B.getTrue());
  Value *Failed = In.read(Takes ? In.IsEmpty : B.getTrue(),
                          Takes ? In.IsEmpty : B.getFalse(), In.IsEmpty,
                          Takes ? B.getTrue() : nullptr);
  if (!B.Arguments.empty())
    return setNumber(In, Read::Get, B.Arguments[0], Misses,
                     [&](Type *Ty) { return B.CreateZExt(In.Next, Ty); });
  Value *End = B.getInt32(-1),
        *Taken = In.take(Takes ? Read::Get : Read::Peek, End);
  if (B.Self.Class->Stride != 1)
    return;
  Value *Seen =
      B.CreateSelect(Misses, End, B.CreateZExt(In.Next, B.getInt32Ty()));
  Value *Byte = B.CreateZExt(B.any(B.getInt8Ty()), B.getInt32Ty());
  Value *Ends = Takes ? Failed : B.CreateOr(Failed, B.any(B.getInt1Ty()));
  B.give(B.choose(B.CreateSelect(Ends, End, Byte), Seen,
                  B.CreateTrunc(Taken, B.getInt32Ty())));
}

void rows::ignore(RowBuilder &B, int) {
  Reader In(B);
  Value *Count = B.Arguments.empty() ? B.word(1) : B.integer(B.Arguments[0]);
  In.read(In.IsEmpty, B.getFalse(),
          B.onlyIf(B.CreateAnd(B.CreateICmpSGT(Count, B.word(0)), In.IsEmpty),
                   B.getTrue()),
          nullptr);
  In.take(Read::Ignore, B.word(0), Count,
          B.Arguments.size() == 2 ? B.integer(B.Arguments[1]) : nullptr);
}

void rows::read(RowBuilder &B, int) {
  Reader In(B);
  Value *Buffer = B.Arguments[0].Held, *Count = B.integer(B.Arguments[1]);
  Value *Wants = B.CreateICmpSGT(Count, B.word(0));
  Value *Ends = B.onlyIf(B.CreateAnd(Wants, In.IsEmpty), B.getTrue());
  B.overwrite(Buffer, B.Self.Class->Element);
  In.read(In.IsEmpty, Ends, Ends, Wants);
  In.take(Read::Block, B.word(0), Count, nullptr, Buffer);
}

void rows::putBack(RowBuilder &B, int) {
  Reader In(B);
  B.store(B.Self, Field::AtEnd, B.any(B.getInt1Ty()));
  B.store(B.Self, Field::Failed, B.onlyIf(In.WasFailed, B.getTrue()));
  B.store(B.Self, Field::Next, B.any(B.getInt8Ty()));
  B.store(B.Self, Field::Rest, B.op(Op::Unbounded, B.getInt32Ty(), {}));
  In.take(Read::PutBack, B.word(0), nullptr,
          B.Arguments.empty()
              ? nullptr
              : B.CreateZExt(B.Arguments[0].Held, B.getInt64Ty()));
}

void rows::count(RowBuilder &B, int) {
  B.give(B.inRun(Reader(B).take(Read::Count, B.word(0))));
}

/// A new text leaves the state bits as they are.
void rows::restart(RowBuilder &B, int) {
  openFor(B, ghost::Source::Text, B.Arguments.data());
  B.store(B.Self, Field::Next, B.any(B.getInt8Ty()));
  B.store(B.Self, Field::Rest, B.op(Op::Unbounded, B.getInt32Ty(), {}));
}

/// What is written may be read again, if the stream is one for both.
void rows::print(RowBuilder &B, int) {
  for (Field Which : {Field::Next, Field::Failed})
    cast<Instruction>(B.op(Op::Overwrite, B.getVoidTy(), B.Self.Address))
        ->setMetadata(LLVMContext::MD_tbaa, B.tagOf(*B.Self.Class, Which));
  B.run(Op::Print, B.Self.Address);
}

} // namespace ant::frontend
