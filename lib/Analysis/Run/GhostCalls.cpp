//===- GhostCalls.cpp - Ghost operations in a run -------------------------===//
///
/// \file
/// The elements of a container are one object, which ends where they do. An
/// operation on elements that are unknown does nothing.
///
//===----------------------------------------------------------------------===//

#include "Run/GhostCalls.h"

#include "Run/InputStreams.h"
#include "Run/LibraryCalls.h"
#include "Run/Nodes.h"

#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace ant {

using ghost::Room;

static constexpr int64_t MaxElements = 1 << 12;

RunValue ghostInput(Machine &M, ghost::Field Which, unsigned Width) {
  switch (Which) {
  case ghost::Field::Size:
  case ghost::Field::Length:
    return M.input(Width, {0, MaxElements});
  case ghost::Field::AtEnd:
  case ghost::Field::Failed:
    return RunValue::of(Width, 0);

  default:
    return RunValue::unknown(Width);
  }
}

const Object *elementsAt(Machine &M, const RunValue &Pointer) {
  const Object *Target =
      Pointer.Object ? M.Memory.find(Pointer.Object) : nullptr;
  return Target && (Target->Is == Object::Kind::Input ||
                    Target->Is == Object::Kind::Allocated)
             ? Target
             : nullptr;
}

RunValue newElements(Machine &M) {
  return M.pointerTo(
      {M.create(Object::Kind::Allocated, Object::Start::Unknown, Room), 0});
}

void limitElements(Machine &M, const RunValue &End) {
  if (const Object *Elements = elementsAt(M, End);
      Elements && !Elements->Size.isSame(End.in(0)))
    M.Memory.edit(End.Object).Size = End.in(0);
}

void retireElements(Machine &M, const RunValue &Data) {
  if (!elementsAt(M, Data))
    return;
  Object &Elements = M.Memory.edit(Data.Object);
  Elements.Size = M.pointerTo({});
  Elements.HasTerminator = false;
}

/// Where a run cannot say which elements change, it forgets them all.
static bool losesElements(Machine &M, ArrayRef<RunValue> Extent) {
  if (all_of(Extent, [](const RunValue &V) { return V.IsKnown; }))
    return false;
  M.write(Extent[0].Object, Cell::lost());
  return true;
}

static RunValue findStorage(Machine &M, const RunValue &Data,
                            const RunValue &Size) {
  if (Data.isZero())
    return newElements(M);
  if (!M.isClosure() || Size.isConcrete() ||
      (elementsAt(M, Data) && elementsAt(M, Data)->Origin))
    return Data;
  retireElements(M, Data);
  return {};
}

static RunValue writeDigits(Machine &M, ArrayRef<RunValue> Given) {
  if (!Given[1].isNumber() || (M.isClosure() && !Given[1].isConcrete()))
    return {};
  int64_t Number = M.pin(Given[1]);
  std::string Digits = Given[2].isZero() ? utostr(Number) : itostr(Number);
  for (auto [Index, Digit] : enumerate(Digits))
    M.write({Given[0].Object, static_cast<int64_t>(Index)},
            RunValue::of(8, Digit).marked(Given[1].Marks));
  return RunValue::of(64, static_cast<int64_t>(Digits.size()));
}

static void put(Machine &M, const RunValue &To, const RunValue &New,
                const RunValue &Count) {
  constexpr int64_t MaxCount = 256;
  int64_t Size = New.width() / 8, Many = M.pin(Count);
  if (Many == 0 || !M.isRunning())
    return;
  if (Many < 0 || Many > (Size == 1 || New.isZero() ? Room : MaxCount))
    return M.stop();
  Address Place = M.locate(To, Many * Size, true);
  if (Many != 1 && (Size == 1 || New.isZero()))
    return M.write(Place.Object, {Cell::Kind::Fill, Place.Offset, Many * Size,
                                  0, M.resize(New, 8, false)});
  for (int64_t I = 0; I < Many; ++I)
    M.write(Place + I * Size, New);
}

static void splice(Machine &M, ArrayRef<RunValue> Given) {
  int64_t Removed = M.pin(Given[1]), Added = M.pin(Given[2]),
          Tail = M.pin(Given[3]);
  if (Removed < 0 || Added < 0 || Tail < 0 || std::max(Added, Tail) > Room)
    return M.stop();
  Address At = M.locate(Given[0], 0, true), From;
  if (Given[4].Object != 0 && Added != 0)
    From = M.locate(Given[4], Added, false);
  if (!M.isRunning())
    return;
  // The new bytes may be among those that move.
  ObjectId Spare =
      M.create(Object::Kind::Local, Object::Start::Unknown, Added + Tail);
  if (From.Object != 0)
    M.copy({Spare, 0}, From, Added);
  else
    M.write(Spare, {Cell::Kind::Fill, 0, Added, 0, RunValue::unknown(8)});
  M.copy({Spare, Added}, At + Removed, Tail);
  M.copy(At, {Spare, 0}, Added + Tail);
  M.Memory.remove(Spare);
}

