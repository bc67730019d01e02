//===- SourceFields.cpp - The name of a part of an object -----------------===//

#include "Explain/CSyntax.h"
#include "Explain/LibraryParts.h"
#include "ant/Analysis/Ghosts.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/IR/DIBuilder.h"
#include "llvm/IR/DebugInfoMetadata.h"

using namespace llvm;
using namespace llvm::dwarf;

namespace ant {
namespace {

/// A private field that libraryPartOf() cannot know by its place, and the
/// member that gives its value.
struct Accessor {
  StringLiteral Path, Public;
  bool Compiles = true;
};

} // namespace

static constexpr Accessor Accessors[] = {
    {"_M_impl._M_finish", "end()", false},
    {"_M_payload._M_engaged", "has_value()"},
    {"_M_payload._M_payload._M_value", "value()", false},
    {"__engaged_", "has_value()"},
    {"_M_elems", ""},
    {"__elems_", ""},
};

bool Named::isPrivate() const {
  for (StringRef Rest = Text; !Rest.empty();) {
    StringRef Word =
        Rest.take_while([](char C) { return isAlnum(C) || C == '_'; });
    if (Rest.starts_with("_M_") ||
        (Word.starts_with("__") && Word.ends_with("_") &&
         !Word.ends_with("__")) ||
        Rest.starts_with("__begin") || Rest.starts_with("__end") ||
        Rest.starts_with("__range") || Rest.starts_with("__vla_expr"))
      return true;
    Rest = Rest.drop_while([](char C) { return isAlnum(C) || C == '_'; })
               .substr(1);
  }
  return false;
}

/// \p Text as the operand of a postfix operator.
static std::string operand(StringRef Text) {
  return Text.starts_with("*") || Text.starts_with("&") ? "(" + Text.str() + ")"
                                                        : Text.str();
}

/// If \p Text is \p Member of some object, that object.
static std::optional<std::string> ownerOf(StringRef Text, StringRef Member) {
  if (!Text.consume_back(Member))
    return std::nullopt;
  if (Text.consume_back("->"))
    return "*" + Text.str();
  return Text.consume_back(".") ? std::optional(Text.str()) : std::nullopt;
}

static std::string memberText(StringRef Object, StringRef Field) {
  if (Field.empty() || Object.empty())
    return (Object + Field).str();
  if (Object.consume_front("*"))
    return operand(Object) + "->" + Field.str();
  return (Object + "." + Field).str();
}

Named Named::member(StringRef Field, const DIType *FieldType) const {
  Named Result = *this;
  Result.Text = memberText(Text, Field);
  Result.Type = FieldType;
  for (const Accessor &Known : Accessors)
    if (std::optional<std::string> Owner = ownerOf(Result.Text, Known.Path)) {
      Result.Text = memberText(*Owner, Known.Public);
      Result.Compiles = Compiles && Known.Compiles;
    }
  return Result;
}

Named Named::element(const Named &Index, const DIType *ElementType) const {
  Named Result{operand(ownerOf(Text, "data()").value_or(Text)) + "[" +
                   Index.Text + "]",
               ElementType};
  Result.Compiles = Compiles && Index.Compiles;
  Result.IsCast = IsCast;
  return Result;
}

Named Named::pointee() const {
  if (ownerOf(Text, "data()"))
    return element({"0"}, baseOf(canonical(Type)));
  Named Result{"*" + ownerOf(Text, "get()").value_or(Text),
               baseOf(canonical(Type))};
  Result.Compiles = Compiles;
  Result.IsCast = IsCast;
  return Result;
}

std::optional<Named> SourceNames::nameOfIndex(Term Index) {
  // Casts would be exact, but hard to read.
  std::optional<std::string> Exact = toExactC(*this, asDeclared({Index})[0]);
  if (Exact && !StringRef(*Exact).contains("long)") &&

      !StringRef(*Exact).contains(" ? "))
    return Named{*Exact};
  std::optional<std::string> Text = toC(*this, Index);
  if (!Text)
    return std::nullopt;
  Named Name{*Text};
  Name.Compiles = false;
  return Name;
}

/// Moves the multiples of \p Size out of \p Offset, and returns them as an
/// index.
std::optional<Named> SourceNames::takeIndex(LinearForm &Offset,
                                            const Integer &Size) {
  if (Size.isZero())
    return std::nullopt;
  LinearForm Index;
  Index.Constant = floorDiv(Offset.Constant, Size);
  for (const auto &[Atom, Coefficient] : Offset.Summands)
    if (floorMod(Coefficient, Size).isZero())
      Index.Summands.emplace_back(Atom, floorDiv(Coefficient, Size));
  Offset.add(Index, -Size);
  return nameOfIndex(Model.Terms.sum(Index));
}

/// Adds the integers in \p Part, which has \p Size bits and starts at bit
/// \p Start of a machine value of \p Bits bits. Returns false if something else
/// lies in that value, or an integer does only in part.
static bool collectFields(Named Part, int64_t Start, int64_t Size, int64_t Bits,
                          std::vector<Named> &Fields, int &Records) {
  auto BitsIn = [](const DIType *Type) { return 8 * *bytesIn(Type).toInt64(); };
  const DIType *Type = canonical(Part.Type);
  if (Start >= Bits || Start + Size <= 0)
    return true;
  if (isRecord(Type)) {
    if (--Records < 0)
      return false;
    size_t Before = Fields.size();
    return all_of(fieldsOf(Type), [&](const DIDerivedType *Field) {
      if (Type->getTag() == DW_TAG_union_type && Fields.size() > Before)
        return true;
      return collectFields(
          Part.member(Field->getName(), Field->getBaseType()),
          Start + static_cast<int64_t>(Field->getOffsetInBits()),
          Field->isBitField() ? static_cast<int64_t>(Field->getSizeInBits())
                              : BitsIn(Field->getBaseType()),
          Bits, Fields, Records);
    });
  }
  if (hasTag(Type, {DW_TAG_array_type})) {
    int64_t Stride = BitsIn(baseOf(Type));
    if (Stride == 0 || Size > 128 ||
        cast<DICompositeType>(Type)->getElements().size() != 1)
      return false;
    return all_of(seq(Size / Stride), [&](int64_t I) {
      return collectFields(Part.element({std::to_string(I)}, baseOf(Type)),
                           Start + I * Stride, Stride, Bits, Fields, Records);
    });
  }
  if (!isInteger(Type) || Start < 0 || Start + Size > Bits ||
      (!Fields.empty() && Start < Fields.back().Offset + Fields.back().Bits))
    return false;
  Part.Offset = Start;
  Part.Bits = Size;
  Fields.push_back(std::move(Part));
  return true;
}

std::optional<Named> SourceNames::descend(const Named &Object,
                                          LinearForm Offset,
                                          const Symbol &Info) {
  // Each level of nested unions multiplies the ways to one offset.
  int Records = 500;
  return descend(Object, std::move(Offset), Info, Records);
}

std::optional<Named> SourceNames::descend(const Named &Object,
                                          LinearForm Offset, const Symbol &Info,
                                          int &Records) {
  const DIType *Type = canonical(Object.Type);
  if (hasTag(Type, {DW_TAG_array_type})) {
    if (cast<DICompositeType>(Type)->getElements().size() != 1)
      return std::nullopt;
    std::optional<Named> Index = takeIndex(Offset, bytesIn(baseOf(Type)));
    if (!Index)
      return std::nullopt;
    return descend(Object.element(*Index, baseOf(Type)), Offset, Info, Records);
  }
  if (!isRecord(Type)) {
    bool Fits = Offset.Summands.empty() && Offset.Constant.isZero() && Type &&
                (Info.IsPointer || Type->getSizeInBits() == Info.Bits);
    return Fits ? std::optional(Object) : std::nullopt;
  }
  if (--Records < 0)
    return std::nullopt;
  if (std::optional<LibraryPart> Part =
          libraryPartOf(*Model.F.getParent(), Object,
                        Offset.Constant.toInt64().value_or(-1), Info)) {
    Offset.Constant -= Part->Offset;
    return descend(Part->Name, Offset, Info, Records);
  }
  for (const DIDerivedType *Field : fieldsOf(Type)) {
    LinearForm Inside = Offset;
    Inside.Constant -= static_cast<int64_t>(Field->getOffsetInBits() / 8);
    Integer Size = bytesIn(Field->getBaseType());
    if (Field->isBitField() || Inside.Constant.sign() < 0 ||
        (!Size.isZero() && Inside.Constant >= Size))
      continue;
    if (auto Found =
            descend(Object.member(Field->getName(), Field->getBaseType()),
                    Inside, Info, Records)) {
      Found->Ambiguous |= Type->getTag() == DW_TAG_union_type;
      return Found;
    }
  }
  Named Packed = Object;
  if (Info.IsPointer || !Offset.Summands.empty() ||
      Offset.Constant.sign() < 0 ||
      Offset.Constant + Info.Bits / 8 > bytesIn(Type) ||
      !Model.F.getDataLayout().isLittleEndian() ||
      !collectFields(Object, -8 * *Offset.Constant.toInt64(),
                     static_cast<int64_t>(Type->getSizeInBits()), Info.Bits,
                     Packed.Fields, Records) ||
      Packed.Fields.empty())
    return std::nullopt;
  return Packed;
}

std::optional<Named> SourceNames::through(const Named &Pointer,
                                          LinearForm Offset, const Symbol &Info,
                                          bool WithStar) {
  const DIType *Target = baseOf(canonical(Pointer.Type));
  if (isReference(Pointer.Type))
    return descend({Pointer.Text, Target}, Offset, Info);
  // A lambda's captures go by their own names.
  if (Pointer.Text == "this" && canonical(Target) &&
      canonical(Target)->getName().empty())
    return descend({"", Target}, Offset, Info);
  std::optional<Named> Index = takeIndex(Offset, bytesIn(Target));
  if (!Index)
    return std::nullopt;
  bool IsFirst = Index->Text == "0";
  std::optional<Named> Found = descend(IsFirst && (WithStar || isRecord(Target))
                                           ? Pointer.pointee()
                                           : Pointer.element(*Index, Target),
                                       Offset, Info);
  // A fixed offset beyond a record is more likely a cast than an index.
  if (Found && isRecord(Target) && !IsFirst && all_of(Index->Text, isDigit))
    Found->Ambiguous = true;
  return Found;
}

/// Empty unless it is a class in a namespace of the library.
static StringRef nameInLibrary(const DIType *Type) {
  if (!isRecord(Type))
    return "";
  const DIScope *Scope = Type->getScope();
  while (isa_and_nonnull<DINamespace>(Scope) &&
         isa_and_nonnull<DINamespace>(Scope->getScope()))
    Scope = Scope->getScope();
  return isa_and_nonnull<DINamespace>(Scope) &&
                 is_contained({"std", "__gnu_cxx"}, Scope->getName())
             ? Type->getName().split('<').first
             : "";
}

static SmallVector<const DIType *, 4> typeArguments(const DIType *Class) {
  SmallVector<const DIType *, 4> Types;
  for (const DITemplateParameter *Given :
       cast<DICompositeType>(Class)->getTemplateParams())
    if (isa<DITemplateTypeParameter>(Given))
      Types.push_back(canonical(Given->getType()));
  return Types;
}

/// A map's elements are those of its allocator.
static const DIType *elementTypeOf(const DIType *Class) {
  SmallVector<const DIType *, 4> Given = typeArguments(Class);
  if (nameInLibrary(Class).ends_with("map"))
    return !Given.empty() && nameInLibrary(Given.back()) == "allocator"
               ? elementTypeOf(Given.back())
               : nullptr;
  return Given.empty() ? nullptr : Given[0];
}

static bool hasPointerAt(const DIType *Class, int64_t Offset) {
  return any_of(fieldsOf(Class), [&](const DIDerivedType *Field) {
    return static_cast<int64_t>(Field->getOffsetInBits()) == 8 * Offset &&
           hasTag(canonical(Field->getBaseType()),
                  {dwarf::DW_TAG_pointer_type});
  });
}

std::optional<LibraryPart> libraryPartOf(Module &M, const Named &Object,
                                         int64_t Offset, const Symbol &Info) {
  const DIType *Class = canonical(Object.Type);
  StringRef Name = nameInLibrary(Class);
  if (Name.empty())
    return std::nullopt;
  DIBuilder Types(M);
  auto Part = [&](StringRef Member, const DIType *Type, bool Compiles = true) {
    LibraryPart Made{Object.member(Member, Type), Offset};
    Made.Name.Compiles &= Compiles;
    return Made;
  };
  auto Number = [&](StringRef Member, unsigned Encoding) {
    return Part(Member,
                Types.createBasicType(Info.Bits == 8 ? "char" : "unsigned long",
                                      Info.Bits, Encoding));
  };
  const DIType *Element = elementTypeOf(Class);
  auto Pointer = [&](StringRef Member, bool Compiles) {
    return Part(
        Member,
        Types.createPointerType(const_cast<DIType *>(Element), Info.Bits),
        Compiles);
  };
  bool IsCount = !Info.IsPointer && Info.Bits == 64;
  bool IsArray = is_contained({"vector", "basic_string"}, Name);
  bool IsLinked =
      Name == "list" || Name.ends_with("set") || Name.ends_with("map");
  if ((IsArray || IsLinked ||
       is_contained({"deque", "queue", "stack", "priority_queue"}, Name)) &&
      Name != "bitset") {
    if (Offset == 0 && Info.IsPointer)
      return Pointer(IsLinked ? "begin()" : "data()", IsArray);
    if (Offset == 8 && IsCount)
      return Number("size()", dwarf::DW_ATE_unsigned);
  } else if (Name == "forward_list" && Offset == 0 && IsCount) {
    LibraryPart Count = Number("", dwarf::DW_ATE_unsigned);
    Count.Name.Text = "std::ranges::distance(" + Object.Text + ")";
    return Count;
  } else if (Name == "basic_string_view" || Name == "span") {
    if (Offset % 8 == 0 && Info.Bits == 64)
      return hasPointerAt(Class, Offset)
                 ? Pointer("data()", true)
                 : Number("size()", dwarf::DW_ATE_unsigned);
  } else if (Name == "unique_ptr" || Name == "shared_ptr") {
    if (Offset == 0 && Info.IsPointer)
      return Pointer("get()", true);
  } else if (Name == "optional" && Element) {
    if (Offset == bytesIn(Element) && Info.Bits == 8)
      return Number("has_value()", dwarf::DW_ATE_boolean);
    if (Offset + Info.bytes() <= bytesIn(Element))
      return LibraryPart{Part("value()", Element, false).Name, 0};
  } else if (Name.starts_with("basic_") && Name.ends_with("stream")) {
    static constexpr StringLiteral Members[] = {"eof()", "fail()", "peek()"};
    if (Offset >= 8 && Offset <= 10 && Info.Bits == 8)
      return Number(Members[Offset - 8], Offset == 10 ? dwarf::DW_ATE_signed
                                                      : dwarf::DW_ATE_boolean);
  } else if (Name.contains_insensitive("iter") && Offset == 0 &&
             Info.IsPointer) {
    return Part("",
                hasTag(Element, {dwarf::DW_TAG_pointer_type})
                    ? Element
                    : Pointer("", false).Name.Type,
                false);
  }
  return std::nullopt;
}

std::string explainGrowth(SourceNames &Names, const Transition &T,
                          bool Overflows) {
  for (Term X : T.State) {
    std::optional<Named> Name = Names.name(X);
    if (Name && ghost::accessOf(Names.Model.symbol(X).Source).counts() &&
        (T.change(X).range().atLeast(1) ||
         (Overflows && count_if(T.State, [&](Term Y) {
                         return Names.Model.symbol(Y).mayGrow();
                       }) == 1)))
      return "'" + Name->Text + "' keeps growing, until memory runs out";
  }
  return "";
}

} // namespace ant
