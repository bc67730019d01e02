//===- JSONObjects.h - The objects of a stored JSON file --------*- C++ -*-===//
///
/// \file
/// What the readers of reports, baselines and compilation databases share.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_REPORT_JSONOBJECTS_H
#define ANT_REPORT_JSONOBJECTS_H

#include "llvm/ADT/STLFunctionalExtras.h"
#include "llvm/Support/Error.h"
#include "llvm/Support/JSON.h"

namespace ant {

/// Visits each object of a text that holds JSON objects, one after the other
/// or in an array, in any layout. An error, the visitor's too, comes back with
/// \p Name and the line in front.
llvm::Error forEachJSONObject(
    llvm::StringRef Text, llvm::StringRef Name,
    llvm::function_ref<llvm::Error(const llvm::json::Value &)> Visit);

/// Refuses an object that has no `version`, or one later than \p Known. \p What
/// is the kind of file, such as "report".
llvm::Error checkVersion(const llvm::json::Value &Object, int Known,
                         llvm::StringRef What);

} // namespace ant

#endif // ANT_REPORT_JSONOBJECTS_H
