//===- Selection.h - What must be compiled for some loops -------*- C++ -*-===//
///
/// \file
/// The functions that hold the loops, their callers and their callees. A
/// function gets the same of these whatever else is asked for, and so the same
/// answer.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_FRONTEND_CODEGEN_SELECTION_H
#define ANT_LIB_FRONTEND_CODEGEN_SELECTION_H

#include "AST/UnitIndex.h"
#include "Library/StandardLibrary.h"

namespace ant::frontend {

enum class Detail : uint8_t {
  /// Enough to rule hangs out, at a fraction of the cost: no callers, no
  /// debug information, and of the callees that plainly write anything only
  /// those that a run may enter. A hang that
  /// it shows may be none.
  Screening,
  Full,
  /// Also all else that the user's code defines, as context.
  Unit,
};

/// What is compiled besides, whether or not the loops lead to it.
enum class Extent : uint8_t {
  Needed,
  /// The functions and constants that other files or the loader can reach.
  Reachable,
  /// Also the definitions of the variables.
  Everything,
};

/// The functions and variables that the analysis of some functions reads.
struct Selection {
  using FunctionSet = llvm::SetVector<const clang::FunctionDecl *>;

  Selection(llvm::ArrayRef<const clang::FunctionDecl *> Analysed,
            UnitIndex &Unit, Detail Wanted, bool IsDeep,
            Extent Besides = Extent::Needed);

  /// The definition of \p Callee, if its callers are to see it.
  const clang::FunctionDecl *calleeBody(const clang::FunctionDecl &Callee,
                                        UnitIndex &Unit) const;

  Detail Wanted;
  /// See AnalysisOptions::IsDeep.
  bool IsDeep;
  Extent Besides;
  /// Definitions. Each set holds the one before it.
  FunctionSet Roots, RootsAndCallers, Bodies;
  /// Functions that are named by those, and whose body is not wanted.
  FunctionSet Others;
  llvm::SetVector<const clang::VarDecl *> Constants, Variables;
  /// Definitions that are compiled even if nothing uses them.
  llvm::SetVector<const clang::VarDecl *> Defined;
  /// The user's functions that hidden bodies of the library lead to. They are
  /// sought only where all that can run must be there.
  FunctionSet Callbacks;
  std::shared_ptr<StandardLibrary> Library;

private:
  void addReachable(UnitIndex &Unit);
  void addNamedBy(const clang::Decl &Definition, UnitIndex &Unit);
  void addCallers(UnitIndex &Unit);
  void addRunnable(UnitIndex &Unit);

  /// The callees that a run of a root may enter.
  FunctionSet Runnable;
};

} // namespace ant::frontend

#endif // ANT_LIB_FRONTEND_CODEGEN_SELECTION_H
