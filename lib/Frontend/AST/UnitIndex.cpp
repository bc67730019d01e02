//===- UnitIndex.cpp - Who calls and writes what in a unit ----------------===//

#include "AST/UnitIndex.h"
#include "AST/LibraryNames.h"
#include "AST/Visibility.h"

#include "clang/AST/ASTContext.h"
#include "clang/AST/ASTLambda.h"
#include "clang/AST/Attr.h"
#include "clang/AST/ExprCXX.h"
#include "clang/AST/StmtCXX.h"
#include "clang/Basic/SourceManager.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/TimeProfiler.h"

using namespace clang;

namespace ant::frontend {

/// Limits, in operations, on a callee alone and with all that it inlines.
static constexpr unsigned MaxCalleeSize = 120;
static constexpr unsigned MaxInlinedSize = 400;
static constexpr unsigned TooLarge = MaxInlinedSize + 1;
static constexpr unsigned MaxCallers = 200;
static constexpr int MaxConstantBytes = 1 << 20;

const BodyInfo &UnitIndex::bodyInfo(const Decl &Definition) {
  std::unique_ptr<BodyInfo> &Known = BodyInfos[&Definition];
  if (!Known) {
    Known = std::make_unique<BodyInfo>(scanBody(Definition));
    if (auto *Body = dyn_cast_or_null<CoroutineBodyStmt>(Definition.getBody()))
      Coroutines.push_back(Body);
  }
  return *Known;
}

void UnitIndex::forEachBody(
    Scope Within,
    llvm::function_ref<void(const Decl &, const BodyInfo &)> Visit) {
  const SourceManager &SM = AST.getSourceManager();
  llvm::SetVector<const Decl *> Definitions;
  auto Add = [&](const Decl &D) {
    const auto *Function = dyn_cast<FunctionDecl>(&D);
    bool Dead = Function && Function->isInlined() && !Function->isUsed() &&
                SM.isInSystemHeader(Function->getLocation());
    if (!Dead && (Function || cast<VarDecl>(D).hasInit()))
      Definitions.insert(&D);
  };
  // What an editor's preamble knows of the main file is among Parsed.
  forEachDefinition(*AST.getTranslationUnitDecl(),
                    Visible == Scope::MainFile ? Visible : Within, Add);
  for (const Decl *D : Parsed)
    forEachDefinition(*D, Within, Add);
  for (size_t I = 0; I != Definitions.size(); ++I) {
    const BodyInfo &S = bodyInfo(*Definitions[I]);
    Visit(*Definitions[I], S);
    for (const CXXRecordDecl *Class : S.Classes)
      forEachDefinition(*Class, Within, Add);
    // A lambda in `decltype` stands in no expression that runs.
    for (const FunctionDecl *Callee : S.Callees)
      if (const auto *Method = dyn_cast<CXXMethodDecl>(Callee);
          Method && Method->getParent()->isLambda())
        forEachDefinition(*Method->getParent(), Within, Add);
  }
}

std::vector<const FunctionDecl *> UnitIndex::functionsWithLoops() {
  std::vector<const FunctionDecl *> Functions;
  forEachBody(Visible, [&](const Decl &D, const BodyInfo &S) {
    const auto *Function = dyn_cast<FunctionDecl>(&D);
    if (S.Loops.empty() || Function->isImplicit() || Function->isDefaulted())
      return;
    // A named module's own compilation has reported the others.
    if (!Function->isInAnotherModuleUnit() ||
        Function->isTemplateInstantiation())
      Functions.push_back(Function);
  });
  return Functions;
}

std::vector<const FunctionDecl *> UnitIndex::functions() {
  std::vector<const FunctionDecl *> Functions;
  forEachBody(Visible, [&](const Decl &D, const BodyInfo &) {
    if (const auto *Function = dyn_cast<FunctionDecl>(&D);
        Function && !Function->isImplicit() && body(*Function) == Function)
      Functions.push_back(Function);
  });
  return Functions;
}

const VarDecl *UnitIndex::definition(const VarDecl &Variable) {
  const VarDecl *Definition = Variable.getDefinition();
  if (!Definition)
    Definition = Variable.getActingDefinition();
  if (!Definition || !Definition->isFileVarDecl() ||
      Definition->isInvalidDecl() || Definition->isTemplated() ||
      Definition->hasDefiningAttr() ||
      Definition->getType()->isIncompleteType() ||
      Definition->getStorageClass() == SC_Register ||
      bodyInfo(*Definition).Broken)
    return nullptr;
  return Definition;
}

std::vector<const VarDecl *> UnitIndex::variables() {
  llvm::SetVector<const VarDecl *> Found;
  forEachDefinition(*AST.getTranslationUnitDecl(), Visible, [&](const Decl &D) {
    if (const auto *Variable = dyn_cast<VarDecl>(&D))
      if (const VarDecl *Own =
              Variable->hasAttr<AliasAttr>() ? Variable : definition(*Variable))
        Found.insert(Own);
  });
  return {Found.begin(), Found.end()};
}

llvm::DenseSet<const Decl *>
UnitIndex::namedOutside(llvm::function_ref<bool(const Decl &)> IsLeftOut) {
  llvm::DenseSet<const Decl *> Named;
  forEachBody(Visible, [&](const Decl &D, const BodyInfo &S) {
    if (!IsLeftOut(D))
      return;
    Named.insert(S.Callees.begin(), S.Callees.end());
    Named.insert(S.AddressTaken.begin(), S.AddressTaken.end());
    for (const auto &Global : S.Globals)
      Named.insert(Global.first);
  });
  return Named;
}

bool UnitIndex::defines(const FunctionDecl &Function) const {
  const FunctionDecl *Definition = nullptr;
  if (!Function.isDefined(Definition))
    return false;
  // The C library shows such bodies only under -O, on which no verdict may
  // depend.
  return !Definition->hasAttr<GNUInlineAttr>() ||
         !AST.getSourceManager().isInSystemHeader(Definition->getLocation());
}

const FunctionDecl *UnitIndex::body(const FunctionDecl &Function) {
  const FunctionDecl *Definition = nullptr;
  if (!defines(Function) || !Function.getBody(Definition) ||
      Definition->isTemplated() || Definition->isImmediateFunction() ||
      Definition->isMultiVersion() || bodyInfo(*Definition).Broken)
    return nullptr;
  return Definition;
}

unsigned UnitIndex::inlinedSize(const FunctionDecl &Definition) {
  // The first entry stands for a function that is met again inside itself.
  auto [Known, IsNew] = InlinedSizes.try_emplace(&Definition, TooLarge);
  if (!IsNew)
    return Known->second;
  const BodyInfo &S = bodyInfo(Definition);
  if (S.Size > MaxCalleeSize || Definition.isNoReturn() ||
      Definition.isVariadic())
    return TooLarge;
  unsigned Size = S.Size;
  for (const FunctionDecl *Callee : S.Callees)
    if (const FunctionDecl *Small = smallBody(*Callee))
      Size += inlinedSize(*Small);
  return InlinedSizes[&Definition] = std::min(Size, TooLarge);
}

const FunctionDecl *UnitIndex::smallBody(const FunctionDecl &Function) {
  const FunctionDecl *Definition = body(Function);
  return Definition && inlinedSize(*Definition) < TooLarge ? Definition
                                                           : nullptr;
}

/// Whether it, or what it calls, stores to a global or makes a call of which
/// nothing is known.
bool UnitIndex::writesWidely(const FunctionDecl &Function) {
  // A recursion is not summed up either.
  auto [Known, IsNew] =
      WideWriters.try_emplace(Function.getCanonicalDecl(), true);
  if (!IsNew)
    return Known->second;
  const FunctionDecl *Latest = Function.getMostRecentDecl();
  const FunctionDecl *Definition = body(Function);
  bool Wide = !Latest->hasAttr<PureAttr>() && !Latest->hasAttr<ConstAttr>();
  if (!Definition) {
    Wide = Wide && !Latest->isTrivial() && !Latest->isNoReturn() &&
           (Latest->getBuiltinID() == 0 || Latest->hasAttr<FormatAttr>()) &&
           !(Latest->getIdentifier() && mayWriteLittle(Latest->getName()));
  } else if (Wide) {
    const BodyInfo &S = bodyInfo(*Definition);
    Wide = S.CallsIndirectly ||
           llvm::any_of(S.Stored, llvm::IsaPred<VarDecl>) ||
           llvm::any_of(S.Callees, [this](const FunctionDecl *Callee) {
             return writesWidely(*Callee);
           });
  }
  return WideWriters[Function.getCanonicalDecl()] = Wide;
}

const FunctionDecl *UnitIndex::tellingBody(const FunctionDecl &Function) {
  const FunctionDecl *Definition = body(Function);
  return Definition && (smallBody(Function) || !writesWidely(Function))
             ? Definition
             : nullptr;
}

void UnitIndex::indexUses(const Decl &User, const BodyInfo &S) {
  Uses->HasStartupCode |=
      User.hasAttr<ConstructorAttr>() ||
      (isa<VarDecl>(User) && !S.Callees.empty() &&
       !AST.getSourceManager().isInSystemHeader(User.getLocation()));
  const auto *Caller = dyn_cast<FunctionDecl>(&User);
  for (const FunctionDecl *Callee : S.Callees) {
    // A template whose body an editor has skipped may call any member.
    if (Callee->isTemplateInstantiation() && !Callee->hasBody())
      for (const ParmVarDecl *Parameter : Callee->parameters())
        if (const CXXRecordDecl *Class = Parameter->getType()
                                             .getNonReferenceType()
                                             ->getPointeeOrArrayElementType()
                                             ->getAsCXXRecordDecl())
          Uses->Loose.insert(Class);
    if (isNamedByOutsiders(*Callee))
      continue;
    if (isLambdaConversionOperator(const_cast<FunctionDecl *>(Callee)))
      Uses->Loose.insert(cast<CXXMethodDecl>(Callee)->getParent());
    if (Caller)
      Uses->Callers[Callee].push_back(Caller);
    else
      Uses->Loose.insert(Callee);
  }
  Uses->Loose.insert(S.AddressTaken.begin(), S.AddressTaken.end());
  for (auto [Variable, Changes] : S.Globals) {
    if (Changes > 0)
      Uses->Loose.insert(Variable);
    if (Changes > S.Views.lookup(Variable))
      Uses->Written.insert(Variable);
  }
}

void UnitIndex::indexAliases(const DeclContext &Context) {
  for (const Decl *D : Context.noload_decls()) {
    if (const auto *Alias = D->getAttr<AliasAttr>()) {
      Uses->AliasTargets.insert(Alias->getAliasee());
      if (const auto *Variable = dyn_cast<VarDecl>(D))
        Uses->Aliases[Variable->getNameAsString()] = Alias->getAliasee();
    }
    if (const auto *Indirect = D->getAttr<IFuncAttr>())
      Uses->AliasTargets.insert(Indirect->getResolver());
    if (isa<LinkageSpecDecl, NamespaceDecl, ExportDecl, CXXRecordDecl>(D))
      indexAliases(*cast<DeclContext>(D));
  }
}

StringRef UnitIndex::targetOf(const VarDecl &Alias) {
  StringRef Target = Alias.getAttr<AliasAttr>()->getAliasee();
  const llvm::StringMap<StringRef> &Aliases = uses().Aliases;
  for (size_t Left = Aliases.size(); Left != 0 && Aliases.contains(Target);
       --Left)
    Target = Aliases.at(Target);
  return Target;
}

const UnitIndex::UseIndex &UnitIndex::uses() {
  if (Uses)
    return *Uses;
  llvm::TimeTraceScope Timer("ANT index uses");
  Uses = UseIndex();
  forEachBody(Scope::Everything,
              [this](const Decl &D, const BodyInfo &S) { indexUses(D, S); });
  indexAliases(*AST.getTranslationUnitDecl());
  return *Uses;
}

bool UnitIndex::mayBeNamedUnseen(const NamedDecl &D) {
  return isNamedByOutsiders(D) || D.isInAnotherModuleUnit() ||
         (Visible == Scope::MainFile &&
          D.getCanonicalDecl()->isFromASTFile()) ||
         isNamedByLinker(D);
}

bool UnitIndex::isNamedByLinker(const NamedDecl &D) {
  const Decl *Latest = D.getMostRecentDecl();
  if (Latest->hasAttr<UsedAttr>() || Latest->hasAttr<SectionAttr>() ||
      Latest->hasAttr<AsmLabelAttr>() || Latest->hasAttr<ConstructorAttr>() ||
      Latest->hasAttr<DestructorAttr>())
    return true;
  return D.getIdentifier() &&
         llvm::any_of(uses().AliasTargets.keys(), [&](StringRef Target) {
           return Target.contains(D.getName());
         });
}

bool UnitIndex::mayBeUsedUnseen(const NamedDecl &D) {
  return mayBeNamedUnseen(D) || uses().Loose.contains(D.getCanonicalDecl());
}

/// Whether the language calls the function where no expression names it.
static bool isCalledImplicitly(const FunctionDecl &Function) {
  if (const auto *Constructor = dyn_cast<CXXConstructorDecl>(&Function))
    return Constructor->isDefaultConstructor() ||
           Constructor->isCopyOrMoveConstructor();
  const auto *Method = dyn_cast<CXXMethodDecl>(&Function);
  return isa<CXXDestructorDecl>(Function) || (Method && Method->isVirtual()) ||
         llvm::is_contained({OO_New, OO_Array_New, OO_Delete, OO_Array_Delete,
                             OO_Equal, OO_EqualEqual, OO_Spaceship},
                            Function.getOverloadedOperator());
}

bool UnitIndex::isInternal(const FunctionDecl &Function) {
  if (isCalledImplicitly(Function) || mayBeUsedUnseen(Function))
    return false;
  if (const auto *Method = dyn_cast<CXXMethodDecl>(&Function);
      Method && uses().Loose.contains(Method->getParent()))
    return false;
  auto Found = uses().Callers.find(Function.getCanonicalDecl());
  return Found != uses().Callers.end() &&
         llvm::any_of(Found->second,
                      [&](auto *Caller) { return Caller != &Function; });
}

ArrayRef<const FunctionDecl *>
UnitIndex::callers(const FunctionDecl &Function) {
  if (!isInternal(Function))
    return {};
  ArrayRef<const FunctionDecl *> Callers =
      uses().Callers.at(Function.getCanonicalDecl());
  if (Callers.size() > MaxCallers ||
      !llvm::all_of(Callers, [this](auto *Caller) { return body(*Caller); }))
    return {};
  return Callers;
}

/// Whether code runs to give it a value that is more than the default.
static bool isComputed(const VarDecl &Variable) {
  const VarDecl *Definition = Variable.getDefinition();
  if (!Definition || !Definition->hasInit() || Definition->isTemplated() ||
      Definition->hasConstantInitialization())
    return false;
  const auto *Construction =
      dyn_cast<CXXConstructExpr>(Definition->getInit()->IgnoreImplicit());
  return !Construction || Construction->getNumArgs() != 0;
}

bool UnitIndex::isFixed(const VarDecl &Variable) {
  QualType Element = AST.getBaseElementType(Variable.getType());
  const CXXRecordDecl *Class = Element->getAsCXXRecordDecl();
  if (Element.isConstQualified() &&
      !(Class && Class->hasDefinition() && Class->hasMutableFields()))
    return true;
  return !mayBeNamedUnseen(Variable) &&
         (!uses().Written.contains(Variable.getCanonicalDecl()) ||
          isComputed(Variable));
}

std::optional<std::string> UnitIndex::initialValue(const VarDecl &Variable) {
  if (Variable.isExternallyVisible())
    return std::nullopt;
  const Expr *Initializer = Variable.getAnyInitializer();
  if (mayBeNamedUnseen(Variable) || uses().HasStartupCode ||
      Variable.hasAttr<AliasAttr>())
    return "";
  if (!Initializer ||
      (Variable.getType()->isPointerType() &&
       Initializer->IgnoreParenImpCasts()->isNullPointerConstant(
           AST, Expr::NPC_ValueDependentIsNotNull)))
    return "0";
  Expr::EvalResult Number;
  return Variable.getType()->isIntegralOrEnumerationType() &&
                 !Initializer->isValueDependent() &&
                 Initializer->EvaluateAsInt(Number, AST)
             ? llvm::toString(Number.Val.getInt(), 10)
             : "";
}

ArrayRef<const Expr *> UnitIndex::storesTo(const FieldDecl &Field) {
  if (!Stores) {
    Stores.emplace();
    forEachBody(Visible, [this](const Decl &, const BodyInfo &S) {
      for (auto [Target, Value] : S.FieldStores)
        (*Stores)[Target].push_back(Value);
    });
  }
  auto Found = Stores->find(&Field);
  return Found == Stores->end() ? ArrayRef<const Expr *>() : Found->second;
}

/// Through `this`, an object can get its own address without being named.
static bool mayPointToItself(const VarDecl &Definition) {
  if (!Definition.hasInit() ||
      !Definition.getASTContext().getLangOpts().CPlusPlus)
    return false;
  const APValue *Value = Definition.evaluateValue();
  bool May = !Value;
  if (Value)
    forEachAddress(*Value, [&](const ValueDecl *Target) {
      May |= !Target || declaresSameEntity(Target, &Definition);
    });
  return May;
}

const VarDecl *UnitIndex::constantDefinition(const VarDecl &Variable) {
  const VarDecl *Definition = Variable.getDefinition();
  if (!Definition)
    Definition = Variable.getActingDefinition();
  if (!Definition || Definition->isStaticLocal() ||
      Definition->isInvalidDecl() || Definition->hasDefiningAttr() ||
      Definition->getTLSKind() != VarDecl::TLS_None)
    return nullptr;
  QualType Type = Definition->getType();
  if (Type->isReferenceType() || Type->isIncompleteType() ||
      Type.isVolatileQualified() || Type->isAtomicType() ||
      Type.isDestructedType() ||
      AST.getTypeSizeInChars(Type).getQuantity() > MaxConstantBytes)
    return nullptr;
  if (Definition->hasInit() && (bodyInfo(*Definition).Broken ||
                                !Definition->hasConstantInitialization()))
    return nullptr;
  bool Constant = Type.isConstantStorage(AST, true, true);
  return Constant || (!mayBeUsedUnseen(*Definition) &&
                      !mayPointToItself(*Definition))
             ? Definition
             : nullptr;
}

} // namespace ant::frontend