static RunValue findText(Machine &M, ArrayRef<RunValue> Given) {
  using namespace ghost::search;
  constexpr int64_t MaxLength = 64;
  RunValue Unknown = RunValue::unknown(64), None = RunValue::of(64, -1);
  if (!all_of(Given, [](const RunValue &V) { return V.IsKnown; }))
    return Unknown;
  const RunValue &Size = Given[1], &Needle = Given[2], &From = Given[4];
  uint64_t Kind = Given[5].Bits.getZExtValue();
  int64_t Length = M.pin(Given[3]);
  bool IsWhole = (Kind & (AnyOf | NoneOf)) == 0;
  RunValue Width = RunValue::of(64, IsWhole ? Length : 1);
  if (Length < 0 || Length > MaxLength)
    return Unknown;
  if (M.decide(CmpInst::ICMP_ULT, Size, Width))
    return None;
  RunValue Last = M.binary(Instruction::Sub, Size, Width);
  bool IsBehind = M.decide(CmpInst::ICMP_UGT, From, Last);
  if (IsBehind && (Kind & Backwards) == 0)
    return None;
  if (IsWhole && Length == 0)
    return IsBehind ? Last : From;
  RunValue At = IsBehind ? Last : From;
  if (!M.isClosure())
    At = RunValue::of(64, M.pin(At));
  Address Text = M.locate(M.binary(Instruction::Add, Given[0], At), 0, false);
  Address Sought = Needle.width() == 8 ? Address() : M.locate(Needle, 0, false);
  int64_t Step = (Kind & Backwards) != 0 ? -1 : 1;
  for (int64_t Tried = 0; Tried < MaxLength && M.isRunning(); ++Tried) {
    // A whole needle is settled by a difference, and a set by a match.
    bool IsSettled = false;
    for (int64_t I = 0; I < Length && !IsSettled && M.isRunning(); ++I) {
      RunValue Same =
          M.compare(CmpInst::ICMP_EQ,
                    M.readByte(Text + (Tried * Step + (IsWhole ? I : 0))),
                    Needle.width() == 8 ? Needle : M.readByte(Sought + I));
      if (!Same.IsKnown)
        return Unknown;
      IsSettled = M.decide(Same) != IsWhole;
    }
    if (IsSettled == ((Kind & AnyOf) != 0))
      return At;
    At = M.binary(Instruction::Add, At, RunValue::of(64, Step));
    if (M.decide(CmpInst::ICMP_UGT, At, Last))
      return None;
  }
  return Unknown;
}

RunValue callGhost(Machine &M, const CallBase &Call, ghost::Op Which) {
  if (Which == ghost::Op::Choose)
    return M.get(Call.getArgOperand(2));
  SmallVector<RunValue, 6> Given;
  for (const Value *Operand : Call.args())
    Given.push_back(M.resolve(M.get(Operand)));
  const Object *Elements = Given.empty() ? nullptr : elementsAt(M, Given[0]);
  switch (Which) {
  case ghost::Op::End:
    return Given[0];

  case ghost::Op::Find:
    return findText(M, Given);
  case ghost::Op::Storage:
    return findStorage(M, Given[0], Given[1]);
  case ghost::Op::Rewind:
    return Elements ? M.pointerTo({}).in(Given[0].Object) : RunValue();
  case ghost::Op::Need:
    if (Given[0].IsKnown)
      M.require(Given[0]);
    break;
  case ghost::Op::Limit:
    limitElements(M, Given[0]);
    break;
  case ghost::Op::Retire:
    retireElements(M, Given[0]);
    break;
  case ghost::Op::Terminate:
    if (Elements && !Elements->HasTerminator)
      M.Memory.edit(Given[0].Object).HasTerminator = true;
    break;
  case ghost::Op::Walk:
    return walkNodes(M, Given);
  case ghost::Op::Same:
    return Given[0].Object == Given[1].Object
               ? M.compare(CmpInst::ICMP_EQ, Given[0].in(0), Given[1].in(0))
               : RunValue();
  case ghost::Op::Relink:
    return relinkNodes(M, Given);
  case ghost::Op::Seek:
    return seekNode(M, Call, Given);
  case ghost::Op::Digits:
    return writeDigits(M, Given);
  case ghost::Op::Open:
    openInputStream(M, Given);
    break;
  case ghost::Op::Take:
    return takeFromStream(M, Call, Given);
  case ghost::Op::Forget:
    M.forget(*Call.getArgOperand(0), Given[0]);
    break;
  case ghost::Op::Print:
    printToStream(M, Given);
    break;
  case ghost::Op::Put:
    if (Elements && !losesElements(M, {Given[0], Given[2]}))
      put(M, Given[0], Given[1], Given[2]);
    break;
  case ghost::Op::Splice:
    if (Elements && !losesElements(M, ArrayRef(Given).take_front(4)))
      splice(M, Given);
    break;
  default:
    break;
  }
  return {};
}

} // namespace ant
