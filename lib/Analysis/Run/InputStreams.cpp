//===- InputStreams.cpp - The input streams of C++ ------------------------===//

#include "Run/InputStreams.h"

#include "Run/Streams.h"
#include "Run/Texts.h"
#include "ant/Analysis/Ghosts.h"

#include "llvm/IR/Module.h"

using namespace llvm;

namespace ant {

using ghost::Read;

/// Behind the position, a state has `gcount()` and the end of its own text,
/// which is null for a file.
static constexpr int64_t CountOffset = 8, TextOffset = 16, StateSize = 24;
/// Where a stream has its state bits, and how far behind its start the output
/// of an `iostream` lies.
static constexpr int64_t BitsOffset = 8, OutputOffset = 16;

static int64_t keyOf(Address Stream) {
  return (int64_t{Stream.Object} << 32) + Stream.Offset;
}

bool holdsInputStream(const Machine &M, ObjectId Id) {
  return M.Hidden.lower_bound({InputStreamKey, keyOf({Id, 0})}) !=
         M.Hidden.lower_bound({InputStreamKey, keyOf({Id + 1, 0})});
}

/// The state of a local stream is as new as that is.
static ObjectId stateOf(Machine &M, Address Stream) {
  bool IsLocal = M.Memory.find(Stream.Object)->Is == Object::Kind::Local;
  ObjectId &Known = M.Hidden[{InputStreamKey, keyOf(Stream)}];
  if (Known == 0)
    Known = M.create(IsLocal ? Object::Kind::Local : Object::Kind::Hidden,
                     Object::Start::Constant, StateSize);
  return Known;
}

static void loseTrack(Machine &M, Address Stream) {
  M.write({stateOf(M, Stream), PositionOffset}, RunValue::unknown(64));
}

void openInputStream(Machine &M, ArrayRef<RunValue> Given) {
  auto From = static_cast<ghost::Source>(Given[1].Bits.getZExtValue());
  if (From == ghost::Source::WrittenFile) {
    opensFirstFile(M, /*Reads=*/false);
    return;
  }
  Address Stream = M.locate(Given[0], 0, true);
  if (!M.isRunning())
    return;
  bool IsText =
      From == ghost::Source::Text && Given[2].Object != 0 && Given[3].IsKnown;
  if (!IsText &&
      (From != ghost::Source::File || !opensFirstFile(M, /*Reads=*/true)))
    return loseTrack(M, Stream);
  RunValue End = M.pointerTo({});
  if (IsText) {
    int64_t Length = M.pin(Given[3]);
    Address Text = M.locate(Given[2], Length, false);
    ObjectId &Own = M.Hidden[{"text", stateOf(M, Stream)}];
    if (Own == 0)
      Own = M.create(Object::Kind::Local, Object::Start::Unknown, ghost::Room);
    M.copy({Own, 0}, Text, Length);
    End = M.pointerTo({Own, Length});
  }
  ObjectId State = stateOf(M, Stream);
  M.write({State, PositionOffset}, RunValue::of(64, 0));
  M.write({State, TextOffset}, End);
}

void printToStream(Machine &M, ArrayRef<RunValue> Given) {
  if (Given[0].Object == 0 || !M.Memory.find(Given[0].Object) ||
      !Given[0].isConcrete())
    return M.stop();
  Address Input{Given[0].Object, Given[0].Bits.getSExtValue() - OutputOffset};
  if (Input.Offset < 0)
    return;
  M.write(Input.Object, {Cell::Kind::Fill, Input.Offset + BitsOffset, 8, 0,
                         RunValue::unknown(8)});
  loseTrack(M, Input);
}

namespace {
/// One read from a stream that is in a good state.
struct Extraction {
  Machine &M;
  Cursor Text;
  const RunValue &Count, &Delimiter, &Place;
  RunValue Result;
  bool Fails = false;
  /// The characters that it has taken, if `gcount()` tells that.
  std::optional<int64_t> Taken = std::nullopt;

