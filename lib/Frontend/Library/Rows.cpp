//===- Rows.cpp - Which row of Members.def a function has -----------------===//

#include "Library/Rows.h"

#include "Library/RowBuilder.h"

#include "clang/AST/ASTContext.h"
#include "clang/AST/DeclCXX.h"
#include "llvm/ADT/StringExtras.h"

using namespace clang;

namespace ant::frontend {

static ArrayRef<Row> allRows() {
  using namespace family;
  using namespace ghost::search;
  using namespace rows;
  static constexpr Row Rows[] = {
#define ROW(Families, Names, Parameters, Action, Variant, Uses)                \
  {Families, Names, Parameters, rows::Action, Variant, uses::Uses},
#include "Library/Members.def"
  };
  return Rows;
}

/// Whether it is the iterator of a vector or a string, and no more than the
/// address of an element.
static bool isPlainIterator(StandardLibrary &Library,
                            const LibraryClass &Subject, QualType Type) {
  const CXXRecordDecl *Class = Type->getAsCXXRecordDecl();
  if (!Subject.is(family::Vector | family::String) || !Class ||
      !Class->hasDefinition() || !Library.isSystems(*Class) ||
      !Class->isTriviallyCopyable() ||
      Library.AST.getTypeSizeInChars(Type).getQuantity() != WordSize ||
      Class->field_empty())
    return false;
  QualType Element = Class->field_begin()->getType()->getPointeeType();
  return !Element.isNull() &&
         Library.AST.hasSameUnqualifiedType(Element, Subject.Element) &&
         !Class->lookup(&Library.AST.Idents.get("base")).empty() &&
         !Library.nameInStd(Type).ends_with("_iterator");
}

static char letterOfClass(StandardLibrary &Library, const LibraryClass &Subject,
                          QualType Type) {
  const LibraryClass *Class = Library.classOf(Type);
  StringRef Name = Library.nameInStd(Type);
  if (Name == "allocator")
    return 'a';
  if (Name == "initializer_list")
    return 'l';
  // What `setw` and its like return holds one number.
  if (const RecordDecl *Record = Type->getAsRecordDecl()->getDefinition();
      !Class && Subject.is(family::Stream) && Name.starts_with("_") && Record &&
      llvm::hasSingleElement(Record->fields()) &&
      Record->field_begin()->getType()->isIntegralOrEnumerationType())
    return 'n';
  if (!Class)
    return isPlainIterator(Library, Subject, Type) ? 'i' : 'e';
  if (Class->is(family::Text))
    return Class->IsInert ? 's' : 'e';
  if (Class->is(family::Streams))
    return 'f';
  if (Class == &Subject && Class->is(family::Container))
    return 'o';
  return Class->Owner && !Class->is(family::Heap) &&
                 Library.AST.hasSameType(Class->Element, Subject.Element)
             ? 'i'
             : 'e';
}

char letterOf(StandardLibrary &Library, const LibraryClass &Subject,
              QualType Parameter) {
  const ASTContext &AST = Library.AST;
  QualType Type = Parameter.getNonReferenceType();
  bool HasCharacters = Subject.is(family::Text | family::Streams);
  if (Type->isRecordType())
    return letterOfClass(Library, Subject, Type);
  if (Parameter->isReferenceType())
    return Subject.is(family::Input) && !Type.isConstQualified() &&
                   Type->isArithmeticType() && Type->isBuiltinType() &&
                   AST.getTypeSize(Type) <= 64
               ? 'r'
               : 'e';
  if (HasCharacters && AST.hasSameUnqualifiedType(Type, Subject.Element))
    return 'c';
  if (Type->isFunctionPointerType())
    return 'm';
  if (Subject.is(family::Input) && Type->isPointerType() &&
      AST.hasSameType(Type->getPointeeType(), Subject.Element))
    return 'b';
  if (Type->isIntegralOrEnumerationType() ||
      (Subject.is(family::Stream) &&
       (Type->isFloatingType() || Type->isVoidPointerType())))
    return 'n';
  return HasCharacters && Type->isPointerType() &&
                 Type->getPointeeType().isConstQualified() &&
                 Type->getPointeeType()->isCharType() && Subject.Stride == 1
             ? 'z'
             : 'e';
}

static bool fits(StringRef Pattern, StringRef Letters) {
  if (Pattern.consume_back("*"))
    return Letters.starts_with(Pattern);
  if (Pattern.consume_back("T"))
    return Letters.consume_front(Pattern) &&
           llvm::is_contained({"s", "z", "c", "zn", "nc"}, Letters);
  return Letters == (Pattern == "-" ? "" : Pattern);
}

StringRef rowNameOf(const FunctionDecl &Function) {
  if (isa<CXXConstructorDecl>(Function))
    return "new";
  if (isa<CXXDestructorDecl>(Function))
    return "delete";
  if (isa<CXXConversionDecl>(Function))
    return "as";
  if (Function.isOverloadedOperator())
    return getOperatorSpelling(Function.getOverloadedOperator());
  return Function.getIdentifier() ? Function.getName() : "";
}

const Row *findRow(StandardLibrary &Library, const FunctionDecl &Function) {
  const LibraryClass *Subject = Library.subjectOf(Function);
  const auto *Method = dyn_cast<CXXMethodDecl>(&Function);
  StringRef Name = rowNameOf(Function);
  if (!Subject || Function.isVariadic() || Name.empty())
    return nullptr;
  if (Method ? Method->getAccess() != AS_public ||
                   !Method->isImplicitObjectMemberFunction()
             : !Function.isOverloadedOperator() &&
                   !(Function.isInStdNamespace() &&
                     llvm::is_contained({"getline", "next", "prev", "advance",
                                         "endl", "ends", "flush", "to_string"},
                                        Name)))
    return nullptr;
  std::string Letters;
  for (const ParmVarDecl *Parameter : Function.parameters())
    Letters += letterOf(Library, *Subject, Parameter->getType());
  if (Name == "new" && StringRef(Letters).ends_with("a"))
    Letters.pop_back();
  for (const Row &Next : allRows())
    if (Subject->is(Next.Families) &&
        llvm::is_contained(llvm::split(Next.Names, ' '), Name) &&
        llvm::any_of(llvm::split(Next.Parameters, ' '),
                     [&](StringRef Pattern) { return fits(Pattern, Letters); }))
      return &Next;
  return nullptr;
}

} // namespace ant::frontend
