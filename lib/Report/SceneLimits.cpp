//===- SceneLimits.cpp - Which scenes a report may hold -------------------===//

#include "ant/Report/SceneLimits.h"

#include "llvm/ADT/BitVector.h"
#include "llvm/ADT/STLExtras.h"

#include <cstdint>

using namespace llvm;

namespace ant {

constexpr unsigned MaxObjects = 1 << 16, MaxObjectSize = 1 << 30,
                   MaxStreamSize = 1 << 26, MaxCellSize = 16,
                   MaxDescriptor = 1023, MaxDigits = 39, MaxCalls = 1024,
                   MaxWidth = 128;
constexpr uint64_t MaxTotalSize = uint64_t{1} << 36;

using Fault = std::optional<StringLiteral>;

std::optional<APInt> parseNumber(StringRef Decimal) {
  bool Negative = Decimal.consume_front("-");
  APInt Value;
  if (Decimal.size() > MaxDigits || Decimal.getAsInteger(10, Value) ||
      Value.getActiveBits() > 128)
    return std::nullopt;
  Value = Value.zextOrTrunc(128);
  return Negative ? -Value : Value;
}

static bool namesPattern(const Scene &Setup, const Scene::Value &Held) {
  return Held.Object && *Held.Object < Setup.Objects.size() &&
         Setup.Objects[*Held.Object].Is == Scene::Kind::Pattern;
}

static Fault faultIn(const Scene &Setup, const Scene::Value &Held) {
  std::optional<APInt> Number = parseNumber(Held.Number);
  if (!Number)
    return StringLiteral("a number is not decimal, or has more than 128 bits");
  if (!Held.Object)
    return std::nullopt;
  if (*Held.Object >= Setup.Objects.size())
    return StringLiteral("a pointer names an object that is not there");
  if (namesPattern(Setup, Held))
    return StringLiteral("a pointer names a pattern");
  if (!Number->isSignedIntN(64))
    return StringLiteral("a pointer's offset has more than 64 bits");
  return std::nullopt;
}

static Fault faultIn(const Scene &Setup, const Scene::Object &Holder,
                     const Scene::Cell &Part) {
  bool IsStream = Holder.Is == Scene::Kind::Stream,
       IsProgramsOwn =
           Holder.Is == Scene::Kind::Global || Holder.Is == Scene::Kind::Made;
  if (!IsStream && !IsProgramsOwn && Holder.Is != Scene::Kind::Memory)
    return StringLiteral("a function or a pattern has cells");
  if (Part.Size > MaxCellSize)
    return StringLiteral("a cell has more than 16 bytes");
  if (uint64_t{Part.Offset} + Part.Size >
      (IsProgramsOwn ? MaxObjectSize : Holder.Size))
    return StringLiteral("a cell lies outside its object");
  if (IsStream && Part.Holds.Object)
    return StringLiteral("a stream holds more than numbers");
  if (Part.Size != 0)
    return faultIn(Setup, Part.Holds);
  if (!namesPattern(Setup, Part.Holds))
    return StringLiteral("a cell without a size names no pattern");
  return std::nullopt;
}

static Fault faultIn(const Scene &Setup, const Scene::Object &Thing) {
  if (Thing.Size > MaxObjectSize)
    return StringLiteral("an object is larger than 1 GiB");
  if (Thing.Is == Scene::Kind::Stream && Thing.Size > MaxStreamSize)
    return StringLiteral("a stream is larger than 64 MiB");
  if (Thing.Position > MaxObjectSize)
    return StringLiteral("a position is beyond 1 GiB");
  if (Thing.Descriptor > MaxDescriptor)
    return StringLiteral("a descriptor is above 1023");
  if (Thing.Repeated > Thing.Results.size())
    return StringLiteral("'repeated' is beyond the results");
  for (const Scene::Cell &Part : Thing.Cells)
    if (Fault Found = faultIn(Setup, Thing, Part))
      return Found;
  for (const Scene::Value &Result : Thing.Results)
    if (Fault Found = faultIn(Setup, Result))
      return Found;
  return std::nullopt;
}

/// \p Unmade has the objects that no call before this one has made.
static Fault faultIn(const Scene &Setup, const Scene::Call &Next,
                     BitVector &Unmade) {
  if (Next.Widths.size() != Next.Arguments.size())
    return StringLiteral("a call needs one width for each argument");
  for (auto [Argument, Width] : zip(Next.Arguments, Next.Widths)) {
    if (Fault Found = faultIn(Setup, Argument))
      return Found;
    if (Width > MaxWidth)
      return StringLiteral("an argument has more than 128 bits");
    if (Argument.Object && Unmade[*Argument.Object])
      return StringLiteral("an object is passed before it is made");
  }
  if (Next.Through && (*Next.Through >= Next.Arguments.size() ||
                       !Next.Arguments[*Next.Through].Object))
    return StringLiteral("'through' names no argument that is a pointer");
  if (!Next.Makes)
    return std::nullopt;
  if (*Next.Makes >= Unmade.size() || !Unmade[*Next.Makes])
    return StringLiteral("'makes' names no object that is still to be made");
  Unmade.reset(*Next.Makes);
  return std::nullopt;
}

static Fault faultInCalls(const Scene &Setup) {
  if (Setup.Calls.size() > MaxCalls)
    return StringLiteral("there are more than 1024 calls");
  BitVector Unmade;
  for (const Scene::Object &Thing : Setup.Objects)
    Unmade.push_back(Thing.Is == Scene::Kind::Made);
  for (const Scene::Call &Next : Setup.Calls)
    if (Fault Found = faultIn(Setup, Next, Unmade))
      return Found;
  if (Unmade.any())
    return StringLiteral("no call makes an object that needs one");
  return std::nullopt;
}

Fault faultIn(const Scene &Setup) {
  if (Setup.Objects.size() > MaxObjects)
    return StringLiteral("there are more than 65536 objects");
  uint64_t Total = 0;
  for (const Scene::Object &Thing : Setup.Objects) {
    if (Fault Found = faultIn(Setup, Thing))
      return Found;
    Total += Thing.Size;
  }
  if (Total > MaxTotalSize)
    return StringLiteral("the objects together are larger than 64 GiB");
  for (const Scene::Value &Argument : Setup.Arguments)
    if (Fault Found = faultIn(Setup, Argument))
      return Found;
  return faultInCalls(Setup);
}

} // namespace ant
