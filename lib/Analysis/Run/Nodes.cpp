//===- Nodes.cpp - Lists, sets and maps in a run --------------------------===//

#include "Run/Nodes.h"

#include "Run/GhostCalls.h"

using namespace llvm;

namespace ant {

/// Keeps an input small, where there is nothing to gain from a large one.
static bool keepsTo(Machine &M, const RunValue &Size, const RunValue &Most) {
  RunValue Fits = M.compare(CmpInst::ICMP_ULE, Size, Most);
  if (!Fits.IsKnown || Fits.isZero())
    return false;
  M.require(Fits);
  return true;
}

/// Settles the bytes of the nodes, the fewest first.
static int64_t pinTotal(Machine &M, const RunValue &Total, int64_t Stride) {
  for (int64_t Count : {0, 1, 2})
    if (M.decide(M.compare(CmpInst::ICMP_EQ, Total,
                           RunValue::of(64, Count * Stride)),
                 true))
      return Count * Stride;
  return M.pin(Total);
}

RunValue walkNodes(Machine &M, ArrayRef<RunValue> Given) {
  const Object *Nodes = elementsAt(M, Given[0]);
  if (!Nodes || !Given[1].IsKnown)
    return {};
  RunValue Size = Nodes->Size, End = M.pointerTo({0, ghost::Room});
  if (Size.isSame(End) || !keepsTo(M, Size, Given[2]))
    return {};
  int64_t From = M.pin(Given[0].in(0));
  RunValue To =
      M.binary(Instruction::Add,
               From == ghost::Room ? Size : M.pointerTo({0, From}), Given[1]);
  M.require(M.compare(CmpInst::ICMP_ULE, To, Size));
  To = M.select(M.compare(CmpInst::ICMP_EQ, To, Size), End, To);
  return To.IsKnown ? To.in(Given[0].Object)
                          .marked(Given[0].Marks & mark::Carried
                                      ? mark::Carried | mark::Stepped
                                      : 0)
                    : RunValue();
}

RunValue relinkNodes(Machine &M, ArrayRef<RunValue> Given) {
  RunValue Data = Given[0].isZero() ? newElements(M) : Given[0];
  if (Given[3].isZero())
    return Data;
  if (!elementsAt(M, Data) || !all_of(Given, [&](const RunValue &V) {
        return M.isClosure() ? V.isConcrete() : V.IsKnown;
      })) {
    retireElements(M, Data);
    return {};
  }
  int64_t Total =
      Given[3].isConcrete()
          ? pinTotal(M, Given[2], Given[3].Bits.abs().getSExtValue())
          : M.pin(Given[2]);
  int64_t Before = M.pin(Given[1]), Change = M.pin(Given[3]);
  int64_t Added = std::max<int64_t>(Change, 0), Removed = Added - Change,
          Behind = Total - Before - Removed;
  Address Old{Data.Object, M.pin(Data.in(0))}, New = Old;
  if (Before < 0 || Behind < 0)
    M.stop(Machine::Event::Undefined);
  if (!M.isRunning() || Change == 0)
    return Data;
  if (Total == Removed) {
    // One that is emptied and filled comes back to the same state.
    New.Offset = 0;
  } else if (Before == 0 && Removed != 0) {
    New.Offset += Removed;
  } else if (Behind != 0) {
    New = {newElements(M).Object, 0};
    M.copy(New, Old, Before);
    M.copy(New + (Before + Added), Old + (Before + Removed), Behind);
    retireElements(M, Data);
  }
  M.write(New.Object, {Cell::Kind::Fill, New.Offset + Before, Added, 0,
                       RunValue::unknown(8)});
  limitElements(M, M.pointerTo(New + (Total + Change)));
  return M.pointerTo(New);
}

namespace {
/// Scalars of one type, or else a string.
struct KeyShape {
  Machine &M;
  Type *Scalar;
  int64_t Count;

