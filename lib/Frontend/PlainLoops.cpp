//===- PlainLoops.cpp - Loops that the AST settles ------------------------===//

#include "PlainLoops.h"

#include "clang/AST/ASTContext.h"
#include "clang/AST/Attr.h"
#include "clang/AST/ExprCXX.h"
#include "clang/AST/StmtCXX.h"
#include "clang/Basic/SourceManager.h"
#include "llvm/ADT/SmallPtrSet.h"

using namespace clang;
using llvm::APSInt;

namespace ant::frontend {

/// Holds any sum of two values of a built-in integer type.
static APSInt widen(const APSInt &Value) {
  return APSInt(Value.extend(192), /*isUnsigned=*/false);
}

static std::optional<APSInt> constantOf(const Expr &E, const ASTContext &AST) {
  Expr::EvalResult Result;
  if (!E.getType()->isIntegralOrEnumerationType() ||
      AST.getIntWidth(E.getType()) > 128 || !E.EvaluateAsInt(Result, AST))
    return std::nullopt;
  return widen(Result.Val.getInt());
}

static const VarDecl *localNamedBy(const Expr &E) {
  const auto *Name = dyn_cast<DeclRefExpr>(E.IgnoreParenImpCasts());
  if (!Name || Name->refersToEnclosingVariableOrCapture())
    return nullptr;
  const auto *Var = dyn_cast<VarDecl>(Name->getDecl());
  if (!Var || !Var->hasLocalStorage() || Var->hasAttr<BlocksAttr>() ||
      Var->getType()->isReferenceType() || Var->getType().isVolatileQualified())
    return nullptr;
  return Var;
}

/// Splits `a, b` or `a && b` into its operands.
static void addOperands(const Expr *E, BinaryOperatorKind Operator,
                        SmallVectorImpl<const Expr *> &Operands) {
  while (E) {
    E = E->IgnoreImplicit()->IgnoreParens();
    const auto *Binary = dyn_cast<BinaryOperator>(E);
    if (!Binary || Binary->getOpcode() != Operator)
      return Operands.push_back(E);
    addOperands(Binary->getRHS(), Operator, Operands);
    E = Binary->getLHS();
  }
}

static bool isFromSystem(QualType Type, const ASTContext &AST) {
  const CXXRecordDecl *Class = Type->getAsCXXRecordDecl();
  return Class && AST.getSourceManager().isInSystemHeader(Class->getLocation());
}

namespace {

/// The values of an integer type.
struct Interval {
  APSInt Min, Max;

  Interval(QualType Type, const ASTContext &AST) {
    unsigned Width = AST.getIntWidth(Type);
    bool Unsigned = Type->isUnsignedIntegerOrEnumerationType();
    Min = widen(APSInt::getMinValue(Width, Unsigned));
    Max = widen(APSInt::getMaxValue(Width, Unsigned));
  }
  bool contains(const Interval &Other) const {
    return Min <= Other.Min && Other.Max <= Max;
  }
};

/// `Counter Relation Bound`, where the loop goes on while it holds.
struct Test {
  /// The counter or a step of it, as converted for the comparison.
  const Expr *Side;
  BinaryOperatorKind Relation;
  /// Null for a test against zero that has no operator.
  const Expr *Bound;
};

/// All that a loop does to its counter.
struct Steps {
  unsigned Count = 0;
  /// The amount of the last one. All have its sign.
  APSInt Amount;
  /// None is computed in another type than the counter's.
  bool InOwnType = true;
};

class Classifier {
public:
  Classifier(const SourceLoop &Loop, Program &Unit)
      : Loop(Loop), Unit(Unit), AST(Unit.ast()),
        Function(Unit.summary(*Loop.Function)) {}

