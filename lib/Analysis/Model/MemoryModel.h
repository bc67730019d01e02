//===- MemoryModel.h - Loaded values as terms -------------------*- C++ -*-===//
///
/// \file
/// A load is followed backwards through MemorySSA until something explains it:
///
/// - a store to the same address gives its value;
/// - the function's entry gives a function of the address, which is an input;
/// - the header of a loop that may write it gives a state variable, if the
///   address stays the same in that loop;
/// - any other write that may hit it gives an unknown value. If that write goes
///   through another input pointer, the *witness* value looks past it.
///
/// A *root* is a pointer that a witness may take to be valid and distinct from
/// the others: a parameter, an object's address, the result of an opaque call,
/// or a pointer that one of those holds at a fixed offset on entry.
///
/// In `p->n = 4; while (*q < p->n) ++*q;`, the cell `*q` is a state variable.
/// For a proof `p->n` is unknown, since q may point to it. For a witness it
/// is 4.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_MODEL_MEMORYMODEL_H
#define ANT_LIB_ANALYSIS_MODEL_MEMORYMODEL_H

#include "Calls/Library.h"
#include "Model/FunctionModel.h"

#include "llvm/Analysis/AliasAnalysis.h"

#include <set>

namespace llvm {
class MemIntrinsic;
class MemoryAccess;
class MemoryDef;
class MemoryPhi;
class MemorySSA;
} // namespace llvm

namespace ant {

/// A value in memory that no load of the function itself names.
struct MemoryCell {
  Term Address;
  Symbol Like;
  Interval Range;
  llvm::MDNode *Tag = nullptr;
  /// If it is not null, the address is this pointer plus Offset.
  const llvm::Value *Base = nullptr;
  int64_t Offset = 0;
};

class MemoryModel {
public:
  explicit MemoryModel(FunctionModel &Model);

  MachineValue load(const llvm::LoadInst &Load);
  /// What \p Address holds just before \p Call, if it is read as \p Like says.
  /// It points into the object of \p Pointer, or anywhere if that is null.
  Term readBefore(const llvm::CallBase &Call, const llvm::Value *Pointer,
                  Term Address, const Symbol &Like);
  /// The sign with which bytes have been read so far. Reads that differ in it
  /// are not known to agree, unless their addresses are the same term.
  bool readsBytesSigned() const;

  /// For a proof: whether \p Character is in a class of `<ctype.h>`, in any
  /// locale. \p Test asks for it.
  Term isInLocalClass(Term Character, unsigned Class,
                      const llvm::Instruction &Test);

  /// What \p Read is in the first iteration of the loop whose writes make it
  /// unknown, or null.
  Term atFirstIteration(Term Read);

  // For models that use summaries.
  Term readBefore(const llvm::CallBase &Call, const MemoryCell &Which);
  Term readOnEntry(const MemoryCell &Which);
  Term readAtEnd(const llvm::BasicBlock &Block, const MemoryCell &Which);
  /// The cell whose value on entry \p Read is.
  MemoryCell cellOnEntry(Term Read) const;

  /// Who has settled the bytes of an object, in the witness view.
  enum class Author : uint8_t {
    /// The function's caller.
    Caller,
    /// On some path, an opaque call that was given the object.
    OpaqueCall,
    /// The program, or no one.
    Program,
  };
  /// For the object that \p Address points into, just before \p Call.
  Author authorBefore(const llvm::CallBase &Call, Term Address);
  /// The addresses of the ends of vectors, and of the lengths of strings, that
  /// have been read. The pointer to the elements lies just before each.
  const std::map<Term, ContainerField> &containerEnds() const {
    return ContainerEnds;
  }

  /// The loads of ghost fields so far, by their addresses and values.
  const std::map<std::pair<Term, Term>, const llvm::LoadInst *> &
  ghosts() const {
    return Ghosts;
  }

  /// Says that the function is run only up to a call. The witness view then
  /// takes an opaque call to leave alone the objects that it is not given.
  void setOnWayToCall() { OnWayToCall = true; }

  /// Whether the walks have run out of steps.
  bool isExhausted() const { return Steps < 0; }

  /// The bytes from the beginning to the end of each `std::vector` seen so far.
  std::vector<Term> vectorSizes();

  bool isRoot(Term Atom) const;
  /// The roots that \p Address may point into; empty if that is not known. A
  /// read through any other loaded pointer has no witness value, so \p ForRead
  /// leaves those out. Only with \p Strictly does the answer hold in a proof.
  std::vector<Term> rootsOf(Term Address, bool ForRead, bool Strictly = false);
  /// The one object that \p Address points into, if a value names it.
  const llvm::Value *objectAt(Term Address, bool Strictly);
  /// The pairs of roots that witness values have taken to be distinct.
  const std::set<std::pair<Term, Term>> &distinctRoots() const {
    return Distinct;
  }

private:
  struct Place {
    Term Address;
    /// Without a pointer, it may be anywhere.
    llvm::MemoryLocation Location;
    /// Describes the value that is read.
    Symbol Info;
    Interval Range;
    /// From the pointer of a location that has no size.
    std::optional<int64_t> Offset = std::nullopt;

