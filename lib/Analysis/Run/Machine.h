//===- Machine.h - A checked interpreter for IR -----------------*- C++ -*-===//
///
/// \file
/// It runs the program's own functions, of any size, and stops at undefined
/// behaviour and at whatever it does not know. It never calls the host. Inputs
/// are made when they are first read, as in Khurshid, Pasareanu and Visser's
/// lazy initialization (TACAS 2003): a parameter, a byte behind a pointer, the
/// result of an opaque call, the length of a stream.
///
/// A machine is a value. To try the other side of a branch, it hands a copy of
/// itself to its Supervisor, and that copy runs the same instruction again. So
/// an instruction makes all its decisions before it changes anything.
///
/// For `while (n) n -= p[0];` a search decides `n != 0`, makes the input
/// `p[0]`, and comes back to the header with `n - p[0]`. A replay with n = 1
/// and p[0] = 0 has only numbers, and comes back with 1.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_RUN_MACHINE_H
#define ANT_LIB_ANALYSIS_RUN_MACHINE_H

#include "IR/VirtualCalls.h"
#include "Run/Heap.h"
#include "Run/PathCondition.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/IR/DataLayout.h"
#include "llvm/IR/Instructions.h"

#include <deque>
#include <functional>

namespace llvm {
class GEPOperator;
class GlobalVariable;
class IntrinsicInst;
class Loop;
class Operator;
} // namespace llvm

namespace ant {

class Machine;
class PreparedModule;

/// How a run that is to be a history differs from others. Its globals start as
/// they are initialised.
struct HistoryRules {
  /// Whether what a load reads is for the program to have set, and no input.
  std::function<bool(const Machine &, const llvm::LoadInst &)> Withholds;
  /// Is shown each entry of the watched loop's function, and says whether that
  /// is all that was sought.
  std::function<bool(const Machine &)> Arrives;
};

/// What the machines of one search share.
struct RunContext {
  RunContext(PreparedModule &Code, const llvm::DataLayout &Layout, Solver S,
             int64_t Steps)
      : Code(Code), Layout(Layout), S(std::move(S)), Steps(Steps) {}

  using Slots = llvm::DenseMap<const llvm::Value *, unsigned>;
  /// Prepares \p F, and numbers its registers.
  const Slots &slotsOf(llvm::Function &F);
  bool isExhausted() const { return Steps <= 0 || S.isExhausted(); }

  PreparedModule &Code;
  const llvm::DataLayout &Layout;
  Solver S;
  /// The instructions that may still be run.
  int64_t Steps;
  /// The loop whose rounds are reported, if any.
  const llvm::Loop *Watched = nullptr;
  const HistoryRules *History = nullptr;
  /// Functions that print, and that runs pass without entering them.
  llvm::SmallSetVector<const llvm::Function *, 2> Passed;
  std::map<const llvm::Metadata *, llvm::SmallVector<ClassTable>> Classes;
  /// Whether a float is an input, whose bits a replay is given, or unknown.
  bool ChoosesFloats = false;
  TermContext Terms;
  InputIndex Index{Steps};
  std::deque<Detail> Details;
  std::map<const llvm::Function *, Slots> Registers;
};

/// Gives a machine its inputs, and hears what it does.
class Supervisor {
public:
  enum class Mode : uint8_t {
    /// Inputs are variables, and some value of theirs must do.
    Search,
    /// Inputs are numbers.
    Replay,
    /// Inputs are variables, and each value of theirs must do.
    Closure,
  };
  explicit Supervisor(Mode Is) : Is(Is) {}
  virtual ~Supervisor() = default;

  /// For a replay: the input at \p Position.
  virtual Integer given(unsigned /*Position*/, const Interval &Range) {
    return Range.nearestToZero();
  }
  /// \p Other could go on if \p Condition held.
  virtual void defer(const Machine & /*Other*/, Term /*Condition*/,
                     const llvm::BasicBlock * /*Towards*/) {}
  /// A branch prefers the block with the least. Nothing if it is of no use.
  virtual std::optional<unsigned> distance(const Machine &,
                                           const llvm::BasicBlock &) {
    return 0;
  }
  virtual bool mayEnter(const Machine &, const llvm::Function &) {
    return true;
  }
  /// Whether what \p Place holds is to count as unknown. Data is what the
  /// loop's cursor leads to.
  virtual bool distrusts(const Object & /*Place*/, bool /*IsData*/) {
    return false;
  }
  virtual bool distrustsResults() { return false; }

