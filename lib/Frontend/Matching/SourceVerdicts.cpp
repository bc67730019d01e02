//===- SourceVerdicts.cpp - The verdicts that need no analysis ------------===//

#include "Matching/SourceVerdicts.h"
#include "ant/Project/CallGraph.h"

namespace ant::frontend {

static LoopResult terminates(std::string Argument) {
  LoopResult Result;
  Result.Outcome = Verdict::Terminates;
  Result.Argument = std::move(Argument);
  return Result;
}

static LoopResult unknown(const char *ReasonId, std::string Reason) {
  LoopResult Result;
  Result.ReasonId = ReasonId;
  Result.Reason = std::move(Reason);
  return Result;
}

LoopResult countedResult(const PlainLoop &Plain) {
  assert(Plain.Kind == Shape::Counted && "no other shape is a proof");
  return terminates(Plain.Counter
                        ? "counted: '" + Plain.Counter->getNameAsString() +
                              "' steps towards its bound"
                        : "counted: it runs over an array");
}

LoopResult noSecondIterationResult() {
  LoopResult Result = terminates("no path leads to a second iteration");
  Result.Bound = Result.MaxIterations = "1";
  return Result;
}

LoopResult allEndResult() {
  return terminates("every loop at this place ends");
}

LoopResult unknownResult(SourceReason Why) {
  static constexpr std::pair<const char *, const char *> Wording[] = {
      {"irregular-flow", "its control flow is not that of an ordinary loop"},
      {"unmatched", "it cannot be told from its neighbours once compiled"},
      {"outlined", "OpenMP or a block takes the loop over"},
      {"no-code", "its function has no single body at run time"},
      {"no-code", "Clang generates no code for it"},
      {LargeRecursionReason, LargeRecursionText},
  };
  static_assert(std::size(Wording) ==
                static_cast<size_t>(SourceReason::LargeRecursion) + 1);
  auto [Id, Sentence] = Wording[static_cast<size_t>(Why)];
  return unknown(Id, Sentence);
}

LoopResult failureResult(llvm::StringRef Failure) {
  return unknown("failure", "the analysis did not run: " + Failure.str());
}

bool showsHang(const LoopResult &Result) {
  return Result.Outcome == Verdict::MayDiverge ||
         Result.Outcome == Verdict::Diverges || Result.Overflows ||
         Result.ReasonId == NoExitReason;
}

} // namespace ant::frontend
