//===- InputStreams.h - The input streams of C++ ----------------*- C++ -*-===//
///
/// \file
/// Like a stream of C's, one from outside is a file whose length and bytes are
/// inputs, and a string stream has a copy of its text. The state bits are ghost
/// fields, and the rest lies in an object apart. A stream has the usual flags
/// and locale, and is not followed once something is written to it.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_RUN_INPUTSTREAMS_H
#define ANT_LIB_ANALYSIS_RUN_INPUTSTREAMS_H

#include "Run/Machine.h"

namespace ant {

/// In Machine::Hidden, beside the stream's object times 2^32 plus its offset.
/// It leads to the state, which starts with the position.
inline constexpr llvm::StringLiteral InputStreamKey = "istream";

bool holdsInputStream(const Machine &M, ObjectId Id);

// \p Given are the operands of ghost::Op::Open, Take and Print.
void openInputStream(Machine &M, llvm::ArrayRef<RunValue> Given);
RunValue takeFromStream(Machine &M, const llvm::CallBase &Call,
                        llvm::ArrayRef<RunValue> Given);
void printToStream(Machine &M, llvm::ArrayRef<RunValue> Given);

} // namespace ant

#endif // ANT_LIB_ANALYSIS_RUN_INPUTSTREAMS_H
