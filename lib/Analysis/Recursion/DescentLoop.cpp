//===- DescentLoop.cpp - A recursion as a loop ----------------------------===//

#include "Recursion/DescentLoop.h"

#include "IR/PreparedModule.h"
#include "IR/Recursion.h"
#include "ant/Analysis/Attributes.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/Analysis/CFG.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/Analysis/MemorySSA.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Module.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"
#include "llvm/Transforms/Utils/Cloning.h"
#include "llvm/Transforms/Utils/Local.h"

#include <map>

using namespace llvm;

namespace ant {

static constexpr size_t MaxInstructions = 2500, MaxRecursiveCalls = 64,
                        MaxSitesWithBaseCases = 8;

static bool canCopy(const Instruction &I) {
  return !isa<VAStartInst, IndirectBrInst, CallBrInst>(I) &&
         (!I.isEHPad() || isa<LandingPadInst>(I));
}

bool DescentLoop::canJoin(PreparedModule &Code, const FunctionList &Members) {
  size_t Size = 0, Calls = 0;
  for (Function *Member : Members) {
    Code.promote(*Member);
    if (Size + Member->getInstructionCount() > MaxInstructions)
      return false;
    Code.inlineAndSimplify(*Member);
    Size += Member->getInstructionCount();
    if (!all_of(instructions(*Member), canCopy) ||
        any_of(Member->args(), [](const Argument &Parameter) {
          return Parameter.hasPassPointeeByValueCopyAttr() &&
                 !Parameter.hasByValAttr();
        }))
      return false;
    Calls += count_if(instructions(*Member), [&](const Instruction &I) {
      return isa<CallBase>(I) &&
             is_contained(Members, cast<CallBase>(I).getCalledFunction());
    });
  }
  return Size <= MaxInstructions && Calls <= MaxRecursiveCalls;
}

namespace {

/// The body of one function in the stand-in.
struct Copy {
  Function *Source;
  BasicBlock *Entry;
  SmallVector<PHINode *> Parameters{};
  /// For each parameter that is passed by value in memory: its copy.
  std::map<unsigned, Instruction *> Records{};
  /// The loads that see what a parameter points to on entry, by that parameter,
  /// the offset and the size.
  std::map<std::tuple<unsigned, int64_t, uint64_t>, SmallVector<LoadInst *, 1>>
      FirstReads{};
};

/// A recursive call in the stand-in.
struct Site {
  CallBase *Call;
  /// Positions among the members.
  SmallVector<size_t, 1> Targets;
  /// All that a call through a pointer may run is known.
  bool IsResolved;
  /// The sites that it can be followed by.
  SmallVector<size_t, 2> Later{};
};

class Builder {
public:
  Builder(PreparedModule &Code, const FunctionList &Members, Function &StandIn)
      : Code(Code), Members(Members), StandIn(StandIn),
        IR(StandIn.getContext()) {}

  void copyBodies();
  /// Returns the sites that can follow another.
  std::vector<size_t> orderSites();
  bool takeBaseCases(const Site &At);
  void descendAt(const Site &At, bool WitnessDescends);
  void finish();

  std::vector<Copy> Copies;
  std::vector<Site> Sites;

private:
  SmallVector<BasicBlock *> copyBlocks(const Function &Source,
                                       ValueToValueMapTy &Copied);
  void copyBody(Function &Source);
  void addFirstRead(Copy &Own, LoadInst &Original, LoadInst &Load);
  void passFirstReads(Copy &Own);
  void addSite(const CallBase &Original, CallBase &Call);
  void nameParameters(BasicBlock &Entry);
  Value *witnessRuns(const Site &At, Function &Target, Value *Wanted);

