//===- Annotations.cpp - What the source knows and IR does not ------------===//

#include "CodeGen/Annotations.h"

#include "AST/LibraryNames.h"

#include "ant/Analysis/Attributes.h"
#include "ant/Analysis/Compat.h"
#include "ant/Analysis/VirtualAttributes.h"

#include "clang/AST/ASTContext.h"
#include "clang/AST/Attr.h"
#include "clang/AST/DeclCXX.h"
#include "clang/AST/QualTypeNames.h"
#include "clang/AST/VTableBuilder.h"
#include "clang/Basic/SourceManager.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/IR/CFG.h"
#include "llvm/IR/Instructions.h"
#include "llvm/IR/Module.h"

using namespace clang;

namespace ant::frontend {

bool isInSystemHeader(const FunctionDecl &Function) {
  const SourceManager &SM = Function.getASTContext().getSourceManager();
  return llvm::any_of(Function.redecls(), [&](const Decl *D) {
    return SM.isInSystemHeader(D->getLocation());
  });
}

bool isOwnFunction(const FunctionDecl &Function) {
  const ASTContext &AST = Function.getASTContext();
  if (!Function.getIdentifier() || !Function.isExternC() ||
      isInSystemHeader(Function))
    return false;
  // A freestanding program may give the library's names any meaning.
  return AST.getLangOpts().Freestanding ||
         (Function.getBuiltinID() == 0 &&
          !Function.getName().starts_with("__") &&
          !isReservedName(Function.getName()));
}

/// Whether every ABI passes it as one argument.
static bool isPassedWhole(const ParmVarDecl &Parameter) {
  QualType Type = Parameter.getType();
  return !Parameter.hasAttr<PassObjectSizeAttr>() &&
         (Type->isPointerType() || Type->isReferenceType() ||
          ((Type->isIntegerType() || Type->isRealFloatingType()) &&
           Parameter.getASTContext().getTypeSize(Type) <= 64));
}

static bool leadsToConst(QualType Type) {
  QualType Pointee = Type->getPointeeType();
  if (Pointee.isNull())
    return false;
  const CXXRecordDecl *Class = Pointee->getAsCXXRecordDecl();
  return Pointee.isConstQualified() &&
         !(Class && Class->hasDefinition() && Class->hasMutableFields());
}

/// Goes as far as the arguments in IR are known to be those of the source.
static void markParameters(llvm::Function &F, const FunctionDecl &Source) {
  if (isa<CXXConstructorDecl, CXXDestructorDecl>(Source))
    return;
  SmallVector<QualType> Types;
  if (const auto *Method = dyn_cast<CXXMethodDecl>(&Source);
      Method && Method->isImplicitObjectMemberFunction())
    Types.push_back(Method->getThisType());
  for (const ParmVarDecl *Parameter : Source.parameters()) {
    if (!isPassedWhole(*Parameter))
      break;
    Types.push_back(Parameter->getType());
  }
  auto Given = llvm::make_filter_range(
      F.args(), [](const llvm::Argument &A) { return !A.hasStructRetAttr(); });
  unsigned Position = 0;
  for (auto [Type, Argument] : llvm::zip(Types, Given)) {
    ++Position;
    if (!Argument.getType()->isPointerTy())
      continue;
    if (leadsToConst(Type))
      Argument.addAttr(llvm::Attribute::get(F.getContext(), ConstAttribute));
    for (const auto *Format : Source.specific_attrs<FormatAttr>())
      if (Format->getFormatIdx() == static_cast<int>(Position) &&
          llvm::is_contained({"printf", "gnu_printf", "printf0", "syslog"},
                             Format->getType()->getName()))
        F.addFnAttr(PrintsAttribute, llvm::utostr(Argument.getArgNo()));
  }
}

void describeExternal(llvm::Function &F, const FunctionDecl &Source) {
  if (isInSystemHeader(Source))
    F.addFnAttr(SystemAttribute);
  if (isOwnFunction(Source))
    F.addFnAttr(llvm::Attribute::NoBuiltin);
  markParameters(F, *Source.getMostRecentDecl());
}

static bool leadsToCode(QualType Type,
                        llvm::SmallPtrSetImpl<const RecordDecl *> &Seen) {
  Type = QualType(Type->getBaseElementTypeUnsafe(), 0);
  if (Type->isFunctionType() || Type->isMemberFunctionPointerType())
    return true;
  if (QualType Pointee = Type->getPointeeType(); !Pointee.isNull())
    return leadsToCode(Pointee, Seen);
  const RecordDecl *Record = Type->getAsRecordDecl();
  Record = Record ? Record->getDefinition() : nullptr;
  if (!Record || !Seen.insert(Record).second)
    return false;
  if (const auto *Class = dyn_cast<CXXRecordDecl>(Record)) {
    const SourceManager &SM = Class->getASTContext().getSourceManager();
    if ((Class->isDynamicClass() &&
         !SM.isInSystemHeader(Class->getLocation())) ||
        llvm::any_of(Class->bases(), [&](const CXXBaseSpecifier &Base) {
          return leadsToCode(Base.getType(), Seen);
        }))
      return true;
  }
  return llvm::any_of(Record->fields(), [&](const FieldDecl *Field) {
    return leadsToCode(Field->getType(), Seen);
  });
}

bool mayHoldCode(const VarDecl &Variable) {
  llvm::SmallPtrSet<const RecordDecl *, 8> Seen;
  return Variable.hasDefinition() != VarDecl::DeclarationOnly &&
         (!Variable.isExternallyVisible() || Variable.getAnyInitializer() ||
          !Variable.getType()->isPointerType()) &&
         leadsToCode(Variable.getType(), Seen);
}

void describeMethod(llvm::Function &F, const FunctionDecl &Source) {
  const auto *Method = dyn_cast<CXXMethodDecl>(&Source);
  // A thunk has the declaration of the function that it leads to.
  if (!Method || !Method->isInstance() ||
      !Method->getParent()->isPolymorphic() ||
      isa<CXXConstructorDecl, CXXDestructorDecl>(Method) ||
      F.getName().starts_with("_ZT"))
    return;
  ASTContext &AST = Source.getASTContext();
  if (!Method->getParent()->isAbstract())
    F.addFnAttr(ClassAttribute, TypeName::getFullyQualifiedName(
                                    compat::typeOf(*Method->getParent()), AST,
                                    AST.getPrintingPolicy()));
  if (auto *Tables = dyn_cast<ItaniumVTableContext>(AST.getVTableContext());
      Tables && Method->isVirtual())
    F.addFnAttr(SlotAttribute,
                std::to_string(Tables->getMethodVTableIndex(Method)));
}

void markTests(llvm::Function &F) {
  F.addFnAttr(TestsMarkedAttribute);
  for (llvm::BasicBlock &Block : F)
    if (auto *Branch =
            dyn_cast_or_null<llvm::BranchInst>(Block.getTerminator());
        Branch && Branch->isConditional() &&
        llvm::any_of(llvm::successors(&Block), [&](llvm::BasicBlock *Next) {
          return (Next->getName().starts_with("while.body") ||
                  Next->getName().starts_with("for.body")) &&
                 Next->getSinglePredecessor() == &Block;
        }))
      Branch->setMetadata(TestMetadata, llvm::MDNode::get(F.getContext(), {}));
}

void resolveAlias(llvm::GlobalVariable &Global, const VarDecl &Alias,
                  UnitIndex &Unit) {
  llvm::Module &M = *Global.getParent();
  StringRef Name = Unit.targetOf(Alias);
  llvm::Constant *Target = M.getNamedValue(Name);
  if (!Target) {
    auto *Made = new llvm::GlobalVariable(
        M, Global.getValueType(), Global.isConstant(),
        llvm::GlobalValue::ExternalLinkage, nullptr, Name, nullptr,
        Global.getThreadLocalMode(), Global.getAddressSpace());
    Made->copyMetadata(&Global, /*Offset=*/0);
    Target = Made;
  }
  if (Target == &Global || Target->getType() != Global.getType())
    return;
  auto *Made = llvm::GlobalAlias::create(
      Global.getValueType(), Global.getAddressSpace(),
      Alias.isWeak() ? llvm::GlobalValue::WeakAnyLinkage
                     : llvm::GlobalValue::ExternalLinkage,
      "", Target, &M);
  if (Alias.isExternallyVisible())
    Made->takeName(&Global);
  else
    Made->setLinkage(llvm::GlobalValue::InternalLinkage);
  Global.replaceAllUsesWith(Made);
}

} // namespace ant::frontend
