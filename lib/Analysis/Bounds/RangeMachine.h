//===- RangeMachine.h - The parts of a run on ranges ------------*- C++ -*-===//
///
/// \file
/// RangeRun.h says what it does. RangeRun.cpp has the loops, calls and
/// branches, and RangeSteps.cpp the other instructions.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_BOUNDS_RANGEMACHINE_H
#define ANT_LIB_ANALYSIS_BOUNDS_RANGEMACHINE_H

#include "Bounds/RangePlan.h"
#include "Bounds/RangeProgram.h"
#include "Bounds/RangeRun.h"

#include "llvm/ADT/MapVector.h"
#include "llvm/IR/Instructions.h"

namespace ant {

class RangeMachine {
public:
  RangeMachine(PreparedModule &Code, llvm::Module &M,
               llvm::ArrayRef<std::string> Entries);
  RunCounts run();

private:
  using Slot = RangePlan::Slot;
  using Step = RangePlan::Step;
  using Block = RangePlan::Block;
  using Arguments = llvm::SmallVector<RangeValue, 4>;

  /// The runs that have come to one point of a function.
  struct Flow {
    RangeState Memory;
    /// What they know better than the registers do: the outcome of a test, the
    /// phis that come next, and the values of loops that are over.
    llvm::SmallVector<std::pair<Slot, RangeValue>, 2> Facts{};

    void set(Slot Which, RangeValue Value);
    const RangeValue *find(Slot Which) const;
  };
  /// What one round of a loop has met.
  struct Round {
    const Block &Header;
    /// Its ranges may not hold all runs yet, so nothing leaves it.
    bool IsTrial = false;
    bool IsWidened = false;
    bool EntersBody = false, Leaves = false;
    /// For a widened one: the header's phis in the body and on the way back.
    Arguments InBody{}, GoingBack{};
  };
  /// One call. It serves the later calls at its depth too.
  struct Frame {
    explicit Frame(const RangePlan &Plan)
        : Plan(Plan), Registers(Plan.Initial), Pending(Plan.Blocks.size()) {}
    const RangeValue &get(const Flow &Now, Slot Which) const {
      const RangeValue *Known = Now.find(Which);
      return Known ? *Known : Registers[Which];
    }

    const RangePlan &Plan;
    /// Each value as it was last computed.
    std::vector<RangeValue> Registers;
    /// What has come to each block.
    std::vector<std::optional<Flow>> Pending;
    llvm::SmallVector<Round *, 4> Rounds;
    /// The block that is being run.
    unsigned At = 0;
    llvm::SmallMapVector<const llvm::Value *, RangeValue, 4> Locals;
    /// Its one fact is the result.
    std::optional<Flow> Returned;
  };
  struct Callee {
    std::unique_ptr<RangePlan> Plan;
    std::vector<std::unique_ptr<Frame>> Frames;
    size_t Active = 0;
    /// Holds the arguments of the calls that were skipped.
    std::optional<Arguments> Skipped;
    unsigned Changes = 0;
  };
  /// What a round adds to a phi of its header.
  struct Stride {
    llvm::ConstantRange Amount;
    bool MayOverflow = false;
  };

  // RangeRun.cpp
  Callee &calleeOf(llvm::Function &F);
  void runAlone(llvm::Function &F, RangeState Start);
  /// Returns nothing if no run comes back.
  std::optional<RangeValue> enter(llvm::Function &F, const Arguments &Given,
                                  RangeState &State);
  bool mayEnter(llvm::Function &F, const Arguments &Given);
  void postpone(llvm::Function &F, Arguments Given);
  void forgetWritesOf(llvm::Function &F, RangeState &State);
  void runBlocks(Frame &Top, unsigned Begin, unsigned End);
  void runBlock(Frame &Top, unsigned Index, Flow Now);
  void runLoop(Frame &Top, unsigned Index);
  /// Returns what comes back to the header.
  std::optional<Flow> runRound(Frame &Top, Round &Met, Flow Now);
  uint64_t runWidened(Frame &Top, const Block &Header, const Flow &First);
  std::optional<Stride> strideOf(const Frame &Top, const Flow &AtHeader,
                                 const llvm::PHINode &Phi, const llvm::Value &V,
                                 int &Parts);
  void branch(Frame &Top, const Block &From, Slot Selector, Flow Now);
  void take(Frame &Top, const RangePlan::Edge &Way, Flow Now);
  bool merge(Flow &Into, const Flow &From, const Widen &By = {});
  void merge(std::optional<Flow> &Into, Flow From);

  // RangeSteps.cpp. What returns a bool says whether any run goes on.
  bool step(Frame &Top, Flow &Now, const Step &Next);
  RangeValue compute(Frame &Top, Flow &Now, const Step &Next);
  RangeValue computeAddress(const Frame &Top, const Flow &Now,
                            const Step &Next);
  RangeValue compare(llvm::CmpInst::Predicate Predicate, const RangeValue &A,
                     const RangeValue &B) const;
  bool areComparable(const RangeValue &A, const RangeValue &B) const;
  RangeValue localOf(Frame &Top, const llvm::Value &Local, llvm::Type *Ty,
                     llvm::Align Alignment);
  RangeValue allocate(const RangeValue *Size);
  bool call(Frame &Top, Flow &Now, const Step &Next);
  RangeValue callOutside(const llvm::CallBase &Call, const Arguments &Given,
                         RangeState &State);
  /// Keeps the runs in which a value lies in \p Range.
  bool narrow(Frame &Top, Flow &Now, Slot Which,
              const llvm::ConstantRange &Range, unsigned Depth = 0);
  bool narrowOperands(Frame &Top, Flow &Now, const Step &Made,
                      const llvm::ConstantRange &Range, unsigned Depth);

  PreparedModule &Code;
  RangeProgram Program;
  /// Instructions and cells.
  int64_t Work = 0;
  const int64_t Budget;
  /// The work at which the innermost loop or recursion has had its share.
  int64_t Limit = 0;
  RangeMemory Memory;
  std::map<const llvm::Function *, Callee> Callees;
  RangeProgram::FunctionSet Postponed, EverPostponed;
  /// How many of the rounds that are under way are trials, and widened.
  unsigned Trials = 0, Widenings = 0;
  unsigned Nesting = 0, Allocations = 0;
  std::optional<RangeValue> AnyAllocation;
  RunCounts Counts;
};

} // namespace ant

#endif // ANT_LIB_ANALYSIS_BOUNDS_RANGEMACHINE_H
