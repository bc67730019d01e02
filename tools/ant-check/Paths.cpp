//===- Paths.cpp - Paths as ant-check compares and shows them -------------===//

#include "Paths.h"

#include "ant/Report/Files.h"

#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

using namespace llvm;

namespace ant::check {

std::string currentDirectory() { return canonicalPath("", "."); }

std::string canonicalPath(StringRef Directory, StringRef Path) {
  // `..` must be taken after the links before it, so it stays in for now.
  SmallString<256> Joined(sys::path::is_absolute(Path) ? "" : Directory), Real;
  sys::path::append(Joined, Path);
  return sys::fs::real_path(Joined, Real) ? resolvePath(Directory, Path)
                                          : std::string(Real);
}

bool isWithin(StringRef Directory, StringRef Path) {
  return Path.consume_front(Directory.rtrim('/')) &&
         (Path.empty() || Path.front() == '/');
}

std::string relativePath(StringRef Directory, StringRef Path) {
  if (Directory == "/" || !isWithin(Directory, Path))
    return Path.str();
  return Path.substr(Directory.size() + 1).str();
}

std::string findRoot(ArrayRef<std::string> Files) {
  std::string Current = currentDirectory();
  StringRef Root = Current;
  while (!Root.empty() && !sys::fs::exists(Root + "/.git"))
    Root = sys::path::parent_path(Root);
  if (Root.empty())
    Root = Current;
  if (Files.empty() || (Root != "/" && any_of(Files, [&](StringRef File) {
                          return isWithin(Root, File);
                        })))
    return Root.str();

  Root = sys::path::parent_path(Files.front());
  for (StringRef File : Files)
    while (!Root.empty() && !isWithin(Root, File))
      Root = sys::path::parent_path(Root);
  return Root.empty() ? Current : Root.str();
}

} // namespace ant::check
