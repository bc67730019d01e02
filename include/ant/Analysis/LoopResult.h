//===- LoopResult.h - The analysis's answer for one loop --------*- C++ -*-===//
///
/// \file
/// Plain data that outlives the IR it was computed from.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_ANALYSIS_LOOPRESULT_H
#define ANT_ANALYSIS_LOOPRESULT_H

#include "ant/Analysis/Assumption.h"
#include "ant/Analysis/Scene.h"
#include "ant/Engine/Verdict.h"

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace ant {

/// A place in the source. Line 0 means that the IR has no debug locations.
struct SourcePlace {
  std::string File;
  unsigned Line = 0;
  unsigned Column = 0;
};

/// One input of a witness.
struct WitnessValue {
  /// A C expression such as `n`, `p->size` or `getchar()`.
  std::string Name;
  /// A decimal number; for a pointer, a C expression such as `begin + 1`.
  std::string Value;
  /// Set if the input is an integer parameter of the function: its position
  /// among the parameters in the source, from 0, not counting `this`.
  std::optional<unsigned> Parameter;
};

/// Such as "n = 1, step = 0".
inline std::string witnessText(const std::vector<WitnessValue> &Witness) {
  std::string Text;
  for (const WitnessValue &Input : Witness)
    Text += (Text.empty() ? "" : ", ") + Input.Name + " = " + Input.Value;
  return Text;
}

/// A call or a store on the way to a hang.
struct HistoryStep {
  SourcePlace Place;
  /// The function that holds the place.
  std::string Function;
  /// Such as "'scaler_read_header' stores 0 in 'source_bits'".
  std::string Text;
};

/// Why a hang is probably excluded by the function's unwritten contract.
enum class Contract : uint8_t {
  /// Nothing excuses it.
  None,
  /// A unit step towards a `!=` bound, `while (n--)`, or a pointer range.
  Range,
  /// It needs a bound at the edge of its type, a 64-bit value of 2^32 or more,
  /// or a value outside an enumeration.
  ExtremeValue,
  /// It needs an opaque call to return chosen values on every iteration.
  ChosenResults,
  /// It needs a table that the loop follows to be cyclic or full.
  TableShape,
  /// An opaque call on the way sees its inputs, and may be there to refuse
  /// them.
  Checked,
  /// It needs a field or a global to hold a value that the program's own
  /// writers
  /// may rule out.
  ProgramState,
};

/// The repair for a counter that is narrower than its bound.
struct Widening {
  std::string Variable;
};

/// The ReasonId of a loop that has no way out, and that no run was found to
/// reach. It is warned of all the same.
inline constexpr const char *NoExitReason = "no-exit";

struct LoopResult {
  /// The name in the source if the IR has debug information, else the symbol.
  std::string Function;
  std::string Symbol;
  /// The position of the loop's header among the blocks of the function, as
  /// the function was given to the analysis.
  unsigned HeaderIndex = 0;
  /// The loop's keyword; for a `goto` loop, the jump back.
  SourcePlace Place;

  Verdict Outcome = Verdict::Unknown;
  /// For `terminates`: the argument, such as "ranking function (n - i, j)".
  std::string Argument;
  /// For `unknown`: the obstacle, as a sentence, and its stable identifier.
  std::string Reason;
  std::string ReasonId;

  /// A C expression that is sufficient for termination.
  std::optional<std::string> Precondition;
  /// Whether the precondition is necessary too.
  bool Exact = false;
  /// Whether each name in the precondition still has that value just before
  /// the loop statement, so that an assertion there would test it.
  bool Assertable = false;

  /// Inputs with which the loop never exits. Empty, but set, if any will do.
  std::optional<std::vector<WitnessValue>> Witness;
  /// The same in full, where it is more than numbers and can be set up.
  std::optional<Scene> Setup;
  /// With `may-diverge` and `diverges`: the witness never exits before signed
  /// overflow. With `terminates`: a multiplied counter overflows first, and
  /// the witness is a bound for which it does.
  bool Overflows = false;
  Contract Excuse = Contract::None;
  /// For Contract::ChosenResults: "'fread' returns 0 every time".
  std::string Choices;
  /// The cause of a hang in a programmer's words, or empty.
  std::string Cause;
  std::optional<Widening> Widen;
  /// The body does nothing but sleep or wait, so it is meant to be endless.
  bool OnlyWaits = false;

  /// The loop as the analysis sees it: A, F, b and c if it is affine. Filled
  /// only on request.
  std::string Model;
  /// That model, and then a line for each rule that was tried, with its outcome
  /// and its cost. Filled only on request.
  std::string Trace;

  /// How the program gets from a public function to the hang, in order. Empty
  /// if the witness needs no more than a call of the loop's own function.
  std::vector<HistoryStep> History{};
  /// The same in full, where it has been run: Scene::Calls is not empty.
  std::optional<Scene> Approach{};
  /// The functions that bear these keys (ProgramKeys.h), with their callers,
  /// may change the excuse or the history.
  std::vector<std::string> RestsOn{};

  /// It is about a recursive function, at whose name it stands, and no loop.
  bool IsRecursion = false;
  /// It ends under these. It is `unknown` unless all are granted.
  AssumptionSet Assumes{};
  /// At most so many iterations, or nested calls, each time it is entered: a C
  /// expression, and a decimal number. Each is empty if none is known.
  std::string Bound{}, MaxIterations{};

  /// For a debugger.
  void dump() const;
};

/// In place of the traces of a function that is not there.
inline std::string noTraceText(const std::string &Function) {
  return "ANT trace: no function named '" + Function + "' has a loop here\n";
}

/// The last line of a trace.
inline std::string verdictLine(const LoopResult &Result) {
  std::string Why = Result.Outcome == Verdict::Terminates ? Result.Argument
                    : Result.Outcome == Verdict::Unknown
                        ? "[" + Result.ReasonId + "] " + Result.Reason
                        : Result.Cause;
  return std::string("  verdict: ") + verdictName(Result.Outcome) + ": " + Why +
         "\n";
}

} // namespace ant

#endif // ANT_ANALYSIS_LOOPRESULT_H
