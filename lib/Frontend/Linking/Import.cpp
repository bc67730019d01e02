//===- Import.cpp - Adds code of other units to private IR ----------------===//
///
/// \file
/// Each unit is read lazily into the module's own context. Its definitions can
/// then be moved over as they are, with their metadata and the names of their
/// types, which LLVM's linker would merge.
///
//===----------------------------------------------------------------------===//

#include "Linking/Import.h"

#include "CodeGen/Origins.h"
#include "Linking/Summarize.h"

#include "ant/Analysis/Attributes.h"
#include "ant/Project/ClosedWorld.h"
#include "ant/Project/ImportPlan.h"
#include "ant/Project/ProgramKeys.h"
#include "ant/Report/Files.h"

#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/Bitcode/BitcodeReader.h"
#include "llvm/IR/CFG.h"
#include "llvm/IR/Constants.h"
#include "llvm/IR/Instructions.h"
#include "llvm/IR/Module.h"
#include "llvm/Support/TimeProfiler.h"
#include "llvm/Transforms/Utils/GlobalStatus.h"

using namespace llvm;

namespace ant::frontend {

using Entity = ImportPlan::Entity;
using Coverage = ImportPlan::Coverage;

/// An alias has no declaration, and becomes one that may be replaced.
static void makeDeclaration(GlobalValue &Global) {
  if (auto *F = dyn_cast<Function>(&Global); F && !F->isDeclaration()) {
    F->deleteBody();
    F->addFnAttr(BodyOmittedAttribute);
  } else if (auto *Variable = dyn_cast<GlobalVariable>(&Global);
             Variable && !Variable->isDeclaration()) {
    if (Variable->getInitializer()->needsRelocation() && Variable->isConstant())
      Variable->addAttribute(MayHoldCodeAttribute);
    Variable->setInitializer(nullptr);
    Variable->setLinkage(GlobalValue::ExternalLinkage);
  } else if (isa<GlobalAlias>(Global)) {
    Global.setLinkage(GlobalValue::WeakAnyLinkage);
  }
}

/// Whether some path gets to a `ret`, past calls of which the same holds.
static bool canReturn(const Function &F,
                      DenseMap<const Function *, bool> &Known) {
  auto [Entry, IsNew] = Known.try_emplace(&F, !F.doesNotReturn());
  if (!IsNew || !Entry->second || F.isDeclaration())
    return Entry->second;
  SetVector<const BasicBlock *> Reached;
  Reached.insert(&F.getEntryBlock());
  for (size_t I = 0; I < Reached.size(); ++I) {
    const BasicBlock &Block = *Reached[I];
    if (any_of(Block, [&](const Instruction &Next) {
          const auto *Call = dyn_cast<CallBase>(&Next);
          return Call && Call->getCalledFunction() &&
                 !canReturn(*Call->getCalledFunction(), Known);
        }))
      continue;
    if (isa<ReturnInst>(Block.getTerminator()))
      return true;
    Reached.insert(succ_begin(&Block), succ_end(&Block));
  }
  return Known[&F] = false;
}

namespace {

/// The declarations that a module had of functions that seem to print.
class Messages {
public:
  explicit Messages(const Module &M) {
    for (const Function &F : M)
      if (F.isVarArg() && F.isDeclaration() &&
          !F.hasFnAttribute(BodyOmittedAttribute) &&
          all_of(F.users(), [](const User *By) {
            return isa<CallBase>(By) && By->use_empty();
          }))
        Declared.emplace_back(F.getName(), F.getAttributes());
  }

  /// Makes them what they were.
  void restore(Module &M) const {
    DenseMap<const Function *, bool> Returning;
    for (const auto &[Name, Attributes] : Declared)
      if (Function *F = M.getFunction(Name); F && canReturn(*F, Returning)) {
        // The body stays, as a user of all that it names.
        F->setName("ant.message");
        Function *Opaque =
            Function::Create(F->getFunctionType(), GlobalValue::ExternalLinkage,
                             F->getAddressSpace(), Name, &M);
        Opaque->setAttributes(Attributes);
        F->replaceAllUsesWith(Opaque);
      }
  }

private:
  std::vector<std::pair<std::string, AttributeList>> Declared;
};

class Importer {
public:
  Importer(Module &M, ImportPlan &Plan) : M(M), Plan(Plan) {}

