//===- Compat.h - The differences between versions of LLVM ------*- C++ -*-===//
///
/// \file
/// The only file that asks which LLVM it is compiled for. What concerns Clang,
/// or a large header of LLVM's, is a template, so that only its users need
/// that.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_ANALYSIS_COMPAT_H
#define ANT_ANALYSIS_COMPAT_H

#include "llvm/ADT/APInt.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/Config/llvm-config.h"
#include "llvm/IR/Attributes.h"
#include "llvm/Support/ModRef.h"

#if LLVM_VERSION_MAJOR >= 22
#include "llvm/Plugins/PassPlugin.h"
#else
#include "llvm/Passes/PassPlugin.h"
#endif

/// The header that declares clang::tidy::ClangTidyModuleRegistry.
#if LLVM_VERSION_MAJOR >= 22
#define ANT_TIDY_REGISTRY_HEADER "clang-tidy/ClangTidyModule.h"
#else
#define ANT_TIDY_REGISTRY_HEADER "clang-tidy/ClangTidyModuleRegistry.h"
#endif

namespace llvm {
class DbgValueInst;
class DbgVariableRecord;
class Value;
} // namespace llvm

namespace ant::compat {

/// What llvm::GEPOperator::collectOffset fills in.
#if LLVM_VERSION_MAJOR >= 20
using ScaledIndices = llvm::SmallMapVector<llvm::Value *, llvm::APInt, 4>;
#else
using ScaledIndices = llvm::MapVector<llvm::Value *, llvm::APInt>;
#endif

/// The attribute of a parameter of which the callee keeps no copy.
inline llvm::Attribute noCapture(llvm::LLVMContext &Context) {
#if LLVM_VERSION_MAJOR >= 21
  return llvm::Attribute::getWithCaptureInfo(Context,
                                             llvm::CaptureInfo::none());
#else
  return llvm::Attribute::get(Context, llvm::Attribute::NoCapture);
#endif
}

/// Whether a pointer may be stored or passed on before an instruction runs. It
/// needs CaptureTracking.h.
template <typename Instruction, typename Tree>
bool mayEscapeBefore(const llvm::Value *Pointer, const Instruction *Place,
                     const Tree &Dominators) {
#if LLVM_VERSION_MAJOR >= 21
  return PointerMayBeCapturedBefore(Pointer, /*ReturnCaptures=*/false, Place,
                                    &Dominators);
#else
  return PointerMayBeCapturedBefore(Pointer, /*ReturnCaptures=*/false,
                                    /*StoreCaptures=*/true, Place, &Dominators);
#endif
}

/// The records that give a variable this value. It needs DebugInfo.h.
template <typename Value>
llvm::SmallVector<llvm::DbgVariableRecord *> debugRecordsOf(Value &V) {
  llvm::SmallVector<llvm::DbgVariableRecord *> Records;
#if LLVM_VERSION_MAJOR >= 22
  findDbgValues(&V, Records);
#else
  llvm::SmallVector<llvm::DbgValueInst *> Intrinsics;
  findDbgValues(Intrinsics, &V, &Records);
#endif
  return Records;
}

/// To ANT, `errno` is a part of the library's hidden state. From version 21 on,
/// LLVM may say of an llvm::Function that it touches `errno` and nothing else.
template <typename Function>
void countErrnoAsHidden([[maybe_unused]] Function &F) {
#if LLVM_VERSION_MAJOR >= 21
  llvm::MemoryEffects Effects = F.getMemoryEffects();
  llvm::ModRefInfo Errno = Effects.getModRef(llvm::IRMemLocation::ErrnoMem) &
                           ~Effects.getModRef(llvm::IRMemLocation::Other);
  if (llvm::isModOrRefSet(Errno))
    F.setMemoryEffects(Effects |
                       llvm::MemoryEffects::inaccessibleMemOnly(Errno));
#endif
}

/// Whether these clang::LangOptions let a pointer wrap around.
template <typename Options> bool wrapsPointers(const Options &Language) {
#if LLVM_VERSION_MAJOR >= 20
  return Language.PointerOverflowDefined;
#else
  return Language.isSignedOverflowDefined();
#endif
}

/// The type that a clang::RecordDecl declares.
template <typename Record> auto typeOf(const Record &Declaration) {
#if LLVM_VERSION_MAJOR >= 22
  return Declaration.getASTContext().getCanonicalTagType(&Declaration);
#else
  return Declaration.getASTContext().getRecordType(&Declaration);
#endif
}

/// A clang::DiagnosticsEngine's options, as its constructor takes them.
template <typename Engine> decltype(auto) diagnosticOptions(Engine &Source) {
#if LLVM_VERSION_MAJOR >= 21
  return Source.getDiagnosticOptions();
#else
  return &Source.getDiagnosticOptions();
#endif
}

/// The width of a clang::FieldDecl that is a bit-field.
template <typename Field> unsigned bitWidth(const Field &BitField) {
#if LLVM_VERSION_MAJOR >= 20
  return BitField.getBitWidthValue();
#else
  return BitField.getBitWidthValue(BitField.getASTContext());
#endif
}

/// Where debug information puts a clang::SourceLocation that is in a macro.
template <typename Manager, typename Location>
Location debugPlace(const Manager &Sources, Location Place) {
#if LLVM_VERSION_MAJOR >= 22
  return Sources.getFileLoc(Place);
#else
  return Sources.getExpansionLoc(Place);
#endif
}

} // namespace ant::compat

#endif // ANT_ANALYSIS_COMPAT_H
