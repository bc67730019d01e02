//===- RangeMemory.h - Memory in all runs at once ---------------*- C++ -*-===//
///
/// \file
/// What is known of an object is a row of *cells*, each of which gives one
/// RangeValue for a stretch of equal elements. A byte in no cell may be
/// anything. After `int a[100] = {0}; a[i] = 7;` with an unknown `i`, one cell
/// says that each four bytes of `a` lie between 0 and 7.
///
/// An access is taken to stay inside its object.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_BOUNDS_RANGEMEMORY_H
#define ANT_LIB_ANALYSIS_BOUNDS_RANGEMEMORY_H

#include "Bounds/RangeValue.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/IntrusiveRefCntPtr.h"
#include "llvm/IR/DataLayout.h"

#include <deque>
#include <functional>
#include <optional>

namespace llvm {
class Constant;
class GlobalValue;
class GlobalVariable;
} // namespace llvm

namespace ant {

/// What the objects hold at one point. Copies share all until it changes.
class RangeState {
  friend class RangeMemory;

public:
  struct Cell {
    int64_t Begin, End;
    /// Zero stands for elements of any size.
    RangeValue Each;

    int64_t elementSize() const { return Each.isZero() ? 1 : Each.width() / 8; }
  };
  using Row = std::vector<Cell>;

private:
  struct Contents : llvm::RefCountedBase<Contents> {
    Row Cells;
  };
  using Entry = std::pair<unsigned, llvm::IntrusiveRefCntPtr<Contents>>;
  struct Table : llvm::RefCountedBase<Table> {
    /// Sorted by object.
    std::vector<Entry> Known;
  };
  llvm::IntrusiveRefCntPtr<Table> Objects{new Table};
};

/// The program's objects, and what its instructions do to a RangeState.
class RangeMemory {
public:
  struct Object {
    enum Kind : uint8_t {
      /// Any unknown pointer or unseen code may reach it.
      Shared,
      /// Its address is passed to callees, which do not keep it. Only the
      /// program's own unknown pointers may reach it.
      Passed,
      /// Its address goes only into loads and stores.
      Private,
      Constant,
      /// Nothing is kept of it. It may be several, or another name of one.
      Untracked,
    };
    Kind Is = Untracked;
    int64_t Size = 0;
    uint64_t Alignment = 1;
    const llvm::GlobalValue *Source = nullptr;
    /// For a constant, once it has been read.
    std::optional<RangeState::Row> Fixed{};
  };

  /// \p KindOf is asked once for each variable. \p Work counts the cells that
  /// are handled.
  RangeMemory(const llvm::DataLayout &Layout, int64_t &Work,
              std::function<Object::Kind(const llvm::GlobalVariable &)> KindOf)
      : Layout(Layout), Work(Work), KindOf(std::move(KindOf)) {}

  /// 1 for a type that is not followed.
  unsigned widthOf(llvm::Type *Ty) const;
  RangeValue valueOf(const llvm::Constant &C);
  /// Returns its address.
  RangeValue add(Object New);
  /// The one object that \p Pointer leads to if it is not null, or null.
  const Object *objectOf(const RangeValue &Pointer) const;
  /// Whether both are addresses in one object, which their offsets compare.
  bool areInOneObject(const RangeValue &A, const RangeValue &B) const;

  void initialize(RangeState &S, const llvm::GlobalVariable &Global);
  RangeValue load(const RangeState &S, const RangeValue &Pointer,
                  llvm::Type *Ty, llvm::Align Alignment);
  void store(RangeState &S, const RangeValue &Pointer, const RangeValue &New,
             llvm::Type *Ty, llvm::Align Alignment);
  void fill(RangeState &S, const RangeValue &Pointer, const RangeValue &Byte,
            const RangeValue &Length);
  void copy(RangeState &S, const RangeValue &To, const RangeValue &From,
            const RangeValue &Length);
  /// Of all the objects that \p Pointer may lead to.
  void forget(RangeState &S, const RangeValue &Pointer);
  /// Of all that an unknown pointer may reach, or with Object::Shared, all that
  /// unseen code may.
  void forgetShared(RangeState &S, Object::Kind UpTo = Object::Passed);
  /// Makes \p Into hold \p From too. Returns whether it had to change.
  bool merge(RangeState &Into, const RangeState &From, const Widen &By = {});

  const llvm::DataLayout &Layout;
  Targets Pointees;

private:
  using Cell = RangeState::Cell;
  using Row = RangeState::Row;
  struct Span {
    int64_t Begin, End;
  };

  const Row *rowOf(const RangeState &S, unsigned Id);
  std::vector<RangeState::Entry> &entriesOf(RangeState &S);
  Row &edit(RangeState &S, unsigned Id);
  void addCells(Row &Cells, const llvm::Constant &C, int64_t Offset);
  std::optional<Span> spanOf(const RangeValue &Pointer, unsigned Id,
                             int64_t Size) const;
  void clip(const Row &Cells, Span Part, int64_t Shift, Row &Into);
  void replace(Row &Cells, Span Part, const Row &New);
  void condense(Row &Cells);
  bool mergeRows(const Row &A, const Row &B, const Widen &By, Row &Both);
  RangeValue read(const Row &Cells, Span Part, unsigned Width);
  /// \p Size bytes become the cells that \p Make gives for a span. Where the
  /// place is not certain, they are merged in if \p Repeats, and else lost.
  void write(RangeState &S, const RangeValue &Pointer, int64_t Size,
             bool Repeats, llvm::function_ref<Row(Span)> Make);

  int64_t &Work;
  std::function<Object::Kind(const llvm::GlobalVariable &)> KindOf;
  std::deque<Object> Objects;
  llvm::DenseMap<const llvm::GlobalValue *, unsigned> Globals;
};

} // namespace ant

#endif // ANT_LIB_ANALYSIS_BOUNDS_RANGEMEMORY_H
