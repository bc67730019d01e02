//===- Rounding.cpp - A solution from a near miss -------------------------===//

#include "Rounding.h"

#include "ant/Logic/Evaluator.h"

namespace ant {
namespace {

/// Notes each value that it does not compute.
class Rounded final : public Evaluator {
public:
  explicit Rounded(const Solution &Near) {
    for (const auto &[Atom, Given] : Near)
      if (Atom.isSymbol())
        set(Atom, Used.emplace_back(Atom, Given).second);
      else if (Atom.op() == Op::Apply)
        Loads[Atom] = Given;
  }
  Solution Used;

private:
  Value symbol(Term Symbol) override {
    const Integer *Given = Loads.find(Symbol);
    return Used
        .emplace_back(Symbol, Given ? *Given : Symbol.range().nearestToZero())
        .second;
  }
  Value apply(Term Load) override {
    return evaluate(Load.operand(1)) ? symbol(Load) : std::nullopt;
  }

  TermTable<Integer> Loads;
};

} // namespace

bool roundToSolution(const Clauses &Problem, const std::vector<Choice> &Assumed,
                     Solution &Near, int64_t &Work) {
  Rounded Values(Near);
  // The last choice is the goal, and the most likely to fail.
  bool Holds = std::all_of(Assumed.rbegin(), Assumed.rend(),
                           [&](Choice C) {
                             return C & 1
                                        ? Values.isFalse(Problem.Sources[C / 2])
                                        : Values.isTrue(Problem.Sources[C / 2]);
                           }) &&
               Values.isTrue(Problem.Sources.back());
  Work -= 4 * static_cast<int64_t>(Values.work() + Near.size());
  if (Holds)
    Near = std::move(Values.Used);
  return Holds;
}

} // namespace ant
