//===- Classes.cpp - The classes through which calls are made -------------===//

#include "CodeGen/Classes.h"

#include "AST/Traversal.h"
#include "ant/Analysis/Attributes.h"

#include "clang/AST/DeclCXX.h"
#include "clang/AST/Expr.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace ant::frontend {

void markClasses(Module &M) {
  for (Intrinsic::ID Id : {Intrinsic::type_test, Intrinsic::public_type_test}) {
    Function *Test = M.getFunction(Intrinsic::getName(Id));
    if (!Test)
      continue;
    for (User *U : make_early_inc_range(Test->users())) {
      auto *Call = cast<CallInst>(U);
      if (!all_of(Call->users(), IsaPred<AssumeInst>))
        continue;
      Metadata *Class =
          cast<MetadataAsValue>(Call->getArgOperand(1))->getMetadata();
      if (auto *Table = dyn_cast<LoadInst>(Call->getArgOperand(0)))
        Table->setMetadata(ClassMetadata, MDNode::get(M.getContext(), Class));
      while (!Call->use_empty())
        Call->user_back()->eraseFromParent();
      Call->eraseFromParent();
    }
  }
}

/// Whether it is a variable's object, or its address, and so no input.
static bool isOwnObject(const clang::Expr &E) {
  const clang::Expr *Object = E.IgnoreParenImpCasts();
  if (const auto *Address = dyn_cast<clang::UnaryOperator>(Object);
      Address && Address->getOpcode() == clang::UO_AddrOf)
    Object = Address->getSubExpr()->IgnoreParens();
  const auto *Name = dyn_cast<clang::DeclRefExpr>(Object);
  return Name && Name->getDecl()->getType()->isRecordType();
}

void markUpcasts(Function &F, const clang::FunctionDecl &Source) {
  SmallSetVector<StringRef, 4> Names;
  walkDefinition(Source, [&](const clang::Stmt &S, const clang::Stmt *) {
    if (const auto *Cast = dyn_cast<clang::CastExpr>(&S);
        Cast && !Cast->path_empty() && !isOwnObject(*Cast->getSubExpr()))
      for (const clang::CXXBaseSpecifier *Step : Cast->path())
        if (const auto *Base = Step->getType()->getAsCXXRecordDecl();
            Base && Base->getIdentifier() && Base->isDynamicClass())
          Names.insert(Base->getName());
  });
  if (!Names.empty())
    F.addFnAttr(UpcastsAttribute, join(Names, ","));
}

} // namespace ant::frontend
