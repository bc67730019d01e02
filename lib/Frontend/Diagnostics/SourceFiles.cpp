//===- SourceFiles.cpp - Files that the unit only names -------------------===//

#include "Diagnostics/SourceFiles.h"

#include "clang/Basic/FileManager.h"
#include "clang/Basic/SourceManager.h"
#include "llvm/Support/VirtualFileSystem.h"

using namespace clang;

namespace ant::frontend {

bool isPreprocessed(FileID File, const SourceManager &SM) {
  StringRef Name = SM.getBufferName(SM.getLocForStartOfFile(File));
  return Name.ends_with(".i") || Name.ends_with(".ii");
}

FileID fileToShow(StringRef Path, SourceManager &SM) {
  FileManager &Files = SM.getFileManager();
  OptionalFileEntryRef Entry = Files.getOptionalFileRef(Path);
  if (!Entry)
    return {};
  if (FileID Known = SM.translateFile(*Entry); Known.isValid())
    return Known;
  // The source manager would wait for a pipe, and would fail the build over a
  // file that it cannot read.
  auto Status = Files.getVirtualFileSystem().status(Path);
  if (!Status || !Status->isRegularFile())
    return {};
  auto Text = Files.getBufferForFile(*Entry);
  if (!Text || SrcMgr::ContentCache::getInvalidBOM((*Text)->getBuffer()))
    return {};
  return SM.createFileID(*Entry, SourceLocation(), SrcMgr::C_User);
}

} // namespace ant::frontend
