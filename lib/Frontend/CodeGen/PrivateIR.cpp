//===- PrivateIR.cpp - IR that only the analysis sees ---------------------===//

#include "CodeGen/PrivateIR.h"

#include "CodeGen/Annotations.h"

#include "CodeGen/Classes.h"
#include "CodeGen/FieldValues.h"
#include "CodeGen/Origins.h"
#include "Library/Replacement.h"
#include "ant/Analysis/Attributes.h"
#include "ant/Analysis/Compat.h"
#include "ant/Frontend/TranslationUnit.h"
#include "ant/Project/ProgramKeys.h"

#include "clang/AST/ASTContext.h"
#include "clang/AST/Attr.h"
#include "clang/AST/DeclCXX.h"
#include "clang/AST/GlobalDecl.h"
#include "clang/AST/StmtCXX.h"
#include "clang/Basic/CodeGenOptions.h"
#include "clang/Basic/FileManager.h"
#include "clang/Basic/SourceManager.h"
#include "clang/CodeGen/ModuleBuilder.h"
#include "clang/Lex/HeaderSearchOptions.h"
#include "clang/Lex/PreprocessorOptions.h"
#include "llvm/IR/Instructions.h"
#include "llvm/IR/LLVMContext.h"
#include "llvm/IR/Module.h"
#include "llvm/Support/TimeProfiler.h"
#include "llvm/Support/VirtualFileSystem.h"

using namespace clang;

namespace ant::frontend {

NeutralLanguage::NeutralLanguage(ASTContext &AST)
    : Options(const_cast<LangOptions &>(AST.getLangOpts())), Saved(Options),
      Diagnostics(AST.getDiagnostics()),
      WereSuppressed(Diagnostics.getSuppressAllDiagnostics()) {
  Diagnostics.setSuppressAllDiagnostics(true);
  Options.Sanitize.clear();
  Options.EmitAllDecls = false;
  Options.setTrivialAutoVarInit(
      LangOptions::TrivialAutoVarInitKind::Uninitialized);
  if (!Options.isSignedOverflowDefined())
    Options.setSignedOverflowBehavior(LangOptions::SOB_Undefined);
}

NeutralLanguage::~NeutralLanguage() {
  Options = Saved;
  Diagnostics.setSuppressAllDiagnostics(WereSuppressed);
}

PrivateIR::PrivateIR() = default;
PrivateIR::PrivateIR(PrivateIR &&) noexcept = default;
PrivateIR::~PrivateIR() = default;

static CodeGenOptions privateOptions(const TranslationUnit &Source,
                                     const Selection &Chosen) {
  CodeGenOptions Options;
  // Only with all of a unit's virtual tables may a run choose among them.
  Options.WholeProgramVTables = Options.LTOUnit =
      Chosen.Besides != Extent::Needed;
  // Clang describes aliasing and ranges only to an optimiser.
  Options.OptimizationLevel = 1;
  Options.RelaxedAliasing = !Source.StrictAliasing;
  Options.StructPathTBAA = true;
  Options.PointerTBAA = false;
  Options.EnableNoundefAttrs = true;
  Options.DisableLifetimeMarkers = true;
  Options.DiscardValueNames = false;
  Options.EmitVersionIdentMetadata = false;
  Options.setFiniteLoops(CodeGenOptions::FiniteLoopsKind::Never);
  Options.setDebugInfo(Chosen.Wanted != Detail::Screening
                           ? llvm::codegenoptions::FullDebugInfo
                           : llvm::codegenoptions::NoDebugInfo);
  Options.DebugColumnInfo = true;
  Options.DebugOmitUnreferencedMethods = true;
  // Version 5 would take a checksum of each header.
  Options.DwarfVersion = 4;
  Options.DebugCompilationDir = ".";
  return Options;
}

/// The symbols that one function may be called by.
static SmallVector<GlobalDecl, 2> variantsOf(const FunctionDecl &Function) {
  if (const auto *Constructor = dyn_cast<CXXConstructorDecl>(&Function))
    return {{Constructor, Ctor_Complete}, {Constructor, Ctor_Base}};
  if (const auto *Destructor = dyn_cast<CXXDestructorDecl>(&Function))
    return {{Destructor, Dtor_Base}, {Destructor, Dtor_Complete}};
  return {GlobalDecl(&Function)};
}

/// Clang 19 drops a coroutine's return value from the AST as it generates the
/// code, and crashes when it is asked for that code again.
static void restoreReturnValue(CoroutineBodyStmt &Body) {
  auto *Return = cast_or_null<ReturnStmt>(Body.getReturnStmt());
  if (Return && !Return->getRetValue())
    Return->setRetValue(Body.getReturnValueInit());
}

namespace {

class Generator {
public:
  Generator(const Selection &Chosen, UnitIndex &Unit,
            const TranslationUnit &Source)
      : Chosen(Chosen), Unit(Unit), AST(Source.AST),
        Options(privateOptions(Source, Chosen)),
        Diagnostics(AST.getDiagnostics().getDiagnosticIDs(),
                    compat::diagnosticOptions(AST.getDiagnostics()), &Ignored,
                    /*ShouldOwnClient=*/false) {
    Diagnostics.setSourceManager(&AST.getSourceManager());
    Diagnostics.setSuppressAllDiagnostics(true);
    IR.Context = std::make_unique<llvm::LLVMContext>();
    Clang = std::unique_ptr<CodeGenerator>(CreateLLVMCodeGen(
        Diagnostics, "ant",
        &AST.getSourceManager().getFileManager().getVirtualFileSystem(),
        NoHeaderSearch, NoMacros, Options, *IR.Context));
  }

