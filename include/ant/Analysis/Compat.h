//===- Compat.h - The differences between versions of LLVM ------*- C++ -*-===//
///
/// \file
/// The only file that asks which LLVM it is compiled for. What concerns Clang
/// is written as templates, so that layers below the front end need no Clang.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_ANALYSIS_COMPAT_H
#define ANT_ANALYSIS_COMPAT_H

#include "llvm/Config/llvm-config.h"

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

namespace ant::compat {

/// A clang::DiagnosticsEngine's options, as its constructor takes them.
template <typename Engine> decltype(auto) diagnosticOptions(Engine &Source) {
#if LLVM_VERSION_MAJOR >= 22
  return Source.getDiagnosticOptions();
#else
  return &Source.getDiagnosticOptions();
#endif
}

/// The width of a clang::FieldDecl that is a bit-field.
template <typename Field> unsigned bitWidth(const Field &BitField) {
#if LLVM_VERSION_MAJOR >= 22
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
