//===- Precision.h - What floating-point code computes ----------*- C++ -*-===//
///
/// \file
/// IEEE 754 settles each result, unless the build lets the compiler rearrange
/// the arithmetic, the processor keeps more digits than the type has, or the
/// program changes the rounding. APFloat does the arithmetic, never the host.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_FLOATS_PRECISION_H
#define ANT_LIB_ANALYSIS_FLOATS_PRECISION_H

#include "llvm/ADT/APFloat.h"
#include "llvm/IR/Intrinsics.h"

#include <optional>
#include <string>

namespace llvm {
class Instruction;
class Type;
class Value;
} // namespace llvm

namespace ant {

/// Why a result may not be the one that IEEE 754 gives.
enum class Looseness : uint8_t {
  None,
  FastMath,
  Contraction,
  ExcessPrecision,
  Environment,
  FlushToZero,
};
/// None for an instruction that has nothing to do with floats.
Looseness loosenessOf(const llvm::Instruction &I);
/// Goes on from "its exit depends on floating-point arithmetic".
const char *clauseOf(Looseness Why);

/// Whether it is a scalar of a binary format that APFloat follows exactly.
bool isFloat(const llvm::Type *Ty);

/// The intrinsic that \p V is, or that the library function it calls stands
/// for.
llvm::Intrinsic::ID intrinsicOf(const llvm::Value &V);
/// Whether it is one of those on floats that are followed.
bool isOnFloats(llvm::Intrinsic::ID Function);
/// Whether it is a square root or rounds to a whole number. Those never fall as
/// their argument rises.
bool isMonotone(llvm::Intrinsic::ID Function);
llvm::APFloat applyMonotone(llvm::Intrinsic::ID Function, llvm::APFloat X);

/// The fewest digits that read back as \p X: "0.1", "16777216", "1e-10", "NAN".
std::string floatText(const llvm::APFloat &X);
/// The same as a constant of C that has its type: "0.1f", "16777216.0".
std::string floatLiteral(const llvm::APFloat &X);

} // namespace ant

#endif // ANT_LIB_ANALYSIS_FLOATS_PRECISION_H
