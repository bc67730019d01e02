//===- Pack.h - The units of a project, and their index ---------*- C++ -*-===//
///
/// \file
/// The pack is a temporary file that has no name, so nothing is left of it
/// however the run ends. The plugin inherits it as an open file.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_TOOLS_CHECK_PACK_H
#define ANT_TOOLS_CHECK_PACK_H

#include "Plan.h"
#include "ant/Project/ProjectIndex.h"
#include "ant/Project/Receipt.h"

#include "llvm/Support/FileSystem.h"

#include <mutex>

namespace ant::check {

class Pack {
public:
  /// \p Jobs must outlive it.
  explicit Pack(llvm::ArrayRef<Job> Jobs) : Jobs(Jobs), Stored(Jobs.size()) {}
  Pack(const Pack &) = delete;
  Pack &operator=(const Pack &) = delete;
  ~Pack();

  /// Keeps what \p J has exported. Any thread may call it.
  void add(const Job &J, const Receipt &Exported);
  /// Makes the index, once all jobs have had their turn.
  llvm::Error link();

  int descriptor() const { return FD; }
  /// Empty before link().
  const ProjectIndex &index() const { return Index; }

  /// The other jobs that a program needs which holds \p Home and uses \p
  /// Symbols. A name that several files could define brings none of them.
  std::vector<const Job *>
  jobsToLink(const Job &Home, llvm::ArrayRef<std::string> Symbols) const;

  /// Those of \p Names, plain or qualified, that no function with a body has.
  std::vector<std::string> undefinedAmong(std::vector<std::string> Names) const;

private:
  void append(llvm::StringRef Bytes);
  void moveToMemory();
  bool map();

  llvm::ArrayRef<Job> Jobs;
  std::vector<PackedUnit> Stored;
  std::mutex Lock;
  int FD = -1;
  uint64_t Size = 0;
  std::error_code Problem;
  llvm::sys::fs::mapped_file_region Mapped;
  ProjectIndex Index;
};

} // namespace ant::check

#endif // ANT_TOOLS_CHECK_PACK_H
