//===- Streams.cpp - Files and sockets in a run ---------------------------===//

#include "Run/Streams.h"

#include "Calls/LibraryTable.h"
#include "Run/Scanner.h"
#include "Run/Texts.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace ant {

namespace {
class Stream {
public:
  /// The argument \p Handle names it, or else it is the standard input.
  Stream(const LibraryCall &C, std::optional<unsigned> Handle);

  RunValue position() {
    return M.read({State, PositionOffset},
                  Type::getIntNTy(C.Call.getContext(), M.pointerWidth()));
  }
  RunValue length() const {
    return M.isRunning() ? M.Memory.find(Bytes)->Size
                         : RunValue::unknown(M.pointerWidth());
  }
  RunValue isAtEnd() { return M.readByte({State, EndOffset}); }
  Cursor cursorAt(const RunValue &Position) {
    return {M, {Bytes, M.pin(Position)}, length()};
  }
  /// Takes what a cursor has read out of the stream.
  void advance(const Cursor &Reader);
  void seek(const RunValue &Position) {
    M.write({State, PositionOffset}, Position);
    setAtEnd(false);
  }
  void setAtEnd(bool IsAtEnd) {
    M.write({State, EndOffset}, RunValue::of(8, IsAtEnd));
  }

private:
  const LibraryCall &C;
  Machine &M;
  ObjectId State = 0, Bytes = 0;
};
} // namespace

/// Whether a FILE has been written to or closed. \p File is 0 for all
/// descriptors, and -1 for all that could be opened.
static bool isChanged(Machine &M, int64_t File) {
  return M.Hidden.count({"changed", File}) != 0;
}

static void setChanged(Machine &M, int64_t File) {
  hiddenObject(M, "changed", File, 0);
}

static bool isStandardInput(Machine &M, const CallBase &Call, ObjectId File) {
  const GlobalVariable *Name = Call.getModule()->getNamedGlobal("stdin");
  const Cell *Held =
      Name ? M.Memory.find(M.get(Name).Object)->Given.at(0) : nullptr;
  return Held && Held->Content.Object == File;
}

static std::pair<StringRef, int64_t> keyOf(const LibraryCall &C,
                                           std::optional<unsigned> Handle) {
  Machine &M = C.M;
  if (!Handle)
    return {DescriptorKey, 0};
  const RunValue &Name = C[*Handle];
  if (C.Call.getArgOperand(*Handle)->getType()->isPointerTy()) {
    ObjectId File = C.place(*Handle).Object;
    if (M.isRunning() &&
        (M.Memory.find(File)->Is != Object::Kind::Input || isChanged(M, File)))
      M.stop();
    return isStandardInput(M, C.Call, File) ? keyOf(C, std::nullopt)
                                            : std::pair(FileKey, File);
  }
  // One that is only read in turn may be a socket, whose directions are apart.
  if (C.Row.Result.Run != run::Read && isChanged(M, 0))
    M.stop();
  if (!M.decide(
          M.compare(CmpInst::ICMP_SGE, Name, RunValue::of(Name.width(), 3)),
          true) &&
      !M.decide(
          M.compare(CmpInst::ICMP_EQ, Name, RunValue::of(Name.width(), 0)),
          true))
    M.stop();
  return {DescriptorKey, M.pin(Name)};
}

ObjectId bytesOf(Machine &M, ObjectId State) {
  constexpr int64_t MaxLength = 1 << 16;
  ObjectId &Known = M.Hidden[{BytesKey, State}];
  if (Known == 0) {
    Known = M.create(Object::Kind::Hidden, Object::Start::Input, 0);
    M.Memory.edit(Known).Size = M.input(M.pointerWidth(), {0, MaxLength});
  }
  return Known;
}

Stream::Stream(const LibraryCall &C, std::optional<unsigned> Handle)
    : C(C), M(C.M) {
  auto [Kind, Number] = keyOf(C, Handle);
  if (!M.isRunning())
    return;
  State = hiddenObject(M, Kind, Number, EndOffset + 1);
  Bytes = bytesOf(M, State);
}

void Stream::advance(const Cursor &Reader) {
  M.write({State, PositionOffset}, M.pointerTo({0, Reader.Place.Offset}));
  if (!Reader.HasMetEnd)
    return;
  setAtEnd(true);
  M.Notes.AtEnd = &C.Call;
}