  PlainLoop run() {
    if (Loop.isJump() || Function.Broken || Function.JumpsFreely)
      return {};
    if (const auto *Range = dyn_cast<CXXForRangeStmt>(Loop.Statement))
      return {shapeOfRange(*Range)};
    if (!Loop.condition())
      return {};
    scan();
    if (EnteredSideways)
      return {};
    SmallVector<const Expr *, 4> Conjuncts;
    addOperands(Loop.condition(), BO_LAnd, Conjuncts);
    PlainLoop Best;
    for (const Expr *Conjunct : Conjuncts) {
      PlainLoop Found = classifyConjunct(*Conjunct);
      if (Found.Kind < Best.Kind)
        Best = Found;
    }
    return Best;
  }

private:
  Shape shapeOfRange(const CXXForRangeStmt &S) const {
    if (S.getRangeInit()->getType()->isArrayType())
      return Shape::Counted;
    auto TypeOf = [](const DeclStmt *Declaration) {
      return cast<VarDecl>(Declaration->getSingleDecl())->getType();
    };
    QualType Iterator = TypeOf(S.getBeginStmt());
    bool Known = Iterator->isPointerType() || isFromSystem(Iterator, AST);
    return Known && AST.hasSameType(Iterator, TypeOf(S.getEndStmt()))
               ? Shape::Range
               : Shape::Open;
  }

  /// Walks all of the loop that repeats.
  void scan() {
    const Stmt *Body = nullptr;
    const Expr *Increment = nullptr;
    const Stmt *ConditionVariable = nullptr;
    if (const auto *For = dyn_cast<ForStmt>(Loop.Statement)) {
      Body = For->getBody();
      Increment = For->getInc();
      ConditionVariable = For->getConditionVariableDeclStmt();
    } else if (const auto *While = dyn_cast<WhileStmt>(Loop.Statement)) {
      Body = While->getBody();
      ConditionVariable = While->getConditionVariableDeclStmt();
    } else {
      Body = cast<DoStmt>(Loop.Statement)->getBody();
    }
    for (const Stmt *Part : std::initializer_list<const Stmt *>{
             ConditionVariable, Loop.condition(), Increment, Body})
      walk(Part, [this](const Stmt &S, const Stmt *P) { note(S, P); });
    EnteredSideways |=
        !Labels.empty() && llvm::any_of(Function.Gotos, [&](const auto *Goto) {
          return Labels.contains(Goto->getLabel()) && !Gotos.contains(Goto);
        });

    addOperands(Increment, BO_Comma, Unskippable);
    if (MaySkip)
      return;
    if (const auto *Block = dyn_cast<CompoundStmt>(Body))
      for (const Stmt *Part : Block->body())
        addOperands(dyn_cast<Expr>(Part), BO_Comma, Unskippable);
    else
      addOperands(dyn_cast<Expr>(Body), BO_Comma, Unskippable);
  }

  void note(const Stmt &S, const Stmt *Parent) {
    if (const auto *Name = dyn_cast<DeclRefExpr>(&S)) {
      Use How = classifyUse(*Name, Parent);
      if (How != Use::Read && How != Use::Viewed)
        Changes[Name->getDecl()->getCanonicalDecl()].push_back(Parent);
    } else if (const ValueDecl *Target = nameStoredThrough(S)) {
      Stored.insert(Target);
    } else if (const FunctionDecl *Callee = calleeOf(S)) {
      Callees.push_back(Callee);
    } else if (const auto *Declaration = dyn_cast<DeclStmt>(&S)) {
      for (const Decl *D : Declaration->decls())
        Changes[D].push_back(&S);
    } else if (const auto *Label = dyn_cast<LabelStmt>(&S)) {
      Labels.insert(Label->getDecl());
      MaySkip = true;
    } else if (const auto *Goto = dyn_cast<GotoStmt>(&S)) {
      Gotos.insert(Goto);
    } else if (const auto *Switch = dyn_cast<SwitchStmt>(&S)) {
      for (const SwitchCase *Case = Switch->getSwitchCaseList(); Case;
           Case = Case->getNextSwitchCase())
        OwnCases.insert(Case);
    } else if (const auto *Case = dyn_cast<SwitchCase>(&S)) {
      EnteredSideways |= !OwnCases.contains(Case);
    } else if (isa<ContinueStmt>(S)) {
      MaySkip = true;
    }
  }

  PlainLoop classifyConjunct(const Expr &Conjunct) {
    if (isIteratorTest(Conjunct))
      return {Shape::Range};
    const auto *Compare = dyn_cast<BinaryOperator>(&Conjunct);
    if (!Compare || !Compare->isComparisonOp())
      return classifyTest({&Conjunct, BO_NE, nullptr});
    BinaryOperatorKind Relation = Compare->getOpcode();
    PlainLoop Left =
        classifyTest({Compare->getLHS(), Relation, Compare->getRHS()});
    if (Left.Kind != Shape::Open || Relation == BO_Cmp)
      return Left;
    return classifyTest({Compare->getRHS(),
                         BinaryOperator::reverseComparisonOp(Relation),
                         Compare->getLHS()});
  }