  PrivateIR run() {
    for (CoroutineBodyStmt *Body : Unit.coroutines())
      restoreReturnValue(*Body);
    Clang->Initialize(AST);
    feed();
    Clang->HandleTranslationUnit(AST);
    if (llvm::Module *M = Clang->GetModule()) {
      for (llvm::Function *Stub : Stubs)
        Stub->deleteBody();
      markClasses(*M);
      Replaced = replaceLibrary(
          *M, *Chosen.Library, [&](const llvm::GlobalObject &Global) {
            return Clang->GetDeclForMangledName(Global.getName());
          });
      if (Chosen.Besides != Extent::Needed)
        markOrigins(*M);
      describeFunctions(*M);
      describeVariables(*M);
      if (Chosen.Wanted != Detail::Screening)
        markFields(*M);
      IR.Module = std::unique_ptr<llvm::Module>(Clang->ReleaseModule());
    }
    Clang.reset();
    return std::move(IR);
  }

private:
  void offer(const Decl &D) {
    Clang->HandleTopLevelDecl(DeclGroupRef(const_cast<Decl *>(&D)));
  }

  void feed() {
    for (const VarDecl *Variable :
         llvm::concat<const VarDecl *const>(Chosen.Constants, Chosen.Defined)) {
      if (Variable->isThisDeclarationADefinition() ==
          VarDecl::TentativeDefinition)
        Clang->CompleteTentativeDefinition(const_cast<VarDecl *>(Variable));
      else
        offer(*Variable);
    }
    for (const FunctionDecl *Function : Chosen.Bodies)
      offer(*Function);
    // A function that nothing uses is emitted only if its address is asked for.
    for (const FunctionDecl *Function : Chosen.RootsAndCallers)
      Clang->GetAddrOfGlobal(variantsOf(*Function).front(), false);
    for (const FunctionDecl *Function : Chosen.Others)
      holdBack(*Function);
    if (Chosen.Besides != Extent::Needed)
      offerVirtualTables();
    if (Chosen.Wanted != Detail::Screening)
      declareTypes();
  }

  /// A class's table lies in the unit that defines its key function.
  void offerVirtualTables() {
    for (const FunctionDecl *Function : Chosen.RootsAndCallers)
      if (const auto *Method = dyn_cast<CXXMethodDecl>(Function);
          Method && Method->isVirtual() &&
          declaresSameEntity(Method,
                             AST.getCurrentKeyFunction(Method->getParent())))
        Clang->HandleVTable(const_cast<CXXRecordDecl *>(Method->getParent()));
  }

  /// Must come before any linkage is changed.
  void markOrigins(llvm::Module &M) {
    auto SourceOf = [&](const llvm::GlobalObject &Global) {
      return dyn_cast_or_null<NamedDecl>(
          Clang->GetDeclForMangledName(Global.getName()));
    };
    llvm::DenseMap<const Decl *, bool> HasCode;
    for (const llvm::GlobalObject &Global : M.global_objects())
      if (const NamedDecl *Source = SourceOf(Global))
        HasCode[Source->getCanonicalDecl()] |= !Global.isDeclaration();
    // What is not in the module at all is dead code, unless it has no body that
    // could be compiled.
    llvm::DenseSet<const Decl *> Escaped =
        Unit.namedOutside([&](const Decl &D) {
          auto Known = HasCode.find(D.getCanonicalDecl());
          return Known != HasCode.end()
                     ? !Known->second
                     : isa<FunctionDecl>(D) &&
                           !Unit.body(cast<FunctionDecl>(D)) &&
                           !cast<FunctionDecl>(D).isImmediateFunction();
        });
    for (llvm::GlobalObject &Global : M.global_objects()) {
      keepBinding(Global);
      const NamedDecl *Source = SourceOf(Global);
      if (!Source)
        continue;
      if (Global.isDeclaration() && !Source->isExternallyVisible())
        addMark(Global, Mark::Local);
      if (AST.getSourceManager().isInSystemHeader(Source->getLocation()) &&
          bindingOf(Global) != Binding::Strong)
        addMark(Global, Mark::System);
      if (Escaped.contains(Source->getCanonicalDecl()) ||
          Chosen.Callbacks.contains(
              dyn_cast<FunctionDecl>(Source->getCanonicalDecl())) ||
          (!Global.isDeclaration() && Unit.isNamedByLinker(*Source)))
        addMark(Global, Mark::Escapes);
    }
  }