  void run(Read How);

private:
  void takeNumber(Read How);
  void takeText(Read How);
  void ignore();
  void putBack();
  bool isDelimiter(const RunValue &Next) {
    return M.decide(
        M.compare(CmpInst::ICMP_EQ, M.resize(Next, 64, false), Delimiter),
        true);
  }
};
} // namespace

/// Of a float it knows only that none begins with a late letter.
void Extraction::takeNumber(Read How) {
  Result = RunValue::of(64, 0);
  Fails = Cursor(Text).accept("qwzzQWZZ").has_value();
  if (Fails)
    return;
  std::optional<RunValue> Number =
      How == Read::Real ? std::nullopt : Text.readNumber(10);
  if (!Number) {
    Fails = true;
    if (How == Read::Real)
      M.stop();
    return;
  }
  Result = *Number;
  Interval Allowed = Interval::ofType(M.pin(Count), How == Read::Signed);
  if (!Result.isNumber() ||
      !M.decide(M.fromTerm(within(M.view(Result, true), Allowed), 1), true))
    M.stop();
}

void Extraction::takeText(Read How) {
  Address Start = Text.Place;
  int64_t Most = How == Read::Block ? M.pin(Count) : ghost::Room, Length = 0;
  for (; Length < Most; ++Length, ++Text.Place.Offset) {
    std::optional<RunValue> Next = Text.peek();
    if (!Next || (How == Read::Word && Cursor(Text).accept(SpaceRanges)))
      break;
    if (How == Read::Line && isDelimiter(*Next)) {
      ++Text.Place.Offset;
      break;
    }
  }
  Fails =
      How == Read::Block ? Length != Most : Text.Place.Offset == Start.Offset;
  Result = RunValue::of(64, Length);
  if (How == Read::Block)
    Taken = Length;
  if (Length != 0)
    M.copy(M.locate(Place, How == Read::Block ? Length : 0, true), Start,
           Length);
}

void Extraction::ignore() {
  int64_t Most = Count.isConcrete() ? Count.Bits.getSExtValue() : M.pin(Count),
          Passed = 0;
  bool HasFound = false;
  for (; Passed < Most && !HasFound; ++Passed, ++Text.Place.Offset) {
    std::optional<RunValue> Next = Text.peek();
    if (!Next)
      break;
    HasFound = isDelimiter(*Next);
  }
  // Libraries differ on whether they look at the character after the last.
  if (Passed == Most && !HasFound && (Most != 1 || !Delimiter.Bits.isAllOnes()))
    M.stop();
  Taken = Passed;
}

/// Only the character that was read last can be put back.
void Extraction::putBack() {
  std::optional<RunValue> Last =
      --Text.Place.Offset < 0 ? std::nullopt : Text.peek();
  if (!Last || (!Delimiter.Bits.isAllOnes() && !isDelimiter(*Last)))
    M.stop();
  Taken = 0;
}

void Extraction::run(Read How) {
  if (How <= Read::Word) {
    Text.skipSpace();
    Fails = Text.HasMetEnd;
    if (Fails)
      return;
  }
  if (How <= Read::Real)
    return takeNumber(How);
  if (How == Read::Word || How == Read::Line || How == Read::Block)
    return takeText(How);
  if (How == Read::Ignore)
    return ignore();
  if (How == Read::PutBack)
    return putBack();
  std::optional<RunValue> Next = Text.peek();
  if (Next)
    Result = M.resize(*Next, 64, false);
  Fails = !Next && How != Read::Peek;
  Text.Place.Offset += Next && How != Read::Peek;
  if (How != Read::Letter)
    Taken = Next && How == Read::Get;
}

/// The C library may take characters from under `std::cin`.
static bool isSharedWithC(const Object &Stream, const Module &M) {
  return Stream.Is == Object::Kind::Global &&
         any_of(ArrayRef<StringRef>{"stdin", "getchar", "scanf",
                                    "__isoc99_scanf", "read"},
                [&](StringRef Name) { return M.getNamedValue(Name); });
}

/// Nothing if the run has lost track of the stream.
static std::optional<Cursor> cursorOf(Machine &M, Address Stream,
                                      const CallBase &Call) {
  ObjectId State = stateOf(M, Stream);
  RunValue Position = M.read({State, PositionOffset},
                             Type::getInt64Ty(Call.getContext())),
           End = M.read({State, TextOffset},
                        PointerType::getUnqual(Call.getContext()));
  if (!Position.IsKnown || !End.IsKnown ||
      isSharedWithC(*M.Memory.find(Stream.Object), *Call.getModule()))
    return std::nullopt;
  ObjectId Bytes = End.Object != 0 ? End.Object : bytesOf(M, State);
  return Cursor{M,
                {Bytes, M.pin(Position)},
                End.Object != 0 ? End.in(0) : M.Memory.find(Bytes)->Size};
}

RunValue takeFromStream(Machine &M, const CallBase &Call,
                        ArrayRef<RunValue> Given) {
  auto How = static_cast<Read>(Given[3].Bits.getZExtValue());
  Address Stream = M.locate(Given[0], BitsOffset + 2, true);
  if (!M.isRunning())
    return {};
  Address Count{stateOf(M, Stream), CountOffset};
  if (How == Read::Count)
    return M.read(Count, Call.getType());
  RunValue WasAtEnd = How == Read::PutBack ? RunValue::of(1, 0) : Given[1],
           IsBad = M.binary(Instruction::Or, WasAtEnd, Given[2]);
  auto SetBits = [&](const RunValue &AtEnd, const RunValue &Failed) {
    for (auto [Index, Bit] : enumerate(std::array{AtEnd, Failed}))
      M.write(Stream + (BitsOffset + static_cast<int64_t>(Index)),
              M.resize(Bit, 8, false).marked(Bit.isZero() ? 0 : mark::AtEnd));
  };
  if (IsBad.IsKnown && M.decide(IsBad)) {
    SetBits(WasAtEnd, RunValue::of(1, 1));
    if (How >= Read::Get)
      M.write(Count, RunValue::of(64, 0));
    return Given[7].marked(mark::AtEnd);
  }
  std::optional<Cursor> Text =
      IsBad.IsKnown && How != Read::Other && Given[5].IsKnown
          ? cursorOf(M, Stream, Call)
          : std::nullopt;
  if (!Text) {
    if (How == Read::Block)
      M.forget(*Call.getArgOperand(6), Given[6]);
    SetBits(RunValue::unknown(1), RunValue::unknown(1));
    M.write(Count, RunValue::unknown(64));
    loseTrack(M, Stream);
    return {};
  }
  Extraction Next{M, *Text, Given[4], Given[5], Given[6], Given[7]};
  Next.run(How);
  M.write({Count.Object, PositionOffset},
          RunValue::of(64, Next.Text.Place.Offset));
  if (Next.Taken)
    M.write(Count, RunValue::of(64, *Next.Taken));
  SetBits(RunValue::of(1, Next.Text.HasMetEnd), RunValue::of(1, Next.Fails));
  return Next.Result.marked(Next.Text.HasMetEnd ? mark::AtEnd : 0);
}

} // namespace ant
