//===- CalledCode.h - All the code that a loop may run ----------*- C++ -*-===//
///
/// \file
/// An assumption speaks for the code that is not in view. This looks through
/// the rest for what would contradict it.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_ASSUME_CALLEDCODE_H
#define ANT_LIB_ANALYSIS_ASSUME_CALLEDCODE_H

#include "Assume/Places.h"
#include "IR/CallTargets.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/SetVector.h"

#include <map>
#include <vector>

namespace llvm {
class Instruction;
class Loop;
} // namespace llvm

namespace ant {

class CalledCode {
public:
  CalledCode(PreparedModule &Code, const llvm::Loop &L) : Code(Code), L(L) {}

  /// What the loop and its callees do with the library.
  struct Effects {
    bool MayAllocate = false;
    bool ReadsInput = false, OpensInput = false;
    /// It may come to read again what it has read.
    bool Rewinds = false;
    bool ClearsEnd = false;
  };
  const Effects &effects();

  /// Which stores count.
  enum class Stores : uint8_t { All, OtherThanNull };
  /// Whether \p Writer changes \p Place, if at all, only in code that is not in
  /// view or through an unrelated pointer.
  bool onlyInterferes(const llvm::Instruction &Writer,
                      const llvm::MemoryLocation &Place, Stores Counted);
  /// Whether \p Stream may come from a call in the loop, or in a callee.
  bool isOpenedAnew(const llvm::Value *Stream) const;

  PreparedModule &Code;
  const llvm::Loop &L;

private:
  using Functions = llvm::SetVector<const llvm::Function *>;
  using StoreKey = std::pair<PlaceName, Stores>;

  void scanOnce();
  void noteCall(const llvm::CallBase &Call, const CallTargets &Targets,
                std::vector<llvm::Function *> &Pending);
  void noteDeclared(const llvm::CallBase &Call);
  void noteStore(const llvm::Instruction &I);
  /// Whether \p Callee, or a function near behind it, has such a store.
  bool leadsToStore(const llvm::Function &Callee, const StoreKey &Wanted);
  bool isGivenPlace(const llvm::CallBase &Call,
                    const llvm::MemoryLocation &Place);
  bool writesThroughArguments(const llvm::CallBase &Call,
                              const CallTargets &Targets,
                              const llvm::MemoryLocation &Place);

  bool IsScanned = false;
  Effects Found;
  llvm::DenseMap<const llvm::Function *, Functions> Callers;
  /// The functions with such a store, and those with their callers.
  std::map<StoreKey, Functions> Storers, Closed;
};

/// The stream or descriptor that a call of the library is given first, or null.
const llvm::Value *streamOf(const llvm::CallBase &Call);
/// Whether it is a call of the library that takes something from a stream.
bool readsInput(const llvm::CallBase &Call);
/// What a call of `free` or `delete` is given, or null.
const llvm::Value *releasedBy(const llvm::CallBase &Call);

} // namespace ant

#endif // ANT_LIB_ANALYSIS_ASSUME_CALLEDCODE_H
