//===- ClangdConfig.cpp - The tags that .clangd suppresses ----------------===//

#include "Editor/ClangdConfig.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SmallString.h"
#include "llvm/Support/CommandLine.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Regex.h"
#include "llvm/Support/SourceMgr.h"
#include "llvm/Support/YAMLParser.h"

#include <string>
#include <vector>

using namespace llvm;

namespace ant::frontend {

static std::optional<std::string> textOf(yaml::Node *Value) {
  SmallString<64> Buffer;
  if (auto *Scalar = dyn_cast_or_null<yaml::ScalarNode>(Value))
    return Scalar->getValue(Buffer).str();
  if (auto *Block = dyn_cast_or_null<yaml::BlockScalarNode>(Value))
    return Block->getValue().str();
  return std::nullopt;
}

/// One text stands for a list of one.
static std::vector<std::string> textsOf(yaml::Node *Value) {
  std::vector<std::string> Texts;
  auto Add = [&](yaml::Node *Item) {
    if (std::optional<std::string> Text = textOf(Item))
      Texts.push_back(std::move(*Text));
  };
  if (auto *List = dyn_cast_or_null<yaml::SequenceNode>(Value))
    for (yaml::Node &Item : *List)
      Add(&Item);
  else
    Add(Value);
  return Texts;
}

/// Of two equal keys, the first counts.
static void forEachKey(yaml::Node *Value,
                       function_ref<void(StringRef, yaml::Node *)> Visit) {
  std::set<std::string> Seen;
  if (auto *Map = dyn_cast_or_null<yaml::MappingNode>(Value))
    for (yaml::KeyValueNode &Entry : *Map)
      if (std::optional<std::string> Key = textOf(Entry.getKey());
          Key && Seen.insert(*Key).second)
        Visit(*Key, Entry.getValue());
}

/// Whether an `If` block holds. An unknown condition never does, and a wrong
/// pattern counts as not written.
static bool holds(yaml::Node *Conditions, StringRef Path) {
  bool Holds = true;
  forEachKey(Conditions, [&](StringRef Key, yaml::Node *Value) {
    bool HasPattern = false, Matches = false;
    for (const std::string &Text : textsOf(Value))
      if (Regex Pattern("^(" + Text + ")$"); Pattern.isValid()) {
        HasPattern = true;
        Matches |= Pattern.match(Path);
      }
    Holds &= Key == "PathMatch" ? Matches || !HasPattern
                                : Key == "PathExclude" && !Matches;
  });
  return Holds;
}

/// \p Path is the source file, as this configuration's patterns name it.
static void read(const Twine &Configuration, StringRef Path,
                 std::set<Tag> &Tags) {
  if (!sys::fs::is_regular_file(Configuration))
    return;
  auto Text = MemoryBuffer::getFile(Configuration, /*IsText=*/true,
                                    /*RequiresNullTerminator=*/true,
                                    /*IsVolatile=*/true);
  if (!Text)
    return;
  SourceMgr Quiet;
  Quiet.setDiagHandler([](const SMDiagnostic &, void *) {});
  yaml::Stream Fragments(**Text, Quiet);
  for (yaml::Document &Fragment : Fragments) {
    bool Applies = true;
    std::vector<std::string> Names;
    forEachKey(Fragment.getRoot(), [&](StringRef Section, yaml::Node *Body) {
      if (Section == "If")
        Applies = holds(Body, Path);
      else if (Section == "Diagnostics")
        forEachKey(Body, [&](StringRef Key, yaml::Node *Value) {
          if (Key == "Suppress")
            Names = textsOf(Value);
        });
    });
    if (Fragments.failed())
      return;
    for (StringRef Name : Names) {
      Name.consume_front("-W");
      if (std::optional<Tag> Named = parseTag(Name); Named && Applies)
        Tags.insert(*Named);
    }
  }
}

static bool readsConfiguration() {
  const cl::Option *Flag = cl::getRegisteredOptions().lookup("enable-config");
  return !Flag || static_cast<const cl::opt<bool> *>(Flag)->getValue();
}

std::set<Tag> suppressedTags(StringRef File) {
  std::set<Tag> Tags;
  if (!readsConfiguration())
    return Tags;
  for (StringRef Folder = sys::path::parent_path(File); !Folder.empty();
       Folder = sys::path::parent_path(Folder))
    read(Folder + "/.clangd", File.drop_front(Folder.size()).ltrim('/'), Tags);
  if (SmallString<256> Own; sys::path::user_config_directory(Own))
    read(Own + "/clangd/config.yaml", File, Tags);
  return Tags;
}

} // namespace ant::frontend
