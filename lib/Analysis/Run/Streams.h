//===- Streams.h - Files and sockets in a run -------------------*- C++ -*-===//
///
/// \file
/// A stream is a file whose length and bytes are inputs. So its end is a state
/// and no choice: once `getchar()` has given EOF it does so for good, and
/// `while (getchar() != '\n');` repeats its state on an empty file. A run never
/// has a read fail or come short before the end, or a write fail.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_RUN_STREAMS_H
#define ANT_LIB_ANALYSIS_RUN_STREAMS_H

#include "Run/LibraryCalls.h"

namespace ant {

/// The keys of Machine::Hidden. The first two lead from a FILE's object and
/// from a descriptor to the stream's state, and the last from that to its
/// bytes. The standard input is descriptor 0.
inline constexpr llvm::StringLiteral FileKey = "file",
                                     DescriptorKey = "descriptor",
                                     BytesKey = "bytes";
/// Where a stream's state has the position, which is as wide as a pointer, and
/// a byte for its end-of-file indicator.
inline constexpr int64_t PositionOffset = 0, EndOffset = 8;

/// The first descriptor that `open` gives.
inline constexpr int64_t OpenedDescriptors = 100;

/// For a call that may write to a stream, or change a file. A run does not
/// follow that, so it reads no more where it might matter.
void noteOutput(const LibraryCall &C);
/// Notes that a file is opened. True if it is the first that is read, and none
/// has been written: any other may be the same file again.
bool opensFirstFile(Machine &M, bool Reads);

/// The bytes of the stream whose state is \p State, made on first use.
ObjectId bytesOf(Machine &M, ObjectId State);

RunValue runOnStream(const LibraryCall &C);

} // namespace ant

#endif // ANT_LIB_ANALYSIS_RUN_STREAMS_H
