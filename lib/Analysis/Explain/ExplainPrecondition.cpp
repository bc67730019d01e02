//===- ExplainPrecondition.cpp - A precondition as C ----------------------===//
///
/// \file
/// It is written twice, over the inputs and over the values that the source
/// computes from them, and the better text is kept: `gap <= 255`.
///
//===----------------------------------------------------------------------===//

#include "Explain/Explain.h"

#include "Explain/CSyntax.h"
#include "Explain/SourceValues.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/Support/Regex.h"
#include "llvm/Support/TimeProfiler.h"

using namespace llvm;

namespace ant {

using Cubes = std::vector<std::vector<Term>>;

static size_t literalCount(const Cubes &List) {
  size_t Count = 0;
  for (const std::vector<Term> &Cube : List)
    Count += Cube.size();
  return Count;
}

static constexpr size_t MaxInexactLength = 120;

/// \p Formula without its longest alternatives, until it fits on a line.
static Term shortAlternatives(SourceNames &Names, Term Formula) {
  std::multimap<size_t, Term> ByLength;
  for (Term Denied : conjuncts(!Formula))
    if (std::optional<std::string> Text = toExactFormula(Names, !Denied))
      ByLength.emplace(Text->size(), !Denied);
  std::vector<Term> Kept;
  size_t Length = 0;
  for (auto [Size, Alternative] : ByLength)
    if (Length += Size + (Kept.empty() ? 0 : 4);
        Kept.empty() || Length <= MaxInexactLength)
      Kept.push_back(Alternative);
  return Formula.context().any(Kept);
}

/// The same condition, with `x >= 0` for `x / 2 >= 0`, and no wraps above the
/// bits that a mask keeps.
static std::vector<Term> plainer(const std::vector<Term> &Roots) {
  auto IsByConstant = [](Term T, Op Kind) {
    return T.op() == Kind && T.operand(1).isConstant();
  };
  Rewriter Plain([&](Term Part) -> Term {
    if (Part.isSymbol() || Part.op() == Op::Apply)
      return Part;
    if (Part.operands().empty() || !IsByConstant(Part.operand(0), Op::Div))
      return {};
    Term Dividend = Plain(Part.operand(0).operand(0));
    const Integer &Divisor = Part.operand(0).operand(1).value();
    if (IsByConstant(Part, Op::Mod)) {
      Integer Kept = Divisor * Part.operand(1).value();
      Term Low = modulo(Dividend, Kept);
      if (IsByConstant(Low, Op::Mod) && Low.operand(1).value() == Kept)
        Low = Low.operand(0);
      return modulo(divide(Low, Divisor), Part.operand(1));
    }
    if (!Part.isComparison())
      return {};
    Integer First = Part.value() * Divisor;
    const Interval &Range = Part.operand(0).range();
    if (Part.op() == Op::Le || Range.atLeast(Part.value()))
      return le(Dividend, First + Divisor - 1);
    return Range.atMost(Part.value()) ? ge(Dividend, First) : Term();
  });
  return Plain(Roots);
}

namespace {
class PreconditionWriter {
public:
  PreconditionWriter(SourceNames &Names, const Loop &L, unsigned Line,
                     SolverContext &Solvers, const Precondition &Condition)
      : Names(Names), L(L), Line(Line), Condition(Condition),
        S(preconditionSolver(Solvers, Condition.IsNested)),
        Cases(Condition.Cases), Context(Condition.Context) {}

  /// Returns false if none makes the condition simpler.
  bool useSourceValues();
  std::optional<PreconditionText> write();
  /// After write(): the divisions and masks that are not the source's own.
  size_t operations() const {
    return count_if(subtermsOf({Formula}), [](Term Part) {
      return is_contained({Op::Div, Op::Mod, Op::BitAnd}, Part.op());
    });
  }

private:
  size_t effortOf(Term T, TermMap<size_t> &Known);
  bool isInput(Term Leaf) const;
  bool isMeant(Term Leaf);
  bool areDeclared(ArrayRef<const DILocalVariable *> Variables) const;
  bool isCurrent(Term Part);
  std::optional<std::string> textOf(const std::vector<Term> &Cube,
                                    bool Negated);
  size_t firstCaseOf(const std::vector<Term> &Cube);
  std::optional<PreconditionText> asNested();
  std::optional<PreconditionText> asProduct(const Cubes &Denied);
  std::optional<PreconditionText> asUnion(const Cubes &Union);