  /// The next input is a number for this parameter, load or call.
  virtual void onInput(const llvm::Value &) {}
  virtual void onEntry(const Machine &) {}
  virtual void onAccess(Address, int64_t /*Size*/, bool /*Writes*/) {}
  virtual void onBranch(const Machine &, const llvm::BasicBlock & /*To*/) {}
  virtual void onDecision(Term) {}
  /// It is about to settle on one value of a term, such as an address.
  virtual void onPin(Machine &) {}
  /// A branch that was wanted needs this, which the path rules out.
  virtual void onConflict(Term) {}
  /// A closure goes on in the integers where this may not hold.
  virtual void onOverflow(Term) {}
  /// After any call but an intrinsic. \p Target is the callee's object.
  virtual void onResult(const Machine &, const llvm::CallBase &,
                        ObjectId /*Target*/, const RunValue &) {}

  const Mode Is;
};

class Machine {
public:
  enum class Event : uint8_t {
    /// It is at the header of the watched loop, and can go on.
    Round,
    /// It has left that loop, and can go on.
    Left,
    /// The first function has returned.
    Returned,
    /// It has met undefined behaviour.
    Undefined,
    /// It has left the program, met something unknown, or spent its budget.
    Stopped,
  };

  struct Frame : llvm::RefCountedBase<Frame> {
    llvm::Function *F = nullptr;
    const RunContext::Slots *Slots = nullptr;
    std::vector<RunValue> Registers;
    llvm::SmallVector<ObjectId, 4> Locals;
    /// The call that it waits for, unless it is on top.
    const llvm::CallBase *Call = nullptr;
    ObjectId Self = 0, VariadicArguments = 0;
    /// Counts the entries of the watched loop's function.
    unsigned Activation = 0;
  };

  /// What the present round has met.
  struct RoundNotes {
    /// Code has run that the program does not hold, or that talks to the world.
    bool CallsOpaque = false;
    /// The library has printed something, or handed out memory.
    bool UsesLibrary = false;
    bool Waits = false;
    /// The end of the input has led to a call that may be there to give up.
    bool ReportsEnd = false;
    /// A branch has depended on what an opaque call gave.
    bool TestsChosen = false;
    /// Or on the success of the library.
    bool TestsSuccess = false;
    /// An opaque call has been given a value that comes from the loop's state.
    bool AsksAboutState = false;
    /// One has been given a count to update that is too small for an item.
    bool OffersLittle = false;
    /// That count has shrunk by what such calls have said themselves.
    bool UsesUpRoom = false;
    /// A field has been read from a record that the loop's state points to.
    bool ReadsRecord = false;
    /// A branch has found a link in memory to be null.
    bool MissesLink = false;
    /// A store has put back what was there, after arithmetic on it.
    bool StallsInMemory = false;
    /// The call that has found its stream at the end, if any.
    const llvm::CallBase *AtEnd = nullptr;
  };

  /// Stands at the entry of \p Root, whose parameters are inputs.
  Machine(RunContext &Context, Supervisor &Above, llvm::Function &Root);
  void setSupervisor(Supervisor &Other) { Above = &Other; }
  /// Lets it outlive its supervisor, to be looked at.
  void detach();
  Event run();

  // Its state.
  size_t depth() const { return Frames.size(); }
  const Frame &frame(size_t Index) const { return *Frames[Index]; }
  const Frame &top() const { return *Frames.back(); }
  const llvm::Instruction &next() const { return *Next; }
  /// The depth at which it is inside the watched loop, or 0.
  size_t loopDepth() const { return LoopDepth; }
  /// The rounds that it has completed there.
  unsigned round() const { return Round; }
  const RunValue &result() const { return Result; }
  RunValue get(const llvm::Value *V);
  void set(const llvm::Value *V, RunValue New);
  /// What a copy of it costs, in steps.
  int64_t weight() const {
    return static_cast<int64_t>(
        8 + Choices.size() + Hidden.size() +
        (Memory.lastId() + Path.inputs().size() + Path.size()) / 16);
  }
  bool isRunning() const { return !Ended; }
  /// Whether each value of its variables must do, so that it can settle none.
  bool isClosure() const { return Above->Is == Supervisor::Mode::Closure; }
  void stop(Event Why = Event::Stopped);
  /// The outermost function that it is in or at, and that could be Passed.
  const llvm::Function *passableCallee() const;