  /// `it != end`, for a library iterator whose only change is `++it`.
  bool isIteratorTest(const Expr &Conjunct) const {
    const Expr *Iterator = nullptr;
    if (const auto *Call = dyn_cast<CXXOperatorCallExpr>(&Conjunct);
        Call && Call->getOperator() == OO_ExclaimEqual)
      Iterator = Call->getArg(0);
    if (const auto *Rewritten = dyn_cast<CXXRewrittenBinaryOperator>(&Conjunct);
        Rewritten && Rewritten->getOperator() == BO_NE)
      Iterator = Rewritten->getLHS();
    const VarDecl *Var = Iterator ? localNamedBy(*Iterator) : nullptr;
    if (!Var || !isFromSystem(Var->getType(), AST))
      return false;
    auto Found = Changes.find(Var);
    if (Found == Changes.end() || Found->second.size() != 1)
      return false;
    const auto *Step = dyn_cast_or_null<CXXOperatorCallExpr>(Found->second[0]);
    return Step && Step->getOperator() == OO_PlusPlus &&
           llvm::is_contained(Unskippable, Step);
  }

  PlainLoop classifyTest(const Test &T) {
    const Expr *Name = T.Side->IgnoreParenImpCasts();
    const auto *StepInTest = dyn_cast<UnaryOperator>(Name);
    if (StepInTest && StepInTest->isIncrementDecrementOp())
      Name = StepInTest->getSubExpr();
    const VarDecl *Counter = localNamedBy(*Name);
    if (!Counter)
      return {};
    QualType Type = Counter->getType();
    bool Integer = Type->isIntegerType() && Type->isBuiltinType() &&
                   !Type->isBooleanType() && isOrdinary(T.Side->getType());
    Use Exposure = Function.Exposure.lookup(Counter);
    if (Exposure > Use::Viewed || !(Integer || isSteppablePointer(Type)))
      return {};
    std::optional<Steps> Moves = stepsOf(*Counter, StepInTest);
    if (!Moves)
      return {};
    bool Ends = mayNotOverflow(Type) ? Moves->InOwnType && passes(T, *Moves)
                                     : Integer && wrapsToExit(T, Type, *Moves);
    if (!Ends)
      return {};
    // A callee may cast the `const` away, so that is no proof.
    return {Exposure == Use::Viewed ? Shape::Range : Shape::Counted, Counter};
  }

  bool isOrdinary(QualType Type) const {
    return Type->isIntegralOrEnumerationType() && AST.getIntWidth(Type) <= 128;
  }

  bool isSteppablePointer(QualType Type) const {
    if (!Type->isPointerType())
      return false;
    QualType Element = Type->getPointeeType();
    return Element->isObjectType() && !Element->isIncompleteType() &&
           Element->isConstantSizeType() && AST.getTypeSize(Element) != 0;
  }

  bool mayNotOverflow(QualType Type) const {
    if (AST.getLangOpts().isSignedOverflowDefined())
      return false;
    return Type->isPointerType() ||
           (Type->isSignedIntegerType() && !AST.isPromotableIntegerType(Type));
  }

  std::optional<Steps> stepsOf(const VarDecl &Counter,
                               const Expr *StepInTest) const {
    auto Found = Changes.find(&Counter);
    if (Found == Changes.end())
      return std::nullopt;
    Steps All;
    bool Always = false;
    for (const Stmt *Change : Found->second) {
      std::optional<APSInt> Amount = amountOf(Change, Counter, All.InOwnType);
      if (!Amount || Amount->isZero() ||
          (All.Count && Amount->isNegative() != All.Amount.isNegative()))
        return std::nullopt;
      ++All.Count;
      All.Amount = *Amount;
      Always |= Change == StepInTest || llvm::is_contained(Unskippable, Change);
    }
    return Always ? std::optional(All) : std::nullopt;
  }

