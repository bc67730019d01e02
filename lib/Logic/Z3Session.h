//===- Z3Session.h - A Z3 context -------------------------------*- C++ -*-===//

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

  /// Takes its cost from \p Work.
  Answer check(const Clauses &Problem, int64_t &Work, Solution &Found);
  Answer checkScript(const std::string &Script);

private:
  Z3_context Context;
};

} // namespace ant

#endif // ANT_LIB_LOGIC_Z3SESSION_H
