//===- ImportPlan.h - What a unit takes from others -------------*- C++ -*-===//
///
/// \file
/// Decides on summaries alone, nearest first and within a budget. The plan
/// depends on the units and their order, and on nothing else.
///
//===----------------------------------------------------------------------===//

#ifndef ANT_PROJECT_IMPORTPLAN_H
#define ANT_PROJECT_IMPORTPLAN_H

#include "ant/Project/SymbolResolver.h"

#include "llvm/ADT/STLFunctionalExtras.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringMap.h"

#include <memory>
#include <tuple>

namespace ant {

class ImportPlan {
public:
  struct Unit;

  /// One function or object of the program, under whatever names.
  struct Entity {
    enum class State : uint8_t {
      Absent,
      /// A variable whose definition is taken without its initialiser.
      Described,
      Present,
    };

    const UnitSymbol &symbol() const;

    llvm::StringRef Name;
    /// The unit that defines it, or 0 if none surely does.
    UnitId Definer = 0;
    State Is = State::Absent;
    /// Unless it is Absent: where its definition is.
    Unit *Owner = nullptr;
    unsigned Position = 0;
    /// Some of its users may be linked to another definition.
    bool IsDisputed = false;
    /// All that it uses has been considered.
    bool IsFollowed = false;
  };

  struct Unit {
    UnitId Id = 0;
    UnitSummary Summary;
    llvm::StringRef Bitcode;
    llvm::StringMap<unsigned> Positions;
    /// What each symbol stands for. Null where that has not mattered.
    std::vector<Entity *> Links;
    /// For each symbol, those that use it and whether they only call it.
    std::vector<llvm::SmallVector<std::pair<unsigned, bool>, 0>> Users;
  };

  /// Which of an entity's uses in the project the plan holds.
  enum class Coverage : uint8_t { All, AllButCalls, Some };

  /// \p Summary is of the module that is to be added to. \p WithVariables takes
  /// the initialisers of variables too, and not only those of constants.
  ImportPlan(ProjectIndex &Index, UnitId Home, UnitSummary Summary,
             bool WithVariables);

  /// Takes what these symbols of the home lead to, and then what their callers
  /// in the home lead to.
  void addCallees(llvm::ArrayRef<unsigned> Roots);
  /// Takes virtual tables for the calls in what has been followed so far.
  void addClasses();
  /// Takes all that leads to the roots, from anywhere.
  void addCallers(llvm::ArrayRef<unsigned> Roots);
  /// Takes the functions that bear the keys, in turns, each with its callers as
  /// far as the public ones.
  void addBearers(llvm::ArrayRef<std::string> Keys);
  /// Takes what those callers and bearers lead to, and with \p AllOfHome then
  /// what the rest of the home does.
  void addTheirCallees(bool AllOfHome);

  Coverage coverageOf(Entity &Used);
  /// Whether another unit of the program runs code before `main`.
  bool hasStartupCodeElsewhere();

  /// The home comes first.
  llvm::ArrayRef<std::unique_ptr<Unit>> units() const { return Units; }
  Entity &entityOf(Unit &User, unsigned Position);

private:
  Unit &home() { return *Units.front(); }
  Unit &addUnit(UnitId Id, UnitSummary Summary, llvm::StringRef Bitcode);
  Unit *open(UnitId Id);
  Entity &findEntity(Unit &User, unsigned Position);
  bool take(Entity &Wanted);
  void follow(llvm::ArrayRef<Entity *> Starts);
  void takeWithCallers(Entity &Start, bool PastPublic);
  bool forEachUser(Entity &Used, bool MayOpen,
                   llvm::function_ref<void(Entity *, bool OnlyCalls)> Visit);
  std::vector<Entity *> bearersIn(Unit &Where, llvm::StringRef Key);
  void setBudget(uint64_t Instructions, size_t MoreUnits);

  ProjectIndex &Index;
  SymbolResolver Resolver;
  bool WithVariables;
  std::vector<std::unique_ptr<Unit>> Units;
  std::map<UnitId, Unit *> Opened;
  /// By name, unit and digest, of which only those are set that tell it apart.
  std::map<std::tuple<llvm::StringRef, UnitId, uint64_t>, Entity> Entities;
  /// See UnitSymbol::Classes; the nearest first.
  llvm::SetVector<uint64_t> Classes;
  /// The callers and bearers.
  llvm::SetVector<Entity *> Context;
  uint64_t InstructionsLeft = 0;
  size_t MostUnits = 0;
};

} // namespace ant

#endif // ANT_PROJECT_IMPORTPLAN_H
