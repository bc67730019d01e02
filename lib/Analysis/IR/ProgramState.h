//===- ProgramState.h - Who makes the state of a function -------*- C++ -*-===//
///
/// \file
/// An index of a module that holds all the writers and callers in view. It says
/// how far a person should care about a hang, and no verdict rests on it: a
/// store through a cast or a whole record's copy goes unseen.
///
/// For `if (bits >= 1 && bits <= 8) s->bits = bits;` the field is kept by the
/// program, and what is stored in it lies between 1 and 8.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_IR_PROGRAMSTATE_H
#define ANT_LIB_ANALYSIS_IR_PROGRAMSTATE_H

#include "ant/Analysis/Attributes.h"
#include "ant/Analysis/Options.h"
#include "ant/Logic/Interval.h"
#include "ant/Project/ProgramKeys.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/IR/ConstantRange.h"

#include <map>

namespace llvm {
class GlobalVariable;
class LoadInst;
} // namespace llvm

namespace ant {

class PreparedModule;

using FunctionSet = llvm::SetVector<llvm::Function *>;

/// \p From and the functions that lead to them, the nearest first.
FunctionSet
leadingTo(llvm::ArrayRef<llvm::Function *> From,
          llvm::function_ref<std::vector<llvm::Function *>(llvm::Function &)>
              CallersOf);

class ProgramState {
public:
  /// Must be made before anything in \p M is inlined.
  ProgramState(PreparedModule &Code, llvm::Module &M,
               const AnalysisOptions &Options);

  /// In the order of their names.
  llvm::ArrayRef<llvm::Function *> bearers(llvm::StringRef Key) const;
  /// Whether outsiders settle the arguments of \p F.
  bool isPublic(llvm::Function &F) const;
  /// Through pointers too. Unless it \p PassesPublic ones, it ends at those.
  FunctionSet leadingTo(llvm::ArrayRef<llvm::Function *> From,
                        bool PassesPublic) const;

  /// Whether the program, and not its user, settles the field or global that \p
  /// Load reads.
  bool keeps(const llvm::LoadInst &Load) const;
  /// Whether it is left to outsiders to give \p Global a value.
  bool isUsers(const llvm::GlobalVariable &Global) const;
  /// What the program is seen to leave there, with the zero that it starts as.
  Interval storedAt(const llvm::LoadInst &Load, bool Signed);

private:
  std::vector<llvm::Function *> callersOf(const llvm::Function &F) const;
  bool seesAllFiles() const {
    return Options.Sees == Sight::Project || !Options.Entries.empty();
  }
  bool isAllocated(llvm::StringRef Record) const;
  bool fillsItsOwn(llvm::Function &Writer, llvm::StringRef Key) const;
  llvm::ConstantRange storedIn(llvm::StringRef Key, unsigned Bits);

  PreparedModule &Code;
  const AnalysisOptions &Options;
  llvm::StringMap<std::vector<llvm::Function *>> Bearers;
  llvm::StringMap<llvm::DenseSet<const llvm::Function *>> Readers;
  llvm::DenseSet<const llvm::Function *> AddressTaken;
  llvm::StringMap<FunctionSet> RecordWriters;
  mutable llvm::StringMap<bool> Allocated;
  /// The records that public functions take, and that no function makes.
  llvm::DenseSet<llvm::StringRef> UsersRecords;
  std::map<std::pair<std::string, unsigned>, llvm::ConstantRange> Stored;
};

/// What its FieldMetadata says. Free if it has none.
FieldValues fieldValuesOf(const llvm::LoadInst &Load);

/// Whether the source lets only its own file, library or class name \p F.
bool isHidden(const llvm::Function &F);

} // namespace ant

#endif // ANT_LIB_ANALYSIS_IR_PROGRAMSTATE_H
