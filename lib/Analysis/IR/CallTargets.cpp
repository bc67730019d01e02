//===- CallTargets.cpp - The functions that a call may run ----------------===//

#include "IR/CallTargets.h"

#include "IR/PreparedModule.h"
#include "ant/Analysis/Compat.h"

#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/Analysis/ConstantFolding.h"
#include "llvm/IR/Instructions.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/Operator.h"

#include <numeric>
#include <tuple>

using namespace llvm;

namespace ant {

static constexpr unsigned MaxSteps = 2000, MaxLoads = 3;

namespace {

/// Base plus Offset plus any multiple of Stride.
struct Pointee {
  const Constant *Base;
  int64_t Offset, Stride;
};

class Resolver {
public:
  Resolver(PreparedModule &Code, const DataLayout &Layout)
      : Code(Code), Layout(Layout) {}

  /// Adds all that \p Pointer may be, other than null. False if that is not
  /// known.
  bool resolve(const Value *Pointer, unsigned Loads,
               std::vector<Pointee> &Found);

private:
  bool step(const GEPOperator &Address, int64_t &Offset, int64_t &Stride) const;
  bool addActuals(const Argument &Parameter,
                  SmallVectorImpl<const Value *> &Sources);
  bool addEntries(const LoadInst &Load, unsigned Loads,
                  SmallVectorImpl<const Value *> &Sources);

  PreparedModule &Code;
  const DataLayout &Layout;
  unsigned Steps = 0;
};

} // namespace

bool Resolver::step(const GEPOperator &Address, int64_t &Offset,
                    int64_t &Stride) const {
  unsigned Bits = Layout.getIndexTypeSizeInBits(Address.getType());
  compat::ScaledIndices Indices;
  APInt Fixed(Bits, 0);
  if (!Address.isInBounds() ||
      !Address.collectOffset(Layout, Bits, Indices, Fixed) ||
      !Fixed.isSignedIntN(32))
    return false;
  Offset += Fixed.getSExtValue();
  for (const auto &[Index, Scale] : Indices) {
    if (!Scale.isSignedIntN(32))
      return false;
    Stride = std::gcd(Stride, Scale.getSExtValue());
  }
  return true;
}

bool Resolver::addActuals(const Argument &Parameter,
                          SmallVectorImpl<const Value *> &Sources) {
  auto &Owner = const_cast<Function &>(*Parameter.getParent());
  std::optional<std::vector<Function *>> Callers = Code.callersOf(Owner);
  if (!Owner.hasLocalLinkage() || !Callers || Callers->empty() ||
      Parameter.hasPassPointeeByValueCopyAttr())
    return false;
  for (Function *Caller : *Callers)
    Code.promote(*Caller);
  for (const Use &U : Owner.uses()) {
    const auto *Call = dyn_cast<CallBase>(U.getUser());
    if (!Call || !Call->isCallee(&U) || !Call->getCalledFunction())
      return false;
    Sources.push_back(Call->getArgOperand(Parameter.getArgNo()));
  }
  // Without calls, it has been inlined, and is judged as if anything could.
  return !Sources.empty();
}

bool Resolver::addEntries(const LoadInst &Load, unsigned Loads,
                          SmallVectorImpl<const Value *> &Sources) {
  std::vector<Pointee> Places;
  if (!Load.isSimple() || Loads == MaxLoads ||
      !resolve(Load.getPointerOperand(), Loads + 1, Places))
    return false;
  for (auto [Base, Offset, Stride] : Places) {
    const auto *Table = dyn_cast<GlobalVariable>(Base);
    if (!Table || !Table->hasDefinitiveInitializer() ||
        !Code.globals().isConstant(*Table))
      return false;
    auto Size = static_cast<int64_t>(
        Layout.getTypeAllocSize(Table->getValueType()).getFixedValue());
    if (Stride != 0)
      Offset = (Offset % Stride + Stride) % Stride;
    for (; Offset >= 0 && Offset < Size; Offset += Stride ? Stride : Size) {
      const Constant *Entry = ConstantFoldLoadFromConst(
          const_cast<Constant *>(Table->getInitializer()), Load.getType(),
          APInt(64, Offset), Layout);
      if (!Entry || ++Steps > MaxSteps)
        return false;
      Sources.push_back(Entry);
    }
  }
  return true;
}

bool Resolver::resolve(const Value *Pointer, unsigned Loads,
                       std::vector<Pointee> &Found) {
  SmallSetVector<std::tuple<const Value *, int64_t, int64_t>, 8> Work;
  Work.insert({Pointer, 0, 0});
  for (size_t I = 0; I < Work.size(); ++I) {
    auto [V, Offset, Stride] = Work[I];
    SmallVector<const Value *> Sources;
    bool IsKnown = true;
    if (isa<GlobalObject>(V)) {
      Found.push_back({cast<Constant>(V), Offset, Stride});
    } else if (const auto *Address = dyn_cast<GEPOperator>(V)) {
      IsKnown = step(*Address, Offset, Stride);
      Sources.push_back(Address->getPointerOperand());
    } else if (const auto *Choice = dyn_cast<SelectInst>(V)) {
      Sources = {Choice->getTrueValue(), Choice->getFalseValue()};
    } else if (const auto *Phi = dyn_cast<PHINode>(V)) {
      append_range(Sources, Phi->incoming_values());
    } else if (const auto *Parameter = dyn_cast<Argument>(V)) {
      IsKnown = addActuals(*Parameter, Sources);
    } else if (const auto *Load = dyn_cast<LoadInst>(V)) {
      IsKnown = addEntries(*Load, Loads, Sources);
    } else {
      IsKnown = isa<ConstantPointerNull>(V);
    }
    if (!IsKnown || ++Steps > MaxSteps)
      return false;
    for (const Value *Source : Sources)
      Work.insert({Source, Offset, Stride});
  }
  return true;
}

CallTargets targetsOf(PreparedModule &Code, const CallBase &Call) {
  if (Function *Callee = Call.getCalledFunction())
    return {Callee};
  std::vector<Pointee> Found;
  if (!Resolver(Code, Call.getDataLayout())
           .resolve(Call.getCalledOperand(), 0, Found))
    return {};
  CallTargets Targets;
  for (auto [Base, Offset, Stride] : Found) {
    auto *Target = dyn_cast<Function>(const_cast<Constant *>(Base));
    if (!Target || Offset != 0 || Stride != 0 ||
        Target->getFunctionType() != Call.getFunctionType())
      return {};
    if (!is_contained(Targets, Target))
      Targets.push_back(Target);
  }
  sort(Targets, [](const Function *A, const Function *B) {
    return A->getName() < B->getName();
  });
  return Targets;
}

} // namespace ant