/// The argument that is a FILE, if any.
static std::optional<unsigned> fileOf(const LibraryCall &C) {
  size_t Index = C.Row.Arguments.find('s');
  return Index == StringRef::npos ? std::nullopt
                                  : std::optional<unsigned>(Index);
}

static RunValue getCharacter(const LibraryCall &C) {
  Stream From(C, fileOf(C));
  Cursor Reader = From.cursorAt(From.position());
  std::optional<RunValue> Next = Reader.peek();
  Reader.Place.Offset += Next.has_value();
  From.advance(Reader);
  return Next ? C.give(*Next, false) : C.give(-1);
}

/// Only the byte that was read last can be put back.
static RunValue putBack(const LibraryCall &C) {
  Machine &M = C.M;
  if (M.decide(CmpInst::ICMP_EQ, C[0], C.give(-1)))
    return C[0];
  Stream Into(C, fileOf(C));
  RunValue Before =
               M.binary(Instruction::Sub, Into.position(), M.pointerTo({0, 1})),
           Byte = M.resize(C[0], 8, false);
  std::optional<RunValue> Last =
      M.pin(Before) < 0 ? std::nullopt : Into.cursorAt(Before).peek();
  if (!Last || !M.decide(M.compare(CmpInst::ICMP_EQ, *Last, Byte), true))
    M.stop();
  Into.seek(Before);
  return C.give(Byte, false);
}

/// Steps over a line, or the first \p Most bytes of it.
static int64_t passLine(Cursor &Reader, int64_t Most) {
  int64_t Count = 0;
  while (Count < Most) {
    std::optional<RunValue> Next = Reader.peek();
    if (!Next)
      break;
    ++Count;
    ++Reader.Place.Offset;
    if (Reader.M.decide(CmpInst::ICMP_EQ, *Next, RunValue::of(8, '\n')))
      break;
  }
  return Count;
}

static void putText(Machine &M, const RunValue &To, Address From,
                    int64_t Length) {
  Address Place = M.locate(To, Length + 1, true);
  M.copy(Place, From, Length);
  M.write(Place + Length, RunValue::of(8, 0));
}

static RunValue getText(const LibraryCall &C) {
  Stream From(C, fileOf(C));
  Cursor Reader = From.cursorAt(From.position());
  Address Start = Reader.Place;
  if (!C.M.decide(
          C.M.compare(CmpInst::ICMP_SGE, C[1], RunValue::of(C[1].width(), 2)),
          true))
    C.M.stop();
  int64_t Count = passLine(Reader, C.M.pin(C[1]) - 1);
  if (Count != 0)
    putText(C.M, C[0], Start, Count);
  From.advance(Reader);
  return Count != 0 ? C[0] : C.M.pointerTo({});
}

/// Only where the line fits the buffer, or there is no buffer yet.
static RunValue getLine(const LibraryCall &C) {
  constexpr int64_t FirstSize = 120;
  Machine &M = C.M;
  Stream From(C, fileOf(C));
  Cursor Reader = From.cursorAt(From.position());
  Address Start = Reader.Place,
          Holder = M.locate(C[0], M.pointerWidth() / 8, true),
          Room = M.locate(C[1], M.pointerWidth() / 8, true);
  int64_t Count = passLine(Reader, FirstSize);
  RunValue Buffer = M.read(Holder, C.Call.getArgOperand(0)->getType());
  bool IsNew = M.isNull(Buffer);
  if (Count + 2 > FirstSize ||
      (!IsNew &&
       !M.decide(M.compare(CmpInst::ICMP_SGT, M.read(Room, C.Call.getType()),
                           C.give(Count + 1)),
                 true)))
    M.stop();
  if (IsNew)
    Buffer = allocate(M, C.give(FirstSize), Object::Start::Uninitialized);
  if (Count != 0)
    putText(M, Buffer, Start, Count);
  M.write(Holder, Buffer);
  if (IsNew)
    M.write(Room, C.give(FirstSize));
  From.advance(Reader);
  return C.give(Count != 0 ? Count : -1);
}

