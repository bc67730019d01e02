//===- Shifts.cpp - Left shifts that may not overflow ---------------------===//

#include "Shifts.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/IR/GlobalVariable.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Instructions.h"

using namespace llvm;

namespace ant::frontend {

/// Clang names a variable's storage `x`, `x2`, `x.addr` or `f.x`.
static bool mayHold(const Value &Storage, const clang::ValueDecl &Variable) {
  if (!Variable.getIdentifier())
    return true;
  return any_of(split(Storage.getName(), '.'), [&](StringRef Part) {
    return Part.consume_front(Variable.getName()) && all_of(Part, isDigit);
  });
}

void forbidShiftOverflow(Function &F, const Summary &Source) {
  if (Source.ShiftedSigned.empty())
    return;
  for (Instruction &I : instructions(F)) {
    auto *Store = dyn_cast<StoreInst>(&I);
    auto *Shift =
        Store ? dyn_cast<BinaryOperator>(Store->getValueOperand()) : nullptr;
    if (!Shift || Shift->getOpcode() != Instruction::Shl ||
        !Shift->getName().starts_with("shl"))
      continue;
    const Value *Storage = Store->getPointerOperand();
    const auto *Old = dyn_cast<LoadInst>(Shift->getOperand(0));
    auto IsHeld = [&](const clang::ValueDecl *Variable) {
      return mayHold(*Storage, *Variable);
    };
    if (Old && Old->getPointerOperand() == Storage &&
        isa<AllocaInst, GlobalVariable>(Storage) &&
        any_of(Source.ShiftedSigned, IsHeld) &&
        none_of(Source.ShiftedUnsigned, IsHeld))
      Shift->setHasNoSignedWrap();
  }
}

} // namespace ant::frontend
