//===- ModelLibrary.cpp - The results of library calls as terms -----------===//

#include "Model/ModelLibrary.h"

#include "Calls/Library.h"
#include "Calls/LibraryTable.h"
#include "Model/MemoryModel.h"
#include "Model/ModelGhosts.h"
#include "Model/Premises.h"
#include "Model/SummarizedCalls.h"

#include "llvm/Analysis/ValueTracking.h"

#include <bitset>

using namespace llvm;

namespace ant {

static Term argument(FunctionModel &Model, const CallBase &Call,
                     unsigned Index) {
  return Model.view(Call.getArgOperand(Index), false);
}

/// The `signed char` at \p Offset from the first argument, before the call.
static Term byteAt(FunctionModel &Model, const CallBase &Call, Term Offset) {
  Term Address = argument(Model, Call, 0) + Offset;
  MemoryModel &Memory = Model.memory();
  Symbol Info{Origin::Memory, &Call, nullptr, 8, Memory.readsBytesSigned()};
  Term Byte = Memory.readBefore(Call, Call.getArgOperand(0), Address, Info);
  return viewAs({Byte, Info.typeRange()}, 8, true).Value;
}

static Term firstByte(FunctionModel &Model, const CallBase &Call) {
  return byteAt(Model, Call, Model.Terms.constant(0));
}

static Term smaller(Term A, Term B) { return ite(le(A, B), A, B); }

static Term zeroIf(Term Condition, Term Otherwise) {
  return ite(Condition, Otherwise.context().constant(0), Otherwise);
}

/// An unknown number of bytes, from \p Least on, within one object.
static Term addDistance(FunctionModel &Model, const CallBase &Call,
                        const BasicBlock *Block, int Least) {
  unsigned Bits = Model.bitsOf(Call.getArgOperand(0)->getType());
  return Model.addSymbol({Origin::Unknown, &Call, Block, Bits, /*Signed=*/true,
                          /*IsPointer=*/false, UnknownReason::CalleeResult},
                         {Least, largestObject(Bits)});
}

/// Only a proof about a loop gains by reading the text. A witness is held to it
/// in other ways.
static bool looksAtText(const FunctionModel &Model, const BasicBlock *Block) {
  return Model.Goal == Purpose::Proof && Block && Model.Loops.getLoopFor(Block);
}

/// Null, or the first argument plus a distance.
static Term translateSearch(FunctionModel &Model, const CallBase &Call,
                            result::Kind Kind, const BasicBlock *Block) {
  Term Start = argument(Model, Call, 0);
  Term Distance =
      addDistance(Model, Call, Block, Kind == result::Inside ? 0 : -1);
  Term Found = ge(Distance, 0);
  if (Kind == result::Inside || Kind == result::NullOrInside)
    return zeroIf(!Found, Start + Distance);

  Term Wanted = viewAs(Model.number(Call.getArgOperand(1)), 8, true).Value;
  if (Kind == result::FirstByte)
    Model.setWitnessView(Distance, [=, &Model, &Call] {
      Term First = firstByte(Model, Call);
      return zeroIf(eq(First, Wanted),
                    ite(eq(First, 0), Model.Terms.constant(-1), Distance));
    });
  if (Kind == result::ByteInBlock)
    Found = Found && lt(Distance, argument(Model, Call, 2));
  if (looksAtText(Model, Block))
    Found = Found && eq(byteAt(Model, Call, Distance), Wanted);
  return zeroIf(!Found, Start + Distance);
}

static Term isOneOf(Term Byte, StringRef Members) {
  std::bitset<257> Set;
  for (char Member : Members)
    Set.set(static_cast<signed char>(Member) + 128);
  std::vector<Term> Runs;
  for (int Low = 0; Low < 256; ++Low) {
    if (!Set[Low])
      continue;
    int High = Low;
    while (Set[High + 1])
      ++High;
    Runs.push_back(within(Byte, {Low - 128, High - 128}));
    Low = High;
  }
  return Byte.context().any(Runs);
}

/// For `strspn` and `strcspn`. Null unless the set is constant.
static Term translateSpan(FunctionModel &Model, const CallBase &Call,
                          result::Kind Kind, const BasicBlock *Block) {
  StringRef Set;
  if (!getConstantStringInfo(Call.getArgOperand(1), Set))
    return {};
  auto Stops = [=](Term Byte) {
    return Kind == result::Span ? !isOneOf(Byte, Set)
                                : eq(Byte, 0) || isOneOf(Byte, Set);
  };
  Term Length = addDistance(Model, Call, Block, 1);
  Model.setWitnessView(Length, [=, &Model, &Call] {
    Term One = Model.Terms.constant(1);
    return ite(Stops(byteAt(Model, Call, One)), One, Length);
  });
  return zeroIf(Stops(firstByte(Model, Call)), Length);
}

/// The result where it needs no symbol of the usual kind, else null.
static Term translateDirectly(FunctionModel &Model, const CallBase &Call,
                              result::Kind Kind, const BasicBlock *Block) {
  switch (Kind) {
  case result::First:
    return argument(Model, Call, 0);
  case result::Length:
    if (StringRef Text; getConstantStringInfo(Call.getArgOperand(0), Text))
      return Model.Terms.constant(static_cast<int64_t>(Text.size()));
    return {};
  case result::Span:
  case result::SpanOfOthers:
    return translateSpan(Model, Call, Kind, Block);
  case result::Inside:
  case result::NullOrInside:
  case result::FirstByte:
  case result::SomeByte:
  case result::ByteInBlock:
    return translateSearch(Model, Call, Kind, Block);
  default:
    return {};
  }
}

static bool isOnlyTestedForZero(const Value *V) {
  return all_of(V->users(), [](const User *U) {
    const auto *Test = dyn_cast<ICmpInst>(U);
    const auto *Zero = Test ? dyn_cast<Constant>(Test->getOperand(1)) : nullptr;
    return (Zero && Zero->isNullValue() && Test->isEquality()) ||
           (isa<SExtInst, ZExtInst>(U) && isOnlyTestedForZero(U));
  });
}

/// In the "C" locale. What lies outside ASCII is left to \p Self.
static Term mapCase(FunctionModel &Model, const CallBase &Call, bool ToUpper,
                    Term Self) {
  Term Given = Model.view(Call.getArgOperand(0), true);
  Term Mapped = ToUpper ? ite(within(Given, {'a', 'z'}), Given - 32, Given)
                        : ite(within(Given, {'A', 'Z'}), Given + 32, Given);
  return ite(within(Given, {Model.symbol(Self).Signed ? -1 : 0, 127}), Mapped,
             Self);
}

static Integer variadicCount(const CallBase &Call) {
  return Call.arg_size() - Call.getFunctionType()->getNumParams();
}

/// MSG_TRUNC, which is one of these bits, gives the length of what did not fit.
static bool mayReportExcess(const CallBase &Call) {
  const auto *Flags = dyn_cast<ConstantInt>(Call.getArgOperand(3));
  return !Flags || (Flags->getZExtValue() & 0x30) != 0;
}

/// When the library can really give the result for which \p Self stands.
static Term isPossible(FunctionModel &Model, const CallBase &Call,
                       const LibraryRow &Row, Term Self) {
  const Symbol &Info = Model.symbol(Self);
  Term Possible = Model.Terms.truth(true);
  if (Row.Result.Witnessed)
    Possible = within(viewAs({Self, Info.typeRange()}, Info.Bits, true).Value,
                      *Row.Result.witnessRange(Info.Bits));
  switch (Row.Result.Kind) {
  case result::Length:
  case result::Parsed:
    return Model.Terms.truth(
        Model.memory().authorBefore(
            Call, Model.witnessView(argument(Model, Call, 0))) !=
        MemoryModel::Author::Program);
  case result::Received:
    return le(Self, argument(Model, Call, 2)) ||
           Model.Terms.truth(!mayReportExcess(Call));
  case result::Conversions:
    // `%n` is not counted, and `%c` and `%s` match anything.
    if (Row.mayConvert(Call, "n"))
      return eq(Self, -1);
    return Row.mayConvert(Call, "cs") ? !eq(Self, 0) : Possible;
  case result::Offset:
    return Possible && (eq(Self, -1) || !eq(argument(Model, Call, 2), 0) ||
                        eq(Self, Model.view(Call.getArgOperand(1), true)));
  default:
    return Possible;
  }
}

/// What a witness may take \p Self to be.
static Term witnessValue(FunctionModel &Model, const CallBase &Call,
                         const LibraryRow &Row, Term Self) {
  result::Kind Kind = Row.Result.Kind;
  if (Kind == result::UpperCase || Kind == result::LowerCase)
    return mapCase(Model, Call, Kind == result::UpperCase, Self);
  // Only whether the result is zero is specified.
  if (Kind == result::InClass && isOnlyTestedForZero(&Call))
    return ite(
        isInClass(Model.view(Call.getArgOperand(0), true), Row.Result.Operand),
        Model.Terms.constant(1), Model.Terms.constant(0));
  Symbol Info = Model.symbol(Self);
  if (Info.Kind != Origin::CallResult)
    return Self;
  Term Possible = isPossible(Model, Call, Row, Self);
  return Possible.isTrue()
             ? Self
             : ite(Possible, Self,
                   Model.addUnknown(Info, UnknownReason::CalleeResult));
}

/// The result, given a symbol that may be anything in its range.
static Term relate(FunctionModel &Model, const CallBase &Call,
                   const ResultRule &Rule, Term Self) {
  auto Given = [&](unsigned Index) { return argument(Model, Call, Index); };
  Term One = Model.Terms.constant(1);
  switch (Rule.Kind) {
  case result::NotZero:
    return ite(eq(Self, 0), One, Self);
  case result::InClass:
    if (Model.Goal != Purpose::Proof)
      return Self;
    return zeroIf(
        !Model.memory().isInLocalClass(Model.view(Call.getArgOperand(0), true),
                                       Rule.Operand, Call),
        isOnlyTestedForZero(&Call) ? One : ite(eq(Self, 0), One, Self));
  case result::AtMost:
    return smaller(Self, Given(Rule.Operand));
  case result::Items:
    return zeroIf(eq(Given(1), 0), smaller(Self, Given(2)));
  case result::Received:
    return mayReportExcess(Call) ? Self : smaller(Self, Given(2));
  case result::NullOrFirst:
    return zeroIf(eq(Self, 0), Given(0));
  case result::Length:
    if (!looksAtText(Model, Model.symbol(Self).Block))
      return Self;
    return zeroIf(eq(firstByte(Model, Call), 0), ite(eq(Self, 0), One, Self));
  default:
    return Self;
  }
}

MachineValue translateLibraryCall(FunctionModel &Model, const CallBase &Call,
                                  const LibraryRow &Row, Symbol Info,
                                  bool Unbounded) {
  const ResultRule &Rule = Row.Result;
  std::optional<Interval> Range = Rule.range(Info.Bits);
  if (Rule.Kind == result::Conversions)
    Range = Interval{-1, variadicCount(Call)};
  if (Range)
    Info.Signed = !Range->atLeast(0);
  Interval Machine = Range.value_or(Info.typeRange());
  if (Term Direct = translateDirectly(Model, Call, Rule.Kind, Info.Block);
      !Direct.isNull())
    return {Direct, Machine};

  Term Self = Model.addSymbol(
      Info, Unbounded && !Range && !Rule.Witnessed ? Interval{} : Machine);
  Model.setWitnessView(Self, [&Model, &Call, &Row, Self] {
    return witnessValue(Model, Call, Row, Self);
  });
  return {relate(Model, Call, Rule, Self), Machine};
}

Term parsedEndAt(FunctionModel &Model, const CallBase &Call, Term Address) {
  if (!hasResult(&Call, result::Parsed) || Call.arg_size() < 2 ||
      argument(Model, Call, 1) != Address)
    return {};
  uint64_t Radix = 10;
  if (Call.arg_size() == 3) {
    // With an invalid base, nothing need be stored.
    const auto *Base = dyn_cast<ConstantInt>(Call.getArgOperand(2));
    if (!Base || Base->isOne() || Base->getZExtValue() > 36)
      return {};
    Radix = Base->isZero() ? 10 : Base->getZExtValue();
  }
  Term First = firstByte(Model, Call), One = Model.Terms.constant(1);
  Term Length = addDistance(Model, Call, Call.getParent(), 0);
  Model.setWitnessView(Length, [=] {
    return zeroIf(eq(First, 0) ||
                      isOneOf(First, "!\"#$%&'()*,/:;<=>?@[\\]^_`{|}~"),
                  Length);
  });
  Term IsDigit = within(
      First, {'0', '0' + static_cast<int>(std::min<uint64_t>(Radix, 10)) - 1});
  return argument(Model, Call, 0) + ite(IsDigit && eq(Length, 0), One, Length);
}

static Term isWithin(FunctionModel &Model, const CallBase &Call) {
  const Value *Order = Call.getArgOperand(2);
  const Instruction *Tagged = &Call;
  for (unsigned Side : {0, 1})
    if (const Value *Given = Call.getArgOperand(Side);
        ghost::opOf(Given) == ghost::Op::End) {
      Tagged = cast<Instruction>(Given);
      Order = Tagged->getOperand(1);
    }
  // As a pointer, it has no bound in the model.
  Symbol Like = Model.describe(Origin::Memory, Order);
  Like.Source = &Call;
  Like.Block = nullptr;
  Like.Signed = false;
  Term Distance = Model.memory().readBefore(
      Call, {Model.view(Order, false), Like, Like.typeRange(),
             Tagged->getMetadata(LLVMContext::MD_tbaa), Order});
  Term Holds = Model.Terms.truth(true);
  for (unsigned Side : {0, 1})
    if (const Value *Given = Call.getArgOperand(Side);
        ghost::opOf(Given) != ghost::Op::End) {
      Term Position = Model.view(Given, false);
      Holds = Holds && le(Position, Distance) && le(-Distance, Position);
    }
  return Holds;
}

MachineValue
translateGhost(FunctionModel &Model, const CallBase &Call, ghost::Op Which,
               std::map<std::vector<const void *>, MachineValue> &Known) {
  Symbol Info = Model.describe(Origin::Unknown, &Call);
  const Value *First = Call.arg_empty() ? nullptr : Call.getArgOperand(0);
  switch (Which) {
  case ghost::Op::Choose:
    return Model.number(chosenIn(Model, &Call));
  case ghost::Op::End:
    return Model.number(First);
  case ghost::Op::Within:
    return {ite(isWithin(Model, Call), Model.Terms.constant(1),
                Model.Terms.constant(0)),
            {0, 1}};
  case ghost::Op::Finite: {
    Premises *Given = Model.summaries() ? Model.summaries()->Given : nullptr;
    return {Model.Terms.constant(Given && Given->endsStreams() ? 1 : 0),
            {0, 1}};
  }
  case ghost::Op::Unbounded:
    Info.Signed = true;
    return {Model.addSymbol(Info, {}), Info.typeRange()};
  case ghost::Op::File:
    Info.Kind = Origin::CallResult;
    Info.Signed = true;
    return {Model.addSymbol(Info, {-2, 127}), {-2, 127}};
  case ghost::Op::Peek: {
    Symbol Like{Origin::Memory, &Call, nullptr, 8,
                Model.memory().readsBytesSigned()};
    return {
        Model.memory().readBefore(Call, First, Model.number(First).Value, Like),
        Like.typeRange()};
  }
  case ghost::Op::Node: {
    // One value means one node. Two equal terms need not.
    const auto *Made = dyn_cast<Instruction>(First);
    Info.Block = Made ? Made->getParent() : nullptr;
    auto [Entry, IsNew] = Known.try_emplace({Call.getCalledOperand(), First});
    if (IsNew)
      Entry->second = {Model.addUnknown(Info, UnknownReason::Operation),
                       Info.typeRange()};
    return Entry->second;
  }
  default:
    return {Model.addUnknown(Info, UnknownReason::Operation), Info.typeRange()};
  }
}

} // namespace ant
