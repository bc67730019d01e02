//===- Orbit.cpp - Where the iterations of a slice lead -------------------===//

#include "Floats/Orbit.h"

#include "llvm/Analysis/LoopInfo.h"
#include "llvm/Support/MathExtras.h"

using namespace llvm;

namespace ant {

static bool contains(const FloatSlice &Slice, const Box &Outer,
                     const Box &Inner) {
  for (auto [Slot, Large, Small] : zip(Slice.slots(), Outer, Inner))
    if (Slot.IsVariable && !Large.contains(Small))
      return false;
  return true;
}

/// A box around \p Start that every iteration leads back into, and the
/// iteration from it.
static std::optional<FloatSlice::Round>
closeUp(const FloatSlice &Slice, Box Start, Fusing Choice, int64_t &Work) {
  constexpr unsigned MaxWidenings = 8;
  for (unsigned Try = 0; Try < MaxWidenings; ++Try) {
    FloatSlice::Round Step = Slice.round(Start, Choice, Work);
    if (!Step.Next || contains(Slice, Start, *Step.Next))
      return Step;
    for (auto [Slot, Held, Next] : zip(Slice.slots(), Start, *Step.Next))
      if (Slot.IsVariable)
        Held.widen(Next);
  }
  return std::nullopt;
}

/// The same for an orbit that stalls below its bound. Each variable may get as
/// far as the next power of two, and then the next.
static bool stallsInside(const FloatSlice &Slice, Box Start, Fusing Choice,
                         int64_t &Work) {
  constexpr unsigned MaxDoublings = 80;
  for (unsigned Try = 0; Try < MaxDoublings; ++Try) {
    FloatSlice::Round Step = Slice.round(Start, Choice, Work);
    if (!Step.Next || Step.Exits != 0)
      return false;
    if (contains(Slice, Start, *Step.Next))
      return true;
    for (auto [Slot, Held, Next] : zip(Slice.slots(), Start, *Step.Next)) {
      if (!Slot.IsVariable || Held.contains(Next))
        continue;
      if (!Held.isReal() || !Next.reals().HasNumbers)
        return false;
      for (const APFloat &End : {Next.reals().Lo, Next.reals().Hi})
        if (End.isNormal() && !Held.reals().contains(FloatRange(End)))
          Held.reals().add(
              scalbn(APFloat::copySign(APFloat(End.getSemantics(), 1), End),
                     ilogb(End) + 1, RoundingMode::NearestTiesToEven));
      Held.join(Next);
    }
  }
  return false;
}

static bool leavesAtNaN(const FloatSlice &Slice, Box State, size_t Slot) {
  if (!State[Slot].isReal() || !State[Slot].reals().HasNaN)
    return true;
  State[Slot].reals().HasNumbers = false;
  int64_t Work = 0;
  return !Slice.round(std::move(State), Fusing::Either, Work).Next;
}

std::optional<std::pair<unsigned, unsigned>>
findProgress(const FloatSlice &Slice, Box Start) {
  constexpr unsigned MaxRounds = 3;
  int64_t Work = 0;
  std::optional<FloatSlice::Round> Step =
      closeUp(Slice, std::move(Start), Fusing::Either, Work);
  // Each further box holds all the iterations but a few of the first.
  for (unsigned Try = 0; Step && Step->Next && Try < MaxRounds; ++Try) {
    for (auto [Index, Held] : enumerate(*Step->Next))
      if (Held.Origin == static_cast<int>(Index) &&
          (Held.Trend == order::Above || Held.Trend == order::Below) &&
          leavesAtNaN(Slice, *Step->Next, Index))
        return std::pair(Index, Held.Trend);
    Step = Slice.round(std::move(*Step->Next), Fusing::Either, Work);
  }
  return std::nullopt;
}

namespace {
class Follower {
public:
  Follower(const FloatSlice &Slice, Fusing Choice, int64_t &Work)
      : Slice(Slice), Choice(Choice), Work(Work) {}
  Orbit run(Box Start, Seeks Goal);

private:
  /// A variable whose bits each iteration changes by the same amount.
  struct Stride {
    size_t Slot;
    APInt Bits, By;
  };
  std::optional<uint64_t> findStrides(SmallVectorImpl<Stride> &Strides) const;
  bool skip(unsigned Exits);
  void noteCrossing(const Box &Next);

