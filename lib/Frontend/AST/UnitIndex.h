//===- UnitIndex.h - Who calls and writes what in a unit --------*- C++ -*-===//
///
/// \file
/// Answers, each computed on first use, about who calls and writes what. None
/// depends on which other questions were asked, so a function is analysed with
/// the same callees and callers whatever else the user wants to know.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_FRONTEND_AST_UNITINDEX_H
#define ANT_LIB_FRONTEND_AST_UNITINDEX_H

#include "AST/BodyInfo.h"
#include "AST/Traversal.h"

#include "llvm/ADT/StringSet.h"

#include <memory>

namespace clang {
class CoroutineBodyStmt;
} // namespace clang

namespace ant::frontend {

class UnitIndex {
public:
  /// \p Visible is where loops are looked for.
  /// \p Parsed are definitions that it may not lead to.
  UnitIndex(clang::ASTContext &AST, Scope Visible,
            llvm::ArrayRef<const clang::Decl *> Parsed)
      : AST(AST), Visible(Visible), Parsed(Parsed) {}

  clang::ASTContext &ast() const { return AST; }

  /// The definitions of the functions in scope that hold a loop.
  std::vector<const clang::FunctionDecl *> functionsWithLoops();

  /// The definitions of the user's functions that code can be generated from.
  std::vector<const clang::FunctionDecl *> functions();

  /// The definitions of the user's variables outside functions, and its
  /// aliases.
  std::vector<const clang::VarDecl *> variables();
  /// The definition of a variable outside functions, if code can be generated
  /// from it.
  const clang::VarDecl *definition(const clang::VarDecl &Variable);

  /// Whether an attribute lets the linker or the loader get at it.
  bool isNamedByLinker(const clang::NamedDecl &D);
  /// The canonical declarations of all that is named by the user's definitions
  /// for which \p IsLeftOut holds.
  llvm::DenseSet<const clang::Decl *>
  namedOutside(llvm::function_ref<bool(const clang::Decl &)> IsLeftOut);

  const BodyInfo &bodyInfo(const clang::Decl &Definition);

  /// The bodies of the coroutines that have been scanned.
  llvm::ArrayRef<clang::CoroutineBodyStmt *> coroutines() const {
    return Coroutines;
  }

  /// Whether the unit defines the function, be its body at hand or not.
  bool defines(const clang::FunctionDecl &Function) const;

  /// The definition, if code can be generated from it.
  const clang::FunctionDecl *body(const clang::FunctionDecl &Function);

  /// The same if it is small enough to inline, with all that it would inline.
  const clang::FunctionDecl *smallBody(const clang::FunctionDecl &Function);

  /// The definition, if it may tell the analysis that a call leaves some memory
  /// alone. One that plainly may write anything does not.
  const clang::FunctionDecl *tellingBody(const clang::FunctionDecl &Function);
  /// Whether the unit holds all calls of the function, and some from others.
  bool isInternal(const clang::FunctionDecl &Function);
  /// The definitions of all that call the function. Empty if some are unknown,
  /// or if they are too many to be worth compiling.
  llvm::ArrayRef<const clang::FunctionDecl *>
  callers(const clang::FunctionDecl &Function);

  /// The definition of a variable that has its initial value for good, if that
  /// value is constant and not large.
  const clang::VarDecl *constantDefinition(const clang::VarDecl &Variable);

  /// Whether the program has settled what the variable holds: it is `const`, or
  /// nothing is seen to write it once it is constructed.
  bool isFixed(const clang::VarDecl &Variable);
  /// For a variable that only the unit can name: the number that it holds when
  /// outsiders first call the unit, which is 0 for any object of zeros. Empty
  /// if that is not known.
  std::optional<std::string> initialValue(const clang::VarDecl &Variable);
  /// What the user's code stores in a field; see BodyInfo::FieldStores.
  llvm::ArrayRef<const clang::Expr *> storesTo(const clang::FieldDecl &Field);
  /// The symbol that \p Alias leads to, through any further aliases.
  llvm::StringRef targetOf(const clang::VarDecl &Alias);

private:
  /// How the whole unit, system headers included, uses its internal names.
  struct UseIndex {
    llvm::DenseMap<const clang::Decl *,
                   llvm::SmallVector<const clang::FunctionDecl *, 2>>
        Callers;
    /// Functions, and classes with members, that may be called unseen, and
    /// variables that may be written.
    llvm::DenseSet<const clang::Decl *> Loose;
    /// The variables that are more than read and viewed.
    llvm::DenseSet<const clang::Decl *> Written;
    llvm::StringSet<> AliasTargets;
    /// Code of the user's runs before `main`.
    bool HasStartupCode = false;
    /// The target of each alias, by its name.
    llvm::StringMap<llvm::StringRef> Aliases;
  };

  /// Also descends into lambdas and local classes, and visits nothing twice.
  void forEachBody(
      Scope Within,
      llvm::function_ref<void(const clang::Decl &, const BodyInfo &)> Visit);
  const UseIndex &uses();
  void indexUses(const clang::Decl &User, const BodyInfo &S);
  void indexAliases(const clang::DeclContext &Context);
  bool writesWidely(const clang::FunctionDecl &Function);
  bool mayBeNamedUnseen(const clang::NamedDecl &D);
  bool mayBeUsedUnseen(const clang::NamedDecl &D);
  unsigned inlinedSize(const clang::FunctionDecl &Definition);

  clang::ASTContext &AST;
  Scope Visible;
  llvm::ArrayRef<const clang::Decl *> Parsed;
  llvm::DenseMap<const clang::Decl *, std::unique_ptr<BodyInfo>> BodyInfos;
  llvm::DenseMap<const clang::FunctionDecl *, unsigned> InlinedSizes;
  llvm::DenseMap<const clang::FunctionDecl *, bool> WideWriters;
  std::vector<clang::CoroutineBodyStmt *> Coroutines;
  std::optional<UseIndex> Uses;
  std::optional<llvm::DenseMap<const clang::FieldDecl *,
                               llvm::SmallVector<const clang::Expr *, 2>>>
      Stores;
};

} // namespace ant::frontend

#endif // ANT_LIB_FRONTEND_AST_UNITINDEX_H
