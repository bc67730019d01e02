//===- ProjectStep.cpp - The plugin as a step of ant-check ----------------===//

#include "Driver/ProjectStep.h"

#include "Linking/Export.h"

#include "ant/Project/ProjectIndex.h"
#include "ant/Report/Files.h"

#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/raw_ostream.h"

using namespace llvm;

namespace ant::frontend {

/// The path names an open file of ant-check's, which must not be replaced.
static Error writeInPlace(StringRef Path, StringRef Bytes) {
  std::error_code EC;
  raw_fd_ostream Out(Path, EC);
  if (!EC) {
    Out << Bytes;
    Out.close();
    EC = Out.error();
    Out.clear_error();
  }
  return EC ? failure("cannot write '" + Path + "': " + EC.message())
            : Error::success();
}

static Expected<std::unique_ptr<LoopAnalyzer>> postponeAnalysis() {
  return failure("the other files are not known yet");
}

Expected<UnitFindings> ProjectStep::run(const TranslationUnit &Source,
                                        Request Wanted) {
  std::unique_ptr<MemoryBuffer> Pack;
  ProjectIndex Project;
  if (!Options.PackPath.empty()) {
    auto Mapped = MemoryBuffer::getFile(Options.PackPath, /*IsText=*/false,
                                        /*RequiresNullTerminator=*/false);
    if (!Mapped)
      return failure("cannot read '" + Options.PackPath +
                     "': " + Mapped.getError().message());
    Pack = std::move(*Mapped);
    Project = ProjectIndex(Pack->getBuffer());
    Wanted.Project = &Project;
    Wanted.Home = Options.Home;
  }
  if (Options.Exports) {
    Wanted.MakeAnalyzer = postponeAnalysis;
    // An answer is final only if it is so for either effort.
    Wanted.IsDeep = true;
  }
  UnitFindings Found = findLoops(Source, Wanted);

  Receipt Out;
  if (Options.Exports) {
    Out.IsFinal = Found.Failure.empty();
    if (!Out.IsFinal)
      Found = {};
    exportUnit(Source, Out);
  }
  Out.Questions = Project.questions();
  Inputs.fill(Out);
  if (Error Problem = writeInPlace(Options.ReceiptPath, Out.encode()))
    return Problem;
  return Found;
}

} // namespace ant::frontend
