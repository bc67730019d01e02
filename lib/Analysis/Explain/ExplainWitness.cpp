//===- ExplainWitness.cpp - A witness as a list of inputs -----------------===//

#include "Explain/Explain.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/Support/Regex.h"

using namespace llvm;

namespace ant {
namespace {

class WitnessWriter {
public:
  WitnessWriter(SourceNames &Names, const Loop &L, const WitnessRun &Found)
      : Names(Names), Model(Names.Model), L(L), T(Found.Slice),
        Needed(Found.Needed),
        HowOften(Found.OutlastsChoices
                     ? "the first " + utostr(Found.States.size()) + " times"
                     : "every time") {}

  WitnessText write();

private:
  std::vector<Term> tests();
  std::string valueText(Term Input, const Named &Name,
                        const Integer &Value) const;
  void addFields(Term Input, const Named &Name, const Integer &Value);
  void addPointerTests();
  void addPointerTest(Term Pointer, Term Other);
  bool addAsLocal(Term Input, const Integer &Value);
  std::string placeOf(Term Input) const;
  std::optional<Named> nameOf(Term Input);
  void add(Term Input, const Integer &Value);
  void addPointer(Term Pointer, const Integer &Value);
  bool addAsBytes(Term Cell, const Integer &Value);
  void addCells();
  void addChoice(Term Call, const Integer &Value);

