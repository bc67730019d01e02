//===- Course.cpp - How a witness's run goes on ---------------------------===//

#include "Explain/Course.h"

#include "Support/Budgets.h"

using namespace llvm;

namespace ant {

Course::Course(const WitnessRun &Run)
    : States(Run.States), CycleLength(Run.CycleLength), Run(Run),
      Slice(Run.Slice) {
  constexpr size_t MaxWork = 100'000, MaxBits = 200;
  // Enough for ten bits to come round, unless the loop is large.
  size_t MaxStates =
      std::min<size_t>(budget::Iterations, MaxWork / sizeOf(Slice.parts()));
  while (CycleLength == 0 && !States.empty() && States.size() < MaxStates) {
    State Next;
    for (auto [Update, Last] : zip(Slice.Next, States.back())) {
      Next.push_back(at(Update, States.size() - 1));
      if (Next.back() ? Next.back()->bits() > MaxBits : Last.has_value())
        return;
    }
    CycleLength = States.end() - find(States, Next);
    if (CycleLength == 0)
      States.push_back(std::move(Next));
  }
}

Course::Value Course::symbol(Term Symbol) {
  if (auto Place = find(Slice.State, Symbol); Place != Slice.State.end())
    return States[Now][Place - Slice.State.begin()];
  if (auto Known = Run.Observed.find(Symbol); Known != Run.Observed.end())
    return Known->second;
  auto Known = Run.Needed.Symbols.find(Symbol);
  return Known == Run.Needed.Symbols.end() ? Value() : Known->second;
}

Course::Value Course::apply(Term Application) {
  if (auto Known = Run.Observed.find(Application); Known != Run.Observed.end())
    return Known->second;
  Term Function = Application.operand(0);
  Value Address = evaluate(Application.operand(1));
  if (!Address)
    return std::nullopt;
  if (auto Known = Run.Needed.Cells.find({Function, *Address});
      Known != Run.Needed.Cells.end())
    return Known->second;
  auto Fill = Run.Needed.Fills.find(Function);
  return Fill == Run.Needed.Fills.end() ? Value() : Fill->second;
}

Course::Value Course::at(Term T, size_t Iteration) {
  if (std::exchange(Now, Iteration) != Iteration)
    clear();
  return evaluate(T);
}

std::vector<Integer> Course::valuesOf(Term T) {
  std::vector<Integer> Values;
  size_t Index = find(Slice.State, T) - Slice.State.begin();
  for (size_t I = 0; I < States.size(); ++I) {
    Value Known = Index < Slice.State.size() ? States[I][Index] : at(T, I);
    if (!Known)
      return {};
    Values.push_back(*Known);
  }
  return Values;
}

bool Course::isSteady(Term T) const {
  return all_of(symbolsOf({T}), [&](Term Symbol) {
    size_t I = find(Slice.State, Symbol) - Slice.State.begin();
    if (I == Slice.State.size())
      return !Slice.Locals.count(Symbol) || Run.Needed.Symbols.count(Symbol);
    return Slice.Next[I] == Symbol ||
           (CycleLength != 0 && all_of(States, [&](const State &Values) {
              return Values[I] && Values[I] == States[0][I];
            }));
  });
}

} // namespace ant
