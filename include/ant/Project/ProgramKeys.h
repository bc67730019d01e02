//===- ProgramKeys.h - Names for what files share ---------------*- C++ -*-===//
///
/// \file
/// A key names a piece of the program's state, or a way to get at it, and is
/// the same in every file. A project's index leads from each key to the
/// functions that bear it. Keys that collide only make more functions look
/// relevant.
///
/// | Key | A function bears it if it |
/// | `field scaler/8+4` | may store to that field: record, size and offset |
/// | `global stride` | may store to that variable |
/// | `maker scaler` | hands out or initialises such a record |
/// | `pointer i32 (ptr)` | calls through a pointer of that type |
/// | `caller grow` | calls that function by its symbol |
/// | `class _ZTS5Shape` | is no function, but a virtual table for that class |
///
//===----------------------------------------------------------------------===//

#ifndef ANT_PROJECT_PROGRAMKEYS_H
#define ANT_PROJECT_PROGRAMKEYS_H

#include "llvm/ADT/SmallVector.h"
#include "llvm/ADT/StringRef.h"

#include <set>
#include <string>

namespace llvm {
class DIType;
class Function;
class FunctionType;
class GlobalVariable;
class Metadata;
class Instruction;
class Module;
class Value;
} // namespace llvm

namespace ant {

/// Notes the key on each address of a field, which linking would make
/// unreadable, since it merges the types that have one layout.
void markFields(llvm::Module &M);

/// A field or a global variable.
struct StatePlace {
  std::string Key;
  /// As the source has it, if the IR has kept names.
  llvm::StringRef Name;
  /// Empty for a variable.
  llvm::StringRef Record;
};

/// What \p Pointer is the address of, and what that lies in, from the inside
/// out. For `&s->box.side` these are `side` and `box`.
llvm::SmallVector<StatePlace, 2> placesAt(const llvm::Value &Pointer);
/// The same for what a load or a store accesses, also after inlining.
llvm::SmallVector<StatePlace, 2> placesOf(const llvm::Instruction &Access);

/// The name of the record that \p Type points or refers to, or empty.
llvm::StringRef recordBehind(const llvm::DIType *Type);

/// How a function hands out or initialises a record.
struct Making {
  enum class Way : uint8_t { Returns, StoresThrough, Fills };
  llvm::StringRef Record;
  Way How;
  /// Unless it Returns: the parameter, in IR.
  unsigned Parameter;
};
/// Needs debug information.
llvm::SmallVector<Making, 1> recordsMadeBy(const llvm::Function &F);

/// The type that the source gives each parameter in IR. Null for all where the
/// ABI has split, dropped or added one.
llvm::SmallVector<const llvm::DIType *> parameterTypes(const llvm::Function &F);

bool isGlobalKey(llvm::StringRef Key);
/// What an object with some virtual table can be called as, at its start.
struct TableClasses {
  llvm::SmallVector<const llvm::Metadata *, 2> Identifiers;
  /// Where in the table such an object points.
  int64_t Offset = 0;
};
/// Empty unless \p Table is that of a class that can have objects.
TableClasses classesOf(const llvm::GlobalVariable &Table);

std::string classKey(llvm::StringRef Identifier);
std::string makerKey(llvm::StringRef Record);
std::string pointerKey(const llvm::FunctionType &Called);
std::string callerKey(llvm::StringRef Symbol);
/// The symbol that a `caller` or `global` key names. Empty for other keys.
llvm::StringRef symbolOfKey(llvm::StringRef Key);

/// An imported symbol whose name is taken gets this and a number after it.
inline constexpr llvm::StringLiteral RenamingMark = ".imported";
/// A symbol, or a key that ends in one, as its own unit spells it.
inline llvm::StringRef withoutRenaming(llvm::StringRef Name) {
  return Name.split(RenamingMark).first;
}

/// All that \p F bears, in a module whose fields are marked.
std::set<std::string> keysOf(const llvm::Function &F);

} // namespace ant

#endif // ANT_PROJECT_PROGRAMKEYS_H
