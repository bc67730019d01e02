//===- BodyInfo.cpp - What one walk learns about a definition -------------===//

#include "AST/BodyInfo.h"

#include "AST/Traversal.h"

#include "clang/AST/ASTContext.h"
#include "clang/AST/Attr.h"
#include "clang/AST/DeclTemplate.h"
#include "clang/AST/ExprCXX.h"
#include "clang/AST/StmtCXX.h"
#include "clang/AST/StmtObjC.h"
#include "llvm/ADT/SmallPtrSet.h"

using namespace clang;

namespace ant::frontend {

/// The lvalue that \p S assigns or steps, if it does.
static const Expr *storeTarget(const Stmt &S) {
  if (const auto *Binary = dyn_cast<BinaryOperator>(&S))
    return Binary->isAssignmentOp() ? Binary->getLHS()->IgnoreParens()
                                    : nullptr;
  if (const auto *Unary = dyn_cast<UnaryOperator>(&S))
    return Unary->isIncrementDecrementOp() ? Unary->getSubExpr()->IgnoreParens()
                                           : nullptr;
  return nullptr;
}

Use classifyUse(const Expr &Name, const Stmt *Parent) {
  if (!Parent)
    return Use::Escaped;
  if (const auto *Cast = dyn_cast<CastExpr>(Parent)) {
    if (Cast->getCastKind() == CK_LValueToRValue ||
        Cast->getCastKind() == CK_ToVoid)
      return Use::Read;
    return Cast->isGLValue() && Cast->getType().isConstQualified()
               ? Use::Viewed
               : Use::Escaped;
  }
  if (storeTarget(*Parent) == &Name)
    return Use::Write;
  if (isa<UnaryExprOrTypeTraitExpr>(Parent))
    return Use::Read;
  return isa<CallExpr, CXXConstructExpr, CapturedStmt>(Parent) ? Use::Lent
                                                               : Use::Escaped;
}

const ValueDecl *nameStoredThrough(const Stmt &S) {
  const Expr *Target = storeTarget(S);
  while (Target) {
    Target = Target->IgnoreParenCasts();
    if (const auto *Name = dyn_cast<DeclRefExpr>(Target))
      return cast<ValueDecl>(Name->getDecl()->getCanonicalDecl());
    if (const auto *Member = dyn_cast<MemberExpr>(Target))
      return cast<ValueDecl>(Member->getMemberDecl()->getCanonicalDecl());
    if (const auto *Element = dyn_cast<ArraySubscriptExpr>(Target))
      Target = Element->getBase();
    else if (const auto *Unary = dyn_cast<UnaryOperator>(Target))
      Target = Unary->getSubExpr();
    else if (const auto *Binary = dyn_cast<BinaryOperator>(Target))
      Target = Binary->getLHS();
    else
      break;
  }
  return nullptr;
}

const FunctionDecl *calleeOf(const Stmt &S) {
  if (const auto *Call = dyn_cast<CallExpr>(&S))
    return Call->getDirectCallee();
  if (const auto *Construct = dyn_cast<CXXConstructExpr>(&S))
    return Construct->getConstructor();
  if (const auto *Inherited = dyn_cast<CXXInheritedCtorInitExpr>(&S))
    return Inherited->getConstructor();
  return nullptr;
}

/// The variable of which \p Object is the whole, a field or an element.
static const VarDecl *enclosingVariable(const Expr *Object) {
  while (true) {
    Object = Object->IgnoreParenImpCasts();
    if (const auto *Name = dyn_cast<DeclRefExpr>(Object))
      return dyn_cast<VarDecl>(Name->getDecl());
    if (const auto *Member = dyn_cast<MemberExpr>(Object)) {
      if (const auto *Static = dyn_cast<VarDecl>(Member->getMemberDecl()))
        return Static;
      if (Member->isArrow())
        return nullptr;
      Object = Member->getBase();
      continue;
    }
    const auto *Element = dyn_cast<ArraySubscriptExpr>(Object);
    if (!Element ||
        !Element->getBase()->IgnoreParenImpCasts()->getType()->isArrayType())
      return nullptr;
    Object = Element->getBase();
  }
}

static const VarDecl *namedVariable(const Expr *E) {
  const auto *Name = dyn_cast<DeclRefExpr>(E->IgnoreParenImpCasts());
  return Name ? dyn_cast<VarDecl>(Name->getDecl()) : nullptr;
}

/// The operand whose value a comma or a full expression hands on.
static const Expr *resultOperand(const Stmt &S) {
  if (const auto *Full = dyn_cast<FullExpr>(&S))
    return Full->getSubExpr()->IgnoreParens();
  const auto *Binary = dyn_cast<BinaryOperator>(&S);
  return Binary && Binary->isCommaOp() ? Binary->getRHS()->IgnoreParens()
                                       : nullptr;
}

namespace {

class BodyScanner {
public:
  explicit BodyScanner(const Decl &Definition)
      : Function(dyn_cast<FunctionDecl>(&Definition)),
        AST(Definition.getASTContext()) {
    Result.Broken = Definition.isInvalidDecl();
    walkDefinition(Definition, [this](const Stmt &S, const Stmt *Parent) {
      visit(S, Parent);
    });
    if (const auto *Destructor = dyn_cast<CXXDestructorDecl>(&Definition))
      destroyParts(*Destructor->getParent());
    if (const auto *Constructor = dyn_cast<CXXConstructorDecl>(&Definition))
      for (const CXXCtorInitializer *Part : Constructor->inits())
        if (Part->getAnyMember() && !Constructor->isCopyOrMoveConstructor())
          Result.FieldStores.emplace_back(Part->getAnyMember(),
                                          Part->getInit());
    markOutlinedLoops();
    llvm::DenseSet<const Stmt *> InExpressions = statementsIn(Compounds);
    for (const SourceLoop &Loop : Result.Loops)
      Result.Reordered |=
          Loop.Outlined || InExpressions.contains(Loop.Statement);
  }

