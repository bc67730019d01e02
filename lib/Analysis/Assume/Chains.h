//===- Chains.h - Ranking a walk by the links that are left -----*- C++ -*-===//
///
/// \file
/// If links form no cycle, each node has a *depth*, and a link leads to a
/// lesser one. A *cursor* is a variable of the loop that gets its next value
/// from itself, through links. Its depth is added to the loop as a ghost
/// variable, and the usual ranking rules do the rest. For
///
///   while (a && b) if (a->key < b->key) a = a->next; else b = b->next;
///
/// the ghosts step by `a->key < b->key ? -1 : 0` and by the opposite.
///
/// A link is a pointer in a node, an entry of a table of indices, or a callee
/// that follows such pointers. Chains.cpp finds the depths, and Relinking.cpp
/// checks that the loop's own stores leave them true.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_ASSUME_CHAINS_H
#define ANT_LIB_ANALYSIS_ASSUME_CHAINS_H

#include "Assume/CalledCode.h"
#include "Model/LoopFacts.h"
#include "Prove/ConditionalProof.h"

#include "llvm/Analysis/MemoryLocation.h"

#include <map>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

namespace ant {

class Chains {
public:
  Chains(LoopFacts &Facts, CalledCode &Called);

  std::optional<ConditionalProof> prove();

private:
  struct Field {
    /// It has no pointer if a callee reads it.
    llvm::MemoryLocation Place;
    std::string Name;

    /// Such as `prev` and `parent`, or `next` and `left`.
    bool leadsBack() const;
    bool leadsOn() const;
  };
  struct Link {
    /// The node that holds it, and the address there if the loop reads that.
    Term Owner, Address;
    std::vector<const llvm::Instruction *> Readers;
    std::vector<Field> Fields;
    /// A callee may stay where it is, and may pass several nodes.
    bool Moves = true, IsCall = false;
  };
  struct Cursor {
    Term Variable, Ghost, NextGhost;
    TermMap<Term> Depths[2];
    std::vector<Term> Links;
    /// An iteration may pass a node without testing it.
    bool Leaps = false;
  };
  /// A pointer that is one of two.
  struct Choice {
    Term Test, Then, Else;
  };
  /// An address stands for its node, whatever its offset. A value with an
  /// offset does so only right after a link.
  enum class As : uint8_t { Value, Address };

  // Chains.cpp
  void addLoad(const llvm::LoadInst &Load);
  void addCall(const llvm::CallBase &Call);
  bool isPointer(Term Atom) const;
  Term mainPart(Term T) const;
  Term ownerAt(Term Address) const;
  std::optional<Choice> split(Term T) const;
  /// The link that \p T is the value of, but for an offset, or null.
  Term linkIn(Term T) const;
  /// At least the depth of \p T, and null if it does not come from \p From.
  Term depthOf(Cursor &From, Term T, As How);
  Term findDepth(Cursor &From, Term T, As How);
  Term depthAfterLoop(Cursor &From, Term Variable);
  bool comesFromCursor(Term Address);
  bool freesEachNode();
  bool turnsBack() const;
  /// Whether a walk that stops at a certain node cannot miss it.
  bool meetsItsStop();
  std::optional<Proof> rank(Term Unlinks, bool &UsesDepth);
  bool isSure(Term Premise, Term Conclusion);
  Term passes(const llvm::Instruction &I);

  // Relinking.cpp
  /// Checks the writes to links. Gives the condition on which an iteration
  /// takes a node out of the chain ahead, or null if the chain may grow.
  Term checkWrites();
  bool mayWrite(const llvm::Instruction &Writer,
                const llvm::MemoryLocation &Place,
                llvm::BatchAAResults &Aliases);
  bool checkStore(const llvm::StoreInst &Store);
  /// Whether all that \p Call is given to write is out of the walk's way.
  bool checkCall(const llvm::CallBase &Call);
  bool checkPassed(const llvm::Instruction &Writer, Term Node);
  /// When the iteration has taken \p Node out from under its only cursor.
  Term isUnlinked(Term Node);
  bool isFollowed(const llvm::MemoryLocation &Place) const;
  /// When \p To comes from \p Node through links, and at least one if \p
  /// Strictly.
  Term leadsTo(Term Node, Term To, bool Strictly, bool OrNull);
  /// When no cursor can get to \p Node, from the start of this iteration or of
  /// the next.
  Term isBehind(Term Node);
  Term isLeftBehind(Term Node);
  Term startsBehind(Term Node);
  bool precedesCursor(Term Node);
  /// Whether \p Value is the back link of a node that the walk has come to.
  bool isBackLink(Term Value);
  TermSet sourcesOf(Term T);
  /// Whether it is made from the same pointers as the start of a cursor.
  bool sharesSource(Term Node);
  bool mayFollow(const llvm::Instruction &First,
                 const llvm::Instruction &Second) const;

  LoopFacts &Facts;
  FunctionModel &Model;
  TermContext &Terms;
  CalledCode &Called;
  const llvm::Loop &L;
  Solver S;

  TermMap<Link> Links;
  std::vector<Cursor> Cursors;
  std::vector<Field> Followed;
  /// The unknown depths.
  std::vector<Term> Unknowns;
  /// The node at which a walk round a ring stops.
  Term Stop;
  bool IsRing = false, NeedsNoInterference = false, TrustsBackLinks = false;

  /// The stores to nodes that are left behind, and the links that other stores
  /// rest on.
  std::vector<std::pair<const llvm::Instruction *, Term>> PassedStores;
  std::vector<Term> LinksRead;
  /// The stores that take a node out of the chain ahead.
  std::vector<const llvm::StoreInst *> Unlinkings;
  bool OnlyUnlinks = true;
  std::map<std::tuple<Term, Term, bool, bool>, Term> Ways;
  TermMap<Term> Behind;
  /// What is left of the steps that the walks over terms may take.
  int Steps = 4000;
};

} // namespace ant

#endif // ANT_LIB_ANALYSIS_ASSUME_CHAINS_H
