//===- SourceNames.h - Terms in the programmer's words ----------*- C++ -*-===//

#ifndef ANT_LIB_ANALYSIS_SOURCENAMES_H
#define ANT_LIB_ANALYSIS_SOURCENAMES_H

#include "FunctionModel.h"

#include "llvm/ADT/MapVector.h"

namespace llvm {
class DILocalVariable;
class DIType;
} // namespace llvm

namespace ant {

/// A C expression.
struct Named {
  std::string Text;
  /// Null without debug information.
  const llvm::DIType *Type = nullptr;
  /// Set if the text is a local variable or a parameter.
  const llvm::DILocalVariable *Variable = nullptr;
  /// It goes through a union, where another member may be the one in use.
  bool Ambiguous = false;
};

/// Takes names from debug information, and else from the IR.
class SourceNames {
public:
  explicit SourceNames(FunctionModel &Model);

  /// For a symbol or a load.
  std::optional<Named> name(Term Leaf);
  /// The value of the given kind at \p Address.
  std::optional<Named> access(Term Address, const Symbol &Info);
  /// Whether the name still has the leaf's value when \p L is entered.
  bool holdsAt(Term Leaf, const llvm::Loop &L);

  FunctionModel &Model;

private:
  struct Binding {
    const llvm::Value *Held;
    const llvm::BasicBlock *Block;
  };

  std::vector<Named> namesOfPointer(Term Pointer);
  std::optional<Named> through(const Named &Pointer, LinearForm Offset,
                               const Symbol &Info);
  std::optional<Named> nameOfValue(const llvm::Value &V);
  std::optional<Named> nameOfObject(const llvm::Value &V);
  std::optional<Named> descend(Named Object, LinearForm Offset,
                               const Symbol &Info);
  std::optional<std::string> takeIndex(LinearForm &Offset, const Integer &Size);

  llvm::DenseMap<const llvm::Value *, Named> Values, Objects;
  /// Each variable's values, in the order of the code.
  llvm::MapVector<const llvm::DILocalVariable *, std::vector<Binding>> Bindings;
  unsigned Depth = 0;
};

/// The function's name without its parameters.
std::string plainName(const llvm::Function &F);
/// Whether \p Type is a signed integer type, if that is known.
std::optional<bool> isSignedType(const llvm::DIType *Type);
/// As the source spells it, or empty.
std::string typeName(const llvm::DIType *Type);
/// The size of what \p Type points to, or 1.
Integer pointeeSize(const llvm::DIType *Type);

} // namespace ant

#endif // ANT_LIB_ANALYSIS_SOURCENAMES_H
