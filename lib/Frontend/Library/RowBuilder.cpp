//===- RowBuilder.cpp - What the body of a row is made with ---------------===//

#include "Library/RowBuilder.h"

#include "ant/Analysis/Attributes.h"
#include "ant/Analysis/Compat.h"

#include "clang/AST/ASTContext.h"
#include "clang/AST/DeclCXX.h"
#include "clang/AST/RecordLayout.h"
#include "llvm/IR/MDBuilder.h"
#include "llvm/IR/Module.h"

using namespace llvm;
using clang::QualType;

namespace ant::frontend {

using ghost::Field;
using ghost::Op;

RowBuilder::RowBuilder(StandardLibrary &Library, Function &F,
                       const clang::FunctionDecl &Source,
                       const LibraryClass &Subject)
    : IRBuilder(F.getContext()), Library(Library), F(F), Source(Source),
      Name(rowNameOf(Source)), ResultType(Source.getReturnType()),
      Self{nullptr, &Subject} {}

Value *RowBuilder::temporary(QualType Type) {
  uint64_t Words = divideCeil(Library.AST.getTypeSize(Type), 8 * WordSize);
  return IRBuilder<>(&F.getEntryBlock(), F.getEntryBlock().begin())
      .CreateAlloca(ArrayType::get(getPtrTy(), Words));
}

bool RowBuilder::takeArgument(QualType Type, unsigned &Next) {
  RowArgument &Made = Arguments.emplace_back();
  Made.Type = Type;
  Made.Letter = letterOf(Library, *Self.Class, Type);
  const clang::CXXRecordDecl *Class = Type->getAsCXXRecordDecl();
  if (Type->isIncompleteType())
    return false;
  uint64_t Size = Library.AST.getTypeSize(Type) / 8;
  if (Class && Class->canPassInRegisters() && Class->isEmpty()) {
    Made.Held = temporary(Type);
    return true;
  }
  if (Next == F.arg_size())
    return false;
  if (!Class || !Class->canPassInRegisters() || Size > 2 * WordSize ||
      F.getArg(Next)->hasByValAttr()) {
    Made.Held = F.getArg(Next++);
    return true;
  }
  Made.Held = temporary(Type);
  for (uint64_t Offset = 0; Offset < Size;) {
    if (Next == F.arg_size())
      return false;
    Value *Part = F.getArg(Next++);
    CreateStore(Part,
                CreateConstInBoundsGEP1_64(getInt8Ty(), Made.Held, Offset));
    Offset +=
        alignTo(F.getDataLayout().getTypeStoreSize(Part->getType()), WordSize);
  }
  return true;
}

bool RowBuilder::begin() {
  SetInsertPoint(BasicBlock::Create(F.getContext(), "", &F));
  unsigned Next = 0;
  if (!F.arg_empty() && F.getArg(0)->hasStructRetAttr())
    Slot = F.getArg(Next++);
  if (isa<clang::CXXMethodDecl>(Source)) {
    if (Next == F.arg_size())
      return false;
    Self.Address = F.getArg(Next++);
  }
  for (const clang::ParmVarDecl *Parameter : Source.parameters())
    if (!takeArgument(Parameter->getType(), Next))
      return false;
  for (const RowArgument &Given : Arguments)
    if (!Self.Address && Library.classOf(Given.Type))
      Self.Address = Given.Held;
  return Next == F.arg_size() && !F.isVarArg();
}

Value *RowBuilder::resultSlot() {
  IsSlotSet = true;
  return Slot = Slot ? Slot : temporary(ResultType);
}

void RowBuilder::give(Value *Given) {
  Type *Wanted = F.getReturnType();
  const clang::CXXRecordDecl *Class = ResultType->getAsCXXRecordDecl();
  if (!Class) {
    if (Wanted->isIntegerTy() && Given->getType()->isIntegerTy())
      Given = CreateZExtOrTrunc(Given, Wanted);
    Result = Given->getType() == Wanted ? Given : nullptr;
    return;
  }
  QualType Iterator = ResultType;
  uint64_t Offset = 0;
  if (Library.nameInStd(ResultType) == "reverse_iterator")
    for (const clang::FieldDecl *Member : Class->fields())
      if (Member->getName() == "current") {
        Iterator = Member->getType();
        Offset = Library.AST.getFieldOffset(Member) / 8;
      }
  if (letterOf(Library, *Self.Class, Iterator) == 'i')
    storeIterator(CreateConstInBoundsGEP1_64(getInt8Ty(), resultSlot(), Offset),
                  Given);
}

void RowBuilder::finish() {
  Type *Wanted = F.getReturnType();
  if (Slot && !IsSlotSet) {
    const LibraryClass *Class = Library.classOf(ResultType);
    if (Class && Class->is(family::Container)) {
      scramble({Slot, Class}, /*IsNew=*/true);
    } else {
      run(Op::Overwrite, Slot);
      run(Op::Forget, Slot);
    }
  }
  if (Wanted->isVoidTy()) {
    CreateRetVoid();
    return;
  }
  // Some ABIs have constructors return their object.
  const LibraryClass *Named = Library.classOf(ResultType);
  bool IsSelf = ResultType->isVoidType() ||
                (ResultType->isReferenceType() && Named == Self.Class &&
                 !Library.AST.hasSameUnqualifiedType(
                     ResultType.getNonReferenceType(), Self.Class->Element));
  CreateRet(Result      ? Result
            : IsSlotSet ? CreateAlignedLoad(Wanted, Slot, Align(WordSize))
            : IsSelf    ? Self.Address
                        : any(Wanted));
}

static MemoryEffects effectsOf(Op Which) {
  switch (Which) {
  case Op::Peek:
    return MemoryEffects::argMemOnly(ModRefInfo::Ref);
  case Op::Within:
    return MemoryEffects::readOnly();
  case Op::Overwrite:
    return MemoryEffects::argMemOnly(ModRefInfo::Mod);
  case Op::Keep:
  case Op::Put:
    return MemoryEffects::inaccessibleMemOnly();
  default:
    return MemoryEffects::none();
  }
}

Value *RowBuilder::op(Op Which, Type *Result, ArrayRef<Value *> Operands) {
  std::string Symbol;
  raw_string_ostream Text(Symbol);
  Text << ghost::OpPrefix << ghost::OpNames[static_cast<size_t>(Which)] << '.'
       << *Result;
  SmallVector<Type *> Types;
  for (Value *Operand : Operands) {
    Types.push_back(Operand->getType());
    Text << '.' << *Types.back();
  }
  Function *Callee = F.getParent()->getFunction(Symbol);
  if (!Callee) {
    Callee =
        Function::Create(FunctionType::get(Result, Types, false),
                         GlobalValue::ExternalLinkage, Symbol, F.getParent());
    Callee->setMemoryEffects(effectsOf(Which));
    Callee->setDoesNotThrow();
    // One without a result must not pass for dead code.
    if (!Result->isVoidTy() && Which != Op::Take)
      Callee->setWillReturn();
    for (Argument &Given : Callee->args())
      if (Given.getType()->isPointerTy() && Which != Op::Keep &&
          !(Which == Op::Put && Given.getArgNo() == 1) &&
          (!Result->isPointerTy() ||
           (Which == Op::End && Given.getArgNo() == 1)))
        Given.addAttr(compat::noCapture(Given.getContext()));
  }
  return CreateCall(Callee, Operands);
}

void RowBuilder::fact(Value *Holds) {
  CreateAssumption(choose(Holds, getTrue(), getTrue()));
}

void RowBuilder::mayThrow() {
  Value *Unknown = any(getInt1Ty());
  CreateAssumption(choose(getTrue(), Unknown, Unknown));
}

/// A declaration that messages name like \p F.
static Function *unseenPart(Function &F, StringRef Suffix, FunctionType *Ty) {
  Function *Made = Function::Create(Ty, GlobalValue::ExternalLinkage,
                                    F.getName() + Suffix, F.getParent());
  Made->addFnAttr(BodyOmittedAttribute);
  return Made;
}

void RowBuilder::throwIf(Value *Condition) {
  BasicBlock *Throws = BasicBlock::Create(F.getContext(), "", &F);
  BasicBlock *Rest = BasicBlock::Create(F.getContext(), "", &F);
  CreateCondBr(Condition, Throws, Rest);
  SetInsertPoint(Throws);
  Function *Thrower =
      unseenPart(F, ".throws", FunctionType::get(getVoidTy(), false));
  Thrower->setDoesNotReturn();
  // It leads to no code of the user's.
  Thrower->addFnAttr(AlwaysReturnsAttribute);
  Thrower->setOnlyAccessesInaccessibleMemory();
  CreateCall(Thrower);
  CreateUnreachable();
  SetInsertPoint(Rest);
}

void RowBuilder::callBack() {
  SmallVector<Value *> Given;
  for (const RowArgument &Next : Arguments)
    Given.push_back(Next.Held);
  CreateCall(unseenPart(F, ".calls", FunctionType::get(getVoidTy(), true)),
             Given);
}

Value *RowBuilder::anyUpTo(Value *Most) {
  Value *Count = any(Most->getType());
  fact(CreateAnd(CreateICmpSGE(Count, ConstantInt::get(Most->getType(), 0)),
                 CreateICmpSLE(Count, Most)));
  return Count;
}

/// Ghost fields lie outside `char`, since no program may change them that way.
MDNode *RowBuilder::tag(const Twine &Type, bool IsGhost) {
  MDBuilder Nodes(F.getContext());
  MDNode *Node = Nodes.createTBAARoot("Simple C++ TBAA");
  if (!IsGhost)
    Node = Nodes.createTBAAScalarTypeNode("omnipotent char", Node);
  if (std::string Own = Type.str(); !Own.empty())
    Node = Nodes.createTBAAScalarTypeNode(Own, Node);
  return Nodes.createTBAAStructTagNode(Node, Node, 0);
}

/// The same in every file. Several types may share one.
static std::string shortName(QualType Type, const clang::ASTContext &AST) {
  Type = Type.getCanonicalType().getUnqualifiedType();
  if (const clang::TagDecl *Named = Type->getAsTagDecl())
    return Named->getIdentifier() ? Named->getName().str() : "";
  return Type->isBuiltinType() ? Type.getAsString(AST.getPrintingPolicy()) : "";
}

MDNode *RowBuilder::tagOf(QualType Type) {
  const clang::ASTContext &AST = Library.AST;
  if (Library.holdsGhosts(Type) || Type->isIncompleteType())
    return nullptr;
  if (Type->isPointerType())
    return tag("any pointer", false);
  if (Type->isUnsignedIntegerType() && Type->isBuiltinType() &&
      !Type->isBooleanType() && !Type->isAnyCharacterType())
    Type = AST.getCorrespondingSignedType(Type.getUnqualifiedType());
  std::string Own = shortName(Type, AST);
  return tag(Type->isBuiltinType() &&
                     is_contained({"short", "int", "long", "long long", "float",
                                   "double"},
                                  StringRef(Own))
                 ? Own
                 : "",
             false);
}

MDNode *RowBuilder::tagOf(const LibraryClass &Class, Field Which) {
  if (Class.is(family::View))
    return tag("", false);
  // Nodes go from a map to a multimap.
  const LibraryClass &Whose = Class.Owner ? *Class.Owner : Class;
  if (Class.is(family::Streams))
    return tag("ghost " + Twine(static_cast<int>(
                              Which == Field::Rest ? Field::Next : Which)),
               true);
  return tag("ghost " + Twine(static_cast<int>(Which)) + " " +
                 Twine(Whose.Family) + " " +
                 shortName(Whose.Element, Library.AST),
             true);
}

Value *RowBuilder::addressOf(GhostObject Of, Field Which) {
  int64_t Offset =
      Which == Field::Data   ? 0
      : Which == Field::Size ? WordSize
      : Which == Field::Order
          ? 2 * WordSize
          : WordSize + static_cast<int>(Which) - static_cast<int>(Field::AtEnd);
  if (Of.Class->is(family::View))
    Offset = Which == Field::Data ? Of.Class->DataOffset : Of.Class->SizeOffset;
  if (Of.Class->is(family::ForwardList))
    return Which == Field::Order ? commonOrder() : Of.Address;
  return Offset == 0
             ? Of.Address
             : CreateConstInBoundsGEP1_64(getInt8Ty(), Of.Address, Offset);
}

Value *RowBuilder::commonOrder() {
  return F.getParent()->getOrInsertGlobal("ant.order", getPtrTy());
}

static void describeAccess(RowBuilder &B, Instruction &Access, GhostObject Of,
                           Field Which) {
  Access.setMetadata(LLVMContext::MD_tbaa, B.tagOf(*Of.Class, Which));
  if (Of.Class->is(family::View))
    return;
  if (Which == Field::Size && Of.Class->is(family::String))
    Which = Field::Length;
  Access.setMetadata(
      ghost::FieldMetadata,
      MDNode::get(B.getContext(),
                  {ConstantAsMetadata::get(B.getInt64(static_cast<int>(Which))),
                   ConstantAsMetadata::get(B.getInt64(Of.Class->Stride))}));
}

Value *RowBuilder::load(GhostObject Of, Field Which) {
  // A `forward_list` has room for one field.
  if (Which == Field::Data && Of.Class->is(family::ForwardList))
    return any(getPtrTy());
  Type *Ty = Which == Field::Data   ? static_cast<Type *>(getPtrTy())
             : Which == Field::Size ? getInt64Ty()
             : Which == Field::Rest ? getInt32Ty()
                                    : getInt8Ty();
  LoadInst *Load = CreateLoad(Ty, addressOf(Of, Which));
  describeAccess(*this, *Load, Of, Which);
  return Load;
}

void RowBuilder::store(GhostObject Of, Field Which, Value *New) {
  if (Which == Field::Data && Of.Class->is(family::ForwardList))
    return;
  if (New->getType()->isIntegerTy(1))
    New = CreateZExt(New, getInt8Ty());
  describeAccess(*this, *CreateStore(New, addressOf(Of, Which)), Of, Which);
}

Value *RowBuilder::advance(const LibraryClass &Class, Value *Pointer,
                           Value *Count) {
  Type *Element = isPowerOf2_64(Class.Stride) && Class.Stride <= WordSize
                      ? static_cast<Type *>(getIntNTy(8 * Class.Stride))
                      : ArrayType::get(getInt8Ty(), Class.Stride);
  return CreateInBoundsGEP(Element, Pointer, Count);
}

Value *RowBuilder::elements(GhostObject Of) {
  Value *Data = load(Of, Field::Data);
  if (!Of.Class->is(family::View))
    run(Op::Limit, advance(*Of.Class, Data, size(Of)));
  return Data;
}

void RowBuilder::disturb(GhostObject Of) {
  if (!Of.Class->is(family::Linked))
    return;
  store(Of, Field::Order, any(getPtrTy()));
  CreateStore(any(getPtrTy()), commonOrder())
      ->setMetadata(LLVMContext::MD_tbaa, tagOf(*Of.Class, Field::None));
}

void RowBuilder::loseNodes(GhostObject Of, Value *Data) {
  if (!Data)
    run(Op::Retire, load(Of, Field::Data));
  store(Of, Field::Data, Data ? inRun(Data) : any(getPtrTy()));
}

Value *RowBuilder::relink(GhostObject Of, Value *Before, Value *Count) {
  Value *Data = op(Op::Relink, getPtrTy(),
                   {load(Of, Field::Data), Before, bytes(*Of.Class, size(Of)),
                    bytes(*Of.Class, Count)});
  loseNodes(Of, Data);
  return CreateGEP(getInt8Ty(), Data, Before);
}

/// Containers, each at its offset.
using Parts = SmallVector<std::pair<int64_t, const LibraryClass *>, 2>;

/// False unless a copy of \p Type is one of its bytes, and of the bytes in the
/// vectors and strings that it adds to \p Found.
static bool findParts(RowBuilder &B, QualType Type, int64_t Offset,
                      Parts &Found) {
  const clang::ASTContext &AST = B.Library.AST;
  if (Type->isIncompleteType() || Type->isReferenceType())
    return false;
  if (Type.isTriviallyCopyableType(AST))
    return true;
  if (const LibraryClass *Class = B.Library.classOf(Type)) {
    Found.emplace_back(Offset, Class);
    return Class->is(family::Vector | family::String) &&
           !Class->Element->isIncompleteType() &&
           Class->Element.isTriviallyCopyableType(AST);
  }
  const clang::CXXRecordDecl *Record = Type->getAsCXXRecordDecl();
  if (!Record || Record->isUnion() || !B.Library.isInert(Type) ||
      (B.Library.isSystems(*Record) ? B.Library.nameInStd(Type) != "pair"
                                    : Record->getNumBases() != 0))
    return false;
  return all_of(Record->fields(), [&](const clang::FieldDecl *Member) {
    return findParts(
        B, Member->getType(),
        Offset + static_cast<int64_t>(AST.getFieldOffset(Member) / 8), Found);
  });
}

bool RowBuilder::isCopiedAsBytes(QualType Type) {
  Parts Found;
  return findParts(*this, Type, 0, Found) && Found.empty();
}

void RowBuilder::copyTo(Value *To, QualType Type, const RowArgument &From,
                        Value *Count) {
  QualType Given = From.Type.getNonReferenceType();
  Parts Found;
  if (!From.Type->isReferenceType() ||
      !Library.AST.hasSameUnqualifiedType(Given, Type) ||
      !findParts(*this, Type, 0, Found))
    return;
  // The ghost fields of an input are made up as such loads read them.
  SmallVector<std::pair<Value *, Value *>, 2> Contents;
  for (auto [Offset, Class] : Found) {
    GhostObject Part{CreateConstInBoundsGEP1_64(getInt8Ty(), From.Held, Offset),
                     Class};
    Value *Data = load(Part, Field::Data);
    Contents.emplace_back(Data, bytes(*Class, size(Part)));
  }
  run(Op::Splice,
      {To, word(0),
       CreateMul(Count,
                 word(Library.AST.getTypeSizeInChars(Type).getQuantity())),
       word(0), From.Held});
  if (From.Type->isRValueReferenceType() && !Given.isConstQualified())
    return;
  for (auto [Part, Old] : zip(Found, Contents)) {
    Value *Own = op(Op::Storage, getPtrTy(), {null(), word(0)});
    run(Op::Splice, {Own, word(0), Old.second, word(0), Old.first});
    run(Op::Put, {CreateConstGEP1_64(getInt8Ty(), To, Part.first), Own, Count});
  }
}

Value *RowBuilder::renew(GhostObject Of, Value *Count) {
  Value *Data = inRun(op(Op::Storage, getPtrTy(), {null(), word(0)}));
  run(Op::Pin, Of.Address);
  store(Of, Field::Data, Data);
  store(Of, Field::Size, Count);
  return Data;
}

void RowBuilder::overwrite(Value *Pointer, QualType Type) {
  cast<Instruction>(op(Op::Overwrite, getVoidTy(), Pointer))
      ->setMetadata(LLVMContext::MD_tbaa, tagOf(Type));
}

void RowBuilder::scramble(GhostObject Of, bool IsNew) {
  run(Op::Pin, Of.Address);
  if (!IsNew) {
    run(Op::Retire, load(Of, Field::Data));
    overwrite(any(getPtrTy()), Of.Class->Element);
    disturb(Of);
  }
  store(Of, Field::Data, any(getPtrTy()));
  store(Of, Field::Size, CreateLShr(any(getInt64Ty()), 1));
}

Value *RowBuilder::integer(const RowArgument &Given) {
  return CreateIntCast(Given.Held, getInt64Ty(),
                       Given.Type->isSignedIntegerOrEnumerationType());
}

Value *RowBuilder::loadIterator(Value *Object) {
  LoadInst *Load = CreateLoad(getPtrTy(), Object);
  Load->setMetadata(LLVMContext::MD_tbaa, tag("any pointer", false));
  // No witness may choose where an iterator from outside stands.
  if (!Self.Class->is(family::Vector | family::String))
    Load->setMetadata(
        ghost::FieldMetadata,
        MDNode::get(getContext(), {ConstantAsMetadata::get(getInt64(
                                       static_cast<int>(Field::Position))),
                                   ConstantAsMetadata::get(getInt64(0))}));
  return Load;
}

void RowBuilder::storeIterator(Value *Object, Value *New) {
  CreateStore(New, Object)
      ->setMetadata(LLVMContext::MD_tbaa, tag("any pointer", false));
}

} // namespace ant::frontend
