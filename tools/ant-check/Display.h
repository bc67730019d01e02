//===- Display.h - Text as it is shown to a person --------------*- C++ -*-===//

#ifndef ANT_TOOLS_CHECK_DISPLAY_H
#define ANT_TOOLS_CHECK_DISPLAY_H

#include "llvm/ADT/StringRef.h"

#include <string>

namespace ant::check {

/// Valid UTF-8 that cannot steer a terminal or reorder a line: each control
/// character but the tab becomes U+FFFD.
std::string printable(llvm::StringRef Text);

/// Such as "1 loop" and "2 loops".
std::string counted(size_t Count, llvm::StringRef Noun);

} // namespace ant::check

#endif // ANT_TOOLS_CHECK_DISPLAY_H
