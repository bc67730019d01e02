//===- Formats.h - The reports for people and for code scanning -*- C++ -*-===//

#ifndef ANT_TOOLS_CHECK_FORMATS_H
#define ANT_TOOLS_CHECK_FORMATS_H

#include "Results.h"
#include "Source.h"

#include "llvm/Support/raw_ostream.h"

namespace ant::check {

/// The warnings, as a compiler prints them. It uses colours if \p OS has them
/// enabled.
void printText(llvm::raw_ostream &OS, const Results &Run, Sources &Code);

/// The warnings and failures, as a SARIF 2.1.0 log.
void printSARIF(llvm::raw_ostream &OS, const Results &Run, Sources &Code);

/// All loops, as one page that loads nothing.
void printHTML(llvm::raw_ostream &OS, const Results &Run, Sources &Code);

} // namespace ant::check

#endif // ANT_TOOLS_CHECK_FORMATS_H