  SourceNames &Names;
  FunctionModel &Model;
  const Loop &L;
  const Transition &T;
  const Inputs &Needed;
  const std::string HowOften;
  InputPointers Pointers{Model, Needed};
  std::vector<WitnessValue> Values;
  std::string Choices;
  StringSet<> Taken;
  /// Those of the names that mean one byte.
  StringSet<> Bytes;
};

} // namespace

/// The loop's terms, and the way to it.
std::vector<Term> WitnessWriter::tests() {
  std::vector<Term> Parts = T.parts();
  for (const Loop *Inner = &L; Inner; Inner = Inner->getParentLoop())
    Parts.push_back(Model.witnessView(
        Model.pathWithin(Inner->getParentLoop(), Inner->getHeader())));
  return Parts;
}

std::string WitnessWriter::valueText(Term Input, const Named &Name,
                                     const Integer &Value) const {
  const Symbol &Info = Model.symbol(Input);
  return valueAsDeclared(Value, Name, Info.Bits, Info.Signed).str();
}

/// A witness cannot leave out what it needs, even if that has no public name.
static std::string publicText(const Named &Name) {
  if (!Name.isPrivate())
    return Name.Text;
  StringRef Owner = StringRef(Name.Text).split("_M_").first.rtrim(".->");
  return "(the state of " +
         (Owner.empty() || Named(Owner.str()).isPrivate() ? "a library object"
                                                          : Owner.str()) +
         ")";
}

void WitnessWriter::addFields(Term Input, const Named &Name,
                              const Integer &Value) {
  // Other loops, and loads from addresses that move, may need any field.
  std::vector<Term> Parts = tests(), Leaves = leavesOf(Parts);
  bool AllMatter = Model.Loops.getLoopsInPreorder().size() > 1 ||
                   !is_contained(Leaves, Input) ||
                   any_of(Leaves, [&](Term Leaf) {
                     return Leaf.op() == Op::Apply && T.hasState(Leaf);
                   });
  StringSet<> Read;
  for (Term Leaf : leavesOf(Names.split(Parts)))
    if (std::optional<Named> Field = Names.lookUp(Leaf))
      Read.insert(Field->Text);
  for (const Named &Field : Name.Fields)
    if ((AllMatter || Read.contains(Field.Text)) &&
        Taken.insert(Field.Text).second)
      Values.push_back(
          {publicText(Field),
           valueAsDeclared(floorDiv(Value, Integer::powerOfTwo(Field.Offset)),
                           Field, Field.Bits, false)
               .str(),
           {}});
}

/// Tells \p Input by a variable that holds it at the loop.
bool WitnessWriter::addAsLocal(Term Input, const Integer &Value) {
  for (const auto &[Name, Held] : Names.locals()) {
    if (Name.Variable->isParameter() || !isInteger(Name.Type) ||
        Model.knownTerm(Held).isNull() ||
        Model.bitsOf(Held->getType()) < Model.symbol(Input).Bits)
      continue;
    Term Own = Model.witnessView(
        Model.view(Held, isSignedType(Name.Type).value_or(false)));
    Evaluator::Value Known = PartialValues({Input}, {Value}).evaluate(Own);
    if (Known && unwrapped(Own, Model.symbol(Input).Bits) == Input &&
        Taken.insert(Name.Text).second) {
      Values.push_back({Name.Text, Known->str(), {}});
      return true;
    }
  }
  return false;
}

/// For an input that no expression names.
std::string WitnessWriter::placeOf(Term Input) const {
  for (const Instruction &I : instructions(Model.F))
    if (Term Known = Model.knownTerm(&I); I.getDebugLoc() && !Known.isNull() &&
                                          Model.witnessView(Known) == Input) {
      const DILocation *Place = I.getDebugLoc();
      while (Place->getInlinedAt())
        Place = Place->getInlinedAt();
      return "(what is read at line " + utostr(Place->getLine()) + ")";
    }
  return "(a value in memory)";
}

/// A variable that takes the results of several calls names none of them.
std::optional<Named> WitnessWriter::nameOf(Term Input) {
  std::optional<Named> Name = Names.lookUp(Input);
  const auto *Call = dyn_cast_or_null<CallBase>(Model.symbol(Input).Source);
  if (Name && Name->Variable && Name->isPlain() && Call &&
      Call->getCalledFunction() && any_of(Needed.Symbols, [&](auto &Other) {
        std::optional<Named> Second = Names.lookUp(Other.first);
        return Other.first != Input && Second && Second->Text == Name->Text;
      }))
    Name->Text = plainName(*Call->getCalledFunction()) + "()";
  return Name;
}

void WitnessWriter::add(Term Input, const Integer &Value) {
  const Symbol &Info = Model.symbol(Input);
  std::optional<Named> Own = nameOf(Input);
  if ((!Own || Own->isClumsy()) && addAsLocal(Input, Value))
    return;
  Named Name = Own ? *Own : Named(placeOf(Input));
  if (!Name.Fields.empty())
    return addFields(Input, Name, Value);
  WitnessValue Entry{publicText(Name), valueText(Input, Name, Value), {}};
  if (StringRef Stream = Name.Text;
      Value == -2 && Stream.consume_back("peek()"))
    Entry = {Stream.str() + "is_open()", "0", {}};
  if (Name.IsHalf) {
    if (Taken.contains(Entry.Name))
      return;
    Integer Whole;
    for (const auto &[Other, Bits] : Needed.Symbols)
      if (std::optional<Named> Half = Names.lookUp(Other);
          Half && Half->IsHalf && Half->Variable == Name.Variable)
        Whole += floorMod(Bits, Integer::powerOfTwo(Info.Bits)) *
                 Integer::powerOfTwo(Half->Offset);
    Entry.Value = valueAsDeclared(Whole, Name, 2 * Info.Bits, false).str();
  }
  if (const auto *I = dyn_cast<CallBase>(Info.Source);
      I && Taken.contains(Entry.Name) && I->getDebugLoc())
    Entry.Name += " at line " + std::to_string(I->getDebugLoc().getLine());
  if (Info.Kind == Origin::Uninitialized)
    Entry.Name += " (uninitialized)";
  while (!Taken.insert(Entry.Name).second)
    Entry.Name += "'";
  if (Info.Kind == Origin::Parameter)
    Entry.Parameter = positionOf(Name, Model.F);
  Values.push_back(std::move(Entry));
}

/// If the two are the ends of a vector, the text before its members' names.
static std::optional<std::string> vectorOf(const Named &Begin,
                                           const Named &End) {
  StringRef Vector = End.Text;
  if (Vector.consume_back("end()") && Begin.Text == Vector.str() + "data()")
    return Vector.str();
  return std::nullopt;
}

/// Places a pointer that is null, or lies in the same object as another.
void WitnessWriter::addPointer(Term Pointer, const Integer &Value) {
  const auto &[First, Start] = Pointers.Objects.at(objectOf(Value));
  std::optional<Named> Own = Names.lookUp(Pointer), Other = Names.lookUp(First);
  if (Own && Value.isZero())
    return Values.push_back({publicText(*Own), "NULL", {}});
  if (Pointer == First || !Own || !Other)
    return;
  Integer Size = pointeeSize(Other->Type);
  bool Whole = floorMod(Value - Start, Size).isZero();
  std::string Count =
      (Whole ? floorDiv(Value - Start, Size) : Value - Start).str();
  std::optional<std::string> Vector = vectorOf(*Other, *Own);
  if (!Vector && Value == Start)
    Vector = vectorOf(*Own, *Other);
  if (Whole && Vector)
    Values.push_back({*Vector + "size()", Count, {}});
  else
    Values.push_back({publicText(*Own),
                      (Whole ? "" : "(char *)") + publicText(*Other) +
                          (Value == Start ? "" : " + " + Count),
                      {}});
}

/// Says that \p Pointer differs from \p Other, or from null if that is null.
void WitnessWriter::addPointerTest(Term Pointer, Term Other) {
  auto ValueOf = [&](Term Wanted) -> std::optional<Integer> {
    for (const auto &[Known, Value] : Pointers.All)
      if (Known == Wanted && !Value.isZero())
        return Value;
    return std::nullopt;
  };
  std::optional<Integer> Value = ValueOf(Pointer);
  std::optional<Named> Own = Names.lookUp(Pointer);
  if (!Value || !Own || Model.symbol(Pointer).Kind == Origin::Address ||
      Model.variesIn(Pointer, L))
    return;
  WitnessValue Entry{publicText(*Own), "non-null", {}};
  if (Other.isNull()) {
    // What the witness reads through is plainly not null.
    if (isReference(Own->Type) || any_of(Needed.Cells, [&](const auto &Cell) {
          return objectOf(Cell.first.second) == objectOf(*Value);
        }))
      return;
  } else {
    std::optional<Integer> Far = ValueOf(Other);
    std::optional<Named> Second = Names.lookUp(Other);
    if (!Far || !Second || objectOf(*Far) == objectOf(*Value))
      return;
    Entry.Value = Own->Text == Second->Text
                      ? "another pointer each time"
                      : "anything but " + publicText(*Second);
    for (const auto &Vector :
         {vectorOf(*Own, *Second), vectorOf(*Second, *Own)})
      if (Vector)
        Entry = {*Vector + "empty()", "false", {}};
  }
  if (none_of(Values, [&](const WitnessValue &Old) {
        return Old.Name == Entry.Name &&
               (Other.isNull() || Old.Value == Entry.Value);
      }))
    Values.push_back(std::move(Entry));
}

/// The search takes pointers to be valid and distinct. Where the code tests for
/// that, the reader must be told.
void WitnessWriter::addPointerTests() {
  Rewriter First = T.at(T.Entry), Next = T.at(T.Next);
  std::vector<Term> Parts = tests();
  Parts.push_back(Next(T.Continues));
  visit(First(Parts), [&](Term Part) {
    if (Part.op() != Op::Eq)
      return true;
    std::vector<Term> Sides;
    for (const auto &Summand : LinearForm(Part.operand(0)).Summands)
      if (Model.symbol(Summand.first).IsPointer)
        Sides.push_back(Summand.first);
    if (Sides.size() == 1 && Sides[0] == Part.operand(0) &&
        Part.value().isZero())
      addPointerTest(Sides[0], {});
    if (Sides.size() == 2 && Model.symbol(Sides[1]).Kind == Origin::Address)
      std::swap(Sides[0], Sides[1]);
    if (Sides.size() == 2)
      addPointerTest(Sides[1], Sides[0]);
    return true;
  });
}

/// Splits `a[3]` into `a` and 3.
static std::optional<std::pair<StringRef, int64_t>> elementOf(StringRef Name) {
  auto [Array, Digits] = Name.rsplit('[');
  int64_t Index = 0;
  if (!Digits.consume_back("]") || Digits.getAsInteger(10, Index))
    return std::nullopt;
  return std::pair(Array, Index);
}

/// Tells four or more neighbours among \p Bytes as `a[0..3] = {1, 2, 3, 4}`.
static void joinNeighbours(std::vector<WitnessValue> &Values,
                           const StringSet<> &Bytes) {
  constexpr size_t MinRun = 4;
  std::vector<WitnessValue> Joined;
  for (ArrayRef<WitnessValue> Rest = Values; !Rest.empty();) {
    auto First = elementOf(Rest[0].Name);
    std::vector<StringRef> Run;
    int64_t Index = First ? First->second : 0;
    for (const WitnessValue &Next : Rest) {
      if (!First || !Bytes.contains(Next.Name) ||
          elementOf(Next.Name) != std::pair(First->first, Index))
        break;
      Run.emplace_back(Next.Value);
      ++Index;
    }
    if (Run.size() < MinRun) {
      Joined.push_back(Rest[0]);
      Rest = Rest.drop_front();
      continue;
    }
    Joined.push_back({First->first.str() + "[" + itostr(First->second) + ".." +
                          itostr(Index - 1) + "]",
                      "{" + join(Run, ", ") + "}",
                      {}});
    Rest = Rest.drop_front(Run.size());
  }
  Values = std::move(Joined);
}

/// Tells a number that is read from a buffer of bytes as those bytes.
bool WitnessWriter::addAsBytes(Term Cell, const Integer &Value) {
  Symbol Info = Model.symbol(Cell);
  int64_t Size = *Info.bytes().toInt64();
  Info.Bits = 8;
  Term Reader = Model.addSymbol(Info, Info.typeRange());
  std::vector<WitnessValue> Parts;
  for (int64_t I = 0; I < Size; ++I) {
    Term Byte = applyFunction(Reader, Cell.operand(1) + I);
    std::optional<Named> Name = Names.name(Byte);
    if (Name && StringRef(Name->Text).starts_with("*"))
      Name->Text = Name->Text.substr(1) + "[0]";
    if (!Name || Name->IsCast || !elementOf(Name->Text))
      return false;
    int64_t Place = Model.F.getDataLayout().isLittleEndian() ? I : Size - 1 - I;
    Parts.push_back(
        {Name->Text,
         valueText(Byte, *Name,
                   floorDiv(Value, Integer::powerOfTwo(8 * Place)) & 255),
         {}});
  }
  for (WitnessValue &Part : Parts)
    if (Taken.insert(Part.Name).second) {
      Bytes.insert(Part.Name);
      Values.push_back(std::move(Part));
    }
  return true;
}

void WitnessWriter::addCells() {
  // Many equal cells of one array are told as one.
  using Group = std::tuple<Term, Integer, Integer>;
  std::map<Group, size_t> Equal;
  for (const auto &[Key, Value] : Needed.Cells)
    ++Equal[{Key.first, objectOf(Key.second), Value}];
  std::vector<WitnessValue> Uniform;
  for (const auto &[Key, Value] : Needed.Cells) {
    Term Address = Pointers.addressTerm(Key.second);
    if (Model.symbol(Key.first).IsPointer || Address.isNull())
      continue;
    Term Cell = applyFunction(Key.first, Address);
    std::optional<Named> Name = Names.name(Cell);
    if (Name && StringRef(Name->Text).starts_with("*"))
      Name->Text = Name->Text.substr(1) + "[0]";
    size_t Open = Name ? Name->Text.rfind('[') : std::string::npos;
    if (Equal[{Key.first, objectOf(Key.second), Value}] <= 8 ||
        Open == std::string::npos) {
      if (Name && (Bytes.contains(Name->Text) ||
                   (Name->IsCast && addAsBytes(Cell, Value))))
        continue;
      size_t Before = Values.size();
      add(Cell, Value);
      if (Values.size() > Before && Model.symbol(Cell).Bits == 8)
        Bytes.insert(Values.back().Name);
      continue;
    }
    std::string All = Name->Text.substr(0, Open + 1) + "..." +
                      Name->Text.substr(Name->Text.find(']', Open));
    if (Taken.insert(All).second)
      Uniform.push_back({All, valueText(Cell, *Name, Value), {}});
  }
  joinNeighbours(Values, Bytes);
  append_range(Values, Uniform);
}

void WitnessWriter::addChoice(Term Call, const Integer &Value) {
  const Symbol &Info = Model.symbol(Call);
  const Function *Callee = cast<CallBase>(Info.Source)->getCalledFunction();
  Named Name = Names.name(Call).value_or(Named{});
  std::string Choice =
      (Callee ? "'" + plainName(*Callee) + "'" : "the callback") + " returns " +
      (Info.IsPointer ? "the same valid pointer"
                      : valueText(Call, Name, Value));
  const DebugLoc &Place = cast<CallBase>(Info.Source)->getDebugLoc();
  if (Place && !Place.getInlinedAt())
    Choice += " at line " + std::to_string(Place.getLine());
  Choices += (Choices.empty() ? "" : ", and ") + Choice + " " + HowOften;
  if (!Info.IsPointer)
    add(Call, Value);
}

void abbreviateCasts(std::vector<WitnessValue> &Values) {
  constexpr int64_t Often = 3;
  const Regex Cast(R"(\((\(([a-z]+ )?([[:alnum:]_]+) \*\)[[:alnum:]_]+)\)->)");
  for (size_t I = 0; I < Values.size(); ++I) {
    SmallVector<StringRef, 4> Parts;
    if (!Cast.match(Values[I].Name, &Parts))
      continue;
    std::string Long = Parts[0].str();
    WitnessValue Short{Parts[3].str(), Parts[1].str(), {}};
    auto Uses = [&](const WitnessValue &Other) {
      return StringRef(Other.Name).contains(Long);
    };
    if (count_if(Values, Uses) < Often ||
        any_of(Values, [&](const WitnessValue &Other) {
          return StringRef(Other.Name).starts_with(Short.Name);
        }))
      continue;
    for (WitnessValue &Other : Values)
      for (std::string *Text : {&Other.Name, &Other.Value})
        if (size_t At = Text->find(Long); At != std::string::npos)
          Text->replace(At, Long.size(), Short.Name + "->");
    Values.insert(Values.begin() + static_cast<ptrdiff_t>(I), std::move(Short));
  }
}

WitnessText WitnessWriter::write() {
  std::vector<std::pair<Term, Integer>> Scalars(Needed.Symbols.begin(),
                                                Needed.Symbols.end());
  auto Position = [&](Term Input) {
    const Value *Source = Model.symbol(Input).Source;
    const auto *Parameter = dyn_cast<Argument>(Source);
    const auto *I = dyn_cast<Instruction>(Source);
    return std::tuple(Parameter ? Parameter->getArgNo() : UINT_MAX,
                      I && I->getDebugLoc() ? I->getDebugLoc().getLine() : 0,
                      Input);
  };
  sort(Scalars,
       [&](auto &A, auto &B) { return Position(A.first) < Position(B.first); });
  for (const auto &[Input, Value] : Scalars) {
    const Symbol &Info = Model.symbol(Input);
    if (Info.Block && L.contains(Info.Block))
      addChoice(Input, Value);
    else if (!Info.IsPointer)
      add(Input, Value);
  }
  for (const auto &[Pointer, Value] : Pointers.All)
    addPointer(Pointer, Value);
  addPointerTests();
  addCells();
  abbreviateCasts(Values);
  return {std::move(Values), std::move(Choices)};
}

WitnessText explainWitness(SourceNames &Names, const Loop &L,
                           const WitnessRun &Run) {
  Names.standAt(L);
  return WitnessWriter(Names, L, Run).write();
}

} // namespace ant
