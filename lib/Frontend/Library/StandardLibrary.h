//===- StandardLibrary.h - The classes that have rows -----------*- C++ -*-===//
///
/// \file
/// Containers and streams are known by their names in `std`, and their
/// iterators by the members `iterator` and `const_iterator`. No code that knows
/// the inside of such a class is compiled, since ghost fields take the place of
/// that.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_FRONTEND_LIBRARY_STANDARDLIBRARY_H
#define ANT_LIB_FRONTEND_LIBRARY_STANDARDLIBRARY_H

#include "AST/UnitIndex.h"

#include <deque>

namespace ant::frontend {

/// One bit each, so that a row can name several.
namespace family {
enum : uint16_t {
  Vector = 1,
  /// `vector<bool>`, as if it had a byte for each.
  Bits = 2,
  String = 4,
  Deque = 8,
  List = 16,
  ForwardList = 32,
  /// Sets and maps, ordered or not.
  Keyed = 64,
  /// A `priority_queue` and a `string_view` keep the members that have no row.
  Heap = 128,
  View = 256,
  /// `basic_ios`, the input streams, and all that is left of streams.
  Ios = 512,
  Input = 1024,
  Stream = 2048,
  /// The iterators of deques and of Bits, those of Linked, and Bits' reference.
  Cursor = 4096,
  Link = 8192,
  Proxy = 16384,

  Indexed = Vector | Bits | String | Deque,
  Linked = List | ForwardList | Keyed,
  Container = Indexed | Linked,
  Text = String | View,
  Streams = Ios | Input | Stream,
};
} // namespace family

struct LibraryClass {
  bool is(unsigned Families) const { return (Family & Families) != 0; }

  uint16_t Family = 0;
  llvm::StringRef Name;
  clang::QualType Element;
  int64_t Stride = 1;
  /// Of a set or map. Mapped is null for a set.
  clang::QualType Key, Mapped;
  /// Whose iterator it is, or what a Heap keeps its elements in.
  const LibraryClass *Owner = nullptr;
  /// Whether no code of the user's runs as elements are copied, moved and
  /// destroyed; and as they are compared.
  bool IsInert = true, ComparesInertly = true;
  /// Where a View has its fields.
  int64_t DataOffset = 0, SizeOffset = 0;
};

class StandardLibrary {
public:
  explicit StandardLibrary(UnitIndex &Unit) : Unit(Unit), AST(Unit.ast()) {}

  /// Looks through references. Null for any other type.
  const LibraryClass *classOf(clang::QualType Type);
  const LibraryClass *classOf(const clang::CXXRecordDecl *Class);
  /// The class of a member, or the first among a free function's parameters.
  const LibraryClass *subjectOf(const clang::FunctionDecl &Function);
  /// Whether its own body must not be compiled.
  bool hides(const clang::FunctionDecl &Function);
  /// Adds the user's functions that its own body leads to.
  void addCallbacks(const clang::FunctionDecl &Function,
                    llvm::SetVector<const clang::FunctionDecl *> &Callbacks);

  /// Whether no code of the user's runs as it is copied, moved and destroyed.
  /// With \p IsMade, nor as it is constructed or converted in any other way.
  bool isInert(clang::QualType Type, bool IsMade = false);
  /// Whether an object of the type has ghost fields in it.
  bool holdsGhosts(clang::QualType Type);
  /// Whether the user's code may be behind a stream.
  bool hasOwnStreamBuffer();
  bool isSystems(const clang::Decl &D) const;
  /// Empty unless it is a class in `std`.
  llvm::StringRef nameInStd(clang::QualType Type) const;

  UnitIndex &Unit;
  clang::ASTContext &AST;

private:
  void index();
  void add(const clang::CXXRecordDecl &Class, llvm::StringRef Name,
           uint16_t Family);
  void addWithBases(const clang::CXXRecordDecl &Class,
                    const LibraryClass &Made);
  bool describe(const clang::CXXRecordDecl &Class, LibraryClass &Made);
  bool comparesInertly(clang::QualType Type);
  bool namesInside(const clang::FunctionDecl &Function);

  bool IsIndexed = false;
  std::deque<LibraryClass> All;
  llvm::DenseMap<const clang::Decl *, const LibraryClass *> Classes;
  llvm::DenseMap<const clang::Decl *, bool> Hidden;
  llvm::DenseSet<const clang::Decl *> Searched, Judged;
  std::optional<bool> HasOwnStreamBuffer;
};

} // namespace ant::frontend

#endif // ANT_LIB_FRONTEND_LIBRARY_STANDARDLIBRARY_H
