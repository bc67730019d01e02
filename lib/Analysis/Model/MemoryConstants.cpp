//===- MemoryConstants.cpp - Loads from constants and tables --------------===//

#include "Calls/Library.h"
#include "IR/PreparedModule.h"
#include "Model/MemoryModel.h"

#include "llvm/Analysis/ConstantFolding.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/PatternMatch.h"

using namespace llvm;

namespace ant {

/// The entry at \p Index, or \p Otherwise outside the table or if it has too
/// many runs of equal entries.
static Term lookUp(const std::vector<Integer> &Entries, Term Index,
                   Term Otherwise) {
  Term Value = Otherwise;
  unsigned Runs = 0;
  for (size_t I = Entries.size(); I-- > 0;)
    if (I + 1 == Entries.size() || Entries[I] != Entries[I + 1]) {
      if (++Runs > 32)
        return Otherwise;
      Value = ite(le(Index, static_cast<int64_t>(I)),
                  Index.context().constant(Entries[I]), Value);
    }
  return ite(ge(Index, 0), Value, Otherwise);
}

/// What a constant holds at a fixed place, or null.
Term MemoryModel::foldConstant(const Place &Where) {
  const auto *Global = dyn_cast_or_null<GlobalVariable>(
      Where.Location.Ptr ? getUnderlyingObject(Where.Location.Ptr) : nullptr);
  if (!Global || !Model.Code.globals().isConstant(*Global) ||
      !Global->hasDefinitiveInitializer() || Where.Info.IsPointer)
    return {};
  Term Offset = Where.Address - Model.view(Global, false);
  if (!Offset.isConstant() || !Offset.value().toInt64())
    return {};
  const auto *Value = dyn_cast_or_null<ConstantInt>(ConstantFoldLoadFromConst(
      const_cast<Constant *>(Global->getInitializer()),
      Type::getIntNTy(Global->getContext(), Where.Info.Bits),
      APInt(64, *Offset.value().toInt64()), Model.F.getDataLayout()));
  return Value ? Model.view(Value, Where.Info.Signed) : Term();
}

/// In the order of isInClass.
enum CharacterClass : uint8_t {
  Alpha = 2,
  Digit,
  HexDigit,
  Alnum = 11,
  ClassCount
};

/// As programs do, `main` may choose a locale before it calls the others.
static bool mayChangeLocale(const Function &F) {
  return any_of(ArrayRef<StringRef>{"setlocale", "uselocale"},
                [&](StringRef Name) {
                  const Function *Setter = F.getParent()->getFunction(Name);
                  return Setter && any_of(Setter->users(), [&](const User *U) {
                           const auto *Call = dyn_cast<CallBase>(U);
                           return !Call || Call->getFunction() == &F ||
                                  Call->getFunction()->getName() != "main";
                         });
                });
}

Term MemoryModel::isInLocalClass(Term Character, unsigned Class,
                                 const Instruction &Test) {
  Term InAscii = isInClass(Character, Class);
  if (Class == Digit || Class == HexDigit)
    return InAscii;
  Term &Members = LocalClasses[Class == Alnum ? unsigned(Alpha) : Class];
  bool IsFixed = !mayChangeLocale(Model.F);
  if (Members.isNull() || !IsFixed)
    Members = Model.addSymbol({Origin::Unknown, &Test,
                               IsFixed ? nullptr : Test.getParent(), 1, false,
                               false, UnknownReason::Table},
                              {0, 1});
  return InAscii || (!within(Character, {-1, 127}) &&
                     ge(applyFunction(Members, Character), 1));
}

/// The bit that \p Load is masked with, if nothing else is done with it.
static std::optional<unsigned> onlyBitUsed(const LoadInst &Load) {
  using namespace PatternMatch;
  const Value *Wide = Load.hasOneUse() ? Load.user_back() : nullptr;
  const APInt *Mask = nullptr;
  if (!isa_and_nonnull<ZExtInst>(Wide) || !Wide->hasOneUse() ||
      !match(Wide->user_back(), m_And(m_Value(), m_Power2(Mask))) ||
      Mask->logBase2() >= Load.getType()->getIntegerBitWidth())
    return std::nullopt;
  return Mask->logBase2();
}

/// The value that \p Load reads from a constant, or null if it reads none.
Term MemoryModel::readConstant(const LoadInst &Load, const Place &Where) {
  const DataLayout &Layout = Model.F.getDataLayout();
  const Value *Object = getUnderlyingObject(Load.getPointerOperand());
  if (const auto *Table = dyn_cast<LoadInst>(Object);
      Table && isCallTo(Table->getPointerOperand(), "__ctype_b_loc") &&
      Where.Info.Bits == 16 && Layout.isLittleEndian()) {
    Term Entry = unknownAt(Load.getParent(), Where, UnknownReason::Table);
    Model.setWitnessView(Entry, [=] {
      return classTableEntry(
          divide(Where.Address - Model.view(Table, false), 2));
    });
    std::optional<unsigned> Bit = onlyBitUsed(Load);
    unsigned Class = Bit ? (*Bit + 8) % 16 : ClassCount;
    if (Model.Goal != Purpose::Proof || Class >= ClassCount)
      return Entry;
    Term Character = divide(Where.Address - Model.view(Table, false), 2);
    Term Set = Model.view(ConstantInt::get(Load.getType(), 1U << *Bit),
                          Where.Info.Signed);
    return ite(isInLocalClass(Character, Class, Load), Set,
               Model.Terms.constant(0));
  }
  const auto *Global = dyn_cast<GlobalVariable>(Object);
  if (!Global || !Model.Code.globals().isConstant(*Global))
    return {};
  if (Term Folded = foldConstant(Where); !Folded.isNull())
    return Folded;

  Term Offset = Where.Address - Model.view(Global, false);
  std::vector<Integer> Entries;
  if (Global->hasDefinitiveInitializer() && !Where.Info.IsPointer) {
    // A read past the table is undefined, so the value is one of its entries.
    const auto *Table = dyn_cast<ConstantDataArray>(Global->getInitializer());
    if (Table && Table->getElementType() == Load.getType() &&
        Table->getNumElements() <= 1024 &&
        eq(modulo(Offset, Where.Info.bytes()), 0).isTrue())
      for (unsigned I = 0; I < Table->getNumElements(); ++I)
        Entries.push_back(
            toInteger(Table->getElementAsAPInt(I), Where.Info.Signed));
  }
  Term &Value = Reads[{nullptr, Where.Address.id(), Where.Info.Bits,
                       Where.Info.Signed, Where.Info.IsPointer, nullptr}];
  if (!Value.isNull())
    return Value;
  Place Narrowed = Where;
  if (!Entries.empty())
    Narrowed.Range = {*min_element(Entries), *max_element(Entries)};
  Value = unknownAt(nullptr, Narrowed, UnknownReason::Table);
  if (!Entries.empty() && !Value.isConstant())
    Model.setWitnessView(Value, [=] {
      return lookUp(Entries, divide(Offset, Where.Info.bytes()), Value);
    });
  return Value;
}

} // namespace ant
