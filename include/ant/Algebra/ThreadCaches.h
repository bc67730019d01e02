//===- ThreadCaches.h - What FLINT keeps for each thread --------*- C++ -*-===//
///
/// \file
/// FLINT keeps spare integers and constants for each thread, and frees them
/// only when told to. A host that starts a thread for each file would lose them
/// all.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_ALGEBRA_THREADCACHES_H
#define ANT_ALGEBRA_THREADCACHES_H

namespace ant {

/// Has the calling thread's caches freed when it ends. Numbers that outlive the
/// thread stay valid.
void freeCachesWithThread();

} // namespace ant

#endif // ANT_ALGEBRA_THREADCACHES_H
