//===- Term.cpp - Sharing, walking and rewriting terms --------------------===//

#include "ant/Logic/Term.h"

namespace ant {

LinearForm::LinearForm(Term T) {
  if (T.op() != Op::Constant && T.op() != Op::Sum) {
    Summands.emplace_back(T, 1);
    return;
  }
  Constant = T.value();
  Summands.reserve(T.operands().size());
  for (size_t I = 0; I < T.operands().size(); ++I)
    Summands.emplace_back(T.operand(I), T->Coefficients[I]);
}

void LinearForm::add(const LinearForm &Other, const Integer &Factor) {
  Constant += Other.Constant * Factor;
  if (Factor.isZero() || Other.Summands.empty())
    return;
  if (Summands.empty() ||
      Summands.back().first < Other.Summands.front().first) {
    for (const auto &[Atom, Coefficient] : Other.Summands)
      Summands.emplace_back(Atom, Coefficient * Factor);
    return;
  }
  std::vector<std::pair<Term, Integer>> Merged;
  Merged.reserve(Summands.size() + Other.Summands.size());
  auto Mine = Summands.begin();
  for (const auto &[Atom, Coefficient] : Other.Summands) {
    while (Mine != Summands.end() && Mine->first < Atom)
      Merged.push_back(std::move(*Mine++));
    Integer Total = Coefficient * Factor;
    if (Mine != Summands.end() && Mine->first == Atom)
      Total += (Mine++)->second;
    if (!Total.isZero())
      Merged.emplace_back(Atom, std::move(Total));
  }
  std::move(Mine, Summands.end(), std::back_inserter(Merged));
  Summands = std::move(Merged);
}

Integer LinearForm::coefficient(Term Atom) const {
  for (const auto &[Candidate, Coefficient] : Summands)
    if (Candidate == Atom)
      return Coefficient;
  return 0;
}

TermContext::TermContext() : Table(256) { True = Term(&add(Op::True)); }

TermNode &TermContext::add(Op Kind) {
  if (Count % ChunkSize == 0)
    Chunks.emplace_back().reserve(ChunkSize);
  TermNode &Node = Chunks.back().emplace_back();
  Node.Kind = Kind;
  Node.Id = Count++;
  Node.Context = this;
  return Node;
}

TermNode &TermContext::draft(Op Kind) {
  Draft.Kind = Kind;
  Draft.Value = 0;
  Draft.Operands.clear();
  Draft.Coefficients.clear();
  return Draft;
}

static size_t hashOf(const TermNode &Node) {
  size_t Hash = static_cast<size_t>(Node.Kind);
  auto Mix = [&](size_t Value) {
    Hash = (Hash ^ Value) * 0x9e3779b97f4a7c15ULL;
    Hash ^= Hash >> 29;
  };
  Mix(Node.Value.hash() << 5);
  for (Term Operand : Node.Operands)
    Mix(Operand.id());
  for (const Integer &Coefficient : Node.Coefficients)
    Mix(Coefficient.hash());
  return Hash;
}

Term TermContext::findDraft() {
  DraftHash = hashOf(Draft);
  for (size_t I = DraftHash;; ++I) {
    auto [Hash, Held] = Table[DraftSlot = I & (Table.size() - 1)];
    if (Held.isNull() ||
        (Hash == DraftHash && Held.op() == Draft.Kind &&
         Held.value() == Draft.Value && Held.operands() == Draft.Operands &&
         Held->Coefficients == Draft.Coefficients))
      return Held;
  }
}

Term TermContext::shareDraft(Interval Range) {
  TermNode &Node = add(Draft.Kind);
  Node.Value = Draft.Value;
  Node.Operands = Draft.Operands;
  Node.Coefficients = Draft.Coefficients;
  Node.Range = std::move(Range);
  for (Term Operand : Node.Operands)
    Node.Depth = std::max(Node.Depth, Operand.depth() + 1);
  Table[DraftSlot] = {DraftHash, Term(&Node)};
  if (++Shared * 2 >= Table.size())
    for (Slot Old : std::exchange(Table, std::vector<Slot>(Table.size() * 4))) {
      if (Old.Held.isNull())
        continue;
      size_t I = Old.Hash;
      while (!Table[I & (Table.size() - 1)].Held.isNull())
        ++I;
      Table[I & (Table.size() - 1)] = Old;
    }
  return Term(&Node);
}

Term TermContext::truth(bool Value) const { return Value ? True : !True; }

Term TermContext::variable(const Interval &Range) {
  TermNode &Node = add(Op::Variable);
  Node.Range = Range;
  return Term(&Node);
}

Term TermContext::flag() { return Term(&add(Op::Flag)); }

Term TermContext::copyOf(Term Symbol) {
  return Symbol.isFormula() ? flag() : variable(Symbol.range());
}

Term rebuild(Term Original, const std::vector<Term> &Operands) {
  if (Operands == Original.operands())
    return Original;
  switch (Original.op()) {
  case Op::Sum: {
    LinearForm Form;
    Form.Constant = Original.value();
    for (size_t I = 0; I < Operands.size(); ++I)
      Form.add(LinearForm(Operands[I]), Original->Coefficients[I]);
    return Original.context().sum(Form);
  }
  case Op::Ite:
    return ite(Operands[0], Operands[1], Operands[2]);
  case Op::Div:
    return divide(Operands[0], Operands[1]);
  case Op::Mod:
    return modulo(Operands[0], Operands[1]);
  case Op::Mul:
    return Operands[0] * Operands[1];
  case Op::BitAnd:
    return bitAnd(Operands[0], Operands[1]);
  case Op::PowerOfTwo:
    return powerOfTwo(Operands[0]);
  case Op::Apply:
    return applyFunction(Operands[0], Operands[1]);
  case Op::Le:
    return le(Operands[0], Original.value());
  case Op::Eq:
    return eq(Operands[0], Original.value());
  case Op::Not:
    return !Operands[0];
  case Op::And:
    return Original.context().all(Operands);
  default:
    return Original;
  }
}

void visit(const std::vector<Term> &Roots,
           const std::function<bool(Term)> &Visit) {
  TermTable<bool> Seen;
  std::vector<Term> Stack;
  Stack.reserve(Roots.size() + 32);
  Stack.assign(Roots.rbegin(), Roots.rend());
  while (!Stack.empty()) {
    Term T = Stack.back();
    Stack.pop_back();
    if (!std::exchange(Seen[T], true) && Visit(T))
      std::copy(T.operands().rbegin(), T.operands().rend(),
                std::back_inserter(Stack));
  }
}

std::vector<Term> subtermsOf(const std::vector<Term> &Roots) {
  std::vector<Term> Found;
  if (Roots.empty())
    return Found;
  Found.reserve(64);
  uint64_t Walk = ++Roots.front().context().Walks;
  auto Add = [&](const std::vector<Term> &Terms) {
    for (Term T : Terms)
      if (std::exchange(T->Walk, Walk) != Walk)
        Found.push_back(T);
  };
  Add(Roots);
  for (size_t Next = 0; Next < Found.size();)
    Add(Found[Next++].operands());
  return Found;
}

std::vector<Term> symbolsOf(const std::vector<Term> &Roots) {
  std::vector<Term> Symbols = subtermsOf(Roots);
  Symbols.erase(std::remove_if(Symbols.begin(), Symbols.end(),
                               [](Term T) { return !T.isSymbol(); }),
                Symbols.end());
  std::sort(Symbols.begin(), Symbols.end());
  return Symbols;
}

size_t sizeOf(const std::vector<Term> &Roots) {
  return subtermsOf(Roots).size();
}

Term Rewriter::operator()(Term T) {
  if (T.isConstant())
    return T;
  if (const Term *Known = Done.find(T))
    return *Known;
  Term Result = Replace ? Replace(T) : Term();
  if (Result.isNull() && T.op() == Op::Ite) {
    // The branch that is not taken may be large, and is never needed.
    Term Condition = (*this)(T.operand(0));
    if (Condition.isTrue() || Condition.isFalse())
      Result = (*this)(T.operand(Condition.isTrue() ? 1 : 2));
  }
  // Most subterms stay as they are, and need no copy of their operands.
  if (Result.isNull())
    Result = std::all_of(T.operands().begin(), T.operands().end(),
                         [&](Term Part) { return (*this)(Part) == Part; })
                 ? T
                 : rebuild(T, (*this)(T.operands()));
  return Done[T] = Result;
}

std::vector<Term> Rewriter::operator()(std::vector<Term> Terms) {
  for (Term &T : Terms)
    T = (*this)(T);
  return Terms;
}

} // namespace ant
