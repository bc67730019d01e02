//===- Files.h - Reading and writing the files of a report ------*- C++ -*-===//
///
/// \file
/// The one place that decodes stored text, and the one that replaces a file.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_REPORT_FILES_H
#define ANT_REPORT_FILES_H

#include "llvm/ADT/STLFunctionalExtras.h"
#include "llvm/Support/Error.h"
#include "llvm/Support/JSON.h"

#include <string>

namespace ant {

/// An error that consists of a message for the user.
llvm::Error failure(const llvm::Twine &Message);

/// Reads a file as UTF-8 with no byte-order mark. UTF-16 is converted.
llvm::Expected<std::string> readTextFile(llvm::StringRef Path);

/// Replaces a file so that a reader sees all of the old text or all of the new.
/// It writes through a symbolic link, straight into a device or a pipe, and to
/// standard output if \p Path is `-`.
llvm::Error writeTextFile(llvm::StringRef Path, llvm::StringRef Text);

/// \p Path made absolute against \p Directory, without `.` and `..`.
std::string resolvePath(llvm::StringRef Directory, llvm::StringRef Path);

/// \p Text with U+FFFD for each byte that is not valid UTF-8.
std::string validUTF8(llvm::StringRef Text);

/// The first 128 bits of the text's SHA-256, in hexadecimal.
std::string digestOf(llvm::StringRef Text);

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

#endif // ANT_REPORT_FILES_H
