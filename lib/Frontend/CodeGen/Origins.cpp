//===- Origins.cpp - How the source links each symbol ---------------------===//

#include "CodeGen/Origins.h"

#include "llvm/IR/Function.h"
#include "llvm/IR/GlobalIFunc.h"
#include "llvm/IR/GlobalVariable.h"

using namespace llvm;

namespace ant::frontend {

static StringRef attributeFor(Mark Which) {
  constexpr StringLiteral Names[] = {"ant-local",      "ant-shared",
                                     "ant-repeatable", "ant-of-system",
                                     "ant-escapes",    "ant-imported"};
  return Names[static_cast<size_t>(Which)];
}

void addMark(GlobalObject &Global, Mark Which) {
  if (auto *F = dyn_cast<Function>(&Global))
    F->addFnAttr(attributeFor(Which));
  else if (auto *Variable = dyn_cast<GlobalVariable>(&Global))
    Variable->addAttribute(attributeFor(Which));
}

bool hasMark(const GlobalValue &Global, Mark Which) {
  if (const auto *F = dyn_cast<Function>(&Global))
    return F->hasFnAttribute(attributeFor(Which));
  const auto *Variable = dyn_cast<GlobalVariable>(&Global);
  return Variable && Variable->hasAttribute(attributeFor(Which));
}

void keepBinding(GlobalObject &Global) {
  Binding Bound = bindingOf(Global);
  if (Bound == Binding::Local)
    addMark(Global, Mark::Local);
  else if (Bound == Binding::Shared)
    addMark(Global, Mark::Shared);
  else if (Bound == Binding::Repeatable)
    addMark(Global, Mark::Repeatable);
}

Binding bindingOf(const GlobalValue &Global) {
  // Clang leaves the library's fortified wrappers as local declarations.
  if ((Global.hasLocalLinkage() && !Global.isDeclaration()) ||
      Global.hasAppendingLinkage() || hasMark(Global, Mark::Local))
    return Binding::Local;
  if (Global.isDeclaration())
    return Binding::Undefined;
  if (Global.hasCommonLinkage())
    return Binding::Tentative;
  if (Global.isInterposable() || isa<GlobalIFunc>(Global))
    return Binding::Weak;
  if (Global.isDiscardableIfUnused() || hasMark(Global, Mark::Shared))
    return Binding::Shared;
  return Global.hasWeakODRLinkage() || hasMark(Global, Mark::Repeatable)
             ? Binding::Repeatable
             : Binding::Strong;
}

} // namespace ant::frontend
