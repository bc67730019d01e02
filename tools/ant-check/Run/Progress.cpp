//===- Progress.cpp - A progress bar on a terminal ------------------------===//

#include "Run/Progress.h"

#include "Display.h"

#include "llvm/Support/Path.h"
#include "llvm/Support/Process.h"
#include "llvm/Support/raw_ostream.h"

using namespace llvm;

namespace ant::check {

constexpr size_t BarWidth = 24;
constexpr StringLiteral ClearLine = "\r\033[K";

static bool isShown() {
  static const bool Shown =
      errs().is_displayed() && sys::Process::GetEnv("TERM") != "dumb";
  return Shown;
}

Progress::Progress(StringRef Phase, size_t Total) : Phase(Phase), Total(Total) {
  draw("");
}

Progress::~Progress() { clearLine(); }

void Progress::clearLine() {
  if (isShown())
    errs() << ClearLine;
}

void Progress::advance(StringRef File) {
  std::lock_guard<std::mutex> Guard(Lock);
  ++Done;
  draw(File);
}

void Progress::draw(StringRef File) const {
  if (!isShown() || Total == 0)
    return;
  size_t Filled = BarWidth * Done / Total;
  // A line that wrapped could not be cleared, so the name is kept short.
  errs() << (ClearLine + Phase + " [" + std::string(Filled, '#') +
             std::string(BarWidth - Filled, '.') + "] " + Twine(Done) + "/" +
             Twine(Total) + " " +
             printable(sys::path::filename(File).take_front(30)))
                .str();
}

} // namespace ant::check
