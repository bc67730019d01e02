//===- CodeDigest.cpp - Whether two units have the same code --------------===//

#include "Linking/CodeDigest.h"

#include "llvm/IR/Constants.h"
#include "llvm/IR/InlineAsm.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Instructions.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/Operator.h"

using namespace llvm;

namespace ant::frontend {

uint64_t CodeDigests::of(const Type &Ty) {
  if (uint64_t Digest = Known.lookup(&Ty))
    return Digest;
  Encoder Out;
  Out.number(Ty.getTypeID());
  if (const auto *Record = dyn_cast<StructType>(&Ty))
    Out.number(Record->isPacked());
  else if (const auto *Signature = dyn_cast<FunctionType>(&Ty))
    Out.number(Signature->isVarArg());
  else
    Out.number(Ty.isArrayTy() ? Ty.getArrayNumElements()
                              : Ty.getPrimitiveSizeInBits().getKnownMinValue());
  for (const Type *Part : Ty.subtypes())
    Out.number(of(*Part));
  return Known[&Ty] = hashOf(Out.Bytes);
}

uint64_t CodeDigests::of(const Constant &Value) {
  // A literal's name tells only how many came before it.
  const auto *Literal = dyn_cast<GlobalVariable>(&Value);
  if (Literal && Literal->hasPrivateLinkage() && Literal->hasInitializer() &&
      isa<ConstantData>(Literal->getInitializer()))
    return of(*Literal->getInitializer());
  if (isa<GlobalValue>(Value))
    return hashOf(Value.getName());
  if (uint64_t Digest = Known.lookup(&Value))
    return Digest;
  Encoder Out;
  Out.number(Value.getValueID());
  Out.number(Operator::getOpcode(&Value));
  Out.number(of(*Value.getType()));
  auto AddBits = [&](const APInt &Bits) {
    Out.numbers(ArrayRef(Bits.getRawData(), Bits.getNumWords()));
  };
  if (const auto *Number = dyn_cast<ConstantInt>(&Value))
    AddBits(Number->getValue());
  else if (const auto *Real = dyn_cast<ConstantFP>(&Value))
    AddBits(Real->getValueAPF().bitcastToAPInt());
  else if (const auto *Data = dyn_cast<ConstantDataSequential>(&Value))
    Out.text(Data->getRawDataValues());
  else if (const auto *Address = dyn_cast<GEPOperator>(&Value))
    Out.number(of(*Address->getSourceElementType()));
  for (const llvm::Value *Part : Value.operand_values())
    Out.number(isa<Constant>(Part) ? of(*cast<Constant>(Part))
                                   : hashOf(Part->getName()));
  return Known[&Value] = hashOf(Out.Bytes);
}

void CodeDigests::addBody(const Function &F, Encoder &Out) {
  DenseMap<const Value *, unsigned> Numbers;
  auto AddValue = [&](const Value *V) {
    if (const auto *Fixed = dyn_cast<Constant>(V))
      Out.number(of(*Fixed));
    else if (const auto *Assembly = dyn_cast<InlineAsm>(V))
      Out.text(Assembly->getAsmString());
    else
      Out.number(Numbers.try_emplace(V, Numbers.size()).first->second);
  };
  for (const Argument &Given : F.args())
    AddValue(&Given);
  for (const BasicBlock &Block : F) {
    AddValue(&Block);
    for (const Instruction &I : Block) {
      AddValue(&I);
      Out.number(I.getOpcode());
      Out.number(I.getRawSubclassOptionalData());
      Out.number(of(*I.getType()));
      Out.number(2 * I.isVolatile() + I.isAtomic());
      if (const auto *Test = dyn_cast<CmpInst>(&I))
        Out.number(Test->getPredicate());
      else if (const auto *Address = dyn_cast<GetElementPtrInst>(&I))
        Out.number(of(*Address->getSourceElementType()));
      else if (const auto *Local = dyn_cast<AllocaInst>(&I))
        Out.number(of(*Local->getAllocatedType()));
      else if (const auto *Update = dyn_cast<AtomicRMWInst>(&I))
        Out.number(Update->getOperation());
      else if (const auto *Part = dyn_cast<ExtractValueInst>(&I))
        Out.numbers(Part->getIndices());
      else if (const auto *Phi = dyn_cast<PHINode>(&I))
        for_each(Phi->blocks(), AddValue);
      for_each(I.operand_values(), AddValue);
    }
  }
}

uint64_t CodeDigests::ofDefinition(const GlobalValue &Global) {
  Encoder Out;
  Out.number(of(*Global.getValueType()));
  if (const auto *F = dyn_cast<Function>(&Global))
    addBody(*F, Out);
  else
    Out.number(of(*cast<Constant>(Global.getOperand(0))));
  return hashOf(Out.Bytes);
}

} // namespace ant::frontend