  /// The constant that \p Change adds to the counter.
  std::optional<APSInt> amountOf(const Stmt *Change, const VarDecl &Counter,
                                 bool &InOwnType) const {
    if (const auto *Unary = dyn_cast_or_null<UnaryOperator>(Change);
        Unary && Unary->isIncrementDecrementOp())
      return widen(APSInt::get(Unary->isIncrementOp() ? 1 : -1));
    const auto *Binary = dyn_cast_or_null<BinaryOperator>(Change);
    if (!Binary)
      return std::nullopt;
    QualType Computed;
    BinaryOperatorKind Operator = Binary->getOpcode();
    if (const auto *Compound = dyn_cast<CompoundAssignOperator>(Binary)) {
      Computed = Compound->getComputationResultType();
      Operator = BinaryOperator::getOpForCompoundAssignment(Operator);
    } else if (Operator == BO_Assign) {
      Binary =
          dyn_cast<BinaryOperator>(Binary->getRHS()->IgnoreParenImpCasts());
      if (!Binary || localNamedBy(*Binary->getLHS()) != &Counter)
        return std::nullopt;
      Computed = Binary->getType();
      Operator = Binary->getOpcode();
    } else {
      return std::nullopt;
    }
    std::optional<APSInt> Amount = constantOf(*Binary->getRHS(), AST);
    if (!Amount || (Operator != BO_Add && Operator != BO_Sub) ||
        Amount->getSignificantBits() > 32)
      return std::nullopt;
    InOwnType &= AST.hasSameUnqualifiedType(Computed, Counter.getType());
    return Operator == BO_Add ? *Amount : -*Amount;
  }

  static bool isTowardsBound(const Test &T, const Steps &Moves) {
    return Moves.Amount.isNegative()
               ? T.Relation == BO_GT || T.Relation == BO_GE
               : T.Relation == BO_LT || T.Relation == BO_LE;
  }

  /// For a counter that may not overflow: whether it passes the bound.
  bool passes(const Test &T, const Steps &Moves) {
    if (!isTowardsBound(T, Moves))
      return false;
    QualType Compared = T.Side->getType();
    if (Compared->isPointerType())
      return !T.Bound->isEvaluatable(AST) && leavesAlone(*T.Bound);
    Interval Own(T.Side->IgnoreParenImpCasts()->getType(), AST);
    std::optional<APSInt> Bound = constantOf(*T.Bound, AST);
    if (Bound && (*Bound <= Own.Min || *Bound >= Own.Max))
      return false;
    // An unsigned bound stays below its type's edge, whatever changes it.
    if (Compared->isUnsignedIntegerType())
      return T.Relation == BO_LT;
    return Bound || leavesAlone(*T.Bound);
  }

  /// For a counter that wraps: whether it meets a value that fails the test.
  bool wrapsToExit(const Test &T, QualType Type, const Steps &Moves) const {
    Interval Own(Type, AST);
    if (Moves.Count != 1 || !Interval(T.Side->getType(), AST).contains(Own))
      return false;
    bool Unit = Moves.Amount.abs().isOne();
    if (!T.Bound)
      return Unit;
    std::optional<APSInt> Bound = constantOf(*T.Bound, AST);
    if (Bound && T.Relation == BO_NE)
      return Unit && Own.Min <= *Bound && *Bound <= Own.Max;
    if (!isTowardsBound(T, Moves))
      return false;
    bool Strict = T.Relation == BO_LT || T.Relation == BO_GT;
    if (Bound) {
      APSInt Next = *Bound + Moves.Amount;
      if (Strict)
        Moves.Amount.isNegative() ? ++Next : --Next;
      return Own.Min <= Next && Next <= Own.Max;
    }
    QualType Written = T.Bound->IgnoreParenImpCasts()->getType();
    return Unit && Strict &&
           (Own.contains(Interval(T.Bound->getType(), AST)) ||
            (isOrdinary(Written) && Own.contains(Interval(Written, AST))));
  }

