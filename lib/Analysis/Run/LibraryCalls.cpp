//===- LibraryCalls.cpp - How a run calls the library ---------------------===//

#include "Run/LibraryCalls.h"

#include "Calls/Library.h"
#include "Calls/LibraryTable.h"
#include "IR/PreparedModule.h"
#include "Run/Streams.h"
#include "Run/Texts.h"

#include "llvm/Analysis/MemoryBuiltins.h"
#include "llvm/Analysis/TargetLibraryInfo.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace ant {

void copyBytes(Machine &M, const RunValue &To, const RunValue &From,
               const RunValue &Size) {
  int64_t Count = M.pin(M.resize(Size, 64, false));
  if (Count == 0)
    return;
  Address Source = M.locate(From, Count, false);
  M.copy(M.locate(To, Count, true), Source, Count);
}

void setBytes(Machine &M, const RunValue &To, const RunValue &Byte,
              const RunValue &Size) {
  int64_t Count = M.pin(M.resize(Size, 64, false));
  if (Count == 0)
    return;
  Address Place = M.locate(To, Count, true);
  M.write(Place.Object,
          {Cell::Kind::Fill, Place.Offset, Count, 0, M.resize(Byte, 8, false)});
}

RunValue magnitudeOf(Machine &M, const RunValue &Number, bool MayNotOverflow) {
  RunValue Zero = RunValue::of(Number.width(), 0);
  if (MayNotOverflow && Number.IsKnown)
    M.require(
        M.compare(CmpInst::ICMP_NE, Number,
                  RunValue::of(APInt::getSignedMinValue(Number.width()))));
  return M.select(M.compare(CmpInst::ICMP_SLT, Number, Zero),
                  M.binary(Instruction::Sub, Zero, Number), Number);
}

RunValue swapBytes(Machine &M, const RunValue &Word) {
  unsigned Width = Word.width();
  RunValue Swapped = RunValue::of(Width, 0);
  for (unsigned Shift = 0; Shift < Width; Shift += 8) {
    RunValue Byte =
        M.resize(M.binary(Instruction::LShr, Word, RunValue::of(Width, Shift)),
                 8, false);
    Swapped =
        M.binary(Instruction::Add,
                 M.binary(Instruction::Shl, Swapped, RunValue::of(Width, 8)),
                 M.resize(Byte, Width, false));
  }
  return Swapped;
}

ObjectId hiddenObject(Machine &M, StringRef Name, int64_t Number,
                      int64_t Size) {
  ObjectId &Known = M.Hidden[{Name, Number}];
  if (Known == 0)
    Known = M.create(Object::Kind::Hidden, Object::Start::Constant, Size);
  return Known;
}

/// It always succeeds, so it must be small enough to.
RunValue allocate(Machine &M, const RunValue &Size, Object::Start First) {
  if (!M.decide(M.compare(CmpInst::ICMP_ULE, Size,
                          RunValue::of(Size.width(), 1 << 24)),
                true))
    M.stop();
  ObjectId Made = M.create(Object::Kind::Allocated, First, 0);
  M.Memory.edit(Made).Size = M.resize(Size, M.pointerWidth(), false);
  return M.onSuccess(M.pointerTo({Made, 0}));
}

/// The object of a pointer that may be freed, or 0 for null.
static ObjectId blockOf(Machine &M, const RunValue &Pointer) {
  if (M.isNull(Pointer))
    return 0;
  Address Place = M.locate(Pointer, 0, true);
  if (M.isRunning() &&
      (Place.Offset != 0 ||
       !is_contained({Object::Kind::Allocated, Object::Kind::Input},
                     M.Memory.find(Place.Object)->Is)))
    M.stop(Machine::Event::Undefined);
  return M.isRunning() ? Place.Object : 0;
}

/// Copies may still be windows onto what it held, so only its size goes.
static void release(Machine &M, ObjectId Block) {
  if (Block == 0)
    return;
  Object &Freed = M.Memory.edit(Block);
  Freed.Size = M.pointerTo({});
  Freed.IsReadOnly = true;
}

static RunValue reallocate(const LibraryCall &C) {
  Machine &M = C.M;
  ObjectId Old = blockOf(M, C[0]);
  if (M.decide(CmpInst::ICMP_EQ, C[1], RunValue::of(C[1].width(), 0)))
    M.stop();
  int64_t Kept =
      Old == 0 ? 0 : std::min(M.pin(C[1]), M.pin(M.Memory.find(Old)->Size));
  RunValue New = allocate(M, C[1], Object::Start::Uninitialized);
  if (!New.IsKnown)
    M.stop();
  M.copy({New.Object, 0}, {Old, 0}, Kept);
  release(M, Old);
  return New;
}

