//===- LoopDecider.h - From the rules to a verdict --------------*- C++ -*-===//
///
/// \file
/// Runs the rules of RuleOrder.def on a loop. They return evidence, and this is
/// the only place in the analysis that makes a verdict of it.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_DRIVER_LOOPDECIDER_H
#define ANT_LIB_ANALYSIS_DRIVER_LOOPDECIDER_H

#include "Model/LoopInquiry.h"

#include "ant/Analysis/LoopResult.h"

namespace ant {

class SourceNames;

/// When a rule is tried.
enum class Occasion : uint8_t {
  /// On the function as it came, so that most never need more.
  BeforeInlining,
  Always,
  /// Unless only likely hangs are wanted. Even then for a multiplied counter,
  /// whose warning comes with a proof, and for a loop without an exit, which a
  /// proof shows to be out of reach.
  ForProofs,
  /// Only once one of those has given a proof.
  AfterProof,
  /// From Effort::AllHangs on.
  ForAllHangs,
  /// For Effort::Proofs, where `unknown` needs its reason.
  ForReasons,
  /// The same for a proof that may name assumptions. It is also sought beside a
  /// hang that needs endless input or a cyclic table.
  Assuming,
};

/// Decides the loops of one function.
class LoopDecider {
public:
  LoopDecider(PreparedModule &Code, llvm::Function &F, SolverContext &Solvers,
              const AnalysisOptions &Options);
  ~LoopDecider();

  /// Tries the rules for a function that has only been promoted. Returns
  /// whether one has decided the loop.
  bool decideEarly(const llvm::BasicBlock &Header, bool IsNatural,
                   LoopResult &Result);
  /// Tries the others, once its callees are inlined.
  void decide(const llvm::BasicBlock &Header, LoopResult &Result);
  /// Gives a loop that ends its bound. It comes after all the loops of the
  /// function have been decided, so that it can sway none.
  void bound(const llvm::BasicBlock &Header, LoopResult &Result);
  /// Fills LoopResult::Model, at that stage too.
  void describeModel(const llvm::BasicBlock &Header, LoopResult &Result);

  bool isTraced() const { return IsTraced; }

  /// Set if a proof would be thrown away, as for a part of a recursion.
  bool SeeksOnlyHangs = false;

private:
  struct Region;
  struct Evidence;

  Region &regionOf(const llvm::Loop &L);
  LoopInquiry inquire(const llvm::BasicBlock &Header);
  bool alwaysEnds(const llvm::Loop &L);
  Evidence tryRules(LoopInquiry &Q, bool Early, LoopResult &Result);
  void conclude(LoopInquiry &Q, const Evidence &Found,
                llvm::function_ref<SourceNames &()> WitnessNames,
                LoopResult &Result);

  PreparedModule &Code;
  llvm::Function &F;
  SolverContext &Solvers;
  const AnalysisOptions &Options;
  bool IsTraced;
  /// Those of the callers tell whether their loops end on the way to a call.
  std::map<std::pair<const llvm::Function *, const llvm::Loop *>,
           std::unique_ptr<Region>>
      Regions;
  llvm::DenseMap<const llvm::Loop *, bool> Ends;
  /// The model of each loop's proof, and its ranking functions.
  llvm::DenseMap<const llvm::BasicBlock *,
                 std::pair<ModelInstance *, std::vector<Term>>>
      Proofs;
};

/// Whether the producer has shown that the loop ends, which is then its
/// verdict.
bool isCountedAlready(const llvm::BasicBlock &Header, LoopResult &Result);

/// Takes in that no run from an entry makes more than \p Most iterations. That
/// is a proof, and it overrules a hang that no such run was found for.
void addRunCount(std::optional<uint64_t> Most, LoopResult &Result);

} // namespace ant

#endif // ANT_LIB_ANALYSIS_DRIVER_LOOPDECIDER_H
