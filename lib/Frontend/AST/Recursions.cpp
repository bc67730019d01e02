//===- Recursions.cpp - The recursive functions of a unit -----------------===//

#include "AST/Recursions.h"

#include "ant/Project/CallGraph.h"

#include "clang/AST/ASTContext.h"
#include "clang/AST/DeclCXX.h"
#include "clang/AST/DeclTemplate.h"
#include "clang/Basic/SourceManager.h"

#include <array>
#include <map>

using namespace clang;

namespace ant::frontend {

namespace {

/// The functions that the user's code leads to, by canonical declaration.
class UnitGraph {
public:
  UnitGraph(UnitIndex &Unit, ArrayRef<const FunctionDecl *> Users,
            bool ForProofs)
      : Unit(Unit) {
    for (const FunctionDecl *Function : Users) {
      numberOf(Function);
      if (const auto *Method = dyn_cast<CXXMethodDecl>(Function))
        addOverrider(*Method, *Method->getCanonicalDecl());
    }
    for (unsigned Caller = 0; Caller < Functions.size(); ++Caller)
      if (const FunctionDecl *Body = Unit.body(*Functions[Caller]))
        addCalls(Caller, Unit.bodyInfo(*Body), ForProofs);
  }

  /// What another unit defines leads to all of ours that share its recursion.
  void addOtherUnits(Recursions::SharedNumber InProject) {
    std::map<uint64_t, std::array<std::vector<unsigned>, 2>> ByRecursion;
    for (auto [Position, Function] : llvm::enumerate(Functions))
      if (Function->isExternallyVisible() && !isSystem(*Function))
        if (uint64_t Shared = InProject(*Function))
          ByRecursion[Shared][Unit.defines(*Function)].push_back(Position);
    for (const auto &[Theirs, Ours] : llvm::make_second_range(ByRecursion))
      for (unsigned Caller : Theirs)
        for (unsigned Callee : Ours)
          Calls.addCall(Caller, Callee);
  }

  CallGraph Calls;
  std::vector<const FunctionDecl *> Functions;

private:
  bool isSystem(const Decl &D) const {
    return Unit.ast().getSourceManager().isInSystemHeader(D.getLocation());
  }

  unsigned numberOf(const FunctionDecl *Function) {
    auto [Known, IsNew] =
        Numbers.try_emplace(Function->getCanonicalDecl(), Functions.size());
    if (IsNew)
      Functions.push_back(Known->first);
    return Known->second;
  }

  void addOverrider(const CXXMethodDecl &Of, const CXXMethodDecl &Overrider) {
    for (const CXXMethodDecl *Base : Of.overridden_methods())
      if (Overriders[Base->getCanonicalDecl()].insert(&Overrider))
        addOverrider(*Base, Overrider);
  }

  bool namesUserCode(const TemplateArgument &Argument) {
    if (Argument.getKind() == TemplateArgument::Pack)
      return llvm::any_of(Argument.pack_elements(),
                          [&](auto &Part) { return namesUserCode(Part); });
    if (Argument.getKind() != TemplateArgument::Type)
      return Argument.getKind() != TemplateArgument::Integral;
    const TagDecl *Tag = Argument.getAsType()
                             .getNonReferenceType()
                             ->getPointeeOrArrayElementType()
                             ->getAsTagDecl();
    return Tag && mayLeadToUser(*Tag);
  }

  /// The library can name the user's code only by a template's arguments.
  bool mayLeadToUser(const Decl &D) {
    if (auto [Known, IsNew] = Leads.try_emplace(&D, false); !IsNew)
      return Known->second;
    const TemplateArgumentList *Arguments = nullptr;
    if (const auto *Function = dyn_cast<FunctionDecl>(&D))
      Arguments = Function->getTemplateSpecializationArgs();
    else if (const auto *Class = dyn_cast<ClassTemplateSpecializationDecl>(&D))
      Arguments = &Class->getTemplateArgs();
    const auto *Around = cast<Decl>(D.getDeclContext());
    bool May = !isSystem(D) ||
               (Arguments && llvm::any_of(Arguments->asArray(),
                                          [&](auto &Part) {
                                            return namesUserCode(Part);
                                          })) ||
               (isa<TagDecl, FunctionDecl>(Around) && mayLeadToUser(*Around));
    return Leads[&D] = May;
  }

  void addCalls(unsigned Caller, const BodyInfo &Body, bool ForProofs) {
    for (const FunctionDecl *Callee : Body.Callees)
      if (mayLeadToUser(*Callee->getMostRecentDecl()))
        Calls.addCall(Caller, numberOf(Callee));
    for (auto [Named, IsOnThis] : Body.Dispatched)
      if (IsOnThis || ForProofs)
        for (const FunctionDecl *Overrider : Overriders[Named])
          Calls.addCall(Caller, numberOf(Overrider));
  }

  UnitIndex &Unit;
  llvm::DenseMap<const FunctionDecl *, unsigned> Numbers;
  llvm::DenseMap<const FunctionDecl *,
                 llvm::SmallSetVector<const FunctionDecl *, 2>>
      Overriders;
  llvm::DenseMap<const Decl *, bool> Leads;
};

} // namespace

void Recursions::find(UnitIndex &Unit, bool ForProofs, SharedNumber InProject) {
  std::vector<const FunctionDecl *> Users = Unit.functions();
  llvm::DenseSet<const FunctionDecl *> IsUsers(Users.begin(), Users.end());
  UnitGraph Graph(Unit, Users, ForProofs);
  if (InProject)
    Graph.addOtherUnits(InProject);
  for (const std::vector<unsigned> &Members : Graph.Calls.recursions())
    for (unsigned Member : Members) {
      const FunctionDecl *Own = Unit.body(*Graph.Functions[Member]);
      // A named module's own compilation has reported its functions.
      if (!IsUsers.contains(Own) || Own->isDefaulted() ||
          (Own->isInAnotherModuleUnit() && !Own->isTemplateInstantiation()))
        continue;
      std::vector<unsigned> Followed = Members;
      if (Members.size() > MaxRecursionSize) {
        Followed = Graph.Calls.shortestCycle(Member, [&](unsigned Next) {
          return llvm::binary_search(Members, Next);
        });
        if (Followed.size() > MaxCycleLength)
          Followed.clear();
      }
      std::vector<const FunctionDecl *> &Cycle = Cycles.emplace_back();
      for (unsigned Part : Followed)
        if (const FunctionDecl *Body = Unit.body(*Graph.Functions[Part]))
          Cycle.push_back(Body);
      All.push_back({Own, Own->getBody(), nullptr, /*Outlined=*/false,
                     /*IsRecursion=*/true, Cycle});
    }
}

} // namespace ant::frontend