/// A pointer to a pointer to the entry for the character 0.
static RunValue characterTable(Machine &M, Object::Start Which) {
  int64_t Entry = Which == Object::Start::Classes ? 2 : 4;
  ObjectId &Holder = M.Hidden[{"table", static_cast<int64_t>(Which)}];
  if (Holder == 0) {
    ObjectId Table = M.create(Object::Kind::Hidden, Which, 384 * Entry);
    Holder = M.create(Object::Kind::Hidden, Object::Start::Unknown,
                      M.pointerWidth() / 8);
    M.Memory.edit(Holder).Written.put(
        Cell::of(0, M.pointerTo({Table, 128 * Entry})));
    M.Memory.edit(Table).IsReadOnly = M.Memory.edit(Holder).IsReadOnly = true;
  }
  return M.pointerTo({Holder, 0});
}

/// The bit is the one that glibc gives.
static RunValue classify(const LibraryCall &C) {
  if (!C[0].isNumber())
    return {};
  Term Character = C.M.view(C[0], true);
  C.M.require(C.M.fromTerm(within(Character, {-128, 255}), 1));
  return C.M.select(C.M.fromTerm(isInClass(Character, C.Row.Result.Operand), 1),
                    C.give(1 << (C.Row.Result.Operand + 8) % 16), C.give(0));
}

/// For a row that names no way to run it.
static RunValue approximate(const LibraryCall &C) {
  Machine &M = C.M;
  if (C.Row.has(effect::MayEnd | effect::CallsBack | effect::Lends |
                effect::WritesAll))
    M.stop();
  for (unsigned I = 0; I < C.size(); ++I)
    if (C.Row.useOf(C.Call, I).Writes)
      M.forget(*C.Call.getArgOperand(I), C[I]);
  if (C.Row.has(effect::Errno))
    M.write({hiddenObject(M, "errno", 0, 4), 0}, RunValue::unknown(32));
  M.Notes.Waits |= C.Row.waits();
  noteOutput(C);
  const ResultRule &Rule = C.Row.Result;
  if (Rule.Kind == result::First)
    return C[0];
  if (!Rule.IsFree || Rule.Kind != result::Unrelated || C.Call.use_empty() ||
      !C.Call.getType()->isIntegerTy())
    return {};
  std::optional<Interval> Range =
      Rule.witnessRange(M.widthOf(C.Call.getType()));
  return Range ? M.chooseResult(C.Call, *Range) : RunValue();
}

static bool hasEmptyPath(const LibraryCall &C) {
  if (C[0].Object == 0)
    return false;
  RunValue First = C.M.readByte(C.place(0));
  return First.IsKnown && !(First.Marks & mark::Chosen) &&
         C.M.decide(CmpInst::ICMP_EQ, First, RunValue::of(8, 0));
}

/// No file has an empty name, whatever the outside world does.
static RunValue runOnPath(const LibraryCall &C) {
  constexpr int64_t NoSuchFile = 2;
  if (!hasEmptyPath(C)) {
    C.M.Notes.CallsOpaque = true;
    return approximate(C);
  }
  C.M.write({hiddenObject(C.M, "errno", 0, 4), 0},
            RunValue::of(32, NoSuchFile));
  return C.M.onSuccess(C.give(C.Call.getType()->isPointerTy() ? 0 : -1));
}

