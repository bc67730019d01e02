//===- EditorCache.h - What outlives one parse in an editor -----*- C++ -*-===//
///
/// \file
/// An editor parses a file anew after each edit, on any of its threads. This is
/// the only state that they share, and it changes no answer.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_FRONTEND_EDITORCACHE_H
#define ANT_FRONTEND_EDITORCACHE_H

#include "ant/Frontend/LoopAnalyzer.h"

#include <mutex>
#include <unordered_map>

namespace ant {

class EditorCache {
public:
  /// The results of each loop that was asked about in one function.
  using Entry = std::vector<std::vector<LoopResult>>;

  /// \p Key is a fingerprint of all that the results depend on.
  std::optional<Entry> find(uint64_t Key);
  void store(uint64_t Key, Entry Results);

  /// An analyzer that an earlier parse has set up, or null.
  std::unique_ptr<LoopAnalyzer> borrowAnalyzer();
  void returnAnalyzer(std::unique_ptr<LoopAnalyzer> Used);

private:
  std::mutex Lock;
  /// When Recent is full it replaces Older, so what is in use survives.
  std::unordered_map<uint64_t, Entry> Recent, Older;
  std::unique_ptr<LoopAnalyzer> Idle;
  unsigned Returns = 0;
};

} // namespace ant

#endif // ANT_FRONTEND_EDITORCACHE_H
