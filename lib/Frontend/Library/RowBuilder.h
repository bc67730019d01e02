//===- RowBuilder.h - What the body of a row is made with -------*- C++ -*-===//

#ifndef ANT_LIB_FRONTEND_LIBRARY_ROWBUILDER_H
#define ANT_LIB_FRONTEND_LIBRARY_ROWBUILDER_H

#include "Library/Rows.h"
#include "ant/Analysis/Ghosts.h"

#include "llvm/IR/IRBuilder.h"

namespace ant::frontend {

/// Which element a row means.
enum Place : uint8_t { Front, Back, Index, CheckedIndex };

/// A container or a stream in memory.
struct GhostObject {
  llvm::Value *Address = nullptr;
  const LibraryClass *Class = nullptr;
};

struct RowArgument {
  clang::QualType Type;
  char Letter = 'e';
  /// A number or a pointer; the address of an object, or of what a reference
  /// refers to.
  llvm::Value *Held = nullptr;
};

class RowBuilder : public llvm::IRBuilder<> {
public:
  using Value = llvm::Value;

  RowBuilder(StandardLibrary &Library, llvm::Function &F,
             const clang::FunctionDecl &Source, const LibraryClass &Subject);
  /// Begins the body. False if the arguments cannot be told from each other.
  bool begin();
  /// Returns what give() has said, or else the object itself or an unknown
  /// value.
  void finish();

  // Operations; see Ghosts.h.
  Value *op(ghost::Op Which, llvm::Type *Result,
            llvm::ArrayRef<Value *> Operands);
  void run(ghost::Op Which, llvm::ArrayRef<Value *> Operands) {
    op(Which, getVoidTy(), Operands);
  }
  Value *any(llvm::Type *Ty) { return op(ghost::Op::Any, Ty, {}); }
  Value *choose(Value *Proof, Value *Witness, Value *Run) {
    return op(ghost::Op::Choose, Proof->getType(), {Proof, Witness, Run});
  }
  /// Unknown but for a run.
  Value *inRun(Value *Run) {
    Value *Unknown = any(Run->getType());
    return choose(Unknown, Unknown, Run);
  }
  /// \p Exact if \p Known holds, else unknown.
  Value *onlyIf(Value *Known, Value *Exact) {
    return CreateSelect(Known, Exact, any(Exact->getType()));
  }
  /// Lets proofs rely on it.
  void fact(Value *Holds);
  /// No witness gets past this.
  void mayThrow();
  void throwIf(Value *Condition);
  /// Whatever the user's code may do with the arguments.
  void callBack();
  /// An unknown count from 0 to \p Most.
  Value *anyUpTo(Value *Most);
  Value *word(int64_t Number) { return getInt64(Number); }
  Value *null() { return llvm::ConstantPointerNull::get(getPtrTy()); }
  Value *minimum(Value *A, Value *B) {
    return CreateSelect(CreateICmpULT(A, B), A, B);
  }

  // Ghost fields.
  Value *load(GhostObject Of, ghost::Field Which);
  void store(GhostObject Of, ghost::Field Which, Value *New);
  Value *addressOf(GhostObject Of, ghost::Field Which);
  llvm::MDNode *tagOf(const LibraryClass &Class, ghost::Field Which);
  /// The Order field of all containers at once. Its tag is that of Field::None.
  Value *commonOrder();
  Value *size(GhostObject Of) { return load(Of, ghost::Field::Size); }
  /// Also tells a run where the elements end.
  Value *elements(GhostObject Of);
  Value *advance(const LibraryClass &Class, Value *Pointer, Value *Count);
  Value *bytes(const LibraryClass &Class, Value *Count) {
    return CreateMul(Count, word(Class.Stride));
  }
  /// Says that nodes have been inserted or moved.
  void disturb(GhostObject Of);
  /// From here on, only a run knows where the elements are: at \p Data, unless
  /// that is null.
  void loseNodes(GhostObject Of, Value *Data = nullptr);
  /// The same, as \p Count nodes are added \p Before bytes from the start, or
  /// removed there if it is negative. Returns that place for a run.
  Value *relink(GhostObject Of, Value *Before, Value *Count);
  /// What `end()` is in a run.
  Value *endOfNodes(Value *Data) {
    return CreateConstGEP1_64(
        getInt8Ty(), op(ghost::Op::Rewind, getPtrTy(), Data), ghost::Room);
  }
  /// Gives it new room, for \p Count elements that are unknown so far.
  Value *renew(GhostObject Of, Value *Count);
  /// Makes all of it unknown. \p IsNew if it had no elements before.
  void scramble(GhostObject Of, bool IsNew);
  /// Says that objects of \p Type from \p Pointer on have changed.
  void overwrite(Value *Pointer, clang::QualType Type);
  /// Null if it may hold ghost fields.
  llvm::MDNode *tagOf(clang::QualType Type);

  /// Whether a copy of it is a copy of its bytes.
  bool isCopiedAsBytes(clang::QualType Type);
  /// For a run: makes \p Count, which is 0 or 1, objects of \p Type from an
  /// argument, if that has the same type.
  void copyTo(Value *To, clang::QualType Type, const RowArgument &From,
              Value *Count);

  // Arguments and the result.
  GhostObject objectOf(const RowArgument &Given) {
    return {Given.Held, Library.classOf(Given.Type)};
  }
  Value *integer(const RowArgument &Given);
  /// The address in an iterator or a proxy at \p Object.
  Value *loadIterator(Value *Object);
  void storeIterator(Value *Object, Value *New);
  /// Where a result of class type is made.
  Value *resultSlot();
  /// A number, a reference, or the address in an iterator.
  void give(Value *Given);

  StandardLibrary &Library;
  llvm::Function &F;
  const clang::FunctionDecl &Source;
  const llvm::StringRef Name;
  const clang::QualType ResultType;
  /// The object, which for a free function is among the arguments too.
  GhostObject Self;
  llvm::SmallVector<RowArgument, 4> Arguments;

private:
  bool takeArgument(clang::QualType Type, unsigned &Next);
  Value *temporary(clang::QualType Type);
  llvm::MDNode *tag(const llvm::Twine &Type, bool IsGhost);

  Value *Result = nullptr, *Slot = nullptr;
  bool IsSlotSet = false;
};

} // namespace ant::frontend

#endif // ANT_LIB_FRONTEND_LIBRARY_ROWBUILDER_H
