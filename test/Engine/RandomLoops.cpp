//===- RandomLoops.cpp - Seeded loops for tests ---------------------------===//

#include "RandomLoops.h"

namespace ant::test {

void RandomLoops::fillBlocks(AffineLoop &Loop) {
  // Monic polynomials without their leading one, from the constant up.
  const std::vector<std::vector<int64_t>> Factors = {{0},
                                                     {-1},
                                                     {-1},
                                                     {-1},
                                                     {1},
                                                     {-2},
                                                     {2},
                                                     {-3},
                                                     {-5},
                                                     {-25},
                                                     {1, 0},
                                                     {1, 1},
                                                     {1, -1},
                                                     {4, 0},
                                                     {2, -2},
                                                     {-2, 0},
                                                     {-1, -1},
                                                     {1, -3},
                                                     {-16, 2},
                                                     {2, -1},
                                                     {4, -1},
                                                     {25, -6},
                                                     {25, 8},
                                                     {625, 14},
                                                     {-2, 0, 0},
                                                     {-1, -1, 0},
                                                     {1, -3, 0},
                                                     {1, -1, -1, -1},
                                                     {1, 0, -10, 0},
                                                     {1, 1, 1, 1}};
  size_t Choice = 0;
  for (size_t Start = 0; Start < Loop.size();) {
    if (Start == 0 || !oneIn(3))
      Choice = between(0, Factors.size() - 1);
    size_t End = Start + Factors[Choice].size();
    if (End > Loop.size())
      continue;
    for (size_t I = Start; I < End; ++I) {
      if (I + 1 < End)
        Loop.A[I][I + 1] = 1;
      Loop.A[End - 1][I] = -Factors[Choice][I - Start];
      for (size_t J = End; J < Loop.size(); ++J)
        Loop.A[I][J] = oneIn(4) ? between(-1, 1) : 0;
    }
    Start = End;
  }
}

AffineLoop RandomLoops::loop(Shape Kind, size_t Variables, size_t Guards) {
  AffineLoop Loop = AffineLoop::identity(Variables);
  bool Thin = Kind == Shape::Sparse || Kind == Shape::ChosenSpectrum;
  auto Entry = [&]() -> int64_t {
    if (!Thin)
      return between(-5, 5);
    return between(1, Variables) <= 2 ? between(-2, 2) : 0;
  };
  for (size_t I = 0; I < Variables; ++I) {
    Loop.C[I] = Entry();
    for (size_t J = 0; J < Variables; ++J)
      if (Kind == Shape::Triangularizable)
        Loop.A[I][J] = J >= I ? between(-9, 9) : 0;
      else
        Loop.A[I][J] = Kind == Shape::ChosenSpectrum ? 0 : Entry();
  }
  if (Kind == Shape::ChosenSpectrum)
    fillBlocks(Loop);
  for (size_t I = 0; I < Guards; ++I) {
    Guard &G = Loop.Guards.emplace_back();
    for (size_t J = 0; J < Variables; ++J)
      G.F.emplace_back(Entry());
    if (Thin)
      G.F[between(0, Variables - 1)] = oneIn(2) ? 1 : -1;
    G.B = between(-5, 5);
    G.Strict = !oneIn(4);
    // Opposed guards make the thin strips where integers matter.
    if (Thin && I > 0 && oneIn(4))
      for (size_t J = 0; J < Variables; ++J)
        G.F[J] = -Loop.Guards[I - 1].F[J];
  }
  if (Kind == Shape::Triangularizable || Kind == Shape::ChosenSpectrum)
    return changeBasis(std::move(Loop), Thin ? Variables : 2 * Variables);
  return Loop;
}

AffineLoop RandomLoops::changeBasis(AffineLoop Loop, size_t Shears) {
  size_t Size = Loop.size();
  for (size_t Round = 0; Size > 1 && Round < Shears; ++Round) {
    // The new xᵢ is the old xᵢ + Sign·xⱼ.
    size_t I = between(0, Size - 1), J = (I + between(1, Size - 1)) % Size;
    Rational Sign = oneIn(2) ? 1 : -1;
    for (size_t K = 0; K < Size; ++K)
      Loop.A[I][K] += Sign * Loop.A[J][K];
    Loop.C[I] += Sign * Loop.C[J];
    for (RationalVector &Row : Loop.A)
      Row[J] -= Sign * Row[I];
    for (Guard &G : Loop.Guards)
      G.F[J] -= Sign * G.F[I];
  }
  return Loop;
}

} // namespace ant::test
