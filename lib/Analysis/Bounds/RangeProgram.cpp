//===- RangeProgram.cpp - What a run on ranges knows beforehand -----------===//

#include "Bounds/RangeProgram.h"

#include "Calls/Callees.h"
#include "ant/Analysis/Attributes.h"

#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/Operator.h"

using namespace llvm;

namespace ant {

/// Whether the address of \p Object goes only into loads and stores.
static bool isPrivate(const Value &Object, unsigned Depth = 0) {
  // getUnderlyingObject must find it from each access.
  constexpr unsigned MaxDepth = 5;
  return all_of(Object.uses(), [&](const Use &U) {
    const User *By = U.getUser();
    if (isa<GEPOperator>(By))
      return Depth < MaxDepth && By->getType()->isPointerTy() &&
             isPrivate(*By, Depth + 1);
    return isa<LoadInst, MemIntrinsic, LifetimeIntrinsic>(By) ||
           (isa<StoreInst>(By) &&
            U.getOperandNo() == StoreInst::getPointerOperandIndex());
  });
}

RangeProgram::RangeProgram(Module &M, ArrayRef<std::string> Entries) : M(M) {
  for (Function &F : M) {
    if (F.isDeclaration())
      continue;
    if (F.getName() == "main" && is_contained(Entries, "main") &&
        F.use_empty() && hasUsableBody(F))
      Main = &F;
    else if (!F.hasLocalLinkage() || F.hasAddressTaken())
      Open.insert(&F);
  }
  for (Function *F : withCallees(Open)) {
    Anytime.insert(F);
    const Writes &Own = bodyOf(*F).Own;
    Restless.insert(Own.Named.begin(), Own.Named.end());
  }
  MainIsFirst = Entries.size() == 1 &&
                none_of(M.globals(), [](const GlobalVariable &Global) {
                  return Global.hasAppendingLinkage() || Global.hasSection();
                });
}

const RangeProgram::Body &RangeProgram::bodyOf(Function &F) {
  auto [Entry, IsNew] = Bodies.try_emplace(&F);
  Body &Found = Entry->second;
  if (!IsNew)
    return Found;
  for (Instruction &I : instructions(F)) {
    auto *Call = dyn_cast<CallBase>(&I);
    auto *Callee =
        Call ? dyn_cast<Function>(Call->getCalledOperand()) : nullptr;
    if (Callee && !Callee->isDeclaration()) {
      Found.Callees.insert(Callee);
      Found.Own.Shared |= !hasUsableBody(*Callee);
    } else if (isa<StoreInst, MemIntrinsic>(I)) {
      const Value *Object =
          getUnderlyingObject(I.getOperand(isa<StoreInst>(I) ? 1 : 0));
      if (const auto *Global = dyn_cast<GlobalVariable>(Object))
        Found.Own.Named.insert(Global);
      Found.Own.Shared |=
          I.isAtomic() || !isa<GlobalVariable, AllocaInst>(Object);
    } else if (!isa<LifetimeIntrinsic, AssumeInst>(I) &&
               (!isa<LoadInst>(I) || I.isAtomic())) {
      Found.Own.Shared |= I.mayWriteToMemory();
    }
  }
  return Found;
}

RangeProgram::FunctionSet RangeProgram::withCallees(FunctionSet Functions) {
  for (size_t I = 0; I < Functions.size(); ++I)
    Functions.set_union(bodyOf(*Functions[I]).Callees);
  return Functions;
}

const RangeProgram::Writes &RangeProgram::writesOf(Function &F) {
  auto [Entry, IsNew] = AllWrites.try_emplace(&F);
  if (IsNew) {
    FunctionSet Start;
    Start.insert(&F);
    for (Function *Next : withCallees(Start)) {
      Entry->second.Named.set_union(bodyOf(*Next).Own.Named);
      Entry->second.Shared |= bodyOf(*Next).Own.Shared;
    }
  }
  return Entry->second;
}

/// Whether unseen code, or a function that it calls, may get the address.
bool RangeProgram::escapes(const Value &Object) const {
  constexpr size_t MostPointers = 400;
  SmallSetVector<const Value *, 16> Pointers;
  Pointers.insert(&Object);
  for (size_t Next = 0; Next < Pointers.size(); ++Next)
    for (const Use &U : Pointers[Next]->uses()) {
      const User *By = U.getUser();
      const auto *I = dyn_cast<Instruction>(By);
      if (Next == MostPointers || (I && isa<GlobalVariable>(Object) &&
                                   Anytime.contains(I->getFunction())))
        return true;
      const auto *Call = dyn_cast<CallBase>(By);
      if (isa<GEPOperator, PHINode, SelectInst>(By)) {
        Pointers.insert(By);
      } else if (Call && Call->isArgOperand(&U)) {
        const Function *Callee = Call->getCalledFunction();
        if (Callee && hasUsableBody(*Callee) &&
            U.getOperandNo() < Callee->arg_size())
          Pointers.insert(Callee->getArg(U.getOperandNo()));
        else if (!Call->doesNotCapture(U.getOperandNo()))
          return true;
      } else if (!isa<LoadInst, ICmpInst>(By) &&
                 (!isa<StoreInst>(By) ||
                  U.getOperandNo() != StoreInst::getPointerOperandIndex())) {
        return true;
      }
    }
  return false;
}

RangeMemory::Object::Kind RangeProgram::kindOf(const Value &Variable) const {
  using Object = RangeMemory::Object;
  if (const auto *Global = dyn_cast<GlobalVariable>(&Variable)) {
    if (Global->isConstant())
      return Object::Constant;
    if (!Global->hasLocalLinkage() || Global->isThreadLocal() ||
        Global->hasSection() || Restless.contains(Global))
      return Object::Untracked;
  }
  return isPrivate(Variable) ? Object::Private
         : escapes(Variable) ? Object::Shared
                             : Object::Passed;
}

RangeState RangeProgram::start(RangeMemory &Memory) const {
  RangeState First;
  for (const GlobalVariable &Global : M.globals()) {
    Attribute Initial = Global.getAttribute(InitialValueAttribute);
    if (Global.hasLocalLinkage() && !Global.use_empty() && !Initial.isValid() &&
        (MainIsFirst || isPrivate(Global)))
      Memory.initialize(First, Global);
  }
  return First;
}

} // namespace ant
