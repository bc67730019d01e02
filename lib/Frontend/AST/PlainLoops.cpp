//===- PlainLoops.cpp - Loops that the AST settles ------------------------===//

#include "AST/PlainLoops.h"

#include "AST/LoopEffects.h"
#include "ant/Analysis/Compat.h"

#include "clang/AST/ASTContext.h"
#include "clang/AST/Attr.h"
#include "clang/AST/DeclTemplate.h"
#include "clang/AST/ExprCXX.h"
#include "clang/AST/StmtCXX.h"
#include "clang/Basic/SourceManager.h"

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

static bool isFromSystem(QualType Type, const ASTContext &AST) {
  const CXXRecordDecl *Class = Type->getAsCXXRecordDecl();
  return Class && AST.getSourceManager().isInSystemHeader(Class->getLocation());
}

/// Whether it is a member by which a container of the library grows.
static bool addsElements(const CXXMethodDecl &Method) {
  if (!Method.getParent()->isInStdNamespace())
    return false;
  return Method.getOverloadedOperator() == OO_PlusEqual ||
         (Method.getIdentifier() &&
          llvm::any_of(
              ArrayRef<StringRef>{"push", "emplace", "insert", "append"},
              [&](StringRef Verb) {
                return Method.getName().starts_with(Verb);
              }));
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
  /// See CountedTest::Steps.
  SmallVector<std::pair<const Stmt *, int64_t>, 1> Always;
};

class Classifier {
public:
  Classifier(const SourceLoop &Loop, UnitIndex &Unit)
      : Loop(Loop), Unit(Unit), AST(Unit.ast()),
        Function(Unit.bodyInfo(*Loop.Function)), Effects(Loop, Unit) {}

  PlainLoop run() const {
    if (Effects.isEnteredSideways())
      return {};
    SmallVector<const Expr *, 4> Conjuncts;
    addOperands(Loop.condition(), BO_LAnd, Conjuncts);
    PlainLoop Best;
    for (const Expr *Conjunct : Conjuncts) {
      PlainLoop Found = classifyConjunct(*Conjunct);
      if (Found.Kind == Shape::Open && isScanTest(*Conjunct))
        Found.Kind = Shape::Range;
      if (Found.Kind == Shape::Open && isListTest(*Conjunct))
        Found.Kind = Shape::List;
      if (Found.Kind < Best.Kind)
        Best = Found;
    }
    return Best;
  }

private:
  PlainLoop classifyConjunct(const Expr &Conjunct) const {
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
    const auto *Step = dyn_cast_or_null<CXXOperatorCallExpr>(onlyChange(*Var));
    return Step && Step->getOperator() == OO_PlusPlus;
  }

  /// The one change of \p Var, if each iteration makes it.
  const Stmt *onlyChange(const VarDecl &Var) const {
    ArrayRef<const Stmt *> Changes = Effects.changesOf(Var);
    return Changes.size() == 1 && Effects.alwaysEvaluates(Changes.front())
               ? Changes.front()
               : nullptr;
  }

  /// A local variable that nothing can change but by its name.
  const VarDecl *counterNamedBy(const Expr &E) const {
    const Expr *Name = E.IgnoreParenImpCasts();
    if (const auto *Step = dyn_cast<UnaryOperator>(Name);
        Step && Step->isIncrementDecrementOp())
      Name = Step->getSubExpr();
    const VarDecl *Var = localNamedBy(*Name);
    return Var && Function.Exposure.lookup(Var) <= Use::Viewed ? Var : nullptr;
  }

  /// `*p` or `a[i] != 0` and their like, where `p` or `i` moves on for good.
  bool isScanTest(const Expr &Conjunct) const {
    bool Reads = false;
    bool Branches = false;
    walk(&Conjunct, [&](const Stmt &S, const Stmt *) {
      const auto *Binary = dyn_cast<BinaryOperator>(&S);
      Branches |= isa<AbstractConditionalOperator>(S) ||
                  (Binary && Binary->isLogicalOp());
      if (const auto *Unary = dyn_cast<UnaryOperator>(&S);
          Unary && Unary->getOpcode() == UO_Deref)
        Reads |= movesOn(*Unary->getSubExpr());
      if (const auto *Element = dyn_cast<ArraySubscriptExpr>(&S))
        Reads |= (movesOn(*Element->getBase()) &&
                  Effects.leavesAlone(*Element->getIdx())) ||
                 (movesOn(*Element->getIdx()) &&
                  Effects.leavesAlone(*Element->getBase()));
    });
    return Reads && !Branches;
  }

