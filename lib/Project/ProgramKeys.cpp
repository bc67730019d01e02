//===- ProgramKeys.cpp - Names for what files share -----------------------===//

#include "ant/Project/ProgramKeys.h"

#include "llvm/ADT/StringMap.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/BinaryFormat/Dwarf.h"
#include "llvm/IR/Constants.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/Operator.h"
#include "llvm/Support/FormatVariadic.h"

#include <map>

using namespace llvm;

namespace ant {

/// Its operands are those of a StatePlace.
static constexpr const char *PlaceMetadata = "ant.place";

/// `Ring` for `class.util::Ring.3`, and for `Ring<int>`.
static StringRef plainName(StringRef Name) {
  if (Name.contains('.'))
    Name = Name.split('.').second.split('.').first;
  Name = Name.split('<').first;
  return Name.substr(Name.rfind(':') + 1);
}

void markFields(Module &M) {
  struct Field {
    StringRef Name, Record;
    std::vector<Instruction *> Addresses;
  };
  StringMap<Field> Fields;
  for (Function &F : M)
    for (Instruction &I : instructions(F)) {
      auto *Address = dyn_cast<GetElementPtrInst>(&I);
      auto *Record = dyn_cast_or_null<StructType>(
          Address ? Address->getSourceElementType() : nullptr);
      if (!Record || !Record->hasName() || Address->getNumIndices() != 2 ||
          !Address->hasAllConstantIndices() || I.hasMetadata(PlaceMetadata))
        continue;
      const StructLayout &Layout = *M.getDataLayout().getStructLayout(Record);
      StringRef Owner = plainName(Record->getName());
      Field &Known =
          Fields[formatv("field {0}/{1}+{2}", Owner,
                         Layout.getSizeInBytes().getFixedValue(),
                         Layout
                             .getElementOffset(
                                 cast<ConstantInt>(Address->getOperand(2))
                                     ->getZExtValue())
                             .getFixedValue())
                     .str()];
      // Clang names an address after its field, with a number if need be.
      if (Known.Name.empty() ||
          (I.hasName() && I.getName().size() < Known.Name.size()))
        Known.Name = I.getName();
      Known.Record = Owner;
      Known.Addresses.push_back(&I);
    }
  LLVMContext &Context = M.getContext();
  for (const auto &[Key, Known] : Fields) {
    MDNode *Node = MDNode::get(Context, {MDString::get(Context, Key),
                                         MDString::get(Context, Known.Name),
                                         MDString::get(Context, Known.Record)});
    for (Instruction *Address : Known.Addresses) {
      Address->setMetadata(PlaceMetadata, Node);
      // Inlining folds the address of a first field into that of its record.
      for (User *Access : Address->users())
        if (getLoadStorePointerOperand(Access) == Address)
          cast<Instruction>(Access)->setMetadata(PlaceMetadata, Node);
    }
  }
}

static std::optional<StatePlace> markOf(const Instruction &I) {
  const MDNode *Node = I.getMetadata(PlaceMetadata);
  if (!Node)
    return std::nullopt;
  auto Part = [&](unsigned Index) {
    return cast<MDString>(Node->getOperand(Index))->getString();
  };
  return StatePlace{Part(0).str(), Part(1), Part(2)};
}

SmallVector<StatePlace, 2> placesAt(const Value &Pointer) {
  SmallVector<StatePlace, 2> Places;
  const Value *At = &Pointer;
  while (isa<GEPOperator>(At) ||
         (isa<IntrinsicInst>(At) && cast<IntrinsicInst>(At)->getIntrinsicID() ==
                                        Intrinsic::threadlocal_address)) {
    if (const auto *Step = dyn_cast<Instruction>(At))
      if (std::optional<StatePlace> Place = markOf(*Step))
        Places.push_back(std::move(*Place));
    At = cast<User>(At)->getOperand(0);
  }
  if (isa<GlobalVariable>(At))
    Places.push_back({"global " + At->getName().str(), At->getName(), ""});
  return Places;
}

SmallVector<StatePlace, 2> placesOf(const Instruction &Access) {
  SmallVector<StatePlace, 2> Places =
      placesAt(*getLoadStorePointerOperand(&Access));
  if (std::optional<StatePlace> Own = markOf(Access);
      Own && (Places.empty() || Places.front().Key != Own->Key))
    Places.insert(Places.begin(), std::move(*Own));
  return Places;
}

/// Without qualifiers and typedefs, of which \p Name gets the last.
static const DIType *bare(const DIType *Type, StringRef *Name = nullptr) {
  while (Type && is_contained({dwarf::DW_TAG_typedef, dwarf::DW_TAG_const_type,
                               dwarf::DW_TAG_volatile_type,
                               dwarf::DW_TAG_restrict_type},
                              Type->getTag())) {
    if (Name && Type->getTag() == dwarf::DW_TAG_typedef)
      *Name = Type->getName();
    Type = cast<DIDerivedType>(Type)->getBaseType();
  }
  return Type;
}

static const DIType *pointeeOf(const DIType *Type) {
  Type = bare(Type);
  return Type && is_contained(
                     {dwarf::DW_TAG_pointer_type, dwarf::DW_TAG_reference_type},
                     Type->getTag())
             ? cast<DIDerivedType>(Type)->getBaseType()
             : nullptr;
}

StringRef recordBehind(const DIType *Type) {
  StringRef Alias;
  const DIType *Record = bare(pointeeOf(Type), &Alias);
  if (!Record || (Record->getTag() != dwarf::DW_TAG_structure_type &&
                  Record->getTag() != dwarf::DW_TAG_class_type))
    return "";
  return (Record->getName().empty() ? Alias : Record->getName())
      .split('<')
      .first;
}

/// The result, and then the parameters.
static DITypeRefArray signatureOf(const Function &F) {
  const DISubprogram *Source = F.getSubprogram();
  return Source && Source->getType() ? Source->getType()->getTypeArray()
                                     : DITypeRefArray();
}

SmallVector<const DIType *> parameterTypes(const Function &F) {
  DITypeRefArray Declared = signatureOf(F);
  SmallVector<const DIType *> Types(F.arg_size());
  if (Declared.size() == 1 + F.arg_size() + F.isVarArg() &&
      !F.hasStructRetAttr())
    for (unsigned I = 0; I < F.arg_size(); ++I)
      Types[I] = Declared[I + 1];
  return Types;
}

/// The parameter that \p Pointer is, also before locals are promoted.
static const Argument *parameterOf(const Value *Pointer) {
  if (const auto *Load = dyn_cast<LoadInst>(Pointer);
      Load && isa<AllocaInst>(Load->getPointerOperand()))
    for (const User *By : Load->getPointerOperand()->users())
      if (isa<StoreInst>(By) && isa<Argument>(By->getOperand(0)))
        Pointer = By->getOperand(0);
  return dyn_cast<Argument>(Pointer);
}

/// Whether \p F sets all of the record that a parameter points to: at once, or
/// field by field without looking at any.
static bool fills(const Function &F, unsigned Index, const DIType &Record) {
  std::set<std::string> Set;
  bool Reads = false;
  for (const Instruction &I : instructions(F)) {
    const Value *Address =
        isa<MemIntrinsic>(I) ? I.getOperand(0) : getLoadStorePointerOperand(&I);
    if (!Address ||
        parameterOf(getUnderlyingObject(Address)) != F.getArg(Index))
      continue;
    const auto *Length =
        isa<MemIntrinsic>(I) ? dyn_cast<ConstantInt>(I.getOperand(2)) : nullptr;
    if (Length && 8 * Length->getZExtValue() == Record.getSizeInBits())
      return true;
    if (isa<LoadInst>(I))
      Reads = true;
    else if (auto Places = placesAt(*Address); !Places.empty())
      Set.insert(Places.back().Key);
  }
  return !Reads && !Set.empty() &&
         2 * Set.size() > cast<DICompositeType>(Record).getElements().size();
}

SmallVector<Making, 1> recordsMadeBy(const Function &F) {
  SmallVector<Making, 1> Made;
  DITypeRefArray Declared = signatureOf(F);
  if (Declared.size() == 0)
    return Made;
  SmallVector<const DIType *> Types = parameterTypes(F);
  // One that takes such a record only leads from it to another.
  if (StringRef Record = recordBehind(Declared[0]);
      !Record.empty() && none_of(Types, [&](const DIType *Type) {
        return recordBehind(Type) == Record;
      }))
    Made.push_back({Record, Making::Way::Returns, 0});
  for (unsigned I = 0; I < Types.size(); ++I) {
    StringRef Record = recordBehind(Types[I]),
              Indirect = recordBehind(pointeeOf(Types[I]));
    bool Constructs = I == 0 && Types[I] && Types[I]->isObjectPointer() &&
                      F.getSubprogram()->getName() == Record;
    if (!Indirect.empty())
      Made.push_back({Indirect, Making::Way::StoresThrough, I});
    else if (!Record.empty() &&
             (Constructs || fills(F, I, *bare(pointeeOf(Types[I])))))
      Made.push_back({Record, Making::Way::Fills, I});
  }
  return Made;
}

bool isGlobalKey(StringRef Key) { return Key.starts_with("global "); }
TableClasses classesOf(const GlobalVariable &Table) {
  if (!Table.getName().starts_with("_ZTV") || !Table.hasInitializer() ||
      Table.getInitializer()->getNumOperands() == 0 ||
      any_of(
          cast<User>(Table.getInitializer()->getOperand(0))->operand_values(),
          [](const Value *Entry) {
            return Entry->getName() == "__cxa_pure_virtual";
          }))
    return {};
  SmallVector<MDNode *> Types;
  Table.getMetadata(LLVMContext::MD_type, Types);
  std::map<int64_t, TableClasses> ByOffset;
  for (const MDNode *Type : Types) {
    int64_t Offset =
        mdconst::extract<ConstantInt>(Type->getOperand(0))->getSExtValue();
    // The others are types of pointers to its members.
    if (const auto *Name = dyn_cast<MDString>(Type->getOperand(1));
        Name && Name->getString().ends_with(".virtual"))
      continue;
    ByOffset[Offset].Offset = Offset;
    ByOffset[Offset].Identifiers.push_back(Type->getOperand(1));
  }
  return ByOffset.empty() ? TableClasses() : ByOffset.begin()->second;
}

std::string classKey(StringRef Identifier) {
  return "class " + Identifier.str();
}
std::string makerKey(StringRef Record) { return "maker " + Record.str(); }
std::string callerKey(StringRef Symbol) { return "caller " + Symbol.str(); }

StringRef symbolOfKey(StringRef Key) {
  return Key.consume_front("caller ") || Key.consume_front("global ") ? Key
                                                                      : "";
}

std::string pointerKey(const FunctionType &Called) {
  std::string Key = "pointer ";
  raw_string_ostream(Key) << Called;
  return Key;
}

/// Whether it lies in a local record, which its function fills in as a caller
/// would, and not to copy it into the program's state.
static bool isScratch(const Value &Pointer) {
  const Value *Object = getUnderlyingObject(&Pointer);
  return isa<AllocaInst>(Object) &&
         none_of(Object->users(), [&](const User *By) {
           const auto *Copy = dyn_cast<MemTransferInst>(By);
           return Copy &&
                  !isa<AllocaInst>(getUnderlyingObject(Copy->getRawDest()));
         });
}

std::set<std::string> keysOf(const Function &F) {
  std::set<std::string> Keys;
  auto AddStore = [&](const Value &Pointer) {
    if (SmallVector<StatePlace, 2> Places = placesAt(Pointer);
        !Places.empty() && !isScratch(Pointer)) {
      Keys.insert(Places.front().Key);
      if (Places.back().Record.empty())
        Keys.insert(Places.back().Key);
    }
  };
  for (const Instruction &I : instructions(F)) {
    const auto *Call = dyn_cast<CallBase>(&I);
    if (isa<StoreInst>(I))
      AddStore(*I.getOperand(1));
    else if (isa<MemIntrinsic, AtomicRMWInst, AtomicCmpXchgInst>(I))
      AddStore(*I.getOperand(0));
    if (!Call || isa<IntrinsicInst>(Call) || Call->isInlineAsm())
      continue;
    Keys.insert(Call->isIndirectCall()
                    ? pointerKey(*Call->getFunctionType())
                    : callerKey(Call->getCalledOperand()->getName()));
    // As in `read_u16(&file->channels)`.
    for (const Value *Argument : Call->args()) {
      const auto *Field = dyn_cast<GEPOperator>(Argument);
      const auto *Global = dyn_cast<GlobalVariable>(Argument);
      if (Field ? Field->getSourceElementType()->isStructTy() &&
                      Field->getResultElementType()->isIntegerTy()
                : Global && !Global->isConstant())
        AddStore(*Argument);
    }
  }
  for (const Making &Made : recordsMadeBy(F))
    Keys.insert(makerKey(Made.Record));
  return Keys;
}

} // namespace ant
