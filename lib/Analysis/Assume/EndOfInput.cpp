//===- EndOfInput.cpp - A loop once its input has ended -------------------===//

#include "Assume/EndOfInput.h"

#include "Calls/LibraryTable.h"
#include "IR/PreparedModule.h"
#include "ant/Analysis/Attributes.h"

#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;

namespace ant {

static std::vector<const CallBase *> callsIn(const Loop &L) {
  std::vector<const CallBase *> Calls;
  for (const BasicBlock *Block : L.blocks())
    for (const Instruction &I : *Block)
      if (isa<CallBase>(I) && !isa<IntrinsicInst>(I))
        Calls.push_back(cast<CallBase>(&I));
  return Calls;
}

/// Two loads through the same fields count as one value.
static bool areAlike(const Value *A, const Value *B) {
  if (!A || !B || A == B || !isa<LoadInst, GetElementPtrInst>(A) ||
      !isa<Instruction>(B))
    return A && A == B;
  const auto *First = cast<Instruction>(A), *Second = cast<Instruction>(B);
  return First->isSameOperationAs(Second) &&
         std::equal(First->value_op_begin(), First->value_op_end(),
                    Second->value_op_begin(), areAlike);
}

/// Whether \p Call, a `scanf`, takes input whatever that holds.
static bool matchesAnything(const CallBase &Call, const LibraryRow &Row) {
  StringRef Format;
  std::optional<unsigned> Index = Row.formatIndex();
  if (!Index || !getConstantStringInfo(Call.getArgOperand(*Index), Format))
    return false;
  Format = Format.ltrim();
  if (!Format.consume_front("%"))
    return false;
  Format = Format.ltrim("0123456789");
  return Format.starts_with("s") || Format.starts_with("c");
}

/// When \p Call takes something from its stream, unless that is at its end.
static Term makesProgress(FunctionModel &Model, const CallBase &Call,
                          const LibraryRow &Row) {
  auto Given = [&](unsigned Index, bool Signed) {
    return Model.view(Call.getArgOperand(Index), Signed);
  };
  if (Row.Result.Run == run::GetText)
    return ge(Given(1, true), 2);
  if (Row.Result.Run == run::ReadItems)
    return ge(Given(1, false), 1) && ge(Given(2, false), 1);
  if (Row.Result.Kind == result::Received) {
    // MSG_PEEK leaves it there.
    const auto *Flags = dyn_cast<ConstantInt>(Call.getArgOperand(3));
    return Model.Terms.truth(Flags && (Flags->getZExtValue() & 2) == 0);
  }
  return Model.Terms.truth(!Row.formatIndex() || matchesAnything(Call, Row));
}

/// Whether the stream of \p Read may be another one each time.
static bool isRenewed(CalledCode &Called, const CallBase &Read) {
  const Value *Stream = streamOf(Read);
  const auto *Load = dyn_cast_or_null<LoadInst>(Stream);
  if (!Stream || isa<Constant>(Stream) ||
      (Load && Load->getPointerOperand()->getName() == "stdin"))
    return false;
  return Called.isOpenedAnew(Stream) ||
         (Called.effects().OpensInput &&
          !(Called.L.contains(&Read) && Called.L.isLoopInvariant(Stream)));
}

/// When an iteration is sure to read from the stream of \p Test.
static Term readsEachTime(CalledCode &Called, FunctionModel &Model,
                          const CallBase &Test) {
  const Loop &L = Called.L;
  std::vector<Term> Cases;
  if (L.contains(&Test) && !Called.effects().ClearsEnd)
    for (const CallBase *Read : callsIn(L))
      if (readsInput(*Read) && areAlike(streamOf(*Read), streamOf(Test)) &&
          Model.Dominators.dominates(Read->getParent(), L.getLoopLatch()) &&
          all_of(Read->args(), [&](const Value *V) {
            return V->getType()->isPointerTy() || L.isLoopInvariant(V);
          }))
        Cases.push_back(makesProgress(Model, *Read, *libraryRowOf(*Read)));
  return Model.Terms.any(Cases);
}

static bool isSameSource(const CallBase &A, const CallBase &B) {
  return A.getType() == B.getType() &&
         areAlike(A.getCalledOperand(), B.getCalledOperand());
}

Term EndOfInput::resultOf(CalledCode &Called, FunctionModel &Model,
                          const CallBase &Call, Term Usual) const {
  TermContext &Terms = Model.Terms;

  if (Source)
    return isSameSource(Call, *Source) ? Terms.constant(Result) : Usual;
  const LibraryRow *Row = libraryRowOf(Call);
  if (!Row || !(readsInput(Call) || Row->Result.Run == run::TestEnd) ||
      isRenewed(Called, Call))
    return Usual;
  if (Row->Result.Run == run::TestEnd)
    return ite(readsEachTime(Called, Model, Call) && eq(Usual, 0),
               Terms.constant(1), Usual);
  if (Row->Result.Run == run::ReadItems)
    return Terms.constant(0);
  bool GivesZero = Call.getType()->isPointerTy() || !Row->has(effect::Blocks);
  // A `scanf` that fails to match stays where it is, and gives 0.
  Term Otherwise =
      Row->formatIndex() ? ite(le(Usual, 0), Usual, Terms.constant(0)) : Usual;
  return ite(makesProgress(Model, Call, *Row),
             Terms.constant(GivesZero ? 0 : -1), Otherwise);
}

static bool isOutOfView(PreparedModule &Code, const CallBase &Call) {
  const Function *Callee = Call.getCalledFunction();
  return !libraryRowOf(Call) && !Call.onlyReadsMemory() &&
         !Call.isInlineAsm() && !Call.doesNotReturn() &&
         (Callee ? !hasUsableBody(*Callee) : targetsOf(Code, Call).empty());
}

/// Whether \p Other is handed what \p Read reads from.
static bool sharesStream(const CallBase &Read, const CallBase &Other) {
  const Value *Stream = libraryRowOf(Read) ? streamOf(Read)
                        : Read.arg_empty() ? nullptr
                                           : Read.getArgOperand(0);
  return !isSameSource(Read, Other) && !isa_and_nonnull<ConstantData>(Stream) &&
         any_of(Other.args(),
                [&](const Value *Given) { return areAlike(Given, Stream); });
}

bool EndOfInput::isShared(CalledCode &Called) const {
  std::vector<const CallBase *> Calls = callsIn(Called.L);
  return any_of(Calls, [&](const CallBase *Read) {
    return (Source ? Read == Source : readsInput(*Read)) &&
           any_of(Calls, [&](const CallBase *Other) {
             return isOutOfView(Called.Code, *Other) &&
                    sharesStream(*Read, *Other);
           });
  });
}

static bool isLocalBuffer(const Value *Given) {
  return Given->getType()->isPointerTy() &&
         isa<AllocaInst>(getUnderlyingObject(Given));
}

std::string EndOfInput::phrase() const {
  if (!Source)
    return "it leaves at the end of its input";
  return std::string("it leaves once the call that it reads with returns ") +
         (Source->getType()->isPointerTy() ? "null"
          : MayFail                        ? "0 or -1"
                                           : std::to_string(Result));
}

/// Whether more is done with \p V than to compare it, as one does with a
/// status.
static bool isData(const Value &V) {
  if (V.getType()->isIntegerTy(1))
    return false;
  SmallSetVector<const Value *, 8> Copies;
  Copies.insert(&V);
  for (size_t I = 0; I < Copies.size(); ++I)
    for (const User *U : Copies[I]->users())
      if (isa<CastInst, PHINode>(U))
        Copies.insert(U);
      else if (!isa<ICmpInst, SwitchInst, ReturnInst>(U))
        return true;
  return false;
}

static bool fillsBuffer(const CallBase &Call) {
  const Function *Callee = Call.getCalledFunction();
  return any_of(Call.args(), [&](const Use &Given) {
    unsigned Index = Given.getOperandNo();
    return Given->getType()->isPointerTy() && !isa<ConstantData>(Given) &&
           (Index != 0 || isLocalBuffer(Given)) &&
           !(Callee &&
             Callee->getAttributes().hasParamAttr(Index, ConstAttribute));
  });
}

/// Whether \p Call is code out of view that is given the same stream each time.
static bool asksOneStream(CalledCode &Called, const CallBase &Call) {
  const Function *Callee = Call.getCalledFunction();
  if (!Call.getType()->isIntOrPtrTy() || Call.returnDoesNotAlias() ||
      Call.arg_empty() || !isOutOfView(Called.Code, Call) ||
      (Callee && isSystemFunction(*Callee)))
    return false;
  const Value *Stream = Call.getArgOperand(0);
  while (isa<LoadInst, GetElementPtrInst>(Stream) &&
         !Called.L.isLoopInvariant(Stream) &&
         all_of(drop_begin(cast<User>(Stream)->operands()), IsaPred<Constant>))
    Stream = cast<User>(Stream)->getOperand(0);
  return Called.L.isLoopInvariant(Stream);
}

/// How \p Call reports the end, if it is shaped like a read. The loop's tests
/// have no say in that, since they may be the very mistake.
static std::optional<EndOfInput> endOf(const CallBase &Call,
                                       ArrayRef<const CallBase *> Others) {
  Type *Result = Call.getType();
  bool Fills = fillsBuffer(Call), HasSign = Result->getScalarSizeInBits() > 8;
  if (Fills && any_of(drop_begin(Call.args()), [](const Value *Given) {
        return Given->getType()->isIntegerTy();
      }))
    return EndOfInput{&Call, 0};
  if (!Fills && isData(Call))
    return Result->isPointerTy() || HasSign
               ? std::optional(EndOfInput{&Call, HasSign ? -1 : 0})
               : std::nullopt;
  if (Fills || any_of(Others, [&](const CallBase *Other) {
        return !Other->use_empty() && sharesStream(Call, *Other);
      }))
    return EndOfInput{&Call, 0, HasSign};
  return std::nullopt;
}

std::vector<EndOfInput> endsOfInput(CalledCode &Called) {
  constexpr size_t MaxEnds = 3;
  std::vector<const CallBase *> Calls = callsIn(Called.L);
  std::vector<EndOfInput> Ends;
  if (Called.readsNearby())
    Ends.emplace_back();
  for (const CallBase *Call : Calls)
    if (Ends.size() < MaxEnds && !Call->use_empty() &&
        asksOneStream(Called, *Call) &&
        none_of(Ends, [&](const EndOfInput &End) {
          return End.Source && isSameSource(*End.Source, *Call);
        }))
      if (std::optional<EndOfInput> End = endOf(*Call, Calls))
        Ends.push_back(*End);
  if (!Ends.empty() && Called.effects().Rewinds)
    Ends.clear();
  return Ends;
}

} // namespace ant
