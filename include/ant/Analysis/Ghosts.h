//===- Ghosts.h - The C++ library in private IR -----------------*- C++ -*-===//
///
/// \file
/// The front end gives each public member of a container or stream a small body
/// over *ghost fields*, which lie in the object's own bytes. Where a proof, a
/// witness and a run need different things of it, that body says so with the
/// operations below. They are calls of intrinsics that LLVM does not know.
///
/// `pop_back()` is, in short:
///
///   need(size > 0); size = choose(size - 1, size > 0 ? size - 1 : any, size -
///   1)
///
//===----------------------------------------------------------------------===//

#ifndef ANT_ANALYSIS_GHOSTS_H
#define ANT_ANALYSIS_GHOSTS_H

#include "llvm/IR/Constants.h"
#include "llvm/IR/IntrinsicInst.h"

#include <optional>

namespace ant::ghost {

enum class Op : uint8_t {
  /// (p, w, r): p in a proof, w in a witness's model, r in a run. Each must be
  /// true of the real library, or unknown.
  Choose,
  /// An unknown value.
  Any,
  /// An unknown integer that its type does not bound.
  Unbounded,
  /// Whether a proof takes all input to be finite.
  Finite,
  /// (p): the first character of a file, for the Next field at p. It is -1 if
  /// there is none, and -2 if the file cannot be read.
  File,
  /// (p): the byte at p in a model. A run does not read it.
  Peek,
  /// (it): the element that an iterator of linked nodes stands at.
  Node,
  /// (it, order): it, which is the end of the container with that Order field.
  End,
  /// (a, b, order): that both iterators are within a distance that stays fixed
  /// while nothing is inserted. Order is the field that all containers of their
  /// type share, for when it is not known whose they are.
  Within,
  /// (p): changes the object at p, as far as its type tag says, in a model.
  Overwrite,
  /// (...): lets the addresses escape.
  Keep,
  /// (p): keeps the object in memory.
  Pin,

  // The rest does something only in a run.
  /// (c): unless c holds, the behaviour is undefined.
  Need,
  /// (p, size): p if that is not null, else new room for elements. They move
  /// if their number may be any.
  Storage,
  /// (p): the start of that room.
  Rewind,
  /// (p): the elements end at p.
  Limit,
  /// (p): a 0 lies behind the elements.
  Terminate,
  /// (it, bytes, most): an iterator of nodes, moved on. It is unknown if the
  /// nodes take more than `most` bytes.
  Walk,
  /// (a, b): whether two such iterators are equal.
  Same,
  /// (data, before, total, change): where the nodes lie once `change` bytes
  /// have been added or removed, `before` bytes from the start.
  Relink,
  /// (data, total, stride, key, zero, count, link): the offset of the node with
  /// that
  /// key, or `total`. A key is `count` scalars like `zero`, or else a string.
  /// A node has another at `link`, unless that is 0.
  Seek,
  /// (p, number, is signed): writes its digits, and gives their number.
  Digits,
  /// (stream, Source, text, length)
  Open,
  /// (stream, was at end, had failed, Read, count, delimiter, place, old): sets
  /// the state bits, and gives the result, or `old` if there is none.
  Take,
  /// (p): the elements are no longer there.
  Retire,
  /// (p): what is at p is unknown.
  Forget,
  /// (p): something is written to the stream at p.
  Print,
  /// (p, value, count)
  Put,
  /// (p, removed, added, tail, from): replaces bytes at p, and moves those
  /// behind them. The new ones are unknown if from is null.
  Splice,
  /// (text, size, needle, length, position, Search)
  Find,
};

inline constexpr llvm::StringLiteral OpPrefix = "llvm.ant.";
inline constexpr llvm::StringLiteral OpNames[] = {
    "choose", "any",     "unbounded", "finite",    "file",      "peek",
    "node",   "end",     "within",    "overwrite", "keep",      "pin",
    "need",   "storage", "rewind",    "limit",     "terminate", "walk",
    "same",   "relink",  "seek",      "digits",    "open",      "take",
    "retire", "forget",  "print",     "put",       "splice",    "find"};
static_assert(std::size(OpNames) == static_cast<size_t>(Op::Find) + 1);

inline std::optional<Op> opOf(const llvm::Value *V) {
  const auto *Call = llvm::dyn_cast_or_null<llvm::IntrinsicInst>(V);
  if (!Call || Call->getIntrinsicID() != llvm::Intrinsic::not_intrinsic)
    return std::nullopt;
  llvm::StringRef Name = Call->getCalledFunction()->getName();
  if (!Name.consume_front(OpPrefix))
    return std::nullopt;
  const auto *Known = llvm::find(OpNames, Name.split('.').first);
  if (Known == std::end(OpNames))
    return std::nullopt;
  return static_cast<Op>(Known - OpNames);
}

/// The bits of a search's kind. Without any it is `find`.
namespace search {
inline constexpr unsigned Backwards = 1, AnyOf = 2, NoneOf = 4;
} // namespace search

/// The bytes that a run has for elements. The end of linked nodes lies at this
/// offset, so that it stays the end while nodes come and go.
inline constexpr int64_t Room = 1 << 22;

enum class Source : uint8_t { Text, File, WrittenFile, Other };

/// How an input stream is read. `count` is the bits of a number, or the most
/// characters. Those of a text go to `place`, and the result is their number.
enum class Read : uint8_t {
  Signed,
  Unsigned,
  Real,
  Letter,
  Word,
  Line,
  Get,
  Peek,
  Ignore,
  Block,
  PutBack,
  Count,
  Other
};

enum class Field : uint8_t {
  None,
  /// Of a container: the address of its elements, in its first word, and their
  /// number, in its second. A string has a Length, and a terminator.
  Data,
  Size,
  Length,
  /// In its third word: it changes when a node is inserted or moved.
  Order,
  /// Of an input stream, one byte each from its second word on: `eof()`,
  /// `fail()`, `peek()`, and whether it reads from a string.
  AtEnd,
  Failed,
  Next,
  IsFinite,
  /// For such a stream: at most so many more reads succeed.
  Rest,
  /// Of an iterator, in its first word.
  Position,
};

/// On each access to a ghost field: the Field, and the bytes of an element.
inline constexpr const char *FieldMetadata = "ant.ghost";

struct Access {
  Field Is = Field::None;
  int64_t Stride = 0;

  bool counts() const { return Is == Field::Size || Is == Field::Length; }
  bool isStateBit() const { return Is == Field::AtEnd || Is == Field::Failed; }
};

inline Access accessOf(const llvm::Value *V) {
  const auto *I = llvm::dyn_cast_or_null<llvm::Instruction>(V);
  const llvm::MDNode *Node = I ? I->getMetadata(FieldMetadata) : nullptr;
  if (!Node)
    return {};
  auto Operand = [&](unsigned Index) {
    return llvm::mdconst::extract<llvm::ConstantInt>(Node->getOperand(Index))
        ->getSExtValue();
  };
  return {static_cast<Field>(Operand(0)), Operand(1)};
}

} // namespace ant::ghost

#endif // ANT_ANALYSIS_GHOSTS_H
