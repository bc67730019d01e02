//===- Arrival.cpp - Whether a run has the state of a witness -------------===//

#include "History/Arrival.h"

#include "Run/Machine.h"

using namespace llvm;

namespace ant {

namespace {
class Matcher {
public:
  Matcher(Machine &M, FunctionModel &Model, const Dependence &On)
      : M(M), Model(Model), On(On) {}

  /// For an input of the function, or a constant's distance from one.
  RunValue valueOf(Term Input) {
    LinearForm Sum(Input);
    if (Sum.Summands.size() != 1 || Sum.Summands[0].second != 1)
      return RunValue::unknown(M.pointerWidth());
    Term Leaf = Sum.Summands[0].first;
    const Symbol &Info = Model.symbol(Leaf);
    RunValue Base = Leaf.isSymbol() ? M.get(Info.Source) : cell(Leaf, Info);
    return Sum.Constant.isZero() ? Base
                                 : M.binary(Instruction::Add, Base,
                                            number(Sum.Constant, Base.width()));
  }

  void require(CmpInst::Predicate Test, const RunValue &Held,
               const Integer &Value) {
    M.require(M.compare(Test, Held, number(Value, Held.width())));
  }

private:
  RunValue number(const Integer &Value, unsigned Width) {
    return M.fromTerm(M.Context->Terms.constant(Value), Width);
  }

  RunValue cell(Term Leaf, const Symbol &Info) {
    LLVMContext &Types = Model.F.getContext();
    Type *Ty = Info.IsPointer
                   ? static_cast<Type *>(PointerType::getUnqual(Types))
                   : Type::getIntNTy(Types, Info.Bits);
    Address Place =
        M.locate(valueOf(Leaf.operand(1)), *Info.bytes().toInt64(), false);
    return M.read(Place, Ty, On.loadAt(Leaf.operand(1)));
  }

  Machine &M;
  FunctionModel &Model;
  const Dependence &On;
};
} // namespace

void assumeWitness(Machine &M, FunctionModel &Model, const WitnessRun &Run,
                   const Dependence &On) {
  constexpr int64_t MaxLength = 300;
  Matcher Match(M, Model, On);
  InputPointers Pointers(Model, Run.Needed);
  for (const auto &[Pointer, Place] : Pointers.All) {
    if (!Model.isPassed(Pointer) || !M.isRunning())
      continue;
    const auto &[First, Start] = Pointers.Objects.at(objectOf(Place));
    RunValue Held = Match.valueOf(Pointer);
    Match.require(Place.isZero() ? CmpInst::ICMP_EQ : CmpInst::ICMP_NE, Held,
                  0);
    if (!Place.isZero() && First != Pointer && Model.isPassed(First))
      Match.require(CmpInst::ICMP_EQ,
                    M.binary(Instruction::Sub, Held, Match.valueOf(First)),
                    Place - Start);
  }
  for (const auto &[Input, Value] : Run.Needed.Symbols)
    if (const Symbol &Info = Model.symbol(Input);
        Info.Kind == Origin::Parameter && !Info.IsPointer)
      Match.require(CmpInst::ICMP_EQ, M.get(Info.Source), Value);
  for (const auto &[Key, Value] : Run.Needed.Cells)
    if (Term Place = Pointers.addressTerm(Key.second);
        !Place.isNull() && Model.isPassed(Place) &&
        !Model.symbol(Key.first).IsPointer && M.isRunning())
      Match.require(CmpInst::ICMP_EQ,
                    Match.valueOf(applyFunction(Key.first, Place)), Value);
  for (const Assumptions::Text &Text : Run.Assumed.Texts) {
    Term Start = Pointers.addressTerm(Text.Start);
    if (Start.isNull() || !Model.isPassed(Start))
      continue;
    if (Text.Length > MaxLength)
      return M.stop();
    Address Place = M.locate(Match.valueOf(Start), 1, false);
    for (int64_t I = 0; Text.Length >= I && M.isRunning(); ++I) {
      bool IsSpelled = Text.Length != I && !Text.Spelling.empty();
      Match.require(Text.Length == I || IsSpelled ? CmpInst::ICMP_EQ
                                                  : CmpInst::ICMP_NE,
                    M.readByte(Place + I), IsSpelled ? Text.Spelling[I] : 0);
    }
  }
}

} // namespace ant