  bool movesOn(const Expr &E) const {
    const VarDecl *Var = counterNamedBy(E);
    if (!Var)
      return false;
    QualType Type = Var->getType();
    bool Endless = isSteppablePointer(Type) ||
                   (Type->isIntegerType() &&
                    (mayNotOverflow(Type) || AST.getIntWidth(Type) >= 64));
    return Endless && stepsOf(*Var);
  }

  /// `p` or `p != NULL`, where the only change is `p = p->next`.
  bool isListTest(const Expr &Conjunct) const {
    const Expr *Tested = &Conjunct;
    if (const auto *Compare = dyn_cast<BinaryOperator>(Tested);
        Compare && Compare->getOpcode() == BO_NE)
      Tested = Compare->getLHS();
    const VarDecl *Node = counterNamedBy(*Tested);
    const auto *Step =
        dyn_cast_or_null<BinaryOperator>(Node ? onlyChange(*Node) : nullptr);
    if (!Step || Step->getOpcode() != BO_Assign)
      return false;
    const auto *Link = dyn_cast<MemberExpr>(Step->getRHS()->IgnoreParenCasts());
    return Link && Link->isArrow() && localNamedBy(*Link->getBase()) == Node &&
           Effects.leavesAlone(*Link->getMemberDecl()) &&
           !mayBeOwnList(*Node, *Link->getMemberDecl());
  }

  /// Whether the list may have been made here, and a cycle with it: \p Node
  /// starts at nothing that was passed in, and the function or a callee sets
  /// such links.
  bool mayBeOwnList(const VarDecl &Node, const ValueDecl &Link) const {
    const Expr *Start =
        Node.hasInit() ? Node.getInit()->IgnoreParenCasts() : nullptr;
    const auto *Field = dyn_cast_or_null<MemberExpr>(Start);
    const auto *Name = dyn_cast_or_null<DeclRefExpr>(Start);
    if (isa<ParmVarDecl>(Node) || (Field && Field->isArrow()) ||
        (Name && isa<ParmVarDecl>(Name->getDecl())))
      return false;
    auto SetsLink = [&](const BodyInfo &Body) {
      return llvm::any_of(Body.FieldStores, [&](const auto &Store) {
        return Store.first == &Link && Store.second &&
               !isa<IntegerLiteral, CXXNullPtrLiteralExpr, GNUNullExpr>(
                   Store.second->IgnoreParenCasts());
      });
    };
    return SetsLink(Function) ||
           llvm::any_of(Function.Callees, [&](const FunctionDecl *Callee) {
             const FunctionDecl *Body = Unit.body(*Callee);
             return Body && SetsLink(Unit.bodyInfo(*Body));
           });
  }

  /// `i` for `i + k` or `i - k`, if that is exact and the loop leaves `k`
  /// alone.
  const Expr &withoutOffset(const Expr &Side) const {
    const auto *Sum = dyn_cast<BinaryOperator>(Side.IgnoreParens());
    bool Offset =
        Sum && Sum->isAdditiveOp() && mayNotOverflow(Sum->getType()) &&
        AST.hasSameUnqualifiedType(
            Sum->getType(), Sum->getLHS()->IgnoreParenImpCasts()->getType()) &&
        Effects.leavesAlone(*Sum->getRHS());
    return Offset ? *Sum->getLHS() : Side;
  }