/// Copies up to \p Wanted bytes, and gives their number.
static int64_t transfer(Cursor &Reader, const RunValue &To,
                        const RunValue &Wanted) {
  Machine &M = Reader.M;
  if (M.decide(M.compare(CmpInst::ICMP_EQ, Wanted, M.pointerTo({})), false) ||
      !Reader.peek())
    return 0;
  RunValue Left = M.binary(Instruction::Sub, *Reader.Length,
                           M.pointerTo({0, Reader.Place.Offset}));
  Reader.HasMetEnd =
      !M.decide(M.compare(CmpInst::ICMP_UGE, Left, Wanted), true);
  int64_t Count = M.pin(Reader.HasMetEnd ? Left : Wanted);
  M.copy(M.locate(To, Count, true), Reader.Place, Count);
  Reader.Place.Offset += Count;
  return Count;
}

static RunValue readItems(const LibraryCall &C) {
  Machine &M = C.M;
  Stream From(C, fileOf(C));
  Cursor Reader = From.cursorAt(From.position());
  int64_t Size = M.pin(C[1]);
  if (Size < 0 || Size > INT32_MAX ||
      !M.decide(M.compare(CmpInst::ICMP_ULE, C[2],
                          C.give(INT32_MAX / std::max<int64_t>(Size, 1))),
                true))
    M.stop();
  int64_t Count =
      transfer(Reader, C[0], M.binary(Instruction::Mul, C.give(Size), C[2]));
  From.advance(Reader);
  return C.give(Count == 0 ? 0 : Count / Size);
}

static RunValue readBytes(const LibraryCall &C) {
  Machine &M = C.M;
  // Linux's MSG_DONTWAIT, MSG_WAITALL and MSG_NOSIGNAL.
  constexpr int64_t HarmlessFlags = 0x4140;
  bool IsAtOffset = C.Row.Result.Run == run::ReadAt;
  Stream From(C, 0);
  Cursor Reader = From.cursorAt(
      IsAtOffset ? M.resize(C[3], M.pointerWidth(), true) : From.position());
  if (Reader.Place.Offset < 0 ||
      (!IsAtOffset && C.size() == 4 && (M.pin(C[3]) & ~HarmlessFlags) != 0) ||
      !M.decide(M.compare(CmpInst::ICMP_SGE, C[2], C.give(0)), true))
    M.stop();
  int64_t Count = transfer(Reader, C[1], C[2]);
  if (!IsAtOffset)
    From.advance(Reader);
  else if (Reader.HasMetEnd)
    M.Notes.AtEnd = &C.Call;
  return C.give(Count);
}

static RunValue scan(const LibraryCall &C) {
  unsigned Index = *C.Row.formatIndex();
  StringRef Format;
  if (!getConstantStringInfo(C.Call.getArgOperand(Index), Format) ||
      !isASCII(Format))
    return C.M.stop(), RunValue();
  if (Index == 1 && !fileOf(C)) {
    Cursor Reader{C.M, C.place(0)};
    return C.give(scanFormat(C, Reader, Format));
  }
  Stream From(C, fileOf(C));
  Cursor Reader = From.cursorAt(From.position());
  int64_t Result = scanFormat(C, Reader, Format);
  From.advance(Reader);
  return C.give(Result);
}

static RunValue seek(const LibraryCall &C) {
  Machine &M = C.M;
  Stream Within(C, 0);
  RunValue Zero = M.pointerTo({}), Place = Zero;
  if (C.size() == 3) {
    int64_t Whence = M.pin(C[2]);
    RunValue By = M.resize(C[1], M.pointerWidth(), true);
    if (Whence < 0 || Whence > 2 || !By.isNumber() ||
        !M.decide(
            M.fromTerm(within(M.view(C[1], true), Interval::ofType(31, true)),
                       1),
            true))
      M.stop();
    Place = M.binary(Instruction::Add,
                     Whence == 0   ? Zero
                     : Whence == 1 ? Within.position()
                                   : Within.length(),
                     By);
  }
  if (!M.decide(M.compare(CmpInst::ICMP_SGE, Place, Zero), true)) {
    M.write({hiddenObject(M, "errno", 0, 4), 0}, RunValue::unknown(32));
    return C.give(-1);
  }
  Within.seek(Place);
  return C.Row.Result.Kind == result::Offset ? C.give(Place, true) : C.give(0);
}

