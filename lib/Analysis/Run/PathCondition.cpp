//===- PathCondition.cpp - What a run assumes of its inputs ---------------===//

#include "Run/PathCondition.h"

#include "llvm/ADT/BitVector.h"
#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace ant {

const std::vector<unsigned> &InputIndex::inputsOf(Term T) {
  auto [Entry, IsNew] = Mentions.try_emplace(T);
  if (IsNew)
    for (Term Variable : symbolsOf({T}))
      Entry->second.push_back(positionOf(Variable));
  return Entry->second;
}

Term InputIndex::variableAt(unsigned Position, const Interval &Range,
                            TermContext &Terms) {
  if (Position == Variables.size())
    Variables.emplace_back();
  for (Term Known : Variables[Position])
    if (Known.range().Lo == Range.Lo && Known.range().Hi == Range.Hi)
      return Known;
  Term Made = Variables[Position].emplace_back(Terms.variable(Range));
  Positions[Made] = Position;
  return Made;
}

InputIndex::Reply &InputIndex::ask(Solver &S, Term Query) {
  // There are always other paths to try.
  constexpr int64_t MostForOne = 100000;
  int64_t Granted = std::min(S.work(), MostForOne), Before = S.work();
  auto [Entry, IsNew] = Replies.try_emplace(Query);
  Reply &Said = Entry->second;
  if (IsNew || (Said.Result == Answer::OutOfBudget && Said.Granted < Granted)) {
    S.work() = Granted;
    Answer Result = S.check(Query);
    Said = {Result, Granted, Result == Answer::Sat ? S.model() : Model()};
    S.work() += Before - Granted;
  }
  return Said;
}

unsigned PathCondition::addInput(const Interval &Range, TermContext &Terms) {
  Term Variable = Index->variableAt(Inputs.size(), Range, Terms);
  Inputs.push_back({Variable, Variable.range().nearestToZero()});
  return Inputs.size() - 1;
}

namespace {
class AtInputs final : public Evaluator {
public:
  AtInputs(const InputIndex &Index, ArrayRef<PathCondition::Input> Inputs)
      : Index(Index), Inputs(Inputs) {}

private:
  Value symbol(Term Symbol) override {
    return Inputs[Index.positionOf(Symbol)].Value;
  }
  Value apply(Term) override { return std::nullopt; }

  const InputIndex &Index;
  ArrayRef<PathCondition::Input> Inputs;
};
} // namespace

std::optional<Integer> PathCondition::evaluate(Term T) const {
  AtInputs Values(*Index, Inputs);
  std::optional<Integer> Result = Values.evaluate(T);
  Index->charge(Values.work());
  return Result;
}

bool PathCondition::has(Term Formula) const {
  return any_of(reverse(Conditions), [&](const Condition &Known) {
    return Known.Formula == Formula;
  });
}

void PathCondition::add(Term Formula) {
  if (Formula.isTrue())
    return;
  Conditions.push_back({Formula, &Index->inputsOf(Formula)});
  for (Term Part : conjuncts(Formula)) {
    Term Atom = Part.op() == Op::Not ? Part.operand(0) : Part;
    if (!Atom.isComparison() || !Atom.operand(0).isSymbol())
      continue;
    Term Slack = slack(Part);
    if (Part.op() == Op::Eq || (!Slack.isNull() && Slack.range().atMost(0)) ||
        Interval{0, 1}.contains(Atom.operand(0).range()))
      Inputs[Index->positionOf(Atom.operand(0))].IsFixed = true;
  }
}

Term PathCondition::slice(Solver &S, Term Formula,
                          std::vector<unsigned> &Reached) const {
  BitVector IsReached(Inputs.size()), IsTaken(Conditions.size());
  auto Reach = [&](const std::vector<unsigned> &Positions) {
    for (unsigned Position : Positions)
      if (!IsReached[Position] && !Inputs[Position].IsFixed) {
        IsReached.set(Position);
        Reached.push_back(Position);
      }
  };
  Reach(Index->inputsOf(Formula));
  std::vector<Term> Parts{Formula};
  for (size_t Known = 0;
       std::exchange(Known, Reached.size()) != Reached.size();) {
    S.work() -= static_cast<int64_t>(Conditions.size()) / 4;
    for (size_t I = Conditions.size(); I-- > 0;)
      if (!IsTaken[I] && any_of(*Conditions[I].Inputs, [&](unsigned Position) {
            return IsReached[Position];
          })) {
        IsTaken.set(I);
        Parts.push_back(Conditions[I].Formula);
        Reach(*Conditions[I].Inputs);
      }
  }
  S.work() -= 20 * static_cast<int64_t>(sizeOf(Parts));
  TermContext &Terms = Formula.context();
  Rewriter Fixed([&](Term T) -> Term {
    const Input *Known = T.isSymbol() ? &Inputs[Index->positionOf(T)] : nullptr;
    return Known && Known->IsFixed ? Terms.constant(Known->Value) : Term();
  });
  return Terms.all(Fixed(std::move(Parts)));
}

Answer PathCondition::assume(Solver &S, Term Formula) {
  if (Formula.isFalse())
    return Answer::Unsat;
  if (evaluate(Formula) != Integer(1)) {
    if (S.isExhausted())
      return Answer::OutOfBudget;
    std::vector<unsigned> Reached;
    Term Query = slice(S, Formula, Reached);
    InputIndex::Reply &Said = Index->ask(S, Query);
    if (Said.Result != Answer::Sat)
      return Said.Result;
    for (unsigned Position : Reached)
      Inputs[Position].Value = Said.Values[Inputs[Position].Variable];
  }
  add(Formula);
  return Answer::Sat;
}

bool PathCondition::implies(Solver &S, Term Formula) const {
  std::vector<unsigned> Reached;
  return Formula.isTrue() || (evaluate(Formula) == Integer(1) &&
                              S.refutes(slice(S, !Formula, Reached)));
}

void PathCondition::doubt(Term T, Contract Why) {
  for (unsigned Position : Index->inputsOf(T))
    Inputs[Position].Doubt = Why;
}

void PathCondition::collectDoubted(Term T,
                                   SmallVectorImpl<unsigned> &Positions) const {
  for (unsigned Position : Index->inputsOf(T))
    if (Inputs[Position].Doubt != Contract::None &&
        !is_contained(Positions, Position))
      Positions.push_back(Position);
}

Contract PathCondition::doubtAbout(Solver &S,
                                   ArrayRef<unsigned> Positions) const {
  Contract Why = Contract::None;
  for (unsigned Position : Positions)
    Why = std::max(Why, Inputs[Position].Doubt);
  if (Why != Contract::ProgramState || Positions.size() != 1)
    return Why;
  // What holds for small values of one field and for large ones does not rest
  // on that field.
  Term Field = Inputs[Positions[0]].Variable;
  auto Allows = [&](int64_t Least, int64_t Greatest) {
    return PathCondition(*this).assume(
               S, ge(Field, Least) && le(Field, Greatest)) == Answer::Sat;
  };
  return Allows(1000, 30000) && Allows(2, 100) ? Contract::None : Why;
}

} // namespace ant
