//===- ImportPlan.cpp - What a unit takes from others ---------------------===//

#include "ant/Project/ImportPlan.h"

#include "ant/Project/Encoding.h"
#include "ant/Project/ProgramKeys.h"

#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace ant {

using Entity = ImportPlan::Entity;
using Kind = UnitSymbol::Kind;

/// The budget of each step. The IR is not optimised, so a line of the source
/// makes about five instructions.
static constexpr uint64_t MostInstructions = 60000;
static constexpr size_t MostNewUnits = 48;

const UnitSymbol &Entity::symbol() const {
  return Owner->Summary.Symbols[Position];
}

ImportPlan::ImportPlan(ProjectIndex &Index, UnitId Home, UnitSummary Summary,
                       bool WithVariables)
    : Index(Index), Resolver(Index, Home), WithVariables(WithVariables) {
  addUnit(Resolver.home(), std::move(Summary), "");
}

ImportPlan::Unit &ImportPlan::addUnit(UnitId Id, UnitSummary Summary,
                                      StringRef Bitcode) {
  Unit &Made = *Units.emplace_back(std::make_unique<Unit>());
  Made.Id = Id;
  Made.Summary = std::move(Summary);
  Made.Bitcode = Bitcode;
  Made.Links.resize(Made.Summary.Symbols.size());
  Made.Users.resize(Made.Summary.Symbols.size());
  for (auto [Position, S] : enumerate(Made.Summary.Symbols)) {
    Made.Positions[S.Name] = Position;
    for (unsigned Used : S.Calls)
      Made.Users[Used].emplace_back(Position, true);
    for (unsigned Used : S.Takes)
      Made.Users[Used].emplace_back(Position, false);
  }
  Opened[Id] = &Made;
  return Made;
}

ImportPlan::Unit *ImportPlan::open(UnitId Id) {
  if (auto Known = Opened.find(Id); Known != Opened.end())
    return Known->second;
  if (Units.size() >= MostUnits || InstructionsLeft == 0 ||
      !Resolver.fitsHome(Id) || !Resolver.choose(Id))
    return nullptr;
  ProjectIndex::Contents Stored = Index.contentsOf(Id);
  std::optional<UnitSummary> Summary = UnitSummary::decode(Stored.Summary);
  return Summary ? &addUnit(Id, std::move(*Summary), Stored.Bitcode) : nullptr;
}

void ImportPlan::setBudget(uint64_t Instructions, size_t MoreUnits) {
  InstructionsLeft = Instructions;
  MostUnits = Units.size() + MoreUnits;
}

Entity &ImportPlan::findEntity(Unit &User, unsigned Position) {
  const UnitSymbol &S = User.Summary.Symbols[Position];
  if (S.Bound == Binding::Local) {
    Entity &Own = Entities[{S.Name, User.Id, 1}];
    Own.Definer = User.Id;
    return Own;
  }
  bool IsFunction = S.Is == Kind::Function;
  // Copies of an inline function that differ are each their unit's own.
  if (IsFunction && S.Bound == Binding::Shared && S.HasBody) {
    Entity &Copy = Entities[{S.Name, 0, S.Digest}];
    Copy.Definer = Copy.Definer ? Copy.Definer : User.Id;
    return Copy;
  }

  auto InHome = home().Positions.find(S.Name);
  const UnitSymbol *Homes = InHome == home().Positions.end()
                                ? nullptr
                                : &home().Summary.Symbols[InHome->second];
  bool HomeDefines = Homes && Homes->Bound > Binding::Local && Homes->HasBody;
  if (HomeDefines && &User != &home())
    return entityOf(home(), InHome->second);
  UnitId Definer = 0;
  if (HomeDefines || S.Bound == Binding::Shared || S.Bound == Binding::Strong ||
      S.Is == Kind::Alias)
    Definer = User.Id;
  else if (auto Found =
               S.IsForeign ? std::nullopt : Resolver.resolve(User.Id, S.Name);
           Found && (Found->Is == Kind::Function) == IsFunction &&
           (S.Shape == 0 || S.Shape == Found->Shape))
    Definer = Found->Unit;
  if (IsFunction) {
    Entity &Function = Entities[{S.Name, Definer, 0}];
    Function.Definer = Definer;
    return Function;
  }
  // Two objects in the place of one would hide a store.
  auto [Entry, IsNew] = Entities.try_emplace({S.Name, 0, 1});
  Entity &Object = Entry->second;
  if (IsNew && Definer == 0 && !S.IsForeign)
    for (const ProjectIndex::Definition &Other : Index.definitionsOf(S.Name))
      if (Other.Is == Kind::Alias && Resolver.fitsHome(Other.Unit)) {
        // It may be another name for that unit's variable, or it may not.
        Definer = Other.Unit;
        Object.IsDisputed = true;
      }
  if (IsNew)
    Object.Definer = Definer;
  Object.IsDisputed |=
      Definer && Definer != Object.Definer && S.Bound != Binding::Shared;
  return Object;
}