  BodyInfo Result;

private:
  void visit(const Stmt &S, const Stmt *Parent) {
    if (const auto *E = dyn_cast<Expr>(&S))
      return visitExpression(*E, Parent);
    ++Result.Size;
    if (const auto *Do = dyn_cast<DoStmt>(&S)) {
      if (!isAlwaysFalse(*Do->getCond()))
        addLoop(S, Parent);
    } else if (isa<ForStmt, WhileStmt, CXXForRangeStmt>(S)) {
      addLoop(S, Parent);
    } else if (const auto *Label = dyn_cast<LabelStmt>(&S)) {
      Labels.insert(Label->getDecl());
    } else if (const auto *Goto = dyn_cast<GotoStmt>(&S)) {
      Result.Gotos.push_back(Goto);
      if (Labels.contains(Goto->getLabel()))
        addLoop(S, Parent);
    } else if (isa<IndirectGotoStmt>(S) ||
               (isa<GCCAsmStmt>(S) && cast<GCCAsmStmt>(S).isAsmGoto())) {
      Result.JumpsFreely = true;
      addLoop(S, Parent);
    } else if (const auto *Declaration = dyn_cast<DeclStmt>(&S)) {
      for (const Decl *D : Declaration->decls())
        declare(*D);
    } else if (isa<CapturedStmt>(S)) {
      Regions.push_back(&S);
    } else if (isa<CXXTryStmt, CoroutineBodyStmt, ObjCAtTryStmt, SEHTryStmt>(
                   S)) {
      Result.Reordered = true;
    }
  }

  void visitExpression(const Expr &E, const Stmt *Parent) {
    Result.Broken |= E.containsErrors();
    if (const auto *Cast = dyn_cast<ImplicitCastExpr>(&E)) {
      if (Cast->getCastKind() == CK_LValueToRValue)
        read(*Cast->getSubExpr());
      else if (Cast->getCastKind() == CK_NoOp ||
               Cast->getCastKind() == CK_BitCast)
        view(*Cast);
      return;
    }
    ++Result.Size;
    if (const auto *Constant = dyn_cast<ConstantExpr>(&E);
        Constant && Constant->hasAPValueResult())
      takeAddresses(Constant->getAPValueResult());
    if (E.isGLValue() && isa<BinaryOperator, UnaryOperator, FullExpr>(E))
      followStoredLValue(E, Parent);
    if (const auto *Name = dyn_cast<DeclRefExpr>(&E))
      mention(*Name->getDecl(), E, Parent);
    else if (const auto *Member = dyn_cast<MemberExpr>(&E))
      mention(*Member->getMemberDecl(), E, Parent);
    else if (isa<BinaryOperator, UnaryOperator>(E))
      visitOperator(E, Parent);
    else if (const FunctionDecl *Callee = calleeOf(E))
      visitCall(E, *Callee);
    else if (const auto *Lambda = dyn_cast<LambdaExpr>(&E))
      Result.Classes.push_back(Lambda->getLambdaClass());
    else if (isa<CXXBindTemporaryExpr>(E))
      destroy(E.getType());
    else if (const auto *Delete = dyn_cast<CXXDeleteExpr>(&E))
      destroy(Delete->getDestroyedType());
    else if (isa<CallExpr>(E))
      Result.CallsIndirectly = true;
    else if (isa<BlockExpr>(E))
      Regions.push_back(&E);
    else if (isa<StmtExpr>(E))
      Compounds.push_back(&E);
  }