  /// Clang emits a function that a class defines as soon as it is used, and all
  /// that this uses in turn, unless the symbol has a body already.
  void holdBack(const FunctionDecl &Function) {
    const FunctionDecl *Definition = nullptr;
    if (!Function.hasBody(Definition) || Definition->isTrivial() ||
        !isa<CXXRecordDecl>(Definition->getLexicalDeclContext()) ||
        Definition->isTemplated() || Definition->isImmediateFunction() ||
        Definition->isMultiVersion() || Definition->isInvalidDecl())
      return;
    for (GlobalDecl Variant : variantsOf(*Definition)) {
      auto *Stub =
          dyn_cast<llvm::Function>(Clang->GetAddrOfGlobal(Variant, false));
      if (!Stub || !Stub->isDeclaration())
        continue;
      auto *Block = llvm::BasicBlock::Create(*IR.Context, "", Stub);
      (new llvm::UnreachableInst(*IR.Context))->insertInto(Block, Block->end());
      Stubs.push_back(Stub);
    }
  }

  /// Clang 19 describes a new symbol, of the variable's plain name, where the
  /// real one is mangled. That name may be taken.
  void declareType(const VarDecl &Variable) {
    llvm::Module &M = *Clang->GetModule();
    auto *Real = dyn_cast<llvm::GlobalVariable>(
        Clang->GetAddrOfGlobal(GlobalDecl(&Variable), false)
            ->stripPointerCasts());
    if (!Real || !Variable.getIdentifier())
      return;
    StringRef Name = Variable.getName();
    llvm::GlobalValue *Namesake = M.getNamedValue(Name);
    if (Namesake && Namesake != Real)
      Namesake->setName("");
    Clang->CompleteExternalDeclaration(const_cast<VarDecl *>(&Variable));
    if (llvm::GlobalVariable *Made = M.getNamedGlobal(Name);
        Made && Made != Real) {
      Real->copyMetadata(Made, /*Offset=*/0);
      Made->setName("");
    }
    if (Namesake)
      Namesake->setName(Name);
  }

  /// Gives declarations the debug information that the wording needs.
  void declareTypes() {
    for (const VarDecl *Variable : Chosen.Variables) {
      const VarDecl *Latest = Variable->getMostRecentDecl();
      if (!Latest->isInvalidDecl() && !Latest->isTemplated() &&
          !Latest->getType()->isUndeducedType() &&
          !Latest->getType()->isVoidType())
        declareType(*Latest);
    }
    for (const FunctionDecl *Function : Chosen.Others)
      if (!isa<CXXMethodDecl>(Function) && !Function->isImplicit() &&
          !Function->isImmediateFunction() && !Function->isMultiVersion() &&
          !Function->isTemplated() && Function->hasPrototype() &&
          Function->getReturnType()->isIntegralOrEnumerationType() &&
          Clang->GetModule()->getFunction(
              Clang->GetMangledName(GlobalDecl(Function))))
        Clang->CompleteExternalDeclaration(
            const_cast<FunctionDecl *>(Function));
  }

  void describeFunctions(llvm::Module &M) {
    for (llvm::Function &F : M) {
      const auto *Source = dyn_cast_or_null<FunctionDecl>(
          Clang->GetDeclForMangledName(F.getName()));
      if (!Source || Replaced.contains(&F))
        continue;
      if (F.isDeclaration()) {
        if (Unit.defines(*Source))
          markOmitted(F, *Source);
        else
          describeExternal(F, *Source);
        continue;
      }
      IR.Sources[F.getName()] = Source;
      Emitted.insert(Source);
    }
    for (llvm::Function &F : M)
      if (const FunctionDecl *Source = IR.Sources.lookup(F.getName()))
        describeDefinition(F, *Source);
  }

  /// An editor skips the bodies of the library, which is taken to return.
  void markOmitted(llvm::Function &F, const FunctionDecl &Source) {
    F.addFnAttr(BodyOmittedAttribute);
    const FunctionDecl *Definition = Source.getDefinition();
    if (Chosen.Wanted == Detail::Screening ||
        (Definition && Definition->hasSkippedBody() &&
         AST.getSourceManager().isInSystemHeader(Definition->getLocation())))
      F.addFnAttr(AlwaysReturnsAttribute);
  }

