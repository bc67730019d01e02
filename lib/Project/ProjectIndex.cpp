//===- ProjectIndex.cpp - From symbols and keys to units ------------------===//

#include "ant/Project/ProjectIndex.h"

#include "ant/Project/Encoding.h"

#include "llvm/ADT/BitVector.h"
#include "llvm/ADT/STLExtras.h"

#include <numeric>

using namespace llvm;

namespace ant {

namespace {
enum class Topic : uint8_t {
  Definitions,
  Users,
  Takers,
  Bearers,
  Startup,
  Unknown,
  Facts,
  Digest,
  Position,
  Recursion,
  SharesRecursion,
};
} // namespace

static uint64_t question(Topic About, uint64_t Subject = 0) {
  Encoder Both;
  Both.number(static_cast<uint64_t>(About));
  Both.number(Subject);
  return hashOf(Both.Bytes);
}

static uint64_t digestOfCode(const UnitSummary &Unit) {
  Encoder Code;
  Code.number(Unit.Machine);
  for (const UnitSymbol &S : Unit.Symbols) {
    Code.text(S.Name);
    Code.number(static_cast<uint64_t>(S.Bound));
    Code.number(S.Digest);
  }
  return hashOf(Code.Bytes);
}

void IndexBuilder::addSymbols(UnitId Id, const UnitSummary &Unit) {
  BitVector Called(Unit.Symbols.size()), Taken(Unit.Symbols.size());
  std::set<uint64_t> Keys;
  for (const UnitSymbol &S : Unit.Symbols) {
    for (unsigned Used : S.Calls)
      Called.set(Used);
    for (unsigned Used : S.Takes)
      Taken.set(Used);
    Keys.insert(S.Keys.begin(), S.Keys.end());
  }
  for (uint64_t Key : Keys)
    Rows.emplace_back(question(Topic::Bearers, Key), Id);
  for (auto [Position, S] : enumerate(Unit.Symbols)) {
    if (S.Bound == Binding::Local || S.IsForeign)
      continue;
    uint64_t Name = hashOf(S.Name);
    if (Called[Position] || Taken[Position] || S.Escapes)
      Rows.emplace_back(question(Topic::Users, Name), Id);
    if (Taken[Position] || S.Escapes)
      Rows.emplace_back(question(Topic::Takers, Name), Id);
    if (S.isExported())
      for (uint64_t Part : {Id, static_cast<uint64_t>(S.Bound),
                            static_cast<uint64_t>(S.Is), S.Shape})
        Rows.emplace_back(question(Topic::Definitions, Name), Part);
    if (S.Bound == Binding::Strong)
      Strong.emplace_back(Name, Units.size() - 1);
  }
}

void IndexBuilder::addCalls(UnitId Id, const UnitSummary &Unit) {
  std::vector<unsigned> Numbers;
  for (const UnitSymbol &S : Unit.Symbols) {
    uint64_t Name = S.Bound == Binding::Local ? 0 : hashOf(S.Name);
    unsigned Number = Callees.size();
    if (Name != 0)
      Number = CalleesByName.try_emplace(Name, Number).first->second;
    if (Number == Callees.size())
      Callees.push_back({Name});
    if (S.HasBody)
      Callees[Number].Definers.push_back(Id);
    Numbers.push_back(Number);
  }
  for (auto [S, Caller] : zip(Unit.Symbols, Numbers))
    for (unsigned Called : S.Calls)
      Calls.addCall(Caller, Numbers[Called]);
}

void IndexBuilder::findRecursions() {
  std::set<UnitId> Sharing;
  for (const std::vector<unsigned> &Members : Calls.recursions()) {
    std::set<uint64_t> Names;
    std::map<UnitId, size_t> Defined;
    for (unsigned Member : Members) {
      Names.insert(Callees[Member].Name);
      for (UnitId Definer : Callees[Member].Definers)
        ++Defined[Definer];
    }
    Names.erase(0);
    bool Spans = false;
    for (auto [Id, Count] : Defined)
      if (Count < Members.size()) {
        Spans = true;
        Sharing.insert(Id);
      }
    if (Spans)
      for (uint64_t Name : Names)
        Rows.emplace_back(question(Topic::Recursion, Name), *Names.begin());
  }
  for (UnitId Id : Sharing)
    Rows.emplace_back(question(Topic::SharesRecursion, Id), 1);
}

void IndexBuilder::add(Placement Place, const PackedUnit &Packed,
                       const UnitSummary &Unit) {
  UnitId Id = Place.Id;
  auto [Twin, IsFirst] = BySourceAndCode.try_emplace(
      {Place.Source, digestOfCode(Unit)}, Units.size());
  Units.push_back({std::move(Place), Unit.Machine, Twin->second,
                   any_of(Unit.Symbols, [](const UnitSymbol &S) {
                     return S.Name == "main" && S.isExported();
                   })});
  if (!IsFirst)
    return;
  addSymbols(Id, Unit);
  addCalls(Id, Unit);
  if (Unit.HasStartupCode)
    Rows.emplace_back(question(Topic::Startup), Id);
  Rows.emplace_back(question(Topic::Digest, Id), Packed.Digest);
  for (uint64_t Part : {Packed.Offset, Packed.SummarySize, Packed.BitcodeSize})
    Rows.emplace_back(question(Topic::Position, Id), Part);
}

void IndexBuilder::addUnknown(Placement Place) {
  Rows.emplace_back(question(Topic::Unknown), Place.Id);
  Units.push_back({std::move(Place), 0, Units.size(), false});
}

void IndexBuilder::findTargets() {
  std::map<uint64_t, std::set<uint64_t>> Mains;
  for (const Unit &U : Units)
    if (U.HasMain)
      for (uint64_t Directory : U.Place.Directories)
        Mains[Directory].insert(U.Place.Source);
  for (Unit &U : Units) {
    if (U.Place.Targets.empty())
      copy_if(U.Place.Directories, std::back_inserter(U.Place.Targets),
              [&](uint64_t Directory) { return Mains[Directory].size() == 1; });
    if (Unit &First = Units[U.Twin]; &First != &U)
      append_range(First.Place.Targets, U.Place.Targets);
  }
}

std::string IndexBuilder::finish() {
  findTargets();
  findRecursions();
  std::vector<std::vector<uint64_t>> Contested(Units.size());
  sort(Strong);
  for (size_t I = 0; I < Strong.size(); ++I)
    if ((I != 0 && Strong[I - 1].first == Strong[I].first) ||
        (I + 1 != Strong.size() && Strong[I + 1].first == Strong[I].first))
      Contested[Strong[I].second].push_back(Strong[I].first);
  for (const Unit &U : Units) {
    std::vector<uint64_t> Parts{Units[U.Twin].Place.Id, U.Place.Source,
                                U.Place.Flags, U.Machine,
                                U.Place.Targets.size()};
    append_range(Parts, U.Place.Targets);
    append_range(Parts, Contested[U.Twin]);
    for (uint64_t Part : Parts)
      Rows.emplace_back(question(Topic::Facts, U.Place.Id), Part);
  }

  // The parts of an answer keep their order.
  std::vector<size_t> Order(Rows.size());
  std::iota(Order.begin(), Order.end(), 0);
  sort(Order, [&](size_t A, size_t B) {
    return std::pair(Rows[A].first, A) < std::pair(Rows[B].first, B);
  });
  std::string Bytes;
  Bytes.reserve(16 * Rows.size() + 8);
  auto Put = [&](uint64_t Number) {
    Bytes.resize(Bytes.size() + 8);
    support::endian::write64le(&Bytes[Bytes.size() - 8], Number);
  };
  for (size_t Next : Order) {
    Put(Rows[Next].first);
    Put(Rows[Next].second);
  }
  Put(Rows.size());
  return Bytes;
}

ProjectIndex::ProjectIndex(StringRef Pack) : Pack(Pack) {
  if (Pack.size() < 8)
    return;
  const char *End = Pack.end() - 8;
  uint64_t Count = support::endian::read64le(End);
  if (Count <= (Pack.size() - 8) / sizeof(Row))
    Rows = {reinterpret_cast<const Row *>(End) - Count, Count};
}

std::vector<uint64_t> ProjectIndex::answer(uint64_t Question) const {
  std::vector<uint64_t> Parts;
  for (const Row *Next = partition_point(
           Rows, [&](const Row &R) { return R.Question < Question; });
       Next != Rows.end() && Next->Question == Question; ++Next)
    Parts.push_back(Next->Answer);
  return Parts;
}

std::vector<uint64_t> ProjectIndex::ask(uint64_t Question) {
  Asked.insert(Question);
  return answer(Question);
}

uint64_t ProjectIndex::digestOfAnswers(ArrayRef<uint64_t> Questions) const {
  Encoder All;
  for (uint64_t Question : Questions)
    All.numbers(answer(Question));
  return hashOf(All.Bytes);
}

std::vector<ProjectIndex::Definition>
ProjectIndex::definitionsOf(StringRef Symbol) {
  std::vector<uint64_t> Parts =
      ask(question(Topic::Definitions, hashOf(Symbol)));
  std::vector<Definition> Found;
  for (size_t I = 0; I + 4 <= Parts.size(); I += 4)
    Found.push_back({Parts[I], static_cast<Binding>(Parts[I + 1]),
                     static_cast<UnitSymbol::Kind>(Parts[I + 2]),
                     Parts[I + 3]});
  return Found;
}

std::vector<UnitId> ProjectIndex::usersOf(StringRef Symbol) {
  return ask(question(Topic::Users, hashOf(Symbol)));
}

std::vector<UnitId> ProjectIndex::takersOf(StringRef Symbol) {
  return ask(question(Topic::Takers, hashOf(Symbol)));
}

std::vector<UnitId> ProjectIndex::bearersOf(uint64_t Key) {
  return ask(question(Topic::Bearers, Key));
}

uint64_t ProjectIndex::recursionOf(StringRef Symbol) {
  std::vector<uint64_t> Parts = ask(question(Topic::Recursion, hashOf(Symbol)));
  return Parts.empty() ? 0 : Parts.front();
}

bool ProjectIndex::sharesRecursion(UnitId Id) {
  return !ask(question(Topic::SharesRecursion, factsOf(Id).Twin)).empty();
}

std::vector<UnitId> ProjectIndex::unitsWithStartupCode() {
  return ask(question(Topic::Startup));
}

bool ProjectIndex::isComplete() {
  return ask(question(Topic::Unknown)).empty();
}

const ProjectIndex::UnitFacts &ProjectIndex::factsOf(UnitId Id) {
  auto [Entry, IsNew] = Facts.try_emplace(Id);
  UnitFacts &Known = Entry->second;
  if (!IsNew)
    return Known;
  std::vector<uint64_t> Parts = ask(question(Topic::Facts, Id));
  Known.Twin = Id;
  if (Parts.size() >= 5 && Parts[4] <= Parts.size() - 5) {
    ArrayRef<uint64_t> Lists = ArrayRef(Parts).drop_front(5);
    Known = {Parts[0],
             Parts[1],
             Parts[2],
             Parts[3],
             Lists.take_front(Parts[4]),
             Lists.drop_front(Parts[4])};
  }
  return Known;
}

ProjectIndex::Contents ProjectIndex::contentsOf(UnitId Id) {
  // Where a unit lies differs from run to run, and changes no result.
  ask(question(Topic::Digest, Id));
  std::vector<uint64_t> Parts = answer(question(Topic::Position, Id));
  if (Parts.size() != 3)
    return {};
  return {Pack.substr(Parts[0], Parts[1]),
          Pack.substr(Parts[0] + Parts[1], Parts[2])};
}

} // namespace ant
