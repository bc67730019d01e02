//===- ExplainRunCause.cpp - Why a run hangs, in a sentence ---------------===//
///
/// \file
/// It names the call that the loop's step or its exit depends on:
/// "'show_contact' returns 0 when 'room' is below 6, so 'room' stays at 1".
///
//===----------------------------------------------------------------------===//

#include "Explain/Explain.h"

#include "Calls/LibraryTable.h"
#include "Search/Replay.h"
#include "ant/Analysis/Compat.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/IR/DebugInfo.h"
#include "llvm/IR/DebugProgramInstruction.h"

using namespace llvm;

namespace ant {

static std::string numberText(const RunValue &Held, const Type &Ty) {
  if (Ty.isPointerTy())
    return Held.Object == 0 ? "NULL" : "the same pointer";
  return toString(Held.Bits, 10, Held.width() >= 32);
}

/// For a constant, or a variable of any function.
static std::optional<std::string> operandText(const Value *V, bool Signed) {
  if (const auto *Number = dyn_cast<ConstantInt>(V))
    return toString(Number->getValue(), 10, Signed);
  if (isa<ConstantPointerNull>(V))
    return "NULL";
  SmallVector<DbgVariableRecord *> Records =
      compat::debugRecordsOf(*const_cast<Value *>(V));
  if (!Records.empty())
    return "'" +
           (*min_element(Records,
                         [](auto *A, auto *B) {
                           return A->getVariable()->getLine() <
                                  B->getVariable()->getLine();
                         }))
               ->getVariable()
               ->getName()
               .str() +
           "'";
  return isa<CastInst>(V) ? operandText(cast<User>(V)->getOperand(0), Signed)
                          : std::nullopt;
}

static std::string conditionText(const CallRecord &Record) {
  const auto *Test = Record.Branch
                         ? dyn_cast<ICmpInst>(Record.Branch->getCondition())
                         : nullptr;
  if (!Test)
    return "";
  CmpInst::Predicate Holds = Record.Branch->getSuccessor(0) == Record.Taken
                                 ? Test->getPredicate()
                                 : Test->getInversePredicate();
  std::optional<std::string> Left = operandText(Test->getOperand(0),
                                                !Test->isUnsigned()),
                             Right = operandText(Test->getOperand(1),
                                                 !Test->isUnsigned());
  const char *Relation = Holds == CmpInst::ICMP_EQ   ? ""
                         : Holds == CmpInst::ICMP_NE ? "not "
                         : ICmpInst::isLT(Holds)     ? "below "
                         : ICmpInst::isLE(Holds)     ? "at most "
                         : ICmpInst::isGT(Holds)     ? "above "
                                                     : "at least ";
  return Left && Right ? " when " + *Left + " is " + Relation + *Right : "";
}

/// The first call, made or inlined, that one of \p Roots is computed from.
static std::string callBehind(SourceNames &Names, const Loop &L,
                              HangingRun &Run, ArrayRef<const Value *> Roots) {
  SmallSetVector<const Value *, 16> Slice(Roots.begin(), Roots.end());
  for (size_t Next = 0; Next < Slice.size(); ++Next) {
    const auto *I = dyn_cast<Instruction>(Slice[Next]);
    if (!I || !L.contains(I))
      continue;
    const DILocation *Place = I->getDebugLoc();
    if (Place && Place->getInlinedAt() && I->getType()->isIntegerTy() &&
        Names.Model.Dominators.dominates(I->getParent(), L.getLoopLatch())) {
      while (Place->getInlinedAt()->getInlinedAt())
        Place = Place->getInlinedAt();
      if (RunValue Held = Run.AtEnd.get(I);
          Held.IsKnown &&
          !Place->getScope()->getSubprogram()->getName().starts_with("__"))
        return "'" + Place->getScope()->getSubprogram()->getName().str() +
               "' returns " + numberText(Held, *I->getType());
    }
    for (const CallRecord &Record :
         ArrayRef(Run.Calls).drop_front(Run.Repeated))
      if (const auto *Callee = dyn_cast_or_null<Function>(
              Run.AtEnd.Memory.find(Record.Target)->Source);
          Callee && Record.Call == I && Record.IsDirect &&
          Record.Result.isConcrete() && !Record.Call->arg_empty() &&
          !StringRef(plainName(*Callee)).starts_with("__"))
        return "'" + plainName(*Callee) + "' returns " +
               numberText(Record.Result, *I->getType()) + conditionText(Record);
    Slice.insert(I->value_op_begin(), I->value_op_end());
  }
  return "";
}

/// Such as "'p->state' is 2", for the first value in memory that one of \p
/// Roots is computed from, and that each iteration reads.
static std::string loadBehind(SourceNames &Names, const Loop &L,
                              HangingRun &Run, ArrayRef<const Value *> Roots) {
  FunctionModel &Model = Names.Model;
  SmallSetVector<const Value *, 16> Slice(Roots.begin(), Roots.end());
  for (size_t Next = 0; Next < Slice.size(); ++Next) {
    const auto *I = dyn_cast<Instruction>(Slice[Next]);
    if (!I || Model.Loops.getLoopFor(I->getParent()) != &L)
      continue;
    if (!isa<LoadInst>(I)) {
      Slice.insert(I->value_op_begin(), I->value_op_end());
      continue;
    }
    RunValue Held = Run.AtEnd.get(I);
    if (!I->getType()->isIntegerTy() || !Held.isNumber() || !L.getLoopLatch() ||
        !Model.Dominators.dominates(I->getParent(), L.getLoopLatch()))
      continue;
    if (std::optional<Named> Name = Names.nameOfLoad(*cast<LoadInst>(I));
        Name && Name->isPlain() && !Name->isPrivate() && !Name->IsCast)
      return "'" + Name->Text + "' is " +
             valueAsDeclared(toInteger(Held.Bits, false), *Name, Held.width(),
                             true)
                 .str();
  }
  return "";
}

std::string explainRunCause(SourceNames &Names, const Loop &L,
                            HangingRun &Run) {
  for (const CallRecord &Record : ArrayRef(Run.Calls).drop_front(Run.Repeated))
    if (const Type &Ty = *Record.Call->getType();
        Record.Call == Run.AtEnd.Notes.AtEnd)
      return "'" + libraryName(*Record.Call).str() + "' returns " +
             (Ty.isIntegerTy(32) && Record.Result.Bits.isAllOnes()
                  ? "EOF"
                  : numberText(Record.Result, Ty)) +
             " at the end of the input, and the loop goes on";
  if (Run.Grows)
    return "it adds elements as fast as it passes them, until memory runs out";
  if (Run.Period > 1)
    return "the same " + utostr(Run.Period) + " iterations repeat";
  if (std::optional<Named> Name =
          Run.Stalled ? Names.variableOf(*Run.Stalled) : std::nullopt) {
    RunValue Held = Run.AtEnd.get(Run.Stalled);
    std::string Stays =
        "'" + Name->Text + "' stays " +
        (Held.isNumber() ? "at " + valueAsDeclared(toInteger(Held.Bits, false),
                                                   *Name, Held.width(), true)
                                       .str()
                         : "where it is");
    std::string Call = callBehind(
        Names, L, Run, Run.Stalled->getIncomingValueForBlock(L.getLoopLatch()));
    return Call.empty() ? Stays + ", so the same iteration repeats"
                        : Call + ", so " + Stays;
  }
  SmallVector<BasicBlock *> Exiting;
  L.getExitingBlocks(Exiting);
  SmallVector<const Value *> Tests;
  for (const BasicBlock *Block : Exiting)
    Tests.push_back(Block->getTerminator());
  if (std::string Call = callBehind(Names, L, Run, Tests); !Call.empty())
    return Call + (StringRef(Call).contains(" when ")
                       ? ", and nothing changes that"
                       : " each time");
  if (std::string Load =
          Run.Moving.empty() ? loadBehind(Names, L, Run, Tests) : "";
      !Load.empty())
    return Load + " each time, so the same iteration repeats";
  return Exiting.empty()      ? "the loop has no way out"
         : Run.Moving.empty() ? "the same iteration repeats"
                              : "nothing that it changes leads to an exit";
}

} // namespace ant