  PlainLoop classifyTest(const Test &T) const {
    const VarDecl *Counter = counterNamedBy(withoutOffset(*T.Side));
    if (!Counter)
      return {};
    QualType Type = Counter->getType();
    bool Integer = Type->isIntegerType() && Type->isBuiltinType() &&
                   !Type->isBooleanType() && isOrdinary(T.Side->getType());
    if (!Integer && !isSteppablePointer(Type))
      return {};
    std::optional<Steps> Moves = stepsOf(*Counter);
    if (!Moves)
      return {};
    bool Ends = mayNotOverflow(Type) ? Moves->InOwnType && passes(T, *Moves)
                                     : Integer && wrapsToExit(T, Type, *Moves);
    if (!Ends)
      return {};
    // A callee may cast the `const` away, so that is no proof.
    bool Viewed = Function.Exposure.lookup(Counter) == Use::Viewed;
    return {
        Viewed ? std::max(Shape::Range, shapeUnder(T.Bound))
               : shapeUnder(T.Bound),
        Counter,
        {T.Side, T.Relation, T.Bound, Moves->Always, !mayNotOverflow(Type)}};
  }

  /// A loop is not counted if its bound asks an object for its size, and it
  /// calls a member of that object that may append to it.
  Shape shapeUnder(const Expr *Bound) const {
    auto ObjectOf = [](const Stmt &S) -> const ValueDecl * {
      const Expr *Object = nullptr;
      if (const auto *Call = dyn_cast<CXXOperatorCallExpr>(&S);
          Call && Call->getOperator() == OO_PlusEqual)
        Object = Call->getArg(0)->IgnoreParenImpCasts();
      if (const auto *Call = dyn_cast<CXXMemberCallExpr>(&S))
        Object = Call->getImplicitObjectArgument()->IgnoreParenImpCasts();
      if (const auto *Name = dyn_cast_or_null<DeclRefExpr>(Object))
        return Name->getDecl();
      const auto *Member = dyn_cast_or_null<MemberExpr>(Object);
      return Member ? Member->getMemberDecl() : nullptr;
    };
    const ValueDecl *Container =
        Bound ? ObjectOf(*Bound->IgnoreParenCasts()) : nullptr;
    Shape Result = Shape::Counted;
    if (Container)
      walk(Loop.Statement, [&](const Stmt &S, const Stmt *) {
        if (ObjectOf(S) == Container) {
          const auto *Method = dyn_cast_or_null<CXXMethodDecl>(
              cast<CallExpr>(S).getDirectCallee());
          if (!Method || !Method->isConst())
            Result = std::max(Result, Method && addsElements(*Method)
                                          ? Shape::Open
                                          : Shape::Range);
        }
      });
    return Result;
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
    if (Type->isPointerType())
      return !compat::wrapsPointers(AST.getLangOpts());
    return !AST.getLangOpts().isSignedOverflowDefined() &&
           Type->isSignedIntegerType() && !AST.isPromotableIntegerType(Type);
  }

