//===- EndOfInput.h - A loop once its input has ended -----------*- C++ -*-===//
///
/// \file
/// If input is finite, then from some iteration of an endless run on, every
/// read reports its end. So the loop ends if it has no endless run in a model
/// in which `getc` gives -1, `fgets` null and `read` 0, in callees too. Such a
/// model says nothing of the first iterations, so no invariant of the loop may
/// be used.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_ASSUME_ENDOFINPUT_H
#define ANT_LIB_ANALYSIS_ASSUME_ENDOFINPUT_H

#include "Assume/CalledCode.h"
#include "Model/FunctionModel.h"

#include <optional>
#include <string>
#include <vector>

namespace ant {

/// One way for input to end.
struct EndOfInput {
  /// A call of code that is not in view, with the result that is taken for its
  /// end. Null for the library's streams.
  const llvm::CallBase *Source = nullptr;
  int Result = 0;
  /// It gives a status, which may as well be -1 at the end.
  bool MayFail = false;

  /// What \p Call then returns, if that is otherwise \p Usual.
  Term resultOf(CalledCode &Called, FunctionModel &Model,
                const llvm::CallBase &Call, Term Usual) const;
  /// Whether other code that is not in view is handed the stream.
  bool isShared(CalledCode &Called) const;

  std::string phrase() const;
};

/// Those that are worth a try. None if the loop may read anything twice.
std::vector<EndOfInput> endsOfInput(CalledCode &Called);

} // namespace ant

#endif // ANT_LIB_ANALYSIS_ASSUME_ENDOFINPUT_H
