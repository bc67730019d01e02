//===- SymbolResolver.h - What a name stands for ----------------*- C++ -*-===//
///
/// \file
/// A database lists compilations and not links, and may hold several programs.
/// A name is resolved only where that leaves no doubt.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_PROJECT_SYMBOLRESOLVER_H
#define ANT_PROJECT_SYMBOLRESOLVER_H

#include "ant/Project/ProjectIndex.h"

namespace ant {

/// Answers for the programs that hold one unit, the home.
class SymbolResolver {
public:
  SymbolResolver(ProjectIndex &Index, UnitId Home);

  /// The home as the index lists it.
  UnitId home() const { return Home.Twin; }

  /// The definition that the linker gives \p User for \p Name. It is nothing if
  /// there is none, if it may be replaced, or if it could be one of several.
  std::optional<ProjectIndex::Definition> resolve(UnitId User,
                                                  llvm::StringRef Name);

  /// Whether a program can hold both \p Other and the home.
  bool fitsHome(UnitId Other);
  /// Takes \p Id for the form of its file that is in the program, unless
  /// another has been taken for it. A `static` variable thus stays one object.
  bool choose(UnitId Id);

private:
  using Definitions = std::vector<ProjectIndex::Definition>;

  bool clash(UnitId One, UnitId Other);
  bool isDisplaced(UnitId Id);
  void keepNearest(Definitions &Found, const ProjectIndex::UnitFacts &User);

  ProjectIndex &Index;
  const ProjectIndex::UnitFacts &Home;
  /// By their source.
  std::map<uint64_t, std::set<UnitId>> Chosen;
};

} // namespace ant

#endif // ANT_PROJECT_SYMBOLRESOLVER_H
