//===- Fingerprint.cpp - Whether a function has changed -------------------===//

#include "Editor/Fingerprint.h"
#include "CodeGen/Annotations.h"
#include "CodeGen/FieldValues.h"

#include "ant/Analysis/Compat.h"
#include "ant/Frontend/TranslationUnit.h"

#include "clang/AST/ASTContext.h"
#include "clang/AST/Attr.h"
#include "clang/AST/DeclCXX.h"
#include "clang/AST/ExprCXX.h"
#include "clang/AST/ExprConcepts.h"
#include "clang/AST/ODRHash.h"
#include "clang/Basic/SourceManager.h"
#include "clang/Basic/TargetInfo.h"

using namespace clang;
using llvm::hash_code;
using llvm::hash_combine;

namespace ant::frontend {

Fingerprinter::Fingerprinter(UnitIndex &Unit, const TranslationUnit &Source)
    : Unit(Unit), AST(Source.AST) {
  const LangOptions &Language = AST.getLangOpts();
  Options =
      hash_combine(AST.getTargetInfo().getTriple().str(), Language.LangStd,
                   Language.isSignedOverflowDefined(),
                   compat::wrapsPointers(Language), bool(Language.Exceptions),
                   bool(Language.NoBuiltin), bool(Language.CharIsSigned),
                   bool(Language.Freestanding), Source.StrictAliasing);
}

template <typename Range> static hash_code ofAttributes(const Range &All) {
  hash_code Hash = 0;
  for (const Attr *Attribute : All)
    Hash = hash_combine(Hash, Attribute->getKind());
  return Hash;
}

hash_code Fingerprinter::ofType(QualType Type) {
  if (Type.isNull())
    return 0;
  if (auto Known = Types.find(Type); Known != Types.end())
    return Known->second;
  hash_code Hash =
      hash_combine(Type.getAsString(), Type.getCanonicalType().getAsString(),
                   Type->isSignedIntegerOrEnumerationType());
  if (const auto *Alias = Type->getAs<TypedefType>())
    Hash = hash_combine(Hash, ofAttributes(Alias->getDecl()->attrs()),
                        ofType(Alias->desugar()));
  else if (const TagDecl *Tag = Type->getAsTagDecl())
    Hash = hash_combine(Hash, ofAttributes(Tag->attrs()));
  if (const auto *Enumeration = Type->getAs<EnumType>())
    for (const EnumConstantDecl *Name : Enumeration->getDecl()->enumerators())
      Hash = hash_combine(Hash, Name->getInitVal());
  if (Type->isPointerType())
    Hash = hash_combine(Hash, ofType(Type->getPointeeType()));
  else if (Type->isObjectType() && !Type->isPlaceholderType() &&
           !Type->isDependentType() && !Type->isUndeducedType() &&
           !Type->isIncompleteType() && Type->isConstantSizeType())
    Hash = hash_combine(Hash, AST.getTypeSize(Type));
  return Types[Type] = Hash;
}

static size_t positionOf(const BindingDecl &Binding) {
  const auto *Whole =
      dyn_cast_or_null<DecompositionDecl>(Binding.getDecomposedDecl());
  return Whole ? llvm::find(Whole->bindings(), &Binding) -
                     Whole->bindings().begin()
               : 0;
}

hash_code Fingerprinter::ofDeclaration(const ValueDecl &D) {
  if (auto Known = Declarations.find(&D); Known != Declarations.end())
    return Known->second;
  std::string Name;
  llvm::raw_string_ostream OS(Name);
  D.getNameForDiagnostic(OS, AST.getPrintingPolicy(), /*Qualified=*/true);
  hash_code Hash =
      hash_combine(Name, ofType(D.getType()), D.isExternallyVisible(),
                   ofAttributes(D.getMostRecentDecl()->attrs()));
  if (const auto *Constant = dyn_cast<EnumConstantDecl>(&D))
    Hash = hash_combine(Hash, Constant->getInitVal());
  else if (const auto *Var = dyn_cast<VarDecl>(&D))
    Hash = hash_combine(Hash, Var->getStorageDuration());
  else if (const auto *Method = dyn_cast<CXXMethodDecl>(&D))
    Hash = hash_combine(Hash, Method->isVirtual(),
                        Method->getParent()->isEffectivelyFinal());
  else if (const auto *Binding = dyn_cast<BindingDecl>(&D))
    Hash = hash_combine(Hash, positionOf(*Binding));
  else if (const auto *Field = dyn_cast<FieldDecl>(&D);
           Field && !Field->getParent()->isInvalidDecl())
    Hash = hash_combine(Hash, AST.getFieldOffset(Field),
                        Field->isBitField() ? compat::bitWidth(*Field) : 0);
  return Declarations[&D] = Hash;
}

/// What the text of an expression does not tell.
hash_code Fingerprinter::ofExpression(const Expr &E) {
  hash_code Hash = ofType(E.getType());
  if (const auto *Name = dyn_cast<DeclRefExpr>(&E))
    return hash_combine(Hash, ofDeclaration(*Name->getDecl()));
  if (const auto *Member = dyn_cast<MemberExpr>(&E))
    return hash_combine(Hash, ofDeclaration(*Member->getMemberDecl()));
  Expr::EvalResult Value;
  if (isa<UnaryExprOrTypeTraitExpr, OffsetOfExpr, ConstantExpr, TypeTraitExpr,
          SourceLocExpr, SizeOfPackExpr, CXXNoexceptExpr, ArrayTypeTraitExpr,
          ConceptSpecializationExpr, RequiresExpr>(E) &&
      E.EvaluateAsInt(Value, AST))
    return hash_combine(Hash, Value.Val.getInt());
  return Hash;
}

/// The arguments of \p S, if it calls something that tells no loop about them.
static ArrayRef<const Expr *> unseenArguments(const Stmt &S) {
  const FunctionDecl *Callee = nullptr;
  ArrayRef<const Expr *> Arguments;
  if (const auto *Call = dyn_cast<CallExpr>(&S)) {
    Callee = Call->getDirectCallee();
    Arguments = {Call->getArgs(), Call->getNumArgs()};
  } else if (const auto *Construction = dyn_cast<CXXConstructExpr>(&S)) {
    Callee = Construction->getConstructor();
    Arguments = {Construction->getArgs(), Construction->getNumArgs()};
  }
  if (!Callee || Callee->hasBody() || Callee->getBuiltinID() != 0 ||
      !Callee->getReturnType()->isVoidType())
    return {};
  return Arguments;
}

namespace {

/// `assert` and logging macros pass on their line, which changes whenever the
/// function moves. Clang's hash can skip no literal, so these read as zero
/// while this object lives.
class HiddenLines {
public:
  HiddenLines(const Decl &Definition, const ASTContext &AST) : AST(AST) {
    const SourceManager &SM = AST.getSourceManager();
    walkDefinition(Definition, [&](const Stmt &S, const Stmt *) {
      for (const Expr *Argument : unseenArguments(S)) {
        Argument = Argument->IgnoreParenImpCasts();
        const auto *Line = dyn_cast<IntegerLiteral>(Argument);
        if (isa<SourceLocExpr>(Argument))
          Builtins.insert(Argument);
        else if (Line && SM.isWrittenInScratchSpace(
                             SM.getSpellingLoc(Line->getLocation())))
          Literals.try_emplace(const_cast<IntegerLiteral *>(Line),
                               Line->getValue());
      }
    });
    for (const auto &[Literal, Value] : Literals)
      Literal->setValue(AST, llvm::APInt::getZero(Value.getBitWidth()));
  }
  HiddenLines(const HiddenLines &) = delete;
  HiddenLines &operator=(const HiddenLines &) = delete;
  ~HiddenLines() {
    for (const auto &[Literal, Value] : Literals)
      Literal->setValue(AST, Value);
  }

