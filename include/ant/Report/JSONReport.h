//===- JSONReport.h - Findings as JSON lines --------------------*- C++ -*-===//
///
/// \file
/// One object for each loop, one on each line; docs/reports.md lists the
/// fields. What is written can be read back without loss to any other format.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_REPORT_JSONREPORT_H
#define ANT_REPORT_JSONREPORT_H

#include "ant/Report/Finding.h"

#include "llvm/Support/Error.h"
#include "llvm/Support/raw_ostream.h"

#include <vector>

namespace ant {

inline constexpr int ReportVersion = 1;

void printJSONReport(llvm::raw_ostream &OS, llvm::ArrayRef<Finding> Findings);

/// Reads the text of a report. \p Name stands for it in an error.
llvm::Expected<std::vector<Finding>> parseJSONReport(llvm::StringRef Text,
                                                     llvm::StringRef Name);

/// Reads a report, or all `*.json` reports of a directory.
llvm::Expected<std::vector<Finding>> readJSONReport(llvm::StringRef Path);

/// Records the findings of one translation unit in place of those that it had.
/// Call it also when there are none.
///
/// \p Path is a file that any number of compilers may update at once, or a
/// directory (one that exists, or a path that ends in `/`), which gets a file
/// for each unit. \p Unit is the absolute path of the main file, and is stored
/// as each finding's Unit. An error's message is a whole sentence that names
/// the path.
llvm::Error updateJSONReport(llvm::StringRef Path, llvm::StringRef Unit,
                             llvm::ArrayRef<Finding> Findings);

} // namespace ant

#endif // ANT_REPORT_JSONREPORT_H