  // Arithmetic. An operand that is unknown gives an unknown result.
  /// \p Flags is the operation whose promises must be kept, or null.
  RunValue binary(unsigned Opcode, RunValue A, RunValue B,
                  const llvm::Operator *Flags = nullptr);
  RunValue compare(llvm::CmpInst::Predicate Predicate, const RunValue &A,
                   const RunValue &B);
  RunValue resize(const RunValue &V, unsigned Width, bool Signed);
  RunValue select(const RunValue &Test, const RunValue &Then,
                  const RunValue &Else);
  Term view(const RunValue &V, bool Signed);
  Term formula(const RunValue &V);
  RunValue fromTerm(Term T, unsigned Width) {
    return fromNumber({T, T.range()}, Width);
  }
  RunValue fromNumber(MachineValue N, unsigned Width);
  /// A float is its bits.
  unsigned widthOf(llvm::Type *Ty) const;
  unsigned pointerWidth() const;

  // Inputs and decisions.
  RunValue input(unsigned Width, const Interval &Range);

  /// What a call of the library gives if all goes well, as a run has it do.
  RunValue onSuccess(const RunValue &Given) {
    return Above->distrustsResults() ? RunValue::unknown(Given.width())
                                     : Given.marked(mark::Succeeded);
  }
  /// What a call of the library gives, where the outside world settles that.
  RunValue chooseResult(const llvm::CallBase &Call, const Interval &Range);
  /// The outcome of a test of one bit. False once it has stopped.
  bool decide(const RunValue &Test, std::optional<bool> Wanted = std::nullopt);
  bool decide(llvm::CmpInst::Predicate Predicate, const RunValue &A,
              const RunValue &B) {
    return decide(compare(Predicate, A, B));
  }
  /// Unless \p Test holds, the behaviour is undefined.
  void require(const RunValue &Test);
  /// Settles on one value, read as signed.
  int64_t pin(const RunValue &V);

  // Memory.
  ObjectId create(Object::Kind Is, Object::Start First, int64_t Size,
                  const llvm::Value *Source = nullptr);
  RunValue pointerTo(Address Place);
  /// Replaces an object that has turned out to lie in another.
  RunValue resolve(RunValue Pointer);
  bool isNull(const RunValue &Pointer);
  /// Checks an access of \p Size bytes, and settles where it goes.
  Address locate(const RunValue &Pointer, int64_t Size, bool Writes);
  RunValue read(Address Place, llvm::Type *Ty,
                const llvm::LoadInst *By = nullptr);
  RunValue readByte(Address Place);
  void write(Address Place, const RunValue &New);
  void write(ObjectId Id, const Cell &New);
  void copy(Address To, Address From, int64_t Size);
  /// Makes unknown what a call may write through \p Argument.
  void forget(const llvm::Value &Argument, const RunValue &Pointer);
  /// The values in a range of \p State, which is an object of this run as it
  /// once was. Inputs that were never read are left out.
  llvm::SmallVector<Cell, 2> peek(const Object &State, Address Place,
                                  int64_t Size) const;
  /// The same as one number or pointer.
  RunValue peekValue(const Object &State, Address Place, int64_t Size);
  RunValue valueOf(const Cell &Part);

  RunContext *Context;
  Heap Memory;
  PathCondition Path;
  RoundNotes Notes;
  /// The inputs that the loop has tested, and that the program may not allow.
  llvm::SmallVector<unsigned, 2> Doubted;
  /// The library's objects, by a name and a number that tells them apart.
  std::map<std::pair<llvm::StringRef, int64_t>, ObjectId> Hidden;

private:
  /// What an opaque call gives, and the bytes that it writes.
  struct Choice {
    RunValue Result;
    llvm::SmallVector<ObjectId, 2> Sources;
  };
  using CallKey = std::pair<const llvm::Value *, std::vector<int64_t>>;

  Frame &editTop();
  void step(const llvm::Instruction &I);
  void jump(const llvm::BasicBlock *To);
  void noteOverwrite(Address Place);
  std::vector<bool> findLive(llvm::ArrayRef<RunValue> Incoming);
  void recycle(llvm::MutableArrayRef<RunValue> Incoming);
  void branch(const llvm::Instruction &I);
  void branchOn(const llvm::Instruction &I, const RunValue &Selector);
  bool decide(Term Condition, std::optional<bool> Wanted,
              const llvm::BasicBlock *Other, bool Defers);
  void require(Term Condition);
  void requireNoOverflow(Term Condition);

  RunValue constant(const llvm::Constant *C);
  RunValue compute(const llvm::Operator &Operation);
  RunValue computeCast(const llvm::Operator &Operation);
  RunValue computeFloat(const llvm::Operator &Operation);
  RunValue callOnFloats(const llvm::CallBase &Call);
  RunValue onBits(unsigned Opcode, const llvm::APInt &A, const llvm::APInt &B,
                  const llvm::Operator *Flags);
  RunValue onTerms(unsigned Opcode, const RunValue &A, const RunValue &B,
                   const llvm::Operator *Flags);
  RunValue onPartlyKnown(unsigned Opcode, const RunValue &A, const RunValue &B);
  RunValue partlyKnown(RunValue Known, const llvm::APInt &Others);
  RunValue onPointers(unsigned Opcode, RunValue A, RunValue B);
  MachineValue number(const RunValue &V);
  RunValue structure(std::vector<RunValue> Parts);

