//===- Reach.cpp - What the entries of a program lead to ------------------===//

#include "IR/Reach.h"

#include "IR/Recursion.h"
#include "ant/Analysis/Attributes.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/Operator.h"

using namespace llvm;

namespace ant {

static constexpr const char *UnreachedAttribute = "ant-unreached";
/// On a global that no exposed function touches: all whose calls may write it.
static constexpr const char *WritersMetadata = "ant.writers";

using Functions = SmallSetVector<Function *, 16>;

/// The rows of the C++ library hide its calls of members, operators and `swap`.
static bool mayServeLibrary(const Function &F) {
  StringRef Name = F.getName();
  if (!Name.consume_front("_Z"))
    return false;
  Name.consume_front("L");
  return Name.find_first_of("0123456789") != 0 || Name.contains("swap");
}

static bool isExposed(const Function &F) {
  return (!F.hasLocalLinkage() && F.getName() != "main") ||
         F.hasAddressTaken() || F.hasFnAttribute(CallersOmittedAttribute) ||
         mayServeLibrary(F);
}

static void addCallees(Functions &Known) {
  for (size_t I = 0; I < Known.size(); ++I)
    for (Instruction &Next : instructions(*Known[I]))
      if (auto *Call = dyn_cast<CallBase>(&Next))
        if (auto *Callee = dyn_cast<Function>(Call->getCalledOperand()))
          Known.insert(Callee);
}

/// False if the address goes anywhere else, or an exposed function uses it.
static bool findWriters(Value &Address, const Functions &Exposed,
                        Functions &Writers) {
  return all_of(Address.uses(), [&](Use &U) {
    User *By = U.getUser();
    if (isa<GEPOperator>(By))
      return findWriters(*By, Exposed, Writers);
    bool Stores = isa<StoreInst>(By) &&
                  U.getOperandNo() == StoreInst::getPointerOperandIndex();
    if (!Stores && !isa<LoadInst>(By))
      return false;
    Function *F = cast<Instruction>(By)->getFunction();
    if (Stores)
      Writers.insert(F);
    return !Exposed.contains(F);
  });
}

static void markWriters(GlobalVariable &Global, const Functions &Exposed) {
  constexpr size_t MaxWriters = 256;
  Functions Writers;
  if (!Global.hasLocalLinkage() || Global.isConstant() ||
      !findWriters(Global, Exposed, Writers))
    return;
  SmallVector<Metadata *> Listed;
  for (size_t I = 0; I < Writers.size(); ++I) {
    if (I == MaxWriters)
      return;
    Listed.push_back(ConstantAsMetadata::get(Writers[I]));
    for (User *By : Writers[I]->users())
      if (auto *Call = dyn_cast<CallBase>(By))
        Writers.insert(Call->getFunction());
  }
  Global.setMetadata(WritersMetadata, MDNode::get(Global.getContext(), Listed));
}

void markReach(Module &M) {
  // Without it, the module is either a part or not what its user meant.
  Function *Main = M.getFunction("main");
  if (!Main || Main->isDeclaration() || Main->hasLocalLinkage() ||
      !M.getModuleInlineAsm().empty())
    return;
  Functions Reached;
  for (Function &F : M)
    if (isExposed(F))
      Reached.insert(&F);
  addCallees(Reached);
  for (GlobalVariable &Global : M.globals())
    markWriters(Global, Reached);
  Reached.insert(Main);
  addCallees(Reached);
  for (Function &F : M)
    if (!Reached.contains(&F))
      F.addFnAttr(UnreachedAttribute);
}

bool isUnreached(const Function &F) {
  return originalOf(F).hasFnAttribute(UnreachedAttribute);
}

static const MDNode *writersOf(const Value *Object) {
  const auto *Global = dyn_cast<GlobalVariable>(Object);
  return Global ? Global->getMetadata(WritersMetadata) : nullptr;
}

bool isOutOfReach(const Instruction &Writer, const Value *Pointer) {
  const Value *Object = getUnderlyingObject(Pointer, /*MaxLookup=*/0);
  const MDNode *Writers = writersOf(Object);
  if (const auto *Store = dyn_cast<StoreInst>(&Writer)) {
    const Value *Written =
        getUnderlyingObject(Store->getPointerOperand(), /*MaxLookup=*/0);
    return Store->isSimple() && Written != Object &&
           (Writers || writersOf(Written));
  }
  const auto *Call = dyn_cast<CallBase>(&Writer);
  if (!Writers || !Call || Call->isInlineAsm())
    return false;
  const auto *Callee = dyn_cast<Function>(Call->getCalledOperand());
  return !Callee || none_of(Writers->operands(), [&](const MDOperand &Listed) {
    return mdconst::extract_or_null<Function>(Listed) == &originalOf(*Callee);
  });
}

} // namespace ant
