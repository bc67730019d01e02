//===- Replacement.cpp - Rows in the place of the library -----------------===//

#include "Library/Replacement.h"

#include "Library/RowBuilder.h"
#include "ant/Analysis/Attributes.h"

#include "clang/AST/ASTContext.h"
#include "clang/AST/DeclCXX.h"
#include "clang/AST/Expr.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/PatternMatch.h"
#include "llvm/Transforms/Utils/Local.h"

using namespace llvm;
using clang::QualType;

namespace ant::frontend {

using ghost::Op;

/// The type that a parameter lets its function change, or null.
static QualType changedThrough(QualType Parameter) {
  QualType Target = Parameter->getPointeeType();
  return Target.isNull() || Target.isConstQualified() ? QualType() : Target;
}

/// Whether a member can use the argument without running code of the user's,
/// and without writing to anything but an object that it refers to.
static bool isPlain(RowBuilder &B, const RowArgument &Given, bool IsMade) {
  QualType Type = Given.Type.getNonReferenceType();
  if (StringRef("nczsafb").contains(Given.Letter))
    return true;
  if (Given.Letter == 'i' ||
      B.Library.AST.hasSameUnqualifiedType(Type, B.Self.Class->Element))
    return B.Self.Class->IsInert;
  if (Type->isFunctionType() || Type->isFunctionPointerType() ||
      (Given.Type->isRecordType() && Given.Letter != 'l'))
    return false;
  return B.Library.isInert(
      Type->isPointerType() ? Type->getPointeeType() : Type, IsMade);
}

static bool mayCallBack(RowBuilder &B, unsigned Uses) {
  const LibraryClass &Class = *B.Self.Class;
  if (Class.is(family::Streams))
    return B.Library.hasOwnStreamBuffer() && !Class.is(family::Ios) &&
           B.Name != "new" && B.Name != "delete";
  bool Makes = (Uses & uses::Makes) == uses::Makes;
  bool Copies = B.Arguments.size() == 1 && B.Name != "[]" &&
                B.Library.AST.hasSameUnqualifiedType(
                    B.Arguments[0].Type.getNonReferenceType(), Class.Element);
  return ((Uses & uses::Elements) != 0 && !Class.IsInert) ||
         ((Uses & uses::Keys) != 0 && !Class.ComparesInertly) ||
         (Makes && !Copies && !B.Library.isInert(Class.Element, true)) ||
         (Uses != 0 && !all_of(B.Arguments, [&](const RowArgument &Given) {
            return isPlain(B, Given, Makes);
          }));
}

/// Lets the addresses escape that a container may come to hold.
static void keepArguments(RowBuilder &B) {
  QualType Element = B.Self.Class->Element;
  if (Element->isArithmeticType() || Element->isEnumeralType())
    return;
  for (const RowArgument &Given : B.Arguments) {
    QualType Type = Given.Type.getNonReferenceType();
    if (!Given.Held->getType()->isPointerTy() ||
        (Given.Letter != 'e' && Given.Letter != 'l' &&
         !B.Name.contains("emplace")) ||
        (Type->isArithmeticType() && !B.Name.contains("emplace")))
      continue;
    B.run(Op::Keep, Given.Held);
  }
}

/// What is moved from, or with \p All whatever an argument lets it change.
static void changeArguments(RowBuilder &B, bool All) {
  for (const RowArgument &Given : B.Arguments) {
    QualType Target = changedThrough(Given.Type);
    if (Target.isNull() ||
        (!All &&
         (Given.Letter == 'o' || !Given.Type->isRValueReferenceType())) ||
        (Given.Type->isRValueReferenceType() &&
         Target.isTriviallyCopyableType(B.Library.AST)))
      continue;
    const LibraryClass *Class = B.Library.classOf(Target);
    if (Class && Class->is(family::Container) &&
        Given.Type->isReferenceType()) {
      B.scramble({Given.Held, Class}, /*IsNew=*/!All);
      B.disturb({Given.Held, Class});
    } else {
      B.run(Op::Overwrite, Given.Held);
      B.run(Op::Forget, Given.Held);
    }
  }
}

/// For a public member of a container that has no row.
static void buildUnknown(RowBuilder &B) {
  const auto &Method = cast<clang::CXXMethodDecl>(B.Source);
  bool Reads = Method.isConst() || is_contained({"at", "equal_range", "begin",
                                                 "end", "before_begin"},
                                                B.Name);
  if (!B.F.doesNotThrow() &&
      (B.Name == "at" || any_of(B.Arguments, [](const RowArgument &Given) {
         return Given.Letter == 'n';
       })))
    B.mayThrow();
  changeArguments(B, /*All=*/true);
  if (!Reads)
    B.scramble(B.Self, /*IsNew=*/B.Name == "new");
}

static void omit(Function &F) {
  F.deleteBody();
  F.setComdat(nullptr);
  F.addFnAttr(BodyOmittedAttribute);
}

/// \p F has no body. \p Found may be null.
static bool build(Function &F, const clang::FunctionDecl &Source,
                  StandardLibrary &Library, const Row *Found) {
  const LibraryClass *Subject = Library.subjectOf(Source);
  if (!Subject || (!Found && !(Subject->is(family::Container) &&
                               isa<clang::CXXMethodDecl>(Source) &&
                               Source.getAccess() == clang::AS_public)))
    return false;
  RowBuilder B(Library, F, Source, *Subject);
  if (!B.begin())
    return false;
  // `sort`, `unique` and `remove` compare the elements of a list.
  if (Found ? mayCallBack(B, Found->Uses)
            : mayCallBack(B, uses::All) ||
                  (Subject->is(family::List | family::ForwardList) &&
                   !Subject->Element->isScalarType()))
    B.callBack();
  if (!Found || (Found->Uses & uses::Elements) != 0)
    keepArguments(B);
  if (Found) {
    Found->Build(B, Found->Variant);
    if (!Subject->is(family::Streams) || B.Name == "new")
      changeArguments(B, /*All=*/false);
  } else {
    buildUnknown(B);
  }
  B.finish();
  F.setLinkage(GlobalValue::LinkOnceODRLinkage);
  F.setMemoryEffects(MemoryEffects::unknown());
  for (Attribute::AttrKind Kind :
       {Attribute::NoInline, Attribute::OptimizeNone})
    F.removeFnAttr(Kind);
  F.removeFnAttr(BodyOmittedAttribute);
  F.addFnAttr(ContextOnlyAttribute);
  return true;
}

/// Whether each `basic_ios` that the function names is that of an input stream
/// of the library's own, whose ghost fields lie at its start.
static bool namesOnlyInputs(const clang::Decl *Caller,
                            StandardLibrary &Library) {
  const auto *Function = dyn_cast_or_null<clang::FunctionDecl>(Caller);
  if (!Function || !Function->getBody())
    return false;
  bool Only = true;
  auto Check = [&](const clang::Stmt &S, const clang::Stmt *) {
    const auto *Cast = dyn_cast<clang::CastExpr>(&S);
    if (!Cast || none_of(Cast->path(), [](const clang::CXXBaseSpecifier *Base) {
          return Base->isVirtual();
        }))
      return;
    QualType From = Cast->getSubExpr()->getType();
    const LibraryClass *Class =
        Library.classOf(From->isPointerType() ? From->getPointeeType() : From);
    Only &= Class && Class->is(family::Input);
  };
  walk(Function->getBody(), Check);
  if (const auto *Maker = dyn_cast<clang::CXXConstructorDecl>(Function))
    for (const clang::CXXCtorInitializer *Part : Maker->inits())
      walk(Part->getInit(), Check);
  return Only;
}

/// The object whose virtual base \p Base is, or null.
static Value *derivedOf(Value *Base) {
  using namespace PatternMatch;
  auto *Step = dyn_cast<GetElementPtrInst>(Base);
  Value *Slot = nullptr;
  return Step && Step->getNumIndices() == 1 &&
                 match(Step->getOperand(1), m_Load(m_Value(Slot))) &&

                 Slot->getName().starts_with("vbase.offset")
             ? Step->getPointerOperand()
             : nullptr;
}

/// Some rows hold only for certain calls: on a stream that is known, with a
/// manipulator of the library's, or where an order is only tested for equality.
/// Those calls get a copy of \p F with the row.
static void buildForSomeCalls(Function &F, const clang::FunctionDecl &Source,
                              StandardLibrary &Library, const Row &Found,
                              SourceFinder SourceOf) {
  bool IsState = Library.subjectOf(Source)->is(family::Ios);
  if (IsState && cast<clang::CXXMethodDecl>(Source).isConst()) {
    F.setOnlyReadsMemory();
    F.addFnAttr(AlwaysReturnsAttribute);
  }
  Function *Copy = Function::Create(F.getFunctionType(), F.getLinkage(),
                                    F.getName() + ".row", F.getParent());
  Copy->setAttributes(F.getAttributes());
  if (!build(*Copy, Source, Library, &Found))
    return Copy->eraseFromParent();
  DenseMap<const Function *, bool> Fit;
  for (User *U : make_early_inc_range(F.users())) {
    auto *Call = dyn_cast<CallBase>(U);
    if (!Call || Call->getCalledFunction() != &F)
      continue;
    if (Found.Build == rows::order) {
      if (isOnlyUsedInZeroEqualityComparison(Call))
        Call->setCalledFunction(Copy);
      continue;
    }
    if (!IsState) {
      const auto *Given = dyn_cast<Function>(Call->getArgOperand(1));
      const clang::Decl *Named = Given ? SourceOf(*Given) : nullptr;
      if (Named && Library.isSystems(*Named))
        Call->setCalledFunction(Copy);
      continue;
    }
    auto [Known, IsNew] = Fit.try_emplace(Call->getFunction());
    if (IsNew)
      Known->second = namesOnlyInputs(SourceOf(*Call->getFunction()), Library);
    if (Value *Stream = derivedOf(Call->getArgOperand(0));
        Stream && Known->second) {
      Value *Base = Call->getArgOperand(0);
      Call->setArgOperand(0, Stream);
      Call->removeParamAttr(0, Attribute::Dereferenceable);
      Call->setCalledFunction(Copy);
      RecursivelyDeleteTriviallyDeadInstructions(Base);
    }
  }
}

DenseSet<const GlobalObject *>
replaceLibrary(Module &M, StandardLibrary &Library, SourceFinder SourceOf) {
  DenseSet<const GlobalObject *> Replaced;
  if (!Library.AST.getLangOpts().CPlusPlus)
    return Replaced;
  std::vector<std::pair<Function *, const clang::FunctionDecl *>> Hidden;
  for (Function &F : M)
    if (const auto *Source = dyn_cast_or_null<clang::FunctionDecl>(SourceOf(F));
        Source && Library.hides(*Source)) {
      omit(F);
      Hidden.emplace_back(&F, Source);
      Replaced.insert(&F);
    }
  for (auto [F, Source] : Hidden) {
    const Row *Found = findRow(Library, *Source);
    if (F->use_empty())
      continue;
    if (Found && Found->Build == rows::order)
      buildForSomeCalls(*F, *Source, Library, *std::exchange(Found, nullptr),
                        SourceOf);
    if (Found && Found->Build != rows::nothing &&
        (Library.subjectOf(*Source)->is(family::Ios) ||
         (Source->getNumParams() != 0 &&
          Source->parameters().back()->getType()->isFunctionPointerType() &&
          Found->Build == rows::print)))
      buildForSomeCalls(*F, *Source, Library, *Found, SourceOf);
    else if (!build(*F, *Source, Library, Found))
      omit(*F);
    // Its name means nothing in another file.
    else if (!Source->isExternallyVisible())
      F->setLinkage(GlobalValue::InternalLinkage);
  }
  // What the compiler has constructed has the library's own fields.
  for (GlobalVariable &Global : M.globals())
    if (const auto *Source = dyn_cast_or_null<clang::VarDecl>(SourceOf(Global));
        Source && Global.hasInitializer() &&
        !Global.getInitializer()->isNullValue() &&
        Source->hasConstantInitialization() &&
        Library.holdsGhosts(Source->getType())) {
      Global.setInitializer(nullptr);
      Global.setComdat(nullptr);
      Global.setLinkage(GlobalValue::ExternalLinkage);
      Global.addAttribute(FixedAttribute);
    }
  return Replaced;
}

} // namespace ant::frontend
