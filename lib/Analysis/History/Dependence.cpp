//===- Dependence.cpp - Which state a hang depends on ---------------------===//

#include "History/Dependence.h"

#include "IR/DebugTypes.h"
#include "IR/PreparedModule.h"
#include "IR/ProgramState.h"
#include "IR/Recursion.h"
#include "Search/RunSearch.h"

#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Operator.h"

using namespace llvm;

namespace ant {

/// Whether the record that it reads is laid over a buffer of bytes.
static bool readsOverlay(const LoadInst &Load) {
  SmallSetVector<const Value *, 8> Pointers;
  Pointers.insert(Load.getPointerOperand());
  bool IsInRecord = false;
  for (size_t I = 0; I < Pointers.size(); ++I) {
    if (const auto *Step = dyn_cast<GetElementPtrInst>(Pointers[I])) {
      Type *Element = Step->getSourceElementType();
      if ((IsInRecord || !Load.getType()->isIntegerTy(8)) &&
          (Element->isIntegerTy(8) ||
           (Element->isArrayTy() &&
            Element->getArrayElementType()->isIntegerTy(8))))
        return true;
      IsInRecord |= Element->isStructTy();
      Pointers.insert(Step->getPointerOperand());
    } else if (const auto *Phi = dyn_cast<PHINode>(Pointers[I])) {
      Pointers.insert(Phi->op_begin(), Phi->op_end());
    } else if (const auto *Given = dyn_cast<Argument>(Pointers[I])) {
      const DIType *Pointee = canonical(baseOf(
          canonical(parameterTypes(*Given->getParent())[Given->getArgNo()])));
      if (!isRecord(Pointee) && bytesIn(Pointee) == 1)
        return true;
    }
  }
  return false;
}

/// Whether a character chooses the element, as in `widths[*text]`.
static bool isLookup(const GEPOperator &Element) {
  const Value *Index = Element.getOperand(Element.getNumIndices());
  while (const auto *Cast = dyn_cast<CastInst>(Index))
    Index = Cast->getOperand(0);
  return isa<LoadInst>(Index) && Index->getType()->isIntegerTy(8);
}

bool readsState(PreparedModule &Code, const LoadInst &Load) {
  if (placesOf(Load).empty() || readsOverlay(Load))
    return false;
  if (!Code.State)
    return true;
  // An array of bytes is a buffer, unless it is a table or holds only a few
  // marks.
  const auto *Element = dyn_cast<GEPOperator>(Load.getPointerOperand());
  bool IsByte = Load.getType()->isIntegerTy(8) && Element &&
                !Element->getSourceElementType()->isStructTy();
  return Code.State->keeps(Load) &&
         (!IsByte || isLookup(*Element) ||
          Code.State->storedAt(Load, false).isBounded());
}

namespace {
/// One function of the chain, the loop's own first.
struct Level {
  explicit Level(FunctionModel &Model) : Model(Model) {
    for (const Instruction &I : instructions(Model.F))
      if (const auto *Load = dyn_cast<LoadInst>(&I);
          Load && !Model.knownTerm(Load).isNull())
        ByAddress.try_emplace(
            Model.witnessView(Model.view(Load->getPointerOperand(), false)),
            Load);
  }

  const LoadInst *loadOf(Term Leaf) const {
    auto Found = Leaf.op() == Op::Apply ? ByAddress.find(Leaf.operand(1))
                                        : ByAddress.end();
    return Found == ByAddress.end() ? nullptr : Found->second;
  }

  /// The leaves of \p Terms, and those from which its loops compute them.
  std::vector<Term> inputsOf(const std::vector<Term> &Terms,
                             const Loop *Own) const {
    constexpr size_t MaxLeaves = 200;
    std::vector<Term> Leaves = leavesOf(Terms);
    for (size_t I = 0; I < Leaves.size() && I < MaxLeaves; ++I)
      if (const Loop *Owner = Model.ownerOf(Leaves[I]); Owner && Owner != Own)
        for (Term Earlier :
             leavesOf({Model.witnessView(Model.entry(Leaves[I])),
                       Model.witnessView(Model.next(Leaves[I]))}))
          if (!is_contained(Leaves, Earlier))
            Leaves.push_back(Earlier);
    erase_if(Leaves, [&](Term Leaf) {
      const Symbol &Info = Model.symbol(Leaf);
      return Info.IsPointer ||
             (Info.Kind != Origin::Parameter && Info.Kind != Origin::Memory);
    });
    return Leaves;
  }

  FunctionModel &Model;
  std::map<Term, const LoadInst *> ByAddress;
  /// From its inputs to the terms of the level above.
  std::unique_ptr<Rewriter> Actuals;
};

class Tracer {
public:
  Tracer(LoopInquiry &Q, const WitnessRun &Run) : Code(Q.Code) {
    Levels.emplace_back(Q.witnesses().Model);
    for (auto [Caller, Call] : Run.Callers) {
      Levels.back().Actuals =
          Caller->actualsOf(*Call, Levels.back().Model, View::Witness);
      Levels.emplace_back(Caller->Model);
    }
    Found.Top = &originalOf(Levels.back().Model.F);
  }