Entity &ImportPlan::entityOf(Unit &User, unsigned Position) {
  if (Entity *Known = User.Links[Position])
    return *Known;
  const UnitSymbol &S = User.Summary.Symbols[Position];
  // The home's own symbol may turn out to be the same entity.
  if (auto InHome = home().Positions.find(S.Name);
      &User != &home() && S.Bound != Binding::Local &&
      InHome != home().Positions.end())
    entityOf(home(), InHome->second);
  Entity &Found = findEntity(User, Position);
  Found.Name = S.Name;
  if (&User == &home() && Found.Definer == User.Id) {
    Found.Is = Entity::State::Present;
    Found.Owner = &User;
    Found.Position = Position;
  }
  return *(User.Links[Position] = &Found);
}

/// Returns whether the entity is present afterwards.
bool ImportPlan::take(Entity &Wanted) {
  if (Wanted.Is != Entity::State::Absent || Wanted.Definer == 0 ||
      Wanted.Definer == home().Id)
    return Wanted.Is == Entity::State::Present;
  Unit *Owner = open(Wanted.Definer);
  if (!Owner || !Owner->Positions.contains(Wanted.Name))
    return false;
  unsigned Position = Owner->Positions.at(Wanted.Name);
  const UnitSymbol &S = Owner->Summary.Symbols[Position];
  if ((S.Is == Kind::Function && (!S.HasBody || S.Size > InstructionsLeft)) ||
      &entityOf(*Owner, Position) != &Wanted)
    return false;
  Wanted.Owner = Owner;
  Wanted.Position = Position;
  if (!S.HasBody || (S.Is == Kind::Variable && !WithVariables)) {
    Wanted.Is = Entity::State::Described;
    return false;
  }
  Wanted.Is = Entity::State::Present;
  InstructionsLeft -= std::min(S.Size, InstructionsLeft);
  // Data of its own comes with it.
  for (unsigned Used : concat<const unsigned>(S.Calls, S.Takes))
    if (Entity &Next = entityOf(*Owner, Used);
        Next.Definer == Owner->Id &&
        Owner->Summary.Symbols[Used].Is != Kind::Function)
      take(Next);
  return true;
}

void ImportPlan::follow(ArrayRef<Entity *> Starts) {
  std::vector<Entity *> Queue = Starts;
  for (size_t I = 0; I < Queue.size(); ++I) {
    Entity &Next = *Queue[I];
    if (Next.IsFollowed || !take(Next))
      continue;
    Next.IsFollowed = true;
    Classes.set_union(Next.symbol().Classes);
    for (unsigned Used :
         concat<const unsigned>(Next.symbol().Calls, Next.symbol().Takes))
      Queue.push_back(&entityOf(*Next.Owner, Used));
  }
}

