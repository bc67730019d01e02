//===- ThreadCaches.cpp - What FLINT keeps for each thread ----------------===//

#include "ant/Algebra/ThreadCaches.h"

#include <flint/flint.h>

namespace ant {

void freeCachesWithThread() {
  // Otherwise all threads share the caches, and may be using them.
#if FLINT_USES_TLS
  struct Sweeper {
    ~Sweeper() { flint_cleanup(); }
  };
  static thread_local const Sweeper AtExit;
#endif
}

} // namespace ant
