//===- Footprint.h - What a hanging run has needed from outside -*- C++ -*-===//
///
/// \file
/// The part of the state at the entry of the hanging function that it, or a
/// callee, went on to read. All else may be anything.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_SEARCH_FOOTPRINT_H
#define ANT_LIB_ANALYSIS_SEARCH_FOOTPRINT_H

#include "Search/Replay.h"
#include "ant/Analysis/Scene.h"

namespace ant {

class RunFootprint {
public:
  explicit RunFootprint(HangingRun &Run);

  /// A stream that was read.
  struct Stream {
    /// Its FILE, or else its descriptor.
    ObjectId File = 0;
    int64_t Descriptor = 0, Position = 0, Length = 0;
    ObjectId Bytes = 0;
    /// For a stream of C++: its offset in File.
    std::optional<int64_t> Inside;
    /// The run has opened it itself.
    bool IsOpened = false;
  };

  /// Numbers and pointers, in the order of their offsets.
  llvm::ArrayRef<Cell> cellsOf(ObjectId Id) const;
  /// A pointer that has turned out null is so, and one to an alias leads on.
  RunValue settled(const RunValue &Value) const;
  /// Null unless \p Value points into one.
  const llvm::GlobalVariable *virtualTableIn(const RunValue &Value) const;
  /// Nothing if a program could not set it up.
  std::optional<Scene> toScene() const;

  std::vector<RunValue> Arguments;
  /// The variables that were read, other than constants.
  std::vector<ObjectId> Globals;
  /// What opaque calls have written.
  std::vector<ObjectId> Filled;
  std::vector<Stream> Streams;
  std::vector<std::pair<Address, llvm::StringRef>> Patterns;

private:
  void addLibraryObjects();

  HangingRun &Run;
  std::map<ObjectId, std::vector<Cell>> Contents;
};

} // namespace ant

#endif // ANT_LIB_ANALYSIS_SEARCH_FOOTPRINT_H
