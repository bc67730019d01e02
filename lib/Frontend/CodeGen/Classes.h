//===- Classes.h - The classes through which calls are made -----*- C++ -*-===//

#ifndef ANT_LIB_FRONTEND_CODEGEN_CLASSES_H
#define ANT_LIB_FRONTEND_CODEGEN_CLASSES_H

namespace clang {
class FunctionDecl;
} // namespace clang

namespace llvm {
class Function;
class Module;
} // namespace llvm

namespace ant::frontend {

/// Turns the tests that Clang emits for devirtualisation into ClassMetadata.
void markClasses(llvm::Module &M);
/// Adds UpcastsAttribute.
void markUpcasts(llvm::Function &F, const clang::FunctionDecl &Source);

} // namespace ant::frontend

#endif // ANT_LIB_FRONTEND_CODEGEN_CLASSES_H
