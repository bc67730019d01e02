//===- Heap.h - The objects of a run, and what they hold --------*- C++ -*-===//
///
/// \file
/// An object keeps what was written to it apart from what it held at first,
/// which for an input is made up when it is read. So two states can be compared
/// although one has read more. Copies of a heap share each object until it
/// changes.
///
/// After `memcpy(local, input + 2, 8); local[0] = 1;` the local has two cells:
/// the value 1, and a *window* of 7 bytes onto the first contents of `input`
/// from 3 on.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_RUN_HEAP_H
#define ANT_LIB_ANALYSIS_RUN_HEAP_H

#include "Run/RunValue.h"

#include "llvm/ADT/IntrusiveRefCntPtr.h"
#include "llvm/ADT/SmallVector.h"

#include <map>

namespace ant {

struct Address {
  ObjectId Object = 0;
  int64_t Offset = 0;

  Address operator+(int64_t Bytes) const { return {Object, Offset + Bytes}; }
  bool operator<(const Address &Other) const {
    return std::pair(Object, Offset) < std::pair(Other.Object, Other.Offset);
  }
};

struct Cell {
  enum class Kind : uint8_t {
    /// The bytes of Content from From on.
    Value,
    /// The one byte Content, repeated.
    Fill,
    /// The first contents of Content.Object from From on.
    Window,
  };
  Kind Holds = Kind::Value;
  int64_t Offset = 0, Size = 0, From = 0;
  RunValue Content;

  static Cell of(int64_t Offset, const RunValue &Content) {
    return {Kind::Value, Offset, Content.width() / 8, 0, Content};
  }
  static Cell window(int64_t Offset, int64_t Size, Address Onto) {
    return {Kind::Window, Offset, Size, Onto.Offset,
            RunValue::of(8, 0, Onto.Object)};
  }
  /// Covers all of any object.
  static Cell lost() {
    return {Kind::Fill, 0, 1 << 24, 0, RunValue::unknown(8)};
  }
  int64_t end() const { return Offset + Size; }
  bool isWhole() const {
    return Holds == Kind::Value && Size * 8 == Content.width();
  }
  /// The part of it that lies in a range.
  Cell clipped(int64_t Begin, int64_t End) const;
};

/// Cells that do not overlap.
class Cells {
public:
  void put(const Cell &New);
  /// The cell that starts at \p Offset, or null.
  const Cell *at(int64_t Offset) const;
  /// Those that cover a range, with a window onto \p Self for each gap.
  llvm::SmallVector<Cell, 2> cover(int64_t Offset, int64_t Size,
                                   ObjectId Self) const;
  auto all() const { return llvm::make_second_range(ByOffset); }

private:
  std::map<int64_t, Cell> ByOffset;
};

struct Object : llvm::RefCountedBase<Object> {
  enum class Kind : uint8_t {
    Local,
    Allocated,
    Global,
    /// What a pointer from outside leads to.
    Input,
    /// What a constant pointer leads to that the program has set out of sight.
    /// It may be any global, or `errno`.
    Foreign,
    /// A function or a label.
    Code,
    /// The library's own state, or the bytes that a call brings in.
    Hidden,
  };
  enum class Start : uint8_t {
    Uninitialized,
    Unknown,
    Input,
    /// Initializer, or zeros if that is null.
    Constant,
    /// glibc's tables of characters.
    Classes,
    UpperCase,
    LowerCase,
  };

  Kind Is = Kind::Local;
  Start First = Start::Uninitialized;
  const llvm::Value *Source = nullptr;
  const llvm::Constant *Initializer = nullptr;
  RunValue Size;
  Cells Written, Given;
  bool IsReadOnly = false;
  /// An opaque call in the watched loop has been able to reach it.
  bool IsExposed = false;
  /// A call that was passed has, and may have kept its address.
  bool IsLent = false;
  /// It holds a string's characters, and a 0 can be read behind them.
  bool HasTerminator = false;
  /// Where an Address in it counts from, if that is not its start. See Shift.h.
  std::optional<RunValue> Origin;

  // For Kind::Input.
  RunValue IsNull = RunValue::of(1, 0);
  /// It has turned out to be a place in another object.
  std::optional<RunValue> Alias;
  /// It has been accessed, so it is too late for that.
  bool IsTouched = false;
};

class Heap {
public:
  ObjectId add(Object New);
  void remove(ObjectId Id) { Objects[Id - 1] = nullptr; }
  /// Null once it is removed.
  const Object *find(ObjectId Id) const { return Objects[Id - 1].get(); }
  Object &edit(ObjectId Id);
  ObjectId lastId() const { return Objects.size(); }

private:
  std::vector<llvm::IntrusiveRefCntPtr<Object>> Objects;
};

} // namespace ant

#endif // ANT_LIB_ANALYSIS_RUN_HEAP_H