bool opensFirstFile(Machine &M, bool Reads) {
  Address WasRead{hiddenObject(M, "opened", 0, 8), 1};
  bool IsFirst = Reads && !isChanged(M, -1) && M.readByte(WasRead).isZero();
  if (Reads)
    M.write(WasRead, RunValue::of(8, 1));
  else
    setChanged(M, -1);
  return IsFirst;
}

/// Only a file that is opened to be read has bytes that a witness may choose.
static RunValue open(const LibraryCall &C) {
  Machine &M = C.M;
  StringRef Mode;
  bool GivesFile = C.Call.getType()->isPointerTy();
  bool Reads = GivesFile
                   ? getConstantStringInfo(C.Call.getArgOperand(1), Mode) &&
                         Mode.starts_with("r")
                   : (M.pin(C[1]) & 3) == 0;
  Address Opened{hiddenObject(M, "opened", 0, 8), 0};
  int64_t Count = M.pin(M.readByte(Opened));
  if (Count > 100)
    M.stop();
  M.write(Opened, RunValue::of(8, Count + 1));
  StringRef Path;
  bool IsDevice = C.Call.getArgOperand(0)->getType()->isPointerTy() &&
                  getConstantStringInfo(C.Call.getArgOperand(0), Path) &&
                  (Path.starts_with("/dev/") || Path.starts_with("/proc/") ||
                   Path.starts_with("/sys/"));
  bool IsFirst = opensFirstFile(M, Reads) && !IsDevice;
  RunValue Handle =
      GivesFile ? M.pointerTo({M.create(Object::Kind::Input,
                                        Object::Start::Unknown, 0, &C.Call),
                               0})
                : C.give(OpenedDescriptors + Count);
  if (!IsFirst)
    M.write({GivesFile ? hiddenObject(M, FileKey, Handle.Object, EndOffset + 1)
                       : hiddenObject(M, DescriptorKey,
                                      OpenedDescriptors + Count, EndOffset + 1),
             PositionOffset},
            RunValue::unknown(M.pointerWidth()));
  return M.onSuccess(Handle);
}

void noteOutput(const LibraryCall &C) {
  if (std::optional<unsigned> Index = fileOf(C)) {
    if (ObjectId File = C.M.resolve(C[*Index]).Object)
      setChanged(C.M, File);
  } else if (C.Row.has(effect::State) &&
             C.Row.Prototype.substr(2).starts_with("i")) {
    setChanged(C.M, 0);
  }
}

/// A descriptor that is closed has no position.
static void close(const LibraryCall &C) {
  noteOutput(C);
  auto State = C.M.Hidden.find({DescriptorKey, C[0].isConcrete() && !fileOf(C)
                                                   ? C[0].Bits.getSExtValue()
                                                   : -1});
  if (State != C.M.Hidden.end())
    C.M.write({State->second, PositionOffset},
              RunValue::unknown(C.M.pointerWidth()));
}

RunValue runOnStream(const LibraryCall &C) {
  Machine &M = C.M;
  switch (C.Row.Result.Run) {
  case run::GetCharacter:
    return getCharacter(C);
  case run::PutBack:
    return putBack(C);
  case run::GetText:
    return getText(C);
  case run::GetLine:
    return getLine(C);
  case run::ReadItems:
    return readItems(C);
  case run::Read:
  case run::ReadAt:
    return readBytes(C);
  case run::Scan:
    return scan(C);
  case run::TestEnd:
    return C.give(Stream(C, 0).isAtEnd(), false);
  case run::TestError:
    return M.onSuccess(C.give(0));
  case run::ClearEnd:
    Stream(C, 0).setAtEnd(false);
    return {};
  case run::Tell:
    return C.give(Stream(C, 0).position(), true);
  case run::Seek:
    return seek(C);
  case run::Open:
    return open(C);
  case run::Close:
    close(C);
    return M.onSuccess(C.give(0));
  default:
    assert(C.Row.Result.Run == run::Write && "it is run elsewhere");
    noteOutput(C);
    M.Memory.edit(hiddenObject(M, "errno", 0, 4)).IsExposed = true;
    return M.onSuccess(
        C.Row.Result.Kind != result::Items
            ? C[2]
            : M.select(M.compare(CmpInst::ICMP_EQ, C[1], C.give(0)), C.give(0),
                       C[2]));
  }
}

} // namespace ant
