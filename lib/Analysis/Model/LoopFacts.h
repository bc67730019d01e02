//===- LoopFacts.h - Loops in their context ---------------------*- C++ -*-===//
///
/// \file
/// Cuts a Transition out of a FunctionModel, and adds what is known around it:
/// the branches on the way, the invariants of the loops before, around and
/// inside it, and the arguments of visible callers. All of that is true but may
/// be incomplete.
///
/// For `if (step > 0) for (i = 0; i < n; i += step)`, slice() has the counter
/// and the guard alone, and transition() adds `step > 0` as its context.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_MODEL_LOOPFACTS_H
#define ANT_LIB_ANALYSIS_MODEL_LOOPFACTS_H

#include "Model/FunctionModel.h"
#include "Rules/Transition.h"
#include "Support/Budgets.h"
#include "ant/Analysis/Attributes.h"
#include "ant/Logic/Solver.h"

#include <map>

namespace ant {

/// Inner invariants help to find outer ones and the other way round, so they
/// are found in two rounds.
enum class Scope : uint8_t {
  /// Without the invariants of enclosing loops, and without callers.
  Local,
  Whole,
};

class LoopFacts {
public:
  LoopFacts(PreparedModule &Code, llvm::Function &F, TermContext &Terms,
            SolverContext &Solvers, const llvm::Loop *Region, Purpose Goal,
            unsigned CallerDepth = CallerLevels);

  /// The part of the loop that decides its exit and the terms in \p Wanted,
  /// with nothing known about its surroundings.
  Transition slice(const llvm::Loop &L, const std::vector<Term> &Wanted = {},
                   View How = View::Proof);
  /// The same without the first values, which can cost more than all the rest.
  Transition iteration(const llvm::Loop &L, const std::vector<Term> &Wanted,
                       View How);
  Transition transition(const llvm::Loop &L, Scope Within,
                        const std::vector<Term> &Wanted = {});
  /// What \p Describe returns if the other loops get their early states in
  /// place of invariants. That is quick, and as hard a case as any that
  /// transition() allows, or an easier one. It serves no proof.
  Transition sketch(llvm::function_ref<Transition()> Describe);
  /// Whether no rule can prove a loop that has this sketch.
  bool isHopeless(const Transition &Sketch);
  /// The branches on the way to \p L that bear on \p Subject.
  Term conditionsOn(const llvm::Loop &L, Term Subject) {
    return Model.Terms.all(conditionsAt(L.getHeader(), {Subject}));
  }
  /// Holds at the start of each iteration.
  Term invariant(const Transition &T);

  /// What the loops other than \p L, and outside it, say about their variables
  /// in \p Seeds when \p L is reached.
  Term factsBefore(const llvm::Loop &L, const std::vector<Term> &Seeds);
  /// What is known about \p Seeds at \p Block, outside the loop \p Own.
  Term contextAt(const llvm::BasicBlock *Block, const llvm::Loop *Own,
                 std::vector<Term> Seeds, Scope Within);

  /// A call of this function, and the facts of the function that makes it.
  struct CallSite {
    LoopFacts *Caller;
    const llvm::CallBase *Call;
  };
  /// The calls from other functions that can be followed, up to a limit.
  /// Nothing if outsiders may call this function.
  const std::optional<std::vector<CallSite>> &callSites();
  /// Holds of the inputs among \p Seeds whenever the function is called.
  Term callers(const std::vector<Term> &Seeds);
  /// A guide for the search: the same for those calls alone that are followed,
  /// and that compute each input in \p Chosen in a way that is modelled.
  Term followedCallers(const std::vector<Term> &Seeds,
                       const std::vector<Term> &Chosen);
  /// Rewrites the inputs of \p Callee to what \p Call, in this function, gives
  /// them. In the proof view, memory that cannot be traced stays as it is.
  std::unique_ptr<Rewriter> actualsOf(const llvm::CallBase &Call,
                                      const FunctionModel &Callee, View How);

  /// Only a proof is worth starting Z3 for, and not the summary of a callee.
  Solver solver(int64_t Budget) const {
    return {Solvers, Budget,
            Model.Goal == Purpose::Proof && !Model.isCallee()
                ? Solver::Method::SearchThenZ3
                : Solver::Method::SearchOnly};
  }
  /// Gives the next loop a budget of its own.
  void renewBudget(int64_t ForOneInvariant = budget::Invariant) {
    MostForOne = ForOneInvariant;
    Work = budget::InvariantCount * MostForOne;
  }

  FunctionModel Model;
  SolverContext &Solvers;

private:
  std::vector<Term> conditionsAt(const llvm::BasicBlock *Block,
                                 const std::vector<Term> &Seeds);
  Term loopFacts(const llvm::BasicBlock *Block, const llvm::Loop *Own,
                 bool Inside, std::vector<Term> Seeds, Scope Within);
  /// The facts of the calls inside \p L that \p Seeds depend on.
  Term callFactsWithin(const llvm::Loop &L, const std::vector<Term> &Seeds);
  /// The same for the calls before \p Block, outside \p Own.
  Term callFactsBefore(const llvm::BasicBlock *Block, const llvm::Loop *Own,
                       const std::vector<Term> &Seeds);
  std::vector<Term> inputsAmong(const std::vector<Term> &Seeds) const;
  Term callSite(const llvm::CallBase &Call, const LoopFacts &Callee,
                const std::vector<Term> &Inputs,
                const std::vector<Term> &Chosen);

  std::map<std::pair<const llvm::Loop *, View>, Transition> Iterations;
  std::map<std::vector<Term>, Term> Invariants;
  std::map<std::vector<Term>, bool> Hopeless;
  std::map<std::tuple<const llvm::Loop *, Scope, bool, std::vector<Term>>,
           Transition>
      Transitions;
  bool Sketches = false;
  std::vector<std::unique_ptr<LoopFacts>> Callers;
  std::optional<std::vector<CallSite>> Sites;
  /// Whether Sites has been filled, and whether it holds every call.
  bool HasSites = false, HasAllSites = false;
  std::map<std::pair<bool, std::vector<Term>>, Term> CallerFacts;
  std::map<std::pair<std::vector<Term>, std::vector<Term>>, Term> Guides;
  unsigned CallerDepth;
  /// How many loops are being summarised, each for the sake of another.
  unsigned Nesting = 0;
  /// What is left for invariants.
  int64_t Work = budget::InvariantCount * budget::Invariant;
  int64_t MostForOne = budget::Invariant;
};

} // namespace ant

#endif // ANT_LIB_ANALYSIS_MODEL_LOOPFACTS_H
