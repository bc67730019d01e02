//===- Cache.cpp - Keeps answers between runs -----------------------------===//

#include "Run/Cache.h"

#include "ant/Project/Encoding.h"
#include "ant/Report/Files.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Regex.h"

#include <cstdio>
#include <utime.h>

using namespace llvm;

namespace ant::check {

Cache::Cache(std::string Directory, uint64_t Identity)
    : Directory(std::move(Directory)), Identity(Identity) {}

/// Two builds of ANT use different entries, and so do not undo each other's
/// work.
std::string Cache::pathOf(uint64_t Task) const {
  return Directory + "/" + digestOf(utostr(Identity) + " " + utostr(Task)) +
         ".ant-cache";
}

bool Cache::isCurrent(const Receipt &Seen) {
  return all_of(Seen.Inputs, [&](const auto &Input) {
    std::unique_lock<std::mutex> Guard(Lock);
    if (auto Known = States.find(Input.first); Known != States.end())
      return Known->second == Input.second;
    Guard.unlock();
    uint64_t State = stateOfPath(Input.first);
    Guard.lock();
    return (States[Input.first] = State) == Input.second;
  });
}

std::optional<Answer> Cache::find(uint64_t Task, const ProjectIndex &Project) {
  std::string Path = pathOf(Task);
  if (Directory.empty() || !sys::fs::is_regular_file(Path))
    return std::nullopt;
  auto File = MemoryBuffer::getFile(Path, /*IsText=*/false,
                                    /*RequiresNullTerminator=*/false,
                                    /*IsVolatile=*/true);
  if (!File)
    return std::nullopt;
  Decoder Entry((*File)->getBuffer());
  StringRef Content = Entry.text();
  Decoder In(Content);
  if (Entry.number() != hashOf(Content) || !Entry.isDone() ||
      In.number() != Identity || In.number() != Task)
    return std::nullopt;

  Answer Stored;
  Stored.Report = In.text();
  Stored.Trace = In.text();
  In.texts(Stored.Flags);
  In.texts(Stored.RefusedFlags);
  std::optional<Receipt> Seen = Receipt::decode(In.text());
  if (!Seen || In.number() != Project.digestOfAnswers(Seen->Questions) ||
      !isCurrent(*Seen))
    return std::nullopt;
  Stored.Seen = std::move(*Seen);
  utime(Path.c_str(), nullptr);
  return Stored;
}

void Cache::store(uint64_t Task, const Answer &Given,
                  const ProjectIndex &Project) {
  if (Directory.empty())
    return;
  Encoder Content, Entry;
  Content.number(Identity);
  Content.number(Task);
  Content.text(Given.Report);
  Content.text(Given.Trace);
  Content.texts(Given.Flags);
  Content.texts(Given.RefusedFlags);
  Content.text(Given.Seen.encode());
  Content.number(Project.digestOfAnswers(Given.Seen.Questions));
  Entry.text(Content.Bytes);
  Entry.number(hashOf(Content.Bytes));

  // Writing would follow a link, or wait at a pipe.
  std::string Path = pathOf(Task);
  if (sys::fs::file_status Status;
      !sys::fs::status(Path, Status, /*follow=*/false) &&
      !sys::fs::is_regular_file(Status))
    std::remove(Path.c_str());
  if (Error E = writeTextFile(Path, Entry.Bytes)) {
    std::lock_guard<std::mutex> Guard(Lock);
    Problem = toString(std::move(E));
  }
}

void Cache::prune() const {
  Regex Ours("^[0-9a-f]{32}\\.ant-cache(\\.tmp-[0-9a-f]+)?$");
  auto Now = std::chrono::system_clock::now();
  std::error_code EC;
  for (sys::fs::directory_iterator Next(Directory, EC), End; !EC && Next != End;
       Next.increment(EC)) {
    StringRef Name = sys::path::filename(Next->path());
    std::chrono::hours Kept(Name.contains(".tmp-") ? 1 : 30 * 24);
    if (auto Status = Next->status();
        Ours.match(Name) && Status &&
        Now - Status->getLastModificationTime() > Kept)
      std::remove(Next->path().c_str());
  }
}

} // namespace ant::check
