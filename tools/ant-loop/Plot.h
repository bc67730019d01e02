//===- Plot.h - A slice as an SVG picture -----------------------*- C++ -*-===//

#ifndef ANT_TOOLS_ANT_LOOP_PLOT_H
#define ANT_TOOLS_ANT_LOOP_PLOT_H

#include "Slice.h"

#include "llvm/Support/raw_ostream.h"

namespace ant {

/// Writes a self-contained SVG file with axes and a legend.
void drawPlot(llvm::raw_ostream &Out, const AffineLoop &Loop,
              const Slice &Plane, llvm::StringRef Title);

} // namespace ant

#endif // ANT_TOOLS_ANT_LOOP_PLOT_H
