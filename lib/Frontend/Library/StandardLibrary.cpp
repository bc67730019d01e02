//===- StandardLibrary.cpp - The classes that have rows -------------------===//

#include "Library/StandardLibrary.h"

#include "Library/Rows.h"

#include "clang/AST/ASTContext.h"
#include "clang/AST/DeclTemplate.h"
#include "clang/AST/RecordLayout.h"
#include "clang/Basic/SourceManager.h"
#include "clang/Basic/TargetInfo.h"

using namespace clang;

namespace ant::frontend {

/// A class comes after those that it is made of.
static constexpr std::pair<llvm::StringLiteral, uint16_t> Templates[] = {
    {"vector", family::Vector},
    {"basic_string", family::String},
    {"deque", family::Deque},
    {"list", family::List},
    {"forward_list", family::ForwardList},
    {"set", family::Keyed},
    {"map", family::Keyed},
    {"multiset", family::Keyed},
    {"multimap", family::Keyed},
    {"unordered_set", family::Keyed},
    {"unordered_map", family::Keyed},
    {"unordered_multiset", family::Keyed},
    {"unordered_multimap", family::Keyed},
    {"priority_queue", family::Heap},
    {"basic_string_view", family::View},
    {"basic_ios", family::Ios},
    {"basic_ostream", family::Stream},
    {"basic_istream", family::Input},
    {"basic_iostream", family::Input},
    {"basic_istringstream", family::Input},
    {"basic_stringstream", family::Input},
    {"basic_ifstream", family::Input},
    {"basic_fstream", family::Input},
    {"basic_ostringstream", family::Stream},
    {"basic_ofstream", family::Stream},
    {"basic_streambuf", family::Stream},
    {"basic_stringbuf", family::Stream},
    {"basic_filebuf", family::Stream},
};

static SmallVector<QualType, 4> typeArguments(const CXXRecordDecl &Class) {
  SmallVector<QualType, 4> Types;
  if (const auto *Made = dyn_cast<ClassTemplateSpecializationDecl>(&Class))
    for (const TemplateArgument &Given : Made->getTemplateArgs().asArray())
      for (const TemplateArgument &Part :
           Given.getKind() == TemplateArgument::Pack ? Given.getPackAsArray()
                                                     : ArrayRef(Given))
        if (Part.getKind() == TemplateArgument::Type)
          Types.push_back(Part.getAsType());
  return Types;
}

static QualType memberType(const CXXRecordDecl &Class, StringRef Name) {
  ASTContext &AST = Class.getASTContext();
  for (const NamedDecl *Found : Class.lookup(&AST.Idents.get(Name)))
    if (const auto *Type = dyn_cast<TypeDecl>(Found->getUnderlyingDecl()))
      return AST.getTypeDeclType(Type).getCanonicalType();
  return {};
}

bool StandardLibrary::isSystems(const Decl &D) const {
  const Decl *Written = &D;
  if (const auto *Class = dyn_cast<CXXRecordDecl>(&D);
      Class && Class->getTemplateInstantiationPattern())
    Written = Class->getTemplateInstantiationPattern();
  return AST.getSourceManager().isInSystemHeader(Written->getLocation());
}

StringRef StandardLibrary::nameInStd(QualType Type) const {
  const CXXRecordDecl *Class = Type->getAsCXXRecordDecl();
  return Class && Class->getIdentifier() && Class->isInStdNamespace() &&
                 isSystems(*Class)
             ? Class->getName()
             : "";
}

bool StandardLibrary::isInert(QualType Type, bool IsMade) {
  Type = AST.getBaseElementType(Type.getNonReferenceType());
  const CXXRecordDecl *Class = Type->getAsCXXRecordDecl();
  if (!Class)
    return true;
  auto IsInert = [&](QualType Part) { return isInert(Part, IsMade); };
  StringRef Name = nameInStd(Type);
  if (llvm::is_contained({"allocator", "char_traits", "less", "greater", "hash",
                          "equal_to", "default_delete"},
                         Name))
    return true;
  // A class that holds others of its own kind is as inert as the rest of it.
  constexpr size_t MaxNesting = 8;
  if (Judged.size() > MaxNesting)
    return false;
  if (!Judged.insert(Class).second)
    return true;
  bool Result = false;
  if (llvm::is_contained({"pair", "tuple", "array", "optional", "unique_ptr",
                          "initializer_list", "queue", "stack"},
                         Name) ||
      llvm::any_of(Templates, [&](const auto &Entry) {
        return Entry.first == Name && !(Entry.second & family::Streams);
      })) {
    Result = llvm::all_of(typeArguments(*Class), IsInert);
  } else if (Class = Class->getDefinition(); Class) {
    auto Runs = [&](const Decl *Member) {
      const auto *Field = dyn_cast<FieldDecl>(Member);
      if (Field && IsMade && Field->hasInClassInitializer() &&
          (!Field->getInClassInitializer() ||
           Field->getInClassInitializer()->HasSideEffects(AST)))
        return true;
      if (Field)
        return !IsInert(Field->getType());
      const auto *Method =
          dyn_cast_or_null<CXXMethodDecl>(Member->getAsFunction());
      if (!Method || !(Method->isUserProvided() || Method->isVirtual()))
        return false;
      const auto *Maker = dyn_cast<CXXConstructorDecl>(Method);
      return isa<CXXDestructorDecl>(Method) ||
             Method->getOverloadedOperator() == OO_Equal ||
             (Maker && (Maker->isCopyOrMoveConstructor() ||
                        Maker->getDescribedFunctionTemplate())) ||
             (IsMade && (Maker || isa<CXXConversionDecl>(Method)));
    };
    Result = (isSystems(*Class) && Class->isTriviallyCopyable() &&
              (!IsMade || typeArguments(*Class).empty())) ||
             (llvm::none_of(Class->decls(), Runs) &&
              llvm::all_of(Class->bases(), [&](const CXXBaseSpecifier &Base) {
                return IsInert(Base.getType());
              }));
  }
  Judged.erase(Type->getAsCXXRecordDecl());
  return Result;
}

bool StandardLibrary::comparesInertly(QualType Type) {
  if (!Type->isRecordType())
    return true;
  StringRef Name = nameInStd(Type);
  return llvm::is_contained({"allocator", "char_traits", "less", "greater",
                             "hash", "equal_to", "pair", "tuple", "array",
                             "vector", "basic_string", "basic_string_view"},
                            Name) &&
         (Name == "allocator" ||
          llvm::all_of(typeArguments(*Type->getAsCXXRecordDecl()),
                       [&](QualType Part) { return comparesInertly(Part); }));
}

bool StandardLibrary::holdsGhosts(QualType Type) {
  const CXXRecordDecl *Class =
      AST.getBaseElementType(Type)->getAsCXXRecordDecl();
  if (!Class || !Class->hasDefinition())
    return false;
  if (const LibraryClass *Known = classOf(Class))
    return !Known->is(family::View);
  return llvm::any_of(Class->fields(),
                      [&](const FieldDecl *Field) {
                        return holdsGhosts(Field->getType());
                      }) ||
         llvm::any_of(Class->bases(), [&](const CXXBaseSpecifier &Base) {
           return holdsGhosts(Base.getType());
         });
}

/// False if it has no room for its ghost fields, or another shape than usual.
bool StandardLibrary::describe(const CXXRecordDecl &Class, LibraryClass &Made) {
  SmallVector<QualType, 4> Arguments = typeArguments(Class);
  const ASTRecordLayout &Layout = AST.getASTRecordLayout(&Class);
  Made.Element =
      Made.is(family::Streams) ? Arguments[0] : memberType(Class, "value_type");
  if (Made.Element.isNull())
    return false;
  // A map need not have instantiated its pair.
  if (!Made.Element->isIncompleteType())
    Made.Stride = std::max<int64_t>(
        1, AST.getTypeSizeInChars(Made.Element).getQuantity());
  if (Made.is(family::Vector) && Made.Element->isBooleanType())
    Made.Family = family::Bits;
  bool IsMap = Made.Name.ends_with("map");
  if (Made.is(family::Keyed))
    std::tie(Made.Key, Made.Mapped) =
        std::pair(Arguments[0], IsMap ? Arguments[1] : QualType());
  if (IsMap && Made.Element->isIncompleteType() &&
      !Made.Key->isIncompleteType() && !Made.Mapped->isIncompleteType())
    Made.Stride = (AST.getTypeSizeInChars(Made.Key).alignTo(
                       AST.getTypeAlignInChars(Made.Mapped)) +
                   AST.getTypeSizeInChars(Made.Mapped))
                      .alignTo(AST.getTypeAlignInChars(Made.Key))
                      .getQuantity();
  for (auto [Index, Type] : llvm::enumerate(Arguments)) {
    bool IsPolicy = Index > (IsMap ? 1U : 0U);
    if (Made.is(family::Keyed | family::Heap) && !(IsMap && Index == 1))
      Made.ComparesInertly &=
          comparesInertly(Type) && (!IsPolicy || Type->isRecordType());
    Made.IsInert &=
        isInert(Type) && !(IsPolicy && Index + 1 == Arguments.size() &&
                           !Made.is(family::Heap) && nameInStd(Type).empty());
  }
  if (Made.is(family::Text))
    Made.IsInert &= !nameInStd(Arguments[1]).empty();
  if (Made.is(family::Heap)) {
    Made.Owner = Classes.lookup(Arguments[1]->getAsCXXRecordDecl());
    return Made.Owner != nullptr;
  }
  if (Made.is(family::View)) {
    for (const FieldDecl *Field : Class.fields())
      (Field->getType()->isPointerType() ? Made.DataOffset : Made.SizeOffset) =
          static_cast<int64_t>(AST.getFieldOffset(Field) / 8);
    return Layout.getFieldCount() == 2 && Made.DataOffset != Made.SizeOffset;
  }
  return Layout.getSize().getQuantity() >=
         (Made.is(family::ForwardList | family::Streams) ? 1 : 3) * WordSize;
}

void StandardLibrary::addWithBases(const CXXRecordDecl &Class,
                                   const LibraryClass &Made) {
  Classes.try_emplace(&Class, &Made);
  if (Class.hasDefinition())
    for (const CXXBaseSpecifier &Base : Class.bases())
      if (const CXXRecordDecl *Inner = Base.getType()->getAsCXXRecordDecl();
          Inner && !Inner->isEmpty() && isSystems(*Inner))
        addWithBases(*Inner, Made);
}

void StandardLibrary::add(const CXXRecordDecl &Class, StringRef Name,
                          uint16_t Family) {
  // The checked containers of libstdc++ are built on ordinary ones.
  const auto *Space = dyn_cast<NamespaceDecl>(Class.getDeclContext());
  LibraryClass Described;
  Described.Family = Family;
  Described.Name = Name;
  if (!Class.isCompleteDefinition() || Class.isInvalidDecl() ||
      !isSystems(Class) || !Space || Space->getName() == "__debug" ||
      !describe(Class, Described))
    return;
  const LibraryClass &Made = All.emplace_back(Described);
  addWithBases(Class, Made);
  if (!Made.is(family::Linked | family::Deque | family::Bits))
    return;
  for (StringRef Member :
       {"iterator", "const_iterator", "reference", "const_reference"}) {
    QualType Type = memberType(Class, Member);
    if (Type.isNull() || !Type->isRecordType())
      continue;
    LibraryClass &Part = All.emplace_back(Made);
    Part.Owner = &Made;
    Part.Family = Member.ends_with("reference") ? family::Proxy
                  : Made.is(family::Linked)     ? family::Link
                                                : family::Cursor;
    addWithBases(*Type->getAsCXXRecordDecl(), Part);
  }
}

void StandardLibrary::index() {
  const TargetInfo &Target = AST.getTargetInfo();
  if (std::exchange(IsIndexed, true) || !AST.getLangOpts().CPlusPlus ||
      !Target.getCXXABI().isItaniumFamily() || Target.isBigEndian() ||
      Target.getPointerWidth(LangAS::Default) != 8 * WordSize)
    return;
  const auto *Std = AST.getTranslationUnitDecl()
                        ->lookup(&AST.Idents.get("std"))
                        .find_first<NamespaceDecl>();
  if (!Std)
    return;
  for (auto [Name, Family] : Templates)
    if (const auto *Template =
            Std->lookup(&AST.Idents.get(Name)).find_first<ClassTemplateDecl>())
      for (const CXXRecordDecl *Class :
           SmallVector<const CXXRecordDecl *>(Template->specializations()))
        if (Class->hasDefinition())
          add(*Class->getDefinition(), Name, Family);
}

const LibraryClass *StandardLibrary::classOf(const CXXRecordDecl *Class) {
  if (!Class)
    return nullptr;
  index();
  return Classes.lookup(Class->hasDefinition() ? Class->getDefinition()
                                               : Class);
}

const LibraryClass *StandardLibrary::classOf(QualType Type) {
  return classOf(Type.getNonReferenceType()->getAsCXXRecordDecl());
}

const LibraryClass *StandardLibrary::subjectOf(const FunctionDecl &Function) {
  if (const auto *Method = dyn_cast<CXXMethodDecl>(&Function))
    return classOf(Method->getParent());
  for (const ParmVarDecl *Parameter : Function.parameters())
    if (const LibraryClass *Class = classOf(Parameter->getType()))
      return Class;
  return rowNameOf(Function) == "to_string" && Function.isInStdNamespace()
             ? classOf(Function.getReturnType())
             : nullptr;
}

bool StandardLibrary::namesInside(const FunctionDecl &Function) {
  const FunctionDecl *Body = Unit.body(Function);
  return Body &&
         llvm::any_of(Unit.bodyInfo(*Body).Fields, [&](const ValueDecl *Field) {
           const LibraryClass *Class =
               isa<FieldDecl>(Field)
                   ? classOf(dyn_cast<CXXRecordDecl>(Field->getDeclContext()))
                   : nullptr;
           return Class && !Class->is(family::View | family::Heap);
         });
}

bool StandardLibrary::hides(const FunctionDecl &Function) {
  if (!AST.getLangOpts().CPlusPlus)
    return false;
  const Decl *Key = Function.getCanonicalDecl();
  if (auto Known = Hidden.find(Key); Known != Hidden.end())
    return Known->second;
  const FunctionDecl *Written = Function.getTemplateInstantiationPattern();
  if (!Written)
    Written = Function.getDefinition() ? Function.getDefinition() : &Function;
  const LibraryClass *Class = subjectOf(Function);
  const auto *Method = dyn_cast<CXXMethodDecl>(&Function);
  // A class of the user's is none of these, and what the user has specialised
  // is hidden with the rest of its class.
  bool Hides = (Class && Method && !Method->isStatic() &&
                !Class->is(family::View | family::Heap)) ||
               (isSystems(*Written) &&
                ((Class && findRow(*this, Function)) || namesInside(Function)));
  return Hidden[Key] = Hides;
}

void StandardLibrary::addCallbacks(
    const FunctionDecl &Function,
    llvm::SetVector<const FunctionDecl *> &Callbacks) {
  SmallVector<const FunctionDecl *> Pending{&Function};
  while (!Pending.empty()) {
    const FunctionDecl *Named = Pending.pop_back_val();
    const FunctionDecl *Body = Unit.body(*Named);
    if (!Searched.insert(Named->getCanonicalDecl()).second)
      continue;
    if (!isSystems(Body ? *Body : *Named) && !Named->isImplicit()) {
      Callbacks.insert(Named->getCanonicalDecl());
    } else if (const LibraryClass *Class = subjectOf(*Named);
               Body && !(Class && Class->is(family::Text) && Class->IsInert &&
                         !Named->isFunctionTemplateSpecialization())) {
      llvm::append_range(Pending, Unit.bodyInfo(*Body).Callees);
      llvm::append_range(Pending, Unit.bodyInfo(*Body).AddressTaken);
    }
  }
}

bool StandardLibrary::hasOwnStreamBuffer() {
  auto IsOverride = [&](const FunctionDecl *Function) {
    const auto *Method = dyn_cast<CXXMethodDecl>(Function);
    return Method && Method->isVirtual() &&
           !Method->getParent()->forallBases([&](const CXXRecordDecl *Base) {
             const LibraryClass *Class = classOf(Base);
             return !Class || !Class->Name.ends_with("buf");
           });
  };
  if (!HasOwnStreamBuffer)
    HasOwnStreamBuffer = llvm::any_of(Unit.functions(), IsOverride);
  return *HasOwnStreamBuffer;
}

} // namespace ant::frontend
