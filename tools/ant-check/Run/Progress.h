//===- Progress.h - A progress bar on a terminal ----------------*- C++ -*-===//

#ifndef ANT_TOOLS_CHECK_PROGRESS_H
#define ANT_TOOLS_CHECK_PROGRESS_H

#include "llvm/ADT/StringRef.h"

#include <mutex>

namespace ant::check {

/// Keeps one line of standard error up to date while it lives, if that is a
/// terminal, and then clears it. Any thread may advance it.
class Progress {
public:
  Progress(llvm::StringRef Phase, size_t Total);
  ~Progress();

  void advance(llvm::StringRef File);

  static void clearLine();

private:
  void draw(llvm::StringRef File) const;

  std::mutex Lock;
  llvm::StringRef Phase;
  size_t Total;
  size_t Done = 0;
};

} // namespace ant::check

#endif // ANT_TOOLS_CHECK_PROGRESS_H
