//===- Export.h - What a unit offers to the others --------------*- C++ -*-===//

#ifndef ANT_LIB_FRONTEND_LINKING_EXPORT_H
#define ANT_LIB_FRONTEND_LINKING_EXPORT_H

#include "ant/Project/Receipt.h"

namespace ant {
struct TranslationUnit;
} // namespace ant

namespace ant::frontend {

/// Fills in the summary and the bitcode, unless Clang cannot generate code.
void exportUnit(const TranslationUnit &Source, Receipt &Out);

} // namespace ant::frontend

#endif // ANT_LIB_FRONTEND_LINKING_EXPORT_H
