//===- LibraryRuns.h - The ways to run a library function -------*- C++ -*-===//
///
/// \file
/// A row of LibraryTable.def names one of these with `runs`, and
/// lib/Analysis/Run carries it out.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_ANALYSIS_LIBRARYRUNS_H
#define ANT_ANALYSIS_LIBRARYRUNS_H

#include <cstdint>

namespace ant::run {

enum Kind : uint8_t {
  /// These three go by what the rest of the row says.
  Approximately,
  /// It fails on an empty name.
  OnPath,
  Socket,
  Magnitude,
  NetworkOrder,
  Classify,
  ToUpper,
  ToLower,
  ClassTable,
  UpperTable,
  LowerTable,
  ErrorNumber,
  CopyBytes,
  SetBytes,
  Allocate,
  AllocateZeros,
  Reallocate,
  Release,

  Measure,
  MeasureSpan,
  FindByte,
  FindLastByte,
  FindAny,
  FindText,
  CompareBytes,
  CompareTexts,
  CompareCaseless,
  CopyText,
  AppendText,
  Duplicate,
  Tokenize,
  Separate,
  Parse,
  Match,

  GetCharacter,
  PutBack,
  GetText,
  GetLine,
  ReadItems,
  Read,
  ReadAt,
  Scan,
  TestEnd,
  TestError,
  ClearEnd,
  Tell,
  Seek,
  Open,
  Close,
  Write,
};
inline constexpr Kind FirstOnStreams = GetCharacter;

} // namespace ant::run

#endif // ANT_ANALYSIS_LIBRARYRUNS_H
