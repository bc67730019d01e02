//===- Receipt.h - What the plugin hands back to ant-check ------*- C++ -*-===//

#ifndef ANT_PROJECT_RECEIPT_H
#define ANT_PROJECT_RECEIPT_H

#include "llvm/ADT/StringRef.h"

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace ant {

/// All that one run has looked at, and what it exports. It also shows that the
/// plugin ran at all.
struct Receipt {
  /// Stand for the hash of a file's content in Inputs.
  static constexpr uint64_t Missing = 0, Directory = UINT64_MAX;

  std::string encode() const;
  static std::optional<Receipt> decode(llvm::StringRef Bytes);

  /// The absolute paths that Clang has tried, in order, and what it found.
  std::vector<std::pair<std::string, uint64_t>> Inputs;
  /// See ProjectIndex::questions().
  std::vector<uint64_t> Questions;
  /// The report of this run is the unit's last word.
  bool IsFinal = true;
  /// An encoded UnitSummary and the IR behind it. Both are empty unless the
  /// unit was exported.
  std::string Summary, Bitcode;
};

/// What Receipt::Inputs would say of \p Path now.
uint64_t stateOfPath(const std::string &Path);

} // namespace ant

#endif // ANT_PROJECT_RECEIPT_H