  bool isBuiltin(const Expr &E) const { return Builtins.contains(&E); }

private:
  const ASTContext &AST;
  llvm::DenseMap<IntegerLiteral *, llvm::APInt> Literals;
  llvm::SmallPtrSet<const Expr *, 4> Builtins;
};

} // namespace

hash_code Fingerprinter::ofDefinition(const ValueDecl &Definition) {
  if (auto Known = Definitions.find(&Definition); Known != Definitions.end())
    return Known->second;
  hash_code Hash = ofDeclaration(Definition);
  if (const auto *Function = dyn_cast<FunctionDecl>(&Definition))
    for (const ParmVarDecl *Parameter : Function->parameters())
      Hash = hash_combine(Hash, ofDeclaration(*Parameter));
  if (const auto *Constructor = dyn_cast<CXXConstructorDecl>(&Definition))
    for (const CXXCtorInitializer *Initializer : Constructor->inits())
      if (const FieldDecl *Field = Initializer->getAnyMember())
        Hash = hash_combine(Hash, ofDeclaration(*Field));

  HiddenLines Lines(Definition, AST);
  llvm::FoldingSetNodeID Structure;
  ODRHash Names;
  walkDefinition(Definition, [&](const Stmt &S, const Stmt *Parent) {
    if (!Parent ||
        isa<CXXDefaultArgExpr, CXXDefaultInitExpr, BlockExpr, CapturedStmt>(
            Parent) ||
        (isa<AttributedStmt>(Parent) && isa<Expr>(S)))
      S.ProcessODRHash(Structure, Names);
    // The profile does not say which parts of a statement are missing.
    for (const Stmt *Child : S.children())
      Structure.AddBoolean(Child != nullptr);
    Structure.AddInteger(S.getStmtClass());
    if (const auto *Attributed = dyn_cast<AttributedStmt>(&S))
      Hash = hash_combine(Hash, ofAttributes(Attributed->getAttrs()));
    if (const auto *E = dyn_cast<Expr>(&S); E && !Lines.isBuiltin(*E))
      Hash = hash_combine(Hash, ofExpression(*E));
  });
  return Definitions[&Definition] =
             hash_combine(Hash, Structure.ComputeHash(), Names.CalculateHash());
}

static const Decl *recordBehind(QualType Type) {
  while (!Type->getPointeeType().isNull())
    Type = Type->getPointeeType();
  const RecordDecl *Record =
      Type->getBaseElementTypeUnsafe()->getAsRecordDecl();
  return Record ? Record->getCanonicalDecl() : nullptr;
}

/// The variables that \p Function names, and the records that it names a field
/// of, takes or returns.
static SmallVector<const Decl *> stateOf(const FunctionDecl &Function,
                                         UnitIndex &Unit) {
  const BodyInfo &Body = Unit.bodyInfo(Function);
  SmallVector<const Decl *> State{recordBehind(Function.getReturnType())};
  for (const ParmVarDecl *Parameter : Function.parameters())
    State.push_back(recordBehind(Parameter->getType()));
  if (const auto *Method = dyn_cast<CXXMethodDecl>(&Function))
    State.push_back(Method->getParent()->getCanonicalDecl());
  for (const ValueDecl *Field : Body.Fields)
    State.append({cast<Decl>(Field->getDeclContext())->getCanonicalDecl(),
                  recordBehind(Field->getType())});
  for (const VarDecl *Variable : llvm::make_first_range(Body.Globals))
    State.append(
        {Variable->getCanonicalDecl(), recordBehind(Variable->getType())});
  llvm::erase(State, nullptr);
  return State;
}

hash_code Fingerprinter::ofHistories(ArrayRef<const FunctionDecl *> Roots) {
  llvm::DenseSet<const Decl *> State;
  for (const FunctionDecl *Function :
       Selection(Roots, Unit, Detail::Full, /*IsDeep=*/true).Bodies)
    for (const Decl *Part : stateOf(*Function, Unit))
      State.insert(Part);
  std::vector<const FunctionDecl *> Bearers = Roots.vec();
  for (const FunctionDecl *Function : Unit.functions())
    if (const BodyInfo &Body = Unit.bodyInfo(*Function);
        Body.CallsIndirectly || !Body.AddressTaken.empty() ||
        llvm::any_of(stateOf(*Function, Unit),
                     [&](const Decl *Part) { return State.contains(Part); }))
      Bearers.push_back(Function);
  return hash_combine(Detail::Unit, of(Selection(Bearers, Unit, Detail::Full,
                                                 /*IsDeep=*/true)));
}

hash_code Fingerprinter::of(const Selection &Chosen) {
  bool Full = Chosen.Wanted != Detail::Screening;
  hash_code Hash = hash_combine(Options, Full, Chosen.RootsAndCallers.size());
  for (const FunctionDecl *Function : Chosen.Bodies)
    Hash = hash_combine(Hash, ofDefinition(*Function));
  // A sum, since the fields come in no order.
  size_t Fields = 0;
  for (const FunctionDecl *Function : Chosen.Bodies)
    for (const ValueDecl *Field : Unit.bodyInfo(*Function).Fields) {
      FieldValues Values = valuesOf(*cast<FieldDecl>(Field), Unit);
      Fields += hash_combine(Field->getName(), Values.Are, Values.Least,
                             Values.Greatest);
    }
  Hash = hash_combine(Hash, Fields);
  for (const VarDecl *Constant : Chosen.Constants)
    Hash = hash_combine(Hash, ofDefinition(*Constant));
  for (const FunctionDecl *Function : Chosen.Others)
    Hash = hash_combine(Hash, Unit.defines(*Function), isOwnFunction(*Function),
                        isInSystemHeader(*Function));
  for (const VarDecl *Variable : Chosen.Variables)
    Hash = hash_combine(Hash, Unit.isFixed(*Variable),
                        Unit.initialValue(*Variable).value_or("none"),
                        mayHoldCode(*Variable),
                        Variable->getMostRecentDecl()->hasAttr<AliasAttr>()
                            ? Unit.targetOf(*Variable->getMostRecentDecl())
                            : "");
  for (const FunctionDecl *Function : Chosen.RootsAndCallers)
    Hash = hash_combine(Hash, Full && Unit.isInternal(*Function));
  return Hash;
}

} // namespace ant::frontend
