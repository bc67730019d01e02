//===- Passes.h - The analysis as LLVM passes -------------------*- C++ -*-===//

#ifndef ANT_ANALYSIS_PASSES_H
#define ANT_ANALYSIS_PASSES_H

namespace llvm {
class PassBuilder;
} // namespace llvm

namespace ant {

/// Registers `ant-termination` and `print<ant-termination>`, and puts the first
/// at the start of the default pipelines.
void registerPasses(llvm::PassBuilder &Builder);

} // namespace ant

#endif // ANT_ANALYSIS_PASSES_H
