//===- Printer.h - Answers as text, JSON and SMT-LIB ------------*- C++ -*-===//

#ifndef ANT_TOOLS_ANT_LOOP_PRINTER_H
#define ANT_TOOLS_ANT_LOOP_PRINTER_H

#include "Reader.h"

#include "ant/Engine/Engine.h"

#include "llvm/Support/raw_ostream.h"

namespace ant {

enum class Format : uint8_t { Text, JSON, SMTLib };

/// Writes one answer for each entry, in order.
class Printer {
public:
  Printer(llvm::raw_ostream &Out, Format As, bool Explain, std::string File)
      : Out(Out), As(As), Explain(Explain), File(std::move(File)) {}

  /// \p Decider holds the loop of \p Input.
  void answer(const Entry &Input, Engine &Decider);
  /// Holds the place of an entry that has a problem.
  void error(const Entry &Input);

private:
  std::string label(const Entry &Input) const;
  void separate();
  void text(const Entry &Input, Engine &Decider, llvm::raw_ostream &OS);
  void json(const Entry &Input, Engine &Decider);
  void smtlib(const Entry &Input, Engine &Decider);

  llvm::raw_ostream &Out;
  Format As;
  bool Explain;
  std::string File;
  bool First = true;
};

/// Such as "may-diverge over the integers".
std::string describeVerdict(Engine &Decider);
/// Such as "exits after 3 iterations".
std::string describeFate(const Fate &What);

} // namespace ant

#endif // ANT_TOOLS_ANT_LOOP_PRINTER_H