  Error run() {
    ImportPlan::Unit &Home = *Plan.units().front();
    for (auto [Global, Linked] : zip(M.global_values(), Home.Links))
      if (Linked)
        Placed[Linked] = &Global;
    for (const auto &Unit : drop_begin(Plan.units()))
      for (auto [S, Linked] : zip(Unit->Summary.Symbols, Unit->Links))
        if (Linked && S.Bound != Binding::Local)
          Reserved.insert(S.Name);
    M.getContext().enableDebugTypeODRUniquing();
    for (const auto &Unit : drop_begin(Plan.units()))
      if (Error Problem = importFrom(*Unit))
        return Problem;
    for (auto [Linked, Global] : Placed) {
      Global->removeDeadConstantUsers();
      describe(*Linked, *Global);
    }
    return Error::success();
  }

  void close(ArrayRef<std::string> Entries) {
    ImportPlan::Unit &Home = *Plan.units().front();
    DenseMap<const GlobalValue *, Entity *> Entities;
    for (auto [Linked, Global] : Placed)
      Entities[Global] = Linked;
    for (auto [Position, S] : enumerate(Home.Summary.Symbols))
      if (S.HasBody)
        Entities[M.getNamedValue(S.Name)] = &Plan.entityOf(Home, Position);
    closeWorld(M, Entries, [&](GlobalObject &Global) {
      Entity *Linked = Entities.lookup(&Global);
      Coverage Covered =
          Linked && Linked->Owner ? Plan.coverageOf(*Linked) : Coverage::Some;
      if (auto *F = dyn_cast<Function>(&Global))
        describeCallers(*F, Covered);
      else if (auto *Variable = dyn_cast<GlobalVariable>(&Global);
               Variable && Covered == Coverage::All)
        describeStart(*Variable);
      return Covered == Coverage::All;
    });
    for (Function &F : M)
      if (isEntry(F, Entries)) {
        F.removeFnAttr(WasLocalAttribute);
        F.removeFnAttr(CallersOmittedAttribute);
      }
  }

private:
  Error importFrom(ImportPlan::Unit &Unit) {
    auto IsTaken = [&](const Entity *Linked) {
      return Linked && Linked->Owner == &Unit;
    };
    if (none_of(Unit.Links, IsTaken))
      return Error::success();
    std::unique_ptr<Module> Source;
    if (Error Problem =
            getLazyBitcodeModule({Unit.Bitcode, "unit"}, M.getContext(),
                                 /*ShouldLazyLoadMetadata=*/true,
                                 /*IsImporting=*/true)
                .moveInto(Source))
      return Problem;
    if (Error Problem = Source->materializeMetadata())
      return Problem;

    // The definitions that are taken, and all that these name.
    MapVector<unsigned, GlobalValue *> Needed;
    for (Entity *Linked : make_filter_range(Unit.Links, IsTaken)) {
      Needed[Linked->Position];
      if (Linked->Is == Entity::State::Present)
        for (unsigned Used : concat<const unsigned>(Linked->symbol().Calls,
                                                    Linked->symbol().Takes))
          Needed[Used];
    }
    for (auto &[Position, Global] : Needed) {
      Global = Source->getNamedValue(Unit.Summary.Symbols[Position].Name);
      if (!Global)
        return failure("a unit's code does not fit its summary");
      if (IsTaken(Unit.Links[Position]))
        if (Error Problem = Global->materialize())
          return Problem;
    }
    for (auto [Position, Global] : Needed) {
      Entity &Linked = *Unit.Links[Position];
      if (!IsTaken(&Linked) || Linked.Is != Entity::State::Present ||
          Linked.IsDisputed)
        makeDeclaration(*Global);
      place(*Global, Linked, IsTaken(&Linked));
    }
    return Error::success();
  }

  /// Makes \p Global and what stands for \p Linked in the module one symbol.
  void place(GlobalValue &Global, Entity &Linked, bool Prevails) {
    GlobalValue *&Known = Placed[&Linked];
    if (Known && !Prevails) {
      // A header may show outsiders as `const` what its own files change.
      auto *Kept = dyn_cast<GlobalVariable>(Known),
           *Other = dyn_cast<GlobalVariable>(&Global);
      if (Kept && Other && Kept->isDeclaration() && !Other->isConstant())
        Kept->setConstant(false);
      Global.replaceAllUsesWith(
          ConstantExpr::getPointerCast(Known, Global.getType()));
      return;
    }
    std::string Name = Global.getName().str();
    if (M.getNamedValue(Name) ||
        (bindingOf(Global) == Binding::Local && Reserved.contains(Name)))
      Name += RenamingMark;
    Global.removeFromParent();
    Global.setName("");
    if (auto *F = dyn_cast<Function>(&Global))
      M.getFunctionList().push_back(F);
    else if (auto *Variable = dyn_cast<GlobalVariable>(&Global))
      M.insertGlobalVariable(Variable);
    else if (auto *Alias = dyn_cast<GlobalAlias>(&Global))
      M.insertAlias(Alias);
    else
      M.insertIFunc(cast<GlobalIFunc>(&Global));
    if (auto *Object = dyn_cast<GlobalObject>(&Global)) {
      Object->setComdat(nullptr);
      addMark(*Object, Mark::Imported);
    }
    if (Known) {
      Global.takeName(Known);
      Known->replaceAllUsesWith(
          ConstantExpr::getPointerCast(&Global, Known->getType()));
      Known->eraseFromParent();
    } else {
      Global.setName(Name);
    }
    Known = &Global;
  }

