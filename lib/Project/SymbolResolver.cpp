//===- SymbolResolver.cpp - What a name stands for ------------------------===//

#include "ant/Project/SymbolResolver.h"

#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace ant {

using Definition = ProjectIndex::Definition;

SymbolResolver::SymbolResolver(ProjectIndex &Index, UnitId Home)
    : Index(Index), Home(Index.factsOf(Home)) {
  choose(home());
}

/// Whether the linker would refuse the two together.
bool SymbolResolver::clash(UnitId One, UnitId Other) {
  if (One == Other)
    return false;
  const ProjectIndex::UnitFacts *Few = &Index.factsOf(One),
                                *Many = &Index.factsOf(Other);
  if (Few->Contested.size() > Many->Contested.size())
    std::swap(Few, Many);
  return Few->Machine != Many->Machine ||
         any_of(Few->Contested, [&](uint64_t Name) {
           return binary_search(Many->Contested, Name);
         });
}

bool SymbolResolver::fitsHome(UnitId Other) { return !clash(home(), Other); }

bool SymbolResolver::isDisplaced(UnitId Id) {
  return any_of(Chosen[Index.factsOf(Id).Source],
                [&](UnitId Form) { return clash(Form, Id); });
}

bool SymbolResolver::choose(UnitId Id) {
  if (isDisplaced(Id))
    return false;
  Chosen[Index.factsOf(Id).Source].insert(Id);
  return true;
}

/// Keeps those that pass \p Test, if there are any.
static bool narrow(std::vector<Definition> &Found,
                   function_ref<bool(const Definition &)> Test) {
  if (none_of(Found, Test))
    return false;
  erase_if(Found, std::not_fn(Test));
  return true;
}

void SymbolResolver::keepNearest(Definitions &Found,
                                 const ProjectIndex::UnitFacts &User) {
  // Within one program, the linker prefers what is not weak.
  if (narrow(Found,
             [&](const Definition &D) {
               return any_of(Index.factsOf(D.Unit).Targets,
                             [&](uint64_t Target) {
                               return is_contained(User.Targets, Target);
                             });
             }) &&
      all_equal(map_range(Found, [&](const Definition &D) {
        return Index.factsOf(D.Unit).Targets;
      })))
    narrow(Found, [](const Definition &D) { return D.Bound != Binding::Weak; });
  if (all_equal(map_range(Found, [&](const Definition &D) {
        return Index.factsOf(D.Unit).Source;
      })))
    narrow(Found, [&](const Definition &D) {
      return Index.factsOf(D.Unit).Flags == User.Flags;
    });
}

std::optional<Definition> SymbolResolver::resolve(UnitId User, StringRef Name) {
  Definitions Found = Index.definitionsOf(Name);
  erase_if(Found, [&](const Definition &D) {
    return !fitsHome(D.Unit) || clash(User, D.Unit) || isDisplaced(D.Unit);
  });
  auto IsStrong = [](const Definition &D) {
    return D.Bound == Binding::Strong;
  };
  narrow(Found, [&](const Definition &D) {
    return IsStrong(D) && (D.Unit == home() || D.Unit == User);
  });
  if (Found.size() > 1) {
    keepNearest(Found, Home);
    keepNearest(Found, Index.factsOf(User));
  }
  if (Found.empty() || any_of(Found, [&](const Definition &D) {
        return D.Bound == Binding::Weak || D.Shape != Found.front().Shape ||
               (IsStrong(D) && Found.size() > 1);
      }))
    return std::nullopt;
  choose(Found.front().Unit);
  return Found.front();
}

} // namespace ant
