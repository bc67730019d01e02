//===- Files.h - Reading and writing the files of a report ------*- C++ -*-===//
///
/// \file
/// The one place that decodes stored text, and the one that replaces a file.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_REPORT_FILES_H
#define ANT_REPORT_FILES_H

#include "llvm/Support/Error.h"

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

} // namespace ant

#endif // ANT_REPORT_FILES_H