  std::optional<Steps> stepsOf(const VarDecl &Counter) const {
    Steps All;
    for (const Stmt *Change : Effects.changesOf(Counter)) {
      std::optional<APSInt> Amount = amountOf(Change, Counter, All.InOwnType);
      if (!Amount || Amount->isZero() ||
          (All.Count && Amount->isNegative() != All.Amount.isNegative()))
        return std::nullopt;
      ++All.Count;
      All.Amount = *Amount;
      if (Effects.alwaysEvaluates(Change))
        All.Always.emplace_back(Change, Amount->getExtValue());
    }
    return All.Always.empty() ? std::nullopt : std::optional(All);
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
  bool passes(const Test &T, const Steps &Moves) const {
    if (!isTowardsBound(T, Moves))
      return false;
    QualType Compared = T.Side->getType();
    if (Compared->isPointerType())
      return !T.Bound->isEvaluatable(AST) && Effects.leavesAlone(*T.Bound);
    Interval Own(T.Side->IgnoreParenImpCasts()->getType(), AST);
    std::optional<APSInt> Bound = constantOf(*T.Bound, AST);
    if (Bound && (*Bound <= Own.Min || *Bound >= Own.Max))
      return false;
    // An unsigned bound stays below its type's edge, whatever changes it.
    if (Compared->isUnsignedIntegerType())
      return T.Relation == BO_LT;
    return Bound || Effects.leavesAlone(*T.Bound);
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

  const SourceLoop &Loop;
  UnitIndex &Unit;
  const ASTContext &AST;
  const BodyInfo &Function;
  LoopEffects Effects;
};

} // namespace

/// Whether it is a view of the library that only picks from, maps or reorders
/// elements in an array. That array cannot grow without leaving its iterators
/// invalid.
static bool isViewOfArray(QualType Type, const ASTContext &AST, bool IsInner) {
  Type = Type.getNonReferenceType();
  const auto *Class = dyn_cast_or_null<ClassTemplateSpecializationDecl>(
      Type->getAsCXXRecordDecl());
  if (!Class || !isFromSystem(Type, AST))
    return Type->isConstantArrayType();
  std::string Path =
      Class->getSpecializedTemplate()->getQualifiedNameAsString();
  StringRef Name = Class->getName();
  if (!StringRef(Path).starts_with("std::"))
    return false;
  if (llvm::is_contained({"span", "basic_string_view", "array",
                          "initializer_list", "valarray"},
                         Name))
    return true;
  if (llvm::is_contained({"vector", "basic_string", "deque"}, Name))
    return IsInner;
  const TemplateArgument &Base = Class->getTemplateArgs()[0];
  return llvm::is_contained({"ref_view", "owning_view", "filter_view",
                             "transform_view", "take_view", "take_while_view",
                             "drop_view", "drop_while_view", "elements_view",
                             "common_view", "reverse_view"},
                            Name) &&
         Base.getKind() == TemplateArgument::Type &&
         isViewOfArray(Base.getAsType(), AST, /*IsInner=*/true);
}

static Shape shapeOfRange(const CXXForRangeStmt &S, const ASTContext &AST) {
  if (S.getRangeInit()->getType()->isArrayType() ||
      isViewOfArray(S.getRangeInit()->getType(), AST, /*IsInner=*/false))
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

PlainLoop classify(const SourceLoop &Loop, UnitIndex &Unit) {
  const BodyInfo &Function = Unit.bodyInfo(*Loop.Function);
  if (Function.Broken || Function.JumpsFreely)
    return {};
  if (const auto *Range = dyn_cast<CXXForRangeStmt>(Loop.Statement))
    return {shapeOfRange(*Range, Unit.ast())};
  return Loop.condition() ? Classifier(Loop, Unit).run() : PlainLoop();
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

bool jumpsFromHead(const SourceLoop &Loop) {
  bool Jumps = false;
  auto Note = [&](const Stmt &S, const Stmt *) {
    Jumps |= isa<GotoStmt, IndirectGotoStmt, ContinueStmt>(S);
  };
  walk(Loop.condition(), Note);
  if (const auto *For = dyn_cast<ForStmt>(Loop.Statement)) {
    walk(For->getConditionVariableDeclStmt(), Note);
    walk(For->getInc(), Note);
  }
  return Jumps;
}

/// Whether it jumps to itself, or to a label that earlier code jumps to as
/// well.
static bool isOnErrorPath(const GotoStmt &Jump, const FunctionDecl &Function) {
  const LabelStmt *Label = Jump.getLabel()->getStmt();
  bool HasPassed = false, IsTarget = Label->getSubStmt() == &Jump;
  walk(Function.getBody(), [&](const Stmt &S, const Stmt *) {
    HasPassed |= &S == Label;
    const auto *Other = dyn_cast<GotoStmt>(&S);
    IsTarget |= Other && !HasPassed && Other->getLabel() == Jump.getLabel();
  });
  return IsTarget;
}

bool isWrittenEndless(const SourceLoop &Loop) {
  if (const auto *Jump = dyn_cast<GotoStmt>(Loop.Statement))
    return (Loop.Parent == Loop.Function->getBody() ||
            isa_and_nonnull<LabelStmt>(Loop.Parent)) &&
           !isOnErrorPath(*Jump, *Loop.Function);
  if (!Loop.condition())
    return isa<ForStmt>(Loop.Statement);
  return isLiteralTruth(*Loop.condition(), Loop.Function->getASTContext());
}

} // namespace ant::frontend
