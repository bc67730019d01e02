//===- Passes.cpp - The analysis as LLVM passes ---------------------------===//

#include "Explain/SourceNames.h"

#include "ant/Analysis/Passes.h"

#include "ant/Analysis/EntryList.h"
#include "ant/Analysis/Termination.h"
#include "ant/Project/ClosedWorld.h"
#include "ant/Project/ProgramKeys.h"

#include "llvm/ADT/SmallVectorExtras.h"
#include "llvm/ADT/Statistic.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/Demangle/Demangle.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/DiagnosticInfo.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/Module.h"
#include "llvm/Passes/PassBuilder.h"
#include "llvm/Transforms/Utils/Cloning.h"

using namespace llvm;

namespace ant {

static constexpr const char *PassName = "ant-termination";

namespace {
struct Settings {
  AnalysisOptions Options;
  std::string Traced;
  bool PrintsStatistics = false;
};
} // namespace

static void printPlace(const LoopResult &Result) {
  errs() << " in '" << Result.Function << "' at ";
  if (Result.Place.Line != 0)
    errs() << Result.Place.File << ':' << Result.Place.Line << ':'
           << Result.Place.Column << '\n';
  else
    errs() << "block " << Result.HeaderIndex << '\n';
}

static std::vector<LoopResult> analyzeCopy(const Module &M, Settings Given) {
  if (!Given.Traced.empty())
    Given.Options.Traces = [&](const Function &F) {
      std::string Full = demangle(F.getName());
      return Given.Traced == F.getName() || Given.Traced == plainName(F) ||
             Given.Traced == Full.substr(0, Full.find('('));
    };
  if (Given.PrintsStatistics)
    EnableStatistics(/*DoPrintOnExit=*/false);
  std::unique_ptr<Module> Copy = CloneModule(M);
  markFields(*Copy);
  if (!Given.Options.Entries.empty())
    closeWorld(*Copy, Given.Options.Entries);
  Given.Options.Sees = Sight::File;
  std::vector<LoopResult> Results = Analyzer().analyze(*Copy, Given.Options);

  bool HasTrace = false;
  for (const LoopResult &Result : Results)
    if (!Result.Trace.empty()) {
      HasTrace = true;
      errs() << "ANT trace: " << (Result.IsRecursion ? "recursion" : "loop");
      printPlace(Result);
      errs() << Result.Trace;
    }
  if (!HasTrace && !Given.Traced.empty())
    errs() << noTraceText(Given.Traced);
  if (Given.PrintsStatistics)
    PrintStatistics(errs());
  return Results;
}

/// For `PASS` or `PASS<setting;…>`. Nothing if \p Name is neither.
static std::optional<Settings> parseSettings(StringRef Name, StringRef Pass) {
  if (!Name.consume_front(Pass) ||
      !(Name.empty() || (Name.consume_front("<") && Name.consume_back(">"))))
    return std::nullopt;
  Settings Result;
  for (StringRef Setting : split(Name, ';')) {
    if (Setting == "solver=z3") {
      Result.Options.Z3Only = true;
    } else if (Setting == "effort=build" || Setting == "effort=deep") {
      Result.Options.IsDeep = Setting == "effort=deep";
    } else if (Setting == "stats") {
      Result.PrintsStatistics = true;
    } else if (Setting != "trace=" && Setting.consume_front("trace=")) {
      Result.Traced = Setting;
    } else if (Setting.starts_with("entry=") &&
               addEntries(Setting.split('=').second, Result.Options.Entries)) {
      continue;
    } else if (std::optional<AssumptionSet> Named =
                   parseAssumptions(Setting.split('=').second);
               Named && Setting.starts_with("assume=")) {
      Result.Options.Granted.merge(*Named);
    } else if (!Setting.empty()) {
      errs() << Pass << ": unknown setting '" << Setting
             << "'; it takes assume=ASSUMPTION, effort=build, effort=deep, "
                "entry=FUNCTION, solver=z3, stats and "
                "trace=FUNCTION\n";
      return std::nullopt;
    }
  }
  return Result;
}

static std::string inputsText(const std::vector<WitnessValue> &Witness) {
  return Witness.empty() ? "any input" : witnessText(Witness);
}

static std::string assumesText(const LoopResult &Result) {
  return join(
      map_to_vector(Result.Assumes,
                    [](Assumption A) { return StringRef(assumptionName(A)); }),
      ",");
}

/// What is known about a loop beyond its verdict, as labelled texts.
static std::vector<std::pair<StringRef, std::string>>
evidenceOf(const LoopResult &Result) {
  std::vector<std::pair<StringRef, std::string>> Items;
  auto Add = [&](StringRef Label, const std::string &Text) {
    if (!Text.empty())
      Items.emplace_back(Label, Text);
  };
  Add("argument", Result.Argument);
  Add("bound", Result.Bound);
  Add(Result.IsRecursion ? "max depth" : "max iterations",
      Result.MaxIterations);
  Add("reason", Result.Reason);
  Add("assumes", assumesText(Result));
  if (Result.Witness)
    Add(Result.Overflows ? "witness, until signed overflow" : "witness",
        inputsText(*Result.Witness));
  Add("choices", Result.Choices);
  Add(Result.Exact ? "exact precondition" : "precondition",
      Result.Precondition.value_or(""));
  Add("cause", Result.Cause);
  for (const auto &[Place, Function, Text] : Result.History)
    Add("step", Place.Line == 0 ? Text
                                : Place.File + ":" + utostr(Place.Line) + ":" +
                                      utostr(Place.Column) + ": " + Text);
  return Items;
}

static MDNode *withVerdict(LLVMContext &Context, MDNode *Old,
                           const LoopResult &Result) {
  SmallVector<MDNode *, 3> Added;
  auto Add = [&](StringRef Key, StringRef Text) {
    Added.push_back(MDNode::get(
        Context, {MDString::get(Context, Key), MDString::get(Context, Text)}));
  };
  if (!Result.Bound.empty())
    Add("ant.bound", Result.Bound);
  if (!Result.MaxIterations.empty())
    Add("ant.max_iterations", Result.MaxIterations);
  Add("ant.verdict", verdictName(Result.Outcome));
  if (Result.Precondition)
    Add("ant.precondition", *Result.Precondition);
  if (Result.Witness)
    Add("ant.witness", inputsText(*Result.Witness));
  if (!Result.Assumes.empty())
    Add("ant.assumes", assumesText(Result));

  return makePostTransformationMetadata(Context, Old, {"ant."}, Added);
}

static void annotate(Loop &L, const LoopResult &Result) {
  // Back edges may carry different nodes, and each keeps what it had.
  SmallVector<BasicBlock *, 2> Latches;
  L.getLoopLatches(Latches);
  SmallDenseMap<MDNode *, MDNode *> Replaced;
  for (BasicBlock *Latch :
       SmallSetVector<BasicBlock *, 2>(Latches.begin(), Latches.end())) {
    Instruction *Branch = Latch->getTerminator();
    MDNode *Old = Branch->getMetadata(LLVMContext::MD_loop);
    MDNode *&New = Replaced[Old];
    if (!New)
      New = withVerdict(Branch->getContext(), Old, Result);
    Branch->setMetadata(LLVMContext::MD_loop, New);
  }
}

static void emitRemark(BasicBlock &Header, const DebugLoc &Place,
                       const LoopResult &Result) {
  std::string Text;
  for (const auto &[Label, Item] : evidenceOf(Result))
    Text += "; " + Label.str() + ": " + Item;
  OptimizationRemarkAnalysis Remark(PassName, "Verdict", Place, &Header);
  Remark << (Result.IsRecursion ? "recursion verdict: " : "loop verdict: ")
         << DiagnosticInfoOptimizationBase::Argument(
                "Verdict", StringRef(verdictName(Result.Outcome)))
         << Text;
  Header.getContext().diagnose(Remark);
}

namespace {

struct AnnotatePass : PassInfoMixin<AnnotatePass> {
  Settings Given;