  void describeDefinition(llvm::Function &F, const FunctionDecl &Source) {
    F.removeFnAttr(llvm::Attribute::OptimizeNone);
    markTests(F);
    if (Options.WholeProgramVTables && AST.getLangOpts().CPlusPlus)
      markUpcasts(F, Source);
    describeMethod(F, Source);
    markFieldLoads(F, Source, Unit);
    if (!Chosen.Roots.contains(&Source))
      F.addFnAttr(ContextOnlyAttribute);
    // Whether any other body is here depends on what else was asked, so no
    // caller may learn from it.
    if (!Chosen.calleeBody(Source, Unit))
      markOmitted(F, Source);
    if (F.isInterposable() ||
        (F.isDiscardableIfUnused() && hasAllUsers(F, Source)))
      return;
    if (Chosen.Wanted != Detail::Screening && F.isDiscardableIfUnused()) {
      F.addFnAttr(WasLocalAttribute);
      if (Unit.isInternal(Source) && !hasAllCallers(Source))
        F.addFnAttr(CallersOmittedAttribute);
    }
    F.setLinkage(llvm::GlobalValue::ExternalLinkage);
  }

  bool hasAllCallers(const FunctionDecl &Source) {
    ArrayRef<const FunctionDecl *> Callers = Unit.callers(Source);
    return !Callers.empty() && llvm::all_of(Callers, [&](const auto *Caller) {
      return Emitted.contains(Caller);
    });
  }

  bool hasAllUsers(const llvm::Function &F, const FunctionDecl &Source) {
    return Chosen.Wanted != Detail::Screening && !F.use_empty() &&
           hasAllCallers(Source);
  }

  void describeVariables(llvm::Module &M) {
    std::vector<std::pair<llvm::GlobalVariable *, const VarDecl *>> Aliases;
    for (llvm::GlobalVariable &Global : M.globals()) {
      const auto *Source = dyn_cast_or_null<VarDecl>(
          Clang->GetDeclForMangledName(Global.getName()));
      if (!Source)
        continue;
      Source = Source->getMostRecentDecl();
      if (Source->hasAttr<AliasAttr>() && Global.isDeclaration())
        Aliases.emplace_back(&Global, Source);
      if (!Global.isConstant() && Unit.isFixed(*Source))
        Global.addAttribute(FixedAttribute);
      if (mayHoldCode(*Source) && !Unit.constantDefinition(*Source))
        Global.addAttribute(MayHoldCodeAttribute);
      if (std::optional<std::string> First = Unit.initialValue(*Source);
          First && (Global.isDeclaration() ||
                    (!Source->isStaticLocal() && !Global.isConstant() &&
                     !Unit.constantDefinition(*Source))))
        Global.addAttribute(InitialValueAttribute, *First);
      if (Global.isDeclaration())
        continue;
      if (Source->isStaticLocal())
        describeStaticLocal(Global, *Source);
      else if (Unit.constantDefinition(*Source))
        Global.setConstant(true);
      else if (Global.hasLocalLinkage())
        Global.setLinkage(llvm::GlobalValue::ExternalLinkage);
    }
    for (auto [Global, Source] : Aliases)
      resolveAlias(*Global, *Source, Unit);
  }

  /// Lambdas share such a variable with their function, and either may be
  /// missing.
  void describeStaticLocal(llvm::GlobalVariable &Global,
                           const VarDecl &Source) {
    const auto *Owner =
        dyn_cast_or_null<FunctionDecl>(Source.getParentFunctionOrMethod());
    if (Owner && Emitted.contains(Owner)) {
      if (Global.isConstant() || Unit.bodyInfo(*Owner).Classes.empty())
        return;
    } else {
      Global.setInitializer(nullptr);
      Global.setComdat(nullptr);
    }
    Global.setLinkage(llvm::GlobalValue::ExternalLinkage);
  }

  const Selection &Chosen;
  UnitIndex &Unit;
  ASTContext &AST;
  CodeGenOptions Options;
  HeaderSearchOptions NoHeaderSearch;
  PreprocessorOptions NoMacros;
  IgnoringDiagConsumer Ignored;
  DiagnosticsEngine Diagnostics;
  PrivateIR IR;
  std::unique_ptr<CodeGenerator> Clang;
  std::vector<llvm::Function *> Stubs;
  llvm::DenseSet<const FunctionDecl *> Emitted;
  llvm::DenseSet<const llvm::GlobalObject *> Replaced;
};

} // namespace

PrivateIR generatePrivateIR(const Selection &Chosen, UnitIndex &Unit,
                            const TranslationUnit &Source) {
  llvm::TimeTraceScope Timer("ANT generate IR");
  return Generator(Chosen, Unit, Source).run();
}

} // namespace ant::frontend