void ImportPlan::addCallees(ArrayRef<unsigned> Roots) {
  setBudget(MostInstructions, MostNewUnits);
  SetVector<unsigned> Upwards(Roots.begin(), Roots.end());
  for (size_t I = 0; I < Upwards.size(); ++I)
    if (home().Summary.Symbols[Upwards[I]].Bound <= Binding::Shared)
      for (auto [User, OnlyCalls] : home().Users[Upwards[I]])
        if (OnlyCalls)
          Upwards.insert(User);
  std::vector<Entity *> Starts;
  for (unsigned Position : Upwards)
    Starts.push_back(&entityOf(home(), Position));
  follow(ArrayRef(Starts).take_front(Roots.size()));
  follow(Starts);
}

void ImportPlan::addClasses() {
  constexpr size_t MostClasses = 16, MostForOne = 6;
  setBudget(MostInstructions / 2, MostNewUnits / 4);
  std::vector<Entity *> Tables;
  for (uint64_t Key : Classes.getArrayRef().take_front(MostClasses)) {
    SetVector<Entity *> Bearers;
    for (UnitId Id : Index.bearersOf(Key))
      if (Unit *Where = Bearers.size() < MostForOne ? open(Id) : nullptr)
        for (auto [Position, S] : enumerate(Where->Summary.Symbols))
          if (Bearers.size() < MostForOne && is_contained(S.Keys, Key))
            Bearers.insert(&entityOf(*Where, Position));
    append_range(Tables, Bearers);
  }
  follow(Tables);
}

/// Visits null for a use that no summary shows. Returns false if units were
/// left out.
bool ImportPlan::forEachUser(Entity &Used, bool MayOpen,
                             function_ref<void(Entity *, bool)> Visit) {
  auto VisitUnit = [&](Unit &Where, unsigned Position) {
    if (Where.Summary.Symbols[Position].Escapes)
      Visit(nullptr, false);
    for (auto [User, OnlyCalls] : Where.Users[Position])
      Visit(&entityOf(Where, User), OnlyCalls);
  };
  if (Used.Owner && Used.symbol().Bound == Binding::Local) {
    VisitUnit(*Used.Owner, Used.Position);
    return true;
  }
  std::vector<UnitId> Ids = Index.usersOf(Used.Name);
  erase(Ids, home().Id);
  Ids.insert(Ids.begin(), home().Id);
  bool SawAll = true;
  for (UnitId Id : Ids) {
    if (!Resolver.fitsHome(Id))
      continue;
    Unit *Where = MayOpen || Opened.count(Id) ? open(Id) : nullptr;
    SawAll &= Where != nullptr;
    if (!Where || !Where->Positions.contains(Used.Name))
      continue;
    unsigned Position = Where->Positions.at(Used.Name);
    if (Entity &Named = entityOf(*Where, Position); &Named == &Used)
      VisitUnit(*Where, Position);
    else if (Named.Definer == 0)
      Visit(nullptr, false);
  }
  return SawAll;
}

void ImportPlan::takeWithCallers(Entity &Start, bool PastPublic) {
  SetVector<Entity *> Upwards;
  Upwards.insert(&Start);
  for (size_t I = 0; I < Upwards.size(); ++I) {
    Entity &Next = *Upwards[I];
    if (!take(Next) || !Context.insert(&Next) ||
        (Next.symbol().IsPublic && !PastPublic))
      continue;
    forEachUser(Next, /*MayOpen=*/true, [&](Entity *User, bool) {
      if (User && !User->Name.starts_with("llvm."))
        Upwards.insert(User);
    });
  }
}

void ImportPlan::addCallers(ArrayRef<unsigned> Roots) {
  setBudget(MostInstructions, MostNewUnits);
  for (unsigned Root : Roots)
    takeWithCallers(entityOf(home(), Root), /*PastPublic=*/true);
}