  SourceNames &Names;
  const Loop &L;
  unsigned Line;
  const Precondition &Condition;
  Solver S;
  /// Those of the condition, over the values that the programmer has declared.
  std::vector<Term> Cases;
  Term Context, Formula;
  /// What each of the stand-ins of useSourceValues() stands for.
  TermMap<SourceValue> Computed;
  /// The names of the inputs, and those that several of them share.
  StringSet<> InputNames, Packs;
};
} // namespace

/// How hard \p T is to read.
size_t PreconditionWriter::effortOf(Term T, TermMap<size_t> &Known) {
  constexpr size_t Clumsy = 4, Nameless = 50, Endless = 1'000'000;
  if (auto Found = Known.find(T); Found != Known.end())
    return Found->second;
  size_t Effort = T.isFormula() || T.isConstant() || T.op() == Op::Sum ? 0 : 1;
  if (T.isSymbol() || T.op() == Op::Apply) {
    std::optional<Named> Name = Names.lookUp(T);
    Effort = !Name || !Name->Compiles || (Name->isPlain() && !isMeant(T))
                 ? Nameless
             : Name->isClumsy() ? Clumsy
                                : 1;
  } else {
    for (Term Operand : T.operands())
      Effort += effortOf(Operand, Known);
  }
  return Known[T] = std::min(Effort, Endless);
}

/// Each value is solved for one of its parts, which is then replaced. So the
/// condition keeps its meaning, whichever values are taken.
bool PreconditionWriter::useSourceValues() {
  TermContext &Terms = Names.Model.Terms;
  // What an assertion could not name comes last.
  std::vector<SourceValue> Values, Late;
  for (SourceValue &Next : valuesAt(Names, L))
    (areDeclared(Next.Locals) ? Values : Late).push_back(std::move(Next));
  append_range(Values, Late);
  TermMap<size_t> Efforts;
  bool IsSimpler = false;
  for (SourceValue &Next : Values) {
    if (Next.Value.isConstant() || Next.Value.depth() > 40 ||
        !all_of(Next.Leaves, [&](Term Leaf) { return isMeant(Leaf); }))
      continue;
    std::vector<Term> Parts = leavesOf({Next.Value});
    Term Made = Names.standIn(Next.Name, Next.Type.Bits, Next.Type.Signed,
                              Parts, Next.Value.range());
    Computed.emplace(Made, Next);
    size_t Least = effortOf(Terms.any(Cases), Efforts);
    std::optional<Rewriter> Best;
    for (const auto &[Atom, Factor] : LinearForm(Next.Value).Summands) {
      if (abs(Factor) != 1 || Computed.count(Atom))
        continue;
      Rewriter Solved(
          [](Term Part) { return Part.op() == Op::Apply ? Part : Term(); });
      Solved.set(Atom, Atom + Factor * (Made - Next.Value));
      if (size_t Effort = effortOf(Solved(Terms.any(Cases)), Efforts);
          Effort < Least) {
        Least = Effort;
        Best = std::move(Solved);
      }
    }
    if (!Best)
      continue;
    IsSimpler = true;
    Cases = (*Best)(Cases);
    Context = (*Best)(Context);
    for (SourceValue &Later : Values)
      Later.Value = (*Best)(Later.Value);
  }
  return IsSimpler;
}

bool PreconditionWriter::isInput(Term Leaf) const {
  return !Computed.count(Leaf) &&
         all_of(symbolsOf(Names.originsOf(Leaf)), [&](Term Part) {
           Origin Kind = Names.Model.symbol(Part).Kind;
           return Kind == Origin::Parameter || Kind == Origin::Memory ||
                  Kind == Origin::Address;
         });
}

/// An input's name means its value on entry to the function. Any other name
/// means its value at the loop, so it cannot be a parameter's.
bool PreconditionWriter::isMeant(Term Leaf) {
  if (Computed.count(Leaf))
    return true;
  std::optional<Named> Name = Names.name(Leaf);
  if (!Name)
    return false;
  StringRef Text = Name->Text;
  return (isInput(Leaf) && !Packs.contains(Text)) ||
         (Names.holdsAt(Leaf, L) && !InputNames.contains(Text) &&
          (!Name->Variable || !Name->Variable->isParameter())) ||
         (Names.symbol(Leaf).Kind == Origin::CallResult &&
          Leaf.range().atLeast(0) && Text.starts_with("strlen(") &&
          !Text.ends_with("()"));
}

/// Whether they are there before the loop statement.
bool PreconditionWriter::areDeclared(
    ArrayRef<const DILocalVariable *> Variables) const {
  return all_of(Variables, [&](const DILocalVariable *Variable) {
    return !Variable || Variable->isParameter() || Variable->getLine() < Line;
  });
}

/// Whether each name in it has its value just before the loop statement.
bool PreconditionWriter::isCurrent(Term Part) {

  return all_of(leavesOf({Part}), [&](Term Leaf) {
    if (auto Known = Computed.find(Leaf); Known != Computed.end())
      return areDeclared(Known->second.Locals) &&
             all_of(Known->second.Leaves,
                    [&](Term Read) { return isCurrent(Read); });
    return Names.holdsAt(Leaf, L) && areDeclared(Names.name(Leaf)->Variable);
  });
}

/// The conjunction, or its negation as a disjunction. In either, a part is
/// evaluated only where the earlier literals hold, which may spare it a cast.
std::optional<std::string>
PreconditionWriter::textOf(const std::vector<Term> &Cube, bool Negated) {
  if (Cube.empty() ||
      !all_of(leavesOf(Cube), [&](Term Leaf) { return isMeant(Leaf); }))
    return std::nullopt;
  std::multimap<bool, Term> PlainFirst;
  for (Term Literal : Cube) {
    std::optional<std::string> Text = toExactC(Names, Literal);
    PlainFirst.emplace(!Text || StringRef(*Text).contains("(long long)"),
                       Literal);
  }
  std::vector<std::string> Texts;
  Term Known = Context;
  for (Term Literal : make_second_range(PlainFirst)) {
    std::optional<std::string> Text =
        toExactC(Names, Negated ? !Literal : Literal,
                 [&](Term Claim) { return S.proves(Known, Claim); });
    if (!Text || Text->size() > 200)
      return std::nullopt;
    Texts.push_back(*Text);
    Known = Known && Literal;
  }
  return join(Texts, Negated ? " || " : " && ");
}

/// The case in which the loop is not entered comes first.
size_t PreconditionWriter::firstCaseOf(const std::vector<Term> &Cube) {
  size_t Case = 0;
  while (Case < Cases.size() &&
         !S.proves(Context && Context.context().all(Cube), Cases[Case]))
    ++Case;
  return Case;
}

std::optional<PreconditionText> PreconditionWriter::asNested() {
  if (!Condition.IsNested ||
      any_of(subtermsOf({Formula}),
             [](Term Part) { return Part.op() == Op::Ite; }) ||
      !all_of(leavesOf({Formula}), [&](Term Leaf) { return isMeant(Leaf); }))
    return std::nullopt;
  Term Kept = Condition.Exact ? Formula : shortAlternatives(Names, Formula);
  Term Simple = dropRedundantAtoms(S, Kept, Context);
  std::optional<std::string> Text = toExactFormula(Names, Simple, Cases);
  if (!Text || Simple.isTrue() || Simple.isFalse())
    return std::nullopt;
  return PreconditionText{*Text, Kept == Formula, isCurrent(Simple)};
}

static std::string grouped(const std::string &Text, size_t Parts,
                           size_t Groups) {
  return Parts > 1 && Groups > 1 ? "(" + Text + ")" : Text;
}

/// Nothing of a conjunction can be left out.
std::optional<PreconditionText>
PreconditionWriter::asProduct(const Cubes &Denied) {
  PreconditionText Result{"", true, true};
  for (const std::vector<Term> &Cube : Denied) {
    std::optional<std::string> Text = textOf(Cube, /*Negated=*/true);
    if (!Text)
      return std::nullopt;
    Result.Text += (Result.Text.empty() ? "" : " && ") +
                   grouped(*Text, Cube.size(), Denied.size());
    Result.IsCurrent =
        Result.IsCurrent && isCurrent(Context.context().all(Cube));
  }
  if (Denied.empty() ||
      (!Condition.Exact && Result.Text.size() > MaxInexactLength))
    return std::nullopt;
  return Result;
}

std::optional<PreconditionText>
PreconditionWriter::asUnion(const Cubes &Union) {
  struct Alternative {
    std::string Text;
    ArrayRef<Term> Literals;
    std::pair<size_t, size_t> Place;
  };
  std::vector<Alternative> Kept;
  for (const std::vector<Term> &Cube : Union)
    if (std::optional<std::string> Text = textOf(Cube, /*Negated=*/false))
      Kept.push_back({*Text, Cube, {firstCaseOf(Cube), Kept.size()}});
  sort(Kept, [](auto &A, auto &B) { return A.Place < B.Place; });
  PreconditionText Result{"", Kept.size() == Union.size(), true};
  // Fewer alternatives are still sufficient, and easier to read. First go
  // those with a cast, or with a number that undoes a wrap.
  const Regex Clumsy(R"( \*\)|\(long long\)| [-+] [0-9]{10})");
  auto IsClumsy = [&](const Alternative &Next) {
    return Clumsy.match(Next.Text);
  };
  if (!(Condition.Exact && Result.IsWhole) && !all_of(Kept, IsClumsy))
    erase_if(Kept, IsClumsy);
  size_t Length = 0;
  for (const Alternative &Next : Kept)
    Length += Next.Text.size() + (Length == 0 ? 0 : 4);
  while (!(Condition.Exact && Result.IsWhole) && !Kept.empty() &&
         Length > MaxInexactLength) {
    auto Longest = max_element(
        Kept, [](auto &A, auto &B) { return A.Text.size() < B.Text.size(); });
    Length -= Longest->Text.size() + (Kept.size() > 1 ? 4 : 0);
    Kept.erase(Longest);
  }
  for (const Alternative &Next : Kept) {
    Result.Text += (Result.Text.empty() ? "" : " || ") +
                   grouped(Next.Text, Next.Literals.size(), Kept.size());
    Result.IsCurrent =
        Result.IsCurrent && isCurrent(Context.context().all(Next.Literals));
  }
  return Kept.empty() ? std::nullopt : std::optional(Result);
}

std::optional<PreconditionText> PreconditionWriter::write() {
  Cases.push_back(Context);
  Cases = plainer(Names.asDeclared(Cases));
  Context = Cases.back();
  Cases.pop_back();
  Formula = Names.Model.Terms.any(Cases);
  for (Term Leaf : leavesOf({Formula}))
    if (std::optional<Named> Name = Names.name(Leaf); Name && isInput(Leaf))
      if (!InputNames.insert(Name->Text).second && Leaf.isSymbol())
        Packs.insert(Name->Text);
  if (std::optional<PreconditionText> Nested = asNested())
    return Nested;

  // A union of conjunctions, or the negation of one if that is shorter.
  std::optional<Cubes> Union = toCubes(S, Formula, Context);
  std::optional<Cubes> Denied = toCubes(S, !Formula, Context);
  std::optional<PreconditionText> Text = Union ? asUnion(*Union) : std::nullopt;
  if (Denied &&
      (!Text || !Text->IsWhole || literalCount(*Denied) < literalCount(*Union)))
    if (std::optional<PreconditionText> Product = asProduct(*Denied))
      return Product;
  return Text;
}

std::optional<PreconditionText>
explainPrecondition(SourceNames &Names, const Loop &L, unsigned Line,
                    SolverContext &Solvers, const Precondition &Condition) {
  TimeTraceScope Phase("ANT precondition");
  Names.standAt(L);
  PreconditionWriter First(Names, L, Line, Solvers, Condition),
      Second(Names, L, Line, Solvers, Condition);
  std::optional<PreconditionText> OverInputs = First.write();
  std::optional<PreconditionText> OverValues =
      Second.useSourceValues() ? Second.write() : std::nullopt;
  if (!OverInputs || !OverValues)
    return OverInputs ? OverInputs : OverValues;
  if (!OverInputs->IsWhole || !OverValues->IsWhole)
    return OverInputs->IsWhole ? OverInputs : OverValues;
  // In letters. A few do not pay for the step away from the inputs.
  constexpr size_t Step = 4, Operation = 12, NoAssertion = 24;
  auto Cost = [&](const PreconditionText &Words, const PreconditionWriter &By) {
    return Words.Text.size() + Operation * By.operations() +
           (Words.IsCurrent ? 0 : NoAssertion);
  };
  return Cost(*OverValues, Second) + Step <= Cost(*OverInputs, First)
             ? OverValues
             : OverInputs;
}

} // namespace ant