    /// How far it lies from its location's pointer, if that is known.
    std::optional<int64_t> offset() const;
  };
  using PlaceKey = std::tuple<const llvm::MemoryAccess *, unsigned, unsigned,
                              bool, bool, const llvm::MDNode *>;

  llvm::MemorySSA &accesses();
  Term addressOf(const llvm::Value *Pointer);
  bool mayWrite(const llvm::Instruction &Writer, const Place &Where);
  Term read(const llvm::MemoryAccess *Access, const Place &Where);
  Term explain(const llvm::MemoryAccess *Access, const Place &Where);
  Term readAtEntry(const Place &Where);
  Term readAtHeader(const llvm::MemoryPhi &Phi, const Place &Where);
  Term readCell(const llvm::MemoryPhi &Phi, const Place &Where,
                llvm::ArrayRef<const llvm::Instruction *> Writers);
  Term readAfterWrite(const llvm::MemoryAccess *Access, const Place &Where);
  Term unknownAt(const llvm::BasicBlock *Block, const Place &Where,
                 UnknownReason Why);
  Term missesPlace(const llvm::Instruction &Writer, const Place &Where,
                   bool AnyOffset);
  Term storedValue(const llvm::StoreInst &Store, const Place &Where);
  Term filledValue(const llvm::MemIntrinsic &Fill,
                   const llvm::MemoryAccess *Before, const Place &Where);
  Place placeAt(const llvm::Value *Pointer, Term Address, const Symbol &Like);
  bool pointsInto(const llvm::Value *Pointer, const std::vector<Term> &Roots);
  bool isGiven(const llvm::CallBase &Call, const std::vector<Term> &Roots);
  bool holdsInput(Term Root) const;
  Term foldConstant(const Place &Where);
  Term readConstant(const llvm::LoadInst &Load, const Place &Where);

  // With summaries.
  const WriteSet &writesOf(const llvm::Instruction &Writer, Runs Counted);
  bool mayHit(const Write &Next, const Place &Where);
  static bool mayBeLibraryState(const llvm::Instruction &Writer,
                                const Place &Where);
  /// \p ByAliases is the answer without them.
  bool mayWriteBySummary(const llvm::Instruction &Writer, const Place &Where,
                         bool ByAliases);
  Term unknownAfter(llvm::ArrayRef<const llvm::Instruction *> Writers,
                    const llvm::MemoryAccess &Access, const Place &Where,
                    UnknownReason Why);
  /// All that is unknown at one access is one function of the address.
  Term unknownIn(const llvm::MemoryAccess &Access, const Place &Where,
                 UnknownReason Why);
  Term readAfterCall(const llvm::MemoryDef &Definition, const Place &Where);
  Term readAs(const llvm::MemoryAccess *Access, const MemoryCell &Which);

  FunctionModel &Model;
  llvm::BatchAAResults Aliases;
  std::map<PlaceKey, Term> Reads, UnknownFunctions;
  /// For each class, which characters outside ASCII the locale puts in it.
  std::map<unsigned, Term> LocalClasses;
  std::map<std::tuple<const llvm::MemoryPhi *, Term, unsigned, bool,
                      std::vector<const llvm::Instruction *>>,
           std::vector<Term>>
      Cells;
  /// Only a callee keeps type tags apart here, for its callers to read with.
  std::map<std::tuple<unsigned, bool, Integer, Integer, llvm::MDNode *>, Term>
      EntryFunctions;
  std::map<std::pair<const llvm::Instruction *, Runs>, WriteSet> WriteSets;
  /// The first reader of an address decides its sign.
  std::map<std::pair<Term, unsigned>, bool> Signs;
  /// What an unknown pointer was before the write that may have changed it.
  TermMap<std::function<Term()>> Earlier;
  TermMap<std::function<Term()>> FirstValues;
  std::set<std::pair<Term, Term>> Distinct;
  /// Loaded pointers, each with its address. A vector's beginning is known only
  /// by lying just before its end.
  std::set<std::pair<Term, Term>> VectorEnds, OtherPointers;
  std::map<Term, ContainerField> ContainerEnds;
  std::map<std::pair<Term, Term>, const llvm::LoadInst *> Ghosts;
  bool OnWayToCall = false;
  /// What is left of the steps that all walks together may take.
  int64_t Steps = 200000;
};

} // namespace ant

#endif // ANT_LIB_ANALYSIS_MODEL_MEMORYMODEL_H
