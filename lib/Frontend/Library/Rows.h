//===- Rows.h - Which row of Members.def a function has ---------*- C++ -*-===//

#ifndef ANT_LIB_FRONTEND_LIBRARY_ROWS_H
#define ANT_LIB_FRONTEND_LIBRARY_ROWS_H

#include "Library/StandardLibrary.h"

namespace ant::frontend {

/// Only targets with such pointers have rows.
inline constexpr int64_t WordSize = 8;

class RowBuilder;

/// What a row's member does that may run code of the user's.
namespace uses {
enum : uint8_t {
  Nothing = 0,
  /// It copies, moves or destroys elements.
  Elements = 1,
  /// It also constructs them from its arguments.
  Makes = 3,
  Keys = 4,
  All = Makes | Keys,
};
} // namespace uses

struct Row {
  unsigned Families;
  llvm::StringRef Names, Parameters;
  void (*Build)(RowBuilder &, int);
  int Variant;
  uint8_t Uses;
};

/// The letter of Members.def for a parameter of a function of \p Subject.
char letterOf(StandardLibrary &Library, const LibraryClass &Subject,
              clang::QualType Parameter);
/// Its name as Members.def spells it.
llvm::StringRef rowNameOf(const clang::FunctionDecl &Function);
/// Null if it has none.
const Row *findRow(StandardLibrary &Library,
                   const clang::FunctionDecl &Function);

namespace rows {
#define ACTION(Name) void Name(RowBuilder &B, int Variant);
#include "Library/Members.def"
} // namespace rows

} // namespace ant::frontend

#endif // ANT_LIB_FRONTEND_LIBRARY_ROWS_H