  bool isAlwaysFalse(const Expr &Condition) const {
    bool Value = true;
    return !Condition.isValueDependent() &&
           Condition.EvaluateAsBooleanCondition(Value, AST) && !Value;
  }

  void addLoop(const Stmt &S, const Stmt *Parent) {
    if (Function && SeenLoops.insert(&S).second)
      Result.Loops.push_back({Function, &S, Parent});
  }

  static llvm::DenseSet<const Stmt *>
  statementsIn(ArrayRef<const Stmt *> Roots) {
    llvm::DenseSet<const Stmt *> Inside;
    for (const Stmt *Root : Roots)
      if (!Inside.contains(Root))
        walk(Root, [&](const Stmt &S, const Stmt *) { Inside.insert(&S); });
    return Inside;
  }

  void markOutlinedLoops() {
    llvm::DenseSet<const Stmt *> Inside = statementsIn(Regions);
    for (SourceLoop &Loop : Result.Loops)
      Loop.Outlined = Inside.contains(Loop.Statement);
  }

  void declare(const Decl &D) {
    Result.Broken |= D.isInvalidDecl();
    if (const auto *Class = dyn_cast<CXXRecordDecl>(&D))
      Result.Classes.push_back(Class);
    if (const auto *Var = dyn_cast<VarDecl>(&D))
      destroy(Var->getType());
    if (const auto *Cleanup = D.getAttr<CleanupAttr>())
      Result.Callees.insert(Cleanup->getFunctionDecl()->getCanonicalDecl());
  }

  void destroy(QualType Type) {
    if (Type.isNull())
      return;
    const CXXRecordDecl *Class =
        Type->getBaseElementTypeUnsafe()->getAsCXXRecordDecl();
    if (Class && Class->hasDefinition() && !Class->hasTrivialDestructor())
      if (const CXXDestructorDecl *Destructor = Class->getDestructor())
        Result.Callees.insert(Destructor->getCanonicalDecl());
  }

  void destroyParts(const CXXRecordDecl &Class) {
    for (const CXXBaseSpecifier &Base : Class.bases())
      destroy(Base.getType());
    for (const FieldDecl *Field : Class.fields())
      destroy(Field->getType());
  }

  void read(const Expr &Object) {
    const VarDecl *Var = enclosingVariable(&Object);
    if (Var && Var->hasGlobalStorage())
      --Result.Globals[Var->getCanonicalDecl()];
  }

  void view(const CastExpr &Cast) {
    const Expr *Object = Cast.getSubExpr()->IgnoreParenImpCasts();
    QualType Seen = Cast.getType();
    if (!Cast.isGLValue()) {
      const auto *Address = dyn_cast<UnaryOperator>(Object);
      if (Address && Address->getOpcode() == UO_AddrOf)
        Object = Address->getSubExpr();
      else if (!Object->getType()->isArrayType())
        return;
      Seen = Seen->getPointeeType();
    }
    const VarDecl *Var = enclosingVariable(Object);
    if (Var && Var->hasGlobalStorage() && !Seen.isNull() &&
        Seen.isConstQualified())
      ++Result.Views[Var->getCanonicalDecl()];
  }

  void mention(const ValueDecl &D, const Expr &Name, const Stmt *Parent) {
    Result.Broken |= D.isInvalidDecl();
    if (isa<FieldDecl>(D)) {
      Result.Fields.insert(cast<ValueDecl>(D.getCanonicalDecl()));
    } else if (const auto *Named = dyn_cast<FunctionDecl>(&D)) {
      if (&Name != CalledName)
        Result.AddressTaken.push_back(Named->getCanonicalDecl());
    } else if (const auto *Object = dyn_cast<TemplateParamObjectDecl>(&D)) {
      takeAddresses(Object->getValue());
    } else if (const auto *Var = dyn_cast<VarDecl>(&D)) {
      if (Var->hasGlobalStorage())
        Result.Globals[Var->getCanonicalDecl()] +=
            !isa_and_nonnull<UnaryExprOrTypeTraitExpr>(Parent);
      else
        expose(*Var, Parent && Parent == LentAddress
                         ? Use::Lent
                         : classifyUse(Name, Parent));
    }
  }

