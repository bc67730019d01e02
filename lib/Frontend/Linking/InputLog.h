//===- InputLog.h - The files that a unit depends on ------------*- C++ -*-===//

#ifndef ANT_LIB_FRONTEND_LINKING_INPUTLOG_H
#define ANT_LIB_FRONTEND_LINKING_INPUTLOG_H

#include "ant/Project/Receipt.h"

#include <memory>
#include <set>

namespace clang {
class CompilerInstance;
} // namespace clang

namespace ant::frontend {

/// Also notes where Clang looked in vain, since a header that appears there
/// takes the place of another. It must be made before the file is parsed.
class InputLog {
public:
  explicit InputLog(clang::CompilerInstance &Compiler);

  void fill(Receipt &Out) const;

private:
  clang::CompilerInstance &Compiler;
  std::shared_ptr<std::set<std::string>> Tried;
};

} // namespace ant::frontend

#endif // ANT_LIB_FRONTEND_LINKING_INPUTLOG_H