  /// For strings it only compares their lengths.
  RunValue mayEqual(Address A, Address B);
  /// Nothing if that is unknown.
  std::optional<bool> equals(Address A, Address B);

private:
  RunValue lengthOf(Address Text) {
    return M.read(Text + 8, Type::getInt64Ty(Scalar->getContext()));
  }
  std::optional<bool> decide(const RunValue &Test) {
    M.Notes.TestsChosen |= Test.Marks & mark::Chosen;
    return Test.IsKnown ? std::optional(M.decide(Test, true)) : std::nullopt;
  }
};
} // namespace

RunValue KeyShape::mayEqual(Address A, Address B) {
  if (Count == 0)
    return M.compare(CmpInst::ICMP_EQ, lengthOf(A), lengthOf(B));
  RunValue Same = RunValue::of(1, 1);
  for (int64_t I = 0, Size = M.widthOf(Scalar) / 8; I < Count; ++I) {
    RunValue Left = M.read(A + I * Size, Scalar),
             Right = M.read(B + I * Size, Scalar);
    Same = M.binary(Instruction::And, Same,
                    M.compare(CmpInst::ICMP_EQ, Left, Right));
  }
  return Same;
}

std::optional<bool> KeyShape::equals(Address A, Address B) {
  constexpr int64_t MaxLength = 64;
  if (Count == 0)
    for (Address Text : {A, B})
      if (!keepsTo(M, lengthOf(Text), RunValue::of(64, MaxLength)))
        return std::nullopt;
  std::optional<bool> Same = decide(mayEqual(A, B));
  int64_t Length = Count == 0 && Same == true ? M.pin(lengthOf(A)) : 0;
  for (int64_t I = 0; I < Length && Same == true; ++I) {
    auto Character = [&](Address Text) {
      RunValue Data =
          M.read(Text, PointerType::getUnqual(Scalar->getContext()));
      return Data.IsKnown ? M.readByte(M.locate(Data, Length, false) + I)
                          : RunValue::unknown(8);
    };
    RunValue Left = Character(A);
    Same = decide(M.compare(CmpInst::ICMP_EQ, Left, Character(B)));
  }
  return Same;
}

RunValue seekNode(Machine &M, const CallBase &Call, ArrayRef<RunValue> Given) {
  constexpr int64_t MaxNodes = 32;
  const RunValue &Data = Given[0], &Total = Given[1];
  if (!Total.IsKnown || Total.isZero())
    return Total;
  int64_t Stride = Given[2].Bits.getSExtValue();
  if (!elementsAt(M, Data) || Given[3].Object == 0 ||
      (M.isClosure() && !Total.isConcrete()))
    return {};
  int64_t Bytes = pinTotal(M, Total, Stride);
  if (Bytes > MaxNodes * Stride)
    return {};
  KeyShape Keys{M, Call.getArgOperand(4)->getType(),
                Given[5].Bits.getSExtValue()};
  Address First = M.locate(Data, Bytes, false),
          Key = M.locate(Given[3], 1, false);
  auto IsMadeUp = [&](int64_t At) {
    const Object *Nodes =
        M.isRunning() && At < Bytes ? M.Memory.find(First.Object) : nullptr;
    return Nodes && Nodes->Is == Object::Kind::Input &&
           Nodes->Written.cover(First.Offset + At, 1, First.Object)[0].Holds ==
               Cell::Kind::Window;
  };
  auto KeepApart = [&](int64_t A, int64_t B) {
    --M.Context->Steps;
    M.require(M.binary(Instruction::Xor, Keys.mayEqual(First + A, First + B),
                       RunValue::of(1, 1)));
  };
  // Keys differ from each other, and a map from keys to keys has no cycle.
  int64_t Link = Given[6].Bits.getSExtValue();
  for (int64_t At = 0; IsMadeUp(At); At += Stride)
    for (int64_t Earlier = 0; Earlier <= At; Earlier += Stride) {
      if (Earlier != At)
        KeepApart(Earlier, At);
      if (Link != 0 && IsMadeUp(At + Link))
        KeepApart(Earlier, At + Link);
    }
  M.Notes.ReadsRecord |= Link != 0;
  for (int64_t At = 0; At < Bytes && M.isRunning(); At += Stride) {
    M.Context->Steps -= 2;
    if (std::optional<bool> Same = Keys.equals(First + At, Key); Same != false)
      return Same ? RunValue::of(64, At) : RunValue();
  }
  return RunValue::of(64, Bytes);
}

} // namespace ant