  static bool isRequired() { return true; }

  PreservedAnalyses run(Module &M, ModuleAnalysisManager &) {
    MapVector<Function *, std::vector<LoopResult>> ByFunction;
    for (LoopResult &Result : analyzeCopy(M, Given))
      if (Function *F = M.getFunction(Result.Symbol))
        ByFunction[F].push_back(std::move(Result));

    for (auto &[F, Results] : ByFunction) {
      DominatorTree Dominators(*F);
      LoopInfo Loops(Dominators);
      SmallVector<BasicBlock *> Blocks(make_pointer_range(*F));
      for (const LoopResult &Result : Results) {
        BasicBlock *Header = Blocks[Result.HeaderIndex];
        DebugLoc Place = Header->getTerminator()->getDebugLoc();
        if (DISubprogram *Source = F->getSubprogram();
            Source && Result.IsRecursion)
          Place = DILocation::get(M.getContext(), Source->getLine(), 0, Source);
        if (Loops.isLoopHeader(Header)) {
          Place = Loops.getLoopFor(Header)->getStartLoc();
          annotate(*Loops.getLoopFor(Header), Result);
        }
        emitRemark(*Header, Place, Result);
      }
    }
    return PreservedAnalyses::all();
  }
};

struct PrintPass : PassInfoMixin<PrintPass> {
  Settings Given;

  static bool isRequired() { return true; }

  PreservedAnalyses run(Module &M, ModuleAnalysisManager &) {
    Given.Options.DescribeModels = true;
    for (const LoopResult &Result : analyzeCopy(M, Given)) {
      errs() << (Result.IsRecursion ? "Recursion" : "Loop");
      printPlace(Result);
      for (StringRef Line : split(Result.Model, '\n'))
        if (!Line.empty())
          errs() << "  " << Line << '\n';
      errs() << "  verdict: " << verdictName(Result.Outcome) << '\n';
      for (const auto &[Label, Item] : evidenceOf(Result))
        errs() << "  " << Label << ": " << Item << '\n';
    }
    return PreservedAnalyses::all();
  }
};

} // namespace

void registerPasses(PassBuilder &Builder) {
  Builder.registerPipelineParsingCallback(
      [](StringRef Name, ModulePassManager &Passes,
         ArrayRef<PassBuilder::PipelineElement>) {
        if (auto Given = parseSettings(Name, PassName))
          Passes.addPass(AnnotatePass{{}, *Given});
        else if (auto Given = parseSettings(Name, "print<ant-termination>"))
          Passes.addPass(PrintPass{{}, *Given});
        else
          return false;
        return true;
      });
  Builder.registerPipelineStartEPCallback(
      [](ModulePassManager &Passes, OptimizationLevel) {
        Passes.addPass(AnnotatePass());
      });
}

} // namespace ant
