//===- Assumption.h - What a proof may take for granted ---------*- C++ -*-===//

#ifndef ANT_ANALYSIS_ASSUMPTION_H
#define ANT_ANALYSIS_ASSUMPTION_H

#include <array>
#include <cstdint>
#include <optional>
#include <set>
#include <string_view>

namespace ant {

enum class Assumption : uint8_t {
  /// A chain of links has an end.
  Acyclic,
  /// Input has an end.
  FiniteInput,
  /// No callback, and no store through an unrelated pointer, touches what the
  /// loop counts with.
  NoInterference,
};
using AssumptionSet = std::set<Assumption>;

inline constexpr std::array<std::string_view, 3> AssumptionNames{
    "acyclic", "finite-input", "no-interference"};
inline constexpr const char *AssumptionChoices =
    "acyclic, finite-input or no-interference";

inline std::string_view assumptionName(Assumption Given) {
  return AssumptionNames[static_cast<size_t>(Given)];
}

/// For names with commas between them. Nothing if one is not known.
inline std::optional<AssumptionSet> parseAssumptions(std::string_view List) {
  AssumptionSet Named;
  for (size_t Start = 0; Start <= List.size();) {
    std::string_view Name = List.substr(Start, List.find(',', Start) - Start);
    Start += Name.size() + 1;
    while (!Name.empty() && Name.front() == ' ')
      Name.remove_prefix(1);
    size_t Index = 0;
    while (Index < AssumptionNames.size() && AssumptionNames[Index] != Name)
      ++Index;
    if (Index == AssumptionNames.size())
      return std::nullopt;
    Named.insert(static_cast<Assumption>(Index));
  }
  return Named;
}

} // namespace ant

#endif // ANT_ANALYSIS_ASSUMPTION_H
