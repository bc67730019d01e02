//===- Level.h - Warning levels and tags ------------------------*- C++ -*-===//
///
/// \file
/// Each warning has a tag, and each tag belongs to a level. One table feeds the
/// plugin's options, the clang-tidy checks and the SARIF rules.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_REPORT_LEVEL_H
#define ANT_REPORT_LEVEL_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/StringRef.h"

#include <cstdint>
#include <optional>

namespace ant {

/// How much is said. Each level adds to the one before it.
enum class Level : uint8_t { Certain, Likely, Pedantic, Unproved };

inline constexpr Level DefaultLevel = Level::Likely;
/// The spellings of all levels, for a message about a wrong one.
inline constexpr llvm::StringLiteral LevelChoices =
    "certain, likely, pedantic or unproved";

llvm::StringRef levelName(Level L);
std::optional<Level> parseLevel(llvm::StringRef Name);

enum class Tag : uint8_t { Diverges, MayDiverge, Overflow, Contract, Unproved };

struct TagInfo {
  Tag Id;
  /// Such as `ant-may-diverge`.
  llvm::StringLiteral Name;
  /// The lowest level that shows it.
  Level ShownFrom;
  /// What it warns about, in one line.
  llvm::StringLiteral Summary;
  /// What to do about it, in a sentence or two.
  llvm::StringLiteral Advice;
};

/// All tags, in the order of the enumeration.
llvm::ArrayRef<TagInfo> allTags();
const TagInfo &tagInfo(Tag T);
std::optional<Tag> parseTag(llvm::StringRef Name);

inline llvm::StringRef tagName(Tag T) { return tagInfo(T).Name; }
inline Level levelOf(Tag T) { return tagInfo(T).ShownFrom; }

} // namespace ant

#endif // ANT_REPORT_LEVEL_H
