//===- Z3Session.h - A Z3 context, and queries in it ------------*- C++ -*-===//

#ifndef ANT_LIB_LOGIC_Z3SESSION_H
#define ANT_LIB_LOGIC_Z3SESSION_H

#include "Clauses.h"

#include <z3.h>

namespace ant {

class Z3Session {
public:
  Z3Session();
  Z3Session(const Z3Session &) = delete;
  Z3Session &operator=(const Z3Session &) = delete;
  ~Z3Session();

  Answer checkScript(const std::string &Script);

private:
  friend class Z3Query;
  Z3_context Context;
};

/// One set of clauses, which may be asked about several times. After any error
/// of Z3's it gives no more answers.
class Z3Query {
public:
  Z3Query(Z3Session &Session, const Clauses &Problem);
  Z3Query(const Z3Query &) = delete;
  Z3Query &operator=(const Z3Query &) = delete;
  ~Z3Query();

  /// \p Resources is the limit in Z3's own units, and is left with the rest.
  Answer run(const std::vector<Choice> &Assumed, int64_t &Resources);
  /// After Answer::Sat.
  const Solution &solution() const { return Found; }

private:
  /// Each call into Z3 resets its error code, so this follows each.
  bool succeeded();
  Z3_ast keep(Z3_ast Expression);
  Z3_ast number(const Integer &Value);
  Z3_ast unknown(Z3_sort Sort);
  Z3_ast sum(const SparseRow &Row);
  Z3_ast literal(Literal L);
  Z3_ast evaluate(Z3_ast Expression);
  void require(Z3_ast Formula);
  void load();
  bool collect();
  void limit(unsigned Resources);
  int64_t resourcesUsed();

  const Clauses &Problem;
  Solution Found;
  Z3_context C;
  Z3_solver Solver = nullptr;
  Z3_model Values = nullptr;
  Z3_sort Int = nullptr, Bool = nullptr;
  /// Stands in for an expression that Z3 has failed to make.
  Z3_ast False = nullptr;
  bool Failed = false;
  std::vector<Z3_ast> Kept, Columns, Propositions;
};

} // namespace ant

#endif // ANT_LIB_LOGIC_Z3SESSION_H
