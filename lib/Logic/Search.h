//===- Search.h - A short search for small clause sets ----------*- C++ -*-===//
///
/// \file
/// Clause learning with two watched literals, over the simplex. A fractional
/// solution is cut off by branching on a new bound; the search gives up early
/// on problems that need more integer reasoning than that.
///
/// Most of a query has no say in any one solution: the branches not taken, and
/// the options not asked for. So the search makes only the *needed* clauses
/// true, and the simplex hears only of the literals by which it does. The
/// formula's clauses are needed, and those that define a needed literal or
/// unknown.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_LOGIC_SEARCH_H
#define ANT_LIB_LOGIC_SEARCH_H

#include "Clauses.h"

namespace ant {

class Search {
public:
  /// \p Problem must outlive the search.
  explicit Search(const Clauses &Problem);

  /// May be called again with other assumptions, and keeps what it has learnt.
  Answer run(const std::vector<Choice> &Assumed, int64_t &Budget);

  /// Reads the solution after Answer::Sat.
  const Solution &solution() const { return Found; }

private:
  static constexpr unsigned MaxBranches = 120;
  static constexpr int None = -1;

  struct State {
    Clauses::Proposition Meaning;
    /// 1 if true, -1 if false.
    int8_t Value = 0;
    bool WasTrue = false;
    bool Seen = false;
    bool IsNeeded = false;
    unsigned Level = 0;
    int Cause = None;
    /// The number of the last conflict that it took part in.
    unsigned Activity = 0;
    /// The first clause that watches it, and the first that watches its
    /// negation.
    int Watchers[2] = {None, None};
  };
  /// It watches its first two literals, and is in a list for each.
  struct Clause {
    unsigned Begin, End;
    int Next[2];
    bool IsNeeded = false;
  };
  struct Checkpoint {
    size_t Trail, Bounds, Marks, Open, FirstOpen;
  };
  struct Mark {
    enum : uint8_t { Proposition, Column, Clause } Kind;
    unsigned Index;
  };

  int valueOf(Literal L) const {
    return L & 1 ? -States[L / 2].Value : States[L / 2].Value;
  }
  int &watchersOf(Literal L) { return States[L / 2].Watchers[L & 1]; }
  bool load();
  int watch(unsigned Begin, unsigned End);
  void assign(Literal L, int Cause);
  void assume(Literal L);
  bool propagate();
  int promise(Literal L) const;
  bool visitWatchers(Literal False);
  void takeSimplexConflict();
  bool learn();
  void backtrack(unsigned Level);
  bool decide();
  int fractionalColumn() const;
  std::optional<Answer> finish(const std::vector<Choice> &Assumed);
  Answer loop(const std::vector<Choice> &Assumed);

  // SearchNeeds.cpp
  int trueLiteral(const Clause &C) const;
  void needClause(unsigned Index);
  void needColumn(unsigned Index);
  bool needLiteral(Literal L);
  void define(unsigned Index);
  bool lacksDefinitions() const;
  void defineMore();
  void collect();

  const Clauses &Problem;
  Simplex Bounds;
  std::vector<State> States;
  std::vector<Literal> Literals;
  std::vector<Clause> Store;
  std::vector<Literal> Trail;
  std::vector<Checkpoint> Levels;
  /// A clause whose literals are all false.
  std::vector<Literal> Conflict;
  /// True literals that are about to become needed.
  std::vector<Literal> Wanted;
  std::vector<bool> NeededColumns;
  /// A quotient, remainder, product or mask is taken for a free unknown until
  /// that has led to a wrong solution.
  std::vector<bool> Postponed;
  Solution Found;
  /// What is needed, in the order in which it became so.
  std::vector<Mark> Marks;
  /// The needed clauses that were not true then. Those before FirstOpen are
  /// now.
  std::vector<unsigned> Open;
  size_t Propagated = 0, FirstOpen = 0;
  unsigned Conflicts = 0, Branches = 0;
  int64_t Work = 0;
  bool Consistent;
};

} // namespace ant

#endif // ANT_LIB_LOGIC_SEARCH_H
