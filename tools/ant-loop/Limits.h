//===- Limits.h - The largest input that is read ----------------*- C++ -*-===//

#ifndef ANT_TOOLS_ANT_LOOP_LIMITS_H
#define ANT_TOOLS_ANT_LOOP_LIMITS_H

#include <cstddef>
#include <string>

namespace ant {

/// Each limit holds for one loop; a batch may be of any length.
struct Limit {
  size_t Most;
  const char *What;

  std::string message() const {
    return "past the limit of " + std::to_string(Most) + " " + What;
  }
};

constexpr Limit VariableLimit{64, "variables"};
constexpr Limit GuardLimit{256, "guards"};
constexpr Limit DigitLimit{4096, "digits in a number"};
constexpr Limit NestingLimit{256, "levels of nesting"};
constexpr Limit AssignmentLimit{4096, "assignments"};
constexpr Limit TokenLimit{500000, "tokens"};
constexpr Limit PointLimit{65536, "points"};
constexpr Limit MebibyteLimit{32, "MiB of text for one loop"};

} // namespace ant

#endif // ANT_TOOLS_ANT_LOOP_LIMITS_H
