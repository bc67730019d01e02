//===- Search.h - A short search for small clause sets ----------*- C++ -*-===//
///
/// \file
/// Clause learning with two watched literals, over the simplex. A fractional
/// solution is cut off by branching on a new bound; the search gives up early
/// on problems that need more integer reasoning than that.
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
  Answer run(const std::vector<Literal> &Assumed, int64_t &Budget);
  /// These read the solution after Answer::Sat.
  bool holds(Literal L) const { return valueOf(L) > 0; }
  void report(Solution &Found) const;

private:
  static constexpr unsigned MaxBranches = 120;
  static constexpr int None = -1;

  struct State {
    Clauses::Proposition Meaning;
    /// 1 if true, -1 if false.
    int8_t Value = 0;
    bool WasTrue = false;
    bool Seen = false;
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
  };
  struct Checkpoint {
    size_t Trail, Bounds;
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
  bool visitWatchers(Literal False);
  void takeSimplexConflict();
  bool learn();
  void backtrack(unsigned Level);
  bool decide();
  int fractionalColumn() const;
  Answer loop(const std::vector<Literal> &Assumed);

  const Clauses &Problem;
  Simplex Bounds;
  std::vector<State> States;
  std::vector<Literal> Literals;
  std::vector<Clause> Store;
  std::vector<Literal> Trail;
  std::vector<Checkpoint> Levels;
  /// A clause whose literals are all false.
  std::vector<Literal> Conflict;
  /// The propositions that conflicts have involved, which are decided first.
  std::vector<unsigned> Active;
  size_t Propagated = 0;
  /// All propositions before this one have a value.
  size_t FirstOpen = 0;
  unsigned Conflicts = 0, Branches = 0;
  int64_t Work = 0;
  bool Consistent;
};

} // namespace ant

#endif // ANT_LIB_LOGIC_SEARCH_H
