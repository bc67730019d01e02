//===- Chains.cpp - Ranking a walk by the links that are left -------------===//

#include "Assume/Chains.h"

#include "Assume/BuiltLists.h"
#include "IR/PreparedModule.h"
#include "IR/Recursion.h"

#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/GlobalVariable.h"

using namespace llvm;

namespace ant {
namespace {

/// Follows what a callee returns back to one of its parameters.
class Accessor {
public:
  explicit Accessor(PreparedModule &Code) : Code(Code) {}

  /// The fewest links on the way from From to the result of \p Call.
  std::optional<unsigned> linksBehind(const CallBase &Call);

  const Argument *From = nullptr;
  std::vector<const LoadInst *> Loads;

private:
  static constexpr unsigned Many = 1000;
  std::optional<unsigned> linksTo(const Value *V);

  PreparedModule &Code;
  SmallPtrSet<const Value *, 8> Open;
  int Steps = 100;
};

} // namespace

std::optional<unsigned> Accessor::linksTo(const Value *V) {
  if (isa<ConstantPointerNull>(V) || Open.contains(V))
    return Many;
  if (--Steps < 0)
    return std::nullopt;
  if (const auto *Given = dyn_cast<Argument>(V)) {
    From = From ? From : Given;
    return From == Given ? std::optional(0U) : std::nullopt;
  }
  if (const auto *Load = dyn_cast<LoadInst>(V); Load && Load->isSimple()) {
    Loads.push_back(Load);
    std::optional<unsigned> Before =
        linksTo(Load->getPointerOperand()->stripInBoundsOffsets());
    return Before ? std::optional(*Before + 1) : std::nullopt;
  }
  if (!isa<PHINode, SelectInst>(V))
    return std::nullopt;
  Open.insert(V);
  unsigned Fewest = Many;
  for (const Value *Part :
       drop_begin(cast<User>(V)->operand_values(), isa<SelectInst>(V))) {
    std::optional<unsigned> Count = linksTo(Part);
    if (!Count)
      return std::nullopt;
    Fewest = std::min(Fewest, *Count);
  }
  Open.erase(V);
  return Fewest;
}

std::optional<unsigned> Accessor::linksBehind(const CallBase &Call) {
  constexpr unsigned MaxSize = 400;
  Function *Callee = Call.getCalledFunction();
  if (!Callee || !hasUsableBody(*Callee))
    return std::nullopt;
  Code.promote(*Callee);
  if (Callee->getInstructionCount() > MaxSize)
    return std::nullopt;
  Code.inlineAndSimplify(*Callee);
  unsigned Fewest = Many;
  for (const BasicBlock &Block : *Callee)
    if (const auto *Return = dyn_cast<ReturnInst>(Block.getTerminator())) {
      std::optional<unsigned> Count = linksTo(Return->getReturnValue());
      if (!Count)
        return std::nullopt;
      Fewest = std::min(Fewest, *Count);
    }
  return From ? std::optional(Fewest) : std::nullopt;
}

Chains::Chains(LoopFacts &Facts, CalledCode &Called)
    : Facts(Facts), Model(Facts.Model), Terms(Model.Terms), Called(Called),
      L(Called.L), S(Facts.Solvers, budget::Ranking) {}

/// Clang names the address of a field after it.
static std::string nameOf(const LoadInst &Load) {
  return Load.getPointerOperand()->getName().lower();
}

void Chains::addLoad(const LoadInst &Load) {
  Term Value = Model.knownTerm(&Load);
  const auto *Table =
      dyn_cast<GlobalVariable>(getUnderlyingObject(Load.getPointerOperand()));
  // What a constant holds is no matter of assumption.
  if (Value.isNull() || !Load.isSimple() || (Table && Table->isConstant()))
    return;
  Term Address = Model.view(Load.getPointerOperand(), false);
  Term Owner = ownerAt(Address);
  for (Term Leaf : leavesOf({Value})) {
    // To an inner loop that may write it, a link is a variable. One that was
    // too far to follow is an unknown value.
    const Symbol &Info = Model.symbol(Leaf);
    const Loop *Inner = Model.ownerOf(Leaf);
    bool IsRead = Leaf.op() == Op::Apply ? Leaf.operand(1) == Address
                  : Inner                ? Inner != &L && L.contains(Inner) &&
                                Info.IsPointer && Info.Address == Address
                          : Leaf == Value && Info.Source == &Load;
    if (!IsRead || Owner.isNull())
      continue;
    Link &Found = Links[Leaf];
    Found.Owner = Owner;
    Found.Address = Address;
    Found.Readers.push_back(&Load);
    Found.Fields.push_back({MemoryLocation::get(&Load), nameOf(Load)});
  }
}

void Chains::addCall(const CallBase &Call) {
  Term Value = Model.knownTerm(&Call);
  if (Value.isNull() || !Call.getType()->isPointerTy())
    return;
  Accessor Walk(Model.Code);
  std::optional<unsigned> Count = Walk.linksBehind(Call);
  if (!Count)
    return;
  Term Owner = Model.view(Call.getArgOperand(Walk.From->getArgNo()), false);
  if (Owner == Value)
    return;
  Link Found{Owner, {}, {&Call}, {}, *Count != 0, true};
  for (const LoadInst *Load : Walk.Loads)
    Found.Fields.push_back(
        {MemoryLocation::get(Load).getWithNewPtr(nullptr), nameOf(*Load)});
  Links.try_emplace(Value, std::move(Found));
}

bool Chains::isPointer(Term Atom) const {
  if (Atom.op() != Op::Ite)
    return Model.symbol(Atom).IsPointer;
  Term Part = mainPart(Atom.operand(Atom.operand(1).isConstant() ? 2 : 1));
  return !Part.isNull() && isPointer(Part);
}

/// The pointer in \p T, or else its only summand. Null if there is neither.
Term Chains::mainPart(Term T) const {
  LinearForm Form(T);
  if (Form.Summands.size() > 1)
    erase_if(Form.Summands,
             [&](const auto &Summand) { return !isPointer(Summand.first); });
  return Form.Summands.size() == 1 && Form.Summands[0].second == 1
             ? Form.Summands[0].first
             : Term();
}

/// In a table that stays in its place, the index is the node.
Term Chains::ownerAt(Term Address) const {
  Term Base = mainPart(Address);
  if (Base.isNull() || Model.variesIn(Base, L) || !Model.variesIn(Address, L))
    return Base;
  LinearForm Index(unwrapped(Address - Base));
  erase_if(Index.Summands, [&](const auto &Summand) {
    return !Model.variesIn(Summand.first, L);
  });
  if (Index.Summands.size() != 1)
    return {};
  Term Part = Index.Summands[0].first;
  std::vector<Term> Leaves = leavesOf({Part});
  erase_if(Leaves, [&](Term Leaf) { return !Model.variesIn(Leaf, L); });
  return Leaves.size() == 1 ? Leaves[0] : Part;
}

std::optional<Chains::Choice> Chains::split(Term T) const {
  Term Part = mainPart(T);
  if (Part.isNull() || Part.op() != Op::Ite || Links.count(T) != 0)
    return std::nullopt;
  return Choice{Part.operand(0), T - Part + Part.operand(1),
                T - Part + Part.operand(2)};
}

Term Chains::linkIn(Term T) const {
  if (Links.count(T) != 0)
    return T;
  Term Part = mainPart(T);
  return !Part.isNull() && Links.count(Part) != 0 ? Part : Term();
}

/// \p Variable is what an inner loop has in its last iteration.
Term Chains::depthAfterLoop(Cursor &From, Term Variable) {
  Cursor Inner{Variable, Terms.variable({0, std::nullopt}), {}, {}, {}};
  // That loop may also step through the array.
  Term Next = depthOf(Inner, Model.next(Variable),
                      isStandIn(Model.F) && isPointer(Variable) ? As::Address
                                                                : As::Value);
  Term First = depthOf(From, Model.entry(Variable), As::Value);
  if (Next.isNull() || First.isNull() ||
      !isSure(Model.continues(*Model.ownerOf(Variable)), le(Next, Inner.Ghost)))
    return {};
  append_range(From.Links, Inner.Links);
  From.Leaps = true;
  // It has moved on if its first iteration is sure to be followed by another.
  Transition Walk = Facts.slice(*Model.ownerOf(Variable));
  if (Walk.hasLocals(Walk.Continues) ||
      !(Next - Inner.Ghost).range().atMost(-1))
    return First;
  return ite(Walk.at(Walk.Entry)(Walk.Continues), First - 1, First);
}

Term Chains::findDepth(Cursor &From, Term T, As How) {
  if (T.isConstant())
    return T.value().isZero() && isPointer(From.Variable) ? T : Term();
  if (Links.count(T) == 0 && (mainPart(T).isNull() || !isPointer(mainPart(T))))
    T = unwrapped(T);
  if (std::optional<Choice> Either = split(T)) {
    Term Depths[] = {depthOf(From, Either->Then, How),
                     depthOf(From, Either->Else, How)};
    if (all_of(Depths, [](Term Depth) { return Depth.isNull(); }))
      return {};
    for (Term &Depth : Depths)
      if (Depth.isNull())
        Depth = Unknowns.emplace_back(Terms.variable({0, std::nullopt}));
    return ite(Either->Test, Depths[0], Depths[1]);
  }
  if (Term Value = linkIn(T); !Value.isNull()) {
    const Link &Taken = Links.at(Value);
    Term Before = depthOf(From, Taken.Owner, As::Address);
    if (Before.isNull() || Before.isConstant())
      return {};
    From.Links.push_back(Value);
    From.Leaps |= Taken.IsCall;
    // The last node of a table may be its own link, so two count as one.
    bool IsSecond = !isPointer(Value) && !linkIn(Taken.Owner).isNull();
    return Taken.Moves && !IsSecond ? Before - 1 : Before;
  }
  Term Node = How == As::Address ? mainPart(T) : T;
  if (Node == From.Variable)
    return From.Ghost;
  const Loop *Inner = Node.isNull() ? nullptr : Model.ownerOf(Node);
  const Loop *Own = Model.ownerOf(From.Variable);
  return Inner && Inner != Own && Own->contains(Inner)
             ? depthAfterLoop(From, Node)
             : Term();
}

Term Chains::depthOf(Cursor &From, Term T, As How) {
  TermMap<Term> &Known = From.Depths[How == As::Address];
  if (auto Found = Known.find(T); Found != Known.end())
    return Found->second;
  Term Depth = --Steps < 0 ? Term() : findDepth(From, T, How);
  return Known[T] = Depth;
}

bool Chains::comesFromCursor(Term Address) {
  return any_of(Cursors, [&](Cursor Copy) {
    Term Depth = depthOf(Copy, Address, As::Address);
    return !Depth.isNull() && !Depth.isConstant();
  });
}

bool Chains::isSure(Term Premise, Term Conclusion) {
  if (Conclusion.isTrue())
    return true;
  std::vector<Term> Parts = conjuncts(Premise);
  erase_if(Parts, [](Term Part) { return sizeOf({Part}) > budget::FactSize; });
  return !Conclusion.isFalse() && S.proves(Terms.all(Parts), Conclusion);
}

Term Chains::passes(const Instruction &I) {
  return Model.pathWithin(&L, I.getParent());
}

/// What \p Call is sure to free unless that is null, or null.
static const Value *freedBy(PreparedModule &Code, const CallBase &Call,
                            unsigned Levels = 2) {
  Function *Callee = Call.getCalledFunction();
  if (!Callee || !hasUsableBody(*Callee) || Levels == 0)
    return releasedBy(Call);
  Code.promote(*Callee);
  const DominatorTree &Dominators = Code.get<DominatorTreeAnalysis>(*Callee);
  for (const Argument &Given : Callee->args())
    for (const User *U : Given.users())
      if (const auto *Inner = dyn_cast<CallBase>(U);
          Inner && freedBy(Code, *Inner, Levels - 1) == &Given &&
          all_of(*Callee, [&](const BasicBlock &Block) {
            return !isa<ReturnInst, ResumeInst>(Block.getTerminator()) ||
                   Dominators.dominates(Inner->getParent(), &Block);
          }))
        return Call.getArgOperand(Given.getArgNo());
  return nullptr;
}

/// There are only so many objects, and none can be freed twice.
bool Chains::freesEachNode() {
  auto IsAlwaysRead = [&](Term Node) {
    return any_of(Cursors, [&](const Cursor &Walk) {
      return any_of(Walk.Links, [&](Term Value) {
        const Link &Taken = Links.at(Value);
        return Taken.Owner == Node && !Taken.IsCall &&
               Model.Dominators.dominates(Taken.Readers.front()->getParent(),
                                          L.getLoopLatch());
      });
    });
  };
  std::vector<Term> Frees;
  for (const BasicBlock *Block : L.blocks())
    for (const Instruction &I : *Block) {
      const auto *Call = dyn_cast<CallInst>(&I);
      const Value *Freed = Call ? freedBy(Model.Code, *Call) : nullptr;
      if (!Freed)
        continue;
      if (Term Node = Model.view(Freed, false); comesFromCursor(Node))
        Frees.push_back(passes(I) &&
                        (Terms.truth(IsAlwaysRead(Node)) || !eq(Node, 0)));
    }
  return isSure(Model.continues(L), Terms.any(Frees)) &&
         !Called.effects().MayAllocate;
}

static bool hasWord(StringRef Name, ArrayRef<StringRef> Words) {
  return any_of(Words, [&](StringRef Word) { return Name.contains(Word); });
}

bool Chains::Field::leadsBack() const {
  return hasWord(Name, {"prev", "prior", "pred", "parent", "back"}) ||
         StringRef(Name).rtrim("0123456789") == "up";
}

bool Chains::Field::leadsOn() const {
  return hasWord(Name, {"next", "succ", "left", "right", "child", "kid",
                        "sibling", "down", "forward"});
}

/// Links that lead back make a cycle with those that lead on, however sound the
/// structure is.
bool Chains::turnsBack() const {
  return any_of(Cursors, [&](const Cursor &Walk) {
    bool GoesBack = false, GoesOn = false;
    for (Term Value : Walk.Links)
      for (const Field &Taken : Links.at(Value).Fields) {
        GoesBack |= Taken.leadsBack();
        GoesOn |= Taken.leadsOn() && !Taken.leadsBack();
      }
    return GoesBack && GoesOn;
  });
}

bool Chains::meetsItsStop() {
  Term Continues = Model.continues(L);
  bool TestsNull = false, MeetsOne = false;
  visit({Continues}, [&](Term Part) {
    if (Part.op() != Op::Eq)
      return Part.isFormula();
    LinearForm Sides(Part.operand(0));
    if (Sides.Summands.size() > 2 ||
        !all_of(Sides.Summands,
                [&](const auto &Side) { return isPointer(Side.first); }))
      return false;
    size_t Count = Sides.Summands.size();
    erase_if(Sides.Summands,
             [&](const auto &Side) { return comesFromCursor(Side.first); });
    TestsNull |= Count == 1 && Sides.Summands.empty();
    if (Count == 2 && Sides.Summands.size() == 1) {
      IsRing = true;
      Stop = Sides.Summands[0].first;
      MeetsOne = MeetsOne || (!Model.variesIn(Sides.Summands[0].first, L) &&
                              isSure(Continues, !Part));
    }
    return false;
  });
  IsRing &= !TestsNull;
  if (!IsRing)
    return true;
  auto Skips = [&](Term Value) {
    Term Earlier = linkIn(Links.at(Value).Owner);
    return !Earlier.isNull() &&
           shareName(fieldNamesOf(Links.at(Value).Fields.front().Place),
                     fieldNamesOf(Links.at(Earlier).Fields.front().Place));
  };
  return MeetsOne && none_of(Cursors, [&](const Cursor &Walk) {
           return Walk.Leaps || any_of(Walk.Links, Skips);
         });
}

std::optional<Proof> Chains::rank(Term Unlinks, bool &UsesDepth) {
  UsesDepth = true;
  std::vector<Term> Ghosts, NextGhosts;
  for (const Cursor &Walk : Cursors) {
    if ((Walk.NextGhost - Walk.Ghost).range().atMost(-1))
      return Proof();
    Ghosts.push_back(Walk.Ghost);
    NextGhosts.push_back(Walk.NextGhost);
  }
  // The sum of the depths to which all links lead.
  Term Total = Ghosts.emplace_back(Terms.variable({0, std::nullopt}));
  NextGhosts.push_back(ite(Unlinks, Total - 1, Total));

  Facts.renewBudget();
  Transition T = Facts.slice(L, NextGhosts);
  if (!T.isTooLarge() && !L.isInnermost())
    T = Facts.transition(L, Scope::Local, NextGhosts);
  T.Locals.insert(Unknowns.begin(), Unknowns.end());
  T.State.insert(T.State.begin(), Ghosts.begin(), Ghosts.end());
  T.Entry.insert(T.Entry.begin(), Ghosts.begin(), Ghosts.end());
  T.Next.insert(T.Next.begin(), NextGhosts.begin(), NextGhosts.end());
  Solver Own(Facts.Solvers, budget::Ranking);
  std::optional<Proof> Found =
      rankByGuessing(Own, T, [&] { return Terms.truth(true); });
  UsesDepth = Found && any_of(symbolsOf(Found->Ranks), [&](Term Part) {
                return is_contained(Ghosts, Part);
              });
  return Found;
}

std::optional<ConditionalProof> Chains::prove() {
  // A recursion over a tree may test only its loop over the children.
  std::vector<Term> Parameters;
  if (isStandIn(Model.F))
    for (const PHINode &Phi : L.getHeader()->phis())
      if (Phi.getType()->isPointerTy())
        Parameters.push_back(Model.view(&Phi, false));
  Transition T = Facts.slice(L, Parameters);
  for (const BasicBlock *Block : L.blocks())
    for (const Instruction &I : *Block)
      if (const auto *Load = dyn_cast<LoadInst>(&I))
        addLoad(*Load);
      else if (const auto *Call = dyn_cast<CallBase>(&I))
        addCall(*Call);
  for (auto [Variable, Next] : zip(T.State, T.Next)) {
    Cursor Walk{Variable, Terms.variable({0, std::nullopt}), {}, {}, {}};
    Walk.NextGhost = depthOf(Walk, Next, As::Value);
    if (Walk.NextGhost.isNull() || Walk.Links.empty())
      continue;
    for (Term Value : Walk.Links)
      append_range(Followed, Links.at(Value).Fields);
    append_range(LinksRead, Walk.Links);
    Cursors.push_back(std::move(Walk));
  }
  if (Cursors.empty())
    return std::nullopt;
  if (freesEachNode())
    return ConditionalProof{{{}, {"it frees a node in each iteration"}}};
  if (turnsBack() || !meetsItsStop())
    return std::nullopt;

  Term Unlinks = checkWrites();
  bool UsesDepth = false;
  std::optional<Proof> Found =
      Unlinks.isNull() ? std::nullopt : rank(Unlinks, UsesDepth);
  if (!Found)
    return std::nullopt;
  if (!UsesDepth)
    return ConditionalProof{std::move(*Found)};
  std::vector<MemoryLocation> Places;
  Places.reserve(Followed.size());
  for (const Field &Taken : Followed)
    Places.push_back(Taken.Place);
  // What is assumed of other writers, of back links and of two chains is more
  // than that there is no cycle.
  if (isBuiltWithoutCycle(Model.Code, L, Places,
                          !NeedsNoInterference && !TrustsBackLinks &&
                              Cursors.size() == 1))
    return ConditionalProof{
        {{}, {"it follows links that the program has made without a cycle"}}};
  ConditionalProof Result{
      {{},
       {IsRing ? "it follows links up to a certain node" : "it follows links"}},
      {Assumption::Acyclic}};
  if (NeedsNoInterference)
    Result.Assumes.insert(Assumption::NoInterference);
  return Result;
}

} // namespace ant