  /// Whether nothing that the loop visibly does changes the value of \p Bound.
  bool leavesAlone(const Expr &Bound) {
    llvm::SmallPtrSet<const Decl *, 8> Names;
    SmallVector<const FunctionDecl *, 2> Getters;
    bool Plain = true;
    walk(&Bound, [&](const Stmt &S, const Stmt *) {
      if (const auto *Name = dyn_cast<DeclRefExpr>(&S))
        Names.insert(Name->getDecl()->getCanonicalDecl());
      else if (const auto *Member = dyn_cast<MemberExpr>(&S))
        Names.insert(Member->getMemberDecl()->getCanonicalDecl());
      else if (const FunctionDecl *Callee = calleeOf(S))
        Getters.push_back(Callee);
      else if (isa<CallExpr, StmtExpr, AtomicExpr, VAArgExpr>(S))
        Plain = false;
      if (const auto *E = dyn_cast<Expr>(&S))
        Plain &= !E->getType().isVolatileQualified();
    });
    Plain &= forEachInlined(Getters, [&](const Summary &Getter) {
      Names.insert(Getter.Fields.begin(), Getter.Fields.end());
      for (const auto &Global : Getter.Globals)
        Names.insert(Global.first);
    });
    bool InMemory = false;
    for (const Decl *Name : Names) {
      const auto *Var = dyn_cast<VarDecl>(Name);
      bool Local = Var && Var->hasLocalStorage();
      InMemory |= !Local;
      Plain &= !Stored.contains(Name);
      if (Var && Var->getType().getNonReferenceType()->isScalarType())
        Plain &= !Changes.contains(Name) &&
                 Function.Exposure.lookup(Var) != Use::Escaped;
      else if (Var)
        Plain &= !isDeclaredInside(*Var);
    }
    if (Plain && InMemory)
      forEachInlined(Callees, [&](const Summary &Callee) {
        for (const ValueDecl *Target : Callee.Stored)
          Plain &= !Names.contains(Target);
      });
    return Plain;
  }

  bool isDeclaredInside(const VarDecl &Var) const {
    auto Found = Changes.find(&Var);
    return Found != Changes.end() &&
           isa_and_nonnull<DeclStmt>(Found->second.front());
  }

  /// Visits what the analysis would inline for \p Called, and says whether that
  /// leaves no call.
  bool forEachInlined(ArrayRef<const FunctionDecl *> Called,
                      llvm::function_ref<void(const Summary &)> Visit) {
    llvm::SmallSetVector<const FunctionDecl *, 8> All(Called.begin(),
                                                      Called.end());
    bool Complete = true;
    for (size_t I = 0; I != All.size(); ++I) {
      const FunctionDecl *Body = Unit.smallBody(*All[I]);
      Complete &= Body != nullptr;
      if (!Body)
        continue;
      const Summary &S = Unit.summary(*Body);
      Visit(S);
      All.insert(S.Callees.begin(), S.Callees.end());
    }
    return Complete;
  }

  const SourceLoop &Loop;
  Program &Unit;
  const ASTContext &AST;
  const Summary &Function;

  /// For each variable, the statements in the loop that may change it.
  llvm::SmallDenseMap<const Decl *, SmallVector<const Stmt *, 2>, 8> Changes;
  llvm::SmallPtrSet<const Decl *, 8> Stored;
  SmallVector<const FunctionDecl *, 8> Callees;
  /// Expressions that every iteration evaluates exactly once.
  SmallVector<const Expr *, 8> Unskippable;
  llvm::SmallPtrSet<const LabelDecl *, 2> Labels;
  llvm::SmallPtrSet<const GotoStmt *, 2> Gotos;
  llvm::SmallPtrSet<const SwitchCase *, 8> OwnCases;
  /// A statement of the body may be skipped or repeated.
  bool MaySkip = false;
  bool EnteredSideways = false;
};

} // namespace

PlainLoop classify(const SourceLoop &Loop, Program &Unit) {
  return Classifier(Loop, Unit).run();
}

/// `while (true)` and `while (!0)` are; `while (N > 0)` with a constant N that
/// is true may be a slip.
static bool isLiteralTruth(const Expr &Condition, const ASTContext &AST) {
  const Expr *Core = Condition.IgnoreParenCasts();
  const auto *Compare = dyn_cast<BinaryOperator>(Core);
  if (Compare && !isa<IntegerLiteral>(Compare->getLHS()->IgnoreParenCasts()))
    return false;
  bool Value = false;
  return !Condition.isValueDependent() &&
         Condition.EvaluateAsBooleanCondition(Value, AST) && Value;
}

bool isWrittenEndless(const SourceLoop &Loop) {
  if (Loop.isJump())
    return Loop.Parent == Loop.Function->getBody() ||
           isa_and_nonnull<LabelStmt>(Loop.Parent);
  if (!Loop.condition())
    return isa<ForStmt>(Loop.Statement);
  return isLiteralTruth(*Loop.condition(), Loop.Function->getASTContext());
}

} // namespace ant::frontend
