//===- BoundText.cpp - A measure as a C expression ------------------------===//

#include "Bounds/BoundText.h"

#include "Explain/CSyntax.h"
#include "Explain/SourceValues.h"
#include "IR/Recursion.h"

#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Operator.h"

using namespace llvm;

namespace ant {

namespace {
class BoundWriter {
public:
  BoundWriter(SourceNames &Names, const Loop &L, SolverContext &Solvers)
      : Names(Names), Model(Names.Model), L(L),
        S(Solvers, 20'000, Solver::Method::SearchOnly),
        SignsWrap(none_of(instructions(Model.F), [](const Instruction &I) {
          return isa<OverflowingBinaryOperator>(I) && I.hasNoSignedWrap();
        })) {
    Names.standAt(L);
  }
  std::optional<std::string> write(Measure M, Term Context);

private:
  bool isCurrent(Term Leaf);
  size_t costOf(Term Value);
  std::optional<Named> nameOfPointer(Term Pointer);
  Term withoutPointers(Term Value);
  Term inNames(Term Value);
  bool mayOverflow(Term Value, Term Known);
  std::optional<std::string> asChoice(Term Value, Term Known);
  std::optional<std::string> text(Term Value, Term Known);

  SourceNames &Names;
  FunctionModel &Model;
  const Loop &L;
  Solver S;
  /// As under `-fwrapv`, where a text that overflows has a value, and a wrong
  /// one.
  bool SignsWrap;
  /// The stand-ins that were made here.
  TermSet Own;
};
} // namespace

bool BoundWriter::isCurrent(Term Leaf) {
  if (Own.count(Leaf))
    return true;
  // A recursion is entered where its function is.
  if (isStandIn(Model.F))
    return Model.isPassed(Leaf) && Names.lookUp(Leaf);
  return Names.holdsAt(Leaf, L);
}

size_t BoundWriter::costOf(Term Value) {
  constexpr size_t Nameless = 1000;
  return sizeOf({Value}) +
         Nameless * count_if(leavesOf({Value}),
                             [&](Term Leaf) { return !isCurrent(Leaf); });
}

std::optional<Named> BoundWriter::nameOfPointer(Term Pointer) {
  std::optional<Named> Name;
  if ((Pointer.isSymbol() || Pointer.op() == Op::Apply) && isCurrent(Pointer))
    Name = Names.name(Pointer);
  for (const auto &[Local, Held] : Names.locals())
    if (!Name && Held->getType()->isPointerTy() &&
        Model.knownTerm(Held) == Pointer)
      Name = Local;
  return Name && Name->Compiles &&
                 hasTag(canonical(Name->Type), {dwarf::DW_TAG_pointer_type})
             ? Name
             : std::nullopt;
}

/// Brings in `(end - begin)`, which counts elements.
Term BoundWriter::withoutPointers(Term Value) {
  std::vector<std::pair<Term, Integer>> Pointers = LinearForm(Value).Summands;
  erase_if(Pointers,
           [&](auto &Part) { return !Names.symbol(Part.first).IsPointer; });
  if (Pointers.size() != 2 || abs(Pointers[0].second) != 1 ||
      Pointers[0].second != -Pointers[1].second)
    return Value;
  Term End = Pointers[Pointers[0].second < 0].first;
  Term Begin = Pointers[Pointers[0].second > 0].first;
  std::optional<Named> High = nameOfPointer(End), Low = nameOfPointer(Begin);
  if (!High || !Low ||
      canonical(baseOf(canonical(High->Type))) !=
          canonical(baseOf(canonical(Low->Type))))
    return Value;
  Named Distance("(" + High->Text + " - " + Low->Text + ")");
  Distance.IsArithmetic = true;
  Term Made =
      Names.standIn(Distance, Names.symbol(End).Bits, true, {End, Begin});
  Own.insert(Made);
  return Value - End + Begin + pointeeSize(High->Type) * Made;
}

/// Puts local variables in the place of what they hold, where that helps.
Term BoundWriter::inNames(Term Value) {
  Value = withoutPointers(Value);
  for (const auto &[Name, Held] : Names.locals()) {
    if (!Held->getType()->isIntegerTy() || !isInteger(Name.Type) ||
        bytesIn(Name.Type) * 8 != Held->getType()->getIntegerBitWidth() ||
        Model.knownTerm(Held).isNull() || Model.knownTerm(Held).isConstant() ||
        costOf(Value) <= 3)
      continue;
    bool Signed = isSignedType(Name.Type).value_or(true);
    Term Holds = Model.view(Held, Signed);
    if (Holds.isConstant() || leavesOf({Holds}).empty())
      continue;
    Term Made = Names.standIn(Name, Held->getType()->getIntegerBitWidth(),
                              Signed, leavesOf({Holds}), Holds.range());
    Own.insert(Made);
    Term Best = Value;
    for (const auto &[Atom, Factor] : LinearForm(Holds).Summands) {
      Rewriter Solved(
          [](Term Part) { return Part.op() == Op::Apply ? Part : Term(); });
      Solved.set(Atom, Atom + Factor * (Made - Holds));
      if (abs(Factor) == 1 && costOf(Solved(Value)) < costOf(Best))
        Best = Solved(Value);
    }
    Value = Best;
  }
  return Value;
}

/// Whether signed arithmetic in its text may leave the type of its operands.
bool BoundWriter::mayOverflow(Term Value, Term Known) {
  bool May = false;
  visit({Value}, [&](Term Part) {
    // `a < b` needs no arithmetic.
    if (Part.isComparison() && (Part.value() == 0 || Part.value() == -1))
      if (LinearForm Sides(Part.operand(0)); Sides.Summands.size() == 2 &&
                                             Sides.Summands[0].second == 1 &&
                                             Sides.Summands[1].second == -1) {
        for (const auto &Side : Sides.Summands)
          May |= mayOverflow(Side.first, Known);
        return false;
      }
    if (Part.op() != Op::Sum && Part.op() != Op::Mul)
      return Part.op() != Op::Apply;
    CType Type;
    for (Term Leaf : leavesOf({Part}))
      Type = Type.with({Names.symbol(Leaf).Bits, Names.symbol(Leaf).Signed});
    May |= Type.Signed && !S.proves(Known, within(Part, Type.range()));
    return !May;
  });
  return May;
}

/// `n == 0 ? 4294967296 : n`, where the model has a sum with a choice in it.
std::optional<std::string> BoundWriter::asChoice(Term Value, Term Known) {
  std::vector<std::pair<Term, Integer>> Choices = LinearForm(Value).Summands;
  erase_if(Choices, [](auto &Part) { return Part.first.op() != Op::Ite; });
  if (Choices.size() != 1 || Value.depth() > 5)
    return std::nullopt;
  auto [Choice, Factor] = Choices.front();
  Term Test = Choice.operand(0), Rest = Value - Factor * Choice;
  Rewriter Settled;
  if (Test.op() == Op::Eq && Test.operand(0).isSymbol())
    Settled.set(Test.operand(0), Model.Terms.constant(Test.value()));
  std::optional<std::string> Parts[] = {
      text(Test, Known),
      text(Settled(Rest + Factor * Choice.operand(1)), Known && Test),
      text(Rest + Factor * Choice.operand(2), Known && !Test)};
  if (!Parts[0] || !Parts[1] || !Parts[2])
    return std::nullopt;
  return *Parts[0] + " ? " + *Parts[1] + " : " + *Parts[2];
}

std::optional<std::string> BoundWriter::text(Term Value, Term Known) {
  if (std::optional<std::string> Choice =
          Value.isFormula() ? std::nullopt : asChoice(Value, Known))
    return Choice;
  std::optional<std::string> Text = toExactC(
      Names, Value, [&](Term Wanted) { return S.proves(Known, Wanted); });
  if (Text && SignsWrap && !StringRef(*Text).contains("(long long)") &&
      mayOverflow(Value, Known))
    return std::nullopt;
  if (std::optional<Named> Name =
          Text && Value.isSymbol() ? Names.name(Value) : std::nullopt;
      Name && Name->IsArithmetic && *Text == Name->Text)
    return Text->substr(1, Text->size() - 2);
  return Text;
}

static std::string grouped(const std::string &Text) {
  return StringRef(Text).contains(' ') ? "(" + Text + ")" : Text;
}

static std::string plus(const std::string &Text, unsigned Number) {
  return Number == 0 ? Text : Text + " + " + std::to_string(Number);
}

/// Such as `__builtin_clzll(x)`.
static std::string builtin(const char *Name, bool IsWide,
                           const std::string &Operand) {
  return std::string("__builtin_") + Name + (IsWide ? "ll(" : "(") + Operand +
         ")";
}

std::optional<std::string> BoundWriter::write(Measure M, Term Context) {
  if (M.Counts == Measure::Length) {
    std::optional<Named> Text = nameOfPointer(M.Value);
    if (!Text || pointeeSize(Text->Type) != 1)
      return std::nullopt;
    const DIType *Element = canonical(baseOf(canonical(Text->Type)));
    const char *Cast =
        Element && Element->getName() == "char" ? "" : "(const char *)";
    return plus("strlen(" + (Cast + Text->Text) + ")", M.Extra);
  }
  if (M.Value.isConstant() && M.Rate.isConstant())
    return std::nullopt;
  // Each test that is left out is one that cannot fail.
  bool IsPositive = S.proves(Context, ge(M.Value, 1));
  bool IsNatural = IsPositive || S.proves(Context, ge(M.Value, 0));
  bool IsWide = !Interval::ofType(32, false).contains(
      M.Value.range().meet({0, std::nullopt}));
  std::vector<Term> Parts{inNames(M.Value), inNames(M.Rate)};
  Parts = Names.asDeclared(Parts);
  if (!all_of(leavesOf(Parts), [&](Term Leaf) {
        return isCurrent(Leaf) || all_of(Names.originsOf(Leaf), [&](Term Part) {
                 return isCurrent(Part);
               });
      }))
    return std::nullopt;
  Term Value = Parts[0], Rate = Parts[1];
  if (M.Counts == Measure::Steps && Rate.isConstant()) {
    LinearForm Form(Value);
    Integer Common = Rate.value();
    for (const auto &Part : Form.Summands)
      Common = gcd(Common, Part.second);
    for (auto &Part : Form.Summands)
      Part.second = floorDiv(Part.second, Common);
    Form.Constant = ceilDiv(Form.Constant, Common);
    Value = Model.Terms.sum(Form);
    Rate = Model.Terms.constant(floorDiv(Rate.value(), Common));
  }
  Term Test = ge(Value, 1);
  bool IsPlain = M.Counts == Measure::Steps && Rate == Model.Terms.constant(1);
  std::optional<std::string> Count =
      text(IsPlain                      ? Value + M.Extra
           : M.Counts == Measure::Steps ? Value - 1
                                        : Value,
           IsNatural && IsPlain ? ge(Value, 0) : Test);
  std::optional<std::string> Divisor = text(Rate, ge(Rate, 1));
  if (!Count || !Divisor)
    return std::nullopt;
  if (M.Counts == Measure::Ones) {
    // The builtin's own conversion takes the sign away.
    if (Term Plain = unwrapped(Value);
        !IsWide && Plain.isSymbol() && Names.symbol(Plain).Bits == 32)
      Count = text(Plain, Test).value_or(*Count);
    return plus(builtin("popcount", IsWide, *Count), M.Extra);
  }
  if (M.Counts == Measure::Digits) {
    IsWide &= any_of(leavesOf({Value}),
                     [&](Term Leaf) { return Names.symbol(Leaf).Bits > 32; }) ||
              StringRef(*Count).contains("long") || Value.depth() > 0;
    unsigned Width = IsWide ? 64 : 32, Each = Rate.value().bits() - 1;
    if (any_of(leavesOf({Value}),
               [&](Term Leaf) { return Names.symbol(Leaf).Bits > 64; }))
      return std::nullopt;
    Count = std::to_string(Width + Each - 1 + Each * M.Extra) + " - " +
            builtin("clz", IsWide, *Count);
    if (Each > 1)
      Count = "(" + *Count + ") / " + std::to_string(Each);
  } else if (!IsPlain) {
    // With a step of 1, the sum might wrap.
    if (M.Extra != 0 && !Rate.isConstant() &&
        any_of(leavesOf(Parts), [&](Term Leaf) {
          return SignsWrap || !Names.symbol(Leaf).Signed;
        }))
      return std::nullopt;
    Count = plus(grouped(*Count) + " / " + grouped(*Divisor), 1 + M.Extra);
  }
  if (IsPositive || (IsPlain && IsNatural))
    return Count;
  std::optional<std::string> Condition = text(Test, Model.Terms.truth(true));
  if (!Condition)
    return std::nullopt;
  return *Condition + " ? " + *Count + " : " + std::to_string(M.Extra);
}

std::optional<std::string> boundText(SourceNames &Names, const Loop &L,
                                     SolverContext &Solvers, const Measure &M,
                                     Term Context) {
  constexpr size_t MaxLength = 120;
  std::optional<std::string> Text =
      BoundWriter(Names, L, Solvers).write(M, Context);
  return Text && Text->size() <= MaxLength ? Text : std::nullopt;
}

} // namespace ant