static RunValue runRow(const LibraryCall &C) {
  Machine &M = C.M;
  switch (C.Row.Result.Run) {
  case run::Approximately:
    return approximate(C);
  case run::OnPath:
    return runOnPath(C);
  case run::Socket:
    // Only a stream has an end.
    return (M.pin(C[1]) & 15) == 1 ? approximate(C) : RunValue();
  case run::Magnitude:
    return magnitudeOf(M, C[0], /*MayNotOverflow=*/true);
  case run::NetworkOrder:
    return swapBytes(M, C[0]);
  case run::Classify:
    return classify(C);
  case run::ToUpper:
  case run::ToLower:
    return changeCase(M, C[0], C.Row.Result.Run == run::ToUpper);
  case run::ClassTable:
    return characterTable(M, Object::Start::Classes);
  case run::UpperTable:
    return characterTable(M, Object::Start::UpperCase);
  case run::LowerTable:
    return characterTable(M, Object::Start::LowerCase);
  case run::ErrorNumber:
    return M.pointerTo({hiddenObject(M, "errno", 0, 4), 0});
  case run::CopyBytes:
    copyBytes(M, C[0], C[1], C[2]);
    return C[0];
  case run::SetBytes:
    setBytes(M, C[0], C.size() == 3 ? C[1] : RunValue::of(8, 0),
             C.Arguments.back());
    return C[0];
  case run::Allocate:
    return allocate(M, C[0], Object::Start::Uninitialized);
  case run::AllocateZeros:
    return allocate(M,
                    M.binary(Instruction::Mul, M.resize(C[0], 128, false),
                             M.resize(C[1], 128, false)),
                    Object::Start::Constant);
  case run::Reallocate:
    return reallocate(C);
  case run::Release:
    release(M, blockOf(M, C[0]));
    return {};
  default:
    return C.Row.Result.Run >= run::FirstOnStreams ? runOnStream(C)
                                                   : runOnText(C);
  }
}

/// C++'s `new` and `delete`, and output to a stream of its library. Any other
/// function of the system may do things that a witness cannot say.
static RunValue runUnlisted(Machine &M, const CallBase &Call,
                            const Function &Callee,
                            ArrayRef<RunValue> Arguments) {
  const TargetLibraryInfo &Library = M.Context->Code.get<TargetLibraryAnalysis>(
      const_cast<Function &>(*Call.getFunction()));
  M.Notes.CallsOpaque |= !Call.onlyReadsMemory();
  LibFunc Known = NotLibFunc;
  Library.getLibFunc(Callee, Known);
  if (is_contained({LibFunc_Znwm, LibFunc_Znam, LibFunc_Znwj, LibFunc_Znaj},
                   Known))
    return allocate(M, Arguments[0], Object::Start::Uninitialized);
  if (Known != NotLibFunc && isLibFreeFunction(&Callee, Known))
    release(M, blockOf(M, Arguments[0]));
  else if (!Call.onlyReadsMemory() || M.Context->Code.callees().mayLeave(Call))
    M.stop();
  return {};
}

/// A pointer may lead to the library too, as a hook for `malloc` does.
static const LibraryRow *rowOf(const CallBase &Call, const Function &Callee) {
  if (Call.getCalledFunction())
    return libraryRowOf(Call);
  const LibraryRow *Row =
      isSystemFunction(Callee) ? findLibraryRow(Callee.getName()) : nullptr;
  return Row && Row->Result.Run > run::Socket &&
                 Row->fits(*Call.getFunctionType(), Call.getDataLayout())
             ? Row
             : nullptr;
}

/// Its result is unused, or unknown to the run.
static bool onlyPrints(const CallBase &Call, const LibraryRow &Row) {
  return Row.Effects == (effect::Errno | effect::State) &&
         (Row.Result.Run == run::Write
              ? Call.use_empty()
              : Row.Result.Run == run::Approximately && !Row.Result.IsFree);
}

std::optional<RunValue> callLibrary(Machine &M, const CallBase &Call,
                                    const Function &Callee,
                                    ArrayRef<RunValue> Arguments) {
  if (const LibraryRow *Row = rowOf(Call, Callee)) {
    if (onlyPrints(Call, *Row) ||
        is_contained({run::Allocate, run::AllocateZeros, run::Reallocate,
                      run::Release, run::Duplicate},
                     Row->Result.Run))
      M.Notes.UsesLibrary = true;
    else if (Row->Result.Run != run::OnPath)
      M.Notes.CallsOpaque |= Row->has(effect::State);
    RunValue Result = runRow({M, Call, *Row, Arguments});
    return Result.marked(
        M.Notes.AtEnd == &Call || Row->Result.Run == run::TestEnd ? mark::AtEnd
                                                                  : 0);
  }
  const TargetLibraryInfo &Library = M.Context->Code.get<TargetLibraryAnalysis>(
      const_cast<Function &>(*Call.getFunction()));
  if (Call.getCalledFunction()
          ? hasFreeResult(Call, Library) &&
                !M.Context->Code.callees().mayLeave(Call)
          : !isSystemFunction(Callee) && !findLibraryRow(Callee.getName()))
    return std::nullopt;
  return runUnlisted(M, Call, Callee, Arguments);
}

} // namespace ant
