//===- PlainBounds.cpp - The bounds of loops that the AST settles ---------===//
///
/// \file
/// A counter that moves from `low` towards `high` in steps of at least `c`
/// passes the test `(high - low + k - 1) / c + 1` times, where the constant `k`
/// comes from the relation and from the steps that precede the first test.
///
//===----------------------------------------------------------------------===//

#include "AST/PlainBounds.h"

#include "AST/LoopEffects.h"

#include "ant/Analysis/Bounds.h"

#include "clang/AST/ASTContext.h"
#include "clang/AST/Attr.h"
#include "clang/AST/DeclTemplate.h"
#include "clang/AST/ExprCXX.h"
#include "clang/AST/StmtCXX.h"
#include "llvm/ADT/StringExtras.h"

using namespace clang;
using llvm::APInt;

namespace ant::frontend {

static constexpr unsigned Width = 192;

static APInt wide(int64_t Value) {
  return {Width, static_cast<uint64_t>(Value), true};
}
static APInt wide(const llvm::APSInt &Value) { return Value.extend(Width); }
static std::string decimal(const APInt &Value) {
  return llvm::toString(Value, 10, /*Signed=*/true);
}

static std::string printed(const Expr &E, const ASTContext &AST) {
  PrintingPolicy Policy = AST.getPrintingPolicy();
  Policy.SuppressImplicitBase = true;
  std::string Text;
  llvm::raw_string_ostream OS(Text);
  E.printPretty(OS, nullptr, Policy);
  return Text;
}

static bool mentions(const Stmt *Code, const VarDecl &Var) {
  bool Found = false;
  walk(Code, [&](const Stmt &S, const Stmt *) {
    const auto *Name = dyn_cast<DeclRefExpr>(&S);
    const auto *Declaration = dyn_cast<DeclStmt>(&S);
    Found |= (Name && Name->getDecl() == &Var) ||
             (Declaration && llvm::is_contained(Declaration->decls(), &Var));
  });
  return Found;
}

/// What \p Code gives \p Var, if that is all that it does with it.
static const Expr *valueSetBy(const Stmt &Code, const VarDecl &Var) {
  SmallVector<const Expr *, 4> Parts;
  const Expr *Value = nullptr;
  if (const auto *Declaration = dyn_cast<DeclStmt>(&Code)) {
    for (const Decl *Next : Declaration->decls())
      if (const auto *Other = dyn_cast<VarDecl>(Next))
        Other == &Var ? void(Value = Var.getInit())
                      : Parts.push_back(Other->getInit());
  } else {
    addOperands(dyn_cast<Expr>(&Code), BO_Comma, Parts);
    for (const Expr *&Part : Parts) {
      const auto *Set = dyn_cast<BinaryOperator>(Part);
      const auto *Name =
          Set && Set->getOpcode() == BO_Assign
              ? dyn_cast<DeclRefExpr>(Set->getLHS()->IgnoreParens())
              : nullptr;
      if (!Value && Name && Name->getDecl() == &Var)
        Part = Value = Set->getRHS();
    }
  }
  Parts.push_back(Value);
  return llvm::any_of(Parts, [&](const Expr *E) { return mentions(E, Var); })
             ? nullptr
             : Value;
}

namespace {

/// One end of the counter's way.
struct End {
  /// Empty for a constant, and for what has no lasting name.
  std::string Text;
  APInt Least, Greatest;

  bool isConstant() const { return Least == Greatest; }
};

class Counting {
public:
  Counting(const SourceLoop &Loop, const PlainLoop &Plain, UnitIndex &Unit)
      : Loop(Loop), Counter(*Plain.Counter), Test(Plain.Test), AST(Unit.ast()),
        Function(Unit.bodyInfo(*Loop.Function)), Effects(Loop, Unit) {}

  void addBound(LoopResult &Result) const;
  /// Null if it is not known.
  const Expr *start() const;

private:
  std::optional<APInt> constantOf(const Expr *E) const;
  End rangeOf(QualType Type) const;
  std::string textOf(const Expr &E) const;
  bool isLasting(const Expr &Limit) const;
  End first() const;
  End limit() const;
  std::optional<APInt> lead() const;

