//===- FloatProof.cpp - Proofs for loops that a float decides -------------===//
///
/// \file
/// `while (x > 1e-6) x *= 0.9` ends for a finite x because x falls each time.
/// `while (x > 0) x /= 2` stalls nowhere either, but only its orbit shows that:
/// the range of x shrinks until it holds nothing but 0.
///
//===----------------------------------------------------------------------===//

#include "Floats/Orbit.h"
#include "Prove/ProofRules.h"

#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace ant {

std::optional<Proof> proveByFloats(LoopInquiry &Q) {
  constexpr int64_t Budget = 100'000, DeepBudget = 1'000'000;
  std::optional<FloatSlice> Slice = FloatSlice::of(Q.Code, Q.loop());
  if (!Slice)
    return std::nullopt;
  std::optional<Box> First = Slice->entry();
  if (!First)
    return Proof();
  if (auto Moves = findProgress(*Slice, *First))
    return Proof{{},
                 {std::string("its counter ") +
                  (Moves->second == order::Above ? "rises" : "falls") +
                  " in each iteration, rounding included"}};
  if (Slice->Loose != Looseness::None)
    return std::nullopt;
  int64_t Work = Q.Options.IsDeep ? DeepBudget : Budget;
  Orbit Path =
      follow(*Slice, std::move(*First), Seeks::End, Fusing::Either, Work);
  if (Path.Is != Orbit::Fate::Ends || Path.Rounds == UINT64_MAX)
    return std::nullopt;
  if (Path.Rounds == 0)
    return Proof();
  return Proof{{},
               {"it goes round at most " + utostr(Path.Rounds) +
                (Path.Rounds == 1 ? " time" : " times")}};
}

} // namespace ant
