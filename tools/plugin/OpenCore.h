//===- OpenCore.h - The analyzer of libANTCore.so ---------------*- C++ -*-===//

#ifndef ANT_TOOLS_PLUGIN_OPENCORE_H
#define ANT_TOOLS_PLUGIN_OPENCORE_H

#include "Siblings.h"

#include "ant/Frontend/LoopAnalyzer.h"
#include "ant/Report/Files.h"

namespace ant {

/// An AnalyzerFactory.
inline llvm::Expected<std::unique_ptr<LoopAnalyzer>> openCore() {
  void *Create = siblingFunction("libANTCore.so", "antCreateAnalyzer");
  if (!Create)
    return failure(siblingProblem());
  return std::unique_ptr<LoopAnalyzer>(
      reinterpret_cast<LoopAnalyzer *(*)()>(Create)());
}

} // namespace ant

#endif // ANT_TOOLS_PLUGIN_OPENCORE_H
