//===- LoopShapes.h - Loops that have a usual form --------------*- C++ -*-===//
///
/// \file
/// Ranges, walks over links, and multiplied counters. Proofs, witnesses and
/// contracts all ask about them.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_LIB_ANALYSIS_MODEL_LOOPSHAPES_H
#define ANT_LIB_ANALYSIS_MODEL_LOOPSHAPES_H

#include "Model/FunctionModel.h"
#include "Rules/Transition.h"

namespace ant {

/// The size of what a pointer variable points to, going by how it is used, or
/// 0.
Integer elementSize(const FunctionModel &Model, Term Pointer);

/// Whether the loop moves a pointer to where a load through it leads.
bool followsLinks(const FunctionModel &Model, const Transition &T);

/// For a loop that steps by one, or by one element, towards a `!=` bound: the
/// distance that is left, which a caller is expected to keep from being
/// negative. Else null.
Term rangeDistance(const FunctionModel &Model, const Transition &T);

/// Whether that distance is at first the size of a `std::vector`.
bool walksVector(FunctionModel &Model, const Transition &T);

/// Whether each value of the type of \p X meets \p Guard.
bool isAlwaysMet(const FunctionModel &Model, Term X, Term Guard);

/// The signed variables that are multiplied towards an invariant bound, or step
/// towards a constant one that no value of their type passes.
std::vector<size_t> multipliedCounters(const FunctionModel &Model,
                                       const Transition &T);

/// The same, where no test of the loop could count its rounds instead.
bool onlyFollowsLinks(const FunctionModel &Model, const Transition &T);

} // namespace ant

#endif // ANT_LIB_ANALYSIS_MODEL_LOOPSHAPES_H
