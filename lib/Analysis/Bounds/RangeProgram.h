//===- RangeProgram.h - What a run on ranges knows beforehand ---*- C++ -*-===//

#ifndef ANT_LIB_ANALYSIS_BOUNDS_RANGEPROGRAM_H
#define ANT_LIB_ANALYSIS_BOUNDS_RANGEPROGRAM_H

#include "Bounds/RangeMemory.h"

#include "llvm/ADT/SetVector.h"

#include <string>

namespace llvm {
class Function;
class Module;
} // namespace llvm

namespace ant {

/// Where the program can be entered, and who writes what.
class RangeProgram {
public:
  using FunctionSet = llvm::SetVector<llvm::Function *>;
  struct Writes {
    llvm::SmallSetVector<const llvm::GlobalVariable *, 4> Named;
    /// Any object that is not private may be written too.
    bool Shared = false;
  };

  RangeProgram(llvm::Module &M, llvm::ArrayRef<std::string> Entries);

  llvm::ArrayRef<llvm::Function *> calleesOf(llvm::Function &F) {
    return bodyOf(F).Callees.getArrayRef();
  }
  /// \p Functions and all that they call by name.
  FunctionSet withCallees(FunctionSet Functions);
  /// Those of \p F and its callees.
  const Writes &writesOf(llvm::Function &F);
  /// For a global or a local variable.
  RangeMemory::Object::Kind kindOf(const llvm::Value &Variable) const;
  /// What memory holds when Main begins.
  RangeState start(RangeMemory &Memory) const;

  /// Null unless `main` is an entry that runs once.
  llvm::Function *Main = nullptr;
  /// The functions that may be called at any time, with any arguments.
  FunctionSet Open;

private:
  struct Body {
    llvm::SmallSetVector<llvm::Function *, 4> Callees;
    Writes Own;
  };
  const Body &bodyOf(llvm::Function &F);
  bool escapes(const llvm::Value &Object) const;

  llvm::Module &M;
  /// Nothing of the program runs before Main.
  bool MainIsFirst = false;
  /// The open functions and their callees.
  llvm::DenseSet<const llvm::Function *> Anytime;
  /// What those write. A signal or a thread may do so at any time.
  llvm::DenseSet<const llvm::GlobalVariable *> Restless;
  std::map<const llvm::Function *, Body> Bodies;
  std::map<const llvm::Function *, Writes> AllWrites;
};

} // namespace ant

#endif // ANT_LIB_ANALYSIS_BOUNDS_RANGEPROGRAM_H
