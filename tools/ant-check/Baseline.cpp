//===- Baseline.cpp - Findings that a project has accepted ----------------===//

#include "Baseline.h"

#include "ant/Report/Files.h"
#include "ant/Report/JSONObjects.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/Support/FileSystem.h"

#include <set>

using namespace llvm;

namespace ant::check {

constexpr int BaselineVersion = 1;

Baseline::Entry Baseline::entryOf(const Finding &F, const Results &Run) {
  return {validUTF8(Run.projectPath(F)), validUTF8(sharedName(F)),
          tagName(*tagOf(F)).str(), F.Digest};
}

Baseline::Baseline(const Results &Run) {
  for (const Finding &F : Run.Findings)
    if (Run.warns(F))
      Entries.push_back(entryOf(F, Run));
}

Expected<Baseline> Baseline::read(StringRef Path) {
  Expected<std::string> Text = readTextFile(Path);
  if (!Text)
    return Text.takeError();
  Baseline Result;
  bool Seen = false;
  auto Add = [&](const json::Value &Top) -> Error {
    Seen = true;
    if (Error E = checkVersion(Top, BaselineVersion, "baseline"))
      return E;
    const json::Array *List = Top.getAsObject()->getArray("findings");
    if (!List)
      return failure("this is no ANT baseline: it has no list of 'findings'");
    for (const json::Value &Value : *List) {
      json::Path::Root Root;
      json::ObjectMapper In(Value, Root);
      Entry &E = Result.Entries.emplace_back();
      if (!In || !In.map("file", E.File) || !In.map("function", E.Function) ||
          !In.map("tag", E.TagName) || !In.map("digest", E.Digest))
        return failure("finding " + Twine(Result.Entries.size()) +
                       " needs the strings 'file', 'function', 'tag' and "
                       "'digest'");
    }
    return Error::success();
  };
  if (Error E = forEachJSONObject(*Text, Path, Add))
    return E;
  if (!Seen)
    return failure("'" + Path +
                   "' is empty; --write-baseline makes a baseline");
  return Result;
}

Error Baseline::write(StringRef Path) const {
  // Sorted lines, so that a change to the file is easy to review.
  std::vector<std::string> Lines;
  for (const Entry &E : Entries) {
    raw_string_ostream OS(Lines.emplace_back("\n  "));
    json::OStream J(OS);
    J.object([&] {
      J.attribute("file", E.File);
      J.attribute("function", E.Function);
      J.attribute("tag", E.TagName);
      J.attribute("digest", E.Digest);
    });
  }
  llvm::sort(Lines);
  return writeTextFile(Path, "{\"version\":" + itostr(BaselineVersion) +
                                 ",\"findings\":[" + join(Lines, ",") +
                                 "\n]}\n");
}

/// Whether ANT may tag a loop \p New that it has tagged \p Old, though the loop
/// is the same.
static bool alsoAccepts(Tag Old, Tag New, bool SeesProject) {
  // Stored baselines list a signed counter that is shifted left as an overflow.
  return (Old == Tag::Overflow && New == Tag::MayDiverge) ||
         (levelOf(New) > std::max(levelOf(Old), Level::Likely)) ||
         (SeesProject && Old != Tag::Unproved);
}

void Baseline::apply(Results &Run) const {
  StringSet<> Reported;
  for (const Finding &F : Run.Findings)
    Reported.insert(validUTF8(Run.projectPath(F)));

  // An entry whose file is gone fits the same loop in any file, since the file
  // may have been moved or renamed.
  using Key = std::tuple<std::string, std::string, std::string, std::string>;
  std::multiset<Key> Unused;
  for (const Entry &E : Entries) {
    bool Gone = !sys::fs::exists(resolvePath(Run.Root, E.File)) &&
                !Reported.contains(E.File);
    Unused.emplace(Gone ? "" : E.File, E.Function, E.TagName, E.Digest);
  }
  auto Accept = [&](Finding &F, StringRef TagName) {
    if (!Run.warns(F))
      return;
    Entry E = entryOf(F, Run);
    for (const std::string &File : {E.File, std::string()})
      if (auto It = Unused.find({File, E.Function, TagName.str(), E.Digest});
          It != Unused.end() && !F.Baselined) {
        Unused.erase(It);
        F.Baselined = true;
      }
  };
  for (Finding &F : Run.Findings)
    if (Run.warns(F))
      Accept(F, tagName(*tagOf(F)));
  for (Finding &F : Run.Findings)
    for (const TagInfo &Old : allTags())
      if (Run.warns(F) && alsoAccepts(Old.Id, *tagOf(F), Run.SeesProject))
        Accept(F, Old.Name);
  Run.HasBaseline = true;
}

} // namespace ant::check
