//===- Selection.cpp - What must be compiled for some loops ---------------===//

#include "CodeGen/Selection.h"

#include "ant/Analysis/Attributes.h"

#include <array>

#include "clang/AST/ASTContext.h"
#include "clang/AST/DeclCXX.h"

using namespace clang;

namespace ant::frontend {

void Selection::addCallers(UnitIndex &Unit) {
  std::array<FunctionSet, CallerLevels + 1> ByLevelsLeft;
  ByLevelsLeft.back() = Roots;
  for (unsigned Levels = CallerLevels; Levels != 0; --Levels)
    for (const FunctionDecl *Function : ByLevelsLeft[Levels]) {
      ArrayRef<const FunctionDecl *> Callers = Unit.callers(*Function);
      ByLevelsLeft[levelsAbove(Levels, Callers.size())].set_union(Callers);
      RootsAndCallers.set_union(Callers);
    }
  for (size_t I = 0; IsDeep && I != RootsAndCallers.size(); ++I)
    RootsAndCallers.set_union(Unit.callers(*RootsAndCallers[I]));
}

/// The functions that \p Function calls or takes the address of, also by way of
/// constant tables.
static Selection::FunctionSet namedBy(const Decl &Function, UnitIndex &Unit) {
  Selection::FunctionSet Named;
  llvm::SmallSetVector<const Decl *, 4> Sources;
  Sources.insert(&Function);
  for (size_t I = 0; I != Sources.size(); ++I) {
    const BodyInfo &S = Unit.bodyInfo(*Sources[I]);
    Named.set_union(S.Callees);
    Named.set_union(S.AddressTaken);
    for (const auto &Global : S.Globals)
      if (const VarDecl *Table = Unit.bodyInfo(Function).CallsIndirectly
                                     ? Unit.constantDefinition(*Global.first)
                                     : nullptr;
          Table && Table->hasInit())
        Sources.insert(Table);
  }
  return Named;
}

void Selection::addRunnable(UnitIndex &Unit) {
  std::array<FunctionSet, CalleeLevels + 1> ByLevelsLeft;
  ByLevelsLeft.back() = Roots;
  for (unsigned Levels = CalleeLevels + 1; Levels-- != 0;)
    for (size_t I = 0; I != ByLevelsLeft[Levels].size(); ++I)
      for (const FunctionDecl *Callee :
           namedBy(*ByLevelsLeft[Levels][I], Unit)) {
        if (Library->hides(*Callee))
          continue;
        const FunctionDecl *Body = Unit.body(*Callee);
        bool IsInlined =
            Unit.smallBody(*Callee) && Unit.bodyInfo(*Body).Loops.empty();
        if (!Body || (!IsInlined && Levels == 0))
          continue;
        ByLevelsLeft[IsInlined ? Levels : Levels - 1].insert(Body);
        Runnable.insert(Body);
      }
}

const FunctionDecl *Selection::calleeBody(const FunctionDecl &Callee,
                                          UnitIndex &Unit) const {
  if (Library->hides(Callee))
    return nullptr;
  const FunctionDecl *Body = Unit.body(Callee);
  return Wanted != Detail::Screening || IsDeep || Runnable.contains(Body)
             ? Body
             : Unit.tellingBody(Callee);
}

/// Whether the object file has it even if nothing in the unit names it.
static bool isAlwaysEmitted(const FunctionDecl &Function, UnitIndex &Unit) {
  const auto *Method = dyn_cast<CXXMethodDecl>(&Function);
  return !isDiscardableGVALinkage(
             Unit.ast().GetGVALinkageForFunction(&Function)) ||
         (Method && Method->isVirtual() && Method->isUsed()) ||
         Unit.isNamedByLinker(Function);
}

void Selection::addReachable(UnitIndex &Unit) {
  for (const FunctionDecl *Function : Unit.functions())
    if (isAlwaysEmitted(*Function, Unit))
      RootsAndCallers.insert(Function);
  for (const VarDecl *Variable : Unit.variables()) {
    bool IsEmitted = Unit.ast().DeclMustBeEmitted(Variable);
    if (Variable->hasDefiningAttr())
      Variables.insert(Variable);
    else if (IsEmitted && (Besides == Extent::Everything ||
                           Unit.constantDefinition(*Variable)))
      Defined.insert(Variable);
  }
}

void Selection::addNamedBy(const Decl &Definition, UnitIndex &Unit) {
  for (const FunctionDecl *Callee : namedBy(Definition, Unit)) {
    if (const FunctionDecl *Body = calleeBody(*Callee, Unit))
      Bodies.insert(Body);
    else
      Others.insert(Callee);
    if ((Besides != Extent::Needed || Wanted == Detail::Unit) &&
        Library->hides(*Callee)) {
      size_t Known = Callbacks.size();
      Library->addCallbacks(*Callee, Callbacks);
      for (const FunctionDecl *Called :
           Callbacks.getArrayRef().drop_front(Known))
        if (const FunctionDecl *Body = Unit.body(*Called)) {
          RootsAndCallers.insert(Body);
          Bodies.insert(Body);
        } else {
          Others.insert(Called);
        }
    }
  }
  for (const auto &Global : Unit.bodyInfo(Definition).Globals) {
    const VarDecl *Constant = Unit.constantDefinition(*Global.first);
    const VarDecl *Own = Besides == Extent::Everything
                             ? Unit.definition(*Global.first)
                             : nullptr;
    if (Besides != Extent::Needed && (Constant || Own))
      Defined.insert(Constant ? Constant : Own);
    else if (Constant)
      Constants.insert(Constant);
    else if (!Global.first->isStaticLocal())
      Variables.insert(Global.first);
  }
}

Selection::Selection(ArrayRef<const FunctionDecl *> Analysed, UnitIndex &Unit,
                     Detail Wanted, bool IsDeep, Extent Besides)
    : Wanted(Wanted), IsDeep(IsDeep), Besides(Besides),
      Roots(Analysed.begin(), Analysed.end()), RootsAndCallers(Roots),
      Library(std::make_shared<StandardLibrary>(Unit)) {
  if (Wanted == Detail::Unit)
    RootsAndCallers.set_union(Unit.functions());
  if (Wanted != Detail::Screening)
    addCallers(Unit);
  else if (!IsDeep)
    addRunnable(Unit);
  if (Besides != Extent::Needed)
    addReachable(Unit);
  Bodies = RootsAndCallers;
  for (size_t Functions = 0, Objects = 0;
       Functions != Bodies.size() || Objects != Defined.size();)
    if (Functions != Bodies.size())
      addNamedBy(*Bodies[Functions++], Unit);
    else
      addNamedBy(*Defined[Objects++], Unit);
  Others.remove_if([&](const FunctionDecl *Function) {
    return Bodies.contains(Function->getDefinition());
  });
}

} // namespace ant::frontend
