//===- Cache.h - Keeps answers between runs ---------------------*- C++ -*-===//
///
/// \file
/// An entry is one file, which is replaced in one step and checked when it is
/// read. So no lock is needed, and whatever happens to the directory costs only
/// time.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_TOOLS_CHECK_CACHE_H
#define ANT_TOOLS_CHECK_CACHE_H

#include "Run/Compiler.h"
#include "ant/Project/ProjectIndex.h"

#include "llvm/ADT/StringMap.h"

#include <mutex>

namespace ant::check {

/// Any thread may use it.
class Cache {
public:
  /// Without a \p Directory it keeps nothing. See Compiler::identity().
  Cache(std::string Directory, uint64_t Identity);

  /// The answer that was stored for \p Task, if the files and the parts of \p
  /// Project that it rests on are as they were.
  std::optional<Answer> find(uint64_t Task, const ProjectIndex &Project);
  void store(uint64_t Task, const Answer &Given, const ProjectIndex &Project);

  /// Removes the entries that no run has used for a month, and what a killed
  /// run has left.
  void prune() const;

  /// Empty, or why some answer could not be kept.
  const std::string &problem() const { return Problem; }

private:
  std::string pathOf(uint64_t Task) const;
  bool isCurrent(const Receipt &Seen);

  std::string Directory;
  uint64_t Identity;
  std::mutex Lock;
  llvm::StringMap<uint64_t> States;
  std::string Problem;
};

} // namespace ant::check

#endif // ANT_TOOLS_CHECK_CACHE_H