  const FloatSlice &Slice;
  Fusing Choice;
  int64_t &Work;
  Orbit Path;
  /// The two states before Path.Last, the latest first.
  Box Before[2];
  /// The most iterations that the next skip is to try.
  uint64_t Reach = UINT64_MAX;
};
} // namespace

/// Returns how many more iterations leave each variable well inside its power
/// of two. Two equal steps are enough to know them all: a sum that lies halfway
/// between two floats is rounded by the last bit alone, and after those two
/// steps that bit is as it was.
std::optional<uint64_t>
Follower::findStrides(SmallVectorImpl<Stride> &Strides) const {
  uint64_t Room = UINT64_MAX;
  for (auto [Index, Held] : enumerate(Path.Last)) {
    if (!Slice.slots()[Index].IsVariable ||
        (Held.contains(Before[0][Index]) && Before[0][Index].contains(Held)))
      continue;
    if (!Held.Step || !Held.reals().isPoint() || !Held.reals().Lo.isNormal() ||
        !Before[0][Index].reals().isPoint() ||
        !Before[1][Index].reals().isPoint())
      return std::nullopt;
    APInt Now = Held.reals().Lo.bitcastToAPInt(),
          Last = Before[0][Index].reals().Lo.bitcastToAPInt(),
          First = Before[1][Index].reals().Lo.bitcastToAPInt(), By = Now - Last;
    unsigned Fraction = APFloat::semanticsPrecision(Held.reals().format()) - 1;
    if (By != Last - First || Now.lshr(Fraction) != First.lshr(Fraction))
      return std::nullopt;
    APInt Steps =
        (By.isNegative() ? Now : ~Now).getLoBits(Fraction).udiv(By.abs());
    Room = std::min(Room, std::max<uint64_t>(Steps.getLimitedValue(), 2) - 2);
    Strides.push_back({Index, Now, By});
  }
  return Strides.empty() ? std::nullopt : std::optional(Room);
}

/// One iteration on all the states of a stretch must show that each adds the
/// same number, and opens no exit beyond the \p Exits that are open now.
bool Follower::skip(unsigned Exits) {
  SmallVector<Stride, 2> Strides;
  std::optional<uint64_t> Room =
      Before[1].empty() ? std::nullopt : findStrides(Strides);
  for (uint64_t Count = std::min(Room.value_or(0), Reach); Count >= 4;
       Reach = Count /= 4) {
    Box Stretch = Path.Last, End = Path.Last;
    for (const Stride &Next : Strides) {
      FloatRange &Values = Stretch[Next.Slot].reals();
      APFloat Reached(Values.format(), Next.Bits + Next.By * Count);
      Values.join(Before[1][Next.Slot].reals());
      Values.add(Reached);
      End[Next.Slot].Values = FloatRange(Reached);
    }
    FloatSlice::Round Step = Slice.round(Stretch, Choice, Work);
    if (!Step.Next || Step.Exits > Exits)
      continue;
    bool IsSteady = true;
    for (const Stride &Next : Strides) {
      const Bounds &After = (*Step.Next)[Next.Slot];
      IsSteady &= After.Step && After.Origin == static_cast<int>(Next.Slot);
      (*Step.Next)[Next.Slot] = End[Next.Slot];
    }
    if (!IsSteady || !contains(Slice, End, *Step.Next))
      continue;
    Path.Last = std::move(End);
    Path.Rounds = SaturatingAdd(Path.Rounds, Count);
    Reach = SaturatingMultiply<uint64_t>(Reach, 2);
    return true;
  }
  Reach = Reach < 4 ? 8 : Reach;
  return false;
}

void Follower::noteCrossing(const Box &Next) {
  for (const FCmpInst *Test : Slice.Tests)
    for (unsigned Side : {0, 1}) {
      if (Path.Crossed || !Test->isEquality() || Before[0].empty())
        break;
      const Value *Moved = Test->getOperand(Side),
                  *Other = Test->getOperand(1 - Side);
      FloatRange From = Slice.valueOf(Moved, Path.Last).reals(),
                 To = Slice.valueOf(Moved, Next).reals(),
                 Past = Slice.valueOf(Other, Next).reals();
      // The header's own values have already moved on.
      if (isa<PHINode>(Moved) &&
          cast<PHINode>(Moved)->getParent() == Slice.L.getHeader()) {
        To = From;
        From = Slice.valueOf(Moved, Before[0]).reals();
      }
      if (From.isPoint() && To.isPoint() && Past.isPoint() &&
          Past.contains(Slice.valueOf(Other, Path.Last).reals()) &&
          (ordersOf(From, Past) | ordersOf(To, Past)) ==
              (order::Above | order::Below))
        Path.Crossed = {Moved, From.Lo, To.Lo, Past.Lo};
    }
}

/// It finds a repeat as Brent does, by a state that it saves ever more rarely.
Orbit Follower::run(Box Start, Seeks Goal) {
  // A box that shrinks is closed, and one that grows will never be empty.
  auto ComesBack = [&](const Box &Old, const Box &New) {
    return Goal == Seeks::End ? contains(Slice, New, Old)
                              : contains(Slice, Old, New);
  };
  Box Saved = Path.First = Path.Last = std::move(Start);
  for (unsigned Steps = 1, Since = 1; Work > 0; ++Steps, ++Since) {
    FloatSlice::Round Step = Slice.round(Path.Last, Choice, Work);
    if (!Step.Next)
      Path.Is = Orbit::Fate::Ends;
    if (!Step.Next || (Goal != Seeks::End && Step.Exits != 0))
      break;
    if (Goal != Seeks::End)
      noteCrossing(*Step.Next);
    bool Stays = ComesBack(Path.Last, *Step.Next);
    Before[1] = std::exchange(Before[0],
                              std::exchange(Path.Last, std::move(*Step.Next)));
    Path.Rounds = SaturatingAdd<uint64_t>(Path.Rounds, 1);
    if (Stays || ComesBack(Saved, Path.Last)) {
      Path.Is =
          Goal == Seeks::End ? Orbit::Fate::Unknown : Orbit::Fate::Repeats;
      Path.Period = Stays ? 1 : Since;
      break;
    }
    if (isPowerOf2_32(Steps)) {
      Saved = Path.Last;
      Since = 0;
      if (Goal == Seeks::Hang && Steps >= 4)
        if (auto Closed = closeUp(Slice, Path.Last, Choice, Work);
            Closed && Closed->Next && Closed->Exits == 0) {
          Path.Is = Orbit::Fate::Trapped;
          break;
        }
    }
    if (Goal == Seeks::Hang && Steps == 64 && Path.Rounds == Steps &&
        stallsInside(Slice, Path.Last, Choice, Work)) {
      Path.Is = Orbit::Fate::Confined;
      break;
    }
    if (skip(Step.Exits))
      Before[0] = Before[1] = {};
  }
  return std::move(Path);
}

Orbit follow(const FloatSlice &Slice, Box Start, Seeks Goal, Fusing Choice,
             int64_t &Work) {
  return Follower(Slice, Choice, Work).run(std::move(Start), Goal);
}

std::optional<Orbit> findEndlessOrbit(const FloatSlice &Slice, const Box &Start,
                                      int64_t &Work) {
  Orbit Path = follow(Slice, Start, Seeks::Hang, Fusing::Never, Work);
  if (!Path.hangs() ||
      (Slice.HasFusing &&
       !follow(Slice, Start, Seeks::Hang, Fusing::Always, Work).hangs()))
    return std::nullopt;
  return Path;
}

} // namespace ant
