//===- Texts.cpp - The library's functions on strings, in a run -----------===//

#include "Run/Texts.h"

#include "Calls/LibraryTable.h"

using namespace llvm;

namespace ant {

static RunValue isBetween(Machine &M, const RunValue &Character, char First,
                          char Last) {
  if (!Character.isNumber())
    return RunValue::unknown(1);
  return M.fromTerm(
      within(M.view(Character, Character.width() > 8), {First, Last}), 1);
}

static bool isZero(Machine &M, const RunValue &Byte) {
  return M.decide(CmpInst::ICMP_EQ, Byte, RunValue::of(8, 0));
}

std::optional<RunValue> Cursor::peek() {
  bool IsAtEnd = Length ? !M.decide(CmpInst::ICMP_SLT,
                                    M.pointerTo({0, Place.Offset}), *Length)
                        : isZero(M, M.readByte(Place));
  HasMetEnd |= IsAtEnd;
  return IsAtEnd || !M.isRunning() ? std::nullopt
                                   : std::optional(M.readByte(Place));
}

std::optional<RunValue> Cursor::accept(StringRef Ranges) {
  std::optional<RunValue> Next = peek();
  RunValue Belongs = RunValue::of(1, 0);
  for (size_t I = 0; Next && I < Ranges.size(); I += 2)
    Belongs = M.binary(Instruction::Or, Belongs,
                       isBetween(M, *Next, Ranges[I], Ranges[I + 1]));
  if (!M.decide(Belongs))
    return std::nullopt;
  ++Place.Offset;
  return Next;
}

void Cursor::skipSpace() {
  while (accept(SpaceRanges)) {
  }
}

std::optional<RunValue> Cursor::readNumber(int64_t Base) {
  if (Base < 0 || Base == 1 || Base > 36)
    M.stop();
  Address Start = Place;
  bool IsNegative = accept("--").has_value();
  if (!IsNegative)
    accept("++");
  if (Cursor Prefix = *this; (Base == 0 || Base == 16) && Prefix.accept("00")) {
    // Libraries differ on `0b`, and on what a stream keeps of a bare `0x`.
    bool HasPrefix = Prefix.accept("xxXX").has_value();
    if (HasPrefix ? !Cursor(Prefix).accept("09afAF")
                  : Base == 0 && Prefix.accept("bbBB"))
      M.stop();
    Base = HasPrefix ? 16 : Base == 0 ? 8 : Base;
    if (HasPrefix)
      Place = Prefix.Place;
  }
  Base = Base == 0 ? 10 : Base;
  std::string Digits{'0',
                     static_cast<char>('0' + std::min<int64_t>(Base, 10) - 1)};
  if (Base > 10)
    Digits += {'a', static_cast<char>('a' + Base - 11), 'A',
               static_cast<char>('A' + Base - 11)};
  std::optional<RunValue> Number;
  for (unsigned Bits = 0; std::optional<RunValue> Digit = accept(Digits);
       Bits += Log2_64_Ceil(Base)) {
    if (Bits > 56)
      M.stop();
    RunValue Code =
        changeCase(M, M.resize(*Digit, 64, false), /*ToUpper=*/false);
    RunValue Zero = M.select(isBetween(M, Code, '0', '9'),
                             RunValue::of(64, '0'), RunValue::of(64, 'a' - 10));
    Number = M.binary(Instruction::Add,
                      M.binary(Instruction::Mul,
                               Number.value_or(RunValue::of(64, 0)),
                               RunValue::of(64, Base)),
                      M.binary(Instruction::Sub,
                               Base > 10 ? Code : M.resize(*Digit, 64, false),
                               Base > 10 ? Zero : RunValue::of(64, '0')));
  }
  // A stream would have lost the sign.
  if (!Number && Length && Place.Offset != Start.Offset)
    M.stop();
  if (!Number)
    Place = Start;
  return Number && IsNegative
             ? M.binary(Instruction::Sub, RunValue::of(64, 0), *Number)
             : Number;
}

RunValue changeCase(Machine &M, const RunValue &Character, bool ToUpper) {
  unsigned Width = Character.width();
  if (Width > 8 && Character.isNumber())
    M.require(M.fromTerm(within(M.view(Character, true), {-1, 255}), 1));
  return M.select(ToUpper ? isBetween(M, Character, 'a', 'z')
                          : isBetween(M, Character, 'A', 'Z'),
                  M.binary(Instruction::Add, Character,
                           RunValue::of(Width, ToUpper ? -32 : 32)),
                  Character);
}

/// Whether \p Count is below \p Limit, if there is one.
static bool isBelow(Machine &M, int64_t Count, const RunValue *Limit) {
  return M.isRunning() &&
         (!Limit || M.decide(CmpInst::ICMP_ULT,
                             RunValue::of(Limit->width(), Count), *Limit));
}

static int64_t lengthOf(Machine &M, Address Text,
                        const RunValue *Limit = nullptr) {
  int64_t Length = 0;
  while (isBelow(M, Length, Limit) && !isZero(M, M.readByte(Text + Length)))
    ++Length;
  return Length;
}

static int64_t spanOf(Machine &M, Address Text, Address Set, bool Inside) {
  int64_t Members = lengthOf(M, Set), Length = 0;
  for (; M.isRunning(); ++Length) {
    RunValue Next = M.readByte(Text + Length), Belongs = RunValue::of(1, 0);
    for (int64_t I = 0; I < Members; ++I)
      Belongs =
          M.binary(Instruction::Or, Belongs,
                   M.compare(CmpInst::ICMP_EQ, Next, M.readByte(Set + I)));
    if (isZero(M, Next) || M.decide(Belongs) != Inside)
      break;
  }
  return Length;
}

static RunValue findByte(const LibraryCall &C) {
  Machine &M = C.M;
  const RunValue *Limit = C.size() == 3 ? &C[2] : nullptr;
  int64_t Size = C.Row.Name.starts_with("w") ? C[1].width() / 8 : 1;
  RunValue Wanted = M.resize(C[1], 8 * Size, false), Found = M.pointerTo({});
  if (!isBelow(M, 0, Limit))
    return Found;
  Address Place = C.place(0);
  for (int64_t I = 0; isBelow(M, I / Size, Limit); I += Size) {
    if (--M.Context->Steps < 0)
      M.stop();
    RunValue Next = M.read(M.locate(M.pointerTo(Place + I), Size, false),
                           Type::getIntNTy(C.Call.getContext(), 8 * Size));
    if (M.decide(CmpInst::ICMP_EQ, Next, Wanted)) {
      Found = M.pointerTo(Place + I);
      if (C.Row.Result.Run == run::FindByte)
        break;
    }
    if (!Limit && isZero(M, Next))
      return C.Row.Result.Kind == result::Inside ? M.pointerTo(Place + I)
                                                 : Found;
  }
  return Found;
}

static RunValue findText(const LibraryCall &C) {
  Machine &M = C.M;
  Address Part = C.place(1);
  int64_t Length = lengthOf(M, Part);
  for (Address Place = C.place(0); M.isRunning(); ++Place.Offset) {
    int64_t Same = 0;
    while (Same < Length && M.decide(CmpInst::ICMP_EQ, M.readByte(Place + Same),
                                     M.readByte(Part + Same)))
      ++Same;
    if (Same == Length)
      return M.pointerTo(Place);
    if (isZero(M, M.readByte(Place + Same)))
      break;
  }
  return M.pointerTo({});
}

/// It gives the difference of the first bytes that differ, as glibc does.
static RunValue compareTexts(const LibraryCall &C) {
  Machine &M = C.M;
  run::Kind How = C.Row.Result.Run;
  Address First = C.place(0), Second = C.place(1);
  for (int64_t I = 0; isBelow(M, I, C.size() == 3 ? &C[2] : nullptr); ++I) {
    RunValue A = M.readByte(First + I), B = M.readByte(Second + I);
    if (How == run::CompareCaseless) {
      A = changeCase(M, A, false);
      B = changeCase(M, B, false);
    }
    if (M.decide(CmpInst::ICMP_NE, A, B))
      return M.binary(Instruction::Sub, C.give(A, false), C.give(B, false));
    if (How != run::CompareBytes && isZero(M, A))
      break;
  }
  return C.give(0);
}

static RunValue copyText(const LibraryCall &C) {
  Machine &M = C.M;
  bool Appends = C.Row.Result.Run == run::AppendText, IsBounded = C.size() == 3;
  Address From = C.place(1), To = C.place(0);
  int64_t Length = lengthOf(M, From, IsBounded ? &C[2] : nullptr);
  int64_t Filled = IsBounded && !Appends ? M.pin(C[2]) : Length + 1;
  Address End =
      M.locate(M.pointerTo(Appends ? To + lengthOf(M, To) : To), Filled, true);
  M.copy(End, From, Length);
  M.write(End.Object, {Cell::Kind::Fill, End.Offset + Length, Filled - Length,
                       0, RunValue::of(8, 0)});
  return M.pointerTo(C.Row.Result.Kind == result::First ? To : End + Length);
}

static RunValue duplicate(const LibraryCall &C) {
  Machine &M = C.M;
  Address From = C.place(0);
  int64_t Length = lengthOf(M, From, C.size() == 2 ? &C[1] : nullptr);
  RunValue Copy =
      allocate(M, M.pointerTo({0, Length + 1}), Object::Start::Constant);
  if (Copy.IsKnown)
    M.copy({Copy.Object, 0}, From, Length);
  return Copy;
}

/// `strtok`, `strtok_r`, and `strsep`, whose tokens may be empty.
static RunValue nextToken(const LibraryCall &C) {
  Machine &M = C.M;
  int64_t Size = M.pointerWidth() / 8;
  bool Separates = C.Row.Result.Run == run::Separate;
  Address Saved = Separates || C.size() == 3
                      ? M.locate(C[Separates ? 0 : 2], Size, true)
                      : Address{hiddenObject(M, "token", 0, Size), 0};
  RunValue Rest =
      Separates || M.isNull(C[0]) ? M.read(Saved, C.Call.getType()) : C[0];
  if (Separates && M.isNull(Rest))
    return M.pointerTo({});
  Address Token = M.locate(Rest, 0, true), Set = C.place(1);
  if (!Separates)
    Token.Offset += spanOf(M, Token, Set, true);
  Address End = Token + spanOf(M, Token, Set, false);
  bool IsLast = isZero(M, M.readByte(End));
  if (!IsLast)
    M.write(End, RunValue::of(8, 0));
  M.write(Saved, M.pointerTo(!IsLast ? End + 1 : Separates ? Address() : End));
  return M.pointerTo(Separates || End.Offset != Token.Offset ? Token
                                                             : Address());
}

static RunValue parse(const LibraryCall &C) {
  Machine &M = C.M;
  Address Start = C.place(0);
  Cursor Text{M, Start};
  Text.skipSpace();
  std::optional<RunValue> Number =
      Text.readNumber(C.size() == 3 ? M.pin(C[2]) : 10);
  RunValue Result = Number ? C.give(*Number, true) : C.give(0);
  if (Number && !M.decide(M.compare(CmpInst::ICMP_EQ,
                                    M.resize(Result, 64, true), *Number),
                          true))
    M.stop();
  if (C.size() == 3 && !M.isNull(C[1]))
    M.write(M.locate(C[1], M.pointerWidth() / 8, true),
            M.pointerTo(Number ? Text.Place : Start));
  return Result;
}

/// A pattern from outside is one of Patterns, by an input of the run.
static RunValue match(const LibraryCall &C) {
  Machine &M = C.M;
  Address Pattern = C.place(0);
  if (!M.isRunning() ||
      M.Memory.find(Pattern.Object)->Is != Object::Kind::Input ||
      M.Memory.find(Pattern.Object)->Written.at(Pattern.Offset))
    return M.stop(), RunValue();
  ObjectId &Choice =
      M.Hidden[{PatternKey, (int64_t{Pattern.Object} << 32) + Pattern.Offset}];
  if (Choice == 0) {
    Choice = M.create(Object::Kind::Hidden, Object::Start::Input, 1);
    M.Memory.edit(Choice).Given.put(Cell::of(
        0, M.input(8, {0, static_cast<int64_t>(std::size(Patterns)) - 1})));
  }
  int64_t Length = M.pin(M.readByte({Choice, 0})), Count = M.pin(C[2]);
  // Any flag but REG_NOTBOL and REG_NOTEOL changes what is searched.
  if (M.pin(C[4]) & ~3 || Count < 0 || Count > 64)
    M.stop();
  Address Text = C.place(1);
  int64_t Available = lengthOf(M, Text);
  if (Length == 2 || Available < Length)
    return C.give(1);
  // glibc's offsets are `int`s.
  for (int64_t I = 0; I < 2 * Count && M.isRunning(); ++I)
    M.write(M.locate(C[3], 8 * Count, true) + 4 * I,
            RunValue::of(32, I >= 2 ? -1 : I * Length));
  return C.give(0);
}

RunValue runOnText(const LibraryCall &C) {
  Machine &M = C.M;
  switch (C.Row.Result.Run) {
  case run::Measure:
    return C.give(lengthOf(M, C.place(0), C.size() == 2 ? &C[1] : nullptr));
  case run::MeasureSpan:
  case run::FindAny: {
    Address Text = C.place(0);
    int64_t Length =
        spanOf(M, Text, C.place(1), C.Row.Result.Kind == result::Span);
    if (C.Row.Result.Run == run::MeasureSpan)
      return C.give(Length);
    return M.pointerTo(isZero(M, M.readByte(Text + Length)) ? Address()
                                                            : Text + Length);
  }
  case run::FindByte:
  case run::FindLastByte:
    return findByte(C);
  case run::FindText:
    return findText(C);
  case run::CompareBytes:
  case run::CompareTexts:
  case run::CompareCaseless:
    return compareTexts(C);
  case run::CopyText:
  case run::AppendText:
    return copyText(C);
  case run::Duplicate:
    return duplicate(C);
  case run::Tokenize:
  case run::Separate:
    return nextToken(C);
  case run::Parse:
    return parse(C);
  default:
    assert(C.Row.Result.Run == run::Match && "it is run elsewhere");
    return match(C);
  }
}

} // namespace ant
