//===- Recursions.h - The recursive functions of a unit ---------*- C++ -*-===//
///
/// \file
/// A cycle may pass through the library's templates, as a destructor's does
/// through `std::unique_ptr`, and through other units.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_FRONTEND_AST_RECURSIONS_H
#define ANT_LIB_FRONTEND_AST_RECURSIONS_H

#include "AST/UnitIndex.h"

#include <deque>

namespace ant::frontend {

class Recursions {
public:
  /// A number that the functions of a recursion across units share, or 0.
  using SharedNumber =
      llvm::function_ref<uint64_t(const clang::FunctionDecl &)>;

  /// Without \p ForProofs, a virtual call leads to an overrider only if it is
  /// on `this`, since no witness knows the class of another object.
  void find(UnitIndex &Unit, bool ForProofs, SharedNumber InProject);

  /// SourceLoop::Cycle is empty for one that is too large to be followed.
  std::deque<SourceLoop> All;

private:
  std::deque<std::vector<const clang::FunctionDecl *>> Cycles;
};

} // namespace ant::frontend

#endif // ANT_LIB_FRONTEND_AST_RECURSIONS_H
