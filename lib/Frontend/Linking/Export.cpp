//===- Export.cpp - What a unit offers to the others ----------------------===//

#include "Linking/Export.h"

#include "CodeGen/PrivateIR.h"
#include "Linking/Summarize.h"

#include "ant/Frontend/TranslationUnit.h"
#include "ant/Report/Files.h"

#include "clang/AST/ASTContext.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/Bitcode/BitcodeWriter.h"
#include "llvm/IR/DebugInfo.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/Module.h"
#include "llvm/Support/TimeProfiler.h"

using namespace llvm;

namespace ant::frontend {

/// Makes each function's debug information readable on its own, and from any
/// working directory.
static void detachDebugInfo(Module &M, StringRef Directory) {
  for (DICompileUnit *Unit : M.debug_compile_units()) {
    Unit->replaceEnumTypes(nullptr);
    Unit->replaceRetainedTypes(nullptr);
    Unit->replaceGlobalVariables(nullptr);
    Unit->replaceImportedEntities(nullptr);
  }
  DebugInfoFinder Found;
  Found.processModule(M);
  SetVector<DIFile *> Files;
  for (const DISubprogram *Function : Found.subprograms())
    Files.insert(Function->getFile());
  for (const DIScope *Scope : Found.scopes())
    Files.insert(Scope->getFile());
  for (DIFile *File : Files)
    if (File)
      File->replaceOperandWith(
          0, MDString::get(M.getContext(),
                           resolvePath(Directory, File->getFilename())));
}

void exportUnit(const TranslationUnit &Source, Receipt &Out) {
  TimeTraceScope Timer("ANT export");
  NeutralLanguage Neutral(Source.AST);
  UnitIndex Unit(Source.AST, Scope::UserCode, {});
  PrivateIR IR = generatePrivateIR(
      Selection({}, Unit, Detail::Full, /*IsDeep=*/true, Extent::Everything),
      Unit, Source);
  if (!IR.Module)
    return;
  detachDebugInfo(*IR.Module, workingDirectory(Source.AST.getSourceManager()));
  Out.Summary = summarize(*IR.Module, /*WithKeys=*/true);
  raw_string_ostream Bitcode(Out.Bitcode);
  WriteBitcodeToFile(*IR.Module, Bitcode);
}

} // namespace ant::frontend
