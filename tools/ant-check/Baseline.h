//===- Baseline.h - Findings that a project has accepted --------*- C++ -*-===//

#ifndef ANT_TOOLS_CHECK_BASELINE_H
#define ANT_TOOLS_CHECK_BASELINE_H

#include "Results.h"

#include "llvm/Support/Error.h"

namespace ant::check {

/// A baseline knows a warning by its file, function, tag and loop header, and
/// never by its line. Each entry excuses one warning.
class Baseline {
public:
  /// The baseline that accepts all warnings of a run.
  explicit Baseline(const Results &Run);
  static llvm::Expected<Baseline> read(llvm::StringRef Path);
  llvm::Error write(llvm::StringRef Path) const;

  /// Sets Finding::Baselined on what it lists.
  void apply(Results &Run) const;

private:
  struct Entry {
    std::string File;
    std::string Function;
    std::string TagName;
    std::string Digest;
  };

  Baseline() = default;
  static Entry entryOf(const Finding &F, const Results &Run);

  std::vector<Entry> Entries;
};

} // namespace ant::check

#endif // ANT_TOOLS_CHECK_BASELINE_H