  PreparedModule &Code;
  const FunctionList &Members;
  Function &StandIn;
  IRBuilder<> IR;
  /// Comparisons of an object with that of the outermost call.
  SmallVector<ICmpInst *> SameObject;
};

} // namespace

void Builder::addSite(const CallBase &Original, CallBase &Call) {
  if (Original.isInlineAsm())
    return;
  CallTargets Known = targetsOf(Code, Original);
  Site Found{&Call, {}, !Known.empty()};
  for (auto [Position, Member] : enumerate(Members))
    if (Known.empty() ? mayRun(Original, *Member) : is_contained(Known, Member))
      Found.Targets.push_back(Position);
  if (!Found.Targets.empty())
    Sites.push_back(std::move(Found));
}

void Builder::addFirstRead(Copy &Own, LoadInst &Original, LoadInst &Load) {
  const DataLayout &Layout = StandIn.getDataLayout();
  int64_t Offset = 0;
  const auto *Base = dyn_cast<Argument>(GetPointerBaseWithConstantOffset(
      Original.getPointerOperand(), Offset, Layout));
  if (!Base || !Original.isSimple() || !Original.getType()->isIntOrPtrTy() ||
      !Code.get<DominatorTreeAnalysis>(*Own.Source)
           .isReachableFromEntry(Original.getParent()))
    return;
  MemorySSA &Accesses = Code.get<MemorySSAAnalysis>(*Own.Source).getMSSA();
  if (!Accesses.getMemoryAccess(&Original) ||
      !Accesses.isLiveOnEntryDef(
          Accesses.getWalker()->getClobberingMemoryAccess(&Original)))
    return;
  auto &Same = Own.FirstReads[{Base->getArgNo(), Offset,
                               Layout.getTypeStoreSize(Load.getType())}];
  if (Same.empty() || Same.front()->getType() == Load.getType())
    Same.push_back(&Load);
}

SmallVector<BasicBlock *> Builder::copyBlocks(const Function &Source,
                                              ValueToValueMapTy &Copied) {
  // Only the first copy's names mean anything where the verdict stands.
  bool KeepsNames = Copies.size() == 1 && Sites.empty();
  SmallVector<BasicBlock *> Blocks;
  for (const BasicBlock &Block : Source)
    Copied[&Block] =
        Blocks.emplace_back(CloneBasicBlock(&Block, Copied, "", &StandIn));
  remapInstructionsInBlocks(Blocks, Copied);
  for (BasicBlock *Block : Blocks)
    for (Instruction &I : *Block) {
      I.setMetadata(TestMetadata, nullptr);
      if (!KeepsNames)
        I.dropDbgRecords();
    }
  return Blocks;
}

void Builder::copyBody(Function &Source) {
  ValueToValueMapTy Copied;
  Copy &Own = Copies.emplace_back(
      Copy{&Source, BasicBlock::Create(IR.getContext(), "call", &StandIn)});
  IR.SetInsertPoint(Own.Entry);
  for (Argument &Parameter : Source.args())
    Copied[&Parameter] = Own.Parameters.emplace_back(
        IR.CreatePHI(Parameter.getType(), 2, Parameter.getName()));
  for (Argument &Parameter : Source.args())
    if (Type *Record = Parameter.getParamByValType()) {
      Value *Local = IR.CreateAlloca(Record);
      Own.Records[Parameter.getArgNo()] =
          IR.CreateMemCpy(Local, {}, Copied[&Parameter], {},
                          Source.getDataLayout().getTypeAllocSize(Record));
      Copied[&Parameter] = Local;
    }
  SmallVector<BasicBlock *> Blocks = copyBlocks(Source, Copied);
  IR.CreateBr(Blocks.front());
  for (Instruction &I : instructions(Source))
    if (const auto *Call = dyn_cast<CallBase>(&I))
      addSite(*Call, *cast<CallBase>(Copied[&I]));
    else if (auto *Load = dyn_cast<LoadInst>(&I))
      addFirstRead(Own, *Load, *cast<LoadInst>(Copied[&I]));
  // A nested call does not return to the stand-in's caller, so none does.
  for (BasicBlock *Block : Blocks)
    if (isa<ReturnInst, ResumeInst>(Block->getTerminator()))
      ReplaceInstWithInst(Block->getTerminator(),
                          new UnreachableInst(IR.getContext()));
  if (Source.hasPersonalityFn())
    StandIn.setPersonalityFn(Source.getPersonalityFn());
}

/// The argument that is all of the parameter which \p Record describes.
static const Argument *argumentIn(const DbgVariableRecord &Record) {
  if (!Record.getVariable()->isParameter() ||
      Record.getDebugLoc().getInlinedAt() ||
      Record.getNumVariableLocationOps() != 1)
    return nullptr;
  const Value *Held = Record.getVariableLocationOp(0);
  if (isa_and_nonnull<ZExtInst>(Held))
    Held = cast<User>(Held)->getOperand(0);
  return dyn_cast_or_null<Argument>(Held);
}

void Builder::nameParameters(BasicBlock &Entry) {
  SmallPtrSet<const Argument *, 8> Named;
  for (const Instruction &I : Members.front()->getEntryBlock())
    for (DbgVariableRecord &Record : filterDbgVars(I.getDbgRecordRange()))
      if (const Argument *Given = argumentIn(Record);
          Given && Named.insert(Given).second) {
        DbgVariableRecord *Name = Record.clone();
        Name->replaceVariableLocationOp(0U, StandIn.getArg(Given->getArgNo()));
        Entry.insertDbgRecordBefore(Name, Entry.getTerminator()->getIterator());
      }
}

void Builder::copyBodies() {
  auto *Entry = BasicBlock::Create(IR.getContext(), "entry", &StandIn);
  for (Function *Member : Members)
    copyBody(*Member);
  IR.SetInsertPoint(Entry);
  IR.CreateBr(Copies.front().Entry);
  for (auto [Phi, Given] : zip(Copies.front().Parameters, StandIn.args()))
    Phi->addIncoming(&Given, Entry);
  nameParameters(*Entry);
}

std::vector<size_t> Builder::orderSites() {
  SetVector<size_t> Following;
  for (Site &First : Sites) {
    SetVector<const BasicBlock *> After;
    After.insert(succ_begin(First.Call->getParent()),
                 succ_end(First.Call->getParent()));
    for (size_t I = 0; I < After.size(); ++I)
      After.insert(succ_begin(After[I]), succ_end(After[I]));
    for (auto [Position, Other] : enumerate(Sites))
      if (After.contains(Other.Call->getParent()) ||
          (Other.Call->getParent() == First.Call->getParent() &&
           First.Call->comesBefore(Other.Call))) {
        First.Later.push_back(Position);
        if (&Other != &First)
          Following.insert(Position);
      }
  }
  return {Following.begin(), Following.end()};
}

/// A constructor or a destructor changes the class of its object.
static bool storesTable(const Function *F) {
  return any_of(instructions(*F), [](const Instruction &I) {
    return isa<StoreInst>(I) &&
           I.getOperand(0)->stripInBoundsOffsets()->getName().starts_with(
               "_ZTV");
  });
}

/// When a witness may take a call through a pointer to run \p Target.
Value *Builder::witnessRuns(const Site &At, Function &Target, Value *Wanted) {
  if (Wanted == IR.getFalse())
    return Wanted;
  if (At.IsResolved)
    return IR.CreateICmpEQ(At.Call->getCalledOperand(), &Target);
  Function &Outermost = *Members.front();
  std::optional<VirtualCall> Virtual = asVirtualCall(*At.Call);
  unsigned This = Outermost.hasParamAttribute(0, Attribute::StructRet) ? 1 : 0;
  // Whoever can call it from outside chooses the class too.
  if (!Virtual || !isOverriderFor(Target, Outermost) ||
      This >= Outermost.arg_size() || Code.callersOf(Outermost) ||
      Virtual->Object->getType() != StandIn.getArg(This)->getType() ||
      any_of(Members, storesTable))
    return IR.getFalse();
  return SameObject.emplace_back(IR.Insert(
      new ICmpInst(CmpInst::ICMP_EQ, Virtual->Object, StandIn.getArg(This))));
}

/// Puts a copy of the callee before the call, which either returns or finds
/// that it has work to do. It has then done nothing, and the call can be made.
/// Returns whether the copy can return.
bool Builder::takeBaseCases(const Site &At) {
  CallBase &Call = *At.Call;
  Function *Callee = Call.getCalledFunction();
  if (!Callee || At.Later.empty() || !Code.hasSimpleLoops(*Callee))
    return false;
  BasicBlock *Before = Call.getParent(),
             *Works = Before->splitBasicBlock(&Call, "works"), *After = nullptr;
  if (auto *Invoke = dyn_cast<InvokeInst>(&Call)) {
    BasicBlock *Normal = Invoke->getNormalDest();
    After = BasicBlock::Create(IR.getContext(), "", &StandIn, Normal);
    BranchInst::Create(Normal, After);
    Normal->replacePhiUsesWith(Works, After);
    Invoke->setNormalDest(After);
  } else {
    After = Works->splitBasicBlock(Call.getNextNode());
  }
  PHINode *Result = nullptr;
  if (!Call.use_empty()) {
    Result = PHINode::Create(Call.getType(), 2, "", After->begin());
    Call.replaceAllUsesWith(Result);
    Result->addIncoming(&Call, Works);
  }
  ValueToValueMapTy Copied;
  for (auto [Parameter, Given] : zip(Callee->args(), Call.args()))
    Copied[&Parameter] = Given;
  SmallVector<BasicBlock *> Blocks = copyBlocks(*Callee, Copied);
  Before->getTerminator()->setSuccessor(0, Blocks.front());
  for (auto [Source, Block] : zip(*Callee, Blocks)) {
    bool IsHeader = Code.get<LoopAnalysis>(*Callee).isLoopHeader(&Source);
    auto Work = find_if(*Block, [&](const Instruction &I) {
      return !isa<PHINode, AllocaInst>(I) && !I.isEHPad() &&
             (IsHeader || I.mayHaveSideEffects() ||
              (isa<CallBase>(I) && !isa<IntrinsicInst>(I)));
    });
    if (Work != Block->end()) {
      changeToUnreachable(&*Work, /*PreserveLCSSA=*/true);
      ReplaceInstWithInst(Block->getTerminator(), BranchInst::Create(Works));
    } else if (auto *Return = dyn_cast<ReturnInst>(Block->getTerminator())) {
      if (Result)
        Result->addIncoming(Return->getReturnValue(), Block);
      ReplaceInstWithInst(Return, BranchInst::Create(After));
    }
  }
  SmallPtrSet<BasicBlock *, 1> Avoided{Works};
  return isPotentiallyReachable(Blocks.front(), After, &Avoided);
}

void Builder::descendAt(const Site &At, bool WitnessDescends) {
  CallBase &Call = *At.Call;
  LLVMContext &Context = IR.getContext();
  BasicBlock *Before = Call.getParent(),
             *Made = Before->splitBasicBlock(&Call, "made");
  Before->getTerminator()->eraseFromParent();
  IR.SetInsertPoint(Before);
  IR.SetCurrentDebugLocation(Call.getDebugLoc());
  bool IsDirect = Call.getCalledFunction() != nullptr;
  for (size_t Position : At.Targets) {
    const Copy &Target = Copies[Position];
    for (auto [Phi, Given] : zip(Target.Parameters, Call.args()))
      Phi->addIncoming(Given, IR.GetInsertBlock());
    if (IsDirect && At.Later.empty()) {
      IR.CreateBr(Target.Entry);
      return;
    }
    Value *Taken = IR.getInt1(WitnessDescends || At.Later.empty());
    if (!IsDirect)
      Taken = witnessRuns(At, *Target.Source, Taken);
    CallInst *Choice =
        IR.CreateIntrinsic(Intrinsic::expect, IR.getInt1Ty(), {Taken, Taken});
    Choice->setMetadata(ChoiceMetadata, MDNode::get(Context, {}));
    auto *Next = BasicBlock::Create(Context, "other", &StandIn, Made);
    IR.CreateCondBr(Choice, Target.Entry, Next);
    IR.SetInsertPoint(Next);
  }
  Call.addFnAttr(Attribute::get(Context, RecursiveAttribute));
  if (At.Later.empty())
    IR.CreateUnreachable();
  else
    IR.CreateBr(Made);
}

/// The one value that reaches \p Phi, also by way of other phis, or null.
static Value *onlyValueOf(PHINode &Phi) {
  SmallSetVector<PHINode *, 8> Merges;
  Merges.insert(&Phi);
  Value *Only = nullptr;
  for (size_t I = 0; I < Merges.size(); ++I)
    for (Value *Incoming : Merges[I]->incoming_values())
      if (auto *Other = dyn_cast<PHINode>(Incoming))
        Merges.insert(Other);
      else if (Only && Only != Incoming)
        return nullptr;
      else
        Only = Incoming;
  return isa_and_nonnull<Argument, Constant>(Only) ? Only : nullptr;
}

void Builder::passFirstReads(Copy &Own) {
  for (const auto &[Place, Loads] : Own.FirstReads) {
    auto [Position, Offset, Size] = Place;
    PHINode *Pointer = Own.Parameters[Position];
    if (none_of(Pointer->incoming_values(), [](const Value *Given) {
          return isa<AllocaInst>(getUnderlyingObject(Given));
        }))
      continue;
    Type *Ty = Loads.front()->getType();
    auto FieldOf = [&, Offset = Offset](Value *Base) {
      return IR.CreateConstInBoundsGEP1_64(IR.getInt8Ty(), Base, Offset);
    };
    PHINode *Passed = PHINode::Create(Ty, 2, "", Own.Entry->begin());
    for (auto [Given, From] :
         zip(Pointer->incoming_values(), Pointer->blocks())) {
      IR.SetInsertPoint(From->getTerminator());
      Passed->addIncoming(IR.CreateLoad(Ty, FieldOf(Given)), From);
    }
    if (auto Record = Own.Records.find(Position); Record != Own.Records.end()) {
      IR.SetInsertPoint(Own.Entry->getTerminator());
      IR.CreateStore(Passed, FieldOf(Record->second->getOperand(0)));
    }
    for (LoadInst *Load : Loads) {
      Load->replaceAllUsesWith(Passed);
      Load->eraseFromParent();
    }
  }
}

void Builder::finish() {
  for (Copy &Own : Copies)
    passFirstReads(Own);
  for (Copy &Own : Copies)
    for (PHINode *Phi : Own.Parameters)
      if (Value *Only = onlyValueOf(*Phi)) {
        Phi->replaceAllUsesWith(Only);
        Phi->eraseFromParent();
      }
  // That two pointers happen to be equal is not for a witness to choose.
  for (ICmpInst *Test : SameObject) {
    Test->replaceAllUsesWith(
        IR.getInt1(Test->getOperand(0) == Test->getOperand(1)));
    Test->eraseFromParent();
  }
  EliminateUnreachableBlocks(StandIn);
}

DescentLoop::DescentLoop(PreparedModule &Code, const FunctionList &Members,
                         const FunctionList &Inner, unsigned Variant)
    : Code(Code) {
  Function &Original = *Members.front();
  StandIn =
      Function::Create(Original.getFunctionType(), Original.getLinkage(),
                       Original.getAddressSpace(),
                       Original.getName() + ".descent", Original.getParent());
  StandIn->setAttributes(Original.getAttributes());
  StandIn->addFnAttr(TestsMarkedAttribute);
  StandIn->setSubprogram(Original.getSubprogram());
  for (auto [Own, Given] : zip(StandIn->args(), Original.args()))
    Own.setName(Given.getName());
  SmallVector<Metadata *> Marks{ValueAsMetadata::get(&Original)};
  for (Function *Below : Inner)
    Marks.push_back(ValueAsMetadata::get(Below));
  StandIn->setMetadata(StandInMetadata,
                       MDNode::get(Original.getContext(), Marks));

  Builder Parts(Code, Members, *StandIn);
  Parts.copyBodies();
  Header = Parts.Copies.front().Entry;
  std::vector<size_t> Following = Parts.orderSites();
  LaterCalls = Following.size();
  IsLinear =
      all_of(Parts.Sites, [](const Site &At) { return At.Later.empty(); });
  for (auto [Position, At] : enumerate(Parts.Sites)) {
    if (Variant == PastBaseCases && Parts.Sites.size() <= MaxSitesWithBaseCases)
      HasBaseCases |= Parts.takeBaseCases(At);
    size_t Aim = Variant < FirstLaterCall ? Position
                                          : Following[Variant - FirstLaterCall];
    Parts.descendAt(At, Aim == Position || !is_contained(At.Later, Aim));
  }
  Parts.finish();
}

/// Whether all that \p Cursor gets on the way back is loaded through itself.
static bool movesByLinks(const PHINode &Cursor) {
  using Source = PointerIntPair<const Value *, 1, bool>;
  SmallSetVector<Source, 16> Sources;
  for (auto [Given, From] : zip(Cursor.incoming_values(), Cursor.blocks()))
    if (!From->isEntryBlock())
      Sources.insert({Given, false});
  for (size_t I = 0; I < Sources.size(); ++I) {
    const Value *Pointer = getUnderlyingObject(Sources[I].getPointer());
    bool IsBehindLink = Sources[I].getInt();
    if (Pointer == &Cursor) {
      if (!IsBehindLink)
        return false;
    } else if (const auto *Link = dyn_cast<LoadInst>(Pointer)) {
      Sources.insert({Link->getPointerOperand(), true});
    } else if (isa<PHINode, SelectInst>(Pointer)) {
      for (const Value *Part : drop_begin(cast<User>(Pointer)->operand_values(),
                                          isa<SelectInst>(Pointer)))
        Sources.insert({Part, IsBehindLink});
    } else if (!isa<ConstantPointerNull>(Pointer)) {
      return false;
    }
  }
  return !Sources.empty();
}

bool DescentLoop::followsLinks() const {
  // Without a base case, no data makes it end well.
  return any_of(*StandIn, [](const BasicBlock &B) { return succ_empty(&B); }) &&
         any_of(Header->phis(), [](const PHINode &Phi) {
           return Phi.getType()->isPointerTy() && movesByLinks(Phi);
         });
}

/// The function itself stays, since its address is a key in caches.
DescentLoop::~DescentLoop() {
  Code.release();
  StandIn->deleteBody();
}

} // namespace ant
