//===- LoopShapes.cpp - Loops that have a usual form ----------------------===//

#include "Model/LoopShapes.h"

#include "Model/MemoryModel.h"

using namespace llvm;

namespace ant {

Integer elementSize(const FunctionModel &Model, Term Pointer) {
  const Value *Source = Model.symbol(Pointer).Source;
  if (isa<ConstantData>(Source))
    return 0;
  uint64_t Size = 0;
  for (const User *U : Source->users()) {
    const auto *Step = dyn_cast<GetElementPtrInst>(U);
    Type *Element = Step && Step->getNumIndices() == 1
                        ? Step->getSourceElementType()
                    : isa<LoadInst>(U) ? U->getType()
                                       : nullptr;
    if (Element && !Element->isScalableTy())
      Size = std::max(
          Size,
          Model.F.getDataLayout().getTypeAllocSize(Element).getFixedValue());
  }
  return static_cast<int64_t>(Size);
}

Term rangeDistance(const FunctionModel &Model, const Transition &T) {
  for (Term Part : conjuncts(T.Continues)) {
    if (Part.op() != Op::Not || Part.operand(0).op() != Op::Eq)
      continue;
    Term Gap = Part.operand(0).operand(0) - Part.operand(0).value();
    Term Step = T.change(Gap);
    if (T.hasLocals(Gap) || !Step.isConstant() || Step.value().isZero())
      continue;
    auto MovesByElement = [&](const auto &Summand) {
      return T.isState(Summand.first) &&
             Model.symbol(Summand.first).IsPointer &&
             floorMod(elementSize(Model, Summand.first), Step.value()).isZero();
    };
    if (abs(Step.value()) == 1 ||
        any_of(LinearForm(Gap).Summands, MovesByElement))
      return Integer(-Step.value().sign()) * Gap;
  }
  return {};
}

bool walksVector(FunctionModel &Model, const Transition &T) {
  Term Distance = rangeDistance(Model, T);
  return !Distance.isNull() &&
         is_contained(Model.memory().vectorSizes(), T.at(T.Entry)(Distance));
}

bool isAlwaysMet(const FunctionModel &Model, Term X, Term Guard) {
  Integer Factor = LinearForm(Guard).coefficient(X);
  return (Model.symbol(X).typeRange() * Factor + (Guard - Factor * X).range())
      .atLeast(0);
}

std::vector<size_t> multipliedCounters(const FunctionModel &Model,
                                       const Transition &T) {
  std::vector<size_t> Found;
  for (size_t I = 0; I < T.State.size(); ++I) {
    Term X = T.State[I];
    if (periodOf(X) || Model.symbol(X).IsPointer)
      continue;
    LinearForm Next(T.Next[I]);
    bool Multiplied =
        Next.coefficient(X) > 1 || any_of(Next.Summands, [&](auto &S) {
          return S.first.op() == Op::Mul && is_contained(S.first.operands(), X);
        });
    Multiplied = Multiplied || any_of(Next.Summands, [&](auto &S) {
                   // `x += x / 2`
                   return Next.coefficient(X) == 1 && S.second > 0 &&
                          S.first.op() != Op::Apply && S.first != X &&
                          symbolsOf({S.first}) == std::vector{X} &&
                          !S.first.range().isBounded();
                 });
    if (any_of(T.guards(), [&](Term Guard) {
          Integer Factor = LinearForm(Guard).coefficient(X);
          Term Rest = Guard - Factor * X;
          return !Factor.isZero() && T.isInvariant(Rest) &&
                 (Multiplied || (T.Continues == ge(Guard, 0) &&
                                 isAlwaysMet(Model, X, Guard)));
        }))
      Found.push_back(I);
  }
  return Found;
}

bool followsLinks(const FunctionModel &Model, const Transition &T) {
  return any_of(zip(T.State, T.Next), [&](const auto &Update) {
    return Model.symbol(std::get<0>(Update)).IsPointer &&
           any_of(leavesOf({std::get<1>(Update)}), [&](Term Leaf) {
             // To an inner loop that may write it, a link is a variable.
             const Symbol &Info = Model.symbol(Leaf);
             Term Read = Leaf.op() == Op::Apply ? Leaf
                         : Model.ownerOf(Leaf)  ? Info.Address
                                                : Term();
             return Info.IsPointer && !Read.isNull() && T.hasState(Read);
           });
  });
}

bool onlyFollowsLinks(const FunctionModel &Model, const Transition &T) {
  auto Counts = [&](Term Test) {
    Term Plain = Test.op() == Op::Not ? Test.operand(0) : Test;
    return Plain.isComparison() && Test.op() != Op::Eq &&
           any_of(leavesOf({Plain}), [&](Term Leaf) {
             return T.isState(Leaf) && !Model.symbol(Leaf).IsPointer;
           });
  };
  return followsLinks(Model, T) && none_of(conjuncts(T.Continues), Counts);
}

} // namespace ant
