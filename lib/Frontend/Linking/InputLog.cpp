//===- InputLog.cpp - The files that a unit depends on --------------------===//

#include "Linking/InputLog.h"

#include "ant/Frontend/TranslationUnit.h"
#include "ant/Project/Encoding.h"

#include "clang/Basic/FileSystemStatCache.h"
#include "clang/Basic/SourceManager.h"
#include "clang/Frontend/CompilerInstance.h"
#include "clang/Lex/HeaderSearchOptions.h"
#include "llvm/Support/Path.h"

#include <map>

using namespace clang;

namespace ant::frontend {

namespace {
class Listener : public FileSystemStatCache {
public:
  explicit Listener(std::shared_ptr<std::set<std::string>> Tried)
      : Tried(std::move(Tried)) {}

protected:
  std::error_code getStat(StringRef Path, llvm::vfs::Status &Status,
                          bool IsFile, std::unique_ptr<llvm::vfs::File> *File,
                          llvm::vfs::FileSystem &Files) override {
    Tried->insert(Path.str());
    return get(Path, Status, IsFile, File, nullptr, Files);
  }

private:
  std::shared_ptr<std::set<std::string>> Tried;
};
} // namespace

InputLog::InputLog(CompilerInstance &Compiler)
    : Compiler(Compiler), Tried(std::make_shared<std::set<std::string>>()) {
  // Clang has already dropped those that do not exist.
  for (const HeaderSearchOptions::Entry &Searched :
       Compiler.getHeaderSearchOpts().UserEntries)
    Tried->insert(Searched.Path);
  Compiler.getFileManager().setStatCache(std::make_unique<Listener>(Tried));
}

void InputLog::fill(Receipt &Out) const {
  const SourceManager &SM = Compiler.getSourceManager();
  std::string Directory = workingDirectory(SM);
  // `..` must stay, since it may follow a symbolic link.
  auto Absolute = [&](StringRef Path) {
    return llvm::sys::path::is_absolute(Path) ? Path.str()
                                              : Directory + "/" + Path.str();
  };
  // What was parsed counts, even if the file has changed since.
  std::map<std::string, uint64_t> States;
  for (const auto &[File, Content] :
       llvm::make_range(SM.fileinfo_begin(), SM.fileinfo_end()))
    if (std::optional<llvm::MemoryBufferRef> Text =
            Content->getBufferIfLoaded())
      States[Absolute(File.getName())] = hashOf(Text->getBuffer());
  for (const std::string &Path : *Tried)
    if (auto [Entry, IsNew] = States.try_emplace(Absolute(Path)); IsNew)
      Entry->second = stateOfPath(Entry->first);
  Out.Inputs.assign(States.begin(), States.end());
}

} // namespace ant::frontend