  const SourceLoop &Loop;
  const VarDecl &Counter;
  const CountedTest &Test;
  const ASTContext &AST;
  const BodyInfo &Function;
  LoopEffects Effects;
};

} // namespace

std::optional<APInt> Counting::constantOf(const Expr *E) const {
  Expr::EvalResult Result;
  if (!E || !E->getType()->isIntegralOrEnumerationType() ||
      AST.getIntWidth(E->getType()) > 128 || !E->EvaluateAsInt(Result, AST))
    return std::nullopt;
  return wide(Result.Val.getInt());
}

End Counting::rangeOf(QualType Type) const {
  bool IsNumber = Type->isIntegralOrEnumerationType();
  unsigned Bits = IsNumber ? std::min(AST.getIntWidth(Type), 128U) : 128;
  bool Unsigned = IsNumber && Type->isUnsignedIntegerOrEnumerationType();
  return {"", wide(llvm::APSInt::getMinValue(Bits, Unsigned)),
          wide(llvm::APSInt::getMaxValue(Bits, Unsigned))};
}

/// As an operand of `+` or `-`, on either side.
std::string Counting::textOf(const Expr &E) const {
  const Expr &Core = *E.IgnoreParenImpCasts();
  std::string Text = printed(Core, AST);
  const auto *Binary = dyn_cast<BinaryOperator>(&Core);
  return (Binary ? !Binary->isMultiplicativeOp()
                 : isa<AbstractConditionalOperator>(Core))
             ? "(" + Text + ")"
             : Text;
}

const Expr *Counting::start() const {
  const auto *For = dyn_cast<ForStmt>(Loop.Statement);
  if (For && mentions(For->getInit(), Counter))
    return valueSetBy(*For->getInit(), Counter);
  const auto *Block = dyn_cast_or_null<CompoundStmt>(Loop.Parent);
  if (!Block)
    return nullptr;
  constexpr size_t MostStatements = 8;
  ArrayRef<Stmt *> Before(Block->body_begin(),
                          llvm::find(Block->body(), Loop.Statement));
  for (const Stmt *Earlier : llvm::reverse(Before.take_back(MostStatements))) {
    bool IsTarget = false;
    walk(Earlier, [&](const Stmt &S, const Stmt *) {
      IsTarget |= isa<LabelStmt, SwitchCase>(S);
    });
    if (IsTarget)
      break;
    if (mentions(Earlier, Counter)) {
      const Expr *Value = valueSetBy(*Earlier, Counter);
      return constantOf(Value) ? Value : nullptr;
    }
  }
  return nullptr;
}

End Counting::first() const {
  const Expr *Start = start();
  if (std::optional<APInt> Known = constantOf(Start))
    return {"", *Known, *Known};
  End Found = rangeOf(Counter.getType());
  Found.Text = Counter.getNameAsString();
  // Nothing else in the first clause may change what it has read.
  const auto *For = dyn_cast<ForStmt>(Loop.Statement);
  const Stmt *Init = For ? For->getInit() : nullptr;
  const auto *Set = dyn_cast_or_null<BinaryOperator>(Init);
  const auto *Declaration = dyn_cast_or_null<DeclStmt>(Init);
  if (Start && !Start->HasSideEffects(AST) &&
      (Set ? Set->getRHS() == Start
           : Declaration && Declaration->isSingleDecl()) &&
      AST.hasSameUnqualifiedType(Start->IgnoreParenImpCasts()->getType(),
                                 Counter.getType()) &&
      !isa<InitListExpr>(Start->IgnoreParenImpCasts()))
    Found.Text = textOf(*Start);
  return Found;
}

/// Whether it is the same at each test. A loop ends even if a callee or a store
/// through a pointer moves its limit, but not within that limit's first value.
bool Counting::isLasting(const Expr &Limit) const {
  auto IsOwn = [&](const Expr &E) {
    const auto *Name = dyn_cast<DeclRefExpr>(E.IgnoreParens());
    const auto *Var = Name ? dyn_cast<VarDecl>(Name->getDecl()) : nullptr;
    return Var && Var->hasLocalStorage() && !Var->hasAttr<BlocksAttr>() &&
           !Name->refersToEnclosingVariableOrCapture() &&
           Var->getType()->isScalarType() && !Function.Exposure.count(Var);
  };
  bool ReadsMemory = false, WritesMemory = false;
  walk(&Limit, [&](const Stmt &S, const Stmt *) {
    const auto *Read = dyn_cast<ImplicitCastExpr>(&S);
    ReadsMemory |=
        isa<CallExpr>(S) || (Read && Read->getCastKind() == CK_LValueToRValue &&
                             !IsOwn(*Read->getSubExpr()) && !constantOf(Read));
  });
  if (Limit.HasSideEffects(AST) || !Effects.leavesAlone(Limit))
    return false;
  if (ReadsMemory)
    walk(Loop.Statement, [&](const Stmt &S, const Stmt *) {
      const auto *Binary = dyn_cast<BinaryOperator>(&S);
      const auto *Unary = dyn_cast<UnaryOperator>(&S);
      const auto *Declaration = dyn_cast<DeclStmt>(&S);
      WritesMemory |=
          isa<CallExpr, CXXConstructExpr, CXXNewExpr, CXXDeleteExpr, AsmStmt,
              AtomicExpr, VAArgExpr, CXXBindTemporaryExpr, CXXDefaultArgExpr,
              CXXDefaultInitExpr, CoroutineSuspendExpr, PseudoObjectExpr>(S) ||
          (Binary && Binary->isAssignmentOp() && !IsOwn(*Binary->getLHS())) ||
          (Unary && Unary->isIncrementDecrementOp() &&
           !IsOwn(*Unary->getSubExpr())) ||
          (isa<Expr>(S) && cast<Expr>(S).getType()->isAtomicType()) ||
          (Declaration && llvm::any_of(Declaration->decls(), [&](Decl *D) {
             return D->hasAttr<CleanupAttr>() ||
                    (isa<VarDecl>(D) &&
                     cast<VarDecl>(D)->needsDestruction(AST));
           }));
    });
  return !WritesMemory;
}

End Counting::limit() const {
  if (std::optional<APInt> Known =
          Test.Limit ? constantOf(Test.Limit) : wide(0))
    return {"", *Known, *Known};
  End Compared = rangeOf(Test.Limit->getType());
  QualType Type = Test.Limit->IgnoreParenImpCasts()->getType();
  End Written = rangeOf(Type);
  bool IsKept = Compared.Least.sle(Written.Least) &&
                Written.Greatest.sle(Compared.Greatest) &&
                !Type->isRecordType();
  End Found = IsKept ? Written : Compared;
  if (!isLasting(*Test.Limit) || Type->isRecordType())
    return Found;
  if (Counter.getType()->isPointerType() &&
      (!Type->isPointerType() ||
       !AST.hasSameUnqualifiedType(Type->getPointeeType(),
                                   Counter.getType()->getPointeeType())))
    return Found;
  Found.Text = textOf(*Test.Limit);
  if (!IsKept)
    Found.Text = "(" + Test.Limit->getType().getAsString() + ")" +
                 (StringRef(Found.Text).contains(' ') ? "(" + Found.Text + ")"
                                                      : Found.Text);
  return Found;
}

/// What the first test adds to the counter's first value, or less. Nothing if
/// that is not known.
std::optional<APInt> Counting::lead() const {
  APInt Sum = wide(0);
  const Expr *Side = Test.Side->IgnoreParenImpCasts();
  if (const auto *Offset = dyn_cast<BinaryOperator>(Side)) {
    std::optional<APInt> Amount = constantOf(Offset->getRHS());
    if (!Amount)
      return Amount;
    Sum = Offset->getOpcode() == BO_Add ? *Amount : -*Amount;
    Side = Offset->getLHS()->IgnoreParenImpCasts();
  }
  for (auto [Step, Amount] : Test.Steps) {
    bool IsInTest = false;
    walk(Loop.condition(), [&, Step = Step](const Stmt &S, const Stmt *) {
      IsInTest |= &S == Step;
    });
    if (IsInTest && Step != Side && Test.Wraps)
      return std::nullopt;
    if (Step == Side ? cast<UnaryOperator>(Side)->isPrefix()
                     : !IsInTest && isa<DoStmt>(Loop.Statement))
      Sum += wide(Amount);
  }
  return Sum;
}

static std::string plus(const std::string &Text, const APInt &Number) {
  return Number.isZero()       ? Text
         : Number.isNegative() ? Text + " - " + decimal(-Number)
                               : Text + " + " + decimal(Number);
}

static std::string ungrouped(StringRef Text) {
  int Depth = 0;
  for (char Next : Text.drop_back()) {
    Depth += (Next == '(') - (Next == ')');
    if (Depth == 0)
      return Text.str();
  }
  return (Text.size() > 2 ? Text.drop_front().drop_back() : Text).str();
}

/// `High - Low + Gap`, in which a constant end is part of the number.
static std::string distanceText(const End &High, const End &Low, APInt Gap) {
  if (High.isConstant())
    return decimal(Gap + High.Least) + " - " + Low.Text;
  if (!Low.isConstant())
    return plus(High.Text + " - " + Low.Text, Gap);
  Gap -= Low.Least;
  return Gap.isZero() ? ungrouped(High.Text) : plus(High.Text, Gap);
}

/// When that is positive. Empty if it takes arithmetic, which might wrap.
static std::string testText(const End &High, const End &Low, const APInt &Gap,
                            bool Wraps) {
  if (High.isConstant())
    return Low.Text + " < " + decimal(Gap + High.Least);
  if (Low.isConstant())
    return High.Text + ((Low.Least - Gap).isAllOnes()
                            ? " >= 0"
                            : " > " + decimal(Low.Least - Gap));
  if (Gap.ule(1))
    return High.Text + (Gap.isZero() ? " > " : " >= ") + Low.Text;
  return High.Least.isNegative() && Low.Least.isNegative() && !Wraps
             ? plus(High.Text + " - " + Low.Text, Gap) + " > 0"
             : "";
}

void Counting::addBound(LoopResult &Result) const {
  APInt Step = wide(0);
  for (int64_t Amount : llvm::make_second_range(Test.Steps))
    Step += wide(Amount);
  bool Rises = !Step.isNegative();
  APInt Extra = wide(isa<DoStmt>(Loop.Statement));
  End From = first(), To = limit(), Type = rangeOf(Counter.getType());
  APInt Values = Type.Greatest - Type.Least + 1;
  std::optional<APInt> Lead = lead();
  bool MayMiss = Test.Relation == BO_NE;
  if (Test.Wraps && Lead && MayMiss && From.isConstant()) {
    APInt Gap = (To.Least - From.Least - *Lead) * Step;
    std::string Count = decimal((Gap & (Values - 1)) + Extra);
    return ant::addBound(Result, Count, Count);
  }
  // It may wrap before its first test, or on its way to `!=`.
  if (Test.Wraps &&
      (!Lead || (From.Least + *Lead).slt(Type.Least) ||
       (From.Greatest + *Lead).sgt(Type.Greatest) ||
       (MayMiss && To.Least != (Rises ? Type.Greatest : Type.Least))))
    return ant::addBound(Result, "", decimal(Values - 1 + Extra));
  if (!Lead)
    return;

  const End &High = Rises ? To : From, &Low = Rises ? From : To;
  Step = Step.abs();
  APInt Gap = (Rises ? -*Lead : *Lead) +
              (Test.Relation == BO_LE || Test.Relation == BO_GE);
  APInt Longest = High.Greatest - Low.Least + Gap;
  APInt Most =
      Extra +
      (Longest.isStrictlyPositive() ? (Longest - 1).udiv(Step) + 1 : wide(0));
  std::string Number = Most.isIntN(65) ? decimal(Most) : "", Text;
  auto HasText = [&](const End &Part) {
    bool WouldWrap =
        (Part.Least.isZero() || AST.getLangOpts().isSignedOverflowDefined()) &&
        !Part.Greatest.isIntN(30) && (Longest + Extra).sgt(Part.Greatest);
    return Part.isConstant() ? Part.Least.isSignedIntN(63)
                             : !Part.Text.empty() && !WouldWrap;
  };
  if ((High.isConstant() && Low.isConstant()) ||
      !Longest.isStrictlyPositive()) {
    Text = Number;
  } else if (HasText(High) && HasText(Low)) {
    Text = distanceText(High, Low, Step.isOne() ? Gap + Extra : Gap - 1);
    if (!Step.isOne())
      Text = plus((StringRef(Text).contains(' ') ? "(" + Text + ")" : Text) +
                      " / " + decimal(Step),
                  Extra + 1);
    if ((High.Least - Low.Greatest + Gap).slt(Step.isOne() ? 0 : 1)) {
      std::string Condition = testText(High, Low, Gap, Test.Wraps);
      Text = Condition.empty()
                 ? ""
                 : Condition + " ? " + Text + " : " + decimal(Extra);
    }
  }
  ant::addBound(Result, Text, Number);
}

/// A container whose elements lie in one piece cannot grow or shrink without
/// leaving the loop's iterators invalid.
void addRangeBound(const SourceLoop &Loop, const ASTContext &AST,
                   LoopResult &Result) {
  const auto *For = dyn_cast<CXXForRangeStmt>(Loop.Statement);
  if (!For || Result.Outcome != Verdict::Terminates || !Result.Assumes.empty())
    return;
  const Expr &Range = *For->getRangeInit()->IgnoreParenImpCasts();
  auto AddNumber = [&](const APInt &Count) {
    std::string Text = llvm::toString(Count, 10, /*Signed=*/false);
    addBound(Result, Text, Text);
  };
  if (const ConstantArrayType *Array =
          AST.getAsConstantArrayType(Range.getType()))
    return AddNumber(Array->getSize());
  const auto *Class = dyn_cast_or_null<ClassTemplateSpecializationDecl>(
      Range.getType()->getAsCXXRecordDecl());
  if (!Class || !Class->isInStdNamespace())
    return;
  ArrayRef<TemplateArgument> Arguments = Class->getTemplateArgs().asArray();
  if (Class->getName() == "array" &&
      Arguments.back().getKind() == TemplateArgument::Integral)
    return AddNumber(Arguments.back().getAsIntegral());
  if (isa<DeclRefExpr, MemberExpr>(Range) && !Range.HasSideEffects(AST) &&
      llvm::is_contained({"vector", "basic_string", "basic_string_view", "span",
                          "initializer_list", "valarray"},
                         Class->getName()))
    addBound(Result, printed(Range, AST) + ".size()", "");
}

void addPlainBound(const SourceLoop &Loop, const PlainLoop &Plain,
                   UnitIndex &Unit, LoopResult &Result) {
  if (Plain.Counter)
    Counting(Loop, Plain, Unit).addBound(Result);
  else
    addRangeBound(Loop, Unit.ast(), Result);
}

bool mayHaveBetterBound(const SourceLoop &Loop, const PlainLoop &Plain,
                        UnitIndex &Unit) {
  if (!Plain.Counter)
    return false;
  const Expr *Start = Counting(Loop, Plain, Unit).start();
  bool May = !Start && !isa<ParmVarDecl>(Plain.Counter);
  for (const Expr *Part : {Start, Plain.Test.Limit})
    walk(Part, [&](const Stmt &S, const Stmt *) {
      const auto *Name = dyn_cast<DeclRefExpr>(&S);
      const auto *Var = Name ? dyn_cast<VarDecl>(Name->getDecl()) : nullptr;
      May |= Var && Var->getType()->isIntegerType() && Var->hasLocalStorage() &&
             !isa<ParmVarDecl>(Var);
    });
  return May || !Loop.Function->isExternallyVisible();
}

} // namespace ant::frontend
