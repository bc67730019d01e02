//===- Places.h - Whether two accesses are related --------------*- C++ -*-===//
///
/// \file
/// Alias analysis says whether two accesses may meet. This says whether the
/// source suggests that they do: they name the same field, or go through the
/// same pointer. No assumption may explain such a write away.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_ASSUME_PLACES_H
#define ANT_LIB_ANALYSIS_ASSUME_PLACES_H

#include "llvm/ADT/SmallVector.h"

#include <cstdint>
#include <utility>

namespace llvm {
class MemoryLocation;
class Value;
} // namespace llvm

namespace ant {

/// Stands for a field of a type, or for where a pointer comes from.
using PlaceName = std::pair<const void *, int64_t>;
using PlaceNames = llvm::SmallVector<PlaceName, 4>;

/// The fields that \p Place may be, by its type tag and by its address.
PlaceNames fieldNamesOf(const llvm::MemoryLocation &Place);
/// The objects that \p Pointer points into, or the places it was loaded from.
PlaceNames originsOf(const llvm::Value *Pointer);
bool shareName(const PlaceNames &A, const PlaceNames &B);
/// Whether it points into a variable that holds no record, and so no field.
bool isPlainVariable(const llvm::Value *Pointer);
/// \p Read may lack a pointer.
bool areRelated(const llvm::MemoryLocation &Written,
                const llvm::MemoryLocation &Read);

} // namespace ant

#endif // ANT_LIB_ANALYSIS_ASSUME_PLACES_H
