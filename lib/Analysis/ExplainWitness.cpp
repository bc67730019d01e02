//===- ExplainWitness.cpp - A witness as a list of inputs -----------------===//

#include "Explainer.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/IR/DebugInfoMetadata.h"

using namespace llvm;

namespace ant {
namespace {

class WitnessWriter {
public:
  WitnessWriter(SourceNames &Names, const Loop &L, const Inputs &Needed)
      : Names(Names), Model(Names.Model), L(L), Needed(Needed) {}

  void write(LoopResult &Result);

private:
  void findPointers();
  Term addressTerm(const Integer &Address) const;
  std::string valueText(Term Input, const Named &Name, Integer Value) const;
  void add(Term Input, const Integer &Value);
  void addPointer(Term Pointer, const Integer &Value);
  void addCells();
  void addChoice(Term Call, const Integer &Value, LoopResult &Result);

  SourceNames &Names;
  FunctionModel &Model;
  const Loop &L;
  const Inputs &Needed;
  /// The pointers in the order found, and the first one into each object.
  std::vector<std::pair<Term, Integer>> Pointers;
  std::map<Integer, std::pair<Term, Integer>> Objects;
  std::vector<WitnessValue> Values;
  StringSet<> Taken;
};

} // namespace

Term WitnessWriter::addressTerm(const Integer &Address) const {
  auto Object = Objects.find(objectOf(Address));
  if (Object == Objects.end())
    return {};
  return Object->second.first + (Address - Object->second.second);
}

void WitnessWriter::findPointers() {
  auto Add = [&](Term Pointer, const Integer &Value) {
    if (is_contained(Pointers, std::pair(Pointer, Value)))
      return false;
    Pointers.emplace_back(Pointer, Value);
    auto &First =
        Objects.try_emplace(objectOf(Value), Pointer, Value).first->second;
    if (Value < First.second)
      First = Pointers.back();
    return true;
  };
  for (const auto &[Input, Value] : Needed.Symbols)
    if (Model.symbol(Input).IsPointer)
      Add(Input, Value);
  for (int Round = 0; Round < 6; ++Round)
    for (const auto &[Key, Value] : Needed.Cells)
      if (Term Address = addressTerm(Key.second);
          Model.symbol(Key.first).IsPointer && !Address.isNull())
        Add(applyFunction(Key.first, Address), Value);
}

std::string WitnessWriter::valueText(Term Input, const Named &Name,
                                     Integer Value) const {
  const Symbol &Info = Model.symbol(Input);
  Interval Type = Interval::ofType(
      Info.Bits,
      Info.Bits > 1 && isSignedType(Name.Type).value_or(Info.Signed));
  return (floorMod(Value -= *Type.Lo, Integer::powerOfTwo(Info.Bits)) +
          *Type.Lo)
      .str();
}

/// A string's length reads better as the call that gives it.
static std::string publicName(StringRef Name) {
  return Name.consume_back("_M_string_length") ? (Name + "size()").str()
                                               : Name.str();
}

void WitnessWriter::add(Term Input, const Integer &Value) {
  const Symbol &Info = Model.symbol(Input);
  Named Name = Names.name(Input).value_or(Named{"(memory)"});
  WitnessValue Entry{publicName(Name.Text), valueText(Input, Name, Value), {}};
  if (const auto *I = dyn_cast<CallBase>(Info.Source);
      I && Taken.contains(Entry.Name) && I->getDebugLoc())
    Entry.Name += " at line " + std::to_string(I->getDebugLoc().getLine());
  if (Info.Kind == Origin::Uninitialized)
    Entry.Name += " (uninitialized)";
  while (!Taken.insert(Entry.Name).second)
    Entry.Name += "'";
  if (Info.Kind == Origin::Parameter && Name.Variable &&
      Name.Variable->isParameter()) {
    const DISubprogram *Scope = Model.F.getSubprogram();
    auto Types = Scope->getType()->getTypeArray();
    bool HasThis = Types.size() > 1 && Types[1] && Types[1]->isObjectPointer();
    Entry.Parameter = Name.Variable->getArg() - (HasThis ? 2 : 1);
  }
  Values.push_back(std::move(Entry));
}

/// A pointer is worth a word only if it lies in the same object as another.
void WitnessWriter::addPointer(Term Pointer, const Integer &Value) {
  const auto &[First, Start] = Objects.at(objectOf(Value));
  std::optional<Named> Own = Names.name(Pointer), Other = Names.name(First);
  if (Pointer == First || !Own || !Other)
    return;
  Integer Size = pointeeSize(Other->Type);
  bool Whole = floorMod(Value - Start, Size).isZero();
  std::string Count =
      (Whole ? floorDiv(Value - Start, Size) : Value - Start).str();
  StringRef Vector = Own->Text;
  if (Whole && Vector.consume_back("_M_impl._M_finish") &&
      Other->Text == (Vector + "_M_impl._M_start").str())
    Values.push_back({(Vector + "size()").str(), Count, {}});
  else
    Values.push_back({Own->Text,
                      (Whole ? "" : "(char *)") + Other->Text +
                          (Value == Start ? "" : " + " + Count),
                      {}});
}

void WitnessWriter::addCells() {
  // Many equal cells of one array are told as one.
  using Group = std::tuple<Term, Integer, Integer>;
  std::map<Group, size_t> Equal;
  for (const auto &[Key, Value] : Needed.Cells)
    ++Equal[{Key.first, objectOf(Key.second), Value}];
  std::vector<WitnessValue> Uniform;
  for (const auto &[Key, Value] : Needed.Cells) {
    Term Address = addressTerm(Key.second);
    if (Model.symbol(Key.first).IsPointer || Address.isNull())
      continue;
    Term Cell = applyFunction(Key.first, Address);
    std::optional<Named> Name = Names.name(Cell);
    size_t Open = Name ? Name->Text.rfind('[') : std::string::npos;
    if (Equal[{Key.first, objectOf(Key.second), Value}] <= 8 ||
        Open == std::string::npos) {
      add(Cell, Value);
      continue;
    }
    std::string All = Name->Text.substr(0, Open + 1) + "..." +
                      Name->Text.substr(Name->Text.find(']', Open));
    if (Taken.insert(All).second)
      Uniform.push_back({All, valueText(Cell, *Name, Value), {}});
  }
  append_range(Values, Uniform);
}

void WitnessWriter::addChoice(Term Call, const Integer &Value,
                              LoopResult &Result) {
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
  Result.Choices +=
      (Result.Choices.empty() ? "" : ", and ") + Choice + " every time";
  if (!Info.IsPointer)
    add(Call, Value);
}

void WitnessWriter::write(LoopResult &Result) {
  findPointers();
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
      addChoice(Input, Value, Result);
    else if (!Info.IsPointer)
      add(Input, Value);
  }
  for (const auto &[Pointer, Value] : Pointers)
    addPointer(Pointer, Value);
  addCells();
  Result.Witness = std::move(Values);
}

void Explainer::witness(const Hang &Found) {
  WitnessWriter(Names, L, Found.Needed).write(Result);
  Result.Overflows = Found.Overflows;
}

} // namespace ant
