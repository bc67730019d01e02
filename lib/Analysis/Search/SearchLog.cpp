//===- SearchLog.cpp - Where the paths of a search have ended -------------===//

#include "Search/SearchLog.h"

#include "llvm/IR/Function.h"
#include "llvm/IR/Instruction.h"
#include "llvm/Support/FormatVariadic.h"

#include <map>

using namespace llvm;

namespace ant {

std::string SearchLog::text() const {
  constexpr size_t MaxLines = 8;
  std::multimap<unsigned, std::string, std::greater<>> Lines;
  for (const auto &[Key, Count] : Endings) {
    const Instruction &Where = *Key.second;
    Lines.emplace(
        Count, formatv("    {0} {1} in '{2}' at line {3} ({4})\n", Count,
                       Key.first, Where.getFunction()->getName(),
                       Where.getDebugLoc() ? Where.getDebugLoc().getLine() : 0,
                       Where.getOpcodeName()));
  }
  std::string Text;
  for (auto [Index, Line] : enumerate(make_second_range(Lines)))
    Text += Index < MaxLines ? Line : "";
  return Text;
}

} // namespace ant
