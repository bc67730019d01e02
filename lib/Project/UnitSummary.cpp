//===- UnitSummary.cpp - What one unit defines and uses -------------------===//

#include "ant/Project/UnitSummary.h"

#include "ant/Project/Encoding.h"

#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace ant {

std::string UnitSummary::encode() const {
  Encoder Out;
  Out.number(Machine);
  Out.number(HasStartupCode);
  Out.number(Symbols.size());
  for (const UnitSymbol &S : Symbols) {
    Out.text(S.Name);
    Out.number(static_cast<uint64_t>(S.Is));
    Out.number(static_cast<uint64_t>(S.Bound));
    for (bool Flag : {S.HasBody, S.IsPublic, S.IsForeign, S.Escapes})
      Out.number(Flag);
    for (uint64_t Number : {S.Shape, S.Digest, S.Size})
      Out.number(Number);
    Out.numbers(S.Calls);
    Out.numbers(S.Takes);
    Out.numbers(S.Keys);
    Out.numbers(S.Classes);
  }
  return std::move(Out.Bytes);
}

std::optional<UnitSummary> UnitSummary::decode(StringRef Bytes) {
  Decoder In(Bytes);
  UnitSummary Unit;
  Unit.Machine = In.number();
  Unit.HasStartupCode = In.number() != 0;
  Unit.Symbols.resize(In.count());
  for (UnitSymbol &S : Unit.Symbols) {
    S.Name = In.text();
    S.Is = static_cast<UnitSymbol::Kind>(In.number());
    S.Bound = static_cast<Binding>(In.number());
    for (bool *Flag : {&S.HasBody, &S.IsPublic, &S.IsForeign, &S.Escapes})
      *Flag = In.number() != 0;
    for (uint64_t *Number : {&S.Shape, &S.Digest, &S.Size})
      *Number = In.number();
    In.numbers(S.Calls);
    In.numbers(S.Takes);
    In.numbers(S.Keys);
    In.numbers(S.Classes);
    if (any_of(concat<unsigned>(S.Calls, S.Takes),
               [&](unsigned Used) { return Used >= Unit.Symbols.size(); }))
      return std::nullopt;
  }
  return In.isDone() ? std::optional(std::move(Unit)) : std::nullopt;
}

} // namespace ant
