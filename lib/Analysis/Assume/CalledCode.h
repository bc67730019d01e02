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

#include "llvm/ADT/SetVector.h"

#include <map>
#include <optional>
#include <set>
#include <vector>

namespace llvm {
class Instruction;
class Loop;
class MemoryLocation;
} // namespace llvm

namespace ant {

class CalledCode {
public:
  CalledCode(PreparedModule &Code, const llvm::Loop &L) : Code(Code), L(L) {}

  /// What the loop and its callees do with the library.
  struct Effects {
    bool MayAllocate = false;
    bool OpensInput = false;
    /// It may come to read again what it has read.
    bool Rewinds = false;
    bool ClearsEnd = false;
  };
  const Effects &effects();
  /// Whether it takes from a stream, near enough for a summary to show it.
  bool readsNearby();

  /// Which stores count.
  enum class Stores : uint8_t { All, OtherThanNull };
  /// Whether \p Writer changes \p Place, if at all, only in code that is not in
  /// view or through an unrelated pointer.
  bool onlyInterferes(const llvm::Instruction &Writer,
                      const llvm::MemoryLocation &Place, Stores Counted);
  /// The pointers that \p Call is given and may change \p Place through, if
  /// all else that it does to \p Place only interferes.
  std::optional<std::vector<const llvm::Value *>>
  writtenArguments(const llvm::CallBase &Call,
                   const llvm::MemoryLocation &Place, Stores Counted);
  /// Whether \p Stream may come from a call in the loop, or in a callee.
  bool isOpenedAnew(const llvm::Value *Stream) const;

  PreparedModule &Code;
  const llvm::Loop &L;

private:
  using Functions = llvm::SetVector<llvm::Function *>;
  using StoreKey = std::pair<PlaceName, Stores>;
  /// Of the loop, or of one function.
  struct Calls {
    Functions InView;
    std::vector<const llvm::CallBase *> Others;
  };

  /// Null stands for the loop.
  const Calls &callsOf(llvm::Function *F);
  /// \p F and those that it leads to by at most \p Levels calls.
  Functions near(llvm::Function *F, unsigned Levels);
  void noteDeclared(const llvm::CallBase &Call);
  bool makesStore(llvm::Function &F, const StoreKey &Wanted);
  /// Whether \p Callee, or a function near behind it, has such a store.
  bool leadsToStore(llvm::Function &Callee, const StoreKey &Wanted);
  bool isGivenPlace(const llvm::CallBase &Call,
                    const llvm::MemoryLocation &Place);
  std::vector<const llvm::Value *>
  relatedBases(const llvm::CallBase &Call, const CallTargets &Targets,
               const llvm::MemoryLocation &Place);

  std::optional<Effects> Found;
  std::map<const llvm::Function *, Calls> Made;
  /// Those that a function makes itself.
  std::map<const llvm::Function *, std::set<StoreKey>> Stored;
  std::map<std::pair<const llvm::Function *, StoreKey>, bool> Leads;
};

/// The stream or descriptor that a call of the library is given first, or null.
const llvm::Value *streamOf(const llvm::CallBase &Call);
/// Whether it is a call of the library that takes something from a stream.
bool readsInput(const llvm::CallBase &Call);
/// What a call of `free` or `delete` is given, or null.
const llvm::Value *releasedBy(const llvm::CallBase &Call);

} // namespace ant

#endif // ANT_LIB_ANALYSIS_ASSUME_CALLEDCODE_H
