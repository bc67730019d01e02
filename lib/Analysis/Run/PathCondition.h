//===- PathCondition.h - What a run assumes of its inputs -------*- C++ -*-===//
///
/// \file
/// It always has values that satisfy its conditions, so a branch that they take
/// needs no query. For the other branch the solver sees only the conditions
/// that share an input with it, as in KLEE (Cadar, Dunbar and Engler, OSDI
/// 2008): under `n > 0 && c == 7`, the branch `n > 4` asks for `n > 0 && n >
/// 4`.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_RUN_PATHCONDITION_H
#define ANT_LIB_ANALYSIS_RUN_PATHCONDITION_H

#include "ant/Analysis/LoopResult.h"
#include "ant/Logic/Solver.h"

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/SmallVector.h"

#include <memory>

namespace ant {

/// What all the paths of one search share.
class InputIndex {
public:
  /// Work on terms is taken from \p Steps.
  explicit InputIndex(int64_t &Steps) : Steps(Steps) {}
  void charge(size_t Terms) { Steps -= static_cast<int64_t>(Terms) / 2; }

  /// The positions of the inputs in \p T, in order.
  const std::vector<unsigned> &inputsOf(Term T);
  unsigned positionOf(Term Variable) const { return *Positions.find(Variable); }
  /// Paths share their variables, and so their terms and their queries.
  Term variableAt(unsigned Position, const Interval &Range, TermContext &Terms);

  /// What the solver has said to a query.
  struct Reply {
    Answer Result;
    int64_t Granted;
    Model Values;
  };
  Reply &ask(Solver &S, Term Query);

private:
  int64_t &Steps;
  std::vector<llvm::SmallVector<Term, 2>> Variables;
  TermMap<Reply> Replies;
  TermTable<unsigned> Positions;
  TermMap<std::vector<unsigned>> Mentions;
};

class PathCondition {
public:
  struct Input {
    Term Variable;
    Integer Value;
    /// The conditions leave it no other value.
    bool IsFixed = false;
    /// Why the program may not allow it to be chosen freely.
    Contract Doubt = Contract::None;
  };

  explicit PathCondition(InputIndex &Index) : Index(&Index) {}

  /// Returns its position.
  unsigned addInput(const Interval &Range, TermContext &Terms);
  const std::vector<Input> &inputs() const { return Inputs; }
  size_t size() const { return Conditions.size(); }

  /// At the inputs' present values. Nothing if it is too large to compute.
  std::optional<Integer> evaluate(Term T) const;
  bool has(Term Formula) const;
  /// Adds a formula that the present values satisfy.
  void add(Term Formula);
  /// Adds it, and moves the values to where it holds, if there are such.
  Answer assume(Solver &S, Term Formula);
  bool implies(Solver &S, Term Formula) const;

  void doubt(Term T, Contract Why);
  /// Adds the inputs in \p T that are in doubt.
  void collectDoubted(Term T, llvm::SmallVectorImpl<unsigned> &Positions) const;
  /// Why the program may rule out what the path asks of those inputs.
  Contract doubtAbout(Solver &S, llvm::ArrayRef<unsigned> Positions) const;

private:
  struct Condition {
    Term Formula;
    const std::vector<unsigned> *Inputs;
  };
  /// \p Formula with the conditions that bear on it, whose inputs it lists.
  Term slice(Solver &S, Term Formula, std::vector<unsigned> &Reached) const;

  InputIndex *Index;
  std::vector<Input> Inputs;
  std::vector<Condition> Conditions;
};

} // namespace ant

#endif // ANT_LIB_ANALYSIS_RUN_PATHCONDITION_H
