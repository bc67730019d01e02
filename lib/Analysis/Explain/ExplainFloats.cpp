//===- ExplainFloats.cpp - Why floats keep a loop running -----------------===//
///
/// \file
/// "'t' stops changing at 16777216, where a step of 1 is lost in rounding".
///
//===----------------------------------------------------------------------===//

#include "Explain/Explain.h"

#include "Search/FloatSearch.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Analysis/LoopInfo.h"

using namespace llvm;

namespace ant {

static std::optional<std::string> nameOf(SourceNames &Names, const Value *V) {
  while (isa<FPExtInst>(V))
    V = cast<User>(V)->getOperand(0);
  std::optional<Named> Name = Names.variableOf(*V);
  if (const auto *Load = dyn_cast<LoadInst>(V); Load && !Name) {
    const DataLayout &Layout = Names.Model.F.getDataLayout();
    APInt Offset(Layout.getIndexTypeSizeInBits(Load->getPointerOperandType()),
                 0);
    const Value *Base =
        Load->getPointerOperand()->stripAndAccumulateConstantOffsets(
            Layout, Offset, /*AllowNonInbounds=*/false);
    LinearForm Bytes;
    Bytes.Constant = Offset.getSExtValue();
    Symbol Info;
    Info.Bits = Layout.getTypeAllocSizeInBits(Load->getType());
    if (std::optional<Named> Object = Names.nameOfObject(*Base))
      Name = Names.descend(*Object, Bytes, Info);
    else if (std::optional<Named> Pointer = Names.variableOf(*Base))
      Name = Names.through(*Pointer, Bytes, Info, /*WithStar=*/true);
  }
  return Name ? std::optional("'" + Name->Text + "'") : std::nullopt;
}

/// For a test against a small constant that the loop never gets below.
static std::string toleranceText(const FloatHang &Hang, const Box &Last) {
  for (const FCmpInst *Test : Hang.Slice.Tests) {
    FloatRange Error = Hang.Slice.valueOf(Test->getOperand(0), Last).reals(),
               Limit = Hang.Slice.valueOf(Test->getOperand(1), Last).reals();
    if (Error.isPoint() && Limit.isPoint() && !Limit.Lo.isNegative() &&
        !Limit.Lo.isZero() && Error.Lo >= Limit.Lo &&
        Error.Lo < APFloat(Error.format(), "0.01")) {
      return ", where the test sees " + floatText(Error.Lo) +
             "; its type is too coarse to get below " + floatText(Limit.Lo);
    }
  }
  return "";
}

static std::string restText(const std::string &Name, const FloatHang &Hang,
                            const Orbit &Path, size_t Slot) {
  const Bounds &Held = Path.Last[Slot];
  if (!Held.reals().HasNumbers)
    return Name + (Path.First[Slot].reals().HasNaN ? " is" : " becomes") +
           " NaN, which never meets the test for leaving";
  const APFloat &X = Held.reals().Lo;
  bool HasMoved = !Path.First[Slot].contains(Held);
  if (X.isInfinity())
    return Name + (HasMoved ? " becomes" : " is") + " infinite, and stays so";
  std::string At =
      Name + (HasMoved ? " stops changing at " : " stays at ") + floatText(X);
  if (Held.Step)
    return At + (Held.Step->isZero()
                     ? ", since its step is 0"
                     : ", where a step of " + floatText(*Held.Step) +
                           " is lost in rounding");
  if (X.isDenormal())
    return At + ", where rounding gives the same number back";
  std::string Tolerance = toleranceText(Hang, Path.Last);
  return At +
         (Tolerance.empty() ? ", so the same iteration repeats" : Tolerance);
}

std::string explainFloatCause(SourceNames &Names, const FloatHang &Hang) {
  const FloatSlice &Slice = Hang.Slice;
  // Where it comes to rest says more than that it cannot get out.
  int64_t Work = 150'000;
  Orbit Path =
      Hang.Path.Is == Orbit::Fate::Repeats || Hang.Path.Crossed
          ? Hang.Path
          : follow(Slice, Hang.Path.First, Seeks::Repeat, Fusing::Never, Work);
  if (const std::optional<Orbit::Crossing> &Over = Path.Crossed)
    return nameOf(Names, Over->Moved).value_or("the value that it tests") +
           " steps from " + floatText(Over->From) + " to " +
           floatText(Over->To) + ", and is never exactly " +
           floatText(Over->Past);
  for (auto [Index, Slot] : enumerate(Slice.slots())) {
    const Bounds &Held = Path.Last[Index], &Early = Hang.Path.Last[Index];
    const auto *Phi = dyn_cast<PHINode>(Slot.Source);
    if (Slot.IsVariable && Phi && Path.Period == 1 && !Held.isReal() &&
        Held.integers().isSingleElement() &&
        isa<FPToSIInst, FPToUIInst>(
            Phi->getIncomingValueForBlock(Slice.L.getLoopLatch())))
      return nameOf(Names, Phi).value_or("its counter") + " stays at " +
             toString(Held.integers().getLower(), 10, /*Signed=*/true) +
             ", since an integer drops the fraction of its next value";
    if (!Slot.IsVariable || !Held.isReal() ||
        (Held.reals().HasNumbers && !Held.reals().isPoint()))
      continue;
    std::string Name = nameOf(Names, Slot.Source).value_or("its counter");
    if (Hang.Path.Is == Orbit::Fate::Trapped && Early.Step && Held.Step &&
        Early.Step->bitwiseIsEqual(*Held.Step) && Early.reals().HasNumbers &&
        !Early.reals().hasInfinity())
      return Name + (Early.Step->isNegative() ? " falls" : " rises") + " by " +
             floatText(abs(*Early.Step)) +
             " each time, and no value that it takes ends the loop";
    if (Path.Is != Orbit::Fate::Repeats &&
        Hang.Path.Is == Orbit::Fate::Confined)
      return Name +
             " stops short of its bound, where its steps are lost in rounding";
    if (Path.Is != Orbit::Fate::Repeats)
      return Name + " never gets to a value that ends the loop";
    if (Path.Period == 1)
      return restText(Name, Hang, Path, Index);
    return Name + " comes back to " + floatText(Held.reals().Lo) + " every " +
           utostr(Path.Period) + " iterations" + toleranceText(Hang, Path.Last);
  }
  return "nothing that it changes leads to an exit";
}

} // namespace ant
