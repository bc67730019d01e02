//===- ProjectIndex.h - From symbols and keys to units ----------*- C++ -*-===//
///
/// \file
/// The thin link. A pack is one file: the summary and the IR of each unit, and
/// after them the index, which is a sorted table of questions and answers. A
/// reader maps it into memory, and so pays only for what it asks.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_PROJECT_PROJECTINDEX_H
#define ANT_PROJECT_PROJECTINDEX_H

#include "ant/Project/CallGraph.h"
#include "ant/Project/UnitSummary.h"

#include "llvm/ADT/ArrayRef.h"
#include "llvm/Support/Endian.h"

#include <map>
#include <set>

namespace ant {

/// A hash of a unit's file, directory and flags.
using UnitId = uint64_t;

/// What the build says of a unit. All names are hashes.
struct Placement {
  UnitId Id = 0;
  uint64_t Source = 0, Flags = 0;
  /// The programs and libraries that it is built for, where that is known.
  std::vector<uint64_t> Targets;
  /// Those of its object and its source. Without Targets, one that holds a
  /// single `main` stands for a program.
  std::vector<uint64_t> Directories;
};

/// Where a unit's summary and IR lie in the pack, one behind the other.
struct PackedUnit {
  uint64_t Offset = 0, SummarySize = 0, BitcodeSize = 0;
  /// Of both.
  uint64_t Digest = 0;
};

class IndexBuilder {
public:
  /// Units are added in the order in which answers are to list them.
  void add(Placement Place, const PackedUnit &Packed, const UnitSummary &Unit);
  /// For a unit that could not be exported, and so may use anything.
  void addUnknown(Placement Place);

  /// The bytes that end the pack.
  std::string finish();

private:
  struct Unit {
    Placement Place;
    uint64_t Machine = 0;
    /// The first unit with the same source and the same code.
    size_t Twin = 0;
    bool HasMain = false;
  };

  void addSymbols(UnitId Id, const UnitSummary &Unit);
  void addCalls(UnitId Id, const UnitSummary &Unit);
  void findTargets();
  void findRecursions();

  std::vector<Unit> Units;
  std::map<std::pair<uint64_t, uint64_t>, size_t> BySourceAndCode;
  std::vector<std::pair<uint64_t, uint64_t>> Rows;
  /// The name of each Strong symbol, and the position of its unit.
  std::vector<std::pair<uint64_t, size_t>> Strong;

  /// A function of Calls. Its name is 0 if it is local.
  struct Callee {
    uint64_t Name = 0;
    std::vector<UnitId> Definers{};
  };
  CallGraph Calls;
  std::vector<Callee> Callees;
  std::map<uint64_t, unsigned> CalleesByName;
};

class ProjectIndex {
public:
  struct Definition {
    UnitId Unit;
    Binding Bound;
    UnitSymbol::Kind Is;
    uint64_t Shape;
  };
  struct UnitFacts {
    /// The unit that stands for it, since it has the same code. Only such
    /// units appear in answers.
    UnitId Twin = 0;
    uint64_t Source = 0, Flags = 0, Machine = 0;
    std::vector<uint64_t> Targets;
    /// Its Strong symbols that other units define as well, sorted.
    std::vector<uint64_t> Contested;
  };
  struct Contents {
    llvm::StringRef Summary, Bitcode;
  };

  /// \p Pack must outlive it. An empty one is that of a file on its own.
  explicit ProjectIndex(llvm::StringRef Pack = "");

  std::vector<Definition> definitionsOf(llvm::StringRef Symbol);
  /// The units that call or otherwise use a symbol that is not Local.
  std::vector<UnitId> usersOf(llvm::StringRef Symbol);
  /// Those of them that do more than call it.
  std::vector<UnitId> takersOf(llvm::StringRef Symbol);
  /// See UnitSymbol::Keys.
  std::vector<UnitId> bearersOf(uint64_t Key);
  /// The same number for all functions of a recursion that spans several units,
  /// and 0 for any other.
  uint64_t recursionOf(llvm::StringRef Symbol);
  /// Whether the unit defines such a function.
  bool sharesRecursion(UnitId Id);
  std::vector<UnitId> unitsWithStartupCode();
  /// Whether every unit was exported.
  bool isComplete();
  const UnitFacts &factsOf(UnitId Id);
  /// Empty if the unit was not exported.
  Contents contentsOf(UnitId Id);

  /// All that has been asked. Work that began from the same files comes out the
  /// same as long as digestOfAnswers() does.
  std::vector<uint64_t> questions() const {
    return {Asked.begin(), Asked.end()};
  }
  uint64_t digestOfAnswers(llvm::ArrayRef<uint64_t> Questions) const;

private:
  struct Row {
    llvm::support::ulittle64_t Question, Answer;
  };

  std::vector<uint64_t> answer(uint64_t Question) const;
  std::vector<uint64_t> ask(uint64_t Question);

  llvm::StringRef Pack;
  llvm::ArrayRef<Row> Rows;
  std::set<uint64_t> Asked;
  std::map<UnitId, UnitFacts> Facts;
};

} // namespace ant

#endif // ANT_PROJECT_PROJECTINDEX_H