  RunValue inputLike(const llvm::Value &V, const Interval &Usual = {});
  RunValue resultLike(const llvm::CallBase &Call);
  RunValue inputPointer(bool MayBeNull);
  ObjectId objectOf(const llvm::Value &Global);
  RunValue computeAddress(const llvm::GEPOperator &Step);
  RunValue comparePointers(llvm::CmpInst::Predicate Predicate, RunValue A,
                           RunValue B);
  bool relate(RunValue &Low, RunValue &High);
  void requireInside(const RunValue &Pointer, int64_t Size);
  RunValue foreignPointer(Address Place);
  void forgetAliasesOf(ObjectId Id);
  void chooseClass(Address Place, const llvm::Metadata &Class);
  RunValue load(const llvm::LoadInst &Load);
  RunValue lookUp(const RunValue &Pointer, const llvm::LoadInst &Load);
  void store(const llvm::StoreInst &Store);
  void writeTyped(Address Place, const RunValue &New, llvm::Type *Ty);
  RunValue readFirst(Address Place, int64_t Size, llvm::Type *Ty,
                     const llvm::LoadInst *By);
  RunValue makeInput(int64_t Size, llvm::Type *Ty, const llvm::LoadInst *By);
  RunValue join(llvm::ArrayRef<RunValue> Parts);

  void call(const llvm::CallBase &Call);
  void enter(llvm::Function &F, ObjectId Self, std::vector<RunValue> Arguments);
  void leave(RunValue Returned);
  void finish(const llvm::CallBase &Call, ObjectId Target, RunValue Returned);
  ObjectId packVariadic(const llvm::CallBase &Call,
                        llvm::ArrayRef<RunValue> Arguments);
  RunValue callIntrinsic(const llvm::IntrinsicInst &Call);
  void startVariadic(const RunValue &List);
  RunValue callOpaque(const llvm::CallBase &Call, const llvm::Function *Callee,
                      llvm::ArrayRef<RunValue> Arguments);
  Choice &choiceFor(const llvm::CallBase &Call,
                    llvm::ArrayRef<RunValue> Arguments, Choice &Fresh);
  int64_t extentOf(const llvm::Value &Argument, Address Place) const;
  void expose(const RunValue &Pointer, unsigned Depth = 0);
  void fillFromOutside(const llvm::Value &Argument, const RunValue &Pointer,
                       ObjectId Source);
  bool offersLittle(const RunValue &Pointer);
  bool isPassable(const llvm::CallBase &Call) const;
  void pass(const llvm::CallBase &Call, llvm::ArrayRef<RunValue> Arguments);
  void forgetReachable(llvm::ArrayRef<ObjectId> Ids);
  void doubtInputsOf(const llvm::CallBase &Call,
                     llvm::ArrayRef<RunValue> Arguments);

  Supervisor *Above;
  std::vector<llvm::IntrusiveRefCntPtr<Frame>> Frames;
  const llvm::Instruction *Next = nullptr;
  std::optional<Event> Ended, Reported;
  RunValue Result;
  size_t LoopDepth = 0;
  unsigned Round = 0, Activations = 0, InputCount = 0, FloatCount = 0;
  /// The last object from before the loop and from before this round, and the
  /// places where the round has overwritten a pointer to one of the latter.
  ObjectId LastOutside = 0, LastOld = 0;
  std::map<Address, ObjectId> Overwritten;
  llvm::DenseMap<const llvm::Value *, ObjectId> Globals;
  /// See Object::Kind::Foreign.
  llvm::SmallVector<ObjectId, 0> Foreign;
  /// Any global may have been written, by a call that was passed or through a
  /// foreign pointer.
  bool HasLostGlobals = false;
  /// Pointers that were taken to differ, and may yet be put into one object.
  std::vector<std::pair<RunValue, RunValue>> Different;
  /// The n-th execution of a call does the same in each round, and a function
  /// that writes nothing does the same for the same arguments.
  std::map<CallKey, Choice> Choices;
  llvm::SmallDenseMap<const llvm::Value *, int64_t, 4> Executions;
};

} // namespace ant

#endif // ANT_LIB_ANALYSIS_RUN_MACHINE_H
