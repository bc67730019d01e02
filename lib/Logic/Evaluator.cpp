//===- Evaluator.cpp - The value of a term --------------------------------===//

#include "ant/Logic/Evaluator.h"

namespace ant {

Integer applyOperation(Op Kind, const Integer &A, const Integer &B) {
  switch (Kind) {
  case Op::Div:
    return B.sign() > 0 ? floorDiv(A, B) : Integer(0);
  case Op::Mod:
    return B.sign() > 0 ? floorMod(A, B) : A;
  case Op::Mul:
    return A * B;
  case Op::BitAnd:
    return A & B;
  default:
    return Integer::powerOfTwo(
        *std::clamp(A, Integer(0), Integer(MaxExponent)).toInt64());
  }
}

Evaluator::Value Evaluator::evaluate(Term T) {
  if (T.isConstant())
    return T.value();
  if (const Value *Known = Values.find(T))
    return *Known;
  ++Work;
  Value Result = compute(T);
  set(T, Result);
  return Result;
}

Evaluator::Value Evaluator::compute(Term T) {
  switch (T.op()) {
  case Op::True:
    return 1;
  case Op::Variable:
  case Op::Flag:
    return symbol(T);
  case Op::Apply:
    return apply(T);
  case Op::Sum: {
    Integer Total = T.value();
    for (size_t I = 0; I < T.operands().size(); ++I) {
      Value Operand = evaluate(T.operand(I));
      if (!Operand)
        return std::nullopt;
      Total += *Operand *= T->Coefficients[I];
    }
    return Total;
  }
  case Op::And: {
    Value Result = 1;
    for (Term Operand : T.operands()) {
      Value Holds = evaluate(Operand);
      if (!Holds)
        Result.reset();
      else if (Holds->isZero())
        return Holds;
    }
    return Result;
  }
  default:
    break;
  }

  Value First = evaluate(T.operand(0));
  if (T.op() == Op::Ite) {
    if (First)
      return evaluate(T.operand(First->isZero() ? 2 : 1));
    Value Then = evaluate(T.operand(1));
    return Then && Then == evaluate(T.operand(2)) ? Then : std::nullopt;
  }
  if (!First)
    return std::nullopt;
  if (T.op() == Op::Not)
    return First->isZero() ? 1 : 0;
  if (T.isComparison())
    return (T.op() == Op::Le ? *First <= T.value() : *First == T.value()) ? 1
                                                                          : 0;
  Value Last = evaluate(T.operands().back());
  if (!Last || (T.op() == Op::Mul &&
                std::min(First->bits(), Last->bits()) > MaxFactorBits))
    return std::nullopt;
  return applyOperation(T.op(), *First, *Last);
}

Model::Value Model::symbol(Term Symbol) {
  return Symbol.range().nearestToZero();
}

Model::Value Model::apply(Term Application) { return symbol(Application); }

} // namespace ant