std::vector<Entity *> ImportPlan::bearersIn(Unit &Where, StringRef Key) {
  std::vector<Entity *> Found;
  StringRef Name = symbolOfKey(Key);
  auto Named = Where.Positions.find(Name);
  if (!Name.empty()) {
    if (Named == Where.Positions.end())
      return Found;
    // A name that is some unit's own means that unit's only if it is in use.
    Entity *Meant = Where.Links[Named->second];
    if (&Where != &home() &&
        Where.Summary.Symbols[Named->second].Bound == Binding::Local &&
        (!Meant || Meant->Is == Entity::State::Absent))
      return Found;
  }
  if (Key == callerKey(Name)) {
    for (auto [User, OnlyCalls] : Where.Users[Named->second])
      Found.push_back(&entityOf(Where, User));
    return Found;
  }
  uint64_t Hash = hashOf(Key);
  for (auto [Position, S] : enumerate(Where.Summary.Symbols))
    if (is_contained(S.Keys, Hash))
      Found.push_back(&entityOf(Where, Position));
  return Found;
}

void ImportPlan::addBearers(ArrayRef<std::string> Keys) {
  struct Turn {
    StringRef Key;
    /// Both are taken from the back.
    std::vector<UnitId> Units;
    std::vector<Entity *> Bearers;
  };
  std::vector<Turn> Turns;
  for (StringRef Key : std::set<StringRef>(Keys.begin(), Keys.end())) {
    Key = withoutRenaming(Key);
    StringRef Name = symbolOfKey(Key);
    SetVector<UnitId> Ids;
    for (const std::unique_ptr<Unit> &Near : Units)
      Ids.insert(Near->Id);
    Ids.set_union(Name.empty() ? Index.bearersOf(hashOf(Key))
                               : Index.usersOf(Name));
    Turns.push_back({Key, {Ids.rbegin(), Ids.rend()}, {}});
  }
  setBudget(MostInstructions, MostNewUnits);
  while (!Turns.empty()) {
    for (Turn &T : Turns) {
      for (; T.Bearers.empty() && !T.Units.empty(); T.Units.pop_back())
        if (Unit *Where = open(T.Units.back()))
          append_range(T.Bearers, reverse(bearersIn(*Where, T.Key)));
      if (T.Bearers.empty())
        continue;
      takeWithCallers(*T.Bearers.back(), /*PastPublic=*/false);
      T.Bearers.pop_back();
    }
    erase_if(Turns, [](const Turn &T) {
      return T.Bearers.empty() && T.Units.empty();
    });
  }
}

void ImportPlan::addTheirCallees(bool AllOfHome) {
  setBudget(MostInstructions, MostNewUnits);
  follow(Context.getArrayRef());
  if (!AllOfHome)
    return;
  std::vector<Entity *> Rest;
  for (auto [Position, S] : enumerate(home().Summary.Symbols))
    if (S.HasBody)
      Rest.push_back(&entityOf(home(), Position));
  follow(Rest);
}

ImportPlan::Coverage ImportPlan::coverageOf(Entity &Used) {
  bool IsLocal = Used.symbol().Bound == Binding::Local;
  if (!IsLocal &&
      (Used.symbol().IsForeign || Used.IsDisputed || !Index.isComplete()))
    return Coverage::Some;
  // A unit may give a common symbol its value, and never use it.
  if (Used.symbol().Bound == Binding::Tentative &&
      any_of(Index.definitionsOf(Used.Name),
             [&](const ProjectIndex::Definition &Other) {
               return Other.Bound != Binding::Tentative &&
                      Resolver.fitsHome(Other.Unit);
             }))
    return Coverage::Some;
  Coverage Covered = Coverage::All;
  bool SawAll =
      forEachUser(Used, /*MayOpen=*/false, [&](Entity *User, bool OnlyCalls) {
        if (!User || User->Is != Entity::State::Present || User->IsDisputed)
          Covered = std::max(Covered, OnlyCalls ? Coverage::AllButCalls
                                                : Coverage::Some);
      });
  if (SawAll)
    return Covered;
  return any_of(Index.takersOf(Used.Name),
                [&](UnitId Id) {
                  return !Opened.count(Id) && Resolver.fitsHome(Id);
                })
             ? Coverage::Some
             : std::max(Covered, Coverage::AllButCalls);
}

bool ImportPlan::hasStartupCodeElsewhere() {
  return any_of(Index.unitsWithStartupCode(), [&](UnitId Id) {
    return Id != home().Id && Resolver.fitsHome(Id);
  });
}

} // namespace ant
