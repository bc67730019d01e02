//===- PlaceClasses.cpp - Which accesses may meet -------------------------===//

#include "IR/PlaceClasses.h"

#include "Calls/Callees.h"
#include "Calls/LibraryTable.h"

#include "llvm/IR/GetElementPtrTypeIterator.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/Operator.h"

using namespace llvm;

namespace ant {

static Type *elementOf(Type *Ty) {
  while (Ty->isArrayTy())
    Ty = Ty->getArrayElementType();
  return Ty;
}

static bool hasAllCalls(const Function &F) {
  return hasUsableBody(F) && F.hasLocalLinkage() && !F.hasAddressTaken() &&
         !F.isVarArg();
}

PlaceClasses::Class &PlaceClasses::find(Class &Any) {
  Class *Root = &Any;
  while (Root->Leader)
    Root = Root->Leader;
  for (Class *At = &Any; At != Root;)
    At = std::exchange(At->Leader, Root);
  return *Root;
}

PlaceClasses::Class &PlaceClasses::classOf(const Value *Pointer) {
  if (isa<ConstantData>(Pointer))
    return Classes.emplace_back();
  if (Class *Known = ByPointer.lookup(Pointer))
    return find(*Known);
  Class &Made = Classes.emplace_back();
  ByPointer[Pointer] = &Made;
  if (const auto *Global = dyn_cast<GlobalVariable>(Pointer)) {
    setShape(Made, Global->getValueType());
  } else if (isa<Constant>(Pointer) && isa<GEPOperator>(Pointer)) {
    addStep(*Pointer);
  } else if (isa<Constant>(Pointer)) {
    Made.IsOpen = true;
    if (!isa<GlobalObject>(Pointer))
      for (const Value *Part : cast<User>(Pointer)->operands())
        open(Part);
  }
  return find(Made);
}

/// Among constants, the address of a record is also that of its first field.
PlaceClasses::Class &PlaceClasses::accessed(const Value *Pointer, Type *As) {
  Class *Places = &classOf(Pointer);
  while (isa<Constant>(Pointer) && Places->Shape &&
         Places->Shape != elementOf(As) && Places->Shape->isStructTy() &&
         Places->Shape->getStructNumElements() != 0)
    Places = &fieldOf(*Places, 0);
  setShape(*Places, As);
  return *Places;
}

PlaceClasses::Class &PlaceClasses::fieldOf(Class &Record, unsigned Index) {
  Class &Whole = find(Record);
  Class *&Field = Whole.Fields[Index];
  if (!Field) {
    Field = &Classes.emplace_back();
    Field->Records.push_back(&Whole);
    if (Whole.Shape->isStructTy() &&
        Index < Whole.Shape->getStructNumElements())
      setShape(*Field, Whole.Shape->getStructElementType(Index));
  }
  return find(*Field);
}

PlaceClasses::Class &PlaceClasses::targetOf(Class &Holder) {
  Class *&Target = find(Holder).Target;
  if (!Target)
    Target = &Classes.emplace_back();
  return find(*Target);
}

void PlaceClasses::setShape(Class &Places, Type *Shape) {
  Class &Own = find(Places);
  Shape = elementOf(Shape);
  Own.IsOpen |= (Own.Shape && Own.Shape != Shape) || Shape->isVectorTy() ||
                !Shape->isSized();
  Own.Shape = Own.Shape ? Own.Shape : Shape;
}

void PlaceClasses::merge(Class &First, Class &Second) {
  SmallVector<std::pair<Class *, Class *>> Work{{&First, &Second}};
  while (!Work.empty()) {
    Class *Kept = &find(*Work.back().first), *Gone = &find(*Work.back().second);
    Work.pop_back();
    if (Kept == Gone)
      continue;
    if (Kept->Loads.size() + Kept->Records.size() <
        Gone->Loads.size() + Gone->Records.size())
      std::swap(Kept, Gone);
    Gone->Leader = Kept;
    if (Gone->Shape)
      setShape(*Kept, Gone->Shape);
    Kept->IsOpen |= Gone->IsOpen;
    Kept->IsZeroed |= Gone->IsZeroed;
    append_range(Kept->Loads, Gone->Loads);
    append_range(Kept->Stores, Gone->Stores);
    append_range(Kept->Initial, Gone->Initial);
    append_range(Kept->Records, Gone->Records);
    append_range(Kept->Spans, Gone->Spans);
    for (auto [Index, Field] : Gone->Fields)
      Work.emplace_back(Kept->Fields.try_emplace(Index, Field).first->second,
                        Field);
    if (Gone->Target)
      Work.emplace_back(Kept->Target =
                            Kept->Target ? Kept->Target : Gone->Target,
                        Gone->Target);
  }
}

/// Also opens the addresses inside a constant of another type.
void PlaceClasses::open(const Value *Any) {
  if (Any->getType()->isPointerTy())
    classOf(Any).IsOpen = true;
  else if (isa<ConstantExpr, ConstantAggregate>(Any))
    for (const Value *Part : cast<User>(Any)->operands())
      open(Part);
}

void PlaceClasses::addInitial(Class &Places, const Constant &Value) {
  Type *Ty = Value.getType();
  if (Value.isNullValue() || isa<UndefValue>(Value)) {
    find(Places).IsZeroed = true;
  } else if (Ty->isPointerTy()) {
    merge(targetOf(Places), classOf(&Value));
  } else if (Ty->isAggregateType()) {
    for (unsigned I = 0; const Constant *Part = Value.getAggregateElement(I);
         ++I)
      addInitial(Ty->isStructTy() ? fieldOf(Places, I) : Places, *Part);
  } else {
    find(Places).Initial.push_back(&Value);
    open(&Value);
  }
}

void PlaceClasses::addStep(const Value &Address) {
  const auto &Step = cast<GEPOperator>(Address);
  Class *Places =
      &accessed(Step.getPointerOperand(), Step.getSourceElementType());
  for (auto Part = gep_type_begin(Step); Part != gep_type_end(Step); ++Part) {
    open(Part.getOperand());
    if (Part.isStruct())
      Places = &fieldOf(*Places,
                        cast<ConstantInt>(Part.getOperand())->getZExtValue());
  }
  merge(classOf(&Step), *Places);
}

/// False if it may do anything with its pointers.
bool PlaceClasses::addCall(const CallBase &Call) {
  const Function *Callee = Call.getCalledFunction();
  if (const auto *Bytes = dyn_cast<MemIntrinsic>(&Call)) {
    const auto *Length = dyn_cast<ConstantInt>(Bytes->getLength());
    const Value *From = Call.getArgOperand(1);
    if (!Length || Bytes->isVolatile() ||
        (isa<MemSetInst>(Call) && From != ConstantInt::get(From->getType(), 0)))
      return false;
    Class &To = classOf(Bytes->getRawDest());
    To.Spans.push_back(Length->getZExtValue());
    if (isa<MemSetInst>(Call))
      To.IsZeroed = true;
    else
      merge(To, classOf(From));
    return true;
  }
  if (!Callee || Call.isLifetimeStartOrEnd())
    return Callee != nullptr;
  if (hasAllCalls(*Callee)) {
    for (const Argument &Parameter : Callee->args())
      if (const Value *Given = Call.getArgOperand(Parameter.getArgNo());
          Given->getType()->isPointerTy())
        merge(classOf(&Parameter), classOf(Given));
      else
        open(Given);
    if (Call.getType()->isPointerTy())
      merge(classOf(&Call), *ByResult.lookup(Callee));
    return true;
  }
  if (!libraryRowOf(Call))
    return false;

  if (Callee->getName() == "calloc")
    classOf(&Call).IsZeroed = true;
  return is_contained({"malloc", "calloc", "free"}, Callee->getName());
}

void PlaceClasses::add(Instruction &I) {
  auto *Load = dyn_cast<LoadInst>(&I);
  auto *Store = dyn_cast<StoreInst>(&I);
  Value *Moved = Store ? Store->getValueOperand() : &I;
  Type *Ty = Moved->getType();
  if (((Load && Load->isSimple()) || (Store && Store->isSimple())) &&
      !Ty->isAggregateType()) {
    Class &Places = accessed(getLoadStorePointerOperand(&I), Ty);
    if (Ty->isPointerTy())
      return merge(targetOf(Places), classOf(Moved));
    if (Load)
      Places.Loads.push_back(Load);
    else
      Places.Stores.push_back(Store);
    return open(Moved);
  }
  if (const auto *Local = dyn_cast<AllocaInst>(&I))
    return setShape(classOf(&I), Local->getAllocatedType());
  if (isa<GetElementPtrInst>(I) && Ty->isPointerTy())
    return addStep(I);
  if (isa<PHINode, SelectInst>(I) && Ty->isPointerTy()) {
    for (const Value *Choice : drop_begin(I.operands(), isa<SelectInst>(I)))
      merge(classOf(&I), classOf(Choice));
    return;
  }
  if (isa<ReturnInst>(I) && I.getFunction()->getReturnType()->isPointerTy())
    return merge(*ByResult.lookup(I.getFunction()), classOf(I.getOperand(0)));
  if (isa<ICmpInst>(I) || (isa<CallBase>(I) && addCall(cast<CallBase>(I))))
    return;
  open(&I);
  for (const Value *Operand : I.operands())
    open(Operand);
}

void PlaceClasses::spread() {
  std::vector<Class *> Work;
  for (Class &Places : Classes) {
    if (Places.Leader)
      continue;
    // A span must cover whole elements, and not run on into the next field.
    uint64_t Size =
        Places.Shape && Places.Shape->isSized() && !Places.Shape->isScalableTy()
            ? M.getDataLayout().getTypeAllocSize(Places.Shape).getFixedValue()
            : 0;
    Places.IsOpen |= any_of(Places.Spans, [&](uint64_t Span) {
      return Size == 0 || Span % Size != 0 ||
             (Span != Size && !Places.Records.empty());
    });
    Work.push_back(&Places);
  }
  while (!Work.empty()) {
    Class &From = *Work.back();
    Work.pop_back();
    auto Pass = [&](Class *Next, bool IsInside) {
      Class &To = find(*Next);
      bool Zeroes = IsInside && From.IsZeroed;
      if ((From.IsOpen && !To.IsOpen) || (Zeroes && !To.IsZeroed))
        Work.push_back(&To);
      To.IsOpen |= From.IsOpen;
      To.IsZeroed |= Zeroes;
    };
    for (Class *Field : make_second_range(From.Fields))
      Pass(Field, true);
    for (Class *Record : From.Records)
      Pass(Record, false);
    if (From.Target)
      Pass(From.Target, false);
  }
}

PlaceClasses::PlaceClasses(Module &M) : M(M) {
  for (Function &F : M) {
    ByResult[&F] = &Classes.emplace_back();
    Classes.back().IsOpen = !hasAllCalls(F);
    if (!hasAllCalls(F))
      for (const Argument &Parameter : F.args())
        open(&Parameter);
  }
  for (const GlobalAlias &Alias : M.aliases())
    open(&Alias);
  for (const GlobalVariable &Global : M.globals()) {
    if (!Global.hasLocalLinkage() || !Global.hasDefinitiveInitializer() ||
        Global.hasSection())
      open(&Global);
    if (Global.hasInitializer())
      addInitial(classOf(&Global), *Global.getInitializer());
  }
  for (Function &F : M)
    for (Instruction &I : instructions(F))
      add(I);
  spread();
}

std::vector<PlaceClasses::Closed> PlaceClasses::closedIntegers() {
  std::vector<Closed> Found;
  for (Class &Places : Classes) {
    if (Places.Leader || Places.IsOpen || Places.Loads.empty() ||
        !Places.Shape->isIntegerTy())
      continue;
    Found.push_back(Places);
    if (Places.IsZeroed)
      Found.back().Initial.push_back(Constant::getNullValue(Places.Shape));
  }
  return Found;
}

} // namespace ant
