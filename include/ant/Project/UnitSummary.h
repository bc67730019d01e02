//===- UnitSummary.h - What one unit defines and uses -----------*- C++ -*-===//
///
/// \file
/// A unit is a file with the flags that it is compiled with. Its summary is
/// enough to decide what to take from it, without reading its IR.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_PROJECT_UNITSUMMARY_H
#define ANT_PROJECT_UNITSUMMARY_H

#include "llvm/ADT/SmallVector.h"
#include "llvm/ADT/StringRef.h"

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace ant {

/// How the linker treats a name.
enum class Binding : uint8_t {
  Undefined,
  /// Only its unit can name it.
  Local,
  /// Each unit that uses it has a copy, as of an inline function.
  Shared,
  /// Any of its definitions will do, as of an explicit instantiation.
  Repeatable,
  /// A common symbol, which is zero unless a Strong one says otherwise.
  Tentative,
  /// The linker or the loader may take another.
  Weak,
  Strong,
};

struct UnitSymbol {
  enum class Kind : uint8_t {
    Function,
    /// A variable whose initialiser is wanted wherever it is used.
    Constant,
    Variable,
    Alias,
  };

  /// Whether other units find it through the index.
  bool isExported() const { return Bound >= Binding::Repeatable; }

  llvm::StringRef Name;
  Kind Is = Kind::Function;
  Binding Bound = Binding::Undefined;
  /// Its code or initialiser is in the unit's IR.
  bool HasBody = false;
  /// Code outside the project can name it.
  bool IsPublic = false;
  /// It is the system's, or need not exist, so the index is not asked for it.
  bool IsForeign = false;
  /// The unit may use it in ways that its IR does not show.
  bool Escapes = false;
  /// A hash of a function's type, or the size of a variable. 0 fits any.
  uint64_t Shape = 0;
  /// Equal for equal code, wherever it stands in the source.
  uint64_t Digest = 0;
  /// In instructions.
  uint64_t Size = 0;
  /// The positions of the symbols that it calls, and that it uses otherwise.
  llvm::SmallVector<unsigned, 0> Calls, Takes;
  /// The hashes of its keys (ProgramKeys.h), apart from those of its calls.
  llvm::SmallVector<uint64_t, 0> Keys;
  /// The hashes of the keys whose bearers its virtual calls may go to.
  llvm::SmallVector<uint64_t, 0> Classes;
};

struct UnitSummary {
  std::string encode() const;
  /// The names point into \p Bytes.
  static std::optional<UnitSummary> decode(llvm::StringRef Bytes);

  /// A hash of the target and its data layout.
  uint64_t Machine = 0;
  /// Some of its code runs before `main`.
  bool HasStartupCode = false;
  std::vector<UnitSymbol> Symbols;
};

} // namespace ant

#endif // ANT_PROJECT_UNITSUMMARY_H