  /// The load that makes \p Leaf state, or null. The words of a table are, if
  /// the pointer to it is.
  const LoadInst *stateLoad(const Level &At, Term Leaf) const {
    const LoadInst *Load = At.loadOf(Leaf);
    if (!Load || readsState(Code, *Load))
      return Load;
    if (Load->getType()->isIntegerTy(8) || readsOverlay(*Load) ||
        !placesOf(*Load).empty())
      return nullptr;
    std::vector<Term> Bases = leavesOf({Leaf.operand(1)});
    for (Term Base : std::vector(Bases))
      if (At.Model.ownerOf(Base) && At.Model.symbol(Base).IsPointer)
        append_range(Bases,
                     leavesOf({At.Model.witnessView(At.Model.entry(Base))}));
    for (Term Base : Bases)
      if (const LoadInst *Table = At.loadOf(Base);
          Table && Table->getType()->isPointerTy() && readsState(Code, *Table))
        return Table;
    return nullptr;
  }

  bool isState(size_t Depth, Term Leaf, const LoadInst *Below) {
    const Level &At = Levels[Depth];
    const LoadInst *Load = Below ? Below : stateLoad(At, Leaf);
    if (!At.Actuals || !At.Model.isPassed(Leaf)) {
      if (Load)
        Found.Loads.insert(Load);
      return Load ||
             (Leaf.isSymbol() && (Code.State ? !Code.State->isPublic(*Found.Top)
                                             : isHidden(*Found.Top)));
    }
    Term Actual = (*At.Actuals)(Leaf);
    bool Is = false;
    for (Term Above : Levels[Depth + 1].inputsOf({Actual}, nullptr))
      Is |= isState(Depth + 1, Above,
                    Above.op() == Op::Apply && Leaf.op() == Op::Apply &&
                            !Levels[Depth + 1].loadOf(Above)
                        ? Load
                        : nullptr);
    return Is;
  }

  PreparedModule &Code;
  std::vector<Level> Levels;
  Dependence Found;
};
} // namespace

/// A loop that tests its elements expects both outcomes, so a branch on which
/// it stalls is its own fault: `if (node->key < 0) continue;`.
static bool isOnlyTestedIn(const Transition &T, Term Leaf) {
  bool IsUsed = false;
  visit(T.Next, [&](Term Part) {
    IsUsed |= Part == Leaf;
    return !Part.isFormula();
  });
  return !IsUsed;
}

/// Whether bytes, the elements that it walks, a stream or code from outside
/// have had a say in it.
static bool readsData(const HangingRun &Run) {
  const Machine &End = Run.AtEnd;
  return Run.CopiesData || End.Notes.CallsOpaque || End.Notes.UsesLibrary ||
         End.Notes.AtEnd || (End.Notes.ReadsRecord && Run.Period == 1) ||
         any_of(Run.Loads,
                [](const LoadInst *Load) { return readsOverlay(*Load); }) ||
         any_of(Run.Reads, [&](const auto &Range) {
           const Object *Place = End.Memory.find(Range.first.Object);
           return Place &&
                  (Place->Is == Object::Kind::Hidden ||
                   (Range.second == 1 && Place->Is != Object::Kind::Global));
         });
}

/// The variable that the program has pointed at a function of its own, where
/// the run has chosen what that returns. Null for any other call.
static const LoadInst *hookOf(PreparedModule &Code, const CallRecord &Made,
                              const Heap &Memory) {
  const auto *Hook = dyn_cast<LoadInst>(Made.Call->getCalledOperand());
  const Object *Target = Memory.find(Made.Target);
  return Hook && isa<GlobalVariable>(Hook->getPointerOperand()) &&
                 !Made.Call->use_empty() && Target &&
                 Target->Is == Object::Kind::Input && readsState(Code, *Hook)
             ? Hook
             : nullptr;
}

Dependence dependenceOf(LoopInquiry &Q, const Refutation &Hang) {
  if (Hang.Interpreted) {
    const HangingRun &Run = Hang.Interpreted->Run;
    Dependence Found;
    Found.Top = &originalOf(*Run.Proposed.Root);
    for (const LoadInst *Load : Run.Loads)
      if (const auto *Table = dyn_cast<GlobalVariable>(
              getUnderlyingObject(Load->getPointerOperand()));
          !(Table && Q.Code.globals().isConstant(*Table)) &&
          Load->getType()->isIntegerTy() && readsState(Q.Code, *Load))
        Found.Loads.insert(Load);
    // To fill a whole ring of values takes more calls than any history has.
    Found.IsDecisive =
        !Found.Loads.empty() && !readsData(Run) && Run.Period <= 2;
    for (const LoadInst *Load : Found.Loads)
      if (const auto *Element =
              dyn_cast<GEPOperator>(Load->getPointerOperand()))
        Found.IsDecisive |= isLookup(*Element) &&
                            Load->getType()->isIntegerTy(8) &&
                            Run.AtEnd.Context->Watched->contains(Load);
    for (const CallRecord &Made : ArrayRef(Run.Calls).drop_front(Run.Repeated))
      if (const LoadInst *Hook = hookOf(Q.Code, Made, Run.AtEnd.Memory)) {
        Found.Loads.insert(Hook);
        Found.IsDecisive = true;
      }
    return Found;
  }
  Tracer Back(Q, Hang.Run);
  const Level &Own = Back.Levels.front();
  const Transition &T = Hang.Run.Slice;
  for (Term Leaf : Own.inputsOf(T.parts(), &Q.loop())) {
    if (!Back.isState(0, Leaf, nullptr) ||
        (Hang.Run.CycleLength == 1 && !T.isInvariant(Leaf) &&
         isOnlyTestedIn(T, Leaf)))
      continue;
    if (T.isInvariant(Leaf) && !Leaf.isFormula())
      Back.Found.Inputs.insert({Leaf, Own.loadOf(Leaf)});
    else
      Back.Found.Moving.push_back(Own.loadOf(Leaf));
  }
  Back.Found.ByAddress = Own.ByAddress;
  return std::move(Back.Found);
}

} // namespace ant
