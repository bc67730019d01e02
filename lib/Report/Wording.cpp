//===- Wording.cpp - The words of warnings, notes and remarks -------------===//

#include "ant/Report/Wording.h"
#include "ant/Analysis/Bounds.h"

#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace ant {

static std::string subjectOf(const LoopResult &R) {
  return R.IsRecursion ? "recursion" : "loop";
}

std::string warningText(const Finding &F) {
  std::string Subject = subjectOf(F.Result);
  switch (F.Result.Outcome) {
  case Verdict::Terminates:
    return Subject +
           (F.Result.IsRecursion
                ? " may overflow an argument before it reaches its base case"
                : " counter may overflow before it reaches its bound");
  case Verdict::MayDiverge:
    return Subject + " may never terminate";
  case Verdict::Diverges:
    return Subject + " never terminates once it is entered";
  case Verdict::Unknown:
    break;
  }
  return tagOf(F) == Tag::Diverges
             ? Subject + " never terminates once it is entered"
             : Subject + " is not proved to terminate";
}

std::string taggedWarningText(const Finding &F) {
  std::optional<Tag> T = tagOf(F);
  return T ? warningText(F) + " [" + tagName(*T).str() + "]" : warningText(F);
}

static std::string witnessNote(const LoopResult &R) {
  std::string Claim =
      R.Outcome == Verdict::Terminates ? "the counter overflows first"
      : R.IsRecursion ? (R.Overflows ? "no call returns before signed overflow "
                                       "or the end of the stack"
                                     : "it calls itself without end")
      : R.Overflows   ? "it never exits before signed overflow"
                      : "it runs forever";
  if (!R.Witness->empty())
    return Claim + " when " + witnessText(*R.Witness);
  if (R.Outcome == Verdict::MayDiverge && !R.Choices.empty())
    return Claim + " when " + R.Choices;
  return Claim + ", whatever the inputs";
}

/// Whether the precondition tells the reader more than the verdict does.
static bool isInformative(const std::optional<std::string> &Precondition) {
  return Precondition &&
         !is_contained({"", "0", "1", "false", "true"}, *Precondition);
}

/// A precondition that would fill the screen gives way to its short
/// alternatives, each of which is sufficient.
static std::string preconditionNote(const LoopResult &R) {
  constexpr size_t MaxWhole = 200, MaxPart = 120;
  StringRef Whole = *R.Precondition;
  std::string Short;
  int Depth = 0;
  for (size_t At = 0, Start = 0; Whole.size() > MaxWhole && At <= Whole.size();
       ++At) {
    StringRef Rest = Whole.drop_front(At);
    Depth += Rest.starts_with("(") - Rest.starts_with(")");
    if (Depth != 0 || (!Rest.empty() && !Rest.starts_with(" || ")))
      continue;
    std::string Longer =
        Short + (Short.empty() ? "" : " || ") + Whole.slice(Start, At).str();
    if (Longer.size() <= MaxPart)
      Short = Longer;
    Start = At + 4;
  }
  if (!Short.empty())
    return "it terminates if " + Short;
  return (R.Exact ? "it terminates if and only if " : "it terminates if ") +
         Whole.str();
}

static std::string contractNote(const LoopResult &R) {
  std::string Subject = subjectOf(R);
  switch (R.Excuse) {
  case Contract::Range:
    return "the " + Subject + " relies on being given a valid range or count";
  case Contract::ExtremeValue:
    return "this needs an extreme value, which callers may never pass";
  case Contract::TableShape:
    return "this needs the data that the " + Subject +
           " follows to be cyclic or full";
  case Contract::Checked:
    return "a call on the way to the " + Subject +
           " may be there to refuse these inputs";
  case Contract::ProgramState:
    return "this needs a field or a global to hold a value that the rest of "
           "the program may rule out";
  case Contract::None:
  case Contract::ChosenResults:
    break;
  }
  return "";
}

/// Such as "if its input has an end [finite-input]", or empty.
static std::string assumedText(const LoopResult &R) {
  static constexpr const char *Conditions[] = {
      "the chain that it follows has an end", "its input has an end",
      "no callback or unrelated store changes what it counts with"};
  static_assert(std::size(Conditions) == AssumptionNames.size());
  SmallVector<StringRef, 3> Clauses, Names;
  for (Assumption Needed : R.Assumes) {
    Clauses.push_back(Conditions[static_cast<size_t>(Needed)]);
    Names.push_back(assumptionName(Needed));
  }
  if (Names.empty())
    return "";
  return "if " + join(Clauses, " and ") + " [" + join(Names, ",") + "]";
}

std::vector<Note> notesOf(const Finding &F) {
  const LoopResult &R = F.Result;
  std::vector<Note> Notes;
  auto Add = [&](Note::Kind About, StringRef Text) {
    if (!Text.empty())
      Notes.push_back({About, Text.str()});
  };
  if (R.Outcome == Verdict::Unknown)
    Add(Note::Kind::Reason, R.Reason);
  if (R.Witness)
    Add(Note::Kind::Witness, witnessNote(R));
  if (!R.Choices.empty() &&
      (Notes.empty() || !StringRef(Notes.back().Text).ends_with(R.Choices)))
    Add(Note::Kind::Choices, "this assumes that " + R.Choices);
  if (isInformative(R.Precondition))
    Add(Note::Kind::Precondition, preconditionNote(R));
  Add(Note::Kind::Cause, R.Cause);
  if (!R.Assumes.empty())
    Add(Note::Kind::Precondition, "it ends " + assumedText(R));
  if (tagOf(F) == Tag::Contract)
    Add(Note::Kind::Contract, contractNote(R));
  if (F.Varies)
    Add(Note::Kind::Instantiation,
        "this is the answer for '" + R.Function + "'; the " + subjectOf(R) +
            " is also compiled in other ways, with other answers");
  for (const HistoryStep &Step : R.History)
    Notes.push_back(
        {Note::Kind::Step, Step.Text,
         Step.Place.Line == 0 ? std::nullopt : std::optional(Step.Place)});
  return Notes;
}

std::string boundText(const LoopResult &R) {
  bool HasExpression = !R.Bound.empty() && R.Bound != R.MaxIterations;
  std::string Text = HasExpression ? "'" + R.Bound + "'" : R.MaxIterations;
  if (Text.empty())
    return Text;
  Text = "at most " + Text + (R.IsRecursion ? " nested call" : " iteration") +
         (Text == "1" ? "" : "s");
  return HasExpression && isTelling(R.MaxIterations)
             ? Text + ", and never more than " + R.MaxIterations
             : Text;
}

std::string remarkText(const Finding &F) {
  const LoopResult &R = F.Result;
  std::string Text = subjectOf(R) + " verdict: " + verdictName(R.Outcome);
  if (R.Outcome == Verdict::Terminates && R.Overflows)
    Text += ", unless its counter overflows first";
  const std::string &Evidence =
      R.Outcome == Verdict::Terminates ? R.Argument : R.Reason;
  if (!Evidence.empty())
    Text += " (" + Evidence + ")";
  if (!R.Assumes.empty())
    Text += (R.Outcome == Verdict::Terminates ? ", " : "; it ends ") +
            assumedText(R);
  if (std::string Bound = boundText(R); !Bound.empty())
    Text += "; " + Bound;
  return Text;
}

} // namespace ant