  static void describeCallers(Function &F, Coverage Covered) {
    F.removeFnAttr(CallersOmittedAttribute);
    if (Covered == Coverage::AllButCalls && !F.hasAddressTaken()) {
      F.addFnAttr(WasLocalAttribute);
      F.addFnAttr(CallersOmittedAttribute);
    }
  }

  /// For a variable that is about to get internal linkage.
  void describeStart(GlobalVariable &Variable) {
    Variable.setAttributes(Variable.getAttributes().removeAttribute(
        M.getContext(), InitialValueAttribute));
    GlobalStatus Status;
    if (!Variable.isConstant() &&
        (GlobalStatus::analyzeGlobal(&Variable, Status) ||
         Status.StoredType != GlobalStatus::NotStored) &&
        Plan.hasStartupCodeElsewhere())
      Variable.addAttribute(InitialValueAttribute, "");
  }

  void describe(Entity &Linked, GlobalValue &Global) {
    auto *F = dyn_cast<Function>(&Global);
    if (F && F->isDeclaration() && Linked.Definer != 0)
      F->addFnAttr(BodyOmittedAttribute);
    if (Global.isDeclaration() || !hasMark(Global, Mark::Imported))
      return;
    // Whether it may be interposed was for its own unit to say.
    Global.setDSOLocal(true);
    if (F)
      F->addFnAttr(ContextOnlyAttribute);
    auto *Variable = dyn_cast<GlobalVariable>(&Global);
    if (!Global.isDiscardableIfUnused() || (Variable && Variable->isConstant()))
      return;
    Coverage Covered =
        Global.hasLocalLinkage() ? Plan.coverageOf(Linked) : Coverage::Some;
    if (Covered == Coverage::All)
      return;
    if (Variable && Global.hasLocalLinkage())
      Variable->addAttribute(InitialValueAttribute, "");
    keepBinding(cast<GlobalObject>(Global));
    Global.setLinkage(GlobalValue::ExternalLinkage);
    if (F) {
      F->addFnAttr(WasLocalAttribute);
      describeCallers(*F, Covered);
    }
  }

  Module &M;
  ImportPlan &Plan;
  MapVector<Entity *, GlobalValue *> Placed;
  /// The names that an imported `static` must leave to others.
  StringSet<> Reserved;
};

} // namespace

Error importInto(Module &M, const ImportRequest &Wanted) {
  TimeTraceScope Timer("ANT import");
  std::string Encoded = summarize(M, /*WithKeys=*/!Wanted.Keys.empty());
  std::optional<UnitSummary> Summary = UnitSummary::decode(Encoded);
  if (!Summary)
    return failure("the file's summary cannot be read");
  std::vector<unsigned> Roots;
  for (auto [Position, F] : enumerate(M.functions()))
    if (!F.isDeclaration() && !F.hasFnAttribute(ContextOnlyAttribute))
      Roots.push_back(Position);

  ProjectIndex Alone;
  bool IsClosed = !Wanted.Entries.empty();
  ImportPlan Plan(Wanted.Project ? *Wanted.Project : Alone,
                  Wanted.Project ? Wanted.Home : 1, std::move(*Summary),
                  Wanted.SeesAllOfHome || IsClosed);
  Plan.addCallees(Roots);
  Plan.addClasses();
  if (IsClosed)
    Plan.addCallers(Roots);
  Plan.addBearers(Wanted.Keys);
  Plan.addTheirCallees(Wanted.SeesAllOfHome);
  Messages Printers(M);
  Importer Mover(M, Plan);
  if (Error Problem = Mover.run())
    return Problem;
  if (IsClosed)
    Mover.close(Wanted.Entries);
  if (Wanted.SkipsMessages)
    Printers.restore(M);
  return Error::success();
}

} // namespace ant::frontend