  /// A template argument can hold addresses that no expression names.
  void takeAddresses(const APValue &Value) {
    forEachAddress(Value, [&](const ValueDecl *Target) {
      if (const auto *Named = dyn_cast_or_null<FunctionDecl>(Target))
        Result.AddressTaken.push_back(Named->getCanonicalDecl());
      else if (const auto *Var = dyn_cast_or_null<VarDecl>(Target))
        ++Result.Globals[Var->getCanonicalDecl()];
    });
  }

  void expose(const VarDecl &Var, Use How) {
    if (How <= Use::Write)
      return;
    Use &Furthest = Result.Exposure.try_emplace(&Var, How).first->second;
    Furthest = std::max(Furthest, How);
  }

  void visitCall(const Expr &E, const FunctionDecl &Callee) {
    Result.Callees.insert(Callee.getCanonicalDecl());
    Result.JumpsFreely |= Callee.hasAttr<ReturnsTwiceAttr>();
    if (const auto *Call = dyn_cast<CallExpr>(&E))
      CalledName = Call->getCallee()->IgnoreParenImpCasts();
    const auto *Member =
        isa<CXXMemberCallExpr>(E) ? dyn_cast<MemberExpr>(CalledName) : nullptr;
    if (Member && !Member->hasQualifier() &&
        cast<CXXMethodDecl>(Callee).isVirtual())
      Result.Dispatched.emplace_back(
          Callee.getCanonicalDecl(),
          isa<CXXThisExpr>(Member->getBase()->IgnoreParenImpCasts()));
  }

  void visitOperator(const Expr &E, const Stmt *Parent) {
    if (const auto *Unary = dyn_cast<UnaryOperator>(&E);
        Unary && Unary->getOpcode() == UO_AddrOf &&
        isa_and_nonnull<CallExpr>(Parent))
      LentAddress = &E;
    const ValueDecl *Name = nameStoredThrough(E);
    const auto *Var = dyn_cast_or_null<VarDecl>(Name);
    if (Name && (!Var || Var->hasGlobalStorage()))
      Result.Stored.insert(Name);
    const Expr *Target = storeTarget(E);
    const auto *Member =
        dyn_cast_or_null<MemberExpr>(Target ? Target->IgnoreParens() : nullptr);
    const auto *Assignment = dyn_cast<BinaryOperator>(&E);
    if (const auto *Field =
            Member ? dyn_cast<FieldDecl>(Member->getMemberDecl()) : nullptr)
      Result.FieldStores.emplace_back(
          Field, Assignment && Assignment->getOpcode() == BO_Assign
                     ? Assignment->getRHS()
                     : nullptr);
  }

  /// In C++, `++i` and `(f(), i = 0)` name `i` again.
  void followStoredLValue(const Expr &E, const Stmt *Parent) {
    // Only an initializer has no parent.
    if ((Parent && (!isa<Expr, DeclStmt>(Parent) || resultOperand(*Parent))) ||
        classifyUse(E, Parent) == Use::Read)
      return;
    const Expr *Store = &E;
    while (const Expr *Inner = resultOperand(*Store))
      Store = Inner;
    const Expr *Target = storeTarget(*Store);
    if (const VarDecl *Var = Target ? namedVariable(Target) : nullptr)
      expose(*Var, Use::Escaped);
  }

  const FunctionDecl *Function;
  const ASTContext &AST;
  /// The name in the latest call, and the latest `&` that is an argument.
  const Expr *CalledName = nullptr;
  const Stmt *LentAddress = nullptr;
  llvm::SmallPtrSet<const LabelDecl *, 4> Labels;
  llvm::SmallPtrSet<const Stmt *, 8> SeenLoops;
  SmallVector<const Stmt *, 0> Regions, Compounds;
};

} // namespace

BodyInfo scanBody(const Decl &Definition) {
  return std::move(BodyScanner(Definition).Result);
}

} // namespace ant::frontend
