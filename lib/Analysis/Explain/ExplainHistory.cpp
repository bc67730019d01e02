//===- ExplainHistory.cpp - A history in words ----------------------------===//

#include "Explain/Explain.h"

#include "History/Story.h"
#include "IR/DebugTypes.h"
#include "IR/Globals.h"
#include "IR/IntegerUses.h"
#include "ant/Project/ProgramKeys.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Operator.h"
#include "llvm/Support/Path.h"

using namespace llvm;

namespace ant {

using Event = Story::Event;

static std::string quoted(StringRef Name) { return "'" + Name.str() + "'"; }

static SourcePlace placeIn(const DIScope &Scope, unsigned Line,
                           unsigned Column) {
  SmallString<128> Path;
  if (sys::path::is_relative(Scope.getFilename()) &&
      sys::path::is_absolute(Scope.getDirectory()))
    Path = Scope.getDirectory();
  sys::path::append(Path, Scope.getFilename());
  return {Path.str().str(), Line, Column};
}

static HistoryStep stepAt(const DILocation &At, const Twine &Deed) {
  StringRef Function = At.getScope()->getSubprogram()->getName();
  return {placeIn(*At.getScope(), At.getLine(), At.getColumn()), Function.str(),
          (quoted(Function) + " " + Deed).str()};
}

/// The calls that inlining has taken away on the way to \p At.
static void addInlined(const DILocation &At, std::vector<HistoryStep> &Steps) {
  if (const DILocation *Call = At.getInlinedAt()) {
    addInlined(*Call, Steps);
    Steps.push_back(stepAt(
        *Call, "calls " + quoted(At.getScope()->getSubprogram()->getName())));
  }
}

/// Such as " with width = 256, used = 0".
static std::string argumentsText(const Event &Call) {
  constexpr size_t MaxShown = 4;
  SmallVector<const DIType *> Types = parameterTypes(*Call.Callee);
  SmallVector<std::string> Parts;
  for (auto [Parameter, Value, Type] :
       zip(Call.Callee->args(), Call.Values, Types))
    if (Value && isInteger(Type) && Parameter.hasName() &&
        Parts.size() < MaxShown)
      Parts.push_back(Parameter.getName().str() + " = " +
                      toString(*Value, 10, isSignedType(Type) == true));
  return Parts.empty() ? "" : " with " + join(Parts, ", ");
}

static std::string nameOf(const Instruction &Access) {
  StatePlace Place = placesOf(Access).front();
  const Value &Pointer = *getLoadStorePointerOperand(&Access);
  const auto *Global = dyn_cast<GlobalObject>(getUnderlyingObject(&Pointer));
  if (Global && Place.Record.empty() && !nameInFile(*Global).empty())
    Place.Name = nameInFile(*Global);
  const auto *Step = dyn_cast<GEPOperator>(&Pointer);
  return (Step && Step->getSourceElementType()->isArrayTy() ? "an element of "
                                                            : "") +
         (Place.Name.empty() ? "a field" : quoted(Place.Name));
}

static std::string storeText(const Event &Store) {
  const std::optional<APInt> &Stored = Store.Values.front();
  std::string Target = nameOf(*Store.At);
  return Stored ? "stores " +
                      toString(*Stored, 10,
                               prefersSigned(Store.At->getOperand(0))) +
                      " in " + Target
                : "sets " + Target;
}

std::vector<HistoryStep> explainHistory(const Story &Told) {
  std::vector<HistoryStep> Steps;
  std::string Unset;
  for (const LoadInst *Load : Told.Unset)
    Unset += (Unset.empty() ? "" : " or ") + nameOf(*Load);
  const Event *Last = nullptr;
  for (const Event &Next : Told.Events)
    Last = Next.At ? Last : &Next;
  for (const Event &Next : Told.Events) {
    const DISubprogram *Callee =
        Next.Callee ? Next.Callee->getSubprogram() : nullptr;
    const DILocation *At = Next.At ? Next.At->getDebugLoc().get() : nullptr;
    if (Callee && !Next.At) {
      Steps.push_back(
          {placeIn(*Callee, Callee->getLine(), 1), Callee->getName().str(),
           (Steps.empty() ? "" : "then ") + quoted(Callee->getName()) +
               " is called" + argumentsText(Next)});
      if (&Next == Last && !Unset.empty() && Steps.size() > 1)
        Steps.back().Text += ", and nothing has assigned " + Unset;
    } else if (At && At->getLine() != 0 && !Next.Callee) {
      Steps.push_back(stepAt(*At, storeText(Next)));
    } else if (At && At->getLine() != 0 && Callee) {
      addInlined(*At, Steps);
      Steps.push_back(stepAt(*At, "calls " + quoted(Callee->getName()) +
                                      (cast<CallBase>(Next.At)->isIndirectCall()
                                           ? " through a pointer"
                                           : "") +
                                      argumentsText(Next)));
    }
  }
  if (Steps.size() == 1)
    Steps.clear();
  return Steps;
}

} // namespace ant
