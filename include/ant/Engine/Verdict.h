//===- Verdict.h - What ANT can say about a loop ----------------*- C++ -*-===//

#ifndef ANT_ENGINE_VERDICT_H
#define ANT_ENGINE_VERDICT_H

#include <cstdint>

namespace ant {

enum class Verdict : uint8_t {
  /// It ends from every state that can reach it, provided that its calls and
  /// inner loops end.
  Terminates,
  /// Some inputs keep it running.
  MayDiverge,
  /// Once its body is entered it never exits, and it can be entered.
  Diverges,
  /// No claim.
  Unknown,
};

/// The spelling in reports and metadata.
constexpr const char *verdictName(Verdict V) {
  switch (V) {
  case Verdict::Terminates:
    return "terminates";
  case Verdict::MayDiverge:
    return "may-diverge";
  case Verdict::Diverges:
    return "diverges";
  case Verdict::Unknown:
    break;
  }
  return "unknown";
}

} // namespace ant

#endif // ANT_ENGINE_VERDICT_H
