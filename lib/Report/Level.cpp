//===- Level.cpp - Warning levels and tags --------------------------------===//

#include "ant/Report/Level.h"

using namespace llvm;

namespace ant {

constexpr StringLiteral LevelNames[] = {"certain", "likely", "pedantic",
                                        "unproved"};

constexpr TagInfo Tags[] = {
    {Tag::Diverges, "ant-diverges", Level::Certain,
     "A loop never exits once its body is entered",
     "Make the body change what the condition tests, or write the loop as "
     "'for (;;)' if it is meant to be endless."},
    {Tag::MayDiverge, "ant-may-diverge", Level::Likely,
     "Some inputs keep a loop running forever",
     "Repair the loop, or test or assert its precondition before it."},
    {Tag::Overflow, "ant-overflow", Level::Likely,
     "A signed counter overflows before it reaches its bound",
     "Limit the bound, or use a counter that can hold the first value past "
     "it."},
    {Tag::Contract, "ant-contract", Level::Pedantic,
     "A loop ends only if its callers keep an unwritten contract",
     "Assert the precondition before the loop, so that the contract is "
     "written down."},
    {Tag::Unproved, "ant-unproved", Level::Unproved,
     "A loop has no proof of termination",
     "Give the loop a counter with a fixed bound, or assert what it relies "
     "on."},
};

StringRef levelName(Level L) { return LevelNames[static_cast<size_t>(L)]; }

std::optional<Level> parseLevel(StringRef Name) {
  for (size_t I = 0; I < std::size(LevelNames); ++I)
    if (Name == LevelNames[I])
      return static_cast<Level>(I);
  return std::nullopt;
}

ArrayRef<TagInfo> allTags() { return Tags; }

const TagInfo &tagInfo(Tag T) { return Tags[static_cast<size_t>(T)]; }

std::optional<Tag> parseTag(StringRef Name) {
  for (const TagInfo &Info : Tags)
    if (Name == Info.Name)
      return Info.Id;
  return std::nullopt;
}

} // namespace ant
