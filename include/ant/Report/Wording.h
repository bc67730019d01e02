//===- Wording.h - The words of warnings, notes and remarks -----*- C++ -*-===//
///
/// \file
/// Every host says the same about a finding. The texts are plain, and may hold
/// `%`: pass them to a diagnostic as an argument, not as its format.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_REPORT_WORDING_H
#define ANT_REPORT_WORDING_H

#include "ant/Report/Finding.h"

#include <string>
#include <vector>

namespace ant {

struct Note {
  enum class Kind : uint8_t {
    Witness,
    Precondition,
    Cause,
    Choices,
    Contract,
    Reason,
    Instantiation,
    /// One of LoopResult::History.
    Step,
  };
  Kind About;
  std::string Text;
  /// Where it stands, if that is not at the loop.
  std::optional<SourcePlace> Place{};
};

/// Such as "loop may never terminate". The finding must have a tag.
std::string warningText(const Finding &F);

/// The same with its tag: "loop may never terminate [ant-may-diverge]".
std::string taggedWarningText(const Finding &F);

/// The notes that follow the warning, in order.
std::vector<Note> notesOf(const Finding &F);

/// Such as "at most 16 iterations". Empty if no bound is known.
std::string boundText(const LoopResult &Result);

/// Such as "loop verdict: terminates (ranking function n - i)".
std::string remarkText(const Finding &F);

} // namespace ant

#endif // ANT_REPORT_WORDING_H
