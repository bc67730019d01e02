//===- Scene.h - A witness in full, for a reproducer ------------*- C++ -*-===//
///
/// \file
/// The arguments of a call that hangs, and all that they lead to. For
/// `at[0..1] = {3, 0}, size = 2` there is one object with two cells, and the
/// arguments are a pointer to it and the number 2.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_ANALYSIS_SCENE_H
#define ANT_ANALYSIS_SCENE_H

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace ant {

struct Scene {
  /// A number, or a pointer so many bytes into an object.
  struct Value {
    /// Decimal. Only its low bits count.
    std::string Number = "0";
    /// An index of Objects.
    std::optional<unsigned> Object;
  };
  struct Cell {
    unsigned Offset = 0;
    /// 0 where a Pattern is compiled into this place.
    unsigned Size = 0;
    Value Holds;
  };
  enum class Kind : uint8_t {
    /// Size bytes, which are 0 outside the cells.
    Memory,
    /// The program's variable Name, with the cells written over it.
    Global,
    /// The program's function Name.
    Function,
    /// Code from outside: the function with the symbol Name, or a callback if
    /// that is empty. It gives the Results in turn, and writes nothing.
    Opaque,
    /// A file of Size bytes that are 0 outside the cells, to be read from
    /// Position on. A pointer to it is a FILE. One whose Name is "output" is
    /// only written to.
    Stream,
    /// The regular expression Name.
    Pattern,
    /// What one of the Calls hands out.
    Made,
  };
  struct Object {
    Kind Is = Kind::Memory;
    std::string Name;
    unsigned Size = 0;
    std::vector<Cell> Cells;
    /// After the last, it goes on with the one at Repeated; or with 0, if there
    /// is none there.
    std::vector<Value> Results;
    unsigned Repeated = 0;
    unsigned Position = 0;
    /// The descriptor that a stream must have. The standard input has 0.
    std::optional<unsigned> Descriptor;
  };

  /// One call of a public function.
  struct Call {
    std::string Symbol;
    /// One for each parameter in IR, with its width: 0 for a pointer.
    std::vector<Value> Arguments;
    std::vector<unsigned> Widths;
    /// The object that it returns, or stores through the argument at Through.
    std::optional<unsigned> Makes, Through;
  };

  /// One for each parameter in IR.
  std::vector<Value> Arguments;
  std::vector<Object> Objects;
  /// If there are any, they take the place of Arguments. All objects are set up
  /// first, then these are made in order, and the last one hangs.
  std::vector<Call> Calls{};
};

} // namespace ant

#endif // ANT_ANALYSIS_SCENE_H
