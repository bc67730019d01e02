//===- SourceTerms.cpp - Terms over the programmer's values ---------------===//

#include "Explain/SourceNames.h"

using namespace llvm;

namespace ant {

const Symbol &SourceNames::symbol(Term Leaf) const {
  auto Known = StandIns.find(Leaf);
  return Known == StandIns.end() ? Model.symbol(Leaf) : Known->second.Info;
}

std::vector<Term> SourceNames::originsOf(Term Leaf) const {
  auto Known = StandIns.find(Leaf);
  return Known == StandIns.end() ? std::vector{Leaf} : Known->second.Origins;
}

Term SourceNames::standIn(const Named &Name, unsigned Bits, bool Signed,
                          const std::vector<Term> &Origins,
                          const Interval &Range) {
  Symbol Info = Model.symbol(Origins.front());
  Info.Bits = Bits;
  Info.Signed = Signed;
  Info.IsPointer = false;
  Term Made = Model.Terms.variable(Info.typeRange().meet(Range));
  StandIns.emplace(Made, StandIn{Name, Info, Origins});
  return Made;
}

/// The leaf as a sum of its fields, and of nameless padding between them.
Term SourceNames::joinFields(Term Leaf, const Named &Name) {
  const Symbol &Info = Model.symbol(Leaf);
  Term Sum = Model.Terms.constant(0);
  unsigned Done = 0;
  auto Append = [&](const Named &Field, unsigned End) {
    if (End == Done)
      return;
    Sum = Sum + Integer::powerOfTwo(Done) *
                    standIn(Field, End - Done, Info.Signed && End == Info.Bits,
                            {Leaf},
                            isBoolean(Field.Type) && End < Info.Bits
                                ? Interval{0, 1}
                                : Interval{});
    Done = End;
  };
  for (const Named &Field : Name.Fields) {
    Append({}, Field.Offset);
    Append(Field, Field.Offset + Field.Bits);
  }
  Append({}, Info.Bits);
  return Sum;
}

/// The low half as the whole less the high half, which then cancels.
Term SourceNames::joinHalves(Term Low, const Named &Name,
                             const std::vector<Term> &Leaves) {
  for (Term High : Leaves)
    if (std::optional<Named> Other = lookUp(High);
        Other && Other->IsHalf && Other->Variable == Name.Variable &&
        Name.Offset == 0 && Other->Offset != 0 && !Model.symbol(Low).Signed)
      return standIn({Name.Text, Name.Type, Name.Variable}, 2 * Other->Offset,
                     Model.symbol(High).Signed, {Low, High}) -
             Integer::powerOfTwo(Other->Offset) * High;
  return Low;
}

/// The end of a vector as its beginning plus its size.
Term SourceNames::endOfVector(Term End, const Named &Name,
                              const std::vector<Term> &Leaves) {
  StringRef Vector = Name.Text;
  if (!Vector.consume_back("end()") || Name.Compiles)
    return End;
  unsigned Bits = Model.symbol(End).Bits;
  Integer Stride = pointeeSize(Name.Type);
  for (Term Begin : Leaves)
    if (std::optional<Named> Other = name(Begin);
        Other && Other->Text == Vector.str() + "data()") {
      Named Size{Vector.str() + "size()"};
      Size.Compiles = Other->Compiles;
      Integer Most = floorDiv(*Interval::ofType(Bits, true).Hi, Stride);
      return Begin +
             Stride * standIn(Size, Bits, false, {Begin, End}, {0, Most});
    }
  return End;
}

std::vector<Term> SourceNames::split(const std::vector<Term> &Roots) {
  std::vector<Term> Leaves = leavesOf(Roots);
  Rewriter Split;
  for (Term Leaf : Leaves) {
    std::optional<Named> Name = lookUp(Leaf);
    Split.set(Leaf, !Name                   ? Leaf
                    : Name->IsHalf          ? joinHalves(Leaf, *Name, Leaves)
                    : !Name->Fields.empty() ? joinFields(Leaf, *Name)
                                            : endOfVector(Leaf, *Name, Leaves));
  }
  return Split(Roots);
}

std::vector<Term> SourceNames::asDeclared(const std::vector<Term> &Roots) {
  std::vector<Term> Parts = split(Roots);
  Rewriter Declared;
  for (Term Leaf : leavesOf(Parts)) {
    Symbol Info = symbol(Leaf);
    std::optional<Named> Name = name(Leaf);
    Declared.set(Leaf, Leaf);
    // The model counts elements with a sign, and no container has fewer than 0.
    if (Name && Info.Signed && StringRef(Name->Text).ends_with("size()")) {
      Declared.set(Leaf, standIn(*Name, Info.Bits, false, originsOf(Leaf),
                                 {0, Info.typeRange().Hi}));
      continue;
    }
    if (!Name || (Info.Bits == 1 && Name->Bits == 0) || Info.IsPointer ||
        isSignedType(Name->Type).value_or(Info.Signed) == Info.Signed)
      continue;
    Term Own = standIn(*Name, Info.Bits, !Info.Signed, originsOf(Leaf));
    Term Value = viewAs({Own, Own.range()}, Info.Bits, Info.Signed).Value;
    Declared.set(Leaf, Value);
    // Where the model turns the sign back, the two turns cancel.
    Term Turn =
        Leaf - viewAs({Leaf, Info.typeRange()}, Info.Bits, !Info.Signed).Value;
    if (Turn.op() == Op::Ite)
      Declared.set(Turn, Value - Own);
  }
  return Declared(Parts);
}

Integer valueAsDeclared(const Integer &Value, const Named &Name, unsigned Bits,
                        bool Signed) {
  Integer Least =
      *Interval::ofType(Bits, (Bits > 1 || Name.Bits == 1) &&
                                  isSignedType(Name.Type).value_or(Signed))
           .Lo;
  return floorMod(Value - Least, Integer::powerOfTwo(Bits)) + Least;
}

} // namespace ant
