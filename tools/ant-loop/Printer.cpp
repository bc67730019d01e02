//===- Printer.cpp - Answers as text, JSON and SMT-LIB --------------------===//

#include "Printer.h"
#include "Point.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/JSON.h"

using namespace ant;
using llvm::StringRef;
namespace json = llvm::json;

static const char *domainInWords(Domain Over) {
  switch (Over) {
  case Domain::Int:
    return "the integers";
  case Domain::Nat:
    return "the natural numbers";
  case Domain::Rat:
    return "the rationals";
  case Domain::Real:
    break;
  }
  return "the reals";
}

std::string ant::describeVerdict(Engine &Decider) {
  return std::string(verdictName(Decider.decide().Outcome)) + " over " +
         domainInWords(Decider.loop().Over);
}

std::string ant::describeFate(const Fate &What) {
  if (What.Outcome == Fate::Kind::RunsForever)
    return "runs forever";
  if (What.Outcome == Fate::Kind::Unknown)
    return "not known to exit or to run forever";
  if (!What.Step)
    return "exits, at a step that is past the budget to find";
  if (What.Step->isZero())
    return "exits at once";
  return "exits after " + What.Step->str() +
         (*What.Step == 1 ? " iteration" : " iterations");
}

static const char *fateName(Fate::Kind Outcome) {
  if (Outcome == Fate::Kind::Unknown)
    return "unknown";
  return Outcome == Fate::Kind::Exits ? "exits" : "runs-forever";
}

/// A sufficient condition that no point meets says nothing.
static bool isInformative(const Region &Precondition) {
  return Precondition.Exact || !Precondition.Set.isFalse();
}

static void printLines(llvm::raw_ostream &OS, StringRef Prefix,
                       StringRef Text) {
  while (!Text.empty()) {
    auto [Line, Rest] = Text.split('\n');
    OS << (Line.empty() ? Prefix.rtrim() : Prefix) << Line << '\n';
    Text = Rest;
  }
}

std::string Printer::label(const Entry &Input) const {
  return printable(
      Input.Name.value_or(File + ":" + std::to_string(Input.Where.Line)));
}

void Printer::separate() {
  if (!std::exchange(First, false) && As != Format::JSON)
    Out << (As == Format::SMTLib ? "(reset)\n\n" : "\n");
}

void Printer::text(const Entry &Input, Engine &Decider, llvm::raw_ostream &OS) {
  std::vector<std::string> Names = Decider.loop().names();
  const Decision &Result = Decider.decide();
  OS << label(Input) << ": " << describeVerdict(Decider) << '\n';
  if (!Result.Reason.empty())
    OS << "  reason: " << Result.Reason << '\n';
  if (Result.Witness && !Result.Witness->empty())
    OS << "  it runs forever when " << formatPoint(Names, *Result.Witness)
       << '\n';
  if (Result.Outcome != Verdict::Terminates) {
    const Region &Precondition = Decider.precondition();
    if (!Precondition.Set.isFalse())
      OS << "  it terminates if " << (Precondition.Exact ? "and only if " : "")
         << Precondition.Set.str(Names) << '\n';
  }

  AntDescription Ant = Decider.antText();
  if (Ant.Set.empty())
    OS << "  ANT: past the budget\n";
  else if (Ant.Exact)
    OS << "  ANT: " << Ant.Set << '\n';
  else
    OS << "  ANT lies within: " << Ant.Set << "\n  ANT contains: " << Ant.Inner
       << '\n';

  for (const RationalVector &Point : Input.Points) {
    std::optional<bool> Inside = Decider.inAnt(Point);
    OS << "  at " << formatPoint(Names, Point) << ": "
       << (!Inside   ? "not known to be in ANT or outside it"
           : *Inside ? "in ANT"
                     : "not in ANT")
       << "; " << describeFate(Decider.fate(Point)) << '\n';
  }
  if (Explain) {
    OS << '\n';
    printLines(OS, "  ", Decider.explain());
  }
}

static json::Value nullIfEmpty(std::string Text) {
  return Text.empty() ? json::Value(nullptr) : json::Value(std::move(Text));
}

void Printer::json(const Entry &Input, Engine &Decider) {
  std::vector<std::string> Names = Decider.loop().names();
  const Decision &Result = Decider.decide();
  const Region &Precondition = Decider.precondition();
  AntDescription Ant = Decider.antText();

  json::OStream J(Out);
  J.object([&] {
    J.attribute("name", Input.Name);
    J.attribute("verdict", verdictName(Result.Outcome));
    J.attribute("precondition", nullIfEmpty(isInformative(Precondition)
                                                ? Precondition.Set.str(Names)
                                                : ""));
    J.attribute("exact", Precondition.Exact);
    if (Result.Witness)
      J.attributeObject("witness", [&] {
        for (auto [Name, Value] : llvm::zip(Names, *Result.Witness))
          J.attribute(Name, Value.str());
      });
    else
      J.attribute("witness", nullptr);
    J.attribute("reason", nullIfEmpty(Result.Reason));
    J.attribute("ant", nullIfEmpty(Ant.Set));
    J.attribute("ant_exact", Ant.Exact);
    if (!Ant.Exact)
      J.attribute("ant_inner", nullIfEmpty(Ant.Inner));
    J.attributeArray("in_ant", [&] {
      for (const RationalVector &Point : Input.Points)
        J.value(Decider.inAnt(Point));
    });
    J.attributeArray("fate", [&] {
      for (const RationalVector &Point : Input.Points)
        J.object([&] {
          Fate What = Decider.fate(Point);
          J.attribute("outcome", fateName(What.Outcome));
          J.attribute("step", nullIfEmpty(What.Step ? What.Step->str() : ""));
        });
    });
    if (Explain)
      J.attribute("explanation", Decider.explain());
  });
  Out << '\n';
}

void Printer::smtlib(const Entry &Input, Engine &Decider) {
  std::string Summary;
  llvm::raw_string_ostream OS(Summary);
  text(Input, Decider, OS);
  printLines(Out, "; ", Summary);
  // No narrower logic would admit every question that the user may append.
  Out << "(set-logic ALL)\n";

  AntDescription Ant = Decider.antSmtlib();
  if (Ant.Set.empty()) {
    Out << "; The ANT set is past the budget.\n";
    return;
  }
  if (!Ant.Exact)
    Out << "; 'ant' is an outer bound.\n";
  printLines(Out, "", Ant.Set);
  const AffineLoop &Loop = Decider.loop();
  Out << "(define-fun ant.precondition () Bool "
      << Decider.precondition().Set.smtlib(Loop.names(), isDiscrete(Loop.Over))
      << ")\n";
}

void Printer::answer(const Entry &Input, Engine &Decider) {
  separate();
  if (As == Format::Text)
    text(Input, Decider, Out);
  else if (As == Format::JSON)
    json(Input, Decider);
  else
    smtlib(Input, Decider);
}

void Printer::error(const Entry &Input) {
  if (As == Format::Text)
    return;
  separate();
  const Problem &What = *Input.Error;
  if (As == Format::SMTLib) {
    Out << "; " << label(Input) << ": error: " << What.Message << '\n';
    return;
  }
  json::OStream J(Out);
  J.object([&] {
    J.attribute("name", Input.Name);
    J.attribute("verdict", nullptr);
    J.attribute("error", What.Message);
    J.attribute("line", What.Where.Line);
    J.attribute("column", What.Where.Column);
  });
  Out << '\n';
}
